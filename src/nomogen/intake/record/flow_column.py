"""Which column holds the flow: by its header where that tells, and else by its cells."""

import re
from collections.abc import Collection, Sequence
from enum import IntEnum

import numpy as np

from nomogen.english import listed
from nomogen.intake.record.block import RecordCells, empty_record
from nomogen.intake.record.column import CellKind, RecordColumn, number_in
from nomogen.intake.record.flow_unit import has_other_unit
from nomogen.intake.record.sentinels import are_sentinels
from nomogen.intake.record.unit_mentions import rates_in
from nomogen.intake.record.vocabulary import (
    EXTREME,
    FLAG,
    FLOW,
    MEAN,
    OTHER_QUANTITY,
    PARAMETER,
    PART_OF_FLOW,
    STATION,
    VALUE,
)

_MOST_CODES = 8
_PER_MINUTE = re.compile(r"(/ ?|per |(?<=[l3])_)min", re.IGNORECASE)


class HeaderMatch(IntEnum):
    """How strongly a header says that its column is the flow."""

    NONE = 0
    IN_OTHER_UNIT = 1
    UNKNOWN = 2
    VALUE = 3
    FLOW = 4


def claim_of(header: str) -> HeaderMatch:
    if has_other_unit(header):
        is_flow = FLOW.within(header) and not OTHER_QUANTITY.within(header)
        return HeaderMatch.IN_OTHER_UNIT if is_flow else HeaderMatch.NONE
    if PART_OF_FLOW.within(header) and not OTHER_QUANTITY.within(header):
        return HeaderMatch.NONE if FLAG.within(header) else HeaderMatch.UNKNOWN
    if rates_in(header) and not FLAG.within(header.split()[-1]):
        return HeaderMatch.FLOW
    header = header.partition(" at ")[0]  # a place may have any name
    if FLAG.within(header) or OTHER_QUANTITY.within(header):
        return HeaderMatch.NONE
    if FLOW.within(header):
        return HeaderMatch.FLOW
    if PARAMETER.within(header):
        return HeaderMatch.NONE
    return HeaderMatch.VALUE if VALUE.within(header) or MEAN.within(header) else HeaderMatch.UNKNOWN


def find_flow(block: RecordCells, taken: Collection[RecordColumn]) -> RecordColumn:
    if chosen := block.chosen("flow"):
        return chosen
    free = [column for column in block.columns if column not in taken]
    claims = {column: claim_of(column.header) for column in free}
    numeric = [
        column for column in free if column.kind is CellKind.NUMBER and _has_values(block, column)
    ]
    named = [column for column in free if claims[column] is HeaderMatch.FLOW]
    # Beside a column that is called the flow, though it be empty, a nameless one is no flow.
    least = HeaderMatch.VALUE if named else HeaderMatch.IN_OTHER_UNIT
    rivals = [column for column in numeric if claims[column] >= least and not _is_station(column)]
    if not rivals:
        return _last_resort(block, named or [c for c in free if claims[c]], numeric)
    usual = [column for column in rivals if not _is_extreme(column)] or rivals
    best = max(claims[column] for column in usual)
    rivals = [column for column in usual if claims[column] is best]
    if best is HeaderMatch.VALUE:
        rivals = [column for column in rivals if MEAN.within(column.header)] or rivals
    if best is HeaderMatch.UNKNOWN:
        rivals = _without_codes(block, rivals)
    if len(rivals) > 1:
        raise block.error(
            f"{listed(column.name for column in rivals)} could each be the flow. "
            f"Choose one, as {block.option('flow', rivals[0])}."
        )
    if _is_extreme(rivals[0]):
        block.warnings.append(f"The flows are from {rivals[0].name}, which seems not to be a mean.")
    return rivals[0]


def _is_extreme(column: RecordColumn) -> bool:
    return EXTREME.within(_PER_MINUTE.sub("", column.header))


def _has_values(block: RecordCells, column: RecordColumn) -> bool:
    numerals = filter(None, map(number_in, column.sample))
    values = np.array([found.comma if found.point is None else found.point for found in numerals])
    return not are_sentinels(block, values).all()


def _is_station(column: RecordColumn) -> bool:
    is_named = STATION.within(column.header) and claim_of(column.header) is HeaderMatch.UNKNOWN
    return is_named and column.is_whole() and column.variety <= _MOST_CODES


def _without_codes(block: RecordCells, columns: Sequence[RecordColumn]) -> list[RecordColumn]:
    """Numbers of rows and stations, and flags, are whole and few."""
    columns = [column for column in columns if not column.is_counter] or columns
    most = min(_MOST_CODES, len(block.rows) // 3)
    kept = [column for column in columns if column.variety > most or not column.is_whole()]
    if len(kept) == 1 < len(columns):
        block.notes.append(f"The flow is taken from {kept[0].name}; the other numbers are codes.")
    return kept or list(columns)


def _last_resort(
    block: RecordCells, likely: Sequence[RecordColumn], numeric: Sequence[RecordColumn]
) -> RecordColumn:
    """A column whose cells will show what is wrong with it, if there is one."""
    for column in likely:
        if claim_of(column.header) >= HeaderMatch.VALUE or (
            column.kind is CellKind.MIXED and not numeric
        ):
            return column
    if not numeric:
        raise empty_record(block.grid.place)
    raise block.error(
        f"no column seems to be a flow; there are numbers in "
        f"{listed(column.name for column in numeric)}. If one is the flow, name it and its unit, "
        f"as {block.option('flow[m3/s]', numeric[-1])}."
    )

"""Finds the column that holds the flow, and its rows where a table has several parameters."""

import re
from collections.abc import Collection, Sequence
from enum import IntEnum

import numpy as np

from nomogen.english import counted, listed
from nomogen.intake.record.flow_unit import has_other_unit
from nomogen.intake.record.flows import are_sentinels
from nomogen.intake.record.table import CellKind, RecordColumn, RecordTable, empty_record, number_in
from nomogen.intake.record.vocabulary import (
    EXTREME,
    FLAG,
    FLOW,
    MEAN,
    OTHER_MEASURE,
    OTHER_QUANTITY,
    PARAMETER,
    PARAMETER_CODES,
    PART_OF_FLOW,
    STATION,
    VALUE,
    plain,
)
from nomogen.intake.units import rates_in

_MOST_CODES = 8  # a column with more different whole numbers is not of flags or stations
_PER_MINUTE = re.compile(r"(/ ?|per |(?<=[l3])_)min", re.IGNORECASE)

_MOST_PARAMETERS = 50  # a column with more different cells does not name parameters
_IDENTIFIER = re.compile(r"\b(no|nr|num|number|name|code|codigo|cd|monitoring)\b")


class HeaderMatch(IntEnum):
    """How strongly a header says that its column is the flow."""

    NONE = 0
    IN_OTHER_UNIT = 1
    UNKNOWN = 2
    VALUE = 3
    FLOW = 4


def flow_match(header: str) -> HeaderMatch:
    """How strongly the header says that its column is the flow."""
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


def find_flow(table: RecordTable, taken: Collection[RecordColumn]) -> RecordColumn:
    """The column of flows among those not `taken`: by its header, or else by its cells."""
    if chosen := table.chosen("flow"):
        return chosen
    free = [column for column in table.columns if column not in taken]
    matches = {column: flow_match(column.header) for column in free}
    numeric = [c for c in free if c.kind is CellKind.NUMBER and _has_values(table, c)]
    named = [column for column in free if matches[column] is HeaderMatch.FLOW]
    # Beside a column that is called the flow, though it be empty, a nameless one is no flow.
    least = HeaderMatch.VALUE if named else HeaderMatch.IN_OTHER_UNIT
    rivals = [column for column in numeric if matches[column] >= least and not _is_station(column)]
    if not rivals:
        return _last_resort(table, named or [c for c in free if matches[c]], numeric)
    usual = [column for column in rivals if not _is_extreme(column)] or rivals
    best = max(matches[column] for column in usual)
    rivals = [column for column in usual if matches[column] is best]
    if best is HeaderMatch.VALUE:
        rivals = [column for column in rivals if MEAN.within(column.header)] or rivals
    if best is HeaderMatch.UNKNOWN:
        rivals = _without_codes(table, rivals)
    if len(rivals) > 1:
        cause = f"{listed(column.name for column in rivals)} could each be the flow."
        raise table.error(f"{cause} Choose one, as ", table.option("flow", rivals[0]), ".")
    if _is_extreme(rivals[0]):
        table.warnings.append(f"The flows are from {rivals[0].name}, which seems not to be a mean.")
    return rivals[0]


def _is_extreme(column: RecordColumn) -> bool:
    return EXTREME.within(_PER_MINUTE.sub("", column.header))


def _has_values(table: RecordTable, column: RecordColumn) -> bool:
    numerals = filter(None, map(number_in, column.sample))
    values = np.array([found.value() for found in numerals])
    return not are_sentinels(table, values).all()


def _is_station(column: RecordColumn) -> bool:
    is_named = STATION.within(column.header) and flow_match(column.header) is HeaderMatch.UNKNOWN
    return is_named and column.is_whole() and column.variety <= _MOST_CODES


def _without_codes(table: RecordTable, columns: Sequence[RecordColumn]) -> list[RecordColumn]:
    """The columns without those of row numbers or of codes, which are whole numbers and few."""
    columns = [column for column in columns if not column.is_counter] or columns
    most = min(_MOST_CODES, len(table.rows) // 3)
    kept = [column for column in columns if column.variety > most or not column.is_whole()]
    if len(kept) == 1 < len(columns):
        table.notes.append(f"The flow is taken from {kept[0].name}; the other numbers are codes.")
    return kept or list(columns)


def _last_resort(
    table: RecordTable, likely: Sequence[RecordColumn], numeric: Sequence[RecordColumn]
) -> RecordColumn:
    """A column whose cells will show what is wrong with it, if there is one."""
    for column in likely:
        is_unreadable = column.kind is CellKind.MIXED and not numeric
        if is_unreadable or flow_match(column.header) >= HeaderMatch.VALUE:
            return column
    if not numeric:
        raise empty_record(table.grid.place)
    cause = f"no column seems to be a flow; there are numbers in {listed(c.name for c in numeric)}."
    option = table.option("flow[m3/s]", numeric[-1])
    raise table.error(f"{cause} If one is the flow, name it and its unit, as ", option, ".")


def rows_of_flow(table: RecordTable) -> RecordTable:
    """The table with only the rows whose parameter is the flow, if a column tells them apart."""
    for column in table.columns:
        if not 0 < column.variety <= _MOST_PARAMETERS:
            continue
        meanings = {code: _meaning(table, column, code) for code in column.sample}
        flows = [code for code in meanings if flow_match(meanings[code]) is HeaderMatch.FLOW]
        is_named = PARAMETER.within(column.header)
        has_other = any(map(OTHER_MEASURE.within, meanings.values()))
        if not is_named and not (flows and has_other):
            continue
        if flows and len(flows) < column.variety:
            kept = np.flatnonzero([cell in flows for cell in column.cells()])
            table.notes.append(
                f"Only the rows with {listed(map(repr, flows))} in {column.name} are flows: "
                f"{counted(len(table.rows) - len(kept), 'row')} left out."
            )
            return rows_of_flow(table.at(kept))
        is_other = column.variety == 1 and OTHER_QUANTITY.within(*meanings.values())
        if not flows and ((is_other and not table.chosen("flow")) or column.variety > 1):
            raise table.error(
                f"{column.name} has {listed(map(repr, meanings.values()))}, and none is known as "
                "a flow. Keep only the rows of flow, and delete that column."
            )
    return table


def check_one_station(table: RecordTable) -> None:
    """Refuses a table that has the rows of several stations."""
    for column in table.columns:
        if not STATION.make_up(_IDENTIFIER.sub("", plain(column.header))):
            continue
        is_code = column.kind in (CellKind.WORD, CellKind.MIXED) or column.is_whole()
        has_flow_beside = any(c.kind is CellKind.NUMBER for c in table.columns if c is not column)
        is_several = is_code and has_flow_beside and 1 < column.variety <= len(table.rows) // 2
        if is_several and column is not table.chosen("flow"):
            raise table.error(
                f"{column.name} has several stations, {listed(map(repr, column.sample), 4)}. "
                "Keep the rows of one."
            )


def _meaning(table: RecordTable, column: RecordColumn, code: str) -> str:
    """What a code means, by a legend such as "Discharge (m3/s) (PARAM = 1)" or by common use."""
    if not column.header or not code.isdecimal() or FLOW.within(code):
        return code
    for line in table.metadata:
        parts = re.split(rf"\(?{re.escape(column.header)} ?= ?(\d+)\)?", " ".join(line))
        if code in parts[1::2]:
            return parts[parts.index(code) - 1].strip()
    return PARAMETER_CODES.get(plain(f"{column.header} {code}"), code)

"""One station and one parameter, from a table that may have rows of several."""

import re

import numpy as np

from nomogen.english import listed
from nomogen.intake.record.block import RecordCells, counted
from nomogen.intake.record.column import CellKind, RecordColumn
from nomogen.intake.record.flow_column import HeaderMatch, claim_of
from nomogen.intake.record.vocabulary import (
    FLOW,
    OTHER_MEASURE,
    OTHER_QUANTITY,
    PARAMETER,
    PARAMETER_CODES,
    STATION,
    plain,
)

_MOST_PARAMETERS = 50
_IDENTIFIER = re.compile(r"\b(no|nr|num|number|name|code|codigo|cd|monitoring)\b")


def rows_of_flow(block: RecordCells) -> RecordCells:
    """Only the rows whose parameter is the flow, if a column says which they are."""
    for column in block.columns:
        if not 0 < column.variety <= _MOST_PARAMETERS:
            continue
        meanings = {code: _meaning(block, column, code) for code in column.sample}
        flows = [
            code for code, meaning in meanings.items() if claim_of(meaning) is HeaderMatch.FLOW
        ]
        is_named = PARAMETER.within(column.header)
        has_other = any(map(OTHER_MEASURE.within, meanings.values()))
        if not is_named and not (flows and has_other):
            continue
        if flows and len(flows) < column.variety:
            kept = np.flatnonzero([cell in flows for cell in column.cells()])
            block.notes.append(
                f"Only the rows with {listed(map(repr, flows))} in {column.name} are flows: "
                f"{counted(len(block.rows) - len(kept), 'row')} left out."
            )
            return rows_of_flow(block.at(kept))
        is_other = column.variety == 1 and OTHER_QUANTITY.within(*meanings.values())
        if not flows and ((is_other and not block.chosen("flow")) or column.variety > 1):
            raise block.error(
                f"{column.name} has {listed(map(repr, meanings.values()))}, and none is known as "
                "a flow. Keep only the rows of flow, and delete that column."
            )
    return block


def check_one_station(block: RecordCells) -> None:
    for column in block.columns:
        if not STATION.make_up(_IDENTIFIER.sub("", plain(column.header))):
            continue
        is_code = column.kind in (CellKind.WORD, CellKind.MIXED) or column.is_whole()
        has_flow_beside = any(c.kind is CellKind.NUMBER for c in block.columns if c is not column)
        is_several = is_code and has_flow_beside and 1 < column.variety <= len(block.rows) // 2
        if is_several and column is not block.chosen("flow"):
            raise block.error(
                f"{column.name} has several stations, {listed(map(repr, column.sample), 4)}. "
                "Keep the rows of one."
            )


def _meaning(block: RecordCells, column: RecordColumn, code: str) -> str:
    """By a legend above, as "Discharge (m3/s) (PARAM = 1)", or by the code itself."""
    if not column.header or not code.isdecimal() or FLOW.within(code):
        return code
    for line in block.metadata:
        parts = re.split(rf"\(?{re.escape(column.header)} ?= ?(\d+)\)?", " ".join(line))
        if code in parts[1::2]:
            return parts[parts.index(code) - 1].strip()
    return PARAMETER_CODES.get(plain(f"{column.header} {code}"), code)

"""A whole column as numbers, in the decimal mark that the record proves."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nomogen.intake.numerals import DecimalMark, Numeral, numeral
from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.column import (
    CellKind,
    CellPattern,
    Integers,
    RecordColumn,
    kind_of,
    number_in,
)
from nomogen.intake.record.vocabulary import NO_FLOW
from nomogen.intake.tables.cells import is_failed_formula
from nomogen.intake.tables.decimals import ambiguous_number
from nomogen.intake.tables.grid import RECALCULATE
from nomogen.relations.units import Array

_PLAIN = {
    mark: re.compile(rf"[-+]?9*[{sign}]?9+([eE][-+]?9+)?")
    for mark, sign in (("point", "."), ("comma", ","))
}
_INFINITE = re.compile(r"[-+−]?(inf(inity)?|∞)", re.IGNORECASE)


class Numbers(NamedTuple):
    """NaN where a cell is blank or has one of the `words`. `units` are those typed in cells."""

    values: Array
    words: list[str]
    units: list[tuple[str, Integers]]


def read_numbers(block: RecordCells, column: RecordColumn) -> Numbers:
    numbers = Numbers(np.full(len(block.rows), np.nan), [], [])
    numerals: list[tuple[CellPattern, Numeral]] = []
    for group in column.groups():
        least = min(group.cells)  # which begins with 0 if any does, and so is not thousands
        kind = kind_of(least)
        if kind in (CellKind.NUMBER, CellKind.RANK) and (found := number_in(least)):
            numerals.append((group, found))
        elif is_failed_formula(least):
            raise block.error(f"its formula has no result. {RECALCULATE}", group.positions[0])
        elif kind not in (CellKind.BLANK, CellKind.WORD) or _INFINITE.fullmatch(least):
            raise _not_a_number(block, column, group.positions[0])
        elif kind is CellKind.WORD and NO_FLOW.make_up(least):
            numbers.values[group.positions] = 0
            block.notes.append(f"{least!r} is read as a flow of zero.")
        elif kind is CellKind.WORD:
            numbers.words.append(least)
    proved = {found.proves for _, found in numerals if found.proves}
    if len(proved) > 1 and not block.decimal:
        block.warnings.append(f"Both decimal marks are in {column.name}. Check that it is meant.")
    for group, found in numerals:
        mark = block.decimal or found.proves
        if not mark:
            mark = _decided(block, column, group, proved) if found.ambiguous else "point"
        numbers.values[group.positions] = _values(group, mark)
        if (wrong := ~np.isfinite(numbers.values[group.positions])).any():
            raise _not_a_number(block, column, group.positions[wrong.argmax()])
        if found.suffix:
            numbers.units.append((found.suffix, group.positions))
    return numbers


def _values(group: CellPattern, mark: DecimalMark) -> Array:
    if _PLAIN[mark].fullmatch(group.shape):
        texts = group.cells if mark == "point" else [c.replace(",", ".") for c in group.cells]
        return np.fromiter(map(float, texts), float, len(texts))
    numerals = {text: number_in(text) for text in set(group.cells)}
    values = {text: found and found.value(mark) for text, found in numerals.items()}
    return np.array([values[text] for text in group.cells], float)


def _decided(
    block: RecordCells, column: RecordColumn, group: CellPattern, proved: set[DecimalMark]
) -> DecimalMark:
    """Evidence counts in this order: the same column, the others, then the metadata."""
    if not proved and "," not in group.shape and block.grid.point_is_usual:
        return "point"
    others = (text for other in block.columns for text in other.sample)
    marks = proved or set(_proofs(others)) or set(_proofs(_metadata_values(block)))
    if len(marks) != 1:
        place = f"{block.grid.place}, row {block.rows[group.positions[0]]}"
        digits = re.sub(r"^\D+", "", group.cells[0])
        raise ambiguous_number(place, column.header or str(column.index + 1), digits)
    return next(iter(marks))


def _metadata_values(block: RecordCells) -> Iterator[str]:
    for line in block.metadata:
        if "version" not in " ".join(line).lower():
            yield from (cell.rpartition(":")[2] for cell in line)


def _proofs(texts: Iterator[str]) -> Iterator[DecimalMark]:
    for found in map(numeral, texts):
        if found and found.proves and not found.suffix:
            yield found.proves


def _not_a_number(block: RecordCells, column: RecordColumn, position: np.integer) -> Exception:
    mark = f" with a decimal {block.decimal}" if block.decimal else ""
    text = column.cells()[position][:40]
    return block.error(
        f"{text!r} in {column.name} is not a number{mark}. Correct it, or empty the cell.", position
    )

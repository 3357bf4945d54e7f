"""A table as rows of cells, before any column is given a meaning."""

import csv
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Self

from nomogen.errors import NomogenError
from nomogen.intake.numerals import numeral
from nomogen.intake.spellings import narrowed
from nomogen.intake.text_file import MEGABYTE

LARGEST_TABLE = 50 * MEGABYTE
MOST_ROWS = 1_000_000
MOST_CELLS = 10_000_000
MOST_TITLE_ROWS = 100

ZIP_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

# What stands in a cell whose formula has no result. LibreOffice keeps a placeholder unless told.
UNCALCULATED = "=formula not yet calculated"
RECALCULATE = "Open the workbook, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it."

# Commas come late, as they also stand inside headers and numbers in files split by the others.
_DELIMITERS = "\t;|,；，"
_SPACED_CELL = re.compile(r'"[^"]{0,200}"|\S+(?: [(\[][^()\[\]]{1,40}[)\]])?')

Cell = str | float
NumberedRow = tuple[int, list[Cell]]


class Percentage(float):
    """A number that a sheet shows with %: 90, where the sheet holds 0.9."""

    @classmethod
    def of(cls, fraction: float) -> Self:
        return cls(f"{100 * fraction:.15g}")


class Covered(str):
    """An empty cell under the merged `cell` that begins to its left, in the column `left`."""

    cell: Cell
    left: int

    def __new__(cls, cell: Cell, left: int) -> Self:
        covered = super().__new__(cls)
        covered.cell, covered.left = cell, left
        return covered


@dataclass(frozen=True)
class CellGrid:
    """`lines()` gives each row that is not blank, under the number by which the user knows it.

    `point_is_usual` holds where 1.200 means 1.2 unless the table shows otherwise.
    """

    place: str
    lines: Callable[[], Iterator[NumberedRow]]
    sheet: str = ""
    point_is_usual: bool = False
    has_merges: bool = False
    delimiter: str = ""


def delimited_grids(text: str, path: Path) -> list[CellGrid]:
    """The text split in each way that it may be meant; the header decides between them."""
    check_height(text.count("\n") + (not text.endswith("\n")), str(path))
    return [
        CellGrid(
            str(path),
            partial(_delimited, text, mark, path),
            point_is_usual=mark in ",，",
            delimiter=mark,
        )
        for mark in _DELIMITERS
        if mark in text or mark == ","
    ]


def spaced_grid(text: str, path: Path) -> CellGrid:
    """The text split at its spaces. Quoted words are one cell, and so is `Flow (m3/s)`."""

    def lines() -> Iterator[NumberedRow]:
        for number, line in enumerate(_physical_lines(text), 1):
            if cells := [cell.strip('"') for cell in _SPACED_CELL.findall(line)]:
                yield number, cells

    return CellGrid(str(path), lines, point_is_usual=True, delimiter=" ")


def columns_grid(columns: Mapping[str, Iterable[object]]) -> CellGrid:
    """Columns held in memory, such as a dict of lists or a DataFrame. Rows count from 1."""
    try:
        cells = {
            str(name): [as_cell(value) for value in column] for name, column in columns.items()
        }
    except (AttributeError, TypeError):
        raise NomogenError("a table must be a path, or map each header to a column.") from None
    if len({len(column) for column in cells.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in cells.items())
        raise NomogenError(f"the columns differ in length: {lengths}. Fill the gaps with None.")
    check_height(1 + max(map(len, cells.values()), default=0), "the table")

    def lines() -> Iterator[NumberedRow]:
        yield 0, list(cells)
        yield from enumerate(map(list, zip(*cells.values(), strict=True)), 1)

    return CellGrid("the table", lines, point_is_usual=True)


def as_cell(value: object) -> Cell:
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, float | Real) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)  # NaN is how pandas holds an empty cell
    return "" if value is None else str(value)


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:.15g}%" if isinstance(cell, Percentage) else f"{cell:.15g}"


def text_at(cells: list[Cell], index: int) -> str:
    """A cell on one line; nothing where the row is too short to have it."""
    return " ".join(narrowed(as_text(cells[index])).split()) if index < len(cells) else ""


def check_height(rows: int, place: str) -> None:
    """Every row but the header counts, so that a table can be refused before it is read."""
    if rows - 1 > MOST_ROWS:
        raise NomogenError(f"{place}: the table is over the limit of {MOST_ROWS:,} rows. Split it.")


def _physical_lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _delimited(text: str, mark: str, path: Path) -> Iterator[NumberedRow]:
    reader = csv.reader(_physical_lines(text), delimiter=mark, skipinitialspace=True)
    width = last_line = 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num > last_line + 1 and _swallowed_rows(cells, mark, width):
                raise csv.Error
            width, last_line = max(width, len(cells)), reader.line_num
            stripped: list[Cell] = [cell.strip() for cell in cells]
            if any(stripped):
                yield number, stripped
    except csv.Error:
        raise NomogenError(
            f"{path}, line {last_line + 1}: a cell runs on without end. Close or remove the "
            "quotation mark that opens it."
        ) from None


def _swallowed_rows(cells: list[str], mark: str, width: int) -> bool:
    """Whether a cell of several lines is really rows that a stray quotation mark has joined."""
    return any(
        "\n" in cell
        and cell.count(mark) >= max(width - 1, 1)
        and any((n := numeral(part)) and not n.suffix for part in re.split(f"[\n{mark}]", cell))
        for cell in cells
    )

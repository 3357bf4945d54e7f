"""A table as rows of cells, before any column is given a meaning."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from nomogen.errors import Argument, NomogenError
from nomogen.intake.numerals import bare_numeral
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables.cells import Cell, as_cell
from nomogen.intake.text_file import MEGABYTE, decoded, read_bytes

# These limits, which docs/tables.md lists, bound the time and memory that any file can take.
LARGEST_TABLE = 50 * MEGABYTE
MOST_ROWS = 1_000_000
MOST_CELLS = 10_000_000

ZIP_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"

# Commas come late, as they also stand inside headers and numbers in files split by the others.
_DELIMITERS = "\t;|,；，"
_SPACED_CELL = re.compile(r'"[^"]{0,200}"|\S+(?: [(\[][^()\[\]]{1,40}[)\]])?')

NumberedRow = tuple[int, list[Cell]]


@dataclass(frozen=True)
class CellGrid:
    """One sheet of a workbook, one way of splitting a text file, or columns in memory.

    `lines()` gives each row that is not blank, under the number by which the user knows it.
    """

    place: str
    lines: Callable[[], Iterator[NumberedRow]]
    sheet: str = ""
    has_merges: bool = False
    delimiter: str = ""

    @property
    def point_is_usual(self) -> bool:
        """Whether 1.200 means 1.2 here, unless the table shows otherwise."""
        return not self.sheet and self.delimiter in ("", " ", ",", "，")


def grids_of(path: Path, options: TableOptions, *, of_record: bool = False) -> Iterable[CellGrid]:
    """A grid for each sheet of a workbook, or for each way in which a text file may be split.

    A river's record may also be split at its spaces. It has no names that a wrong code page could
    spoil, so Western text in Windows-1252 draws no warning.
    """
    data = read_bytes(path, LARGEST_TABLE)
    if data.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
        from nomogen.intake.tables.workbooks import workbook_grids

        return workbook_grids(data, path, options.sheet)
    if options.sheet is not None:
        cause = f"{path}: this is not a workbook and has no sheets."
        raise NomogenError(f"{cause} Omit ", Argument("sheet"), ".")
    example = Argument("encoding", "cp1250")
    remedy = ("Save it as CSV UTF-8 or xlsx, or name its code page, as ", example, ".")
    text = decoded(data, path, *remedy, encoding=options.encoding, quietly=of_record)
    check_height(text.count("\n") + (0 if text.endswith("\n") else 1), str(path))
    marks = [mark for mark in _DELIMITERS if mark in text or mark == ","]
    if of_record:
        marks.append(" ")
    return [
        CellGrid(str(path), partial(_split, text, mark, path), delimiter=mark) for mark in marks
    ]


def columns_grid(columns: Mapping[str, Iterable[object]], place: str) -> CellGrid:
    """The grid of columns in memory, such as a dict of lists or a DataFrame. Rows count from 1."""
    try:
        cells = {
            str(name): [as_cell(value) for value in column] for name, column in columns.items()
        }
    except (AttributeError, TypeError):
        raise NomogenError("a table must be a path, or map each header to a column.") from None
    if len({len(column) for column in cells.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in cells.items())
        raise NomogenError(f"the columns differ in length: {lengths}. Fill the gaps with None.")
    check_height(1 + max(map(len, cells.values()), default=0), place)

    def lines() -> Iterator[NumberedRow]:
        yield 0, list(cells)
        yield from enumerate(map(list, zip(*cells.values(), strict=True)), 1)

    return CellGrid(place, lines)


def check_height(rows: int, place: str) -> None:
    """Refuses a table with too many rows. Blank rows count, so it need not be read first."""
    if rows - 1 > MOST_ROWS:
        raise NomogenError(f"{place}: the table is over the limit of {MOST_ROWS:,} rows. Split it.")


def _split(text: str, mark: str, path: Path) -> Iterator[NumberedRow]:
    lines = (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
    return _split_at_spaces(lines) if mark == " " else _split_as_csv(lines, mark, path)


def _split_at_spaces(lines: Iterable[str]) -> Iterator[NumberedRow]:
    """The rows of a text split at spaces. Quoted words are one cell, and so is `Flow (m3/s)`."""
    for number, line in enumerate(lines, 1):
        if cells := [cell.strip('"') for cell in _SPACED_CELL.findall(line)]:
            yield number, cells


def _split_as_csv(lines: Iterable[str], mark: str, path: Path) -> Iterator[NumberedRow]:
    """The rows of a text split at `mark`. A quotation that is never closed is an error."""
    reader = csv.reader(lines, delimiter=mark, skipinitialspace=True)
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
        and any(map(bare_numeral, re.split(f"[\n{mark}]", cell)))
        for cell in cells
    )

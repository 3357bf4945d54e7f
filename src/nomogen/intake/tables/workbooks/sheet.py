"""What every kind of workbook shares: its sheets, their merged cells, and their size limit."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from nomogen.errors import Argument, NomogenError
from nomogen.intake.tables.cells import Cell, Covered
from nomogen.intake.tables.grid import MOST_CELLS, NumberedRow, check_height

# As both of Excel's binary formats number them.
ERRORS = {
    0: "#NULL!",
    7: "#DIV/0!",
    15: "#VALUE!",
    23: "#REF!",
    29: "#NAME?",
    36: "#NUM!",
    42: "#N/A",
}
OTHER_ERROR = "#ERROR!"


class CellRange(NamedTuple):
    """A range of cells, its ends included. Rows count from 1 and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Contents(NamedTuple):
    """A sheet's merged ranges, and its `rows()` that are not blank, all of one width."""

    rows: Callable[[], Iterator[NumberedRow]]
    merged: Sequence[CellRange]


class Worksheet(NamedTuple):
    """A sheet that is not yet read. `load` takes the sheet's place, for its messages."""

    name: str
    is_visible: bool
    load: Callable[[str], Contents]


def check_extent(height: int, width: int, place: str) -> None:
    """Refuses a sheet that spans too many cells, as one stray cell far from the rest can cause."""
    if height * width > MOST_CELLS:
        raise NomogenError(
            f"{place}: its cells span {height:,} rows by {width:,} columns or more, over the "
            f"limit of {MOST_CELLS:,} cells. Delete stray cells, or choose another ",
            Argument("sheet"),
            ".",
        )
    check_height(height, place)


def merged_lines(
    rows: Callable[[], Iterator[NumberedRow]], merges: Sequence[CellRange]
) -> Iterator[NumberedRow]:
    """The rows with their `merges`, which must be in order, filled in.

    A workbook keeps a merged value only in the top left corner. Here each row has it in the first
    column, and is `Covered` in the others. A row with no cell of its own is part of a tall row.
    """
    waiting = deque(merges)
    begun: dict[int, tuple[CellRange, Cell]] = {}
    for number, cells in rows():
        while waiting and waiting[0].top <= number:
            merge = waiting.popleft()
            if merge.left < len(cells):
                begun[merge.left] = merge, cells[merge.left] if merge.top == number else ""
        begun = {left: pair for left, pair in begun.items() if number <= pair[0].bottom}
        for left, (merge, cell) in begun.items():
            right = min(merge.right, len(cells) - 1)
            cells[left] = cell
            if right > left:
                cells[left + 1 : right + 1] = [Covered(cell, left)] * (right - left)
        if any(cell != "" for cell in cells):
            yield number, cells

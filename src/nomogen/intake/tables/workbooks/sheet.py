"""What every kind of workbook gives, and how large a sheet may be."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from nomogen.errors import NomogenError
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
    """A range of cells, its ends included. Rows count from 1 and columns from 0, as in a `Line`."""

    top: int
    left: int
    bottom: int
    right: int


class Contents(NamedTuple):
    """`rows()` gives the rows that are not blank, all of one width."""

    rows: Callable[[], Iterator[NumberedRow]]
    merged: Sequence[CellRange]


class Worksheet(NamedTuple):
    """`load` takes the sheet's place, for its messages."""

    name: str
    is_visible: bool
    load: Callable[[str], Contents]


def check_extent(height: int, width: int, place: str) -> None:
    """One far cell takes a few bytes in the file, but makes every cell up to it count."""
    if height * width > MOST_CELLS:
        raise NomogenError(
            f"{place}: its cells span {height:,} rows by {width:,} columns or more, over the "
            f"limit of {MOST_CELLS:,} cells. Delete stray cells, or choose another --sheet."
        )
    check_height(height, place)

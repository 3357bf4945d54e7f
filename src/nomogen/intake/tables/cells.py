"""One cell of a table: a text, or a number from a workbook or from memory."""

import math
import re
from numbers import Real
from typing import Self

from nomogen.intake.numerals import numeral
from nomogen.intake.text_file import narrowed, one_line

Cell = str | float

# The text of a cell whose formula has no result. LibreOffice keeps a placeholder unless told.
UNCALCULATED = "=formula not yet calculated"
RECALCULATE = "Open the workbook, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it."

_MISSING = re.compile(
    r"[-–—−.…?]*|#?n[/.]?[ad]\.?|<na>|k\.a\.|none|null|nil|unknown|tb[cd]"
    r"|#nv|#n/b",  # #N/A in German and in Dutch
    re.IGNORECASE,
)
_ERROR = re.compile(r"#[\w/]+[!?]|#{3,}|Err:\d+")
NOT_FINITE = re.compile(r"[-+−]?(nan|inf(inity)?|∞)", re.IGNORECASE)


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
    """The text of a cell on one line, or "" if the row is too short to have that cell."""
    return one_line(as_text(cells[index])) if index < len(cells) else ""


def is_missing(text: str) -> bool:
    """Whether the text is empty, or says that there is no value, as n/a or a dash does."""
    return _MISSING.fullmatch(narrowed(text)) is not None


def is_failed_formula(text: str) -> bool:
    """Whether the cell should hold a value, and shows #REF! or the like instead."""
    return text == UNCALCULATED or _ERROR.fullmatch(text) is not None


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or numeral(cell) is not None

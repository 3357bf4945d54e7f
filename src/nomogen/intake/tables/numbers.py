"""Reads a column of text as numbers, for tables and records alike, and settles its decimal mark.

The shape of a cell is its text with 9 for each digit. Even a long column has few shapes, so each
is examined once, and the cells of one shape are converted together.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nomogen.errors import Argument, NomogenError
from nomogen.intake.numerals import DecimalMark, Numeral, bare_numeral
from nomogen.intake.tables.grid import CellGrid
from nomogen.relations.units import Array

Integers = NDArray[np.int64]

_NINES = str.maketrans("012345678", "9" * 9)
# The shapes that Python's `float` can read, once a decimal comma is made a point.
_PLAIN_SHAPES = {
    "point": re.compile(r"[-+]?9*[.]?9+([eE][-+]?9+)?"),
    "comma": re.compile(r"[-+]?9*,?9+([eE][-+]?9+)?"),
}


class CellGroup(NamedTuple):
    """The cells of a column that have one shape, and their positions in it."""

    shape: str
    positions: Integers
    text: str  # with a line for each cell, which takes far less memory than a list

    @property
    def cells(self) -> list[str]:
        return self.text.split("\n")


class Numbers(NamedTuple):
    """A column's values, with NaN for none, and the positions of each unit typed in its cells."""

    values: Array
    units: dict[str, list[int]]


def shape_of(text: str) -> str:
    return text.translate(_NINES)


def groups_in(text: str) -> Iterator[CellGroup]:
    """The lines of the text, one for each cell, in groups of one shape."""
    codes: dict[str, int] = {}
    coded = np.array([codes.setdefault(shape, len(codes)) for shape in shape_of(text).split("\n")])
    cells, ends = text.split("\n"), np.cumsum(np.bincount(coded))[:-1]
    for shape, at in zip(codes, np.split(np.argsort(coded, kind="stable"), ends), strict=True):
        yield CellGroup(shape, at, "\n".join([cells[position] for position in at.tolist()]))


def marks_proved_by(texts: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that are needed to read the texts, as a comma is for 4,5."""
    return {found.proves for found in map(bare_numeral, texts) if found and found.proves}


class NumberColumn:
    """A column's cells, sorted into groups of `numerals` and `others`.

    `text` has a line for each of the `rows`. `parse` gives the numeral in a cell, or None.
    """

    def __init__(
        self, header: str, text: str, rows: Integers, parse: Callable[[str], Numeral | None]
    ) -> None:
        self.header, self.text, self.rows, self.parse = header, text, rows, parse
        self.numerals: list[tuple[CellGroup, Numeral]] = []
        self.others: list[CellGroup] = []
        for group in groups_in(text):
            # The least cell stands for its group, as 0,950 shows that 1,200 has a decimal comma.
            found = parse(min(group.cells))
            found = found or next(filter(None, map(parse, sorted(set(group.cells)))), None)
            if found:
                self.numerals.append((group, found))
            else:
                self.others.append(group)
        self.proved_marks = {found.proves for _, found in self.numerals if found.proves}

    def cells_where(self, test: Callable[[Numeral], bool]) -> Iterator[tuple[int, str, Numeral]]:
        """The row, the text and the numeral of each cell whose numeral passes the test."""
        for row, text in zip(self.rows.tolist(), self.text.split("\n"), strict=True):
            if (found := self.parse(text)) and test(found):
                yield row, text, found

    def refuse_ambiguous(self, place: str) -> None:
        """Raises an error for the first cell such as 1,200, or else for the first such as 1.200."""
        ambiguous = list(self.cells_where(lambda found: found.ambiguous))
        if not ambiguous:
            return
        row, text, found = next((cell for cell in ambiguous if "," in cell[1]), ambiguous[0])
        raise NomogenError(
            f"{place}, row {row}, column {self.header!r}: {text.lstrip('<>~')!r} is ambiguous, "
            "and the other numbers do not decide it. Pass ",
            Argument("decimal", "point"),
            f" to read {found.point:g}, or ",
            Argument("decimal", "comma"),
            f" to read {found.comma:g}.",
        )

    def read(
        self,
        grid: CellGrid,
        given: DecimalMark | None,
        related: set[DecimalMark],
        elsewhere: Callable[[], set[DecimalMark]],
    ) -> Numbers:
        """The numbers, read with the `given` decimal mark or else with those the table proves.

        A cell such as 1,200 is never guessed. Its mark is the first found of: those proved in this
        column; those proved in `related` columns; a point, where the grid's kind makes that
        usual; those proved `elsewhere` in the file.
        """
        ambiguous = [group for group, found in self.numerals if found.ambiguous and not given]
        has_comma = any("," in group.shape for group in ambiguous)
        marks = self.proved_marks or related
        if ambiguous and not marks:
            marks = {"point"} if grid.point_is_usual and not has_comma else elsewhere()
        if ambiguous and len(marks) != 1:
            self.refuse_ambiguous(grid.place)
        numbers = Numbers(np.full(len(self.rows), np.nan), {})
        for group, found in self.numerals:
            mark = given or found.proves or (min(marks) if found.ambiguous else "point")
            self._convert(group, mark, numbers)
        return numbers

    def _convert(self, group: CellGroup, mark: DecimalMark, numbers: Numbers) -> None:
        """Puts the group's values and units into `numbers`. A cell that is no number stays NaN."""
        if _PLAIN_SHAPES[mark].fullmatch(group.shape):
            texts = group.text.replace(",", ".").split("\n")
            numbers.values[group.positions] = np.fromiter(map(float, texts), float, len(texts))
            return
        numerals = {text: self.parse(text) or Numeral(None, None) for text in set(group.cells)}
        values = {text: found.value(mark) for text, found in numerals.items()}
        numbers.values[group.positions] = np.array([values[text] for text in group.cells], float)
        for position, text in zip(group.positions.tolist(), group.cells, strict=True):
            if unit := numerals[text].suffix:
                numbers.units.setdefault(unit, []).append(position)

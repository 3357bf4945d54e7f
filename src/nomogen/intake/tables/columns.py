"""The cells of one wanted column, as texts or as values in our units, with the fault of each."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from nomogen.errors import NomogenError
from nomogen.intake.messages import column_option, warn
from nomogen.intake.numerals import DecimalMark, Numeral, numeral
from nomogen.intake.tables.cells import (
    NOT_FINITE,
    RECALCULATE,
    UNCALCULATED,
    Cell,
    Percentage,
    as_cell,
    as_text,
    is_failed_formula,
    is_missing,
)
from nomogen.intake.tables.heading import MatchedColumn
from nomogen.intake.tables.numbers import Integers, NumberColumn, Numbers
from nomogen.intake.text_file import narrowed
from nomogen.intake.units import unit_like
from nomogen.intake.values import UnusableValueError, in_own_unit
from nomogen.output.csv_text import unguarded
from nomogen.relations.units import Array

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
_START_OF_UNIT = re.compile(r"[^\W\d_]|[%°'\"]|1?/")
# A number, as in "about 40" but not in "A4"; or what a sheet shows where a formula failed.
_MEANT_AS_NUMBER = re.compile(rf"(?<!\w)\d|^#|^{NOT_FINITE.pattern}$", re.IGNORECASE)


class WantedColumn:
    """A wanted column. `cells` become `values` when it is read, with "" or NaN for no value.

    `faults` gives the error of each bad cell by position, or None where the cell is empty or
    uncalculated and must not be.
    """

    def __init__(self, matched: MatchedColumn, cells: list[Cell], rows: Integers) -> None:
        self.matched, self.wanted = matched, matched.wanted
        self.cells, self.rows = cells, rows
        self.values: Sequence[Cell] | Array = ()
        self.faults: dict[int, NomogenError | None] = {}

    def problem(self, at: int) -> str:
        """The fault at a position, as a sentence."""
        if self.cells[at] == UNCALCULATED:
            return f"{self.matched.header} is a formula that was never calculated."
        if self.faults[at]:
            return f"{self.matched.header} is {as_text(self.cells[at])[:40]!r}: {self.faults[at]}"
        return f"{self.matched.header} has no value."

    def is_misnamed(self, long_rows: Collection[int], place: str) -> bool:
        """Whether the column is to be ignored, because it holds only words of another kind.

        If it cannot be spared, or has numbers that all fail in the same way, the table is refused
        with one message. The cells of `long_rows` do not count, as they may have slipped.
        """
        wanted, unsuited = self.wanted, {}
        for at, value in enumerate(self.values):
            fault = self.faults.get(at)
            cell = as_text(self.cells[at]) if fault else as_cell(value)
            if at in long_rows:
                continue
            if at in self.faults and self.cells[at] == UNCALCULATED:
                return False
            if cell != "":
                if not fault and (wanted.suits is None or wanted.suits(cell)):
                    return False
                unsuited[at] = cell
        if len(unsuited) < 2:  # one bad cell alone may be a slip
            return False
        shown = (f"row {self.rows[at]} has {_quoted(unsuited[at])}" for at in list(unsuited)[:2])
        cause = (
            f"{place}: no cell of the column {self.matched.header!r} can be read as the "
            f"{wanted.id.replace('_', ' ')}; {' and '.join(shown)}"
        )
        ignore, are_words = column_option(wanted.id), all(map(self._is_word, unsuited.values()))
        if are_words and not (wanted.required or self.matched.is_chosen):
            warn(f"{cause}. The column is ignored; ", ignore, " ends this warning.")
            return True
        reasons = [f": {self.faults[at]}" if at in self.faults else "." for at in unsuited]
        if are_words or (len(unsuited) == len(self.rows) and len(set(reasons)) == 1):
            remedy = (
                " Correct the column, or name another with ",
                column_option(wanted.id, "HEADER"),
            )
            or_ignore = () if wanted.required else (", or ignore it with ", ignore)
            raise NomogenError(cause, reasons[0], *remedy, *or_ignore, ".")
        return False

    def _is_word(self, cell: Cell) -> bool:
        if not isinstance(cell, str):
            return False
        return not (_MEANT_AS_NUMBER.search(cell) if self.wanted.quantity else cell.startswith("#"))


class TextColumn(WantedColumn):
    """A column of texts, such as names or types."""

    def read(self) -> list[str]:
        self.values = texts = [self._text(at, cell) for at, cell in enumerate(self.cells)]
        return texts

    def warn_of_doubts(self, place: str) -> None:
        if not self.wanted.suits and UNCALCULATED in self.cells:
            warn(
                f"{place}: the column {self.matched.header!r} has formulas that were never "
                f"calculated, which are taken as empty. {RECALCULATE}"
            )

    def _text(self, at: int, cell: Cell) -> str:
        text = unguarded(as_text(cell))
        if text == UNCALCULATED:
            if self.wanted.suits:
                self.faults[at] = None
            return ""
        # "Na" and "None" may be names; a dash is not.
        if is_missing(text) and not (self.wanted.id == "name" and text.isalpha()):
            if self.wanted.required:
                self.faults[at] = None
            return ""
        return text if text.isprintable() else _CONTROLS.sub(" ", text)


class QuantityColumn(WantedColumn):
    """A column of numbers, each of which is checked and converted to the unit of `quantity`."""

    def __init__(
        self, matched: MatchedColumn, cells: list[Cell], rows: Integers, decimal: DecimalMark | None
    ) -> None:
        super().__init__(matched, cells, rows)
        quantity = self.wanted.quantity
        assert quantity is not None
        if self.wanted.own_unit:
            unit = matched.unit or quantity.unit
            quantity = replace(quantity, unit=unit, si=unit, us=unit)
        self.quantity, self.decimal = quantity, decimal
        self.has_bare_number = False
        # A workbook's own numbers are left out, as they prove no decimal mark.
        lines = (cell.replace("\n", " ") if isinstance(cell, str) else "" for cell in cells)
        self.numbers = NumberColumn(matched.header, "\n".join(lines), rows, self._sound_numeral)

    def read(self, numbers: Numbers) -> Array:
        """The values, given the `numbers` that the cells of text hold."""
        units = {at: unit for unit, positions in numbers.units.items() for at in positions}
        values = numbers.values.tolist()
        for at, cell in enumerate(self.cells):
            number, values[at] = values[at], math.nan
            try:
                if isinstance(cell, Percentage):
                    values[at] = self._converted(float(cell), "%")
                elif not isinstance(cell, str):
                    values[at] = self._converted(cell)
                elif not math.isnan(number):
                    values[at] = self._converted(number, units.get(at, ""))
                elif not self._checked_numeral(cell) and self.wanted.required:
                    self.faults[at] = None
            except NomogenError as error:
                self.faults[at] = error.with_traceback(None)
        self.values = read = np.array(values)
        return read

    def warn_of_doubts(self, place: str) -> None:
        """Warns if some of the cells have a unit and others have none."""
        unit, target = self.matched.unit, self.quantity.unit
        place += f", column {self.matched.header!r}"
        if not self.has_bare_number:
            return
        if unit is None and any(found.suffix for _, found in self.numbers.numerals):
            in_other_unit = self.numbers.cells_where(
                lambda found: bool(found.suffix) and unit_like(found.suffix, target) != target
            )
            row, text, _ = next(in_other_unit, (0, "", None))
            if text and "%" not in text:
                warn(
                    f"{place}: row {row} has {text!r}, but numbers with no unit are read as "
                    f"{target.name}. Give the header a unit."
                )
        elif unit and self.matched.unit_is_inferred:
            warn(
                f"{place}: only some cells are in {unit.name}, and the others are read as the "
                "same. Give every cell its unit, or give the header one."
            )

    def _sound_numeral(self, text: str) -> Numeral | None:
        """The cell's numeral unless the cell is bad. A bad cell proves no decimal mark."""
        try:
            return self._checked_numeral(text)
        except NomogenError:
            return None

    def _checked_numeral(self, text: str) -> Numeral | None:
        """The cell's numeral, or None if the cell is empty. A bad cell raises its fault."""
        if found := numeral(text):
            number = found.value(self.decimal)
            if number is None:
                raise NomogenError(f"it is not a number with a decimal {self.decimal}.")
            self._converted(number, found.suffix)
        elif not is_missing(text):
            if is_failed_formula(text):
                raise NomogenError("its formula has failed. Correct it, or empty the cell.")
            kind = UnusableValueError if NOT_FINITE.fullmatch(narrowed(text)) else NomogenError
            raise kind("it must be a finite number.")
        return found

    def _converted(self, number: float, suffix: str = "") -> float:
        """The number in the quantity's unit. A unit in its cell overrules that of the column."""
        unit = self.matched.unit
        if suffix:
            if not _START_OF_UNIT.match(suffix):
                raise NomogenError("it must be one plain number.")
            return in_own_unit(number, unit_like(suffix, self.quantity.unit), self.quantity)
        self.has_bare_number = True
        # Under a header in %, a cell that a spreadsheet shows as 90 % holds 0.9.
        if unit and unit.name == "%" and self.quantity.unit.name == "1" and number <= 1:
            unit = None
        return in_own_unit(number, unit, self.quantity)


def _quoted(value: Cell) -> str:
    return repr(value[:40]) if isinstance(value, str) else f"{value:g}"

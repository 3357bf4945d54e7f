"""The cells of one column as numbers, and the decimal mark that they prove."""

import math
import re
from array import array
from dataclasses import dataclass, field

from nomogen.errors import NomogenError
from nomogen.intake.numerals import DecimalMark, Numeral, numeral
from nomogen.intake.spellings import narrowed, unit_like
from nomogen.intake.tables.grid import UNCALCULATED, Cell, Percentage
from nomogen.intake.values import UnusableValueError, held
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import Unit

_MISSING = re.compile(
    r"[-–—−.…?]*|#?n[/.]?[ad]\.?|<na>|k\.a\.|none|null|nil|unknown|tb[cd]"
    r"|#nv|#n/b",  # #N/A in German and in Dutch
    re.IGNORECASE,
)
_ERROR = re.compile(r"#[\w/]+[!?]|#{3,}|Err:\d+")
_NOT_FINITE = re.compile(r"[-+−]?(nan|inf(inity)?|∞)", re.IGNORECASE)
# Nearly every cell of a large table is plain: digits, and the mark that its column has proved.
_PLAIN = {
    decimal: re.compile(
        rf"(?P<like_thousands>[1-9]\d{{0,2}}{mark}\d{{3}})|\d{{1,30}}({mark}\d{{1,30}})?", re.ASCII
    )
    for decimal, mark in (("point", "[.]"), ("comma", ","), (None, "(?!)"))
}


def is_missing(text: str) -> bool:
    return _MISSING.fullmatch(narrowed(text)) is not None


def is_failed_formula(text: str) -> bool:
    """Whether the cell should hold a value, and shows #REF! or the like instead."""
    return text == UNCALCULATED or _ERROR.fullmatch(text) is not None


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or numeral(cell) is not None


@dataclass(frozen=True)
class SampleCell:
    row: int
    text: str


@dataclass
class NumberColumn:
    """Values in the quantity's unit, NaN for none, gathered a cell at a time.

    A cell such as 1,200 waits in `undecided`, by position, for `decide`.
    """

    quantity: Quantity
    unit: Unit | None
    decimal: DecimalMark | None
    values: "array[float]" = field(default_factory=lambda: array("d"))
    undecided: dict[int, str] = field(default_factory=dict)
    proofs: dict[DecimalMark, SampleCell] = field(default_factory=dict)
    with_other_unit: SampleCell | None = None
    has_bare: bool = False
    plain: re.Pattern[str] = _PLAIN[None]

    def add(self, cell: Cell, row: int) -> bool:
        """False for an empty cell. A bad one raises, and still takes its place in `values`."""
        self.values.append(math.nan)
        if not isinstance(cell, str):
            self.values[-1] = (
                held(float(cell), unit_like("%", self.quantity.unit), self.quantity)
                if isinstance(cell, Percentage)
                else self._held(cell)
            )
        elif plain := self.plain.fullmatch(cell):
            self.values[-1] = self._held(float(cell.replace(",", ".")))
            if plain["like_thousands"] and not self.decimal:
                self.undecided[len(self.values) - 1] = cell
        elif found := numeral(cell):
            self._add_numeral(found, cell, row)
        elif is_missing(cell):
            return False
        elif is_failed_formula(cell):
            raise NomogenError("its formula has failed. Correct it, or empty the cell.")
        elif _NOT_FINITE.fullmatch(narrowed(cell)):
            raise UnusableValueError("it must be a finite number.")
        else:
            raise NomogenError("it must be a finite number.")
        return True

    def decide(self, decimal: DecimalMark) -> None:
        """A column that has not proved a comma has held its undecided cells as with a point."""
        for position, text in self.undecided.items() if decimal == "comma" else ():
            found = numeral(text)
            assert found is not None
            self.values[position] = self._value(found, decimal)
        self.undecided.clear()

    def _add_numeral(self, found: Numeral, text: str, row: int) -> None:
        proves = found.proves
        self.values[-1] = self._value(found, self.decimal or proves or "point")
        if proves and proves not in self.proofs:
            self.proofs[proves] = SampleCell(row, text)
            self.plain = _PLAIN[self.decimal or next(iter(self.proofs))]
        elif not proves and not self.decimal and found.ambiguous:
            self.undecided[len(self.values) - 1] = text
        if found.suffix and not self.unit and self._unit_of(found) != self.quantity.unit:
            self.with_other_unit = self.with_other_unit or SampleCell(row, text)

    def _value(self, found: Numeral, decimal: DecimalMark) -> float:
        number = found.value(decimal)
        if number is None:
            raise NomogenError(f"it is not a number with a decimal {decimal}.")
        return (
            held(number, self._unit_of(found), self.quantity)
            if found.suffix
            else self._held(number)
        )

    def _unit_of(self, found: Numeral) -> Unit:
        if not re.match(r"[^\W\d_]|[%°'\"]|1?/", found.suffix):
            raise NomogenError("it must be one plain number.")
        return unit_like(found.suffix, self.quantity.unit)

    def _held(self, number: float) -> float:
        self.has_bare = True
        # Under a header in %, a cell that a spreadsheet shows as 90 % holds 0.9.
        if self.unit and self.unit.name == "%" and self.quantity.unit.name == "1" and number <= 1:
            return held(number, None, self.quantity)
        return held(number, self.unit, self.quantity)

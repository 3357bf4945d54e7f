"""One value as typed on the command line or in a file: a number, perhaps with its unit."""

import math
from numbers import Real

from nomogen.errors import NomogenError
from nomogen.intake.numerals import numeral
from nomogen.intake.units import unit_like
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import Unit, convert

# A bare 90 can only be a percentage, but 1.1 may be a fraction that is too large.
SMALLEST_BARE_PERCENTAGE = 10


class UnusableValueError(NomogenError):
    """A number, but zero, negative, NaN or infinite where it must not be."""


def parse_value(text: object, quantity: Quantity) -> float:
    """The value in the quantity's own unit, which is also the unit of a bare number.

    >>> from nomogen.relations.catalogue import catalogue
    >>> parse_value("1.2MW", catalogue().quantity("power"))
    1200.0
    """
    try:
        if isinstance(text, str):
            number, suffix = _number_and_suffix(text)
            unit = unit_like(suffix, quantity.unit) if suffix else None
            return in_own_unit(number, unit, quantity)
        if isinstance(text, bool) or not isinstance(text, Real):
            raise NomogenError("it must be one number, or text such as '15ft'.")
        return in_own_unit(float(text), None, quantity)
    except (NomogenError, OverflowError) as error:
        raise NomogenError(f"{quantity.id} {text!r}: {error}") from None


def in_own_unit(number: float, unit: Unit | None, quantity: Quantity) -> float:
    """Checks a number given in `unit`, and converts it to the quantity's own unit."""
    if unit is None and quantity.si.name == "%" and number >= SMALLEST_BARE_PERCENTAGE:
        unit = quantity.si
    if unit is not None and unit is not quantity.unit:
        # Fifteen digits drop the binary residue, so that 1.1 MW is the same number as 1100 kW.
        number = float(f"{convert(number, unit, quantity.unit):.15g}")
    if not math.isfinite(number):
        raise UnusableValueError("it must be a finite number.")
    if number <= 0 and not quantity.signed:
        raise UnusableValueError("it must be greater than zero.")
    return number


def _number_and_suffix(text: str) -> tuple[float, str]:
    found = numeral(text)
    if found is None:
        raise NomogenError("it must be a finite number, with or without a unit.")
    if found.ambiguous and "," in text:
        raise NomogenError(
            f"the comma may mark thousands or decimals. Write {found.point:g} or {found.comma:g}."
        )
    number = found.value()
    assert number is not None
    return number, found.suffix

"""Named quantities and the units in which each is held and shown."""

from dataclasses import dataclass, field

from nomogen.relations.numbers import rounded, trimmed
from nomogen.relations.units import Number, System, Unit, convert

# The most significant figures of a given value. Converted to other units it gets fewer, or a round
# value such as 4.5 m would print as 14.764 ft.
_GIVEN_DIGITS = 5
_CONVERTED_DIGITS = 3


@dataclass(frozen=True)
class Quantity:
    """A named quantity, such as head or power.

    Its values are always held in `unit`, its own unit. `si` and `us` are the units in which they
    are shown. In `symbol`, letters are italic and an underscore starts a subscript, as in "N_s".
    A value must be greater than zero unless the quantity is `signed`.
    """

    id: str
    name: str
    symbol: str
    unit: Unit
    si: Unit
    us: Unit
    signed: bool = field(default=False, compare=False)

    def shown_in(self, system: System) -> Unit:
        """The unit in which the quantity is shown in this system of units."""
        return self.si if system == "si" else self.us

    def shown(self, value: Number, system: System) -> Number:
        """Convert a value from the quantity's own unit to the unit in which it is shown."""
        return convert(value, self.unit, self.shown_in(system))

    def format(self, value: float, system: System = "si", digits: int = 3) -> str:
        """A result with its unit, as "2.20 m"."""
        return self._with_unit(rounded(self.shown(value, system), digits), system)

    def format_given(self, value: float, system: System = "si") -> str:
        """A given value with its unit and no padding zeros, as "4.5 m"."""
        digits = _GIVEN_DIGITS if self.shown_in(system) == self.si else _CONVERTED_DIGITS
        return self._with_unit(trimmed(self.shown(value, system), digits), system)

    def _with_unit(self, number: str, system: System) -> str:
        return f"{number} {self.shown_in(system).symbol}".rstrip()

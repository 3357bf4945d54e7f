"""A site, as the engineer describes it."""

from dataclasses import dataclass
from numbers import Real

from nomogen.errors import NomogenError, unknown
from nomogen.hydro.sizing.methods import EVERY_METHOD, methods, methods_for
from nomogen.hydro.sizing.solving import solver
from nomogen.hydro.synchronous import FREQUENCIES
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import rounded, trimmed

# The least and greatest value that is accepted, in m, kW, m³/s and °C. These only catch slips in
# typing: the ranges of the relations' data are far narrower.
BOUNDS = {
    "head": (0.01, 10_000.0),
    "power": (0.001, 1e8),
    "flow": (1e-6, 1e5),
    "plant_power": (0.001, 1e8),
    "plant_flow": (1e-6, 1e6),
    "efficiency": (0.01, 1.0),
    "altitude": (-500.0, 6_000.0),
    "temperature": (0.0, 40.0),
    "unit_count": (1.0, 1_000.0),
    "max_head": (0.01, 10_000.0),
    "intake_height": (0.1, 300.0),
    "jets": (1.0, 6.0),
}
NUMBERS = (*BOUNDS, "frequency")
_COUNTS = ("unit_count", "jets")
# A given efficiency may differ this much from that implied by power and flow, as all are rounded.
_EFFICIENCIES_AGREE_WITHIN = 0.01


@dataclass(frozen=True, slots=True)
class Site:
    """A site to be sized: its rated net head, and the power or flow of one unit.

    Values are in m, kW, m³/s, Hz and °C, and the efficiency is a fraction. A value that cannot be
    right raises `NomogenError`.

    `turbine` names one type instead of all that suit. `method` names a method, or is "all".
    `only_fours` keeps to poles in fours even where a fast generator could have 6, 10 or 14.
    Without `jets` their number is chosen. Where `unit_count` was chosen from the size of the whole
    plant, `count_basis` says how.
    """

    head: float
    power: float | None = None
    flow: float | None = None
    efficiency: float | None = None
    frequency: float = 50.0
    altitude: float = 0.0
    temperature: float = 15.0
    unit_count: int = 1
    max_head: float | None = None
    intake_height: float | None = None
    jets: int | None = None
    name: str = ""
    turbine: str | None = None
    method: str | None = None
    only_fours: bool = False
    plant_power: float | None = None
    plant_flow: float | None = None
    count_basis: str = ""

    def __post_init__(self) -> None:
        if self.head is None:
            raise NomogenError("the head is missing. Give the rated net head.")
        for name, value in self.given().items():
            check_number(name, value)
        for name in _COUNTS:
            if (count := getattr(self, name)) is not None:
                object.__setattr__(self, name, int(count))
        if self.max_head is not None and self.max_head < self.head:
            raise NomogenError("the maximum head is below the rated head. Check both.")
        self._check_duty()
        check_choices(self.turbine, self.method)

    def given(self) -> dict[str, float]:
        """The numbers known before anything is worked out, by quantity."""
        values = {name: getattr(self, name) for name in NUMBERS}
        return {name: value for name, value in values.items() if value is not None}

    def check_units_of_measure(self) -> None:
        """Refuse a power under a hundredth of what the water can give, as when MW is read as kW."""
        if self.power and self.flow and self._implied_efficiency() < BOUNDS["efficiency"][0]:
            raise NomogenError(
                f"{self._implies()}. Is the power in MW, or the flow in l/s? Give each its unit, "
                "as 12.5MW or in a header such as power (MW)."
            )

    def _implied_efficiency(self) -> float:
        return solver("efficiency")(self.given())

    def _implies(self) -> str:
        percentage = rounded(100 * self._implied_efficiency(), 4)
        return f"head, flow and power imply an efficiency of {percentage} %"

    def _check_duty(self) -> None:
        """Refuse a site that has neither power nor flow, or whose values contradict each other."""
        if self.power is None and self.flow is None:
            raise NomogenError("neither power nor flow is given. Give one, of a unit or the plant.")
        if self.power is None or self.flow is None:
            return
        implied = self._implied_efficiency()
        if round(implied, 9) > 1:
            raise NomogenError(
                f"{self._implies()}, which is over 100 %. Check their units, and that flow and "
                "power are both for one unit."
            )
        if self.efficiency and abs(implied - self.efficiency) > _EFFICIENCIES_AGREE_WITHIN:
            raise NomogenError(
                f"{self._implies()}, not the {trimmed(100 * self.efficiency)} % given. "
                "Give only two of flow, power and efficiency."
            )


def check_choices(turbine: str | None, method: str | None) -> None:
    """Refuse an unknown type or method, or a method that does not cover the type."""
    if turbine is not None and turbine not in TYPE_NAMES:
        raise unknown("type of turbine", turbine, TYPE_NAMES)
    if method is None or method == EVERY_METHOD:
        return
    if method not in methods():
        raise unknown("method", method, [*methods(), EVERY_METHOD])
    if turbine and turbine not in methods()[method].routes:
        usable = ", ".join(each.id for each in methods_for(turbine))
        raise NomogenError(
            f"the method {method} does not cover {TYPE_NAMES[turbine]} turbines. "
            f"Choose from {usable}."
        )


def check_number(name: str, value: object) -> None:
    """Refuse a value that the site's field `name` cannot have."""
    # A plain float skips the slower tests, as a table of sites has very many values.
    if type(value) is not float and (isinstance(value, bool) or not isinstance(value, Real)):
        raise NomogenError(f"{name} must be a number, not {value!r}.")
    number = float(value)
    if name == "frequency":
        if number not in FREQUENCIES:
            raise NomogenError(f"the frequency must be 50 or 60 Hz, not {number:g}.")
        return
    low, high = BOUNDS[name]
    if not low <= number <= high:
        raise _out_of_bounds(name, number)
    if name in _COUNTS and not number.is_integer():
        words = catalogue().quantity(name).name.lower()
        raise NomogenError(f"the {words} must be a whole number, not {number:g}.")


def _out_of_bounds(name: str, number: float) -> NomogenError:
    """The error for a number that is outside the `BOUNDS` of the field `name`."""
    quantity = catalogue().quantity(name)
    low, high = (quantity.format_given(bound) for bound in BOUNDS[name])
    given = f"{quantity.shown(number, 'si'):g} {quantity.si.symbol}".rstrip()
    if name == "efficiency":
        remedy = "Write 90 % as 0.9 or 90%."
    elif name in _COUNTS:
        remedy = "Check it."
    else:
        remedy = "Check it and its unit."
    return NomogenError(
        f"the {quantity.name.lower()} must be from {low} to {high}, not {given}. {remedy}"
    )

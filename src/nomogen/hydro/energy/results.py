"""What a study of a river gives. Flows are in m³/s, power in kW and energy in MWh a year."""

from collections.abc import Mapping
from typing import NamedTuple

from msgspec import Struct

from nomogen.english import capitalised
from nomogen.hydro.energy.duration import Duration
from nomogen.hydro.energy.part_load import CURVE_NAMES, FIXED_BLADES, PartLoad
from nomogen.hydro.energy.record import Record, TimeSeries
from nomogen.hydro.energy.scheme import Scheme
from nomogen.hydro.sizing import Remark, Sizing
from nomogen.hydro.types import TYPE_NAMES

EXCEEDANCES = (5, 10, 25, 50, 75, 90, 95)  # the percentages of time for which flows are reported
_DAY_DECIMALS = 4  # about nine seconds; it hides the rounding error in a sum of short steps


class Year(NamedTuple):
    """A calendar year, and its energy in MWh."""

    year: int
    energy: float


class Arrangement(Struct, frozen=True):
    """One way to equip the plant: a number of equal units of one type, and what they yield.

    `rank` is the rank that sizing gives the type for a unit of this size. `curve` is the efficiency
    curve that is used. It is the type's own, `type_curve`, unless an efficiency is given.

    `unit_flow` is the rated flow of one unit; the other results are of the whole plant.
    `turbined_flow` is the mean flow through it, and `mean_efficiency` is weighted by that flow.
    `dry_year` and `wet_year` are the worst and the best whole years on record.
    """

    turbine: str
    rank: int
    unit_count: int
    unit_flow: float
    jets: int | None
    curve: PartLoad
    type_curve: PartLoad
    rated_power: float
    annual_energy: float
    capacity_factor: float
    turbined_flow: float
    mean_efficiency: float
    dry_year: Year | None
    wet_year: Year | None

    @property
    def name(self) -> str:
        is_fixed = self.type_curve.name == FIXED_BLADES
        return CURVE_NAMES[FIXED_BLADES] if is_fixed else TYPE_NAMES[self.turbine]

    @property
    def title(self) -> str:
        return capitalised(self.name)

    def __repr__(self) -> str:
        return f"<{self.unit_count} × {self.turbine}: {self.annual_energy:.3g} MWh>"


class Study(Struct, frozen=True):
    """The result of studying a river: its design flow, and the arrangements that could use it.

    `chosen` is one of the `options`, and `sizing` is that of its unit. Both are None if no type
    suits. `exceedance` is the share of the time for which the design flow can be had.
    """

    scheme: Scheme
    record: Record
    duration: Duration
    design_flow: float
    exceedance: float
    options: tuple[Arrangement, ...]
    chosen: Arrangement | None
    sizing: Sizing | None
    warnings: tuple[Remark, ...] = ()
    notes: tuple[Remark, ...] = ()

    @property
    def days(self) -> float | None:
        """The days of the record that have a value, or None for a duration table."""
        return _tidy(self.record.days.sum()) if isinstance(self.record, TimeSeries) else None

    @property
    def missing(self) -> float | None:
        """The days of the record that have no value, or None for a duration table."""
        return _tidy(self.record.missing) if isinstance(self.record, TimeSeries) else None

    @property
    def mean_flow(self) -> float:
        return self.duration.mean

    @property
    def flows_exceeded(self) -> Mapping[int, float]:
        """The river's whole flow, by the percentage of the time for which it is exceeded."""
        return {percent: self.duration.exceeded(percent / 100) for percent in EXCEEDANCES}

    def option(self, turbine: str, unit_count: int) -> Arrangement | None:
        """The arrangement with this type and number of units, or None if there is none."""
        wanted = (o for o in self.options if (o.turbine, o.unit_count) == (turbine, unit_count))
        return next(wanted, None)

    def __repr__(self) -> str:
        return f"<Study at {self.design_flow:.3g} m³/s: {list(self.options)}>"


def _tidy(days: float) -> float:
    """A number of days, rounded, and as an integer if it is whole."""
    if abs(days - round(days)) < 10**-_DAY_DECIMALS:
        return round(days)
    return round(float(days), _DAY_DECIMALS)

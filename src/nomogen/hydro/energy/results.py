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

EXCEEDANCES = (5, 10, 25, 50, 75, 90, 95)


class Year(NamedTuple):
    year: int
    energy: float


class Arrangement(Struct, frozen=True):
    """So many equal units of one type. `rank` is the type's for a unit of this size, as in sizing.

    `curve` is the one that is used, and `type_curve` the type's own, which a given efficiency
    displaces. `dry_year` and `wet_year` are the worst and the best whole years on record.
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
    """`chosen` is one of the `options`, and `sizing` that of its unit; neither, if no type suits.

    `exceedance` is the share of the time for which the design flow can be had.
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
        """Those with a value. A duration table has none."""
        return _tidy(self.record.days.sum()) if isinstance(self.record, TimeSeries) else None

    @property
    def missing(self) -> float | None:
        return _tidy(self.record.missing) if isinstance(self.record, TimeSeries) else None

    @property
    def mean_flow(self) -> float:
        return self.duration.mean

    @property
    def flows_exceeded(self) -> Mapping[int, float]:
        """The river's own, by percentage of the time."""
        return {percent: self.duration.exceeded(percent / 100) for percent in EXCEEDANCES}

    def option(self, turbine: str, unit_count: int) -> Arrangement | None:
        wanted = (o for o in self.options if (o.turbine, o.unit_count) == (turbine, unit_count))
        return next(wanted, None)

    def __repr__(self) -> str:
        return f"<Study at {self.design_flow:.3g} m³/s: {list(self.options)}>"


def _tidy(days: float) -> float:
    return round(days) if abs(days - round(days)) < 1e-4 else round(float(days), 4)

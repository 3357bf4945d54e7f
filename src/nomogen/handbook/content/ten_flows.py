"""The pencil method for yearly energy, which takes ten flows off a duration curve."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nomogen.figures import shipped_figures
from nomogen.hydro.energy.part_load import CURVE_OF, PartLoad, part_load
from nomogen.hydro.rules import rule
from nomogen.relations.units import Array

SHARES = (np.arange(10) + 0.5) / 10  # of the time: the middle of each tenth


class UnitsAtFlows(NamedTuple):
    """One number of units, at each of the ten flows."""

    running: Array
    load: Array
    efficiency: Array


@dataclass(frozen=True, eq=False)
class TenFlows:
    """`river` has the flow that is exceeded for each of `SHARES`."""

    river: Array
    residual: float
    curve: PartLoad

    @property
    def design_flow(self) -> float:
        exceedance = rule("arndt-design-exceedance").value
        return float(np.interp(exceedance, SHARES, self.river)) - self.residual

    @property
    def turbined(self) -> Array:
        return np.clip(self.river - self.residual, 0, self.design_flow)

    def trial(self, unit_count: int) -> UnitsAtFlows:
        """The fewest units run that can pass the flow."""
        in_units = self.turbined / self.design_flow * unit_count
        running = np.ceil(in_units)
        load = in_units / np.maximum(running, 1)
        return UnitsAtFlows(running, load, self.curve(load))

    def mean_efficiency(self, unit_count: int) -> float:
        return float(np.average(self.trial(unit_count).efficiency, weights=self.turbined))


def charted_curve(turbine: str) -> PartLoad:
    """The one that a reader finds on the book's chart."""
    units = shipped_figures()["part-load-efficiency"].body["units"]
    unit = next(unit for unit in units if unit["curve"] == CURVE_OF[turbine])
    return part_load(unit["curve"], unit["head"], unit["flow"], unit.get("jets", 1))

"""The method for finding yearly energy by hand, from ten flows read off a duration curve."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nomogen.figures import shipped_figures
from nomogen.hydro.energy.part_load import CURVE_OF, PartLoad, part_load
from nomogen.hydro.rules import rule
from nomogen.relations.units import Array

SHARES = (np.arange(10) + 0.5) / 10  # of the time: the middle of each tenth


class UnitsAtFlows(NamedTuple):
    """How a plant runs at each of the ten flows.

    `running` counts the units in use. `load` is each one's flow as a fraction of its design flow.
    """

    running: Array
    load: Array
    efficiency: Array


@dataclass(frozen=True, eq=False)
class TenFlows:
    """A run-of-river plant on a river that is described by ten flows, in m³/s.

    `river` has the flow that is exceeded for each of `SHARES` of the time. `residual` must stay in
    the river. `curve` gives a unit's efficiency from its load.
    """

    river: Array
    residual: float
    curve: PartLoad

    @property
    def design_flow(self) -> float:
        """The plant's flow: that which is exceeded for the usual share, less the residual flow."""
        exceedance = rule("arndt-design-exceedance").value
        return float(np.interp(exceedance, SHARES, self.river)) - self.residual

    @property
    def turbined(self) -> Array:
        """The flow through the plant at each of the ten flows."""
        return np.clip(self.river - self.residual, 0, self.design_flow)

    def trial(self, unit_count: int) -> UnitsAtFlows:
        """Share each flow among equal units, running the fewest that can pass it."""
        in_units = self.turbined / self.design_flow * unit_count
        running = np.ceil(in_units)
        load = in_units / np.maximum(running, 1)
        return UnitsAtFlows(running, load, self.curve(load))

    def mean_efficiency(self, unit_count: int) -> float:
        """Return the mean efficiency, weighted by flow.

        At constant head, energy goes as Σ η Q, so the mean that gives it is Σ η Q / Σ Q.
        """
        return float(np.average(self.trial(unit_count).efficiency, weights=self.turbined))


def charted_curve(turbine: str) -> PartLoad:
    """Return the part-load curve that the book's chart shows for this type."""
    units = shipped_figures()["part-load-efficiency"].body["units"]
    unit = next(unit for unit in units if unit["curve"] == CURVE_OF[turbine])
    return part_load(unit["curve"], unit["head"], unit["flow"], unit.get("jets", 1))

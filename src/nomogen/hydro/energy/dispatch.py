"""The power of a plant of equal units at each flow, with the best number of them running.

With m units of rated flow q running on a usable flow Q (m³/s), under a head H (m):

    load = min(Q / (m q), 1)
    power (kW) = 9.81 × H × (load × m q) × efficiency(load)

The m that gives the most power is taken.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nomogen.hydro.energy.part_load import PartLoad
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import UNITS, Array, convert

HOURS_A_YEAR = convert(1.0, UNITS["year"], UNITS["h"])


class Running(NamedTuple):
    """The state of a plant at each of a series of flows.

    `flow` is what passes through its turbines, in m³/s. Both fields are 0 where it stands still.
    """

    flow: Array
    efficiency: Array

    def power(self, head: float) -> Array:
        """The plant's power in kW at each flow, under this head in m."""
        values: dict[str, ArrayLike] = {
            "head": head,
            "flow": self.flow,
            "efficiency": self.efficiency,
        }
        return catalogue().relation("power").evaluate(values)


def dispatched(offered: Array, curve: PartLoad, unit_flow: float, unit_count: int) -> Running:
    """Run the best number of units at each `offered` flow. `unit_flow` is one unit's rated flow.

    The units that run share the flow equally, and what they cannot pass is spilled.
    """
    # Each distinct flow is worked out once. All flows above the plant's capacity count as one.
    flows, positions = np.unique(np.minimum(offered, unit_flow * unit_count), return_inverse=True)
    best = Running(np.zeros_like(flows), np.zeros_like(flows))
    for count in range(1, unit_count + 1):
        load = np.minimum(flows / (count * unit_flow), 1)
        flow, efficiency = load * count * unit_flow, curve(load)
        better = flow * efficiency > best.flow * best.efficiency
        best.flow[better], best.efficiency[better] = flow[better], efficiency[better]
    return Running(best.flow[positions], best.efficiency[positions])


def usable(flows: Array, residual_flow: float) -> Array:
    """The flows that are left for the plant when the residual flow stays in the river."""
    return np.maximum(flows - residual_flow, 0)


def yearly_energy(mean_power: float) -> float:
    """The energy of a year in MWh, from the mean power in kW."""
    return convert(mean_power * HOURS_A_YEAR, UNITS["kWh"], UNITS["MWh"])

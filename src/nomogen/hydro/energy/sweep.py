"""How the yearly energy of a study's type would change with the design flow."""

from collections.abc import Sequence

import numpy as np

from nomogen.hydro.energy.dispatch import dispatched, usable, yearly_energy
from nomogen.hydro.energy.part_load import part_load
from nomogen.hydro.energy.results import Arrangement, Study
from nomogen.hydro.energy.study import COUNTS_TRIED
from nomogen.hydro.envelopes import types_holding
from nomogen.relations.units import Array

# More of either makes the chart's lines more exact, and slower to work out.
_STEPS = 96  # intervals of design flow along a line
_STRIPS = 1000  # strips of equal time into which the record is merged


def energy_by_design_flow(study: Study, like: Arrangement, most: float) -> dict[int, Array]:
    """The yearly energy of the type of `like`, for design flows from zero to `most`.

    For each number of units there is an array of rows (design flow in m³/s, energy in MWh). The
    number of jets stays as it is at the study's design flow. Flows that put a unit outside its
    envelope are left out, unless the units of `like` are outside it too or an efficiency is given.
    """
    scheme, strips = study.scheme, study.duration.condensed(_STRIPS)
    offered = usable(strips.flows, scheme.residual_flow)

    def suits(unit_flow: float) -> bool:
        return unit_flow > 0 and like.turbine in types_holding(scheme.head, unit_flow)

    def energy(unit_flow: float, count: int) -> float:
        if not unit_flow:
            return 0.0
        curve = like.curve
        if not scheme.efficiency:
            jets = (study.option(like.turbine, count) or like).jets
            curve = part_load(curve.name, scheme.head, unit_flow, jets or 1)
        power = dispatched(offered, curve, unit_flow, count).power(scheme.head)
        return yearly_energy(float(power @ strips.weights))

    keep_to_envelope = suits(like.unit_flow) and not scheme.efficiency
    design_flows = np.union1d(np.linspace(0, most, _STEPS + 1), study.design_flow).tolist()
    lines = {}
    for count in _unit_counts(study, like):
        flows = [flow for flow in design_flows if not keep_to_envelope or suits(flow / count)]
        if len(flows) > 1 or count == like.unit_count:
            lines[count] = np.array([(flow, energy(flow / count, count)) for flow in flows])
    return lines


def _unit_counts(study: Study, like: Arrangement) -> Sequence[int]:
    """The numbers of units that get a line: a run of `COUNTS_TRIED` that has that of `like`."""
    if study.scheme.efficiency:  # every number would give the same line
        return [like.unit_count]
    first = 1
    if like.unit_count > COUNTS_TRIED:
        fewest_tried = min(option.unit_count for option in study.options)
        first = max(fewest_tried, like.unit_count - COUNTS_TRIED + 1)
    return range(first, first + COUNTS_TRIED)

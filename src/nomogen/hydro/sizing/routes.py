"""Routes from head and duty to diameter and speed: relations in turn, and their scatter."""

from collections.abc import Mapping
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike

from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.drive import choose_poles, drive_for, leave_unrounded
from nomogen.hydro.sizing.jets import choose_jets, jet_specific_speed, jets_for, wanted_speed
from nomogen.hydro.sizing.methods import Method, methods, methods_for, type_entry
from nomogen.hydro.sizing.micro import is_micro
from nomogen.hydro.sizing.plans import plan_for
from nomogen.hydro.sizing.results import TRIAL
from nomogen.hydro.sizing.site import Site
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import (
    FEWEST_FOR_A_BAND,
    Scatter,
    sample,
    scatter,
    scatter_about,
    units_behind,
)
from nomogen.relations.terms import evaluate
from nomogen.relations.units import Array

_DUTY = ("head", "power", "flow")


def take_route(work: Calculation, site: Site, method: Method) -> None:
    """Work through the method's route: jets, trial speed, poles, the rest, and the ±1σ ranges."""
    plan, entry = plan_for(work.turbine, method), type_entry(work.turbine)
    if entry.most_jets:
        choose_jets(work, method)
    work.drive = drive_for(work, plan)
    for solving in plan.before:
        name = solving.quantity.id
        if name == "specific_speed":
            work.solve(solving, TRIAL + name, "Trial specific speed")
        elif name == "speed" and work.drive == "direct":
            work.solve(solving, TRIAL + name, "Trial speed")
        else:
            work.solve(solving)
    trial = work.values["speed"]
    if work.drive == "direct":
        choose_poles(work, site, method, plan.poles)
    else:
        leave_unrounded(work, site)
    for solving in plan.after:
        work.solve(solving)

    _bracket(work, "diameter", work.values["diameter"], route_scatter(work.turbine, method.id))
    # The scatter of built speeds does not apply to a micro unit, or where the user sets the jets.
    jets_are_given = site.jets and entry.most_jets
    if method.usual_practice and not is_micro(work.values["power"]) and not jets_are_given:
        _bracket(work, "speed", trial, speed_scatter(work.turbine, method.id))


def _bracket(work: Calculation, key: str, middle: float, band: Scatter | None) -> None:
    """Give a step the ±1σ range middle ×/÷ factor, if the scatter is known.

    The range is stretched, if need be, to take in a speed that was rounded a long way.
    """
    if band is None:
        return
    value = work.values[key]
    low, high = min(middle / band.factor, value), max(middle * band.factor, value)
    work.bracket(key, low, high, f"scatter of {band.count} built units")


def estimate(
    turbine: str, method: str, duty: Mapping[str, ArrayLike], usual: Array | None = None
) -> dict[str, Array]:
    """Work out every quantity of a route for arrays of head, power and flow.

    The speed is not rounded. `usual`, if given, replaces the speeds from the fit to built units.
    A test of accuracy uses it to pass the speeds from a fit that leaves out each unit's plant.
    """
    plan = plan_for(turbine, methods()[method])
    values = {name: np.asarray(duty[name], dtype=float) for name in _DUTY if name in duty}
    if type_entry(turbine).most_jets:
        values |= _jets(turbine, methods()[method], values["head"], values["power"], usual)
    for solving in (*plan.before, *plan.after):
        if all(name in values for name in solving.inputs):
            values[solving.quantity.id] = evaluate(solving.terms, values)
        if usual is not None and solving.relation.id == type_entry(turbine).usual_speed:
            values["speed"] = usual
    return values


def _jets(
    turbine: str, method: Method, heads: Array, powers: Array, usual: Array | None
) -> dict[str, Array]:
    """The number of jets, and the specific speed with one jet, for each head and power."""
    relation_id = type_entry(turbine).usual_speed
    if usual is None and relation_id:
        usual = catalogue().relation(relation_id).evaluate({"head": heads, "power": powers})
    wanted = np.vectorize(wanted_speed)(powers, usual)
    return {
        "jets": np.vectorize(partial(jets_for, turbine, method))(heads, powers, wanted),
        "jet_specific_speed": np.vectorize(partial(jet_specific_speed, turbine, method))(heads),
    }


@cache
def route_scatter(turbine: str, method: str) -> Scatter | None:
    """The scatter of built units about the route's diameter, or None where none are known.

    A relation's own scatter serves only if it gives the diameter from the duty in one step.
    Otherwise the errors of earlier steps count too, so the whole route is run on the units.
    """
    if type_entry(turbine).usual_speed:  # the register gives no diameters
        return None
    first = plan_for(turbine, methods()[method]).before[0]
    if first.quantity.id == "diameter" and (own := scatter(catalogue(), first.relation)):
        return own
    # Every route is judged on the same units: those behind the type's default method.
    default_plan = plan_for(turbine, methods_for(turbine)[0])
    behind = default_plan.before[0].relation.data
    if behind is None:
        return None
    table = catalogue().table(behind.table).select(behind)
    built = sample(catalogue(), table, (*_DUTY, "diameter")).sound_values()
    if len(built["diameter"]) < FEWEST_FOR_A_BAND:
        return None
    return scatter_about(built["diameter"], estimate(turbine, method, built)["diameter"])


@cache
def speed_scatter(turbine: str, method: str) -> Scatter | None:
    """The scatter of built units about the route's trial speed, for a type with a usual speed."""
    usual = type_entry(turbine).usual_speed
    units = units_behind(catalogue(), catalogue().relation(usual)) if usual else None
    if units is None:
        return None
    built = units.sound_values()
    return scatter_about(built["speed"], estimate(turbine, method, built)["speed"])

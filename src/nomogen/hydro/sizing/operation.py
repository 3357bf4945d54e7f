"""The limits of a turbine in operation: cavitation and setting, runaway speed and range of head.

The setting is the height of the runner above the tailwater, in m. The highest that is safe from
cavitation is Arndt's Eq. 37, with the cavitation coefficient sigma:

    setting = atmospheric head − vapour head − sigma × head
"""

import math
from collections.abc import Mapping

from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.methods import TypeEntry
from nomogen.hydro.sizing.results import Step
from nomogen.hydro.sizing.site import Site
from nomogen.hydro.sizing.solving import solver
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import scatter


def standard_diameter(work: Calculation, entry: TypeEntry) -> None:
    """Add the nearest of the makers' standard diameters, if the diameter is within their span."""
    if not entry.standard_diameters:
        return
    sizes, diameter = rule(entry.standard_diameters).values, work.values["diameter"]
    if min(sizes) <= diameter <= max(sizes):
        size = min(sizes, key=lambda size: abs(math.log(size / diameter)))
        label = "Nearest standard diameter"
        work.adopt(entry.standard_diameters, "diameter", size, "standard_diameter", label)


def setting(work: Calculation, entry: TypeEntry) -> None:
    """Add sigma and the highest setting, which is for the maximum head if the site gives one."""
    if not entry.sigma:
        for key in ("sigma", "setting"):
            work.lacks(key, "an impulse runner turns in air, clear of the highest tailwater.")
        return
    sigma = work.apply(entry.sigma)
    work.apply("arndt-atmosphere")
    work.apply("vapour-head")
    rated, governing = work.values["head"], _governing_head(work.values)
    if governing > rated:
        work.apply("arndt-37", "rated_setting", "Setting under the rated head alone")
        work.note("The setting is for full gate under the maximum head, {}.", ("head", governing))
    # The relation reads "head", so the governing head takes that name for this one step.
    work.values["head"] = governing
    highest = work.apply("arndt-37", label=f"Highest setting, {entry.datum}")
    work.values["head"] = rated
    if spread := _sigma_range(sigma):
        low, high, basis = spread
        work.bracket("sigma", low, high, basis)
        deep = solver("arndt-37")({**highest.inputs, "sigma": high})
        shallow = solver("arndt-37")({**highest.inputs, "sigma": low})
        work.bracket("setting", deep, shallow, basis)
    if entry.powerhouse == "horizontal":
        _centreline_setting(work)
    elif highest.value > rated:
        work.warn(
            "cavitation would allow a setting of {}, which is more than the head. It sets no limit "
            "here: put the runner where the intake stays under water.",
            ("setting", highest.value),
        )


def settings_at(sigma: str, known: Mapping[str, float], *speeds: float) -> list[float]:
    """The highest setting (m) if the runner turned at each speed, by the relation `sigma`."""
    values = {
        "atmospheric_head": solver("arndt-atmosphere")(known),
        "vapour_head": solver("vapour-head")(known),
        "head": _governing_head(known),
    }
    duty = {"head": known["head"], "power": known["power"]}
    settings = []
    for speed in speeds:
        specific_speed = solver("kw-4")({**duty, "speed": speed})
        values["sigma"] = solver(sigma)({"specific_speed": specific_speed})
        settings.append(solver("arndt-37")(values))
    return settings


def _governing_head(values: Mapping[str, float]) -> float:
    return values.get("max_head", values["head"])


def _centreline_setting(work: Calculation) -> None:
    """Add the setting of a horizontal shaft, half a diameter below the top of the blades."""
    top, radius = work.results["setting"], work.values["diameter"] / 2
    low = None if top.low is None else top.low - radius
    high = None if top.high is None else top.high - radius
    key, label = "centreline_setting", "Highest setting, shaft centreline"
    work.results[key] = Step(
        key, label, top.quantity, top.value - radius, top.origin, top.citation, low=low, high=high
    )
    if top.value > 0:
        work.note("Cavitation allows a runner above the tailwater, but most are set below it.")


def runaway(work: Calculation, entry: TypeEntry) -> None:
    """Add the runaway speed. A propeller type gets one for fixed and one for adjustable blades."""
    if not entry.runaway:
        work.lacks("runaway_speed")
        return
    work.values.setdefault("max_head", work.values["head"])
    if not entry.runaway_limit:
        work.apply(entry.runaway)
        return
    work.apply(entry.runaway, label="Runaway speed, fixed blades")
    limit = rule(entry.runaway_limit).value * work.values["speed"]
    label = "Runaway limit, adjustable blades"
    work.adopt(entry.runaway_limit, "runaway_speed", limit, "runaway_limit", label)


def head_range(work: Calculation, entry: TypeEntry, site: Site) -> None:
    """Add the least and greatest permissible head, and warn if the maximum head is beyond them."""
    if not entry.head_range:
        return
    least, most = (share * site.head for share in rule(entry.head_range).values)
    work.adopt(entry.head_range, "head", least, "least_head", "Least permissible head")
    work.adopt(entry.head_range, "head", most, "greatest_head", "Greatest permissible head")
    if site.max_head and site.max_head > most:
        work.warn(
            f"the maximum head {{}} is above the {{}} that {rule(entry.head_range).citation} "
            "permits. Choose a higher design head.",
            ("head", site.max_head),
            ("head", most),
        )


def _sigma_range(sigma: Step) -> tuple[float, float, str] | None:
    """The low and the high end of the ±1σ range of sigma, and what it rests on; None if unknown.

    The chosen speed fixes the specific speed, so only the relation's own scatter counts.
    """
    assert sigma.relation is not None
    if band := scatter(catalogue(), sigma.relation):
        basis = f"scatter of {band.count} built units"
        return sigma.value / band.factor, sigma.value * band.factor, basis
    deviation = sigma.relation.deviation
    if deviation and deviation < sigma.value:
        return sigma.value - deviation, sigma.value + deviation, "standard deviation as published"
    return None

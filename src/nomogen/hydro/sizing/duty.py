"""Completes a site's duty: whichever of power, flow and efficiency it leaves out.

power (kW) = 9.81 × flow (m³/s) × head (m) × efficiency
"""

from nomogen.hydro.rules import rule
from nomogen.hydro.sizing import micro
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.methods import efficiency_rule
from nomogen.hydro.sizing.site import Site
from nomogen.hydro.sizing.solving import solver

_ROUNDS = 8  # of the iteration for a micro unit's efficiency; each leaves at most 1/8 of the error


def duty_of(site: Site, turbine: str | None) -> Calculation:
    """A calculation that has the site's values, with power, flow and efficiency all known.

    `turbine` decides the efficiency, where that must be assumed. None means any type.
    """
    work = Calculation(site.given())
    if "power" in work.values and "flow" in work.values:
        work.apply("efficiency", label="Efficiency, implied")
        return work
    if "efficiency" not in work.values:
        _assume_efficiency(work, turbine)
    work.solve(solver("power", "flow" if "power" in work.values else "power"))
    return work


def _assume_efficiency(work: Calculation, turbine: str | None) -> None:
    """Record the usual efficiency of the type, or that of a micro unit if it is lower."""
    origin = efficiency_rule(turbine)
    efficiency = own = usual_efficiency(turbine)

    def power() -> float:
        given = work.values.get("power")
        return given or solver("power")({**work.values, "efficiency": efficiency})

    if micro.is_micro(power()):
        # A given flow's power depends in turn on the efficiency.
        for _ in range(_ROUNDS):
            efficiency = min(own, micro.micro_efficiency(power(), usual_efficiency(None)))
    origin = micro.EFFICIENCY if efficiency < own else origin
    work.adopt(origin, "efficiency", efficiency, label="Efficiency, assumed")


def usual_efficiency(turbine: str | None) -> float:
    """The efficiency assumed for a type, or for any type. Of a range it is the middle."""
    values = rule(efficiency_rule(turbine)).values
    return sum(values) / len(values)

"""The volume of concrete in a powerhouse, by Gordon's formulas.

The id "gordon-13" is his Eq. 13. The equations are in data/relations/.
"""

from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.methods import TypeEntry
from nomogen.hydro.sizing.micro import is_micro
from nomogen.hydro.sizing.site import Site
from nomogen.hydro.sizing.solving import solver


def concrete(work: Calculation, entry: TypeEntry, site: Site) -> None:
    """Add the concrete (m³) of one unit bay and of the powerhouse, or say why there is none."""
    if entry.powerhouse and _is_too_small(entry, work.values["power"]):
        work.lacks("concrete", "Gordon’s formulas are for far larger units.")
        return
    match entry.powerhouse:
        case None:
            work.lacks("concrete")
            return
        case "impulse":
            work.apply("gordon-4")
        case "horizontal":
            _horizontal(work, entry)
        case "propeller":
            _propeller(work, site)
        case "francis":
            _francis(work)
    # The repair bay counts only as a multiple of the unit spacing.
    shortest_repair_bay, _ = rule("gordon-repair-bay").values
    work.values |= {"repair_bay": shortest_repair_bay, "unit_spacing": 1.0}
    work.apply("gordon-1", label="Equivalent units, with repair bay")
    work.apply("gordon-3")


def _is_too_small(entry: TypeEntry, power: float) -> bool:
    """Whether a unit of this power (kW) is too small for its formula.

    The impulse formula has no term for the diameter, and tends to zero soon below its data. It is
    used down to half the power of Gordon's smallest plant, and the others down to micro units.
    """
    if entry.powerhouse != "impulse":
        return is_micro(power)
    least = next(low for name, low, _ in solver("gordon-4").ranges if name == "power")
    return power < least / 2


def _horizontal(work: Calculation, entry: TypeEntry) -> None:
    """Add the concrete in the bay of a bulb or tubular unit."""
    work.apply("gordon-13")
    if entry.head_limit and work.values["head"] > (limit := rule(entry.head_limit)).value:
        work.warn(
            f"above a head of about {{}} the powerhouse takes more concrete than estimated here "
            f"({limit.citation}).",
            ("head", limit.value),
        )


def _propeller(work: Calculation, site: Site) -> None:
    """Add the concrete in the bay of a Kaplan unit, with its intake if the height is given."""
    if site.intake_height:
        work.apply("gordon-16", label="Concrete per unit bay, with intake")
        work.note("The concrete includes an integral intake.")
        return
    _rate_generator(work)
    # Eq. 16 is Eq. 13 with a term for the intake.
    least_head, _ = solver("gordon-11").relation.limits["head"]
    relation = "gordon-13" if site.head < least_head else "gordon-11"
    work.apply(relation, label="Concrete per unit bay, without intake")
    work.note(
        "The concrete leaves out the intake. An integral one can double it: give the intake height "
        "to add it."
    )


def _rate_generator(work: Calculation) -> None:
    """Add the generator's rating (kVA), and warn if it is outside those that Gordon studied."""
    work.values["power_factor"] = rule("gordon-power-factor").value
    work.apply("rating")
    work.expect("rating", "gordon-ratings", "the data behind the concrete estimate,")


def _francis(work: Calculation) -> None:
    """Add the concrete in the bay of a Francis unit.

    The generator sets the size of the bay where its casing is large beside the runner.
    """
    _rate_generator(work)
    work.values["inertia_ratio"] = 1.0  # a generator of normal inertia
    casing = work.apply("gordon-8").value
    if casing <= rule("gordon-casing-ratio").value * work.values["diameter"]:
        work.apply("gordon-11")
        return
    work.apply("gordon-6", "least_unit_concrete", "Concrete per unit bay, lower line")
    work.apply("gordon-5", label="Concrete per unit bay, upper line")
    work.note(
        "The generator, taken with normal inertia, sets the bay. The total uses the upper line."
    )

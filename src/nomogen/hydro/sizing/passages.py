"""The water passages of a turbine: the relations of its type, or its spiral or semispiral case."""

import math

from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.methods import TypeEntry
from nomogen.hydro.sizing.micro import is_micro
from nomogen.hydro.sizing.solving import solver

# The factor by which the height of an entrance may differ from Reclamation's advice without a note.
# Reclamation says only "approximately", so the number is our choice.
_SHAPE_TOLERANCE = 1.5


def passages(work: Calculation, entry: TypeEntry) -> None:
    """Add the dimensions of the water passages, or record that no source gives them."""
    for relation in entry.passages:
        work.apply(relation)
    if entry.spiral_case:
        _case(work)
    elif not entry.passages:
        work.lacks("passages")


def _case(work: Calculation) -> None:
    """Add the entrance to the case: a concrete semispiral at low heads, or else a steel spiral.

    Reclamation gives a least velocity for a semispiral case, and a greatest for a spiral case.
    """
    is_semispiral = work.values["head"] < rule("em20-semispiral-head").value
    case = "semispiral" if is_semispiral else "spiral"
    label = f"Entrance velocity, {case} case"
    velocity = work.apply(f"em20-{case}-velocity", label=label).value
    limit_rule = f"em20-{case}-velocity-limit"
    limit = rule(limit_rule).value
    is_past_limit = velocity < limit if is_semispiral else velocity > limit
    if is_past_limit:
        work.adopt(limit_rule, "entrance_velocity", limit, label=label)
    work.solve(solver("entrance-velocity", "entrance_area"), label=f"Entrance area, {case} case")
    if is_semispiral and not is_micro(work.values["power"]):
        _semispiral_plan(work)
        _semispiral_heights(work)
    work.lacks("draft_tube", "no source gives a rule, only drawings.")


def _semispiral_plan(work: Calculation) -> None:
    """Add the dimensions of a semispiral case in plan, from the runner diameter."""
    work.apply("em20-stay-diameter")
    work.apply("em20-semispiral-start")
    # The downstream centreline is a quarter of a turn from the start of the spiral.
    work.values["spiral_angle"] = math.pi / 2
    work.apply("em20-semispiral-radius", "downstream_radius", "Radius on downstream centreline")
    work.apply("em20-semispiral-width")
    work.apply("em20-semispiral-offset")
    work.note(
        "The case is Reclamation’s basic layout for medium and large units. Its width is inferred "
        "from the unit’s offset, and leaves out piers."
    )


def _semispiral_heights(work: Calculation) -> None:
    """Add the heights of the entrance and the intake of a semispiral case.

    The width must hold the stay vanes, so it is the height that follows from the entrance area.
    """
    height = work.apply("em20-entrance-height").value
    work.apply("em20-intake-opening")
    work.apply("em20-intake-submergence")
    advised = work.values["case_width"] / rule("em20-semispiral-entrance-shape").value
    if not 1 / _SHAPE_TOLERANCE <= height / advised <= _SHAPE_TOLERANCE:
        work.note(
            "Reclamation would make an entrance of this width about {} high, not {}: the basic "
            "layout suits this unit poorly.",
            ("entrance_height", advised),
            ("entrance_height", height),
        )

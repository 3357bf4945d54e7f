"""One unit's efficiency against its load, which is its flow as a share of the rated flow.

The curves are those of RETScreen, in data/relations/retscreen.toml. docs/energy.md lists the cases
in which nomogen departs from them.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.micro import micro_efficiency
from nomogen.relations.catalogue import catalogue
from nomogen.relations.relation import Relation
from nomogen.relations.units import Array

FIXED_BLADES = "propeller"  # the name of the curve of a propeller with fixed blades
GIVEN = "given"  # the name of a flat curve, at an efficiency that the user gives
# The curve that each type of turbine takes.
CURVE_OF = {
    "bulb": "kaplan",
    "tubular": "kaplan",
    "kaplan": "kaplan",
    "francis": "francis",
    "pelton": "pelton",
    "turgo": "turgo",
    "crossflow": "crossflow",
}
CURVE_NAMES = {
    "kaplan": "Kaplan",
    FIXED_BLADES: "fixed-blade propeller",
    "francis": "Francis",
    "pelton": "Pelton",
    "turgo": "Turgo",
    "crossflow": "cross-flow",
}
REACTION = ("kaplan", FIXED_BLADES, "francis")
IMPULSE = ("pelton", "turgo")
_LEAST_FLOW = 0.001  # m³/s. For a mere trickle the peak of a reaction turbine is negative
_FINE_LOADS = np.linspace(0, 1, 1001)  # where a curve is searched, in steps of 0.1 %


@dataclass(frozen=True, eq=False)
class PartLoad:
    """The efficiency curve of one unit. Call it with loads from 0 to 1.

    `name` is one of `CURVE_NAMES`, or `GIVEN`. `relations` are in the order of working.
    `substitute_head` (m) is used in place of a site's head that is too low for the formulas.
    `is_capped` says that the formula's peak was too high to be credible, and has been lowered.
    """

    name: str
    formula: Callable[[Array], Array]
    relations: tuple[Relation, ...] = ()
    substitute_head: float | None = None
    is_capped: bool = False

    def __call__(self, load: ArrayLike) -> Array:
        """The efficiency at each load. Where the formula is negative it is 0: the unit stops."""
        return np.maximum(self.formula(np.asarray(load, dtype=float)), 0)

    @cached_property
    def at_full_load(self) -> float:
        return float(self(1.0))

    @cached_property
    def peak(self) -> float:
        return float(self(_FINE_LOADS).max())

    def least_load(self, efficiency: float = 0.0) -> float | None:
        """The least load at which the curve is above `efficiency`, or None if it never is."""
        better = _FINE_LOADS[self(_FINE_LOADS) > efficiency]
        return float(better[0]) if len(better) else None


def constant(efficiency: float) -> PartLoad:
    """A curve with the same efficiency at every load."""
    return PartLoad(GIVEN, lambda load: np.full_like(load, efficiency))


def part_load(name: str, head: float, flow: float, jets: int = 1) -> PartLoad:
    """The curve called `name`, for a unit with this rated head (m) and flow (m³/s).

    >>> part_load("crossflow", head=20, flow=1)([0, 0.5, 1]).round(3).tolist()
    [0.0, 0.715, 0.79]
    """
    work = _Working({"head": head, "flow": flow, "jets": jets})
    match name:
        case "francis":
            return _francis(work)
        case "pelton" | "turgo":
            return _impulse(name, work)
        case "crossflow":
            return work.curve(name, work.of_load("crossflow"))
    least_head, _ = rule("part-load-axial-heads").values
    _reaction_peak(work, "axial", least_head)
    return work.curve(name, work.of_load(name))


class _Working:
    """The values found so far, and the relations that gave them."""

    def __init__(self, values: Mapping[str, float]) -> None:
        self.values = dict(values)
        self.used: list[Relation] = []
        self.substitute_head: float | None = None

    def take(self, name: str) -> Relation:
        """The RETScreen relation with this name, which is recorded as used."""
        self.used.append(_relation(name))
        return self.used[-1]

    def apply(self, *names: str) -> None:
        """Work out each relation in turn, and keep its output."""
        for relation in map(self.take, names):
            self.values[relation.output.id] = float(relation.evaluate(self.values))

    def of_load(self, name: str) -> Callable[[Array], Array]:
        """A relation as a function of the load alone, with the other values as found."""
        relation = self.take(name)
        return lambda load: relation.evaluate({**self.values, "flow_share": load})

    def curve(self, name: str, formula: Callable[[Array], Array], capped: bool = False) -> PartLoad:
        return PartLoad(name, formula, tuple(self.used), self.substitute_head, capped)


def _relation(name: str) -> Relation:
    return catalogue().relation(f"retscreen-{name}")


def _reaction_peak(work: _Working, family: str, least_head: float) -> None:
    """Find the peak efficiency of a "francis" or "axial" unit.

    Below `least_head` (m) the formulas fail, so that head is used in place of the site's.
    """
    if work.values["head"] < least_head:
        work.values["head"] = work.substitute_head = least_head
    work.values["flow"] = max(work.values["flow"], _LEAST_FLOW)
    work.values["maker_coefficient"] = rule("retscreen-maker").value
    large = _relation("large-runner").evaluate(work.values) >= rule("retscreen-large-runner").value
    work.apply("large-runner" if large else "small-runner")
    work.apply(f"{family}-speed", f"{family}-loss", f"{family}-peak")


def _francis(work: _Working) -> PartLoad:
    """The Francis curve, which has one formula below its peak and another above."""
    _reaction_peak(work, "francis", rule("part-load-francis-head").value)
    work.apply("francis-peak-load")
    below, above = work.of_load("francis-below"), work.of_load("francis-above")
    peak = work.values["peak_share"]
    return work.curve("francis", lambda load: np.where(load < peak, below(load), above(load)))


def _impulse(name: str, work: _Working) -> PartLoad:
    """The Pelton curve, or the Turgo curve, which is a little below it."""
    work.apply("wheel", "pelton-peak", "pelton-peak-load")
    # The formula favours a small wheel without limit, so it is held to what such wheels reach.
    best = rule("arndt-best-efficiency").value
    power = float(catalogue().relation("power").evaluate({**work.values, "efficiency": best}))
    ceiling = micro_efficiency(power, best)
    capped = work.values["peak_efficiency"] > ceiling
    work.values["peak_efficiency"] = min(work.values["peak_efficiency"], ceiling)
    pelton = work.of_load("pelton")
    if name == "pelton":
        return work.curve(name, pelton, capped)
    turgo = work.take("turgo")
    return work.curve(
        name, lambda load: turgo.evaluate({"pelton_efficiency": pelton(load)}), capped
    )

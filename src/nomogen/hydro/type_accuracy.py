"""How often the envelopes offer the family that was built, and the ranking puts it first.

This is cross-validation by plant. The plants of the register are dealt into `FOLDS` parts, and the
designs of each part are judged by envelopes and a ranking that are made from the other parts.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from nomogen.hydro.designs import registered
from nomogen.hydro.envelopes import charted_flow, envelopes_from
from nomogen.hydro.ranking import Precedents
from nomogen.hydro.types import FAMILY_OF

FOLDS = 10  # more would leave out fewer plants at a time, but each needs its own envelopes


@dataclass(frozen=True)
class TypeScore:
    """How well the type was predicted for `count` designs.

    `offered` is the share of them whose own family was offered, and `first` the share for which
    it was ranked first. `families` is the mean number of families offered for a design.
    """

    count: int
    offered: float
    families: float
    first: float


@cache
def type_score(family: str = "") -> TypeScore:
    """The score for the modern designs of one family, or of all. Suspect designs count too."""
    trials = [(built, ranked) for built, ranked in _trials() if family in ("", built)]
    return TypeScore(
        count=len(trials),
        offered=float(np.mean([built in ranked for built, ranked in trials])),
        families=float(np.mean([len(set(ranked)) for _, ranked in trials])),
        first=float(np.mean([ranked[:1] == [built] for built, ranked in trials])),
    )


@cache
def _trials() -> list[tuple[str, list[str]]]:
    """For each design, the family that was built, and the family of each type offered, by rank."""
    designs = registered()
    _, plant_numbers = np.unique(designs.plants, return_inverse=True)
    folds = plant_numbers % FOLDS
    trials = []
    for fold in range(FOLDS):
        practice = designs.only((folds != fold) & designs.sound)
        judged = designs.only(folds == fold)
        envelopes = envelopes_from(practice)
        for turbine, head, power in zip(judged.types, judged.heads, judged.powers, strict=True):
            flow = charted_flow(head, power)
            offered = [envelope.type for envelope in envelopes if envelope.holds(head, flow)]
            ranked = Precedents(practice, head, power).ranked(offered)
            trials.append((FAMILY_OF[turbine], [FAMILY_OF[each] for each in ranked]))
    return trials

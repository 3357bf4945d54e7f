"""The types that suit a site, in order of how often each is built for such a duty.

1. The families are ordered by their count among the designs nearest to the site (designs.py).
2. In the propeller family, bulb and tubular lead Kaplan up to the head `HORIZONTAL_HEAD`.
3. Of bulb and tubular, the commoner among the nearest units of those two types leads.
4. In the other families the order is that of `FAMILIES`.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from nomogen.hydro.designs import Designs, horizontal_practice
from nomogen.hydro.rules import rule
from nomogen.hydro.types import FAMILIES, FAMILY_OF

# The rule for the head up to which Gordon finds that horizontal units take less concrete.
HORIZONTAL_HEAD = "gordon-bulb-head"


class Precedents:
    """The built designs that are nearest to a site's head (m) and power (kW).

    `families` counts them by family. Its keys are in the order of each family's nearest design.
    """

    def __init__(self, practice: Designs, head: float, power: float) -> None:
        self.head, self.power = head, power
        self._practice, self._nearest = practice, practice.nearest(head, power)
        turbines = practice.types[self._nearest].tolist()
        self.families = Counter([FAMILY_OF[turbine] for turbine in turbines])

    def spans(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The range of head (m) of the nearest designs, and their range of power (kW)."""
        heads = self._practice.heads[self._nearest].tolist()
        powers = self._practice.powers[self._nearest].tolist()
        return (min(heads), max(heads)), (min(powers), max(powers))

    @cached_property
    def horizontals(self) -> Counter[str]:
        """The count of each type among the nearest bulb and tubular units of Kpordze & Warnick."""
        practice = horizontal_practice()
        return Counter(practice.types[practice.nearest(self.head, self.power)].tolist())

    @property
    def favours_horizontal(self) -> bool:
        """Whether the head is low enough for bulb and tubular units to lead Kaplan units."""
        return self.head <= rule(HORIZONTAL_HEAD).value

    def ranked(self, turbines: Sequence[str]) -> list[str]:
        """These types in order, the likeliest first.

        Of two families with the same count, the one with the nearer design leads.
        """
        if len(turbines) < 2:
            return list(turbines)
        families = [family for family, _ in self.families.most_common()]
        families += [family for family in FAMILIES if family not in self.families]
        return [t for family in families for t in self._members(family, turbines) if t in turbines]

    def _members(self, family: str, turbines: Sequence[str]) -> Sequence[str]:
        """All the types of a family, the likeliest first."""
        if family != "propeller":
            return FAMILIES[family]
        horizontal = ["bulb", "tubular"]
        if all(turbine in turbines for turbine in horizontal):
            horizontal.sort(key=lambda turbine: -self.horizontals[turbine])
        return [*horizontal, "kaplan"] if self.favours_horizontal else ["kaplan", *horizontal]

"""Trial positions across the page for the lines of a draft, all weighed at once."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import permutations, product
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nomogen.nomograph.forms import Draft, Mean, Pair
from nomogen.relations.units import Array

# Places across the page, by the number of free lines. It keeps the trials to a few thousand.
_PLACES_TRIED = {2: 2, 3: 81, 4: 17, 5: 8}

# In the points of merit of `arrangement`, chosen by eye.
_LEFT_TO_RIGHT_MERIT = 1.2  # for a single isopleth; it matters less where there are several
_CROSSING_COST = 2.5  # for each line that an isopleth crosses and does not use


@dataclass(frozen=True, eq=False)
class Positions:
    """Many trials of where the lines of a draft stand, with the outermost at 0 and 1.

    `low` and `high` are each line's least and greatest x, which differ only for a diagonal. They
    have a row for each trial and a column for each line.
    """

    draft: Draft
    low: Array
    high: Array

    @classmethod
    def of(cls, draft: Draft) -> Self:
        """Every trial of the free lines, with the other lines where their joints put them."""
        if not draft.joints:
            return cls.packed(draft, np.zeros((len(draft.lines), 2)), len(draft.lines))
        placed = [joint.placed for joint in draft.joints]
        free = [line for line in draft.lines if line not in placed]
        low = dict(zip(free, _free_places(len(free)).T, strict=True))
        high = dict(low)
        for joint in draft.joints:
            if isinstance(joint, Mean):
                shares = np.array([joint.share])
            else:
                shares = 1 / (1 + joint.gain(np.array(joint.span)))
            places = low[joint.first] + np.outer(shares, low[joint.second] - low[joint.first])
            low[joint.placed], high[joint.placed] = places.min(axis=0), places.max(axis=0)
        lows, highs = (np.column_stack([x[line] for line in draft.lines]) for x in (low, high))
        least, greatest = lows.min(axis=1, keepdims=True), highs.max(axis=1, keepdims=True)
        return cls(draft, (lows - least) / (greatest - least), (highs - least) / (greatest - least))

    @classmethod
    def packed(cls, draft: Draft, reach: Array, width: float) -> Self:
        """A single trial: side by side in the draft's order, with equal gaps between labels."""
        gap = (width - reach.sum()) / (len(reach) - 1)
        places = np.cumsum([[0, *np.maximum(reach[:-1, 1] + reach[1:, 0] + gap, 0.1)]], axis=1)
        return cls(draft, places / places.max(), places / places.max())

    def possible(self, least: float, edges: Mapping[Pair, int]) -> "Positions":
        """The trials that keep lines `least` apart, and each pair's pivot line at its edge."""
        kept = np.diff(np.sort(self.low, axis=1)).min(axis=1) > least
        for column, line in enumerate(self.draft.lines):
            if line.pair:
                kept &= np.isclose(self.low[:, column], edges[line.pair])
        return Positions(self.draft, self.low[kept], self.high[kept])

    @cached_property
    def order(self) -> NDArray[np.intp]:
        """The numbers of the lines from left to right, for each trial."""
        return np.argsort(self.low + self.high, axis=1, kind="stable")

    @cached_property
    def spaces(self) -> Array:
        """The space between each line and the next on its right, for each trial."""
        starts, ends = (np.take_along_axis(x, self.order, 1) for x in (self.low, self.high))
        return starts[:, 1:] - ends[:, :-1]

    @cached_property
    def plainness(self) -> Array:
        """A merit for isopleths that run left to right, and cross few lines needlessly."""
        rank = dict(zip(self.draft.lines, np.argsort(self.order, axis=1).T, strict=True))
        merits = np.zeros(len(self.low))
        for isopleth in self.draft.isopleths:
            used = np.array([rank[line] for line in isopleth.lines])
            crossed = np.ptp(used, axis=0) + 1 - len(used)
            forward = np.where(used[1] > used[0], _LEFT_TO_RIGHT_MERIT, 0)
            merits += forward / len(self.draft.isopleths) ** 2 - _CROSSING_COST * crossed
        return merits

    def leverage(self, trial: int) -> tuple[float, float]:
        """What a slip of the straightedge costs, and how far the isopleths must be extended.

        The first is the worst share of an answer's scale for each share of the frame's height.
        The second is in all, as a multiple of the distance between each isopleth's two points.

        Let a line stand at a share s of the way from an isopleth's first point to its second. It is
        met at the height (1 − s) y₁ + s y₂. So a slip at the first point is multiplied by 1 − s,
        and one at the second by s.
        """
        x = dict(zip(self.draft.lines, (self.low[trial] + self.high[trial]).tolist(), strict=True))
        factors = dict.fromkeys(x, 1.0)
        extension = 0.0
        for start, through, results in self.draft.isopleths:
            for line in results:
                share = (x[line] - x[start]) / (x[through or start] - x[start] or 1e-9)
                factors[line] = max(1.0, factors[start] * abs(1 - share), abs(share))
                extension += max(share - 1, -share, 0.0)
        answers, lengths = self.draft.isopleths[-1].results, self.draft.lengths
        return max(factors[n] / lengths[n] for n in answers), extension


@cache
def _free_places(count: int) -> Array:
    """Every trial x of the free lines: any two at the edges, and the others on a grid between."""
    across = np.linspace(0, 1, _PLACES_TRIED[count])
    inner = np.array(list(product(across[1:-1], repeat=count - 2)))
    blocks = []
    for left, right in permutations(range(count), 2):
        block = np.zeros((len(inner), count))
        block[:, right] = 1
        block[:, [n for n in range(count) if n not in (left, right)]] = inner
        blocks.append(block)
    return np.concatenate(blocks)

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

_PLACES_TRIED = {2: 2, 3: 81, 4: 17, 5: 8}  # by the number of free lines


@dataclass(frozen=True, eq=False)
class Positions:
    """Each line's least and greatest x, where the outermost lines stand at 0 and 1.

    Arrays have a row for each trial and a column for each line.
    """

    draft: Draft
    low: Array
    high: Array

    @classmethod
    def of(cls, draft: Draft) -> Self:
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
        """One trial: side by side in the draft's order, with equal gaps between their labels."""
        gap = (width - reach.sum()) / (len(reach) - 1)
        places = np.cumsum([[0, *np.maximum(reach[:-1, 1] + reach[1:, 0] + gap, 0.1)]], axis=1)
        return cls(draft, places / places.max(), places / places.max())

    def possible(self, least: float, edges: Mapping[Pair, int]) -> "Positions":
        """With the `least` space, and each pair's pivot line at the left (0) or the right (1)."""
        kept = np.diff(np.sort(self.low, axis=1)).min(axis=1) > least
        for column, line in enumerate(self.draft.lines):
            if line.pair:
                kept &= np.isclose(self.low[:, column], edges[line.pair])
        return Positions(self.draft, self.low[kept], self.high[kept])

    @cached_property
    def order(self) -> NDArray[np.intp]:
        """The lines from left to right."""
        return np.argsort(self.low + self.high, axis=1, kind="stable")

    @cached_property
    def spaces(self) -> Array:
        """Between each line and the next on its right."""
        starts, ends = (np.take_along_axis(x, self.order, 1) for x in (self.low, self.high))
        return starts[:, 1:] - ends[:, :-1]

    @cached_property
    def plainness(self) -> Array:
        """Higher where isopleths cross few scales that they do not use, and run left to right."""
        place = dict(zip(self.draft.lines, np.argsort(self.order, axis=1).T, strict=True))
        score = np.zeros(len(self.low))
        for isopleth in self.draft.isopleths:
            used = np.array([place[line] for line in isopleth.lines])
            crossed = np.ptp(used, axis=0) + 1 - len(used)
            score += (used[1] > used[0]) * 1.2 / len(self.draft.isopleths) ** 2 - 2.5 * crossed
        return score

    def leverage(self, trial: int) -> tuple[float, float]:
        """What a slip of the straightedge costs, and how far the isopleths must be extended.

        The first is the worst share of an answer's scale for each share of the frame's height.
        The second is in all, as a multiple of the distance between each isopleth's two points.
        """
        x = dict(zip(self.draft.lines, (self.low[trial] + self.high[trial]).tolist(), strict=True))
        gains = dict.fromkeys(x, 1.0)
        throw = 0.0
        for start, through, results in self.draft.isopleths:
            for line in results:
                share = (x[line] - x[start]) / (x[through or start] - x[start] or 1e-9)
                gains[line] = max(1.0, gains[start] * abs(1 - share), abs(share))
                throw += max(share - 1, -share, 0.0)
        answers, lengths = self.draft.isopleths[-1].results, self.draft.lengths
        return max(gains[n] / lengths[n] for n in answers), throw


@cache
def _free_places(count: int) -> Array:
    """Any two lines at the edges, and the others on a grid between them."""
    across = np.linspace(0, 1, _PLACES_TRIED[count])
    inner = np.array(list(product(across[1:-1], repeat=count - 2)))
    blocks = []
    for left, right in permutations(range(count), 2):
        block = np.zeros((len(inner), count))
        block[:, right] = 1
        block[:, [n for n in range(count) if n not in (left, right)]] = inner
        blocks.append(block)
    return np.concatenate(blocks)

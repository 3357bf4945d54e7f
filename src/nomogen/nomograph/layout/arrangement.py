"""Choosing the order of the scales and where each stands across the page."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from nomogen.nomograph.forms import Draft, Line, Pair
from nomogen.nomograph.layout import scale_marks
from nomogen.nomograph.layout.page import NARROW
from nomogen.nomograph.layout.positions import Positions
from nomogen.nomograph.layout.scale_marks import Detail, ScaleMarks
from nomogen.nomograph.variables import Variable

_SHORTENINGS = (0.0, 0.12, 0.2, 0.3, 0.45, 0.65, 1.0)
_AMPLE_GAP = 14.0
_LEAST_GAP = 0.5
_LEAST_SPACE = 4.0  # between lines, whatever they carry
_SHORTEST_SCALE = 0.08  # of the frame's height
_OUTER_MARGIN = 5.0  # taken from ample gaps, so that the outer headings can be centred


MarksOf = Callable[[Variable, Detail], ScaleMarks]


@dataclass(frozen=True, eq=False)
class Spacing:
    """`places` are the least x of each line."""

    draft: Draft
    detail: Detail
    places: Mapping[Line, float]
    gap: float
    merit: float


class _Concession(NamedTuple):
    """`gap` is the least clear space between scales, and `shortest` the least of their lengths."""

    detail: Detail
    shortenings: tuple[float, ...]
    gap: float = _LEAST_GAP
    shortest: float = _SHORTEST_SCALE


def arrange(
    drafts: Callable[[float], Sequence[Draft]],
    width: float,
    marks: MarksOf,
    edges: Mapping[Pair, int] | None = None,
) -> Spacing | None:
    """The fullest detail that leaves clear space between the scales, in a frame `width` mm wide.

    `edges` put the pivot lines of pairs outermost: 0 on the left, and 1 on the right.
    """
    marks = cache(marks)

    @cache
    def positions(shortening: float) -> list[Positions]:
        found = (
            Positions.of(draft).possible(_LEAST_SPACE / width, edges or {})
            for draft in drafts(shortening)
        )
        return [trials for trials in found if len(trials.low)]

    # In a narrow figure, long scales in one unit read better than short ones in two.
    ideal = max((draft.shortest for draft in drafts(0.0)), default=0.0)
    shortest = 0.6 * ideal if width < NARROW and not edges else _SHORTEST_SCALE
    pivot = any(len(draft.isopleths) > 1 for draft in drafts(0.0))
    for detail, shortenings, gap, least in _concessions(shortest, pivot):
        long_enough = (t for e in shortenings for t in positions(e) if t.draft.shortest >= least)
        placed = (_placed(trials, marks, detail, width) for trials in long_enough)
        if found := [arrangement for arrangement in placed if arrangement.gap >= gap]:
            return max(found, key=lambda arrangement: round(arrangement.merit, 6))
    return None


def pivot_reach(line: Line) -> tuple[float, float]:
    """Its name runs up its left side, or for a pair's up either."""
    return 3.6, 3.6 if line.pair else 0.6


def _concessions(shortest: float, pivot: bool) -> Iterator[_Concession]:
    """From the best to the barely acceptable. `shortest` is the least scale worth two units."""
    shortest = max(shortest, _SHORTEST_SCALE)
    # A lone isopleth keeps its inputs full height. A pivot line may need room more than they do.
    yield _Concession(scale_marks.FULL, (0.0, 0.2, 0.3) if pivot else (0.0,), 4.0, shortest)
    for detail, gap in ((scale_marks.WITHOUT_POLES, 3.0), (scale_marks.COMPACT, 1.5)):
        for shortening in _SHORTENINGS[:-2]:
            yield _Concession(detail, (shortening,), gap, shortest)
    for shortenings in (_SHORTENINGS[:3], _SHORTENINGS[3:5], _SHORTENINGS[5:]):
        for detail, shortening in product(
            (scale_marks.ONE_UNIT, scale_marks.LEAN, scale_marks.LEANEST), shortenings
        ):
            yield _Concession(detail, (shortening,))


def _placed(positions: Positions, marks: MarksOf, detail: Detail, width: float) -> Spacing:
    """The best of the positions, once the scales carry their labels."""
    draft = positions.draft
    reach = np.array(
        [marks(v, detail).reach if (v := n.variable) else pivot_reach(n) for n in draft.lines]
    )
    if not draft.joints:
        positions = Positions.packed(draft, reach, width)
    left, right = reach[positions.order, 0], reach[positions.order, 1]
    room = width - left[:, 0] - right[:, -1]
    clear = positions.spaces * room[:, None] - right[:, :-1] - left[:, 1:]
    gaps = clear.min(axis=1)
    # Once the scales stand clear, a plain order of isopleths matters more than further space.
    merits = np.minimum(gaps, 4) * 10 + np.minimum(gaps, _AMPLE_GAP) + positions.plainness
    merits -= (clear.max(axis=1) - gaps) / 8
    best = int(np.argmax(merits.round(6)))
    margin = float(np.clip(gaps[best] - 8, 0, _OUTER_MARGIN))
    origin, size = left[best, 0] + margin, room[best] - 2 * margin
    places = dict(zip(draft.lines, (origin + size * positions.low[best]).tolist(), strict=True))
    merit = float(merits[best]) + _legibility(positions, best)
    return Spacing(draft, detail, places, float(gaps[best]), merit)


def _legibility(positions: Positions, trial: int) -> float:
    """Long scales, a small cost for a slip, and answers read between an isopleth's two points.

    A point is worth as much as 1 mm more between the closest scales.
    """
    slip, throw = positions.leverage(trial)
    lengths = positions.draft.lengths.values()
    return 10 * (min(lengths) + sum(lengths) / len(lengths)) - 30 * math.log(slip) - 6 * throw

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
from nomogen.nomograph.layout.scale_marks import Detail, Reach, ScaleMarks
from nomogen.nomograph.variables import Variable

# The shortenings that are tried (see `Form`), from the least harmful.
_SLIGHT, _MODERATE, _SEVERE = (0.0, 0.12, 0.2), (0.3, 0.45), (0.65, 1.0)
_AT_FULL_DETAIL = (0.0, 0.2, 0.3)  # tried together, where a pivot line needs room

# Gaps are the clear space between the lettering of two scales, in mm.
_LEAST_GAP = 0.5
_CLEAR_GAP = 4.0  # the scales look separate
_GAP_WITHOUT_POLES, _COMPACT_GAP = 3.0, 1.5  # leaner lettering may stand closer
_ROOMY_GAP = 8  # any more may go to the outer margins
_AMPLE_GAP = 14.0  # any more gains nothing
_LEAST_SPACE = 4.0  # mm between lines, whatever they carry
_OUTER_MARGIN = 5.0  # mm at most, taken from roomy gaps, so that the outer headings can be centred
_SHORTEST_SCALE = 0.08  # of the frame's height
_SHORTEST_IN_TWO_UNITS = 0.6  # in a narrow figure, as a share of its length with no shortening
_PIVOT_NAME, _PIVOT_CLEARANCE = 3.6, 0.6  # mm beside a pivot line, with its name and without

# Merits, chosen by eye. One point is worth as much as 1 mm more between the closest scales.
_TIGHT_GAP_MERIT = 10  # extra, for each mm up to a clear gap
_UNEVEN_MM_PER_POINT = 8  # of the difference between the widest gap and the narrowest
_LENGTH_MERIT = 10  # for the shortest scale and for the mean scale, if they were of full height
_SLIP_COST = 30  # for each factor of e in the effect of a slip
_EXTENSION_COST = 6  # for extending an isopleth by its own length


MarksOf = Callable[[Variable, Detail], ScaleMarks]


@dataclass(frozen=True, eq=False)
class PlacedDraft:
    """A draft with a place for each line.

    `places` are the least x of each line in mm, and `gap` is the least clear space between scales.
    """

    draft: Draft
    detail: Detail
    places: Mapping[Line, float]
    gap: float
    merit: float


class _Concession(NamedTuple):
    """One step in giving up detail and length, with what an arrangement must then achieve.

    `gap` is the least clear space between scales, and `shortest` the least of their lengths.
    """

    detail: Detail
    shortenings: tuple[float, ...]
    gap: float = _LEAST_GAP
    shortest: float = _SHORTEST_SCALE


def arrange(
    drafts: Callable[[float], Sequence[Draft]],
    width: float,
    marks: MarksOf,
    edges: Mapping[Pair, int] | None = None,
) -> PlacedDraft | None:
    """The best arrangement, at the fullest detail that fits in a frame `width` mm wide.

    `edges` give the x of the pivot line of each pair: 0 at the left edge, and 1 at the right. The
    result is None if the scales do not fit even at the leanest detail.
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
    shortest = _SHORTEST_IN_TWO_UNITS * ideal if width < NARROW and not edges else _SHORTEST_SCALE
    has_pivot = any(len(draft.isopleths) > 1 for draft in drafts(0.0))
    for concession in _concessions(shortest, has_pivot):
        placed = [
            _placed(trials, marks, concession.detail, width)
            for shortening in concession.shortenings
            for trials in positions(shortening)
            if trials.draft.shortest >= concession.shortest
        ]
        if clear := [arrangement for arrangement in placed if arrangement.gap >= concession.gap]:
            return max(clear, key=lambda arrangement: round(arrangement.merit, 6))
    return None


def pivot_reach(line: Line) -> Reach:
    """The room beside a pivot line. Its name runs up its left side, or either side for a pair."""
    return Reach(_PIVOT_NAME, _PIVOT_NAME if line.pair else _PIVOT_CLEARANCE)


def _concessions(shortest: float, has_pivot: bool) -> Iterator[_Concession]:
    """Yields the concessions, from none to the barely acceptable.

    `shortest` is the least length of scale for which it is worth keeping both systems of units.
    """
    shortest = max(shortest, _SHORTEST_SCALE)
    # A single isopleth keeps its inputs full height. A pivot line may need room more than they do.
    shortenings = _AT_FULL_DETAIL if has_pivot else (0.0,)
    yield _Concession(scale_marks.FULL, shortenings, _CLEAR_GAP, shortest)
    for detail, gap in (
        (scale_marks.WITHOUT_POLES, _GAP_WITHOUT_POLES),
        (scale_marks.COMPACT, _COMPACT_GAP),
    ):
        for shortening in (*_SLIGHT, *_MODERATE):
            yield _Concession(detail, (shortening,), gap, shortest)
    one_unit = (scale_marks.ONE_UNIT, scale_marks.LEAN, scale_marks.LEANEST)
    for group in (_SLIGHT, _MODERATE, _SEVERE):
        for detail, shortening in product(one_unit, group):
            yield _Concession(detail, (shortening,))


def _placed(positions: Positions, marks: MarksOf, detail: Detail, width: float) -> PlacedDraft:
    """The best of the positions, once the scales carry their labels."""
    draft = positions.draft
    reach = np.array(
        [
            marks(line.variable, detail).reach if line.variable else pivot_reach(line)
            for line in draft.lines
        ]
    )
    if not draft.joints:
        positions = Positions.packed(draft, reach, width)
    left, right = reach[positions.order, 0], reach[positions.order, 1]
    room = width - left[:, 0] - right[:, -1]
    clear = positions.spaces * room[:, None] - right[:, :-1] - left[:, 1:]
    gaps = clear.min(axis=1)
    # Once the scales stand clear, a plain order of isopleths matters more than further space.
    merits = np.minimum(gaps, _CLEAR_GAP) * _TIGHT_GAP_MERIT + np.minimum(gaps, _AMPLE_GAP)
    merits += positions.plainness
    merits -= (clear.max(axis=1) - gaps) / _UNEVEN_MM_PER_POINT
    best = int(np.argmax(merits.round(6)))  # rounded, so that ties fall alike on every machine
    margin = float(np.clip(gaps[best] - _ROOMY_GAP, 0, _OUTER_MARGIN))
    origin, size = left[best, 0] + margin, room[best] - 2 * margin
    places = dict(zip(draft.lines, (origin + size * positions.low[best]).tolist(), strict=True))
    merit = float(merits[best]) + _reading_merit(positions, best)
    return PlacedDraft(draft, detail, places, float(gaps[best]), merit)


def _reading_merit(positions: Positions, trial: int) -> float:
    """The merit for long scales, a small effect of a slip, and isopleths that need no extending."""
    slip, extension = positions.leverage(trial)
    lengths = positions.draft.lengths.values()
    length = min(lengths) + sum(lengths) / len(lengths)
    return _LENGTH_MERIT * length - _SLIP_COST * math.log(slip) - _EXTENSION_COST * extension

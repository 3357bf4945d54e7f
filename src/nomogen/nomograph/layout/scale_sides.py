"""Which side of a shared line each scale takes, and where those with no side stand.

A line has room for two scales, one on each side. Any more of its group are offset scales: they
stand in a gap nearby, and are read by going horizontally from the line.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from nomogen.nomograph.forms import Line, ScaleGroup
from nomogen.nomograph.layout.scale_marks import BARE_SIDE, LEFT, RIGHT, ScaleMarks
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

# Lengths in mm.
_LEAST_GAP, _AMPLE_GAP = 1.2, 6.0  # between the lettering of two lines; more gains nothing
_OFFSET_CLEARANCE = 2 + _LEAST_GAP  # from other lettering to the line of an offset scale
_FARTHEST_OFFSET = 36.0  # that the eye can follow horizontally

# Costs, chosen by eye. They are added to the logarithm of what a slip costs.
_CROWDING_COST = 0.01  # for each mm² that a gap falls short of ample
_OFFSET_COST, _OFFSET_COST_PER_MM = 0.25, 0.003

_MOST_TRIED = 1500  # plans for which offset scales are placed, which limits the time


class ScalePlace(NamedTuple):
    """One scale of a group, with its `offset` in mm from the group's line.

    The offset is 0 for a scale on that line, and None for an offset scale that has no place yet.
    """

    line: Line
    marks: ScaleMarks
    offset: float | None = 0.0


class SidePlan(NamedTuple):
    """A place for every scale.

    `places` has the x in mm of each group, and `scale_places` has its scales. `trial` is the row of
    the trials that was chosen, and `gap` is the least clear space.
    """

    cost: float
    trial: int
    places: Array
    scale_places: list[list[ScalePlace]]
    gap: float


def best_side_plan(
    groups: Sequence[ScaleGroup],
    x: Array,
    costs: Array,
    width: float,
    marks: Callable[[Variable], ScaleMarks],
) -> SidePlan | None:
    """The cheapest combination of a trial and a choice of sides, or None if none fits.

    `x` has the groups' places from 0 to 1, in a row for each trial. `costs` are those of the
    trials.
    """
    ways = [list(_ways(group, marks)) for group in groups]
    choices = list(product(*ways))
    reach_of_ways = [list(map(_reach, own)) for own in ways]
    reaches = np.array(list(product(*reach_of_ways)))  # shaped (choice, group, left and right)
    order = np.argsort(x, axis=1)
    left, right = reaches[:, order, 0], reaches[:, order, 1]  # shaped (choice, trial, group)
    room = width - left[..., 0] - right[..., -1]
    gaps = np.diff(np.sort(x, axis=1)) * room[..., None] - right[..., :-1] - left[..., 1:]
    offset_counts = np.array(list(map(_offset_count, choices)))
    totals = costs + _CROWDING_COST * (np.maximum(_AMPLE_GAP - gaps, 0) ** 2).mean(axis=2)
    totals = np.where(
        gaps.min(axis=2) > _LEAST_GAP, totals + _OFFSET_COST * offset_counts[:, None], np.inf
    )
    # Placing the offset scales is slow and only adds cost, so the cheapest are tried first.
    best: SidePlan | None = None
    for index in np.argsort(totals.round(6), axis=None, kind="stable")[:_MOST_TRIED].tolist():
        choice, trial = divmod(index, len(x))
        if not totals[choice, trial] < (best.cost if best else np.inf):
            break
        places = left[choice, trial, 0] + room[choice, trial] * x[trial]
        taken = np.column_stack([places - reaches[choice, :, 0], places + reaches[choice, :, 1]])
        placed = _with_offsets(choices[choice], places.tolist(), taken.tolist())
        if placed is None:
            continue
        distance = sum(abs(scale.offset or 0) for group in placed for scale in group)
        cost = float(totals[choice, trial]) + _OFFSET_COST_PER_MM * distance
        if best is None or cost < best.cost:
            best = SidePlan(cost, trial, places, placed, float(gaps[choice, trial].min()))
    return best


def _ways(group: ScaleGroup, marks: Callable[[Variable], ScaleMarks]) -> Iterator[list[ScalePlace]]:
    """Yields each way to letter a group's line.

    The first scale is on either side of it. The second is on the other side, or else is offset, as
    all the rest are. Only a scale that is alone in its group has synchronous speeds.
    """
    scales = [ScalePlace(line, marks(line.variables[0]), None) for line in group.lines]
    if len(scales) > 1:
        scales = [scale._replace(marks=replace(scale.marks, speeds_side=0)) for scale in scales]
    first, *others = scales
    for side in (LEFT, RIGHT):
        for speeds_side in (RIGHT, LEFT) if first.marks.speed_columns else (0,):
            own_marks = replace(first.marks, lone_side=side, speeds_side=speeds_side)
            host = ScalePlace(first.line, own_marks)
            if others:
                opposite = ScalePlace(others[0].line, replace(others[0].marks, lone_side=-side))
                yield [host, opposite, *others[1:]]
            yield [host, *others]


def _reach(scales: list[ScalePlace]) -> tuple[float, float]:
    """How far the scales that are on a group's line extend to its left and its right."""
    reaches = [scale.marks.reach for scale in scales if scale.offset is not None]
    return max(reach.left for reach in reaches), max(reach.right for reach in reaches)


def _offset_count(choice: Sequence[list[ScalePlace]]) -> int:
    return sum(scale.offset is None for group in choice for scale in group)


def _with_offsets(
    choice: Sequence[list[ScalePlace]], places: list[float], taken: list[list[float]]
) -> list[list[ScalePlace]] | None:
    """Puts each offset scale in the nearest gap that holds it, facing away from its group.

    `taken` are the stretches of x that lettering fills. It gives None if a scale finds no gap.
    """
    placed = []
    for scales, x in zip(choice, places, strict=True):
        group = [scale for scale in scales if scale.offset is not None]
        for line, marks, _ in scales[len(group) :]:
            taken.sort()
            size = marks.reach.left
            gaps = ((before[1], after[0]) for before, after in pairwise(taken))
            offsets = [
                start + _OFFSET_CLEARANCE - x if start > x else end - _OFFSET_CLEARANCE - x
                for start, end in gaps
                if end - start > size + _OFFSET_CLEARANCE + _LEAST_GAP
            ]
            offset = min(offsets, key=abs, default=np.inf)
            if abs(offset) > _FARTHEST_OFFSET:
                return None
            side = RIGHT if offset > 0 else LEFT
            taken.append(sorted((x + offset - side * BARE_SIDE, x + offset + side * size)))
            group.append(ScalePlace(line, replace(marks, lone_side=side), offset))
        placed.append(group)
    return placed

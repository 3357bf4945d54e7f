"""Which side of its line each scale of a sheet takes, and where those with no side stand."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from nomogen.nomograph.forms import Line, ScaleGroup
from nomogen.nomograph.layout.scale_marks import ScaleMarks
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

_LEAST_GAP, _AMPLE_GAP = 1.2, 6.0
_FARTHEST_OFFSET = 36.0  # mm that the eye must go level
_OFFSET_COST, _OFFSET_COST_PER_MM = 0.25, 0.003
_MOST_TRIED = 1500


class ScalePlace(NamedTuple):
    """A scale that is not on its group's line is a rail, at an `offset` from it."""

    line: Line
    marks: ScaleMarks
    offset: float | None = 0.0


class SidePlan(NamedTuple):
    """`places` and `seats` are by group; `trial` is the row of the places that were tried."""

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
    """`x` has the groups' places from 0 to 1, in a row for each trial; `costs` are the trials'."""
    ways = [list(_ways(group, marks)) for group in groups]
    choices = list(product(*ways))
    reaches = np.array(
        list(product(*([_reach(scale_places) for scale_places in own] for own in ways)))
    )
    order = np.argsort(x, axis=1)
    left, right = (reaches[:, order, side] for side in (0, 1))  # shaped (choice, trial, group)
    room = width - left[..., 0] - right[..., -1]
    gaps = np.diff(np.sort(x, axis=1)) * room[..., None] - right[..., :-1] - left[..., 1:]
    offset_scales = np.array(
        [sum(scale_place.offset is None for own in c for scale_place in own) for c in choices]
    )
    totals = costs + 0.01 * (np.maximum(_AMPLE_GAP - gaps, 0) ** 2).mean(axis=2)
    totals = np.where(
        gaps.min(axis=2) > _LEAST_GAP, totals + _OFFSET_COST * offset_scales[:, None], np.inf
    )
    best: SidePlan | None = None
    for index in np.argsort(totals.round(6), axis=None, kind="stable")[:_MOST_TRIED].tolist():
        at = choice, trial = divmod(index, len(x))
        if not totals[at] < (best.cost if best else np.inf):
            break
        places = left[at][0] + room[at] * x[trial]
        ends = np.column_stack([places - reaches[choice, :, 0], places + reaches[choice, :, 1]])
        if scale_places := _with_offsets(choices[choice], places.tolist(), ends.tolist()):
            distance = sum(
                abs(scale_place.offset or 0) for own in scale_places for scale_place in own
            )
            cost = float(totals[at]) + _OFFSET_COST_PER_MM * distance
            if not best or cost < best.cost:
                best = SidePlan(cost, trial, places, scale_places, float(gaps[at].min()))
    return best


def _ways(group: ScaleGroup, marks: Callable[[Variable], ScaleMarks]) -> Iterator[list[ScalePlace]]:
    """The first scale is on the line, and the second may be. The others have no offset yet."""
    first, *others = (ScalePlace(line, marks(line.variables[0]), None) for line in group.lines)
    if others:
        plain = (s._replace(marks=replace(s.marks, speeds_side=0)) for s in (first, *others))
        first, *others = plain
    for side in (-1, 1):
        for speeds_side in (1, -1) if first.marks.speed_columns else (0,):
            own = ScalePlace(first.line, replace(first.marks, lone=side, speeds_side=speeds_side))
            if others:
                yield [
                    own,
                    ScalePlace(others[0].line, replace(others[0].marks, lone=-side)),
                    *others[1:],
                ]
            yield [own, *others]


def _reach(scale_places: list[ScalePlace]) -> list[float]:
    return [
        max(s.marks.reach[side] for s in scale_places if s.offset is not None) for side in (0, 1)
    ]


def _with_offsets(
    choice: Sequence[list[ScalePlace]], places: list[float], taken: list[list[float]]
) -> list[list[ScalePlace]] | None:
    """Each rail in the nearest space that holds it, and facing away from its group."""
    placed = []
    for scale_places, place in zip(choice, places, strict=True):
        placed.append(
            [scale_place for scale_place in scale_places if scale_place.offset is not None]
        )
        for line, marks, _ in scale_places[len(placed[-1]) :]:
            taken.sort()
            size, near = marks.reach[0], 2 + _LEAST_GAP
            spaces = ((a[1], b[0]) for a, b in pairwise(taken))
            offsets = [
                start + near - place if start > place else end - near - place
                for start, end in spaces
                if end - start > size + near + _LEAST_GAP
            ]
            offset = min(offsets, key=abs, default=np.inf)
            if abs(offset) > _FARTHEST_OFFSET:
                return None
            side = 1 if offset > 0 else -1
            taken.append(sorted((place + offset - side, place + offset + side * size)))
            placed[-1].append(ScalePlace(line, replace(marks, lone=side), offset))
    return placed

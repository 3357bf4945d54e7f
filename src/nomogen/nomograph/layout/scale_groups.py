"""Where the lines stand when many answers share one isopleth.

Let u be the logarithms of the two inputs. A group with the powers p has the level p · u. Take any
two directions e and n at right angles, and write u = a e + b n. Then

    (p · u) / (p · e) = a + b (p · n) / (p · e).

So put each group's line at x = (p · n)/(p · e), with the modulus 1/(p · e). Its level is then at
the height y = a + b x, which is one straight line for all the groups: the isopleth.

Every angle of e gives such a nomograph, with the lines in the same cyclic order. The angle decides
which product of powers goes to infinity, and so where that order begins. A shear and a stretch of y
keep every alignment, and fit the scales to the frame. Many angles are tried, and the best is kept.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from nomogen.drawing.scene import Box
from nomogen.nomograph.forms import Isopleth, Line, ScaleGroup, alignment
from nomogen.nomograph.forms.alignment import Upright, after
from nomogen.nomograph.layout.diagram import Diagram, Scale
from nomogen.nomograph.layout.scale_marks import FOR_SHARED_LINES, Detail, ScaleMarks
from nomogen.nomograph.layout.scale_sides import SidePlan, best_side_plan
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

# The small offset keeps every angle off the inputs' own directions, where x would be infinite.
_ANGLES = np.linspace(0, np.pi, 240, endpoint=False) + 1e-3
_SHEARS = np.linspace(-1, 1, 21)[:, None, None]  # across the page, in lengths of the longest line
_DETAIL_COSTS = (0.0, 0.08, 2.0)  # chosen by eye; the last detail has no synchronous speeds
_SHORTEST = 0.12  # of the frame's height; a shorter scale has too few labels


class _Trials(NamedTuple):
    """The groups' lines for each angle, in shares of the frame. Arrays are shaped (angle, group).

    A line's level is at the height `origins` + `moduli` × level.
    """

    x: Array
    origins: Array
    moduli: Array


def place_scale_groups(
    groups: Sequence[ScaleGroup], frame: Box, marks: Callable[[Variable, Detail], ScaleMarks]
) -> Diagram | None:
    """The diagram of the groups, or None if their scales cannot be set apart.

    The first two groups must begin with the two inputs.
    """
    # For each group, the levels at the two ends of each of its scales.
    ends = [
        np.array([line.level(np.array(line.span)) for line in group.lines if line.level])
        for group in groups
    ]
    trials = _trials(np.array([group.powers for group in groups]), ends)
    plan = _best_plan(groups, trials.x, _slip_costs(trials, ends), frame.width, marks)
    return _diagram(groups, trials, plan, frame) if plan else None


def _trials(powers: Array, ends: Sequence[Array]) -> _Trials:
    """Places the lines for every angle, each with the shear that makes its scales longest."""
    input_ends = [own[0] for own in ends[:2]]
    middles = powers @ [own.mean() for own in input_ends]
    # Each logarithm is measured in units of its own range, so that the angles are well spread.
    scaled = powers * [np.ptp(own) for own in input_ends]
    along_e = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) @ scaled.T
    along_n = np.column_stack([-np.sin(_ANGLES), np.cos(_ANGLES)]) @ scaled.T
    x = along_n / along_e
    x = (x - x.min(axis=1, keepdims=True)) / np.ptp(x, axis=1, keepdims=True)
    x = np.where(x[:, :1] < x[:, 1:2], x, 1 - x)  # the first input is left of the second
    moduli = np.sign(along_e[:, :1]) / along_e  # and it rises

    # Heights are measured from the isopleth through the middles of the two inputs.
    extents = np.array([(own.min(), own.max()) for own in ends]).T - middles
    lows, highs = np.sort(extents[:, None] * moduli, axis=0)
    shears = _SHEARS * (highs - lows).max(axis=1, keepdims=True) * x  # (shear, angle, group)
    heights = (highs + shears).max(axis=2) - (lows + shears).min(axis=2)
    shear = shears[heights.round(9).argmin(axis=0), np.arange(len(x))]
    stretch = 1 / heights.min(axis=0)[:, None]
    origins = stretch * (shear - (lows + shear).min(axis=1, keepdims=True) - moduli * middles)
    return _Trials(x, origins, moduli * stretch)


def _slip_costs(trials: _Trials, ends: Sequence[Array]) -> Array:
    """For each angle, the mean logarithm of what a slip costs as a share of each scale."""
    x = trials.x
    shares = (x - x[:, :1]) / (x[:, 1:2] - x[:, :1])  # of the way from one input to the other
    levers = np.maximum(np.maximum(np.abs(shares), np.abs(1 - shares)), 1)
    group_of_scale = [number for number, own in enumerate(ends) for _ in own]
    lengths = np.abs(trials.moduli)[:, group_of_scale] * np.ptp(np.vstack(ends), axis=1)
    # The inputs count as much as all the answers, since the straightedge is set by them.
    inputs = np.log(lengths[:, [0, len(ends[0])]]).mean(axis=1)
    costs = np.log(levers[:, group_of_scale] / lengths).mean(axis=1) - inputs
    return np.where(lengths.min(axis=1) > _SHORTEST, costs, np.inf)


def _best_plan(
    groups: Sequence[ScaleGroup],
    x: Array,
    costs: Array,
    width: float,
    marks: Callable[[Variable, Detail], ScaleMarks],
) -> SidePlan | None:
    """The cheapest angle, detail and sides at which the lettering fits across `width` mm."""

    def marks_with(detail: Detail, variable: Variable) -> ScaleMarks:
        return marks(variable, detail)

    best: SidePlan | None = None
    for detail, detail_cost in zip(FOR_SHARED_LINES, _DETAIL_COSTS, strict=True):
        # Lettering only adds to an angle's cost, so one that is already too costly is not tried.
        tried = np.flatnonzero(costs + detail_cost < (best.cost if best else np.inf))
        if not tried.size:
            continue
        found = best_side_plan(
            groups, x[tried], costs[tried] + detail_cost, width, partial(marks_with, detail)
        )
        if found and (best is None or found.cost < best.cost):
            best = found._replace(trial=int(tried[found.trial]))
    return best


def _diagram(groups: Sequence[ScaleGroup], trials: _Trials, plan: SidePlan, frame: Box) -> Diagram:
    """The diagram of the chosen plan."""
    origins, moduli = trials.origins[plan.trial], trials.moduli[plan.trial]
    # For each group, the y of the levels 0 and 1.
    heights = frame.bottom + frame.height * np.column_stack([origins, origins + moduli])
    scales: dict[Line, Scale] = {}
    offset_scales: dict[Line, Line] = {}
    for scale_places, x, (at_zero, at_one) in zip(
        plan.scale_places, plan.places, heights, strict=True
    ):
        host = scale_places[0].line
        for line, marks, offset in scale_places:
            assert line.level
            locus = alignment.single(Upright(frame.left + x + (offset or 0), at_zero, at_one))
            scales[line] = Scale(line, marks, after(locus, line.level))
            if offset:
                offset_scales[line] = host
    start, through = (group.lines[0] for group in groups[:2])
    results = tuple(line for line in scales if line.has_answer and line not in offset_scales)
    isopleth = Isopleth(start, through, results)
    return Diagram(
        scales, (isopleth,), frame.bottom, frame.top, plan.gap, offset_scales=offset_scales
    )

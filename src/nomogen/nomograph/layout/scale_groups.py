"""Where the lines of a one-isopleth sheet stand.

Their order across the page is fixed but for where it begins, so each beginning is tried.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from nomogen.drawing.scene import Box
from nomogen.nomograph.forms import Isopleth, Line, ScaleGroup, alignment
from nomogen.nomograph.forms.alignment import Upright, after
from nomogen.nomograph.layout.diagram import Diagram, Scale
from nomogen.nomograph.layout.scale_marks import FOR_SHARED_LINES, Detail, ScaleMarks
from nomogen.nomograph.layout.scale_sides import best_side_plan
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

_ANGLES = np.linspace(0, np.pi, 240, endpoint=False) + 1e-3
_SHEARS = np.linspace(-1, 1, 21)[:, None, None]
_PENALTIES = (0.0, 0.08, 2.0)  # for each detail: the last has no synchronous speeds
_SHORTEST = 0.12  # of the frame's height


def place_scale_groups(
    groups: Sequence[ScaleGroup], frame: Box, marks: Callable[[Variable, Detail], ScaleMarks]
) -> Diagram | None:
    """The first two groups begin with the inputs. None if the scales cannot be set apart."""
    ends = [
        np.array([n.level(np.array(n.span)) for n in group.lines if n.level]) for group in groups
    ]
    powers = np.array([group.powers for group in groups])
    middles = powers @ [own[0].mean() for own in ends[:2]]
    # Arrays are shaped (angle, group). Each angle sends another product of powers to infinity.
    scaled = powers * [np.ptp(own[0]) for own in ends[:2]]
    weights = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) @ scaled.T
    x = np.column_stack([-np.sin(_ANGLES), np.cos(_ANGLES)]) @ scaled.T / weights
    x = (x - x.min(axis=1, keepdims=True)) / np.ptp(x, axis=1, keepdims=True)
    x = np.where(x[:, :1] < x[:, 1:2], x, 1 - x)  # the first input is left of the second, and rises
    moduli = np.sign(weights[:, :1]) / weights
    reaches = np.array([(own.min(), own.max()) for own in ends]).T - middles
    lows, highs = np.sort(reaches[:, None] * moduli, axis=0)
    shears = _SHEARS * (highs - lows).max(axis=1, keepdims=True) * x
    heights = (highs + shears).max(axis=2) - (lows + shears).min(axis=2)
    shear = shears[heights.round(9).argmin(axis=0), np.arange(len(x))]
    stretch = 1 / heights.min(axis=0)[:, None]
    feet = stretch * (shear - (lows + shear).min(axis=1, keepdims=True) - moduli * middles)
    moduli *= stretch

    costs, best = _slip_costs(x, np.abs(moduli), ends), None
    for detail, penalty in zip(FOR_SHARED_LINES, _PENALTIES, strict=True):
        worth = costs + penalty < (best.cost if best else np.inf)
        marked = partial(lambda own, variable: marks(variable, own), detail)
        tried = np.flatnonzero(worth)
        found = tried.size and best_side_plan(
            groups, x[tried], costs[tried] + penalty, frame.width, marked
        )
        if found and (not best or found.cost < best.cost):
            best = found._replace(trial=int(tried[found.trial]))
    if not best:
        return None

    scales: dict[Line, Scale] = {}
    offset_scales: dict[Line, Line] = {}
    levels = frame.bottom + frame.height * np.column_stack(
        [feet[best.trial], (feet + moduli)[best.trial]]
    )
    for scale_places, place, (foot, head) in zip(
        best.scale_places, best.places, levels, strict=True
    ):
        for line, own, offset in scale_places:
            assert line.level
            locus = alignment.single(Upright(frame.left + place + (offset or 0), foot, head))
            scales[line] = Scale(line, own, after(locus, line.level))
            offset_scales |= {line: scale_places[0].line} if offset else {}
    start, through = (group.lines[0] for group in groups[:2])
    isopleth = Isopleth(
        start, through, tuple(n for n in scales if n.has_answer and n not in offset_scales)
    )
    return Diagram(
        scales, (isopleth,), frame.bottom, frame.top, best.gap, offset_scales=offset_scales
    )


def _slip_costs(x: Array, moduli: Array, ends: Sequence[Array]) -> Array:
    """For each angle, the mean logarithm of what a slip costs as a share of each scale."""
    shares = (x - x[:, :1]) / (x[:, 1:2] - x[:, :1])
    levers = np.maximum(np.maximum(np.abs(shares), np.abs(1 - shares)), 1)
    groups = [number for number, own in enumerate(ends) for _ in own]
    lengths = moduli[:, groups] * np.ptp(np.vstack(ends), axis=1)
    # The inputs count as much as all the answers, since the straightedge is set by them.
    inputs = np.log(lengths[:, [0, len(ends[0])]]).mean(axis=1)
    costs = np.log(levers[:, groups] / lengths).mean(axis=1) - inputs
    return np.where(lengths.min(axis=1) > _SHORTEST, costs, np.inf)

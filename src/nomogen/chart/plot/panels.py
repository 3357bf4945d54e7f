"""Several frames on one figure, for curves that would hide one another in one."""

import math
from dataclasses import dataclass, replace

import numpy as np

from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.values import Axis, AxisScale, Plot
from nomogen.drawing.scene import Box, Label, line_pitch
from nomogen.drawing.style import NORMAL, SMALL
from nomogen.drawing.type.text import bold

_LEAST_SIDE = 28.0  # mm, of a panel with its numbers
_ROOMY = 55.0  # a smaller panel has one scale to each axis
_TITLE = line_pitch(NORMAL)
_TITLE_ROOM = _TITLE + 0.8


@dataclass(frozen=True)
class Panels:
    """`lettering` is their headings, and the titles of the axes, which they share."""

    papers: list[GraphPaper]
    lettering: list[Label]


def arranged(plot: Plot, box: Box) -> Panels | None:
    """In the rows that leave the panels largest; None if that is too small to read."""
    count = len(plot.panels)

    def side(across: int) -> float:
        return min((box.width - _TITLE) / across, (box.height - _TITLE) / math.ceil(count / across))

    across = max(range(1, count + 1), key=side)
    if side(across) < _LEAST_SIDE:
        return None
    roomy = side(across) >= _ROOMY
    top, right = (axis.second if roomy else None for axis in (plot.x, plot.y))
    field = Box(*np.add(box, _TITLE_ROOM * np.array([1, 1, -bool(right), -bool(top)])).tolist())
    size = np.array([field.width / across, field.height / math.ceil(count / across)])
    axes = [(_untitled(panel.x, roomy), _untitled(panel.y, roomy)) for panel in plot.panels]
    # The frames are all of one size, that of the panel whose numbers need most room.
    frames = np.array([GraphPaper.within(Box(0, 0, *size - (0, _TITLE)), *xy).frame for xy in axes])
    frame = np.array([frames[:, :2].max(axis=0), frames[:, 2:].min(axis=0)])
    papers, lettering = [], _titles(box, field, (plot.x.scale, plot.y.scale, top, right))
    for number, panel in enumerate(plot.panels):
        down, along = divmod(number, across)
        corner = (field.left, field.top) + size * (along, -down - 1)
        papers.append(GraphPaper(Box(*(corner + frame).ravel().tolist()), *axes[number]))
        x, y = papers[-1].frame.left, float(corner[1] + size[1]) - 1.4
        lettering.append(Label(x, y, bold(panel.subject), NORMAL, upward="top"))
        if lettering[-1].line.width > size[0] - frame[0, 0]:
            return None
    fits = (t.line.width <= (field.height if t.angle else field.width) for t in lettering)
    return Panels(papers, lettering) if all(fits) else None


def _untitled(axis: Axis, both_scales: bool) -> Axis:
    second = replace(axis.second, title="") if axis.second and both_scales else None
    return replace(axis, scale=replace(axis.scale, title=""), second=second)


def _titles(box: Box, field: Box, scales: tuple[AxisScale | None, ...]) -> list[Label]:
    """Below, left, above and right."""
    x, y = field.corners().mean(axis=0).tolist()
    left, bottom, right, top = box.grown(-_TITLE / 2)
    places = ((x, bottom, 0), (left, y, 90), (x, top, 0), (right, y, 90))
    return [
        Label(x, y, scale.title, NORMAL if side < 2 else SMALL, "centre", "middle", angle)
        for side, (scale, (x, y, angle)) in enumerate(zip(scales, places, strict=True))
        if scale
    ]

"""Several frames on one figure, for curves that would hide one another in a single frame.

The panels stand in a grid of equal cells, with the titles of the axes once around the grid.
Lengths are in mm.
"""

import math
from dataclasses import dataclass, replace

from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.values import Axis, AxisScale, Plot
from nomogen.drawing.scene import Box, Label, line_pitch
from nomogen.drawing.style import NORMAL, SMALL
from nomogen.drawing.type.text import bold

_LEAST_CELL = 28.0  # the shorter side of a panel with its numbers; a smaller one cannot be read
_LEAST_CELL_FOR_TWO_SCALES = 55.0  # a smaller panel has one scale to each axis
_TITLE_HEIGHT = line_pitch(NORMAL)
_TITLE_ROOM = _TITLE_HEIGHT + 0.8  # an axis title, and a space between it and the numbers
_HEADING_DROP = 1.4  # from the top of a cell, so that a heading is nearest to its own frame


@dataclass(frozen=True)
class Panels:
    """The graph paper of each panel, with the panels' headings and the shared axis titles."""

    papers: list[GraphPaper]
    titles: list[Label]


def arrange_panels(plot: Plot, box: Box) -> Panels | None:
    """Arrange the panels in the grid that makes them largest.

    Returns None if they would be too small to read, or if a title would not fit.
    """
    count = len(plot.panels)

    def shorter_side(columns: int) -> float:
        rows = math.ceil(count / columns)
        return min((box.width - _TITLE_HEIGHT) / columns, (box.height - _TITLE_HEIGHT) / rows)

    columns = max(range(1, count + 1), key=shorter_side)
    if shorter_side(columns) < _LEAST_CELL:
        return None
    two_scales = shorter_side(columns) >= _LEAST_CELL_FOR_TWO_SCALES
    top_scale = plot.x.second if two_scales else None
    right_scale = plot.y.second if two_scales else None
    grid = Box(
        box.left + _TITLE_ROOM,
        box.bottom + _TITLE_ROOM,
        box.right - _TITLE_ROOM if right_scale else box.right,
        box.top - _TITLE_ROOM if top_scale else box.top,
    )
    cell_width, cell_height = grid.width / columns, grid.height / math.ceil(count / columns)
    axes = [
        (_untitled(panel.x, two_scales), _untitled(panel.y, two_scales)) for panel in plot.panels
    ]
    frame = _common_frame(axes, Box(0, 0, cell_width, cell_height - _TITLE_HEIGHT))

    papers = []
    titles = _axis_titles(plot, top_scale, right_scale, box, grid)
    for number, (panel, (x, y)) in enumerate(zip(plot.panels, axes, strict=True)):
        row, column = divmod(number, columns)
        left, bottom = grid.left + cell_width * column, grid.top - cell_height * (row + 1)
        placed = Box(
            left + frame.left, bottom + frame.bottom, left + frame.right, bottom + frame.top
        )
        papers.append(GraphPaper(placed, x, y))
        heading_top = bottom + cell_height - _HEADING_DROP
        heading = Label(placed.left, heading_top, bold(panel.subject), NORMAL, upward="top")
        if heading.line.width > cell_width - frame.left:
            return None
        titles.append(heading)
    if all(_fits_along(title, grid) for title in titles):
        return Panels(papers, titles)
    return None


def _untitled(axis: Axis, two_scales: bool) -> Axis:
    second = replace(axis.second, title="") if axis.second and two_scales else None
    return replace(axis, scale=replace(axis.scale, title=""), second=second)


def _common_frame(axes: list[tuple[Axis, Axis]], cell: Box) -> Box:
    """The largest frame in a cell that leaves room for the numbers of every panel."""
    frames = [GraphPaper.within(cell, x, y).frame for x, y in axes]
    return Box(
        max(frame.left for frame in frames),
        max(frame.bottom for frame in frames),
        min(frame.right for frame in frames),
        min(frame.top for frame in frames),
    )


def _axis_titles(
    plot: Plot, top_scale: AxisScale | None, right_scale: AxisScale | None, box: Box, grid: Box
) -> list[Label]:
    """The titles of the scales, along the sides of `box` and centred on the grid of panels."""
    middle_x, middle_y = grid.corners().mean(axis=0).tolist()
    left, bottom, right, top = box.grown(-_TITLE_HEIGHT / 2)
    titles = [
        Label(middle_x, bottom, plot.x.scale.title, NORMAL, "centre", "middle"),
        Label(left, middle_y, plot.y.scale.title, NORMAL, "centre", "middle", angle=90),
    ]
    if top_scale:
        titles.append(Label(middle_x, top, top_scale.title, SMALL, "centre", "middle"))
    if right_scale:
        titles.append(
            Label(right, middle_y, right_scale.title, SMALL, "centre", "middle", angle=90)
        )
    return titles


def _fits_along(title: Label, grid: Box) -> bool:
    return title.line.width <= (grid.height if title.angle else grid.width)

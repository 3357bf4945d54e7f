"""Lays out a plot on paper: first the notes, then the frame and data, the legend and the labels.

Lengths are in mm.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nomogen.chart.plot.footer import notes_block
from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.ink import backgrounds, data_ink, on_paper
from nomogen.chart.plot.labels import Labeller
from nomogen.chart.plot.legend import LegendBlock, boxed_legend, clear_place, flowing_legend
from nomogen.chart.plot.panels import arrange_panels
from nomogen.chart.plot.room import MARGIN, Room
from nomogen.chart.plot.values import Axis, Plot
from nomogen.drawing.geometry import clipped_line, inside
from nomogen.drawing.graduation.log_grid import round_ends
from nomogen.drawing.least_height import NoRoom
from nomogen.drawing.options import Options
from nomogen.drawing.paper import Extent
from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Box, Item, Lines, Markers, Scene
from nomogen.drawing.style import BLACK
from nomogen.relations.units import Array

NARROW = 130.0  # a narrower figure is drawn more lightly, as for one column of a report
_NARROW_MARKER_SIZE = 0.78  # times the usual size

_LEAST_CHART_HEIGHT = 45.0  # with its scales; a lower chart is too small to read values from
# In a figure whose height is free to grow, the chart's height is the smaller of these two.
_SHARE_OF_USUAL_HEIGHT = 0.88
_MOST_HEIGHT_PER_WIDTH = 1.3

# The y axis may be lengthened to make room for the legend. These are the steps that are tried,
# each as the shares of its length that are added below and above. A longer axis shrinks the data.
_STRETCHES = ((0, 0.1), (0.1, 0), (0, 0.22), (0.22, 0), (0, 0.38), (0.38, 0))
_WIDEST_LEGEND = 0.7  # share of the frame; the axis is not lengthened for a wider legend

_CROWDING_RADIUS = 9.0  # another named point within this distance is in the way of a name


def lay_out(plot: Plot, extent: Extent, options: Options) -> Scene:
    """Draw a plot as a scene, in panels if it has them and they fit, or else in one frame."""
    width, usual_height = options.size(extent)
    if width < NARROW:
        plot = with_smaller_markers(plot)
    notes = notes_block(plot.facts, (*plot.cautions, *plot.notes), width - 2 * MARGIN)
    wanted_height = min(_SHARE_OF_USUAL_HEIGHT * usual_height, _MOST_HEIGHT_PER_WIDTH * width)
    room = Room(extent, options, notes, wanted_height, _LEAST_CHART_HEIGHT)
    box, items = _in_panels(plot, room) or _in_one_frame(plot, room)
    return Scene(width, round(box.top + MARGIN, 6), tuple(items), description=plot.description)


def with_smaller_markers(plot: Plot) -> Plot:
    """The plot for a narrow figure, where markers of the usual size would hide the lines."""
    smaller = []
    for points in plot.points:
        marker = replace(points.marker, size=points.marker.size * _NARROW_MARKER_SIZE)
        smaller.append(replace(points, marker=marker))
    panels = tuple(with_smaller_markers(panel) for panel in plot.panels)
    return replace(plot, points=tuple(smaller), panels=panels)


def _in_panels(plot: Plot, room: Room) -> tuple[Box, list[Item]] | None:
    """The chart's box and all its items, or None if it has no panels or they do not fit."""
    if not plot.panels:
        return None
    try:
        box, _ = room.divide()
        box, footer = room.divide(flowing_legend("", plot.legend, box.width))
    except NoRoom:
        return None
    panels = arrange_panels(plot, box)
    if panels is None:
        return None
    items: list[Item] = []
    for panel, paper in zip(plot.panels, panels.papers, strict=True):
        items += _frame_items(panel, paper, data_ink(panel, paper))
    return box, [*items, *panels.titles, *footer]


def _in_one_frame(plot: Plot, room: Room) -> tuple[Box, list[Item]]:
    """The chart's box and all its items, with the legend inside the frame or else under it."""
    box, footer = room.divide()
    frame = GraphPaper.within(box, plot.x, plot.y).frame
    legend = boxed_legend(plot.subject, plot.legend, frame.width)
    if found := _paper_with_room_for(legend, plot, box):
        paper, ink, legend_box = found
        legend_items = legend.at(legend_box.left, legend_box.top) if legend_box else []
        return box, [*_frame_items(plot, paper, ink, legend_box), *legend_items, *footer]
    box, footer = room.divide(flowing_legend(plot.subject, plot.legend, box.width))
    paper = GraphPaper.within(box, plot.x, plot.y)
    return box, _frame_items(plot, paper, data_ink(plot, paper)) + footer


def _frame_items(
    plot: Plot, paper: GraphPaper, ink: list[Item], legend_box: Box | None = None
) -> list[Item]:
    """Everything in and around one frame except the legend, in the order of painting."""
    fills = backgrounds(plot, paper)
    # A label hides what is behind it. It may hide hatching, but not the markers of a backdrop.
    obstacles = [_as_obstacle(item) if isinstance(item, Markers) else item for item in ink]
    labeller = Labeller(paper.frame, obstacles, fills)
    if legend_box:
        labeller.keep_off(legend_box)
    names = _names_by_position(plot, paper)
    named_points = np.array(list(names)).reshape(-1, 2)
    _label_regions(plot, paper, labeller)
    _label_curves(plot, paper, named_points, labeller)
    _label_points(named_points, list(names.values()), labeller)
    return [*fills, *paper.grid(), *ink, *labeller.items, *paper.scales()]


def _paper_with_room_for(
    legend: LegendBlock, plot: Plot, box: Box
) -> tuple[GraphPaper, list[Item], Box | None] | None:
    """Find paper on which the legend hides no data, lengthening the y axis if necessary.

    Returns the paper, the data drawn on it and the legend's box, or None if there is no room.
    An empty legend has no box.
    """
    for y in _longer_and_longer(plot.y):
        paper = GraphPaper.within(box, plot.x, y)
        ink = data_ink(plot, paper)
        if not legend.items:
            return paper, ink, None
        if legend_box := clear_place(legend, paper.frame, Obstacles(map(_as_obstacle, ink))):
            return paper, ink, legend_box
        if legend.width > _WIDEST_LEGEND * paper.frame.width:
            break
    return None


def _as_obstacle(item: Item) -> Item:
    """Make markers and hatching count as obstacles, even where they are a backdrop."""
    if isinstance(item, Markers):
        return replace(item, backdrop=False)
    if isinstance(item, Lines) and len(item.points) > 1:  # several strokes, so not a curve
        return replace(item, backdrop=False)
    return item


def _longer_and_longer(axis: Axis) -> Iterator[Axis]:
    """The axis itself and then, if it is logarithmic, each of its stretches with round ends."""
    yield axis
    if axis.even:
        return
    factor, ratio = axis.scale.factor, axis.high / axis.low
    tried = {(axis.low, axis.high)}
    for below, above in _STRETCHES:
        # On a log axis, adding a share s of the length multiplies an end by ratio^s.
        shown_low, shown_high = round_ends(
            factor * axis.low / ratio**below, factor * axis.high * ratio**above
        )
        low = shown_low / factor if below else axis.low
        high = shown_high / factor if above else axis.high
        if (low, high) not in tried:
            tried.add((low, high))
            yield replace(axis, low=low, high=high)


def _label_regions(plot: Plot, paper: GraphPaper, labeller: Labeller) -> None:
    polygons = {region: on_paper(region.points, paper) for region in plot.regions}
    visible = {region: polygon for region, polygon in polygons.items() if len(polygon)}
    for region, polygon in visible.items():
        if region.label:
            others = [other for other in visible.values() if other is not polygon]
            colour = region.pen.colour if region.pen else BLACK
            labeller.label_region(polygon, region.label, colour, others)


def _label_curves(plot: Plot, paper: GraphPaper, named_points: Array, labeller: Labeller) -> None:
    """Label the largest visible piece of each curve. The curve that is on top goes first."""
    lines = {}
    for curve in plot.curves:
        if pieces := clipped_line(paper.at(curve.points), paper.frame):
            lines[curve] = max(pieces, key=_width_plus_height)
    for curve, line in reversed(lines.items()):
        if curve.label:
            others = [lines[other] for other in lines if other is not curve and not other.backdrop]
            labeller.label_curve(line, curve, others, named_points)


def _width_plus_height(line: Array) -> float:
    return float(np.ptp(line, axis=0).sum())


def _label_points(points: Array, names: list[str], labeller: Labeller) -> None:
    """Label the points. Those with close neighbours have the fewest free places, so go first."""
    distances = np.hypot(*(points[:, np.newaxis] - points).T)
    crowding = (_CROWDING_RADIUS - distances).clip(min=0).sum(axis=0)
    # Rounding keeps floating-point noise from deciding a tie.
    for index in np.argsort(-crowding.round(6), kind="stable"):
        labeller.label_point(points[index], names[index], np.delete(points, index, axis=0))


def _names_by_position(plot: Plot, paper: GraphPaper) -> dict[tuple[float, float], str]:
    """The names of the points in the frame. Points that coincide to 0.01 mm share one label."""
    names_at: dict[tuple[float, float], list[str]] = {}
    for points in plot.points:
        if not points.names:
            continue
        placed = paper.at(points.points)
        in_frame = inside(placed, paper.frame)
        for (x, y), name, is_shown in zip(placed.round(2), points.names, in_frame, strict=True):
            if is_shown:
                names_at.setdefault((x, y), []).append(name)
    labels = {}
    for position, names in names_at.items():
        if distinct := dict.fromkeys(name for name in names if name):
            labels[position] = ", ".join(distinct)
    return labels

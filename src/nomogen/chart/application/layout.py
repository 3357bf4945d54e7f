"""An application chart on paper. Like a map, it has tints, ribbons at edges and names in place.

Lengths are in mm, and were chosen by eye.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import GeometryCollection, LineString
from shapely.geometry.base import BaseGeometry

from nomogen.chart.application.key_maps import key_maps
from nomogen.chart.application.names import Namer
from nomogen.chart.application.zones import Zone
from nomogen.chart.plot import Facts, LegendEntry, Plot
from nomogen.chart.plot.footer import notes_block
from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.ink import backgrounds, data_ink
from nomogen.chart.plot.layout import NARROW, with_smaller_markers
from nomogen.chart.plot.legend import (
    LegendBlock,
    boxed_legend,
    clear_place,
    flowing_legend,
    stacked,
)
from nomogen.chart.plot.room import MARGIN, Room
from nomogen.drawing.geometry import clipped_line
from nomogen.drawing.options import Options
from nomogen.drawing.paper import Extent
from nomogen.drawing.placement import Obstacles
from nomogen.drawing.regions import clearing, fills, strokes
from nomogen.drawing.scene import Area, Box, Item, Label, Lines, Markers, Scene
from nomogen.drawing.tones import tint
from nomogen.drawing.type.text import bold

# Where the figure is free to grow, the chart's height is a fixed part and a share of its width.
_FIXED_HEIGHT = 45
_HEIGHT_PER_WIDTH = 0.72
_LEAST_HEIGHT = 58.0  # a lower chart has no room for the names of its zones
_KEY_GAP = 2.5  # between the chart and the key
_NOTES_GAP = 1.4  # between the key and the notes
_WIDEST_LEGEND = 44.0  # narrow enough for a corner that the zones leave empty
_BARRIER_PITCH = 1.5  # less than the height of small type, so that no label fits between lines
_TEXT_CLEARANCE = 0.7  # the grid and the dots stop this far from a name

_RIBBON_WIDTH = 1.25  # in a frame that is at least as wide as `_FULL_FRAME`
_FULL_FRAME = 150.0
_RIBBON_DARKNESS = 0.2  # share of black
_NARROW_PEN_WIDTH = 0.78  # times the usual width


def lay_out_zones(plot: Plot, zones: Sequence[Zone], extent: Extent, options: Options) -> Scene:
    """The chart on paper.

    A brief chart has no key. So if a zone finds no room for its name, the legend lists the zones.
    """
    plot = plot.with_notes(options.notes)
    scene = _scene(plot, zones, extent, options)
    printed = {item.text for item in scene.items if isinstance(item, Label)}
    if not options.brief or all(bold(zone.name) in printed for zone in zones):
        return scene
    entries = (LegendEntry(zone.style.swatch, zone.name) for zone in zones)
    return _scene(replace(plot, legend=(*entries, *plot.legend)), zones, extent, options)


def _scene(plot: Plot, zones: Sequence[Zone], extent: Extent, options: Options) -> Scene:
    """Share out the height, place the legend and the names, and list the ink from the back."""
    width, _ = options.size(extent)
    if width < NARROW:
        plot = _for_narrow_figure(plot)
    text_width = width - 2 * MARGIN
    key = LegendBlock() if options.brief else key_maps(plot, zones, text_width)
    notes = stacked([key, notes_block(Facts(), plot.notes, text_width)], _NOTES_GAP)
    wanted_height = _FIXED_HEIGHT + _HEIGHT_PER_WIDTH * width
    room = Room(extent, options, notes, wanted_height, _LEAST_HEIGHT, _KEY_GAP)

    box, footer = room.divide()
    paper = GraphPaper.within(box, plot.x, plot.y)
    legend = boxed_legend(plot.subject, plot.legend, _WIDEST_LEGEND)
    legend_box = _place_for_legend(legend, plot, zones, paper)
    if legend_box is None:
        box, footer = room.divide(flowing_legend(plot.subject, plot.legend, text_width))
        paper = GraphPaper.within(box, plot.x, plot.y)

    zones_in_mm = [_in_mm(zone, paper) for zone in zones]
    ink = data_ink(plot, paper)
    obstacles = [*ink, _barrier(legend_box)] if legend_box else ink
    names = _place_names(plot, zones_in_mm, paper, obstacles)
    items = (
        *backgrounds(plot, paper),
        *_ribbons(zones_in_mm, paper.frame),
        *_with_backdrops_cleared([*paper.grid(), *ink], clearing(names.labels, _TEXT_CLEARANCE)),
        *names.arrows,
        *names.labels,
        *paper.scales(),
        *(legend.at(legend_box.left, legend_box.top) if legend_box else ()),
        *footer,
    )
    return Scene(width, round(box.top + MARGIN, 6), items, description=plot.description)


def _for_narrow_figure(plot: Plot) -> Plot:
    """The plot with finer lines, smaller markers, and only one scale on each axis."""
    curves = []
    for curve in plot.curves:
        pen = replace(curve.pen, width=curve.pen.width * _NARROW_PEN_WIDTH)
        curves.append(replace(curve, pen=pen))
    return replace(
        with_smaller_markers(plot),
        x=replace(plot.x, second=None),
        y=replace(plot.y, second=None),
        curves=tuple(curves),
    )


def _place_for_legend(
    legend: LegendBlock, plot: Plot, zones: Sequence[Zone], paper: GraphPaper
) -> Box | None:
    """A place in the frame where the legend hides no zone and no point, or None."""
    place = clear_place(legend, paper.frame, Obstacles(data_ink(plot, paper)))
    if place is None:
        return None
    if any(_in_mm(zone, paper).area.intersects(shapely.box(*place)) for zone in zones):
        return None
    return place


def _barrier(box: Box) -> Lines:
    """Lines that fill a box, so that no label is put there. They are never drawn."""
    heights = np.linspace(box.bottom, box.top, math.ceil(box.height / _BARRIER_PITCH) + 1)
    return Lines(np.array([[(box.left, y), (box.right, y)] for y in heights]))


def _in_mm(zone: Zone, paper: GraphPaper) -> Zone:
    """The zone with its area and edges converted from logarithms to positions on the paper."""

    def converted(geometry: BaseGeometry) -> BaseGeometry:
        return shapely.transform(geometry, lambda logs: paper.at(10**logs))

    return replace(
        zone,
        area=converted(zone.area),
        open_edges=converted(zone.open_edges),
        edge_labels=tuple((converted(edge), text) for edge, text in zone.edge_labels),
    )


def _place_names(plot: Plot, zones: Sequence[Zone], paper: GraphPaper, ink: list[Item]) -> Namer:
    """Place all the names. Those that have the fewest possible places go first."""
    namer = Namer(zones, paper.frame, ink, _ribbon_width(paper.frame))
    smallest_first = sorted(zones, key=lambda zone: zone.area.area)
    strips = [zone for zone in zones if zone.is_strip]
    namer.name_on_arrows(strips)
    for strip in strips:
        namer.label_edges(strip)
    for zone in smallest_first:
        namer.name_inside(zone)
    for curve in plot.curves:
        if curve.label:
            for line in clipped_line(paper.at(curve.points), paper.frame):
                namer.name_line(curve, line)
    for zone in smallest_first:
        if not zone.is_strip:
            namer.name_along_edges(zone)
    for zone in smallest_first:
        namer.name_by_leader(zone)
    return namer


def _ribbon_width(frame: Box) -> float:
    return _RIBBON_WIDTH * math.sqrt(min(frame.width / _FULL_FRAME, 1))


def _ribbons(zones: Sequence[Zone], frame: Box) -> Iterator[Area]:
    """A stronger tint along the inside of each outline, which shows which side is the zone."""
    width = _ribbon_width(frame)
    for zone in zones:
        both_sides = zone.firm_edges.buffer(width, cap_style="flat", join_style="mitre")
        ribbon = both_sides.intersection(zone.area).intersection(shapely.box(*frame))
        yield from fills(ribbon, tint(zone.style.hue, _RIBBON_DARKNESS))


def _with_backdrops_cleared(items: Sequence[Item], cleared: BaseGeometry) -> Iterator[Item]:
    """The items, with the grid, the diagonals and the dots removed from the `cleared` area.

    A white patch behind each name would be simpler, but it would spoil the tints.
    """
    for item in items:
        if isinstance(item, Lines) and item.backdrop:
            lines = shapely.difference([LineString(line) for line in item.points], cleared)
            yield from strokes(GeometryCollection(list(lines)), item.pen, backdrop=True)
        elif isinstance(item, Markers) and item.backdrop:
            yield replace(item, points=item.points[~shapely.contains_xy(cleared, *item.points.T)])
        else:
            yield item

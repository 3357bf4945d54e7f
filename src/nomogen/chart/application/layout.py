"""An application chart on paper, drawn as a map is: tints, edge ribbons and names in place."""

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

_NOTES_GAP = 2.5
_LEAST_HEIGHT = 58.0
_LEGEND_ROOM = 44.0
_RIBBON = 1.25  # mm wide on a full page
_RIBBON_DARKNESS = 0.2
_FULL_FRAME = 150.0
_LIGHTER = 0.78


def lay_out_zones(plot: Plot, zones: Sequence[Zone], extent: Extent, options: Options) -> Scene:
    """Without its key, a chart has the zones in its legend if any finds no room for a name."""
    plot = plot.with_notes(options.notes)
    scene = _scene(plot, zones, extent, options)
    printed = {item.text for item in scene.items if isinstance(item, Label)}
    if not options.brief or all(bold(zone.name) in printed for zone in zones):
        return scene
    key = (LegendEntry(zone.look.swatch, zone.name) for zone in zones)
    return _scene(replace(plot, legend=(*key, *plot.legend)), zones, extent, options)


def _scene(plot: Plot, zones: Sequence[Zone], extent: Extent, options: Options) -> Scene:
    width, _ = options.size(extent)
    plot = _lightened(plot) if width < NARROW else plot
    measure = width - 2 * MARGIN
    key = LegendBlock() if options.brief else key_maps(plot, zones, measure)
    notes = stacked([key, notes_block(Facts(), plot.notes, measure)], 1.4)
    room = Room(extent, options, notes, 45 + 0.72 * width, _LEAST_HEIGHT, _NOTES_GAP)
    legend = boxed_legend(plot.subject, plot.legend, _LEGEND_ROOM)
    box, foot = room.divide()
    paper = GraphPaper.within(box, plot.x, plot.y)
    card = _card(legend, plot, zones, paper)
    if card is None:
        box, foot = room.divide(flowing_legend(plot.subject, plot.legend, measure))
        paper = GraphPaper.within(box, plot.x, plot.y)
    placed = [_on_paper(zone, paper) for zone in zones]
    ink = data_ink(plot, paper)
    hidden = [_shading(card)] if card else []
    names = _names(plot, placed, paper, [*ink, *hidden])
    items = (
        *backgrounds(plot, paper),
        *_ribbons(placed, paper.frame),
        *_giving_way([*paper.grid(), *ink], clearing(names.labels, 0.7)),
        *names.leaders,
        *names.labels,
        *paper.scales(),
        *(legend.at(card.left, card.top) if card else ()),
        *foot,
    )
    return Scene(width, round(box.top + MARGIN, 6), items, description=plot.description)


def _lightened(plot: Plot) -> Plot:
    """For a narrow figure: finer outlines, smaller markers, and one scale to each axis."""
    return replace(
        with_smaller_markers(plot),
        x=replace(plot.x, second=None),
        y=replace(plot.y, second=None),
        curves=tuple(
            replace(c, pen=replace(c.pen, width=c.pen.width * _LIGHTER)) for c in plot.curves
        ),
    )


def _card(legend: LegendBlock, plot: Plot, zones: Sequence[Zone], paper: GraphPaper) -> Box | None:
    """A place for the legend that hides no zone and no point."""
    place = clear_place(legend, paper.frame, Obstacles(data_ink(plot, paper)))
    covered = place and any(_on_paper(z, paper).area.intersects(shapely.box(*place)) for z in zones)
    return None if covered else place


def _shading(card: Box) -> Lines:
    """Strokes that fill the card, so that no label is put under it."""
    heights = np.linspace(card.bottom, card.top, math.ceil(card.height / 1.5) + 1)
    return Lines(np.array([[(card.left, y), (card.right, y)] for y in heights]))


def _on_paper(zone: Zone, paper: GraphPaper) -> Zone:
    def at(geometry: BaseGeometry) -> BaseGeometry:
        return shapely.transform(geometry, lambda logs: paper.at(10**logs))

    captions = tuple((at(line), text) for line, text in zone.captions)
    return replace(zone, area=at(zone.area), open_edges=at(zone.open_edges), captions=captions)


def _names(plot: Plot, zones: Sequence[Zone], paper: GraphPaper, ink: list[Item]) -> Namer:
    namer = Namer(zones, paper.frame, ink, _ribbon_breadth(paper.frame))
    smallest_first = sorted(zones, key=lambda zone: zone.area.area)
    bands = [zone for zone in zones if zone.captions]
    namer.span_bands(bands)
    for zone in bands:
        namer.caption_edges(zone)
    for zone in smallest_first:
        namer.name_zone(zone)
    for curve in plot.curves:
        for line in clipped_line(paper.at(curve.points), paper.frame) if curve.label else ():
            namer.name_line(curve, line)
    for zone in (zone for zone in smallest_first if not zone.captions):
        namer.name_edges(zone)
    for zone in smallest_first:
        namer.lead_to(zone)
    return namer


def _ribbon_breadth(frame: Box) -> float:
    return _RIBBON * math.sqrt(min(frame.width / _FULL_FRAME, 1))


def _ribbons(zones: Sequence[Zone], frame: Box) -> Iterator[Area]:
    """A stronger tint along the inside of each outline shows which side of it is the zone."""
    for zone in zones:
        strip = zone.firm_edges.buffer(_ribbon_breadth(frame), cap_style="flat", join_style="mitre")
        ribbon = strip.intersection(zone.area).intersection(shapely.box(*frame))
        yield from fills(ribbon, tint(zone.look.hue, _RIBBON_DARKNESS))


def _giving_way(items: Sequence[Item], room: BaseGeometry) -> Iterator[Item]:
    """Grid, diagonals and units give way to lettering; a patch behind it would spoil the tints."""
    for item in items:
        if isinstance(item, Lines) and item.backdrop:
            lines = shapely.difference([LineString(line) for line in item.points], room)
            yield from strokes(GeometryCollection(list(lines)), item.pen, backdrop=True)
        elif isinstance(item, Markers) and item.backdrop:
            yield replace(item, points=item.points[~shapely.contains_xy(room, *item.points.T)])
        else:
            yield item

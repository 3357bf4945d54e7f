"""A plot laid out on paper: frame and data, then the legend, then labels, with notes beneath."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from nomogen.chart.plot.footer import notes_block
from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.ink import data_ink, grounds, on_paper
from nomogen.chart.plot.labels import Labeller
from nomogen.chart.plot.legend import LegendBlock, boxed_legend, clear_place, flowing_legend
from nomogen.chart.plot.panels import arranged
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

NARROW = 130.0  # mm
_SMALLER_MARKERS = 0.78
_HEMMED = 9.0  # mm, within which another plant is in the way of a name
_LEAST_CHART_HEIGHT = 45.0
_CHART_SHARE = 0.88  # of the guide height
_TALLEST = 1.3  # of the width
_WIDEST_LEGEND = 0.7  # share of the frame, beyond which no axis is lengthened for it
# How far the upright axis may be lengthened, below and above, to make room for the legend.
_STRETCHES = ((0, 0.1), (0.1, 0), (0, 0.22), (0.22, 0), (0, 0.38), (0.38, 0))


def lay_out(plot: Plot, extent: Extent, options: Options) -> Scene:
    width, guide = options.size(extent)
    plot = lightened(plot) if width < NARROW else plot
    measure = width - 2 * MARGIN
    notes = notes_block(plot.facts, (*plot.cautions, *plot.notes), measure)
    wanted = min(_CHART_SHARE * guide, _TALLEST * width)
    room = Room(extent, options, notes, wanted, _LEAST_CHART_HEIGHT)
    box, items = _in_panels(plot, room) or _in_one_frame(plot, room)
    return Scene(width, round(box.top + MARGIN, 6), tuple(items), description=plot.description)


def lightened(plot: Plot) -> Plot:
    """With smaller markers, which would otherwise hide the lines of a narrow figure."""
    sized = ((p, replace(p.marker, size=p.marker.size * _SMALLER_MARKERS)) for p in plot.points)
    points = tuple(replace(points, marker=marker) for points, marker in sized)
    return replace(plot, points=points, panels=tuple(map(lightened, plot.panels)))


def _in_panels(plot: Plot, room: Room) -> tuple[Box, list[Item]] | None:
    if not plot.panels:
        return None
    try:
        box, foot = room.above(flowing_legend("", plot.legend, room.above()[0].width))
    except NoRoom:
        return None
    if (panels := arranged(plot, box)) is None:
        return None
    frames = zip(plot.panels, panels.papers, strict=True)
    ink = (item for part, paper in frames for item in _framed(part, paper, data_ink(part, paper)))
    return box, [*ink, *panels.lettering, *foot]


def _in_one_frame(plot: Plot, room: Room) -> tuple[Box, list[Item]]:
    box, foot = room.above()
    frame = GraphPaper.within(box, plot.x, plot.y).frame
    legend = boxed_legend(plot.subject, plot.legend, frame.width)
    if found := _paper_with_room(plot, box, legend):
        paper, ink, card = found
        inset = legend.at(card.left, card.top) if card else []
        return box, [*_framed(plot, paper, ink, card), *inset, *foot]
    box, foot = room.above(flowing_legend(plot.subject, plot.legend, box.width))
    paper = GraphPaper.within(box, plot.x, plot.y)
    return box, _framed(plot, paper, data_ink(plot, paper)) + foot


def _framed(plot: Plot, paper: GraphPaper, ink: list[Item], card: Box | None = None) -> list[Item]:
    tints = grounds(plot, paper)
    # A label's ground would hide the units of a crowd, though it may hide hatching.
    solid = [_as_obstacle(item) if isinstance(item, Markers) else item for item in ink]
    labeller = Labeller(paper.frame, solid, tints)
    if card:
        labeller.keep_off(card)
    _name_everything(plot, paper, labeller)
    return [*tints, *paper.grid(), *ink, *labeller.items, *paper.scales()]


def _paper_with_room(
    plot: Plot, box: Box, legend: LegendBlock
) -> tuple[GraphPaper, list[Item], Box | None] | None:
    for y in _stretched(plot.y):
        paper = GraphPaper.within(box, plot.x, y)
        ink = data_ink(plot, paper)
        if not legend.items:
            return paper, ink, None
        if card := clear_place(legend, paper.frame, Obstacles(map(_as_obstacle, ink))):
            return paper, ink, card
        if legend.width > _WIDEST_LEGEND * paper.frame.width:
            break
    return None


def _as_obstacle(item: Item) -> Item:
    """Hatching and a crowd of units are a backdrop, but no legend may hide them."""
    if isinstance(item, Markers) or (isinstance(item, Lines) and len(item.points) > 1):
        return replace(item, backdrop=False)
    return item


def _stretched(axis: Axis) -> Iterator[Axis]:
    yield axis
    if axis.even:
        return
    factor, ratio = axis.scale.factor, axis.high / axis.low
    tried = {(axis.low, axis.high)}
    for below, above in _STRETCHES:
        low, high = round_ends(factor * axis.low / ratio**below, factor * axis.high * ratio**above)
        ends = (low / factor if below else axis.low, high / factor if above else axis.high)
        if ends not in tried:
            tried.add(ends)
            yield replace(axis, low=ends[0], high=ends[1])


def _name_everything(plot: Plot, paper: GraphPaper, labeller: Labeller) -> None:
    polygons = [(r, shape) for r in plot.regions if len(shape := on_paper(r.points, paper))]
    for region, polygon in polygons:
        if region.label:
            others = [other for _, other in polygons if other is not polygon]
            labeller.within(
                polygon, region.label, region.pen.colour if region.pen else BLACK, others
            )
    lines = [
        (curve, max(pieces, key=lambda piece: float(np.ptp(piece, axis=0).sum())))
        for curve in plot.curves
        if (pieces := clipped_line(paper.at(curve.points), paper.frame))
    ]
    names = _named_spots(plot, paper)
    spots = np.array(list(names)).reshape(-1, 2)
    for curve, line in reversed(lines):
        if curve.label:
            others = [n for c, n in lines if n is not line and not c.backdrop]
            labeller.along(line, curve, others, spots)
    # Plants hemmed in by others have the fewest ways out, so they choose first.
    gaps = np.hypot(*(spots[:, np.newaxis] - spots).T)
    crowding = (_HEMMED - gaps).clip(min=0).sum(axis=0)
    texts = list(names.values())
    for index in np.argsort(-crowding.round(6), kind="stable"):
        labeller.beside(spots[index], texts[index], np.delete(spots, index, axis=0))


def _named_spots(plot: Plot, paper: GraphPaper) -> dict[tuple[float, float], str]:
    """Plants that plot on one spot share a label."""
    spots: dict[tuple[float, float], list[str]] = {}
    for points in (points for points in plot.points if points.names):
        placed = paper.at(points.points)
        shown = inside(placed, paper.frame)
        for (x, y), name in compress(zip(placed.round(2), points.names, strict=True), shown):
            spots.setdefault((x, y), []).extend([name] if name else [])
    return {spot: ", ".join(dict.fromkeys(names)) for spot, names in spots.items() if names}

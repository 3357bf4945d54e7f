"""The key of an application chart: each zone and its units in miniature, over its facts."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from nomogen.chart.application.zones import OPEN_EDGE, Zone
from nomogen.chart.plot import Plot
from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.legend import LegendBlock, stacked, text_block
from nomogen.drawing.geometry import inside
from nomogen.drawing.regions import fills, strokes
from nomogen.drawing.scene import Area, Box, Item, Lines, Markers, paragraph
from nomogen.drawing.style import HAIRLINE, MINOR_GRID, SMALL, THIN, Pen
from nomogen.drawing.tones import tint
from nomogen.drawing.type.text import rich

_NARROWEST = 20.0  # mm, of a column
_GUTTER = 1.6
_MAP_WIDTH = 1.85  # times the root of the measure, in mm
_MAP_SHAPE = 0.72
_DARKNESS = 0.12
_DOT = 0.14
_FINER = 0.6


def key_maps(plot: Plot, zones: Sequence[Zone], measure: float) -> LegendBlock:
    """`plot.facts` has a row for each zone."""
    rows = math.ceil(len(zones) / max(measure // _NARROWEST, 1))
    across = math.ceil(len(zones) / rows)
    pitch = (measure + _GUTTER) / across
    width = min(pitch - _GUTTER, _MAP_WIDTH * math.sqrt(measure))
    columns = [_column(plot, zones, number, pitch - _GUTTER, width) for number in range(len(zones))]
    tiers = (columns[first : first + across] for first in range(0, len(columns), across))
    rule = LegendBlock((Lines.through([(0, 0), (measure, 0)], THIN),), measure)
    return stacked([rule, *(_abreast(tier, pitch) for tier in tiers), rule], 1.2)


def _abreast(blocks: Sequence[LegendBlock], pitch: float) -> LegendBlock:
    items = (item for number, block in enumerate(blocks) for item in block.at(number * pitch, 0))
    return LegendBlock(tuple(items), len(blocks) * pitch - _GUTTER, max(b.height for b in blocks))


def _column(
    plot: Plot, zones: Sequence[Zone], number: int, measure: float, width: float
) -> LegendBlock:
    _, cells = plot.facts.rows[number]
    texts = (rich(c.before, t, c.after) for c, t in zip(plot.facts.columns, cells, strict=True))
    name, *facts = (text_block(paragraph(text, 0, 0, measure, SMALL)) for text in texts)
    miniature = _miniature(plot, zones, zones[number], width)
    return stacked([name, miniature, *facts])


def _miniature(plot: Plot, zones: Sequence[Zone], zone: Zone, width: float) -> LegendBlock:
    """The other zones are there in hairlines, to find the place by."""
    paper = GraphPaper(Box(0, -_MAP_SHAPE * width, width, 0), plot.x, plot.y)
    others = [other.area.boundary for other in zones if other is not zone]
    logs = np.array([zone.area, zone.firm_edges, zone.open_edges, *others])
    placed = shapely.transform(logs, lambda xy: paper.at(10**xy))
    area, firm, opened, *rest = shapely.clip_by_rect(shapely.simplify(placed, 0.04), *paper.frame)
    units = paper.at(10 ** shapely.get_coordinates(zone.units))
    items: list[Item] = [
        *strokes(shapely.GeometryCollection(rest), MINOR_GRID),
        *fills(area, tint(zone.look.hue, _DARKNESS)),
        Markers(units[inside(units, paper.frame)], size=_DOT, colour=zone.ink, backdrop=True),
        *strokes(firm, _finer(zone.look.pen)),
        *strokes(opened, _finer(OPEN_EDGE)),
        Area(paper.frame.corners(), pen=HAIRLINE),
    ]
    return LegendBlock(tuple(items), width, paper.frame.height + 1.2)


def _finer(pen: Pen) -> Pen:
    return replace(pen, width=_FINER * pen.width, dashes=tuple(_FINER * d for d in pen.dashes))

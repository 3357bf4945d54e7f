"""The key of an application chart: each zone's name, a small map of it, and its facts.

Lengths are in mm, and were chosen by eye.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from nomogen.chart.application.zones import OPEN_EDGE, Zone
from nomogen.chart.plot import LegendColumn, Plot
from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.legend import LegendBlock, stacked, text_block
from nomogen.drawing.geometry import inside
from nomogen.drawing.regions import fills, strokes
from nomogen.drawing.scene import Area, Box, Item, Lines, Markers, paragraph
from nomogen.drawing.style import HAIRLINE, MINOR_GRID, SMALL, THIN, Pen
from nomogen.drawing.tones import tint
from nomogen.drawing.type.text import Text, rich

_NARROWEST_COLUMN = 20.0
_GUTTER = 1.6  # between columns
_GAP = 1.2  # between rows, and under each map
_WIDEST_MAP = 1.85  # times the square root of the key's width, so that a few maps stay small
_MAP_HEIGHT = 0.72  # times its width
_TINT_DARKNESS = 0.12  # share of black
_DOT_SIZE = 0.14
_PEN_SCALE = 0.6  # lines and dashes are this much of their size on the chart
_SMALLEST_DETAIL = 0.04  # finer detail of an outline would not show, and is dropped


def key_maps(plot: Plot, zones: Sequence[Zone], width: float) -> LegendBlock:
    """The whole key, between two rules. `plot.facts` must have a row for each zone."""
    # Use as few rows as will fit, and share the zones evenly among them.
    row_count = math.ceil(len(zones) / max(width // _NARROWEST_COLUMN, 1))
    per_row = math.ceil(len(zones) / row_count)
    pitch = (width + _GUTTER) / per_row
    column_width = pitch - _GUTTER
    map_width = min(column_width, _WIDEST_MAP * math.sqrt(width))
    columns = []
    for zone, (_, cells) in zip(zones, plot.facts.rows, strict=True):
        name, *facts = _cell_blocks(plot.facts.columns, cells, column_width)
        columns.append(stacked([name, _map(plot, zones, zone, map_width), *facts]))
    rows = [
        _side_by_side(columns[first : first + per_row], pitch)
        for first in range(0, len(columns), per_row)
    ]
    rule = LegendBlock((Lines.through([(0, 0), (width, 0)], THIN),), width)
    return stacked([rule, *rows, rule], _GAP)


def _side_by_side(blocks: Sequence[LegendBlock], pitch: float) -> LegendBlock:
    items = (item for number, block in enumerate(blocks) for item in block.at(number * pitch, 0))
    height = max(block.height for block in blocks)
    return LegendBlock(tuple(items), len(blocks) * pitch - _GUTTER, height)


def _cell_blocks(
    columns: Sequence[LegendColumn], cells: Sequence[Text], max_width: float
) -> Iterator[LegendBlock]:
    """Each cell of one row of the facts, as a paragraph."""
    for column, cell in zip(columns, cells, strict=True):
        text = rich(column.before, cell, column.after)
        yield text_block(paragraph(text, 0, 0, max_width, SMALL))


def _map(plot: Plot, zones: Sequence[Zone], zone: Zone, width: float) -> LegendBlock:
    """A small map of one zone and its units. The other zones are in faint lines, for reference."""
    paper = GraphPaper(Box(0, -_MAP_HEIGHT * width, width, 0), plot.x, plot.y)
    others = [other.area.boundary for other in zones if other is not zone]
    in_logs = np.array([zone.area, zone.firm_edges, zone.open_edges, *others])
    in_mm = shapely.transform(in_logs, lambda logs: paper.at(10**logs))
    clipped = shapely.clip_by_rect(shapely.simplify(in_mm, _SMALLEST_DETAIL), *paper.frame)
    area, firm_edges, open_edges, *other_outlines = clipped
    units = paper.at(10 ** shapely.get_coordinates(zone.units))
    units = units[inside(units, paper.frame)]
    items: list[Item] = [
        *strokes(shapely.GeometryCollection(other_outlines), MINOR_GRID),
        *fills(area, tint(zone.style.hue, _TINT_DARKNESS)),
        Markers(units, size=_DOT_SIZE, colour=zone.text_colour, backdrop=True),
        *strokes(firm_edges, _finer(zone.style.pen)),
        *strokes(open_edges, _finer(OPEN_EDGE)),
        Area(paper.frame.corners(), pen=HAIRLINE),
    ]
    return LegendBlock(tuple(items), width, paper.frame.height + _GAP)


def _finer(pen: Pen) -> Pen:
    dashes = tuple(_PEN_SCALE * dash for dash in pen.dashes)
    return replace(pen, width=_PEN_SCALE * pen.width, dashes=dashes)

"""The data of a plot, and samples of it for the legend, as items of a scene."""

from dataclasses import replace

import numpy as np

from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.values import Band, Marker, Plot, Points, Region, SiteMark, Swatch
from nomogen.drawing.geometry import clipped_line, clipped_polygon, hatching, inside
from nomogen.drawing.scene import Area, Box, Item, Lines, Markers
from nomogen.drawing.style import GREY, Pen
from nomogen.relations.units import Array

SWATCH_WIDTH = 9.0
_HATCH_SPACING = 1.6
_CAP = 0.9  # on each side of an error bar
_MOST_MARKERS = 3000
_FINEST = 0.4  # mm between markers that are told apart in a crowd


def grounds(plot: Plot, paper: GraphPaper) -> list[Area]:
    """The tints that lie under the grid."""
    outlines = [(region.points, region.fill) for region in plot.regions]
    outlines += [(np.concatenate([b.lower, b.upper[::-1]]), b.fill) for b in plot.bands]
    areas = (Area(on_paper(points, paper), fill) for points, fill in outlines if fill)
    return [area for area in areas if len(area.points)]


def data_ink(plot: Plot, paper: GraphPaper) -> list[Item]:
    """Everything that lies over the grid, but for labels."""
    items = [item for region in plot.regions for item in _region(region, paper)]
    items += [_points(points, paper) for points in plot.points if points.backdrop]
    items += [item for band in plot.bands for item in _band_edges(band, paper)]
    for curve in plot.curves:
        items += _line(curve.points, curve.pen, paper, curve.backdrop)
    items += [_points(points, paper) for points in plot.points if not points.backdrop]
    return items + (site_ink(plot.site, paper) if plot.site else [])


def site_ink(site: SiteMark, paper: GraphPaper) -> list[Item]:
    x, y = paper.at((site.x, site.y))
    guides = np.array([[(x, y), (paper.frame.left, y)], [(x, y), (x, paper.frame.bottom)]])
    spot = np.array([(x, y)])
    return [Lines(guides, site.guide), markers(spot, site.ring), markers(spot, site.marker)]


def swatch_ink(swatch: Swatch, left: float, y: float) -> list[Item]:
    """A sample `SWATCH_WIDTH` long, centred on the height `y`."""
    items: list[Item] = []
    patch = Box(left, y - 1.1, left + SWATCH_WIDTH, y + 1.1).corners()
    line = [Lines.through([(left, y), (left + SWATCH_WIDTH, y)], swatch.pen)] if swatch.pen else []
    if swatch.edge:
        sides = Lines(patch[[[0, 1], [3, 2]]], swatch.edge)
        items += [*([Area(patch, swatch.fill)] if swatch.fill else []), sides, *line]
    elif swatch.fill or swatch.hatch is not None:
        items += [Area(patch, swatch.fill, swatch.pen), *_hatch(patch, swatch.hatch, swatch.pen)]
    else:
        items += line
    if swatch.bar:
        middle = left + SWATCH_WIDTH / 2
        items.append(Lines(_capped(np.array([(middle, y - 1.2), (middle, y + 1.2)])), swatch.bar))
    if swatch.marker:
        items.append(markers(np.array([(left + SWATCH_WIDTH / 2, y)]), swatch.marker))
    return items


def markers(points: Array, marker: Marker) -> Markers:
    return Markers(points, marker.shape, marker.size, marker.colour, marker.hollow)


def on_paper(polygon: Array, paper: GraphPaper) -> Array:
    return clipped_polygon(paper.at(polygon), paper.frame)


def _region(region: Region, paper: GraphPaper) -> list[Item]:
    polygon = on_paper(region.points, paper)
    if not len(polygon):
        return []
    ring = np.concatenate([region.points, region.points[:1]])
    outline = _line(ring, region.pen, paper) if region.pen else []
    return [*_hatch(polygon, region.hatch, region.pen), *outline]


def _hatch(polygon: Array, angle: float | None, outline: Pen | None) -> list[Item]:
    if angle is None:
        return []
    pen = Pen(0.25, outline.colour if outline else GREY)
    return [Lines(hatching(polygon, angle, _HATCH_SPACING), pen, backdrop=True)]


def _band_edges(band: Band, paper: GraphPaper) -> list[Item]:
    if not band.bars:
        return [*_line(band.lower, band.pen, paper), *_line(band.upper, band.pen, paper)]
    bars = paper.at(np.stack([band.lower, band.upper], axis=1))
    strokes = (stroke for bar in bars for stroke in _capped(bar))
    return [Lines.through(p, band.pen) for s in strokes for p in clipped_line(s, paper.frame)]


def _capped(bar: Array) -> Array:
    return np.array([bar, *(end + np.array([(-_CAP, 0), (_CAP, 0)]) for end in bar)])


def _line(points: Array, pen: Pen, paper: GraphPaper, backdrop: bool = False) -> list[Item]:
    pieces = clipped_line(paper.at(points), paper.frame)
    return [Lines.through(piece, pen, backdrop) for piece in pieces]


def _points(points: Points, paper: GraphPaper) -> Markers:
    placed = paper.at(points.points)
    placed = placed[inside(placed, paper.frame)]
    if len(placed) > _MOST_MARKERS:
        # Markers that all but cover one another add bytes and time, and no ink.
        cells = np.round(placed / max(points.marker.size / 3, _FINEST)) @ (1, 1e6)
        placed = placed[np.unique(cells, return_index=True)[1]]
    return replace(markers(placed, points.marker), backdrop=points.backdrop)

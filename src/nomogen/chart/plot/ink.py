"""The data of a plot, and the swatches of its legend, as items of a scene. Lengths are in mm."""

from dataclasses import replace

import numpy as np

from nomogen.chart.plot.graph_paper import GraphPaper
from nomogen.chart.plot.values import Band, Marker, Plot, Points, Region, SiteMark, Swatch
from nomogen.drawing.geometry import clipped_line, clipped_polygon, hatching, inside
from nomogen.drawing.scene import Area, Box, Item, Lines, Markers
from nomogen.drawing.style import GREY, Pen
from nomogen.relations.units import Array

SWATCH_WIDTH = 9.0  # long enough to show a pattern of dashes
_PATCH_HALF_HEIGHT = 1.1  # of a swatch's patch, so that it fits in a line of small type
_BAR_HALF_HEIGHT = 1.2  # of a swatch's error bar
_CAP = 0.9  # how far the cap of an error bar reaches to each side
_HATCH_SPACING = 1.6  # open enough for the grid to show through
_HATCH_WIDTH = 0.25  # points

# Markers that almost cover one another add bytes and time but no ink. In a larger series than
# this, only one marker is kept in each cell of a fine grid.
_MOST_MARKERS = 3000
_CELLS_PER_MARKER = 3  # across its width
_SMALLEST_CELL = 0.4  # markers closer than this cannot be told apart
_MOST_COLUMNS = 1e6  # more than any page has, so column + row × this is unique to each cell


def backgrounds(plot: Plot, paper: GraphPaper) -> list[Area]:
    """The fills of the regions and bands, which lie under the grid."""
    polygons = [(region.points, region.fill) for region in plot.regions]
    polygons += [(np.concatenate([band.lower, band.upper[::-1]]), band.fill) for band in plot.bands]
    areas = (Area(on_paper(points, paper), fill) for points, fill in polygons if fill)
    return [area for area in areas if len(area.points)]


def data_ink(plot: Plot, paper: GraphPaper) -> list[Item]:
    """Everything that lies over the grid except the labels, in the order of painting."""
    items = [item for region in plot.regions for item in _region(region, paper)]
    items += [_points(points, paper) for points in plot.points if points.backdrop]
    items += [item for band in plot.bands for item in _band_edges(band, paper)]
    for curve in plot.curves:
        items += _line(curve.points, curve.pen, paper, curve.backdrop)
    items += [_points(points, paper) for points in plot.points if not points.backdrop]
    if plot.site:
        items += _site_ink(plot.site, paper)
    return items


def swatch_ink(swatch: Swatch, left: float, y: float) -> list[Item]:
    """Draw a swatch `SWATCH_WIDTH` long, centred on the height `y`."""
    items: list[Item] = []
    middle, right = left + SWATCH_WIDTH / 2, left + SWATCH_WIDTH
    patch = Box(left, y - _PATCH_HALF_HEIGHT, right, y + _PATCH_HALF_HEIGHT).corners()
    line = [Lines.through([(left, y), (right, y)], swatch.pen)] if swatch.pen else []
    if swatch.edge:
        if swatch.fill:
            items.append(Area(patch, swatch.fill))
        lower_left, lower_right, upper_right, upper_left = patch
        sides = np.array([(lower_left, lower_right), (upper_left, upper_right)])
        items += [Lines(sides, swatch.edge), *line]
    elif swatch.fill or swatch.hatch is not None:
        items += [Area(patch, swatch.fill, swatch.pen), *_hatch(patch, swatch.hatch, swatch.pen)]
    else:
        items += line
    if swatch.bar:
        bar = np.array([(middle, y - _BAR_HALF_HEIGHT), (middle, y + _BAR_HALF_HEIGHT)])
        items.append(Lines(_with_caps(bar), swatch.bar))
    if swatch.marker:
        items.append(_markers(np.array([(middle, y)]), swatch.marker))
    return items


def on_paper(polygon: Array, paper: GraphPaper) -> Array:
    """Convert a polygon from data to mm, and clip it to the frame."""
    return clipped_polygon(paper.at(polygon), paper.frame)


def _site_ink(site: SiteMark, paper: GraphPaper) -> list[Item]:
    x, y = paper.at((site.x, site.y))
    guides = np.array([[(x, y), (paper.frame.left, y)], [(x, y), (x, paper.frame.bottom)]])
    point = np.array([(x, y)])
    return [Lines(guides, site.guide), _markers(point, site.ring), _markers(point, site.marker)]


def _markers(points: Array, marker: Marker) -> Markers:
    return Markers(points, marker.shape, marker.size, marker.colour, marker.hollow)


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
    pen = Pen(_HATCH_WIDTH, outline.colour if outline else GREY)
    return [Lines(hatching(polygon, angle, _HATCH_SPACING), pen, backdrop=True)]


def _band_edges(band: Band, paper: GraphPaper) -> list[Item]:
    if not band.bars:
        return [*_line(band.lower, band.pen, paper), *_line(band.upper, band.pen, paper)]
    items: list[Item] = []
    for bar in paper.at(np.stack([band.lower, band.upper], axis=1)):
        for stroke in _with_caps(bar):
            items += [Lines.through(piece, band.pen) for piece in clipped_line(stroke, paper.frame)]
    return items


def _with_caps(bar: Array) -> Array:
    """The three strokes of an error bar: the bar, and a level cap at each end."""
    cap = np.array([(-_CAP, 0), (_CAP, 0)])
    bottom, top = bar
    return np.array([bar, bottom + cap, top + cap])


def _line(points: Array, pen: Pen, paper: GraphPaper, backdrop: bool = False) -> list[Item]:
    pieces = clipped_line(paper.at(points), paper.frame)
    return [Lines.through(piece, pen, backdrop) for piece in pieces]


def _points(points: Points, paper: GraphPaper) -> Markers:
    placed = paper.at(points.points)
    placed = placed[inside(placed, paper.frame)]
    if len(placed) > _MOST_MARKERS:
        placed = _thinned(placed, points.marker)
    return replace(_markers(placed, points.marker), backdrop=points.backdrop)


def _thinned(points: Array, marker: Marker) -> Array:
    """Keep only the first point in each cell of a grid that is finer than the marker."""
    cell = max(marker.size / _CELLS_PER_MARKER, _SMALLEST_CELL)
    columns, rows = np.round(points / cell).T
    _, first_in_cell = np.unique(columns + rows * _MOST_COLUMNS, return_index=True)
    return points[first_in_cell]

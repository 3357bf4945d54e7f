"""The places where the name of a zone could stand, best first. Lengths are in mm.

Nothing here tests whether a place is free; `names` does that. The weights were chosen by eye.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from nomogen.chart.application.zones import Zone
from nomogen.chart.plot.label_places import left_normals
from nomogen.drawing.geometry import stations
from nomogen.drawing.placement import upright_angle
from nomogen.drawing.scene import Box, Label
from nomogen.relations.units import Array

CORNER_TOLERANCE = 0.3  # an outline that bends by less than this is treated as straight

# For a name inside a zone. The grid and the number of places are limited to save time.
_FINEST_GRID = 1.0
_GRID_STEPS = 18  # across a square that has the zone's area
_MOST_CENTRES = 40
_INK_REACH = 1.0  # ink that is farther outside the area's bounding box is ignored
_WORD_SHAPE = np.array([0.45, 1])  # a word is wide, so room beside it counts for less than above
_OFF_CENTRE_COST = 0.01  # per mm; it settles ties in favour of the middle
_LEAST_ELONGATION = 3.0  # length over breadth, of an area that is named along its length
_STEEPEST_NAME = 50  # degrees; a steeper name is hard to read

# For an arrow across a strip.
_CHORD_MARGIN = 4.5  # from each side of the frame, to leave room for the name
_CHORD_STEP = 2.5
_MOST_CHORDS = 12
_ARROWS_ACROSS = 9  # arrows are far enough apart if so many would fit across the frame
_SPACING_MERIT = 10  # per mm from the nearest arrow; each mm of the arrow's length has merit 1
_RIGHTWARD_COST = 0.1  # per mm; it settles ties in favour of the left

# For a name along an edge.
_EDGE_STEP = 1.5
_PROBE = 0.1  # the step from an edge by which its inner side is found
_HALF_HEIGHT = 1.3  # of small type
_OTHER_EDGE_GAP = 0.4  # the name must be nearer by this much to its own edge than to another
_OVERLAP_MERIT = 12  # for each other zone at the place, since an edge needs its name most there
_MOST_OVERLAPS = 2
_FAR_FROM_CORNER = 20  # each mm from a corner has merit 1, up to this distance
_UPRIGHT_COST = 6  # times the sine of the slope, since level text is easier to read


def open_centres(area: BaseGeometry, edges: BaseGeometry, dots: BaseGeometry) -> list[list[float]]:
    """The points of a grid over `area` that are farthest from the edges and the dots."""
    step = max(_FINEST_GRID, math.sqrt(area.area) / _GRID_STEPS)
    left, bottom, right, top = area.bounds
    grid = np.mgrid[left:right:step, bottom:top:step].reshape(2, -1).T
    centres = grid[shapely.contains_xy(area, *grid.T)]

    # Distances are measured with x compressed, which makes a word more nearly round.
    around = Box(*area.bounds).grown(_INK_REACH)
    near_ink = np.array([shapely.clip_by_rect(each, *around) for each in (edges, dots)])
    ink = shapely.transform(near_ink, lambda xy: xy * _WORD_SHAPE)
    to_edges, to_dots = shapely.distance(shapely.points(centres * _WORD_SHAPE), ink[:, np.newaxis])
    merits = np.fmin(to_edges, to_dots)  # the distance to nothing is NaN, which fmin ignores
    merits -= _OFF_CENTRE_COST * np.hypot(*(centres - shapely.get_coordinates(area.centroid)).T)
    best: list[list[float]] = centres[_best_first(merits)].tolist()
    return best[:_MOST_CENTRES]


def name_angles(area: BaseGeometry) -> list[float]:
    """The angles at which to try a name: along the area if it is long and not steep, then level."""
    largest = max(shapely.get_parts(area), key=lambda part: part.area)
    corners = shapely.get_coordinates(shapely.oriented_envelope(largest))
    short, long = sorted(np.diff(corners[:3], axis=0), key=lambda side: math.hypot(*side))
    slope = upright_angle(long)
    if math.hypot(*long) > _LEAST_ELONGATION * math.hypot(*short) and abs(slope) < _STEEPEST_NAME:
        return [slope, 0.0]
    return [0.0]


def upright_chords(strip: Zone, frame: Box) -> Array:
    """Upright lines across a strip, as rows of x, lower y and upper y.

    All start on the strip's lower edge. Those that the top of the frame cuts short are given only
    if there are no others.
    """
    xs = np.arange(frame.left + _CHORD_MARGIN, frame.right - _CHORD_MARGIN, _CHORD_STEP)
    uprights = shapely.linestrings([[(x, frame.bottom), (x, frame.top)] for x in xs])
    x, low, _, high = shapely.bounds(shapely.intersection(uprights, strip.area)).T
    chords = np.column_stack([x, low, high])
    starts_on_edge = low > frame.bottom
    is_whole = starts_on_edge & (high < frame.top)
    return np.asarray(chords[is_whole] if is_whole.any() else chords[starts_on_edge])


def best_chords(chords: Array, arrow_xs: Sequence[float], frame: Box) -> list[list[float]]:
    """The chords that are farthest from the arrows already drawn, and then the longest."""
    xs, lows, highs = chords.T
    far_enough = frame.width / _ARROWS_ACROSS
    spacing = np.abs(xs[:, np.newaxis] - np.array(arrow_xs)).min(axis=1, initial=far_enough)
    merits = _SPACING_MERIT * spacing + highs - lows - _RIGHTWARD_COST * xs
    best: list[list[float]] = chords[_best_first(merits)].tolist()
    return best[:_MOST_CHORDS]


def labels_inside_edges(
    label: Label, edges: BaseGeometry, zone: Zone, zones: Sequence[Zone], ribbon_width: float
) -> Iterator[Label]:
    """The label at each place along these edges of the zone, just inside its ribbon."""
    lines = shapely.get_parts(edges)
    if not len(lines):
        return
    along_each = [_even_stations(line) for line in lines]
    feet = np.vstack([points for points, _ in along_each])
    tangents = np.vstack([directions for _, directions in along_each])
    normals = left_normals(tangents)
    inward = np.where(shapely.contains_xy(zone.area, *(feet + _PROBE * normals).T), 1, -1)
    inset = ribbon_width + _HALF_HEIGHT
    centres = feet + inset * inward[:, np.newaxis] * normals

    others = [other.area for other in zones if other is not zone]
    overlaps = sum(shapely.contains_xy(area, *centres.T) for area in others)
    other_edges = shapely.union_all(shapely.boundary(others))
    to_other_edge = shapely.distance(shapely.points(centres), other_edges)
    corners = shapely.get_coordinates(shapely.simplify(lines, CORNER_TOLERANCE))
    to_corner = shapely.distance(shapely.points(feet), shapely.multipoints(corners))

    merits = (
        _OVERLAP_MERIT * np.minimum(overlaps, _MOST_OVERLAPS)
        + np.minimum(to_corner, _FAR_FROM_CORNER)
        - _UPRIGHT_COST * np.abs(tangents[:, 1])
    )
    usable = (to_corner > label.line.width / 2) & (to_other_edge > inset + _OTHER_EDGE_GAP)
    order = _best_first(merits)
    for index in order[np.asarray(usable)[order]]:
        yield turned_to(label, centres[index], tangents[index])


def turned_to(label: Label, centre: Array, tangent: Array) -> Label:
    """The label moved to `centre`, and turned to lie along `tangent`."""
    return replace(label, x=float(centre[0]), y=float(centre[1]), angle=upright_angle(tangent))


def _even_stations(line: BaseGeometry) -> tuple[Array, Array]:
    """Evenly spaced points from end to end of a line, and its tangent at each."""
    count = int(line.length / _EDGE_STEP) + 2
    return stations(shapely.get_coordinates(line), np.linspace(0, 1, count))


def _best_first(merits: Array) -> NDArray[np.intp]:
    """The indices by falling merit. Merits are rounded so that all machines settle ties alike."""
    return np.argsort(-merits.round(3), kind="stable")

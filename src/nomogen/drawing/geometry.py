"""Plane geometry on paper: clipping, hatching, arrowheads and walking along a line."""

import numpy as np
from numpy.typing import NDArray

from nomogen.drawing.scene import Area, Box
from nomogen.drawing.style import BLACK, HAIRLINE, Pen
from nomogen.relations.units import Array

ARROW_LENGTH = 1.9  # mm, about the height of a digit
_ARROW_SPREAD = 0.175  # half the width over the length


def cross(one: Array, other: Array) -> Array:
    """The cross product of plane vectors. It is positive if `other` is to the left of `one`."""
    return np.asarray(one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0])


def inside(points: Array, box: Box) -> NDArray[np.bool_]:
    """Whether each point lies in the box or on its edge."""
    near = box.grown(1e-6)
    return np.asarray(((points >= near[:2]) & (points <= near[2:])).all(axis=-1))


def clipped_line(points: Array, box: Box) -> list[Array]:
    """The pieces of a polyline that lie in the box, by Liang and Barsky's method.

    A segment is start + t·step for t from 0 to 1. It is between the box's sides over one interval
    of t, and between its bottom and top over another. It is in the box where both hold.
    """
    if inside(points, box).all():
        return [points]
    starts, steps = points[:-1], np.diff(points, axis=0)
    safe = np.where(steps == 0, 1e-12, steps)
    crossings = np.array([(box[:2] - starts) / safe, (box[2:] - starts) / safe])
    enter = crossings.min(axis=0).max(axis=1).clip(min=0)
    leave = crossings.max(axis=0).min(axis=1).clip(max=1)
    pieces: list[list[Array]] = []
    for index in np.flatnonzero(enter < leave):
        first, last = (starts[index] + share[index] * steps[index] for share in (enter, leave))
        if not pieces or np.abs(pieces[-1][-1] - first).max() > 1e-9:
            pieces.append([first])
        pieces[-1].append(last)
    return [np.array(piece) for piece in pieces]


def outside(points: Array, boxes: Array) -> list[Array]:
    """The pieces of a polyline that lie in none of the boxes, which may be turned.

    `boxes` holds corners, shaped (boxes, 4, 2). The line is taken into the frame in which each box
    is the unit square, and clipped there as in `clipped_line`. A position along the line is the
    number of a segment plus the share of that segment.
    """
    sides = boxes[:, [1, 3]] - boxes[:, [0]]
    to_unit_square = (sides / (sides**2).sum(axis=2, keepdims=True)).transpose(0, 2, 1)
    local = (points - boxes[:, [0]]) @ to_unit_square
    starts, steps = local[:, :-1], np.diff(local, axis=1)
    crossings = np.array([-starts, 1 - starts]) / np.where(steps == 0, 1e-12, steps)
    enter = crossings.min(axis=0).max(axis=2).clip(min=0) + np.arange(len(points) - 1)
    leave = crossings.max(axis=0).min(axis=2).clip(max=1) + np.arange(len(points) - 1)
    covered, numbers = enter < leave, np.arange(len(points))
    pieces, free = [], 0.0
    gaps = sorted(zip(enter[covered].tolist(), leave[covered].tolist(), strict=True))
    for first, last in (*gaps, (len(points) - 1, 0)):
        if first > free + 1e-9:
            places = [free, *numbers[(numbers > free) & (numbers < first)], first]
            pieces.append(np.column_stack([np.interp(places, numbers, own) for own in points.T]))
        free = max(free, last)
    return pieces


def clipped_polygon(points: Array, box: Box) -> Array:
    """The part of a polygon within the box, cut by each side in turn (Sutherland and Hodgman)."""
    for side, limit in enumerate(box):
        depth = (points[:, side % 2] - limit) * (1 if side < 2 else -1)
        if (depth >= 0).all():
            continue
        following, next_depth = np.roll(points, -1, axis=0), np.roll(depth, -1)
        crosses = (depth >= 0) != (next_depth >= 0)
        share = depth / np.where(crosses, depth - next_depth, 1)
        cuts = points + share[:, np.newaxis] * (following - points)
        points = np.stack([points, cuts], axis=1)[np.column_stack([depth >= 0, crosses])]
    return points


def hatching(polygon: Array, angle: float, spacing: float) -> Array:
    """Parallel strokes that fill the polygon, shaped (strokes, 2, 2).

    The polygon is turned until the strokes are level. Along each level line, its crossings with
    the outline then pair up, from left to right, as the ends of strokes.
    """
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    turn = np.array([(cos, -sin), (sin, cos)])
    level = polygon @ turn
    first, last = np.ceil(level[:, 1].min() / spacing), level[:, 1].max() / spacing
    heights = np.arange(first, last) * spacing
    cuts = np.sort(_cuts(level, heights), axis=1)
    row, column = np.nonzero(np.isfinite(cuts))
    return np.asarray(np.column_stack([cuts[row, column], heights[row]]).reshape(-1, 2, 2) @ turn.T)


def contains(polygon: Array, points: Array) -> NDArray[np.bool_]:
    """Whether each point is in the polygon: it is if an odd number of sides lie to its left."""
    return np.asarray((_cuts(polygon, points[:, 1]) < points[:, [0]]).sum(axis=1) % 2 == 1)


def distances(points: Array, line: Array) -> Array:
    """The distance from each point to the nearest part of a polyline."""
    # There is a row for each point and a column for each segment. Keeping x and y apart is quicker.
    run, rise = np.diff(line, axis=0).T
    dx, dy = points[:, :1] - line[:-1, 0], points[:, 1:] - line[:-1, 1]
    share = ((dx * run + dy * rise) / (run**2 + rise**2 + 1e-12)).clip(0, 1)
    squares = (dx - share * run) ** 2 + (dy - share * rise) ** 2
    return np.asarray(np.sqrt(squares.min(axis=1)))


def stations(line: Array, shares: Array) -> tuple[Array, Array]:
    """The point and the unit tangent at each share of a polyline's length."""
    steps = np.diff(line, axis=0)
    lengths = np.maximum(np.hypot(*steps.T), 1e-12)
    run = np.concatenate([[0], np.cumsum(lengths)])
    wanted = shares * run[-1]
    index = (np.searchsorted(run, wanted) - 1).clip(0, len(steps) - 1)
    tangents = steps[index] / lengths[index, np.newaxis]
    return line[index] + tangents * (wanted - run[index])[:, np.newaxis], tangents


def arrowhead(tip: Array, behind: Array, colour: str = BLACK, length: float = ARROW_LENGTH) -> Area:
    """A filled arrowhead at `tip`, on a line that comes from the point `behind`."""
    back = (behind - tip) / max(float(np.hypot(*(behind - tip))), 1e-9)
    side = np.array([-back[1], back[0]]) * _ARROW_SPREAD * length
    base = tip + back * length
    return Area(np.array([tip, base + side, base - side]), colour, Pen(HAIRLINE.width, colour))


def _cuts(polygon: Array, heights: Array) -> Array:
    """The x at which each level line crosses each side, or infinity."""
    (x0, y0), (x1, y1) = polygon.T, np.roll(polygon, -1, axis=0).T
    y = heights[:, np.newaxis]
    x = x0 + (y - y0) * (x1 - x0) / np.where(y1 == y0, 1, y1 - y0)
    return np.where((y0 <= y) != (y1 <= y), x, np.inf)

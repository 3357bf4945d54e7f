"""The places where the label of a curve, a point or a region might go, each with a cost.

`labels` takes the cheapest place that is free. A cost has no unit: only the order of the places
for one label matters. The weights are matters of taste, and raising one makes labels avoid that
fault at the price of the others. Lengths are in mm.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from nomogen.chart.plot.values import Curve
from nomogen.drawing.geometry import contains, distances, stations
from nomogen.drawing.style import SMALL
from nomogen.drawing.type.text import Text, set_line
from nomogen.relations.units import Array

_HALF_HEIGHT = 1.25  # of a line of small type, descenders included
_FAR = 99.0  # stands for the distance to the nearest neighbour where there is none

# The places for the label of a curve: at each gap on each side of each station, and off each end.
_STATIONS = np.linspace(0.03, 0.97, 21)  # shares of the curve's length
_CURVE_GAPS = np.array([0.8, 1.8, 2.8, 4.2, 6.0, 8.5, 12.0, 16.0])  # from the curve to the text
_END_GAP = 1.4  # from the end of the curve to the text
_END_DISTANCE = 2.0  # a label off an end counts as being this far from its curve

# A label needs a leader if its middle is farther from its curve than these distances.
_FARTHEST_AMONG_CURVES = 2.5
_FARTHEST_FROM_ONLY_CURVE = 7.0
_CLEARLY_NEARER = 0.8  # it needs one too unless it is this much nearer to its curve than to others
_SHORTEST_ARROW = 3.6  # from a curve to the middle of its label, so that the arrow has a shaft

_NEAR_CURVE = 3.0  # another curve within this distance could be taken for the one that is named
_NEAR_MARKER = 1.6  # a marker within this distance hides the tip of an arrow
_NAME_ROOM = 8.0  # kept free, beyond the label's half width, round a point that is to be named

# Costs for each mm...
_DISTANCE_COST = 0.5  # between the label and its curve
_CROWDING_COST = 1.6  # by which another curve is within _NEAR_CURVE of the station
_END_CROWDING_COST = 2.0  # of the same at an end, both for the end and for its label
_OVERHANG_COST = 0.3  # by which the label reaches past the end of its curve
_NAME_ROOM_COST = 0.3  # by which the label is within _NAME_ROOM
# Costs for each fault. A station also costs its distance, as a share, from the preferred one.
_LEADER_COST = 2.0  # the label needs a leader
_WRONG_CURVE_COST = 3.0  # the label is nearer to another curve than to its own
_HIDDEN_TIP_COST = 4.0  # the leader ends among markers
_LED_NEAR_CURVE_COST = 2.0  # the label has a leader, and another curve is within _NEAR_CURVE
_END_COSTS = np.array([1.2, 0.9])  # the label is before the start, or after the end

# The places for the name of a point: at each gap in each direction. Only the first has no leader.
_POINT_GAPS = np.array([1.5, 3.6, 5.5, 8.0, 11.0, 14.0, 18.0, 23.0])
# In order of preference: right, left, above, below, and then the directions between them.
_DIRECTIONS = np.radians(
    [0, 180, 90, 270, 35, 145, 325, 215, 15, 165, 345, 195, 60, 120, 300, 240, 75, 105, 285, 255]
)
_NAME_HALF_HEIGHT = _HALF_HEIGHT - 0.2  # a name stands a little closer than a curve's label
# A name is moved wholly to one side once its direction is a third of the way to that side.
_SIDEWAYS_GAIN = 3
_NEAR_POINT = 2.4  # a name this near to another point could be taken for that point's
_NEAR_POINT_COST = 1.5  # for such a name with a leader; each mm of gap costs 1
_MARKER_RADIUS = 0.9  # a leader stops this far from its point
_LEADER_CLEARANCE = 1.15  # a leader passes no nearer than this to another point...
_LEAST_AHEAD = 0.3  # ...unless that point is less than this far along the leader

# The places for the label of a region: a grid over its bounding box. Each mm of depth gains 1.
_REGION_GRID = 19  # lines each way, of which the outer two are not used
_OVERLAP_COST = 100.0  # for each other region that holds the place; it outweighs any usual depth
_OFF_CENTRE_COST = 0.2  # for each mm to the side of the region's middle


@dataclass(frozen=True)
class LabelPlaces:
    """Candidate places for one label. Each array has one row for each place."""

    centres: Array
    directions: Array
    """Unit vectors along the text."""
    targets: Array
    """The points at which leaders would end."""
    needs_leader: NDArray[np.bool_]
    costs: Array
    """Infinite where a place must not be used."""

    def followed_by(self, other: "LabelPlaces") -> "LabelPlaces":
        return LabelPlaces(
            np.concatenate([self.centres, other.centres]),
            np.concatenate([self.directions, other.directions]),
            np.concatenate([self.targets, other.targets]),
            np.concatenate([self.needs_leader, other.needs_leader]),
            np.concatenate([self.costs, other.costs]),
        )


def places_for_curve(
    line: Array, curve: Curve, others: Sequence[Array], markers: Array, named_points: Array
) -> LabelPlaces:
    """Places beside a curve and off its ends, cheapest where it is well apart from the `others`.

    `line` is the curve on paper. Room is left round the `named_points`, which are labelled later.
    """
    half_width = set_line(curve.label, SMALL).width / 2
    beside = _beside_curve(line, half_width, curve.label_at, others, markers)
    places = beside.followed_by(_off_the_ends(line, half_width, others))
    to_named = _distance_table(places.centres, named_points)
    intrusion = (half_width + _NAME_ROOM - to_named).clip(min=0).sum(axis=0)
    return replace(places, costs=places.costs + _NAME_ROOM_COST * intrusion)


def places_for_point(point: Array, text: Text, others: Array) -> LabelPlaces:
    """Places for a level name in rings round a point, cheapest near it and far from `others`."""
    half_size = np.array([set_line(text, SMALL).width / 2, _NAME_HALF_HEIGHT])
    ring = np.column_stack([np.cos(_DIRECTIONS), np.sin(_DIRECTIONS)])
    rays = np.tile(ring, (len(_POINT_GAPS), 1))
    gaps = np.repeat(_POINT_GAPS, len(ring))
    # The gap is to the near side or corner of the text, so the centre lies farther out.
    near_edges = point + gaps[:, np.newaxis] * rays
    centres = near_edges + half_size * (_SIDEWAYS_GAIN * rays).clip(-1, 1)
    needs_leader = gaps > _POINT_GAPS[0]

    # How far each other point is outside the box of the text, in x and in y.
    outside = (np.abs(others - centres[:, np.newaxis]) - half_size).clip(min=0)
    to_other = np.hypot(outside[..., 0], outside[..., 1]).min(axis=1, initial=_FAR)
    is_near_other = to_other < _NEAR_POINT
    costs = gaps + np.where(is_near_other, _NEAR_POINT_COST, 0)
    costs[is_near_other & ~needs_leader] = np.inf
    costs[needs_leader & _passes_a_point(rays, gaps, others - point)] = np.inf
    targets = point + _MARKER_RADIUS * rays
    return LabelPlaces(centres, _level(len(centres)), targets, needs_leader, costs)


def places_for_region(polygon: Array, others: Sequence[Array]) -> LabelPlaces:
    """Places for a level label inside a polygon, cheapest deep in it and in none of `others`."""
    xs, ys = np.linspace(polygon.min(axis=0), polygon.max(axis=0), _REGION_GRID)[1:-1].T
    centres = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    centres = centres[contains(polygon, centres)]
    depth = distances(centres, np.concatenate([polygon, polygon[:1]]))
    overlap_count = sum(contains(other, centres) for other in others)
    costs = _OVERLAP_COST * overlap_count - depth
    costs += _OFF_CENTRE_COST * np.abs(centres[:, 0] - xs.mean())
    needs_leader = np.zeros(len(centres), dtype=bool)
    return LabelPlaces(centres, _level(len(centres)), centres, needs_leader, costs)


def left_normals(directions: Array) -> Array:
    """Each vector turned a quarter turn anticlockwise: (x, y) becomes (−y, x)."""
    return directions[..., ::-1] * (-1, 1)


def _beside_curve(
    line: Array, half_width: float, preferred: float, others: Sequence[Array], markers: Array
) -> LabelPlaces:
    """Places parallel to the curve, at each gap on each side of each station."""
    # One value for each station.
    feet, tangents = stations(line, _STATIONS)
    crowding = (_NEAR_CURVE - _distance_to_nearest(feet, others)).clip(min=0)
    station_costs = _CROWDING_COST * crowding + np.abs(_STATIONS - preferred)
    to_nearer_end = _distance_table(feet, line[[0, -1]]).min(axis=0)
    overhang = (half_width - to_nearer_end).clip(min=0)
    among_markers = np.asarray((_distance_table(feet, markers) < _NEAR_MARKER).any(axis=0))

    # One value for each place.
    offsets = np.concatenate([_CURVE_GAPS + _HALF_HEIGHT, -_CURVE_GAPS - _HALF_HEIGHT])
    station = np.tile(np.arange(len(_STATIONS)), len(offsets))
    offset = np.repeat(offsets, len(_STATIONS))
    centres = feet[station] + offset[:, np.newaxis] * left_normals(tangents)[station]
    to_own, to_other = np.abs(offset), _distance_to_nearest(centres, others)
    farthest = _FARTHEST_AMONG_CURVES if others else _FARTHEST_FROM_ONLY_CURVE
    needs_leader = (to_own > farthest) | (to_other < to_own + _CLEARLY_NEARER)

    costs = _DISTANCE_COST * to_own
    costs[needs_leader] += _LEADER_COST
    costs[to_other < to_own] += _WRONG_CURVE_COST
    costs += station_costs[station]
    costs += _OVERHANG_COST * overhang[station]
    leader_costs = np.where(among_markers[station], _HIDDEN_TIP_COST, 0.0)
    leader_costs[to_other < _NEAR_CURVE] += _LED_NEAR_CURVE_COST
    costs[needs_leader] += leader_costs[needs_leader]
    costs[needs_leader & (to_own < _SHORTEST_ARROW)] = np.inf
    return LabelPlaces(centres, tangents[station], feet[station], needs_leader, costs)


def _off_the_ends(line: Array, half_width: float, others: Sequence[Array]) -> LabelPlaces:
    """The two places in line with the curve: before its start, and after its end."""
    ends, tangents = stations(line, np.array([0.0, 1.0]))
    reach = half_width + _END_GAP
    centres = ends + tangents * [[-reach], [reach]]
    to_other, end_to_other = _distance_to_nearest(np.vstack([centres, ends]), others).reshape(2, 2)
    label_crowding = (_NEAR_CURVE - to_other).clip(min=0)
    end_crowding = (_NEAR_CURVE - end_to_other).clip(min=0)

    costs = np.full(2, _DISTANCE_COST * _END_DISTANCE)
    costs[to_other < _END_DISTANCE] += _WRONG_CURVE_COST
    costs += _CROWDING_COST * end_crowding + _END_COSTS
    costs += _END_CROWDING_COST * label_crowding + _END_CROWDING_COST * end_crowding
    return LabelPlaces(centres, tangents, ends, np.zeros(2, dtype=bool), costs)


def _passes_a_point(rays: Array, lengths: Array, points: Array) -> NDArray[np.bool_]:
    """Whether each leader, drawn from the origin along its ray, passes too near to a point.

    A point's projection on the ray, kept within the leader's length, gives the nearest part of
    the leader. What is left of the point's vector is the distance by which the leader misses it.
    """
    along = (rays @ points.T).clip(0, lengths[:, np.newaxis])
    left_over = points - along[..., np.newaxis] * rays[:, np.newaxis]
    misses_by = np.hypot(left_over[..., 0], left_over[..., 1])
    return np.asarray(((misses_by < _LEADER_CLEARANCE) & (along > _LEAST_AHEAD)).any(axis=1))


def _level(count: int) -> Array:
    return np.tile((1.0, 0.0), (count, 1))


def _distance_table(points: Array, others: Array) -> Array:
    """The distance between every two points, shaped (others, points)."""
    dx, dy = (points[:, np.newaxis] - others).T
    return np.asarray(np.hypot(dx, dy))


def _distance_to_nearest(points: Array, lines: Sequence[Array]) -> Array:
    nearest = np.full(len(points), _FAR)
    for line in lines:
        nearest = np.minimum(nearest, distances(points, line))
    return nearest

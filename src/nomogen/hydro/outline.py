"""Convex outlines in the plane. Shapely or SciPy would take longer to import than to size."""

import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

Corner = tuple[float, float]

_DIRECTIONS = 32  # sides of the polygon that stands for a circle; it is at most 0.5 % too large
_ON_THE_EDGE = 1e-9  # allows for rounding, so that a point on an edge counts as inside


@dataclass(frozen=True)
class Outline:
    """A convex polygon. Its `corners` run anticlockwise."""

    corners: tuple[Corner, ...]

    @classmethod
    def around(cls, points: Iterable[Corner]) -> Self:
        """The convex hull of the points, by the monotone chain algorithm."""
        ordered = sorted(set(points))
        if len(ordered) < 2:
            return cls(tuple(ordered))
        lower, upper = _chain(ordered), _chain(reversed(ordered))
        # Each half ends at the corner where the other begins.
        return cls((*lower[:-1], *upper[:-1]))

    def widened(self, margin: float) -> Self:
        """The outline, grown by `margin` in every direction.

        It is the hull of a small regular polygon around each corner. That polygon's own corners
        are at margin / cos(step / 2), so that the edges between them keep the full margin.
        """
        step = 2 * math.pi / _DIRECTIONS
        reach = margin / math.cos(step / 2)
        angles = [(n + 0.5) * step for n in range(_DIRECTIONS)]
        ring = [(reach * math.cos(angle), reach * math.sin(angle)) for angle in angles]
        return self.around((x + dx, y + dy) for x, y in self.corners for dx, dy in ring)

    def cut(self, least_sum: float) -> Self:
        """The part in which x + y is at least `least_sum`."""
        kept = [corner for corner in self.corners if sum(corner) >= least_sum]
        for (x0, y0), (x1, y1) in self._edges:
            before, after = x0 + y0 - least_sum, x1 + y1 - least_sum
            if before * after < 0:
                share = before / (before - after)
                kept.append((x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
        return self.around(kept)

    def holds(self, x: float, y: float) -> bool:
        """Whether the point is inside the outline or on its edge.

        Only the edge that lies in the point's direction from the centre is tried. The point is
        inside if it is to the left of that edge, where their cross product is positive.
        """
        (centre_x, centre_y), bearings, edges = self._edges_by_bearing
        bearing = math.atan2(y - centre_y, x - centre_x)
        (x0, y0), (x1, y1) = edges[bisect(bearings, bearing) - 1]
        return (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) >= -_ON_THE_EDGE

    @property
    def _edges(self) -> list[tuple[Corner, Corner]]:
        return list(zip(self.corners, (*self.corners[1:], self.corners[0]), strict=True))

    @cached_property
    def _edges_by_bearing(self) -> tuple[Corner, list[float], list[tuple[Corner, Corner]]]:
        """The mean of the corners, the sorted bearings from it to the edges, and those edges."""
        centre_x = sum(x for x, _ in self.corners) / len(self.corners)
        centre_y = sum(y for _, y in self.corners) / len(self.corners)

        def bearing(edge: tuple[Corner, Corner]) -> float:
            (x, y), _ = edge
            return math.atan2(y - centre_y, x - centre_x)

        edges = sorted(self._edges, key=bearing)
        return (centre_x, centre_y), [bearing(edge) for edge in edges], edges


def _chain(points: Iterable[Corner]) -> list[Corner]:
    """One half of the hull of sorted points: a corner stays only if the chain turns left at it."""
    chain: list[Corner] = []
    for x, y in points:
        while len(chain) > 1:
            (x0, y0), (x1, y1) = chain[-2:]
            if (x1 - x0) * (y - y0) > (y1 - y0) * (x - x0):
                break
            chain.pop()
        chain.append((x, y))
    return chain

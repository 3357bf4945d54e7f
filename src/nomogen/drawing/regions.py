"""Shapely geometry, in millimetres, as scene items: fills, outlines and hatching."""

import math

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry

from nomogen.drawing.scene import Area, Label, Lines
from nomogen.drawing.style import Pen
from nomogen.relations.units import Array


def fills(region: BaseGeometry, colour: str) -> list[Area]:
    """The region as filled areas.

    An `Area` cannot have holes, so each hole is joined to its outline by a slit of no width.
    """
    areas = []
    for part in shapely.get_parts(shapely.orient_polygons(region)):
        if isinstance(part, Polygon) and not part.is_empty:
            outline = np.array(part.exterior.coords)
            holes = [np.vstack([ring.coords, outline[:1]]) for ring in part.interiors]
            areas.append(Area(np.vstack([outline, *holes]), colour))
    return areas


def strokes(lines: BaseGeometry, pen: Pen, backdrop: bool = False) -> list[Lines]:
    """The lines as scene items.

    Pieces with the same number of points share one item, which keeps the files small.
    """
    by_length: dict[int, list[Array]] = {}
    for part in shapely.get_parts(shapely.get_parts(lines)):
        if isinstance(part, LineString) and part.length > 1e-6:
            points = shapely.get_coordinates(part)
            by_length.setdefault(len(points), []).append(points)
    return [Lines(np.array(pieces), pen, backdrop) for pieces in by_length.values()]


def hatching(region: BaseGeometry, angle: float, spacing: float) -> BaseGeometry:
    """Parallel lines within `region`, counted from the origin so that neighbours line up."""
    if region.is_empty:
        return MultiLineString()
    along = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    across = np.array([-along[1], along[0]])
    corners = shapely.get_coordinates(region.envelope)
    reach, offsets = corners @ along, corners @ across / spacing
    steps = np.arange(math.floor(offsets.min()), math.ceil(offsets.max()) + 1) * spacing
    ends = np.outer([reach.min() - 1, reach.max() + 1], along)
    return region.intersection(MultiLineString(list(np.outer(steps, across)[:, None] + ends)))


def clearing(labels: list[Label], margin: float) -> BaseGeometry:
    """The room that the labels take, to be cut out of lines that may give way to them."""
    return shapely.union_all([Polygon(label.corners(margin)) for label in labels])

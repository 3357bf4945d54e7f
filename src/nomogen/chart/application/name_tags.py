"""The names of zones and lines on a caller's Axes. Lengths are in decades.

A plot has no free-standing text, so each name is carried by a tag: a tiny, unpainted region.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import affinity

from nomogen.chart.application.zones import Zone, areas_for_name
from nomogen.chart.plot import LegendEntry, Plot, Region
from nomogen.drawing.scene import Box
from nomogen.drawing.style import Pen
from nomogen.drawing.type.text import Text
from nomogen.relations.units import Array

_INNER_SHARE = 0.88  # of the frame; a name that is centred within this part is not cut off
_POINT_CLEARANCE = 0.06  # between the centre of a name and a marked point
_LEAST_SHARE_ALONE = 0.2  # a smaller part of a zone that lies in no other is too small for a name
_TAG_CORNERS = Box(-0.001, -0.001, 0.001, 0.001).corners()


def with_name_tags(plot: Plot, zones: Sequence[Zone]) -> Plot:
    """The plot with a tag in an open part of each zone, and at the top of each labelled line."""
    window = shapely.box(*np.log10([plot.x.low, plot.y.low, plot.x.high, plot.y.high]))
    inner = affinity.scale(window, _INNER_SHARE, _INNER_SHARE)
    marked = [each.points for each in plot.points if not each.backdrop]
    points = shapely.MultiPoint(np.log10(np.vstack([np.empty((0, 2)), *marked])))
    near_points = points.buffer(_POINT_CLEARANCE, quad_segs=1)
    tags = []
    for zone in zones:
        alone, in_no_smaller = areas_for_name(zone, zones, inner)
        area = alone if alone.area > _LEAST_SHARE_ALONE * in_no_smaller.area else in_no_smaller
        area = area.difference(near_points)
        if area.area:
            radius = shapely.maximum_inscribed_circle([area.buffer(0)])  # a line from the centre
            tags.append(_tag(shapely.get_coordinates(radius)[0], zone.name, zone.style.pen))
    for curve in plot.curves:
        if curve.label:
            within = shapely.LineString(np.log10(curve.points)).intersection(inner)
            if within.length:
                highest = max(shapely.get_coordinates(within), key=lambda point: point[1])
                tags.append(_tag(highest, curve.label, curve.pen))
    # Strips overlap too much for a tag alone to say which is which.
    strips = (LegendEntry(zone.style.swatch, zone.name) for zone in zones if zone.is_strip)
    return replace(plot, regions=(*plot.regions, *tags), legend=(*strips, *plot.legend), subject="")


def _tag(centre: Array, text: Text, pen: Pen) -> Region:
    return Region(10 ** (centre + _TAG_CORNERS), text, Pen(0, pen.colour))

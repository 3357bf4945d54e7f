"""The zones of an application chart: how each type looks, and how their tints overprint."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from nomogen.chart.plot import Curve, LegendEntry, Marker, Plot, Region, Swatch
from nomogen.drawing import style
from nomogen.drawing.regions import fills
from nomogen.drawing.scene import Box
from nomogen.drawing.style import Pen
from nomogen.drawing.tones import lettering, overprint, tint
from nomogen.drawing.type.text import Text
from nomogen.relations.units import Array

OPEN_EDGE = Pen(1.1, "#262626", (1.1, 1.7))
_TINT = 0.115  # of full colour
_DOT_DARKNESS = 0.4
_INNER = 0.88  # of the frame; a name centred within it is not cut off


@dataclass(frozen=True)
class ZoneStyle:
    """`hue` is a brighter form of the pen's colour, since a dark one makes a muddy tint."""

    pen: Pen
    hue: str

    def dot(self, size: float) -> Marker:
        """For built units, pale enough to be a ground to the lines."""
        return Marker(colour=tint(self.hue, _DOT_DARKNESS), size=size)

    @property
    def swatch(self) -> Swatch:
        return Swatch(self.pen, fill=overprint([self.hue], 2 * _TINT))


# Types that overlap differ in dash or weight, so that a photocopy tells them apart.
LOOKS = {
    "pelton": ZoneStyle(Pen(1.3, style.PURPLE, style.DASH_DOT), "#7a4fd6"),
    "turgo": ZoneStyle(Pen(1.0, "#7a1f5a", (9.0, 1.3, 3.0, 1.3)), "#e0389f"),
    "francis": ZoneStyle(Pen(1.7, "#7a4a06"), "#dd9418"),
    "kaplan": ZoneStyle(Pen(1.3, style.TEAL, (8.0, 2.4)), "#00a6b0"),
    "crossflow": ZoneStyle(Pen(1.15, "#1f5730", style.DASH_DOT_DOT), "#3aa82a"),
    "bulb": ZoneStyle(Pen(1.05, style.BLUE), "#2a74e8"),
    "tubular": ZoneStyle(Pen(1.25, style.RED, (3.2, 1.3)), "#f0503c"),
}


@dataclass(frozen=True, eq=False)
class Zone:
    """Geometry in the common logarithms of the data.

    `open_edges` are the parts of the outline that are no limit of the machines.
    `captions` say what sets each stretch of the outline. Such a zone is
    a band among others, and its name goes on an arrow that spans it.
    `units` are its built units, as one multipoint.
    """

    name: str
    look: ZoneStyle
    area: BaseGeometry
    open_edges: BaseGeometry
    captions: tuple[tuple[BaseGeometry, str], ...] = ()
    units: BaseGeometry = field(default_factory=shapely.MultiPoint)

    @property
    def ink(self) -> str:
        """The colour of its lettering."""
        return lettering(self.look.pen.colour)

    @cached_property
    def firm_edges(self) -> BaseGeometry:
        firm = self.area.boundary.difference(self.open_edges.buffer(1e-6))
        return shapely.line_merge(firm)


def tints(zones: Sequence[Zone]) -> list[tuple[BaseGeometry, str]]:
    """Opaque patches that look translucent when painted in order, on any printer.

    Each zone is painted whole, then where it meets each earlier patch, so no seam can show.
    """
    patches: list[tuple[BaseGeometry, tuple[str, ...]]] = []
    for zone in zones:
        shared = [(area.intersection(zone.area), hues) for area, hues in patches]
        patches += [(zone.area, (zone.look.hue,))]
        patches += [(area, (*hues, zone.look.hue)) for area, hues in shared if area.area > 1e-9]
    # Many inks at full strength would turn to mud.
    return [(area, overprint(hues, _TINT / len(hues) ** 0.4)) for area, hues in patches]


def regions(zones: Sequence[Zone]) -> tuple[Region, ...]:
    patches = (patch for area, colour in tints(zones) for patch in fills(area, colour))
    return tuple(Region(10**patch.points, fill=patch.fill) for patch in patches)


def rooms(zone: Zone, zones: Sequence[Zone], window: BaseGeometry) -> list[BaseGeometry]:
    """Where a name is taken for this zone's: in no other zone, or else in no smaller one."""
    own = zone.area.intersection(window)
    others = [other.area.intersection(window) for other in zones if other is not zone]
    smaller = [area for area in others if area.area < own.area]
    return [own.difference(shapely.union_all(rivals)) for rivals in (others, smaller)]


def with_name_tags(plot: Plot, zones: Sequence[Zone]) -> Plot:
    """For a caller's Axes, where a small unpainted region carries each name to an open place."""
    window = shapely.box(*np.log10([plot.x.low, plot.y.low, plot.x.high, plot.y.high]))
    units = np.log10(
        np.vstack([np.empty((0, 2)), *(p.points for p in plot.points if not p.backdrop)])
    )
    crowd = shapely.MultiPoint(units).buffer(0.06, quad_segs=1)
    inner = affinity.scale(window, _INNER, _INNER)
    tags = []
    for zone in zones:
        alone, innermost = rooms(zone, zones, inner)
        room = (alone if alone.area > innermost.area / 5 else innermost).difference(crowd)
        if room.area:
            centre = shapely.get_coordinates(shapely.maximum_inscribed_circle([room.buffer(0)]))[0]
            tags.append(_tag(centre, zone.name, zone.look.pen))
    for curve in (curve for curve in plot.curves if curve.label):
        within = shapely.LineString(np.log10(curve.points)).intersection(inner)
        if within.length:
            highest = max(shapely.get_coordinates(within), key=lambda end: end[1])
            tags.append(_tag(highest, curve.label, curve.pen))
    bands = (LegendEntry(zone.look.swatch, zone.name) for zone in zones if zone.captions)
    return replace(plot, regions=(*plot.regions, *tags), legend=(*bands, *plot.legend), subject="")


def _tag(centre: Array, text: Text, pen: Pen) -> Region:
    return Region(10 ** (centre + Box(0, 0, 0, 0).grown(0.001).corners()), text, Pen(0, pen.colour))


def outlines(zones: Sequence[Zone]) -> tuple[Curve, ...]:
    # Edges that coincide are drawn once, or their dots would fill each other's gaps.
    edges = shapely.union_all([zone.open_edges for zone in zones])
    seen: BaseGeometry = shapely.Polygon()
    open_edges = []
    for edge in shapely.get_parts(shapely.line_merge(edges)):
        open_edges += _in_data(edge.difference(seen))
        seen = seen.union(edge.buffer(1e-6))
    return (
        *(Curve(line, OPEN_EDGE) for line in open_edges),
        *(Curve(line, zone.look.pen) for zone in zones for line in _in_data(zone.firm_edges)),
    )


def _in_data(lines: BaseGeometry) -> list[Array]:
    parts = shapely.get_parts(lines)
    return [10 ** shapely.get_coordinates(part) for part in parts if part.length > 1e-5]

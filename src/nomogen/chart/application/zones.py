"""The zones of an application chart: the style of each type, and their tints and outlines."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

from nomogen.chart.plot import Curve, Marker, Region, Swatch
from nomogen.drawing import style
from nomogen.drawing.regions import fills
from nomogen.drawing.style import Pen
from nomogen.drawing.tones import lettering, overprint, tint
from nomogen.relations.units import Array

OPEN_EDGE = Pen(1.1, "#262626", (1.1, 1.7))

# The strengths of the tints were chosen by eye.
_TINT = 0.115  # share of full colour, for a zone alone
_SWATCH_TINT = 2 * _TINT  # a small patch needs more colour than a large one
_THINNING = 0.4  # where n zones overlap, each tint is divided by n to this power
_DOT_DARKNESS = 0.4  # share of black

# Tolerances for rounding errors, in decades.
_SAME_LINE = 1e-6  # lines that are nearer than this coincide
_SHORTEST_LINE = 1e-5  # longer than the stubs that are left when such lines are subtracted
_LEAST_OVERLAP = 1e-9  # an area; zones that share less only touch


@dataclass(frozen=True)
class ZoneStyle:
    """The pen of a zone's outline, and the hue of its tint.

    `hue` is a brighter form of the pen's colour, since a dark one makes a muddy tint.
    """

    pen: Pen
    hue: str

    def dot(self, size: float) -> Marker:
        """The marker for built units, which is pale enough for lines to show over it."""
        return Marker(colour=tint(self.hue, _DOT_DARKNESS), size=size)

    @property
    def swatch(self) -> Swatch:
        return Swatch(self.pen, fill=overprint([self.hue], _SWATCH_TINT))


# Types that overlap differ in dash or weight, so that a photocopy tells them apart.
ZONE_STYLES = {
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
    """The part of a chart in which one type of turbine is used.

    Its geometry is in the common logarithms of the data, until `layout` converts it to mm.
    """

    name: str
    style: ZoneStyle
    area: BaseGeometry
    open_edges: BaseGeometry
    """The parts of the outline that are not a known limit of the machines."""
    edge_labels: tuple[tuple[BaseGeometry, str], ...] = ()
    """Stretches of the outline, each with the limit that sets it, such as "600 rpm"."""
    units: BaseGeometry = field(default_factory=shapely.MultiPoint)
    """Its built units, as one multipoint."""

    @property
    def is_strip(self) -> bool:
        """Whether it is a long strip between labelled edges, named on an arrow that spans it."""
        return bool(self.edge_labels)

    @property
    def text_colour(self) -> str:
        return lettering(self.style.pen.colour)

    @cached_property
    def firm_edges(self) -> BaseGeometry:
        """The outline without its open edges."""
        firm = self.area.boundary.difference(self.open_edges.buffer(_SAME_LINE))
        return shapely.line_merge(firm)


def tints(zones: Sequence[Zone]) -> list[tuple[BaseGeometry, str]]:
    """Opaque patches and their colours, which look translucent when they are painted in order.

    Each zone is painted whole, and then again where it meets each earlier patch, so that no seam
    can show. True transparency would not print alike on every printer.
    """
    patches: list[tuple[BaseGeometry, tuple[str, ...]]] = []
    for zone in zones:
        hue = zone.style.hue
        overlaps = [(area.intersection(zone.area), hues) for area, hues in patches]
        patches.append((zone.area, (hue,)))
        patches += [(area, (*hues, hue)) for area, hues in overlaps if area.area > _LEAST_OVERLAP]
    return [(area, overprint(hues, _TINT / len(hues) ** _THINNING)) for area, hues in patches]


def regions(zones: Sequence[Zone]) -> tuple[Region, ...]:
    """The tints of the zones as regions of a plot, in the units of the data."""
    patches = (patch for area, colour in tints(zones) for patch in fills(area, colour))
    return tuple(Region(10**patch.points, fill=patch.fill) for patch in patches)


def outlines(zones: Sequence[Zone]) -> tuple[Curve, ...]:
    """The open edges and then the firm edges of the zones, as curves of a plot."""
    # Open edges that coincide are drawn once, or their dots would fill each other's gaps.
    open_edges = shapely.union_all([zone.open_edges for zone in zones])
    drawn: BaseGeometry = shapely.Polygon()
    curves = []
    for edge in shapely.get_parts(shapely.line_merge(open_edges)):
        curves += [Curve(line, OPEN_EDGE) for line in _in_data_units(edge.difference(drawn))]
        drawn = drawn.union(edge.buffer(_SAME_LINE))
    for zone in zones:
        curves += [Curve(line, zone.style.pen) for line in _in_data_units(zone.firm_edges)]
    return tuple(curves)


def areas_for_name(
    zone: Zone, zones: Sequence[Zone], window: BaseGeometry
) -> tuple[BaseGeometry, BaseGeometry]:
    """The two parts of `window` in which a reader would take a name to be this zone's.

    The first, which is the better, lies in no other zone. The second lies in no smaller zone.
    """
    own = zone.area.intersection(window)
    others = [other.area.intersection(window) for other in zones if other is not zone]
    smaller = [area for area in others if area.area < own.area]
    return own.difference(shapely.union_all(others)), own.difference(shapely.union_all(smaller))


def _in_data_units(lines: BaseGeometry) -> list[Array]:
    parts = shapely.get_parts(lines)
    return [10 ** shapely.get_coordinates(part) for part in parts if part.length > _SHORTEST_LINE]

"""A sketch's shapes as ink. Each filled shape hides whatever came before it."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely import MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry

from nomogen.drawing.geometry import arrowhead
from nomogen.drawing.regions import fills, hatching, strokes
from nomogen.drawing.scene import Item
from nomogen.drawing.style import BLACK, BLUE, DASH_DOT, DASHED, GREY, WHITE, Pen
from nomogen.relations.units import Array
from nomogen.sketch.file_keys import Style

WATER_PEN = Pen(0.6, BLUE)
_HATCH_PEN = Pen(0.25, GREY)
_SEAM = 0.001  # mm; closes the crack between shapes that only touch


@dataclass(frozen=True)
class ShapeStyle:
    """How a shape is filled and outlined. `hatch` is an angle in degrees, and a pen."""

    fill: str | None = None
    pen: Pen | None = None
    hatch: tuple[float, Pen] | None = None


LOOKS: dict[Style, ShapeStyle] = {
    "concrete": ShapeStyle("#efeeea", Pen(0.8), (45, _HATCH_PEN)),
    "rock": ShapeStyle("#f4eee0", None, (135, Pen(0.25, "#8a7a58", (3.5, 2.5)))),
    "water": ShapeStyle("#dcebf7"),
    "air": ShapeStyle(WHITE),
    "steel": ShapeStyle(WHITE, Pen(0.55)),
    "blade": ShapeStyle("#8f98a3", Pen(0.55)),
    "line": ShapeStyle(pen=Pen(0.45)),
    "dashed": ShapeStyle(pen=Pen(0.5, BLUE, DASHED)),
    "centre": ShapeStyle(pen=Pen(0.25, BLACK, DASH_DOT)),
    "arrow": ShapeStyle(pen=WATER_PEN),
}


@dataclass(frozen=True, eq=False)
class SketchShape:
    """A region if its style has a fill, or else lines. `ink` is the part that is not hidden."""

    style: Style
    whole: BaseGeometry
    ink: BaseGeometry


def visible(drawn: Sequence[tuple[Style, list[Array]]]) -> list[SketchShape]:
    """The shapes, each with the part that no later filled shape covers. Arrows are never hidden."""
    shapes: list[SketchShape] = []
    cover: BaseGeometry = Polygon()
    for style, lines in reversed(drawn):
        whole = _region(lines) if LOOKS[style].fill else MultiLineString(lines)
        shapes.append(
            SketchShape(style, whole, whole if style == "arrow" else whole.difference(cover))
        )
        if LOOKS[style].fill:
            cover = cover.union(whole)
    return shapes[::-1]


def painted(
    shapes: Sequence[SketchShape], hatch_spacing: float, cleared: BaseGeometry
) -> list[Item]:
    """The ink of the shapes. Centre lines are broken within `cleared`.

    All fills come first, so that none covers half of a line.
    """
    under: list[Item] = []
    over: list[Item] = []
    for shape in shapes:
        look, ink = LOOKS[shape.style], shape.ink
        if look.fill:
            under += fills(shape.whole, look.fill)  # fills that only abut would show a seam
            if look.hatch:
                over += strokes(hatching(ink, look.hatch[0], hatch_spacing), look.hatch[1])
            ink = _without_slivers(ink).boundary
        if look.pen:
            over += strokes(ink.difference(cleared) if shape.style == "centre" else ink, look.pen)
        if shape.style == "arrow":
            lines = map(shapely.get_coordinates, shapely.get_parts(ink))
            over += [arrowhead(line[-1], line[-2], WATER_PEN.colour) for line in lines]
    return under + over


def _region(lines: list[Array]) -> BaseGeometry:
    rings = [Polygon(line) for line in lines if len(line) > 2]
    valid = shapely.make_valid(rings, method="structure", keep_collapsed=False)
    return shapely.union_all([Polygon(), *valid]).buffer(0)


def _without_slivers(region: BaseGeometry) -> BaseGeometry:
    return region.buffer(-_SEAM, join_style="mitre").buffer(_SEAM, join_style="mitre")

"""Paths as text. PDF and SVG differ only in the templates that they give for each step."""

from collections.abc import Mapping

from nomogen.drawing.type.letter import Contours
from nomogen.relations.units import Array

Templates = Mapping[str, str]
"""For each call on a pen, such as "lineTo", a template with a `%` field for each coordinate."""

POINT = "%.10g %.10g"  # once rounded, no coordinate is written with an exponent
_DECIMALS = 4  # of a point: far finer than any printer


def polylines_text(points: Array, templates: Templates) -> str:
    """Polylines shaped (lines, points, 2). One template for all is much quicker than a loop."""
    count, length, _ = points.shape
    template: str = (templates["moveTo"] + templates["lineTo"] * (length - 1)) * count
    return template % tuple(points.round(_DECIMALS).ravel().tolist())


def polygon_text(points: Array, templates: Templates) -> str:
    return polylines_text(points[None], templates) + templates["closePath"]


def contours_text(contours: Contours, templates: Templates, y_scale: float = 1) -> str:
    """The outline of a glyph or a marker. A `y_scale` of −1 turns it over."""
    steps = []
    for call, points in contours:
        coordinates = (value for x, y in points for value in (x, y * y_scale))
        steps.append(templates[call] % tuple(map(tidied, coordinates)))
    return "".join(steps)


def tidied(value: float, decimals: int = _DECIMALS) -> float:
    """The value, rounded. Adding zero turns −0 into 0."""
    return round(value, decimals) + 0

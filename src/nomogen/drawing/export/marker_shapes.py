"""The outline of each marker, centred on the origin."""

import math
from collections.abc import Sequence
from functools import cache

from nomogen.drawing.scene import Shape
from nomogen.drawing.type.letter import Contours, Point

# Factors on the size, chosen by eye so that every shape looks about as heavy as the circle.
_WEIGHTS = {"circle": 1.0, "square": 0.88, "diamond": 0.82, "star": 1.45}
_USUAL_WEIGHT = 1.12
_STAR_WAIST = (3 - math.sqrt(5)) / 2  # the inner radius of a pentagram, over its outer
_CIRCLE_ARCS = 8  # Bézier curves to a circle


def _around(radii: Sequence[float]) -> list[Point]:
    """Corners at equal angles, anticlockwise from the top."""
    angles = (2 * math.pi * number / len(radii) for number in range(len(radii)))
    return [(-r * math.sin(a), r * math.cos(a)) for r, a in zip(radii, angles, strict=True)]


def _fourfold(*corners: Point) -> list[Point]:
    """The corners, and their copies after one, two and three quarter turns."""
    whole = list(corners)
    for _ in range(3):
        whole += [(-y, x) for x, y in whole[-len(corners) :]]
    return whole


# For a size of 1.
_CORNERS: dict[Shape, list[Point]] = {
    "square": _fourfold((-0.5, -0.5)),
    "diamond": _fourfold((0, -math.sqrt(0.5))),
    "plus": _fourfold((-1 / 6, -0.5), (1 / 6, -0.5), (1 / 6, -1 / 6)),
    "cross": _fourfold((-0.25, -0.5), (0, -0.25), (0.25, -0.5)),
    "pentagon": _around([0.5] * 5),
    "star": _around([0.5, 0.5 * _STAR_WAIST] * 5),
    "triangle": [(0, 0.5), (-0.5, -0.5), (0.5, -0.5)],
    "nabla": [(0, -0.5), (0.5, 0.5), (-0.5, 0.5)],
    "leftward": [(-0.5, 0), (0.5, -0.5), (0.5, 0.5)],
    "rightward": [(0.5, 0), (-0.5, 0.5), (-0.5, -0.5)],
}


@cache
def marker_contours(shape: Shape, size: float) -> Contours:
    """The marker's outline, in the unit of `size`."""
    size *= _WEIGHTS.get(shape, _USUAL_WEIGHT)
    if shape == "circle":
        return _circle(size / 2)
    first, *others = ((size * x, size * y) for x, y in _CORNERS[shape])
    return ("moveTo", (first,)), *(("lineTo", (corner,)) for corner in others), ("closePath", ())


def _circle(radius: float) -> Contours:
    """Cubic arcs, anticlockwise from the bottom.

    An arc of angle θ has its control points along the tangents, 4/3 tan(θ/4) radii from its ends.
    """
    step = 2 * math.pi / _CIRCLE_ARCS
    handle = 4 / 3 * math.tan(step / 4)

    def point(arcs: int, along_tangent: float) -> Point:
        sin, cos = math.sin(arcs * step), math.cos(arcs * step)
        return radius * (sin + along_tangent * cos), radius * (along_tangent * sin - cos)

    curves = (
        ("curveTo", (point(n, handle), point(n + 1, -handle), point(n + 1, 0)))
        for n in range(_CIRCLE_ARCS)
    )
    return ("moveTo", (point(0, 0),)), *curves, ("closePath", ())

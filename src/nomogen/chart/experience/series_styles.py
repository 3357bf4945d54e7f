"""The pen and the marker of each curve or series, by its rank. Rank 0 is the principal one.

Series differ in dashes and in shape as well as in colour, so that a photocopy tells them apart.
"""

from nomogen.chart.plot import Marker
from nomogen.drawing import style
from nomogen.drawing.scene import Shape
from nomogen.drawing.style import Pen

# Widths of lines, in points.
HEAVY_WIDTH = 1.3  # the principal curve
_USUAL_WIDTH = 0.9  # the other curves
FAINT_WIDTH = 0.5  # a curve that is there only for reference

_MANY_UNITS = 45  # in a longer series, large markers would overlap
_SMALL_MARKER, _LARGE_MARKER = 1.4, 1.65  # mm

_COLOURS = (*style.SERIES_COLOURS, style.BLACK, "#b03a7a", style.GREY)
_SHAPES: tuple[Shape, ...] = (
    *("circle", "triangle", "square", "diamond", "nabla"),
    *("cross", "leftward", "rightward", "pentagon"),
)
_LONG_DASHES = (14.0, 1.8)  # nearly solid, so that the principal curve still stands out
_DASHES = (
    style.DASHED,
    style.DASH_DOT,
    (1.0, 1.3),
    (11.0, 2.2),
    style.DASH_DOT_DOT,
    style.SHORT_DASHED,
    (11.0, 1.8, 3.2, 1.8),
    (3.2, 1.4, 1.0, 1.4),
    (11.0, 1.5, 1.0, 1.5, 1.0, 1.5, 1.0, 1.5),
    (3.2, 1.2, 3.2, 4.0),
    (1.0, 1.2, 1.0, 4.0),
    (7.0, 5.0),
)
MOST_CURVES = len(_DASHES)
MOST_MARKERS = len(_SHAPES)


def series_pen(rank: int, solid: bool) -> Pen:
    """The pen of a curve. The principal curve is heavy, and it alone can be `solid`."""
    if rank == 0:
        return Pen(HEAVY_WIDTH, _COLOURS[0], () if solid else _LONG_DASHES)
    return Pen(_USUAL_WIDTH, _COLOURS[rank % len(_COLOURS)], _DASHES[(rank - 1) % len(_DASHES)])


def series_marker(rank: int, units_per_series: float) -> Marker:
    """The marker of a series. It is larger on a chart whose series have few units on average."""
    size = _SMALL_MARKER if units_per_series > _MANY_UNITS else _LARGE_MARKER
    return Marker(_SHAPES[rank % len(_SHAPES)], _COLOURS[rank % len(_COLOURS)], size)

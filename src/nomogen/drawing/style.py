"""The house style: colours, type sizes and pens. Sizes and widths are in points.

Colour never carries meaning alone, so that every page can be printed in black and white.
"""

from dataclasses import dataclass

BLACK = "#000000"
WHITE = "#ffffff"
GREY = "#6b6b6b"
BLUE = "#17457a"
RED = "#a8281e"
GREEN = "#2b6a3f"
OCHRE = "#9a6410"
PURPLE = "#5d3a86"
TEAL = "#12696e"
SERIES_COLOURS = (BLUE, RED, GREEN, OCHRE, PURPLE, TEAL)
BAND_FILL = "#e2eaf3"

# Type sizes. Nothing but an index is set smaller than SMALL, which a photocopy keeps legible.
SMALL = 7.0
NORMAL = 8.0
LARGE = 9.5
HEADING = 13.0
LEADING = 1.25  # the distance between baselines, over the type size

# Lengths of dash and gap in turn, different enough to tell curves apart without colour.
DASHED = (4.5, 2.2)
SHORT_DASHED = (2.2, 1.6)
DASH_DOT = (7.0, 1.8, 1.0, 1.8)
DASH_DOT_DOT = (7.0, 1.6, 1.0, 1.6, 1.0, 1.6)


@dataclass(frozen=True)
class Pen:
    """How a line is drawn. `width` and `dashes` are in points."""

    width: float = 0.5
    colour: str = BLACK
    dashes: tuple[float, ...] = ()


HAIRLINE = Pen(0.25)
THIN = Pen(0.4)
FRAME = Pen(0.7)
CURVE = Pen(1.2)
MINOR_GRID = Pen(0.25, "#cfcfcf")
MAJOR_GRID = Pen(0.35, "#969696")

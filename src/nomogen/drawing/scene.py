"""A figure as plain geometry: millimetres from the lower left corner, painted in order."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.style import BLACK, LEADING, NORMAL, THIN, Pen
from nomogen.drawing.type.text import FIGURE_HEIGHT, Text, TextLine, set_line, wrap
from nomogen.relations.units import Array

Shape = Literal[
    "circle", "square", "diamond", "pentagon", "star", "plus", "cross",
    "triangle", "nabla", "leftward", "rightward",
]  # fmt: skip
Across = Literal["left", "centre", "right"]
Upward = Literal["baseline", "middle", "top"]


class Box(NamedTuple):
    """An upright rectangle, by the positions of its four sides."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def corners(self) -> Array:
        left, bottom, right, top = self
        return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


@dataclass(frozen=True, eq=False)
class Lines:
    """Polylines of equal length, shaped (lines, points, 2): all the ticks of a scale, or one curve.

    A `backdrop`, such as a grid, is no obstacle to labels.
    """

    points: Array
    pen: Pen = THIN
    backdrop: bool = False

    @classmethod
    def through(cls, points: ArrayLike, pen: Pen = THIN, backdrop: bool = False) -> Self:
        """Make one polyline through the points."""
        return cls(np.asarray(points, dtype=float)[np.newaxis], pen, backdrop)


@dataclass(frozen=True, eq=False)
class Area:
    """A closed polygon, shaped (points, 2). Labels may lie on its fill but not on its outline."""

    points: Array
    fill: str | None = None
    pen: Pen | None = None


@dataclass(frozen=True, eq=False)
class Markers:
    """The same symbol at each of `points`. `size` is its width in mm.

    Hollow markers are white inside. A `backdrop` is no obstacle to labels, and has no rims.
    """

    points: Array
    shape: Shape = "circle"
    size: float = 1.2
    colour: str = BLACK
    hollow: bool = False
    backdrop: bool = False


# Where a label's anchor lies, as a share of its width and of the height of its digits.
_ANCHOR_ACROSS = {"left": 0, "centre": 0.5, "right": 1}
_ANCHOR_UPWARD = {"baseline": 0, "middle": 0.5, "top": 1}


@dataclass(frozen=True, eq=False)
class Label:
    """One line of text, turned `angle` degrees about its anchor.

    "middle" and "top" go by the height of digits, so that labels in a row share a baseline.
    `ground` is a colour painted behind the text, to clear a grid from it.
    """

    x: float
    y: float
    text: Text
    size: float = NORMAL
    across: Across = "left"
    upward: Upward = "baseline"
    angle: float = 0.0
    colour: str = BLACK
    ground: str | None = None

    @cached_property
    def line(self) -> TextLine:
        """The text, set and measured."""
        return set_line(self.text, self.size)

    def position(self, along: float, above: float) -> tuple[float, float]:
        """Where a point, measured from the start of the baseline, lies in the scene."""
        return self._positions([(along, above)])[0]

    def corners(self, margin: float = 0.0) -> Array:
        """The box around the ink, anticlockwise from its lower left."""
        left, right = -margin, self.line.width + margin
        bottom, top = self.line.bottom - margin, self.line.top + margin
        points = ((left, bottom), (right, bottom), (right, top), (left, top))
        return np.array(self._positions(points))

    def _positions(self, points: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
        """Measure each point from the anchor, turn it by the angle, and move it into the scene."""
        anchor_x = self.line.width * _ANCHOR_ACROSS[self.across]
        anchor_y = FIGURE_HEIGHT * self.size * MM_PER_POINT * _ANCHOR_UPWARD[self.upward]
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        positions = []
        for along, above in points:
            dx, dy = along - anchor_x, above - anchor_y
            positions.append((self.x + dx * cos - dy * sin, self.y + dx * sin + dy * cos))
        return positions


Item = Lines | Area | Markers | Label


@dataclass(frozen=True, eq=False)
class Scene:
    """A finished figure: its size in mm, and its items from back to front.

    `title` and `description` are for the file's properties and for screen readers.
    """

    width: float
    height: float
    items: tuple[Item, ...]
    title: str = ""
    description: str = ""


def moved(item: Item, dx: float, dy: float) -> Item:
    if isinstance(item, Label):
        return replace(item, x=item.x + dx, y=item.y + dy)
    return replace(item, points=item.points + np.array([dx, dy]))


def line_pitch(size: float) -> float:
    """The distance between baselines, in mm."""
    return size * LEADING * MM_PER_POINT


def paragraph(
    text: Text, x: float, top: float, measure: float, size: float, across: Across = "left"
) -> list[Label]:
    """Wrap text to `measure` mm, as one label for each line, downward from `top`.

    Each line takes a height of `line_pitch(size)`.
    """
    return [
        Label(x, top - number * line_pitch(size), line, size, across, "top")
        for number, line in enumerate(wrap(text, size, measure))
    ]

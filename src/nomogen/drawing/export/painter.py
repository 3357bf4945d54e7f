"""Painting a scene onto a surface: the part that is the same for every format."""

from collections.abc import Iterator
from typing import Protocol

import numpy as np

from nomogen.drawing.scene import Area, Label, Lines, Markers, Scene, Shape
from nomogen.drawing.style import WHITE, Pen
from nomogen.drawing.type.text import RADICAL_RULE
from nomogen.relations.units import Array

_GROUND_MARGIN = 0.3  # mm of cleared paper around a label
_RIM_WIDTH = 0.25  # points; the thinnest line that prints
_HOLLOW_WIDTH = 0.5  # points; heavier than a rim, as it is all the ink that the marker has


class Surface(Protocol):
    """What a format must be able to draw. Points and sizes are in the scene's mm."""

    def lines(self, points: Array, pen: Pen) -> None:
        """Draw polylines, shaped (lines, points, 2)."""

    def polygon(self, points: Array, pen: Pen | None, fill: str | None) -> None:
        """Draw a closed polygon, shaped (points, 2)."""

    def markers(self, shape: Shape, size: float, points: Array, pen: Pen, fill: str) -> None:
        """Draw the same marker at each point."""

    def text(self, label: Label) -> None:
        """Draw the characters of a label."""


def paint(scene: Scene, surface: Surface) -> None:
    """Draw every item of the scene, in order."""
    for item in scene.items:
        match item:
            case Lines():
                for points in _finite_pieces(item.points):
                    surface.lines(points, item.pen)
            case Area():
                if len(points := _finite(item.points)):
                    surface.polygon(points, item.pen, item.fill)
            case Markers():
                _paint_markers(item, surface)
            case Label():
                _paint_label(item, surface)


def _paint_markers(markers: Markers, surface: Surface) -> None:
    if markers.hollow:
        pen, fill = Pen(_HOLLOW_WIDTH, markers.colour), WHITE
    elif markers.backdrop:
        pen, fill = Pen(_RIM_WIDTH, markers.colour), markers.colour
    else:  # a white rim keeps solid markers apart where they crowd
        pen, fill = Pen(_RIM_WIDTH, WHITE), markers.colour
    if len(points := _finite(markers.points)):
        surface.markers(markers.shape, markers.size, points, pen, fill)


def _paint_label(label: Label, surface: Surface) -> None:
    if label.ground:
        surface.polygon(label.corners(_GROUND_MARGIN), None, label.ground)
    surface.text(label)
    for left, right, y in label.line.bars:
        ends = [label.position(left, y), label.position(right, y)]
        surface.lines(np.array([ends]), Pen(RADICAL_RULE * label.size, label.colour))


def _finite(points: Array) -> Array:
    is_finite = np.isfinite(points)
    return points if is_finite.all() else points[is_finite.all(axis=1)]


def _finite_pieces(polylines: Array) -> Iterator[Array]:
    """The polylines, broken wherever a point is NaN, as where a formula has no value."""
    if np.isfinite(polylines).all():
        if polylines.size:
            yield polylines
        return
    for line in polylines:
        breaks = np.flatnonzero(~np.isfinite(line).all(axis=1))
        for piece in map(_finite, np.split(line, breaks)):
            if len(piece) > 1:
                yield piece[np.newaxis]

"""The keys of a sketch file, and its paths as points."""

import re
from typing import Annotated, Any, Literal

import numpy as np
from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib.path import parse_path
from msgspec import Meta, field

from nomogen.errors import NomogenError
from nomogen.relations.schema import Entry
from nomogen.relations.units import Array

FARTHEST = 1e9  # a larger coordinate would lose the sketch's detail to rounding
Coordinate = Annotated[float, Meta(gt=-FARTHEST, lt=FARTHEST)]
SketchPoint = tuple[Coordinate, Coordinate]
Style = Literal[
    "concrete", "rock", "water", "air", "steel", "blade", "line", "dashed", "centre", "arrow"
]

_CURVE_STEPS = np.linspace(0, 1, 21)[1:, np.newaxis]  # a curve is cut into 20 lines
_FOREIGN = re.compile(r"[^MLHVCSZmlhvcsz\d\s,.+-]")


class ShapeEntry(Entry, frozen=True, kw_only=True):
    """An outline in SVG's notation. `mirror` repeats it on the other side of y = 0."""

    style: Style
    path: str
    mirror: bool = False


class DimensionEntry(Entry, frozen=True, kw_only=True):
    """A quantity measured between two points.

    Its line is upright at `x`, level at `y`, `direct` between them, or an arc `about` a point.
    """

    quantity: str
    start: SketchPoint = field(name="from")
    end: SketchPoint = field(name="to")
    x: Coordinate | None = None
    y: Coordinate | None = None
    direct: bool = False
    about: SketchPoint | None = None


class LeaderEntry(Entry, frozen=True, kw_only=True):
    """A name for the point `at`, set close to the point `near` and joined to it by a line."""

    text: str
    at: SketchPoint
    near: SketchPoint


class LevelEntry(Entry, frozen=True, kw_only=True):
    """A water level: its mark, and its name above it."""

    text: str
    at: SketchPoint


class CaptionEntry(Entry, frozen=True, kw_only=True):
    """A text with no leader."""

    text: str
    at: SketchPoint


class SketchEntry(Entry, frozen=True, kw_only=True):
    """The `body` of a figure whose form is "sketch". See docs/application-charts.md."""

    form: Literal["sketch"]
    note: str = ""
    credit: tuple[str, ...] = ()
    shapes: Annotated[tuple[ShapeEntry, ...], Meta(min_length=1)]
    dimensions: tuple[DimensionEntry, ...] = ()
    leaders: tuple[LeaderEntry, ...] = ()
    levels: tuple[LevelEntry, ...] = ()
    captions: tuple[CaptionEntry, ...] = ()


def polylines(path: str) -> list[Array]:
    """Each stroke of a path in SVG's notation, its curves cut into short lines.

    >>> polylines("M 0 0 H 2 v 1")[0].tolist()
    [[0.0, 0.0], [2.0, 0.0], [2.0, 1.0]]
    """
    strokes: list[list[Any]] = []
    for command, points in _commands(path):
        if command == "moveTo":
            strokes.append([*points])
        elif command == "lineTo":
            strokes[-1] += points
        elif command == "curveTo":
            strokes[-1] += _bezier(np.array([strokes[-1][-1], *points])).tolist()
    found = [np.array(stroke, dtype=float) for stroke in strokes]
    if not found or not all(np.ptp(stroke, axis=0).any() for stroke in found):
        raise NomogenError(
            "a stroke of the path draws nothing. Follow each M with a line or curve."
        )
    if max(np.abs(stroke).max() for stroke in found) >= FARTHEST:
        raise NomogenError(f"a coordinate is over {FARTHEST:,.0f}. Draw in a larger unit.")
    return found


def _commands(path: str) -> list[tuple[str, Any]]:
    """The path as fontTools' pen commands, each with its points."""
    remedy = "Begin with M x y, then use L, H, V, C, S and Z as in SVG."
    if foreign := _FOREIGN.search(path):
        raise NomogenError(f"the path holds {foreign[0]!r}. {remedy}")
    if not path.lstrip().startswith(("M", "m")):
        raise NomogenError(f"the path has no starting point. {remedy}")
    pen = RecordingPen()
    try:
        parse_path(path, pen)
    except (ValueError, IndexError):
        raise NomogenError(
            f"a command of the path has the wrong count of numbers. {remedy}"
        ) from None
    return list(pen.value)


def _bezier(controls: Array) -> Array:
    """Points along a cubic Bézier curve, after its first, from its four control points."""
    t, s = _CURVE_STEPS, 1 - _CURVE_STEPS
    return np.hstack([s**3, 3 * s**2 * t, 3 * s * t**2, t**3]) @ controls

"""The shapes of letters: recorded, moved and measured."""

from functools import cache
from typing import Any

from fontTools.misc.transform import Transform
from fontTools.pens.basePen import BasePen
from fontTools.pens.boundsPen import ControlBoundsPen
from fontTools.pens.recordingPen import replayRecording

from nomogen.drawing.type.fonts import Face, stix_font
from nomogen.drawing.type.letter import Contours, Point


class Recorder(BasePen):  # type: ignore[misc]
    """A fontTools pen that records its calls, with TrueType's runs of curves taken apart."""

    def __init__(self) -> None:
        super().__init__()
        self.calls: list[tuple[str, tuple[Point, ...]]] = []

    def _moveTo(self, point: Point) -> None:
        self.calls.append(("moveTo", (point,)))

    def _lineTo(self, point: Point) -> None:
        self.calls.append(("lineTo", (point,)))

    def _qCurveToOne(self, control: Point, point: Point) -> None:
        self.calls.append(("qCurveTo", (control, point)))

    def _closePath(self) -> None:
        self.calls.append(("closePath", ()))

    _endPath = _closePath


def transformed(contours: Contours, transform: Any) -> Contours:
    return tuple((call, tuple(transform.transformPoints(points))) for call, points in contours)


def shifted(contours: Contours, x: float, y: float) -> Contours:
    return transformed(contours, Transform().translate(x, y))


def bounds(contours: Contours) -> tuple[float, float, float, float]:
    """The left, bottom, right and top of all the points, control points included."""
    pen = ControlBoundsPen(None, ignoreSinglePoints=True)
    replayRecording(contours, pen)
    return pen.bounds or (0, 0, 0, 0)


@cache
def stix_contours(face: Face, character: str) -> Contours:
    """The shape of a character in a face of STIX."""
    font = stix_font(face)
    name = font.name_of(character)
    outline, pen = font.decoded_glyph(name), Recorder()
    if outline.numberOfContours:
        # The ink starts at the glyph's left side bearing, wherever its points lie.
        _, bearing = font.tables["hmtx"][name]
        outline.draw(pen, None, offset=bearing - outline.xMin)
    return tuple(pen.calls)


def rounded(contours: Contours) -> Contours:
    """The contours in whole units, as an embedded font has them."""
    return tuple(
        (call, tuple((round(x), round(y)) for x, y in points)) for call, points in contours
    )

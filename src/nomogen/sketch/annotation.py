"""Dimensions, water levels and leaders. Each label goes to the nearest place that is free."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, product

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from nomogen.drawing.geometry import ARROW_LENGTH, arrowhead
from nomogen.drawing.least_height import NoRoom
from nomogen.drawing.placement import Obstacles, Placer
from nomogen.drawing.regions import clearing, strokes
from nomogen.drawing.scene import Across, Area, Box, Item, Label, Lines, line_pitch
from nomogen.drawing.style import BLACK, BLUE, WHITE, Pen
from nomogen.drawing.tones import lettering
from nomogen.drawing.type.text import Text, plain, width, wrap
from nomogen.relations.units import Array
from nomogen.sketch.shapes import WATER_PEN

_PEN = Pen(0.35)
_EXTENSION_PEN = Pen(0.25)
# Lengths are in mm.
_EXTENSION_GAP = 0.6  # an extension line starts clear of the part that it measures
_OVERSHOOT = 1.1  # and ends beyond its dimension line
_OUTER_ARROW, _TAIL = 1.4, 2.4  # an arrow outside a short dimension, and the line that carries it
_ARROWS_PER_LINE = 4.5  # a dimension line is at least this many arrows long, or they shrink
_SHOULDER, _TEXT_GAP = 1.6, 0.7  # the level end of a leader, and the gap from it to its text
_APART = 1.1  # between two labels, so that they are not read as one
LINE_CLEARANCE = 0.7  # a line that is broken for a label stops this far from it
_LEADER_CLEARANCE = 0.5  # between a leader and any label
_ABOVE_LEVEL = 3.0  # the name of a water level stands clear of its triangle
_FARTHEST_SHIFT = 30  # a label moves at most this far to find room
_NEAR_SHIFT = 4  # a leader's text is kept on one line if it finds room within this distance
# A symbol's places on its dimension line, as shares of the length, with the middle first.
_SHARES_ALONG = (0.5, 0.44, 0.56, 0.38, 0.62, 0.3, 0.7, 0.22, 0.78)
_GAPS_BESIDE = (0.7, 1.2, 2.0, 3.0)  # from the line, if the symbol must stand beside it
_BEYOND_ENDS = np.arange(1.8, 6.0, 0.4)  # from an end of the line, as the last resort
# The directions in which a label moves. Sideways is first, which keeps labels in their rows.
_DIRECTIONS = ((1, 0), (0, 0.5), (0.7, 0.35), (0.4, 0.5), (0.9, 0.2))
_BROKEN_WIDTH = 0.7  # a text on two lines is at most this share of its width on one
_DOT = 0.28 * np.array([(math.cos(a), math.sin(a)) for a in np.arange(12) * math.pi / 6])


class Annotator(Placer):
    """Adds dimensions and names to a sketch, and collects their ink in `items`.

    No label lies on `solid`, which is the concrete, rock and blades.
    """

    def __init__(self, ink: list[Item], solid: BaseGeometry, bounds: Box) -> None:
        super().__init__(ink, bounds)
        self._solid = solid
        self._pointers: list[LineString] = []
        shapely.prepare(solid)

    def dimensions(
        self, marks: list[tuple[Text, Array, Array]], size: float, arrows_outside_below: float
    ) -> None:
        """Draw the dimensions, each with its symbol in a break of its line.

        Each mark is a symbol, the two points measured, and the dimension line or arc.
        """
        spans = []
        for text, points, ends in marks:
            self.add(*_extension_lines(points, ends[[0, -1]]))
            if LineString(ends).length < arrows_outside_below:
                line_ends = _with_tails(ends)
                self.add(*(arrowhead(ends[n], line_ends[n], length=_OUTER_ARROW) for n in (0, -1)))
            else:
                line_ends = ends
                self.add(*_arrows(ends))
            spans.append((text, line_ends))
        lines = [Lines.through(ends, _PEN) for _, ends in spans]
        for number, (text, ends) in enumerate(spans):
            later = Obstacles(lines[number + 1 :])
            places = (p for p in _along(text, size, ends) if later.is_free(p))
            [label] = self._first_free(([place] for place in places), text)
            line = LineString(ends)
            self.add(label, *strokes(line.difference(clearing([label], LINE_CLEARANCE)), _PEN))
            self._pointers.append(line)

    def level_mark(self, at: Array) -> None:
        """Draw the sign of a water surface: a triangle on its point, over three ripples."""
        triangle = at + np.array([(0, 0), (1.0, 1.7), (-1.0, 1.7)])
        ripples = [
            [(-w, -depth), (w, -depth)] for w, depth in ((1.5, 0.55), (0.9, 1.1), (0.35, 1.65))
        ]
        self.add(Area(triangle, WHITE, WATER_PEN), Lines(at + np.array(ripples), Pen(0.35, BLUE)))

    def level_name(self, text: str, at: Array, size: float) -> None:
        """Name a water level, at the nearest free place above its mark."""
        label = Label(0, 0, text, size, "centre", colour=lettering(BLUE))
        x, y = at
        places = (
            _block(label, x + dx, y + _ABOVE_LEVEL + dy, lines, rising=True)
            for dx, dy in _shifts(_FARTHEST_SHIFT)
            for lines in _settings(text, size)
            if dy >= 0
        )
        self.add(*self._first_free(places, text))

    def caption(self, text: Text, at: Array, size: float) -> None:
        """Set a text with no leader, at the free place nearest to `at`."""
        label = Label(0, 0, text, size, "centre", "middle")
        x, y = at
        places = ([replace(label, x=x + dx, y=y + dy)] for dx, dy in _shifts(_FARTHEST_SHIFT))
        self.add(*self._first_free(places, text))

    def leader(self, text: str, at: Array, near: Array, size: float) -> None:
        """Name the point `at`, with a leader from a text close to `near`.

        The leader crosses no label. If possible, it crosses no dimension line or other leader.
        """
        labels = clearing(self.labels, _LEADER_CLEARANCE)
        for barred in (shapely.union_all([labels, *self._pointers]), labels):
            shapely.prepare(barred)
            for line, block in _leader_places(text, size, at, near):
                if self._has_room(block) and not barred.intersects(pointer := LineString(line)):
                    self.add(Lines.through(line, _PEN), Area(at + _DOT, BLACK, _PEN), *block)
                    self._pointers.append(pointer)
                    return
        raise _no_room(text)

    def _has_room(self, block: list[Label]) -> bool:
        return not self._solid.intersects(Point(block[0].x, block[0].y)) and all(
            self.is_free(label, apart=_APART)
            and not self._solid.intersects(Polygon(label.corners()))
            for label in block
        )

    def _first_free(self, blocks: Iterator[list[Label]], text: Text) -> list[Label]:
        block = next(filter(self._has_room, blocks), None)
        if block is None:
            raise _no_room(text)
        return block


def _no_room(text: Text) -> NoRoom:
    return NoRoom(
        f"there is no room for the label {plain(text)!r}. Move it, or draw the sketch wider."
    )


def _extension_lines(points: Array, ends: Array) -> Iterator[Lines]:
    for point, end in zip(points, ends, strict=True):
        if (length := math.dist(point, end)) > _EXTENSION_GAP:
            way = (end - point) / length
            yield Lines.through(
                [point + way * _EXTENSION_GAP, end + way * _OVERSHOOT], _EXTENSION_PEN
            )


def _arrows(ends: Array) -> Iterator[Item]:
    """The arrowheads at both ends of a dimension line. They are smaller on a short line."""
    length = min(ARROW_LENGTH, LineString(ends).length / _ARROWS_PER_LINE)
    yield arrowhead(ends[0], ends[1], length=length)
    yield arrowhead(ends[-1], ends[-2], length=length)


def _with_tails(ends: Array) -> Array:
    """The dimension line, extended at both ends to carry arrows that point inward."""
    way = (ends[-1] - ends[0]) / math.dist(ends[0], ends[-1])
    return np.vstack([ends[0] - _TAIL * way, ends, ends[-1] + _TAIL * way])


def _along(text: Text, size: float, ends: Array) -> Iterator[Label]:
    """Yield places for a dimension's symbol: on its line, then beside it, then beyond its ends."""
    label = Label(0, 0, text, size, "centre", "middle")
    line, span = LineString(ends), ends[-1] - ends[0]
    upright = abs(span[1]) > abs(span[0])
    breadth = label.line.width if upright else label.line.top - label.line.bottom
    side = np.array([1.0, 0.0] if upright else [0.0, 1.0])
    beside = [sign * (breadth / 2 + gap) for gap in _GAPS_BESIDE for sign in (1, -1)]
    for offset in (0.0, *beside):
        for share in _SHARES_ALONG:
            x, y = line.interpolate(share, normalized=True).coords[0] + offset * side
            yield replace(label, x=float(x), y=float(y))
    way = span / np.hypot(*span)
    for reach in _BEYOND_ENDS:
        for x, y in (ends[0] - reach * way, ends[-1] + reach * way):
            yield replace(label, x=float(x), y=float(y))


def _shifts(farthest: int) -> Iterator[tuple[float, float]]:
    """Yield the moves to try for a label, in rings 1 mm apart, with the smallest first."""
    yield 0.0, 0.0
    for ring in range(1, farthest + 1):
        for across, up in _DIRECTIONS:
            signs = ((1, 1), (-1, 1), (1, -1), (-1, -1))
            yield from dict.fromkeys((ring * across * i, ring * up * j) for i, j in signs)


def _settings(text: str, size: float) -> list[list[Text]]:
    """The ways to set a text: on one line, and on two if it has a space to break at."""
    longest = max((width(word, size) for word in text.split()), default=0)
    broken = wrap(text, size, max(longest + 0.1, _BROKEN_WIDTH * width(text, size)))
    return [[text], [*broken]] if len(broken) > 1 else [[text]]


def _block(like: Label, x: float, y: float, lines: list[Text], rising: bool) -> list[Label]:
    """Lines of text that stand on `y` if `rising`, or else hang from it."""
    pitch = line_pitch(like.size)
    top = y + pitch * (len(lines) - 1) if rising else y
    return [replace(like, x=x, y=top - n * pitch, text=line) for n, line in enumerate(lines)]


def _leader_places(
    text: str, size: float, at: Array, near: Array
) -> Iterator[tuple[Array, list[Label]]]:
    """Yield leaders to try, each as its line and its lines of text.

    The text follows a short level shoulder, which points away from the point that it names.
    """
    settings = _settings(text, size)
    unbroken = product(_shifts(_NEAR_SHIFT), settings[:1])
    for shift, lines in chain(unbroken, product(_shifts(_FARTHEST_SHIFT), settings)):
        knee = near + shift
        way = 1 if knee[0] >= at[0] else -1
        across: Across = "left" if way > 0 else "right"
        line = np.array([at, knee, knee + np.array([way * _SHOULDER, 0])])
        x, y = line[-1, 0] + way * _TEXT_GAP, knee[1]
        yield line, _block(Label(0, 0, "", size, across, "middle"), x, y, lines, y > at[1])

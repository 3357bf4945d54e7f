"""Graph paper: the frame, its grid, the scales around it, and the way from data to mm."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nomogen.chart.plot.values import Axis, AxisScale, shares_of
from nomogen.drawing.graduation.even_grid import graduate_evenly
from nomogen.drawing.graduation.log_grid import GridLines, graduate, number_text, with_ends
from nomogen.drawing.scene import Area, Box, Item, Label, Lines, line_pitch
from nomogen.drawing.style import FRAME, MAJOR_GRID, MINOR_GRID, NORMAL, SMALL, THIN
from nomogen.drawing.type.text import Rich, rich, width, wrap
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import Array

_MAJOR_TICK, _MINOR_TICK = 1.3, 0.7
_NUMBER_GAP = 2.0  # from the frame
_NUMBER_HEIGHT = 2.0
_TITLE_GAP = 1.5
_LEAST_WIDTHS = (6.5, 4.0)  # of numbers left and right, so that the frames on one page line up
_BARE_MARGIN = 4.5


@dataclass(frozen=True)
class _Edge:
    """One scale on one side of the frame. The leading scale is below or at the left."""

    axis: Axis
    scale: AxisScale
    upright: bool
    leading: bool

    @property
    def size(self) -> float:
        return NORMAL if self.leading else SMALL

    def graduation(self, length: float) -> GridLines:
        low, high = self.axis.low * self.scale.factor, self.axis.high * self.scale.factor
        return _graduation(low, high, round(length, 3), self.upright, self.size, self.axis.even)

    def title(self, length: float) -> list[Rich]:
        title, measure = self.scale.title, length + 8
        fits = title and width(title, self.size) <= measure
        return [rich(title)] if fits else wrap(title, self.size, measure)

    def number_depth(self, length: float) -> float:
        if not self.upright:
            return _NUMBER_GAP + _NUMBER_HEIGHT
        widths = [width(number_text(value), self.size) for value in self.graduation(length).major]
        return _NUMBER_GAP + max(widths, default=0)

    def depth(self, length: float) -> float:
        lines = len(self.title(length))
        numbers = self.number_depth(length)
        if not lines:
            return numbers + 0.5
        if self.upright:
            numbers = max(numbers, _NUMBER_GAP + (_LEAST_WIDTHS[0 if self.leading else 1]))
        return numbers + _TITLE_GAP + lines * line_pitch(self.size)


@dataclass(frozen=True)
class GraphPaper:
    frame: Box
    x: Axis
    y: Axis

    @classmethod
    def within(cls, box: Box, x: Axis, y: Axis) -> Self:
        """The largest frame whose scales and titles stay inside `box`."""
        below, above = _depths(x, False, box.width - 40, bare=1.5)
        bare = _BARE_MARGIN if y.scale.title else 0
        left, right = _depths(y, True, box.height - below - above, bare)
        right = max(right, width(trimmed(x.high * x.scale.factor, 2), NORMAL) / 2)
        frame = Box(box.left + left, box.bottom + below, box.right - right, box.top - above)
        return cls(frame, x, y)

    def at(self, points: ArrayLike) -> Array:
        """Data, with x and y along the last axis, as mm in the scene."""
        share = shares_of(points, self.x, self.y)
        return np.asarray(self.frame[:2] + share * (self.frame.width, self.frame.height))

    def grid(self) -> list[Item]:
        minor: list[Item] = []
        major: list[Item] = []
        for edge in self._edges():
            if edge.leading:
                marks = edge.graduation(self._length(edge))
                reach = -(self.frame.width if edge.upright else self.frame.height)
                minor.append(Lines(self._strokes(edge, marks.minor, reach), MINOR_GRID, True))
                major.append(Lines(self._strokes(edge, marks.major, reach), MAJOR_GRID, True))
        return minor + major

    def scales(self) -> list[Item]:
        """The frame, and the ticks, numbers and titles outside it."""
        items: list[Item] = [Area(self.frame.corners(), pen=FRAME)]
        for edge in self._edges():
            marks = edge.graduation(self._length(edge))
            ticks = [self._strokes(edge, marks.major, _MAJOR_TICK)]
            if not edge.leading:
                ticks.append(self._strokes(edge, marks.minor, _MINOR_TICK))
            items += [Lines(np.concatenate(ticks), THIN), *self._numbers(edge, marks.major)]
            items += self._title(edge)
        return items

    def _edges(self) -> list[_Edge]:
        return [*_edges(self.x, False), *_edges(self.y, True)]

    def _length(self, edge: _Edge) -> float:
        return self.frame.height if edge.upright else self.frame.width

    def _outside(self, edge: _Edge, distance: float) -> float:
        left, bottom, right, top = self.frame
        if edge.leading:
            return (left if edge.upright else bottom) - distance
        return (right if edge.upright else top) + distance

    def _strokes(self, edge: _Edge, values: tuple[float, ...], reach: float) -> Array:
        held = np.array(values, dtype=float) / edge.scale.factor
        along = int(edge.upright)
        strokes = np.empty((len(values), 2, 2))
        places = self.frame[along] + edge.axis.shares(held) * self._length(edge)
        strokes[:, :, along] = places[:, np.newaxis]
        strokes[:, :, 1 - along] = self._outside(edge, 0), self._outside(edge, reach)
        return strokes

    def _numbers(self, edge: _Edge, values: tuple[float, ...]) -> list[Label]:
        anchors = self._strokes(edge, values, _NUMBER_GAP)[:, 1].tolist()
        return [
            Label(
                x, y, number_text(value), edge.size, "right" if edge.leading else "left", "middle"
            )
            if edge.upright
            else Label(
                x, y, number_text(value), edge.size, "centre", "top" if edge.leading else "baseline"
            )
            for (x, y), value in zip(anchors, values, strict=True)
        ]

    def _title(self, edge: _Edge) -> list[Label]:
        length, pitch = self._length(edge), line_pitch(edge.size)
        lines = edge.title(length)
        labels = []
        # Turned text has its head to the left, so the left and top titles stack outward.
        outward = edge.upright == edge.leading
        for number, line in enumerate(lines[::-1] if outward else lines):
            depth = edge.number_depth(length) + _TITLE_GAP + (number + 0.5) * pitch
            across = self._outside(edge, depth)
            middle = self._outside(
                _Edge(edge.axis, edge.scale, not edge.upright, True), -length / 2
            )
            x, y, angle = (across, middle, 90) if edge.upright else (middle, across, 0)
            labels.append(Label(x, y, line, edge.size, "centre", "middle", angle))
        return labels


def _edges(axis: Axis, upright: bool) -> list[_Edge]:
    scales = (axis.scale, axis.second)
    return [_Edge(axis, scale, upright, not side) for side, scale in enumerate(scales) if scale]


def _depths(axis: Axis, upright: bool, length: float, bare: float) -> tuple[float, float]:
    leading, *second = (edge.depth(length) for edge in _edges(axis, upright))
    return leading, second[0] if second else bare


@lru_cache(maxsize=256)
def _graduation(
    low: float, high: float, length: float, upright: bool, size: float, even: bool
) -> GridLines:
    @cache
    def room(number: str) -> float:
        return 4.6 if upright else max(width(number, size) + 2.5, 6.0)

    if even:
        return graduate_evenly(low, high, length, room)
    return with_ends(graduate(low, high, length, room), low, high, length, room)

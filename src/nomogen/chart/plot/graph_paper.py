"""Graph paper: the frame, its grid, the scales around it, and the conversion from data to mm.

Lengths are in mm, and sizes of type in points.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nomogen.chart.plot.values import Axis, AxisScale, shares_of
from nomogen.drawing.graduation.even_grid import graduate_evenly
from nomogen.drawing.graduation.log_grid import GridLines, graduate, number_text, with_ends
from nomogen.drawing.scene import Across, Area, Box, Item, Label, Lines, Upward, line_pitch
from nomogen.drawing.style import FRAME, MAJOR_GRID, MINOR_GRID, NORMAL, SMALL, THIN
from nomogen.drawing.type.text import Rich, rich, width, wrap
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import Array

_MAJOR_TICK = 1.3  # length of a tick that has a number
_MINOR_TICK = 0.7  # length of a tick that has none
_NUMBER_GAP = 2.0  # from the frame to the numbers, which clears the ticks
_NUMBER_HEIGHT = 2.0  # the room for a row of numbers below or above the frame
_TITLE_GAP = 1.5  # from the numbers to the title
_TITLE_OVERHANG = 8.0  # a title may be this much longer than the frame before it is wrapped
_UNTITLED_MARGIN = 0.5  # outside the numbers of a scale that has no title

# The least room for the numbers at each side, so that the frames on one page line up.
_LEAST_LEFT_NUMBERS = 6.5
_LEAST_RIGHT_NUMBERS = 4.0
# The margins outside an edge that has no scale.
_BARE_TOP = 1.5
_BARE_RIGHT = 4.5
# A first estimate of the width of both side margins, which are measured after the other two.
_ESTIMATED_SIDE_MARGINS = 40.0

# The length of scale that each number needs. Less room gives a finer grid and closer numbers.
_UPRIGHT_NUMBER_ROOM = 4.6
_LEAST_LEVEL_NUMBER_ROOM = 6.0
_SPACE_BETWEEN_NUMBERS = 2.5  # on a level scale


@dataclass(frozen=True)
class _Edge:
    """One scale on one side of the frame. The leading scale is below or at the left.

    In its methods, `length` is the length of that side of the frame.
    """

    axis: Axis
    scale: AxisScale
    upright: bool
    leading: bool

    @property
    def size(self) -> float:
        """The size of its numbers and title."""
        return NORMAL if self.leading else SMALL

    @property
    def number_alignment(self) -> tuple[Across, Upward]:
        """The alignment that puts a number on the outer side of its anchor."""
        if self.upright:
            return ("right", "middle") if self.leading else ("left", "middle")
        return ("centre", "top") if self.leading else ("centre", "baseline")

    def graduation(self, length: float) -> GridLines:
        """The values that are ruled and numbered, in the unit of the scale."""
        low, high = self.axis.low * self.scale.factor, self.axis.high * self.scale.factor
        return _graduation(low, high, round(length, 3), self.upright, self.size, self.axis.even)

    def title_lines(self, length: float) -> list[Rich]:
        title, max_width = self.scale.title, length + _TITLE_OVERHANG
        if title and width(title, self.size) <= max_width:
            return [rich(title)]
        return wrap(title, self.size, max_width)

    def number_depth(self, length: float) -> float:
        """How far the numbers reach out from the frame."""
        if not self.upright:
            return _NUMBER_GAP + _NUMBER_HEIGHT
        widths = [width(number_text(value), self.size) for value in self.graduation(length).major]
        return _NUMBER_GAP + max(widths, default=0)

    def depth(self, length: float) -> float:
        """The margin that the numbers and the title need outside the frame."""
        line_count = len(self.title_lines(length))
        numbers = self.number_depth(length)
        if not line_count:
            return numbers + _UNTITLED_MARGIN
        if self.upright:
            least = _LEAST_LEFT_NUMBERS if self.leading else _LEAST_RIGHT_NUMBERS
            numbers = max(numbers, _NUMBER_GAP + least)
        return numbers + _TITLE_GAP + line_count * line_pitch(self.size)


@dataclass(frozen=True)
class GraphPaper:
    """A frame on the page, with the two axes that span it."""

    frame: Box
    x: Axis
    y: Axis

    @classmethod
    def within(cls, box: Box, x: Axis, y: Axis) -> Self:
        """The paper with the largest frame whose scales and titles stay inside `box`."""
        estimated_width = box.width - _ESTIMATED_SIDE_MARGINS
        below, above = _margins(x, estimated_width, upright=False, bare=_BARE_TOP)
        bare_right = _BARE_RIGHT if y.scale.title else 0
        left, right = _margins(y, box.height - below - above, upright=True, bare=bare_right)
        # The last number of the x scale is centred on the corner, so half of it stands out.
        last_number = trimmed(x.high * x.scale.factor, 2)
        right = max(right, width(last_number, NORMAL) / 2)
        frame = Box(box.left + left, box.bottom + below, box.right - right, box.top - above)
        return cls(frame, x, y)

    def at(self, points: ArrayLike) -> Array:
        """Convert data to mm in the scene. The array's last dimension holds x and y."""
        share = shares_of(points, self.x, self.y)
        origin = (self.frame.left, self.frame.bottom)
        return np.asarray(origin + share * (self.frame.width, self.frame.height))

    def grid(self) -> list[Item]:
        """The grid lines of the leading scales, with the major lines over the minor ones."""
        minor: list[Item] = []
        major: list[Item] = []
        for edge in self._edges():
            if not edge.leading:
                continue
            marks = edge.graduation(self._length(edge))
            inward = -(self.frame.width if edge.upright else self.frame.height)
            minor.append(Lines(self._strokes(edge, marks.minor, inward), MINOR_GRID, backdrop=True))
            major.append(Lines(self._strokes(edge, marks.major, inward), MAJOR_GRID, backdrop=True))
        return minor + major

    def scales(self) -> list[Item]:
        """The frame, and the ticks, numbers and titles outside it."""
        items: list[Item] = [Area(self.frame.corners(), pen=FRAME)]
        for edge in self._edges():
            marks = edge.graduation(self._length(edge))
            ticks = [self._strokes(edge, marks.major, _MAJOR_TICK)]
            if not edge.leading:  # the grid shows the minor values of a leading scale
                ticks.append(self._strokes(edge, marks.minor, _MINOR_TICK))
            items.append(Lines(np.concatenate(ticks), THIN))
            items += self._numbers(edge, marks.major)
            items += self._title(edge)
        return items

    def _edges(self) -> list[_Edge]:
        return [*_edges_of(self.x, upright=False), *_edges_of(self.y, upright=True)]

    def _length(self, edge: _Edge) -> float:
        return self.frame.height if edge.upright else self.frame.width

    def _start(self, edge: _Edge) -> float:
        """The coordinate of the edge's low end: a y if the edge is upright, or else an x."""
        return self.frame.bottom if edge.upright else self.frame.left

    def _outside(self, edge: _Edge, distance: float) -> float:
        """The coordinate `distance` outside the edge: an x if the edge is upright, or else a y."""
        left, bottom, right, top = self.frame
        if edge.leading:
            return (left if edge.upright else bottom) - distance
        return (right if edge.upright else top) + distance

    def _strokes(self, edge: _Edge, values: tuple[float, ...], reach: float) -> Array:
        """A stroke at each value, from the edge to `reach` outside it, shaped (values, 2, 2)."""
        data = np.array(values, dtype=float) / edge.scale.factor
        places = self._start(edge) + edge.axis.shares(data) * self._length(edge)
        along, across = (1, 0) if edge.upright else (0, 1)
        strokes = np.empty((len(values), 2, 2))
        strokes[:, :, along] = places[:, np.newaxis]
        strokes[:, :, across] = self._outside(edge, 0), self._outside(edge, reach)
        return strokes

    def _numbers(self, edge: _Edge, values: tuple[float, ...]) -> list[Label]:
        anchors = self._strokes(edge, values, _NUMBER_GAP)[:, 1].tolist()
        across, upward = edge.number_alignment
        return [
            Label(x, y, number_text(value), edge.size, across, upward)
            for (x, y), value in zip(anchors, values, strict=True)
        ]

    def _title(self, edge: _Edge) -> list[Label]:
        """The lines of the edge's title, centred outside its numbers."""
        length, pitch = self._length(edge), line_pitch(edge.size)
        lines = edge.title_lines(length)
        # Turned text has its head to the left, so at the left and top the last line is innermost.
        is_left = edge.upright and edge.leading
        is_top = not edge.upright and not edge.leading
        innermost_first = lines[::-1] if is_left or is_top else lines
        middle = self._start(edge) + length / 2
        labels = []
        for number, line in enumerate(innermost_first):
            depth = edge.number_depth(length) + _TITLE_GAP + (number + 0.5) * pitch
            outside = self._outside(edge, depth)
            x, y, angle = (outside, middle, 90) if edge.upright else (middle, outside, 0)
            labels.append(Label(x, y, line, edge.size, "centre", "middle", angle))
        return labels


def _edges_of(axis: Axis, upright: bool) -> list[_Edge]:
    edges = [_Edge(axis, axis.scale, upright, leading=True)]
    if axis.second:
        edges.append(_Edge(axis, axis.second, upright, leading=False))
    return edges


def _margins(axis: Axis, length: float, upright: bool, bare: float) -> tuple[float, float]:
    """The margins for the leading scale and for the second. Without a second, that is `bare`."""
    leading, *second = (edge.depth(length) for edge in _edges_of(axis, upright))
    return leading, second[0] if second else bare


@lru_cache(maxsize=256)
def _graduation(
    low: float, high: float, length: float, upright: bool, size: float, even: bool
) -> GridLines:
    """The finest graduation whose numbers fit. It is cached, as a layout asks for it often."""

    @cache
    def room(number: str) -> float:
        if upright:
            return _UPRIGHT_NUMBER_ROOM
        return max(width(number, size) + _SPACE_BETWEEN_NUMBERS, _LEAST_LEVEL_NUMBER_ROOM)

    if even:
        return graduate_evenly(low, high, length, room)
    return with_ends(graduate(low, high, length, room), low, high, length, room)

"""Labels for curves, points and regions, each in the cheapest place where it touches nothing.

`label_places` offers the places and their costs. Lengths are in mm.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from nomogen.chart.plot.label_places import (
    LabelPlaces,
    left_normals,
    places_for_curve,
    places_for_point,
    places_for_region,
)
from nomogen.chart.plot.values import Curve
from nomogen.drawing.geometry import arrowhead, contains, inside
from nomogen.drawing.placement import Placer, upright_angle
from nomogen.drawing.scene import Area, Box, Item, Label, Lines, Markers
from nomogen.drawing.style import BLACK, HAIRLINE, NORMAL, SMALL, WHITE, Pen
from nomogen.drawing.tones import lettering
from nomogen.drawing.type.text import Text, set_line
from nomogen.relations.units import Array

_CLEARANCE = 0.45  # between a label and any ink
_FRAME_CLEARANCE = 0.4  # more, between a label and the frame
_MOST_TRIES = 60  # places that are measured exactly for one label; more would cost time

_LEADER_WIDTH = 0.35  # points, lighter than the curves
_SHORTEST_LEADER = 1.0  # a shorter one would not be seen
_LEADER_CLEARANCE = 0.4  # between a leader and any text or other leader
_ARROW_LENGTH = 1.3  # of the head of a leader to a curve

_CELL = 0.6  # the side of a cell of the raster, about a third of the height of small type
_COARSE_STRIDE = 4  # the first pass over the raster looks at one cell in this many


class Labeller(Placer):
    """Places the labels of one frame, and collects them and their leaders in `items`.

    A label for which there is no room is left out. Each label hides the grid behind it, with the
    colour of the `backgrounds` at that place.
    """

    def __init__(self, frame: Box, ink: Sequence[Item], backgrounds: Sequence[Area]) -> None:
        self._room = frame.grown(-_FRAME_CLEARANCE)
        super().__init__(ink, self._room)
        self._backgrounds = backgrounds
        markers = [item.points for item in ink if isinstance(item, Markers)]
        self._markers = np.vstack([np.empty((0, 2)), *markers])
        self._raster = _InkRaster(frame)
        self._raster.mark_segments(self.ink.segments)

    def keep_off(self, box: Box) -> None:
        """Keep labels and leaders out of a box, such as that of the legend."""
        outline = Area(box.corners(), pen=HAIRLINE)
        self._raster.mark_box(box)
        self.ink.add(outline)
        self.reserve(outline)

    def label_curve(
        self, line: Array, curve: Curve, others: Sequence[Array], named_points: Array
    ) -> None:
        """Write a curve's label along it. A leader gets an arrowhead, as it may cross `others`."""
        places = places_for_curve(line, curve, others, self._markers, named_points)
        self._put(curve.label, curve.pen.colour, places, with_arrowhead=True)

    def label_point(self, point: Array, text: Text, others: Array) -> None:
        """Write a name beside a point, where it cannot be taken for that of one of the `others`."""
        self._put(text, BLACK, places_for_point(point, text, others))

    def label_region(
        self, polygon: Array, text: Text, colour: str, others: Sequence[Array]
    ) -> None:
        """Write a label deep inside a polygon, and if possible in none of the `others`."""
        self._put(text, colour, places_for_region(polygon, others), size=NORMAL)

    def _put(
        self,
        text: Text,
        colour: str,
        places: LabelPlaces,
        size: float = SMALL,
        with_arrowhead: bool = False,
    ) -> None:
        """Add the label at the cheapest place where it and its leader are clear, if any is."""
        usable = np.isfinite(places.costs) & self._may_be_free(places, set_line(text, size).width)
        # Rounding keeps floating-point noise from deciding a tie.
        cheapest_first = np.argsort(places.costs.round(6), kind="stable")
        candidates = cheapest_first[usable[cheapest_first]]
        for index in candidates[:_MOST_TRIES]:
            x, y = places.centres[index].tolist()
            angle = upright_angle(places.directions[index])
            label = Label(x, y, text, size, "centre", "middle", angle, lettering(colour))
            if not self.is_free(label, _CLEARANCE):
                continue
            leader = _leader(label, places.targets[index]) if places.needs_leader[index] else None
            if leader is None or self._is_usable(leader):
                self._accept(label, leader, with_arrowhead)
                return

    def _may_be_free(self, places: LabelPlaces, width: float) -> NDArray[np.bool_]:
        """A quick test of every place: false where the text would leave the frame or lie on ink."""
        half_text = places.directions * width / 2
        free = inside(places.centres - half_text, self._room)
        free &= inside(places.centres + half_text, self._room)
        # Samples from one end of the text to the other, at least one in each cell.
        samples = np.linspace(-1, 1, int(width / _CELL) + 2)[:, np.newaxis, np.newaxis]
        # The passes run along the middle of the text, then one cell above and one below it.
        # Each leaves fewer places for the next, so a coarse one comes first.
        passes = ((samples[::_COARSE_STRIDE], 0), (samples, 0), (samples, _CELL), (samples, -_CELL))
        for shares, rise in passes:
            middles = places.centres[free] + rise * left_normals(places.directions[free])
            free[free] = ~self._raster.is_inked(middles + shares * half_text[free]).any(axis=0)
        return free

    def _is_usable(self, leader: Lines) -> bool:
        """Whether a leader is long enough to be seen, and crosses no text and no other leader."""
        start, end = leader.points[0]
        length = float(np.hypot(*(end - start)))
        if length <= _SHORTEST_LEADER:
            return False
        side = left_normals(end - start) * _LEADER_CLEARANCE / length
        strip = np.array([start - side, end - side, end + side, start + side])
        return not self.crosses_lettering(strip)

    def _accept(self, label: Label, leader: Lines | None, with_arrowhead: bool) -> None:
        """Add a label and its leader, which become obstacles to the labels that follow."""
        pointer: list[Item] = []
        if leader:
            pointer.append(leader)
            if with_arrowhead:
                tail, tip = leader.points[0]
                pointer.append(arrowhead(tip, tail, label.colour, _ARROW_LENGTH))
        already_marked = len(self.ink.segments)
        self.add(replace(label, ground=self._colour_behind(label)), *pointer)
        self._raster.mark_segments(self.ink.segments[already_marked:])
        self.reserve(*pointer)

    def _colour_behind(self, label: Label) -> str | None:
        centre = np.array([(label.x, label.y)])
        for area in reversed(self._backgrounds):
            if contains(area.points, centre)[0]:
                return area.fill
        return WHITE


class _InkRaster:
    """A coarse map of the cells that hold ink. It rules out most places before any is measured."""

    def __init__(self, frame: Box) -> None:
        columns, rows = int(frame.right / _CELL) + 2, int(frame.top / _CELL) + 2
        self._inked = np.zeros((columns, rows), dtype=bool)

    def is_inked(self, points: Array) -> NDArray[np.bool_]:
        return self._inked[self._cells(points)]

    def mark_box(self, box: Box) -> None:
        left, bottom, right, top = (int(side / _CELL) for side in box)
        self._inked[left:right, bottom:top] = True

    def mark_segments(self, segments: Array) -> None:
        """Mark the cells under each segment, by sampling it at steps of less than one cell."""
        starts, steps = segments[:, 0], segments[:, 1] - segments[:, 0]
        sample_counts = (np.abs(steps).max(axis=1) / _CELL).astype(int) + 2
        # The samples of all the segments are in one array. `segment` says whose each one is.
        segment = np.repeat(np.arange(len(segments)), sample_counts)
        first_samples = sample_counts.cumsum() - sample_counts
        number_in_segment = np.arange(len(segment)) - first_samples[segment]
        shares = number_in_segment / (sample_counts - 1)[segment]
        samples = starts[segment] + shares[:, np.newaxis] * steps[segment]
        self._inked[self._cells(samples)] = True

    def _cells(self, points: Array) -> tuple[NDArray[np.int_], NDArray[np.int_]]:
        cells = (points / _CELL).astype(int)
        columns, rows = self._inked.shape
        return cells[..., 0].clip(0, columns - 1), cells[..., 1].clip(0, rows - 1)


def _leader(label: Label, target: Array) -> Lines:
    """A line to the target from the nearest point of the label's box.

    The sides of the box are at right angles, so that point is the target's projection on each
    side, kept between the side's ends.
    """
    origin, lower_right, _, upper_left = label.corners(_CLEARANCE)
    sides = np.array([lower_right - origin, upper_left - origin])
    shares = (sides @ (target - origin) / (sides**2).sum(axis=1)).clip(0, 1)
    return Lines.through([origin + shares @ sides, target], Pen(_LEADER_WIDTH, label.colour))

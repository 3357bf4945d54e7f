"""Names on an application chart: a large one in each zone, and small ones along its edges.

Lengths are in mm and sizes of type in points. All were chosen by eye.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from nomogen.chart.application.name_places import (
    CORNER_TOLERANCE,
    best_chords,
    labels_inside_edges,
    name_angles,
    open_centres,
    turned_to,
    upright_chords,
)
from nomogen.chart.application.zones import Zone, areas_for_name
from nomogen.chart.plot import Curve
from nomogen.drawing.geometry import arrowhead, stations
from nomogen.drawing.placement import Placer
from nomogen.drawing.regions import clearing
from nomogen.drawing.scene import Box, Item, Label, Lines, Markers
from nomogen.drawing.style import SMALL, Pen
from nomogen.drawing.tones import lettering
from nomogen.drawing.type.text import Text, bold, italic, plain
from nomogen.relations.units import Array

_FRAME_GAP = 0.5  # between a label and the frame
_CLEARANCE = 0.45  # between a small label and other ink
_APART = 1.5  # between two labels, so that they are not read as one
_ARROWHEAD_LENGTH = 4  # mm for each point of the pen's width

# For a name inside a zone.
_NAME_SIZES = (15.0, 12.0, 10.5, 9.0, 8.0, SMALL)
_LARGEST_NAME = 0.24  # points for each mm of the side of a square that has the zone's area
_NAME_CLEARANCE = 0.1  # mm for each point of the name's size
_LEAST_AREA = 1.0  # mm²; a smaller part of a zone is not searched

# For a name on an arrow across a strip.
_SPAN_SIZES = (10.5, 8.0, SMALL)
_FRAME_PER_POINT = 10  # each point of the name's size needs this much of the frame's width
_SPAN_CLEARANCE = 0.08  # mm for each point of the name's size
_SPAN_SHARES = sorted(np.linspace(0.1, 0.9, 25).tolist(), key=lambda share: abs(share - 0.5))
_SPAN_PEN_WIDTH = 0.7
_SPAN_BREAK = 0.7  # between the name and each half of its arrow
_SPAN_TO_LABEL = 0.5  # between the arrow and any other label

# A name is repeated along a zone's edges at intervals that grow with the zone.
_LEAST_INTERVAL = 12
_INTERVAL_GROWTH = 0.4  # times the side of a square that has the zone's area

# For a name on a line.
_LINE_SHARES = np.linspace(0.01, 0.99, 99)
_LINE_CLEARANCES = (1.0, 0.3)  # a generous one, and then the least

# For a name outside a zone, with a leader.
_LEADER_LENGTHS = (4.0, 7.0, 10.0, 14.0, 19.0, 26.0)
_LEADER_STEP = 1.5  # between the places that are tried at each length
_LEADER_PEN_WIDTH = 0.5
_LEADER_BREAK = 0.5  # between the name and its leader
_LEADER_TO_LABEL = 0.4  # between the leader and any other label


class Namer(Placer):
    """Places the names on one chart, and collects them with their arrows in `items`.

    The zones' geometry must be in mm. A name that finds no room is left out.
    """

    def __init__(
        self, zones: Sequence[Zone], frame: Box, ink: Sequence[Item], ribbon_width: float
    ) -> None:
        super().__init__(ink, frame.grown(-_FRAME_GAP))
        self._zones = zones
        self._frame = frame
        self._ribbon_width = ribbon_width
        dots = [item.points for item in ink if isinstance(item, Markers) and not item.backdrop]
        self._dots = shapely.MultiPoint(np.vstack([np.empty((0, 2)), *dots]))

    @property
    def arrows(self) -> list[Item]:
        """The lines and heads of the leaders, and of the arrows across strips."""
        return [item for item in self.items if not isinstance(item, Label)]

    def name_inside(self, zone: Zone) -> None:
        """Name a zone that has no name yet, in the largest type that suits its size and fits."""
        if self._names_of(zone):
            return
        window = shapely.box(*self._frame)
        outlines = [each.area.boundary.simplify(CORNER_TOLERANCE) for each in self._zones]
        edges = shapely.union_all([window.boundary, *outlines])
        places = []
        for area in areas_for_name(zone, self._zones, window):
            if area.area > _LEAST_AREA:
                centres = open_centres(area, edges, self._dots)
                angles = name_angles(area) if zone.is_strip else [0.0]
                places += [(x, y, angle) for angle in angles for x, y in centres]
        name = _centred(bold(zone.name), zone.text_colour)
        largest = max(SMALL, _LARGEST_NAME * math.sqrt(zone.area.intersection(window).area))
        for size in [size for size in _NAME_SIZES if size <= largest]:
            labels = (replace(name, x=x, y=y, size=size, angle=angle) for x, y, angle in places)
            if self._place_first(labels, _NAME_CLEARANCE * size):
                return

    def name_on_arrows(self, strips: Sequence[Zone]) -> None:
        """Name each strip on an upright arrow across it. The one with fewest places goes first."""
        chords = {strip: upright_chords(strip, self._frame) for strip in strips}
        largest = max(SMALL, self._frame.width / _FRAME_PER_POINT)
        sizes = [size for size in _SPAN_SIZES if size <= largest]
        arrow_xs: list[float] = []
        for strip in sorted(strips, key=lambda strip: len(chords[strip])):
            best = best_chords(chords[strip], arrow_xs, self._frame)
            for size, (x, low, high) in product(sizes, best):
                if self._name_on_arrow(strip, size, x, low, high):
                    arrow_xs.append(x)
                    break

    def label_edges(self, zone: Zone) -> None:
        """Write each edge's label along it, after the zone's name if there is room for both."""
        for edge, text in zone.edge_labels:
            with_name = self._inside_edges(zone, edge, f"{zone.name}, {text}")
            self._place_first(chain(with_name, self._inside_edges(zone, edge, text)))

    def name_along_edges(self, zone: Zone) -> None:
        """Repeat a zone's name inside its outline, where that runs through other zones.

        A zone that has no name yet may have its first one anywhere along its outline.
        """
        names = self._names_of(zone)
        interval = _INTERVAL_GROWTH * math.sqrt(zone.area.area) + _LEAST_INTERVAL
        others = shapely.union_all([other.area for other in self._zones if other is not zone])
        for label in self._inside_edges(zone, zone.firm_edges, bold(italic(zone.name))):
            centre = (label.x, label.y)
            if names and not shapely.contains_xy(others, *centre):
                continue
            is_far = all(math.dist(centre, (name.x, name.y)) > interval for name in names)
            if is_far and self._place_first([label], apart=2 * _APART):
                names.append(label)

    def name_line(self, curve: Curve, line: Array) -> None:
        """Write a curve's label on its straight `line`, as near the upper end as there is room."""
        from_top = line[np.argsort(-line[:, 1])]
        feet, tangents = stations(from_top, _LINE_SHARES)
        name = _centred(curve.label, lettering(curve.pen.colour))
        for clearance in _LINE_CLEARANCES:
            places = zip(feet, tangents, strict=True)
            labels = (turned_to(name, foot, tangent) for foot, tangent in places)
            if self._place_first(labels, clearance):
                return

    def name_by_leader(self, zone: Zone) -> None:
        """Name a zone that has no name yet from outside all zones, with a leader to its edge."""
        edges = zone.firm_edges.intersection(shapely.box(*self._frame))
        is_named = any(plain(label.text).startswith(zone.name) for label in self.labels)
        if is_named or not edges.length:
            return
        all_zones = shapely.union_all([each.area for each in self._zones])
        other_labels = clearing(self.labels, _LEADER_TO_LABEL)
        name = _centred(bold(zone.name), zone.text_colour)
        for length in _LEADER_LENGTHS:
            ring = shapely.get_coordinates(edges.buffer(length).segmentize(_LEADER_STEP))
            for x, y in ring[~shapely.contains_xy(all_zones, *ring.T)].tolist():
                label = replace(name, x=x, y=y)
                leader = shapely.shortest_line(clearing([label], _LEADER_BREAK), edges)
                if not leader.intersects(other_labels) and self._place_first([label]):
                    tail, tip = shapely.get_coordinates(leader)
                    self._add_arrow(tail, tip, Pen(_LEADER_PEN_WIDTH, zone.text_colour))
                    return

    def _names_of(self, zone: Zone) -> list[Label]:
        return [label for label in self.labels if label.text == bold(zone.name)]

    def _name_on_arrow(self, strip: Zone, size: float, x: float, low: float, high: float) -> bool:
        """Try to put the name on this chord, near its middle, with an arrow to each end."""
        if self.crosses_lettering(Box(x, low, x, high).grown(_SPAN_TO_LABEL).corners()):
            return False
        name = replace(_centred(bold(strip.name), strip.text_colour), x=x, size=size)
        labels = (replace(name, y=low + share * (high - low)) for share in _SPAN_SHARES)
        label = self._place_first(labels, _SPAN_CLEARANCE * size)
        if label is None:
            return False
        heights = label.corners(_SPAN_BREAK)[:, 1]
        pen = Pen(_SPAN_PEN_WIDTH, strip.text_colour)
        self._add_arrow(np.array([x, heights.min()]), np.array([x, low]), pen)
        self._add_arrow(np.array([x, heights.max()]), np.array([x, high]), pen)
        return True

    def _add_arrow(self, tail: Array, tip: Array, pen: Pen) -> None:
        """Add an arrow. It has no head if it runs off the top of the frame."""
        ink: list[Item] = [Lines.through([tail, tip], pen)]
        if tip[1] < self._frame.top:
            length = min(_ARROWHEAD_LENGTH * pen.width, math.dist(tail, tip))
            ink.append(arrowhead(tip, tail, pen.colour, length))
        self.add(*ink)

    def _place_first(
        self, candidates: Iterable[Label], clearance: float = _CLEARANCE, apart: float = _APART
    ) -> Label | None:
        """Add the first candidate that is free, and return it."""
        return self.place(candidates, clearance, apart)

    def _inside_edges(self, zone: Zone, edges: BaseGeometry, text: Text) -> Iterator[Label]:
        visible = shapely.clip_by_rect(edges, *self._frame)
        label = _centred(text, zone.text_colour)
        return labels_inside_edges(label, visible, zone, self._zones, self._ribbon_width)


def _centred(text: Text, colour: str) -> Label:
    """A small label that is centred on the origin, ready to be moved to its place."""
    return Label(0, 0, text, SMALL, "centre", "middle", colour=colour)

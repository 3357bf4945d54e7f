"""A solution drawn on the diagram: its isopleths and the points where they cross."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nomogen.drawing.geometry import outside
from nomogen.drawing.scene import Label, Lines, Markers, Shape, line_pitch
from nomogen.drawing.style import BLUE, DASHED, RED, Pen
from nomogen.nomograph.forms import Isopleth, Line
from nomogen.nomograph.layout import Diagram
from nomogen.nomograph.variables import Reading
from nomogen.relations.units import Array

_LABEL_CLEARANCE = 0.9
_SHORTEST_PIECE = 1.5


@dataclass(frozen=True)
class Hand:
    """How a solution is drawn, so that a site is told from the example in black and white."""

    pen: Pen
    marker: Shape
    bold: bool


EXAMPLE = Hand(Pen(0.75, BLUE, DASHED), "circle", bold=False)
SITE = Hand(Pen(1.1, RED), "square", bold=True)


@dataclass(frozen=True, eq=False)
class Solution:
    diagram: Diagram
    reading: Reading
    crossings: dict[Line, Array]
    hand: Hand

    @classmethod
    def on(cls, diagram: Diagram, reading: Reading, hand: Hand) -> "Solution":
        site = {variable: np.array([value]) for variable, value in reading.items()}
        found = diagram.crossings(site)
        found |= {m.axis: diagram.points(m.axis, site) for m in diagram.nets.values() if m.axis}
        return cls(diagram, reading, {line: points[0] for line, points in found.items()}, hand)

    @property
    def colour(self) -> str:
        return self.hand.pen.colour

    @property
    def segments(self) -> list[Array]:
        """The isopleths, and the ways from an axis to its curve and from a line to a rail."""
        nets = self.diagram.nets.values()
        rises = [np.array([self.crossings[m.axis], self.crossings[m.line]]) for m in nets if m.axis]
        levels = [
            np.array(
                [
                    (self.diagram.scales[host].path[0, 0], self.crossings[offset_scale][1]),
                    self.crossings[offset_scale],
                ]
            )
            for offset_scale, host in self.diagram.offset_scales.items()
            if offset_scale in self.crossings
        ]
        return [*map(self.ends, self.diagram.isopleths), *rises, *levels]

    def ends(self, isopleth: Isopleth) -> Array:
        """The outermost crossings, beginning with the one nearer the isopleth's start."""
        points = np.array(
            [self.crossings[line] for line in isopleth.lines if line in self.crossings]
        )
        along = points @ (points[1] - points[0])
        return np.asarray(points[[along.argmin(), along.argmax()]])

    def ink(self, labels: Sequence[Label]) -> Lines:
        """The isopleths, broken where they would cross a label."""
        pieces = [p for ends in self.segments for p in outside(ends, _boxes_near(ends, labels))]
        long = [piece for piece in pieces if np.linalg.norm(piece[1] - piece[0]) > _SHORTEST_PIECE]
        return Lines(np.reshape(long, (-1, 2, 2)), self.hand.pen)

    @property
    def dots(self) -> Markers:
        return Markers(np.array(list(self.crossings.values())), self.hand.marker, 1.5, self.colour)


def _boxes_near(ends: Array, labels: Sequence[Label]) -> Array:
    """Around the labels that the isopleth might cross, as measuring them all is slow."""
    (x, y), (run, rise) = ends[0].tolist(), (ends[1] - ends[0]).tolist()
    length = float(np.hypot(run, rise))
    near = (
        n
        for n in labels
        if abs((n.y - y) * run - (n.x - x) * rise)
        < length * (n.line.width + 2 * line_pitch(n.size))
    )
    return np.array([label.corners(_LABEL_CLEARANCE) for label in near]).reshape(-1, 4, 2)

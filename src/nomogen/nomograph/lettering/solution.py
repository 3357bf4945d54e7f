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

_LABEL_CLEARANCE = 0.9  # mm round a label, where an isopleth is not drawn
_SHORTEST_PIECE = 1.5  # mm; a shorter piece of an isopleth would look like a tick
_DOT_SIZE = 1.5  # mm; it stands out from the ticks


@dataclass(frozen=True)
class SolutionStyle:
    """How a solution is drawn, so that a site is told from the example in black and white."""

    pen: Pen
    marker: Shape
    bold: bool


EXAMPLE = SolutionStyle(Pen(0.75, BLUE, DASHED), "circle", bold=False)
SITE = SolutionStyle(Pen(1.1, RED), "square", bold=True)


@dataclass(frozen=True, eq=False)
class Solution:
    """One reading on a diagram, with the point at which it crosses each line."""

    diagram: Diagram
    reading: Reading
    crossings: dict[Line, Array]
    style: SolutionStyle

    @classmethod
    def on(cls, diagram: Diagram, reading: Reading, style: SolutionStyle) -> "Solution":
        sample = {variable: np.array([value]) for variable, value in reading.items()}
        found = diagram.crossings(sample)
        for net in diagram.nets.values():
            if net.axis:
                found[net.axis] = diagram.points(net.axis, sample)
        return cls(diagram, reading, {line: points[0] for line, points in found.items()}, style)

    @property
    def colour(self) -> str:
        return self.style.pen.colour

    @property
    def segments(self) -> list[Array]:
        """The ends of every line to draw.

        They are the isopleths, the ways up from an axis to its curve, and the ways across from a
        host to its offset scales.
        """
        segments = [self.ends(isopleth) for isopleth in self.diagram.isopleths]
        for net in self.diagram.nets.values():
            if net.axis:
                segments.append(np.array([self.crossings[net.axis], self.crossings[net.line]]))
        for line, host in self.diagram.offset_scales.items():
            if line in self.crossings:
                x, y = self.crossings[line]
                segments.append(np.array([(self.diagram.scales[host].path[0, 0], y), (x, y)]))
        return segments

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
        return Lines(np.reshape(long, (-1, 2, 2)), self.style.pen)

    @property
    def dots(self) -> Markers:
        return Markers(
            np.array(list(self.crossings.values())), self.style.marker, _DOT_SIZE, self.colour
        )


def _boxes_near(ends: Array, labels: Sequence[Label]) -> Array:
    """The boxes round the labels that an isopleth might cross. Measuring them all is slow."""
    (x, y), (run, rise) = ends[0].tolist(), (ends[1] - ends[0]).tolist()
    length = float(np.hypot(run, rise))

    def is_near(label: Label) -> bool:
        # The cross product is the label's distance from the line, times the line's length.
        area = abs((label.y - y) * run - (label.x - x) * rise)
        return bool(area < length * (label.line.width + 2 * line_pitch(label.size)))

    boxes = [label.corners(_LABEL_CLEARANCE) for label in labels if is_near(label)]
    return np.array(boxes).reshape(-1, 4, 2)

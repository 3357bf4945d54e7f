"""How well a diagram reads: its own error, the cost of a slip, and whether it can mislead.

Let the last isopleth pass through a point p in the direction d. Let r be the point of the true
answer on its scale, and r′ the rate at which that point moves with the answer. The isopleth meets
the scale at r + e r′, where d × (r + e r′ − p) = 0. So the answer is out by

    e = d × (p − r) / (d × r′),

where × is the cross product of plane vectors. With every point in its true place, e is the
diagram's own error. With one point moved by 1 mm, the change in e is the effect of that slip.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from nomogen.drawing.geometry import cross
from nomogen.nomograph import ranges
from nomogen.nomograph.forms import Line
from nomogen.nomograph.layout.diagram import Diagram, direction
from nomogen.nomograph.variables import Answer, Samples, Variable, count_of
from nomogen.relations.units import Array

WORST_SLIP_COST = 40.0  # so that a few hopeless samples do not decide
_BUNCHING_POWER = 0.3  # inputs whose values bunch up count, but for less than the answer
_CURVE_INSET = 3  # a family of curves counts as an inset of a third of its width
_END_MARGIN = 0.01  # of the answer's range: an isopleth that meets it there may just have missed
_OUTLINE_POINTS = 33  # along the answer's scale, for counting crossings


@dataclass(frozen=True, eq=False)
class Readout:
    """A diagram, read at many samples."""

    diagram: Diagram
    samples: Samples

    @cached_property
    def crossings(self) -> dict[Line, Array]:
        """The point on each line for each sample."""
        return self.diagram.crossings(self.samples)

    @cached_property
    def answers(self) -> dict[Variable, Line]:
        """The answers that the last isopleth gives, each with the line on which it is read."""
        lines = (line for line in self.diagram.isopleths[-1].results if line in self.crossings)
        return {v: line for line in lines for v in line.variables if isinstance(v, Answer)}

    @cached_property
    def tangents(self) -> dict[tuple[Line, Variable], Array]:
        """How fast the point on each line moves with each of its variables, in mm for a unit."""
        used = ((line, variable) for line in self.crossings for variable in line.variables)
        return {key: self.diagram.tangents(*key, self.samples) for key in used}

    def modulus(self, answer: Variable) -> Array:
        """The mm along the answer's scale for each of its units."""
        return self.spacing(self.answers[answer], answer)

    def spacing(self, line: Line, variable: Variable) -> Array:
        """The mm between ticks, or between curves, for each unit of the variable."""
        tangents = self.tangents[line, variable]
        if line in self.diagram.scales:
            return np.asarray(np.linalg.norm(tangents, axis=1))
        if self.diagram.nets[line].is_network and variable is line.variable:
            return np.abs(tangents[:, 0])
        (other,) = (v for v in line.variables if v is not variable)
        return np.abs(cross(tangents, _unit(self.tangents[line, other])))

    def local_length(self, line: Line, variable: Variable) -> Array:
        """The length in mm that the variable's range would take, at the spacing of each sample."""
        return self.spacing(line, variable) * per_share(variable, self.samples[variable])

    def errors(self, answer: Variable) -> Array:
        """How far the straightedge misses the true answer, in the answer's own unit."""
        return np.abs(self._misses(answer, self.crossings))

    def slips(self, answer: Variable) -> Array:
        """The worst change in the answer for each mm that the straightedge is out at one line."""
        exact = self._misses(answer, self.crossings)
        marked = self.diagram.with_pivot_marks
        slipped = [marked(self.crossings, slipped=line) for line in self.diagram.pivots]
        for (line, variable), tangents in self.tangents.items():
            along = tangents / self.spacing(line, variable)[:, None]
            slipped.append(marked(self.crossings | {line: self.crossings[line] + along}))
        changes = [np.abs(self._misses(answer, points) - exact) for points in slipped]
        return np.asarray(np.fmax.reduce([*changes, 1 / self.modulus(answer)]))

    def slip_cost(self) -> float:
        """What a slip costs, where 1 is its cost on an even scale as long as the frame is high.

        It is the mean share of the answer's range for a slip of a share of the frame's height. It
        is raised where the isopleth meets the scale at a slant, and where the inputs' values bunch
        up.
        """
        height, isopleth = self.diagram.height, self.diagram.isopleths[-1]
        along = _unit(direction(isopleth, self.crossings))
        costs = []
        for answer, line in self.answers.items():
            sine = (
                np.abs(cross(along, _unit(self.tangents[line, answer]))) if isopleth.through else 1
            )
            shares = self.slips(answer) / sine / per_share(answer, self.samples[answer])
            costs.append(float(np.fmin(shares * height, WORST_SLIP_COST).mean()))
        bunching = []  # for each input, the mean logarithm of how much it is compressed
        for line, variable in self.tangents:
            if variable not in self.answers:
                rate = per_share(variable, self.samples[variable])
                compression = height / self.spacing(line, variable) / rate
                bunching.append(np.log(np.fmin(compression, WORST_SLIP_COST)).mean())
        return max(costs) * math.exp(_BUNCHING_POWER * max(float(np.mean(bunching)), 0))

    def clarity(self) -> Array:
        """The least angle at which an isopleth meets the next one or a slanting scale.

        It is in radians, and at most 1. A single isopleth is measured from the horizontal, since it
        is clearest with some slope.
        """
        isopleths = [isopleth for isopleth in self.diagram.isopleths if isopleth.through]
        angles = [_slope(direction(isopleth, self.crossings)) for isopleth in isopleths]
        apart = [after - before for before, after in pairwise(angles)] or list(angles)
        for angle, isopleth in zip(angles, isopleths, strict=True):
            for line in isopleth.lines:
                scale = self.diagram.scales.get(line)
                if scale and not scale.upright:
                    apart.append(angle - _slope(self.tangents[scale.line, scale.variable]))
        return np.asarray(np.min(np.abs([*apart, np.ones(count_of(self.samples))]), axis=0))

    def inset(self) -> Array:
        """The least distance in mm from a crossing to an end of its scale, or to the frame.

        It counts for less where curves are crowded.
        """
        found = []
        for line, points in self.crossings.items():
            if line in self.diagram.scales:
                ends = self.diagram.scales[line].path[[0, -1], None]
                found.append(np.linalg.norm(points - ends, axis=2).min(axis=0))
            else:
                y = points[:, 1]
                found.append(np.minimum(y - self.diagram.bottom, self.diagram.top - y))
                found += [self.local_length(line, v) / _CURVE_INSET for v in line.variables]
        return np.asarray(np.min(found, axis=0))

    def meetings(self, answer: Variable) -> Array:
        """How often the last isopleth crosses the answer's scale, whatever the true answer is."""
        isopleth = self.diagram.isopleths[-1]
        scale = self.diagram.scales.get(self.answers[answer])
        if scale is None:
            return np.zeros(count_of(self.samples))
        outline = scale.points(
            ranges.value(answer.span, np.linspace(_END_MARGIN, 1 - _END_MARGIN, _OUTLINE_POINTS))
        )
        offsets = outline[:, None] - self.crossings[isopleth.start]
        sides = cross(direction(isopleth, self.crossings), offsets)
        return np.asarray((sides[1:] * sides[:-1] < 0).sum(axis=0))

    def _misses(self, answer: Variable, points: dict[Line, Array]) -> Array:
        """The signed error e of the module's formula, with the lines crossed at these points."""
        isopleth, line = self.diagram.isopleths[-1], self.answers[answer]
        along = direction(isopleth, points)
        offset = points[isopleth.start] - points[line]
        return np.asarray(cross(along, offset) / cross(along, self.tangents[line, answer]))


def per_share(variable: Variable, values: Array) -> Array:
    """How fast the value grows with the share of its range."""
    low, high = variable.span
    return values * math.log(high / low) if low > 0 else np.full_like(values, high - low)


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1, keepdims=True))


def _slope(runs: Array) -> Array:
    """The angle of each vector from the horizontal, between −π/2 and π/2."""
    return np.asarray(np.arctan(runs[:, 1] / np.where(runs[:, 0], runs[:, 0], 1e-12)))

"""How well a diagram reads: its own error, the cost of a slip, and whether it can mislead."""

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
_END_MARGIN = 0.01  # of the answer's range: an isopleth that meets it there may just have missed


@dataclass(frozen=True, eq=False)
class Readout:
    """A diagram, read at many samples."""

    diagram: Diagram
    samples: Samples

    @cached_property
    def crossings(self) -> dict[Line, Array]:
        return self.diagram.crossings(self.samples)

    @cached_property
    def answers(self) -> dict[Variable, Line]:
        lines = (line for line in self.diagram.isopleths[-1].results if line in self.crossings)
        return {v: line for line in lines for v in line.variables if isinstance(v, Answer)}

    @cached_property
    def tangents(self) -> dict[tuple[Line, Variable], Array]:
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
        if self.diagram.nets[line].walls and variable is line.variable:
            return np.abs(tangents[:, 0])
        (other,) = (v for v in line.variables if v is not variable)
        return np.abs(cross(tangents, _unit(self.tangents[line, other])))

    def errors(self, answer: Variable) -> Array:
        """By which the straightedge misses the true answer, in the answer's own unit."""
        return np.abs(self._misses(answer, self.crossings))

    def slips(self, answer: Variable) -> Array:
        """The worst change in the answer for each mm that the straightedge is out at one line."""
        exact = self._misses(answer, self.crossings)
        slipped = [self.diagram.turned(self.crossings, line) for line in self.diagram.pivots]
        for (line, variable), tangents in self.tangents.items():
            along = tangents / self.spacing(line, variable)[:, None]
            slipped.append(
                self.diagram.turned(self.crossings | {line: self.crossings[line] + along})
            )
        changes = [np.abs(self._misses(answer, points) - exact) for points in slipped]
        return np.asarray(np.fmax.reduce([*changes, 1 / self.modulus(answer)]))

    def slip_cost(self) -> float:
        """What a slip costs, where 1 is its cost on an even scale as long as the frame is high."""
        height, isopleth = self.diagram.top - self.diagram.bottom, self.diagram.isopleths[-1]
        slip_costs = []
        for answer, line in self.answers.items():
            along = _unit(direction(isopleth, self.crossings))
            sine = (
                np.abs(cross(along, _unit(self.tangents[line, answer]))) if isopleth.through else 1
            )
            shares = self.slips(answer) / sine / per_share(answer, self.samples[answer])
            slip_costs.append(float(np.fmin(shares * height, WORST_SLIP_COST).mean()))
        bunching = [
            np.log(
                np.fmin(
                    height / self.spacing(line, v) / per_share(v, self.samples[v]), WORST_SLIP_COST
                )
            ).mean()
            for line, v in self.tangents
            if v not in self.answers
        ]
        return max(slip_costs) * math.exp(0.3 * max(float(np.mean(bunching)), 0))

    def clarity(self) -> Array:
        """In radians, the least angle at which an isopleth meets the next, or a slanting scale.

        A lone isopleth across upright scales is clearest with some slope.
        """
        isopleths = [isopleth for isopleth in self.diagram.isopleths if isopleth.through]
        angles = [_slope(direction(isopleth, self.crossings)) for isopleth in isopleths]
        apart = [after - before for before, after in pairwise(angles)] or list(angles)
        for angle, isopleth in zip(angles, isopleths, strict=True):
            slanting = (
                s for n in isopleth.lines if (s := self.diagram.scales.get(n)) and not s.upright
            )
            apart += [angle - _slope(self.tangents[s.line, s.variable]) for s in slanting]
        return np.asarray(np.min(np.abs([*apart, np.ones(count_of(self.samples))]), axis=0))

    def inset(self) -> Array:
        """The least distance in mm from a crossing to an end of its scale, or an edge of its net.

        It counts for less where curves are crowded.
        """
        found = []
        for line, points in self.crossings.items():
            if line in self.diagram.scales:
                ends = self.diagram.scales[line].path[[0, -1], None]
                found.append(np.linalg.norm(points - ends, axis=2).min(axis=0))
            else:
                found.append(
                    np.minimum(points[:, 1] - self.diagram.bottom, self.diagram.top - points[:, 1])
                )
                spaced = (
                    self.spacing(line, v) * per_share(v, self.samples[v]) for v in line.variables
                )
                found += [width / 3 for width in spaced]
        return np.asarray(np.min(found, axis=0))

    def meetings(self, answer: Variable) -> Array:
        """How often the last isopleth crosses the answer's scale, whatever the true answer is."""
        isopleth = self.diagram.isopleths[-1]
        scale = self.diagram.scales.get(self.answers[answer])
        if scale is None:
            return np.zeros(count_of(self.samples))
        outline = scale.points(
            ranges.value(answer.span, np.linspace(_END_MARGIN, 1 - _END_MARGIN, 33))
        )
        offsets = outline[:, None] - self.crossings[isopleth.start]
        sides = cross(direction(isopleth, self.crossings), offsets)
        return np.asarray((sides[1:] * sides[:-1] < 0).sum(axis=0))

    def _misses(self, answer: Variable, points: dict[Line, Array]) -> Array:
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
    return np.asarray(np.arctan(runs[:, 1] / np.where(runs[:, 0], runs[:, 0], 1e-12)))

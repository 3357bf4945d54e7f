"""How well the three lines of an isopleth read in each of many perspectives, all scored at once.

A perspective is a 3 × 3 matrix. It takes a homogeneous point to (X, Y, W), which is drawn at
p = (X, Y)/W. If that point moves with its value at the rate (X′, Y′, W′), then
p′ = ((X′, Y′) − p W′)/W.

Let an isopleth run through p and q to the point r that is read. If it slips sideways by δ at p, it
turns about q and moves by δ |r − q|/|q − p| at r, and likewise for a slip at q. The value read then
changes by that distance over |r′| sin θ, where θ is the angle at which it meets the scale. So the
worst error is δ × lever / |(q − p) × r′|, where the lever is the greatest of the three distances
between p, q and r.

A cost is the logarithm of a factor on that error, so a cost of 0.1 is worth a tenth more error.
Costs for crowding and for looks are added to it. Arrays have a first axis for the trials.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nomogen.drawing.geometry import cross
from nomogen.drawing.scene import Box
from nomogen.nomograph import ranges
from nomogen.nomograph.forms import Determinant, Line
from nomogen.nomograph.layout.accuracy import WORST_SLIP_COST, per_share
from nomogen.nomograph.layout.diagram import rates
from nomogen.nomograph.variables import Samples, Variable
from nomogen.relations.units import Array

Flags = NDArray[np.bool_]

_OUTLINE = 9  # points along a scale; few, since every trial measures all their distances
_GRID_OUTLINE = 5  # points each way across a grid

# Lengths in mm.
_LEAST_GAP = 1.2  # added to the lettering on each side of a scale
_AMPLE_GAP = 22.0  # between two scales; any more gains nothing
_BARE = 3.0  # a side that reaches no farther has no lettering
_HEADING_RISE, _HEADING_REACH = 13.0, 8.0  # of its middle above the scale, and to either side
_HEADINGS_APART = (2 * _HEADING_REACH, _HEADING_RISE + 4)  # across and up, for two to be clear
_CROSSED_GAP = -20.0  # the gap that two lines are given if they cross
_OVERRUN = 0.3  # by which a line may pass the top or the bottom of the frame

_FLATTEST = 0.65  # the sine of a scale's lean, beyond which its labels begin to crowd
_END_SHARE = 0.3  # of a line's first and last pieces, within which it may meet another

# Costs, chosen by eye.
_FAULT_COST, _FAULT_COST_PER_MM = 1, 0.1  # lettering overlaps, or a line leaves the frame
_FALLING_COST = 0.1  # the answer grows downward
_BUNCHING_WEIGHT = 0.2  # of each input's compression, against the error in the answer
_CROWDING_COST = 0.0012  # for each mm² that a gap falls short of ample
_HEADING_COST = 0.01  # for each mm² that a line intrudes on a heading
_NOT_UPRIGHT_COST = 0.07  # a scale leans at all
_LEAN_COST, _FLAT_COST = 0.1, 4  # for the sine of its lean, and the square of any excess


class Verdict(NamedTuple):
    """The scores of the trials.

    `gaps` are the least clear spaces in mm. `flipped` says, by line and trial, which lines have
    their lettering moved to the right.
    """

    costs: Array
    gaps: Array
    flipped: Flags


@dataclass(frozen=True, eq=False)
class Legibility:
    """Scores perspectives of one determinant, whose last line is the one that is read.

    `reach` is how far each line's lettering extends to the left and the right of it. One that is
    `reversible` is lettered on whichever side has room, so that two scales may even meet.
    """

    determinant: Determinant
    samples: Samples
    reach: Mapping[Line, tuple[float, float]]
    reversible: Collection[Line]
    frame: Box

    @cached_property
    def outlines(self) -> list[Array]:
        """Homogeneous points along each line; for a grid, to and fro across it."""
        u, v = np.meshgrid(*[np.linspace(0, 1, _GRID_OUTLINE)] * 2)
        u[1::2] = u[1::2, ::-1]
        found = []
        for line, rows in self.determinant.rows.items():
            if len(line.variables) == 2:
                pairs = zip(line.variables, (u.ravel(), v.ravel()), strict=True)
                found.append(rows(*(ranges.value(own.span, shares) for own, shares in pairs)))
            else:
                found.append(rows(ranges.value(line.span or (0, 1), np.linspace(0, 1, _OUTLINE))))
        return found

    def placed(self, matrices: Array) -> list[Array]:
        """The outlines, shaped (trial, point, 2); NaN where one would pass through infinity."""
        found = []
        for outline in self.outlines:
            seen = outline @ matrices.transpose(0, 2, 1)
            w = seen[..., 2:]
            same_sign = w * w[:, :1] > 0
            found.append(seen[..., :2] / np.where(same_sign, w, np.nan))
        return found

    def of(self, matrices: Array) -> Verdict:
        """Scores the perspectives, which are shaped (trial, 3, 3)."""
        outlines = self.placed(matrices)
        crowding, gaps, flipped = self._crowding(outlines)
        costs = self._slip_cost(matrices) + crowding + _fault_costs(-gaps, allowed=0)
        if all(line.variable for line in self.determinant.rows):
            falls = outlines[-1][:, -1, 1] < outlines[-1][:, 0, 1]
            costs += np.where(falls, _FALLING_COST, 0)
        for line, outline in zip(self.determinant.rows, outlines, strict=True):
            y = outline[..., 1]
            beyond = np.maximum(y - self.frame.top, self.frame.bottom - y).max(axis=1)
            costs += _fault_costs(beyond, allowed=_OVERRUN)
            if len(line.variables) == 1:
                costs += _slant_costs(outline)
        return Verdict(np.where(np.isfinite(costs), costs, np.inf), gaps, flipped)

    @cached_property
    def _readings(self) -> list[tuple[Array, list[Array]]]:
        """Each line's point at each sample, and how that moves with the share of each range."""
        found = []
        for line, rows in self.determinant.rows.items():
            if pair := line.pair:
                values = pair.value(*(self.samples[variable] for variable in pair.variables))
                found.append((rows(values), [rows(values + np.ptp(pair.span)) - rows(values)]))
                continue
            given = {variable: self.samples[variable] for variable in line.variables}
            moving = (
                rates(partial(self._rows_with, line, v), v, x) * per_share(v, x)[:, None]
                for v, x in given.items()
            )
            found.append((rows(*given.values()), list(moving)))
        return found

    def _rows_with(self, line: Line, variable: Variable, values: Array) -> Array:
        """The line's rows at the samples, but with these values for one variable."""
        return self.determinant.rows[line](
            *(values if v is variable else self.samples[v] for v in line.variables)
        )

    def _slip_cost(self, matrices: Array) -> Array:
        """The cost of a slip on the line that is read, and a smaller one for bunched inputs."""
        points, moving = [], []
        for rows, row_rates in self._readings:
            seen = rows @ matrices.transpose(0, 2, 1)
            points.append(seen[..., :2] / seen[..., 2:])
            changes = (rate @ matrices.transpose(0, 2, 1) for rate in row_rates)
            moving.append([(c[..., :2] - points[-1] * c[..., 2:]) / seen[..., 2:] for c in changes])
        (first, second, read), height = points, self.frame.height
        length = _length(second - first)
        lever = np.maximum(np.maximum(_length(read - first), _length(read - second)), length)
        slip_costs = lever * height / np.abs(cross(second - first, moving[2][0]))
        costs = np.log(np.fmin(slip_costs, WORST_SLIP_COST).mean(axis=1))
        for own in moving[:2]:
            # A grid's modulus is the side of the square that has the area of one of its cells.
            modulus = np.sqrt(np.abs(cross(own[0], own[1]))) if len(own) > 1 else _length(own[0])
            bunching = np.log(np.fmin(height / modulus, WORST_SLIP_COST)).mean(axis=1)
            costs += _BUNCHING_WEIGHT * len(own) * bunching
        return np.asarray(costs)

    def _crowding(self, outlines: list[Array]) -> Verdict:
        """The costs for lines and headings that stand too close, and the least gaps."""
        lines, trials = list(self.determinant.rows), np.arange(len(outlines[0]))
        headings = [
            own[trials, own[..., 1].argmax(axis=1)] + (0, _HEADING_RISE) for own in outlines
        ]
        # From each point of one line, and last from its heading, to another line.
        apart, on_right = {}, {}
        room = np.full((3, 2, len(trials)), np.inf)  # by line, then left and right
        for one, other in permutations(range(3), 2):
            points = np.concatenate([outlines[one], headings[one][:, None]], axis=1)
            apart[one, other], on_right[one, other] = _nearest(points, outlines[other])
            for side, faces_other in enumerate((on_right[one, other], ~on_right[one, other])):
                facing = np.where(faces_other, apart[one, other], np.inf)
                room[one, side] = np.minimum(room[one, side], facing[:, :-1].min(axis=1))
        flipped = (room[:, 1] > room[:, 0]) & [[line in self.reversible] for line in lines]
        reach = self._reach_by_trial(flipped)
        gaps = [
            np.where(_cross_each_other(*two), _CROSSED_GAP, np.inf)
            for two in combinations(outlines, 2)
        ]
        costs = np.zeros(len(trials))
        has_heading = [len(line.variables) == 1 for line in lines]
        for (one, other), right in on_right.items():
            clear = apart[one, other] - np.where(right, reach[other, 1], reach[other, 0])
            between = (clear - np.where(right, reach[one, 0], reach[one, 1]))[:, :-1]
            gaps.append(between.min(axis=1))
            costs += _CROWDING_COST * (np.maximum(_AMPLE_GAP - between, 0) ** 2).mean(axis=1)
            if has_heading[one]:
                costs += _HEADING_COST * np.maximum(_HEADING_REACH - clear[:, -1], 0) ** 2
            if has_heading[one] and has_heading[other]:
                offset = np.abs(headings[one] - headings[other]) / _HEADINGS_APART
                costs += np.maximum(1 - offset.max(axis=1), 0)
        return Verdict(costs, np.min(gaps, axis=0), flipped)

    def _reach_by_trial(self, flipped: Flags) -> Array:
        """The room that the lettering needs, shaped (line, left and right, trial, 1)."""
        reach = np.array([self.reach[line] for line in self.determinant.rows])
        reach = np.where(reach > _BARE, reach + _LEAST_GAP, 0)[..., None, None]
        return np.where(flipped[:, None, :, None], reach[:, ::-1], reach)


def _fault_costs(excess: Array, allowed: float) -> Array:
    """The cost of each overlap or overrun of so many mm. NaN gives NaN."""
    return np.where(excess <= allowed, 0, _FAULT_COST + _FAULT_COST_PER_MM * excess)


def _slant_costs(outline: Array) -> Array:
    """The cost of a scale's lean. An upright one looks best, and a flat one crowds its labels."""
    steps = np.diff(outline, axis=1)
    lengths = _length(steps) + 1e-9
    lean = np.abs(steps[..., 0]) / lengths
    costs = (_LEAN_COST * lean + _FLAT_COST * np.maximum(lean - _FLATTEST, 0) ** 2) * lengths
    not_upright = np.where(lean.max(axis=1) > 1e-6, _NOT_UPRIGHT_COST, 0)
    return np.asarray(costs.sum(axis=1) / lengths.sum(axis=1) + not_upright)


def _length(vectors: Array) -> Array:
    return np.asarray(np.sqrt(vectors[..., 0] ** 2 + vectors[..., 1] ** 2))


def _nearest(points: Array, line: Array) -> tuple[Array, Flags]:
    """How far each point is from the line, and whether to the right of it."""
    x, y = (points[:, :, None, axis] - line[:, None, :-1, axis] for axis in (0, 1))
    run, rise = (np.diff(line[..., axis])[:, None] for axis in (0, 1))
    along = ((x * run + y * rise) / (run**2 + rise**2 + 1e-12)).clip(0, 1)
    x, y = x - along * run, y - along * rise
    squares = x * x + y * y
    piece = squares.argmin(axis=2)[..., None]
    nearest, offset = (np.take_along_axis(own, piece, 2)[..., 0] for own in (squares, x))
    return np.sqrt(nearest), offset > 0


def _cross_each_other(one: Array, other: Array) -> Flags:
    """Whether the lines cross, other than where they end."""
    one, other = one.copy(), other.copy()
    for line in (one, other):
        line[:, [0, -1]] += _END_SHARE * (line[:, [1, -2]] - line[:, [0, -1]])

    def straddles(points: Array, line: Array) -> Flags:
        sides = cross(np.diff(line, axis=1)[:, None], points[:, :, None] - line[:, None, :-1])
        return np.asarray(sides[:, 1:] * sides[:, :-1] < 0)

    both = straddles(one, other) & straddles(other, one).transpose(0, 2, 1)
    return np.asarray(both.any(axis=(1, 2)))

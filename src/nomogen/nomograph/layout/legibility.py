"""How well the three lines of an isopleth read in each of many perspectives, all weighed at once.

Arrays have a first axis for the trials. A cost is the logarithm of a factor on the error read.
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

_OUTLINE = 9
_AMPLE_GAP, _LEAST_GAP = 22.0, 1.2
_BARE = 3.0  # a side that reaches no farther has no lettering
_HEADING_RISE, _HEADING_REACH = 13.0, 8.0  # of its middle above the scale, and to either side
_FLATTEST = 0.65  # the sine of a scale's lean, beyond which its labels begin to crowd


class Verdict(NamedTuple):
    """`gaps` are the least clear spaces; `turned` says which lines have their lettering moved."""

    costs: Array
    gaps: Array
    turned: Flags


@dataclass(frozen=True, eq=False)
class Legibility:
    """The last line of the determinant is the one that is read.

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
        u, v = np.meshgrid(*[np.linspace(0, 1, 5)] * 2)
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
        seen = (outline @ matrices.transpose(0, 2, 1) for outline in self.outlines)
        return [
            s[..., :2] / np.where(s[..., 2:] * s[:, :1, 2:] > 0, s[..., 2:], np.nan) for s in seen
        ]

    def of(self, matrices: Array) -> Verdict:
        outlines = self.placed(matrices)
        crowding, gaps, turned = self._crowding(outlines)
        costs = self._slip_cost(matrices) + crowding + (gaps < 0) * (1 - 0.1 * gaps)
        if all(line.variable for line in self.determinant.rows):
            costs += 0.1 * (outlines[-1][:, -1, 1] < outlines[-1][:, 0, 1])  # an answer should rise
        for line, outline in zip(self.determinant.rows, outlines, strict=True):
            y = outline[..., 1]
            beyond = np.maximum(y - self.frame.top, self.frame.bottom - y).max(axis=1)
            costs += (1 + 0.1 * beyond) * (beyond > 0.3)
            costs += _slant(outline) if len(line.variables) == 1 else 0
        return Verdict(np.where(np.isfinite(costs), costs, np.inf), gaps, turned)

    @cached_property
    def _readings(self) -> list[tuple[Array, list[Array]]]:
        """Each line's point at each site, and how that moves with the share of each range."""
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
        return self.determinant.rows[line](
            *(values if v is variable else self.samples[v] for v in line.variables)
        )

    def _slip_cost(self, matrices: Array) -> Array:
        """What a slip costs on the line that is read; and, less, for bunching on the others."""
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
            speed = np.sqrt(np.abs(cross(own[0], own[1]))) if own[1:] else _length(own[0])
            costs += 0.2 * len(own) * np.log(np.fmin(height / speed, WORST_SLIP_COST)).mean(axis=1)
        return np.asarray(costs)

    def _crowding(self, outlines: list[Array]) -> Verdict:
        lines, trials = list(self.determinant.rows), np.arange(len(outlines[0]))
        heads = [own[trials, own[..., 1].argmax(axis=1)] + (0, _HEADING_RISE) for own in outlines]
        apart, on_right, room = {}, {}, np.full((3, 2, len(trials)), np.inf)
        for one, other in permutations(range(3), 2):
            points = np.concatenate([outlines[one], heads[one][:, None]], axis=1)
            apart[one, other], on_right[one, other] = _nearest(points, outlines[other])
            for side in (0, 1):
                facing = np.where(on_right[one, other] != side, apart[one, other], np.inf)
                room[one, side] = np.minimum(room[one, side], facing[:, :-1].min(axis=1))
        turned = (room[:, 1] > room[:, 0]) & [[line in self.reversible] for line in lines]
        own = np.array([self.reach[line] for line in lines])
        own = np.where(own > _BARE, own + _LEAST_GAP, 0)[..., None, None]
        reach = np.where(turned[:, None, :, None], own[:, ::-1], own)
        gaps = [np.where(_cut(*two), -20.0, np.inf) for two in combinations(outlines, 2)]
        costs, headed = np.zeros(len(trials)), [len(line.variables) == 1 for line in lines]
        for (one, other), right in on_right.items():
            clear = apart[one, other] - np.where(right, reach[other, 1], reach[other, 0])
            between = (clear - np.where(right, reach[one, 0], reach[one, 1]))[:, :-1]
            gaps.append(between.min(axis=1))
            costs += 0.0012 * (np.maximum(_AMPLE_GAP - between, 0) ** 2).mean(axis=1)
            costs += 0.01 * np.maximum(_HEADING_REACH - clear[:, -1], 0) ** 2 * headed[one]
            offset = np.abs(heads[one] - heads[other]) / (2 * _HEADING_REACH, _HEADING_RISE + 4)
            costs += np.maximum(1 - offset.max(axis=1), 0) * (headed[one] and headed[other])
        return Verdict(costs, np.min(gaps, axis=0), turned)


def _slant(outline: Array) -> Array:
    """An upright scale is the handsomest, and one that lies flat has little room for labels."""
    steps = np.diff(outline, axis=1)
    lengths = _length(steps) + 1e-9
    lean = np.abs(steps[..., 0]) / lengths
    costs = (0.1 * lean + 4 * np.maximum(lean - _FLATTEST, 0) ** 2) * lengths
    return np.asarray(costs.sum(axis=1) / lengths.sum(axis=1) + 0.07 * (lean.max(axis=1) > 1e-6))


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


def _cut(one: Array, other: Array) -> Flags:
    """Whether the lines cross, other than where they end."""
    one, other = one.copy(), other.copy()
    for line in (one, other):
        line[:, [0, -1]] += 0.3 * (line[:, [1, -2]] - line[:, [0, -1]])

    def straddles(points: Array, line: Array) -> Flags:
        sides = cross(np.diff(line, axis=1)[:, None], points[:, :, None] - line[:, None, :-1])
        return np.asarray(sides[:, 1:] * sides[:, :-1] < 0)

    both = straddles(one, other) & straddles(other, one).transpose(0, 2, 1)
    return np.asarray(both.any(axis=(1, 2)))

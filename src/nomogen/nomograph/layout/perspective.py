"""The projective transformation in which the three lines of an isopleth read best.

It keeps every alignment, but spreads bunched values and sets the scales apart. With it three
parallel scales of reciprocals become the three that meet in a point.
"""

from collections.abc import Callable
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nomogen.nomograph.forms import Line
from nomogen.nomograph.layout.legibility import Flags, Legibility
from nomogen.nomograph.survey import spread
from nomogen.relations.units import Array

Starts = NDArray[np.intp]

_FIRST_TRIALS, _KEPT, _LATER_TRIALS, _ROUNDS = 168, 3, 16, 6
_GRID_LABELS = 10.0  # mm around a grid
_SQUARE = np.array([(-1.0, -1, 1), (-1, 1, 1), (1, -1, 1), (1, 1, 1)])


class View(NamedTuple):
    """`matrix` takes a determinant to the page; `gap` is the least clear space between its lines.

    `turned` are the lines whose lettering changes sides.
    """

    matrix: Array
    gap: float
    turned: list[Line]


def filling_the_frame(judge: Legibility) -> View | None:
    """From each way of putting the ends of two scales on the corners of a square."""
    pairs = zip(judge.determinant.rows, judge.outlines, strict=True)
    ends = [outline[[0, -1]] for line, outline in pairs if len(line.variables) == 1]
    corners = (np.vstack([a, b[::way]]) for a, b in permutations(ends, 2) for way in (1, -1))
    squared = np.array([m for four in corners if (m := _onto_square(four)) is not None])

    def matrices(starts: Starts, changes: Array) -> Array:
        return _fitted_in(judge, _tilted(*changes.T[:4]) @ squared[starts], changes[:, 4] > 0.6)

    sizes = np.array([1.1, 0.9, 0.6, 1.6, 1.0])
    return _best(judge, matrices, len(squared), sizes) if len(squared) else None


def beside(judge: Legibility, x: float, height: Callable[[Array], Array]) -> View | None:
    """On one side of a pivot line, which stays at `x` with each value at its `height`."""
    frame, (foot, one) = judge.frame, height(np.array([0.0, 1.0]))
    level = np.array([[1, 0, 0], [0, one - foot, foot], [0, 0, 1]])
    pairs = zip(judge.determinant.rows, judge.outlines, strict=True)
    middles = np.array([level @ own[len(own) // 2] for line, own in pairs if line.variable])
    middles /= middles[:, :1]
    leftward = x - frame.left > frame.right - x
    reach = _outward(judge)[:, [int(not leftward)]]

    def matrices(starts: Starts, changes: Array) -> Array:
        """The middle of one scale goes to a height, and the other's a share of the way to it."""
        far, near = middles[starts], middles[1 - starts]
        share = 1 / (1 + np.exp(-changes[:, 0]))
        found, stretch = _identities(len(starts)), _identities(len(starts))
        found[:, 2, 0] = (share * near[:, 2] - far[:, 2]) / (1 - share)
        found[:, 0, 0] = far[:, 2] + found[:, 2, 0]
        y = frame.bottom + (0.5 + changes[:, 1]) * frame.height
        found[:, 1, 0] = y * found[:, 0, 0] - far[:, 1]
        widths = np.array([own[..., 0].max(axis=1) for own in judge.placed(found @ level)])
        room = frame.width - (reach * (widths > 0.8 * widths.max(axis=0))).max(axis=0)
        stretch[:, 0, 0], stretch[:, 0, 2] = (-room if leftward else room) / widths.max(axis=0), x
        return np.asarray(stretch @ found @ level)

    return _best(judge, matrices, 2, np.array([3.0, 0.6]))


def _best(
    judge: Legibility, matrices: Callable[[Starts, Array], Array], count: int, sizes: Array
) -> View | None:
    """Changes of up to these `sizes` to each of `count` starts, closing in on the best few."""
    steps = 2 * spread(len(sizes))[2 ** len(sizes) :] - 1
    # Some changes are left at nothing, which keeps scales upright where that costs little.
    steps *= np.abs(steps) > 0.25
    steps[0] = 0
    first = _FIRST_TRIALS // count
    starts, changes = np.arange(count).repeat(first), np.tile(steps[:first] * sizes, (count, 1))
    for turn in range(_ROUNDS + 1):
        found = matrices(starts, changes)
        costs, gaps, turned = judge.of(found)
        if not np.isfinite(costs.min()):
            return None
        best = np.argsort(costs.round(6), kind="stable")[:_KEPT]
        more = np.vstack([steps[:1], steps[first + turn * _LATER_TRIALS :][: _LATER_TRIALS - 1]])
        starts = starts[best].repeat(_LATER_TRIALS)
        changes = (changes[best, None] + more * sizes * 0.6 ** (turn + 1)).reshape(len(starts), -1)
        changes *= np.abs(changes) > 0.02
    lines = [line for line, own in zip(judge.determinant.rows, turned, strict=True) if own[best[0]]]
    return View(found[best[0]], float(gaps[best[0]]), lines)


def _outward(judge: Legibility) -> Array:
    """The reach of each line, were it at the left or the right edge."""
    lines = list(judge.determinant.rows)
    reach = np.array([judge.reach[line] for line in lines])
    reach[[len(line.variables) > 1 for line in lines]] = _GRID_LABELS
    return np.where([[line in judge.reversible] for line in lines], reach[:, :1], reach)


def _fitted_in(judge: Legibility, matrices: Array, falling: Flags) -> Array:
    """Stretched to fill the frame, with the line that is read rising, or else `falling`."""
    frame, outlines, reach = judge.frame, judge.placed(matrices), _outward(judge)
    lows, highs = (np.array([f(own, axis=1) for own in outlines]) for f in (np.min, np.max))
    (first, lowest), (last, highest) = lows.min(axis=0).T, highs.max(axis=0).T
    near = 0.12 * (last - first)  # labels are given room on any line that comes near the edge
    left = frame.left + (reach[:, :1] * (lows[..., 0] < first + near)).max(axis=0)
    right = frame.right - (reach[:, 1:] * (highs[..., 0] > last - near)).max(axis=0)
    upright = (outlines[-1][:, -1, 1] > outlines[-1][:, 0, 1]) != falling
    foot, head = np.where(upright, (lowest, highest), (highest, lowest))
    fit = _identities(len(matrices))
    fit[:, 0, 0], fit[:, 1, 1] = (right - left) / (last - first), frame.height / (head - foot)
    fit[:, 0, 2], fit[:, 1, 2] = left - fit[:, 0, 0] * first, frame.bottom - fit[:, 1, 1] * foot
    return np.asarray(fit @ matrices)


def _onto_square(corners: Array) -> Array | None:
    """None if three of the four homogeneous points are in line."""

    def from_basis(points: Array) -> Array:
        return np.asarray(points[:3].T * np.linalg.solve(points[:3].T, points[3]))

    scale = np.diag(1 / np.maximum(np.abs(corners).max(axis=0), 1e-300))
    corners = corners @ scale
    corners /= np.linalg.norm(corners, axis=1, keepdims=True)
    if not all(abs(np.linalg.det(three)) > 1e-12 for three in combinations(corners, 3)):
        return None
    return np.asarray(from_basis(_SQUARE) @ np.linalg.inv(from_basis(corners)) @ scale)


def _tilted(sideways: Array, endways: Array, rise: Array, upright: Array) -> Array:
    """The square with a side and an end drawn nearer, a side raised, and either side upright."""
    side, end, raised, sheared = (_identities(len(rise)) for _ in range(4))
    for matrices, axis, amount in ((side, 0, sideways), (end, 1, endways)):
        for row, column in product((axis, 2), repeat=2):
            matrices[:, row, column] = np.cosh(amount) if row == column else np.sinh(amount)
    raised[:, 1, 0] = rise
    sheared[:, 0, 1] = upright.round().clip(-1, 1) * np.sinh(endways)
    return np.asarray(sheared @ end @ raised @ side)


def _identities(count: int) -> Array:
    return np.tile(np.eye(3), (count, 1, 1))

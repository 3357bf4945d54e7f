"""The projective transformation in which the three lines of an isopleth read best.

Multiplying every row of a determinant by one 3 × 3 matrix only multiplies the determinant by a
constant. So every alignment is kept, while bunched values can be spread and the scales set apart.
Three parallel scales of reciprocals, for example, become the three that meet in a point.

Such a matrix has eight degrees of freedom, and is settled by where four points go. The search
starts by sending the ends of two scales to the corners of a square. It then varies four of the
freedoms (`_tilted`), and spends the other four on filling the frame. Beside a pivot line, which
must stay as it is, only three are left: two are varied, and one fills the width.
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

# The search tries many changes, and then ever smaller ones round the best few. These counts trade
# time against how close it comes to the best view.
_FIRST_TRIALS, _KEPT, _LATER_TRIALS, _ROUNDS = 168, 3, 16, 6
_SHRINKING = 0.6  # the size of the changes in each round, against the round before
# Some changes are left at exactly nothing, which keeps scales upright where that costs little.
_LEAST_STEP, _LEAST_CHANGE = 0.25, 0.02

# The greatest changes: the four arguments of `_tilted`, and one that may turn the view over.
_FREE_CHANGES = np.array([1.1, 0.9, 0.6, 1.6, 1.0])
_TURNED_OVER = 0.6  # the last change must pass this, so that most trials have a rising answer
# The same beside a pivot line: the logit of the near scale's place, and the far scale's height.
_PIVOT_CHANGES = np.array([3.0, 0.6])

_GRID_LABELS = 10.0  # mm around a grid
# A line that comes within this share of the width from an edge needs room there for its labels.
_NEAR_EDGE = 0.12
_FAR_FROM_PIVOT = 0.8  # so does one that reaches this share of the way from a pivot line
_SQUARE = np.array([(-1.0, -1, 1), (-1, 1, 1), (1, -1, 1), (1, 1, 1)])


class View(NamedTuple):
    """A chosen perspective, whose `matrix` takes the rows of a determinant to the page.

    `gap` is the least clear space between its lines. The `flipped` lines are lettered on the right.
    """

    matrix: Array
    gap: float
    flipped: list[Line]


def filling_the_frame(legibility: Legibility) -> View | None:
    """The best view of a determinant that has the frame to itself, or None if it has none."""
    pairs = zip(legibility.determinant.rows, legibility.outlines, strict=True)
    ends = [outline[[0, -1]] for line, outline in pairs if len(line.variables) == 1]
    onto_square = []
    for left, right in permutations(ends, 2):
        for corners in (np.vstack([left, right]), np.vstack([left, right[::-1]])):
            matrix = _onto_square(corners)
            if matrix is not None:
                onto_square.append(matrix)
    if not onto_square:
        return None
    squared = np.array(onto_square)

    def matrices(starts: Starts, changes: Array) -> Array:
        tilted = _tilted(*changes.T[:4]) @ squared[starts]
        return _fitted_in(legibility, tilted, falling=changes[:, 4] > _TURNED_OVER)

    return _best(legibility, matrices, len(squared), _FREE_CHANGES)


def beside(legibility: Legibility, x: float, height: Callable[[Array], Array]) -> View | None:
    """The best view on one side of a pivot line, which stays at `x` with each value at `height`.

    Once the pivot line's points are (0, y, 1), only the first column of a matrix can change without
    moving them. A column (a, b, c) takes a scale's point (1, Y, W) to (a, Y + b)/(W + c). The
    search has two starts, one for each scale as the far one.
    """
    frame = legibility.frame
    at_zero, at_one = height(np.array([0.0, 1.0]))
    to_heights = np.array([[1, 0, 0], [0, at_one - at_zero, at_zero], [0, 0, 1]])
    pairs = zip(legibility.determinant.rows, legibility.outlines, strict=True)
    middles = np.array([to_heights @ own[len(own) // 2] for line, own in pairs if line.variable])
    middles /= middles[:, :1]
    leftward = x - frame.left > frame.right - x
    reach = _outward(legibility)[:, [0 if leftward else 1]]

    def matrices(starts: Starts, changes: Array) -> Array:
        """Puts the far scale's middle at x = 1 and a chosen y, and the near one's at x = share."""
        far, near = middles[starts], middles[1 - starts]
        share = 1 / (1 + np.exp(-changes[:, 0]))
        found, stretch = _identities(len(starts)), _identities(len(starts))
        found[:, 2, 0] = (share * near[:, 2] - far[:, 2]) / (1 - share)
        found[:, 0, 0] = far[:, 2] + found[:, 2, 0]
        y = frame.bottom + (0.5 + changes[:, 1]) * frame.height
        found[:, 1, 0] = y * found[:, 0, 0] - far[:, 1]
        outlines = legibility.placed(found @ to_heights)
        widths = np.array([own[..., 0].max(axis=1) for own in outlines])
        is_outer = widths > _FAR_FROM_PIVOT * widths.max(axis=0)
        room = frame.width - np.where(is_outer, reach, 0).max(axis=0)
        stretch[:, 0, 0] = (-room if leftward else room) / widths.max(axis=0)
        stretch[:, 0, 2] = x
        return np.asarray(stretch @ found @ to_heights)

    return _best(legibility, matrices, 2, _PIVOT_CHANGES)


def _best(
    legibility: Legibility, matrices: Callable[[Starts, Array], Array], count: int, sizes: Array
) -> View | None:
    """Tries changes of up to these `sizes` to each of `count` starts, and closes in on the best.

    `matrices` gives the perspective of each trial from the number of its start and its changes.
    """
    corner_count = 2 ** len(sizes)
    steps = 2 * spread(len(sizes))[corner_count:] - 1
    steps[np.abs(steps) <= _LEAST_STEP] = 0
    steps[0] = 0  # so that every round tries its starting points unchanged
    first = _FIRST_TRIALS // count
    starts, changes = np.arange(count).repeat(first), np.tile(steps[:first] * sizes, (count, 1))
    for done in range(_ROUNDS + 1):
        found = matrices(starts, changes)
        costs, gaps, flipped = legibility.of(found)
        if not np.isfinite(costs.min()):
            return None
        best = np.argsort(costs.round(6), kind="stable")[:_KEPT]
        fresh = steps[first + done * _LATER_TRIALS :][: _LATER_TRIALS - 1]
        smaller = np.vstack([steps[:1], fresh]) * sizes * _SHRINKING ** (done + 1)
        starts = starts[best].repeat(_LATER_TRIALS)
        changes = (changes[best, None] + smaller).reshape(len(starts), -1)
        changes[np.abs(changes) <= _LEAST_CHANGE] = 0
    winner, lines = best[0], legibility.determinant.rows
    flipped_lines = [line for line, flags in zip(lines, flipped, strict=True) if flags[winner]]
    return View(found[winner], float(gaps[winner]), flipped_lines)


def _outward(legibility: Legibility) -> Array:
    """How far each line's lettering would reach outward at the left edge, and at the right."""
    lines = list(legibility.determinant.rows)
    reach = np.array([legibility.reach[line] for line in lines])
    reach[[len(line.variables) > 1 for line in lines]] = _GRID_LABELS
    return np.where([[line in legibility.reversible] for line in lines], reach[:, :1], reach)


def _fitted_in(legibility: Legibility, matrices: Array, falling: Flags) -> Array:
    """The matrices stretched to fill the frame. The line that is read rises, unless `falling`."""
    frame, outlines, reach = legibility.frame, legibility.placed(matrices), _outward(legibility)
    lows = np.array([own.min(axis=1) for own in outlines])
    highs = np.array([own.max(axis=1) for own in outlines])
    (x_min, y_min), (x_max, y_max) = lows.min(axis=0).T, highs.max(axis=0).T
    near = _NEAR_EDGE * (x_max - x_min)
    left = frame.left + np.where(lows[..., 0] < x_min + near, reach[:, :1], 0).max(axis=0)
    right = frame.right - np.where(highs[..., 0] > x_max - near, reach[:, 1:], 0).max(axis=0)
    rises = outlines[-1][:, -1, 1] > outlines[-1][:, 0, 1]
    bottom, top = np.where(rises != falling, (y_min, y_max), (y_max, y_min))
    fit = _identities(len(matrices))
    fit[:, 0, 0], fit[:, 1, 1] = (right - left) / (x_max - x_min), frame.height / (top - bottom)
    fit[:, 0, 2], fit[:, 1, 2] = left - fit[:, 0, 0] * x_min, frame.bottom - fit[:, 1, 1] * bottom
    return np.asarray(fit @ matrices)


def _onto_square(corners: Array) -> Array | None:
    """The matrix that takes four homogeneous points to the square. None if three are in line.

    For any four points, one matrix takes the three unit vectors and (1, 1, 1) to them. Its columns
    are the first three points, scaled so that they add up to the fourth. The result is that matrix
    for the square, times the inverse of that for the `corners`.
    """

    def from_basis(points: Array) -> Array:
        return np.asarray(points[:3].T * np.linalg.solve(points[:3].T, points[3]))

    scale = np.diag(1 / np.maximum(np.abs(corners).max(axis=0), 1e-300))
    corners = corners @ scale
    corners /= np.linalg.norm(corners, axis=1, keepdims=True)
    if not all(abs(np.linalg.det(three)) > 1e-12 for three in combinations(corners, 3)):
        return None
    return np.asarray(from_basis(_SQUARE) @ np.linalg.inv(from_basis(corners)) @ scale)


def _tilted(sideways: Array, endways: Array, rise: Array, upright: Array) -> Array:
    """Matrices that tilt the square, one for each trial.

    `sideways` draws a side nearer and `endways` an end: each is a hyperbolic rotation of x or y
    with w, which keeps the square's edges at ±1 along that axis. `rise` shears one side upward.
    `upright`, rounded to −1, 0 or 1, shears the result so that one side or the other stands upright
    again.
    """
    side, end, raised, sheared = (_identities(len(rise)) for _ in range(4))
    for matrices, axis, amount in ((side, 0, sideways), (end, 1, endways)):
        for row, column in product((axis, 2), repeat=2):
            matrices[:, row, column] = np.cosh(amount) if row == column else np.sinh(amount)
    raised[:, 1, 0] = rise
    sheared[:, 0, 1] = upright.round().clip(-1, 1) * np.sinh(endways)
    return np.asarray(sheared @ end @ raised @ side)


def _identities(count: int) -> Array:
    return np.tile(np.eye(3), (count, 1, 1))

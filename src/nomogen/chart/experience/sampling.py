"""Any function of one variable as lines on log paper, broken wherever it cannot be shown.

The work is done in the natural logarithms of x and y, in which the paper is even.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nomogen.errors import NomogenError
from nomogen.relations.units import Array

_FIRST_POINTS = 129  # a feature that is narrower than one of these steps may be missed
_HALVINGS = 16  # a step that is still not straight after so many is taken for a break
_MOST_POINTS = 6000  # a curve that needs more is refused, to bound the time and the file's size
_SAG = 2e-4  # of a chord from its curve, as a share of the curve's height: 0.04 mm on a page
# The height, as a range of ln y, is taken to be within these. A flat curve gets a taller axis
# than it needs, and a curve with a pole gets a shorter one.
_LEAST_HEIGHT, _MOST_HEIGHT = 0.3, 10
_SHORTEST_PIECE = 1e-4  # share of the span; what is left between breaks near a pole is shorter
_NEAR_A_BREAK = 0.03  # share of the span, within which a curve may run to zero or infinity
_OVERSHOOT = 2.0  # the axis follows it there to this factor beyond the rest of the curve


@dataclass(frozen=True, eq=False)
class Sampled:
    """A curve as polylines in data space. It is `whole` if it is one piece with no break."""

    pieces: tuple[Array, ...]
    reach: Array
    """The points that the axes must take in."""
    whole: bool


def sampled(function: Callable[[Array], Array], low: float, high: float) -> Sampled:
    """Sample a function from x = `low` to `high`, closely enough to look smooth.

    Nothing is drawn where the function gives NaN, or a number that is not positive.

    >>> [piece[[0, -1], 0].round(3).tolist() for piece in sampled(np.sin, 1, 8).pieces]
    [[1.0, 3.142], [6.283, 8.0]]
    """

    def in_logarithms(log_xs: Array) -> Array:
        with np.errstate(all="ignore"):
            log_ys = np.log(np.broadcast_to(function(np.exp(log_xs)), log_xs.shape))
        return np.where(np.isfinite(log_ys), log_ys, np.nan)

    first_xs = np.linspace(np.log(low), np.log(high), _FIRST_POINTS)
    log_xs, log_ys, is_break = _refined(in_logarithms, first_xs)
    points = np.exp(np.column_stack([log_xs, log_ys]))
    is_undrawn = is_break | np.isnan(np.diff(log_ys))
    runs = np.split(points, np.flatnonzero(is_undrawn) + 1)
    least_ratio = (high / low) ** _SHORTEST_PIECE
    pieces = tuple(run for run in runs if run[-1, 0] / run[0, 0] > least_ratio)
    if not pieces:
        return Sampled((), np.empty((0, 2)), whole=False)
    if not is_break.any():
        return Sampled(pieces, points, whole=True)
    reach = _reach(np.concatenate(pieces), log_xs[:-1][is_break], np.log(high / low))
    return Sampled(pieces, reach, whole=False)


def _reach(points: Array, log_breaks: Array, log_span: float) -> Array:
    """The points of a broken curve, with the extreme heights near its breaks cut back."""
    xs, ys = points.T
    to_break = np.abs(np.log(xs[:, np.newaxis]) - log_breaks).min(axis=1)
    # The second limit keeps some points even if all of them are near a break.
    is_far = to_break >= min(_NEAR_A_BREAK * log_span, to_break.max() / 2)
    lowest, highest = ys[is_far].min() / _OVERSHOOT, ys[is_far].max() * _OVERSHOOT
    return np.column_stack([xs, ys.clip(lowest, highest)])


def _refined(
    function: Callable[[Array], Array], xs: Array
) -> tuple[Array, Array, NDArray[np.bool_]]:
    """Halve each step until the curve is straight across it.

    Returns x, y, and whether each step is a break. A break is a step that never becomes straight:
    it spans a pole, a jump, or the edge of the range in which the function has values.
    """
    ys = function(xs)
    finite = ys[np.isfinite(ys)]
    height = np.ptp(finite) if finite.size else 1
    most_sag = _SAG * float(np.clip(height, _LEAST_HEIGHT, _MOST_HEIGHT))
    unsettled = np.ones(len(xs) - 1, dtype=bool)
    for _ in range(_HALVINGS):
        steps = np.flatnonzero(unsettled)
        if not steps.size:
            break
        middle_xs = (xs[steps] + xs[steps + 1]) / 2
        left, middle, right = ys[steps], function(middle_xs), ys[steps + 1]
        is_straight = np.abs(middle - (left + right) / 2) <= most_sag
        is_empty = np.isnan(left) & np.isnan(middle) & np.isnan(right)
        to_halve = ~is_straight & ~is_empty
        # Both halves of a step that is halved are tested in the next round.
        unsettled[steps] = to_halve
        after = steps[to_halve] + 1
        xs = np.insert(xs, after, middle_xs[to_halve])
        ys = np.insert(ys, after, middle[to_halve])
        unsettled = np.insert(unsettled, after, True)
        if len(xs) > _MOST_POINTS:
            raise NomogenError("the curve swings too often to be drawn. Set a narrower x_range.")
    return xs, ys, unsettled

"""Three curved scales, fitted so that a straightedge joins the three values of every sample.

A value's place on its scale is a number s from −1 to 1, and the x and y of each scale are
Chebyshev series in s. For one sample, let p and q be its points on the first two scales, r its
point on the scale that is read, and r′ = dr/ds. With × for the cross product of plane vectors:

    miss = (q − p) × (r − p) / ((q − p) × r′)    the error in s where the isopleth meets the scale
    slip = |q − p| / ((q − p) × r′)              the error in s if the isopleth is out by one unit

Levenberg–Marquardt steps lessen Σ miss² + weight² Σ slip², with a small cost for rough series.
The slip keeps the scales long and square to the isopleths. Its weight is eased from one round to
the next, until the miss is small enough.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.polynomial import chebyshev

from nomogen.nomograph import ranges
from nomogen.nomograph.forms.draft import Determinant, Line
from nomogen.nomograph.ranges import Span
from nomogen.relations.units import Array

_TERMS = 11  # in each series; more would fit closer, but let a scale waver
_SAMPLE_COUNT = 360  # several for each of the 66 coefficients
_SLIP_WEIGHTS = (1e-2, 3e-3, 1e-3, 3e-4, 1e-4)  # one for each round
_STEPS = 24  # at most, in each round
_ORDERS = np.arange(_TERMS)
# What each term costs, beside a slip: more in x, as a scale that bends is worse than an uneven one.
_ROUGHNESS = np.tile(np.outer((3, 1), _ORDERS * (_ORDERS - 1) / 2).ravel(), 3)
_PIN_STIFFNESS = 100  # so much stiffer than the samples that a pinned point hardly moves
_HALF_FRAME = 90.0  # mm on a page for one unit of the fit, which is made between −1 and 1
# Errors in mm along the scale that is read.
_CLOSE = 0.08  # finer than a tick, so fitting stops
_USABLE = 0.4  # a worse fit is not offered
_DERIVATIVE = np.vstack([chebyshev.chebder(np.eye(_TERMS)), np.zeros(_TERMS)])

# The parallel scales from which the fit starts.
_LEAST_SLOPE = 0.05  # a variable with less effect would have a scale of no length
_MIDDLE_SHARES = (0.35, 0.65)  # the middle scale stays well clear of both outer ones
_STEEP = 3  # if the slopes add up to more, the scale that is read would be short in the middle

# The usual controls of Levenberg–Marquardt.
_FIRST_DAMPING, _LOW_DAMPING, _MOST_DAMPING = 1e-3, 1e-2, 1e4
_DAMPING_RISE, _DAMPING_FALL = 6, 5  # factors after a step that fails, and one that succeeds
_SETTLED = 0.997  # a lightly damped step that leaves more of the cost than this ends the round


def fitted(values: Mapping[Line, Array]) -> Iterator[Determinant]:
    """Yields ever closer fits to the samples of three lines, or none if no fit is usable.

    The last line is the one that is read. A pivot line stays straight and even.
    """
    lines = list(values)
    spans = [line.span or (0.0, 1.0) for line in lines]
    is_pivot = [line.pair is not None for line in lines]
    places = np.array(
        [
            _place(span, even, own)[:_SAMPLE_COUNT]
            for span, even, own in zip(spans, is_pivot, values.values(), strict=True)
        ]
    )
    if not np.isfinite(places).all():
        return
    pivot = is_pivot.index(True) if any(is_pivot) else None
    series, outer = _parallel_scales(places, pivot)
    fit = _CurveFit(
        bases=chebyshev.chebvander(places, _TERMS - 1),
        start=series,
        pins=_pins(outer, pivot),
        emphasis=np.ones(places.shape[1]),
    )
    for weight in _SLIP_WEIGHTS:
        series = fit.improved(series, weight)
        errors = fit.errors(series)
        # The greatest error is what counts, so the worst samples weigh more next time.
        emphasis = fit.emphasis * np.sqrt(0.5 + errors / (errors.mean() + 1e-9))
        fit, error = replace(fit, emphasis=emphasis / emphasis.mean()), errors.max()
        if error < _USABLE:
            yield Determinant(_rows(lines, spans, series, pivot), fitted=True)
        # The rounds that remain are not expected to mend a greater error than this.
        hopeless = _USABLE * 10 * (weight / _SLIP_WEIGHTS[-1]) ** 0.5
        if not _CLOSE < error < hopeless:
            return


def _place(span: Span, even: bool, values: Array) -> Array:
    """The places of the values, from −1 to 1: by differences if `even`, or as on any scale."""
    shares = (values - span[0]) / (span[1] - span[0]) if even else ranges.share(span, values)
    return 2 * shares - 1


def _parallel_scales(places: Array, pivot: int | None) -> tuple[Array, tuple[int, int]]:
    """The series from which the fit starts, and which two lines are the outer ones.

    They are the three parallel scales of the best plane s₂ = a s₀ + b s₁ + constant. The series are
    shaped (line, x or y, term).
    """
    given = np.column_stack([places[0], places[1], np.ones(places.shape[1])])
    a, b, constant = np.linalg.lstsq(given, places[2], rcond=None)[0]
    weights = np.array([a, b, -1.0])  # times the places, these add up to −constant
    largest_first = [int(n) for n in np.argsort(-np.abs(weights), kind="stable") if n != pivot]
    middle = 2 if pivot is None and abs(a) + abs(b) < _STEEP else largest_first[0]
    left, right = sorted({0, 1, 2} - {middle}, key=lambda n: n != pivot)  # a pivot line is left
    weights = np.where(np.abs(weights) < _LEAST_SLOPE, _LEAST_SLOPE, weights)
    share = abs(weights[right]) / np.abs(weights[[left, right]]).sum()
    share = float(np.clip(share, *_MIDDLE_SHARES))
    # Three points are in line when (1 − share) y_left + share y_right − y_middle = 0.
    factors = np.empty(3)
    factors[[left, middle, right]] = 1 - share, -1, share
    moduli = weights / factors
    scale = moduli[left] if pivot is not None else np.abs(moduli).max()
    series = np.zeros((3, 2, _TERMS))
    series[[left, middle, right], 0, 0] = 0, 2 * share, 2
    series[:, 1, 1] = moduli / scale
    series[middle, 1, 0] = -constant / scale
    return series, (left, right)


def _pins(outer: tuple[int, int], pivot: int | None) -> Array:
    """Combinations of the coefficients that must not change, one in each row.

    They fix the ends of the outer scales, which would otherwise shrink to a point. A pivot line is
    fixed entirely, and the ends of the opposite scale then keep only their y and their mean x.
    """
    ends = chebyshev.chebvander(np.array([-1.0, 1.0]), _TERMS - 1)
    pinned = {(line, axis): ends for line in outer for axis in (0, 1)}
    if pivot is not None:
        pinned |= {(pivot, axis): np.eye(_TERMS) for axis in (0, 1)}
        pinned[outer[1], 0] = ends.mean(axis=0, keepdims=True)
    blocks = []
    for (line, axis), rows in pinned.items():
        block = np.zeros((len(rows), 3, 2, _TERMS))
        block[:, line, axis] = rows
        blocks.append(block)
    return np.concatenate(blocks).reshape(-1, 6 * _TERMS)


@dataclass(frozen=True, eq=False)
class _CurveFit:
    """The least-squares problem of three curved scales.

    `bases` are the Chebyshev polynomials at each place, shaped (line, sample, term). Roughness and
    `pins` apply to the change from the `start`. `emphasis` weighs the miss of each sample.
    """

    bases: Array
    start: Array
    pins: Array
    emphasis: Array

    def improved(self, series: Array, weight: float) -> Array:
        """The series after one round of Levenberg–Marquardt steps, with this weight on the slip."""
        count = self.bases.shape[1]
        roughness = _ROUGHNESS * weight
        stiffness = count * (np.diag(roughness**2) + _PIN_STIFFNESS * self.pins.T @ self.pins)

        def cost(trial: Array) -> float:
            miss, slip = self._errors(trial)[:2]
            miss *= self.emphasis
            moved = (trial - self.start).ravel()
            return float(miss @ miss + weight**2 * slip @ slip + moved @ stiffness @ moved)

        damping, least = _FIRST_DAMPING, cost(series)
        for _ in range(_STEPS):
            residuals, jacobian = self._linearised(series, weight)
            normal = jacobian.T @ jacobian + stiffness
            slope = jacobian.T @ residuals + stiffness @ (series - self.start).ravel()
            while damping < _MOST_DAMPING:
                step = np.linalg.solve(normal + damping * np.eye(len(normal)), slope)
                trial = series - step.reshape(series.shape)
                trial_cost = cost(trial)
                if trial_cost < least:
                    break
                damping *= _DAMPING_RISE
            else:
                break  # no step lowers the cost
            settled = trial_cost > _SETTLED * least and damping < _LOW_DAMPING
            series, least, damping = trial, trial_cost, damping / _DAMPING_FALL
            if settled:
                break
        return series

    def errors(self, series: Array) -> Array:
        """The miss of each sample, in mm along the scale that is read."""
        miss, _, _, tangent = self._errors(series)
        return np.asarray(np.abs(miss * np.hypot(*tangent)) * _HALF_FRAME)

    def _errors(self, series: Array) -> tuple[Array, Array, Array, Array]:
        """The miss and the slip of each sample, its points p, q and r, and the tangent r′."""
        points = series @ self.bases.transpose(0, 2, 1)
        tangent = series[2] @ _DERIVATIVE.T @ self.bases[2].T
        isopleth = points[1] - points[0]
        crossing = _cross(isopleth, tangent)
        miss = _cross(isopleth, points[2] - points[0]) / crossing
        return miss, np.hypot(*isopleth) / crossing, points, tangent

    def _linearised(self, series: Array, weight: float) -> tuple[Array, Array]:
        """The weighted misses and slips, and their derivatives by every coefficient.

        Each is a quotient N/C with C = (q − p) × r′, so its derivative is (dN − (N/C) dC)/C. N is
        an area for the miss, and a length for the slip.
        """
        miss, slip, (p, q, r), tangent = self._errors(series)
        isopleth, slopes = q - p, self.bases[2] @ _DERIVATIVE
        crossing = _cross(isopleth, tangent)

        def by_series(*by_point: Array, last: Array = self.bases[2]) -> Array:
            """Turns derivatives by the three points into those by the coefficients, over C."""
            pairs = zip(by_point, (*self.bases[:2], last), strict=True)
            return np.hstack([(d / crossing)[:, None] * basis for xy, basis in pairs for d in xy])

        along = isopleth / np.hypot(*isopleth)
        of_area = by_series(_normal(r - q), _normal(p - r), _normal(isopleth))
        of_length = by_series(-along, along, 0 * along)
        of_crossing = by_series(_normal(tangent), -_normal(tangent), _normal(isopleth), last=slopes)
        jacobian = (
            self.emphasis[:, None] * (of_area - miss[:, None] * of_crossing),
            weight * (of_length - slip[:, None] * of_crossing),
        )
        return np.concatenate([self.emphasis * miss, weight * slip]), np.vstack(jacobian)


def _cross(one: Array, other: Array) -> Array:
    """The cross product of plane vectors whose x and y lie along the first axis."""
    return np.asarray(one[0] * other[1] - one[1] * other[0])


def _normal(vector: Array) -> Array:
    return np.array([-vector[1], vector[0]])


def _rows(
    lines: list[Line], spans: list[Span], series: Array, pivot: int | None
) -> dict[Line, Callable[..., Array]]:
    """The fitted scales as rows of a determinant. On a pivot line, y is the pair's own value."""
    low, high = (-1, 1) if pivot is None else spans[pivot]

    def rows(number: int, values: Array) -> Array:
        places = _place(spans[number], number == pivot, np.atleast_1d(values))
        x, y = series[number] @ chebyshev.chebvander(places, _TERMS - 1).T
        return np.column_stack([x, low + (y + 1) * (high - low) / 2, np.ones_like(x)])

    return {line: partial(rows, number) for number, line in enumerate(lines)}

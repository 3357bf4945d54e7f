"""Three curved scales, fitted so that a straightedge joins the values of every site.

Each is a Chebyshev series in the share of its range. Levenberg–Marquardt steps lessen the error
in the value read, together with the error that a slip would cause; the weight on the second is
eased until the first is small enough.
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

_TERMS = 11
_SAMPLE_COUNT = 360
_SLIP_WEIGHTS = (1e-2, 3e-3, 1e-3, 3e-4, 1e-4)
_STEPS = 24  # for each of those
_ORDERS = np.arange(_TERMS)
# What each term costs, beside a slip: more in x, as a scale that bends is worse than an uneven one.
_ROUGHNESS = np.tile(np.outer((3, 1), _ORDERS * (_ORDERS - 1) / 2).ravel(), 3)
_HALF_FRAME = 90.0  # mm; the fit is made between −1 and 1
_CLOSE, _HOPELESS = 0.08, 0.4  # mm along the scale that is read
_DERIVATIVE = np.vstack([chebyshev.chebder(np.eye(_TERMS)), np.zeros(_TERMS)])


def fitted(values: Mapping[Line, Array]) -> Iterator[Determinant]:
    """Ever closer fits. The last line is the one that is read; a pivot line stays straight."""
    lines = list(values)
    spans = [line.span or (0.0, 1.0) for line in lines]
    even = [line.pair is not None for line in lines]
    places = np.array(
        [_place(*given)[:_SAMPLE_COUNT] for given in zip(spans, even, values.values(), strict=True)]
    )
    if not np.isfinite(places).all():
        return
    pivot = even.index(True) if any(even) else None
    series, outer = _parallel_scales(places, pivot)
    fit = _CurveFit(
        chebyshev.chebvander(places, _TERMS - 1),
        series,
        _pins(outer, pivot),
        np.ones(places.shape[1]),
    )
    for weight in _SLIP_WEIGHTS:
        series = fit.improved(series, weight)
        errors = fit.errors(series)
        # The greatest error is what counts, so the worst samples weigh more next time.
        emphasis = fit.emphasis * np.sqrt(0.5 + errors / (errors.mean() + 1e-9))
        fit, error = replace(fit, emphasis=emphasis / emphasis.mean()), errors.max()
        if error < _HOPELESS:
            yield Determinant(_rows(lines, spans, series, pivot), fitted=True)
        if not _CLOSE < error < _HOPELESS * 10 * (weight / _SLIP_WEIGHTS[-1]) ** 0.5:
            return


def _place(span: Span, even: bool, values: Array) -> Array:
    shares = (values - span[0]) / (span[1] - span[0]) if even else ranges.share(span, values)
    return 2 * shares - 1


def _parallel_scales(places: Array, pivot: int | None) -> tuple[Array, tuple[int, int]]:
    """The start: series shaped (line, x or y, term), and which two lines are the outer ones."""
    given = np.column_stack([places[0], places[1], np.ones(places.shape[1])])
    a, b, constant = np.linalg.lstsq(given, places[2], rcond=None)[0]
    weights = np.array([a, b, -1.0])  # times the places, these add up to −constant
    heaviest_first = [int(n) for n in np.argsort(-np.abs(weights), kind="stable") if n != pivot]
    middle = 2 if pivot is None and abs(a) + abs(b) < 3 else heaviest_first[0]
    left, right = sorted({0, 1, 2} - {middle}, key=lambda n: n != pivot)
    weights = np.where(np.abs(weights) < 0.05, 0.05, weights)
    share = float(np.clip(abs(weights[right]) / np.abs(weights[[left, right]]).sum(), 0.35, 0.65))
    moduli = weights / [{left: 1 - share, right: share}.get(n, -1) for n in range(3)]
    scale = moduli[left] if pivot is not None else np.abs(moduli).max()
    series = np.zeros((3, 2, _TERMS))
    series[[left, middle, right], 0, 0] = 0, 2 * share, 2
    series[:, 1, 1] = moduli / scale
    series[middle, 1, 0] = -constant / scale
    return series, (left, right)


def _pins(outer: tuple[int, int], pivot: int | None) -> Array:
    """Combinations of the series that must not change, or the scales would shrink to a point."""
    ends = chebyshev.chebvander(np.array([-1.0, 1.0]), _TERMS - 1)
    held = {(line, axis): ends for line in outer for axis in (0, 1)}
    if pivot is not None:
        held |= {(pivot, axis): np.eye(_TERMS) for axis in (0, 1)}
        held[outer[1], 0] = ends.mean(axis=0, keepdims=True)
    blocks = []
    for (line, axis), rows in held.items():
        blocks.append(np.zeros((len(rows), 3, 2, _TERMS)))
        blocks[-1][:, line, axis] = rows
    return np.concatenate(blocks).reshape(-1, 6 * _TERMS)


@dataclass(frozen=True, eq=False)
class _CurveFit:
    """`bases` are shaped (line, site, term)."""

    bases: Array
    start: Array
    pins: Array
    emphasis: Array

    def improved(self, series: Array, weight: float) -> Array:
        count = self.bases.shape[1]
        roughness = _ROUGHNESS * weight
        stiffness = count * (np.diag(roughness**2) + 100 * self.pins.T @ self.pins)

        def cost(trial: Array) -> float:
            miss, slip = self._errors(trial)[:2]
            miss *= self.emphasis
            moved = (trial - self.start).ravel()
            return float(miss @ miss + weight**2 * slip @ slip + moved @ stiffness @ moved)

        damping, least = 1e-3, cost(series)
        for _ in range(_STEPS):
            residuals, jacobian = self._linearised(series, weight)
            normal = jacobian.T @ jacobian + stiffness
            slope = jacobian.T @ residuals + stiffness @ (series - self.start).ravel()
            while damping < 1e4:
                step = np.linalg.solve(normal + damping * np.eye(len(normal)), slope)
                if (lower := cost(trial := series - step.reshape(series.shape))) < least:
                    break
                damping *= 6
            else:
                break
            settled = lower > 0.997 * least and damping < 1e-2
            series, least, damping = trial, lower, damping / 5
            if settled:
                break
        return series

    def errors(self, series: Array) -> Array:
        miss, _, _, tangent = self._errors(series)
        return np.asarray(np.abs(miss * np.hypot(*tangent)) * _HALF_FRAME)

    def _errors(self, series: Array) -> tuple[Array, Array, Array, Array]:
        """In the place read: by the fit, and for a unit slip. Then the points and the tangent."""
        points = series @ self.bases.transpose(0, 2, 1)
        tangent = series[2] @ _DERIVATIVE.T @ self.bases[2].T
        isopleth = points[1] - points[0]
        crossing = _cross(isopleth, tangent)
        miss = _cross(isopleth, points[2] - points[0]) / crossing
        return miss, np.hypot(*isopleth) / crossing, points, tangent

    def _linearised(self, series: Array, weight: float) -> tuple[Array, Array]:
        miss, slip, (p, q, r), tangent = self._errors(series)
        isopleth, slopes = q - p, self.bases[2] @ _DERIVATIVE
        crossing = _cross(isopleth, tangent)

        def by_series(*by_point: Array, last: Array = self.bases[2]) -> Array:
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
    return np.asarray(one[0] * other[1] - one[1] * other[0])


def _normal(vector: Array) -> Array:
    return np.array([-vector[1], vector[0]])


def _rows(
    lines: list[Line], spans: list[Span], series: Array, pivot: int | None
) -> dict[Line, Callable[..., Array]]:
    low, high = (-1, 1) if pivot is None else spans[pivot]

    def rows(number: int, values: Array) -> Array:
        places = _place(spans[number], number == pivot, np.atleast_1d(values))
        x, y = series[number] @ chebyshev.chebvander(places, _TERMS - 1).T
        return np.column_stack([x, low + (y + 1) * (high - low) / 2, np.ones_like(x)])

    return {line: partial(rows, number) for number, line in enumerate(lines)}

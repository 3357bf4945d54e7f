"""Power laws fitted by least squares in logarithms, as the publications fit them.

The law y = c · x₁^b₁ · x₂^b₂ … is linear in logarithms:

    log y = log c + b₁ log x₁ + b₂ log x₂ + …

All logarithms are to base 10. Below, n is the number of points, k the number of exponents, and e
the residual of a point: its observed log y less the fitted one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nomogen.errors import NomogenError
from nomogen.relations.units import Array
from nomogen.turns import turn

CONFIDENCE = 0.95  # of the intervals, and of the test for outliers
# A point within 1 % of the law is no outlier, however exact the others are.
_SMALLEST_OUTLIER = float(np.log10(1.01))
_LEAST_SPAN = 1e-9  # decades; a variable that spans less is taken as constant
# The variables are collinear if the least singular value of their standardised columns is under
# this. The message names those whose weight in that singular vector is above the second number.
_COLLINEAR = 1e-3
_COLLINEAR_WEIGHT = 0.01
_LARGEST_DECADE = 100  # keeps the coefficient and its interval within the range of a float
# These floors prevent a division by zero where the fit passes exactly through points.
_LEAST_FREEDOM = 1e-12
_LEAST_SUM_OF_SQUARES = 1e-24

Interval = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted power law, y = coefficient · x₁^exponents[0] · x₂^exponents[1] …

    `r2` and `residuals` (observed less fitted) are in log10. `standard_errors` are those of
    log10(coefficient) and then of each exponent. The leverage of a point, from 0 to 1, is the
    weight of its own y in its fitted value.
    """

    coefficient: float
    exponents: tuple[float, ...]
    r2: float
    standard_errors: tuple[float, ...]
    residuals: Array
    leverages: Array

    @property
    def count(self) -> int:
        return len(self.residuals)

    @property
    def degrees_of_freedom(self) -> int:
        return self.count - len(self.exponents) - 1

    @property
    def scatter_factor(self) -> float:
        """The factor of the ±1σ band, 10^√mean(e²)."""
        return float(10 ** np.sqrt(np.mean(self.residuals**2)))

    def predict(self, xs: Sequence[ArrayLike]) -> Array:
        """The y that the law gives. `xs` has a number or an array for each exponent."""
        powers = [np.asarray(x, dtype=float) ** e for x, e in zip(xs, self.exponents, strict=True)]
        return np.asarray(self.coefficient * np.prod(np.broadcast_arrays(*powers), axis=0))

    def coefficient_interval(self, confidence: float = CONFIDENCE) -> Interval:
        """The confidence interval of the coefficient: c ×/÷ 10^(t · standard error of log c)."""
        decades = _student_t(1 - confidence, self.degrees_of_freedom) * self.standard_errors[0]
        factor = 10 ** min(decades, _LARGEST_DECADE)
        return self.coefficient / factor, self.coefficient * factor

    def exponent_intervals(self, confidence: float = CONFIDENCE) -> tuple[Interval, ...]:
        """The confidence interval of each exponent: b ± t · standard error of b."""
        t = _student_t(1 - confidence, self.degrees_of_freedom)
        pairs = zip(self.exponents, self.standard_errors[1:], strict=True)
        return tuple((exponent - t * error, exponent + t * error) for exponent, error in pairs)

    def studentised_residuals(self) -> Array:
        """Each residual in standard deviations of the fit to all the other points.

        No refit is needed. For a point with leverage h:

            s² = (Σe² − e² / (1 − h)) / (n − k − 2)     the variance without the point
            studentised residual = e / √(s² (1 − h))
        """
        if self.degrees_of_freedom < 2:
            return np.zeros(self.count)
        freedom = np.maximum(1 - self.leverages, _LEAST_FREEDOM)
        other_squares = np.sum(self.residuals**2) - self.residuals**2 / freedom
        variance = np.maximum(other_squares, _LEAST_SUM_OF_SQUARES) / (self.degrees_of_freedom - 1)
        return np.asarray(self.residuals / np.sqrt(variance * freedom))

    def outliers(self, confidence: float = CONFIDENCE) -> tuple[int, ...]:
        """The indices of the points that fail Bonferroni's test of studentised residuals.

        All n points are tested, so each is allowed only 1/n of the risk of a false alarm.
        """
        if self.degrees_of_freedom < 2:
            return ()
        critical = _student_t((1 - confidence) / self.count, self.degrees_of_freedom - 1)
        far = np.abs(self.studentised_residuals()) > critical
        return tuple(np.flatnonzero(far & (np.abs(self.residuals) > _SMALLEST_OUTLIER)).tolist())


def _student_t(both_tails: float, degrees_of_freedom: int) -> float:
    """The value that Student's t exceeds in size with the probability `both_tails`."""
    with turn():  # a caller comes here through a result, from any thread
        from scipy.special import stdtrit

    return -float(stdtrit(degrees_of_freedom, both_tails / 2))


def fit_power_law(y: ArrayLike, xs: Sequence[ArrayLike], names: Sequence[str] = ()) -> Fit:
    """Fit y to a product of powers of `xs`. `names`, y first, are for messages.

    Let X hold the logarithms of `xs` and Y those of y, each less its mean; m holds the means of
    log x. The columns of X are divided by their lengths L and decomposed as U S Vᵀ. With
    A = L⁻¹ V S⁻¹, so that A Aᵀ is the inverse of XᵀX:

        b = A Uᵀ Y                      log c = mean(log y) − m·b
        s² = Σe² / (n − k − 1)          r² = 1 − Σe² / ΣY²
        variance of b = s² diag(A Aᵀ)   variance of log c = s² (1/n + |m A|²)
        leverages = 1/n + diag(U Uᵀ)

    >>> fit = fit_power_law([2, 4, 6, 8], [[1, 4, 9, 16]])
    >>> round(fit.coefficient, 6), round(fit.exponents[0], 6)
    (2.0, 0.5)
    """
    names = names or ["y", *(f"x{number + 1}" for number in range(len(xs)))]
    logs = _logarithms([y, *xs], names)
    means = logs.mean(axis=0)
    target, design = logs[:, 0] - means[0], logs[:, 1:] - means[1:]
    lengths = np.linalg.norm(design, axis=0)
    left, singular, right = np.linalg.svd(design / lengths, full_matrices=False)
    if singular[-1] < _COLLINEAR:
        weights = zip(names[1:], right[-1], strict=True)
        tied = [name for name, weight in weights if abs(weight) > _COLLINEAR_WEIGHT]
        raise NomogenError(
            f"{' and '.join(tied)} are collinear: one follows from the rest, so their exponents "
            "cannot be told apart. Leave one out."
        )
    inverse = right.T / singular / lengths[:, np.newaxis]  # A, above
    exponents = inverse @ (left.T @ target)
    intercept = float(means[0] - means[1:] @ exponents)
    if abs(intercept) > _LARGEST_DECADE:
        raise NomogenError(
            f"the coefficient is out of all range, as {' or '.join(names[1:])} hardly varies. "
            "Add rows that differ in it, or leave it out."
        )
    residuals = target - design @ exponents
    count = len(target)
    variance = residuals @ residuals / (count - len(xs) - 1)
    of_intercept = 1 / count + np.sum((means[1:] @ inverse) ** 2)
    of_exponents = np.sum(inverse**2, axis=1)
    variances = variance * np.array([of_intercept, *of_exponents])
    return Fit(
        coefficient=10**intercept,
        exponents=tuple(exponents.tolist()),
        r2=max(0.0, float(1 - residuals @ residuals / (target @ target))),
        standard_errors=tuple(np.sqrt(variances).tolist()),
        residuals=residuals,
        leverages=1 / count + np.sum(left**2, axis=1),
    )


def _logarithms(columns: Sequence[ArrayLike], names: Sequence[str]) -> Array:
    """The logarithms of the columns, as one matrix. Data that cannot be fitted are refused."""
    arrays = [np.asarray(column, dtype=float) for column in columns]
    if len(arrays) < 2 or any(a.ndim != 1 or a.shape != arrays[0].shape for a in arrays):
        raise NomogenError("a fit needs y and at least one x, all of one length.")
    count, fewest = len(arrays[0]), len(arrays) + 1
    if count < fewest:
        raise NomogenError(
            f"too few rows: this fit needs at least {fewest} usable rows and has {count}. Add rows."
        )
    for name, array in zip(names, arrays, strict=True):
        if not np.all(np.isfinite(array) & (array > 0)):
            raise NomogenError(f"every value of {name} must be finite and greater than zero.")
        if np.ptp(np.log10(array)) < _LEAST_SPAN:
            raise NomogenError(
                f"{name} is constant ({array[0]:g} in every row), so no law can be fitted. "
                "Add rows that differ in it, or choose another column."
            )
    return np.asarray(np.log10(np.column_stack(arrays)))

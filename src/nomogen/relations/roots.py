"""The roots of an equation for many sets of input values at once, by bisection.

One set of input values is called a case. SciPy's root finders take too long to import.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nomogen.relations.units import Array

Residual = Callable[[Mapping[str, ArrayLike]], Array]

_HALVINGS = 30  # narrows an interval to about 1e-9 of its width
_CASES_AT_ONCE = 1024  # keeps the table of cases by trials small, which is also quicker
# The residual at a root must fall to this share of its size at the start. Across a pole or a jump
# the residual also changes sign, but it never becomes this small.
_CONVERGED = 1e-5


class Roots(NamedTuple):
    """The first and the last root of each case, in the order of the trial values.

    They are equal where there is one root, and NaN where there is none.
    """

    first: Array
    last: Array


def roots(residual: Residual, unknown: str, trials: Array, known: Mapping[str, ArrayLike]) -> Roots:
    """The values of `unknown`, between neighbouring `trials`, that make the residual zero.

    >>> found = roots(lambda v: v["x"] ** 2 - v["a"], "x", np.linspace(-5, 5, 9), {"a": [4, -1]})
    >>> found.first.round(9).tolist(), found.last.round(9).tolist()
    ([-2.0, nan], [2.0, nan])
    """
    arrays = np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in known.values()))
    shape = arrays[0].shape if arrays else ()
    columns = {name: array.ravel() for name, array in zip(known, arrays, strict=True)}
    first, last = np.full((2, int(np.prod(shape))), np.nan)
    for start in range(0, len(first), _CASES_AT_ONCE):
        batch = {name: column[start : start + _CASES_AT_ONCE] for name, column in columns.items()}
        with np.errstate(all="ignore"):
            cases, found = _bisected(residual, unknown, trials, batch)
        # np.unique gives the first place of each case, and so the last if the order is reversed.
        solved, places = np.unique(cases, return_index=True)
        first[start + solved] = found[places]
        solved, places = np.unique(cases[::-1], return_index=True)
        last[start + solved] = found[::-1][places]
    return Roots(first.reshape(shape), last.reshape(shape))


def _bisected(
    residual: Residual, unknown: str, trials: Array, known: Mapping[str, Array]
) -> tuple[NDArray[np.intp], Array]:
    """Find every root of every case. Returns the index of the case of each root, and the roots."""
    # The residual, with a row for each case and a column for each trial value.
    as_columns = {name: column[:, np.newaxis] for name, column in known.items()}
    tried = np.atleast_2d(residual(as_columns | {unknown: trials}))
    valid, positive = np.isfinite(tried), tried > 0

    # Search each interval in which the sign changes. A root may also lie between the last trial
    # that has a value and the edge of the formula's domain.
    changes_sign = positive[:, 1:] != positive[:, :-1]
    leaves_domain = valid[:, 1:] != valid[:, :-1]
    cases, intervals = np.nonzero(changes_sign | leaves_domain)
    starts_valid = valid[cases, intervals]
    near_trial = np.where(starts_valid, intervals, intervals + 1)
    far_trial = np.where(starts_valid, intervals + 1, intervals)

    # The near end always has a value, and keeps its sign.
    near, far = trials[near_trial], trials[far_trial]
    near_is_positive = positive[cases, near_trial]
    values = {name: column[cases] for name, column in known.items()}
    for _ in range(_HALVINGS if len(cases) else 0):
        middle = (near + far) / 2
        at_middle = residual(values | {unknown: middle})
        like_near = np.isfinite(at_middle) & ((at_middle > 0) == near_is_positive)
        near, far = np.where(like_near, middle, near), np.where(like_near, far, middle)

    # Finish by linear interpolation between the two ends.
    at_near = residual(values | {unknown: near})
    at_far = residual(values | {unknown: far})
    share = np.nan_to_num(at_near / (at_near - at_far)).clip(0, 1)
    found = near + share * (far - near)

    sizes_at_start = [
        np.where(valid[cases, trial], np.abs(tried[cases, trial]), 0)
        for trial in (near_trial, far_trial)
    ]
    left_over = np.abs(residual(values | {unknown: found}))
    is_root = left_over <= _CONVERGED * np.fmax(*sizes_at_start)
    return cases[is_root], found[is_root]

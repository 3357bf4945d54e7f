"""An equation, and the value that it gives for one of its variables."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from nomogen.relations.formula import Formula, Symbol, replaced, value_of, variables
from nomogen.relations.roots import Roots, roots
from nomogen.relations.units import Array

# A root is found between two neighbouring trial values. More trials tell closer roots apart, and
# take longer. Without limits there are six trials in each of the 27 decades from 1e-12 to 1e15.
_POSITIVE_TRIALS = np.logspace(-12, 15, 27 * 6 + 1)
_TRIALS_IN_LIMITS = 97
_OVERSHOOT = 1e-9  # of the span of the limits, so that a root exactly on a limit is found


@dataclass(frozen=True)
class Equation:
    """The equation `left` = `right`, to be solved for the variable `answer`.

    The answer may stand anywhere in it, and more than once. `within` has the limits of the answer,
    where a root is sought first.
    """

    left: Formula
    right: Formula
    answer: str
    within: tuple[float, float] | None = None

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of all its variables, the answer included."""
        return variables(self.left, self.right)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(name for name in self.names if name != self.answer)

    @cached_property
    def explicit(self) -> bool:
        """Whether it reads "answer = formula of the inputs", so that no root need be sought."""
        return self.left == Symbol(self.answer) and self.answer not in variables(self.right)

    def with_values(self, values: Mapping[str, Formula]) -> "Equation":
        """The equation with these formulas in place of the variables that they name."""
        left, right = replaced(self.left, values), replaced(self.right, values)
        return Equation(left, right, self.answer, self.within)

    def residual(self, values: Mapping[str, ArrayLike]) -> Array:
        """The left side less the right side, which is zero where the equation holds."""
        with np.errstate(all="ignore"):
            return value_of(self.left, values) - value_of(self.right, values)

    def solve(self, values: Mapping[str, ArrayLike]) -> Array:
        """The answer for these values of the inputs: the first of its `roots`, or NaN."""
        return self.roots(values).first

    def roots(self, values: Mapping[str, ArrayLike]) -> Roots:
        """The first and the last root for each set of input values.

        They are sought within the limits. Where there is none they are sought upwards above zero,
        and where there is still none, downwards from zero.
        """
        if self.explicit:
            answer = value_of(self.right, values)
            return Roots(answer, answer)
        known = {name: values[name] for name in self.inputs}
        zero_and_below = np.concatenate([[_POSITIVE_TRIALS[0], 0], -_POSITIVE_TRIALS])
        searches = [_POSITIVE_TRIALS, zero_and_below]
        if self.within:
            searches.insert(0, _trials_between(*self.within))
        found = roots(self.residual, self.answer, searches[0], known)
        for trials in searches[1:]:
            unsolved = np.isnan(found.first)
            if unsolved.any():
                rest = {n: np.broadcast_to(v, unsolved.shape)[unsolved] for n, v in known.items()}
                more = roots(self.residual, self.answer, trials, rest)
                found.first[unsolved], found.last[unsolved] = more
        return found


def _trials_between(low: float, high: float) -> Array:
    """Trial values across the limits: evenly spaced, in logarithms if the limits are positive."""
    shares = np.linspace(-_OVERSHOOT, 1 + _OVERSHOOT, _TRIALS_IN_LIMITS)
    if low > 0:
        return low * (high / low) ** shares
    return low + (high - low) * shares

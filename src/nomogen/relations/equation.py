"""An equation, and the value that it gives for one of its variables."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from nomogen.relations.formula import Formula, Symbol, replaced, value_of, variables
from nomogen.relations.roots import Roots, roots
from nomogen.relations.units import Array

_POSITIVE = np.logspace(-12, 15, 27 * 6 + 1)
_TRIALS_IN_LIMITS = 97


@dataclass(frozen=True)
class Equation:
    """`answer` may stand anywhere in it. A root is sought `within` its limits first."""

    left: Formula
    right: Formula
    answer: str
    within: tuple[float, float] | None = None

    @cached_property
    def names(self) -> tuple[str, ...]:
        return variables(self.left, self.right)

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        return tuple(name for name in self.names if name != self.answer)

    @cached_property
    def explicit(self) -> bool:
        return self.left == Symbol(self.answer) and self.answer not in variables(self.right)

    def with_values(self, values: Mapping[str, Formula]) -> "Equation":
        left, right = replaced(self.left, values), replaced(self.right, values)
        return Equation(left, right, self.answer, self.within)

    def residual(self, values: Mapping[str, ArrayLike]) -> Array:
        with np.errstate(all="ignore"):
            return value_of(self.left, values) - value_of(self.right, values)

    def solve(self, values: Mapping[str, ArrayLike]) -> Array:
        return self.roots(values).first

    def roots(self, values: Mapping[str, ArrayLike]) -> Roots:
        """The least and greatest within the limits; failing any, above zero; or else below it."""
        if self.explicit:
            return Roots(*[value_of(self.right, values)] * 2)
        known = {name: values[name] for name in self.inputs}
        searches = [_POSITIVE, np.concatenate([[_POSITIVE[0], 0], -_POSITIVE])]
        if self.within:
            searches.insert(0, _across(*self.within))
        found = roots(self.residual, self.answer, searches[0], known)
        for trials in searches[1:]:
            if (lacking := np.isnan(found.first)).any():
                rest = {n: np.broadcast_to(v, lacking.shape)[lacking] for n, v in known.items()}
                more = roots(self.residual, self.answer, trials, rest)
                found.first[lacking], found.last[lacking] = more
        return found


def _across(low: float, high: float) -> Array:
    """A little beyond both ends, so that a root on a limit is found."""
    shares = np.linspace(-1e-9, 1 + 1e-9, _TRIALS_IN_LIMITS)
    return low * (high / low) ** shares if low > 0 else low + (high - low) * shares

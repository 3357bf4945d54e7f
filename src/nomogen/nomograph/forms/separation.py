"""Taking a function apart into functions of one or two variables, as an alignment chart needs.

It is probed with numbers, so how its formula is written makes no difference. Tabulate it as Tᵢⱼ,
with a row for each probe of some variables u, and a column for each probe of the others, w.

If T = F(u) × gain(w) + shift(w), then Tᵢⱼ − T₀ⱼ = (Fᵢ − F₀) gainⱼ. So the function splits exactly
when these differences are the product of a column and a row. Any column in which they are not zero
will do for F, and two rows then give the gain and the shift. If the gain is constant, it is a sum.

If T = (f₁(u) + f₂(w))/(g₁(u) + g₂(w)), then Tᵢⱼ (g₁ᵢ + g₂ⱼ) − (f₁ᵢ + f₂ⱼ) = 0. These equations
are linear in the f and g at the probes, so they are found as a null vector.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nomogen.relations.units import Array

Names = tuple[str, ...]
Field = Callable[[Mapping[str, ArrayLike]], Array]
"""A function of variables, by their ids."""

PROBES = 9  # of each variable: a table of 81 values, against 34 unknowns at the most
_ROUNDING = 1e-9  # relative; a smaller difference between values is taken for rounding error
_SINGULAR = 1e-12  # a smaller singular value is taken for zero


class Contribution(NamedTuple):
    """What some variables do to the total so far: it becomes total × gain + shift.

    A gain of None stands for 1.
    """

    names: Names
    shift: Field
    gain: Field | None = None


@dataclass(frozen=True, eq=False)
class ProbedFunction:
    """A function of the variables in `names`, with a few `probes` where it has a value."""

    field: Field
    names: Names
    probes: Mapping[str, Array]

    def summands(self) -> list[Contribution] | None:
        """The function as a sum of parts of one or two variables each, or None if it is not one."""
        found, rest = [], self
        for size in (1, 2):
            for group in combinations(self.names, size):
                split = rest.split(group) if set(group) < set(rest.names) else None
                if split and split[1].gain is None:
                    rest, step = split
                    found.append(step)
        if len(rest.names) > 2:
            return None
        steps = [*found, Contribution(rest.names, rest.field)]
        return sorted(steps, key=lambda step: self.names.index(step.names[0]))

    def chains(self, pairs: int) -> Iterator[list[Contribution]]:
        """Yields each order in which the function can be built up step by step.

        Exactly `pairs` of the steps have two variables, and such a step can only add to the total.
        """
        # A chain starts from one variable, or from one pair.
        if (len(self.names), pairs) in ((1, 0), (2, 1)):
            yield [Contribution(self.names, self.field)]
        for size in (1, 2) if pairs else (1,):
            if size >= len(self.names):
                continue
            for group in combinations(self.names[::-1], size):
                split = self.split(group)
                if split is None:
                    continue
                earlier, step = split
                if size == 1:
                    yield from ([*steps, step] for steps in earlier.chains(pairs))
                elif step.gain is None:
                    yield from ([*steps, step] for steps in earlier.chains(pairs - 1))

    def split(self, last: Names) -> "tuple[ProbedFunction, Contribution] | None":
        """The function as F(the other variables) and the step that `last` then takes, or None."""
        others = tuple(name for name in self.names if name not in last)
        table = self._table(others, last)
        if not np.isfinite(table).all():
            return None
        changes = table - table[0]
        # The greatest change picks the row and the column that rounding disturbs least.
        row, column = np.unravel_index(np.abs(changes).argmax(), table.shape)
        rise = changes[row, column]
        if not rise:
            return None
        noise = _ROUNDING * (np.abs(table) + np.abs(table[[0]]) + np.abs(table[[row]]))
        noise += noise[:, [column]] * np.abs(changes[[row]] / rise)
        if (np.abs(changes - np.outer(changes[:, column], changes[row] / rise)) > noise).any():
            return None
        first_row, second_row = self._fixing(others, 0), self._fixing(others, int(row))
        earlier = ProbedFunction(self._fixing(last, int(column)), others, self.probes)
        start = table[0, column]
        if (np.abs(changes[row] - rise) <= noise[row]).all():
            return earlier, Contribution(last, lambda values: first_row(values) - start)

        def gain(values: Mapping[str, ArrayLike]) -> Array:
            return np.asarray((second_row(values) - first_row(values)) / rise)

        def shift(values: Mapping[str, ArrayLike]) -> Array:
            return np.asarray(first_row(values) - gain(values) * start)

        return earlier, Contribution(last, shift, gain)

    def straight_rows(self, last: Names) -> tuple[Field, Field] | None:
        """The determinant rows of the function as F × gain + shift, or None.

        They are (1, F, 0), a straight scale, and (−gain, shift, 1), which depends only on `last`.
        """
        split = self.split(last)
        if split is None:
            return None
        earlier, (_, shift, gain) = split
        return (
            lambda values: _row(1, earlier.field(values), 0),
            lambda values: _row(-gain(values) if gain else -1, shift(values), 1),
        )

    def curved_rows(self, last: Names) -> tuple[Field, Field] | None:
        """The determinant rows of the function as (f₁ + f₂)/(g₁ + g₂), or None.

        They are (1, f₁, g₁) and (−1, f₂, g₂), where f₂ and g₂ depend only on `last`.
        """
        others = tuple(name for name in self.names if name not in last)
        table = self._table(others, last)
        early = _null_vector(table) if np.isfinite(table).all() and np.ptp(table) else None
        if early is None:
            return None
        late = self._partner(others, early, -1)
        return self._partner(last, late(self.probes)[:, 1:].T, 1), late

    def _partner(self, probed: Names, known: Array, side: int) -> Field:
        """The row (side, f, g) of the other variables, from the f and g `known` at the probes.

        With x for the function at each probe, f_known − x g_known = g x − f. That is a straight
        line in x, so a regression gives its slope g and its intercept −f.
        """

        def partner(values: Mapping[str, ArrayLike]) -> Array:
            given = {n: np.reshape(values[n], (-1, 1)) for n in self.names if n not in probed}
            x = self.field(given | {name: self.probes[name] for name in probed})
            y, about_mean = known[0] - x * known[1], x - x.mean(axis=1, keepdims=True)
            g = (about_mean * y).sum(axis=1) / (about_mean**2).sum(axis=1)
            return _row(side, g * x.mean(axis=1) - y.mean(axis=1), g)

        return partner

    def _table(self, down: Sequence[str], across: Sequence[str]) -> Array:
        """The function with a row for each probe of `down` and a column for each of `across`."""
        rows = {name: self.probes[name][:, None] for name in down}
        return self.field(rows | {name: self.probes[name][None] for name in across})

    def _fixing(self, names: Names, probe: int) -> Field:
        """The function with these variables fixed at one of their probes."""
        constants = {name: self.probes[name][probe] for name in names}
        return lambda values: self.field({**values, **constants})


def _row(*entries: ArrayLike) -> Array:
    return np.column_stack([entry.ravel() for entry in np.broadcast_arrays(*entries)]).astype(float)


def _null_vector(table: Array) -> Array | None:
    """The values of f₁ and g₁ at each row's probe, or None if the table is no such quotient.

    The table is first centred and scaled, which keeps the equations well conditioned.
    """
    count, middle, size = len(table), table.mean(), np.ptp(table)
    rows, columns = np.eye(count).repeat(count, axis=0), np.tile(np.eye(count), (count, 1))
    either = np.hstack([rows, columns[:, 1:]])  # a constant may pass from f₂ to f₁, so fix one
    system = np.hstack([-either, either * ((table - middle) / size).reshape(-1, 1)])
    _, sizes, vectors = np.linalg.svd(system, full_matrices=False)
    if sizes[-1] > _SINGULAR:
        return None
    f, g = vectors[-1].reshape(2, -1)[:, :count]
    return np.array([f * size + g * middle, g])

"""Taking a function apart into functions of one or two variables, as an alignment chart needs.

It is probed with numbers, so how its formula is written makes no difference.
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

_ROUNDING = 1e-9


class Contribution(NamedTuple):
    """What some variables do to the total so far: total × gain + shift. No gain is a gain of 1."""

    names: Names
    shift: Field
    gain: Field | None = None


@dataclass(frozen=True, eq=False)
class Probed:
    """`field` is a function of `names`; `probes` are a few values of each at which it has one."""

    field: Field
    names: Names
    probes: Mapping[str, Array]

    def summands(self) -> list[Contribution] | None:
        """The function as a sum of parts of one variable or two."""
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
        """Each order in which it builds up step by step, with just so many steps of two."""
        if len(self.names) == pairs + 1 <= 2:
            yield [Contribution(self.names, self.field)]
        for size in (1, 2) if pairs else (1,):
            for group in combinations(self.names[::-1], size):
                split = self.split(group) if size < len(self.names) else None
                if split and (size == 1 or split[1].gain is None):
                    earlier, step = split
                    yield from ([*steps, step] for steps in earlier.chains(pairs + 1 - size))

    def split(self, last: Names) -> "tuple[Probed, Contribution] | None":
        """A function of the other variables, and the step that `last` then takes."""
        others = tuple(name for name in self.names if name not in last)
        table = self._table(others, last)
        if not np.isfinite(table).all():
            return None
        changes = table - table[0]
        row, column = np.unravel_index(np.abs(changes).argmax(), table.shape)
        if not changes[row, column]:
            return None
        noise = _ROUNDING * (np.abs(table) + np.abs(table[[0]]) + np.abs(table[[row]]))
        noise += noise[:, [column]] * np.abs(changes[[row]] / changes[row, column])
        rise = changes[row, column]
        if (np.abs(changes - np.outer(changes[:, column], changes[row] / rise)) > noise).any():
            return None
        first, second = (self._fixing(others, index) for index in (0, int(row)))
        earlier, start = (
            Probed(self._fixing(last, int(column)), others, self.probes),
            table[0, column],
        )
        if (np.abs(changes[row] - rise) <= noise[row]).all():
            return earlier, Contribution(last, lambda values: first(values) - start)

        def gain(values: Mapping[str, ArrayLike]) -> Array:
            return np.asarray((second(values) - first(values)) / rise)

        return earlier, Contribution(
            last, lambda values: first(values) - gain(values) * start, gain
        )

    def straight_rows(self, last: Names) -> tuple[Field, Field] | None:
        """The function as total × gain + shift, in the terms of `curved_rows`."""
        if (split := self.split(last)) is None:
            return None
        earlier, (_, shift, gain) = split
        return (
            lambda values: _row(1, earlier.field(values), 0),
            lambda values: _row(-gain(values) if gain else -1, shift(values), 1),
        )

    def curved_rows(self, last: Names) -> tuple[Field, Field] | None:
        """The function as (f₁ + f₂)/(g₁ + g₂), where f₂ and g₂ depend only on `last`.

        The fields give the points (1, f₁, g₁) and (−1, f₂, g₂), in line with (0, function, 1).
        """
        others = tuple(name for name in self.names if name not in last)
        table = self._table(others, last)
        early = _null_vector(table) if np.isfinite(table).all() and np.ptp(table) else None
        if early is None:
            return None
        late = self._partner(others, early, -1)
        return self._partner(last, late(self.probes)[:, 1:].T, 1), late

    def _partner(self, probed: Names, known: Array, side: int) -> Field:
        """f and g of the other variables, by regression on those `known` at the probes."""

        def partner(values: Mapping[str, ArrayLike]) -> Array:
            given = {n: np.reshape(values[n], (-1, 1)) for n in self.names if n not in probed}
            x = self.field(given | {name: self.probes[name] for name in probed})
            y, about_mean = known[0] - x * known[1], x - x.mean(axis=1, keepdims=True)
            g = (about_mean * y).sum(axis=1) / (about_mean**2).sum(axis=1)
            return _row(side, g * x.mean(axis=1) - y.mean(axis=1), g)

        return partner

    def _table(self, down: Sequence[str], across: Sequence[str]) -> Array:
        rows = {name: self.probes[name][:, None] for name in down}
        return self.field(rows | {name: self.probes[name][None] for name in across})

    def _fixing(self, names: Names, probe: int) -> Field:
        held = {name: self.probes[name][probe] for name in names}
        return lambda values: self.field({**values, **held})


def _row(*entries: ArrayLike) -> Array:
    return np.column_stack([entry.ravel() for entry in np.broadcast_arrays(*entries)]).astype(float)


def _null_vector(table: Array) -> Array | None:
    """f₁ and g₁ at each row's probe, from table × (g₁ + g₂) = f₁ + f₂, which is linear in them."""
    count, middle, size = len(table), table.mean(), np.ptp(table)
    rows, columns = np.eye(count).repeat(count, axis=0), np.tile(np.eye(count), (count, 1))
    either = np.hstack([rows, columns[:, 1:]])  # a constant may pass from f₂ to f₁, so fix one
    system = np.hstack([-either, either * ((table - middle) / size).reshape(-1, 1)])
    _, sizes, vectors = np.linalg.svd(system, full_matrices=False)
    if sizes[-1] > 1e-12:
        return None
    f, g = vectors[-1].reshape(2, -1)[:, :count]
    return np.array([f * size + g * middle, g])

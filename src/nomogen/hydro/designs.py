"""Built designs as points of head and power, and which of them are nearest to a site.

A design is one or more identical units at a plant. Most come from the register of US units.
The distance between two points of head H and power P is

    √((HEAD_WEIGHT · Δ ln H)² + (Δ ln P)²)
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import NDArray

from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import Array

# Before this, Francis units were built at low heads where nobody would choose one now.
MODERN_FROM = 1965
# The designs that count as near a site. More give a steadier count, but reach further from it.
NEAREST = 30
# Head decides the type far more than power does.
HEAD_WEIGHT = 3
# Many designs share a head and a power. Moving each by this much more than the one before settles
# such ties in the same way on any machine.
_TIE_BREAK = 1e-9

# The table of built units for each type.
REGISTER = {"kaplan": "us-kaplan", "francis": "us-francis", "pelton": "us-pelton"}
_HORIZONTAL = {"bulb": "bulb", "tubular": "tubular"}

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Designs:
    """A set of built designs. Each array has one entry for each; sister units count once.

    Heads are in m and powers in kW. `sound` is false where the head or the power is suspect.
    """

    types: NDArray[np.str_]
    plants: NDArray[np.str_]
    heads: Array
    powers: Array
    sound: Mask

    def only(self, keep: Mask | Indices) -> "Designs":
        """The designs that a mask or an array of indices selects."""
        return Designs(
            self.types[keep],
            self.plants[keep],
            self.heads[keep],
            self.powers[keep],
            self.sound[keep],
        )

    def nearest(self, head: float, power: float) -> Indices:
        """The indices of the `NEAREST` designs to this head and power, the nearest first."""
        site = complex(HEAD_WEIGHT * math.log(head), math.log(power))
        distances = np.abs(self._points - site)
        found = distances.argpartition(NEAREST)[:NEAREST]
        return found[distances[found].argsort(kind="stable")]

    @cached_property
    def same_type_neighbours(self) -> Indices:
        """For each design, how many of the `NEAREST` at other plants are of its own type."""
        _, plants = np.unique(self.plants, return_inverse=True)
        _, types = np.unique(self.types, return_inverse=True)
        x, y = self._points.real, self._points.imag
        squared_distances = (x[:, np.newaxis] - x) ** 2 + (y[:, np.newaxis] - y) ** 2
        squared_distances[plants[:, np.newaxis] == plants] = np.inf
        neighbours = np.argpartition(squared_distances, NEAREST, axis=1)[:, :NEAREST]
        return np.asarray(np.count_nonzero(types[neighbours] == types[:, np.newaxis], axis=1))

    @cached_property
    def _points(self) -> NDArray[np.complex128]:
        """The designs as complex numbers, so that their distances take one quick operation."""
        nudge = _TIE_BREAK * np.arange(len(self.heads))
        return np.asarray(HEAD_WEIGHT * np.log(self.heads) + nudge + 1j * np.log(self.powers))


@cache
def registered() -> Designs:
    """Every modern design in the register, suspect or not."""
    return _modern(REGISTER)


@cache
def modern_practice() -> Designs:
    """The sound modern designs in the register."""
    return registered().only(registered().sound)


@cache
def horizontal_practice() -> Designs:
    """The sound modern bulb and tubular units, which the register cannot tell from Kaplans."""
    designs = _modern(_HORIZONTAL)
    return designs.only(designs.sound)


def _modern(tables: Mapping[str, str]) -> Designs:
    """The designs since `MODERN_FROM` that have a head and a power, from each type's table."""
    types, rows = [], []
    for turbine, table in tables.items():
        for row in catalogue().table(table).rows:
            is_modern = row.year is not None and row.year >= MODERN_FROM
            if is_modern and "head" in row.values and "power" in row.values:
                types.append(turbine)
                rows.append(row)
    return Designs(
        types=np.array(types),
        plants=np.array([row.plant for row in rows]),
        heads=np.array([row.values["head"] for row in rows]),
        powers=np.array([row.values["power"] for row in rows]),
        sound=np.array([not row.suspect("head", "power") for row in rows]),
    )

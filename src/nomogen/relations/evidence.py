"""The built units behind a relation: which they are, their range, and their scatter about it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from nomogen.relations.built import BuiltTable, BuiltUnit
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.catalogue import catalogue as shipped_catalogue
from nomogen.relations.relation import Relation
from nomogen.relations.units import Array

FEWEST_FOR_A_BAND = 5  # sound units; the scatter of fewer is too uncertain to show


@dataclass(frozen=True, eq=False)
class Sample:
    """The rows of a table that have every quantity that was asked for.

    `values` has a column for each quantity. `sound` is false for a row in which one is suspect.
    """

    rows: tuple[BuiltUnit, ...]
    values: Mapping[str, Array]
    sound: NDArray[np.bool_]

    def sound_values(self) -> dict[str, Array]:
        """The columns, without the rows that are suspect."""
        return {name: column[self.sound] for name, column in self.values.items()}


@dataclass(frozen=True)
class Scatter:
    """The scatter of built units about a relation, as the factor of a ±1σ band.

    The band runs from estimate / `factor` to estimate × `factor`; see `scatter_about`. `share` is
    the fraction of the `count` units that the band really holds. It is None where a relation file
    states the factor and brings no units.
    """

    factor: float
    count: int | None
    share: float | None


def sample(catalogue: Catalogue, table: BuiltTable, quantities: Iterable[str]) -> Sample:
    """The rows of the table that have all these quantities, with their values.

    A quantity that the table lacks, such as specific speed, is computed from its definition.
    """
    columns = {name: _column(catalogue, table, name) for name in quantities}
    measured = {source for _, sources in columns.values() for source in sources}
    complete = np.ones(len(table.rows), dtype=bool)
    for column, _ in columns.values():
        complete &= np.isfinite(column)
    rows = tuple(row for row, keep in zip(table.rows, complete, strict=True) if keep)
    return Sample(
        rows,
        {name: column[complete] for name, (column, _) in columns.items()},
        np.array([not row.suspect(*measured) for row in rows], dtype=bool),
    )


@lru_cache(maxsize=512)
def units_behind(catalogue: Catalogue, relation: Relation) -> Sample | None:
    """The built units to which the relation was fitted, or None if no sound ones are known."""
    if relation.data is None:
        return None
    table = catalogue.table(relation.data.table).select(relation.data)
    found = sample(catalogue, table, [q.id for q in (relation.output, *relation.inputs)])
    return found if found.sound.any() else None


@lru_cache(maxsize=512)
def scatter(catalogue: Catalogue, relation: Relation) -> Scatter | None:
    """The scatter of the relation's sound units about it.

    With too few units it is the factor that the relation states, or None if it states none.
    """
    units = units_behind(catalogue, relation)
    if units is None or units.sound.sum() < FEWEST_FOR_A_BAND:
        stated = relation.scatter_factor
        return Scatter(stated, relation.count, None) if stated else None
    values = units.sound_values()
    return scatter_about(values[relation.output.id], relation.evaluate(values))


def scatter_about(built: Array, estimated: Array) -> Scatter:
    """The scatter of built values about their estimates.

        r = log10(built / estimated)
        factor = 10^√mean(r²)

    The mean of r is not taken off, so a bias in the estimates widens the band.
    """
    residuals = np.log10(built / estimated)
    rms = float(np.sqrt(np.mean(residuals**2)))
    return Scatter(10**rms, len(residuals), float(np.mean(np.abs(residuals) <= rms)))


def share_within_deviation(catalogue: Catalogue, relation: Relation) -> float | None:
    """The fraction of the sound units inside the standard deviation as published."""
    units = units_behind(catalogue, relation)
    if units is None or relation.deviation is None:
        return None
    values, output = units.sound_values(), relation.output
    deviation = relation.deviation * relation.unit_of(output).factor / output.unit.factor
    return float(np.mean(np.abs(values[output.id] - relation.evaluate(values)) <= deviation))


def data_ranges(catalogue: Catalogue, relation: Relation) -> dict[str, tuple[float, float]]:
    """Each quantity's range among the sound units; limits that the relation states come first."""
    units = units_behind(catalogue, relation)
    values = units.sound_values() if units else {}
    measured = {name: (float(v.min()), float(v.max())) for name, v in values.items()}
    return {**measured, **relation.limits}


def cases(relations: Iterable[Relation]) -> str:
    """The word for what the relations were fitted to: "units" for turbines, or else "cases"."""
    ours = shipped_catalogue().sources
    return "units" if any(r.types or r.source.id in ours for r in relations) else "cases"


def _column(
    catalogue: Catalogue, table: BuiltTable, quantity: str, deriving: frozenset[str] = frozenset()
) -> tuple[Array, set[str]]:
    """The values of a quantity in each row, and the quantities from which they come.

    A flag on any of those makes the value suspect. `deriving` has the quantities whose definitions
    are already being followed.
    """
    # Definitions run in circles: power gives efficiency, and efficiency gives power.
    must_be_read = table.has(quantity) or quantity in deriving
    definition = None if must_be_read else catalogue.definition(quantity)
    if definition is None:
        return table.column(quantity), {quantity}
    inputs = {
        q.id: _column(catalogue, table, q.id, deriving | {quantity}) for q in definition.inputs
    }
    values = definition.evaluate({name: column for name, (column, _) in inputs.items()})
    return values, {quantity}.union(*(sources for _, sources in inputs.values()))

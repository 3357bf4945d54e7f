"""What the built units say of a relation: which stand behind it, their range and their scatter."""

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

FEWEST_FOR_A_BAND = 5


@dataclass(frozen=True, eq=False)
class Sample:
    """The rows that have every quantity asked for. `sound` is false where one is suspect."""

    rows: tuple[BuiltUnit, ...]
    values: Mapping[str, Array]
    sound: NDArray[np.bool_]

    def sound_values(self) -> dict[str, Array]:
        return {name: column[self.sound] for name, column in self.values.items()}


@dataclass(frozen=True)
class Scatter:
    """±1σ as a factor: ten to the RMS log10 residual of the sound units about the relation.

    `share` is the fraction of those `count` units that the band really holds; it is None
    where a relation file states the factor and brings no units.
    """

    factor: float
    count: int | None
    share: float | None


def sample(catalogue: Catalogue, table: BuiltTable, quantities: Iterable[str]) -> Sample:
    """Quantities that the table lacks, such as specific speed, come from their definitions."""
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
    if relation.data is None:
        return None
    table = catalogue.table(relation.data.table).select(relation.data)
    found = sample(catalogue, table, [q.id for q in (relation.output, *relation.inputs)])
    return found if found.sound.any() else None


@lru_cache(maxsize=512)
def scatter(catalogue: Catalogue, relation: Relation) -> Scatter | None:
    """None where too few units are known to measure it."""
    units = units_behind(catalogue, relation)
    if units is None or units.sound.sum() < FEWEST_FOR_A_BAND:
        stated = relation.scatter_factor
        return Scatter(stated, relation.count, None) if stated else None
    values = units.sound_values()
    return scatter_about(values[relation.output.id], relation.evaluate(values))


def scatter_about(built: Array, estimated: Array) -> Scatter:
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
    """What the relations were fitted to; a user's need not be machines."""
    ours = shipped_catalogue().sources
    return "units" if any(r.types or r.source.id in ours for r in relations) else "cases"


def _column(
    catalogue: Catalogue, table: BuiltTable, quantity: str, deriving: frozenset[str] = frozenset()
) -> tuple[Array, set[str]]:
    """The values, and the quantities whose flags spoil them."""
    # Definitions run in circles: power gives efficiency, and efficiency gives power.
    at_an_end = table.has(quantity) or quantity in deriving
    definition = None if at_an_end else catalogue.definition(quantity)
    if definition is None:
        return table.column(quantity), {quantity}
    inputs = {
        q.id: _column(catalogue, table, q.id, deriving | {quantity}) for q in definition.inputs
    }
    values = definition.evaluate({name: column for name, (column, _) in inputs.items()})
    return values, {quantity}.union(*(sources for _, sources in inputs.values()))

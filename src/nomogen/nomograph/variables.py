"""The quantities that have a scale."""

from collections.abc import Mapping
from dataclasses import dataclass

from nomogen.hydro.rules import Rule
from nomogen.nomograph.ranges import Span
from nomogen.relations.equation import Equation
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.units import Array


@dataclass(frozen=True, eq=False)
class Variable:
    """One scale. `data` is the range that the relation rests on, where that is known."""

    quantity: Quantity
    name: str
    span: Span
    data: Span | None
    standard: Rule | None

    @property
    def id(self) -> str:
        return self.quantity.id


@dataclass(frozen=True, eq=False)
class Answer(Variable):
    """`equation` is the relation's, with the fixed values put in."""

    relation: Relation
    equation: Equation


Reading = Mapping[Variable, float]
"""A value for every scale."""

Samples = Mapping[Variable, Array]
"""Many readings."""


def by_id(samples: Samples) -> dict[str, Array]:
    return {variable.id: values for variable, values in samples.items()}


def first_of(samples: Samples, count: int) -> Samples:
    return {variable: values[:count] for variable, values in samples.items()}


def count_of(samples: Samples) -> int:
    return len(next(iter(samples.values())))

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
    """A quantity that has a scale. Its ranges are in the quantity's own unit.

    `span` is the range of the scale, and `data` the range that the relation rests on, if that is
    known. `standard` lists standard sizes to mark on the scale.
    """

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
    """A variable that is read off. `equation` is the relation's, with the fixed values put in."""

    relation: Relation
    equation: Equation


Reading = Mapping[Variable, float]
"""A value for every scale."""

Samples = Mapping[Variable, Array]
"""Many readings: an array of values for every scale, all of one length."""


def by_id(samples: Samples) -> dict[str, Array]:
    """The samples by quantity id, as an equation takes them."""
    return {variable.id: values for variable, values in samples.items()}


def first_of(samples: Samples, count: int) -> Samples:
    """The first `count` readings. They too are spread all over the ranges."""
    return {variable: values[:count] for variable, values in samples.items()}


def count_of(samples: Samples) -> int:
    """How many readings there are."""
    return len(next(iter(samples.values())))

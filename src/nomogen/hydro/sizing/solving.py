"""A relation solved for one of its quantities, and made quick to evaluate.

It works on plain floats, which are quicker than NumPy for one value: a table may have many sites.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import data_ranges
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.terms import Term


@dataclass(frozen=True, eq=False)
class Solver:
    """A relation, rearranged to give `quantity` from `inputs` as a sum of `terms`.

    Call it with a mapping that has the inputs. `compute` takes their values, in their order.
    """

    relation: Relation
    quantity: Quantity
    inputs: tuple[str, ...]
    terms: tuple[Term, ...]
    citation: str
    caution: str
    compute: Callable[..., float]

    def __call__(self, values: Mapping[str, float]) -> float:
        return self.compute(*map(values.__getitem__, self.inputs))

    @cached_property
    def ranges(self) -> tuple[tuple[str, float, float], ...]:
        """The (id, low, high) of each quantity in the relation's data, with the answer last."""
        spans = data_ranges(catalogue(), self.relation)
        names = sorted(spans, key=lambda name: name == self.quantity.id)
        return tuple((name, *spans[name]) for name in names)


@cache
def solver(relation_id: str, solved_for: str = "", unconverted: bool = False) -> Solver:
    """The solver of a relation of the catalogue, for its own output or for `solved_for`.

    If `unconverted`, the formula is given nomogen's units, whatever units its source meant.

    >>> round(solver("kw-4", "speed")({"specific_speed": 992.2, "head": 4.5, "power": 1200.0}), 1)
    187.7
    """
    relation = catalogue().relation(relation_id)
    if unconverted:
        relation = replace(relation, units={})
    quantity = catalogue().quantity(solved_for) if solved_for else relation.output
    terms = relation.terms if quantity == relation.output else (_transposed(relation, quantity),)
    inputs = tuple(q.id for q in (relation.output, *relation.inputs) if q != quantity)
    compute = _function(terms, inputs)
    return Solver(relation, quantity, inputs, terms, relation.citation, relation.caution, compute)


def _function(terms: tuple[Term, ...], inputs: tuple[str, ...]) -> Callable[..., float]:
    """A function that sums the terms, given the values of `inputs` in their order.

    Nearly every relation is one product of a few powers, which is quickest when written out.
    """
    parts = [(term.coefficient, [term.powers.get(name, 0) for name in inputs]) for term in terms]
    match parts:
        case [(k, [a])]:
            return lambda x: k * x**a
        case [(k, [a, b])]:
            return lambda x, y: k * x**a * y**b
        case [(k, [a, b, c])]:
            return lambda x, y, z: k * x**a * y**b * z**c

    @lru_cache(maxsize=64)  # most sites of a table share their altitude and temperature
    def total(*values: float) -> float:
        return sum([k * math.prod(map(math.pow, values, powers)) for k, powers in parts])

    return total


def _transposed(relation: Relation, quantity: Quantity) -> Term:
    """The term that gives one of the inputs of a relation that is a single power law."""
    (term,) = relation.terms
    return term.transposed(quantity.id, Term(1.0, {relation.output.id: 1.0}))

"""Works out every value that follows from some given values through some relations."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from nomogen.relations.relation import Relation
from nomogen.relations.terms import Term, evaluate
from nomogen.relations.units import Array


def deduced(values: Mapping[str, ArrayLike], relations: Iterable[Relation]) -> dict[str, ArrayLike]:
    """The given values and all that follow from them, by quantity id.

    A relation that is one product of powers may also be solved for one of its inputs. Where
    several relations give a quantity, the first in the list is used.
    """
    known = dict(values)
    relations = list(relations)
    while found := _next_value(relations, known):
        name, value = found
        known[name] = value
    return known


def _next_value(
    relations: Iterable[Relation], known: Mapping[str, ArrayLike]
) -> tuple[str, Array] | None:
    """The id and value of the first unknown quantity that a relation gives, if there is one."""
    for relation in relations:
        output = relation.output.id
        unknowns = [q.id for q in (relation.output, *relation.inputs) if q.id not in known]
        if len(unknowns) != 1:
            continue
        [name] = unknowns
        if name == output:
            return name, relation.evaluate(known)
        if _can_be_solved_for(name, relation):
            solved = relation.terms[0].transposed(name, Term(1, {output: 1}))
            with np.errstate(all="ignore"):
                return name, evaluate((solved,), known)
    return None


def _can_be_solved_for(name: str, relation: Relation) -> bool:
    if len(relation.terms) != 1:
        return False
    [term] = relation.terms
    return name in term.powers and term.coefficient > 0

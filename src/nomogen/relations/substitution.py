"""Relations substituted into a formula, so that a chain of them needs no coefficient of its own."""

from collections.abc import Mapping, Sequence
from functools import reduce

from nomogen.errors import NomogenError
from nomogen.relations.formula import (
    Constant,
    Formula,
    Operation,
    Power,
    Symbol,
    number,
    replaced,
    variables,
)
from nomogen.relations.relation import Relation
from nomogen.relations.terms import Term, expand

_ROUNDING_ERROR = 1e-12  # exponents that differ by less than this are taken as equal


def substituted(formula: Formula, relations: Sequence[Relation]) -> Formula:
    """Put each relation in turn into `formula`, in place of the quantity that it gives.

    All is in the quantities' own units. A product is multiplied out into one power law; a sum
    keeps its shape.
    """
    for relation in relations:
        name = relation.output.id
        if name not in variables(formula):
            raise NomogenError(
                f"{relation.id} gives {name}, which the equation does not have at that point. "
                "List `using` from the answer towards the inputs."
            )
        formula = replaced(formula, {name: _in_own_units(relation)})
    terms = expand(formula)
    return _written(terms[0]) if len(terms) == 1 else formula


def composed(terms: Sequence[Term], values: Mapping[str, Formula]) -> Formula:
    """The sum of the terms with `values` put in, multiplied out, and its constants gathered."""
    formula = replaced(_sum(terms), values)
    if not (expanded := expand(formula)):
        return formula
    constant = Term(sum(term.coefficient for term in expanded if not term.powers), {})
    varying = [term for term in expanded if term.powers]
    if varying and not constant.coefficient:
        return _sum(varying)
    return _sum([constant, *varying])


def _sum(terms: Sequence[Term]) -> Formula:
    """The formula for a sum of terms. A negative term is subtracted."""
    total = _written(terms[0])
    for term in terms[1:]:
        size = _written(Term(abs(term.coefficient), term.powers))
        total = Operation("+" if term.coefficient > 0 else "-", total, size)
    return total


def _in_own_units(relation: Relation) -> Formula:
    """The formula for the relation's output, in each quantity's own unit."""
    if relation.terms and (relation.units or relation.left):
        return _sum(relation.terms)
    if relation.left:
        raise NomogenError(
            f"{relation.id} is not written as '{relation.output.id} = formula', so it cannot be "
            "substituted. Write it so, or draw it as a figure of its own."
        )
    return relation.equation.right


def _written(term: Term) -> Formula:
    """The formula for one term, with its negative powers below the fraction bar."""
    above = [_factor(name, power) for name, power in term.powers.items() if power > _ROUNDING_ERROR]
    below = [
        _factor(name, -power) for name, power in term.powers.items() if power < -_ROUNDING_ERROR
    ]
    if term.coefficient != 1 or not above:
        above.insert(0, number(term.coefficient))
    return Operation("/", _product(above), _product(below)) if below else _product(above)


def _product(factors: Sequence[Formula]) -> Formula:
    return reduce(lambda left, right: Operation("*", left, right), factors)


def _factor(name: str, power: float) -> Formula:
    """A variable raised to a power. A power such as 2/3 prints as that fraction."""
    if power == 1:
        return Symbol(name)
    thirds = round(3 * power)
    if thirds % 3 != 0 and abs(3 * power - thirds) < _ROUNDING_ERROR:
        return Power(Symbol(name), Constant(power, f"{thirds}/3"))
    return Power(Symbol(name), number(power))

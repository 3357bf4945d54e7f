"""What must change in a formula for it to hold in other units than its own."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import isclose

from nomogen.relations.formula import (
    Call,
    Constant,
    Formula,
    Negative,
    Operation,
    Power,
    Root,
    Symbol,
    value_of,
    variables,
    walk,
    with_parts,
)
from nomogen.relations.relation import Relation
from nomogen.relations.units import FOOT, GRAVITY

_GRAVITY = Constant(GRAVITY, str(GRAVITY))


@dataclass(frozen=True)
class Change:
    """Put the new `numbers` in place of the old, then multiply the result by `factor`."""

    factor: float = 1.0
    numbers: Mapping[Constant, float] = field(default_factory=dict)

    @property
    def is_none(self) -> bool:
        return isclose(self.factor, 1) and not self.numbers


class _UnchangeableError(Exception):
    """No number stands where the change of units could be taken up."""


def change_of_gravity(relation: Relation, ratios: Mapping[str, float]) -> Change | None:
    """For a formula that holds in feet as soon as gravity is given in them."""

    def named(formula: Formula) -> Formula:
        return Symbol(_GRAVITY.text) if formula == _GRAVITY else with_parts(formula, named)

    left, right = map(named, relation.sides)
    if _GRAVITY.text not in variables(left, right):
        return None
    rest = change_for(replace(relation, left=left, formula=right), {**ratios, _GRAVITY.text: FOOT})
    return Change(1.0, {_GRAVITY: GRAVITY / FOOT}) if rest and rest.is_none else None


def change_for(relation: Relation, ratios: Mapping[str, float]) -> Change | None:
    """`ratios` take each quantity from the other unit to the formula's. None if none will do."""
    left, right = relation.sides
    try:
        one, other = _change(left, ratios), _change(right, ratios)
        change = Change(other.factor / one.factor, {**one.numbers, **other.numbers})
        # An implicit equation has no result to multiply.
        if relation.left or (change.numbers and _coefficient(right)):
            change = _taken_up(right, change, 1.0)
    except _UnchangeableError:
        return None
    old = [
        part
        for part in (*walk(left), *walk(right))
        if isinstance(part, Constant) and part in change.numbers
    ]
    if len(old) > len(change.numbers):  # a reader could not tell which of two is meant
        return None
    return Change(change.factor, {number: change.numbers[number] for number in old})


def _change(formula: Formula, ratios: Mapping[str, float]) -> Change:
    def keeping_its_value(part: Formula) -> Mapping[Constant, float]:
        return _taken_up(part, _change(part, ratios), 1.0).numbers

    match formula:
        case Constant():
            return Change()
        case Symbol(name):
            return Change(ratios[name])
        case Negative(operand):
            return _change(operand, ratios)
        case Call(_, argument):
            return Change(1.0, keeping_its_value(argument))
        case Root(base):
            inner = _change(base, ratios)
            return Change(inner.factor**0.5, inner.numbers)
        case Power(base, exponent) if variables(exponent):
            return Change(1.0, {**keeping_its_value(base), **keeping_its_value(exponent)})
        case Power(base, exponent):
            inner = _change(base, ratios)
            return Change(inner.factor ** float(value_of(exponent, {})), inner.numbers)
    one, other = _change(formula.left, ratios), _change(formula.right, ratios)
    if formula.operator == "*":
        factor = one.factor * other.factor
    elif formula.operator == "/":
        factor = one.factor / other.factor
    else:  # the terms of a sum must be in one unit
        factor = one.factor if _coefficient(formula.right) else other.factor
        one, other = _taken_up(formula.left, one, factor), _taken_up(formula.right, other, factor)
    return Change(factor, {**one.numbers, **other.numbers})


def _taken_up(formula: Formula, change: Change, factor: float) -> Change:
    """The same change with that `factor`, and the difference put into the coefficient."""
    if isclose(change.factor, factor):
        return change
    if not (found := _coefficient(formula)):
        raise _UnchangeableError
    number, power = found
    return Change(
        factor, {**change.numbers, number: number.value * (change.factor / factor) ** power}
    )


def _coefficient(formula: Formula) -> tuple[Constant, int] | None:
    """The first number that multiplies (1) or divides (-1) the whole; never π, or a bare 1."""
    match formula:
        case Constant(value, text) if abs(value) != 1 and not text.isalpha():
            return formula, 1
        case Negative(operand):
            return _coefficient(operand)
        case Operation("*", left, right):
            return _coefficient(left) or _coefficient(right)
        case Operation("/", left, right):
            below = _coefficient(right)
            return _coefficient(left) or (below and (below[0], -below[1]))
    return None

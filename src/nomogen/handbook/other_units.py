"""Finding what must change in a formula for it to hold in other units than its own.

Let x be a quantity in the formula's unit and x' the same quantity in the new unit, so that
x = r x', where r is the quantity's ratio. Putting r x' for each x gives every part of the formula
a factor:

    a product:  (r x')(s y') = r s · x' y'
    a power:    (r x')^n = r^n · x'^n
    a sum:      a r x' + b s y' = r · (a x' + (b s / r) y')

The terms of a sum must share one factor, so the difference goes into a coefficient: b becomes
b s / r above. The argument of a function such as log must keep its value, so its whole factor
goes into a coefficient.
"""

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
    """How to alter a formula: put the new `numbers` for the old, then multiply it by `factor`."""

    factor: float = 1.0
    numbers: Mapping[Constant, float] = field(default_factory=dict)

    @property
    def is_none(self) -> bool:
        """Whether the formula holds as it is."""
        return isclose(self.factor, 1) and not self.numbers


class _UnchangeableError(Exception):
    """A part of the formula needs a new coefficient, and has none to change."""


def change_of_gravity(relation: Relation, ratios: Mapping[str, float]) -> Change | None:
    """Return the change of gravity to ft/s², if the formula needs no other. Else return None."""

    def gravity_as_symbol(formula: Formula) -> Formula:
        if formula == _GRAVITY:
            return Symbol(_GRAVITY.text)
        return with_parts(formula, gravity_as_symbol)

    left, right = map(gravity_as_symbol, relation.sides)
    if _GRAVITY.text not in variables(left, right):
        return None
    rest = change_for(replace(relation, left=left, formula=right), {**ratios, _GRAVITY.text: FOOT})
    return Change(1.0, {_GRAVITY: GRAVITY / FOOT}) if rest and rest.is_none else None


def change_for(relation: Relation, ratios: Mapping[str, float]) -> Change | None:
    """Return the change that makes the relation hold in other units, or None if there is none.

    `ratios` multiply each quantity, by its id, from the other unit to the formula's.
    """
    left, right = relation.sides
    try:
        of_left, of_right = _change_of(left, ratios), _change_of(right, ratios)
        change = Change(of_right.factor / of_left.factor, {**of_left.numbers, **of_right.numbers})
        # An implicit equation has no result to multiply. Where numbers change anyway, changing
        # the leading coefficient too saves the reader a step.
        if relation.left or (change.numbers and _coefficient(right)):
            change = _with_factor(right, change, 1.0)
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


def _change_of(formula: Formula, ratios: Mapping[str, float]) -> Change:
    """Return the change for one part of a formula, by the rules at the top of this module."""

    def keeping_its_value(part: Formula) -> Mapping[Constant, float]:
        return _with_factor(part, _change_of(part, ratios), 1.0).numbers

    match formula:
        case Constant():
            return Change()
        case Symbol(name):
            return Change(ratios[name])
        case Negative(operand):
            return _change_of(operand, ratios)
        case Call(_, argument):
            return Change(1.0, keeping_its_value(argument))
        case Root(base):
            inner = _change_of(base, ratios)
            return Change(inner.factor**0.5, inner.numbers)
        case Power(base, exponent) if variables(exponent):
            return Change(1.0, {**keeping_its_value(base), **keeping_its_value(exponent)})
        case Power(base, exponent):
            inner = _change_of(base, ratios)
            return Change(inner.factor ** float(value_of(exponent, {})), inner.numbers)
    left, right = _change_of(formula.left, ratios), _change_of(formula.right, ratios)
    if formula.operator == "*":
        factor = left.factor * right.factor
    elif formula.operator == "/":
        factor = left.factor / right.factor
    else:  # the terms of a sum must be in one unit
        factor = left.factor if _coefficient(formula.right) else right.factor
        left = _with_factor(formula.left, left, factor)
        right = _with_factor(formula.right, right, factor)
    return Change(factor, {**left.numbers, **right.numbers})


def _with_factor(formula: Formula, change: Change, factor: float) -> Change:
    """Restate `change` with the given `factor`, by putting the difference into the coefficient."""
    if isclose(change.factor, factor):
        return change
    found = _coefficient(formula)
    if not found:
        raise _UnchangeableError
    number, power = found
    new_value = number.value * (change.factor / factor) ** power
    return Change(factor, {**change.numbers, number: new_value})


def _coefficient(formula: Formula) -> tuple[Constant, int] | None:
    """Find the first number that scales the whole formula, or return None.

    It comes with its power: 1 if it multiplies and -1 if it divides. A named constant such as π
    does not count, and nor does a bare 1.
    """
    match formula:
        case Constant(value, text) if abs(value) != 1 and not text.isalpha():
            return formula, 1
        case Negative(operand):
            return _coefficient(operand)
        case Operation("*", left, right):
            return _coefficient(left) or _coefficient(right)
        case Operation("/", left, right):
            if above := _coefficient(left):
                return above
            if below := _coefficient(right):
                number, power = below
                return number, -power
    return None

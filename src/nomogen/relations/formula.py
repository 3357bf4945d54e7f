"""A formula as a tree of nodes, and its value. No text is ever executed.

The functions that a formula may call are in functions.py.
"""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from nomogen.relations.functions import FUNCTIONS
from nomogen.relations.units import Array

Operator = Literal["+", "-", "*", "/"]

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


@dataclass(frozen=True)
class Constant:
    """A number in a formula. `text` keeps the digits as published: 0.9260, not 0.926."""

    value: float
    text: str


@dataclass(frozen=True)
class Symbol:
    """A variable in a formula. `name` is the id of its quantity."""

    name: str


@dataclass(frozen=True)
class Power:
    """One formula raised to the power of another."""

    base: "Formula"
    exponent: "Formula"


@dataclass(frozen=True)
class Root:
    """The square root of a formula."""

    base: "Formula"


@dataclass(frozen=True)
class Negative:
    """A formula with a minus sign in front."""

    operand: "Formula"


@dataclass(frozen=True)
class Call:
    """One of `FUNCTIONS`, applied to a formula.

    `radians` is the size of the unit of angle that the function takes or gives: π/180 for degrees.
    """

    function: str
    argument: "Formula"
    radians: float = 1.0


@dataclass(frozen=True)
class Operation:
    """The sum, difference, product or quotient of two formulas."""

    operator: Operator
    left: "Formula"
    right: "Formula"


Formula = Constant | Symbol | Power | Root | Negative | Call | Operation

# For each kind of node, the fields that hold its parts.
_BRANCHES: dict[type, tuple[str, ...]] = {
    Constant: (),
    Symbol: (),
    Power: ("base", "exponent"),
    Root: ("base",),
    Negative: ("operand",),
    Call: ("argument",),
    Operation: ("left", "right"),
}


def number(value: float) -> Constant:
    """A constant that keeps its exact value and prints with four significant figures."""
    return Constant(value, f"{value:.4g}")


def parts(formula: Formula) -> list[Formula]:
    """The formulas directly inside this one, from left to right."""
    return [getattr(formula, branch) for branch in _BRANCHES[type(formula)]]


def with_parts(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """A copy of the formula in which `change` has been applied to each of its direct parts."""
    changed: dict[str, Any] = {b: change(getattr(formula, b)) for b in _BRANCHES[type(formula)]}
    return replace(formula, **changed) if changed else formula


def walk(formula: Formula) -> Iterator[Formula]:
    """Every part of the formula, in reading order, outermost first."""
    waiting = [formula]
    while waiting:
        part = waiting.pop()
        yield part
        waiting += reversed(parts(part))


def variables(*formulas: Formula) -> tuple[str, ...]:
    """The names of the variables in the formulas, each once, in reading order."""
    # Every start reads hundreds of equations, and this is twice as quick as using `walk`.
    names, waiting = [], list(reversed(formulas))
    while waiting:
        part = waiting.pop()
        if isinstance(part, Symbol):
            names.append(part.name)
        for branch in reversed(_BRANCHES[type(part)]):
            waiting.append(getattr(part, branch))
    return tuple(dict.fromkeys(names))


def replaced(formula: Formula, values: Mapping[str, Formula]) -> Formula:
    """The formula with each variable that is named in `values` replaced by its value there."""
    if isinstance(formula, Symbol):
        return values.get(formula.name, formula)
    return with_parts(formula, lambda part: replaced(part, values))


def value_of(formula: Formula, values: Mapping[str, ArrayLike]) -> Array:
    """Evaluate the formula for numbers or arrays. It gives NaN or infinity where it has no value.

    >>> float(value_of(Root(Operation("+", Symbol("a"), number(9))), {"a": 16}))
    5.0
    """
    with np.errstate(all="ignore"):
        return np.asarray(_value(formula, values))


def _value(formula: Formula, values: Mapping[str, ArrayLike]) -> Any:
    """Evaluate one node from the values of its parts. Only a `Call` gets past the `match`."""
    match formula:
        case Operation(sign, left, right):
            return _ARITHMETIC[sign](_value(left, values), _value(right, values))
        case Constant(value):
            return np.float64(value)
        case Symbol(name):
            return np.asarray(values[name], dtype=float)
        case Power(base, exponent):
            return _value(base, values) ** _value(exponent, values)
        case Root(base):
            return np.sqrt(_value(base, values))
        case Negative(operand):
            return -_value(operand, values)
    function, argument = FUNCTIONS[formula.function], _value(formula.argument, values)
    if function.gives_angle:
        return function.evaluate(argument) / formula.radians
    return function.evaluate(argument * formula.radians)

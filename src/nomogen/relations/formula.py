"""A formula as a tree, and its value. No text is ever executed."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from nomogen.relations.units import Array

Operator = Literal["+", "-", "*", "/"]

CIRCULAR = {"sin": np.sin, "cos": np.cos, "tan": np.tan}
ARCS = {"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan}
FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "log2": np.log2,
    **CIRCULAR,
    **ARCS,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "abs": np.abs,
}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


@dataclass(frozen=True)
class Constant:
    """`text` keeps the digits as published: 0.9260, not 0.926."""

    value: float
    text: str


@dataclass(frozen=True)
class Symbol:
    name: str


@dataclass(frozen=True)
class Power:
    base: "Formula"
    exponent: "Formula"


@dataclass(frozen=True)
class Root:
    base: "Formula"


@dataclass(frozen=True)
class Negative:
    operand: "Formula"


@dataclass(frozen=True)
class Call:
    """One of `FUNCTIONS`. The angle that it takes or gives is in units of so many `radians`."""

    function: str
    argument: "Formula"
    radians: float = 1.0


@dataclass(frozen=True)
class Operation:
    operator: Operator
    left: "Formula"
    right: "Formula"


Formula = Constant | Symbol | Power | Root | Negative | Call | Operation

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
    """Exact in value, rounded in print."""
    return Constant(value, f"{value:.4g}")


def parts(formula: Formula) -> list[Formula]:
    return [getattr(formula, branch) for branch in _BRANCHES[type(formula)]]


def with_parts(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    changed: dict[str, Any] = {b: change(getattr(formula, b)) for b in _BRANCHES[type(formula)]}
    return replace(formula, **changed) if changed else formula


def walk(formula: Formula) -> Iterator[Formula]:
    """Every part of the formula, in reading order, outermost first."""
    waiting = [formula]
    while waiting:
        yield (part := waiting.pop())
        waiting += reversed(parts(part))


def variables(*formulas: Formula) -> tuple[str, ...]:
    found = (part for formula in formulas for part in walk(formula))
    return tuple(dict.fromkeys(part.name for part in found if isinstance(part, Symbol)))


def replaced(formula: Formula, values: Mapping[str, Formula]) -> Formula:
    if isinstance(formula, Symbol):
        return values.get(formula.name, formula)
    return with_parts(formula, lambda part: replaced(part, values))


def value_of(formula: Formula, values: Mapping[str, ArrayLike]) -> Array:
    """NaN or infinite where the formula has no value.

    >>> float(value_of(Root(Operation("+", Variable("a"), number(9))), {"a": 16}))
    5.0
    """
    with np.errstate(all="ignore"):
        return np.asarray(_value(formula, values))


def _value(formula: Formula, values: Mapping[str, ArrayLike]) -> Any:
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
    if formula.function in ARCS:
        return function(argument) / formula.radians
    return function(argument * formula.radians)

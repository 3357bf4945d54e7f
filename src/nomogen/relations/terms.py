"""A formula multiplied out into a sum of products of powers, where it can be."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nomogen.relations.formula import (
    Constant,
    Formula,
    Negative,
    Operation,
    Power,
    Root,
    Symbol,
    value_of,
    variables,
)
from nomogen.relations.units import Array

_MOST_TERMS = 32  # each bracket in a product can double the terms, so a long one is left as it is


@dataclass(frozen=True)
class Term:
    """A coefficient times a product of powers of named variables."""

    coefficient: float
    powers: Mapping[str, float]

    def times(self, other: "Term") -> "Term":
        """The product of two terms. A variable whose powers cancel is dropped."""
        names = {**self.powers, **other.powers}
        powers = {name: self.powers.get(name, 0) + other.powers.get(name, 0) for name in names}
        return Term(self.coefficient * other.coefficient, {n: e for n, e in powers.items() if e})

    def raised(self, exponent: float) -> "Term":
        """This term to a power."""
        if exponent == 0:
            return Term(1.0, {})
        powers = {name: power * exponent for name, power in self.powers.items()}
        return Term(math.pow(self.coefficient, exponent), powers)

    def transposed(self, name: str, result: "Term") -> "Term":
        """Solve "this term = `result`" for the variable `name`.

        The ratio of the two terms is R · x^p = 1, where R has no x. Therefore x = R^(−1/p).
        """
        ratio = self.times(result.raised(-1))
        power = ratio.powers[name]
        return ratio.times(Term(1.0, {name: -power})).raised(-1 / power)


def expand(formula: Formula) -> tuple[Term, ...]:
    """Multiply the formula out into a sum of terms. The result is empty if that cannot be done.

    >>> from nomogen.relations.parsing import parse
    >>> expand(parse("2 * (power/head)^0.5")), expand(parse("1 / (1 + head)"))
    ((Term(coefficient=2.0, powers={'power': 0.5, 'head': -0.5}),), ())
    """
    try:
        terms = _expanded(formula)
    except (ValueError, ArithmeticError):
        return ()
    finite = all(math.isfinite(n) for t in terms for n in (t.coefficient, *t.powers.values()))
    return terms if finite else ()


def evaluate(terms: tuple[Term, ...], values: Mapping[str, ArrayLike]) -> Array:
    """The sum of the terms, for numbers or arrays."""
    total = np.zeros(())
    for term in terms:
        product = np.asarray(term.coefficient)
        for name, exponent in term.powers.items():
            product = product * np.asarray(values[name], dtype=float) ** exponent
        total = total + product
    return np.asarray(total)


def _expanded(formula: Formula) -> tuple[Term, ...]:
    """The terms of a formula. It raises `ValueError` if the formula is not a sum of terms."""
    match formula:
        case Symbol(name):
            return (Term(1.0, {name: 1.0}),)
        case Power(base, exponent) if variables(base):
            return (_single_term(base).raised(_constant(exponent)),)
        case Root(base) if variables(base):
            return (_single_term(base).raised(0.5),)
        case Negative(operand):
            return _product((Term(-1.0, {}),), _expanded(operand))
        case Operation("+", left, right):
            return _expanded(left) + _expanded(right)
        case Operation("-", left, right):
            return _expanded(left) + _expanded(Negative(right))
        case Operation("*", left, right):
            return _product(_expanded(left), _expanded(right))
        case Operation("/", left, right):
            return _product(_expanded(left), (_single_term(right).raised(-1),))
    return (Term(_constant(formula), {}),)


def _constant(formula: Formula) -> float:
    """The value of a formula that has no variable. It raises `ValueError` if there is one."""
    if isinstance(formula, Constant):
        return formula.value
    if variables(formula):
        raise ValueError
    return float(value_of(formula, {}))


def _product(left: tuple[Term, ...], right: tuple[Term, ...]) -> tuple[Term, ...]:
    if len(left) * len(right) > _MOST_TERMS:
        raise ValueError
    return tuple(one.times(other) for one in left for other in right)


def _single_term(formula: Formula) -> Term:
    """The formula as one term. A sum is accepted only if it is constant."""
    terms = _expanded(formula)
    return terms[0] if len(terms) == 1 else Term(_constant(formula), {})

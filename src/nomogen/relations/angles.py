"""The unit of angle in which each trigonometric function of an equation works."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from nomogen.errors import NomogenError
from nomogen.relations.formula import (
    ARCS,
    CIRCULAR,
    Call,
    Constant,
    Formula,
    Symbol,
    parts,
    with_parts,
)
from nomogen.relations.units import Unit

_CONVERSIONS = (math.pi, math.pi / 180, 180 / math.pi)


def in_angle_units(sides: Sequence[Formula], angles: Mapping[str, Unit]) -> list[Formula]:
    """A sine takes the unit of the angles in its bracket; an arcsine gives that of those outside.

    With no angle there, or with a conversion written out, such as pi/180, it is the radian.
    """
    return [_marked(side, sides, angles) for side in sides]


def _marked(formula: Formula, around: Sequence[Formula], angles: Mapping[str, Unit]) -> Formula:
    if isinstance(formula, Call) and _is_trigonometric(formula):
        inside = [formula.argument]
        radians = _radians(inside if formula.function in CIRCULAR else around, angles)
        return replace(formula, argument=_marked(formula.argument, inside, angles), radians=radians)
    return with_parts(formula, lambda part: _marked(part, around, angles))


def _radians(formulas: Sequence[Formula], angles: Mapping[str, Unit]) -> float:
    found = [part for formula in formulas for part in _outside_functions(formula)]
    numbers = (abs(part.value) for part in found if isinstance(part, Constant))
    if any(math.isclose(n, factor, rel_tol=0.003) for n in numbers for factor in _CONVERSIONS):
        return 1.0
    used = {p.name: angles[p.name] for p in found if isinstance(p, Symbol) and p.name in angles}
    factors = {unit.factor for unit in used.values()}
    if len(factors) > 1:
        same = ", ".join(f'{name} = "rad"' for name in used)
        raise NomogenError(
            f"{' and '.join(used)} are in different units of angle. Add units = {{ {same} }}."
        )
    return factors.pop() if factors else 1.0


def _outside_functions(formula: Formula) -> Iterator[Formula]:
    if not _is_trigonometric(formula):
        yield formula
        for part in parts(formula):
            yield from _outside_functions(part)


def _is_trigonometric(formula: Formula) -> bool:
    return isinstance(formula, Call) and formula.function in (*CIRCULAR, *ARCS)

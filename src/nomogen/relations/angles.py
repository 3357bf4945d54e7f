"""The unit of angle in which each trigonometric function of an equation works."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from nomogen.errors import NomogenError
from nomogen.relations.formula import Call, Constant, Formula, Symbol, parts, with_parts
from nomogen.relations.functions import FUNCTIONS
from nomogen.relations.units import Unit

# One of these numbers beside an angle shows that the author has converted it to radians.
_CONVERSIONS = (math.pi, math.pi / 180, 180 / math.pi)
_CONVERSION_TOLERANCE = 0.003  # relative; it accepts 3.14, 0.0175 and 57.3


def in_angle_units(sides: Sequence[Formula], angles: Mapping[str, Unit]) -> list[Formula]:
    """The sides of an equation, with the unit of angle set on each trigonometric function.

    `angles` has the unit of each variable that is an angle. A sine takes the unit of the angles in
    its bracket, and an arcsine gives the unit of those outside it. With no angle there, or with a
    conversion written out, such as pi/180, the unit is the radian.
    """
    return [_marked(side, sides, angles) for side in sides]


def _marked(formula: Formula, around: Sequence[Formula], angles: Mapping[str, Unit]) -> Formula:
    """Set the units within `formula`, which stands somewhere in the formulas `around` it."""
    if isinstance(formula, Call) and _is_trigonometric(formula):
        inside = [formula.argument]
        takes_angle = FUNCTIONS[formula.function].takes_angle
        radians = _radians(inside if takes_angle else around, angles)
        return replace(formula, argument=_marked(formula.argument, inside, angles), radians=radians)
    return with_parts(formula, lambda part: _marked(part, around, angles))


def _radians(formulas: Sequence[Formula], angles: Mapping[str, Unit]) -> float:
    """The size in radians of the unit of the angles in these formulas."""
    found = [part for formula in formulas for part in _outside_functions(formula)]
    numbers = (abs(part.value) for part in found if isinstance(part, Constant))
    if any(_is_conversion(number) for number in numbers):
        return 1.0
    used = {p.name: angles[p.name] for p in found if isinstance(p, Symbol) and p.name in angles}
    factors = {unit.factor for unit in used.values()}
    if len(factors) > 1:
        same = ", ".join(f'{name} = "rad"' for name in used)
        raise NomogenError(
            f"{' and '.join(used)} are in different units of angle. Add units = {{ {same} }}."
        )
    return factors.pop() if factors else 1.0


def _is_conversion(number: float) -> bool:
    return any(math.isclose(number, each, rel_tol=_CONVERSION_TOLERANCE) for each in _CONVERSIONS)


def _outside_functions(formula: Formula) -> Iterator[Formula]:
    """Every part of the formula that is not inside a trigonometric function."""
    if not _is_trigonometric(formula):
        yield formula
        for part in parts(formula):
            yield from _outside_functions(part)


def _is_trigonometric(formula: Formula) -> bool:
    if not isinstance(formula, Call):
        return False
    function = FUNCTIONS[formula.function]
    return function.takes_angle or function.gives_angle

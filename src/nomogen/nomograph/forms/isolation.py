"""Moving the parts of an equation from one side to the other."""

from collections.abc import Iterator

from nomogen.relations.equation import Equation
from nomogen.relations.formula import (
    Call,
    Formula,
    Negative,
    Operation,
    Power,
    Root,
    number,
    parts,
    variables,
)

Sides = tuple[Formula, Formula]

_INVERSES = {"exp": "ln", "ln": "exp", "sin": "asin", "cos": "acos", "tan": "atan"}
_INVERSES |= {inverse: function for function, inverse in _INVERSES.items()}
_BASES = {"log10": 10, "log2": 2}


def isolated(equation: Equation, name: str) -> Sides | None:
    """A formula of `name` alone, and one of the other variables that equals it.

    Only the principal branch of a root or an arc is taken, so the result is to be checked.
    """
    own, rest = equation.left, equation.right
    if name in variables(rest):
        own, rest = rest, own
    if name in variables(rest):
        return None
    steps = _unwrapped(own, rest, {name})
    return next((sides for sides in steps if variables(sides[0]) == (name,)), None)


def inner_parts(formula: Formula, equal: Formula) -> Iterator[Sides]:
    """Yields `formula` and each part of it that has all its variables, with what that equals."""
    return _unwrapped(formula, equal, set(variables(formula)))


def _unwrapped(formula: Formula, equal: Formula, names: set[str]) -> Iterator[Sides]:
    """Undoes the outermost operation again and again, while only one operand has the `names`."""
    yield formula, equal
    inner = parts(formula)
    with_names = [
        index for index, part in enumerate(inner) if not names.isdisjoint(variables(part))
    ]
    if len(with_names) == 1:
        undone = _undone(formula, equal, first=with_names[0] == 0)
        if undone:
            yield from _unwrapped(inner[with_names[0]], undone, names)


def _undone(formula: Formula, equal: Formula, first: bool) -> Formula | None:
    """What the first or the second part of `formula` equals."""
    match formula:
        case Negative():
            return Negative(equal)
        case Root():
            return Power(equal, number(2))
        case Power(_, exponent) if first:
            return Power(equal, Operation("/", number(1), exponent))
        case Power(base, _):
            return Operation("/", Call("ln", equal), Call("ln", base))
        case Call(function) if function in _BASES:
            return Power(number(_BASES[function]), equal)
        case Call(function, _, radians) if function in _INVERSES:
            return Call(_INVERSES[function], equal, radians)
        case Operation("+" | "*" as sign, left, right):
            return Operation("-" if sign == "+" else "/", equal, right if first else left)
        case Operation(sign, left, right):
            inverse = Operation("+" if sign == "-" else "*", equal, right)
            return inverse if first else Operation(sign, left, equal)
    return None

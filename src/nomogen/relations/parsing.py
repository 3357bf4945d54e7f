"""From the text of a formula to its tree.

Python's own parser reads the text, and only the nodes that a formula may have are accepted.
To add a function such as cbrt(), see functions.py: nothing here needs to change.
"""

import ast
import math
import re
import warnings
from functools import cache

from nomogen.errors import NomogenError, NomogenWarning
from nomogen.relations.formula import (
    Call,
    Constant,
    Formula,
    Negative,
    Operation,
    Operator,
    Power,
    Root,
    Symbol,
    parts,
    value_of,
)
from nomogen.relations.functions import FUNCTIONS, function_named

# The tree is walked by recursion, so these limits keep a formula within Python's stack.
LONGEST_FORMULA = 1000  # characters
DEEPEST_FORMULA = 200  # operations, each on the result of the last

_GRAMMAR = "Write it with numbers, names, + - * / ^, brackets and functions such as sqrt()"
_AS_PYTHON = str.maketrans(
    {"^": "**", "²": "**2", "³": "**3", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/"}
    | dict(zip("[]{}", "()()", strict=True))
)
_OPERATORS: dict[type[ast.operator], Operator] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
}
_NAME = r"[^\W\d]\w*"
_NUMBER = r"(?<![\w.])(?>[\d.][\d._]*(?:[eE][-+]?\d+)?)"
# A product that lacks its *, such as "2x", "(a)(b)" or "a b".
_WITHOUT_A_SIGN = re.compile(rf"(?:{_NUMBER}|\)) ?[\w(]+|{_NAME} \w+")


def parse(text: str) -> Formula:
    """Read the text of a formula, and return its tree. Bad text raises `NomogenError`.

    >>> parse("-sqrt(head)")
    Negative(operand=Root(base=Symbol(name='head')))
    """
    formula = _parsed(text)
    if re.search(r"\blog\s*\(", text, re.IGNORECASE):
        message = "log() is taken as the natural logarithm. Write ln() or log10() to settle it."
        warnings.warn(message, NomogenWarning, stacklevel=1)
    return formula


@cache
def _parsed(text: str) -> Formula:
    """Parse the text, and turn every way in which that can fail into a message for its author."""
    if len(text) > LONGEST_FORMULA:
        raise NomogenError(
            f"the formula is over {LONGEST_FORMULA:,} characters long. "
            "Make a part of it a relation of its own, and name that under `using`."
        )
    typed = " ".join(text.translate(_AS_PYTHON).split())
    # The prefix frees names such as "lambda", which Python reserves.
    source = re.sub(r"(?<![\w.])(?=[^\W\d])", "_", typed)
    try:
        formula = _formula(ast.parse(source, mode="eval").body, source.encode(), DEEPEST_FORMULA)
        _constant_value(formula)
    except NomogenError as error:
        raise NomogenError(f"in the formula {text!r}, {error}") from None
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise NomogenError(f"cannot read the formula {text!r}. {_remedy(typed)}.") from None
    except ArithmeticError:
        raise NomogenError(f"the formula {text!r} has no finite value. Check it.") from None
    return formula


def _remedy(typed: str) -> str:
    """The advice for a formula that cannot be read: its likeliest fault, or else the grammar."""
    if typed.count("(") != typed.count(")"):
        return f"It opens {typed.count('(')} brackets and closes {typed.count(')')}"
    if typed.count("(") >= DEEPEST_FORMULA:
        return f"Brackets go at most {DEEPEST_FORMULA} deep"
    if re.search(r"\d,\d", typed):
        return "Write numbers with a decimal point, and with no comma"
    if found := _WITHOUT_A_SIGN.search(typed):
        return f"Write * for a multiplication, as in {found[0]!r}"
    return _GRAMMAR


def _formula(node: ast.expr, source: bytes, depth: int) -> Formula:
    """Convert a node of Python's syntax tree, which may have `depth` more levels below it."""

    def part(inner: ast.expr) -> Formula:
        return _formula(inner, source, depth - 1)

    if depth < 0:
        raise NomogenError(f"operations go more than {DEEPEST_FORMULA} deep. Simplify it.")
    match node:
        case ast.Constant(value=int() | float() as value):
            return Constant(float(value), source[node.col_offset : node.end_col_offset].decode())
        case ast.Name(id=name):
            return Symbol(name[1:])
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return part(operand)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            inner = part(operand)
            if isinstance(inner, Constant):
                return Constant(-inner.value, f"-{inner.text}".removeprefix("--"))
            return Negative(inner)
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            return Power(part(left), _exponent(part(right)))
        case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
            return Operation(_OPERATORS[type(op)], part(left), part(right))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            return _call(name[1:], [part(argument) for argument in arguments])
    raise SyntaxError


def _call(typed: str, arguments: list[Formula]) -> Formula:
    """The node for a call of the function whose name was `typed`."""
    name = function_named(typed)
    if name is None:
        raise NomogenError(
            f"{typed}() is no function. For a product write {typed} * (…); "
            f"the functions are {', '.join(FUNCTIONS)}."
        )
    if len(arguments) != 1:
        raise NomogenError(f"{typed}() takes one value. Write decimals with a point.")
    return Root(arguments[0]) if name == "sqrt" else Call(name, arguments[0])


def _exponent(formula: Formula) -> Formula:
    """Turn an exponent such as 2/3 into one constant, which prints as that fraction."""
    match formula:
        case Operation("/", Constant() as top, Constant() as bottom):
            return Constant(top.value / bottom.value, f"{top.text}/{bottom.text}")
    return formula


def _constant_value(formula: Formula) -> float | None:
    """The value of a formula that has no variable, or None if it has one.

    It raises `ArithmeticError` where a part can have no value, whatever the variables are.
    """
    if isinstance(formula, Symbol):
        return None
    inner = [_constant_value(part) for part in parts(formula)]
    if isinstance(formula, Operation) and formula.operator == "/" and inner[1] == 0:
        raise ZeroDivisionError
    if None in inner:
        return None
    value = formula.value if isinstance(formula, Constant) else float(value_of(formula, {}))
    if not math.isfinite(value):
        raise OverflowError
    return value

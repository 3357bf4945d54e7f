"""Symbols, captions of scales and equations on one line."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from nomogen.drawing.type.text import Rich, TextSpan, italic, joined, lowered, raised, rich, rooted
from nomogen.relations.formula import (
    Call,
    Constant,
    Formula,
    Negative,
    Operation,
    Power,
    Root,
    Symbol,
    walk,
    with_parts,
)
from nomogen.relations.functions import FUNCTIONS
from nomogen.relations.numbers import MINUS
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.units import Unit

NO_BREAK = "\N{NO-BREAK SPACE}"
_LONGEST_RADICAND = 24  # numbers, names and operations; a longer one is raised to the power 1/2
# The degrees of `looseness`. No formula is as loose as the last.
SYMBOL, POWER, PRODUCT, QUOTIENT, SUM, _NEVER = range(6)
R_SQUARED = rich(italic("r"), "²")


def symbol(quantity: Quantity | str) -> Rich:
    """Typeset a symbol such as "N_s".

    Letters are italic. An underscore lowers what follows, upright if it is a word or a number.
    """
    spans = []
    written = quantity if isinstance(quantity, str) else quantity.symbol
    for subscript, letters, other in re.findall(r"_([^\W_]+)|([^\W\d_]+)|(.)", written):
        if subscript:
            is_letter = len(subscript) == 1 and subscript.isalpha()
            spans.append(TextSpan(subscript, italic=is_letter, level=-1))
        else:
            spans.append(TextSpan(letters or other, italic=bool(letters)))
    return tuple(spans)


def caption(quantity: Quantity, unit: Unit) -> Rich:
    """Name, symbol and unit, as "Rated net head, H (m)"."""
    name = f"{quantity.name}, " if quantity.name != quantity.symbol else ""
    return rich(name, symbol(quantity), f" ({unit.symbol})" if unit.symbol else "")


def with_symbols(text: str, quantities: Mapping[str, Quantity]) -> Rich:
    """Typeset a text as typed, but with each quantity's id in braces replaced by its symbol."""
    parts = re.split(r"(\{\w+\})", text)
    return rich(*(_symbol_or_text(part, quantities) for part in parts if part))


def equation(relation: Relation) -> Rich:
    """The relation as published, on one line."""
    quantities = {quantity.id: quantity for quantity in (relation.output, *relation.inputs)}
    return joined(" = ", [inline(side, quantities) for side in relation.sides])


def equation_units(relation: Relation) -> Rich:
    """The units that the equation takes, as "D in m, P in kW, H in m"; empty if it has none."""
    spans: Rich = ()
    for quantity in (relation.output, *relation.inputs):
        if unit := relation.unit_of(quantity).symbol:
            words = f" in {unit}".replace(" ", NO_BREAK)
            spans = rich(spans, ", " if spans else "", symbol(quantity), words)
    return spans


def inline(formula: Formula, quantities: Mapping[str, Quantity]) -> Rich:
    """Typeset a formula on one line, with only the brackets that it needs."""

    def whole(inner: Formula) -> Rich:
        return inline(inner, quantities)

    def part(inner: Formula, bracket_from: int, first: bool = False) -> Rich:
        """Typeset an operand, in brackets if its `looseness` is `bracket_from` or more.

        One that begins with a minus sign is bracketed too, unless it comes `first`.
        """
        loose = looseness(inner, quantities) >= bracket_from
        bracketed = loose or (begins_with_minus(inner) and not first)
        return rich("(", whole(inner), ")") if bracketed else whole(inner)

    match formula:
        case Constant():
            return constant(formula)
        case Symbol(name):
            return symbol(quantities[name])
        case Negative(operand):
            return rich(MINUS, part(operand, SUM))
        case Call(function, argument):
            return rich(function_name(function), "(", whole(argument), ")")
        case Root(base) if not _fits_under_a_bar(base):
            return rich(part(base, SYMBOL), raised("1/2"))
        case Root(base):
            return rooted(
                tuple(replace(s, text=s.text.replace(" ", NO_BREAK)) for s in whole(base))
            )
        case Power(base, exponent):
            return rich(part(base, POWER), raised(index(exponent, quantities)))
        case Operation("+", left, right):
            return rich(whole(left), " + ", part(right, _NEVER))
        case Operation("-", left, right):
            return rich(whole(left), f" {MINUS} ", part(right, SUM))
        case Operation("/", left, right):
            return rich(part(left, QUOTIENT, first=True), "/", part(right, PRODUCT))
    sign = f"{NO_BREAK}×{NO_BREAK}" if begins_with_digits(formula.right) else NO_BREAK
    return rich(part(formula.left, QUOTIENT, first=True), sign, part(formula.right, QUOTIENT))


def index(exponent: Formula, quantities: Mapping[str, Quantity]) -> Rich:
    """An exponent, set close, so that no line breaks in it. It has no room for a radical."""

    def unrooted(formula: Formula) -> Formula:
        formula = with_parts(formula, unrooted)
        return Power(formula.base, Constant(0.5, "1/2")) if isinstance(formula, Root) else formula

    spans = inline(unrooted(exponent), quantities)
    return tuple(replace(s, text=s.text.strip() or s.text) for s in spans)


def function_name(function: str) -> Rich:
    """Typeset the name of a function: log10 gets a lowered base, and asin becomes arcsin."""
    name, base = function.rstrip("0123456789"), function.lstrip("log")
    if name == "log":
        return rich(name, lowered(base))
    return rich(FUNCTIONS[function].printed or function)


def begins_with_minus(formula: Formula) -> bool:
    while isinstance(formula, Operation):
        formula = formula.left
    return isinstance(formula, Negative) or (isinstance(formula, Constant) and formula.value < 0)


def begins_with_digits(formula: Formula) -> bool:
    """Whether a formula begins with digits, and so needs a × before it as a factor."""
    if isinstance(formula, Operation) and formula.operator == "*":
        return begins_with_digits(formula.left)
    first = formula.base if isinstance(formula, Power) else formula
    return isinstance(first, Constant) and not first.text.isalpha()


def _fits_under_a_bar(base: Formula) -> bool:
    """Whether a radical can cover this. A line has room for one bar, and cannot break under it."""
    inner = list(walk(base))
    return len(inner) <= _LONGEST_RADICAND and not any(isinstance(part, Root) for part in inner)


def constant(number: Constant) -> Rich:
    """The digits as published; "7.625e-5" becomes 7.625 × 10 to the −5."""
    digits, _, exponent = number.text.lower().replace("_", ",").partition("e")
    spans = rich(digits.replace("-", MINUS))
    if not exponent:
        return spans
    times = rich(spans, f"{NO_BREAK}×{NO_BREAK}") if digits != "1" else ""
    return rich(times, "10", raised(str(int(exponent)).replace("-", MINUS)))


def looseness(formula: Formula, quantities: Mapping[str, Quantity]) -> int:
    """How loosely a formula holds together, from `SYMBOL` to `SUM`. A looser one needs brackets."""
    match formula:
        case Operation(operator):
            return {"*": PRODUCT, "/": QUOTIENT}.get(operator, SUM)
        case Symbol(name):
            written = quantities[name].symbol
            if re.search("[+−-]", written):
                return SUM
            return QUOTIENT if "/" in written else SYMBOL
        case Constant(_, text):
            return PRODUCT if "e" in text.lower() else SYMBOL
        case Negative(operand):
            return min(max(looseness(operand, quantities), PRODUCT), QUOTIENT)
    return POWER


def _symbol_or_text(part: str, quantities: Mapping[str, Quantity]) -> Rich:
    braced = part.startswith("{") and part.endswith("}") and part[1:-1] in quantities
    return symbol(quantities[part[1:-1]]) if braced else rich(part)

"""Setting a formula for display, on as many lines as a column needs."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

from nomogen.drawing.type.notation import (
    POWER,
    QUOTIENT,
    SUM,
    SYMBOL,
    begins_with_digits,
    begins_with_minus,
    constant,
    function_name,
    index,
    looseness,
    symbol,
)
from nomogen.drawing.type.text import Text
from nomogen.handbook.layout import styles
from nomogen.handbook.layout.equation_boxes import Boxes, MathBox, row
from nomogen.relations.formula import (
    Call,
    Constant,
    Formula,
    Negative,
    Operation,
    Power,
    Root,
    Symbol,
)
from nomogen.relations.numbers import MINUS
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation

# In ems, so that an equation that is set smaller breaks in the same places.
_NUMBER_ROOM = 2.5  # for the equation's number
_LINE = styles.COLUMN / styles.BODY_SIZE - _NUMBER_ROOM
_WIDEST_UNBROKEN = 1.12 * _LINE  # one line in slightly smaller type reads better than two lines
_INDENT = 1.0  # of every line after the first
_SIGN_ROOM = 2  # for an operator and a bracket at the start of a line
_THIN_SPACE = 0.2  # between the factors of a product

Pieces = list[MathBox]
"""Part of a formula, as boxes between any two of which a line may break."""


def displayed(relation: Relation, size: float) -> MathBox:
    """Set the relation's equation in type of `size` points, on one line or several."""
    quantities, boxes = {q.id: q for q in (relation.output, *relation.inputs)}, Boxes(size)

    def pieces(widest: float) -> Pieces:
        left, right = map(_FormulaSetter(quantities, boxes, widest).formula, relation.sides)
        return [*left, *_after(boxes.text(" = "), right)]

    whole = row(*pieces(inf))
    if whole.width <= _WIDEST_UNBROKEN * size:
        return whole
    first, *rest = pieces((_LINE - _INDENT - _SIGN_ROOM) * size)
    lines = [first]
    for piece in rest:
        if lines[-1].width + piece.width <= _LINE * size:
            lines[-1] = row(lines[-1], piece)
        else:
            lines.append(row(boxes.space(_INDENT), piece))
    return boxes.stacked(lines)


@dataclass(frozen=True)
class _FormulaSetter:
    """Turns a formula into pieces. A part that is no wider than `widest` stays in one piece."""

    quantities: Mapping[str, Quantity]
    boxes: Boxes
    widest: float

    def formula(self, formula: Formula) -> Pieces:
        pieces = self._pieces(formula)
        return [row(*pieces)] if self._fits(pieces) else pieces

    def _pieces(self, formula: Formula) -> Pieces:
        """Set the outermost operation of a formula, with a possible break before each operator."""
        text = self.boxes.text
        match formula:
            case Constant():
                return [text(constant(formula))]
            case Symbol(name):
                return [text(symbol(self.quantities[name]))]
            case Negative(operand):
                return _after(text(MINUS), self._factor(operand))
            case Call("abs", argument):
                inner = self.formula(argument)
                return _between(self.boxes.bars(row(*inner)), inner)
            case Call(function, argument):
                word = row(text(function_name(function)), self.boxes.space(_THIN_SPACE / 2))
                return _after(word, self._bracketed(argument))
            case Root(base):
                inner = self.formula(base)
                if self._fits(inner):
                    return [self.boxes.radical(row(*inner))]
                return self._raised(self._in_brackets(inner), "1/2")
            case Power(base, exponent):
                loose = looseness(base, self.quantities) > SYMBOL or begins_with_minus(base)
                inner = self._bracketed(base) if loose else self.formula(base)
                return self._raised(inner, index(exponent, self.quantities))
            case Operation("/", top, bottom):
                return self._quotient(top, bottom)
            case Operation("+", left, right):
                term = self._bracketed(right) if begins_with_minus(right) else self.formula(right)
                return [*self.formula(left), *_after(text(" + "), term)]
            case Operation("-", left, right):
                return [*self.formula(left), *_after(text(f" {MINUS} "), self._factor(right))]
        return self._product(formula.left, formula.right)

    def _product(self, left: Formula, right: Formula) -> Pieces:
        """Set a product, with × only where it may be broken or a space would be misread."""
        before, after = self._factor(left, first=True), self._factor(right)
        crossed = _needs_a_cross(right) or not self._fits([*before, *after])
        sign = self.boxes.text(" × ") if crossed else self.boxes.space(_THIN_SPACE)
        return [*before, *_after(sign, after)]

    def _quotient(self, top: Formula, bottom: Formula) -> Pieces:
        """Set a quotient as a fraction, or with "/" if its top or bottom is too wide for a line.

        A minus sign goes in front of the fraction, and so does the coefficient of a power.
        """
        match top:
            case Negative(operand):
                return _after(self._minus, self._quotient(operand, bottom))
            case Operation("*", Constant() as first, Power() as rest) if first.text != "π":
                coefficient = row(*self.formula(first), self.boxes.space(_THIN_SPACE))
                if not begins_with_digits(rest):
                    return _after(coefficient, self._quotient(rest, bottom))
        over, under = self.formula(top), self.formula(bottom)
        if self._fits(over) and self._fits(under):
            return [self.boxes.fraction(row(*over), row(*under))]
        if looseness(top, self.quantities) == SUM:
            over = self._in_brackets(over)
        if looseness(bottom, self.quantities) > POWER or begins_with_minus(bottom):
            under = self._in_brackets(under)
        return [*over, *_after(self.boxes.text(" / "), under)]

    @property
    def _minus(self) -> MathBox:
        """A minus sign, with a space to keep it clear of the fraction's bar that follows."""
        return row(self.boxes.text(MINUS), self.boxes.space(_THIN_SPACE))

    def _factor(self, formula: Formula, first: bool = False) -> Pieces:
        """Set a factor or a subtracted term, in brackets if it needs them.

        A sum needs them, and so does a quotient that is written with "/". A part with a minus sign
        needs them unless it comes `first`.
        """
        pieces = self.formula(formula)
        kind = looseness(formula, self.quantities)
        has_slash = kind == QUOTIENT and len(pieces) > 1
        if kind == SUM or has_slash or (begins_with_minus(formula) and not first):
            return self._in_brackets(pieces)
        return pieces

    def _bracketed(self, formula: Formula) -> Pieces:
        return self._in_brackets(self.formula(formula))

    def _in_brackets(self, pieces: Pieces) -> Pieces:
        return _between(self.boxes.brackets(row(*pieces)), pieces)

    def _raised(self, base: Pieces, exponent: Text) -> Pieces:
        return [*base[:-1], self.boxes.power(base[-1], exponent)]

    def _fits(self, pieces: Pieces) -> bool:
        return sum(piece.width for piece in pieces) <= self.widest


def _needs_a_cross(factor: Formula) -> bool:
    """Whether a factor starts with a number, and so needs × before it.

    Without the sign, 2 × 1/3 would read as a mixed number.
    """
    while isinstance(factor, Operation) and factor.operator in "*/":
        if factor.operator == "/" and not _keeps_a_number_in_front(factor):
            return False
        factor = factor.left
    return begins_with_digits(factor) and not begins_with_minus(factor)


def _keeps_a_number_in_front(quotient: Operation) -> bool:
    """Whether a quotient is a fraction of two numbers, or has a coefficient before its bar."""
    match quotient.left:
        case Constant():
            return isinstance(quotient.right, Constant)
        case Operation("*", Constant(), Power()):
            return True
    return False


def _after(sign: MathBox, pieces: Pieces) -> Pieces:
    """Join `sign` to the front of the first piece, so that no line ends with it."""
    return [row(sign, pieces[0]), *pieces[1:]]


def _between(pair: tuple[MathBox, MathBox], pieces: Pieces) -> Pieces:
    """Join a pair of brackets to the first piece and the last."""
    *leading, last = _after(pair[0], pieces)
    return [*leading, row(last, pair[1])]

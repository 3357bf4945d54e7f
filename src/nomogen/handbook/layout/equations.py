"""A formula as it is displayed, on as many lines as a column needs."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

from nomogen.drawing.type.notation import (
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
_LINE = styles.COLUMN / styles.BODY_SIZE - 2.5  # the rest is for the number
_WIDEST_UNBROKEN = 1.12 * _LINE  # a little smaller reads better than two lines
_INDENT = 1.0
_THIN_SPACE = 0.2
_SUM = 4  # as `looseness` counts

Pieces = list[MathBox]
"""A line may break between any two."""


def displayed(relation: Relation, size: float) -> MathBox:
    quantities, boxes = {q.id: q for q in (relation.output, *relation.inputs)}, Boxes(size)

    def pieces(widest: float) -> Pieces:
        left, right = map(_FormulaSetter(quantities, boxes, widest).formula, relation.sides)
        return [*left, *_after(boxes.text(" = "), right)]

    whole = row(*pieces(inf))
    if whole.width <= _WIDEST_UNBROKEN * size:
        return whole
    # A piece must have room for its indent, and for a sign and a bracket before it.
    first, *rest = pieces((_LINE - _INDENT - 2) * size)
    lines = [first]
    for piece in rest:
        if lines[-1].width + piece.width <= _LINE * size:
            lines[-1] = row(lines[-1], piece)
        else:
            lines.append(row(boxes.space(_INDENT), piece))
    return boxes.stacked(lines)


@dataclass(frozen=True)
class _FormulaSetter:
    """A part that is no wider than `widest` is kept in one piece."""

    quantities: Mapping[str, Quantity]
    boxes: Boxes
    widest: float

    def formula(self, formula: Formula) -> Pieces:
        pieces = self._pieces(formula)
        return [row(*pieces)] if self._fits(pieces) else pieces

    def _pieces(self, formula: Formula) -> Pieces:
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
                if self._fits(inner := self.formula(base)):
                    return [self.boxes.radical(row(*inner))]
                return self._raised(self._in_brackets(inner), "1/2")
            case Power(base, exponent):
                loose = looseness(base, self.quantities) > 0 or begins_with_minus(base)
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
        before, after = self._factor(left, first=True), self._factor(right)
        crossed = _needs_a_cross(right) or not self._fits([*before, *after])
        sign = self.boxes.text(" × ") if crossed else self.boxes.space(_THIN_SPACE)
        return [*before, *_after(sign, after)]

    def _quotient(self, top: Formula, bottom: Formula) -> Pieces:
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
        if looseness(top, self.quantities) == _SUM:
            over = self._in_brackets(over)
        if looseness(bottom, self.quantities) > 1 or begins_with_minus(bottom):
            under = self._in_brackets(under)
        return [*over, *_after(self.boxes.text(" / "), under)]

    @property
    def _minus(self) -> MathBox:
        """Clear of the bar of a fraction, with which it is level."""
        return row(self.boxes.text(MINUS), self.boxes.space(_THIN_SPACE))

    def _factor(self, formula: Formula, first: bool = False) -> Pieces:
        """A minus sign needs no bracket if it comes `first`."""
        pieces = self.formula(formula)
        is_on_the_line = len(pieces) > 1 and looseness(formula, self.quantities) == _SUM - 1
        is_loose = is_on_the_line or looseness(formula, self.quantities) == _SUM
        if is_loose or (begins_with_minus(formula) and not first):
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
    """Without one, 2 × 1/3 would read as a mixed number."""
    while isinstance(factor, Operation) and factor.operator in "*/":
        if factor.operator == "/" and not _keeps_a_number_in_front(factor):
            return False
        factor = factor.left
    return begins_with_digits(factor) and not begins_with_minus(factor)


def _keeps_a_number_in_front(quotient: Operation) -> bool:
    match quotient.left:
        case Constant():
            return isinstance(quotient.right, Constant)
        case Operation("*", Constant(), Power()):
            return True
    return False


def _after(sign: MathBox, pieces: Pieces) -> Pieces:
    return [row(sign, pieces[0]), *pieces[1:]]


def _between(pair: tuple[MathBox, MathBox], pieces: Pieces) -> Pieces:
    *leading, last = _after(pair[0], pieces)
    return [*leading, row(last, pair[1])]

"""Values and statistics, as the notes and the lettering write them."""

import math
from collections.abc import Iterable, Iterator

from nomogen.drawing.type.notation import R_SQUARED
from nomogen.drawing.type.phrases import unbroken
from nomogen.drawing.type.text import Text, rich
from nomogen.nomograph.variables import Answer, Variable
from nomogen.relations.evidence import cases
from nomogen.relations.numbers import rounded
from nomogen.relations.relation import Relation
from nomogen.relations.units import System


def statistics(relation: Relation) -> Iterator[Text]:
    """Yields those of the relation's r², count of cases and period that are known."""
    if relation.r2 is not None:
        digits = 2 if round(relation.r2, 2) < 1 else 4  # so that 0.998 is not written as 1.00
        yield rich(R_SQUARED, unbroken(f" = {relation.r2:.{digits}f}"))
    if relation.count:
        noun = cases([relation])
        if relation.count == 1:
            noun = noun[:-1]  # drops the plural s
        yield unbroken(f"{relation.count:,} {noun}")
    if relation.period:
        yield "–".join(map(str, dict.fromkeys(relation.period)))


def amount(variable: Variable, value: float, system: System) -> str:
    """A value with its unit: as it was typed, or to three figures if it was computed.

    An input counts as typed if it has five figures or fewer in either unit. On a scale that reaches
    zero, a small value has fewer figures, since the scale is no finer there.
    """
    quantity = variable.quantity
    is_round = any(math.isclose(float(f"{v:.5g}"), v) for v in (value, quantity.shown(value, "us")))
    if is_round and not isinstance(variable, Answer):
        return quantity.format_given(value, system)
    low, high = (quantity.shown(end, system) for end in variable.span)
    if low > 0:
        return quantity.format(value, system)
    decimals = 3 - math.floor(math.log10(high - low))
    shown = round(quantity.shown(value, system), decimals)
    digits = min(decimals + math.floor(math.log10(abs(shown))) + 1, 3) if shown else 1
    return f"{rounded(shown, digits)} {quantity.shown_in(system).symbol}".rstrip()


def in_both(amounts: Iterable[str]) -> str:
    """An amount or a range in two systems of units. The second is in brackets, if it differs."""
    distinct = dict.fromkeys(amounts)
    first, *other = (" to ".join(map(unbroken, text.split(" to "))) for text in distinct)
    return f"{first} ({other[0]})" if other else first

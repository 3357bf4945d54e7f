"""What log paper cannot show of a relation: a note, or a refusal if that is all of it."""

from collections.abc import Iterator, Sequence

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.experience.traces import Trace
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.phrases import listed
from nomogen.drawing.type.text import Text, plain, rich
from nomogen.errors import NomogenError
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.units import System

_NO_VALUE, _NOT_POSITIVE = "has no value", "is zero or negative"


def left_out(
    family: Sequence[Trace], y: AxisVariable, catalogue: Catalogue, system: System
) -> Iterator[Text]:
    """Of the curves of one relation."""
    first, x = family[0], family[0].x
    if x.is_estimate:
        return
    for quantity in x.inputs:
        if first.relation.limits.get(quantity.id, (1, 1))[0] <= 0:
            yield rich("Log paper cannot show ", symbol(quantity), " at zero or below.")
    if causes := _causes(family, y, system):
        yield rich("Nothing is drawn where ", y.symbol, " ", listed(causes, "or"), ".")
    elif not all(trace.line.whole for trace in family):
        yield rich("A curve is broken where ", y.symbol, " jumps or runs off the scale.")
    if empty := [trace for trace in family if not trace.line.pieces]:
        names = (phrases.held_text(t.varied_in(family), catalogue, system) for t in empty)
        yield rich("That leaves no curve for ", listed(names, "or"), ".")
    if any(map(_has_second_answer, family)):
        yield rich("Where more than one ", y.symbol, " satisfies the equation, the least is drawn.")


def refusal(family: Sequence[Trace], y: AxisVariable, system: System) -> NomogenError:
    relation = family[0].relation
    causes = _causes(family, y, system) or [_NO_VALUE]
    held = ", at the values held" if family[0].held else ""
    move = "move the limits of its inputs, and any x_range or hold, to where"
    if any(map(_has_second_answer, family)):
        remedy = f"To draw its other root, give {relation.output.id} limits that start above zero."
    elif set(causes) - {_NO_VALUE, _NOT_POSITIVE}:
        remedy = "Widen those limits, or set y_range."
    elif _NOT_POSITIVE in causes:
        remedy = f"Log paper cannot show that: draw it as a nomograph, or {move} it is positive."
    else:
        remedy = f"Check the equation, or {move} it has one."
    found = f"{relation.output.id} {plain(listed(causes, 'or'))} all across the chart{held}"
    return NomogenError(f"in {relation.id}, {found}. {remedy}".replace(NO_BREAK, " "))


def _causes(family: Sequence[Trace], y: AxisVariable, system: System) -> list[str]:
    cut = [trace for trace in family if not trace.line.whole]
    if not cut:
        return []
    answers = np.hstack([trace.relation.evaluate(trace.trial_inputs) for trace in cut])
    finite = answers[np.isfinite(answers)]
    causes = [_NO_VALUE] * (len(finite) < len(answers)) + [_NOT_POSITIVE] * bool(
        (finite <= 0).any()
    )
    if within := cut[0].within:
        positive = finite[finite > 0]
        if ((positive < within[0]) | (positive > within[1])).any():
            ends = " to ".join(y.written(end, system, given=True) for end in within)
            causes.append(f"is outside its limits ({ends})")
    return causes


def _has_second_answer(trace: Trace) -> bool:
    if trace.relation.equation.explicit:
        return False
    first, last = trace.relation.equation.roots(trace.trial_inputs)
    return bool(((last > 0) & ~np.isclose(first, last, atol=0)).any())

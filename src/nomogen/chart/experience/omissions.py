"""Says what log paper cannot show of a relation: in a note, or in an error if that is all of it."""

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

_NO_VALUE = "has no value"
_NOT_POSITIVE = "is zero or negative"


def left_out(
    family: Sequence[Trace], y: AxisVariable, catalogue: Catalogue, system: System
) -> Iterator[Text]:
    """Sentences that say which parts of one relation's curves are not drawn, and why."""
    relation, x = family[0].relation, family[0].x
    if x.is_estimate:
        return
    for quantity in x.inputs:
        limits = relation.limits.get(quantity.id)
        if limits and limits[0] <= 0:
            yield rich("Log paper cannot show ", symbol(quantity), " at zero or below.")
    if causes := _causes(family, y, system):
        yield rich("Nothing is drawn where ", y.symbol, " ", listed(causes, "or"), ".")
    elif not all(trace.line.whole for trace in family):
        yield rich("A curve is broken where ", y.symbol, " jumps or runs off the scale.")
    if empty := [trace for trace in family if not trace.line.pieces]:
        names = (phrases.held_text(trace.varied_in(family), catalogue, system) for trace in empty)
        yield rich("That leaves no curve for ", listed(names, "or"), ".")
    if any(map(_has_second_answer, family)):
        yield rich("Where more than one ", y.symbol, " satisfies the equation, the least is drawn.")


def refusal(family: Sequence[Trace], y: AxisVariable, system: System) -> NomogenError:
    """The error for a relation of which nothing can be drawn, with the cause and a remedy."""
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
    """Why parts of the curves are missing. Each phrase follows the name of the answer."""
    broken = [trace for trace in family if not trace.line.whole]
    if not broken:
        return []
    answers = np.hstack([trace.relation.evaluate(trace.trial_inputs) for trace in broken])
    finite = answers[np.isfinite(answers)]
    causes = []
    if len(finite) < len(answers):
        causes.append(_NO_VALUE)
    if (finite <= 0).any():
        causes.append(_NOT_POSITIVE)
    if limits := broken[0].y_limits:
        low, high = limits
        positive = finite[finite > 0]
        if ((positive < low) | (positive > high)).any():
            ends = " to ".join(y.written(end, system, given=True) for end in limits)
            causes.append(f"is outside its limits ({ends})")
    return causes


def _has_second_answer(trace: Trace) -> bool:
    """Whether an implicit equation has another, positive root anywhere along the curve."""
    if trace.relation.equation.explicit:
        return False
    first, last = trace.relation.equation.roots(trace.trial_inputs)
    return bool(((last > 0) & ~np.isclose(first, last, atol=0)).any())

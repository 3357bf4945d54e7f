"""What a chart's file leaves unsaid: which relations, against what, and with what held."""

import math
from dataclasses import replace

import msgspec

from nomogen.chart.experience.file_keys import CurveEntry, CurvesEntry, CurveValues, held_cases
from nomogen.chart.experience.traces import entry_relation, is_function_of, usual_span
from nomogen.chart.phrases import as_found
from nomogen.chart.variable import AxisVariable, chosen_units
from nomogen.drawing.graduation.log_grid import graduate
from nomogen.drawing.graduation.round_values import tidy
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.relations import formula as formulas
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import data_ranges, units_behind
from nomogen.relations.formula import Constant, Operation
from nomogen.relations.parsing import parse
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.terms import Term, expand

_FAMILY = 6  # about so many curves, where a second input is held at several values

Curves = list[tuple[CurveEntry, Relation]]


def curves_and_axes(
    figure: FigureSpec, body: CurvesEntry
) -> tuple[Curves, AxisVariable, AxisVariable]:
    catalogue = figure.catalogue
    curves = [(entry, entry_relation(entry, catalogue)) for entry in _entries(figure, body)]
    entry, principal = curves[-1]
    if others := [r.id for _, r in curves if r.output != principal.output]:
        raise NomogenError(
            f"{others[0]} does not give {principal.output.id}, as {principal.id} does. "
            "List curves of one quantity under curves."
        )
    if not principal.inputs:
        raise NomogenError(f"{principal.id} has no inputs, so there is nothing to plot it against.")
    x, y = _stated_or_evident(body, entry, principal, catalogue), AxisVariable.of(principal.output)
    if body.form == "agreement" or (not x and not body.form and units_behind(catalogue, principal)):
        _check_agreement(curves, catalogue)
        x = AxisVariable.estimate(principal)
        y = AxisVariable.of(principal.output, f"{principal.output.name}, as {as_found(principal)}")
    else:
        x = x or AxisVariable.of(_likeliest_input(entry, principal), body.x_name)
        curves = [(_with_holds(e, r, x, catalogue), r) for e, r in curves]
    units = chosen_units(body.units, catalogue)
    return curves, replace(x, si_units=units), replace(y, si_units=units)


def _entries(figure: FigureSpec, body: CurvesEntry) -> list[CurveEntry]:
    listed = (*body.curves, *filter(None, [body.relation])) or figure.own_relations
    if not listed:
        raise NomogenError(
            'the chart has no relation. Name one, as relation = "kw-25", '
            "or define one under [[relations]]."
        )
    return [
        CurveEntry(relation=item, note=item in figure.own_relations)
        if isinstance(item, str)
        else item
        for item in listed
    ]


def _check_agreement(curves: Curves, catalogue: Catalogue) -> None:
    entry, relation = curves[-1]
    if len(curves) > 1 or entry.hold or not units_behind(catalogue, relation):
        raise NomogenError(
            'form = "agreement" takes one relation, with built units as its data and nothing '
            'held. Give it data, or set form = "curves".'
        )


def _stated_or_evident(
    body: CurvesEntry, entry: CurveEntry, relation: Relation, catalogue: Catalogue
) -> AxisVariable | None:
    """The one input, or the bracket, such as (P/H), through which all the inputs enter."""
    if body.x:
        return AxisVariable.product(parse(body.x), catalogue, body.x_name)
    free = [quantity for quantity in relation.inputs if quantity.id not in entry.hold]
    if not free:
        raise NomogenError(f"at hold: every input of {relation.id} is held. Leave one free.")
    if len(free) == 1:
        return AxisVariable.of(free[0], body.x_name)
    for part in (part for side in relation.sides for part in formulas.walk(side)):
        if not isinstance(part, Operation):
            continue
        terms = expand(part)
        bare = len(terms) == 1 and terms[0].coefficient == 1 and not isinstance(part.left, Constant)
        if bare and _is_simple(terms[0], {quantity.id for quantity in free}):
            x = AxisVariable.product(part, catalogue, body.x_name)
            # With no units to show, the answer against a multiple of itself would tell nothing.
            idle = not relation.data and [t.powers for t in relation.terms] == [terms[0].powers]
            return (
                x if not idle and is_function_of(relation, x, held_cases(entry.hold)[0]) else None
            )
    return None


def _likeliest_input(entry: CurveEntry, relation: Relation) -> Quantity:
    """The first of those whose limits log paper can show the most of."""
    free = (quantity for quantity in relation.inputs if quantity.id not in entry.hold)
    return min(free, key=lambda q: sum(end <= 0 for end in relation.limits.get(q.id, ())))


def _is_simple(term: Term, names: set[str]) -> bool:
    """Fitted exponents make no variable that a reader could work out."""
    return set(term.powers) == names and all((2 * p).is_integer() for p in term.powers.values())


def _with_holds(
    entry: CurveEntry, relation: Relation, x: AxisVariable, known: Catalogue
) -> CurveEntry:
    """The first spare input takes several round values, and any others one."""
    spare = [q.id for q in relation.inputs if q.id not in (*x.ids, *entry.hold)]
    ranges = data_ranges(known, relation) if spare else {}
    hold: dict[str, CurveValues] = dict(entry.hold)
    for name in spare:
        span = ranges.get(name) or usual_span(
            AxisVariable.of(known.quantity(name)), relation, known
        )
        if span is None:
            raise NomogenError(
                f"{relation.id} also depends on {name}, which has no limits. Give the "
                f"relation limits for it, or give the curve hold = {{ {name} = VALUE }}."
            )
        hold[name] = _middle(*span) if hold or span[0] == span[1] else _round_values(*span)
    return msgspec.structs.replace(entry, hold=hold)


def _middle(low: float, high: float) -> float:
    """Never zero, which would take a term out of the equation."""
    middle = math.sqrt(low * high) if low > 0 else (low + high) / 2 or high / 2
    rounded = (float(f"{middle:.{digits}g}") for digits in range(2, 7))
    return next((value for value in rounded if low <= value <= high), middle)


def _round_values(low: float, high: float) -> tuple[float, ...]:
    """
    >>> _round_values(1, 100), _round_values(-25, 25)
    ((1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0), (-20.0, -10.0, 0.0, 10.0, 20.0))
    """
    if low > 0:
        values = graduate(low, high, 2 * _FAMILY, lambda _: 1.5).major
        if len(values) > 2:
            return values
    least = (high - low) / _FAMILY
    step = min(
        s for d in (1, 2, 5, 10) if (s := d * 10.0 ** math.floor(math.log10(least))) >= least
    )
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return tuple(tidy(number * step) for number in multiples)

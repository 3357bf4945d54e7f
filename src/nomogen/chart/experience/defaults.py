"""Chooses what a chart's file does not state: the relations, the x axis and the held values."""

import math
from dataclasses import replace

import msgspec

from nomogen.chart.experience.file_keys import CurveEntry, CurvesEntry, CurveValues, held_cases
from nomogen.chart.experience.traces import entry_relation, is_function_of, usual_span
from nomogen.chart.phrases import built_or_measured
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

_FAMILY_SIZE = 6  # about so many curves, where a second input is held at several values
# Their values are those that would be numbered on a log scale of this length, if each number
# needed this room. Only the ratio matters.
_FAMILY_SCALE_LENGTH = 2 * _FAMILY_SIZE
_FAMILY_NUMBER_ROOM = 1.5
_HELD_DIGITS = range(2, 7)  # significant figures to try for a single held value, fewest first
_ROUNDING = 1e-9  # of a step; a round value exactly at a limit is still used

Curves = list[tuple[CurveEntry, Relation]]


def curves_and_axes(
    figure: FigureSpec, body: CurvesEntry
) -> tuple[Curves, AxisVariable, AxisVariable]:
    """The chart's curves with any held values filled in, and the variables on its x and y axes.

    "What is drawn by default" in docs/chart-files.md gives the rules.
    """
    catalogue = figure.catalogue
    curves = [(entry, entry_relation(entry, catalogue)) for entry in _entries(figure, body)]
    _check_relations(curves)
    principal_entry, principal = curves[-1]
    output = principal.output
    x = _stated_or_evident_x(body, principal_entry, principal, catalogue)
    is_undecided = not x and not body.form
    if body.form == "agreement" or (is_undecided and units_behind(catalogue, principal)):
        _check_agreement(curves, catalogue)
        x = AxisVariable.estimate(principal)
        y = AxisVariable.of(output, f"{output.name}, as {built_or_measured(principal)}")
    else:
        x = x or AxisVariable.of(_best_input(principal_entry, principal), body.x_name)
        y = AxisVariable.of(output)
        curves = [
            (_with_holds(entry, relation, x, catalogue), relation) for entry, relation in curves
        ]
    units = chosen_units(body.units, catalogue)
    return curves, replace(x, si_units=units), replace(y, si_units=units)


def _entries(figure: FigureSpec, body: CurvesEntry) -> list[CurveEntry]:
    """An entry for each curve that the file lists, or else for each relation that it defines."""
    listed = list(body.curves)
    if body.relation:
        listed.append(body.relation)
    if not listed and not figure.own_relations:
        raise NomogenError(
            'the chart has no relation. Name one, as relation = "kw-25", '
            "or define one under [[relations]]."
        )
    entries = []
    for item in listed or figure.own_relations:
        if isinstance(item, str):
            entries.append(CurveEntry(relation=item, note=item in figure.own_relations))
        else:
            entries.append(item)
    return entries


def _check_relations(curves: Curves) -> None:
    """Refuse relations that give different quantities, or a principal one that has no inputs."""
    _, principal = curves[-1]
    for _, relation in curves:
        if relation.output != principal.output:
            raise NomogenError(
                f"{relation.id} does not give {principal.output.id}, as {principal.id} does. "
                "List curves of one quantity under curves."
            )
    if not principal.inputs:
        raise NomogenError(f"{principal.id} has no inputs, so there is nothing to plot it against.")


def _check_agreement(curves: Curves, catalogue: Catalogue) -> None:
    entry, relation = curves[-1]
    if len(curves) > 1 or entry.hold or not units_behind(catalogue, relation):
        raise NomogenError(
            'form = "agreement" takes one relation, with built units as its data and nothing '
            'held. Give it data, or set form = "curves".'
        )


def _stated_or_evident_x(
    body: CurvesEntry, entry: CurveEntry, relation: Relation, catalogue: Catalogue
) -> AxisVariable | None:
    """The x that the file states, or the only free input, or a bracket such as (P/H).

    A bracket serves only if all the free inputs enter through it. None means that nothing serves.
    """
    if body.x:
        return AxisVariable.product(parse(body.x), catalogue, body.x_name)
    free = _free_inputs(entry, relation)
    if not free:
        raise NomogenError(f"at hold: every input of {relation.id} is held. Leave one free.")
    if len(free) == 1:
        return AxisVariable.of(free[0], body.x_name)
    found = _first_simple_product(relation, {quantity.id for quantity in free})
    if found is None:
        return None
    bracket, term = found
    x = AxisVariable.product(bracket, catalogue, body.x_name)
    # With no units to show, the answer against a multiple of itself would tell nothing.
    is_multiple_of_x = [each.powers for each in relation.terms] == [term.powers]
    if is_multiple_of_x and not relation.data:
        return None
    return x if is_function_of(relation, x, held_cases(entry.hold)[0]) else None


def _first_simple_product(relation: Relation, names: set[str]) -> tuple[Operation, Term] | None:
    """The first part of the equation that is a simple product of exactly these quantities."""
    for side in relation.sides:
        for part in formulas.walk(side):
            if not isinstance(part, Operation):
                continue
            terms = expand(part)
            if (
                len(terms) == 1
                and _is_simple(terms[0], names)
                and not isinstance(part.left, Constant)
            ):
                return part, terms[0]
    return None


def _is_simple(term: Term, names: set[str]) -> bool:
    """Whether a term is a product of these quantities with no factor, in whole or half powers.

    A reader could not easily work out a variable that has fitted exponents.
    """
    has_plain_powers = all((2 * power).is_integer() for power in term.powers.values())
    return term.coefficient == 1 and set(term.powers) == names and has_plain_powers


def _free_inputs(entry: CurveEntry, relation: Relation) -> list[Quantity]:
    return [quantity for quantity in relation.inputs if quantity.id not in entry.hold]


def _best_input(entry: CurveEntry, relation: Relation) -> Quantity:
    """The first free input among those that have the fewest limits at zero or below."""

    def limits_off_log_paper(quantity: Quantity) -> int:
        return sum(end <= 0 for end in relation.limits.get(quantity.id, ()))

    return min(_free_inputs(entry, relation), key=limits_off_log_paper)


def _with_holds(
    entry: CurveEntry, relation: Relation, x: AxisVariable, catalogue: Catalogue
) -> CurveEntry:
    """The entry with a held value for each input that is neither in x nor held already.

    If nothing is held yet, the first such input takes several round values. Any other takes one.
    """
    spare = [quantity.id for quantity in _free_inputs(entry, relation) if quantity.id not in x.ids]
    ranges = data_ranges(catalogue, relation) if spare else {}
    hold: dict[str, CurveValues] = dict(entry.hold)
    for name in spare:
        variable = AxisVariable.of(catalogue.quantity(name))
        span = ranges.get(name) or usual_span(variable, relation, catalogue)
        if span is None:
            raise NomogenError(
                f"{relation.id} also depends on {name}, which has no limits. Give the "
                f"relation limits for it, or give the curve hold = {{ {name} = VALUE }}."
            )
        low, high = span
        hold[name] = _middle(low, high) if hold or low == high else _round_values(low, high)
    return msgspec.structs.replace(entry, hold=hold)


def _middle(low: float, high: float) -> float:
    """A round value in the middle of a range, by ratio if the range is positive."""
    if low > 0:
        middle = math.sqrt(low * high)
    elif low + high == 0:
        middle = high / 2  # zero would take a term out of the equation
    else:
        middle = (low + high) / 2
    for digits in _HELD_DIGITS:
        rounded = float(f"{middle:.{digits}g}")
        if low <= rounded <= high:
            return rounded
    return middle


def _round_values(low: float, high: float) -> tuple[float, ...]:
    """Round values for a family of curves: spaced by ratio if that gives three, or else evenly.

    >>> _round_values(1, 100), _round_values(-25, 25)
    ((1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0), (-20.0, -10.0, 0.0, 10.0, 20.0))
    """
    if low > 0:
        values = graduate(low, high, _FAMILY_SCALE_LENGTH, lambda _: _FAMILY_NUMBER_ROOM).major
        if len(values) >= 3:
            return values
    least_step = (high - low) / _FAMILY_SIZE
    power_of_ten = 10.0 ** math.floor(math.log10(least_step))
    round_steps = (digit * power_of_ten for digit in (1, 2, 5, 10))
    step = min(step for step in round_steps if step >= least_step)
    first, last = math.ceil(low / step - _ROUNDING), math.floor(high / step + _ROUNDING)
    return tuple(tidy(multiple * step) for multiple in range(first, last + 1))

"""From a spec to a problem: checking the file's keys, and choosing the range of every scale."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import NomographEntry
from nomogen.hydro.rules import Rule, rule
from nomogen.nomograph import ranges
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.ranges import Span
from nomogen.nomograph.spec import ProblemSpec
from nomogen.nomograph.survey import Survey
from nomogen.nomograph.variables import Answer, Variable
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.equation import Equation
from nomogen.relations.evidence import data_ranges
from nomogen.relations.formula import number
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation

MOST_ANSWERS = 8  # scales that still fit beside two inputs, when they share lines
_FEWEST_SAMPLES = 12  # with an answer on the page; fewer cannot show that a diagram reads true


def build_problem(
    spec: ProblemSpec, site: Mapping[str, float] | None = None, above_zero: bool = False
) -> Problem:
    """Chooses the range of each input, then of each answer, and then trims the inputs to suit.

    A scale that nomogen shortens of its own accord still shows the example and the `site`.
    With `above_zero`, an answer's scale stops short of zero, so that it can be logarithmic.
    """
    entry, relations, catalogue = spec.entry, spec.relations, spec.figure.catalogue
    fixed = _fixed_values(entry, catalogue)
    quantities = _shared_inputs(relations, fixed)
    _check_names(entry, relations, quantities)
    known = [_known_ranges(catalogue, relation) for relation in relations]
    equations = [_equation(relation, quantities, fixed, entry) for relation in relations]
    marked = [m for m in (entry.example, site or {}) if all(q.id in m for q in quantities)]
    only_limits = not any(relation.data for relation in relations)
    full_inputs = [_input(quantity, entry, known, marked, only_limits) for quantity in quantities]

    full_surveys = [Survey(equation, {v.id: v.span for v in full_inputs}) for equation in equations]
    spans = [
        _answer_span(relation, survey, entry, marked, above_zero)
        for relation, survey in zip(relations, full_surveys, strict=True)
    ]

    inputs, surveys = full_inputs, full_surveys
    if len(relations) == 1:
        inputs = [_trimmed(v, surveys[0], spans[0], entry, marked, above_zero) for v in inputs]
    if inputs != full_inputs:
        surveys = [Survey(equations[0], {v.id: v.span for v in inputs})]
        spans = [ranges.overlap(surveys[0].answer_range, spans[0]) or spans[0]]

    answers = [
        _answer(relation, survey, span, entry, data)
        for relation, survey, span, data in zip(relations, full_surveys, spans, known, strict=True)
    ]
    full_spans = {trimmed: full.span for trimmed, full in zip(inputs, full_inputs, strict=True)}
    for answer, survey in zip(answers, full_surveys, strict=True):
        if answer.id not in entry.ranges:
            full_spans[answer] = survey.answer_range
    problem = Problem(spec, tuple(inputs), tuple(answers), fixed, tuple(surveys), full_spans)
    if len(problem.samples[answers[0]]) < _FEWEST_SAMPLES:
        raise NomogenError(
            f"hardly any values of the inputs give {answers[0].id} on its scale. They give "
            f"{ranges.written(answers[0].quantity, surveys[0].answer_range, 'si')}: "
            "widen its limits and range, or narrow theirs."
        )
    return problem


def _known_ranges(catalogue: Catalogue, relation: Relation) -> dict[str, Span]:
    """The ranges of a relation's data or limits, with the limits of those that it is made from."""
    inherited = {name: span for part in relation.using for name, span in part.limits.items()}
    return {**inherited, **data_ranges(catalogue, relation)}


def _fixed_values(entry: NomographEntry, catalogue: Catalogue) -> dict[str, float]:
    """The values under `fixed`, and those that the relations under `fixed_by` give from them."""
    fixed = {catalogue.quantity(name).id: value for name, value in entry.fixed.items()}
    for relation in map(catalogue.relation, entry.fixed_by):
        given = {q.id: fixed[q.id] for q in relation.inputs if q.id in fixed}
        fixed[relation.output.id] = float(relation(**given))
    return fixed


def _equation(
    relation: Relation, free: list[Quantity], fixed: Mapping[str, float], entry: NomographEntry
) -> Equation:
    """The relation's equation, with a number in place of each input that has no scale.

    An input that is neither free nor fixed has cancelled out, so any value will do for it.
    """
    names = {quantity.id for quantity in relation.inputs} - {quantity.id for quantity in free}
    constants = {name: number(fixed.get(name, 1.0)) for name in names}
    equation = relation.equation.with_values(constants)
    return replace(equation, within=entry.ranges.get(relation.output.id, equation.within))


def _shared_inputs(relations: Sequence[Relation], fixed: Mapping[str, float]) -> list[Quantity]:
    """The inputs that get a scale. Refuses relations that one isopleth cannot solve together."""
    if not 0 < len(relations) <= MOST_ANSWERS:
        raise NomogenError(
            f"a nomograph solves 1 to {MOST_ANSWERS} relations, not {len(relations)}. "
            'Name them as solve = ["id"], or add a [[relations]] entry.'
        )
    shared, *others = (_used_inputs(relation) - set(fixed) for relation in relations)
    for names in others:
        # Of two inputs, an answer may follow just one, and so share its line.
        follows_one_of_two = len(shared) == 2 and len(names) == 1 and names < shared
        if names != shared and not follows_one_of_two:
            raise NomogenError(
                f"{', '.join(r.id for r in relations)} do not all take the same inputs, "
                "so one stroke cannot solve them. "
                f'Choose among them, as with solve = ["{relations[-1].id}"].'
            )
    if not shared:
        remedy = "Take one out of [fixed]" if fixed else "Put another quantity in its equation"
        raise NomogenError(f"{relations[0].id} has no input that varies. {remedy}.")
    return [quantity for quantity in relations[0].inputs if quantity.id in shared]


def _used_inputs(relation: Relation) -> set[str]:
    """The ids of the inputs that do not cancel out."""
    if relation.terms:
        return {name for term in relation.terms for name in term.powers}
    return set(relation.equation.inputs)


def _check_names(
    entry: NomographEntry, relations: Sequence[Relation], inputs: list[Quantity]
) -> None:
    """Refuses a table of the file that names a variable which the nomograph does not have.

    A fixed input may keep its range, name and example, so that it is easily freed again.
    """
    all_inputs = [quantity.id for relation in relations for quantity in relation.inputs]
    given = [quantity.id for quantity in inputs]
    given += [name for name in all_inputs if name in entry.fixed]
    scales = [*given, *(r.output.id for r in relations)]
    for key, names, allowed in (
        ("ranges", entry.ranges, scales),
        ("standard", entry.standard, scales),
        ("names", entry.names, [*scales, *(r.id for r in relations)]),
        ("example", entry.example, given),
        ("fixed", () if entry.fixed_by else entry.fixed, all_inputs),
    ):
        if stray := [name for name in names if name not in allowed]:
            raise NomogenError(f"at {key}: {unknown('variable', stray[0], dict.fromkeys(allowed))}")


def _input(
    quantity: Quantity,
    entry: NomographEntry,
    known: list[dict[str, Span]],
    marked: list[Mapping[str, float]],
    only_limits: bool,
) -> Variable:
    """An input, with the range that the file states or else the known one with round ends.

    With `only_limits`, the known ranges are limits and not data. The equation may fail just beyond
    them, so round limits are kept, unless one of the `marked` readings needs more.
    """
    spans = [data[quantity.id] for data in known if quantity.id in data]
    data = ranges.hull(np.array(spans)) if spans else None
    if quantity.id in entry.ranges:
        span = ranges.check(quantity, entry.ranges[quantity.id])
    elif data:
        span = ranges.rounded_out(quantity, ranges.check(quantity, data))
        if only_limits:
            wanted = [values[quantity.id] for values in marked]
            span = ranges.extended_to(quantity, ranges.tidied(quantity, data), wanted, span)
    else:
        raise NomogenError(
            f"nothing gives the range of {quantity.id}. Add {quantity.id} = [low, high] to the "
            f'relation\'s limits or under [ranges]; or, to solve for it, answer = "{quantity.id}".'
        )
    name = entry.names.get(quantity.id, quantity.name)
    return Variable(quantity, name, span, data, _standard(quantity, entry))


def _standard(quantity: Quantity, entry: NomographEntry) -> Rule | None:
    return rule(entry.standard[quantity.id]) if quantity.id in entry.standard else None


def _answer_span(
    relation: Relation,
    survey: Survey,
    entry: NomographEntry,
    marked: list[Mapping[str, float]],
    above_zero: bool,
) -> Span:
    """The range of an answer's scale: what the inputs give, cut to its stated range or limits.

    If it has neither, extremes that would squeeze the other answers together are left out.
    """
    quantity = relation.output
    if not survey.finite.any():
        with_fixed = " with these fixed values" if entry.fixed else ""
        raise NomogenError(
            f"the equation gives no {quantity.id} anywhere in the ranges of its inputs"
            f"{with_fixed}. Change them, so that no root or "
            "logarithm is of a number below zero and no divisor is zero, or check the equation."
        )
    low, high = survey.answer_range
    stated = entry.ranges.get(quantity.id)
    if not (quantity.signed or stated) and high > 0:
        low = max(low, 0.0)
    if wanted := stated or relation.limits.get(quantity.id):
        ranges.check(quantity, wanted)
        span = ranges.overlap((low, high), stated or ranges.tidied(quantity, wanted))
        if span is None:
            raise NomogenError(
                f"at {'ranges' if stated else 'limits'}: the inputs give {quantity.id} only from "
                f"{ranges.written(quantity, survey.answer_range, 'si')}. "
                "Change its range or theirs."
            )
    else:
        span = survey.useful(quantity, (low, high))
    if above_zero and span[0] == 0:
        span = survey.above_zero(quantity, span)
    if not stated:
        answers = [float(survey.equation.solve(values)) for values in marked]
        span = ranges.extended_to(quantity, span, answers, (low, high))
    return ranges.check_answer(quantity, span)


def _trimmed(
    variable: Variable,
    survey: Survey,
    answer_span: Span,
    entry: NomographEntry,
    marked: list[Mapping[str, float]],
    above_zero: bool,
) -> Variable:
    """The input without any end of its range that gives no answer on the page.

    A range that the file states is cut only where the equation has no value.
    """
    quantity, full = variable.quantity, variable.span
    if variable.id in entry.ranges and not above_zero:
        answer_span = -math.inf, math.inf
    span = survey.needed(quantity, answer_span, must_cut_low=above_zero and full[0] == 0)
    span = ranges.extended_to(quantity, span, [values[variable.id] for values in marked], full)
    return variable if span == full else replace(variable, span=span)


def _answer(
    relation: Relation, survey: Survey, span: Span, entry: NomographEntry, known: dict[str, Span]
) -> Answer:
    """An answer. With a single input, its data are taken to cover what that input's data give."""
    quantity = relation.output
    data = known.get(quantity.id)
    first_input, *other_inputs = survey.spans
    if not other_inputs and first_input in known:
        over_the_data = Survey(survey.equation, {first_input: known[first_input]})
        if over_the_data.finite.any():
            data = over_the_data.answer_range
    name = entry.names.get(relation.id) or entry.names.get(quantity.id, quantity.name)
    return Answer(quantity, name, span, data, _standard(quantity, entry), relation, survey.equation)

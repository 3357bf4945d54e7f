"""What a nomograph's file asks for: its variables, their ranges, and samples all over them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np
from msgspec import field
from numpy.typing import NDArray

from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import FigureSpec
from nomogen.hydro.rules import Rule, rule
from nomogen.nomograph import ranges
from nomogen.nomograph.ranges import Span
from nomogen.nomograph.survey import Survey
from nomogen.nomograph.variables import Answer, Reading, Samples, Variable
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.equation import Equation
from nomogen.relations.evidence import data_ranges
from nomogen.relations.formula import number
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.schema import Entry, Finite, validated
from nomogen.relations.units import System

if TYPE_CHECKING:
    from nomogen.hydro.design_route import DesignRoute

MOST_INPUTS = 5
MOST_ANSWERS = 8
_FEWEST_SAMPLES = 12


class NomographEntry(Entry, frozen=True, kw_only=True):
    """The keys are described in docs/nomograph-files.md."""

    solve: tuple[str, ...] = ()
    design: str = ""
    then: tuple[str, ...] = ()
    ranges: dict[str, tuple[Finite, Finite]] = field(default_factory=dict)
    example: dict[str, Finite] = field(default_factory=dict)
    fixed: dict[str, Finite] = field(default_factory=dict)
    fixed_by: tuple[str, ...] = ()
    names: dict[str, str] = field(default_factory=dict)
    standard: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Problem:
    """`whole` is the range that each scale would have had, were nothing left out."""

    inputs: tuple[Variable, ...]
    answers: tuple[Answer, ...]
    entry: NomographEntry
    fixed: Mapping[str, float]
    catalogue: Catalogue
    surveys: tuple[Survey, ...]
    full_spans: Mapping[Variable, Span]

    @cached_property
    def samples(self) -> Samples:
        """Spread evenly over all that the page answers."""
        return self._where(self._answered)

    def has_scale(self, answer: Answer) -> bool:
        """A design sheet with no room for the setting leaves out its range, and gives a sum."""
        return not self.entry.design or answer.id != "setting" or answer.id in self.entry.ranges

    @property
    def assumed(self) -> Mapping[str, float]:
        return (
            _route(self.entry.design, self.entry.then).assumed if self.entry.design else self.fixed
        )

    @cached_property
    def unanswered(self) -> Samples:
        """Inputs on their scales whose answer is off its own, or that have none."""
        return self._where(~self._answered)

    @cached_property
    def second_roots(self) -> Samples:
        """Where an implicit equation has another answer on the scale."""
        answer, (first, last) = self.answers[0], self.surveys[0].roots
        other = self._answered & ranges.holding(answer.span, last) & ~np.isclose(first, last)
        return {**self._where(other), answer: last[other]}

    @cached_property
    def _answered(self) -> NDArray[np.bool_]:
        pairs = list(zip(self.answers, self.surveys, strict=True))[
            : 1 if self.entry.design else None
        ]
        return np.asarray(np.all([ranges.holding(a.span, s.roots.first) for a, s in pairs], 0))

    def _where(self, wanted: NDArray[np.bool_]) -> Samples:
        found = {a: s.roots.first[wanted] for a, s in zip(self.answers, self.surveys, strict=True)}
        return {v: self.surveys[0].values[v.id][wanted] for v in self.inputs} | found

    def read(self, values: Mapping[str, float], system: System = "si") -> Reading:
        """The inputs among `values` and their answers, all of which must lie on their scales.

        A design sheet also takes the flow for the power, and passes over answers that are off it.
        """
        names = [variable.id for variable in self.inputs]
        if self.entry.design and "power" not in values and {"flow", "head"} <= values.keys():
            power = self.catalogue.relation("power").evaluate({**values, **self.assumed})
            values = {**values, "power": float(power)}
        if missing := [name for name in names if name not in values]:
            raise NomogenError(
                f"no value is given for {' or '.join(missing)}. "
                f"This nomograph takes {', '.join(names)}."
            )
        given = {v: _on_scale(v, values[v.id], system) for v in self.inputs}
        found = {answer: float(answer.equation.solve(values)) for answer in self.answers}
        if self.entry.design:
            return given | {a: value for a, value in found.items() if ranges.holds(a.span, value)}
        return given | {a: _on_scale(a, value, system) for a, value in found.items()}


def relations_of(figure: FigureSpec) -> tuple[Relation, ...]:
    entry = validated(figure.body, NomographEntry)
    if not entry.design:
        return tuple(map(figure.catalogue.relation, entry.solve or figure.own_relations))
    results = _route(entry.design, entry.then).relations
    if stray := [name for name in entry.solve if name not in results]:
        raise NomogenError(f"at solve: {unknown('result', stray[0], results)}")
    return tuple(results[name] for name in entry.solve)


@lru_cache(maxsize=16)
def _route(design: str, then: tuple[str, ...]) -> "DesignRoute":
    from nomogen.hydro.design_route import design_route

    return design_route(design, then)


def problem_of(
    figure: FigureSpec, site: Mapping[str, float] | None = None, above_zero: bool = False
) -> Problem:
    """With `above_zero`, a lone answer's scale stops short of zero, so that it can be logarithmic.

    A scale that nomogen shortens of its own accord still holds the example and the `site`.
    """
    entry, catalogue = validated(figure.body, NomographEntry), figure.catalogue
    relations, fixed = relations_of(figure), _fixed_values(entry, catalogue)
    quantities = _shared_inputs(relations, fixed)
    _check_names(entry, relations, quantities)
    known = [_known_ranges(catalogue, relation) for relation in relations]
    equations = [_equation(relation, quantities, fixed, entry) for relation in relations]
    marked = [m for m in (entry.example, site or {}) if all(q.id in m for q in quantities)]
    limited = not any(relation.data for relation in relations)
    asked = [_input(quantity, entry, known, marked, limited) for quantity in quantities]

    surveys = [Survey(equation, {v.id: v.span for v in asked}) for equation in equations]
    pairs = list(zip(relations, surveys, strict=True))
    spans = [_answer_span(*pair, entry, marked, above_zero) for pair in pairs]
    inputs = asked
    if len(relations) == 1:
        inputs = [_trimmed(v, surveys[0], spans[0], entry, marked, above_zero) for v in asked]
    drawn = surveys
    if inputs != asked:
        drawn = [Survey(equations[0], {v.id: v.span for v in inputs})]
        spans = [ranges.overlap(drawn[0].reach, spans[0]) or spans[0]]
    answers = [
        _answer(relation, survey, span, entry, data)
        for (relation, survey), span, data in zip(pairs, spans, known, strict=True)
    ]
    full_spans = {new: old.span for new, old in zip(inputs, asked, strict=True)}
    full_spans |= {
        a: s.reach for a, s in zip(answers, surveys, strict=True) if a.id not in entry.ranges
    }
    problem = Problem(
        tuple(inputs), tuple(answers), entry, fixed, catalogue, tuple(drawn), full_spans
    )
    if len(problem.samples[answers[0]]) < _FEWEST_SAMPLES:
        raise NomogenError(
            f"hardly any values of the inputs give {answers[0].id} on its scale. They give "
            f"{ranges.written(answers[0].quantity, drawn[0].reach, 'si')}: "
            "widen its limits and range, or narrow theirs."
        )
    return problem


def _known_ranges(catalogue: Catalogue, relation: Relation) -> dict[str, Span]:
    """A relation made from others keeps their limits."""
    inherited = {name: span for part in relation.using for name, span in part.limits.items()}
    return {**inherited, **data_ranges(catalogue, relation)}


def _fixed_values(entry: NomographEntry, catalogue: Catalogue) -> dict[str, float]:
    fixed = {catalogue.quantity(name).id: value for name, value in entry.fixed.items()}
    for relation in map(catalogue.relation, entry.fixed_by):
        given = {q.id: fixed[q.id] for q in relation.inputs if q.id in fixed}
        fixed[relation.output.id] = float(relation(**given))
    return fixed


def _equation(
    relation: Relation, free: list[Quantity], fixed: Mapping[str, float], entry: NomographEntry
) -> Equation:
    """An input that is neither free nor fixed has cancelled out."""
    names = {quantity.id for quantity in relation.inputs} - {quantity.id for quantity in free}
    held = {name: number(fixed.get(name, 1.0)) for name in names}
    equation = relation.equation.with_values(held)
    return replace(equation, within=entry.ranges.get(relation.output.id, equation.within))


def _shared_inputs(relations: Sequence[Relation], fixed: Mapping[str, float]) -> list[Quantity]:
    if not 0 < len(relations) <= MOST_ANSWERS:
        raise NomogenError(
            f"a nomograph solves 1 to {MOST_ANSWERS} relations, not {len(relations)}. "
            'Name them as solve = ["id"], or add a [[relations]] entry.'
        )
    used = [
        ({n for t in r.terms for n in t.powers} if r.terms else {*r.equation.inputs}) - {*fixed}
        for r in relations
    ]
    # Of two inputs, an answer may follow just one, and so share its line.
    if any(
        names != used[0] and not (names and names < used[0] and len(used[0]) == 2) for names in used
    ):
        raise NomogenError(
            f"{', '.join(r.id for r in relations)} do not all take the same inputs, so one stroke "
            f'cannot solve them. Choose among them, as with solve = ["{relations[-1].id}"].'
        )
    if not used[0]:
        remedy = "Take one out of [fixed]" if fixed else "Put another quantity in its equation"
        raise NomogenError(f"{relations[0].id} has no input that varies. {remedy}.")
    return [quantity for quantity in relations[0].inputs if quantity.id in used[0]]


def _check_names(
    entry: NomographEntry, relations: Sequence[Relation], inputs: list[Quantity]
) -> None:
    """A fixed input may keep its range, name and example, so that it is easily freed again."""
    held = [q.id for r in relations for q in r.inputs]
    given = [*(quantity.id for quantity in inputs), *(name for name in held if name in entry.fixed)]
    scales = [*given, *(r.output.id for r in relations)]
    for key, names, allowed in (
        ("ranges", entry.ranges, scales),
        ("standard", entry.standard, scales),
        ("names", entry.names, [*scales, *(r.id for r in relations)]),
        ("example", entry.example, given),
        ("fixed", () if entry.fixed_by else entry.fixed, held),
    ):
        if stray := [name for name in names if name not in allowed]:
            raise NomogenError(f"at {key}: {unknown('variable', stray[0], dict.fromkeys(allowed))}")


def _input(
    quantity: Quantity,
    entry: NomographEntry,
    known: list[dict[str, Span]],
    marked: list[Mapping[str, float]],
    limited: bool,
) -> Variable:
    spans = [data[quantity.id] for data in known if quantity.id in data]
    data = ranges.hull(np.array(spans)) if spans else None
    if quantity.id in entry.ranges:
        span = ranges.check(quantity, entry.ranges[quantity.id])
    elif data:
        span = ranges.rounded_out(quantity, ranges.check(quantity, data))
        if limited:
            wanted = [values[quantity.id] for values in marked]
            span = ranges.holding_too(quantity, ranges.tidied(quantity, data), wanted, span)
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
    quantity = relation.output
    if not survey.finite.any():
        raise NomogenError(
            f"the equation gives no {quantity.id} anywhere in the ranges of its inputs"
            f"{' with these fixed values' * bool(entry.fixed)}. Change them, so that no root or "
            "logarithm is of a number below zero and no divisor is zero, or check the equation."
        )
    low, high = survey.reach
    stated = entry.ranges.get(quantity.id)
    if not (quantity.signed or stated) and high > 0:
        low = max(low, 0.0)
    if wanted := stated or relation.limits.get(quantity.id):
        ranges.check(quantity, wanted)
        span = ranges.overlap((low, high), stated or ranges.tidied(quantity, wanted))
        if span is None:
            raise NomogenError(
                f"at {'ranges' if stated else 'limits'}: the inputs give {quantity.id} only from "
                f"{ranges.written(quantity, survey.reach, 'si')}. Change its range or theirs."
            )
    else:
        span = survey.useful(quantity, (low, high))
    if above_zero and span[0] == 0:
        span = survey.above_zero(quantity, span)
    if not stated:
        answers = [float(survey.equation.solve(values)) for values in marked]
        span = ranges.holding_too(quantity, span, answers, (low, high))
    return ranges.check_answer(quantity, span)


def _trimmed(
    variable: Variable,
    survey: Survey,
    answers: Span,
    entry: NomographEntry,
    marked: list[Mapping[str, float]],
    above_zero: bool,
) -> Variable:
    """A range that the file states is cut only where the equation has no value."""
    quantity, whole = variable.quantity, variable.span
    if variable.id in entry.ranges and not above_zero:
        answers = -math.inf, math.inf
    span = survey.needed(quantity, answers, must=above_zero and whole[0] == 0)
    span = ranges.holding_too(quantity, span, [values[variable.id] for values in marked], whole)
    return variable if span == whole else replace(variable, span=span)


def _answer(
    relation: Relation, survey: Survey, span: Span, entry: NomographEntry, known: dict[str, Span]
) -> Answer:
    quantity = relation.output
    data = known.get(quantity.id)
    if len(survey.spans) == 1 and (name := next(iter(survey.spans))) in known:
        backed = Survey(survey.equation, {name: known[name]})
        data = backed.reach if backed.finite.any() else data
    name = entry.names.get(relation.id) or entry.names.get(quantity.id, quantity.name)
    return Answer(quantity, name, span, data, _standard(quantity, entry), relation, survey.equation)


def _on_scale(variable: Variable, value: float, system: System) -> float:
    if ranges.holds(variable.span, value):
        return value
    quantity = variable.quantity
    if not math.isfinite(value):
        raise NomogenError(f"the equation gives no {quantity.id} for these values. Change them.")
    raise NomogenError(
        f"{'the answer ' * isinstance(variable, Answer)}{quantity.id} = "
        f"{quantity.format(value, system)} is off the scale, "
        f"which runs from {ranges.written(quantity, variable.span, system)}."
    )

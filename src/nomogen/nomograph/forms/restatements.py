"""An equation restated as total(subject) = a function of the other variables, in many ways.

One of them may separate where the equation as typed does not: a hypotenuse does once it is
squared, and compound interest under two logarithms.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.nomograph import ranges
from nomogen.nomograph.forms.alignment import Function, after
from nomogen.nomograph.forms.draft import Pair
from nomogen.nomograph.forms.isolation import cores, isolated
from nomogen.nomograph.forms.separation import Field, Names, Probed
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Variable, by_id, first_of
from nomogen.relations.formula import (
    Call,
    Constant,
    Formula,
    Operation,
    Power,
    Root,
    number,
    replaced,
    value_of,
    variables,
    walk,
)
from nomogen.relations.roots import roots
from nomogen.relations.units import Array

_PROBES = 9
_CHECKED_SAMPLES = 96
_MOST_PARTS = 6
_TABLE_LENGTH = 8193
_AGREEMENT = 1e-4  # of the range of the total


@dataclass(frozen=True, eq=False)
class Restatement:
    subject: Variable | Pair
    total: Function
    rest: Probed


def restatements(problem: Problem, subject: Variable) -> Iterator[Restatement]:
    """Those that hold all over the page, and whose total runs one way. No two are alike."""
    sides = isolated(problem.answers[0].equation, subject.id)
    if sides is None:
        return
    own, formula = sides
    samples, probes = by_id(first_of(problem.samples, _CHECKED_SAMPLES)), _probes(problem)
    names = tuple(name for name in samples if name != subject.id)
    unwrapped = dict(cores(formula, own))
    seen: list[Array] = []
    for part in _whole_parts(formula, names):
        if part in unwrapped:
            equal: Function = partial(_of_one, unwrapped[part], subject.id)
        elif table := _tabulated(problem, part, formula):
            equal = after(table, partial(_of_one, own, subject.id))
        else:
            continue
        for change in _changes(part, samples):
            total, field = after(change, equal), after(change, partial(value_of, part))
            shape = _standardised(field(samples))
            if any(np.allclose(shape, other) for other in seen):
                continue
            totals = total(spaced_values(*subject.span, 65))
            if ranges.runs_one_way(totals) and _agree(total(samples[subject.id]), field(samples)):
                seen += [shape, -shape]
                yield Restatement(subject, total, Probed(field, names, probes))


def with_the_answer_in_a_pair(problem: Problem, partner: Variable) -> Iterator[Restatement]:
    """Where all the other inputs act together, and `partner` then acts on that in any way."""
    (answer,) = problem.answers
    samples, probes = by_id(first_of(problem.samples, _CHECKED_SAMPLES)), _probes(problem)
    names = tuple(variable.id for variable in problem.inputs if variable is not partner)
    held = {v.id: number(float(probes[v.id][0])) for v in (answer, partner)}
    residual = replaced(Operation("-", answer.equation.left, answer.equation.right), held)
    whole, *inner = _whole_parts(residual, names)
    fields = (after(c, partial(value_of, p)) for p in (*inner, whole) for c in _changes(p, samples))
    most = 0
    for rest in (Probed(field, names, probes) for field in fields):
        totals, count = rest.field(by_id(problem.samples)), len(rest.summands() or ())
        if count > most and np.isfinite(totals).all():
            value, most = _along_a_path(problem, rest.field, partner), count
            if not _agree(value(samples[answer.id], samples[partner.id]), rest.field(samples)):
                return
            yield Restatement(Pair((answer, partner), value, ranges.hull(totals)), np.asarray, rest)


def _probes(problem: Problem) -> dict[str, Array]:
    """Samples well inside the ranges, where no factor is likely to vanish."""
    shares = np.array([ranges.share(v.span, x[:400]) for v, x in problem.samples.items()])
    on_an_edge = (np.abs(shares - 0.5) > 0.47).sum(axis=0)
    chosen = np.argsort(on_an_edge, kind="stable")[:_PROBES]
    return {variable.id: values[chosen] for variable, values in problem.samples.items()}


def _whole_parts(formula: Formula, names: Names) -> Iterator[Formula]:
    """The innermost parts that hold every variable, with the formula itself first."""
    whole = [part for part in dict.fromkeys(walk(formula)) if len(variables(part)) == len(names)]
    return islice(dict.fromkeys([*whole[:1], *whole[::-1]]), _MOST_PARTS)


def _changes(part: Formula, samples: Mapping[str, Array]) -> Iterator[Function]:
    """Functions that might undo what holds the variables of `part` together."""
    values = value_of(part, samples)
    sign = -1.0 if (values < 0).sum() > (values > 0).sum() else 1.0
    yield lambda x: np.log(sign * x)
    yield np.asarray
    powers: dict[float, None] = {}
    inner_sign = -1.0 if (np.abs(values) < 1).all() else 1.0
    for inner in walk(part):
        match inner:
            case Root(base) if len(variables(base)) > 1:
                powers[2.0] = None
            case Power(base, Constant(exponent)) if exponent and len(variables(base)) > 1:
                powers[1 / exponent] = None
            case Operation("/", _, divisor) if len(variables(divisor)) > 1:
                powers[-1.0] = None
            case Power(_, exponent) if variables(exponent):
                yield lambda x: np.log(inner_sign * np.log(sign * x))
            case Call("ln", argument) if len(variables(argument)) > 1:
                yield np.exp
    for power in powers:
        yield partial(lambda power, x: (sign * x) ** power, power)


def _of_one(formula: Formula, name: str, values: ArrayLike) -> Array:
    return value_of(formula, {name: values})


def _standardised(values: Array) -> Array:
    return np.asarray((values - values[0]) / np.ptp(values))


def _agree(one: Array, other: Array) -> bool:
    return bool(np.isfinite(other).all() and (abs(one - other) < _AGREEMENT * np.ptp(other)).all())


def _path(problem: Problem, field: Field) -> Function:
    """The values at a share of the way, on a line from the least `field` to the greatest."""
    samples = {v: np.concatenate([x, problem.unanswered[v]]) for v, x in problem.samples.items()}
    values = field(by_id(samples))
    ends = [int(np.where(np.isfinite(values), way * values, np.inf).argmin()) for way in (1, -1)]
    shares = {v: ranges.share(v.span, x[ends]).clip(0, 1) for v, x in samples.items()}
    return lambda s: {v.id: ranges.value(v.span, a + s * (b - a)) for v, (a, b) in shares.items()}


def _tabulated(problem: Problem, part: Formula, formula: Formula) -> Function | None:
    """`part` from the value of `formula`, supposing that to be a function of it alone."""
    path, wanted = _path(problem, partial(value_of, part)), value_of(part, by_id(problem.samples))
    if not np.isfinite(wanted).all():
        return None
    low, high = ranges.hull(wanted)
    margin = 0.02 * (high - low)
    stretch = (0.0, 1.0)
    for _ in range(2):  # the second time, only where the path meets the page
        way = np.linspace(*stretch, _TABLE_LENGTH)
        parts, wholes = value_of(part, path(way)), value_of(formula, path(way))
        near = (parts > low - margin) & (parts < high + margin) & np.isfinite(wholes)
        if near.sum() < 2:
            return None
        stretch = ranges.hull(way[near])
    parts, order = np.unique(parts[near], return_index=True)
    wholes = wholes[near][order]
    # A pole just beyond the page would turn the table back on itself.
    rising = np.diff(wholes) > 0
    runs = np.split(np.arange(len(rising)), np.flatnonzero(np.diff(rising)) + 1)
    longest = max(runs, key=len)
    kept = np.arange(longest[0], longest[-1] + 2)[:: 1 if rising[longest[0]] else -1]
    return lambda values: np.interp(values, wholes[kept], parts[kept])


def _along_a_path(problem: Problem, field: Field, partner: Variable) -> Callable[..., Array]:
    """The value of `field` that gives each answer, with each value of `partner`."""
    (answer,), path = problem.answers, _path(problem, field)
    trials = np.linspace(-0.05, 1.05, 23)

    def residual(values: Mapping[str, ArrayLike]) -> Array:
        return answer.equation.residual({**path(values["way"]), **values})

    def value(answers: Array, partners: Array) -> Array:
        known = {answer.id: answers, partner.id: partners}
        return field(path(roots(residual, "way", trials, known).first))

    return value

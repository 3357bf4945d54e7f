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
from nomogen.nomograph.forms.isolation import inner_parts, isolated
from nomogen.nomograph.forms.separation import PROBES, Field, Names, ProbedFunction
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

_CHECKED_SAMPLES = 96  # at which each restatement must agree with the equation
_CHECKED_VALUES = 65  # at which its total must run one way
_MOST_PARTS = 6  # of a formula that are tried, which limits the time
_TABLE_LENGTH = 8193  # rows, so that interpolation stays well within the agreement
_AGREEMENT = 1e-4  # of the range of the total, which is 0.02 mm on a page
_PROBE_CANDIDATES = 400  # samples from which the probes are picked
_INSIDE = 0.47  # of a range, from its middle; a sample farther out is on an edge
_TABLE_MARGIN = 0.02  # of a table's range, at each end, for values between the samples
_PATH_TRIALS = np.linspace(-0.05, 1.05, 23)  # shares of a path between which roots are sought


@dataclass(frozen=True, eq=False)
class Restatement:
    """The equation in the form total(subject) = rest(the other variables)."""

    subject: Variable | Pair
    total: Function
    rest: ProbedFunction


def restatements(problem: Problem, subject: Variable) -> Iterator[Restatement]:
    """Yields the restatements that hold all over the page, and whose total runs one way.

    Each takes a part of the formula that has all the other variables, and applies a change such as
    a logarithm to both sides. One that is only a linear function of an earlier one is left out.
    """
    sides = isolated(problem.answers[0].equation, subject.id)
    if sides is None:
        return
    subject_side, formula = sides
    samples, probes = by_id(first_of(problem.samples, _CHECKED_SAMPLES)), _probes(problem)
    names = tuple(name for name in samples if name != subject.id)
    unwrapped = dict(inner_parts(formula, subject_side))
    seen: list[Array] = []
    for part in _parts_with_all(formula, names):
        # `equal` gives the value of the part from that of the subject: by algebra, or by a table.
        if part in unwrapped:
            equal: Function = partial(_of_one, unwrapped[part], subject.id)
        elif table := _tabulated(problem, part, formula):
            equal = after(table, partial(_of_one, subject_side, subject.id))
        else:
            continue
        for change in _changes(part, samples):
            total, field = after(change, equal), after(change, partial(value_of, part))
            shape = _standardised(field(samples))
            if any(np.allclose(shape, other) for other in seen):
                continue
            totals = total(spaced_values(*subject.span, _CHECKED_VALUES))
            if ranges.runs_one_way(totals) and _agree(total(samples[subject.id]), field(samples)):
                seen += [shape, -shape]
                yield Restatement(subject, total, ProbedFunction(field, names, probes))


def with_the_answer_in_a_pair(problem: Problem, partner: Variable) -> Iterator[Restatement]:
    """Yields restatements as value(answer, partner) = rest(the other inputs).

    There are some if the other inputs act only together, however `partner` then acts on them.
    Each one has more summands than the one before.
    """
    (answer,) = problem.answers
    samples, probes = by_id(first_of(problem.samples, _CHECKED_SAMPLES)), _probes(problem)
    names = tuple(variable.id for variable in problem.inputs if variable is not partner)
    constants = {v.id: number(float(probes[v.id][0])) for v in (answer, partner)}
    residual = replaced(Operation("-", answer.equation.left, answer.equation.right), constants)
    outermost, *inner = _parts_with_all(residual, names)
    most_summands = 0
    for part in (*inner, outermost):
        for change in _changes(part, samples):
            rest = ProbedFunction(after(change, partial(value_of, part)), names, probes)
            totals, count = rest.field(by_id(problem.samples)), len(rest.summands() or ())
            if count <= most_summands or not np.isfinite(totals).all():
                continue
            value, most_summands = _along_a_path(problem, rest.field, partner), count
            if not _agree(value(samples[answer.id], samples[partner.id]), rest.field(samples)):
                return
            yield Restatement(Pair((answer, partner), value, ranges.hull(totals)), np.asarray, rest)


def _probes(problem: Problem) -> dict[str, Array]:
    """A few samples well inside the ranges, where no factor is likely to vanish."""
    candidates = first_of(problem.samples, _PROBE_CANDIDATES)
    shares = np.array([ranges.share(v.span, values) for v, values in candidates.items()])
    on_an_edge = (np.abs(shares - 0.5) > _INSIDE).sum(axis=0)
    chosen = np.argsort(on_an_edge, kind="stable")[:PROBES]
    return {variable.id: values[chosen] for variable, values in problem.samples.items()}


def _parts_with_all(formula: Formula, names: Names) -> Iterator[Formula]:
    """The formula itself, and then the parts that have every variable, innermost first."""
    found = [part for part in dict.fromkeys(walk(formula)) if len(variables(part)) == len(names)]
    return islice(dict.fromkeys([*found[:1], *reversed(found)]), _MOST_PARTS)


def _changes(part: Formula, samples: Mapping[str, Array]) -> Iterator[Function]:
    """Yields functions that may separate the variables of `part`.

    The logarithm and no change at all are always tried. The others undo what the formula contains:
    a root, a power, a quotient, a variable exponent or a logarithm.
    """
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
    """The values without their offset and size, so that like functions give like values."""
    return np.asarray((values - values[0]) / np.ptp(values))


def _agree(one: Array, other: Array) -> bool:
    return bool(np.isfinite(other).all() and (abs(one - other) < _AGREEMENT * np.ptp(other)).all())


def _path(problem: Problem, field: Field) -> Function:
    """A straight path through the ranges, from the sample with the least `field` to the greatest.

    The path is a function from a share of the way to the values of the variables, by id.
    """
    samples = {v: np.concatenate([x, problem.unanswered[v]]) for v, x in problem.samples.items()}
    values = field(by_id(samples))
    ends = [int(np.where(np.isfinite(values), way * values, np.inf).argmin()) for way in (1, -1)]
    shares = {v: ranges.share(v.span, x[ends]).clip(0, 1) for v, x in samples.items()}
    return lambda s: {v.id: ranges.value(v.span, a + s * (b - a)) for v, (a, b) in shares.items()}


def _tabulated(problem: Problem, part: Formula, formula: Formula) -> Function | None:
    """A table that gives the value of `part` from that of `formula`, or None.

    It supposes that the formula is a function of the part alone. The caller must check that.
    """
    path, wanted = _path(problem, partial(value_of, part)), value_of(part, by_id(problem.samples))
    if not np.isfinite(wanted).all():
        return None
    low, high = ranges.hull(wanted)
    margin = _TABLE_MARGIN * (high - low)
    stretch = (0.0, 1.0)
    for _ in range(2):  # the second time, only where the path meets the page
        way = np.linspace(*stretch, _TABLE_LENGTH)
        of_part, of_formula = value_of(part, path(way)), value_of(formula, path(way))
        near = (of_part > low - margin) & (of_part < high + margin) & np.isfinite(of_formula)
        if near.sum() < 2:
            return None
        stretch = ranges.hull(way[near])
    of_part, order = np.unique(of_part[near], return_index=True)
    of_formula = of_formula[near][order]
    # A pole just beyond the page would turn the table back on itself, so keep its longest run.
    rising = np.diff(of_formula) > 0
    runs = np.split(np.arange(len(rising)), np.flatnonzero(np.diff(rising)) + 1)
    longest = max(runs, key=len)
    kept = np.arange(longest[0], longest[-1] + 2)
    if not rising[longest[0]]:
        kept = kept[::-1]
    return lambda values: np.interp(values, of_formula[kept], of_part[kept])


def _along_a_path(problem: Problem, field: Field, partner: Variable) -> Callable[..., Array]:
    """The value of `field` as a function of the answer and `partner`.

    It is found by solving the equation for the share of the way along a path of the other inputs.
    """
    (answer,), path = problem.answers, _path(problem, field)

    def residual(values: Mapping[str, ArrayLike]) -> Array:
        return answer.equation.residual({**path(values["way"]), **values})

    def value(answers: Array, partners: Array) -> Array:
        known = {answer.id: answers, partner.id: partners}
        return field(path(roots(residual, "way", _PATH_TRIALS, known).first))

    return value

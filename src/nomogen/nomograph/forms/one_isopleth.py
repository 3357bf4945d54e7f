"""Drafts in which one isopleth reads several answers, or converts a single input."""

from itertools import permutations

import numpy as np

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.nomograph import ranges
from nomogen.nomograph.forms.alignment import Function
from nomogen.nomograph.forms.draft import (
    Draft,
    Isopleth,
    Line,
    Mean,
    length_of,
    leveller,
    stretched,
)
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

_TABLE_LENGTH = 4097  # rows; linear interpolation between them is far finer than the ink
_FITTED_SAMPLES = 64  # many more than the three unknowns of a power law


def side_by_side(problem: Problem, logarithmic: bool) -> Draft | None:
    """The draft that converts one input, or None if an answer does not run one way with it.

    The input stands at both edges, so that a straightedge through it reads every answer.
    """
    (given,) = problem.inputs
    values = spaced_values(*given.span, _TABLE_LENGTH)
    function: Function = np.log if logarithmic else np.asarray
    level = leveller(function, ranges.hull(function(values)))
    middle = []
    for answer in problem.answers:
        results = answer.equation.solve({given.id: values})
        if not ranges.runs_one_way(results):
            return None
        middle.append(Line(answer, inverse(results, level(values))))
    left, right = Line(given, level), Line(given, level)
    return Draft((left, *middle, right), (), (Isopleth(left, right, tuple(middle)),))


def power_laws(problem: Problem) -> dict[Variable, Array] | None:
    """For each variable v, the (a, b, c) in ln v = a ln x + b ln y + c, with x and y the inputs.

    It is None unless every answer is such a power law.
    """
    if len(problem.inputs) != 2 or min(variable.span[0] for variable in problem.samples) <= 0:
        return None
    logarithms = np.log([values[:_FITTED_SAMPLES] for values in problem.samples.values()]).T
    given = np.column_stack([logarithms[:, :2], np.ones(len(logarithms))])
    multiples = np.linalg.lstsq(given, logarithms, rcond=None)[0]
    if np.abs(given @ multiples - logarithms).max() > 1e-9:
        return None
    return dict(zip(problem.samples, multiples.T.round(12), strict=True))


def parallel_power_laws(problem: Problem, shortening: float) -> list[Draft]:
    """The drafts in which several power laws of two inputs each have a parallel scale.

    Any two variables p and q may be the outer scales, since every other is then a mix
    ln v = α ln p + β ln q + γ. All stand between those two if α β always has the same sign.
    """
    laws, drafts = power_laws(problem) or {}, []
    for outer in permutations(laws, 2):
        basis = np.array([laws[outer[0]], laws[outer[1]], (0, 0, 1)])
        if abs(np.linalg.det(basis)) > 1e-9:
            mixes = {v: law @ np.linalg.inv(basis) for v, law in laws.items() if v not in outer}
            signs = {np.sign(round(mix[0] * mix[1], 9)) for mix in mixes.values()}
            if signs in ({1}, {-1}):
                drafts.append(_between_outer_scales(problem, outer, mixes, signs.pop(), shortening))
    return drafts


def _between_outer_scales(
    problem: Problem,
    outer: tuple[Variable, Variable],
    mixes: dict[Variable, Array],
    sign: float,
    shortening: float,
) -> Draft:
    """The draft with these `outer` scales. With a `sign` of −1 they run in opposite directions.

    `mixes` give each inner variable's logarithm from those of the outer two.
    """
    first, second = (ranges.hull(np.log(variable.span)) for variable in outer)
    balance = np.mean([abs(mix[0] / mix[1]) for mix in mixes.values()]) * length_of(first)
    second = stretched(second, sign * max(length_of(second), shortening * float(balance)))
    ends = {outer[0]: first, outer[1]: second}
    for variable, mix in mixes.items():
        bottom, top = mix @ np.array([first, second, (1, 1)])
        ends[variable] = (bottom, top)
    lines = {variable: Line(variable, leveller(np.log, span)) for variable, span in ends.items()}
    left, right = (lines[variable] for variable in outer)
    joints = tuple(
        Mean(left, right, lines[variable], mix[1] * length_of(second) / length_of(ends[variable]))
        for variable, mix in mixes.items()
    )
    start, through = (lines[variable] for variable in problem.inputs)
    isopleth = Isopleth(start, through, tuple(lines[answer] for answer in problem.answers))
    return Draft(tuple(lines.values()), joints, (isopleth,)).filling(isopleth.results[0])


def inverse(results: Array, levels: Array) -> Function:
    """The level of any result, interpolated in this table: by logarithms if all are positive."""
    order = np.argsort(results)
    results, levels = results[order], levels[order]
    if results[0] > 0:
        logarithms = np.log(results)
        return lambda value: np.interp(np.log(value), logarithms, levels)
    return lambda value: np.interp(value, results, levels)

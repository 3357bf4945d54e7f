"""Finding a diagram for a file; or, where there is none, the change that would give one."""

import math
from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from itertools import combinations

import numpy as np

from nomogen.drawing.options import Options
from nomogen.drawing.paper import BLOCK_WIDTH
from nomogen.drawing.scene import Box
from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.nomograph import ranges
from nomogen.nomograph.forms import tiers
from nomogen.nomograph.layout import Diagram, best_diagram
from nomogen.nomograph.lettering import scatters
from nomogen.nomograph.problem import MOST_INPUTS, Problem, problem_of
from nomogen.nomograph.variables import Variable, by_id, count_of, first_of

MARGIN = 1.0
_FRAME_SHARE = 0.72  # of a figure's height, before its title and notes are set
_PASSABLE = 12.0  # a costlier diagram is worth a try without the answers near zero
_SLIGHT = 0.004  # of the answer's scale
_MOST_TRIES = 8


def drawable(figure: FigureSpec, options: Options) -> tuple[Problem, Diagram]:
    problem, diagram = _attempt(figure, options)
    if diagram is None:
        raise NomogenError(_refusal(figure, problem, options))
    return problem, diagram


def _attempt(figure: FigureSpec, options: Options) -> tuple[Problem, Diagram | None]:
    problem = problem_of(figure, options.site)
    if len(problem.inputs) > MOST_INPUTS:
        return problem, None
    diagram, cost = _best(problem, options)
    if cost > _PASSABLE and len(problem.inputs) > 2 and problem.answers[0].span[0] == 0:
        with suppress(NomogenError):
            shorter = problem_of(figure, options.site, above_zero=True)
            other, other_cost = _best(shorter, options)
            if other_cost < cost / 2:
                return shorter, other
    return problem, diagram


def _best(problem: Problem, options: Options) -> tuple[Diagram | None, float]:
    width, height = options.size("full")
    frame = Box(0, 0, width - 2 * MARGIN, _FRAME_SHARE * height)
    gauged = scatters(problem, options.band)
    return best_diagram(problem, tiers(problem), frame, options.units, gauged)


def _draws(figure: FigureSpec, options: Options, **keys: object) -> bool:
    try:
        return _attempt(replace(figure, body={**figure.body, **keys}), options)[1] is not None
    except NomogenError:
        return False


def _refusal(figure: FigureSpec, problem: Problem, options: Options) -> str:
    """Each remedy is tried before it is offered."""
    options = replace(options, site={})
    if (
        options.width
        and options.width < BLOCK_WIDTH
        and _draws(figure, replace(options, width=BLOCK_WIDTH))
    ):
        wider = range(math.ceil(options.width), int(BLOCK_WIDTH) + 1)
        least = bisect_left(wider, True, key=lambda w: _draws(figure, replace(options, width=w)))
        return (
            f"its scales do not fit across {options.width:g} mm. "
            f"The least width is {wider[least]} mm."
        )
    if len(problem.answers) > 1:
        return (
            "its answers cannot share a stroke. They can only if they each run one way with one "
            "input, or are products of powers of the same two whose scales stand apart. "
            f'Solve them in separate files, as with solve = ["{problem.answers[0].relation.id}"].'
        )
    return f"{_cause(problem)} {_what_to_fix(figure, problem, options)}"


def _cause(problem: Problem) -> str:
    name, count = problem.answers[0].relation.id, len(problem.inputs)
    if count > MOST_INPUTS:
        return f"{name} has {count} inputs, and a page has room for {MOST_INPUTS}."
    if weak := [variable.id for variable in problem.inputs if _weight(problem, variable) < _SLIGHT]:
        return f"beside the other inputs, {listed(weak)} would hardly move the answer of {name}."
    if count < 3:
        return (
            f"the answer of {name} changes too steeply or too often over these ranges to be read."
        )
    if any(tier.forms() for tier in tiers(problem)):
        return f"the scales of {name} cannot be set far enough apart to be read."
    return f"the inputs of {name} are so interwoven that they cannot be taken two at a time."


def _what_to_fix(figure: FigureSpec, problem: Problem, options: Options) -> str:
    """The fewest inputs, and of those the ones that matter least."""
    lightest_first = sorted(problem.inputs, key=lambda v: _weight(problem, v))
    counts = range(max(len(problem.inputs) - MOST_INPUTS, 1), len(problem.inputs))
    for count in counts:
        for _, chosen in zip(range(_MOST_TRIES), combinations(lightest_first, count), strict=False):
            fixed = problem.entry.fixed | {v.id: _usual(problem, v) for v in chosen}
            if _draws(figure, options, fixed=fixed):
                written = ", ".join(f"{name} = {value:g}" for name, value in fixed.items())
                return (
                    f"Hold {listed([v.id for v in chosen])} constant, with a line such as "
                    f"fixed = {{ {written} }} at the top of the file."
                )
    return "Narrow the ranges of its inputs."


def _usual(problem: Problem, variable: Variable) -> float:
    """A round value amid those that have an answer."""
    low, middle, high = np.sort(problem.samples[variable])[
        [n * count_of(problem.samples) // 8 for n in (3, 4, 5)]
    ]
    values = (float(f"{middle:.{digits}g}") for digits in range(1, 7))
    return next((value for value in values if low <= value <= high and value), float(middle))


def _weight(problem: Problem, variable: Variable) -> float:
    """How far it moves the answer along its scale."""
    (answer,), samples = problem.answers, by_id(first_of(problem.samples, 100))
    changed = answer.equation.solve(samples | {variable.id: samples[variable.id][::-1]})
    moves = ranges.share(answer.span, changed) - ranges.share(answer.span, samples[answer.id])
    return float(np.fmin(np.abs(moves), 1).mean())

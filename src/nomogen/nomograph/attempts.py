"""Finding a diagram for a spec, or else the change to the file that would give one."""

import math
from bisect import bisect_left
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
from msgspec import structs

from nomogen.drawing.options import Options
from nomogen.drawing.paper import BLOCK_WIDTH
from nomogen.drawing.scene import Box
from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.nomograph import ranges
from nomogen.nomograph.forms import tiers
from nomogen.nomograph.layout import Diagram, best_diagram
from nomogen.nomograph.lettering import scatters
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.problem_setup import build_problem
from nomogen.nomograph.spec import ProblemSpec
from nomogen.nomograph.variables import Variable, by_id, count_of, first_of

MARGIN = 1.0  # mm, on every side of the figure
_MOST_INPUTS = 5  # with their pivot lines, more would not fit across a page
_FRAME_SHARE = 0.72  # the scales' share of a figure's height, guessed before the notes are set
_PASSABLE_COST = 12.0  # a costlier diagram is worth a second try, without the answers near zero
_SLIGHT_EFFECT = 0.004  # of the answer's scale, which is under 1 mm on a page
_EFFECT_SAMPLES = 100  # enough to rank the inputs
_MOST_TRIES = 8  # sets of inputs to fix, of each size; every try is a full search


def drawable(spec: ProblemSpec, options: Options) -> tuple[Problem, Diagram]:
    """The problem and its best diagram. If there is none, the error says what to change."""
    problem, diagram = _attempt(spec, options)
    if diagram is None:
        raise NomogenError(_refusal(problem, options))
    return problem, diagram


def _attempt(spec: ProblemSpec, options: Options) -> tuple[Problem, Diagram | None]:
    """Builds the problem and looks for its diagram.

    An answer that starts at zero cannot have a logarithmic scale. Its lowest values are given up
    if that more than halves the cost of a poor diagram.
    """
    problem = build_problem(spec, options.site)
    if len(problem.inputs) > _MOST_INPUTS:
        return problem, None
    diagram, cost = _best(problem, options)
    if cost > _PASSABLE_COST and len(problem.inputs) > 2 and problem.answers[0].span[0] == 0:
        with suppress(NomogenError):
            shorter = build_problem(spec, options.site, above_zero=True)
            other, other_cost = _best(shorter, options)
            if other_cost < cost / 2:
                return shorter, other
    return problem, diagram


def _best(problem: Problem, options: Options) -> tuple[Diagram | None, float]:
    """The best diagram and its cost, in a frame of the usual height."""
    width, height = options.size("full")
    frame = Box(0, 0, width - 2 * MARGIN, _FRAME_SHARE * height)
    gauged = scatters(problem, options.band)
    return best_diagram(problem, tiers(problem), frame, options.units, gauged)


def _draws(spec: ProblemSpec, options: Options) -> bool:
    """Whether the spec has a diagram with these options."""
    try:
        _, diagram = _attempt(spec, options)
    except NomogenError:
        return False
    return diagram is not None


def _refusal(problem: Problem, options: Options) -> str:
    """Says why there is no diagram, with a remedy. A width or a fixed value is tried first."""
    spec, options = problem.spec, replace(options, site={})

    def draws_at(width: float) -> bool:
        return _draws(spec, replace(options, width=width))

    if options.width and options.width < BLOCK_WIDTH and draws_at(BLOCK_WIDTH):
        wider = range(math.ceil(options.width), int(BLOCK_WIDTH) + 1)
        least = wider[bisect_left(wider, True, key=draws_at)]
        return f"its scales do not fit across {options.width:g} mm. The least width is {least} mm."
    if len(problem.answers) > 1:
        return (
            "its answers cannot share a stroke. They can only if they each run one way with one "
            "input, or are products of powers of the same two whose scales stand apart. "
            f'Solve them in separate files, as with solve = ["{problem.answers[0].relation.id}"].'
        )
    return f"{_cause(problem)} {_what_to_fix(problem, options)}"


def _cause(problem: Problem) -> str:
    """Says why a problem with one answer has no diagram."""
    name, count = problem.answers[0].relation.id, len(problem.inputs)
    if count > _MOST_INPUTS:
        return f"{name} has {count} inputs, and a page has room for {_MOST_INPUTS}."
    weak = [v.id for v in problem.inputs if _effect(problem, v) < _SLIGHT_EFFECT]
    if weak:
        return f"beside the other inputs, {listed(weak)} would hardly move the answer of {name}."
    if count < 3:
        return (
            f"the answer of {name} changes too steeply or too often over these ranges to be read."
        )
    if any(tier.forms() for tier in tiers(problem)):
        return f"the scales of {name} cannot be set far enough apart to be read."
    return f"the inputs of {name} are so interwoven that they cannot be taken two at a time."


def _what_to_fix(problem: Problem, options: Options) -> str:
    """Advises which inputs to keep constant: the fewest, and those that matter least."""
    weakest_first = sorted(problem.inputs, key=lambda v: _effect(problem, v))
    fewest = max(len(problem.inputs) - _MOST_INPUTS, 1)
    for count in range(fewest, len(problem.inputs)):
        for chosen in islice(combinations(weakest_first, count), _MOST_TRIES):
            fixed = problem.entry.fixed | {v.id: _typical_value(problem, v) for v in chosen}
            entry = structs.replace(problem.entry, fixed=fixed)
            if _draws(replace(problem.spec, entry=entry), options):
                written = ", ".join(f"{name} = {value:g}" for name, value in fixed.items())
                return (
                    f"Hold {listed([v.id for v in chosen])} constant, with a line such as "
                    f"fixed = {{ {written} }} at the top of the file."
                )
    return "Narrow the ranges of its inputs."


def _typical_value(problem: Problem, variable: Variable) -> float:
    """The median of the samples, rounded as far as it stays within their middle quarter."""
    indices = [eighths * count_of(problem.samples) // 8 for eighths in (3, 4, 5)]
    low, median, high = np.sort(problem.samples[variable])[indices]
    for digits in range(1, 7):
        value = float(f"{median:.{digits}g}")
        if value and low <= value <= high:
            return value
    return float(median)


def _effect(problem: Problem, variable: Variable) -> float:
    """The mean share of its scale by which the answer moves when this input is shuffled."""
    (answer,), samples = problem.answers, by_id(first_of(problem.samples, _EFFECT_SAMPLES))
    changed = answer.equation.solve(samples | {variable.id: samples[variable.id][::-1]})
    moves = ranges.share(answer.span, changed) - ranges.share(answer.span, samples[answer.id])
    return float(np.fmin(np.abs(moves), 1).mean())

"""Many answers on one isopleth. Those that follow the same product of powers share a line."""

import numpy as np

from nomogen.nomograph import ranges
from nomogen.nomograph.forms.draft import Line, ScaleGroup
from nomogen.nomograph.forms.one_isopleth import inverse
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Answer
from nomogen.relations.units import Array

_TABLE_LENGTH = 4097
_ALIKE = 1e-6


def groups(problem: Problem) -> tuple[ScaleGroup, ...] | None:
    """None unless each answer runs one way with a product of powers of the two inputs."""
    if len(problem.inputs) != 2 or min(variable.span[0] for variable in problem.inputs) <= 0:
        return None
    found = [
        (powers, [Line(v, np.log)]) for powers, v in zip(np.eye(2), problem.inputs, strict=True)
    ]
    for answer in filter(problem.has_scale, problem.answers):
        own = _powers(problem, answer)
        if own is None:
            return None
        alike = (group for group in found if abs(np.linalg.det([group[0], own])) < _ALIKE)
        if (group := next(alike, None)) is None:
            found.append(group := (own, []))
        corners = np.array(np.meshgrid(*(np.log(v.span) for v in problem.inputs))).reshape(2, -1)
        totals = np.linspace(*ranges.hull(group[0] @ corners), _TABLE_LENGTH)
        results = _solved(problem, answer, np.outer(group[0], totals))
        if not ranges.runs_one_way(results):
            return None
        group[1].append(Line(answer, inverse(results, totals)))
    return tuple(ScaleGroup(powers, tuple(lines)) for powers, lines in found)


def _powers(problem: Problem, answer: Answer) -> Array | None:
    """The direction in which it grows with the logarithms of the inputs, if that never changes."""
    samples = np.log([problem.samples[variable][:12] for variable in problem.inputs])
    steps = 1e-4 * np.eye(2)[..., None]
    slopes = np.array(
        [
            _solved(problem, answer, samples + s) - _solved(problem, answer, samples - s)
            for s in steps
        ]
    )
    directions = slopes / np.hypot(*slopes)
    return directions[:, 0] if (np.ptp(directions, axis=1) < _ALIKE).all() else None


def _solved(problem: Problem, answer: Answer, logarithms: Array) -> Array:
    values = {v.id: np.exp(own) for v, own in zip(problem.inputs, logarithms, strict=True)}
    return answer.equation.solve(values)

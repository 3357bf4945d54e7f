"""Many answers on one isopleth. Those that follow the same product of powers share a line."""

import numpy as np

from nomogen.nomograph import ranges
from nomogen.nomograph.forms.draft import Line, ScaleGroup
from nomogen.nomograph.forms.one_isopleth import inverse
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Answer
from nomogen.relations.units import Array

_TABLE_LENGTH = 4097  # rows; linear interpolation between them is far finer than the ink
_ALIKE = 1e-6  # two unit vectors of powers that differ by less are the same
_SLOPE_SAMPLES = 12  # at which an answer's powers must be the same
_SLOPE_STEP = 1e-4  # in the logarithm of an input, for a central difference


def scale_groups(problem: Problem) -> tuple[ScaleGroup, ...] | None:
    """Sorts the scales into groups, of which the first two begin with the two inputs.

    It gives None unless each answer runs one way with a product of powers of those inputs.
    """
    if len(problem.inputs) != 2 or min(variable.span[0] for variable in problem.inputs) <= 0:
        return None
    groups = [
        (powers, [Line(v, np.log)]) for powers, v in zip(np.eye(2), problem.inputs, strict=True)
    ]
    corners = np.array(np.meshgrid(*(np.log(v.span) for v in problem.inputs))).reshape(2, -1)
    for answer in filter(problem.has_scale, problem.answers):
        own = _powers(problem, answer)
        if own is None:
            return None
        parallel = (group for group in groups if abs(np.linalg.det([group[0], own])) < _ALIKE)
        group = next(parallel, None)
        if group is None:
            group = (own, [])
            groups.append(group)
        powers, lines = group
        # The powers are a unit vector, so the logarithms level × powers have that very level.
        levels = np.linspace(*ranges.hull(powers @ corners), _TABLE_LENGTH)
        results = _solved(problem, answer, np.outer(powers, levels))
        if not ranges.runs_one_way(results):
            return None
        lines.append(Line(answer, inverse(results, levels)))
    return tuple(ScaleGroup(powers, tuple(lines)) for powers, lines in groups)


def _powers(problem: Problem, answer: Answer) -> Array | None:
    """The unit vector along which the answer grows with the logarithms of the inputs.

    It is None if that direction changes from one sample to another.
    """
    samples = np.log([problem.samples[variable][:_SLOPE_SAMPLES] for variable in problem.inputs])
    steps = _SLOPE_STEP * np.eye(2)[..., None]
    slopes = np.array(
        [
            _solved(problem, answer, samples + step) - _solved(problem, answer, samples - step)
            for step in steps
        ]
    )
    directions = slopes / np.hypot(*slopes)
    return directions[:, 0] if (np.ptp(directions, axis=1) < _ALIKE).all() else None


def _solved(problem: Problem, answer: Answer, logarithms: Array) -> Array:
    """The answers for these logarithms of the two inputs, which are shaped (2, n)."""
    values = {v.id: np.exp(own) for v, own in zip(problem.inputs, logarithms, strict=True)}
    return answer.equation.solve(values)

"""The values of the worked example."""

from collections.abc import Mapping

import numpy as np

from nomogen.errors import errors_at
from nomogen.nomograph import ranges
from nomogen.nomograph.layout import Diagram, Readout
from nomogen.nomograph.lettering.net_ink import family_ticks
from nomogen.nomograph.lettering.scale_ink import Ticks, ticks_of
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Reading, Samples, Variable, by_id, count_of, first_of
from nomogen.relations.units import Array, System

_TRIED = 300  # samples from which the example is picked
_MARGINS = (0.18, 0.08, 0.02)  # from the ends of each range, as a share of it; tried in turn
_CLEAR_ANGLE, _CLEAR_INSET = 0.3, 35.0  # radians and mm, beyond which nothing is gained
_LEAST_ANGLE = 0.02  # added, so that the inset still decides where every angle is zero
_TRIVIAL = (0.0, 1.0, -1.0, 10.0, 90.0, 100.0)  # values that could hide a wrong reading


def example(problem: Problem, diagram: Diagram, system: System) -> Reading:
    """The file's example, or else the clearest of some samples with round inputs."""
    if problem.entry.example:
        with errors_at("at example"):
            return problem.read(problem.entry.example)
    readout = Readout(diagram, _candidates(problem, diagram, system))
    clarity = np.minimum(readout.clarity(), _CLEAR_ANGLE) + _LEAST_ANGLE
    merits = clarity * np.minimum(readout.inset(), _CLEAR_INSET)
    best = np.nan_to_num(merits).round(6).argmax()
    return {variable: float(values[best]) for variable, values in readout.samples.items()}


def _candidates(problem: Problem, diagram: Diagram, system: System) -> Samples:
    """Samples that would make a good example.

    The inputs are at labelled ticks and far from the ends, if that can be. Unlabelled curves and
    ticks are accepted next, and then smaller margins.
    """
    ticks = {variable: _ticks(diagram, variable, system) for variable in problem.inputs}
    labelled = {variable: own.labelled for variable, own in ticks.items()}
    any_tick = {variable: own.values for variable, own in ticks.items()}
    any_curve = {v: labelled[v] if diagram.scale_of(v) else any_tick[v] for v in ticks}
    snapped = [_snapped(problem, marks) for marks in (labelled, any_curve, any_tick)]
    for margin in _MARGINS:
        for samples in snapped:
            found = _instructive(samples, margin)
            if count_of(found):
                return found
    return first_of(problem.samples, _TRIED)


def _ticks(diagram: Diagram, variable: Variable, system: System) -> Ticks:
    """The ticks of a variable's scale, or the values of its curves."""
    if scale := diagram.scale_of(variable):
        return ticks_of(scale, system if system in scale.marks.units_by_side.values() else "si")
    (net,) = (net for net in diagram.nets.values() if variable in net.line.variables)
    return family_ticks(diagram, net, variable, system)


def _snapped(problem: Problem, marks: Mapping[Variable, Array]) -> Samples:
    """Samples with each input moved to the nearest of its marks."""
    given = {}
    for variable, values in marks.items():
        wanted = problem.samples[variable][:_TRIED]
        if len(values):
            given[variable] = values[np.abs(np.subtract.outer(wanted, values)).argmin(axis=1)]
        else:
            given[variable] = wanted
    return given | {answer: answer.equation.solve(by_id(given)) for answer in problem.answers}


def _instructive(samples: Samples, margin: float) -> Samples:
    """The samples that are inside the data by `margin`, and have no equal or trivial values.

    The reader can then tell which value went on which scale.
    """
    values = np.sort([*samples.values(), *np.outer(_TRIVIAL, np.ones(count_of(samples)))], axis=0)
    kept = ~np.isclose(values[1:], values[:-1], rtol=1e-3, atol=1e-12).any(axis=0)
    for variable, own in samples.items():
        covered = ranges.overlap(variable.data or variable.span, variable.span) or variable.span
        kept &= np.abs(ranges.share(covered, own) - 0.5) <= 0.5 - margin
    return {variable: own[kept] for variable, own in samples.items()}

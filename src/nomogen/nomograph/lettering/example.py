"""The values of the worked example."""

from collections.abc import Mapping

import numpy as np

from nomogen.errors import NomogenError
from nomogen.nomograph import ranges
from nomogen.nomograph.layout import Diagram, Readout
from nomogen.nomograph.lettering.net_ink import family_ticks
from nomogen.nomograph.lettering.scale_ink import Ticks, ticks_of
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Reading, Samples, Variable, by_id, count_of, first_of
from nomogen.relations.units import Array, System

_TRIED = 300
_MARGINS = (0.18, 0.08, 0.02)  # from the ends of each range, as a share of it
_CLEAR_ANGLE, _CLEAR_INSET = 0.3, 35.0  # radians and mm, beyond which nothing is gained
_TRIVIAL = (0.0, 1.0, -1.0, 10.0, 90.0, 100.0)


def example(problem: Problem, diagram: Diagram, system: System) -> Reading:
    """The file's; or else labelled values, inside all limits and away from the ends."""
    if problem.entry.example:
        try:
            return problem.read(problem.entry.example)
        except NomogenError as error:
            raise error.at("at example") from None
    ticks = {variable: _ticks(diagram, variable, system) for variable in problem.inputs}
    labelled = {variable: own.labelled for variable, own in ticks.items()}
    any_tick = {variable: own.values for variable, own in ticks.items()}
    any_curve = {v: (labelled if diagram.scale_of(v) else any_tick)[v] for v in ticks}
    snapped = [_snapped(problem, marks) for marks in (labelled, any_curve, any_tick)]
    tried = [(samples, margin) for margin in _MARGINS for samples in snapped]
    found = filter(count_of, (_telling(samples, margin) for samples, margin in tried))
    trial = Readout(diagram, next(found, first_of(problem.samples, _TRIED)))
    merits = (np.minimum(trial.clarity(), _CLEAR_ANGLE) + 0.02) * np.minimum(
        trial.inset(), _CLEAR_INSET
    )
    best = np.nan_to_num(merits).round(6).argmax()
    return {variable: float(values[best]) for variable, values in trial.samples.items()}


def _ticks(diagram: Diagram, variable: Variable, system: System) -> Ticks:
    if scale := diagram.scale_of(variable):
        return ticks_of(scale, system if system in scale.marks.faces.values() else "si")
    (net,) = (net for net in diagram.nets.values() if variable in net.line.variables)
    return family_ticks(diagram, net, variable, system)


def _snapped(problem: Problem, marks: Mapping[Variable, Array]) -> Samples:
    """Samples with each input moved to the nearest of its marks."""
    given = {}
    for variable, values in marks.items():
        wanted = problem.samples[variable][:_TRIED]
        nearest = np.abs(np.subtract.outer(wanted, values)).argmin(axis=1) if len(values) else None
        given[variable] = wanted if nearest is None else values[nearest]
    return given | {answer: answer.equation.solve(by_id(given)) for answer in problem.answers}


def _telling(samples: Samples, margin: float) -> Samples:
    """Those whose values all differ, which shows where each went."""
    values = np.sort([*samples.values(), *np.outer(_TRIVIAL, np.ones(count_of(samples)))], axis=0)
    kept = ~np.isclose(values[1:], values[:-1], rtol=1e-3, atol=1e-12).any(axis=0)
    for variable, own in samples.items():
        backed = ranges.overlap(variable.data or variable.span, variable.span) or variable.span
        kept &= np.abs(ranges.share(backed, own) - 0.5) <= 0.5 - margin
    return {variable: own[kept] for variable, own in samples.items()}

"""Which of a problem's forms goes on the page."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from nomogen.drawing.scene import Box
from nomogen.nomograph.forms import Tier
from nomogen.nomograph.layout.accuracy import Readout, per_share
from nomogen.nomograph.layout.diagram import Diagram, PlacedNet, Scale
from nomogen.nomograph.layout.placing import FormPlacer
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Answer, count_of, first_of
from nomogen.relations.units import System

_FITTED = 0.19  # mm, which leaves some of 0.25 mm for the frame to grow once the notes are set
_EXACT = 0.02
_TALLEST_FRAME = 176.0  # in the book; an enlarged figure has its error enlarged
_LEAST_SLIP_COST = (1.4, 2.0)  # that a later form could have, with one isopleth or with more
_SAMPLE_COUNT = 200
_SHORTEST_SCALE, _STUBBY = 0.07, 0.6  # of the frame's height
_NARROWEST_NETWORK, _NARROWEST_GRID = 5.0, 15.0  # mm from the first curve to the last
_UNUSABLE = 25.0  # a slip cost at which half a millimetre is a fourteenth of the whole range
_SHARPEST_BEND, _MOST_BENDING = 0.12, 2.6  # radians: in each mm, and in all


def best_diagram(
    problem: Problem, tiers: Sequence[Tier], frame: Box, leading: System, gauged: Collection[Answer]
) -> tuple[Diagram | None, float]:
    """With its slip cost times its penalty. None if no form fits in the frame and reads true."""
    placer = FormPlacer(frame, problem.samples, leading, gauged)
    best, least = None, math.inf
    for penalty, forms in tiers:
        unbeatable = penalty * _LEAST_SLIP_COST[len(problem.inputs) > 2]
        for form in forms() if least > unbeatable else ():
            diagram = placer.place(form)
            cost = penalty * _cost(diagram, problem) if diagram else math.inf
            if cost < least:
                best, least = diagram, cost
            if least <= unbeatable:
                break
    return best, least


def _cost(diagram: Diagram, problem: Problem) -> float:
    if diagram.shares_lines:
        return 1.0  # it has no rival
    trial = Readout(diagram, first_of(problem.samples, _SAMPLE_COUNT))
    regular = all(_is_regular(scale, diagram) for scale in diagram.scales.values())
    if not (
        regular
        and _reads_true(Readout(diagram, problem.samples) if diagram.fitted else trial, problem)
    ):
        return math.inf
    cost = trial.slip_cost()
    if not (cost < _UNUSABLE and all(_is_open(net, trial) for net in diagram.nets.values())):
        return math.inf
    if scale := diagram.scale_of(problem.answers[0]):
        share = np.linalg.norm(np.diff(scale.path, axis=0), axis=1).sum() / (
            diagram.top - diagram.bottom
        )
        cost *= max(_STUBBY / share, 1) ** 0.5
    if any(scale.marks.lacks_a_unit for scale in diagram.scales.values()):
        cost *= 1.25
    if count_of(problem.second_roots) and not shows_both_roots(diagram, problem):
        cost *= 4
    return cost


def shows_both_roots(diagram: Diagram, problem: Problem) -> bool:
    return _misaligned(Readout(diagram, problem.second_roots)) < _FITTED


def _misaligned(trial: Readout) -> float:
    """In mm. An isopleth that only grazes a scale is let off, as any error there is magnified."""
    errors = np.concatenate([trial.errors(a) * trial.modulus(a) for a in trial.answers])
    errors = np.sort(np.nan_to_num(errors, nan=math.inf))
    return float(errors[-1 if trial.diagram.fitted else int(0.98 * len(errors))])


def _reads_true(trial: Readout, problem: Problem) -> bool:
    """It gives each answer, within the frame, and none where there is none."""
    diagram, count = trial.diagram, count_of(trial.samples)
    height = diagram.top - diagram.bottom
    if not _misaligned(trial) < (
        _FITTED * max(height / _TALLEST_FRAME, 1) if diagram.fitted else _EXACT
    ):
        return False
    heights = np.array([points[:, 1] for points in trial.crossings.values()])
    if (np.abs(heights - diagram.bottom - height / 2) > height / 2 + 1).any():
        return False
    if len(problem.answers) > 1:
        return True
    (answer,) = problem.answers
    if not count_of(problem.second_roots) and (trial.meetings(answer) > 1).any():
        return False
    unanswered = Readout(diagram, first_of(problem.unanswered, count))
    return not (count_of(problem.unanswered) and unanswered.meetings(answer).any())


def _is_open(net: PlacedNet, trial: Readout) -> bool:
    """Whether its curves lie far enough apart: somewhere in a network, and mostly in a grid."""
    widths = [
        trial.spacing(net.line, v) * per_share(v, trial.samples[v]) for v in net.line.variables
    ]
    if net.walls:
        return bool(np.fmax.reduce(widths[-1]) > _NARROWEST_NETWORK)
    return bool(min(map(np.median, widths)) > _NARROWEST_GRID)


def _is_regular(scale: Scale, diagram: Diagram) -> bool:
    """Long enough, and with no bend so sharp that its ticks would run together."""
    steps = np.diff(scale.path, axis=0)
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(steps, axis=1))])
    if not along[-1] > _SHORTEST_SCALE * (diagram.top - diagram.bottom):
        return False
    if len(steps) == 1:
        return True
    even = np.linspace(0, along[-1], max(int(along[-1] / 2), 3))
    x, y = (np.diff(np.interp(even, along, scale.path[:, axis])) for axis in (0, 1))
    bends = np.abs(np.diff(np.unwrap(np.arctan2(y, x))))
    return bool(bends.max() < _SHARPEST_BEND * even[1] and bends.sum() < _MOST_BENDING)

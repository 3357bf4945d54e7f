"""Which of a problem's forms goes on the page."""

import logging
import math
from collections.abc import Collection, Sequence

import numpy as np

from nomogen.drawing.scene import Box
from nomogen.nomograph.forms import Tier
from nomogen.nomograph.layout.accuracy import Readout
from nomogen.nomograph.layout.diagram import Diagram, PlacedNet, Scale
from nomogen.nomograph.layout.placing import FormPlacer
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Answer, count_of, first_of
from nomogen.relations.units import System

_log = logging.getLogger(__name__)

# How far the straightedge may miss the true answer, in mm along its scale.
_FITTED_ERROR = 0.19  # leaves some of 0.25 mm for the frame to grow once the notes are set
_EXACT_ERROR = 0.02  # allows for the tables behind some exact scales
_GRAZING_QUANTILE = 0.98  # of the errors of an exact diagram; the rest only graze their scale
_TALLEST_FRAME = 176.0  # mm, in the book; an enlarged figure has its error enlarged
_OVERRUN = 1.0  # mm by which an isopleth may cross a line above or below the frame

# The search assumes that no form which is still untried has a lower slip cost than these.
_LEAST_COST_OF_TWO_INPUTS, _LEAST_COST_OF_MORE = 1.4, 2.0
_UNUSABLE_COST = 25.0  # half a millimetre is then a fourteenth of the answer's range
_SAMPLE_COUNT = 200  # enough for a mean cost; a fit is checked at every sample

# Factors on the cost, chosen by eye, for faults that a slip does not measure.
_SHORT_ANSWER = 0.6  # of the frame's height; a shorter scale costs the root of its shortfall
_ONE_UNIT_FACTOR = 1.25  # a scale has lost its second system of units
_LOST_ROOT_FACTOR = 4  # the equation has two answers, and only one is shown

# What cannot be lettered or read at all.
_SHORTEST_SCALE = 0.07  # of the frame's height
_NARROWEST_NETWORK, _NARROWEST_GRID = 5.0, 15.0  # mm from the first curve to the last
_SHARPEST_BEND, _MOST_BENDING = 0.12, 2.6  # radians: in each mm, and in all
_BEND_STEP = 2  # mm between the points at which bending is measured


def best_diagram(
    problem: Problem, tiers: Sequence[Tier], frame: Box, leading: System, gauged: Collection[Answer]
) -> tuple[Diagram | None, float]:
    """Chooses the form that reads best, and returns its diagram and its cost.

    The forms come in `tiers`, from the plainest to the last resort (see `forms.candidates`).

    1. Each form is placed in the `frame`. It is dropped if its lettering does not fit.
    2. Its diagram is read at many samples. It is dropped if it gives a wrong answer, or an answer
       where the equation has none, or if its scales are too short, bent or crowded to read.
    3. Its cost is the error in the answer when the straightedge slips, where 1 is the error on an
       ideal scale. That is raised for a few faults, and multiplied by the penalty of its tier.
    4. The lowest cost wins. The search stops once no later form is likely to be cheaper, so most
       equations never reach the slower tiers.

    `leading` is the first system of units, and the `gauged` answers need room for a scatter gauge.
    If every form is dropped, the diagram is None and the cost is infinite.
    """
    placer = FormPlacer(frame, problem.samples, leading, gauged)
    least_cost = _LEAST_COST_OF_MORE if len(problem.inputs) > 2 else _LEAST_COST_OF_TWO_INPUTS
    best, best_cost = None, math.inf
    for tier in tiers:
        unbeatable = tier.penalty * least_cost
        if best_cost <= unbeatable:
            break
        _log.debug("Trying %s, with a penalty of %g", tier.name, tier.penalty)
        for form in tier.forms():
            diagram = placer.place(form)
            if diagram is None:
                _log.debug("  dropped: its lettering does not fit")
                continue
            cost = tier.penalty * _cost(diagram, problem)
            if cost < best_cost:
                _log.debug("  best so far, at a cost of %.3g with the penalty", cost)
                best, best_cost = diagram, cost
            if best_cost <= unbeatable:
                break
    return best, best_cost


def shows_both_roots(diagram: Diagram, problem: Problem) -> bool:
    """Whether the diagram also gives the second answer, wherever the equation has two."""
    return _misalignment(Readout(diagram, problem.second_roots)) < _FITTED_ERROR


def _cost(diagram: Diagram, problem: Problem) -> float:
    """The diagram's slip cost times the factors for its faults. It is infinite if unusable."""
    if diagram.shares_lines:
        return 1.0  # there is only one such form, and it is the last to be tried
    readout = Readout(diagram, first_of(problem.samples, _SAMPLE_COUNT))
    if not all(_can_be_graduated(scale, diagram) for scale in diagram.scales.values()):
        return _dropped("a scale is too short or too bent")
    if not _reads_true(Readout(diagram, problem.samples) if diagram.fitted else readout, problem):
        return _dropped("it gives a wrong answer")
    cost = readout.slip_cost()
    if not (cost < _UNUSABLE_COST and all(_is_open(net, readout) for net in diagram.nets.values())):
        return _dropped("its values are too crowded to read")
    if scale := diagram.scale_of(problem.answers[0]):
        share = np.linalg.norm(np.diff(scale.path, axis=0), axis=1).sum() / diagram.height
        cost *= max(_SHORT_ANSWER / share, 1) ** 0.5
    if any(scale.marks.lacks_a_unit for scale in diagram.scales.values()):
        cost *= _ONE_UNIT_FACTOR
    if count_of(problem.second_roots) and not shows_both_roots(diagram, problem):
        cost *= _LOST_ROOT_FACTOR
    return cost


def _dropped(reason: str) -> float:
    """Logs why a diagram is unusable, and returns its infinite cost."""
    _log.debug("  dropped: %s", reason)
    return math.inf


def _misalignment(readout: Readout) -> float:
    """The greatest distance in mm by which the straightedge misses the true answer.

    An exact diagram is let off its worst few samples, since an isopleth that only grazes a scale
    magnifies any rounding error.
    """
    errors = np.concatenate([readout.errors(a) * readout.modulus(a) for a in readout.answers])
    errors = np.sort(np.nan_to_num(errors, nan=math.inf))
    worst = -1 if readout.diagram.fitted else int(_GRAZING_QUANTILE * len(errors))
    return float(errors[worst])


def _reads_true(readout: Readout, problem: Problem) -> bool:
    """Whether the diagram gives each answer, within the frame, and none where there is none."""
    diagram, height = readout.diagram, readout.diagram.height
    allowed = _FITTED_ERROR * max(height / _TALLEST_FRAME, 1) if diagram.fitted else _EXACT_ERROR
    if not _misalignment(readout) < allowed:
        return False
    heights = np.array([points[:, 1] for points in readout.crossings.values()])
    if (np.abs(heights - diagram.bottom - height / 2) > height / 2 + _OVERRUN).any():
        return False
    if len(problem.answers) > 1:
        return True
    (answer,) = problem.answers
    if not count_of(problem.second_roots) and (readout.meetings(answer) > 1).any():
        return False
    unanswered = Readout(diagram, first_of(problem.unanswered, count_of(readout.samples)))
    return not (count_of(problem.unanswered) and unanswered.meetings(answer).any())


def _is_open(net: PlacedNet, readout: Readout) -> bool:
    """Whether its curves lie far enough apart: somewhere in a network, and mostly in a grid."""
    widths = [readout.local_length(net.line, variable) for variable in net.line.variables]
    if net.is_network:
        return bool(np.fmax.reduce(widths[-1]) > _NARROWEST_NETWORK)
    return bool(min(map(np.median, widths)) > _NARROWEST_GRID)


def _can_be_graduated(scale: Scale, diagram: Diagram) -> bool:
    """Whether a scale is long enough, and has no bend so sharp that its ticks would meet."""
    steps = np.diff(scale.path, axis=0)
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(steps, axis=1))])
    if not along[-1] > _SHORTEST_SCALE * diagram.height:
        return False
    if len(steps) == 1:
        return True
    even = np.linspace(0, along[-1], max(int(along[-1] / _BEND_STEP), 3))
    x, y = (np.diff(np.interp(even, along, scale.path[:, axis])) for axis in (0, 1))
    bends = np.abs(np.diff(np.unwrap(np.arctan2(y, x))))
    return bool(bends.max() < _SHARPEST_BEND * even[1] and bends.sum() < _MOST_BENDING)

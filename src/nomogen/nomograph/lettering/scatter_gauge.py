"""The scatter of an answer, and the gauge that shows it beside the scale."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.drawing.options import BandChoice
from nomogen.drawing.placement import Obstacles, upright_angle
from nomogen.drawing.scene import Box, Item, Label, Lines
from nomogen.drawing.style import NORMAL, SMALL, Pen
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.text import Rich, joined, rich, width
from nomogen.nomograph import ranges
from nomogen.nomograph.layout import Scale
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Answer, Variable
from nomogen.relations.evidence import scatter, share_within_deviation
from nomogen.relations.numbers import rounded
from nomogen.relations.units import Array, System

GAUGE = Pen(0.65)
# Of 21 even steps across the data: near the top, then near the bottom, and last in the middle.
_STEP_COUNT, _FAVOURED_STEPS = 21, [15, 17, 13, 5, 3, 7, 19, 11, 9, 10, 1]
_SMALL_FACTOR = 1.02  # a smaller one needs a fourth figure

# Lengths in mm, chosen by eye. Places are listed best first.
_SERIF = 0.8  # to each side of a gauge, at its ends
_CENTRE_MARK_RATIO = 1.6  # the mark at its centre is so many times shorter
_SIDE_ROOM, _END_ROOM = 0.25, 2.5  # kept clear beside a gauge, and beyond its ends
_GAP = 1.9  # from the scale's labels
_SIDE_LABEL_GAP, _SIDE_LABEL_RISE, _SIDE_LABEL_CLEARANCE = 1, 1.7, 0.9  # two lines beside it
_END_LABEL_GAP, _END_LABEL_CLEARANCE = 1.2, 0.5  # one line beyond its end
# For a gauge beyond the end of a shared line.
_DETACHED_OFFSET, _DETACHED_LABEL_OFFSET = 2.2, 4.8  # from the line
_DROPS, _RISES = (4, 9), (14, 20)  # under the scale, and over it, clear of its heading


@dataclass(frozen=True)
class AnswerScatter:
    """The ±1σ of an answer: a `factor`, or else the published `deviation` in its own unit.

    `share` is the fraction of the `count` built units that it really holds, where that is known.
    """

    factor: float | None
    deviation: float
    count: int | None
    share: float | None

    def about(self, value: float) -> ranges.Span:
        """The ±1σ range round a value."""
        if self.factor:
            low, high = sorted((value / self.factor, value * self.factor))
            return low, high
        return value - self.deviation, value + self.deviation

    def places(self, answer: Variable) -> list[float]:
        """The values at which the gauge fits on the scale, with the best-looking first."""
        span = answer.span
        values = spaced_values(*(ranges.overlap(span, answer.data or span) or span), _STEP_COUNT)
        favoured = values[_FAVOURED_STEPS].tolist()
        return [v for v in favoured if all(ranges.contains(span, end) for end in self.about(v))]

    def written(self, answer: Answer, system: System) -> str:
        if self.factor:
            return f"×/÷ {rounded(self.factor, 4 if self.factor < _SMALL_FACTOR else 3)}"
        return f"±{answer.quantity.format(self.deviation, system, 2)}"


def scatters(problem: Problem, band: BandChoice) -> dict[Answer, AnswerScatter]:
    """The scatter of each answer that has one: from built units, or else as published."""
    if band == "none":
        return {}
    found = {}
    for answer in problem.answers:
        relation, catalogue = answer.relation, problem.catalogue
        measured = scatter(catalogue, relation)
        count = measured.count if measured else None
        if relation.deviation and (band == "published" or not measured):
            ratio = relation.unit_of(answer.quantity).factor / answer.quantity.unit.factor
            share = share_within_deviation(catalogue, relation)
            found[answer] = AnswerScatter(None, relation.deviation * ratio, count, share)
        elif measured and math.isfinite(measured.factor):
            found[answer] = AnswerScatter(measured.factor, 0.0, count, measured.share)
    return found


def gauge(
    scale: Scale, answer: Answer, scatter: AnswerScatter, system: System, ink: Obstacles
) -> list[Item]:
    """Draws a bracket as long as ±1σ beside the scale, or nothing if `ink` leaves no room.

    Where that length varies along the scale, the bracket is true where it stands.
    """
    title = symbol(answer.quantity) if scale.marks.detail.terse else rich("±1σ")
    words = (title, rich(scatter.written(answer, system)))
    for bracket, labels, clearance in _choices(scale, scatter, words):
        if ink.has_room(_around(bracket)) and all(ink.is_free(n, clearance) for n in labels):
            ink.add(bracket, *labels)
            return [bracket, *labels]
    return []


def _choices(
    scale: Scale, scatter: AnswerScatter, words: tuple[Rich, Rich]
) -> Iterator[tuple[Lines, list[Label], float]]:
    """Yields brackets with their labels and the labels' clearance, from the fullest to the bare."""
    if scale.marks.detail.terse:
        yield from _beyond_the_ends(scale, scatter, words)
    side = scale.marks.gauge_side
    brackets = list(_brackets(scale, scatter, side * (scale.marks.filled.on(side) + _GAP)))
    if scale.upright:
        for bracket in brackets:
            yield bracket, _horizontal_labels(bracket, words, side), _SIDE_LABEL_CLEARANCE
    for text, bracket in product((joined("  ", list(words)), words[1]), brackets):
        for label in _labels_in_line(bracket, text):
            yield bracket, [label], _END_LABEL_CLEARANCE
    for bracket in brackets:
        yield bracket, [], 0.0


def _brackets(scale: Scale, scatter: AnswerScatter, offset: float) -> Iterator[Lines]:
    """Yields a bracket at each of its places, `offset` mm from the scale.

    It is straight even beside a curve, so that dividers can take its length to the scale.
    """
    for value in scatter.places(scale.variable):
        low, high = scatter.about(value)
        (across,) = scale.normals(value)
        bottom, middle, top = scale.points([low, value, high]) + offset * across
        serif = _SERIF * across
        middle -= across * ((middle - bottom) @ across)
        bars = [(end - serif, end + serif) for end in (bottom, top)]
        centre = (middle - serif / _CENTRE_MARK_RATIO, middle + serif / _CENTRE_MARK_RATIO)
        yield Lines(np.array([(bottom, top), centre, *bars]), GAUGE)


def _beyond_the_ends(
    scale: Scale, scatter: AnswerScatter, words: tuple[Rich, Rich]
) -> Iterator[tuple[Lines, list[Label], float]]:
    """Yields choices under the scale and over its heading, for a bracket of constant length."""
    side, (bottom, top) = scale.marks.lone_side, np.sort(scale.path[:, 1])
    bracket = next(_brackets(scale, scatter, side * _DETACHED_OFFSET), None)
    if not (bracket and scatter.factor and scale.logarithmic):
        return
    text, (low, high) = joined("  ", list(words)), np.sort(bracket.points[0, :, 1])
    half = max(high - low, width(text, SMALL)) / 2
    x = scale.path[0, 0] + side * _DETACHED_LABEL_OFFSET
    under = [bottom - drop - half for drop in _DROPS]
    over = [top + rise + half for rise in _RISES]
    for y in (*under, *over):
        moved = Lines(bracket.points + np.array([0, y - (low + high) / 2]), GAUGE)
        yield moved, [Label(x, y, text, SMALL, "centre", "middle", 90)], _END_LABEL_CLEARANCE


def _around(bracket: Lines) -> Array:
    """The corners of the rectangle that must be clear round a bracket."""
    bottom, top = bracket.points[0]
    length = np.linalg.norm(top - bottom)
    along = (top - bottom) / length
    box = Box(-_END_ROOM, -_SERIF - _SIDE_ROOM, length + _END_ROOM, _SERIF + _SIDE_ROOM)
    return np.asarray(bottom + box.corners() @ np.array([along, (-along[1], along[0])]))


def _horizontal_labels(bracket: Lines, words: tuple[Rich, Rich], side: int) -> list[Label]:
    """The two words, one over the other, beside the middle of an upright bracket."""
    x, y = bracket.points[1].mean(axis=0) + np.array([side * (_SERIF + _SIDE_LABEL_GAP), 0])
    return [
        Label(x, y + rise, text, NORMAL, "left" if side > 0 else "right", "middle")
        for text, rise in zip(words, (_SIDE_LABEL_RISE, -_SIDE_LABEL_RISE), strict=True)
    ]


def _labels_in_line(bracket: Lines, text: Rich) -> Iterator[Label]:
    """Yields places for a label beyond either end of the bracket, where it needs no more width."""
    ends = bracket.points[0]
    angle = upright_angle(ends[1] - ends[0])
    along = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    first, last = ends[np.argsort(ends @ along)]
    (x, y), (other_x, other_y) = last + _END_LABEL_GAP * along, first - _END_LABEL_GAP * along
    yield Label(x, y, text, SMALL, "left", "middle", angle)
    yield Label(other_x, other_y, text, SMALL, "right", "middle", angle)

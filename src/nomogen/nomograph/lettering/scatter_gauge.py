"""The scatter of an answer, and the gauge that shows it beside the scale."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, product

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
_SERIF = 0.8
_ROOM = (0.25, 2.5)  # kept clear beside a gauge, and above and below it


@dataclass(frozen=True)
class AnswerScatter:
    """±1σ as a factor, or else as the published deviation in the quantity's own unit.

    `share` is the fraction of the `count` built units that it really holds, where that is known.
    """

    factor: float | None
    deviation: float
    count: int | None
    share: float | None

    def about(self, value: float) -> ranges.Span:
        if self.factor:
            low, high = sorted((value / self.factor, value * self.factor))
            return low, high
        return value - self.deviation, value + self.deviation

    def places(self, answer: Variable) -> list[float]:
        """Values at which the gauge fits on the scale, the handsomest first."""
        span = answer.span
        values = spaced_values(*(ranges.overlap(span, answer.data or span) or span), 21)
        favoured = values[[15, 17, 13, 5, 3, 7, 19, 11, 9, 10, 1]].tolist()
        return [v for v in favoured if all(ranges.holds(span, end) for end in self.about(v))]

    def written(self, answer: Answer, system: System) -> str:
        if self.factor:
            return f"×/÷ {rounded(self.factor, 4 if self.factor < 1.02 else 3)}"
        return f"±{answer.quantity.format(self.deviation, system, 2)}"


def scatters(problem: Problem, band: BandChoice) -> dict[Answer, AnswerScatter]:
    found = {}
    for answer in problem.answers if band != "none" else ():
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
    """A bracket as long as ±1σ. Where that length varies, it is true where it stands."""
    side = scale.marks.gauge_side
    offset = side * (scale.marks.filled[side > 0] + 1.9)
    brackets = list(_brackets(scale, scatter, offset))
    whose = symbol(answer.quantity) if scale.marks.detail.terse else rich("±1σ")
    words = (whose, rich(scatter.written(answer, system)))
    choices = chain(
        _beyond_the_ends(scale, scatter, words) if scale.marks.detail.terse else (),
        ((b, _level_labels(b, words, side), 0.9) for b in brackets if scale.upright),
        (
            (bracket, [label], 0.5)
            for text, bracket in product((joined("  ", list(words)), words[1]), brackets)
            for label in _labels_in_line(bracket, text)
        ),
        ((bracket, [], 0.0) for bracket in brackets),
    )
    for bracket, labels, clearance in choices:
        if ink.has_room(_around(bracket)) and all(ink.is_free(n, clearance) for n in labels):
            ink.add(bracket, *labels)
            return [bracket, *labels]
    return []


def _brackets(scale: Scale, scatter: AnswerScatter, offset: float) -> Iterator[Lines]:
    """Straight, so that dividers can take their length to the scale."""
    for value in scatter.places(scale.variable):
        low, high = scatter.about(value)
        (across,) = scale.normals(value)
        bottom, middle, top = scale.points([low, value, high]) + offset * across
        serif = _SERIF * across
        middle -= across * ((middle - bottom) @ across)
        bars = [(end - serif, end + serif) for end in (bottom, top)]
        centre = (middle - serif / 1.6, middle + serif / 1.6)
        yield Lines(np.array([(bottom, top), centre, *bars]), GAUGE)


def _beyond_the_ends(
    scale: Scale, scatter: AnswerScatter, words: tuple[Rich, Rich]
) -> Iterator[tuple[Lines, list[Label], float]]:
    """On a crowded sheet: under its scale's labels, or else over its heading."""
    side, (foot, head) = scale.marks.lone, np.sort(scale.path[:, 1])
    bracket = next(_brackets(scale, scatter, side * 2.2), None)
    if bracket and scatter.factor and scale.logarithmic:
        text, (low, high) = joined("  ", list(words)), np.sort(bracket.points[0, :, 1])
        half = max(high - low, width(text, SMALL)) / 2
        for y in (foot - 4 - half, foot - 9 - half, head + 14 + half, head + 20 + half):
            moved = Lines(bracket.points + np.array([0, y - (low + high) / 2]), GAUGE)
            x = scale.path[0, 0] + side * 4.8
            yield moved, [Label(x, y, text, SMALL, "centre", "middle", 90)], 0.5


def _around(bracket: Lines) -> Array:
    bottom, top = bracket.points[0]
    along = (top - bottom) / np.linalg.norm(top - bottom)
    box = Box(
        -_ROOM[1], -_SERIF - _ROOM[0], np.linalg.norm(top - bottom) + _ROOM[1], _SERIF + _ROOM[0]
    )
    return np.asarray(bottom + box.corners() @ np.array([along, along[::-1] * (-1, 1)]))


def _level_labels(bracket: Lines, words: tuple[Rich, Rich], side: int) -> list[Label]:
    x, y = bracket.points[1].mean(axis=0) + np.array([side * (_SERIF + 1), 0])
    return [
        Label(x, y + rise, text, NORMAL, "left" if side > 0 else "right", "middle")
        for text, rise in zip(words, (1.7, -1.7), strict=True)
    ]


def _labels_in_line(bracket: Lines, text: Rich) -> Iterator[Label]:
    """Beyond either end of the bracket, so as to need no more width."""
    ends = bracket.points[0]
    angle = upright_angle(ends[1] - ends[0])
    along = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    first, last = ends[np.argsort(ends @ along)]
    (x, y), (other_x, other_y) = last + 1.2 * along, first - 1.2 * along
    yield Label(x, y, text, SMALL, "left", "middle", angle)
    yield Label(other_x, other_y, text, SMALL, "right", "middle", angle)

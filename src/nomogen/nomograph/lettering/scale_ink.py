"""The ink of a scale: its stem (the line itself), ticks and labels, and the marks beside them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nomogen.drawing.geometry import outside
from nomogen.drawing.graduation.slide_rule import CLOSEST_LABELS, CLOSEST_TICKS, Rank, graduate
from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Box, Item, Label, Lines, Markers
from nomogen.drawing.style import SMALL, Pen
from nomogen.drawing.type.text import FIGURE_HEIGHT, width
from nomogen.nomograph import ranges
from nomogen.nomograph.forms.alignment import Function
from nomogen.nomograph.layout import Diagram, Scale
from nomogen.nomograph.layout.scale_marks import LABEL_GAP, SPEED_TICK, SpeedColumn
from nomogen.nomograph.variables import Variable
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import Array, System, convert

STEM = Pen(0.9)
EXTRAPOLATED = Pen(0.6, dashes=(3.2, 2.4))
TICK_PENS = (Pen(0.5), Pen(0.4), Pen(0.3), Pen(0.3))
SPEED_COLUMN_PEN = Pen(0.3)

# Lengths in mm, chosen by eye.
_SPEED_PITCH = 2.9  # the least between two labels of synchronous speeds
_UNLABELLED_SPEED_TICK = 0.55  # as a share of a labelled one
_LABEL_CLEARANCE = 0.25  # round a label that must keep off other ink
_SIDE_BY_SIDE_GAP = 2.2  # between labels along a horizontal scale
_DIAMOND_SIZE = 2.0  # marks a standard size
_STEM_HALF_WIDTH = 0.1  # within which two scales are on one line


class Ticks(NamedTuple):
    """The ticks of a scale. `values` are in the quantity's own unit, and `shown` as labelled."""

    values: Array
    ranks: NDArray[np.intp]
    shown: Array

    @classmethod
    def along(
        cls, variable: Variable, system: System, distance: Function, pitch: float = CLOSEST_LABELS
    ) -> "Ticks":
        """Graduates a scale, given the `distance` along it in mm of each value.

        `pitch` is the least distance between labels.
        """
        quantity = variable.quantity

        def in_own_unit(shown: Array) -> Array:
            return convert(shown, quantity.shown_in(system), quantity.unit).clip(*variable.span)

        low, high = (quantity.shown(end, system) for end in variable.span)
        ticks = graduate(lambda shown: distance(in_own_unit(shown)), low, high, pitch)
        shown = np.array([tick.value for tick in ticks])
        return cls(
            in_own_unit(shown), np.array([tick.rank for tick in ticks], dtype=np.intp), shown
        )

    @property
    def labelled(self) -> Array:
        return self.values[self.ranks <= Rank.MINOR]


def ticks_of(scale: Scale, system: System) -> Ticks:
    """The ticks of a placed scale, in one system of units."""

    def distance(values: Array) -> Array:
        steps = np.linalg.norm(np.diff(scale.points(values), axis=0), axis=1)
        return np.concatenate([[0.0], np.cumsum(steps)])

    return Ticks.along(scale.variable, system, distance, _label_pitch(scale))


def scale_ink(scale: Scale, others: Obstacles | None = None) -> list[Item]:
    """Draws a scale's ticks, labels and marks, but not its stem.

    Given the `others` on the page, it leaves out any label that would touch something.
    """
    items = list(_ink(scale))
    if others is None:
        return items
    lines = [item for item in items if not isinstance(item, Label)]
    others.add(*lines)
    labels = sorted((n for n in items if isinstance(n, Label)), key=lambda label: -label.size)
    return [*lines, *(label for label in labels if others.place([label], _LABEL_CLEARANCE))]


def _ink(scale: Scale) -> Iterator[Item]:
    for side, system in scale.marks.units_by_side.items():
        yield from _graduation(scale, system, side)
    for column in scale.speed_columns:
        yield from _speed_column(scale, column)
    if sizes := standard_sizes(scale):
        yield Markers(scale.points(sizes), "diamond", _DIAMOND_SIZE, hollow=True)


def fence(scale: Scale) -> Lines:
    """Two unseen lines that keep other lettering out from among an upright scale's labels."""
    left, right = scale.marks.filled if scale.upright else (0.0, 0.0)
    return Lines(np.array([scale.path + np.array([shift, 0]) for shift in (-left, right)]))


def standard_sizes(scale: Scale) -> list[float]:
    """The standard sizes that lie on the scale."""
    variable = scale.variable
    sizes = variable.standard.values if variable.standard else ()
    return [size for size in sizes if ranges.contains(variable.span, size)]


def extrapolated(scale: Scale) -> list[ranges.Span]:
    """The stretches of the scale that lie beyond its data."""
    (low, high), data = scale.variable.span, scale.variable.data
    if data is None:
        return []
    beyond = ((low, min(data[0], high)), (max(data[1], low), high))
    return [(a, b) for a, b in beyond if a < b and not ranges.contains(data, (a + b) / 2)]


def stems(diagram: Diagram) -> Iterator[Lines]:
    """Yields the stems of all the scales.

    Where two scales share a line it is drawn once, by the one whose data are known.
    """
    scales = sorted(diagram.scales.values(), key=lambda scale: not scale.variable.data)
    taken = np.empty((0, 4, 2))
    for scale in scales:
        for part in _stem(scale):
            pieces = outside(part.points[0], taken) if diagram.shares_lines else part.points
            yield from (Lines.through(piece, part.pen) for piece in pieces)
        if diagram.shares_lines:
            (x, low), (_, high) = np.sort(scale.path, axis=0)
            strip = Box(x - _STEM_HALF_WIDTH, low, x + _STEM_HALF_WIDTH, high)
            taken = np.append(taken, [strip.corners()], axis=0)


def _stem(scale: Scale) -> Iterator[Lines]:
    """Yields the stem of a scale: solid across its data, and dashed beyond them."""
    variable = scale.variable
    if solid := ranges.overlap(variable.span, variable.data or variable.span):
        yield Lines.through(scale.outline(*solid), STEM)
    for span in extrapolated(scale):
        yield Lines.through(scale.outline(*span), EXTRAPOLATED)


def _graduation(scale: Scale, system: System, side: int) -> Iterator[Item]:
    """Yields the ticks and labels on one side of a scale."""
    detail, (values, ranks, shown) = scale.marks.detail, ticks_of(scale, system)
    roots, outward = scale.points(values), side * scale.normals(values)
    for rank in Rank:
        own = ranks == rank
        tips = roots[own] + detail.tick_lengths[rank] * outward[own]
        yield Lines(np.stack([roots[own], tips], axis=1), TICK_PENS[rank])
    for index in np.flatnonzero(ranks <= Rank.MINOR):
        text = trimmed(shown[index], 9)
        size = detail.type_size if ranks[index] == Rank.MAJOR else SMALL
        half = np.array([width(text, size), FIGURE_HEIGHT * size * MM_PER_POINT]) / 2
        # The label is centred on the line of its tick, clear of the longest ticks.
        distance_out = detail.tick_lengths[0] + LABEL_GAP + half @ np.abs(outward[index])
        x, y = roots[index] + distance_out * outward[index]
        yield Label(x, y, text, size, "centre", "middle")


def _label_pitch(scale: Scale) -> float:
    """The least distance between labels. They stay horizontal, so a slanting scale needs more."""
    run, rise = np.abs(np.diff(scale.path, axis=0)).T
    steepness = float(np.min(rise / np.maximum(np.hypot(run, rise), 1e-12)))
    return min(
        CLOSEST_LABELS / max(steepness, 0.01), 2 * scale.marks.half_label + _SIDE_BY_SIDE_GAP
    )


def _speed_column(scale: Scale, column: SpeedColumn) -> Iterator[Item]:
    """Yields a column of synchronous speeds. Where labels would crowd, round speeds get them."""
    (x, bottom), (_, top) = scale.outline(*scale.variable.span) + np.array([column.offset, 0])
    heights = scale.points([speed.speed for speed in column.speeds])[:, 1]
    # The speeds lie ever closer together, so those with room for a tick are the first.
    count = 1 + int(np.sum(np.abs(np.diff(heights)) >= CLOSEST_TICKS))
    marks = dict(zip(column.speeds[:count], heights.tolist(), strict=False))
    labelled: list[float] = []
    # Multiples of 5 rpm come first, then whole numbers, and then multiples of 8 poles.
    for speed in sorted(marks, key=lambda s: (s.speed % 5 > 0, s.speed % 1 > 0, s.poles % 8)):
        if all(abs(marks[speed] - y) >= _SPEED_PITCH for y in labelled):
            labelled.append(marks[speed])
            text = scale.marks.speed_label(speed)
            yield Label(x + SPEED_TICK + LABEL_GAP, marks[speed], text, SMALL, "left", "middle")
    ticks = []
    for y in marks.values():
        length = SPEED_TICK if y in labelled else SPEED_TICK * _UNLABELLED_SPEED_TICK
        ticks.append([(x, y), (x + length, y)])
    yield Lines.through([(x, bottom), (x, top)], SPEED_COLUMN_PEN)
    yield Lines(np.array(ticks), TICK_PENS[Rank.MINOR])

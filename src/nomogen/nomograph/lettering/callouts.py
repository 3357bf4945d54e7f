"""The lettering of a solution: the value at each scale, and the number of each isopleth."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import partial
from itertools import product, takewhile

import numpy as np

from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Across, Label
from nomogen.drawing.style import SMALL
from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.text import Rich, bold, italic, rich, width
from nomogen.nomograph.forms import Line
from nomogen.nomograph.layout import Scale
from nomogen.nomograph.layout.scale_marks import LEFT, RIGHT
from nomogen.nomograph.lettering.amounts import amount
from nomogen.nomograph.lettering.solution import Solution
from nomogen.relations.units import System

# Lengths in mm. Places are listed best first, and were chosen by eye.
ROW = 3.2  # each solution has a row of this height under the scales
_FIRST_ROW = 3.9  # from the end of a scale down to the middle of the first row
_ROWS, _ROWS_UNDER_A_SLANT = 2, 4  # rows tried under an upright scale, and under a slanting one
_NEAR_BOTTOM = 3 * ROW  # a scale that ends so near the frame's bottom has its value in that row
_SHIFTS: Sequence[float] = (0, 1.5, -1.5, 3, -3, 5, -5, 7, -7)  # along a row
_WIDE_SHIFTS = sorted(range(-45, 46, 3), key=abs)  # under a network, which has several values
_CLEARANCE = 0.55  # round a value
_ROOM_FOR_A_VALUE = 12.0  # between scales; with less, a value would seem to belong to either
_GAP = 2.6  # from a scale's own labels: more than a word space
_RISES = (2.3, 4.2)  # of a value above or below its isopleth
_ISOPLETH_SIDE_BONUS = 8  # a value goes so much farther out to stand by its isopleth
_SLANT_GAPS = (1.5, 3.5, 6)  # from the labels of a slanting scale
_HALF_TEXT_HEIGHT = 1.2
_NUMBER_LIFT = 2.0  # of an isopleth's number from the isopleth
_NAME_CLEARANCE, _NUMBER_CLEARANCE = 0.8, 0.4  # round "Stroke 1", and round the shorter "(1)"
_NAME_MARGIN = 5  # from the middle of "Stroke 1" to the labels of a scale


def values(solution: Solution, system: System, ink: Obstacles, bottom: float) -> list[Label]:
    """The labels for a solution's values, which are also added to `ink`.

    They all stand beside their crossings if a single isopleth leaves room. Otherwise they stand
    under their scales, below `bottom`, and without their symbols if need be. The notes give every
    value, so one that fits nowhere is left out.
    """
    diagram = solution.diagram
    lines = {v: line for line in solution.crossings for v in line.variables}
    for variable in lines:
        if scale := diagram.scale_of(variable):
            lines[variable] = scale.line
    under, beside = partial(_under, solution, bottom), partial(_beside, solution)

    def lettered(
        places: Callable[[Line, Rich], Iterable[Label]], named: bool
    ) -> Iterator[Label | None]:
        trial = copy(ink)
        for variable, value in solution.reading.items():
            number = amount(variable, value, system)
            sign, number = (symbol(variable.quantity), f" = {number}") if named else ("", number)
            text = rich(sign, bold(number) if solution.style.bold else number)
            yield trial.place(places(lines[variable], text), _CLEARANCE)

    roomy = diagram.gap >= _ROOM_FOR_A_VALUE and not (diagram.pivots or diagram.nets)
    for places in (beside, under) if roomy else (under,):
        until_one_fails = takewhile(bool, lettered(places, named=True))
        labels = list(filter(None, until_one_fails))
        if len(labels) == len(solution.reading):
            break
    else:
        labels = list(filter(None, lettered(under, named=False)))
    ink.add(*labels)
    return labels


def isopleth_numbers(solution: Solution, ink: Obstacles) -> Iterator[Label]:
    """Yields a label along each isopleth, if there are several: its name, or just its number."""
    isopleths = solution.diagram.isopleths
    if len(isopleths) < 2:
        return
    for number, isopleth in enumerate(isopleths, 1):
        left, right = sorted(solution.ends(isopleth), key=lambda end: end[0])
        run, rise = right - left + (1e-9, 0)
        angle = math.atan(rise / run)
        spots = list(_along(left[0], left[1], run, angle))
        roomy = [spot for spot in spots if _between_scales(solution, spot[0])]
        degrees, colour = math.degrees(angle), solution.colour
        for text, tried, clearance in (
            (f"Stroke {number}", roomy, _NAME_CLEARANCE),
            (f"({number})", spots, _NUMBER_CLEARANCE),
        ):
            places = (
                Label(x, y, italic(text), SMALL, "centre", "middle", degrees, colour)
                for x, y in tried
            )
            if label := ink.place(places, clearance):
                yield label
                break


def _along(x: float, y: float, run: float, angle: float) -> Iterator[tuple[float, float]]:
    """Yields places just above and below an isopleth, every 2 mm from its middle outward."""
    middle_first = sorted(range(3, int(run) - 1, 2), key=lambda step: abs(step - run / 2))
    for step, lift in product(middle_first, (_NUMBER_LIFT, -_NUMBER_LIFT)):
        yield x + step, y + step * math.tan(angle) + lift / math.cos(angle)


def _between_scales(solution: Solution, x: float) -> bool:
    """Whether `x` is well clear of the lettering of every upright scale."""
    for scale in solution.diagram.scales.values():
        at, (left, right) = scale.path[0, 0], scale.marks.filled
        if scale.upright and at - left - _NAME_MARGIN < x < at + right + _NAME_MARGIN:
            return False
    return True


def _under(solution: Solution, bottom: float, line: Line, text: Rich) -> Iterator[Label]:
    """Yields places for a value under the frame, or under its scale if that stops well short."""
    diagram, scale = solution.diagram, solution.diagram.scales.get(line)
    points, shifts = diagram.outline(line), _SHIFTS
    x, end = points[points[:, 1].argmin()]
    if scale is None or scale.marks.edge_side:
        x, end, shifts = solution.crossings[line][0], bottom, _WIDE_SHIFTS
    elif not scale.upright:
        yield from _beside(solution, line, text)
    y = bottom if end < diagram.bottom + _NEAR_BOTTOM else end
    row_count = _ROWS_UNDER_A_SLANT if scale and not scale.upright else _ROWS
    spaced = rich(NO_BREAK, text, NO_BREAK)
    for row, shift in product(range(row_count), shifts):
        height = y - _FIRST_ROW - row * ROW
        yield Label(x + shift, height, spaced, SMALL, "centre", "middle", colour=solution.colour)


def _beside(solution: Solution, line: Line, text: Rich) -> Iterator[Label]:
    """Yields places for a value near its crossing, just outside the scale's own lettering."""
    scale = solution.diagram.scales[line]
    near = _sides(solution, scale)
    sizes = dict.fromkeys((scale.marks.detail.type_size, SMALL))
    for size, (side, x, y), rise, way in product(sizes, near, _RISES, (1, -1)):
        across: Across = "left" if side == RIGHT else "right"
        yield Label(x, y + way * rise, text, size, across, "middle", colour=solution.colour)
    if not scale.upright:
        (normal,) = scale.normals(solution.reading[scale.variable])
        bare_first = sorted((RIGHT, LEFT), key=lambda side: side in scale.marks.units_by_side)
        half = np.array([width(text, SMALL) / 2, _HALF_TEXT_HEIGHT]) @ np.abs(normal)
        for side, gap in product(bare_first, _SLANT_GAPS):
            distance = scale.marks.ink.on(side) + gap + half
            x, y = solution.crossings[line] + side * normal * distance
            yield Label(x, y, text, SMALL, "centre", "middle", colour=solution.colour)


def _sides(solution: Solution, scale: Scale) -> list[tuple[int, float, float]]:
    """The (side, x, y) at which the isopleth leaves the scale's lettering, with the best first.

    On a side that has no isopleth, the point is horizontally beside the crossing.
    """
    x, y = solution.crossings[scale.line]
    slopes = _slopes(solution, scale.line)
    offsets = {side: side * (scale.marks.filled.on(side) + _GAP) for side in (RIGHT, LEFT)}

    def cost(side: int) -> float:
        return abs(offsets[side]) - (_ISOPLETH_SIDE_BONUS if side in slopes else 0)

    return [
        (side, x + offsets[side], y + offsets[side] * slopes.get(side, 0.0))
        for side in sorted(offsets, key=cost)
    ]


def _slopes(solution: Solution, line: Line) -> dict[int, float]:
    """The slope of the isopleth that leaves this line's crossing, on each side that has one."""
    slopes = {}
    for isopleth in solution.diagram.isopleths:
        if line in isopleth.lines:
            for run, rise in solution.ends(isopleth) - solution.crossings[line]:
                if abs(run) > 0.1:  # or else this end is the crossing itself
                    slopes[RIGHT if run > 0 else LEFT] = rise / run
    return slopes

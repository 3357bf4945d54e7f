"""The lettering of a solution: the value at each scale, and the number of each isopleth."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import product, takewhile

import numpy as np

from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Label
from nomogen.drawing.style import SMALL
from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.text import Rich, bold, italic, rich, width
from nomogen.nomograph.forms import Line
from nomogen.nomograph.layout import Scale
from nomogen.nomograph.lettering.amounts import amount
from nomogen.nomograph.lettering.solution import Solution
from nomogen.relations.units import System

ROW = 3.2  # mm; each solution has a row of this height under the scales
_CLEARANCE = 0.55
_GAP = 2.6  # from a scale's own labels: more than a word space
_SHIFTS: Sequence[float] = (0, 1.5, -1.5, 3, -3, 5, -5, 7, -7)
_WIDE_SHIFTS = sorted(range(-45, 46, 3), key=abs)
_ROOM_FOR_A_VALUE = 12.0  # between scales; with less, a value would seem to belong to either


def values(solution: Solution, system: System, ink: Obstacles, foot: float) -> list[Label]:
    """All beside their crossings if a lone isopleth leaves room, or else all under their scales.

    That is below `foot`. The notes give every value, so one that fits nowhere is left out.
    """
    diagram, hand = solution.diagram, solution.hand
    lines = {v: line for line in solution.crossings for v in line.variables}
    lines |= {v: scale.line for v in lines if (scale := diagram.scale_of(v))}
    under, beside = partial(_under, solution, foot), partial(_beside, solution)

    def lettered(
        places: Callable[[Line, Rich], Iterable[Label]], named: bool
    ) -> Iterator[Label | None]:
        trial = copy(ink)
        for variable, value in solution.reading.items():
            number = f"{' = ' * named}{amount(variable, value, system)}"
            sign = symbol(variable.quantity) if named else ""
            text = rich(sign, bold(number) if hand.bold else number)
            yield trial.place(places(lines[variable], text), _CLEARANCE)

    roomy = diagram.gap >= _ROOM_FOR_A_VALUE and not (diagram.pivots or diagram.nets)
    for places in (beside, under) if roomy else (under,):
        labels = list(filter(None, takewhile(bool, lettered(places, named=True))))
        if len(labels) == len(solution.reading):
            break
    else:
        labels = list(filter(None, lettered(under, named=False)))
    ink.add(*labels)
    return labels


def isopleth_numbers(solution: Solution, ink: Obstacles) -> Iterator[Label]:
    """Written along each isopleth, where there is more than one."""
    isopleths = solution.diagram.isopleths
    for number, isopleth in enumerate(isopleths if len(isopleths) > 1 else (), 1):
        left, right = sorted(solution.ends(isopleth), key=lambda end: end[0])
        run, rise = right - left + (1e-9, 0)
        angle = math.atan(rise / run)
        spots = list(_along(left[0], left[1], run, angle))
        roomy = [spot for spot in spots if _between_scales(solution, spot[0])]
        for text, tried, clearance in (
            (f"Stroke {number}", roomy, 0.8),
            (f"({number})", spots, 0.4),
        ):
            places = (
                Label(
                    x,
                    y,
                    italic(text),
                    SMALL,
                    "centre",
                    "middle",
                    math.degrees(angle),
                    solution.colour,
                )
                for x, y in tried
            )
            if label := ink.place(places, clearance):
                yield label
                break


def _along(x: float, y: float, run: float, angle: float) -> Iterator[tuple[float, float]]:
    """Just above and below an isopleth, from its middle outward."""
    middle_first = sorted(range(3, int(run) - 1, 2), key=lambda step: abs(step - run / 2))
    for step, lift in product(middle_first, (2.0, -2.0)):
        yield x + step, y + step * math.tan(angle) + lift / math.cos(angle)


def _between_scales(solution: Solution, x: float) -> bool:
    diagram = solution.diagram
    uprights = ((s.path[0, 0], s.marks.filled) for s in diagram.scales.values() if s.upright)
    return not any(at - left - 5 < x < at + right + 5 for at, (left, right) in uprights)


def _under(solution: Solution, foot: float, line: Line, text: Rich) -> Iterator[Label]:
    """Values share a row under the frame, unless their scales stop well short of it."""
    diagram, scale = solution.diagram, solution.diagram.scales.get(line)
    points, shifts = diagram.outline(line), _SHIFTS
    x, end = points[points[:, 1].argmin()]
    if scale is None or scale.marks.only:
        x, end, shifts = solution.crossings[line][0], foot, _WIDE_SHIFTS
    elif not scale.upright:
        yield from _beside(solution, line, text)
    y = foot if end < diagram.bottom + 3 * ROW else end
    for row, shift in product((0, 1, 2, 3) if scale and not scale.upright else (0, 1), shifts):
        height, spaced = y - 3.9 - row * ROW, rich(NO_BREAK, text, NO_BREAK)
        yield Label(x + shift, height, spaced, SMALL, "centre", "middle", colour=solution.colour)


def _beside(solution: Solution, line: Line, text: Rich) -> Iterator[Label]:
    scale = solution.diagram.scales[line]
    near = _sides(solution, scale)
    sizes = dict.fromkeys((scale.marks.detail.type_size, SMALL))
    for size, (side, x, y), rise, way in product(sizes, near, (2.3, 4.2), (1, -1)):
        label = Label(x, y + way * rise, text, size, "left" if side > 0 else "right", "middle")
        yield replace(label, colour=solution.colour)
    if not scale.upright:
        (normal,) = scale.normals(solution.reading[scale.variable])
        bare_first = sorted((1, -1), key=lambda side: side in scale.marks.faces)
        half = np.array([width(text, SMALL) / 2, 1.2]) @ np.abs(normal)
        for side, gap in product(bare_first, (1.5, 3.5, 6)):
            x, y = solution.crossings[line] + side * normal * (
                scale.marks.ink[side > 0] + gap + half
            )
            yield Label(x, y, text, SMALL, "centre", "middle", colour=solution.colour)


def _sides(solution: Solution, scale: Scale) -> list[tuple[int, float, float]]:
    """(side, x, y) where the isopleth, or else the level, leaves the scale's own lettering."""
    x, y = solution.crossings[scale.line]
    slopes = _slopes(solution, scale.line)
    outs = {side: side * (scale.marks.filled[side > 0] + _GAP) for side in (1, -1)}
    nearest_first = sorted(outs, key=lambda side: abs(outs[side]) - 8 * (side in slopes))
    return [(s, x + outs[s], y + outs[s] * slopes.get(s, 0.0)) for s in nearest_first]


def _slopes(solution: Solution, line: Line) -> dict[int, float]:
    """Of the isopleth that leaves this line's crossing to the left (−1) and to the right (1)."""
    slopes = {}
    for isopleth in solution.diagram.isopleths:
        if line in isopleth.lines:
            for run, rise in solution.ends(isopleth) - solution.crossings[line]:
                if abs(run) > 0.1:
                    slopes[1 if run > 0 else -1] = rise / run
    return slopes

"""The key: the nomograph in miniature, with its isopleths numbered in order."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Area, Box, Item, Label, Lines, Markers
from nomogen.drawing.style import BLACK, BLUE, DASH_DOT, FRAME, HAIRLINE, SMALL, THIN, Pen
from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.text import bold, joined
from nomogen.nomograph.forms import Isopleth, Line
from nomogen.nomograph.layout import Diagram, PlacedNet, Readout
from nomogen.nomograph.lettering.net_ink import pieces_within
from nomogen.nomograph.lettering.solution import EXAMPLE, Solution
from nomogen.nomograph.variables import Reading, Samples
from nomogen.relations.units import Array

PIVOT_PEN = Pen(0.5, BLACK, DASH_DOT)
_SMALL_PIVOT_PEN = replace(THIN, dashes=(2.5, 1, 0.6, 1))
_TRIED = 150
_ISOPLETH = Pen(0.6, BLUE)


def pivot_name(number: int, count: int) -> str:
    return f"turning line{NO_BREAK}{number}" if count > 1 else "turning line"


def key(diagram: Diagram, example: Reading, samples: Samples, box: Box) -> list[Item]:
    """Inputs are solid dots; what is read is hollow, and an arrow points at it."""
    solution = Solution.on(diagram, _clearest(diagram, example, samples), EXAMPLE)
    shrink = _Shrink(diagram, Box(box.left + 3.5, box.bottom + 4.2, box.right - 3.5, box.top - 7.5))
    outlines = {line: shrink(_outline(diagram, line)) for line in solution.crossings}
    items: list[Item] = [Area(box.corners(), pen=Pen(0.3))]
    items.append(Label(box.left + 1.4, box.top - 1.4, bold("Key"), SMALL, upward="top"))
    for line, points in outlines.items():
        if net := diagram.nets.get(line):
            items += [Lines.through(shrink(curve), HAIRLINE) for curve in _curves(diagram, net)]
        else:
            items.append(Lines.through(points, FRAME if line.variable else _SMALL_PIVOT_PEN))
    items += [Lines.through(shrink(ends), _ISOPLETH) for ends in solution.segments]
    arrows = [shrink(_arrow(solution, s)) for s in diagram.isopleths if len(s.results) == 1]
    items += [_arrowhead(ends) for ends in arrows if np.ptp(ends, axis=0).max() > 2.5]
    for line, point in solution.crossings.items():
        read = line.variable is None or line.has_answer
        items.append(Markers(shrink(point[np.newaxis]), "circle", 1.2, BLUE, hollow=read))
    ink = Obstacles(items, box)
    named = (_names(diagram, line, points) for line, points in outlines.items() if line.variable)
    numbered = (_numbers(n, ends) for n, ends in enumerate(arrows, 1) if len(diagram.isopleths) > 1)
    labels = [ink.place(places, 0.3) for places in (*named, *numbered)]
    return [*items, *filter(None, labels)]


def _clearest(diagram: Diagram, example: Reading, samples: Samples) -> Reading:
    """The example, unless other values set several isopleths further apart."""
    if not diagram.pivots:
        return example
    trial = Readout(diagram, {v: np.append(example[v], x[:_TRIED]) for v, x in samples.items()})
    merits = np.minimum(trial.clarity(), 0.9) * np.minimum(trial.inset(), 18)
    return {v: float(x[merits.round(6).argmax()]) for v, x in trial.samples.items()}


class _Shrink:
    def __init__(self, diagram: Diagram, box: Box) -> None:
        lines = (*diagram.scales, *diagram.pivots, *diagram.nets)
        across = np.concatenate([diagram.outline(line)[:, 0] for line in lines])
        self.origin = np.array([across.min(), diagram.bottom])
        self.factor = np.array(
            [box.width / np.ptp(across), box.height / (diagram.top - diagram.bottom)]
        )
        self.corner = np.array([box.left, box.bottom])

    def __call__(self, points: Array) -> Array:
        shrunk: Array = self.corner + (points - self.origin) * self.factor
        return shrunk


def _outline(diagram: Diagram, line: Line) -> Array:
    points = diagram.outline(line)
    if line.level:
        return np.array([(points[0, 0], diagram.bottom), (points[0, 0], diagram.top)])
    return points[::16] if line in diagram.scales and len(points) > 2 else points


def _curves(diagram: Diagram, net: PlacedNet) -> Iterator[Array]:
    for variable in net.line.variables[1 if net.walls else 0 :] or [None]:
        for curve in net.curves(
            variable, spaced_values(*variable.span, 5) if variable else [0], 25
        ):
            yield from pieces_within(curve, diagram.box(net).grown(0.1))


def _arrow(solution: Solution, isopleth: Isopleth) -> Array:
    """From the farther of the isopleth's points to what it finds."""
    *given, found = (solution.crossings[line] for line in isopleth.lines)
    return np.array([max(given, key=lambda point: abs(point[0] - found[0])), found])


def _arrowhead(ends: Array) -> Area:
    tail, target = ends
    along = (target - tail) / np.linalg.norm(target - tail)
    across = along[::-1] * (1, -1)
    tip = target - 0.8 * along
    base = tip - 1.7 * along
    return Area(np.array([tip, base + 0.5 * across, base - 0.5 * across]), BLUE, Pen(0.25, BLUE))


def _names(diagram: Diagram, line: Line, points: Array) -> Iterator[Label]:
    net = diagram.nets.get(line)
    named = line.variables[1 if net and net.walls else 0 :]
    text = joined(", ", [symbol(variable.quantity) for variable in named])
    (x, top), (foot, bottom) = points[points[:, 1].argmax()], points[points[:, 1].argmin()]
    if net or top - bottom < 0.01:
        x = foot = (points[:, 0].min() + points[:, 0].max()) / 2
    if not named:
        return
    if top - bottom < 0.01:
        yield Label(x, bottom - 0.8, text, SMALL, "centre", "top")
    for shift in (0, -1, 1):
        yield Label(x + shift, top + 1.2, text, SMALL, "centre")
        yield Label(foot + shift, bottom - 0.8, text, SMALL, "centre", "top")


def _numbers(number: int, ends: Array) -> Iterator[Label]:
    for rise in (1.8, -1.8, 2.6, -2.6, 3.4, -3.4):
        for share in (0.35, 0.25, 0.45, 0.15, 0.55, 0.65, 0.75):
            x, y = ends[0] + share * (ends[1] - ends[0])
            yield Label(x, y + rise, bold(str(number)), SMALL, "centre", "middle", colour=BLUE)

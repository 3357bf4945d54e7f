"""The key: the nomograph in miniature, with its isopleths numbered in order."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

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

_ISOPLETH_PEN = Pen(0.6, BLUE)
_BORDER_PEN = Pen(0.3)

_TRIED = 150  # samples from which the clearest reading is picked
_CLEAR_ANGLE, _CLEAR_INSET = 0.9, 18  # radians and mm on the page, beyond which nothing is gained
_THINNING = 16  # a curved scale needs only one in so many of its points at this size
_CURVE_COUNT, _CURVE_POINTS = 5, 25  # enough to suggest a family of curves

# Lengths in mm in the key, chosen by eye. Places are listed best first.
_SIDE_MARGIN, _BOTTOM_MARGIN, _TOP_MARGIN = 3.5, 4.2, 7.5  # for the symbols and the title
_TITLE_INSET = 1.4
_DOT_SIZE = 1.2
_ARROW_GAP, _ARROW_LENGTH, _ARROW_HALF_WIDTH = 0.8, 1.7, 0.5  # the gap clears the dot
_CLEARANCE = 0.3  # round a label
_OVER_LINE, _UNDER_LINE = 1.2, 0.8  # from the end of a line to its symbol
_NUMBER_RISES = (1.8, -1.8, 2.6, -2.6, 3.4, -3.4)
_NUMBER_SHARES = (0.35, 0.25, 0.45, 0.15, 0.55, 0.65, 0.75)  # of the way along an isopleth


def pivot_name(number: int, count: int) -> str:
    """What the page calls pivot line `number` of `count`."""
    return f"turning line{NO_BREAK}{number}" if count > 1 else "turning line"


def key(diagram: Diagram, example: Reading, samples: Samples, box: Box) -> list[Item]:
    """Draws the key in `box`. Inputs are solid dots; what is read is hollow, with an arrow."""
    solution = Solution.on(diagram, _clearest(diagram, example, samples), EXAMPLE)
    inner = Box(
        box.left + _SIDE_MARGIN,
        box.bottom + _BOTTOM_MARGIN,
        box.right - _SIDE_MARGIN,
        box.top - _TOP_MARGIN,
    )
    shrink = _Miniature(diagram, inner)
    outlines = {line: shrink(_outline(diagram, line)) for line in solution.crossings}
    items: list[Item] = [
        Area(box.corners(), pen=_BORDER_PEN),
        Label(box.left + _TITLE_INSET, box.top - _TITLE_INSET, bold("Key"), SMALL, upward="top"),
    ]
    for line, points in outlines.items():
        if net := diagram.nets.get(line):
            items += [Lines.through(shrink(curve), HAIRLINE) for curve in _curves(diagram, net)]
        else:
            items.append(Lines.through(points, FRAME if line.variable else _SMALL_PIVOT_PEN))
    items += [Lines.through(shrink(ends), _ISOPLETH_PEN) for ends in solution.segments]
    arrows = [shrink(_arrow(solution, s)) for s in diagram.isopleths if len(s.results) == 1]
    shortest = _ARROW_GAP + _ARROW_LENGTH
    items += [_arrowhead(ends) for ends in arrows if np.ptp(ends, axis=0).max() > shortest]
    for line, point in solution.crossings.items():
        is_read = line.variable is None or line.has_answer
        items.append(Markers(shrink(point[np.newaxis]), "circle", _DOT_SIZE, BLUE, hollow=is_read))

    ink = Obstacles(items, box)
    choices = [_names(diagram, line, points) for line, points in outlines.items() if line.variable]
    if len(diagram.isopleths) > 1:
        choices += [_numbers(number, ends) for number, ends in enumerate(arrows, 1)]
    labels = [ink.place(places, _CLEARANCE) for places in choices]
    return [*items, *filter(None, labels)]


def _clearest(diagram: Diagram, example: Reading, samples: Samples) -> Reading:
    """The example, unless other values set several isopleths further apart."""
    if not diagram.pivots:
        return example
    readout = Readout(diagram, {v: np.append(example[v], x[:_TRIED]) for v, x in samples.items()})
    merits = np.minimum(readout.clarity(), _CLEAR_ANGLE) * np.minimum(readout.inset(), _CLEAR_INSET)
    best = merits.round(6).argmax()
    return {variable: float(values[best]) for variable, values in readout.samples.items()}


class _Miniature:
    """A function that takes the points of a diagram into a small box."""

    def __init__(self, diagram: Diagram, box: Box) -> None:
        lines = (*diagram.scales, *diagram.pivots, *diagram.nets)
        across = np.concatenate([diagram.outline(line)[:, 0] for line in lines])
        self.origin = np.array([across.min(), diagram.bottom])
        self.factor = np.array([box.width / np.ptp(across), box.height / diagram.height])
        self.corner = np.array([box.left, box.bottom])

    def __call__(self, points: Array) -> Array:
        shrunk: Array = self.corner + (points - self.origin) * self.factor
        return shrunk


def _outline(diagram: Diagram, line: Line) -> Array:
    """A line as the key shows it. An upright scale is drawn at full height."""
    points = diagram.outline(line)
    if line.level:
        return np.array([(points[0, 0], diagram.bottom), (points[0, 0], diagram.top)])
    return points[::_THINNING] if line in diagram.scales and len(points) > 2 else points


def _curves(diagram: Diagram, net: PlacedNet) -> Iterator[Array]:
    """Yields a few curves of each family of a net, or its single curve."""
    box = diagram.box(net).grown(0.1)  # so that a curve along an edge is kept
    for variable in net.families or [None]:
        for curve in net.spaced_curves(variable, _CURVE_COUNT, _CURVE_POINTS):
            yield from pieces_within(curve, box)


def _arrow(solution: Solution, isopleth: Isopleth) -> Array:
    """The ends of an arrow, from the farther of the isopleth's given points to its result."""
    *given, found = (solution.crossings[line] for line in isopleth.lines)
    return np.array([max(given, key=lambda point: abs(point[0] - found[0])), found])


def _arrowhead(ends: Array) -> Area:
    tail, target = ends
    along = (target - tail) / np.linalg.norm(target - tail)
    half_base = _ARROW_HALF_WIDTH * np.array([along[1], -along[0]])
    tip = target - _ARROW_GAP * along
    base = tip - _ARROW_LENGTH * along
    return Area(np.array([tip, base + half_base, base - half_base]), BLUE, Pen(0.25, BLUE))


def _names(diagram: Diagram, line: Line, points: Array) -> Iterator[Label]:
    """Yields places for the symbol of a scale or a net: over its top, or under its bottom."""
    net = diagram.nets.get(line)
    named = net.families if net else line.variables
    if not named:
        return
    text = joined(", ", [symbol(variable.quantity) for variable in named])
    (top_x, top), (bottom_x, bottom) = points[points[:, 1].argmax()], points[points[:, 1].argmin()]
    is_horizontal = top - bottom < 0.01
    if net or is_horizontal:
        top_x = bottom_x = (points[:, 0].min() + points[:, 0].max()) / 2
    if is_horizontal:
        yield Label(bottom_x, bottom - _UNDER_LINE, text, SMALL, "centre", "top")
    for shift in (0, -1, 1):
        yield Label(top_x + shift, top + _OVER_LINE, text, SMALL, "centre")
        yield Label(bottom_x + shift, bottom - _UNDER_LINE, text, SMALL, "centre", "top")


def _numbers(number: int, ends: Array) -> Iterator[Label]:
    """Yields places for the number of an isopleth, above and below it."""
    for rise in _NUMBER_RISES:
        for share in _NUMBER_SHARES:
            x, y = ends[0] + share * (ends[1] - ends[0])
            yield Label(x, y + rise, bold(str(number)), SMALL, "centre", "middle", colour=BLUE)

"""All the ink of a diagram: its scales and nets, its solutions and its gauges."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Box, Item, Label, Lines
from nomogen.drawing.style import SMALL
from nomogen.drawing.type.text import italic
from nomogen.nomograph.layout import Diagram
from nomogen.nomograph.lettering import callouts
from nomogen.nomograph.lettering.headings import headings_of, net_titles, over
from nomogen.nomograph.lettering.key import PIVOT_PEN, pivot_name
from nomogen.nomograph.lettering.net_ink import net_ink
from nomogen.nomograph.lettering.scale_ink import fence, scale_ink, stems
from nomogen.nomograph.lettering.scatter_gauge import AnswerScatter, gauge
from nomogen.nomograph.lettering.solution import EXAMPLE, SITE, Solution
from nomogen.nomograph.variables import Answer, Reading
from nomogen.relations.units import System

# Lengths in mm.
_SCALE_OVERRUN, _VALUE_OVERRUN = 1, 0.6  # by which labels may leave the diagram's area
_TITLE_CLEARANCE = 1  # under the lowest title, where the row of values begins
_PIVOT_NAME_GAP = 1.2  # from a pivot line to its name
_PIVOT_NAME_LENGTH, _PIVOT_NAME_STEP = 20, 8  # the room for it, and the steps down the line
_PAIR_NAME_DROP = 1  # the name of a pair's pivot line starts so far below its top


class Ink(NamedTuple):
    """A diagram as drawn. `gauged` are the answers for whose gauges there was room."""

    items: list[Item]
    gauged: frozenset[Answer]


def titles(diagram: Diagram, measure: float, system: System) -> list[Label]:
    """The headings of the scales, and the titles of any networks."""
    headings = headings_of(diagram, measure).items()
    named = [label for line, heading in headings for label in over(diagram.scales[line], heading)]
    return [*named, *net_titles(diagram, system)]


def diagram_ink(
    diagram: Diagram,
    example: Reading,
    site: Reading | None,
    scatters: Mapping[Answer, AnswerScatter],
    system: System,
    area: Box,
) -> Ink:
    """Draws the diagram with its example and site. What comes later keeps off what came before.

    Values and gauges are lettered wherever `area` has room for them.
    """
    names = titles(diagram, area.width, system)
    items: list[Item] = [Lines.through(diagram.outline(line), PIVOT_PEN) for line in diagram.pivots]
    items += names
    items += stems(diagram)
    # Uniform scales were spaced to clear one another; any other gives way to what is there.
    for scale in sorted(diagram.scales.values(), key=lambda scale: not scale.uniform):
        others = None if scale.uniform else Obstacles(items, area.grown(_SCALE_OVERRUN))
        items += scale_ink(scale, others)

    # The site is lettered first, so that it gets the best places, and drawn last, on top.
    readings = ((site, SITE), (example, EXAMPLE))
    solutions = [Solution.on(diagram, reading, style) for reading, style in readings if reading]
    dots = [solution.dots for solution in solutions]
    # A pair's scales may come close to its pivot line, so the names must then avoid all the ink.
    has_pairs = any(line.pair for line in diagram.pivots)
    items += _pivot_names(diagram, Obstacles([*dots, *items] if has_pairs else dots))
    for net in diagram.nets.values():
        items = [*net_ink(diagram, net, system, [*items, *dots], area), *items]
    labels = [item for item in items if isinstance(item, Label)]
    items += [solution.ink(labels) for solution in reversed(solutions)]
    items += reversed(dots)

    ink = Obstacles([*items, *map(fence, diagram.scales.values())], area.grown(_VALUE_OVERRUN))
    if not diagram.shares_lines:  # whose values are in a table
        bottom = min([diagram.bottom, *(label.y - _TITLE_CLEARANCE for label in names)])
        for solution in solutions:
            items += callouts.values(solution, system, ink, bottom)
    gauged = set()
    for answer, scatter in scatters.items():
        read_on = diagram.scale_of(answer)
        drawn = gauge(read_on, answer, scatter, system, ink) if read_on else []
        if drawn:
            items += drawn
            gauged.add(answer)
    items += callouts.isopleth_numbers(solutions[-1], ink)
    return Ink(items, frozenset(gauged))


def _pivot_names(diagram: Diagram, ink: Obstacles) -> list[Label]:
    """The name of each pivot line, as near its top as there is room.

    It runs up the left side, unless a network stands there or only the right side has room.
    """
    lines = diagram.pivot_lines
    network_ends = [net.x_span[1] for net in diagram.nets.values() if net.x_span]
    names = []
    for number, line in enumerate(lines, 1):
        x, name = diagram.pivots[line], italic(pivot_name(number, len(lines)).capitalize())
        first_drop = _PAIR_NAME_DROP if line.pair else 0
        drops = np.arange(first_drop, diagram.height - _PIVOT_NAME_LENGTH, _PIVOT_NAME_STEP)
        left = [
            Label(x - _PIVOT_NAME_GAP, diagram.top - drop, name, SMALL, "right", angle=90)
            for drop in drops
        ]
        right = [replace(label, x=x + _PIVOT_NAME_GAP, upward="top") for label in left]
        names.append(ink.place([*right, *left] if x in network_ends else [*left, *right]))
    return list(filter(None, names))

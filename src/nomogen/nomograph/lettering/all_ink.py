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
from nomogen.nomograph.lettering.scale_ink import fence, scale_ink, spines
from nomogen.nomograph.lettering.scatter_gauge import AnswerScatter, gauge
from nomogen.nomograph.lettering.solution import EXAMPLE, SITE, Solution
from nomogen.nomograph.variables import Answer, Reading
from nomogen.relations.units import System


class Ink(NamedTuple):
    """`gauged` are the answers for whose gauges there was room."""

    items: list[Item]
    gauged: frozenset[Answer]


def titles(diagram: Diagram, measure: float, system: System) -> list[Label]:
    headings = headings_of(diagram, measure).items()
    named = [label for line, heading in headings for label in over(diagram.scales[line], heading)]
    return [*named, *net_titles(diagram, system)]


def diagram_ink(
    diagram: Diagram,
    example: Reading,
    site: Reading | None,
    scatters: Mapping[Answer, AnswerScatter],
    system: System,
    field: Box,
) -> Ink:
    """The `values`, if wanted, and the gauges are lettered wherever `field` has room for them."""
    named = titles(diagram, field.width, system)
    items: list[Item] = [Lines.through(diagram.outline(n), PIVOT_PEN) for n in diagram.pivots]
    items += named
    # Steady scales were spaced to clear one another; any other gives way to what is there.
    items += spines(diagram)
    for scale in sorted(diagram.scales.values(), key=lambda scale: not scale.steady):
        items += scale_ink(scale, None if scale.steady else Obstacles(items, field.grown(1)))
    solutions = [Solution.on(diagram, r, h) for r, h in ((site, SITE), (example, EXAMPLE)) if r]
    dots = [solution.dots for solution in solutions]
    crowded = any(line.pair for line in diagram.pivots)
    items += _pivot_names(diagram, Obstacles([*dots, *(items if crowded else ())]))
    for net in diagram.nets.values():
        items = [*net_ink(diagram, net, system, [*items, *dots], field), *items]
    labels = [item for item in items if isinstance(item, Label)]
    isopleths = [solution.ink(labels) for solution in reversed(solutions)]
    items += [*isopleths, *reversed(dots)]
    ink = Obstacles([*items, *map(fence, diagram.scales.values())], field.grown(0.6))
    foot = min([diagram.bottom, *(label.y - 1 for label in named)])
    for solution in () if diagram.shares_lines else solutions:
        items += callouts.values(solution, system, ink, foot)
    gauged = set()
    for answer, scatter in scatters.items():
        read_on = diagram.scale_of(answer)
        if read_on and (drawn := gauge(read_on, answer, scatter, system, ink)):
            items += drawn
            gauged.add(answer)
    items += callouts.isopleth_numbers(solutions[-1], ink)
    return Ink(items, frozenset(gauged))


def _pivot_names(diagram: Diagram, ink: Obstacles) -> list[Label]:
    """Up the left of each line, from its head; or wherever else there is room outside a network."""
    lines, walls = diagram.pivot_lines, [net.walls for net in diagram.nets.values()]
    names = []
    for number, line in enumerate(lines, 1):
        x, name = diagram.pivots[line], italic(pivot_name(number, len(lines)).capitalize())
        drops = np.arange(bool(line.pair), diagram.top - diagram.bottom - 20, 8)
        left = [Label(x - 1.2, diagram.top - y, name, SMALL, "right", angle=90) for y in drops]
        right = [replace(label, x=x + 1.2, upward="top") for label in left]
        is_walled = any(wall and wall[1] == x for wall in walls)
        names.append(ink.place([*right, *left] if is_walled else [*left, *right]))
    return list(filter(None, names))

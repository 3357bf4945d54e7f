"""Under a sheet of many answers: the name of each scale, the example, and blanks for a pencil."""

from collections.abc import Sequence

import numpy as np

from nomogen.drawing.scene import Item, Label, Lines, line_pitch
from nomogen.drawing.style import FRAME, HAIRLINE, NORMAL, SMALL
from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.text import Text, bold, rich, width, wrap
from nomogen.nomograph.layout.page import TextBlock
from nomogen.nomograph.lettering.amounts import amount
from nomogen.nomograph.lettering.solution import EXAMPLE, SITE
from nomogen.nomograph.variables import Reading, Variable
from nomogen.relations.units import System

_STUB = 12.5
_PAD = 0.9
_ROW, _BLANK = 4.0, 7.0
_NARROWEST = 14.0


def readings_table(
    variables: Sequence[Variable],
    example: Reading,
    site: Reading | None,
    system: System,
    measure: float,
) -> TextBlock:
    """In as many tiers as a narrow figure needs."""
    count = -(-len(variables) // max(int((measure - _STUB) // _NARROWEST), 1))
    size = -(-len(variables) // count)
    items: list[Item] = []
    height = 0.0
    for first in range(0, len(variables), size):
        tier = _tier(variables[first : first + size], example, site, system, measure)
        items += tier.hung_from(-height)
        height += tier.height
    return TextBlock(items, height)


def _tier(
    variables: Sequence[Variable],
    example: Reading,
    site: Reading | None,
    system: System,
    measure: float,
) -> TextBlock:
    longest = np.array(
        [max(width(word, SMALL) for word in v.name.split() or " ") for v in variables]
    )
    needs = np.maximum(
        longest + 2 * _PAD, np.array([width(v.name, SMALL) / 3 + 4 for v in variables])
    )
    spare = (measure - _STUB - needs.sum()) / len(needs)
    edges = _STUB + np.concatenate([[0], np.cumsum(np.maximum(needs + spare, 1))])
    names = [
        wrap(v.name, SMALL, room - _PAD) for v, room in zip(variables, np.diff(edges), strict=True)
    ]
    head = 1.2 + max(map(len, names)) * line_pitch(SMALL) * 0.92
    rules = [0.0, -head - _ROW, -head - 2 * _ROW, -head - 2 * _ROW - _BLANK]
    middles = (rules[1] + _ROW / 2, rules[2] + _ROW / 2, rules[3] + _BLANK / 2)
    items: list[Item] = [
        Lines.through([(0, 0), (measure, 0)], FRAME),
        Lines(np.array([[(0, y), (measure, y)] for y in rules[1:3]]), HAIRLINE),
        Lines(np.array([[(x, 0), (x, rules[3])] for x in edges[:-1]]), HAIRLINE),
        Label(0, middles[1], "Example", SMALL, upward="middle", colour=EXAMPLE.pen.colour),
        Label(0, middles[2], bold("Site" if site else "Your site"), SMALL, upward="middle"),
    ]
    for variable, rows, x in zip(variables, names, (edges[1:] + edges[:-1]) / 2, strict=True):
        for number, row in enumerate(reversed(rows)):
            items.append(
                Label(x, -head + 0.5 + number * line_pitch(SMALL) * 0.92, row, SMALL, "centre")
            )
        unit = variable.quantity.shown_in(system).symbol
        sign: Text = rich(symbol(variable.quantity), f",{NO_BREAK}{unit}" * bool(unit))
        items.append(Label(x, middles[0], sign, SMALL, "centre", "middle"))
        for reading, hand, y in ((example, EXAMPLE, middles[1]), (site, SITE, middles[2])):
            if reading:
                text = (
                    amount(variable, reading[variable], system).removesuffix(unit).strip()
                    if variable in reading
                    else "–"
                )
                written, type_size = (bold(text), NORMAL) if hand.bold else (text, SMALL)
                items.append(
                    Label(x, y, written, type_size, "centre", "middle", colour=hand.pen.colour)
                )
    return TextBlock(items, -rules[3])

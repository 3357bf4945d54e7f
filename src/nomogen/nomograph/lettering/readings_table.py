"""The table under shared lines: the name of each scale, the example, and blanks for a pencil."""

import math
from collections.abc import Sequence

import numpy as np

from nomogen.drawing.scene import Item, Label, Lines, line_pitch
from nomogen.drawing.style import FRAME, HAIRLINE, NORMAL, SMALL
from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.text import bold, rich, width, wrap
from nomogen.nomograph.layout.page import TextBlock
from nomogen.nomograph.lettering.amounts import amount
from nomogen.nomograph.lettering.solution import EXAMPLE, SITE, SolutionStyle
from nomogen.nomograph.variables import Reading, Variable
from nomogen.relations.units import Array, System

# Lengths in mm, chosen by eye.
_STUB = 12.5  # the width of the first column, which names the rows
_NARROWEST = 14.0  # any other column, on average
_PAD = 0.9  # beside a name
_NAME_LINES, _WRAP_ALLOWANCE = 3, 4  # a column is wide enough to set its name on about so many
_NAME_PAD, _NAME_RISE = 1.2, 0.5  # above and below the names together, and below alone
_ROW, _BLANK = 4.0, 7.0  # heights; the last row has room for handwriting
_TIGHT_LEADING = 0.92  # of the usual pitch, between the lines of a name


def readings_table(
    variables: Sequence[Variable],
    example: Reading,
    site: Reading | None,
    system: System,
    measure: float,
) -> TextBlock:
    """The table, with a column for each variable. A narrow figure has it in several bands."""
    most_columns = max(int((measure - _STUB) // _NARROWEST), 1)
    band_count = math.ceil(len(variables) / most_columns)
    columns = math.ceil(len(variables) / band_count)
    items: list[Item] = []
    height = 0.0
    for first in range(0, len(variables), columns):
        band = _band(variables[first : first + columns], example, site, system, measure)
        items += band.hung_from(-height)
        height += band.height
    return TextBlock(items, height)


def _band(
    variables: Sequence[Variable],
    example: Reading,
    site: Reading | None,
    system: System,
    measure: float,
) -> TextBlock:
    """One band of the table, with rows for the names, the symbols, the example and the site."""
    edges = _column_edges(variables, measure)
    names = [
        wrap(v.name, SMALL, room - _PAD) for v, room in zip(variables, np.diff(edges), strict=True)
    ]
    names_height = _NAME_PAD + max(map(len, names)) * line_pitch(SMALL) * _TIGHT_LEADING
    under_symbols, under_example = -names_height - _ROW, -names_height - 2 * _ROW
    bottom = under_example - _BLANK
    symbol_y, example_y = under_symbols + _ROW / 2, under_example + _ROW / 2
    site_y = bottom + _BLANK / 2
    items: list[Item] = [
        Lines.through([(0, 0), (measure, 0)], FRAME),
        Lines(np.array([[(0, y), (measure, y)] for y in (under_symbols, under_example)]), HAIRLINE),
        Lines(np.array([[(x, 0), (x, bottom)] for x in edges[:-1]]), HAIRLINE),
        Label(0, example_y, "Example", SMALL, upward="middle", colour=EXAMPLE.pen.colour),
        Label(0, site_y, bold("Site" if site else "Your site"), SMALL, upward="middle"),
    ]
    for variable, rows, x in zip(variables, names, (edges[1:] + edges[:-1]) / 2, strict=True):
        for number, row in enumerate(reversed(rows)):
            y = -names_height + _NAME_RISE + number * line_pitch(SMALL) * _TIGHT_LEADING
            items.append(Label(x, y, row, SMALL, "centre"))
        unit = variable.quantity.shown_in(system).symbol
        sign = rich(symbol(variable.quantity), f",{NO_BREAK}{unit}" if unit else "")
        items.append(Label(x, symbol_y, sign, SMALL, "centre", "middle"))
        items.append(_cell(x, example_y, _value(variable, example, system), EXAMPLE))
        if site:
            items.append(_cell(x, site_y, _value(variable, site, system), SITE))
    return TextBlock(items, -bottom)


def _column_edges(variables: Sequence[Variable], measure: float) -> Array:
    """The x of the edges of the columns. Each has what its name needs, and a share of the rest."""
    longest_words = [max(width(word, SMALL) for word in v.name.split() or [" "]) for v in variables]
    wrapped = [width(v.name, SMALL) / _NAME_LINES + _WRAP_ALLOWANCE for v in variables]
    needs = np.maximum(np.array(longest_words) + 2 * _PAD, wrapped)
    spare = (measure - _STUB - needs.sum()) / len(needs)
    return np.asarray(_STUB + np.concatenate([[0], np.cumsum(np.maximum(needs + spare, 1))]))


def _value(variable: Variable, reading: Reading, system: System) -> str:
    """A value without its unit, or a dash if it is off its scale."""
    if variable not in reading:
        return "–"
    unit = variable.quantity.shown_in(system).symbol
    return amount(variable, reading[variable], system).removesuffix(unit).strip()


def _cell(x: float, y: float, text: str, style: SolutionStyle) -> Label:
    written, size = (bold(text), NORMAL) if style.bold else (text, SMALL)
    return Label(x, y, written, size, "centre", "middle", colour=style.pen.colour)

"""What stands under a chart: the table of its equations, and its notes."""

from collections.abc import Sequence

from nomogen.chart.plot.ink import swatch_ink
from nomogen.chart.plot.legend import (
    SWATCH_DROP,
    TEXT_INDENT,
    LegendBlock,
    entry_block,
    stacked,
    text_block,
)
from nomogen.chart.plot.values import Facts, LegendColumn, LegendEntry
from nomogen.drawing.scene import Item, Label, Lines, paragraph
from nomogen.drawing.style import HAIRLINE, SMALL, THIN
from nomogen.drawing.type.text import Rich, Text, joined, rich, width

_ROW = 3.5  # leaves room for an exponent under a subscript
_RULE_GAP = 1.2
_LEAST_GUTTER, _WIDEST_GUTTER = 2.2, 24.0
_TABLE_INDENT = TEXT_INDENT + 1.5


def notes_block(facts: Facts, notes: Sequence[Text], measure: float) -> LegendBlock:
    paragraphs = [text_block(paragraph(note, 0, 0, measure, SMALL)) for note in notes]
    return stacked([_facts(facts, measure), stacked(paragraphs, 0.2)], 1.4)


def sentence(columns: Sequence[LegendColumn], cells: Sequence[Text]) -> Rich:
    """A row of the table, run on."""
    pairs = zip(columns, cells, strict=True)
    return joined("; ", [rich(c.before, cell, c.after) for c, cell in pairs if cell])


def _facts(facts: Facts, measure: float) -> LegendBlock:
    if not facts.rows:
        return LegendBlock()
    lines = [[column.head for column in facts.columns], *(cells for _, cells in facts.rows)]
    widths = [max(width(cell, SMALL) for cell in column) for column in zip(*lines, strict=True)]
    gutter = (measure - _TABLE_INDENT - sum(widths)) / max(len(widths) - 1, 1)
    if gutter >= _LEAST_GUTTER:
        return _table(facts, widths, min(gutter, _WIDEST_GUTTER), measure)
    entries = (LegendEntry(s, rich(sentence(facts.columns, cells), ".")) for s, cells in facts.rows)
    return stacked([entry_block(entry, measure) for entry in entries], 0.6)


def _table(facts: Facts, widths: list[float], gutter: float, measure: float) -> LegendBlock:
    anchors, left = [], _TABLE_INDENT
    for column, room in zip(facts.columns, widths, strict=True):
        anchors.append(left + room * {"left": 0, "centre": 0.5, "right": 1}[column.across])
        left += room + gutter

    def row(cells: Sequence[Text], top: float) -> list[Item]:
        placed = zip(anchors, facts.columns, cells, strict=True)
        return [Label(x, top, cell, SMALL, c.across, "top") for x, c, cell in placed if cell]

    def rule(y: float, heavy: bool) -> Item:
        return Lines.through([(0, y), (measure, y)], THIN if heavy else HAIRLINE)

    under_heads = -_RULE_GAP - _ROW + 0.7
    heads = row([column.head for column in facts.columns], -_RULE_GAP + 0.2)
    items = [rule(0, True), *heads, rule(under_heads, False)]
    top = under_heads - _RULE_GAP - 0.1
    for swatch, cells in facts.rows:
        items += [*swatch_ink(swatch, 0.5, top - SWATCH_DROP), *row(cells, top)]
        top -= _ROW
    return LegendBlock((*items, rule(top + 0.2, True)), measure, -top - 0.2)

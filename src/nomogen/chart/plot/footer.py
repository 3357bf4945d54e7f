"""The text under a chart: the table of its equations, and its notes. Lengths are in mm."""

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
from nomogen.drawing.style import HAIRLINE, SMALL, THIN, Pen
from nomogen.drawing.type.text import Rich, Text, joined, rich, width

_TABLE_GAP = 1.4  # between the table and the notes
_PARAGRAPH_GAP = 0.2  # between two notes
_SENTENCE_GAP = 0.6  # between rows of the table that are written as sentences

_ROW_HEIGHT = 3.5  # leaves room for an exponent under a subscript
_LEAST_GUTTER = 2.2  # columns that are closer than this would be read as one
_WIDEST_GUTTER = 24.0  # across a wider gap, the eye loses the row
_SWATCH_INDENT = 0.5  # from the left end of the rules
_TABLE_INDENT = TEXT_INDENT + 1.5  # of the first column, which stands clear of the swatches
_ALIGNMENT_SHARES = {"left": 0, "centre": 0.5, "right": 1}

_RULE_GAP = 1.2  # from a rule to the text under it
# Small corrections that make the text look centred between the rules.
_HEADS_RAISED = 0.2
_MIDDLE_RULE_RAISED = 0.7  # headings need less room than equations
_FIRST_ROW_LOWERED = 0.1
_BOTTOM_RULE_RAISED = 0.2


def notes_block(facts: Facts, notes: Sequence[Text], max_width: float) -> LegendBlock:
    """The table, with a paragraph for each note under it."""
    paragraphs = [text_block(paragraph(note, 0, 0, max_width, SMALL)) for note in notes]
    return stacked([_facts(facts, max_width), stacked(paragraphs, _PARAGRAPH_GAP)], _TABLE_GAP)


def sentence(columns: Sequence[LegendColumn], cells: Sequence[Text]) -> Rich:
    """A row of the table as a sentence, with semicolons between its cells."""
    parts = [
        rich(column.before, cell, column.after)
        for column, cell in zip(columns, cells, strict=True)
        if cell
    ]
    return rich(joined("; ", parts), ".")


def _facts(facts: Facts, max_width: float) -> LegendBlock:
    """The facts as a table if its columns fit, or else as a sentence for each row."""
    if not facts.rows:
        return LegendBlock()
    heads = [column.head for column in facts.columns]
    columns = zip(heads, *(cells for _, cells in facts.rows), strict=True)
    widths = [max(width(cell, SMALL) for cell in column) for column in columns]
    gutter = (max_width - _TABLE_INDENT - sum(widths)) / max(len(widths) - 1, 1)
    if gutter >= _LEAST_GUTTER:
        return _table(facts, widths, min(gutter, _WIDEST_GUTTER), max_width)
    entries = (LegendEntry(swatch, sentence(facts.columns, cells)) for swatch, cells in facts.rows)
    return stacked([entry_block(entry, max_width) for entry in entries], _SENTENCE_GAP)


def _table(facts: Facts, widths: list[float], gutter: float, table_width: float) -> LegendBlock:
    """The table, with a rule above it, a rule under its headings and a rule below it."""
    anchors = []
    left = _TABLE_INDENT
    for column, column_width in zip(facts.columns, widths, strict=True):
        anchors.append(left + column_width * _ALIGNMENT_SHARES[column.across])
        left += column_width + gutter

    def row(cells: Sequence[Text], top: float) -> list[Item]:
        return [
            Label(x, top, cell, SMALL, column.across, "top")
            for x, column, cell in zip(anchors, facts.columns, cells, strict=True)
            if cell
        ]

    def rule(y: float, pen: Pen) -> Item:
        return Lines.through([(0, y), (table_width, y)], pen)

    heads = row([column.head for column in facts.columns], -_RULE_GAP + _HEADS_RAISED)
    under_heads = -_RULE_GAP - _ROW_HEIGHT + _MIDDLE_RULE_RAISED
    items = [rule(0, THIN), *heads, rule(under_heads, HAIRLINE)]
    top = under_heads - _RULE_GAP - _FIRST_ROW_LOWERED
    for swatch, cells in facts.rows:
        items += [*swatch_ink(swatch, _SWATCH_INDENT, top - SWATCH_DROP), *row(cells, top)]
        top -= _ROW_HEIGHT
    bottom = top + _BOTTOM_RULE_RAISED
    return LegendBlock((*items, rule(bottom, THIN)), table_width, -bottom)

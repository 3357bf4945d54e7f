"""The title block above the scales, and the key and notes below them.

A `measure` is the width of a column of text. Lengths are in mm, and the gaps were chosen by eye.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from nomogen.drawing.scene import Box, Item, Label, Lines, line_pitch, moved, paragraph
from nomogen.drawing.style import FRAME, HEADING, LARGE, NORMAL, SMALL
from nomogen.drawing.type.notation import NO_BREAK, equation, symbol
from nomogen.drawing.type.text import Rich, Text, bold, joined, plain, rich, width, wrap
from nomogen.relations.relation import Relation

NARROW = 120.0  # below this width, notes take one column
_GUTTER = 4.0  # between columns
_PARAGRAPH_GAP = 0.7
_TITLE_DROP, _TITLE_GAP = 0.6, 1.6  # to the title's first line; added before the equations
_EQUATION_LEADING = 0.4  # added between lines of equations, for their indices
_RULE_GAP = 0.2  # over the rule that ends the title block
_KEY_SIZE, _INSET_SIZE = (38.0, 29.0), (50.0, 34.0)  # width and height
_KEY_DROP = 2.2  # from the rule over the notes
_KEY_GROWTH, _KEY_RISE = 9, 0.9  # it grows so much at most, to end so far above the notes' end
_NARROW_KEY_SHARE = 0.42  # of a narrow measure, so that notes still fit beside the key
_NARROWEST_INSET = 40  # a picture's lettering does not shrink
_BESIDE_KEY, _UNDER_KEY = 2.5, 1.5  # gaps to the notes, in a narrow figure
_NOTE_SIZE = 7.5  # points
_MANY_EQUATIONS = 5  # more are set in smaller type
_EQUATION_GAP = NO_BREAK * 7  # between equations on one line
_BALANCING_SHARES = (0.85, 0.72, 0.6)  # of the measure, tried in turn to even out lines


class TextBlock(NamedTuple):
    """Ink that hangs from y = 0, and the height that it takes."""

    items: list[Item]
    height: float

    def hung_from(self, top: float) -> list[Item]:
        return [moved(item, 0, top) for item in self.items]


def title_block(title: str, relations: Sequence[Relation], measure: float) -> TextBlock:
    """The title, the equations and their units, centred over a rule."""
    narrow = measure < NARROW
    size, formula_size = (LARGE, NORMAL) if narrow else (HEADING, LARGE)
    if len(relations) > _MANY_EQUATIONS:
        formula_size = NORMAL
    items: list[Item] = [
        Label(measure / 2, -_TITLE_DROP - number * line_pitch(size), row, size, "centre", "top")
        for number, row in enumerate(balanced(bold(title), size, measure))
    ]
    y = -len(items) * line_pitch(size) - _TITLE_GAP
    rows = [(row, formula_size) for row in _equation_rows(relations, formula_size, measure)]
    rows += [(row, SMALL if narrow else NORMAL) for row in wrap(_units(relations), NORMAL, measure)]
    for row, row_size in rows:
        items.append(Label(measure / 2, y, row, row_size, "centre", "top"))
        y -= line_pitch(row_size) + _EQUATION_LEADING
    items.append(Lines.through([(0, y - _RULE_GAP), (measure, y - _RULE_GAP)], FRAME))
    return TextBlock(items, _RULE_GAP - y)


def legend_block(paragraphs: Sequence[Text], measure: float) -> TextBlock:
    """The short legend of a figure that has no notes, in one column."""
    rows = [row for text in paragraphs for row in wrap(text, SMALL, measure)]
    labels, height = _column([_NoteRow(row, opens_paragraph=False) for row in rows], 0, 0, SMALL)
    return TextBlock([*labels], height)


def notes_block(
    paragraphs: Sequence[Rich], measure: float, has_inset: bool
) -> tuple[TextBlock, Box]:
    """The notes under a rule, and the box left beside them for the key or a larger inset."""
    rule = Lines.through([(0, 0), (measure, 0)], FRAME)
    key_width, key_height = _INSET_SIZE if has_inset else _KEY_SIZE
    key = Box(0, -_KEY_DROP - key_height, key_width, -_KEY_DROP)
    if measure < NARROW:
        widest = max(measure * _NARROW_KEY_SHARE, _NARROWEST_INSET if has_inset else 0)
        key = key._replace(right=min(key.right, widest))
        labels, height = _around_key(paragraphs, key, measure)
    else:
        size = SMALL if has_inset else _NOTE_SIZE
        beside = measure - key.right - _GUTTER
        column = (beside - _GUTTER) / 2
        rows = _rows(paragraphs, size, column)
        half = _column_break(rows)
        first, first_height = _column(rows[:half], key.right + _GUTTER, key.top, size)
        second, second_height = _column(rows[half:], measure - column, key.top, size)
        labels, height = first + second, max(first_height, second_height)
        lowest = max(-height + _KEY_RISE, key.bottom - _KEY_GROWTH)
        key = key._replace(bottom=min(key.bottom, lowest))
    return TextBlock([rule, *labels], max(height, -key.bottom)), key


class _NoteRow(NamedTuple):
    text: Rich
    opens_paragraph: bool


def _rows(paragraphs: Sequence[Rich], size: float, measure: float) -> list[_NoteRow]:
    wrapped = (wrap(text, size, measure) for text in paragraphs)
    return [_NoteRow(row, number == 0) for rows in wrapped for number, row in enumerate(rows)]


def _column_break(rows: Sequence[_NoteRow]) -> int:
    """The row that starts the second column: one that opens a paragraph, if near the middle."""
    half = math.ceil(len(rows) / 2)
    near = (n for n in (half, half - 1, half + 1) if 0 < n < len(rows) and rows[n].opens_paragraph)
    return next(near, half)


def _column(
    rows: Sequence[_NoteRow], x: float, top: float, size: float
) -> tuple[list[Label], float]:
    """The labels of one column, and how far below y = 0 it ends."""
    labels: list[Label] = []
    for text, opens_paragraph in rows:
        if opens_paragraph and labels:
            top -= _PARAGRAPH_GAP
        labels.append(Label(x, top, text, size, upward="top"))
        top -= line_pitch(size)
    return labels, -top


def _around_key(paragraphs: Sequence[Rich], key: Box, measure: float) -> tuple[list[Label], float]:
    """The notes in one column, beside the key and then under it, and how far down they end."""
    labels: list[Label] = []
    top = key.top
    for text in paragraphs:
        beside = top - line_pitch(SMALL) > key.bottom
        x, top = (
            (key.right + _BESIDE_KEY, top) if beside else (0.0, min(top, key.bottom - _UNDER_KEY))
        )
        rows = paragraph(text, x, top, measure - x, SMALL)
        labels += rows
        top -= len(rows) * line_pitch(SMALL) + _PARAGRAPH_GAP
    return labels, -top - _PARAGRAPH_GAP


def _equation_rows(relations: Sequence[Relation], size: float, measure: float) -> list[Rich]:
    """The equations, with as many on each line as fit unbroken."""
    rows: list[Rich] = []
    share_an_answer = len({relation.output for relation in relations}) < len(relations)
    for relation in relations:
        place = f" ({relation.place or relation.id})" if share_an_answer else ""
        text = rich(equation(relation), place)
        longer = rich(rows[-1], _EQUATION_GAP, text) if rows else None
        if longer and width(longer, size) <= measure:
            rows[-1] = longer
        else:
            rows += wrap(text, size, measure)
    return rows


def _units(relations: Sequence[Relation]) -> Rich:
    """The units that the equations take, which need not be those of the scales."""
    by_unit: dict[str, dict[Rich, None]] = {}  # the inner dictionaries are ordered sets
    for relation in relations:
        for quantity in (relation.output, *relation.inputs):
            if unit := relation.unit_of(quantity).symbol:
                words = f"in {unit}"
            elif quantity.si.name == "%":
                words = "as a fraction"
            else:
                continue
            by_unit.setdefault(words, {})[symbol(quantity)] = None
    parts = [
        rich(joined(", ", list(signs)), f" {words}".replace(" ", NO_BREAK))
        for words, signs in by_unit.items()
    ]
    return joined("; ", parts)


def balanced(text: Text, size: float, measure: float) -> list[Text]:
    """The text wrapped into lines of similar length, with no more lines or broken words."""
    rows = wrap(text, size, measure)
    if len(rows) > 1:
        for share in _BALANCING_SHARES:
            narrower = wrap(text, size, measure * share)
            if len(narrower) == len(rows) and _words(narrower) == _words(rows):
                rows = narrower
    return list(rows)


def _words(rows: list[Rich]) -> list[str]:
    return " ".join(map(plain, rows)).split()

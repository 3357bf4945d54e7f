"""The title block above the scales, and the key and notes below them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from nomogen.drawing.scene import Box, Item, Label, Lines, line_pitch, moved, paragraph
from nomogen.drawing.style import FRAME, HEADING, LARGE, NORMAL, SMALL
from nomogen.drawing.type.notation import NO_BREAK, equation, symbol
from nomogen.drawing.type.text import Rich, Text, bold, joined, plain, rich, width, wrap
from nomogen.relations.relation import Relation

NARROW = 120.0  # mm; below this, notes take one column
_GUTTER = 4.0
_PARAGRAPH_GAP = 0.7
_KEY_SIZE, _INSET_SIZE = (38.0, 29.0), (50.0, 34.0)
_NOTE_SIZE = 7.5
_MANY_EQUATIONS = 5
_EQUATION_GAP = NO_BREAK * 7


class TextBlock(NamedTuple):
    """Ink that hangs from y = 0."""

    items: list[Item]
    height: float

    def hung_from(self, top: float) -> list[Item]:
        return [moved(item, 0, top) for item in self.items]


def title_block(title: str, relations: Sequence[Relation], measure: float) -> TextBlock:
    narrow = measure < NARROW
    size, formula_size = (LARGE, NORMAL) if narrow else (HEADING, LARGE)
    formula_size = NORMAL if len(relations) > _MANY_EQUATIONS else formula_size
    items: list[Item] = [
        Label(measure / 2, -0.6 - number * line_pitch(size), row, size, "centre", "top")
        for number, row in enumerate(balanced(bold(title), size, measure))
    ]
    y = -len(items) * line_pitch(size) - 1.6
    rows = [(row, formula_size) for row in _equation_rows(relations, formula_size, measure)]
    rows += [(row, SMALL if narrow else NORMAL) for row in wrap(_units(relations), NORMAL, measure)]
    for row, row_size in rows:
        items.append(Label(measure / 2, y, row, row_size, "centre", "top"))
        y -= line_pitch(row_size) + 0.4
    items.append(Lines.through([(0, y - 0.2), (measure, y - 0.2)], FRAME))
    return TextBlock(items, 0.2 - y)


def legend_block(paragraphs: Sequence[Text], measure: float) -> TextBlock:
    rows = [row for text in paragraphs for row in wrap(text, SMALL, measure)]
    labels, height = _column([_NoteRow(row, False) for row in rows], 0, 0, SMALL)
    return TextBlock([*labels], height)


def notes_block(
    paragraphs: Sequence[Rich], measure: float, has_inset: bool
) -> tuple[TextBlock, Box]:
    """The notes, and the box left beside them for the key or a `has_inset`."""
    rule = Lines.through([(0, 0), (measure, 0)], FRAME)
    across, down = _INSET_SIZE if has_inset else _KEY_SIZE
    key, size = Box(0, -2.2 - down, across, -2.2), SMALL if has_inset else _NOTE_SIZE
    beside = measure - key.right - _GUTTER
    if measure < NARROW:
        key = key._replace(right=min(key.right, max(measure * 0.42, 40 * has_inset)))
        labels, height = _around_key(paragraphs, key, measure)
    else:
        column = (beside - _GUTTER) / 2
        rows = _rows(paragraphs, size, column)
        half = _column_break(rows)
        first, height = _column(rows[:half], key.right + _GUTTER, key.top, size)
        second, other = _column(rows[half:], measure - column, key.top, size)
        labels, height = first + second, max(height, other)
        key = key._replace(bottom=min(key.bottom, max(-height + 0.9, key.bottom - 9)))
    return TextBlock([rule, *labels], max(height, -key.bottom)), key


class _NoteRow(NamedTuple):
    text: Rich
    opens: bool


def _rows(paragraphs: Sequence[Rich], size: float, measure: float) -> list[_NoteRow]:
    wrapped = (wrap(text, size, measure) for text in paragraphs)
    return [_NoteRow(row, number == 0) for rows in wrapped for number, row in enumerate(rows)]


def _column_break(rows: Sequence[_NoteRow]) -> int:
    """Between paragraphs if one ends near the middle, and never after a paragraph's first line."""
    half = math.ceil(len(rows) / 2)
    near = (n for n in (half, half - 1, half + 1) if 0 < n < len(rows) and rows[n].opens)
    return next(near, half)


def _column(
    rows: Sequence[_NoteRow], x: float, top: float, size: float
) -> tuple[list[Label], float]:
    labels: list[Label] = []
    for text, opens in rows:
        top -= _PARAGRAPH_GAP * bool(opens and labels)
        labels.append(Label(x, top, text, size, upward="top"))
        top -= line_pitch(size)
    return labels, -top


def _around_key(paragraphs: Sequence[Rich], key: Box, measure: float) -> tuple[list[Label], float]:
    labels: list[Label] = []
    top = key.top
    for text in paragraphs:
        beside = top - line_pitch(SMALL) > key.bottom
        x, top = (key.right + 2.5, top) if beside else (0.0, min(top, key.bottom - 1.5))
        rows = paragraph(text, x, top, measure - x, SMALL)
        labels += rows
        top -= len(rows) * line_pitch(SMALL) + _PARAGRAPH_GAP
    return labels, -top - _PARAGRAPH_GAP


def _equation_rows(relations: Sequence[Relation], size: float, measure: float) -> list[Rich]:
    """As many whole equations to a line as fit."""
    rows: list[Rich] = []
    alike = len({relation.output for relation in relations}) < len(relations)
    for relation in relations:
        text = rich(equation(relation), f" ({relation.place or relation.id})" if alike else "")
        if rows and width(longer := rich(rows[-1], _EQUATION_GAP, text), size) <= measure:
            rows[-1] = longer
        else:
            rows += wrap(text, size, measure)
    return rows


def _units(relations: Sequence[Relation]) -> Rich:
    """The units that the equations take, which need not be those of the scales."""
    by_unit: dict[str, dict[Rich, None]] = {}
    for relation in relations:
        for quantity in (relation.output, *relation.inputs):
            unit = relation.unit_of(quantity).symbol
            if words := f"in {unit}" if unit else "as a fraction" * (quantity.si.name == "%"):
                by_unit.setdefault(words, {})[symbol(quantity)] = None
    parts = [
        rich(joined(", ", list(signs)), f" {words}".replace(" ", NO_BREAK))
        for words, signs in by_unit.items()
    ]
    return joined("; ", parts)


def balanced(text: Text, size: float, measure: float) -> list[Text]:
    """Wrapped into lines of like length."""
    rows = wrap(text, size, measure)
    for share in (0.85, 0.72, 0.6) if len(rows) > 1 else ():
        narrower = wrap(text, size, measure * share)
        if len(narrower) == len(rows) and _words(narrower) == _words(rows):
            rows = narrower
    return list(rows)


def _words(rows: list[Rich]) -> list[str]:
    return " ".join(map(plain, rows)).split()

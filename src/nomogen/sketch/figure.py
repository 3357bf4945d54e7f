"""A dimensioned line sketch that shows what the symbols mean."""

import math

import numpy as np

from nomogen.drawing.account import Account
from nomogen.drawing.least_height import NoRoom
from nomogen.drawing.options import NotesChoice, Options
from nomogen.drawing.scene import Box, Item, Label, Lines, Scene, line_pitch, moved, paragraph
from nomogen.drawing.style import LARGE, NORMAL, SMALL, THIN
from nomogen.drawing.type.notation import symbol, with_symbols
from nomogen.drawing.type.text import italic, plain, rich, width
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.relations.quantities import Quantity
from nomogen.relations.schema import validated
from nomogen.sketch.draft import Finish, SketchDraft
from nomogen.sketch.file_keys import SketchEntry

# Lengths are in mm.
_EDGE = 1.0  # clear margin, so that no line is cut by the edge of the figure
_LABEL_ROOM = 4.0  # above and below the drawing
_LEAST_SIZE = 48.0  # mm, the root of the drawing's area, below which lettering swamps it
_NARROW = 120.0  # a sketch narrower than this has smaller type and closer hatching
_TALLEST = 1.5  # times the width, for a figure that chooses its own height
_COLUMN_GAP = 5.0  # the least gap between the columns of the key; the most is three times this
_SYMBOL_GAP = 1.8  # in the key, from a symbol to its name
_RULE_GAP = 1.8  # from the rule down to the key
_NOTE_GAP = 1.0  # from the key down to the note
_NARROW_FINISH = Finish(NORMAL, SMALL, hatch_spacing=0.8)
_WIDE_FINISH = Finish(LARGE, NORMAL, hatch_spacing=1.1)


def compose(figure: FigureSpec, options: Options) -> Scene:
    """The sketch, as large as fits above its key and note."""
    entry = validated(figure.body, SketchEntry)
    draft = SketchDraft(entry, figure.catalogue)
    quantities, extent = draft.quantities, draft.extent

    page_width, page_height = options.size(figure.extent)
    told = _account(figure, entry)
    foot, foot_height = _foot(told, quantities, page_width, options.notes)
    spare = foot_height + 2 * (_EDGE + _LABEL_ROOM)
    widest = (page_width - 4 * _EDGE) / extent[0]
    if options.grows:
        # A line of credit makes the figure taller, and not the drawing smaller.
        _, key_height = _foot(told, quantities, page_width, "none")
        room_left = options.tallest - 1 - (spare - foot_height + key_height)
        scale = min(widest, min(_TALLEST * page_width, max(room_left, _LEAST_SIZE)) / extent[1])
        page_height = math.ceil(spare + scale * extent[1])
    else:
        scale = min(widest, (page_height - spare) / extent[1])
        least = min(widest, _LEAST_SIZE / math.sqrt(extent.prod())) if options.height else 1e-12
        if scale < least:
            raise NoRoom('the note leaves no room to draw. Shorten it, or set extent = "full".')
    room = Box(_EDGE, foot_height + _EDGE, page_width - _EDGE, page_height - _EDGE)
    origin = np.array([page_width, room.bottom + room.top]) / 2 - scale * extent / 2
    narrow = min(room.width, _NARROW / _LEAST_SIZE * room.height) < _NARROW
    items = draft.inked(origin, scale, room, _NARROW_FINISH if narrow else _WIDE_FINISH)
    names = "; ".join(f"{plain(symbol(each))}, {each.name.lower()}" for each in quantities)
    description = f"A schematic drawing. Dimensions: {names or 'none'}."
    return Scene(page_width, page_height, (*items, *foot), figure.title, description)


def account(figure: FigureSpec) -> Account:
    """The sketch's note and sources, for a caption."""
    return _account(figure, validated(figure.body, SketchEntry))


def _account(figure: FigureSpec, entry: SketchEntry) -> Account:
    note = rich(italic("Schematic. "), with_symbols(entry.note, figure.catalogue.quantities))
    sources = tuple(figure.catalogue.source(name).short for name in entry.credit)
    return Account(other_sources=sources, remarks=(note,))


def _foot(
    told: Account, quantities: list[Quantity], page_width: float, notes: NotesChoice
) -> tuple[list[Item], float]:
    """The key to the symbols and the note, under a rule; and the height that they take."""
    measure = page_width - 2 * _EDGE
    size = SMALL if measure < _NARROW else NORMAL
    key, depth = _key(list(dict.fromkeys(quantities)), measure, size)
    note = {"full": told.remarks[0], "source": told.credit, "none": ""}[notes]
    lines = paragraph(note, 0, -depth - _NOTE_GAP, measure, SMALL)
    if not key and not lines:
        return [], 0.0
    note_top = depth + _NOTE_GAP if lines else depth
    height = note_top + len(lines) * line_pitch(SMALL) + _EDGE + _RULE_GAP
    rule = Lines.through([(0, _RULE_GAP), (measure, _RULE_GAP)], THIN)
    items: list[Item] = [rule, *key, *lines]
    return [moved(item, _EDGE, height - _RULE_GAP) for item in items], height


def _key(quantities: list[Quantity], measure: float, size: float) -> tuple[list[Label], float]:
    """The symbols and their names in as few rows as fit, below y = 0; and their depth."""
    for rows in range(1, len(quantities) + 1):
        columns = [quantities[first : first + rows] for first in range(0, len(quantities), rows)]
        indents = [max(width(symbol(q), size) for q in column) + _SYMBOL_GAP for column in columns]
        names = [max(width(q.name, size) for q in column) for column in columns]
        spare = measure - sum(indents) - sum(names)
        if spare >= _COLUMN_GAP * (len(columns) - 1):
            break
    else:
        if not quantities:
            return [], 0.0
        raise NomogenError("a quantity's name is wider than the sketch. Shorten it, or draw wider.")
    labels, x = [], 0.0
    for column, indent, name in zip(columns, indents, names, strict=True):
        for row, quantity in enumerate(column):
            y = -row * line_pitch(size)
            labels.append(Label(x, y, symbol(quantity), size, upward="top"))
            labels.append(Label(x + indent, y, quantity.name, size, upward="top"))
        x += indent + name + min(spare / max(len(columns) - 1, 1), 3 * _COLUMN_GAP)
    return labels, rows * line_pitch(size)

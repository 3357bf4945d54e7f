"""The legend: in a clear part of the frame if there is one, or else in rows under it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from nomogen.chart.plot.ink import SWATCH_WIDTH, swatch_ink
from nomogen.chart.plot.values import LegendEntry
from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Area, Box, Item, Label, line_pitch, moved, paragraph
from nomogen.drawing.style import NORMAL, SMALL, THIN, WHITE
from nomogen.drawing.type.text import FIGURE_HEIGHT, bold

TEXT_INDENT = SWATCH_WIDTH + 1.8
SWATCH_DROP = FIGURE_HEIGHT * SMALL * 25.4 / 72 / 2  # to the middle of a first line
_PADDING = 1.8
_INSET = 2.0  # from the frame
_CLEARANCE = 1.2  # from the data
_WIDEST = 72.0
_ENTRY_GAP = 0.3


@dataclass(frozen=True)
class LegendBlock:
    """Items that hang from the origin: they reach right to `width` and down to −`height`."""

    items: tuple[Item, ...] = ()
    width: float = 0.0
    height: float = 0.0

    def at(self, left: float, top: float) -> list[Item]:
        return [moved(item, left, top) for item in self.items]


def stacked(blocks: Sequence[LegendBlock], gap: float = 0.0) -> LegendBlock:
    items: list[Item] = []
    depth = 0.0
    for block in (block for block in blocks if block.items):
        items += block.at(0, -depth)
        depth += block.height + gap
    return LegendBlock(tuple(items), max((b.width for b in blocks), default=0), max(depth - gap, 0))


def text_block(labels: Sequence[Label], *others: Item) -> LegendBlock:
    """For lines made by `paragraph` with their top at zero."""
    reach = max((label.x + label.line.width for label in labels), default=0)
    return LegendBlock((*others, *labels), reach, sum(line_pitch(label.size) for label in labels))


def entry_block(entry: LegendEntry, measure: float) -> LegendBlock:
    lines = paragraph(entry.text, TEXT_INDENT, 0, measure - TEXT_INDENT, SMALL)
    return text_block(lines, *swatch_ink(entry.swatch, 0, -SWATCH_DROP))


def boxed_legend(subject: str, entries: Sequence[LegendEntry], frame_width: float) -> LegendBlock:
    measure = min(_WIDEST, frame_width - 2 * (_INSET + _PADDING))
    rows = stacked([entry_block(entry, measure) for entry in entries], _ENTRY_GAP)
    body = stacked([_heading(subject, measure), rows], 0.6)
    if not body.items:
        return body
    width, height = body.width + 2 * _PADDING, body.height + 2 * _PADDING - (1 if entries else 1.5)
    card = Area(Box(0, -height, width, 0).corners(), WHITE, THIN)
    return LegendBlock((card, *body.at(_PADDING, -_PADDING)), width, height)


def flowing_legend(subject: str, entries: Sequence[LegendEntry], measure: float) -> LegendBlock:
    rows: list[LegendBlock] = []
    for block in (entry_block(entry, measure) for entry in entries):
        if rows and (left := rows[-1].width + 4) + block.width <= measure:
            row = rows.pop()
            items = (*row.items, *block.at(left, 0))
            block = LegendBlock(items, left + block.width, max(row.height, block.height))
        rows.append(block)
    return stacked([_heading(subject, measure), *rows], _ENTRY_GAP)


def clear_place(legend: LegendBlock, frame: Box, data: Obstacles) -> Box | None:
    """A corner of the frame, or failing that a place along its edge, where no data lie."""
    boxes = _places(legend.width, legend.height, frame.grown(-_INSET))
    return next((box for box in boxes if not data.hits(box.grown(_CLEARANCE).corners())), None)


def _heading(subject: str, measure: float) -> LegendBlock:
    return text_block(paragraph(bold(subject), 0, 0, measure, NORMAL))


def _places(width: float, height: float, room: Box) -> Iterator[Box]:
    spare = np.array([room.width - width, room.height - height])
    if spare.min() < -1e-6:
        return
    corners = [(0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (0.0, 0.0)]
    edges = [(share, side) for share in (0.5, 0.25, 0.75) for side in (1.0, 0.0)]
    for shares in corners + edges:
        left, bottom = (room[:2] + spare * shares).tolist()
        yield Box(left, bottom, left + width, bottom + height)

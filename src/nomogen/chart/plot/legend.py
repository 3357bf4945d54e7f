"""The legend: in a clear part of the frame if there is one, or else in rows under the frame.

Lengths are in mm.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from nomogen.chart.plot.ink import SWATCH_WIDTH, swatch_ink
from nomogen.chart.plot.values import LegendEntry
from nomogen.drawing.paper import MM_PER_INCH
from nomogen.drawing.placement import Obstacles
from nomogen.drawing.scene import Area, Box, Item, Label, line_pitch, moved, paragraph
from nomogen.drawing.style import NORMAL, SMALL, THIN, WHITE
from nomogen.drawing.type.text import FIGURE_HEIGHT, bold

TEXT_INDENT = SWATCH_WIDTH + 1.8  # an entry's text starts after its swatch and a space
# From the top of a line of small type to the middle of its digits, where the swatch is centred.
SWATCH_DROP = FIGURE_HEIGHT * SMALL * MM_PER_INCH / 72 / 2

_PADDING = 1.8  # between the legend's border and its contents
_INSET = 2.0  # between the legend's border and the frame
_CLEARANCE = 1.2  # between the legend's border and the data
_WIDEST = 72.0  # longer entries are wrapped, since a wide box seldom finds a clear place
_ENTRY_GAP = 0.3  # between one entry and the next below it
_HEADING_GAP = 0.6  # between the heading and the first entry
_GAP_IN_ROW = 4.0  # between two entries that stand side by side
# A block's height includes the space under its last line. This much of it is cut from the box.
_TRIM_UNDER_ENTRY = 1.0
_TRIM_UNDER_HEADING = 1.5
_ROUNDING = 1e-6  # a legend that is larger than its room by only this much still fits

# Places for the legend, best first, as shares of the spare width and height from the lower left.
_CORNERS = ((0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (0.0, 0.0))
_ALONG_TOP_AND_BOTTOM = ((0.5, 1.0), (0.5, 0.0), (0.25, 1.0), (0.25, 0.0), (0.75, 1.0), (0.75, 0.0))


@dataclass(frozen=True)
class LegendBlock:
    """A rectangle of scene items that is placed as a whole: a legend, a table or a paragraph.

    Its top left corner is at the origin, so it reaches right to `width` and down to −`height`.
    """

    items: tuple[Item, ...] = ()
    width: float = 0.0
    height: float = 0.0

    def at(self, left: float, top: float) -> list[Item]:
        """The items, moved so that the block's top left corner is at this point."""
        return [moved(item, left, top) for item in self.items]


def stacked(blocks: Sequence[LegendBlock], gap: float = 0.0) -> LegendBlock:
    """The blocks one under another, `gap` apart. An empty block takes no room."""
    items: list[Item] = []
    depth = 0.0
    for block in blocks:
        if block.items:
            items += block.at(0, -depth)
            depth += block.height + gap
    width = max((block.width for block in blocks), default=0)
    return LegendBlock(tuple(items), width, max(depth - gap, 0))


def text_block(lines: Sequence[Label], *others: Item) -> LegendBlock:
    """A block of the lines that `paragraph` set from y = 0. `others` do not add to its size."""
    width = max((line.x + line.line.width for line in lines), default=0)
    height = sum(line_pitch(line.size) for line in lines)
    return LegendBlock((*others, *lines), width, height)


def entry_block(entry: LegendEntry, max_width: float) -> LegendBlock:
    """A swatch with its text wrapped beside it."""
    lines = paragraph(entry.text, TEXT_INDENT, 0, max_width - TEXT_INDENT, SMALL)
    return text_block(lines, *swatch_ink(entry.swatch, 0, -SWATCH_DROP))


def boxed_legend(subject: str, entries: Sequence[LegendEntry], frame_width: float) -> LegendBlock:
    """The legend as one column in a white box, to stand inside the frame."""
    max_width = min(_WIDEST, frame_width - 2 * (_INSET + _PADDING))
    rows = stacked([entry_block(entry, max_width) for entry in entries], _ENTRY_GAP)
    body = stacked([_heading(subject, max_width), rows], _HEADING_GAP)
    if not body.items:
        return body
    trim = _TRIM_UNDER_ENTRY if entries else _TRIM_UNDER_HEADING
    width = body.width + 2 * _PADDING
    height = body.height + 2 * _PADDING - trim
    border = Area(Box(0, -height, width, 0).corners(), WHITE, THIN)
    return LegendBlock((border, *body.at(_PADDING, -_PADDING)), width, height)


def flowing_legend(subject: str, entries: Sequence[LegendEntry], max_width: float) -> LegendBlock:
    """The legend with as many entries in each row as fit, to stand under the frame."""
    rows: list[LegendBlock] = []
    for entry in entries:
        block = entry_block(entry, max_width)
        if rows and rows[-1].width + _GAP_IN_ROW + block.width <= max_width:
            rows[-1] = _side_by_side(rows[-1], block)
        else:
            rows.append(block)
    return stacked([_heading(subject, max_width), *rows], _ENTRY_GAP)


def clear_place(legend: LegendBlock, frame: Box, data: Obstacles) -> Box | None:
    """The first place for the legend that hides no data, or None if there is no such place.

    The corners of the frame are tried first, and then places along its top and bottom.
    """
    for box in _places(legend, frame.grown(-_INSET)):
        if not data.hits(box.grown(_CLEARANCE).corners()):
            return box
    return None


def _heading(subject: str, max_width: float) -> LegendBlock:
    return text_block(paragraph(bold(subject), 0, 0, max_width, NORMAL))


def _side_by_side(row: LegendBlock, block: LegendBlock) -> LegendBlock:
    left = row.width + _GAP_IN_ROW
    items = (*row.items, *block.at(left, 0))
    return LegendBlock(items, left + block.width, max(row.height, block.height))


def _places(legend: LegendBlock, room: Box) -> Iterator[Box]:
    spare_width, spare_height = room.width - legend.width, room.height - legend.height
    if min(spare_width, spare_height) < -_ROUNDING:
        return
    for across, up in _CORNERS + _ALONG_TOP_AND_BOTTOM:
        left = float(room.left + spare_width * across)
        bottom = float(room.bottom + spare_height * up)
        yield Box(left, bottom, left + legend.width, bottom + legend.height)

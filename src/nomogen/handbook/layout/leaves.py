"""Giving each strip and figure its position on the page that the make-up chose for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from nomogen.handbook.blocks import Chapter
from nomogen.handbook.layout.galley import FLOAT_GAP, TextArea
from nomogen.handbook.layout.makeup import Page, floats_height, make_up
from nomogen.handbook.layout.strip import Float, Mark, Strip
from nomogen.handbook.layout.styles import COLUMN, GUTTER

_MOST_STRETCH = 0.8  # the share by which spaces may grow to bring two columns to one depth
_WIDEST_GAP = 26.0  # between text and a figure; any more spare room goes to the foot of the page


class Placed(NamedTuple):
    """A strip and its position. `x` runs right and `depth` down from the text block's top left."""

    strip: Strip
    x: float
    depth: float


@dataclass(frozen=True)
class Leaf:
    """One page, ready to paint.

    `chapter` is the title for its running head. A page that `opens` a chapter has no running head.
    """

    chapter: str
    opens: bool
    placed: tuple[Placed, ...]

    @property
    def marks(self) -> list[Mark]:
        return [place.strip.mark for place in self.placed if place.strip.mark]


def leaves(
    chapter: Chapter, strips: Sequence[Strip], floats: Sequence[Float], height: float
) -> Iterator[Leaf]:
    """Make up a chapter into pages `height` tall, and yield each with its contents in position."""
    _, strips, pages = make_up(strips, floats, height, chapter.figures_last)
    for number, page in enumerate(pages):
        opens = number == 0 and bool(chapter.title)
        yield Leaf(chapter.title, opens, tuple(_place_page(page, strips, floats, height)))


def _place_page(
    page: Page, strips: Sequence[Strip], floats: Sequence[Float], height: float
) -> Iterator[Placed]:
    """Position a page's text and its figures, one above the other."""
    figures = floats_height(floats, page.floats)
    gap = min(_WIDEST_GAP, max(FLOAT_GAP, height - figures - page.text_height))
    if page.areas and page.floats:
        # Figures go at the top, unless they would come before their heading or cut into a table.
        start = page.areas[0].columns[0].start
        text_first = start == floats[page.floats.start].part.start or strips[start].wide
    else:
        gap, text_first = 0.0, False
    depth = 0.0 if text_first else figures + gap
    for area in page.areas:
        yield from _place_area(area, strips, depth + area.before)
        depth += area.before + area.height
    depth = depth + gap if text_first else 0.0
    for number in page.floats:
        yield Placed(floats[number].strip, 0.0, depth)
        depth += floats[number].strip.height + FLOAT_GAP


def _place_area(area: TextArea, strips: Sequence[Strip], top: float) -> Iterator[Placed]:
    """Position the strips of each column, with a table's head and foot where the table is cut.

    The spaces in a slightly shorter column are stretched, so that both columns end level.
    """
    for side, column in enumerate(area.columns):
        if not column:
            continue
        x, depth = side * (COLUMN + GUTTER), top
        first, *rest = (strips[number] for number in column)
        spaces = sum(strip.before for strip in rest)
        heights = sum(strip.height for strip in (*first.head, first, *rest))
        shortfall = area.height - spaces - heights
        stretch = 1 + shortfall / spaces if 0 < shortfall <= _MOST_STRETCH * spaces else 1.0
        for strip in (*first.head, first):
            yield Placed(strip, x, depth)
            depth += strip.height
        for strip in rest:
            yield Placed(strip, x, depth + strip.before * stretch)
            depth += strip.before * stretch + strip.height
        if foot := strips[column[-1]].foot:
            yield Placed(Strip(0.0, foot), x, depth)

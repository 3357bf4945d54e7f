"""Where each strip and figure lies on the pages that the make-up chose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from nomogen.handbook.blocks import Chapter
from nomogen.handbook.layout.makeup import FLOAT_GAP, Page, TextArea, floats_height, make_up
from nomogen.handbook.layout.strip import Float, Mark, Strip
from nomogen.handbook.layout.styles import COLUMN, GUTTER

_MOST_STRETCH = 0.8  # of each space, to bring two columns to one depth
_MOST_AIR = 26.0  # between text and a figure


class Placed(NamedTuple):
    """`x` and `depth` run right and down from the top left corner of the text block."""

    strip: Strip
    x: float
    depth: float


@dataclass(frozen=True)
class Leaf:
    """One page. The page that `opens` a chapter has no running head."""

    chapter: str
    opens: bool
    placed: tuple[Placed, ...]

    @property
    def marks(self) -> list[Mark]:
        return [place.strip.mark for place in self.placed if place.strip.mark]


def leaves(
    chapter: Chapter, strips: Sequence[Strip], floats: Sequence[Float], height: float
) -> Iterator[Leaf]:
    _, strips, pages = make_up(strips, floats, height, chapter.figures_last)
    for number, page in enumerate(pages):
        opens = number == 0 and bool(chapter.title)
        yield Leaf(chapter.title, opens, tuple(_page(page, strips, floats, height)))


def _page(
    page: Page, strips: Sequence[Strip], floats: Sequence[Float], height: float
) -> Iterator[Placed]:
    figures = floats_height(floats, page.floats)
    air = min(_MOST_AIR, max(FLOAT_GAP, height - figures - page.text_height))
    if page.bands and page.floats:
        # Figures go at the top, unless they would come before their heading or cut into a table.
        start = page.bands[0].columns[0].start
        text_first = start == floats[page.floats.start].part.start or strips[start].wide
    else:
        air, text_first = 0.0, False
    depth = 0.0 if text_first else figures + air
    for band in page.bands:
        yield from _band(band, strips, depth + band.before)
        depth += band.before + band.height
    depth = depth + air if text_first else 0.0
    for number in page.floats:
        yield Placed(floats[number].strip, 0.0, depth)
        depth += floats[number].strip.height + FLOAT_GAP


def _band(band: TextArea, strips: Sequence[Strip], top: float) -> Iterator[Placed]:
    for side, column in enumerate(band.columns):
        if not column:
            continue
        x, depth = side * (COLUMN + GUTTER), top
        first, *rest = (strips[number] for number in column)
        spaces = sum(strip.before for strip in rest)
        short = band.height - spaces - sum(strip.height for strip in (*first.head, first, *rest))
        stretch = 1 + short / spaces if 0 < short <= _MOST_STRETCH * spaces else 1.0
        for strip in (*first.head, first):
            yield Placed(strip, x, depth)
            depth += strip.height
        for strip in rest:
            yield Placed(strip, x, depth + strip.before * stretch)
            depth += strip.before * stretch + strip.height
        if foot := strips[column[-1]].foot:
            yield Placed(Strip(0.0, foot), x, depth)

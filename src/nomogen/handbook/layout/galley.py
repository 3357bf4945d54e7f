"""A chapter's blocks set in type, as one long run of strips with the figures beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from reportlab.lib.units import mm

from nomogen.drawing.paper import CAPTION_ROOM
from nomogen.drawing.type.text import Rich, bold, italic, plain, rich, wrap
from nomogen.drawing.type.text import Text as Words
from nomogen.figures import size_of
from nomogen.handbook.blocks import (
    Block,
    Chapter,
    ContentsLine,
    DisplayedEquation,
    Heading,
    Paragraph,
    Picture,
    Subhead,
    Table,
    figures_from,
)
from nomogen.handbook.inline import folio, target
from nomogen.handbook.layout import styles
from nomogen.handbook.layout.captions import LEADING, caption_strips
from nomogen.handbook.layout.equations import displayed
from nomogen.handbook.layout.numbering import ItemNumber, Numbering
from nomogen.handbook.layout.paragraphs import paragraph_strips
from nomogen.handbook.layout.press import Paint, Press, length
from nomogen.handbook.layout.strip import Float, Mark, Strip
from nomogen.handbook.layout.tables import table_strips
from nomogen.handbook.where_clause import where
from nomogen.relations.units import System

Reserve = Callable[[Picture, float, float], None]
"""Told the lower left corner of each figure's box as its page is painted."""

_CAPTION_LINES = 2


@dataclass(frozen=True)
class Compositor:
    numbering: Numbering
    system: System
    reserve: Reserve

    def set(self, chapter: Chapter) -> tuple[list[Strip], list[Float]]:
        strips = _title(chapter) if chapter.title else []
        pictures: list[tuple[Strip, int, int]] = []
        cuts = [0]
        previous: Block | None = None
        for index, block in enumerate(chapter.blocks):
            number = self.numbering.of(chapter, index)
            if isinstance(block, Picture):
                pictures.append((self._picture(block, number), len(strips), len(cuts) - 1))
                continue
            if figures_from(block) is not None:
                cuts.append(len(strips))
            wide = chapter.columns == 1 or _is_wide(chapter.blocks[index:])
            measure = styles.BLOCK if wide else styles.COLUMN
            place = f"{chapter.key}-{index}"
            lines = self._block(block, previous, number, place, measure)
            if lines:
                tied = previous is None or _leads_on(previous)
                lines[0] = replace(lines[0], before=_space(previous, block), tied=tied)
                strips += [replace(line, wide=True) for line in lines] if wide else lines
                previous = block
        parts = [range(*ends) for ends in pairwise([*cuts, len(strips)])]
        return strips, [Float(strip, anchor, parts[n]) for strip, anchor, n in pictures]

    def _block(
        self,
        block: Block,
        previous: Block | None,
        number: ItemNumber | None,
        place: str,
        measure: float,
    ) -> list[Strip]:
        match block:
            case Heading():
                return _heading(block, place, measure)
            case Paragraph(text, style, label):
                follows = isinstance(previous, Paragraph) and not previous.label
                name: str = "indented" if style == "body" and follows else style
                if label:
                    name = "note item" if style == "note" else "item"
                return paragraph_strips(self.numbering.resolved(text), name, measure, label)
            case DisplayedEquation() if number:
                return self._equation(block, number, measure)
            case Table():
                return self._table(block, number, measure)
            case ContentsLine():
                return _entry(block, measure)
        return []

    def _equation(
        self, equation: DisplayedEquation, number: ItemNumber, measure: float
    ) -> list[Strip]:
        tag, size = f"({number.number})", styles.BODY_SIZE
        room = measure - length(f"  {tag}", size)
        box = displayed(equation.relation, size)
        if box.width > room:
            box = displayed(equation.relation, size * room / box.width)
        margin = min((measure - box.width) / 2, room - box.width)

        def paint(press: Press, left: float, top: float) -> None:
            box.paint(press, left + margin, top - box.height - 1)
            press.write(tag, size, left + measure, top - box.height - 1, "right")

        display = Strip(box.height + box.depth + 5, paint, mark=Mark("equation", number.target))
        lines = paragraph_strips(where(equation.relation, self.system), "where", measure)
        return [display, *(replace(line, tied=True) for line in lines)]

    def _table(self, table: Table, number: ItemNumber | None, measure: float) -> list[Strip]:
        in_cell = self.numbering.in_cell
        rows = tuple(r if isinstance(r, Subhead) else tuple(map(in_cell, r)) for r in table.rows)
        table = replace(table, rows=rows, note=self.numbering.resolved(table.note))
        strips = table_strips(table, number.label if number else "", measure)
        if number:
            mark = Mark("table", number.target, number.number, table.title)
            strips[0] = replace(strips[0], mark=mark)
        return strips

    def _picture(self, picture: Picture, number: ItemNumber | None) -> Strip:
        assert number is not None
        width, height = (side * mm for side in size_of(picture.figure, picture.options))
        title = _fitted_title(picture, number.label)
        caption = caption_strips(number.label, title, styles.BLOCK)

        def paint(press: Press, left: float, top: float) -> None:
            self.reserve(picture, left + (styles.BLOCK - width) / 2, top - height)
            for line, strip in enumerate(caption):
                strip.paint(press, left, top - height - 2 * mm - line * LEADING)

        mark = Mark("figure", number.target, number.number, title)
        return Strip(height + CAPTION_ROOM * mm, paint, wide=True, mark=mark)


def _fitted_title(picture: Picture, label: str) -> str:
    """The figure's title, cut short if it would outgrow the room under the figure."""
    title = picture.figure.title + picture.remark
    while len(caption_strips(label, title, styles.BLOCK)) > _CAPTION_LINES:
        title = title[: min(400, len(title) - 10)] + "…"
    return title


def _title(chapter: Chapter) -> list[Strip]:
    def paint_label(press: Press, left: float, top: float) -> None:
        press.small_capitals(chapter.label, 12, left + styles.BLOCK / 2, top - 10, "centre", 1.2)

    def paint_rule(press: Press, left: float, top: float) -> None:
        centre = left + styles.BLOCK / 2
        press.rule(centre - 18 * mm, centre + 18 * mm, top - 9, styles.LIGHT_RULE)

    mark = Mark("chapter", target("chapter", chapter.key), chapter.label, chapter.title)
    strips = [
        Strip(17 if chapter.label else 0, paint_label, mark=mark),
        *paragraph_strips(chapter.title, "chapter", styles.BLOCK),
        Strip(16, paint_rule),
    ]
    return [replace(strip, wide=True, tied=True) for strip in strips]


def _heading(heading: Heading, place: str, measure: float) -> list[Strip]:
    if heading.level == 1:
        lines = paragraph_strips(bold(heading.text), "section", measure)
        if lines:
            lines[0] = replace(lines[0], mark=Mark("section", place, title=heading.text))
    else:
        lines = paragraph_strips(italic(heading.text), "subsection", measure)
    return [replace(line, tied=True) for line in lines]


def _entry(entry: ContentsLine, measure: float) -> list[Strip]:
    size, leading = (styles.TABLE_SIZE, 10.3) if entry.close else (9.5, 11.8)
    hang, leader = 22.0, 5.0
    end = measure - length("000", size) - 3
    words = bold(entry.text) if entry.strong else rich(entry.text)
    lines = wrap(words, size, (end - hang - 2 * leader) / mm)
    label: Words = bold(entry.label) if entry.strong else entry.label

    def painter(line: Rich, first: bool, last: bool) -> Paint:
        def paint(press: Press, left: float, top: float) -> None:
            baseline = top - size
            if first:
                press.write(label, size, left + hang - 6, baseline, "right")
            press.write(line, size, left + hang, baseline)
            if last:
                dots = int((end - hang - length(line, size) - 2) / length(" .", size))
                press.write(" ." * dots, size, left + end, baseline, "right")
                press.write(folio(entry.target), size, left + measure, baseline, "right")
            press.link(entry.target, (left, top - leading, left + end, top))

        return paint

    count = len(lines)
    return [
        Strip(leading, painter(line, n == 0, n == count - 1), tied=n > 0)
        for n, line in enumerate(lines)
    ]


def _is_wide(blocks: Sequence[Block]) -> bool:
    """A heading takes the width of what it heads."""
    first = next((b for b in blocks if not isinstance(b, Heading | Picture)), None)
    return isinstance(first, Table) and first.wide


def _leads_on(block: Block) -> bool:
    """Whether it must not end a column."""
    if isinstance(block, Paragraph):
        return plain(block.text).endswith(":")
    return isinstance(block, Heading) or (isinstance(block, ContentsLine) and block.strong)


def _space(above: Block | None, below: Block) -> float:
    match above, below:
        case None, _:
            return 10.0
        case Heading(), _:
            return 8.0 if isinstance(below, Table) else 3.0
        case _, Heading(_, level):
            return 13.0 if level == 1 else 8.0
        case (Table(), _) | (_, Table()):
            return 12.0
        case (DisplayedEquation(), _) | (_, DisplayedEquation()):
            return 7.0
        case _, ContentsLine(close=True):
            return 0.0
        case _, ContentsLine(strong=strong):
            return 6.0 if strong else 0.8
        case Paragraph(style="body", label=""), Paragraph(style="body", label=""):
            return 0.0
    return 3.5

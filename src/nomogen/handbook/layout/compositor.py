"""Setting a chapter's blocks in type, as one long run of strips and a list of figures."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from reportlab.lib.units import mm

from nomogen.drawing.paper import CAPTION_ROOM
from nomogen.drawing.type.text import Rich, Text, bold, italic, plain, rich, wrap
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
from nomogen.handbook.inline import FOLIO_PLACEHOLDER, folio, target
from nomogen.handbook.layout import styles
from nomogen.handbook.layout.captions import CAPTION_LEADING, caption_strips
from nomogen.handbook.layout.equations import displayed
from nomogen.handbook.layout.numbering import ItemNumber, Numbering
from nomogen.handbook.layout.paragraphs import paragraph_strips
from nomogen.handbook.layout.press import Paint, Press, length
from nomogen.handbook.layout.strip import Float, Mark, Strip
from nomogen.handbook.layout.tables import table_strips
from nomogen.handbook.where_clause import where
from nomogen.relations.units import System

Reserve = Callable[[Picture, float, float], None]
"""Is called with each figure and the lower left corner of its box, as its page is painted."""

_CAPTION_LINES = 2  # as many as fit in the room that is kept under a figure
_ABOVE_CAPTION = 2 * mm  # from the bottom of the figure
_LONGEST_TITLE = 400  # characters; a longer title is cut to this at once, to save trials
_TITLE_CUT = 10  # characters that are then removed at each trial

_ABOVE_EQUATION = 1  # from the top of its strip
_AROUND_EQUATION = 5  # above and below together; most of it parts the equation from its note

# The top of a chapter: a label such as "Chapter 3", the title, and a short rule.
_LABEL_SIZE, _LABEL_TRACKING = 12, 1.2  # small capitals, spaced apart
_LABEL_HEIGHT, _LABEL_BASELINE = 17, 10  # of the label's strip, and down from its top
_RULE_HEIGHT, _RULE_DEPTH = 16, 9  # of the rule's strip, and down from its top
_RULE_HALF_LENGTH = 18 * mm

# A line of the contents: label, title, dots and page number.
_CONTENTS_TYPE = 9.5, 11.8  # size and leading
_CLOSE_CONTENTS_TYPE = styles.TABLE_SIZE, 10.3  # for the long lists of figures and tables
_CONTENTS_INDENT = 22.0  # of the title, to leave room for the label
_AFTER_LABEL = 6  # from the label to the title
_SHORTEST_LEADER = 10.0  # the room that a title must leave for the dots
_BEFORE_DOTS, _AFTER_DOTS = 2, 3  # clear of the title and of the page number
_DOT = " ."

# The space between two blocks. A heading has more above than below, to bind it to its text.
_AFTER_TITLE = 10.0  # of a chapter
_BEFORE_SECTION, _BEFORE_SUBSECTION = 13.0, 8.0  # above a heading of level 1 and of level 2
_AFTER_HEADING, _HEADING_TO_TABLE = 3.0, 8.0  # a table's top rule needs more room than text
_BESIDE_TABLE, _BESIDE_EQUATION = 12.0, 7.0  # both above and below
_BEFORE_CONTENTS_CHAPTER, _BEFORE_CONTENTS_SECTION = 6.0, 0.8  # to group a chapter's lines
_BETWEEN_OTHERS = 3.5  # such as notes and the items of a list


@dataclass(frozen=True)
class Compositor:
    """Turns chapters into strips. `system` is the system of units for the notes on equations."""

    numbering: Numbering
    system: System
    reserve: Reserve

    def set(self, chapter: Chapter) -> tuple[list[Strip], list[Float]]:
        """Return the chapter's text as strips, and its figures as floats."""
        strips = _chapter_title(chapter) if chapter.title else []
        figures: list[tuple[Strip, int, int]] = []  # each with its anchor and its part's number
        part_starts = [0]
        previous: Block | None = None
        for index, block in enumerate(chapter.blocks):
            number = self.numbering.of(chapter, index)
            if isinstance(block, Picture):
                figures.append((self._picture(block, number), len(strips), len(part_starts) - 1))
                continue
            if figures_from(block) is not None:
                part_starts.append(len(strips))
            wide = chapter.columns == 1 or _is_wide(chapter.blocks[index:])
            measure = styles.BLOCK if wide else styles.COLUMN
            place = f"{chapter.key}-{index}"
            lines = self._block(block, previous, number, place, measure)
            if lines:
                tied = previous is None or _keeps_with_next(previous)
                lines[0] = replace(lines[0], before=_space_between(previous, block), tied=tied)
                if wide:
                    lines = [replace(line, wide=True) for line in lines]
                strips += lines
                previous = block
        parts = [range(start, stop) for start, stop in pairwise([*part_starts, len(strips)])]
        return strips, [Float(strip, anchor, parts[n]) for strip, anchor, n in figures]

    def _block(
        self,
        block: Block,
        previous: Block | None,
        number: ItemNumber | None,
        place: str,
        measure: float,
    ) -> list[Strip]:
        """Set any block but a figure. `place` is the name by which a link reaches a heading."""
        match block:
            case Heading():
                return _heading(block, place, measure)
            case Paragraph():
                text, style = self.numbering.resolved(block.text), _style_of(block, previous)
                return paragraph_strips(text, style, measure, block.label)
            case DisplayedEquation() if number:
                return self._equation(block, number, measure)
            case Table():
                return self._table(block, number, measure)
            case ContentsLine():
                return _contents_line(block, measure)
        return []

    def _equation(
        self, equation: DisplayedEquation, number: ItemNumber, measure: float
    ) -> list[Strip]:
        """Set an equation with its number at the right, and its note below.

        It is centred if the number leaves room for that, and set smaller if it is too wide.
        """
        tag, size = f"({number.number})", styles.BODY_SIZE
        room = measure - length(f"  {tag}", size)
        box = displayed(equation.relation, size)
        if box.width > room:
            box = displayed(equation.relation, size * room / box.width)
        margin = min((measure - box.width) / 2, room - box.width)

        def paint(press: Press, left: float, top: float) -> None:
            baseline = top - box.height - _ABOVE_EQUATION
            box.paint(press, left + margin, baseline)
            press.write(tag, size, left + measure, baseline, "right")

        height = box.height + box.depth + _AROUND_EQUATION
        display = Strip(height, paint, mark=Mark("equation", number.target))
        lines = paragraph_strips(where(equation.relation, self.system), "where", measure)
        return [display, *(replace(line, tied=True) for line in lines)]

    def _table(self, table: Table, number: ItemNumber | None, measure: float) -> list[Strip]:
        """Set a table, after resolving the references in its cells and its note."""
        in_cell = self.numbering.in_cell
        rows = tuple(r if isinstance(r, Subhead) else tuple(map(in_cell, r)) for r in table.rows)
        table = replace(table, rows=rows, note=self.numbering.resolved(table.note))
        strips = table_strips(table, number.label if number else "", measure)
        if number:
            mark = Mark("table", number.target, number.number, table.title)
            strips[0] = replace(strips[0], mark=mark)
        return strips

    def _picture(self, picture: Picture, number: ItemNumber | None) -> Strip:
        """Make one strip of an empty box for the figure, with the caption under it."""
        assert number is not None
        width, height = (side * mm for side in size_of(picture.figure, picture.options))
        title = _fitted_title(picture, number.label)
        caption = caption_strips(number.label, title, styles.BLOCK)

        def paint(press: Press, left: float, top: float) -> None:
            self.reserve(picture, left + (styles.BLOCK - width) / 2, top - height)
            for line, strip in enumerate(caption):
                strip.paint(press, left, top - height - _ABOVE_CAPTION - line * CAPTION_LEADING)

        mark = Mark("figure", number.target, number.number, title)
        return Strip(height + CAPTION_ROOM * mm, paint, wide=True, mark=mark)


def _style_of(paragraph: Paragraph, previous: Block | None) -> str:
    """Name the paragraph's style. Body text is indented only after another plain paragraph."""
    if paragraph.label:
        return "note item" if paragraph.style == "note" else "item"
    if paragraph.style == "body" and isinstance(previous, Paragraph) and not previous.label:
        return "indented"
    return paragraph.style


def _fitted_title(picture: Picture, label: str) -> str:
    """Return the figure's title, cut short if it would outgrow the room under the figure."""
    title = picture.figure.title + picture.remark
    while len(caption_strips(label, title, styles.BLOCK)) > _CAPTION_LINES:
        title = title[: min(_LONGEST_TITLE, len(title) - _TITLE_CUT)] + "…"
    return title


def _chapter_title(chapter: Chapter) -> list[Strip]:
    """Set the chapter's label, its title and a short rule, centred across the page."""

    def paint_label(press: Press, left: float, top: float) -> None:
        centre, y = left + styles.BLOCK / 2, top - _LABEL_BASELINE
        press.small_capitals(chapter.label, _LABEL_SIZE, centre, y, "centre", _LABEL_TRACKING)

    def paint_rule(press: Press, left: float, top: float) -> None:
        centre, y = left + styles.BLOCK / 2, top - _RULE_DEPTH
        press.rule(centre - _RULE_HALF_LENGTH, centre + _RULE_HALF_LENGTH, y, styles.LIGHT_RULE)

    mark = Mark("chapter", target("chapter", chapter.key), chapter.label, chapter.title)
    strips = [
        Strip(_LABEL_HEIGHT if chapter.label else 0, paint_label, mark=mark),
        *paragraph_strips(chapter.title, "chapter", styles.BLOCK),
        Strip(_RULE_HEIGHT, paint_rule),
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


def _contents_line(entry: ContentsLine, measure: float) -> list[Strip]:
    """Set one entry of the contents. If its title wraps, the dots are on the last line."""
    size, leading = _CLOSE_CONTENTS_TYPE if entry.close else _CONTENTS_TYPE
    dots_end = measure - length(FOLIO_PLACEHOLDER, size) - _AFTER_DOTS
    room = dots_end - _CONTENTS_INDENT
    title = bold(entry.text) if entry.strong else rich(entry.text)
    lines = wrap(title, size, (room - _SHORTEST_LEADER) / mm)
    label: Text = bold(entry.label) if entry.strong else entry.label

    def painter(line: Rich, first: bool, last: bool) -> Paint:
        def paint(press: Press, left: float, top: float) -> None:
            baseline = top - size
            if first:
                press.write(label, size, left + _CONTENTS_INDENT - _AFTER_LABEL, baseline, "right")
            press.write(line, size, left + _CONTENTS_INDENT, baseline)
            if last:
                dots = int((room - length(line, size) - _BEFORE_DOTS) / length(_DOT, size))
                press.write(_DOT * dots, size, left + dots_end, baseline, "right")
                press.write(folio(entry.target), size, left + measure, baseline, "right")
            press.link(entry.target, (left, top - leading, left + dots_end, top))

        return paint

    return [
        Strip(leading, painter(line, first=n == 0, last=n == len(lines) - 1), tied=n > 0)
        for n, line in enumerate(lines)
    ]


def _is_wide(blocks: Sequence[Block]) -> bool:
    """Whether the first block spans both columns: it is a wide table, or a heading over one."""
    first = next((b for b in blocks if not isinstance(b, Heading | Picture)), None)
    return isinstance(first, Table) and first.wide


def _keeps_with_next(block: Block) -> bool:
    """Whether the block introduces the next one, and so must not end a column."""
    if isinstance(block, Paragraph):
        return plain(block.text).endswith(":")
    return isinstance(block, Heading) or (isinstance(block, ContentsLine) and block.strong)


def _space_between(above: Block | None, below: Block) -> float:
    """Return the space between two blocks. `above` is None at the start of a chapter."""
    match above, below:
        case None, _:
            return _AFTER_TITLE
        case Heading(), _:
            return _HEADING_TO_TABLE if isinstance(below, Table) else _AFTER_HEADING
        case _, Heading(level=level):
            return _BEFORE_SECTION if level == 1 else _BEFORE_SUBSECTION
        case (Table(), _) | (_, Table()):
            return _BESIDE_TABLE
        case (DisplayedEquation(), _) | (_, DisplayedEquation()):
            return _BESIDE_EQUATION
        case _, ContentsLine(close=True):
            return 0.0
        case _, ContentsLine(strong=strong):
            return _BEFORE_CONTENTS_CHAPTER if strong else _BEFORE_CONTENTS_SECTION
        case Paragraph(style="body", label=""), Paragraph(style="body", label=""):
            return 0.0  # the indent shows the new paragraph
    return _BETWEEN_OTHERS

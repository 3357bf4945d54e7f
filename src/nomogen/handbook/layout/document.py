"""Painting chapters as the pages of a PDF, with an empty box where each figure goes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from io import BytesIO

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from nomogen.drawing.options import Options
from nomogen.drawing.paper import BOTTOM_MARGIN, PAPERS, TOP_MARGIN
from nomogen.drawing.type.text import plain
from nomogen.handbook.blocks import Chapter, Picture
from nomogen.handbook.layout.compositor import Compositor
from nomogen.handbook.layout.leaves import Leaf, leaves
from nomogen.handbook.layout.makeup import make_up
from nomogen.handbook.layout.numbering import Numbering
from nomogen.handbook.layout.press import Press, small_capitals_length
from nomogen.handbook.layout.stamp import Slot, Typeset
from nomogen.handbook.layout.strip import Mark
from nomogen.handbook.layout.styles import BLOCK, HAIRLINE, font

Cover = Callable[[Press, float, float], None]
"""Paints a whole page, given its width and height."""

# The running head: the document's title, the chapter's title and the page number.
_HEAD_SIZE = 9.0  # smaller than the text
_HEAD_TRACKING = 0.5  # extra space between its small capitals
_HEAD_RISE = 5.5 * mm  # of its baseline above the text block
_HEAD_RULE_DROP = 1.6 * mm  # below that baseline
_PAGE_NUMBER_ROOM = 10 * mm
_BETWEEN_TITLES = 8 * mm  # at the least
_LONGEST_CHAPTER_TITLE = 0.45 * BLOCK  # so that the document's title has about as much room
_MOST_CHARACTERS = 120  # a longer title is cut to this at once, to save trials

# A chapter's first page has no running head. Its text is raised, to clear a page number below.
_OPENING_RISE = 3 * mm
_FOOT_BASELINE = (BOTTOM_MARGIN - 4.3) * mm  # from the bottom edge of the paper

_ABOVE_DESTINATION = 12 * mm  # how much of the page a viewer shows above the target of a link
_ROMAN_NUMERALS = {
    100: "c", 90: "xc", 50: "l", 40: "xl", 10: "x", 9: "ix", 5: "v", 4: "iv", 1: "i"
}  # fmt: skip


def typeset_chapters(
    chapters: Sequence[Chapter], options: Options, title: str, organisation: str = ""
) -> Typeset:
    """Typeset a document that has no cover or contents, such as a calculation sheet."""
    document = Document(chapters, options, title, organisation)
    return document.to_pdf()


def shares_last_page(chapter: Chapter, picture: Picture, options: Options) -> bool:
    """Whether `picture` fits on the page where the chapter's text ends."""
    text = tuple(block for block in chapter.blocks if not isinstance(block, Picture))
    trial = replace(chapter, blocks=(*text, picture))
    strips, floats = Compositor(Numbering([trial]), options.units, lambda *_: None).set(trial)
    height = PAPERS[options.paper].block_height * mm
    return bool(make_up(strips, floats, height, figures_last=True).pages[-1].areas)


class Document:
    """A PDF in the making.

    Its chapters are divided into pages as soon as it is created. `marks` can then be used to write
    the contents, which are passed to `to_pdf`.
    """

    def __init__(
        self, chapters: Sequence[Chapter], options: Options, title: str, organisation: str = ""
    ) -> None:
        """Open an empty PDF, and divide the chapters into pages. Nothing is painted yet."""
        self._paper = PAPERS[options.paper]
        self._title, self._organisation = title, organisation
        self._file = BytesIO()
        self._slots: list[Slot] = []
        self._canvas = Canvas(
            self._file,
            (self._paper.width * mm, self._paper.height * mm),
            invariant=True,  # no date or random id, so that a build repeats exactly
            pageCompression=0,  # stamping compresses, and faster
            initialFontName=font("regular"),  # type: ignore[arg-type]
            lang="en-GB",
        )
        self._compositor = Compositor(Numbering(chapters), options.units, self._reserve)
        self._body = self._make_up(chapters)

    @property
    def marks(self) -> list[Mark]:
        """The chapters, sections, figures, tables and equations of the body, in page order."""
        return [mark for leaf in self._body for mark in leaf.marks]

    def to_pdf(self, covers: Sequence[Cover] = (), front: Sequence[Chapter] = ()) -> Typeset:
        """Paint the covers, the `front` chapters and the body. Call it only once.

        The first cover has no page number. The other covers and the front chapters are counted in
        Roman numerals, which the covers do not show. The body starts again from 1.
        """
        unnumbered = 1 if covers else 0
        front_leaves = self._make_up(front)
        first_number = len(covers) - unnumbered + 1
        pages = [
            *((leaf, _roman(n)) for n, leaf in enumerate(front_leaves, first_number)),
            *((leaf, str(n)) for n, leaf in enumerate(self._body, 1)),
        ]
        press = Press(self._canvas, {m.target: page for leaf, page in pages for m in leaf.marks})
        self._set_properties(unnumbered, front_pages=len(covers) + len(front_leaves))
        for cover in covers:
            cover(press, self._paper.width * mm, self._paper.height * mm)
            self._canvas.showPage()
        outline = _Bookmarks(self._canvas)
        for leaf, page in pages:
            self._paint_page(press, leaf, page, outline)
        self._canvas.save()
        return Typeset(self._file.getvalue(), tuple(self._slots))

    def _make_up(self, chapters: Sequence[Chapter]) -> list[Leaf]:
        height = self._paper.block_height * mm
        return [
            leaf
            for chapter in chapters
            for leaf in leaves(chapter, *self._compositor.set(chapter), height)
        ]

    def _reserve(self, picture: Picture, left: float, bottom: float) -> None:
        """Record where a figure is to be stamped, on the page that is being painted."""
        self._slots.append(Slot(picture.key, self._canvas.getPageNumber() - 1, left, bottom))

    def _set_properties(self, unnumbered: int, front_pages: int) -> None:
        """Set the PDF's metadata, and the page numbers that a viewer shows."""
        canvas = self._canvas
        canvas.setTitle(self._title)
        canvas.setAuthor(self._organisation or "nomogen")
        canvas.setSubject("Preliminary design of hydraulic turbines")
        canvas.setCreator("nomogen")
        canvas.setViewerPreference("DisplayDocTitle", "true")
        canvas.setViewerPreference("PrintScaling", "None")  # print the figures at true size
        if unnumbered:
            canvas.addPageLabel(0, prefix="Cover")
        if front_pages > unnumbered:
            canvas.addPageLabel(unnumbered, style="ROMAN_LOWER", start=1)
            canvas.showOutline()
        canvas.addPageLabel(front_pages, style="ARABIC", start=1)

    def _paint_page(self, press: Press, leaf: Leaf, page: str, outline: "_Bookmarks") -> None:
        """Paint one page, whose printed number is `page`."""
        left, top = (self._paper.width * mm - BLOCK) / 2, (self._paper.height - TOP_MARGIN) * mm
        if leaf.opens:
            top += _OPENING_RISE
            press.write(page, _HEAD_SIZE, left + BLOCK / 2, _FOOT_BASELINE, "centre")
        else:
            self._running_head(press, leaf.chapter, page, left, top + _HEAD_RISE)
        for strip, x, depth in leaf.placed:
            if strip.mark:
                outline.add(strip.mark, top - depth)
            strip.paint(press, left + x, top - depth)
        self._canvas.showPage()

    def _running_head(self, press: Press, chapter: str, page: str, left: float, y: float) -> None:
        right = left + BLOCK - _PAGE_NUMBER_ROOM
        chapter = _shortened(chapter, _LONGEST_CHAPTER_TITLE)
        title = _shortened(self._title, right - left - _head_length(chapter) - _BETWEEN_TITLES)
        press.small_capitals(title, _HEAD_SIZE, left, y, "left", _HEAD_TRACKING)
        press.small_capitals(chapter, _HEAD_SIZE, right, y, "right", _HEAD_TRACKING)
        press.write(page, _HEAD_SIZE, left + BLOCK, y, "right")
        press.rule(left, left + BLOCK, y - _HEAD_RULE_DROP, HAIRLINE)


@dataclass
class _Bookmarks:
    """Adds the destinations of links, and the bookmarks, which are grouped by chapter."""

    canvas: Canvas
    in_chapter: bool = False

    def add(self, mark: Mark, top: float) -> None:
        """Add a destination at the height `top` on this page, and a bookmark but for equations."""
        self.canvas.bookmarkPage(mark.target, fit="XYZ", top=top + _ABOVE_DESTINATION)
        if mark.kind == "equation":
            return
        numbered = mark.kind in ("figure", "table")
        label = f"{mark.kind.capitalize()} {mark.label}" if numbered else mark.label
        title = ". ".join(part for part in (label, plain(mark.title)) if part)
        title = title.encode(errors="replace").decode()  # a command line may not be Unicode
        level = 1 if self.in_chapter and mark.kind != "chapter" else 0
        self.canvas.addOutlineEntry(title, mark.target, level, closed=True)
        if mark.kind == "chapter":
            self.in_chapter = True


def _head_length(text: str) -> float:
    return small_capitals_length(text, _HEAD_SIZE, _HEAD_TRACKING)


def _shortened(text: str, room: float) -> str:
    """Return as much of a title as fits in `room` in the running head, with "…" if it is cut."""
    if _head_length(text) <= room:
        return text
    for end in range(min(len(text), _MOST_CHARACTERS), -1, -1):
        shorter = f"{text[:end].rstrip()}…"
        if _head_length(shorter) <= room:
            return shorter
    return ""


def _roman(number: int) -> str:
    letters = ""
    for value, numeral in _ROMAN_NUMERALS.items():
        count, number = divmod(number, value)
        letters += numeral * count
    return letters

"""Chapters made up into the pages of a PDF, with an empty box where each figure goes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from io import BytesIO

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from nomogen.drawing.options import Options
from nomogen.drawing.paper import BOTTOM_MARGIN, PAPERS, TOP_MARGIN
from nomogen.drawing.type.text import plain
from nomogen.handbook.blocks import Chapter, Picture
from nomogen.handbook.layout.galley import Compositor
from nomogen.handbook.layout.leaves import Leaf, leaves
from nomogen.handbook.layout.makeup import make_up
from nomogen.handbook.layout.numbering import Numbering
from nomogen.handbook.layout.press import Press, small_capitals_length
from nomogen.handbook.layout.stamp import Slot, Typeset
from nomogen.handbook.layout.strip import Mark
from nomogen.handbook.layout.styles import BLOCK, HAIRLINE, font

Cover = Callable[[Press, float, float], None]
"""Paints a whole page, given its width and height."""

_HEAD_SIZE = 9.0
_HEAD_TRACKING = 0.5


def typeset_chapters(
    chapters: Sequence[Chapter], options: Options, title: str, organisation: str = ""
) -> Typeset:
    """A document with no front matter, such as a calculation sheet."""
    document = Document(chapters, options, title, organisation)
    return document.printed()


def shares_last_page(chapter: Chapter, picture: Picture, options: Options) -> bool:
    """Whether `picture` fits on the page where the chapter's text ends."""
    text = tuple(block for block in chapter.blocks if not isinstance(block, Picture))
    trial = replace(chapter, blocks=(*text, picture))
    strips, floats = Compositor(Numbering([trial]), options.units, lambda *_: None).set(trial)
    height = PAPERS[options.paper].block_height * mm
    return bool(make_up(strips, floats, height, figures_last=True).pages[-1].bands)


class Document:
    """The body is made up at once, so that the front matter can list what is in it."""

    def __init__(
        self, chapters: Sequence[Chapter], options: Options, title: str, organisation: str = ""
    ) -> None:
        self._paper = PAPERS[options.paper]
        self._title, self._organisation = title, organisation
        self._file = BytesIO()
        self._slots: list[Slot] = []
        self._canvas = Canvas(
            self._file,
            (self._paper.width * mm, self._paper.height * mm),
            invariant=True,
            pageCompression=0,  # stamping compresses, and faster
            initialFontName=font("regular"),  # type: ignore[arg-type]
            lang="en-GB",
        )
        self._compositor = Compositor(Numbering(chapters), options.units, self._reserve)
        self._body = self._made_up(chapters)

    @property
    def marks(self) -> list[Mark]:
        return [mark for leaf in self._body for mark in leaf.marks]

    def printed(self, covers: Sequence[Cover] = (), front: Sequence[Chapter] = ()) -> Typeset:
        """The first cover has no page number; the others count, but do not show theirs."""
        unnumbered = min(1, len(covers))
        opening = len(covers) - unnumbered + 1
        pages = [
            *((leaf, _roman(n)) for n, leaf in enumerate(self._made_up(front), opening)),
            *((leaf, str(n)) for n, leaf in enumerate(self._body, 1)),
        ]
        press = Press(self._canvas, {m.target: page for leaf, page in pages for m in leaf.marks})
        self._describe(unnumbered, len(covers) + len(pages) - len(self._body))
        for cover in covers:
            cover(press, self._paper.width * mm, self._paper.height * mm)
            self._canvas.showPage()
        outline = _Bookmarks(self._canvas)
        for leaf, page in pages:
            self._print(press, leaf, page, outline)
        self._canvas.save()
        return Typeset(self._file.getvalue(), tuple(self._slots))

    def _made_up(self, chapters: Sequence[Chapter]) -> list[Leaf]:
        height = self._paper.block_height * mm
        return [
            leaf
            for chapter in chapters
            for leaf in leaves(chapter, *self._compositor.set(chapter), height)
        ]

    def _reserve(self, picture: Picture, left: float, bottom: float) -> None:
        self._slots.append(Slot(picture.key, self._canvas.getPageNumber() - 1, left, bottom))

    def _describe(self, unnumbered: int, front_pages: int) -> None:
        canvas = self._canvas
        canvas.setTitle(self._title)
        canvas.setAuthor(self._organisation or "nomogen")
        canvas.setSubject("Preliminary design of hydraulic turbines")
        canvas.setCreator("nomogen")
        canvas.setViewerPreference("DisplayDocTitle", "true")
        canvas.setViewerPreference("PrintScaling", "None")
        if unnumbered:
            canvas.addPageLabel(0, prefix="Cover")
        if front_pages > unnumbered:
            canvas.addPageLabel(unnumbered, style="ROMAN_LOWER", start=1)
            canvas.showOutline()
        canvas.addPageLabel(front_pages, style="ARABIC", start=1)

    def _print(self, press: Press, leaf: Leaf, page: str, outline: "_Bookmarks") -> None:
        left, top = (self._paper.width * mm - BLOCK) / 2, (self._paper.height - TOP_MARGIN) * mm
        if leaf.opens:
            top += 3 * mm  # there is no running head to clear, but a folio below
            press.write(page, _HEAD_SIZE, left + BLOCK / 2, (BOTTOM_MARGIN - 4.3) * mm, "centre")
        else:
            self._running_head(press, leaf.chapter, page, left, top + 5.5 * mm)
        for strip, x, depth in leaf.placed:
            if strip.mark:
                outline.add(strip.mark, top - depth)
            strip.paint(press, left + x, top - depth)
        self._canvas.showPage()

    def _running_head(self, press: Press, chapter: str, page: str, left: float, y: float) -> None:
        right = left + BLOCK - 10 * mm
        chapter = _shortened(chapter, 0.45 * BLOCK)
        room = right - left - small_capitals_length(chapter, _HEAD_SIZE, _HEAD_TRACKING) - 8 * mm
        title = _shortened(self._title, room)
        press.small_capitals(title, _HEAD_SIZE, left, y, "left", _HEAD_TRACKING)
        press.small_capitals(chapter, _HEAD_SIZE, right, y, "right", _HEAD_TRACKING)
        press.write(page, _HEAD_SIZE, left + BLOCK, y, "right")
        press.rule(left, left + BLOCK, y - 1.6 * mm, HAIRLINE)


@dataclass
class _Bookmarks:
    """Destinations for links, and the bookmarks: sections, figures and tables under chapters."""

    canvas: Canvas
    in_chapter: bool = False

    def add(self, mark: Mark, top: float) -> None:
        self.canvas.bookmarkPage(mark.target, fit="XYZ", top=top + 12 * mm)
        if mark.kind == "equation":
            return
        numbered = mark.kind in ("figure", "table")
        label = f"{mark.kind.capitalize()} {mark.label}" if numbered else mark.label
        title = ". ".join(part for part in (label, plain(mark.title)) if part)
        title = title.encode(errors="replace").decode()  # a command line may not be Unicode
        level = int(self.in_chapter and mark.kind != "chapter")
        self.canvas.addOutlineEntry(title, mark.target, level, closed=True)
        self.in_chapter |= mark.kind == "chapter"


def _shortened(text: str, room: float) -> str:
    def candidates() -> Iterator[str]:
        yield text
        yield from (f"{text[:end].rstrip()}…" for end in range(min(len(text), 120), -1, -1))

    return next(
        (c for c in candidates() if small_capitals_length(c, _HEAD_SIZE, _HEAD_TRACKING) <= room),
        "",
    )


def _roman(number: int) -> str:
    letters = ""
    numerals = (100, "c"), (90, "xc"), (50, "l"), (40, "xl"), (10, "x"), (9, "ix"), (5, "v")
    for value, numeral in (*numerals, (4, "iv"), (1, "i")):
        count, number = divmod(number, value)
        letters += numeral * count
    return letters

"""Text with italics and indices, measured and wrapped. A plain `str` always prints as typed."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, starmap
from typing import TYPE_CHECKING, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.type.characters import clusters, is_unspaced, may_break
from nomogen.drawing.type.font_choice import note_boxes, own_font
from nomogen.drawing.type.fonts import Face, Glyph, glyph
from nomogen.drawing.type.letter import Letter
from nomogen.drawing.type.pieces import Piece, pieces

if TYPE_CHECKING:
    from nomogen.drawing.type.font_file import FontFile

RADICAL = "√"
INDEX_SCALE = 0.72  # the size of a superscript or subscript, over that of its text
_RADICAL_SCALE = 0.86  # STIX's radical sign is too tall for a line of text
# These are in ems.
FIGURE_HEIGHT = 0.676  # of digits and capitals
_DROP, _RISE, _FURTHER_RISE = 0.18, 0.38, 0.28  # of a subscript, an exponent, and its exponent
_ITALIC_CLEARANCE = 0.06  # after a letter that leans out of its box
_RADICAL_DROP = 0.06  # below the baseline
RADICAL_RULE = 0.04  # the thickness of the bar
_BAR_OVERLAP = 0.03  # with the radical sign, so that no gap shows


# It is a Struct and not a dataclass, because a build makes and hashes a great many.
class TextSpan(Struct, frozen=True, gc=False):
    """A stretch of text in one style. `rooted` puts it under a radical.

    `level` is 1 for a superscript and -1 for a subscript. Within a superscript, a further
    superscript is 2 and a subscript is 0.5.
    """

    text: str
    italic: bool = False
    bold: bool = False
    level: float = 0
    rooted: bool = False

    @property
    def face(self) -> Face:
        if self.bold:
            return "bold-italic" if self.italic else "bold"
        return "italic" if self.italic else "regular"


Rich = tuple[TextSpan, ...]
Text = str | Rich


class Run(NamedTuple):
    """Characters of one face: `size` in points, `x` and `y` in mm from the line's origin.

    They are set in STIX, unless the run has `letters` for them.
    """

    text: str
    face: Face
    size: float
    x: float
    y: float
    letters: tuple[Letter, ...] = ()


class TextLine(NamedTuple):
    """A line of text, set and measured in mm from the start of its baseline.

    `bottom` and `top` bound the ink. Each of `bars` is the (left, right, y) of a radical's bar.
    `with_boxes` are the texts of the spans that print with empty boxes.
    """

    runs: tuple[Run, ...]
    bars: tuple[tuple[float, float, float], ...]
    width: float
    bottom: float
    top: float
    with_boxes: tuple[str, ...] = ()


def rich(*parts: Text) -> Rich:
    """The parts run together."""
    return tuple(
        span for part in parts for span in ((TextSpan(part),) if isinstance(part, str) else part)
    )


def italic(*parts: Text) -> Rich:
    return tuple(replace(span, italic=True) for span in rich(*parts))


def bold(*parts: Text) -> Rich:
    return tuple(replace(span, bold=True) for span in rich(*parts))


def raised(*parts: Text) -> Rich:
    """The parts as a superscript."""
    return tuple(replace(s, level=s.level + 1 if s.level >= 0 else 0.5) for s in rich(*parts))


def lowered(*parts: Text) -> Rich:
    """The parts as a subscript."""
    return tuple(replace(span, level=-1) for span in rich(*parts))


def rooted(*parts: Text) -> Rich:
    """The parts under a radical sign."""
    return tuple(replace(span, rooted=True) for span in rich(*parts))


def joined(separator: Text, parts: list[Text] | list[Rich] | list[str]) -> Rich:
    return rich(*[piece for part in parts for piece in (separator, part)][1:])


def plain(text: Text) -> str:
    """The text without styles, for screen readers and messages. Exponents follow a ^."""
    parts = []
    for under_root, spans in groupby(rich(text), lambda span: span.rooted):
        part = "".join(starmap(_plain_index, groupby(spans, lambda span: span.level > 0)))
        parts.append(RADICAL + (part if part.isalnum() else f"({part})") if under_root else part)
    return "".join(parts)


def _plain_index(is_raised: bool, spans: Iterator[TextSpan]) -> str:
    if not is_raised:
        return "".join(span.text for span in spans)
    inner = [replace(span, level=span.level - 1) for span in spans]
    return f"^({plain(tuple(inner))})" if len(inner) > 1 else f"^{inner[0].text}"


def width(text: Text, size: float) -> float:
    """The width of a text in mm, at `size` points."""
    return set_line(text, size).width


def set_line(text: Text, size: float) -> TextLine:
    """Set a text on one line at `size` points, and note any empty boxes for the warning."""
    line = _set_line(text, size, own_font())
    for words in line.with_boxes:
        note_boxes(words)
    return line


@lru_cache(maxsize=16384)
def _set_line(text: Text, size: float, own: "FontFile | None") -> TextLine:
    """Place the runs from left to right, and keep track of the height of their ink."""
    em = size * MM_PER_POINT
    runs: list[Run] = []
    bars, with_boxes = [], []
    x = bottom = top = 0.0
    for under_root, spans in groupby(rich(text), lambda span: span.rooted):
        if under_root:
            sign = glyph("regular", RADICAL)
            drop = -_RADICAL_DROP * em
            runs.append(Run(RADICAL, "regular", size * _RADICAL_SCALE, x, drop))
            bar = drop + (sign.top - RADICAL_RULE / 2) * _RADICAL_SCALE * em
            start = x = x + sign.advance * _RADICAL_SCALE * em
            bottom, top = min(bottom, drop + sign.bottom * _RADICAL_SCALE * em), max(top, bar)
        for span, piece, measures in _pieces(spans, own):
            scale = INDEX_SCALE if span.level else 1.0
            y = _rise(span.level) * em
            if span.level > 0 and runs and "italic" in runs[-1].face:
                x += _ITALIC_CLEARANCE * em
            if piece.letters and any(letter.is_box for letter in piece.letters):
                with_boxes.append(span.text)
            runs.append(Run(piece.text, piece.face, size * scale, x, y, piece.letters))
            x += measures.advance * scale * em
            bottom = min(bottom, y + measures.bottom * scale * em)
            top = max(top, y + measures.top * scale * em)
        if under_root:
            x += _ITALIC_CLEARANCE * em
            bars.append((start - _BAR_OVERLAP * em, x, bar))
    return TextLine(_merged(runs), tuple(bars), x, bottom, top, tuple(with_boxes))


def _rise(level: float) -> float:
    """The height of a level's baseline, in ems."""
    if level < 0:
        return -_DROP
    return _RISE * min(level, 1) + _FURTHER_RISE * max(level - 1, 0)


def wrap(text: Text, size: float, measure: float) -> list[Rich]:
    """Break a text into lines no wider than `measure` mm.

    They break at ordinary spaces, within Chinese and Japanese, or in a word too long to fit.
    """
    spans = rich(text)
    for span in spans:
        if not span.text.isascii():
            note_boxes(span.text)  # while the name is still in one piece
    return list(_wrap(spans, size, measure, own_font()))


@lru_cache(maxsize=64)  # text is often wrapped twice, the first time to find its height
def _wrap(spans: Rich, size: float, measure: float, _own: "FontFile | None") -> list[Rich]:
    """Fill each line in turn. The user's font is an argument only to keep the cache right."""
    lines: list[Rich] = []
    line: Rich = ()
    used = 0.0
    space = width(" ", size)
    for word in _words(spans):
        for number, (part, length) in enumerate(_parts(word, size, measure)):
            gap = 0.0 if number else space
            if line and used + gap + length > measure:
                lines.append(line)
                line = ()
            used = used + gap + length if line else length
            if line and gap:
                line = (*line, replace(line[-1], text=" ", level=0, rooted=False))
            line = (*line, *part)
    return [*lines, line] if line else lines


def _words(spans: Rich) -> Iterator[Rich]:
    """Split spans at spaces. A word may have several styles."""
    word: list[TextSpan] = []
    for span in spans:
        for piece in re.split(r"([ \n\t]+)", span.text):
            if piece.strip(" \n\t"):
                word.append(replace(span, text=piece))
            elif piece and word:
                yield tuple(word)
                word = []
    if word:
        yield tuple(word)


def _parts(word: Rich, size: float, measure: float) -> list[tuple[Rich, float]]:
    """The parts of a word between which a line may break, each with its width."""
    length, unspaced = width(word, size), is_unspaced("".join([span.text for span in word]))
    if length <= measure and not unspaced:
        return [(word, length)]
    wholes = _unbreakable(word) if unspaced else [word]
    return [(part, width(part, size)) for whole in wholes for part in _cut(whole, size, measure)]


def _unbreakable(word: Rich) -> Iterator[Rich]:
    """Split a word of Chinese or Japanese wherever a line may break."""
    part: Rich = ()
    for letter in _letters(word):
        if part and may_break(part[-1].text, letter.text):
            yield part
            part = ()
        part = (*part, letter)
    yield part


def _letters(word: Rich) -> Iterator[TextSpan]:
    return (replace(span, text=cluster) for span in word for cluster in clusters(span.text))


def _cut(word: Rich, size: float, measure: float) -> Iterator[Rich]:
    """Cut a word that is wider than `measure` mm into pieces that fit."""
    if width(word, size) <= measure:
        yield word
        return
    piece: Rich = ()
    for letter in _letters(word):
        if piece and width((*piece, letter), size) > measure:
            yield piece
            piece = ()
        piece = (*piece, letter)
    yield piece


def _pieces(
    spans: Iterator[TextSpan], own: "FontFile | None"
) -> list[tuple[TextSpan, Piece, Glyph]]:
    return [measured for span in spans for measured in _measured(span, own)]


@lru_cache(maxsize=16384)  # a word is measured to wrap its text, and again to set its line
def _measured(span: TextSpan, own: "FontFile | None") -> list[tuple[TextSpan, Piece, Glyph]]:
    """The span's pieces of one font, each with the measures of all its glyphs together."""
    found = []
    for piece in pieces(span.text.replace("\N{NO-BREAK SPACE}", " "), span.face, own):
        glyphs = [letter.glyph for letter in piece.letters]
        glyphs = glyphs or [glyph(piece.face, character) for character in piece.text]
        advances, bottoms, tops = zip(*glyphs, strict=True)
        found.append((span, piece, Glyph(sum(advances), min(bottoms), max(tops))))
    return found


def _merged(runs: list[Run]) -> tuple[Run, ...]:
    """Join neighbouring runs that share a font, a size and a baseline."""
    groups = groupby(runs, lambda r: (r.face, r.size, r.y, r.letters and r.letters[0].font))
    return tuple(run_together(list(alike)) for _, alike in groups)


def run_together(runs: list[Run]) -> Run:
    """Runs that follow one another on a baseline, as one."""
    if len(runs) == 1:
        return runs[0]
    letters = tuple(letter for run in runs for letter in run.letters)
    return runs[0]._replace(text="".join(run.text for run in runs), letters=letters)

"""The widths, sizes of type and paragraph styles of the book, in points."""

from collections.abc import Iterator
from functools import cache

from pyphen import Pyphen
from reportlab.lib.enums import TA_CENTER, TA_JUSTIFY, TA_LEFT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from nomogen.drawing.paper import BLOCK_WIDTH
from nomogen.drawing.type.fonts import Face, font_path
from nomogen.drawing.type.pieces import Piece
from nomogen.drawing.type.text import Run

BLOCK = BLOCK_WIDTH * mm  # the width of the text block
GUTTER = 7 * mm  # between the two columns
COLUMN = (BLOCK - GUTTER) / 2

BODY_SIZE = 10.5  # of running text and of displayed equations
BODY_LEADING = 13.0  # about a quarter more than the size
INDENT = 12.0  # of the first line of a paragraph that follows another
HANG = 16.0  # the margin that holds a bullet or a step's number
TABLE_SIZE = 8.5  # smaller than the text, so that a table of many columns fits
SMALLEST_TABLE_SIZE = 7.5  # for a table that would be cramped at the usual size
NOTE_SIZE = 8.0  # of the note under a table
CAPTION_SIZE = 9.0  # of figures and tables
SMALL_CAPITALS = 0.8  # their size, as a share of that of full capitals

# The thickness of rules.
HEAVY_RULE = 0.8  # above and below a table
LIGHT_RULE = 0.4  # under a table's head or a chapter's title
HAIRLINE = 0.25  # under a running head, and between the cells of a form

_SHORTEST_HYPHENATED = 6  # letters; breaking a shorter word gains little
_MOST_SHRINKAGE = 0.12  # of the spaces in a line, to fit in one more word
_FEWEST_BEFORE_HYPHEN, _FEWEST_AFTER_HYPHEN = 2, 3  # letters, so that both parts can be read


@cache
def font(face: Face) -> str:
    """Return ReportLab's name for a face of STIX, and load the face if this is its first use."""
    name = f"nomogen-{face}"
    registerFont(TTFont(name, str(font_path(face))))
    return name


def in_font(piece: Piece | Run) -> tuple[str, str]:
    """Return the name of the font for a piece of text, and the characters to give ReportLab."""
    if not piece.letters:
        return font(piece.face), piece.text
    from nomogen.handbook.layout.letter_fonts import encoded

    return encoded(piece.letters)


@cache
def paragraph_style(name: str) -> ParagraphStyle:
    """Return the style of this name: that of body text, with the changes in `_STYLES`."""
    common = {
        "fontName": font("regular"),
        "bulletFontName": font("regular"),
        "fontSize": BODY_SIZE,
        "bulletFontSize": BODY_SIZE,
        "leading": BODY_LEADING,
        "alignment": TA_JUSTIFY,
        "hyphenationLang": _hyphenations,
        "hyphenationMinWordLength": _SHORTEST_HYPHENATED,
        "embeddedHyphenation": 1,  # a line may also break at a hyphen that a word already has
        "spaceShrinkage": _MOST_SHRINKAGE,
    }
    return ParagraphStyle(name, **{**common, **_STYLES[name]})  # type: ignore[arg-type]


_HEADING = {"alignment": TA_LEFT, "hyphenationLang": "", "spaceShrinkage": 0}
_SMALL = {"fontSize": 9.0, "leading": 11.2, "bulletFontSize": 9.0}
_STYLES: dict[str, dict[str, object]] = {
    "body": {},
    "indented": {"firstLineIndent": INDENT},
    "item": {"leftIndent": HANG},
    "where": {**_SMALL, "alignment": TA_LEFT},
    "note": {**_SMALL},
    "note item": {**_SMALL, "leftIndent": HANG},
    "reference": {"alignment": TA_LEFT, "leftIndent": HANG, "firstLineIndent": -HANG},
    "section": {**_HEADING, "fontSize": 12.0, "leading": 14.5},
    "subsection": _HEADING,
    "chapter": {**_HEADING, "fontSize": 22.0, "leading": 26.0, "alignment": TA_CENTER},
}


def _hyphenations(word: str) -> Iterator[tuple[str, str]]:
    """Yield each way to break a word in two. A word with a capital may be a name, and has none."""
    if word.startswith("semispiral"):  # the dictionary would give "semis-piral"
        return iter([("semi", word.removeprefix("semi"))])
    return iter(()) if word[:1].isupper() else _dictionary().iterate(word)


@cache
def _dictionary() -> Pyphen:
    return Pyphen(lang="en_GB", left=_FEWEST_BEFORE_HYPHEN, right=_FEWEST_AFTER_HYPHEN)

"""Breaking a paragraph into lines with Platypus, ReportLab's layout engine. Each is a strip."""

from copy import copy
from itertools import groupby
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from reportlab.lib.units import mm
from reportlab.platypus import Paragraph

from nomogen.drawing.type.characters import is_unspaced
from nomogen.drawing.type.font_choice import note_boxes, own_font
from nomogen.drawing.type.fonts import glyph
from nomogen.drawing.type.pieces import Piece, pieces
from nomogen.drawing.type.text import INDEX_SCALE, Rich, Text, TextSpan, rich, wrap
from nomogen.handbook.inline import Link
from nomogen.handbook.layout.press import Paint, Press
from nomogen.handbook.layout.strip import Strip
from nomogen.handbook.layout.styles import in_font, paragraph_style

_SUPERSCRIPT_RISE, _SUBSCRIPT_DROP = 0.38, 0.18  # ems, as in `drawing.type.text`
_RADICAL_SCALE = 0.82  # the size of a square root's sign, as a share of that of the text
_BAR_WEIGHT = 0.4  # of the bar over a square root


def paragraph_strips(text: Text, style: str, measure: float, label: str = "") -> list[Strip]:
    """Set a paragraph in the named `style`, with any `label` in its margin.

    The first two lines are tied, and so are the last two, so that no line is alone in a column.
    """
    chosen = paragraph_style(style)
    lines = [rich(text)]
    if any(is_unspaced(span.text) for span in lines[0]):  # Platypus breaks only at spaces
        room = measure - chosen.leftIndent - max(chosen.firstLineIndent, 0)
        lines = wrap(text, chosen.fontSize, room / mm)
    markup = "<br/>".join(_line_markup(line, chosen.fontSize) for line in lines)
    paragraph = Paragraph(markup, chosen, bulletText=label or None)
    count = round(paragraph.wrap(measure, 0)[1] / chosen.leading)
    tied_lines = (1, count - 1) if count > 1 else ()
    return [
        Strip(chosen.leading, _line_painter(paragraph, n, count), tied=n in tied_lines)
        for n in range(count)
    ]


def _line_painter(paragraph: Any, number: int, count: int) -> Paint:
    """Return a function that paints one of the paragraph's `count` lines.

    It paints a copy of the paragraph that holds only that line. `Paragraph.split` is not used,
    because it would break the remaining lines afresh.
    """

    def paint(press: Press, left: float, top: float) -> None:
        line = copy(paragraph)
        line.blPara = paragraph.blPara.clone(lines=paragraph.blPara.lines[number : number + 1])
        line.height = paragraph.style.leading
        line._JustifyLast = number < count - 1
        if number:
            line.bulletText = None
            line.style = copy(paragraph.style)
            line.style.firstLineIndent = 0
        line.drawOn(press.canvas, left, top - line.height)

    return paint


def _line_markup(line: Rich, size: float) -> str:
    """Write text in the XML markup that Platypus reads."""
    markup = ""
    for rooted, spans in groupby(line, lambda span: span.rooted):
        words = "".join(_markup(span, size) for span in spans)
        markup += _under_radical(words, size) if rooted else words
    return markup


def _under_radical(markup: str, size: float) -> str:
    """Put markup under a square root. The bar is an underline, raised to the top of the sign."""
    sign = _RADICAL_SCALE * size
    height = glyph("regular", "√").top * sign - _BAR_WEIGHT / 2
    under_bar = f'<u offset="{height:.2f}" width="{_BAR_WEIGHT}">{markup}</u>'
    return f'<font size="{sign:.2f}">√</font>{under_bar}'


def _in_face(piece: Piece) -> str:
    if piece.face == "regular" and not piece.letters:
        return escape(piece.text)
    name, characters = in_font(piece)
    return f'<font name="{name}">{escape(characters)}</font>'


def _markup(span: TextSpan, size: float) -> str:
    note_boxes(span.text)
    markup = "".join(map(_in_face, pieces(span.text, span.face, own_font())))
    if span.level:
        tag, rise = ("super", _SUPERSCRIPT_RISE) if span.level > 0 else ("sub", _SUBSCRIPT_DROP)
        markup = f'<{tag} size="{size * INDEX_SCALE:.2f}" rise="{size * rise:.2f}">{markup}</{tag}>'
    if isinstance(span, Link):
        markup = f"<a href={quoteattr('#' + span.target)}>{markup}</a>"
    return markup

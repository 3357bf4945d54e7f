"""Drawing lines of text, rules and links on a ReportLab canvas, and measuring text."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import groupby
from typing import Any

from msgspec.structs import replace
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import getFont
from reportlab.pdfgen.canvas import Canvas

from nomogen.drawing.scene import Across
from nomogen.drawing.type.characters import clusters
from nomogen.drawing.type.font_choice import note_boxes, own_font
from nomogen.drawing.type.fonts import glyph
from nomogen.drawing.type.pieces import boxed
from nomogen.drawing.type.text import Rich, Run, Text, set_line, width
from nomogen.handbook.inline import Folio, Link
from nomogen.handbook.layout.styles import SMALL_CAPITALS, in_font

# The share of a line's width that lies to the left of the point on which it is aligned.
_SHIFT: dict[Across, float] = {"left": 0.0, "centre": 0.5, "right": 1.0}
_RADICAL_RULE = 0.035  # ems: the thickness of the bar of a square root
_LINK_BELOW, _LINK_ABOVE = 0.25, 0.8  # ems from the baseline: the area that takes a click


def length(text: Text, size: float) -> float:
    """Return the width of one line of text, in points."""
    if isinstance(text, str) and _is_simple(text):
        return size * sum(map(_advance, text))
    return width(text, size) * mm


def small_capitals_length(text: str, size: float, tracking: float = 0.0) -> float:
    """Return the width of text in small capitals, with `tracking` points after each letter."""
    runs = _small_capital_runs(text, size)
    return sum(
        length(letters, height) + tracking * _letter_count(letters) for letters, height in runs
    )


@dataclass(frozen=True)
class Press:
    """Draws on the current page of a canvas. `folios` gives the page number of every target."""

    canvas: Canvas
    folios: Mapping[str, str]
    _operators: dict[Run, str] = field(default_factory=dict, init=False)  # of the runs so far

    def write(self, text: Text, size: float, x: float, y: float, across: Across = "left") -> None:
        """Write one line on the baseline `y`, with its left end, centre or right end at `x`."""
        if isinstance(text, str) and _is_simple(text):
            if text:
                left = x if across == "left" else x - length(text, size) * _SHIFT[across]
                self._show(Run(text, "regular", size, 0, 0), left, y)
            return
        if not isinstance(text, str):
            text = tuple(
                replace(span, text=self.folios[span.target]) if isinstance(span, Folio) else span
                for span in text
            )
        line = set_line(text, size)
        x -= line.width * mm * _SHIFT[across]
        for run in line.runs:
            self._show(run, x + run.x * mm, y + run.y * mm)
        for left, right, height in line.bars:
            self.rule(x + left * mm, x + right * mm, y + height * mm, _RADICAL_RULE * size)
        if not isinstance(text, str):
            self._link_spans(text, size, x, y)

    def small_capitals(
        self, text: str, size: float, x: float, y: float, across: Across, tracking: float = 0.0
    ) -> None:
        """Write one line in small capitals, with `tracking` points of extra space between them."""
        x -= (small_capitals_length(text, size, tracking) - tracking) * _SHIFT[across]
        words = self.canvas.beginText(x, y)
        words.setCharSpace(tracking)
        for letters, height in _small_capital_runs(text, size):
            for name, characters in map(in_font, set_line(letters, height).runs):
                words.setFont(name, height)
                words.textOut(characters)
        words.setCharSpace(0)
        self.canvas.drawText(words)

    def rule(self, left: float, right: float, y: float, weight: float) -> None:
        """Draw a horizontal line that is `weight` points thick."""
        self.canvas.setLineWidth(weight)
        self.canvas.line(left, y, right, y)

    def link(self, target: str, box: tuple[float, float, float, float]) -> None:
        """Make the `box` (left, bottom, right, top) a link to `target`."""
        self.canvas.linkRect("", target, box, thickness=0)

    def _show(self, run: Run, x: float, y: float) -> None:
        """Write a run of one font by giving the PDF's text operators directly.

        It does what `drawString` does, in a fifth of the time. The tables have ten thousand cells.
        """
        if run not in self._operators:
            self._operators[run] = "".join(self._text_operators(run))
        self.canvas.addLiteral(f"BT {x:.2f} {y:.2f} Td {self._operators[run]}ET")

    def _text_operators(self, run: Run) -> Iterator[str]:
        """Yield the choice of font and the codes, for each subset of the font that a run needs."""
        name, characters = in_font(run)
        face: Any = getFont(name)
        document = self.canvas._doc  # type: ignore[attr-defined]
        for subset, codes in face.splitString(characters, document):
            font = face.getSubsetInternalName(subset, document)
            yield f"{font} {run.size:.2f} Tf <{codes.hex()}> Tj "

    def _link_spans(self, spans: Rich, size: float, x: float, y: float) -> None:
        """Make a link of each span that has a target in this document."""
        bottom, top = y - _LINK_BELOW * size, y + _LINK_ABOVE * size
        for number, span in enumerate(spans):
            if isinstance(span, Link) and span.target in self.folios:
                left, right = (x + length(spans[:end], size) for end in (number, number + 1))
                self.link(span.target, (left, bottom, right, top))


Paint = Callable[[Press, float, float], None]
"""Puts something on the page, given its left and top edges."""


def _is_simple(text: str) -> bool:
    """Whether the text is printable ASCII, which needs no `set_line`. Most table cells are."""
    return text.isascii() and text.isprintable()


@cache
def _advance(character: str) -> float:
    return glyph("regular", character).advance


def _letter_count(text: str) -> int:
    return len(text if text.isascii() else clusters(text))


def _small_capital_runs(text: str, size: float) -> list[tuple[str, float]]:
    """Split text into runs, each with its size. Small letters become smaller capitals."""
    note_boxes(text)  # first, so that a warning of missing letters can quote the whole text
    runs = []
    for is_small, group in groupby(clusters(text), _has_capital):
        letters = "".join(group)
        runs.append((letters.upper(), size * SMALL_CAPITALS) if is_small else (letters, size))
    return runs


def _has_capital(cluster: str) -> bool:
    """Whether this is a small letter whose capital is in the fonts."""
    return cluster.islower() and (cluster.isascii() or not boxed(cluster.upper(), own_font()))

"""The cover, the title page and the lists of what the book holds."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from math import log10

from reportlab.lib.units import mm

from nomogen.drawing.type.text import Text, italic, plain, wrap
from nomogen.handbook.blocks import Block, Chapter, ContentsLine, Heading, Paragraph
from nomogen.handbook.edition import SUBTITLE, Edition
from nomogen.handbook.inline import target
from nomogen.handbook.layout.press import Press
from nomogen.handbook.layout.strip import Mark
from nomogen.handbook.layout.styles import BLOCK, HEAVY_RULE, LIGHT_RULE

_MEASURE = BLOCK - 30 * mm
_UNITS = {"si": "SI units", "us": "US customary units"}
# The cover's device is a true alignment chart of a product: one decade on each side, two between.
_DEVICE_WIDTH, _DEVICE_HEIGHT = 64 * mm, 84 * mm
_DEVICE_LINE = (2, 7)


def cover(edition: Edition, press: Press, width: float, height: float) -> None:
    left, bottom = (width - BLOCK) / 2, 20 * mm
    for inset, weight in ((0.0, 1.6), (1.6 * mm, LIGHT_RULE)):
        press.canvas.setLineWidth(weight)
        sides = BLOCK - 2 * inset, height - 2 * bottom - 2 * inset
        press.canvas.rect(left + inset, bottom + inset, *sides)
    y = _centred(press, edition.title, 34, width / 2, height - 56 * mm, 36 * mm)
    press.rule(width / 2 - 20 * mm, width / 2 + 20 * mm, y - 5 * mm, HEAVY_RULE)
    _centred(press, italic(SUBTITLE), 14, width / 2, y - 11 * mm, 14 * mm)
    _device(press, width / 2, 0.25 * height)
    _centred(press, edition.organisation, 16, width / 2, 54 * mm, 15 * mm)
    press.small_capitals("An Engineering Handbook", 11, width / 2, 31 * mm, "centre", 1.6)


def title_page(
    edition: Edition, imprint: Chapter, press: Press, width: float, height: float
) -> None:
    y = _centred(press, edition.title, 26, width / 2, height - 62 * mm, 32 * mm)
    y = _centred(press, italic(SUBTITLE), 13, width / 2, y - 5 * mm, 14 * mm)
    press.rule(width / 2 - 20 * mm, width / 2 + 20 * mm, y - 8 * mm, LIGHT_RULE)
    y = _centred(press, edition.organisation, 14, width / 2, y - 16 * mm, 18 * mm) - 6 * mm
    *above, last = (block.text for block in imprint.blocks if isinstance(block, Paragraph))
    for text in above:
        y = _centred(press, text, 10, width / 2, y, 30 * mm) - 2.5 * mm
    edition_line = (
        f"Edition in {_UNITS[edition.options.units]}, set by nomogen {version('nomogen')}"
    )
    _centred(press, edition_line, 10, width / 2, 52 * mm, 10 * mm)
    _centred(press, last, 9, width / 2, 43 * mm, 20 * mm)


def lists(front: Sequence[Chapter], marks: Sequence[Mark]) -> list[Chapter]:
    """The contents, and the lists of figures and of tables if there are any."""
    listed = [
        Chapter(f"{kind}s", f"List of {kind.capitalize()}s", entries, columns=1)
        for kind in ("figure", "table")
        if (entries := tuple(_listed(marks, kind)))
    ]
    opening = (ContentsLine("", c.title, target("chapter", c.key)) for c in (*front, *listed))
    return [Chapter("contents", "Contents", (*opening, *_contents(marks))), *listed]


def _listed(marks: Sequence[Mark], kind: str) -> Iterator[Block]:
    """The figures are many, so they stand under the titles of their chapters."""
    heading = None
    for mark in marks:
        if mark.kind == "chapter" and kind == "figure":
            heading = Heading(plain(mark.title), level=2)
        elif mark.kind == kind:
            yield from [heading] if heading else []
            heading = None
            yield ContentsLine(mark.label, mark.title, mark.target, close=True)


def _contents(marks: Sequence[Mark]) -> Iterator[Block]:
    for mark in marks:
        if mark.kind == "chapter":
            yield ContentsLine(mark.label.partition(" ")[2], mark.title, mark.target, strong=True)
        elif mark.kind == "section":
            yield ContentsLine("", mark.title, mark.target)


def _centred(press: Press, text: Text, size: float, x: float, top: float, room: float) -> float:
    """Lines hanging from `top`, in smaller type if they outgrow `room`. Gives their bottom."""
    lines = wrap(text, size, _MEASURE / mm)
    while len(lines) * 1.2 * size > room and size > 9:
        size -= 1
        lines = wrap(text, size, _MEASURE / mm)
    lines = lines[: max(1, int(room / (1.2 * size)))]
    for number, line in enumerate(lines):
        press.write(line, size, x, top - (0.9 + 1.2 * number) * size, "centre")
    return top - 1.2 * size * len(lines)


def _device(press: Press, centre: float, bottom: float) -> None:
    canvas = press.canvas
    for side, decades in ((-1, 1), (0, 2), (1, 1)):
        x = centre + side * _DEVICE_WIDTH / 2
        canvas.setLineWidth(HEAVY_RULE)
        canvas.line(x, bottom, x, bottom + _DEVICE_HEIGHT)
        for tenths in [*range(10, 30), *range(30, 60, 2), *range(60, 101, 5)]:
            reach = 3.2 if tenths % 10 == 0 else 2.0 if tenths % 5 == 0 else 1.2
            for decade in range(decades):
                y = bottom + _DEVICE_HEIGHT * (decade + log10(tenths / 10)) / decades
                ends = (-reach / 2, reach / 2) if side == 0 else (0, side * reach)
                press.rule(x + ends[0] * mm, x + ends[1] * mm, y, LIGHT_RULE)
    low, high = (bottom + _DEVICE_HEIGHT * log10(value) for value in _DEVICE_LINE)
    canvas.setLineWidth(HEAVY_RULE)
    canvas.setDash(5, 2.5)
    canvas.line(centre - _DEVICE_WIDTH / 2, low, centre + _DEVICE_WIDTH / 2, high)
    canvas.setDash()
    for side, y in ((-1, low), (0, (low + high) / 2), (1, high)):
        canvas.circle(centre + side * _DEVICE_WIDTH / 2, y, 0.9 * mm, stroke=0, fill=1)

"""The handbook's cover and title page.

Each is a single design, so the size and the position of each line are given where it is painted.
Heights are measured up from the bottom edge of the paper.
"""

from math import log10

from reportlab.lib.units import mm

from nomogen.drawing.type.text import Text, italic, wrap
from nomogen.handbook.blocks import Chapter, Paragraph
from nomogen.handbook.edition import SUBTITLE, Edition
from nomogen.handbook.layout.press import Press
from nomogen.handbook.layout.styles import BLOCK, HEAVY_RULE, LIGHT_RULE
from nomogen.version import __version__

_UNITS = {"si": "SI units", "us": "US customary units"}

_MEASURE = BLOCK - 30 * mm  # keeps the text clear of the cover's frame
_LEADING, _FIRST_BASELINE = 1.2, 0.9  # ems: between lines, and down from the top of the text
_SMALLEST_SIZE = 9  # a long title or name shrinks to this, and is then cut off
_RULE_HALF_LENGTH = 20 * mm

_FRAME_MARGIN = 20 * mm  # above and below
_FRAME_LINES = ((0.0, 1.6), (1.6 * mm, LIGHT_RULE))  # inset and weight: thick outside, thin inside

_EMBLEM_WIDTH, _EMBLEM_HEIGHT = 64 * mm, 84 * mm
_EMBLEM_BOTTOM = 0.25  # as a share of the page's height
_LEFT, _MIDDLE, _RIGHT = -1, 0, 1  # the emblem's scales, in half widths from its centre
_EMBLEM_FACTORS = (2, 7)  # its isopleth shows 2 × 7 = 14
# The graduations of a decade, in tenths. The steps grow where the scale is more crowded.
_TENTHS = (*range(10, 30), *range(30, 60, 2), *range(60, 101, 5))
_UNIT_TICK, _HALF_TICK, _TENTH_TICK = 3.2, 2.0, 1.2  # mm
_ISOPLETH_DASHES = (5, 2.5)  # dash and gap
_DOT_RADIUS = 0.9 * mm


def cover(edition: Edition, press: Press, width: float, height: float) -> None:
    """Paint the cover: a frame around the title, an emblem and the firm's name."""
    centre = width / 2
    _frame(press, width, height)
    y = _centred(press, edition.title, centre, size=34, top=height - 56 * mm, room=36 * mm)
    _short_rule(press, centre, y - 5 * mm, HEAVY_RULE)
    _centred(press, italic(SUBTITLE), centre, size=14, top=y - 11 * mm, room=14 * mm)
    _emblem(press, centre, _EMBLEM_BOTTOM * height)
    _centred(press, edition.organisation, centre, size=16, top=54 * mm, room=15 * mm)
    press.small_capitals(
        "An Engineering Handbook", size=11, x=centre, y=31 * mm, across="centre", tracking=1.6
    )


def title_page(
    edition: Edition, imprint: Chapter, press: Press, width: float, height: float
) -> None:
    """Paint the title page. The imprint follows the title, but its last paragraph is the foot."""
    centre = width / 2
    y = _centred(press, edition.title, centre, size=26, top=height - 62 * mm, room=32 * mm)
    y = _centred(press, italic(SUBTITLE), centre, size=13, top=y - 5 * mm, room=14 * mm)
    _short_rule(press, centre, y - 8 * mm, LIGHT_RULE)
    y = _centred(press, edition.organisation, centre, size=14, top=y - 16 * mm, room=18 * mm)
    *credits, disclaimer = (block.text for block in imprint.blocks if isinstance(block, Paragraph))
    y -= 6 * mm
    for credit in credits:
        y = _centred(press, credit, centre, size=10, top=y, room=30 * mm) - 2.5 * mm
    units = _UNITS[edition.options.units]
    edition_line = f"Edition in {units}, set by nomogen {__version__}"
    _centred(press, edition_line, centre, size=10, top=52 * mm, room=10 * mm)
    _centred(press, disclaimer, centre, size=9, top=43 * mm, room=20 * mm)


def _frame(press: Press, width: float, height: float) -> None:
    left = (width - BLOCK) / 2
    for inset, weight in _FRAME_LINES:
        press.canvas.setLineWidth(weight)
        sides = BLOCK - 2 * inset, height - 2 * _FRAME_MARGIN - 2 * inset
        press.canvas.rect(left + inset, _FRAME_MARGIN + inset, *sides)


def _short_rule(press: Press, centre: float, y: float, weight: float) -> None:
    press.rule(centre - _RULE_HALF_LENGTH, centre + _RULE_HALF_LENGTH, y, weight)


def _centred(press: Press, text: Text, x: float, *, size: float, top: float, room: float) -> float:
    """Write lines centred on `x` from `top` downwards, and return the height of their bottom.

    If they are taller than `room`, the type is made smaller.
    """
    lines = wrap(text, size, _MEASURE / mm)
    while len(lines) * _LEADING * size > room and size > _SMALLEST_SIZE:
        size -= 1
        lines = wrap(text, size, _MEASURE / mm)
    lines = lines[: max(1, int(room / (_LEADING * size)))]
    for number, line in enumerate(lines):
        press.write(line, size, x, top - (_FIRST_BASELINE + _LEADING * number) * size, "centre")
    return top - _LEADING * size * len(lines)


def _emblem(press: Press, centre: float, bottom: float) -> None:
    """Draw a true nomograph of a product, with one isopleth and no numerals.

    On outer scales of one decade and height h, u and v stand at h log u and h log v. The line
    between them crosses the middle at h log(uv) / 2, so the middle scale has two decades.
    """
    canvas = press.canvas
    for side in (_LEFT, _MIDDLE, _RIGHT):
        _emblem_scale(press, centre + side * _EMBLEM_WIDTH / 2, bottom, side)
    low, high = (bottom + _EMBLEM_HEIGHT * log10(value) for value in _EMBLEM_FACTORS)
    canvas.setLineWidth(HEAVY_RULE)
    canvas.setDash(*_ISOPLETH_DASHES)
    canvas.line(centre - _EMBLEM_WIDTH / 2, low, centre + _EMBLEM_WIDTH / 2, high)
    canvas.setDash()
    for side, y in ((_LEFT, low), (_MIDDLE, (low + high) / 2), (_RIGHT, high)):
        canvas.circle(centre + side * _EMBLEM_WIDTH / 2, y, _DOT_RADIUS, stroke=0, fill=1)


def _emblem_scale(press: Press, x: float, bottom: float, side: int) -> None:
    """Draw one logarithmic scale. Ticks point outwards, or cross the scale in the middle."""
    decades = 2 if side == _MIDDLE else 1
    press.canvas.setLineWidth(HEAVY_RULE)
    press.canvas.line(x, bottom, x, bottom + _EMBLEM_HEIGHT)
    for tenths in _TENTHS:
        tick = _tick_length(tenths)
        start, end = (-tick / 2, tick / 2) if side == _MIDDLE else (0, side * tick)
        for decade in range(decades):
            y = bottom + _EMBLEM_HEIGHT * (decade + log10(tenths / 10)) / decades
            press.rule(x + start * mm, x + end * mm, y, LIGHT_RULE)


def _tick_length(tenths: int) -> float:
    if tenths % 10 == 0:
        return _UNIT_TICK
    return _HALF_TICK if tenths % 5 == 0 else _TENTH_TICK

"""Accents put on a letter by measuring both, since no font has every pair ready made."""

import math
import unicodedata
from collections.abc import Sequence

from fontTools.misc.transform import Scale, Transform

from nomogen.drawing.type.contours import bounds, shifted, transformed
from nomogen.drawing.type.font_file import GlyphOutline
from nomogen.drawing.type.letter import Contours

# Unicode's combining classes.
ABOVE, _BELOW, _HANGING, _THROUGH = 230, 220, 202, 1
# In thousandths of an em.
_GAP, _STACKED_GAP = 50, 25
_TALL = 600
_CEILING = 945  # a figure leaves about this much room over the baseline of its title
_BESIDE_CIRCUMFLEX = {"\u0301": (190, -105), "\u0300": (-175, -105), "\u0309": (200, -110)}
_FLATTENED = 0.85  # over a capital or another accent, to clear the line above
_COMMA_BELOW, _COMMA_SCALE = "\u0326", 0.85
_DOT_BELOW = "\u0323"
_SLANT = math.radians(15)


def accented(
    letter: str,
    base: GlyphOutline,
    bare: GlyphOutline,
    marks: Sequence[tuple[str, GlyphOutline]],
    italic: bool,
) -> GlyphOutline:
    """`base` is the shape of `letter`, and `bare` the same with no accent. `marks` are upright."""
    slant = Transform().skew(_SLANT * italic)
    upright = transformed(bare.contours, slant.inverse())
    left, foot, right, head = bounds(upright)
    middle = (left + right) / 2
    over = _stem(upright) if letter in "bdfhklt" else middle
    _, bottom, _, top = bounds(base.contours)
    last = unicodedata.normalize("NFD", letter)[-1]
    added: Contours = ()
    for mark, shape in marks:
        kind, contours = unicodedata.combining(mark), shape.contours
        if kind == ABOVE:
            gap = _GAP if top <= head + _STACKED_GAP else _STACKED_GAP
            # Vietnamese sets a tone beside a circumflex, and not on top of it.
            x, y = _BESIDE_CIRCUMFLEX.get(mark, (0, 0)) if last == "\u0302" else (0, 0)
            squeeze = _FLATTENED if top > _TALL else 1
            contours = _stood(transformed(contours, Scale(1, squeeze)), over + x, top + gap + y)
            top, last = bounds(contours)[3], mark
        elif mark == _DOT_BELOW and letter == "y":  # in the room beside its tail
            contours = _stood(contours, right - (right - left) / 7, -_GAP - _height(contours))
        elif kind in (_BELOW, _HANGING):
            contours = transformed(contours, Scale(_COMMA_SCALE if mark == _COMMA_BELOW else 1))
            bottom -= _height(contours) + (_GAP if kind == _BELOW else -_STACKED_GAP)
            contours = _stood(contours, middle, bottom)
        elif kind == _THROUGH:
            contours = _stood(contours, middle, (foot + head - _height(contours)) / 2)
        else:  # the font has drawn it to reach back over the letter before
            contours = shifted(contours, base.advance, 0)
        added += contours
    whole = base.contours + transformed(added, slant)
    return GlyphOutline(
        base.advance, _lowered(whole, head, top) if head < _CEILING < top else whole
    )


def _lowered(contours: Contours, head: float, top: float) -> Contours:
    """With all that is over the `head` of the letter pressed down under the ceiling."""
    share = (_CEILING - head) / (top - head)
    return tuple(
        (call, tuple((x, min(y, head + (y - head) * share)) for x, y in points))
        for call, points in contours
    )


def _stem(contours: Contours) -> float:
    """Where an ascender ends."""
    return max((point for _, points in contours for point in points), key=lambda p: p[1])[0]


def _height(contours: Contours) -> float:
    _, bottom, _, top = bounds(contours)
    return top - bottom


def _stood(contours: Contours, middle: float, bottom: float) -> Contours:
    left, low, right, _ = bounds(contours)
    return shifted(contours, middle - (left + right) / 2, bottom - low)

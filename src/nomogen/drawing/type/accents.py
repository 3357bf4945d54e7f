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
# Lengths are in thousandths of an em.
_GAP, _STACKED_GAP = 50, 25  # between an accent and its letter, and between two accents
_TALL = 600  # between the heights of small letters and capitals
_CEILING = 945  # a figure leaves about this much room over the baseline of its title
_BESIDE_CIRCUMFLEX = {"\u0301": (190, -105), "\u0300": (-175, -105), "\u0309": (200, -110)}
_FLATTENED = 0.85  # over a capital or another accent, to clear the line above
_COMMA_BELOW, _COMMA_SCALE = "\u0326", 0.85
_DOT_BELOW = "\u0323"
_SLANT = math.radians(15)  # of the italic


def accented(
    letter: str,
    base: GlyphOutline,
    bare: GlyphOutline,
    marks: Sequence[tuple[str, GlyphOutline]],
    italic: bool,
) -> GlyphOutline:
    """The outline of a letter with `marks` added above, below or through it.

    `base` is the shape of `letter`, and `bare` is the same with no accent. The marks are upright:
    they are placed on the letter as if it were upright too, and then slanted with it.
    """
    slant = Transform().skew(_SLANT if italic else 0.0)
    upright = transformed(bare.contours, slant.inverse())
    left, foot, right, head = bounds(upright)
    middle = (left + right) / 2
    over = _ascender_x(upright) if letter in "bdfhklt" else middle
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
            contours = _placed(transformed(contours, Scale(1, squeeze)), over + x, top + gap + y)
            top, last = bounds(contours)[3], mark
        elif mark == _DOT_BELOW and letter == "y":  # in the room beside its tail
            contours = _placed(contours, right - (right - left) / 7, -_GAP - _height(contours))
        elif kind in (_BELOW, _HANGING):
            contours = transformed(contours, Scale(_COMMA_SCALE if mark == _COMMA_BELOW else 1))
            bottom -= _height(contours) + (_GAP if kind == _BELOW else -_STACKED_GAP)
            contours = _placed(contours, middle, bottom)
        elif kind == _THROUGH:
            contours = _placed(contours, middle, (foot + head - _height(contours)) / 2)
        else:  # the font has drawn it to reach back over the letter before
            contours = shifted(contours, base.advance, 0)
        added += contours
    whole = base.contours + transformed(added, slant)
    if head < _CEILING < top:
        whole = _lowered(whole, head, top)
    return GlyphOutline(base.advance, whole)


def _lowered(contours: Contours, head: float, top: float) -> Contours:
    """Flatten all that is above the `head` of the letter, to fit under the ceiling."""
    share = (_CEILING - head) / (top - head)
    return tuple(
        (call, tuple((x, min(y, head + (y - head) * share)) for x, y in points))
        for call, points in contours
    )


def _ascender_x(contours: Contours) -> float:
    """The x of a letter's highest point."""
    return max((point for _, points in contours for point in points), key=lambda p: p[1])[0]


def _height(contours: Contours) -> float:
    _, bottom, _, top = bounds(contours)
    return top - bottom


def _placed(contours: Contours, middle: float, bottom: float) -> Contours:
    """The contours, moved to be centred on `middle` and to stand on `bottom`."""
    left, low, right, _ = bounds(contours)
    return shifted(contours, middle - (left + right) / 2, bottom - low)

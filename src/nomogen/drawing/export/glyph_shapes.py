"""The shapes of the characters in a run of text, for formats that draw text as outlines."""

from collections.abc import Iterator
from functools import lru_cache

from nomogen.drawing.type.contours import rounded, stix_contours
from nomogen.drawing.type.fonts import UNITS_PER_EM, Face, glyph
from nomogen.drawing.type.letter import Contours, Letter

Sign = str | Letter
"""A character of STIX, or a letter that carries its own shape."""


def inked_signs(face: Face, signs: str | tuple[Letter, ...]) -> Iterator[tuple[int, Sign]]:
    """Each sign that is not a space, with its distance from the start in thousandths of an em."""
    x = 0
    for sign in signs:
        if sign_contours(face, sign):
            yield x, sign
        measures = sign.glyph if isinstance(sign, Letter) else glyph(face, sign)
        x += round(measures.advance * UNITS_PER_EM)


@lru_cache(maxsize=4096)
def sign_contours(face: Face, sign: Sign) -> Contours:
    """The outline of a sign, in thousandths of an em."""
    return rounded(sign.contours) if isinstance(sign, Letter) else stix_contours(face, sign)

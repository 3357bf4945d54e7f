"""A letter that STIX lacks. It carries its own shape, so whatever draws it needs no font."""

from dataclasses import dataclass, field

from nomogen.drawing.type.fonts import Glyph

Point = tuple[float, float]
Contours = tuple[tuple[str, tuple[Point, ...]], ...]
"""An outline, as calls on a fontTools pen with one curve to a call. A letter's has only lines and
quadratic curves, in thousandths of an em."""


@dataclass(frozen=True)
class Letter:
    """One character with its marks (`text`), and the outline that prints it.

    `font` is the PostScript name of its source. `family` names a user's own font, for live text.
    A letter that `is_box` could not be set, and prints as an empty box.
    """

    text: str
    font: str
    glyph: Glyph
    contours: Contours = field(hash=False, repr=False)
    family: str = ""
    is_box: bool = False

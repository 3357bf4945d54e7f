"""Finding a shape for what STIX lacks. Imported only when some text needs it.

An accented letter is built from STIX's own letter and accents, so that its word keeps to one face.
Any other comes from the user's font or from DejaVu, which is brought to the proportions of STIX.
Letter by letter, that shows less than a whole word in DejaVu would.
"""

import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from fontTools.misc.transform import Scale

from nomogen.drawing.type.accents import ABOVE, accented
from nomogen.drawing.type.characters import is_wide, needs_shaping, visible
from nomogen.drawing.type.contours import bounds, shifted, transformed
from nomogen.drawing.type.font_file import FontFile, GlyphOutline
from nomogen.drawing.type.fonts import (
    FILES,
    MISSING_MARK,
    UNITS_PER_EM,
    Face,
    Glyph,
    font_path,
    has_glyph,
)
from nomogen.drawing.type.letter import Letter

_DEJAVU: dict[Face, tuple[str, str]] = {
    "regular": ("DejaVuSerif.ttf", "DejaVuSans.ttf"),
    "italic": ("DejaVuSerif-Italic.ttf", "DejaVuSans-Oblique.ttf"),
    "bold": ("DejaVuSerif-Bold.ttf", "DejaVuSans-Bold.ttf"),
    "bold-italic": ("DejaVuSerif-BoldItalic.ttf", "DejaVuSans-BoldOblique.ttf"),
}
# Across and upward, to match STIX's H and n.
_CAPITAL_SCALE, _SMALL_SCALE = (0.87, 0.908), (0.8, 0.875)
_DOTLESS = {"i": "ı", "j": "ȷ", "і": "ı"}
_WORD_SPACE = 250  # thousandths of an em, as in STIX

_Found = tuple[GlyphOutline, FontFile]


@lru_cache(maxsize=4096)
def letter_for(cluster: str, face: Face, own: FontFile | None) -> Letter:
    """The letter that prints a cluster, or else an empty box. `own` is the user's font."""
    found = None if needs_shaping(cluster) else _cluster_outline(visible(cluster), face, own)
    shape, font = found or _box(cluster)
    _, bottom, _, top = bounds(shape.contours)
    glyph = Glyph(*(round(measure) / UNITS_PER_EM for measure in (shape.advance, bottom, top)))
    family = font.family if font is own else ""
    return Letter(cluster, font.name, glyph, shape.contours, family, is_box=found is None)


def _cluster_outline(cluster: str, face: Face, own: FontFile | None) -> _Found | None:
    """The outline of a character with its marks, and the font that it came from."""
    if not cluster or cluster.isspace():
        advance = sum(UNITS_PER_EM if is_wide(space) else _WORD_SPACE for space in cluster)
        return GlyphOutline(advance, ()), _shipped(FILES[face])
    # Greek sets its accents side by side and before capitals, which only a designer can do well.
    builds_well = _script(cluster[0]) in ("LATIN", "CYRILLIC")
    if len(cluster) == 1 and not builds_well:
        return _character_outline(cluster, face, own)
    bare, *marks = list(unicodedata.normalize("NFD", cluster) if builds_well else cluster)
    return _accented_outline(bare, marks, face, own)


def _accented_outline(
    bare: str, marks: list[str], face: Face, own: FontFile | None
) -> _Found | None:
    """The outline of a bare letter with `marks` put on it, if the fonts have all the parts."""
    letter, loose = _ready_made(bare, marks, face)
    if any(unicodedata.combining(mark) == ABOVE for mark in marks):
        letter, bare = _DOTLESS.get(letter, letter), _DOTLESS.get(bare, bare)
    upright: Face = "bold" if "bold" in face else "regular"
    base, plain = _character_outline(letter, face, own), _character_outline(bare, face, own)
    shapes = [
        (mark, found[0]) for mark in loose if (found := _character_outline(mark, upright, own))
    ]
    if not (base and plain) or len(shapes) < len(loose):
        return None
    italic = "italic" in face and base[1] is not own
    return accented(letter, base[0], plain[0], shapes, italic), base[1]


def _ready_made(letter: str, marks: list[str], face: Face) -> tuple[str, list[str]]:
    """The letter with those of its marks that STIX has drawn on it, and the marks left over."""
    loose: list[str] = []
    for mark in marks:
        joined = unicodedata.normalize("NFC", letter + mark)
        is_next = unicodedata.combining(mark) not in map(unicodedata.combining, loose)
        if is_next and len(joined) == 1 and has_glyph(face, joined):
            letter = joined
        else:
            loose.append(mark)
    return letter, loose


def _character_outline(character: str, face: Face, own: FontFile | None) -> _Found | None:
    """The outline of one character, from the first font that has it."""
    for font, (across, upward) in _sources(character, face, own):
        if shape := font.shape(character):
            contours = transformed(shape.contours, Scale(across, upward))
            # The hook of a capital such as Ɓ would fill the narrow word space of STIX.
            clear = max(0, -bounds(contours)[0]) if across != 1 and character.isupper() else 0
            return GlyphOutline(shape.advance * across + clear, shifted(contours, clear, 0)), font
    return None


def _sources(
    character: str, face: Face, own: FontFile | None
) -> Iterator[tuple[FontFile, tuple[float, float]]]:
    """The fonts to try for a character, best first, each with its scale across and upward."""
    if has_glyph(face, character):
        yield _shipped(FILES[face]), (1, 1)
    # DejaVu has italic and bold, and a Chinese font's few European letters are a poor match.
    is_european = _script(character) in ("LATIN", "CYRILLIC", "GREEK", "COMBINING")
    if own and not is_european:
        yield own, (1, 1)
    scale = _SMALL_SCALE if character.islower() else _CAPITAL_SCALE
    if not character.isalpha():
        scale = scale[1], scale[1]  # a circle stays round
    for file in (*_DEJAVU[face], *_DEJAVU["regular"]):
        yield _shipped(file), scale
    if own and is_european:
        yield own, (1, 1)


def _script(character: str) -> str:
    return unicodedata.name(character, "").partition(" ")[0]


def _box(cluster: str) -> _Found:
    """An empty box, as wide as the true character is likely to be, since live text shows that."""
    font = _shipped(FILES["regular"])
    box = font.shape(MISSING_MARK)
    assert box is not None
    advance = UNITS_PER_EM if is_wide(cluster[0]) else box.advance
    return GlyphOutline(advance, shifted(box.contours, (advance - box.advance) / 2, 0)), font


@cache
def _shipped(file: str) -> FontFile:
    return FontFile(font_path("regular").with_name(file))

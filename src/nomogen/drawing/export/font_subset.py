"""A face of STIX cut down to some characters, with the tables that a PDF needs to embed it."""

import hashlib
from copy import copy
from functools import cache
from io import BytesIO
from string import ascii_uppercase
from typing import Any, NamedTuple

from fontTools.ttLib import TTFont, newTable

from nomogen.drawing.type.fonts import Face, StixFont, stix_font

STEM_WIDTH = 80  # a PDF must state it, but viewers use it only where the font is missing
# Flags of a PDF font descriptor.
_SERIF = 2
_STANDARD_LATIN = 32
_ITALIC = 64
# The fonts state these too, but fontTools' reader for that table is slow to import.
_POSTSCRIPT_NAMES: dict[Face, str] = {
    "regular": "STIXGeneral-Regular",
    "italic": "STIXGeneral-Italic",
    "bold": "STIXGeneral-Bold",
    "bold-italic": "STIXGeneral-BoldItalic",
}


class FontSubset(NamedTuple):
    """The parts of an embedded font, in the forms that the PDF standard gives them."""

    name: str
    program: bytes
    """The TrueType file."""
    glyph_ids: bytes
    """Two bytes for each character code: the number of its glyph."""
    widths: list[Any]
    to_unicode: bytes
    descriptor: dict[str, Any]


@cache
def stix_subset(face: Face, characters: frozenset[str]) -> FontSubset:
    """The face with only these characters. Their codes are their Unicode numbers."""
    font = stix_font(face)
    codes = sorted(code for code in map(ord, characters) if code in font.glyph_names)
    names = {code: font.glyph_names[code] for code in codes}
    kept = sorted({"0", *names.values()}, key=int)
    program = _program(font, kept)
    glyph_ids = bytearray(2 * (codes[-1] + 1))
    for code, name in names.items():
        glyph_ids[2 * code : 2 * code + 2] = kept.index(name).to_bytes(2)
    return FontSubset(
        name=subset_name(_POSTSCRIPT_NAMES[face], program),
        program=program,
        glyph_ids=bytes(glyph_ids),
        widths=_widths({code: font.tables["hmtx"][name][0] for code, name in names.items()}),
        to_unicode=_identity_map(codes),
        descriptor=_descriptor(font.tables, is_italic="italic" in face),
    )


def subset_name(font: str, program: bytes) -> str:
    """The font's name after six capitals, by which a PDF tells one subset from another."""
    digest = hashlib.sha256(program).digest()
    tag = "".join(ascii_uppercase[byte % len(ascii_uppercase)] for byte in digest[:6])
    return f"{tag}+{font}"


def unicode_map(mappings: str, code_bytes: int) -> bytes:
    """The map by which a PDF viewer turns a font's codes back into text."""
    return (
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"
        f"1 begincodespacerange <{'00' * code_bytes}> <{'ff' * code_bytes}> endcodespacerange\n"
        f"{mappings}\n"
        "endcmap CMapName currentdict /CMap defineresource pop end end"
    ).encode()


def _program(font: StixFont, names: list[str]) -> bytes:
    """A TrueType file of these glyphs. A PDF finds them by number, so few tables are needed.

    fontTools' own subsetter would do, but takes longer to import than a page takes to draw.
    """
    subset = TTFont(recalcBBoxes=False, recalcTimestamp=False)
    subset.setGlyphOrder(names)
    for tag in ("head", "hhea", "maxp"):
        subset[tag] = copy(font.tables[tag])
    for tag in ("hmtx", "loca", "glyf"):
        subset[tag] = newTable(tag)
    subset["hmtx"].metrics = {name: font.tables["hmtx"][name] for name in names}
    subset["glyf"].glyphs = {name: font.packed_glyph(name) for name in names}
    file = BytesIO()
    subset.save(file)
    return file.getvalue()


def _descriptor(tables: TTFont, is_italic: bool) -> dict[str, Any]:
    head, heights = tables["head"], tables["OS/2"]
    return {
        "Flags": _SERIF | _STANDARD_LATIN | (_ITALIC if is_italic else 0),
        "FontBBox": [head.xMin, head.yMin, head.xMax, head.yMax],
        "Ascent": heights.sTypoAscender,
        "Descent": heights.sTypoDescender,
        "CapHeight": heights.sCapHeight,
        "ItalicAngle": round(tables["post"].italicAngle) if is_italic else 0,
        "StemV": STEM_WIDTH,
    }


def _widths(advances: dict[int, int]) -> list[Any]:
    """Each run of consecutive codes as its first code and a list of advances."""
    widths: list[Any] = []
    for code, advance in advances.items():
        if code - 1 not in advances:
            widths += [code, []]
        widths[-1].append(advance)
    return widths


def _identity_map(codes: list[int]) -> bytes:
    """A map that takes each code as its own Unicode number. A range may span 256 codes at most."""
    blocks = sorted({code // 256 for code in codes})
    ranges = "\n".join(f"<{block:02x}00> <{block:02x}ff> <{block:02x}00>" for block in blocks)
    return unicode_map(f"{len(blocks)} beginbfrange\n{ranges}\nendbfrange", code_bytes=2)

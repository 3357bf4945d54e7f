"""A TrueType font made of just some letters, so that a PDF embeds any kind of font in one way."""

from collections.abc import Sequence
from io import BytesIO
from itertools import chain

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.recordingPen import replayRecording
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable

from nomogen.drawing.export.font_subset import STEM_WIDTH, FontSubset, subset_name, unicode_map
from nomogen.drawing.type.fonts import MISSING_MARK, UNITS_PER_EM
from nomogen.drawing.type.letter import Letter

# The heights of STIX, in thousandths of an em.
# The measures that a PDF must state for a font, in thousandths of an em, as for STIX.
ASCENT = 750
DESCENT = -250
_CAP_HEIGHT = 662
_SYMBOLIC = 4  # the PDF font flag for characters outside the standard Latin set
_MOST_IN_A_BLOCK = 100  # the limit that the PDF standard sets on a block of a character map


def letter_font(letters: Sequence[Letter], code_bytes: int) -> FontSubset:
    """A font of these letters, named after the source of the last one.

    Each letter's code is its place in `letters`, counted from 1, and takes `code_bytes` bytes.
    """
    names = [".notdef", *(f"g{code}" for code in range(1, len(letters) + 1))]
    advances = [0, *(round(letter.glyph.advance * UNITS_PER_EM) for letter in letters)]
    builder = FontBuilder(UNITS_PER_EM)
    builder.font.recalcTimestamp = False
    builder.updateHead(created=0, modified=0)
    builder.setupGlyphOrder(names)
    glyphs = {}
    for name, contours in zip(names, [(), *(letter.contours for letter in letters)], strict=True):
        pen = TTGlyphPen(None)
        replayRecording(contours, pen)
        glyphs[name] = pen.glyph()
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(
        {name: (width, glyphs[name].xMin) for name, width in zip(names, advances, strict=True)}
    )
    builder.setupHorizontalHeader(ascent=ASCENT, descent=DESCENT)
    builder.font["cmap"] = _character_map(names)
    builder.setupNameTable({"psName": letters[-1].font})
    builder.setupPost(keepGlyphNames=False)
    file = BytesIO()
    builder.save(file)
    head = builder.font["head"]
    return FontSubset(
        name=subset_name(letters[-1].font, file.getvalue()),
        program=file.getvalue(),
        glyph_ids=b"".join(code.to_bytes(2) for code in range(len(names))),
        widths=[0, advances],
        to_unicode=_to_unicode(letters, code_bytes),
        descriptor={
            "Flags": _SYMBOLIC,
            "FontBBox": [head.xMin, head.yMin, head.xMax, head.yMax],
            "Ascent": ASCENT,
            "Descent": DESCENT,
            "CapHeight": _CAP_HEIGHT,
            "ItalicAngle": 0,
            "StemV": STEM_WIDTH,
        },
    )


def _character_map(names: list[str]) -> object:
    """The table by which a PDF viewer finds the glyph for a code of one byte."""
    codes = CmapSubtable.newSubtable(6)
    codes.platformID, codes.platEncID, codes.language = 1, 0, 0
    codes.cmap = dict(enumerate(names[:256]))
    table = newTable("cmap")
    table.tableVersion, table.tables = 0, [codes]
    return table


def _to_unicode(letters: Sequence[Letter], code_bytes: int) -> bytes:
    texts = (MISSING_MARK if letter.is_box else letter.text for letter in letters)
    pairs = [
        f"<{code.to_bytes(code_bytes).hex()}> <{text.encode('utf-16-be').hex()}>"
        for code, text in enumerate(texts, 1)
    ]
    blocks = (pairs[n : n + _MOST_IN_A_BLOCK] for n in range(0, len(pairs), _MOST_IN_A_BLOCK))
    lines = chain.from_iterable([f"{len(b)} beginbfchar", *b, "endbfchar"] for b in blocks)
    return unicode_map("\n".join(lines), code_bytes)

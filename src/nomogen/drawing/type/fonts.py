"""The four faces of STIX, which come with matplotlib, and the measures of their glyphs.

The files are read with fontTools. Importing matplotlib would take longer than drawing a page.
"""

from functools import cache
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any, Literal, NamedTuple

from fontTools.ttLib import TTFont, getTableModule

Face = Literal["regular", "italic", "bold", "bold-italic"]

FILES: dict[Face, str] = {
    "regular": "STIXGeneral.ttf",
    "italic": "STIXGeneralItalic.ttf",
    "bold": "STIXGeneralBol.ttf",
    "bold-italic": "STIXGeneralBolIta.ttf",
}
MISSING_MARK = "□"
UNITS_PER_EM = 1000  # in STIX, and in a PDF's tables of widths
_LAST_TWO_BYTE_CODE = 0xFFFF


class Glyph(NamedTuple):
    """A glyph's width, and the bottom and top of its ink above the baseline, in ems."""

    advance: float
    bottom: float
    top: float


class StixFont:
    """One face, opened. Glyphs are found by number, and decoded only when they are needed."""

    def __init__(self, face: Face) -> None:
        # In memory, since forked processes would share an open file and their place in it.
        self.tables = TTFont(BytesIO(font_path(face).read_bytes()))
        # Reading the glyphs' real names is slow, so each is named by its number.
        self.tables.setGlyphOrder([str(n) for n in range(self.tables["maxp"].numGlyphs)])
        self.glyph_names: dict[int, str] = self.tables.getBestCmap()
        self._outline_data: bytes = self.tables.getTableData("glyf")

    def name_of(self, character: str) -> str:
        """The name of the character's glyph. Glyph 0 stands for any that the font lacks."""
        return self.glyph_names.get(ord(character), "0")

    def packed_glyph(self, name: str) -> Any:
        """A new fontTools glyph that still holds the bytes of the file."""
        start, end = self.tables["loca"][int(name) : int(name) + 2]
        return getTableModule("glyf").Glyph(self._outline_data[start:end])

    def decoded_glyph(self, name: str) -> Any:
        """A fontTools glyph with its points. STIX builds none from others, so it needs no table."""
        outline = self.packed_glyph(name)
        outline.expand(None)
        return outline


@cache
def stix_font(face: Face) -> StixFont:
    return StixFont(face)


def font_path(face: Face) -> Path:
    return _font_folder() / FILES[face]


def has_glyph(face: Face, character: str) -> bool:
    """Whether the face can print the character.

    Our PDFs address glyphs with two bytes, which rules out the higher planes of Unicode.
    """
    return ord(character) <= _LAST_TWO_BYTE_CODE and stix_font(face).name_of(character) != "0"


@cache
def glyph(face: Face, character: str) -> Glyph:
    """The measures of a character in a face."""
    font = stix_font(face)
    name = font.name_of(character)
    advance, _ = font.tables["hmtx"][name]
    points, _, _ = font.decoded_glyph(name).getCoordinates(None)
    heights = [y for _, y in points] or [0]
    return Glyph(advance / UNITS_PER_EM, min(heights) / UNITS_PER_EM, max(heights) / UNITS_PER_EM)


@cache
def _font_folder() -> Path:
    """The folder of matplotlib's fonts. It is asked only if they are not in the usual place."""
    package = find_spec("matplotlib")
    if package and package.origin:
        usual = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
        if (usual / FILES["regular"]).is_file():
            return usual

    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf")

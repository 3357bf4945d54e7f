"""A TrueType or OpenType file, read for the shapes of its characters."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

from fontTools.misc.transform import Scale
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont

from nomogen.drawing.type.contours import Recorder, bounds, transformed
from nomogen.drawing.type.fonts import UNITS_PER_EM
from nomogen.drawing.type.letter import Contours
from nomogen.errors import NomogenError

_REMEDY = "Name a .ttf, .otf or .ttc file."
_COLLECTION = b"ttcf"
_SIGNATURES = (b"\0\1\0\0", b"true", b"OTTO", _COLLECTION)
_CURVE_ERROR = 0.0005  # ems, in turning cubic curves into quadratic ones
_LARGEST = 10  # ems: no sound glyph is larger
_REGULAR_WEIGHT = 400  # on OpenType's scale
_POSTSCRIPT_NAME = 6  # its number in a font's table of names

# Or Python would print fontTools' remarks on harmless flaws, which many fonts have.
logging.getLogger("fontTools").addHandler(logging.NullHandler())


class GlyphOutline(NamedTuple):
    """A glyph's width and shape, in thousandths of an em."""

    advance: float
    contours: Contours


class FontFile:
    """A font from a file. `number` chooses one font of a collection."""

    def __init__(self, path: Path, number: int = 0) -> None:
        self.path = path
        data = path.read_bytes()  # forked processes would share an open file, and their place in it
        if not data.startswith(_SIGNATURES):
            raise NomogenError(f"{path}: this is not a TrueType or OpenType font. {_REMEDY}")
        count = int.from_bytes(data[8:12]) if data.startswith(_COLLECTION) else 1
        if number >= count > 0:
            raise NomogenError(f"{path}: there is no font #{number}. The last is #{count - 1}.")
        with self._reading():
            self._font = font = TTFont(BytesIO(data), fontNumber=number, lazy=True)
            if any(t.offset + t.length > len(data) for t in font.reader.tables.values()):
                raise EOFError
            self._scale = UNITS_PER_EM / font["head"].unitsPerEm
            names = font.get("name")
            self.family: str = _plain(names and names.getBestFamilyName())
            postscript_name = _plain(names and names.getDebugName(_POSTSCRIPT_NAME))
            self.name = postscript_name.replace(" ", "") or "Font"
            self._glyph_names: dict[int, str] = font.getBestCmap() or {}
        if not self._glyph_names or not any(table in font for table in ("glyf", "CFF ", "CFF2")):
            raise NomogenError(
                f"{path}: this font has no outlines for Unicode characters. Name another."
            )

    def shape(self, character: str) -> GlyphOutline | None:
        """The outline of a character in quadratic curves, or None if the font lacks it."""
        name = self._glyph_names.get(ord(character))
        if name is None:
            return None
        with self._reading():
            glyph = self._glyphs[name]
            whole, pen = DecomposingRecordingPen(self._glyphs), Recorder()
            glyph.draw(whole)
            # PostScript's curves are cubic, and run the other way round.
            error, is_postscript = _CURVE_ERROR * UNITS_PER_EM, "glyf" not in self._font
            whole.replay(Cu2QuPen(pen, error / self._scale, reverse_direction=is_postscript))
            advance = glyph.width * self._scale
            contours = transformed(tuple(pen.calls), Scale(self._scale))
            if max(map(abs, (advance, *bounds(contours)))) > _LARGEST * UNITS_PER_EM:
                raise OverflowError
        return GlyphOutline(advance, contours) if contours else None

    @cached_property
    def _glyphs(self) -> Any:
        """The glyphs at regular weight. The default of a variable font is often its thinnest."""
        location = {"wght": _REGULAR_WEIGHT} if "fvar" in self._font else None
        return self._font.getGlyphSet(location=location)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """Turn any failure of fontTools in this block into our error."""
        try:
            yield
        except Exception:  # fontTools raises whatever the bad bytes lead to
            raise NomogenError(
                f"{self.path}: the font is damaged. Copy it again, or name another."
            ) from None


def open_font(path: Path) -> FontFile:
    """Open a font, and keep it until its file changes. FILE.ttc#2 is the third of a collection."""
    number = 0
    try:
        if (numbered := re.fullmatch(r"(.+)#([0-9]{1,4})", path.name)) and not path.exists():
            path, number = path.with_name(numbered[1]), int(numbered[2])
        status = path.stat()
        if not path.is_file():
            raise NomogenError(f"{path}: this is not a font file. {_REMEDY}")
        return _opened(path, number, (path.resolve(), status.st_size, status.st_mtime_ns))
    except OSError as error:
        cause = str(error.strerror).lower()
        raise NomogenError(f"{path}: cannot read the font: {cause}. {_REMEDY}") from None


@lru_cache(maxsize=2)
def _opened(path: Path, number: int, _version: object) -> FontFile:
    return FontFile(path, number)


def _plain(name: str | None) -> str:
    """A font's name with only the characters that are safe in a PDF or an SVG."""
    return re.sub(r"[^A-Za-z0-9 -]", "", name or "").strip()[:60]

"""The letters that STIX lacks, as fonts that ReportLab can measure, break into lines and embed.

Each letter, with any accents, goes to ReportLab as one private-use character. A line break can
then never part a letter from its accents.
"""

from functools import cache
from types import SimpleNamespace
from typing import Any
from weakref import WeakKeyDictionary

from reportlab.pdfbase import pdfdoc
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

from nomogen.drawing.export.letter_font import ASCENT, DESCENT, letter_font
from nomogen.drawing.type.fonts import UNITS_PER_EM, glyph
from nomogen.drawing.type.letter import Letter

_FIRST_PRIVATE = 0xF0000  # the start of one of Unicode's private-use planes


def encoded(letters: tuple[Letter, ...]) -> tuple[str, str]:
    """Return ReportLab's name for the letters' font, and the characters that stand for them."""
    found = _font(letters[0].font)
    return found.fontName, "".join(map(found.character, letters))


class _LetterFont(TTFont):
    """The letters from one font file, made to look like a TrueType font that ReportLab loaded.

    It sets only the attributes that ReportLab reads. ReportLab divides the characters that a
    document uses into subsets of 256, and each subset is embedded as a font of its own.
    """

    def __init__(self, source: str) -> None:
        """Start with only a space. `TTFont.__init__` is not called, since it would load a file."""
        self.fontName = f"nomogen-letters-{source}"
        self._space = Letter(" ", source, glyph("regular", " "), ())
        self._letters = {ord(" "): self._space}
        self._codes = {self._space: ord(" ")}
        self._widths = {ord(" "): self._space.glyph.advance * UNITS_PER_EM}
        self.face: Any = SimpleNamespace(
            name=self.fontName,
            ascent=ASCENT,
            descent=DESCENT,
            charToGlyph=self._letters,
            charWidths=self._widths,
            defaultWidth=0,
        )
        self.state = WeakKeyDictionary()
        self._asciiReadable = self._shapable = False

    def character(self, letter: Letter) -> str:
        """Return the character that stands for `letter`, and assign one if it is new."""
        code = self._codes.setdefault(letter, _FIRST_PRIVATE + len(self._codes))
        self._letters[code], self._widths[code] = letter, letter.glyph.advance * UNITS_PER_EM
        return chr(code)

    def addObjects(self, doc: Any) -> None:
        """Embed each subset in the document. ReportLab calls this when it saves."""
        for number, (_, *codes) in enumerate(self.state[doc].subsets):
            name = self.getSubsetInternalName(number, doc)[1:]
            entries = _embedded([self._letters[code] for code in codes], doc)
            doc.idToObject["BasicFonts"].dict[name] = doc.Reference(entries, name)
        del self.state[doc]


def _embedded(letters: list[Letter], document: Any) -> pdfdoc.PDFDictionary:
    """Add a font of just these letters to the document, and return its PDF font dictionary."""

    def stream(content: bytes, **entries: int) -> Any:
        return document.Reference(pdfdoc.PDFStream(pdfdoc.PDFDictionary(entries), content))

    subset = letter_font(letters, code_bytes=1)
    descriptor = subset.descriptor | {
        "Type": "/FontDescriptor",
        "FontName": pdfdoc.PDFName(subset.name),
        "FontBBox": pdfdoc.PDFArray(subset.descriptor["FontBBox"]),
        "FontFile2": stream(subset.program, Length1=len(subset.program)),
    }
    return pdfdoc.PDFDictionary(
        {
            "Type": "/Font",
            "Subtype": "/TrueType",
            "BaseFont": pdfdoc.PDFName(subset.name),
            "FirstChar": 0,
            "LastChar": len(letters),
            "Widths": pdfdoc.PDFArray(subset.widths[1]),
            "FontDescriptor": document.Reference(pdfdoc.PDFDictionary(descriptor)),
            "ToUnicode": stream(subset.to_unicode),
        }
    )


@cache
def _font(source: str) -> _LetterFont:
    made = _LetterFont(source)
    registerFont(made)
    return made

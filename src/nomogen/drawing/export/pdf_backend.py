"""matplotlib's PDF backend, with each font cut down once and not for every figure.

Cutting fonts is most of the cost of a PDF. Figures that keep to the house characters also get
identical font objects this way, which the handbook then stores once.
"""

import math
import zlib
from functools import cache
from io import BytesIO
from typing import Any

from matplotlib.colors import to_rgb
from matplotlib.path import Path
from matplotlib.transforms import Transform

from nomogen.deferral import deferred
from nomogen.drawing.export.font_cut import Cut, cut_font
from nomogen.drawing.export.painter import Canvas, paint, path_text
from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.scene import Label, Scene
from nomogen.drawing.style import Pen
from nomogen.drawing.type.fonts import Face, font_path
from nomogen.drawing.type.letter import Letter
from nomogen.relations.units import Array

with deferred("fontTools", "subset"):
    from matplotlib.backends.backend_pdf import (
        Name,
        PdfFile,
        Reference,
        RendererPdf,
        Stream,
        pdfRepr,
    )

HOUSE_CHARACTERS = frozenset([*map(chr, range(32, 127)), *"°±²³·×÷éöš–—’“”‡−√≤≥Δεηθλπρσφω"])
_POINTS_PER_INCH = 72
_COMPRESSION = 6
# As in the book. A nomograph that is printed to fit the page is no longer to scale.
_CATALOGUE_ENTRIES = {"Lang": "en-GB", "ViewerPreferences": {"PrintScaling": Name("None")}}


def render(scene: Scene, margin: float) -> bytes:
    page = Canvas(scene, margin)
    width, height = page.inches
    output = BytesIO()
    metadata = {"Title": scene.title, "Creator": "nomogen", "CreationDate": None}
    file = _File(output, metadata=metadata)
    file.newPage(width, height)
    renderer = _Renderer(file, _POINTS_PER_INCH, height, width)
    paint(scene, renderer, page.to_dots(_POINTS_PER_INCH))
    renderer.finalize()
    file.finalize()
    file.close()
    return output.getvalue()


class _Stream(Stream):
    """Compressed, whatever pdf.compression says."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.compressobj = zlib.compressobj(_COMPRESSION)

    def _writeHeader(self) -> None:
        entries = self.extra | {"Length": self.len, "Filter": Name("FlateDecode")}
        self.file.write(b"%d 0 obj\n%b\nstream\n" % (self.id, pdfRepr(entries)))


class _Renderer(RendererPdf):
    """Each item sets all that it needs, so no state is kept and no setting is followed."""

    def draw_shape(
        self, path: Path, transform: Transform, pen: Pen | None, fill: str | None
    ) -> None:
        settings, operator = _paint(pen, fill)
        data = path_text(path, transform, (b"m", b"l", b"", b"c", b"h"), True)
        self.file.write(f"{settings}\n{data}{operator}\n".encode())

    def draw_copies(self, shape: Path, size: Transform, places: Array, pen: Pen, fill: str) -> None:
        name = pdfRepr(
            self.file.markerObject(shape, size, True, True, pen.width, "round", "butt")
        ).decode()
        copies = (f"q 1 0 0 1 {x:g} {y:g} cm {name} Do Q\n" for x, y in places.round(3).tolist())
        self.file.write(f"{_paint(pen, fill)[0]}\n{''.join(copies)}".encode())

    def draw_label(self, label: Label, x: float, y: float) -> None:
        """Character codes are Unicode, and glyphs stand at their plain advances, as measured."""
        cos, sin = math.cos(math.radians(label.angle)), math.sin(math.radians(label.angle))
        turn = " ".join(f"{round(n, 4) + 0:g}" for n in (cos, sin, -sin, cos))
        shown = [_paint(None, label.colour)[0]]
        for run in label.line.runs:
            if run.letters:
                name, codes = self.file.codes_for(run.letters)
            else:
                name, codes = (
                    self.file.font_for(_path_of(run.face), run.text),
                    run.text.encode("utf-16-be"),
                )
            along, above = run.x / MM_PER_POINT, run.y / MM_PER_POINT
            place = f"{x + along * cos - above * sin:.3f} {y + along * sin + above * cos:.3f}"
            shown.append(f"BT /{name} {run.size:g} Tf {turn} {place} Tm <{codes.hex()}> Tj ET\n")
        self.file.write(" ".join(shown).encode())


@cache
def _paint(pen: Pen | None, fill: str | None) -> tuple[str, str]:
    """The settings, and the operator that paints a path with them."""
    settings = [_colour(fill)] if fill else []
    if not (pen and pen.width):
        return " ".join(settings), "f" if fill else "n"
    dashes = " ".join(f"{length:g}" for length in pen.dashes)
    settings.append(f"{_colour(pen.colour).upper()} {pen.width:g} w [{dashes}] 0 d 1 j 0 J")
    return " ".join(settings), "B" if fill else "S"


def _colour(colour: str) -> str:
    red, green, blue = (f"{round(part, 4):g}" for part in to_rgb(colour))
    return f"{red} g" if red == green == blue else f"{red} {green} {blue} rg"


@cache
def _path_of(face: Face) -> str:
    return str(font_path(face))


class _File(PdfFile):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.characters: dict[str, set[str]] = {}
        self.letters: dict[str, dict[Letter, int]] = {}

    def beginStream(self, id: int, len: Any, extra: Any = None, png: Any = None) -> None:
        self.currentstream = _Stream(id, len, self, extra, png)

    def writeObject(self, object: Reference, contents: Any) -> None:
        is_catalogue = object is self.rootObject
        super().writeObject(object, contents | _CATALOGUE_ENTRIES if is_catalogue else contents)

    def font_for(self, path: str, text: str) -> str:
        self.characters.setdefault(path, set()).update(text)
        return f"F{list(self.characters).index(path)}"

    def codes_for(self, letters: tuple[Letter, ...]) -> tuple[str, bytes]:
        """The name of their font, and their codes in it."""
        known = self.letters.setdefault(letters[0].font, {})
        codes = (known.setdefault(letter, len(known) + 1).to_bytes(2) for letter in letters)
        return f"L{list(self.letters).index(letters[0].font)}", b"".join(codes)

    def writeFonts(self) -> None:
        fonts = {
            self.font_for(path, ""): self._embed(cut_font(path, HOUSE_CHARACTERS | characters))
            for path, characters in self.characters.items()
        }
        for number, letters in enumerate(self.letters.values()):
            from nomogen.drawing.export.letter_font import letter_font

            fonts[f"L{number}"] = self._embed(letter_font([*letters], code_bytes=2))
        self.writeObject(self.fontObject, fonts)

    def _embed(self, cut: Cut) -> Reference:
        def stream(data: bytes, **extra: int) -> Reference:
            reference: Reference = self.reserveObject()
            self.outputStream(reference, data, extra=extra)
            return reference

        def record(**entries: Any) -> Reference:
            reference: Reference = self.reserveObject()
            named = {k: Name(v) if isinstance(v, str) else v for k, v in entries.items()}
            self.writeObject(reference, named)
            return reference

        program = stream(cut.program, Length1=len(cut.program))
        descriptor = record(
            Type="FontDescriptor", FontName=cut.name, FontFile2=program, **cut.descriptor
        )
        glyphs = record(
            Type="Font",
            Subtype="CIDFontType2",
            BaseFont=cut.name,
            CIDSystemInfo={"Registry": "Adobe", "Ordering": "Identity", "Supplement": 0},
            FontDescriptor=descriptor,
            W=cut.widths,
            CIDToGIDMap=stream(cut.glyph_ids),
        )
        return record(
            Type="Font",
            Subtype="Type0",
            BaseFont=cut.name,
            Encoding="Identity-H",
            DescendantFonts=[glyphs],
            ToUnicode=stream(cut.to_unicode),
        )

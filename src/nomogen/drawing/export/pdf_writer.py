"""A scene as a one-page PDF. We write the page's operators, and pikepdf writes the file."""

import math
import zlib
from functools import cache, lru_cache
from io import BytesIO

from pikepdf import Dictionary, Name, Object, Pdf, StreamDecodeLevel

from nomogen.drawing.export.font_subset import FontSubset, stix_subset
from nomogen.drawing.export.marker_shapes import marker_contours
from nomogen.drawing.export.painter import paint
from nomogen.drawing.export.path_text import (
    POINT,
    contours_text,
    polygon_text,
    polylines_text,
    tidied,
)
from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.scene import Label, Scene, Shape
from nomogen.drawing.style import Pen
from nomogen.drawing.type.fonts import Face
from nomogen.drawing.type.letter import Letter
from nomogen.drawing.type.text import Run
from nomogen.relations.units import Array

# Every font gets at least these. Most figures then have identical fonts, which are cut only once
# and which the handbook stores only once.
HOUSE_CHARACTERS = frozenset([*map(chr, range(32, 127)), *"°±²³·×÷éöš–—’“”‡−√≤≥Δεηθλπρσφω"])

_PATH = {
    "moveTo": f"{POINT} m\n",
    "lineTo": f"{POINT} l\n",
    "curveTo": f"{POINT} {POINT} {POINT} c\n",
    "closePath": "h\n",
}
_ROUND_JOINS_AND_BUTT_ENDS = "1 j 0 J"


def render(scene: Scene, margin: float) -> bytes:
    """The scene as a PDF of one page, with `margin` mm around it."""
    surface = _PdfSurface(margin)
    paint(scene, surface)
    file = BytesIO()
    with Pdf.new() as pdf:
        page = pdf.add_blank_page()
        size = (tidied((side + 2 * margin) / MM_PER_POINT) for side in (scene.width, scene.height))
        page.obj.MediaBox = [0, 0, *size]
        page.obj.Contents = _stream(pdf, zlib.compress("".join(surface.operators).encode()))
        page.obj.Resources = surface.resources(pdf)
        # A name from the command line may hold bytes that are not text.
        pdf.docinfo.Title = scene.title.encode(errors="replace").decode()
        pdf.docinfo.Creator = "nomogen"
        pdf.Root.Lang = "en-GB"
        # A nomograph that is printed to fit the page is no longer to scale.
        pdf.Root.ViewerPreferences = Dictionary(PrintScaling=Name("/None"))
        pdf.save(
            file,
            deterministic_id=True,
            stream_decode_level=StreamDecodeLevel.none,
            fix_metadata_version=False,
        )
    return file.getvalue()


class _PdfSurface:
    """Gathers the operators of a page, and the fonts and markers that they name.

    Each item sets all the graphics state that it needs, so none is kept between items.
    """

    def __init__(self, margin: float) -> None:
        self.operators: list[str] = []
        self._margin = margin
        self._characters: dict[Face, set[str]] = {}
        self._letter_codes: dict[str, dict[Letter, int]] = {}  # by the letters' source font
        self._marker_names: dict[tuple[Shape, float], str] = {}

    def lines(self, points: Array, pen: Pen) -> None:
        self._paint_path(polylines_text(self._on_page(points), _PATH), pen, None)

    def polygon(self, points: Array, pen: Pen | None, fill: str | None) -> None:
        self._paint_path(polygon_text(self._on_page(points), _PATH), pen, fill)

    def markers(self, shape: Shape, size: float, points: Array, pen: Pen, fill: str) -> None:
        name = self._marker_names.setdefault((shape, size), f"/M{len(self._marker_names)}")
        settings, _ = _painting(pen, fill)
        self.operators.append(f"{settings}\n")
        for x, y in self._on_page(points).round(3).tolist():
            self.operators.append(f"q 1 0 0 1 {x:g} {y:g} cm {name} Do Q\n")

    def text(self, label: Label) -> None:
        """Glyphs stand at their plain advances, with no kerning, just as they were measured."""
        x, y = ((mm + self._margin) / MM_PER_POINT for mm in label.position(0, 0))
        cos, sin, rotation = _rotation(label.angle)
        settings, _ = _painting(None, label.colour)
        self.operators.append(settings)
        for run in label.line.runs:
            font, codes = self._encoded(run)
            along, above = run.x / MM_PER_POINT, run.y / MM_PER_POINT
            place = f"{x + along * cos - above * sin:.3f} {y + along * sin + above * cos:.3f}"
            self.operators.append(
                f" BT {font} {run.size:g} Tf {rotation} {place} Tm <{codes.hex()}> Tj ET\n"
            )

    def resources(self, pdf: Pdf) -> Dictionary:
        """Embed the fonts and markers that were used, and list them by name."""
        fonts = {}
        for number, (face, characters) in enumerate(self._characters.items()):
            fonts[f"/F{number}"] = _font(pdf, stix_subset(face, HOUSE_CHARACTERS | characters))
        for number, letters in enumerate(self._letter_codes.values()):
            from nomogen.drawing.export.letter_font import letter_font

            fonts[f"/L{number}"] = _font(pdf, letter_font(list(letters), code_bytes=2))
        markers = {name: _marker(pdf, *marker) for marker, name in self._marker_names.items()}
        return Dictionary(Font=Dictionary(fonts), XObject=Dictionary(markers))

    def _on_page(self, points: Array) -> Array:
        return (points + self._margin) / MM_PER_POINT

    def _paint_path(self, path: str, pen: Pen | None, fill: str | None) -> None:
        settings, operator = _painting(pen, fill)
        self.operators.append(f"{settings}\n{path}{operator}\n")

    def _encoded(self, run: Run) -> tuple[str, bytes]:
        """The name of the run's font, and the run's codes in it, two bytes each."""
        if not run.letters:
            self._characters.setdefault(run.face, set()).update(run.text)
            return f"/F{list(self._characters).index(run.face)}", run.text.encode("utf-16-be")
        source = run.letters[0].font
        known = self._letter_codes.setdefault(source, {})
        codes = [known.setdefault(letter, len(known) + 1).to_bytes(2) for letter in run.letters]
        return f"/L{list(self._letter_codes).index(source)}", b"".join(codes)


@cache
def _painting(pen: Pen | None, fill: str | None) -> tuple[str, str]:
    """The settings for a pen and a fill, and the operator that paints a path with them."""
    settings = [_fill_colour(fill)] if fill else []
    if not (pen and pen.width):
        return " ".join(settings), "f" if fill else "n"
    dashes = " ".join(f"{length:g}" for length in pen.dashes)
    stroke_colour = _fill_colour(pen.colour).upper()  # the same operator in capitals
    settings.append(f"{stroke_colour} {pen.width:g} w [{dashes}] 0 d {_ROUND_JOINS_AND_BUTT_ENDS}")
    return " ".join(settings), "B" if fill else "S"


def _fill_colour(colour: str) -> str:
    """The operator for a colour written "#rrggbb". A grey is set as such, to print in black ink."""
    red, green, blue = (f"{tidied(byte / 255):g}" for byte in bytes.fromhex(colour[1:]))
    return f"{red} g" if red == green == blue else f"{red} {green} {blue} rg"


@lru_cache(maxsize=256)
def _rotation(degrees: float) -> tuple[float, float, str]:
    """The cosine and sine of an angle, and its part of a text matrix."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return cos, sin, " ".join(f"{tidied(entry):g}" for entry in (cos, sin, -sin, cos))


def _marker(pdf: Pdf, shape: Shape, size: float) -> Object:
    """A form that fills and strokes one marker, in whatever colours are set where it is used."""
    width = size / MM_PER_POINT
    path = contours_text(marker_contours(shape, width), _PATH)
    reach = math.ceil(width) + 1  # beyond any corner and its rim
    return _stream(
        pdf,
        _compressed(f"{path}B".encode()),
        Type=Name.XObject,
        Subtype=Name.Form,
        BBox=[-reach, -reach, reach, reach],
    )


def _font(pdf: Pdf, subset: FontSubset) -> Object:
    """Embed a font whose codes have two bytes."""
    name = Name(f"/{subset.name}")
    descriptor = Dictionary(
        Type=Name.FontDescriptor,
        FontName=name,
        FontFile2=_stream(pdf, _compressed(subset.program), Length1=len(subset.program)),
        **subset.descriptor,
    )
    glyphs = Dictionary(
        Type=Name.Font,
        Subtype=Name.CIDFontType2,
        BaseFont=name,
        CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
        FontDescriptor=pdf.make_indirect(descriptor),
        W=subset.widths,
        CIDToGIDMap=_stream(pdf, _compressed(subset.glyph_ids)),
    )
    font = Dictionary(
        Type=Name.Font,
        Subtype=Name.Type0,
        BaseFont=name,
        Encoding=Name("/Identity-H"),
        DescendantFonts=[pdf.make_indirect(glyphs)],
        ToUnicode=_stream(pdf, _compressed(subset.to_unicode)),
    )
    return pdf.make_indirect(font)


def _stream(pdf: Pdf, compressed: bytes, **entries: object) -> Object:
    return pdf.make_stream(compressed, Filter=Name.FlateDecode, **entries)


@lru_cache(maxsize=128)
def _compressed(data: bytes) -> bytes:
    """Compress what many figures share, only once."""
    return zlib.compress(data)

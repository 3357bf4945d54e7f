"""Stamping each figure's own PDF, at true size, into the box that a document left for it."""

from collections.abc import Hashable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from io import BytesIO
from typing import TYPE_CHECKING

from nomogen.drawing.paper import MM_PER_POINT, PDF_MARGIN

if TYPE_CHECKING:
    from pikepdf import Object, Pdf


@dataclass(frozen=True)
class Slot:
    """The box for the figure `key`: its page, counted from 0, and its lower left corner."""

    key: str
    page: int
    left: float
    bottom: float


@dataclass(frozen=True)
class Typeset:
    """A document that lacks only its figures."""

    pdf: bytes
    slots: tuple[Slot, ...]


def stamp(typeset: Typeset, pdfs: Mapping[str, bytes]) -> bytes:
    """Return the finished PDF, with every figure in its slot.

    `pdfs` holds what `drawing.export.pdf` wrote for each figure, by the key of its slot.
    """
    import pikepdf

    margin = PDF_MARGIN / MM_PER_POINT  # each figure's PDF has this around it
    file = BytesIO()
    # Streams are copied only when the book is saved, so the figures stay open until then.
    with ExitStack() as opened:
        book = opened.enter_context(pikepdf.open(BytesIO(typeset.pdf)))
        pages = list(book.pages)
        fonts: dict[Hashable, Object] = {}
        for number, slot in enumerate(typeset.slots):
            figure = opened.enter_context(pikepdf.open(BytesIO(pdfs[slot.key])))
            form = _as_form(book, figure, fonts)
            page, name = pages[slot.page], pikepdf.Name(f"/Figure{number}")
            page.add_resource(form, pikepdf.Name.XObject, name)
            # In PDF: save the state (q), move the origin (cm), draw the form (Do), restore (Q).
            shift = f"1 0 0 1 {slot.left - margin:.3f} {slot.bottom - margin:.3f} cm"
            page.contents_add(f"q {shift} {name} Do Q\n".encode("ascii"), prepend=True)
        for key in ("/CreationDate", "/ModDate"):  # without dates, a build repeats exactly
            del book.docinfo[key]
        streams = pikepdf.ObjectStreamMode.generate
        book.save(file, deterministic_id=True, object_stream_mode=streams)
    return file.getvalue()


def _as_form(book: "Pdf", figure: "Pdf", fonts: dict[Hashable, "Object"]) -> "Object":
    """Copy the figure's page into `book` as a form XObject, which is PDF's reusable drawing.

    `fonts` holds the fonts that earlier figures brought, by fingerprint. None is copied twice.
    """
    import pikepdf

    page = figure.pages[0]
    contents = page.obj.Contents
    own_fonts = dict(page.resources.get("/Font", pikepdf.Dictionary()).items())
    page.resources.Font = pikepdf.Dictionary()
    # The page's own stream becomes the form, and so is never decompressed.
    contents.Type, contents.Subtype = pikepdf.Name.XObject, pikepdf.Name.Form
    contents.BBox = pikepdf.Array(page.mediabox)
    contents.Resources = page.resources
    form = book.copy_foreign(contents)
    for name, font in sorted(own_fonts.items()):
        key = _fingerprint(font)
        if key not in fonts:
            fonts[key] = book.copy_foreign(font if font.is_indirect else figure.make_indirect(font))
        form.Resources.Font[name] = fonts[key]
    return form


def _fingerprint(font: "Object") -> Hashable:
    """Return a value that is equal for the same font in any figure: the bytes of its streams.

    Everything else that `drawing.export.pdf_writer` puts in a font follows from those.
    """
    glyphs = font.DescendantFonts[0]
    streams = (glyphs.FontDescriptor.FontFile2, glyphs.CIDToGIDMap, font.ToUnicode)
    return tuple(stream.read_raw_bytes() for stream in streams)

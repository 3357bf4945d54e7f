"""A scene as the bytes of a PDF, SVG or PNG file. Each writer is imported only when it is used.

None of them follows or changes matplotlib's settings, which belong to the caller.
"""

from nomogen.drawing.paper import MM_PER_INCH, PDF_MARGIN
from nomogen.drawing.scene import Scene
from nomogen.errors import NomogenError

MOST_PIXELS = 200_000_000  # 800 MB while it is drawn
_LEAST_DPI = 30  # below this, no text can be made out


def pdf(scene: Scene, margin: float = PDF_MARGIN) -> bytes:
    """One page: the scene at its true size, with `margin` mm around it."""
    from nomogen.drawing.export import pdf_writer

    return pdf_writer.render(scene, margin)


def svg(scene: Scene, name: str = "figure", live_text: bool = False) -> bytes:
    """An SVG whose ids all begin with `name`. Its text is outlines, unless `live_text` is true."""
    from nomogen.drawing.export import svg_writer

    return svg_writer.render(scene, name, live_text)


def png(scene: Scene, dpi: float = 200) -> bytes:
    from nomogen.drawing.export import png_writer

    most = (MOST_PIXELS / scene.width / scene.height) ** 0.5 * MM_PER_INCH
    if not _LEAST_DPI <= dpi <= most:
        raise NomogenError(
            f"dpi must lie between {_LEAST_DPI} and {most:.0f} for this figure, not {dpi:g}."
        )
    return png_writer.render(scene, dpi)

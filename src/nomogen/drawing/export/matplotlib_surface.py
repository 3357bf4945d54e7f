"""Painting straight onto a matplotlib renderer. An artist for each tick and label would be slow."""

from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Transform

from nomogen.drawing.export.glyph_shapes import inked_signs, sign_contours
from nomogen.drawing.export.marker_shapes import marker_contours
from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.scene import Label, Shape
from nomogen.drawing.style import Pen
from nomogen.drawing.type.fonts import UNITS_PER_EM, Face, font_path
from nomogen.drawing.type.letter import Contours
from nomogen.drawing.type.text import Run
from nomogen.relations.units import Array

# matplotlib's names for our markers.
MARKERS: dict[Shape, str] = {
    "circle": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "D",
    "nabla": "v",
    "star": "*",
    "plus": "P",
    "cross": "X",
    "pentagon": "p",
    "leftward": "<",
    "rightward": ">",
}
_CODES = {
    "moveTo": Path.MOVETO,
    "lineTo": Path.LINETO,
    "qCurveTo": Path.CURVE3,
    "curveTo": Path.CURVE4,
    "closePath": Path.CLOSEPOLY,
}


class MatplotlibSurface:
    """A renderer as a surface. `transform` takes the scene's mm to the renderer's dots.

    If `outlined`, glyphs are filled as shapes, and the renderer is asked for no font.
    """

    def __init__(self, renderer: RendererBase, transform: Transform, outlined: bool) -> None:
        self._renderer = renderer
        self._transform = Affine2D(transform.get_matrix())
        self._outlined = outlined

    def lines(self, points: Array, pen: Pen) -> None:
        codes = np.full(points.shape[:2], Path.LINETO)
        codes[:, 0] = Path.MOVETO
        self._draw(Path(points.reshape(-1, 2), codes.ravel()), pen, None)

    def polygon(self, points: Array, pen: Pen | None, fill: str | None) -> None:
        self._draw(Path(np.concatenate([points, points[:1]]), closed=True), pen, fill)

    def markers(self, shape: Shape, size: float, points: Array, pen: Pen, fill: str) -> None:
        outline = _as_path(marker_contours(shape, size))
        to_dots = Affine2D().scale(self._transform.get_matrix()[0, 0])
        context = self._context(pen)
        self._renderer.draw_markers(
            context, outline, to_dots, Path(points), self._transform, to_rgba(fill)
        )
        context.restore()

    def text(self, label: Label) -> None:
        """Draw a label, as real text where it can be and as outlines otherwise."""
        if self._outlined:
            self._fill_outlines(label, label.line.runs)
            return
        context = self._context(Pen(colour=label.colour))
        for run in label.line.runs:
            if run.letters:  # a renderer sets only what is in a font file
                self._fill_outlines(label, [run])
                continue
            x, y = self._transform.transform(label.position(run.x, run.y)).tolist()
            if self._renderer.flipy():
                y = self._renderer.get_canvas_width_height()[1] - y
            font = _font(run.face, run.size)
            self._renderer.draw_text(context, x, y, run.text, font, label.angle, False, _unshaped())
        context.restore()

    def _fill_outlines(self, label: Label, runs: Iterable[Run]) -> None:
        """Draw runs of a label as one filled path."""
        points, codes = [], []
        for run in runs:
            mm_per_unit = run.size * MM_PER_POINT / UNITS_PER_EM
            for x, sign in inked_signs(run.face, run.letters or run.text):
                shape = _as_path(sign_contours(run.face, sign))
                points.append(np.add(shape.vertices, (x, 0)) * mm_per_unit + (run.x, run.y))
                codes.append(np.asarray(shape.codes))
        if points:
            place = Affine2D().rotate_deg(label.angle).translate(*label.position(0, 0))
            letters = Path(place.transform(np.concatenate(points)), np.concatenate(codes))
            self._draw(letters, None, label.colour)

    def _draw(self, path: Path, pen: Pen | None, fill: str | None) -> None:
        path.should_simplify = False
        context = self._context(pen or Pen(0))
        self._renderer.draw_path(context, path, self._transform, to_rgba(fill) if fill else None)
        context.restore()

    def _context(self, pen: Pen) -> GraphicsContextBase:
        context = self._renderer.new_gc()
        context.set_foreground(pen.colour)
        context.set_linewidth(pen.width)
        context.set_dashes(0, list(pen.dashes) or None)
        context.set_joinstyle("round")
        context.set_capstyle("butt")
        context.set_snap(False)
        return context


class _UnplacedText(Text):
    """A Text that only carries settings to a renderer."""

    def __bool__(self) -> bool:
        return False  # or matplotlib's SVG backend would take its position for the run's


@cache
def _unshaped() -> Text | None:
    """A request for no kerning and no ligatures, since our text is measured glyph by glyph.

    matplotlib takes such a request from version 3.11. Before that it makes no ligatures.
    """
    if not hasattr(Text, "set_fontfeatures"):
        return None
    return _UnplacedText(fontfeatures=("-kern", "-liga"), language="en")


@lru_cache(maxsize=4096)
def _as_path(contours: Contours) -> Path:
    vertices, codes = [], []
    for call, points in contours:
        for point in points or [(0, 0)]:  # closing a path needs a point, which is ignored
            vertices.append(point)
            codes.append(_CODES[call])
    return Path(vertices, codes, readonly=True)


@cache
def _font(face: Face, size: float) -> FontProperties:
    """The font with every property stated, so that none follows the caller's settings."""
    return FontProperties(
        fname=font_path(face),
        family=["STIXGeneral"],
        style="italic" if "italic" in face else "normal",
        weight="bold" if "bold" in face else "normal",
        variant="normal",
        stretch="normal",
        size=size,
    )

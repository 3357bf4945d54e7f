"""Painting a scene straight onto a renderer, since an artist for each tick and label is slow."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np
from matplotlib._path import convert_to_string  # type: ignore[attr-defined]
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, Transform

from nomogen.drawing.paper import MM_PER_INCH, MM_PER_POINT
from nomogen.drawing.scene import Area, Label, Lines, Markers, Scene, Shape
from nomogen.drawing.style import WHITE, Pen
from nomogen.drawing.type.fonts import UNITS_PER_EM, Face, font_path, glyph, outline
from nomogen.drawing.type.letter import Letter
from nomogen.drawing.type.text import Run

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
_GROUND_MARGIN = 0.3


class _Unshaped(Text):
    """Asks for no kerning and no ligatures, since type is measured glyph by glyph."""

    def __bool__(self) -> bool:
        return False  # or matplotlib's SVG backend would take its position for the run's


_UNSHAPED = _Unshaped(fontfeatures=("-kern", "-liga"), language="en")


class Canvas:
    """A scene's true size, with `margin` mm around it."""

    def __init__(self, scene: Scene, margin: float = 0.0) -> None:
        self._margin = margin
        self._size = np.array([scene.width, scene.height]) + 2 * margin
        width, height = self._size / MM_PER_INCH
        self.inches: tuple[float, float] = width, height

    def to_unit_square(self) -> Affine2D:
        return Affine2D().translate(self._margin, self._margin).scale(*1 / self._size)

    def to_dots(self, dpi: float) -> Affine2D:
        return self.to_unit_square().scale(*(dpi * inches for inches in self.inches))


def paint(
    scene: Scene, renderer: RendererBase, transform: Transform, outlined: bool = False
) -> None:
    """`outlined` fills the glyphs as shapes, and so asks the renderer for no font.

    A renderer of ours takes whole labels, shapes and sets of markers, which is far quicker.
    """
    painter = _Painter(renderer, Affine2D(transform.get_matrix()), outlined)
    for item in scene.items:
        match item:
            case Lines():
                painter.lines(item)
            case Area():
                painter.area(item)
            case Markers():
                painter.markers(item)
            case Label():
                painter.label(item)


class _Painter:
    def __init__(self, renderer: RendererBase, transform: Transform, outlined: bool) -> None:
        self.renderer, self.transform, self.outlined = renderer, transform, outlined
        self.matrix: list[list[float]] = transform.get_matrix().tolist()

    def lines(self, lines: Lines) -> None:
        codes = np.full(lines.points.shape[:2], Path.LINETO)
        if codes.size:
            codes[:, 0] = Path.MOVETO
            self._path(Path(lines.points.reshape(-1, 2), codes.ravel()), lines.pen, None)

    def area(self, area: Area) -> None:
        if len(area.points):
            ring = np.concatenate([area.points, area.points[:1]])
            self._path(Path(ring, closed=True), area.pen, area.fill)

    def markers(self, markers: Markers) -> None:
        if not len(markers.points):
            return
        shape, style = _marker(markers.shape)
        # A white rim keeps solid markers apart where they crowd.
        rim = Pen(0.25, markers.colour if markers.backdrop else WHITE)
        pen = Pen(0.5, markers.colour) if markers.hollow else rim
        sized = style + Affine2D().scale(markers.size * self.matrix[0][0])
        fill = WHITE if markers.hollow else markers.colour
        if hasattr(self.renderer, "draw_copies"):
            self.renderer.draw_copies(
                shape, sized, self.transform.transform(markers.points), pen, fill
            )
            return
        context = self._context(pen)
        self.renderer.draw_markers(
            context, shape, sized, Path(markers.points), self.transform, to_rgba(fill)
        )
        context.restore()

    def label(self, label: Label) -> None:
        if label.ground:
            self.area(Area(label.corners(_GROUND_MARGIN), label.ground))
        if hasattr(self.renderer, "draw_label"):
            self.renderer.draw_label(label, *self._dots(*label.position(0, 0)))
        elif self.outlined:
            self._outlines(label, label.line.runs)
        else:
            self._runs(label)
        for left, right, y in label.line.bars:
            ends = [label.position(left, y), label.position(right, y)]
            self.lines(Lines.through(ends, Pen(0.04 * label.size, label.colour)))

    def _runs(self, label: Label) -> None:
        context = self._context(Pen(0.5, label.colour))
        for run in label.line.runs:
            x, y = self._dots(*label.position(run.x, run.y))
            if self.renderer.flipy():
                y = self.renderer.get_canvas_width_height()[1] - y
            if not run.letters:
                font, angle = _font(run.face, run.size), label.angle
                self.renderer.draw_text(context, x, y, run.text, font, angle, False, _UNSHAPED)
            else:  # matplotlib's own backends set only what is in a font file
                self._outlines(label, [run])
        context.restore()

    def _outlines(self, label: Label, runs: Iterable[Run]) -> None:
        points, codes = [], []
        for run in runs:
            em, x = run.size * MM_PER_POINT, run.x
            for shape, advance in _shapes(run):
                points.append(np.multiply(shape.vertices, em / UNITS_PER_EM) + np.array([x, run.y]))
                codes.append(np.asarray(shape.codes))
                x += advance * em
        if points:
            place = Affine2D().rotate_deg(label.angle).translate(*label.position(0, 0))
            letters = Path(place.transform(np.concatenate(points)), np.concatenate(codes))
            self._path(letters, None, label.colour)

    def _dots(self, x: float, y: float) -> tuple[float, float]:
        (x_scale, _, x_shift), (_, y_scale, y_shift), _ = self.matrix
        return x * x_scale + x_shift, y * y_scale + y_shift

    def _path(self, path: Path, pen: Pen | None, fill: str | None) -> None:
        path.should_simplify = False
        if hasattr(self.renderer, "draw_shape"):
            self.renderer.draw_shape(path, self.transform, pen, fill)
            return
        context = self._context(pen or Pen(0))
        self.renderer.draw_path(context, path, self.transform, to_rgba(fill) if fill else None)
        context.restore()

    def _context(self, pen: Pen) -> GraphicsContextBase:
        context = self.renderer.new_gc()
        context.set_foreground(pen.colour)
        context.set_linewidth(pen.width)
        context.set_dashes(0, list(pen.dashes) or None)
        context.set_joinstyle("round")
        context.set_capstyle("butt")
        context.set_snap(False)
        return context


def path_text(path: Path, transform: Transform, operators: Sequence[bytes], postfix: bool) -> str:
    """The operators move, draw a line or two curves, and close."""
    text: bytes = convert_to_string(path, transform, None, False, None, 4, operators, postfix)
    return text.decode()


def _shapes(run: Run) -> Iterator[tuple[Path, float]]:
    """Each outline, with its advance in ems."""
    if run.letters:
        return ((letter_outline(letter), letter.glyph.advance) for letter in run.letters)
    return ((outline(run.face, c), glyph(run.face, c).advance) for c in run.text)


@lru_cache(maxsize=4096)
def letter_outline(letter: Letter) -> Path:
    from nomogen.drawing.type.contours import as_path

    return as_path(letter.contours)


@cache
def _marker(shape: Shape) -> tuple[Path, Any]:
    style = MarkerStyle(MARKERS[shape], fillstyle="full")
    # Scaled so that all shapes look about as heavy as the circle.
    weight = {"square": 0.88, "diamond": 0.82, "star": 1.45, "circle": 1.0}.get(shape, 1.12)
    return style.get_path(), style.get_transform() + Affine2D().scale(weight)


@cache
def _font(face: Face, size: float) -> FontProperties:
    return FontProperties(
        fname=font_path(face),
        family=["STIXGeneral"],
        style="italic" if "italic" in face else "normal",
        weight="bold" if "bold" in face else "normal",
        variant="normal",
        stretch="normal",
        size=size,
    )

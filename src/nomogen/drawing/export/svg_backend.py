"""matplotlib's SVG backend, made fit for reports: true size, self-contained, ids of its own."""

import hashlib
import re
from functools import cache, lru_cache
from html import escape
from io import StringIO
from itertools import groupby
from typing import Any

from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform

from nomogen.drawing.export.painter import Canvas, letter_outline, paint, path_text
from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.scene import Label, Scene
from nomogen.drawing.style import BLACK, Pen
from nomogen.drawing.type.fonts import UNITS_PER_EM, Face, glyph, outline
from nomogen.drawing.type.letter import Letter
from nomogen.drawing.type.text import RADICAL, Run, run_together
from nomogen.relations.units import Array

# Times has nearly the widths of STIX, which few have installed; LibreOffice tries only the first.
FONT_FAMILIES = "'Times New Roman', 'Liberation Serif', Times, STIXGeneral"
_POINTS_PER_INCH = 72
_SCOPE = "\0"  # stands for the figure's prefix until the content that it is derived from is known


def render(scene: Scene, name: str, live_text: bool) -> bytes:
    output = StringIO()
    renderer = _Renderer(scene, output, live_text)
    preamble = output.tell()  # matplotlib's holds a style sheet that would leak into a web page
    paint(scene, renderer, Canvas(scene).to_dots(_POINTS_PER_INCH))
    body = renderer.definitions() + output.getvalue()[preamble:]
    scope = f"{name}-{hashlib.sha256(body.encode()).hexdigest()[:6]}-"
    width, height = _short(renderer.width), _short(renderer.height)
    document = (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{scene.width:g}mm" height="{scene.height:g}mm" viewBox="0 0 {width} {height}" '
        f'role="img" aria-labelledby="{_SCOPE}title" aria-describedby="{_SCOPE}desc">\n'
        f'<title id="{_SCOPE}title">{_xml(scene.title)}</title>\n'
        f'<desc id="{_SCOPE}desc">{_xml(scene.description or scene.title)}</desc>\n'
        f'<rect width="{width}" height="{height}" fill="#fff"/>\n'
        f'<g fill="#000" stroke-linejoin="round">\n{body}</g>\n</svg>\n'
    )
    return document.replace(_SCOPE, scope if scope[0].isalpha() else f"n{scope}").encode()


class _Renderer(RendererSVG):
    """Writes a label as one element, so that live text can be edited as a whole."""

    def __init__(self, scene: Scene, output: StringIO, live_text: bool) -> None:
        size = (scene.width / MM_PER_POINT, scene.height / MM_PER_POINT)
        super().__init__(*size, output, metadata={"Date": None})
        self.writer.flush()
        self.output, self.live_text = output, live_text
        self.glyphs: dict[tuple[Face, str | Letter], str] = {}
        self.markers: dict[str, str] = {}
        self._flip = Affine2D().scale(1, -1).translate(0, self.height)

    def draw_label(self, label: Label, x: float, y: float) -> None:
        place = f"translate({_short(x)} {_short(self.height - y)})"
        place += f" rotate({_short(-label.angle)})" if label.angle else ""
        attributes = f'transform="{place}"' + (f' fill="{label.colour}"' * (label.colour != BLACK))
        # Another font's radical sign would not meet the bar, so it is never live.
        live = [run for run in label.line.runs if self.live_text and run.text != RADICAL]
        if spans := "".join(map(_live, _whole_words(label, live))):
            font = f'font-family="{_families(live)}" xml:space="preserve"'
            self.output.write(f"<text {attributes} {font}>{spans}</text>\n")
        if outlines := "".join(self._outlined(run) for run in label.line.runs if run not in live):
            self.output.write(f"<g {attributes}>{outlines}</g>\n")

    def draw_shape(
        self, path: Path, transform: Transform, pen: Pen | None, fill: str | None
    ) -> None:
        data = _data(path, transform + self._flip)
        self.output.write(f'<path d="{data}" {_paint(pen, fill)}/>\n')

    def draw_copies(self, shape: Path, size: Transform, places: Array, pen: Pen, fill: str) -> None:
        data = _data(shape, size + Affine2D().scale(1, -1))
        name = self.markers.setdefault(data, f"{_SCOPE}m{len(self.markers)}")
        points = self._flip.transform(places).round(3).tolist()
        uses = "".join(f'<use x="{x:g}" y="{y:g}" xlink:href="#{name}"/>\n' for x, y in points)
        self.output.write(f"<g {_paint(pen, fill)}>\n{uses}</g>\n")

    def definitions(self) -> str:
        named = (
            *((_path_data(*key), name) for key, name in self.glyphs.items()),
            *self.markers.items(),
        )
        paths = "\n".join(f'<path id="{name}" d="{data}"/>' for data, name in named)
        return f"<defs>\n{paths}\n</defs>\n" if paths else ""

    def _outlined(self, run: Run) -> str:
        names = self.glyphs
        uses = [
            start + (names.get(key) or names.setdefault(key, f"{_SCOPE}{len(names)}")) + '"/>'
            for start, key in _inked(run.face, run.letters or run.text)
        ]
        scale = f"{run.size / UNITS_PER_EM:g}"
        return f'<g transform="matrix({scale} 0 0 -{scale} {_offset(run)})">{"".join(uses)}</g>'


@lru_cache(maxsize=8192)
def _inked(
    face: Face, signs: str | tuple[Letter, ...]
) -> list[tuple[str, tuple[Face, str | Letter]]]:
    """For each sign but a space: its element as far as the glyph's name, and the glyph."""
    inked, x = [], 0
    for sign in signs:
        if sign.contours if isinstance(sign, Letter) else not sign.isspace():
            inked.append((f'<use x="{x}" xlink:href="#', (face, sign)))
        measures = sign.glyph if isinstance(sign, Letter) else glyph(face, sign)
        x += round(measures.advance * UNITS_PER_EM)
    return inked


def _data(path: Path, transform: Transform) -> str:
    return " ".join(path_text(path, transform, (b"M", b"L", b"Q", b"C", b"z"), False).split())


@cache
def _paint(pen: Pen | None, fill: str | None) -> str:
    styles = [f"fill: {fill or 'none'}"]
    if pen and pen.width:
        styles += [f"stroke: {pen.colour}", f"stroke-width: {pen.width:g}"]
        styles += [f"stroke-dasharray: {','.join(f'{n:g}' for n in pen.dashes)}"] * bool(pen.dashes)
    return f'style="{"; ".join(styles)}"'


def _whole_words(label: Label, live: list[Run]) -> list[Run]:
    """Not parted where the font changes: a viewer must see a name whole to join and order it."""
    groups = groupby(label.line.runs, lambda run: run in live and (run.face, run.size, run.y))
    return [run_together(list(alike)) for is_live, alike in groups if is_live]


def _families(runs: list[Run]) -> str:
    own = {letter.family for run in runs for letter in run.letters if letter.family}
    return ", ".join([FONT_FAMILIES, *(f"'{family}'" for family in own), "serif"])


def _live(run: Run) -> str:
    x, y = _offset(run).split()
    style = ' font-style="italic"' * ("italic" in run.face) + ' font-weight="bold"' * (
        "bold" in run.face
    )
    return f'<tspan x="{x}" y="{y}" font-size="{run.size:g}"{style}>{_xml(run.text)}</tspan>'


def _offset(run: Run) -> str:
    return f"{_short(run.x / MM_PER_POINT)} {_short(-run.y / MM_PER_POINT)}"


@lru_cache(maxsize=4096)
def _path_data(face: Face, sign: str | Letter) -> str:
    shape = letter_outline(sign) if isinstance(sign, Letter) else outline(face, sign)
    letters: dict[Any, str] = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q"}
    return "".join(
        "Z" if code == Path.CLOSEPOLY else letters[code] + " ".join(f"{n:g}" for n in points)
        for points, code in shape.iter_segments(simplify=False)
    )


def _short(number: float) -> str:
    return f"{round(number, 3) + 0:g}"


def _xml(text: str) -> str:
    return escape(re.sub("[\0-\x1f\ud800-\udfff\ufffe\uffff]", " ", text), quote=False)

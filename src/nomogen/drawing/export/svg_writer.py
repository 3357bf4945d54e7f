"""A scene as an SVG that is fit for reports: true size, self-contained, with ids of its own."""

import hashlib
import re
from functools import cache, lru_cache
from html import escape
from itertools import groupby

from nomogen.drawing.export.glyph_shapes import Sign, inked_signs, sign_contours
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
from nomogen.drawing.style import BLACK, Pen
from nomogen.drawing.type.fonts import UNITS_PER_EM, Face
from nomogen.drawing.type.letter import Letter
from nomogen.drawing.type.text import RADICAL, Run, run_together
from nomogen.relations.units import Array

# Times has nearly the widths of STIX, which few have installed; LibreOffice tries only the first.
FONT_FAMILIES = "'Times New Roman', 'Liberation Serif', Times, STIXGeneral"

# Ids begin with a digest of the content, so that several figures can share a web page.
# This character stands for that prefix until the content is known.
_PREFIX = "\0"
_PATH = {
    "moveTo": f"M {POINT} ",
    "lineTo": f"L {POINT} ",
    "qCurveTo": f"Q {POINT} {POINT} ",
    "curveTo": f"C {POINT} {POINT} {POINT} ",
    "closePath": "z ",
}
_NOT_IN_XML = "[\0-\x1f\ud800-\udfff\ufffe\uffff]"


def render(scene: Scene, name: str, live_text: bool) -> bytes:
    """The scene as an SVG whose ids all begin with `name`."""
    surface = _SvgSurface(scene.height, live_text)
    paint(scene, surface)
    body = surface.definitions() + "".join(surface.elements)
    prefix = f"{name}-{hashlib.sha256(body.encode()).hexdigest()[:6]}-"
    if not prefix[0].isalpha():  # as an XML id must
        prefix = f"n{prefix}"
    width, height = _points(scene.width), _points(scene.height)
    document = (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{scene.width:g}mm" height="{scene.height:g}mm" viewBox="0 0 {width} {height}" '
        f'role="img" aria-labelledby="{_PREFIX}title" aria-describedby="{_PREFIX}desc">\n'
        f'<title id="{_PREFIX}title">{_xml(scene.title)}</title>\n'
        f'<desc id="{_PREFIX}desc">{_xml(scene.description or scene.title)}</desc>\n'
        f'<rect width="{width}" height="{height}" fill="#fff"/>\n'
        f'<g fill="#000" stroke-linejoin="round">\n{body}</g>\n</svg>\n'
    )
    return document.replace(_PREFIX, prefix).encode()


class _SvgSurface:
    """Gathers the elements of an SVG, in points from the upper left corner.

    Each glyph and marker is defined once, and used wherever it stands.
    """

    def __init__(self, height: float, live_text: bool) -> None:
        self.elements: list[str] = []
        self._height = height
        self._live_text = live_text
        self._glyph_ids: dict[tuple[Face, Sign], str] = {}
        self._marker_ids: dict[tuple[Shape, float], str] = {}

    def lines(self, points: Array, pen: Pen) -> None:
        self._add_path(polylines_text(self._on_page(points), _PATH), pen, None)

    def polygon(self, points: Array, pen: Pen | None, fill: str | None) -> None:
        self._add_path(polygon_text(self._on_page(points), _PATH), pen, fill)

    def markers(self, shape: Shape, size: float, points: Array, pen: Pen, fill: str) -> None:
        name = self._marker_ids.setdefault((shape, size), f"{_PREFIX}m{len(self._marker_ids)}")
        places = self._on_page(points).round(3).tolist()
        uses = "".join(f'<use x="{x:g}" y="{y:g}" xlink:href="#{name}"/>\n' for x, y in places)
        self.elements.append(f"<g {_style(pen, fill)}>\n{uses}</g>\n")

    def text(self, label: Label) -> None:
        """A label is one element, so that live text can be edited as a whole."""
        attributes = self._placing(label)
        outlined = label.line.runs
        if self._live_text:
            # Another font's radical sign would not meet our bar, so it stays an outline.
            live = [run for run in label.line.runs if run.text != RADICAL]
            outlined = tuple(run for run in label.line.runs if run.text == RADICAL)
            if spans := "".join(map(_live_span, _whole_words(label, live))):
                font = f'font-family="{_families(live)}" xml:space="preserve"'
                self.elements.append(f"<text {attributes} {font}>{spans}</text>\n")
        if outlined:
            self.elements.append(f"<g {attributes}>{''.join(map(self._outlines, outlined))}</g>\n")

    def definitions(self) -> str:
        """The `defs` element, with each glyph and marker that was used."""
        shapes = {name: _glyph_path(*key) for key, name in self._glyph_ids.items()}
        for (shape, size), name in self._marker_ids.items():
            contours = marker_contours(shape, size / MM_PER_POINT)
            shapes[name] = contours_text(contours, _PATH, y_scale=-1).rstrip()
        paths = "".join(f'<path id="{name}" d="{path}"/>\n' for name, path in shapes.items())
        return f"<defs>\n{paths}</defs>\n" if paths else ""

    def _on_page(self, points: Array) -> Array:
        return (points * (1, -1) + (0, self._height)) / MM_PER_POINT

    def _add_path(self, path: str, pen: Pen | None, fill: str | None) -> None:
        self.elements.append(f'<path d="{path.rstrip()}" {_style(pen, fill)}/>\n')

    def _placing(self, label: Label) -> str:
        """The attributes that place, turn and colour a label."""
        x, y = label.position(0, 0)
        transform = f"translate({_points(x)} {_points(self._height - y)})"
        if label.angle:
            transform += f" rotate({tidied(-label.angle, 3):g})"
        if label.colour == BLACK:
            return f'transform="{transform}"'
        return f'transform="{transform}" fill="{label.colour}"'

    def _outlines(self, run: Run) -> str:
        ids = self._glyph_ids
        uses = []
        for opening, key in _uses(run.face, run.letters or run.text):
            if key not in ids:
                ids[key] = f"{_PREFIX}{len(ids)}"
            uses.append(f'{opening}{ids[key]}"/>')
        scale = f"{run.size / UNITS_PER_EM:g}"
        matrix = f"{scale} 0 0 -{scale} {_points(run.x)} {_points(-run.y)}"
        return f'<g transform="matrix({matrix})">{"".join(uses)}</g>'


@lru_cache(maxsize=8192)
def _uses(face: Face, signs: str | tuple[Letter, ...]) -> list[tuple[str, tuple[Face, Sign]]]:
    """For each glyph of a run: its element as far as the id, and the key of that id."""
    return [(f'<use x="{x}" xlink:href="#', (face, sign)) for x, sign in inked_signs(face, signs)]


@lru_cache(maxsize=4096)
def _glyph_path(face: Face, sign: Sign) -> str:
    """The path of a glyph, with no needless spaces: glyphs are a large part of the file."""
    return re.sub(" ?([MLQz]) ?", r"\1", contours_text(sign_contours(face, sign), _PATH))


@cache
def _style(pen: Pen | None, fill: str | None) -> str:
    styles = [f"fill: {fill or 'none'}"]
    if pen and pen.width:
        styles += [f"stroke: {pen.colour}", f"stroke-width: {pen.width:g}"]
        if pen.dashes:
            styles.append(f"stroke-dasharray: {','.join(f'{n:g}' for n in pen.dashes)}")
    return f'style="{"; ".join(styles)}"'


def _whole_words(label: Label, live: list[Run]) -> list[Run]:
    """The live runs, joined again where only the source of their letters parted them.

    A viewer must see a name whole to join its letters and put them in order.
    """
    groups = groupby(label.line.runs, lambda run: (run in live, run.face, run.size, run.y))
    return [run_together(list(runs)) for (is_live, *_), runs in groups if is_live]


def _families(runs: list[Run]) -> str:
    users_fonts = {letter.family for run in runs for letter in run.letters if letter.family}
    return ", ".join([FONT_FAMILIES, *(f"'{family}'" for family in users_fonts), "serif"])


def _live_span(run: Run) -> str:
    attributes = f'x="{_points(run.x)}" y="{_points(-run.y)}" font-size="{run.size:g}"'
    if "italic" in run.face:
        attributes += ' font-style="italic"'
    if "bold" in run.face:
        attributes += ' font-weight="bold"'
    return f"<tspan {attributes}>{_xml(run.text)}</tspan>"


def _points(mm: float) -> str:
    """A length in mm, written in points."""
    return f"{tidied(mm / MM_PER_POINT, 3):g}" if mm else "0"


def _xml(text: str) -> str:
    return escape(re.sub(_NOT_IN_XML, " ", text), quote=False)

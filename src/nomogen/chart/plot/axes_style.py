"""Our pens, markers, swatches and text, in the terms that matplotlib's artists take."""

import re
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from nomogen.chart.plot.values import Marker, Swatch
from nomogen.drawing.export.matplotlib_surface import MARKERS
from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.style import MAJOR_GRID, WHITE, Pen
from nomogen.drawing.type.text import Text, TextSpan, rich

_HATCHES = ("--", "//", "||", "\\\\")  # at 0°, 45°, 90° and 135°
_MARKER_GROWTH = 1.2  # markers are enlarged to suit matplotlib's type, which is larger than ours
_HOLLOW_EDGE_WIDTH = 0.6  # points
# Letters and digits, or a signed number or fraction. Other text could be taken for markup.
_SAFE_IN_MATHTEXT = re.compile(r"[^\W_]+|[−\d./]+")


def line_style(pen: Pen | None = None, marker: Marker | None = None) -> dict[str, Any]:
    """The keywords for a Line2D that has this pen, this marker or both."""
    style: dict[str, Any] = {"linestyle": "none", "marker": "none", "color": WHITE}
    if pen:
        style |= {"color": pen.colour, "linewidth": pen.width, "linestyle": _dashes(pen)}
    if marker:
        style |= {
            "marker": MARKERS[marker.shape],
            "markersize": _MARKER_GROWTH * marker.size / MM_PER_POINT,
            "markerfacecolor": WHITE if marker.hollow else marker.colour,
            "markeredgecolor": marker.colour,
            "markeredgewidth": _HOLLOW_EDGE_WIDTH if marker.hollow else 0,
        }
    return style


def patch_style(pen: Pen | None, fill: str | None, hatch: float | None = None) -> dict[str, Any]:
    """The keywords for a Patch. The angle of the hatching is rounded to a multiple of 45°."""
    return {
        "facecolor": fill or "none",
        "edgecolor": pen.colour if pen else MAJOR_GRID.colour,
        "linewidth": pen.width if pen else 0,
        "linestyle": _dashes(pen) if pen else "-",
        "hatch": None if hatch is None else _HATCHES[round(hatch / 45) % len(_HATCHES)],
    }


def legend_handle(swatch: Swatch) -> Any:
    """A swatch as an artist, or as a tuple of artists, which a legend draws one over another."""
    if swatch.edge:
        band = Patch(**patch_style(swatch.edge, swatch.fill))
        return band, legend_handle(Swatch(swatch.pen, swatch.marker))
    if swatch.bar:
        bar = Line2D([], [], linestyle="none", marker="|", color=swatch.bar.colour)
        return legend_handle(Swatch(swatch.pen, swatch.marker)), bar
    if swatch.fill or swatch.hatch is not None:
        return Patch(**patch_style(swatch.pen, swatch.fill, swatch.hatch))
    return Line2D([], [], **line_style(swatch.pen, swatch.marker))


def mathtext(text: Text) -> str:
    """Write symbols and indices as mathtext. Everything else prints as typed."""
    return "".join(_span_as_mathtext(span) for span in rich(text))


def _span_as_mathtext(span: TextSpan) -> str:
    is_symbol = span.italic or span.level or span.rooted
    if not is_symbol or not _SAFE_IN_MATHTEXT.fullmatch(span.text):
        return span.text.replace("$", r"\$")
    written = span.text.replace("−", "-") if span.italic else rf"\mathrm{{{span.text}}}"
    if span.rooted:
        written = rf"\sqrt{{{written}}}"
    if span.level > 0:
        return f"$^{{{written}}}$"
    if span.level < 0:
        return f"$_{{{written}}}$"
    return f"${{{written}}}$"


def _dashes(pen: Pen) -> Any:
    """The pen's dashes as a line style. Matplotlib measures dashes in line widths."""
    if not pen.dashes:
        return "-"
    return 0, tuple(dash / pen.width for dash in pen.dashes)

"""A plot on a caller's matplotlib Axes, in data coordinates and with ordinary artists."""

import re
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis as MatplotlibAxis
from matplotlib.axis import XAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, Locator, NullFormatter

from nomogen.chart.plot.axes_legend import BACKDROP, add_legend
from nomogen.chart.plot.values import Curve, Marker, Plot, Region, Swatch, shares_of
from nomogen.drawing.export.matplotlib_surface import MARKERS
from nomogen.drawing.geometry import clipped_line, distances, stations
from nomogen.drawing.graduation.even_grid import graduate_evenly
from nomogen.drawing.graduation.log_grid import graduate
from nomogen.drawing.paper import MM_PER_POINT
from nomogen.drawing.scene import Box
from nomogen.drawing.style import BLACK, MAJOR_GRID, MINOR_GRID, SMALL, WHITE, Pen
from nomogen.drawing.tones import lettering
from nomogen.drawing.type.text import Text, TextSpan, rich, wrap
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import Array

_HATCHES = ("--", "//", "||", "\\\\")  # at 0°, 45°, 90° and 135°
_CAPS: dict[str, Any] = {"marker": "_"}
_MEASURE = 52.0  # mm, at which the legend's lines are broken
_MARKER_GROWTH = 1.2  # for type larger than the book's


def draw_on(axes: Axes, plot: Plot, brief: bool = False) -> None:
    """Data coordinates are in the units of the leading scales. Nothing global is changed.

    Only the notes of a `brief` plot, which are its line of credit, are short enough to print.
    """
    shown = np.array([plot.x.scale.factor, plot.y.scale.factor])
    _rule(axes, plot)
    for region in plot.regions:
        _region(axes, region, region.points * shown)
    for band in plot.bands:
        lower, upper = band.lower * shown, band.upper * shown
        if band.fill:
            axes.fill_between(
                lower[:, 0], lower[:, 1], upper[:, 1], color=band.fill, linewidth=0, zorder=0.4
            )
        for edge in np.stack([lower, upper], axis=int(band.bars)):
            axes.plot(*edge.T, **_line_style(band.pen, None) | (_CAPS if band.bars else {}))
    for curve in plot.curves:
        order = BACKDROP if curve.backdrop else Line2D.zorder
        axes.plot(*(curve.points * shown).T, zorder=order, **_line_style(curve.pen, None))
        if curve.label and not curve.backdrop and _has_twin(curve, plot):
            _name_in_place(axes, curve, plot, shown)
    for points in plot.points:
        order = BACKDROP if points.backdrop else Line2D.zorder
        axes.plot(*(points.points * shown).T, zorder=order, **_line_style(None, points.marker))
    if plot.site:
        x, y = shown * (plot.site.x, plot.site.y)
        left, bottom = shown * (plot.x.low, plot.y.low)
        axes.plot([left, x, x], [y, y, bottom], **_line_style(plot.site.guide, None))
        for marker in (plot.site.ring, plot.site.marker):
            axes.plot([x], [y], **_line_style(None, marker))
    # Placing it measures mathtext, whose one parser is in use whenever any thread draws a figure.
    with Figure._render_lock:  # type: ignore[attr-defined]
        _legend(axes, plot, plot.notes if brief else plot.cautions)


class _PaperLocator(Locator):
    """Graduates afresh whenever the caller zooms or resizes."""

    def __init__(self, minor: bool, even: bool) -> None:
        self._minor, self._even = minor, even

    def __call__(self) -> list[float]:
        assert isinstance(self.axis, MatplotlibAxis)
        low, high = sorted(self.axis.get_view_interval())
        if low >= high or (low <= 0 and not self._even):
            return []
        marked = graduate_evenly if self._even else graduate
        # Matplotlib counts room for ticks in slots of three ems across, or two upward.
        slots = max(self.axis.get_tick_space(), 2)
        if isinstance(self.axis, XAxis):
            marks = marked(low, high, 10.0 * slots, lambda number: 1.6 * len(number) + 2.5)
        else:
            marks = marked(low, high, 7.0 * slots, lambda _: 5.5)
        return list(marks.minor if self._minor else marks.major)


def _rule(axes: Axes, plot: Plot) -> None:
    xscale, yscale = ("linear" if axis.even else "log" for axis in (plot.x, plot.y))
    axes.set(xscale=xscale, yscale=yscale, axisbelow=True)
    axes.set_xlim(plot.x.low * plot.x.scale.factor, plot.x.high * plot.x.scale.factor)
    axes.set_ylim(plot.y.low * plot.y.scale.factor, plot.y.high * plot.y.scale.factor)
    for axis, theirs in ((plot.x, axes.xaxis), (plot.y, axes.yaxis)):
        _number(theirs, axis.scale.title, axis.even)
        if axis.second:
            ratio = axis.second.factor / axis.scale.factor
            both_ways = partial(np.multiply, ratio), partial(np.multiply, 1 / ratio)
            if theirs is axes.xaxis:
                _number(axes.secondary_xaxis("top", both_ways).xaxis, axis.second.title, axis.even)
            else:
                _number(
                    axes.secondary_yaxis("right", both_ways).yaxis, axis.second.title, axis.even
                )
    axes.grid(True, "major", color=MAJOR_GRID.colour, linewidth=MAJOR_GRID.width)
    axes.grid(True, "minor", color=MINOR_GRID.colour, linewidth=MINOR_GRID.width)


def _number(axis: MatplotlibAxis, title: Text, even: bool) -> None:
    axis.set_major_locator(_PaperLocator(minor=False, even=even))
    axis.set_minor_locator(_PaperLocator(minor=True, even=even))
    axis.set_major_formatter(FuncFormatter(_tick_label))
    axis.set_minor_formatter(NullFormatter())
    axis.set_label_text(_mathtext(title), parse_math=True, usetex=False)


def _tick_label(value: float, _position: int) -> str:
    """Not a lambda, which would keep the caller's figure from being pickled."""
    return trimmed(value)


def _region(axes: Axes, region: Region, points: Array) -> None:
    axes.fill(
        *points.T, zorder=0.3, **_patch_style(Swatch(region.pen, None, region.fill, region.hatch))
    )
    if region.label:
        x, y = np.exp((np.log(points.min(axis=0)) + np.log(points.max(axis=0))) / 2)
        _write(axes, (x, y), region.label, region.pen.colour if region.pen else BLACK)


def _write(axes: Axes, spot: Iterable[float], text: Text, colour: str) -> None:
    """With a white rim, which keeps it legible over lines and hides little."""
    x, y = spot
    rim = [withStroke(linewidth=2.5, foreground=WHITE)]
    style = {"color": lettering(colour), "fontsize": "small", "path_effects": rim, "usetex": False}
    axes.text(x, y, _mathtext(text), style, ha="center", va="center", clip_on=True)


def _has_twin(curve: Curve, plot: Plot) -> bool:
    """A legend cannot tell apart curves that share a pen."""
    return any(
        other is not curve and other.pen == curve.pen for other in plot.curves if other.label
    )


def _name_in_place(axes: Axes, curve: Curve, plot: Plot, shown: Array) -> None:
    """On the part that is in view, where it is farthest from the other curves."""
    lines = {other: shares_of(other.points, plot.x, plot.y) for other in plot.curves}
    pieces = clipped_line(lines.pop(curve), Box(0, 0, 1, 1))
    if not pieces:
        return
    spots, _ = stations(max(pieces, key=len), np.linspace(0.2, 0.8, 7))
    gaps = np.min([distances(spots, line) for line in lines.values()], axis=0)
    across, up = spots[gaps.round(3).argmax()]
    _write(
        axes, shown * (plot.x.value_at(across), plot.y.value_at(up)), curve.label, curve.pen.colour
    )


def _legend(axes: Axes, plot: Plot, beneath: Iterable[Text]) -> None:
    """Curves are named here, since labels along them would not survive a change of size."""
    keyed = {entry.swatch for entry in plot.legend}
    if not plot.facts.rows:  # the legend stands in for the table, and has named them already
        keyed |= {Swatch(entry.swatch.pen) for entry in plot.legend}
    markers = {swatch.pen: swatch.marker for swatch, _ in plot.facts.rows}
    curves = (c for c in plot.curves if c.label and not c.backdrop and not _has_twin(c, plot))
    entries = [(Swatch(c.pen, markers.get(c.pen)), c.label) for c in curves]
    entries = [entry for entry in entries if entry[0] not in keyed]
    entries += [(entry.swatch, entry.text) for entry in plot.legend]
    handles = [_handle(swatch) for swatch, _ in entries]
    labels = [_broken(text, _MEASURE) for _, text in entries]
    caution = "\n".join(_broken(text, 2.2 * _MEASURE) for text in beneath)
    add_legend(axes, handles, labels, _mathtext(plot.subject), caution)


def _broken(text: Text, measure: float) -> str:
    return "\n".join(map(_mathtext, wrap(text, SMALL, measure)))


def _handle(swatch: Swatch) -> Any:
    """Matplotlib draws a tuple of artists one over another."""
    if swatch.edge:
        band = Patch(**_patch_style(Swatch(swatch.edge, fill=swatch.fill)))
        return band, _handle(Swatch(swatch.pen, swatch.marker))
    if swatch.bar:
        bar = Line2D([], [], linestyle="none", marker="|", color=swatch.bar.colour)
        return _handle(Swatch(swatch.pen, swatch.marker)), bar
    if swatch.fill or swatch.hatch is not None:
        return Patch(**_patch_style(swatch))
    return Line2D([], [], **_line_style(swatch.pen, swatch.marker))


def _line_style(pen: Pen | None, marker: Marker | None) -> dict[str, Any]:
    style: dict[str, Any] = {"linestyle": "none", "marker": "none", "color": WHITE}
    if pen:
        style |= {"color": pen.colour, "linewidth": pen.width, "linestyle": _dashes(pen)}
    if marker:
        style |= {
            "marker": MARKERS[marker.shape],
            "markersize": _MARKER_GROWTH * marker.size / MM_PER_POINT,
            "markerfacecolor": WHITE if marker.hollow else marker.colour,
            "markeredgecolor": marker.colour,
            "markeredgewidth": 0.6 if marker.hollow else 0,
        }
    return style


def _patch_style(swatch: Swatch) -> dict[str, Any]:
    pen = swatch.pen
    return {
        "facecolor": swatch.fill or "none",
        "edgecolor": pen.colour if pen else MAJOR_GRID.colour,
        "linewidth": pen.width if pen else 0,
        "linestyle": _dashes(pen) if pen else "-",
        "hatch": None if swatch.hatch is None else _HATCHES[round(swatch.hatch / 45) % 4],
    }


def _dashes(pen: Pen) -> Any:
    """Matplotlib measures dashes in line widths."""
    return (0, tuple(dash / pen.width for dash in pen.dashes)) if pen.dashes else "-"


def _mathtext(text: Text) -> str:
    """Symbols and indices as mathtext; everything else prints as typed."""
    return "".join(map(_span, rich(text)))


def _span(span: TextSpan) -> str:
    is_symbol = span.italic or span.level or span.rooted
    if not is_symbol or not re.fullmatch(r"[^\W_]+|[−\d./]+", span.text):
        return span.text.replace("$", r"\$")
    written = span.text.replace("−", "-") if span.italic else rf"\mathrm{{{span.text}}}"
    written = rf"\sqrt{{{written}}}" if span.rooted else written
    sign = "^" if span.level > 0 else "_" if span.level else ""
    return f"${sign}{{{written}}}$"

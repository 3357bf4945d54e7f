"""Draws a plot on a caller's matplotlib Axes, in data coordinates and with ordinary artists.

This module, `axes_style` and `axes_legend` use only the public interface of matplotlib 3.9.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as MatplotlibAxis
from matplotlib.axis import XAxis
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, Locator, NullFormatter

from nomogen.chart.plot.axes_legend import BACKDROP_ZORDER, add_legend
from nomogen.chart.plot.axes_style import legend_handle, line_style, mathtext, patch_style
from nomogen.chart.plot.values import (
    AxisScale,
    Band,
    Curve,
    LegendEntry,
    Plot,
    Region,
    SiteMark,
    Swatch,
    shares_of,
)
from nomogen.drawing.geometry import clipped_line, distances, stations
from nomogen.drawing.graduation.even_grid import graduate_evenly
from nomogen.drawing.graduation.log_grid import graduate
from nomogen.drawing.scene import Box
from nomogen.drawing.style import BLACK, MAJOR_GRID, MINOR_GRID, SMALL, WHITE
from nomogen.drawing.tones import lettering
from nomogen.drawing.type.text import Text, wrap
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import Array

# Fills lie under the grid, whose z-order is 0.5.
_REGION_ZORDER = 0.3
_BAND_ZORDER = 0.4

# Text is broken into lines of these widths, in mm as measured in our own small type.
_LEGEND_WIDTH = 52.0
_CAUTION_WIDTH = 2.2 * _LEGEND_WIDTH
_RIM_WIDTH = 2.5  # points, of the white rim round a label
_LABEL_STATIONS = np.linspace(0.2, 0.8, 7)  # shares of a curve's length, away from the frame

# Matplotlib counts the room for ticks in slots: three ems along x, and two ems along y.
# These lengths are in mm, for type of about 10 points. Only their ratios matter.
_X_SLOT = 10.0
_Y_SLOT = 7.0
_DIGIT_WIDTH = 1.6
_SPACE_BETWEEN_NUMBERS = 2.5  # along x
_Y_NUMBER_ROOM = 5.5
_LEAST_SLOTS = 2  # so that even a tiny axis has room for numbers


def draw_on(axes: Axes, plot: Plot, brief: bool = False) -> None:
    """Draw a plot on the Axes, in the units of its leading scales. Nothing global is changed.

    Full notes are too long for an Axes, so only the cautions are printed under it. A `brief` plot
    has its notes printed instead, since they are only a line of credit.
    """
    to_shown = np.array([plot.x.scale.factor, plot.y.scale.factor])
    _set_up_scales(axes, plot)
    for region in plot.regions:
        _draw_region(axes, region, to_shown)
    for band in plot.bands:
        _draw_band(axes, band, to_shown)
    for curve in plot.curves:
        xs, ys = (curve.points * to_shown).T
        axes.plot(xs, ys, zorder=_zorder(curve.backdrop), **line_style(curve.pen))
        if _is_named(curve) and _shares_its_pen(curve, plot):
            _label_in_place(axes, curve, plot, to_shown)
    for points in plot.points:
        xs, ys = (points.points * to_shown).T
        axes.plot(xs, ys, zorder=_zorder(points.backdrop), **line_style(marker=points.marker))
    if plot.site:
        _draw_site(axes, plot.site, plot, to_shown)
    beneath = plot.notes if brief else plot.cautions
    _call_between_drawings(partial(_draw_legend, axes, plot, beneath))


def _call_between_drawings(function: Callable[[], None]) -> None:
    """Call a function while no other thread is drawing a matplotlib figure.

    Placing a legend measures mathtext, and all threads share one mathtext parser. Matplotlib
    draws only one figure at a time, but the lock by which it does so is private. So the function
    is called as part of the drawing of an empty figure.
    """
    figure = Figure(frameon=False)
    figure.add_artist(_CallingArtist(function))
    figure.draw(RendererBase())


class _CallingArtist(Artist):
    """An artist that draws nothing, and calls a function instead."""

    def __init__(self, function: Callable[[], None]) -> None:
        super().__init__()
        self._function = function

    def draw(self, renderer: RendererBase) -> None:
        self._function()


class _PaperLocator(Locator):
    """Puts ticks where our graph paper has them, afresh whenever the caller zooms or resizes."""

    def __init__(self, minor: bool, even: bool) -> None:
        self._minor, self._even = minor, even

    def __call__(self) -> list[float]:
        assert isinstance(self.axis, MatplotlibAxis)
        low, high = sorted(self.axis.get_view_interval())
        if low >= high or (low <= 0 and not self._even):
            return []
        graduation = graduate_evenly if self._even else graduate
        slots = max(self.axis.get_tick_space(), _LEAST_SLOTS)
        if isinstance(self.axis, XAxis):
            marks = graduation(low, high, _X_SLOT * slots, _room_along_x)
        else:
            marks = graduation(low, high, _Y_SLOT * slots, lambda _: _Y_NUMBER_ROOM)
        return list(marks.minor if self._minor else marks.major)


def _room_along_x(number: str) -> float:
    return _DIGIT_WIDTH * len(number) + _SPACE_BETWEEN_NUMBERS


def _set_up_scales(axes: Axes, plot: Plot) -> None:
    """Give the Axes the plot's limits, ticks, titles, second scales and grid."""
    x, y = plot.x, plot.y
    axes.set_xscale("linear" if x.even else "log")
    axes.set_yscale("linear" if y.even else "log")
    axes.set_axisbelow(True)
    axes.set_xlim(x.low * x.scale.factor, x.high * x.scale.factor)
    axes.set_ylim(y.low * y.scale.factor, y.high * y.scale.factor)
    _set_ticks_and_title(axes.xaxis, x.scale.title, x.even)
    if x.second:
        top = axes.secondary_xaxis("top", functions=_conversions(x.scale, x.second))
        _set_ticks_and_title(top.xaxis, x.second.title, x.even)
    _set_ticks_and_title(axes.yaxis, y.scale.title, y.even)
    if y.second:
        right = axes.secondary_yaxis("right", functions=_conversions(y.scale, y.second))
        _set_ticks_and_title(right.yaxis, y.second.title, y.even)
    axes.grid(True, which="major", color=MAJOR_GRID.colour, linewidth=MAJOR_GRID.width)
    axes.grid(True, which="minor", color=MINOR_GRID.colour, linewidth=MINOR_GRID.width)


def _conversions(leading: AxisScale, second: AxisScale) -> tuple[partial[Any], partial[Any]]:
    """The functions from the leading scale to the second, and back. Both can be pickled."""
    ratio = second.factor / leading.factor
    return partial(np.multiply, ratio), partial(np.multiply, 1 / ratio)


def _set_ticks_and_title(axis: MatplotlibAxis, title: Text, even: bool) -> None:
    axis.set_major_locator(_PaperLocator(minor=False, even=even))
    axis.set_minor_locator(_PaperLocator(minor=True, even=even))
    axis.set_major_formatter(FuncFormatter(_tick_label))
    axis.set_minor_formatter(NullFormatter())
    axis.set_label_text(mathtext(title), parse_math=True, usetex=False)


def _tick_label(value: float, _position: int) -> str:
    """The number at a tick. A lambda would keep the caller's figure from being pickled."""
    return trimmed(value)


def _zorder(backdrop: bool) -> float:
    return BACKDROP_ZORDER if backdrop else Line2D.zorder


def _draw_region(axes: Axes, region: Region, to_shown: Array) -> None:
    """Draw a region, with its label in the middle of its bounding box on log paper."""
    points = region.points * to_shown
    style = patch_style(region.pen, region.fill, region.hatch)
    axes.fill(*points.T, zorder=_REGION_ZORDER, **style)
    if region.label:
        x, y = np.exp((np.log(points.min(axis=0)) + np.log(points.max(axis=0))) / 2)
        _write(axes, x, y, region.label, region.pen.colour if region.pen else BLACK)


def _draw_band(axes: Axes, band: Band, to_shown: Array) -> None:
    """Draw a band's fill, and then its two edges or its error bars."""
    lower, upper = band.lower * to_shown, band.upper * to_shown
    if band.fill:
        axes.fill_between(
            lower[:, 0], lower[:, 1], upper[:, 1], color=band.fill, linewidth=0, zorder=_BAND_ZORDER
        )
    style = line_style(band.pen)
    if band.bars:
        lines = list(np.stack([lower, upper], axis=1))
        style["marker"] = "_"  # the caps
    else:
        lines = [lower, upper]
    for line in lines:
        axes.plot(*line.T, **style)


def _draw_site(axes: Axes, site: SiteMark, plot: Plot, to_shown: Array) -> None:
    x, y = to_shown * (site.x, site.y)
    left, bottom = to_shown * (plot.x.low, plot.y.low)
    axes.plot([left, x, x], [y, y, bottom], **line_style(site.guide))
    for marker in (site.ring, site.marker):
        axes.plot([x], [y], **line_style(marker=marker))


def _write(axes: Axes, x: float, y: float, text: Text, colour: str) -> None:
    """Write a label with a white rim, which keeps it legible over lines and hides little."""
    axes.text(
        x,
        y,
        mathtext(text),
        color=lettering(colour),
        fontsize="small",
        path_effects=[withStroke(linewidth=_RIM_WIDTH, foreground=WHITE)],
        usetex=False,
        ha="center",
        va="center",
        clip_on=True,
    )


def _is_named(curve: Curve) -> bool:
    return bool(curve.label) and not curve.backdrop


def _shares_its_pen(curve: Curve, plot: Plot) -> bool:
    """Whether another labelled curve has the same pen, so that a legend cannot tell them apart."""
    return any(
        other is not curve and other.pen == curve.pen for other in plot.curves if other.label
    )


def _label_in_place(axes: Axes, curve: Curve, plot: Plot, to_shown: Array) -> None:
    """Write a curve's label on its visible part, where that is farthest from the other curves."""
    # Distances are measured in shares of the frame, since the Axes may yet change its size.
    pieces = clipped_line(shares_of(curve.points, plot.x, plot.y), Box(0, 0, 1, 1))
    if not pieces:
        return
    others = [
        shares_of(other.points, plot.x, plot.y) for other in plot.curves if other is not curve
    ]
    places, _ = stations(max(pieces, key=len), _LABEL_STATIONS)
    gaps = np.min([distances(places, other) for other in others], axis=0)
    across, up = places[gaps.round(3).argmax()]
    x, y = to_shown * (plot.x.value_at(across), plot.y.value_at(up))
    _write(axes, x, y, curve.label, curve.pen.colour)


def _draw_legend(axes: Axes, plot: Plot, beneath: Iterable[Text]) -> None:
    entries = [*_entries_for_curves(plot), *plot.legend]
    handles = [legend_handle(entry.swatch) for entry in entries]
    labels = [_wrapped(entry.text, _LEGEND_WIDTH) for entry in entries]
    caution = "\n".join(_wrapped(text, _CAUTION_WIDTH) for text in beneath)
    add_legend(axes, handles, labels, mathtext(plot.subject), caution)


def _entries_for_curves(plot: Plot) -> list[LegendEntry]:
    """Legend entries for the curves that the plot's own legend does not name.

    On paper a label runs along its curve, but on an Axes it would not survive a change of size.
    """
    in_legend = {entry.swatch for entry in plot.legend}
    if not plot.facts.rows:
        # Without a table, an entry that has a curve's pen names that curve, whatever else it shows.
        in_legend |= {Swatch(entry.swatch.pen) for entry in plot.legend}
    marker_by_pen = {swatch.pen: swatch.marker for swatch, _ in plot.facts.rows}
    entries = []
    for curve in plot.curves:
        if _is_named(curve) and not _shares_its_pen(curve, plot):
            swatch = Swatch(curve.pen, marker_by_pen.get(curve.pen))
            if swatch not in in_legend:
                entries.append(LegendEntry(swatch, curve.label))
    return entries


def _wrapped(text: Text, max_width: float) -> str:
    return "\n".join(mathtext(line) for line in wrap(text, SMALL, max_width))

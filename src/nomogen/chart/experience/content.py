"""What a chart of curves shows, worked out from its file: lines, units, bands and axes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.experience import built_units
from nomogen.chart.experience.bands import DrawnBand, band_about
from nomogen.chart.experience.built_units import MarkerSeries
from nomogen.chart.experience.defaults import curves_and_axes
from nomogen.chart.experience.file_keys import CurvesEntry, Range, checked_range
from nomogen.chart.experience.omissions import refusal
from nomogen.chart.experience.traces import Trace, traces_of, usual_span
from nomogen.chart.plot import Axis
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.options import Options
from nomogen.drawing.type.text import Rich, Text, joined
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.schema import validated
from nomogen.relations.units import Array

_FALLBACK_SPAN = (1.0, 100.0)  # of x, where neither the file nor any relation suggests one
# The room beyond the data at each end of x and of y, as shares of their spans.
_PADDINGS = (0.02, 0.02)
_PADDINGS_FOR_NAMES = (0.11, 0.04)  # the outermost plants need room for their names


@dataclass(frozen=True, eq=False)
class ChartContent:
    """The curves, built units, bands and axes of one chart, each worked out when first needed."""

    figure: FigureSpec
    body: CurvesEntry
    options: Options
    x: AxisVariable
    y: AxisVariable
    requested: Sequence[Trace]
    """Every curve that the file asks for, even one of which nothing can be drawn."""

    @classmethod
    def of(cls, figure: FigureSpec, options: Options) -> Self:
        """Read a chart's file. It is refused if nothing can be drawn for one of its entries."""
        body = validated(dict(figure.body), CurvesEntry)
        curves, x, y = curves_and_axes(figure, body)
        traces = _with_spans(traces_of(curves, x, figure.catalogue), body, figure.catalogue)
        traces = [_with_y_limits(trace, body) for trace in traces]
        content = cls(figure, body, options, x, y, traces)
        for trace in traces:
            family = content.family(trace)
            if not any(member.line.pieces for member in family):
                raise refusal(family, y, options.units)
        return content

    @cached_property
    def traces(self) -> list[Trace]:
        """The curves that have some part that can be drawn."""
        return [trace for trace in self.requested if trace.line.pieces]

    @property
    def principal(self) -> Trace:
        """The last curve, which is drawn heavy and off which a site is read."""
        return self.traces[-1]

    @cached_property
    def first_traces(self) -> list[Trace]:
        """The first curve of each family, which stands for the family in tables and notes."""
        by_entry: dict[int, Trace] = {}
        for trace in self.traces:
            by_entry.setdefault(id(trace.entry), trace)
        return list(by_entry.values())

    @cached_property
    def published_series(self) -> list[MarkerSeries]:
        """The built units behind the relations."""
        series = built_units.published_series(self.traces, self.y, self.body, self.figure.catalogue)
        return built_units.paled_if_crowded(series)

    @cached_property
    def own_series(self) -> list[MarkerSeries]:
        """A firm's own units, of the types that the chart is for."""
        return self.own_series_for(self.traces)

    def own_series_for(self, traces: Sequence[Trace]) -> list[MarkerSeries]:
        """A firm's own units, of the types that these curves are for."""
        types = dict.fromkeys(name for trace in traces for name in trace.relation.types)
        series = built_units.own_series(types, self.x, self.y, self.figure.catalogue, self.options)
        return built_units.paled_if_crowded(series)

    @cached_property
    def bands(self) -> dict[Trace, DrawnBand | None]:
        """The band of each curve that should have one. It is None if the scatter is unknown."""
        if self.options.band == "none":
            return {}
        bands = {}
        for trace in self.traces:
            if self._wants_band(trace):
                name = self.name(trace) if len(self.traces) > 1 else ""
                bands[trace] = band_about(trace, name, self.figure.catalogue, self.options)
        return bands

    @cached_property
    def axes(self) -> tuple[Axis, Axis]:
        """The x and y axes: as the file states them, or else around everything that is drawn."""
        lines = [trace.line.reach for trace in self.traces]
        lines += [band.reach for band in self.bands.values() if band]
        series = self.published_series + self.own_series
        points = built_units.points_to_show(series, np.concatenate(lines))
        if self.x.is_estimate:  # both axes show one quantity, so both take in every coordinate
            xs = ys = points
        else:
            xs, ys = points.T
        x_padding, y_padding = _PADDINGS_FOR_NAMES if self.body.names else _PADDINGS
        return (
            self._axis(self.x, self.body.x_range, "x_range", xs, x_padding),
            self._axis(self.y, self.body.y_range, "y_range", ys, y_padding),
        )

    def family(self, trace: Trace) -> list[Trace]:
        """The curves that come from the same entry of the file, and differ in a held value."""
        return [other for other in self.requested if other.entry is trace.entry]

    def name(self, trace: Trace) -> Text:
        """A curve's given name, or else its relation's place in the source."""
        return self.given_name(trace) or phrases.short_name(trace.relation)

    def given_name(self, trace: Trace) -> Rich:
        """A curve's own name and its held value, as "Voith, Q = 2 m³/s". It may be empty."""
        return joined(", ", [part for part in (trace.name, self.held_name(trace)) if part])

    def held_name(self, trace: Trace) -> Rich:
        """The held value that sets a curve apart in its family, as "Q = 2 m³/s"."""
        varied = trace.varied_in(self.family(trace))
        return phrases.held_text(varied, self.figure.catalogue, self.options.units)

    def _wants_band(self, trace: Trace) -> bool:
        if trace.entry.band is not None:
            return trace.entry.band
        return self.body.band and trace is self.principal

    def _axis(
        self, variable: AxisVariable, stated: Range | None, key: str, values: Array, padding: float
    ) -> Axis:
        if stated:
            return variable.axis(*checked_range(stated, key), self.options.units)
        low, high = float(values.min()), float(values.max())
        return variable.axis_around(low, high, padding, self.options.units)


def _with_y_limits(trace: Trace, body: CurvesEntry) -> Trace:
    """Stop a curve at the limits of its answer, unless it has units or the file sets `y_range`."""
    if trace.units or body.y_range:
        return trace
    return replace(trace, y_limits=trace.relation.limits.get(trace.relation.output.id))


def _with_spans(traces: Sequence[Trace], body: CurvesEntry, catalogue: Catalogue) -> list[Trace]:
    """Give the chart's span to each curve that has none, and cut every span to any `x_range`."""
    if not body.x_range:
        whole_span = _whole_span(traces, catalogue)
        return [replace(trace, span=trace.span or whole_span) for trace in traces]
    left, right = checked_range(body.x_range, "x_range")
    result = []
    for trace in traces:
        low, high = trace.span or (left, right)
        if high <= left or low >= right:
            raise NomogenError(f"at x_range: {trace.relation.id} lies wholly outside it. Widen it.")
        result.append(replace(trace, span=(max(low, left), min(high, right))))
    return result


def _whole_span(traces: Sequence[Trace], catalogue: Catalogue) -> tuple[float, float]:
    """The range of x that the curves cover together, or else a usual range for the last one."""
    if ends := [end for trace in traces for end in trace.span or ()]:
        return min(ends), max(ends)
    principal = traces[-1]
    return usual_span(principal.x, principal.relation, catalogue) or _FALLBACK_SPAN

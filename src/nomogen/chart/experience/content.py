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
from nomogen.chart.experience.file_keys import CurvesEntry, rising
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

_ANY_RANGE = (1.0, 100.0)  # where nothing suggests a better
_PADDINGS = (0.02, 0.02)  # of each axis's span, at each end
_PADDINGS_FOR_NAMES = (0.11, 0.04)


@dataclass(frozen=True, eq=False)
class ChartContent:
    figure: FigureSpec
    body: CurvesEntry
    options: Options
    x: AxisVariable
    y: AxisVariable
    asked: Sequence[Trace]

    @classmethod
    def of(cls, figure: FigureSpec, options: Options) -> Self:
        body = validated(dict(figure.body), CurvesEntry)
        curves, x, y = curves_and_axes(figure, body)
        traces = _spanned(traces_of(curves, x, figure.catalogue), body, figure.catalogue)
        content = cls(figure, body, options, x, y, [_trimmed(trace, body) for trace in traces])
        for family in map(content.family, content.asked):
            if not any(trace.line.pieces for trace in family):
                raise refusal(family, y, options.units)
        return content

    @cached_property
    def traces(self) -> list[Trace]:
        """Those that were `asked` for and have some part that can be drawn."""
        return [trace for trace in self.asked if trace.line.pieces]

    @property
    def principal(self) -> Trace:
        return self.traces[-1]

    @cached_property
    def published(self) -> list[MarkerSeries]:
        series = built_units.published_series(self.traces, self.y, self.body, self.figure.catalogue)
        return built_units.as_seen(series)

    @cached_property
    def own(self) -> list[MarkerSeries]:
        return self.own_for(self.traces)

    def own_for(self, traces: Sequence[Trace]) -> list[MarkerSeries]:
        """A firm's units of the types that these curves are for."""
        types = dict.fromkeys(name for trace in traces for name in trace.relation.types)
        series = built_units.own_series(types, self.x, self.y, self.figure.catalogue, self.options)
        return built_units.as_seen(series)

    @cached_property
    def bands(self) -> dict[Trace, DrawnBand | None]:
        """For each curve that asks for a band; None where it has none to give."""
        several = len(self.traces) > 1
        return {
            t: band_about(t, self.name(t) if several else "", self.figure.catalogue, self.options)
            for t in self.traces
            if self.options.band != "none" and self._wants_band(t)
        }

    @cached_property
    def axes(self) -> tuple[Axis, Axis]:
        lines = [t.line.reach for t in self.traces] + [s.reach for s in self.bands.values() if s]
        held = built_units.points_to_hold(self.published + self.own, np.concatenate(lines))
        xs, ys = (held, held) if self.x.is_estimate else (held[:, 0], held[:, 1])
        across, upward = _PADDINGS_FOR_NAMES if self.body.names else _PADDINGS
        x = self._axis(self.x, xs, across, "x_range")
        return x, self._axis(self.y, ys, upward, "y_range")

    @cached_property
    def leaders(self) -> list[Trace]:
        """The first curve of each entry of the file."""
        return list({id(trace.entry): trace for trace in reversed(self.traces)}.values())[::-1]

    def family(self, trace: Trace) -> list[Trace]:
        """The curves of one entry, which differ in a value held."""
        return [other for other in self.asked if other.entry is trace.entry]

    def given_name(self, trace: Trace) -> Rich:
        """What sets a curve apart, other than its place in the source: a maker, a value held."""
        return joined(", ", [part for part in (trace.name, self.held_name(trace)) if part])

    def held_name(self, trace: Trace) -> Rich:
        varied = trace.varied_in(self.family(trace))
        return phrases.held_text(varied, self.figure.catalogue, self.options.units)

    def name(self, trace: Trace) -> Text:
        return self.given_name(trace) or phrases.short_name(trace.relation)

    def _wants_band(self, trace: Trace) -> bool:
        usual = self.body.band and trace is self.principal
        return usual if trace.entry.band is None else trace.entry.band

    def _axis(self, variable: AxisVariable, values: Array, padding: float, key: str) -> Axis:
        if stated := getattr(self.body, key):
            return variable.axis(*rising(stated, key), self.options.units)
        return variable.axis_around(
            float(values.min()), float(values.max()), padding, self.options.units
        )


def _trimmed(trace: Trace, body: CurvesEntry) -> Trace:
    """To the limits of its answer, unless its units or the file say how far the scale goes."""
    limits = trace.relation.limits.get(trace.relation.output.id)
    return trace if trace.units or body.y_range else replace(trace, within=limits)


def _spanned(traces: Sequence[Trace], body: CurvesEntry, catalogue: Catalogue) -> list[Trace]:
    """A curve with no span of its own reaches as far as the others, or across `x_range`."""
    if not body.x_range:
        ends = [end for trace in traces for end in trace.span or ()]
        ends = ends or [*(usual_span(traces[-1].x, traces[-1].relation, catalogue) or _ANY_RANGE)]
        return [replace(trace, span=trace.span or (min(ends), max(ends))) for trace in traces]
    left, right = rising(body.x_range, "x_range")
    spanned = []
    for trace in traces:
        low, high = trace.span or (left, right)
        if high <= left or low >= right:
            raise NomogenError(f"at x_range: {trace.relation.id} lies wholly outside it. Widen it.")
        spanned.append(replace(trace, span=(max(low, left), min(high, right))))
    return spanned

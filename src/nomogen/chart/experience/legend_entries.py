"""The entries in the legend of a chart of curves."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from nomogen.chart import phrases
from nomogen.chart.experience.built_units import MarkerSeries, flagged_entry
from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import LegendEntry, Swatch
from nomogen.drawing.type.text import joined
from nomogen.relations.relation import Relation

_MOST_SERIES_LISTED = 3  # with more curves than this, the table is the key to their markers


def legend_entries(shown: Sequence[MarkerSeries], content: ChartContent) -> Iterator[LegendEntry]:
    """The entries for the `shown` units and the bands, and on a brief chart for the curves too."""
    if content.options.brief:
        yield from _brief_entries(shown, content)
        yield from flagged_entry(shown, brief=True)
    else:
        yield from _entries_for_units(shown, content)
        yield from flagged_entry(shown, brief=False)
        yield from (band.entry for band in content.bands.values() if band)


def place_and_period(relation: Relation) -> str:
    """A relation's place in its source and the years of its data, as "Eq. 25, 1953–1984"."""
    parts = (phrases.short_name(relation), phrases.period_text(relation))
    return ", ".join(part for part in parts if part)


def _entries_for_units(
    shown: Sequence[MarkerSeries], content: ChartContent
) -> Iterator[LegendEntry]:
    with_curves = [series for series in shown if series.trace is not None]
    for series in shown:
        if series.trace is None or len(content.traces) == 1:
            yield series.legend_entry()
        elif len(with_curves) <= _MOST_SERIES_LISTED:
            yield _entry_with_curve(series, series.trace)


def _entry_with_curve(series: MarkerSeries, trace: Trace) -> LegendEntry:
    """One entry for both a curve and the units behind it, for a chart with several curves."""
    units = series.name[:1].lower() + series.name[1:]
    name = trace.name or f"{phrases.short_name(trace.relation)}, with {units}"
    entry = replace(series, name=name).legend_entry()
    return replace(entry, swatch=replace(entry.swatch, pen=trace.pen))


def _brief_entries(shown: Sequence[MarkerSeries], content: ChartContent) -> Iterator[LegendEntry]:
    """The entries for a chart with no table or notes.

    They name the curves where there are several, and say which curves are not to be trusted.
    """
    several = len(content.first_traces) > 1
    markers = {}
    for series in shown:
        if several and series.trace:
            markers[series.trace] = series.marker  # it is shown in the entry of its curve
        else:
            yield series.legend_entry()
    for trace in content.first_traces:
        relation, marker = trace.relation, markers.get(trace)
        doubt = f" ({relation.standing})" if relation.caution else ""
        name = ""
        if several or doubt:
            name = (trace.name or place_and_period(relation)) + doubt
        bands = (content.bands.get(member) for member in content.family(trace))
        band = next((band for band in bands if band), None)
        if band:
            text = joined(", ", [part for part in (name, band.size) if part])
            yield LegendEntry(replace(band.entry.swatch, marker=marker), text)
        elif name:
            yield LegendEntry(Swatch(trace.pen, marker), name)

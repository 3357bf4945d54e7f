"""Makes the plot of experience curves, of a comparison of them, or of built against estimated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.experience.built_units import MarkerSeries
from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.footnotes import facts_and_note
from nomogen.chart.experience.legend_entries import legend_entries, place_and_period
from nomogen.chart.experience.no_value import no_value_marks
from nomogen.chart.experience.panels import Panel, panels_of
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Axis, Band, Curve, LegendEntry, Plot, SiteMark, Swatch
from nomogen.chart.site import marked_site, site_values
from nomogen.drawing.options import Options
from nomogen.drawing.style import SHORT_DASHED, Pen
from nomogen.drawing.type.notation import equation
from nomogen.drawing.type.phrases import glued
from nomogen.drawing.type.text import Text, plain, rich
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec

_LONGEST_LABEL = 36  # characters; a longer equation seldom finds room along its line
_EXTRAPOLATION_WIDTH = 0.7  # points, lighter than any curve that rests on data


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The plot for a file whose form is "curves" or "agreement"."""
    content = ChartContent.of(figure, options)
    traces = content.traces
    result, shown = _data_plot(content, traces, content.own_series, *content.axes)
    facts, note, account = facts_and_note(content)
    subject = content.body.subject or phrases.subject_of(trace.relation for trace in traces)
    named = [
        (trace.name or phrases.short_name(trace.relation), trace.relation)
        for trace in content.first_traces
    ]
    result = replace(
        result,
        subject=subject,
        legend=tuple(legend_entries(shown, content)),
        facts=facts,
        cautions=tuple(phrases.cautions(named)),
        notes=(note,),
        description=_description(subject, content),
        account=account,
    )
    if options.site:
        result = _with_site(result, content)
    return replace(result, panels=_panels(result.site, content, shown))


def _data_plot(
    content: ChartContent,
    traces: Sequence[Trace],
    own_series: Sequence[MarkerSeries],
    x: Axis,
    y: Axis,
    in_panel: bool = False,
) -> tuple[Plot, list[MarkerSeries]]:
    """A plot of these curves with their bands and units, and the units that lie within its axes."""
    behind = [series for series in content.published_series if series.trace in (None, *traces)]
    published, own = _within_axes(behind, x, y), _within_axes(own_series, x, y)
    largest_first = sorted(published, key=lambda series: -len(series.rows))
    # Small series and a firm's own units are painted last, so that large ones do not hide them.
    points = [part for series in largest_first + own for part in series.drawn(content.body.names)]
    regions, edges = no_value_marks(content, traces, x, y)
    curves = list(edges)
    bands: list[Band] = []
    for trace in traces:
        curves += _curves(trace, _label(trace, content, in_panel))
        if band := content.bands.get(trace):
            bands += band.parts
    result = Plot(
        x, y, regions=regions, bands=tuple(bands), curves=tuple(curves), points=tuple(points)
    )
    return result, published + own


def _within_axes(series: Sequence[MarkerSeries], x: Axis, y: Axis) -> list[MarkerSeries]:
    parts = (each.only(each.on_paper(x, y)) for each in series)
    return [part for part in parts if part.rows]


def _curves(trace: Trace, label: Text) -> Iterator[Curve]:
    """A curve for each piece of a trace. Only the widest piece has the label."""
    widest = max(trace.line.pieces, key=lambda piece: piece[-1, 0] / piece[0, 0])
    for piece in trace.line.pieces:
        yield Curve(piece, trace.pen, label if piece is widest else "")


def _label(trace: Trace, content: ChartContent, in_panel: bool) -> Text:
    """The text along a curve: its name, or else its equation, or else its place in the source."""
    relation = trace.relation
    if in_panel and trace.entry.faint and (held := content.held_name(trace)):
        return held  # a panel has little room, and the legend names the family
    if content.x.is_estimate:
        return f"{phrases.built_or_measured(relation).capitalize()} equals estimated"
    if given := content.given_name(trace):
        return given
    # On scales in other units, the equation would seem to be in those.
    units_agree = all(
        variable.is_in_units_of(relation, content.options.units)
        for variable in (content.x, content.y)
    )
    if (
        len(content.traces) == 1
        and units_agree
        and len(plain(equation(relation))) <= _LONGEST_LABEL
    ):
        return equation(relation)
    return place_and_period(relation)


def _panels(
    site: SiteMark | None, content: ChartContent, shown: Sequence[MarkerSeries]
) -> tuple[Plot, ...]:
    """The plot of each panel. There are none if the site or a `shown` unit would be in none."""
    plots = []
    rows_in_panels: set[int] = set()
    for panel in panels_of(content):
        own_series = content.own_series_for(panel.exclusive)
        part, series = _data_plot(
            content, panel.traces, own_series, panel.x, panel.y, in_panel=True
        )
        rows_in_panels |= _row_ids(series)
        if site:
            part = _with_site_in_panel(part, site, panel, content)
        plots.append(replace(part, subject=panel.title))
    if not plots or not _row_ids(shown) <= rows_in_panels:
        return ()
    if site and not any(part.site for part in plots):
        return ()
    return tuple(plots)


def _row_ids(series: Sequence[MarkerSeries]) -> set[int]:
    return {id(row) for each in series for row in each.rows}


def _with_site_in_panel(part: Plot, site: SiteMark, panel: Panel, content: ChartContent) -> Plot:
    """Mark the site in a panel, if it lies within the panel's axes and has a meaning there."""
    if not panel.holds(site.x, site.y):
        return part
    if content.principal in panel.traces:
        return replace(part, site=site, curves=(*part.curves, *_extrapolation(site, content)))
    # A site whose y was read off the principal curve means nothing without that curve.
    has_own_y = content.y.ids[0] in site_values(content.figure.catalogue, content.options)
    return replace(part, site=site) if has_own_y else part


def _description(subject: str, content: ChartContent) -> str:
    """A sentence that describes the chart to a screen reader."""
    equations = []
    for relation in dict.fromkeys(trace.relation for trace in content.traces):
        citation = f" ({relation.citation})" if relation.citation else ""
        equations.append(plain(equation(relation)) + citation)
    x_name = content.x.name[:1].lower() + content.x.name[1:]
    what = f"{content.y.name} against {x_name}, on log paper: {'; '.join(equations)}."
    return f"{subject}. {what}" if subject else what


def _with_site(plot: Plot, content: ChartContent) -> Plot:
    """Mark the site, and extend the principal curve to it if it is beyond the data."""
    values, remark = _site_values_and_remark(content)
    x, y = (content.x, plot.x), (content.y, plot.y)
    site, entry = marked_site(x, y, values, content.options, remark)
    entries = [entry]
    extension = _extrapolation(site, content)
    if extension:
        text = "Extrapolation: the site is beyond the data"
        entries.append(LegendEntry(Swatch(extension[0].pen), text))
    return replace(
        plot, site=site, curves=(*plot.curves, *extension), legend=(*plot.legend, *entries)
    )


def _site_values_and_remark(content: ChartContent) -> tuple[dict[str, float], Text]:
    """The site's values, with y read off the principal curve unless the site has its own.

    The remark, for the legend, says which curve or which held values gave that y.
    """
    principal, options, catalogue = content.principal, content.options, content.figure.catalogue
    relation, output = principal.relation, principal.relation.output
    values = site_values(catalogue, options)
    inputs = {**principal.held, **values}
    remark: Text = ""
    if output.id not in values and all(quantity.id in inputs for quantity in relation.inputs):
        with np.errstate(all="ignore"):
            values[output.id] = float(relation.evaluate(inputs))
        if principal.entry.no_value and np.isnan(values[output.id]):
            raise NomogenError(
                f"the site has no {output.name.lower()}: it lies in the part marked "
                f"{principal.entry.no_value!r}."
            )
        if len(content.traces) > 1:
            remark = f" ({glued(plain(content.name(principal)))})"
    site_overrides_held = any(name in options.site for name in principal.held)
    if site_overrides_held and output.id not in options.site:
        used = {name: inputs[name] for name in principal.held}
        remark = rich(" (", phrases.held_text(used, catalogue, options.units), ")")
    return values, remark


def _extrapolation(site: SiteMark, content: ChartContent) -> list[Curve]:
    """The dashed extension of the principal curve from the end of its data to the site, if any."""
    principal = content.principal
    assert principal.span is not None
    low, high = principal.span
    if low <= site.x <= high or not principal.spans_its_data:
        return []
    line = principal.between(site.x, low) if site.x < low else principal.between(high, site.x)
    pen = Pen(_EXTRAPOLATION_WIDTH, principal.pen.colour, SHORT_DASHED)
    return [Curve(piece, pen) for piece in line.pieces]

"""Experience curves, comparisons, and built against estimated: a chart's file as a plot."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.experience.built_units import MarkerSeries, flagged_entry
from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.footnotes import facts_and_note
from nomogen.chart.experience.no_value import no_value_marks
from nomogen.chart.experience.panels import panels_of
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Axis, Curve, LegendEntry, Plot, SiteMark, Swatch
from nomogen.chart.site import marked_site, site_values
from nomogen.drawing.options import Options
from nomogen.drawing.style import SHORT_DASHED, Pen
from nomogen.drawing.type.notation import equation
from nomogen.drawing.type.phrases import glued
from nomogen.drawing.type.text import Text, joined, plain, rich
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.relations.relation import Relation

_MOST_SERIES_LISTED = 3  # with more curves than this, the table is the key to their markers
_LONGEST_LABEL = 36  # characters of an equation that runs along its line


def plot(figure: FigureSpec, options: Options) -> Plot:
    content = ChartContent.of(figure, options)
    traces = content.traces
    result, shown = _frame(content, traces, content.own, *content.axes)
    facts, note, account = facts_and_note(content)
    subject = content.body.subject or phrases.subject_of(trace.relation for trace in traces)
    named = [(t.name or phrases.short_name(t.relation), t.relation) for t in content.leaders]
    result = replace(
        result,
        subject=subject,
        legend=tuple(_legend(shown, content)),
        facts=facts,
        cautions=tuple(phrases.cautions(named)),
        notes=(note,),
        description=_description(subject, content),
        account=account,
    )
    result = _with_site(result, content) if options.site else result
    return replace(result, panels=_panels(result, content, shown))


def _frame(
    content: ChartContent,
    traces: Sequence[Trace],
    own: Sequence[MarkerSeries],
    x: Axis,
    y: Axis,
    terse: bool = False,
) -> tuple[Plot, list[MarkerSeries]]:
    """These curves with their bands and units; and the units that lie on the paper."""
    behind = [series for series in content.published if series.trace in (None, *traces)]
    published, own = (
        [part for series in group if (part := series.only(series.on_paper(x, y))).rows]
        for group in (behind, own)
    )
    fewest_on_top = sorted(published, key=lambda series: -len(series.rows)) + own
    voids, edges = no_value_marks(content, traces, x, y)
    result = Plot(
        x,
        y,
        regions=voids,
        bands=tuple(part for t in traces if (band := content.bands.get(t)) for part in band.parts),
        curves=(*edges, *(c for t in traces for c in _curves(t, _label(t, content, terse)))),
        points=tuple(p for series in fewest_on_top for p in series.drawn(content.body.names)),
    )
    return result, published + own


def _curves(trace: Trace, label: Text) -> Iterator[Curve]:
    """The widest piece bears the name."""
    widest = max(trace.line.pieces, key=lambda piece: piece[-1, 0] / piece[0, 0])
    for piece in trace.line.pieces:
        yield Curve(piece, trace.pen, label if piece is widest else "")


def _panels(whole: Plot, content: ChartContent, shown: Sequence[MarkerSeries]) -> tuple[Plot, ...]:
    """None if they would lose a unit or the site, which one frame then shows."""
    panels, seen = [], set[int]()
    # A site that is read off the principal curve means nothing away from it.
    free = (
        content.y.ids[0] in site_values(content.figure.catalogue, content.options)
        if whole.site
        else False
    )
    for panel in panels_of(content):
        own = content.own_for(panel.special)
        part, units = _frame(content, panel.traces, own, panel.x, panel.y, terse=True)
        seen.update(id(row) for series in units for row in series.rows)
        principal = content.principal in panel.traces
        if whole.site and (free or principal) and panel.holds(whole.site.x, whole.site.y):
            beyond = _extrapolation(whole.site, content) if principal else []
            part = replace(part, site=whole.site, curves=(*part.curves, *beyond))
        panels.append(replace(part, subject=panel.title))
    lost = any(id(row) not in seen for series in shown for row in series.rows) if panels else False
    return () if lost or (whole.site and not any(p.site for p in panels)) else tuple(panels)


def _label(trace: Trace, content: ChartContent, terse: bool) -> Text:
    """If `terse`, a family of faint curves leaves its name to the key."""
    relation = trace.relation
    if terse and trace.entry.faint and (held := content.held_name(trace)):
        return held
    if content.x.is_estimate:
        return f"{phrases.as_found(relation).capitalize()} equals estimated"
    if given := content.given_name(trace):
        return given
    # On scales in other units, the equation would seem to be in those.
    as_scaled = all(v.suits(relation, content.options.units) for v in (content.x, content.y))
    if len(content.traces) == 1 and as_scaled and len(plain(equation(relation))) <= _LONGEST_LABEL:
        return equation(relation)
    return _cited(relation)


def _legend(shown: Sequence[MarkerSeries], content: ChartContent) -> Iterator[LegendEntry]:
    if content.options.brief:
        yield from _brief_key(shown, content)
        yield from flagged_entry(shown, brief=True)
    else:
        yield from _key_to_units(shown, content)
        yield from flagged_entry(shown, brief=False)
        yield from (found.entry for found in content.bands.values() if found)


def _key_to_units(shown: Sequence[MarkerSeries], content: ChartContent) -> Iterator[LegendEntry]:
    keyed_by_table = sum(series.trace is not None for series in shown) > _MOST_SERIES_LISTED
    for series in shown:
        if series.trace is None or len(content.traces) == 1:
            yield series.legend_entry()
        elif not keyed_by_table:
            yield _with_its_curve(series, series.trace)


def _brief_key(shown: Sequence[MarkerSeries], content: ChartContent) -> Iterator[LegendEntry]:
    """With no table or notes, the legend keys every curve, and says which are not to be trusted."""
    several = len(content.leaders) > 1
    markers = {series.trace: series.marker for series in shown if several}
    yield from (series.legend_entry() for series in shown if not (several and series.trace))
    for leader in content.leaders:
        relation, marker = leader.relation, markers.get(leader)
        doubt = f" ({relation.standing})" if relation.caution else ""
        name = (leader.name or _cited(relation)) + doubt if several or doubt else ""
        if band := next(filter(None, map(content.bands.get, content.family(leader))), None):
            text = joined(", ", [part for part in (name, band.size) if part])
            yield LegendEntry(replace(band.entry.swatch, marker=marker), text)
        elif name:
            yield LegendEntry(Swatch(leader.pen, marker), name)


def _cited(relation: Relation) -> str:
    return ", ".join(filter(None, (phrases.short_name(relation), phrases.period_text(relation))))


def _with_its_curve(series: MarkerSeries, trace: Trace) -> LegendEntry:
    """Among several curves, each is keyed together with the units behind it."""
    units = series.name[:1].lower() + series.name[1:]
    name = trace.name or f"{phrases.short_name(trace.relation)}, with {units}"
    entry = replace(series, name=name).legend_entry()
    return replace(entry, swatch=replace(entry.swatch, pen=trace.pen))


def _description(subject: str, content: ChartContent) -> str:
    relations = dict.fromkeys(trace.relation for trace in content.traces)
    cited = (plain(equation(r)) + (r.citation and f" ({r.citation})") for r in relations)
    x = content.x.name[:1].lower() + content.x.name[1:]
    what = f"{content.y.name} against {x}, on log paper: {'; '.join(cited)}."
    return f"{subject}. {what}" if subject else what


def _with_site(plot: Plot, content: ChartContent) -> Plot:
    """Read off the principal curve, unless the site has a value of its own."""
    principal, options = content.principal, content.options
    remark: Text = ""
    relation, values = principal.relation, site_values(content.figure.catalogue, options)
    inputs = {**principal.held, **values}
    if relation.output.id not in values and all(q.id in inputs for q in relation.inputs):
        with np.errstate(all="ignore"):
            values[relation.output.id] = float(relation.evaluate(inputs))
        if principal.entry.no_value and np.isnan(values[relation.output.id]):
            raise NomogenError(
                f"the site has no {relation.output.name.lower()}: it lies in the part marked "
                f"{principal.entry.no_value!r}."
            )
        several = len(content.traces) > 1
        remark = f" ({glued(plain(content.name(principal)))})" if several else ""
    if any(name in options.site for name in principal.held):
        used = {name: inputs[name] for name in principal.held}
        held = phrases.held_text(used, content.figure.catalogue, options.units)
        remark = "" if relation.output.id in options.site else rich(" (", held, ")")
    site, entry = marked_site((content.x, plot.x), (content.y, plot.y), values, options, remark)
    plot = replace(plot, site=site, legend=(*plot.legend, entry))
    if not (beyond := _extrapolation(site, content)):
        return plot
    entry = LegendEntry(Swatch(beyond[0].pen), "Extrapolation: the site is beyond the data")
    return replace(plot, curves=(*plot.curves, *beyond), legend=(*plot.legend, entry))


def _extrapolation(site: SiteMark, content: ChartContent) -> list[Curve]:
    principal = content.principal
    assert principal.span is not None
    low, high = principal.span
    if low <= site.x <= high or not principal.backed:
        return []
    line = principal.between(*((site.x, low) if site.x < low else (high, site.x)))
    return [Curve(piece, Pen(0.7, principal.pen.colour, SHORT_DASHED)) for piece in line.pieces]

"""The table of facts and the notes under a chart of curves."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.equation_table import (
    EquationRow,
    about_corrections,
    are_formulas,
    facts,
)
from nomogen.chart.experience.omissions import left_out
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Facts, Swatch
from nomogen.drawing.account import Account
from nomogen.drawing.type.notation import with_symbols
from nomogen.drawing.type.phrases import glued, listed
from nomogen.drawing.type.text import Rich, Text, joined, rich
from nomogen.relations.evidence import cases


def facts_and_note(content: ChartContent) -> tuple[Facts, Rich, Account]:
    """The table, the paragraph under it, and the account from which a caption is written."""
    figure, rows = content.figure, _rows(content)
    measured = content.body.points and any(trace.units for trace in content.traces)
    table, provenance, footnotes = facts(rows, figure.catalogue, figure.original, measured)
    remarks = (
        *_about_curves(content),
        _about_bands(content),
        *_about_unplotted_units(content),
        *(with_symbols(glued(note), figure.catalogue.quantities) for note in content.body.notes),
    )
    note = joined(" ", [remark for remark in (*provenance, *remarks, *footnotes) if remark])
    account = Account(
        tuple((row.name, row.relation) for row in rows),
        remarks=(*remarks, about_corrections(rows), _about_ranges(content)),
    )
    return table, note, account


def _rows(content: ChartContent) -> list[EquationRow]:
    """A row for each family of curves. Among several curves, a swatch shows its units' marker."""
    markers = {}
    if len(content.traces) > 1:
        markers = {series.trace: series.marker for series in content.published_series}
    rows = []
    for trace in content.first_traces:
        swatch = Swatch(trace.pen, markers.get(trace))
        range_unknown = not trace.spans_its_data
        rows.append(EquationRow(trace.relation, swatch, trace.name, range_unknown))
    return rows


def _about_ranges(content: ChartContent) -> Text:
    """The sentence that takes the place of the table's ‡ footnote in a caption."""
    names = [_title(trace) for trace in content.first_traces if not trace.spans_its_data]
    if not names:
        return ""
    which = "" if len(names) == len(content.first_traces) else f" for {'; '.join(names)}"
    return f"The range of the data is not stated{which}: the ends of a line are not limits of use."


def _about_curves(content: ChartContent) -> Iterator[Text]:
    """For each family: the values held for all of it, what is left out, and its own note."""
    catalogue, system = content.figure.catalogue, content.options.units
    is_alone = len(content.first_traces) == 1
    for trace in content.first_traces:
        family = content.family(trace)
        prefix = "" if is_alone else f"{_title(trace)}: "
        varied = trace.varied_in(family)
        if fixed := {name: value for name, value in trace.held.items() if name not in varied}:
            subject = "The equation" if is_alone else _title(trace)
            yield rich(subject, " is drawn for ", phrases.held_text(fixed, catalogue, system), ".")
        if omissions := list(left_out(family, content.y, catalogue, system)):
            yield rich(prefix, joined(" ", omissions))
        if trace.entry.note and trace.relation.note:
            yield glued(prefix + trace.relation.note)


def _title(trace: Trace) -> str:
    return trace.name or phrases.short_name(trace.relation)


def _about_bands(content: ChartContent) -> Text:
    """Say which curves have bands if others could have had them, or why there is no band."""
    if content.options.band == "none":
        return ""
    if banded := [content.name(trace) for trace, band in content.bands.items() if band]:
        unbanded = (trace for trace in content.first_traces if not content.bands.get(trace))
        could_have_band = any(trace.relation.deviation or trace.units for trace in unbanded)
        return rich("Band drawn: ", listed(banded), " only.") if could_have_band else ""
    relations = [trace.relation for trace in content.traces]
    if are_formulas(relations) and not content.published_series:
        return ""
    if not content.bands:
        return "No band is drawn."
    if content.options.band == "published":
        return "No band is drawn: no ±1σ is published."
    if _without_estimate(content.principal):
        return "No band is drawn, as the scatter cannot be measured."
    how_many = "too few" if content.principal.units else "no"
    return f"No band is drawn: {how_many} {cases(relations)} are listed, and no ±1σ is published."


def _without_estimate(trace: Trace) -> list[str]:
    """The names of the sound units for which the relation gives no positive estimate."""
    if trace.units is None:
        return []
    estimates = np.broadcast_to(trace.relation.evaluate(trace.units.values), len(trace.units.rows))
    lacking = trace.units.sound & ~(np.isfinite(estimates) & (estimates > 0))
    return [row.name for row in compress(trace.units.rows, lacking)]


def _about_unplotted_units(content: ChartContent) -> Iterator[Text]:
    """Name the units that have no estimate, and those that lie beyond the axes."""
    if names := _without_estimate(content.principal):
        unplotted = ", so not plotted" if content.x.is_estimate else ""
        yield rich(f"With no positive estimate{unplotted}: ", phrases.names_or_count(names), ".")
    flagged: list[str] = []
    sound: list[str] = []
    for series in content.published_series + content.own_series:
        beyond = series.only(~series.on_paper(*content.axes))
        flagged += [row.name for row in compress(beyond.rows, ~beyond.sound)]
        sound += [row.name for row in compress(beyond.rows, beyond.sound)]
    for names, words in ((flagged, "Flagged and far off the scale"), (sound, "Off the scale")):
        if names:
            yield rich(f"{words}, so not plotted: ", phrases.names_or_count(names), ".")

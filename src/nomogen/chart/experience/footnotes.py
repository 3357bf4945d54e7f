"""The table of facts and the notes under a chart of curves."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.equation_table import (
    EquationRow,
    about_corrections,
    facts,
    is_formula,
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
    several = len(content.traces) > 1
    markers = {series.trace: series.marker for series in content.published if several}
    rows = [
        EquationRow(t.relation, Swatch(t.pen, markers.get(t)), t.name, unranged=not t.backed)
        for t in content.leaders
    ]
    figure = content.figure
    measured = content.body.points and any(trace.units for trace in content.traces)
    table, provenance, footnotes = facts(rows, figure.catalogue, figure.original, measured)
    remarks = (
        *_about_curves(content),
        _about_bands(content),
        *_about_lost_units(content),
        *(with_symbols(glued(n), figure.catalogue.quantities) for n in content.body.notes),
    )
    note = joined(" ", [remark for remark in (*provenance, *remarks, *footnotes) if remark])
    account = Account(
        tuple((row.name, row.relation) for row in rows),
        remarks=(*remarks, about_corrections(rows), _about_ranges(content)),
    )
    return table, note, account


def _about_ranges(content: ChartContent) -> Text:
    """In place of the table's footnote."""
    names = [_title(trace) for trace in content.leaders if not trace.backed]
    if not names:
        return ""
    which = "" if len(names) == len(content.leaders) else f" for {'; '.join(names)}"
    return f"The range of the data is not stated{which}: the ends of a line are not limits of use."


def _about_curves(content: ChartContent) -> Iterator[Text]:
    for trace in content.leaders:
        family = content.family(trace)
        whose = "" if len(content.leaders) == 1 else f"{_title(trace)}: "
        if fixed := {q: v for q, v in trace.held.items() if all(t.held[q] == v for t in family)}:
            held = phrases.held_text(fixed, content.figure.catalogue, content.options.units)
            alone = len(content.leaders) == 1
            name = "The equation" if alone else _title(trace)
            yield rich(name, " is drawn for ", held, ".")
        omitted = left_out(family, content.y, content.figure.catalogue, content.options.units)
        if said := joined(" ", list(omitted)):
            yield rich(whose, said)
        if trace.entry.note and trace.relation.note:
            yield glued(whose + trace.relation.note)


def _title(trace: Trace) -> str:
    return trace.name or phrases.short_name(trace.relation)


def _about_bands(content: ChartContent) -> Text:
    if content.options.band == "none":
        return ""
    if banded := [content.name(trace) for trace, found in content.bands.items() if found]:
        unbanded = (t for t in content.leaders if not content.bands.get(t))
        unshown = any(t.relation.deviation or t.units for t in unbanded)
        return rich("Band drawn: ", listed(banded), " only.") if unshown else ""
    if is_formula(trace.relation for trace in content.traces) and not content.published:
        return ""
    if not content.bands:
        return "No band is drawn."
    if content.options.band == "published":
        return "No band is drawn: no ±1σ is published."
    if _unestimated(content.principal):
        return "No band is drawn, as the scatter cannot be measured."
    known = "too few" if content.principal.units else "no"
    noun = cases(trace.relation for trace in content.traces)
    return f"No band is drawn: {known} {noun} are listed, and no ±1σ is published."


def _unestimated(trace: Trace) -> list[str]:
    """The units for which the relation gives nothing that log paper can show."""
    if trace.units is None:
        return []
    estimates = np.broadcast_to(trace.relation.evaluate(trace.units.values), len(trace.units.rows))
    lacking = trace.units.sound & ~(np.isfinite(estimates) & (estimates > 0))
    return [row.name for row in compress(trace.units.rows, lacking)]


def _about_lost_units(content: ChartContent) -> Iterator[Text]:
    if names := _unestimated(content.principal):
        unplotted = ", so not plotted" if content.x.is_estimate else ""
        yield rich(f"With no positive estimate{unplotted}: ", phrases.some_names(names), ".")
    lost = [s.only(~s.on_paper(*content.axes)) for s in content.published + content.own]
    for sound, words in ((False, "Flagged and far off the scale"), (True, "Off the scale")):
        if names := [row.name for s in lost for row in s.only(s.sound == sound).rows]:
            yield rich(f"{words}, so not plotted: ", phrases.some_names(names), ".")

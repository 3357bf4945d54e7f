"""The first part of a study's calculation sheet: from the river's record to the chosen unit."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from nomogen.chart.energy import study_figures
from nomogen.drawing.options import Options
from nomogen.drawing.type.phrases import glued, listed, unbroken
from nomogen.drawing.type.text import Text, bold, rich
from nomogen.handbook.blocks import Block, Heading, Paragraph, Picture, Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.handbook.inline import reference, with_indices
from nomogen.handbook.sheets.tables import note, without_empty_columns
from nomogen.hydro.energy import Study, wording
from nomogen.relations.catalogue import catalogue
from nomogen.relations.relation import Source
from nomogen.relations.units import System


def pictures(study: Study, options: Options, key: str) -> list[Picture]:
    """Return the study's charts. `key` is the sheet's, and keeps them apart from other sheets'."""
    return [Picture(figure, options, f"{key}/{figure.id}") for figure in study_figures(study)]


def blocks(study: Study, charts: Sequence[Picture], system: System) -> Iterator[Block]:
    """Yield the sections on the river and on the yearly energy, which refer to `charts`."""
    yield Heading("The river")
    yield _record_and_scheme(study, system)
    yield _duration_table(study, system)
    yield from map(note, study.record.notes)
    if study.chosen:
        yield Heading("Yearly energy")
        yield Paragraph(glued(wording.outcome(study, study.chosen, system)))
    for warning in study.warnings:
        yield Paragraph(rich(bold("Warning. "), with_indices(warning.text(system))), label="•")
    if study.chosen:
        yield _options_table(study, system)
    yield from (note(glued(remark.text(system))) for remark in study.notes)
    numbers = listed(reference("figure", chart.key, "", "number") for chart in charts)
    plural = "s" if len(charts) > 1 else ""
    yield note(rich("See figure", plural, " ", numbers, "."))


def sources(study: Study) -> list[Source]:
    """List the sources of the efficiency curves, if the study chose a unit.

    They are cited even if the user gave an efficiency, since it is drawn beside the curves.
    """
    if not study.chosen:
        return []
    return [catalogue().source("retscreen"), catalogue().source("em20")]


def _record_and_scheme(study: Study, system: System) -> Table:
    """Tabulate the facts of the record and of the scheme, side by side."""
    record, scheme = wording.record_lines(study, system), wording.scheme_lines(study, system)
    rows = ((*left, *right) for left, right in zip_longest(record, scheme, fillvalue=("", "")))
    return Table("", tuple(map(TableColumn, ("The record", "", "The scheme", ""))), tuple(rows))


def _duration_table(study: Study, system: System) -> Table:
    heads, flows = wording.duration_rows(study, system)
    columns = (TableColumn(heads[0]), *(TableColumn(head, "centre") for head in heads[1:]))
    return Table("", columns, (tuple(flows),))


def _options_table(study: Study, system: System) -> Table:
    """Tabulate the options that the study compared, with the chosen one in bold."""
    columns = [
        TableColumn(f"{name} ({unit})" if unit else name, "left" if number == 0 else "right")
        for number, (name, unit) in enumerate(wording.option_heads(system))
    ]
    rows = []
    for option in study.options:
        is_chosen = option is study.chosen
        texts = map(unbroken, wording.option_cells(option, system))
        rows.append([_option_cell(text, is_chosen) for text in texts])
    return without_empty_columns(columns, rows)


def _option_cell(text: str, is_chosen: bool) -> Text:
    if text == wording.NONE:
        return cells.NONE
    return bold(text) if is_chosen else text

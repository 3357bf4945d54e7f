"""The first part of a study's calculation sheet: from the river's record to the chosen unit."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from nomogen.chart.energy import study_figures
from nomogen.drawing.options import Options
from nomogen.drawing.type.phrases import glued, listed, unbroken
from nomogen.drawing.type.text import bold, rich
from nomogen.handbook.blocks import Block, Heading, Paragraph, Picture, Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.handbook.inline import reference, with_indices
from nomogen.handbook.sheets.tables import filled, note
from nomogen.hydro.energy import Study, wording
from nomogen.relations.catalogue import catalogue
from nomogen.relations.relation import Source
from nomogen.relations.units import System


def pictures(study: Study, options: Options, key: str) -> list[Picture]:
    return [Picture(figure, options, f"{key}/{figure.id}") for figure in study_figures(study)]


def blocks(study: Study, charts: Sequence[Picture], system: System) -> Iterator[Block]:
    yield Heading("The river")
    yield _givens(study, system)
    yield _durations(study, system)
    yield from map(note, study.record.notes)
    if study.chosen:
        yield Heading("Yearly energy")
        yield Paragraph(glued(wording.outcome(study, study.chosen, system)))
    for warning in study.warnings:
        yield Paragraph(rich(bold("Warning. "), with_indices(warning.text(system))), label="•")
    if study.chosen:
        yield _options(study, system)
    yield from (note(glued(remark.text(system))) for remark in study.notes)
    numbers = listed(reference("figure", chart.key, "", "number") for chart in charts)
    yield note(rich("See figure", "s" * (len(charts) > 1), " ", numbers, "."))


def sources(study: Study) -> list[Source]:
    """A given efficiency is still drawn beside the curves."""
    return [catalogue().source(name) for name in ("retscreen", "em20") if study.chosen]


def _givens(study: Study, system: System) -> Table:
    """The record and the scheme, side by side."""
    sides = (lines(study, system) for lines in (wording.record_lines, wording.scheme_lines))
    rows = ((*left, *right) for left, right in zip_longest(*sides, fillvalue=("", "")))
    return Table("", tuple(map(TableColumn, ("The record", "", "The scheme", ""))), tuple(rows))


def _durations(study: Study, system: System) -> Table:
    heads, flows = wording.duration_rows(study, system)
    columns = (TableColumn(heads[0]), *(TableColumn(head, "centre") for head in heads[1:]))
    return Table("", columns, (tuple(flows),))


def _options(study: Study, system: System) -> Table:
    heads = wording.option_heads(system)
    columns = [
        TableColumn(f"{name} ({unit})" if unit else name, "right" if n else "left")
        for n, (name, unit) in enumerate(heads)
    ]
    rows = [
        [
            cells.NONE if cell == wording.NONE else bold(cell) if option is study.chosen else cell
            for cell in map(unbroken, wording.option_cells(option, system))
        ]
        for option in study.options
    ]
    return filled(columns, rows)

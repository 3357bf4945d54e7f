"""A site's calculation sheet: by itself, or as a chapter of a firm's edition."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from nomogen.drawing.options import Options
from nomogen.drawing.type.phrases import listed
from nomogen.drawing.type.text import italic, rich
from nomogen.figures import compose
from nomogen.handbook.blocks import Block, Chapter, Heading, Paragraph, Picture, paired
from nomogen.handbook.content.cells import reference_entry
from nomogen.handbook.inline import reference, with_indices
from nomogen.handbook.layout.document import shares_last_page, typeset_chapters
from nomogen.handbook.layout.stamp import stamp
from nomogen.handbook.sheets import river, tables
from nomogen.handbook.sheets.figures import Marked, marked_figures, sheet_file
from nomogen.hydro.energy import Study
from nomogen.hydro.sizing import Option, Sizing, wording
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import System

LABEL = "Calculation sheet"


def sheet_pdf(subject: Sizing | Study, options: Options) -> bytes:
    """Return the calculation sheet of a sizing or a study as a PDF, with its figures."""
    from nomogen.drawing import export

    chapter = sheet_chapter(subject, options)
    pdfs = {p.key: export.pdf(compose(p.figure, p.options)) for p in chapter.pictures}
    return stamp(typeset_chapters([chapter], options, LABEL), pdfs)


def sheet_chapter(
    subject: Sizing | Study, options: Options, number: str = "", with_references: bool = True
) -> Chapter:
    """Return the calculation sheet as a chapter: its text, and then its figures.

    A study's sheet starts with the river and the energy, and then sizes the unit that it chose.
    `number`, such as "S2", sets the sheet and its pictures apart from others in a book.
    """
    study, sizing = (subject, subject.sizing) if isinstance(subject, Study) else (None, subject)
    key = f"sheet-{number}"
    label = f"Sheet {number}" if number else LABEL
    system = options.units
    charts = river.pictures(study, options, key) if study else []
    figures = marked_figures(sizing, _one_per_type(sizing), options, key) if sizing else []

    def chapter_with(pictures: Sequence[Picture]) -> Chapter:
        """Write the sheet. Its notes cite the figures in the order of `pictures`."""
        blocks: list[Block] = [Paragraph(sheet_file().energy if study else sheet_file().purpose)]
        if study:
            blocks += river.blocks(study, charts, system)
        if sizing:
            blocks += _sizing_blocks(sizing, figures, pictures, system, of_a_study=bool(study))
        if with_references:
            blocks += _references(study, sizing)
        if number:  # a book's contents list its sheets, but not the parts of each
            blocks = [replace(b, level=2) if isinstance(b, Heading) else b for b in blocks]
        return Chapter(
            key, _title(subject), (*blocks, *pictures), columns=1, label=label, figures_last=True
        )

    pictures = [*charts, *(figure.picture for figure in figures if figure.picture)]
    if study:
        # Half pages go first. The study's odd chart then has a partner, and stays with the others.
        pictures.sort(key=lambda picture: not picture.is_half)
    chapter = chapter_with([*paired(pictures)])
    # A half-page figure is brought forward if it fits under the end of the text.
    half = next((picture for picture in pictures if picture.is_half), None)
    if half and shares_last_page(chapter, half, options):
        others = (picture for picture in pictures if picture is not half)
        return chapter_with([half, *paired(others)])
    return chapter


def _title(subject: Sizing | Study) -> str:
    if isinstance(subject, Study):
        return subject.scheme.name or "Flow and energy"
    return subject.site.name or "Turbine sizing"


def _one_per_type(sizing: Sizing) -> list[Option]:
    """Return each type's option by its first method, with the likeliest type first."""
    return [by_method[0] for by_method in sizing.by_rank()]


def _sizing_blocks(
    sizing: Sizing,
    figures: Sequence[Marked],
    order: Sequence[Picture],
    system: System,
    of_a_study: bool,
) -> Iterator[Block]:
    """Yield the inputs, the results and the warnings, and then a section for each type."""
    yield from _inputs_and_results(sizing, _one_per_type(sizing), system, of_a_study)
    yield from _figure_notes(figures, "", order)
    yield from _warnings(sizing, system, of_a_study)
    for by_method in sizing.by_rank():
        yield from _one_type(by_method, _figure_notes(figures, by_method[0].turbine, order), system)


def _inputs_and_results(
    sizing: Sizing, chosen: Sequence[Option], system: System, of_a_study: bool
) -> Iterator[Block]:
    yield Heading("The chosen unit" if of_a_study else "Inputs")
    yield tables.inputs(sizing, system)
    yield from (tables.note(note.text(system)) for note in sizing.notes)
    yield Heading("Its size" if of_a_study else "Results")
    if chosen:
        yield tables.summary(chosen, system)
    yield from map(tables.note, (*wording.ranking(sizing, system), *wording.summary_notes(sizing)))
    steps = [step for option in chosen for step in option.steps]
    if any(step.low is not None for step in steps):
        yield tables.note(sheet_file().range)
    if any(step.key == "total_concrete" for step in steps):
        yield tables.note(sheet_file().concrete)


def _warnings(sizing: Sizing, system: System, of_a_study: bool) -> Iterator[Block]:
    yield Heading("Warnings on its size" if of_a_study else "Warnings")
    warnings = sizing.all_warnings()
    for number, warning in enumerate(warnings, 1):
        yield Paragraph(with_indices(warning.text(system)), label=f"{number}.")
    if not warnings:
        yield Paragraph("None. The site is inside every range that the sources give.")


def _one_type(
    by_method: Sequence[Option], figure_notes: Iterable[Paragraph], system: System
) -> Iterator[Block]:
    """Yield one type's section: the working of its first method, and then comparisons."""
    option = by_method[0]
    yield Heading(f"{wording.type_title(option.turbine)} turbine")
    yield Paragraph(rich(tables.method_title(option), f" ({option.method.source}):"))
    yield tables.working(option, system)
    remarks = [f"{labels}: {reason}" for labels, reason in wording.gaps(option)]
    remarks += [note.text(system) for note in option.notes]
    if bases := wording.range_bases(option):
        remarks.append(bases)
    yield from (tables.note(remark) for remark in remarks)
    yield from figure_notes
    if len(by_method) > 1:
        yield tables.methods_compared(by_method, system)
    if built := tables.nearest(option, system):
        yield built


def _figure_notes(
    every: Sequence[Marked], turbine: str, order: Sequence[Picture]
) -> Iterator[Paragraph]:
    """Yield notes on which of a type's figures show the site, and which are left out.

    An empty `turbine` selects the figure that covers all types.
    """
    figures = [figure for figure in every if figure.turbine == turbine]
    keys = {figure.picture.key for figure in figures if figure.picture}
    numbers = [reference("figure", p.key, "", "number") for p in order if p.key in keys]
    if numbers:
        which = rich("figures " if len(numbers) > 1 else "figure ", listed(numbers))
        yield tables.note(rich("The site is marked on ", which, "."))
    for figure in figures:
        if figure.picture is None:
            title = italic(figure.figure.title)
            yield tables.note(rich(title, " is left out: the site is off its scale."))


def _references(study: Study | None, sizing: Sizing | None) -> Iterator[Block]:
    """Yield the list of the sources that the sheet uses."""
    cited = {*river.sources(study)} if study else set()
    if sizing:
        steps = (step for option in sizing.options for step in option.steps)
        register = catalogue().source("ornl")  # behind the application chart and the ranking
        cited |= {*wording.sources((*sizing.duty, *steps)), register}
    if cited:
        yield Heading("References")
    for source in sorted(cited, key=lambda s: s.reference.lower()):
        yield Paragraph(reference_entry(source.reference), "reference")

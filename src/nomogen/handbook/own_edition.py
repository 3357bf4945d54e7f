"""A firm's own edition, from its project file."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import get_args

from nomogen.drawing.options import Options
from nomogen.drawing.paper import PaperName
from nomogen.drawing.type.font_choice import checked_font, font_in_use
from nomogen.errors import NomogenError, NomogenWarning
from nomogen.figure_spec import ChapterId, FigureSpec
from nomogen.figures import in_book_order, shipped_figures
from nomogen.handbook.edition import CHAPTERS, TITLE, Edition
from nomogen.handbook.sheets import sheet_chapter
from nomogen.hydro.energy import Study
from nomogen.hydro.sizing import Site, Sizing, size
from nomogen.intake.files import Header
from nomogen.intake.files.project import Project
from nomogen.relations.units import System


def own_edition(
    project: Project,
    paper: PaperName | None = None,
    units: System | None = None,
    font: Path | None = None,
) -> Edition:
    """`paper`, `units` and `font`, where given, override the project's."""
    font = font or _own_font(project)
    options = Options(
        paper=paper or project.paper or "letter",
        units=units or project.units or "si",
        own_units=project.own_units,
        own_label=project.own_label or Options.own_label,
    )
    chapters = CHAPTERS if project.chapters is None else project.chapters
    with font_in_use(font):
        sheets = tuple(
            sheet_chapter(
                _worked(site, f"Site {number}"), options, f"S{number}", "references" not in chapters
            )
            for number, site in enumerate(project.sites, 1)
        )
    try:
        edition = Edition(
            title=project.title or TITLE,
            organisation=project.organisation,
            chapters=chapters,
            options=options,
            sheets=sheets,
            font=font,
        )
    except NomogenError as error:
        raise error.at(f"{project.path}: at chapters") from None
    own = (_housed(figure, chapters) for figure in project.figures)
    return replace(
        edition, figures=tuple(in_book_order([*shipped_figures().values(), *own]).values())
    )


def _worked(site: Site | Study, unnamed: str) -> Sizing | Study:
    return site if isinstance(site, Study) else size(replace(site, name=site.name or unnamed))


def _own_font(project: Project) -> Path | None:
    try:
        checked_font(project.font)
    except NomogenError as error:
        raise error.at(f"{project.path}: at font") from None
    return project.font


def _housed(figure: FigureSpec, chapters: tuple[str, ...]) -> FigureSpec:
    """A firm's own figure is never dropped with its chapter: it moves to the last one kept."""
    if figure.chapter in chapters:
        return figure
    kept = [chapter for chapter in get_args(ChapterId) if chapter in chapters]
    if not kept:
        raise NomogenError(
            f"{figure.origin}: the edition has no chapter that holds figures. "
            f"Add {figure.chapter!r} to the project's chapters."
        )
    if figure.chapter != Header().chapter:
        warnings.warn(
            f"{figure.origin}: the chapter {figure.chapter!r} is left out, so the figure is bound "
            f"in {kept[-1]!r}. Set its chapter to choose another.",
            NomogenWarning,
            stacklevel=2,
        )
    return replace(figure, chapter=kept[-1])

"""Making a firm's own edition of the handbook from its project file."""

import warnings
from dataclasses import replace
from pathlib import Path
from typing import get_args

from nomogen.drawing.options import Options
from nomogen.drawing.paper import PaperName
from nomogen.drawing.type.font_choice import checked_font, font_in_use
from nomogen.errors import NomogenError, NomogenWarning, errors_at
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
    """Return the edition that a project describes, with a calculation sheet for each site.

    `paper`, `units` and `font`, where given, override those of the project.
    """
    font = font or _own_font(project)
    options = Options(
        paper=paper or project.paper or "letter",
        units=units or project.units or "si",
        own_units=project.own_units,
        own_label=project.own_label or Options.own_label,
    )
    chapters = CHAPTERS if project.chapters is None else project.chapters
    with_references = "references" not in chapters  # each sheet then lists its own
    sheets = []
    with font_in_use(font):
        for number, site in enumerate(project.sites, 1):
            subject = _sized(site, default_name=f"Site {number}")
            sheets.append(sheet_chapter(subject, options, f"S{number}", with_references))
    with errors_at(f"{project.path}: at chapters"):
        edition = Edition(
            title=project.title or TITLE,
            organisation=project.organisation,
            chapters=chapters,
            options=options,
            sheets=tuple(sheets),
            font=font,
        )
    own = (_in_kept_chapter(figure, chapters) for figure in project.figures)
    figures = in_book_order([*shipped_figures().values(), *own])
    return replace(edition, figures=tuple(figures.values()))


def _sized(site: Site | Study, default_name: str) -> Sizing | Study:
    """Size a site. A study has already sized its unit, and is returned as it is."""
    if isinstance(site, Study):
        return site
    return size(replace(site, name=site.name or default_name))


def _own_font(project: Project) -> Path | None:
    """Return the path of the project's font, if it has one, after checking that it opens."""
    with errors_at(f"{project.path}: at font"):
        checked_font(project.font)
    return project.font


def _in_kept_chapter(figure: FigureSpec, chapters: tuple[str, ...]) -> FigureSpec:
    """Return a firm's own figure, moved to the last chapter that is kept if its own is left out."""
    if figure.chapter in chapters:
        return figure
    kept = [chapter for chapter in get_args(ChapterId) if chapter in chapters]
    if not kept:
        raise NomogenError(
            f"{figure.origin}: the edition has no chapter that holds figures. "
            f"Add {figure.chapter!r} to the project's chapters."
        )
    default_chapter = Header().chapter
    if figure.chapter != default_chapter:
        warnings.warn(
            f"{figure.origin}: the chapter {figure.chapter!r} is left out, so the figure is bound "
            f"in {kept[-1]!r}. Set its chapter to choose another.",
            NomogenWarning,
            stacklevel=2,
        )
    return replace(figure, chapter=kept[-1])

"""What goes into one edition of the handbook."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import get_args

from nomogen.drawing.options import Options
from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import ChapterId, FigureSpec
from nomogen.figures import shipped_figures
from nomogen.handbook.blocks import Chapter, Picture

TITLE = "Sizing Hydraulic Turbines"
SUBTITLE = "Nomographs and experience curves for preliminary design"
APPENDICES = ("atlas", "relations", "units", "corrections", "references")
MAIN_CHAPTERS = tuple(key for key in get_args(ChapterId) if key not in APPENDICES)
CHAPTERS = MAIN_CHAPTERS + APPENDICES


@dataclass(frozen=True)
class Edition:
    """The title, chapters, figures and options of one edition of the handbook.

    `figures` are in the order of the book. All are drawn, but only those of `chapters` are in it.
    `sheets` are the calculation sheets of a firm's sites, which come before the appendices.
    `font` is a font file that supplies the letters that STIX lacks.
    """

    title: str = TITLE
    organisation: str = ""
    chapters: tuple[str, ...] = CHAPTERS
    figures: tuple[FigureSpec, ...] = field(
        default_factory=lambda: tuple(shipped_figures().values())
    )
    options: Options = field(default_factory=Options)
    sheets: tuple[Chapter, ...] = ()
    font: Path | None = None

    def __post_init__(self) -> None:
        for key in self.chapters:
            if key not in CHAPTERS:
                raise unknown("chapter", key, CHAPTERS)
        if not self.chapters and not self.sheets:
            raise NomogenError("the edition has no chapters and no sites. Name at least one.")

    @property
    def names(self) -> tuple[str, ...]:
        """The texts that a firm may have written, for a warning to quote if letters are missing."""
        titles = (*(sheet.title for sheet in self.sheets), *(f.title for f in self.figures))
        return self.title, self.organisation, self.options.own_label, *titles

    @property
    def bound_figures(self) -> tuple[FigureSpec, ...]:
        """The figures of the chapters that this edition includes."""
        return tuple(figure for figure in self.figures if figure.chapter in self.chapters)

    @property
    def sheet_pictures(self) -> tuple[Picture, ...]:
        """The figures of the calculation sheets, each of which has a site marked on it."""
        return tuple(picture for sheet in self.sheets for picture in sheet.pictures)

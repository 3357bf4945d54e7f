"""Figures alone, one to a page, to take to a site: the field kit, then the others to work on."""

from collections.abc import Sequence

from nomogen.figure_spec import FigureSpec
from nomogen.handbook.blocks import Chapter, Picture
from nomogen.handbook.edition import Edition
from nomogen.handbook.layout.document import typeset_chapters
from nomogen.handbook.layout.stamp import Typeset

_APPLICATION_FORMS = ("application", "direct-drive")
# It backs the kit's last leaf, since the design sheets give the setting only at sea level.
_MAKEWEIGHT = "turbine-setting"


def typeset_field_sheets(edition: Edition) -> Typeset:
    """The kit is whole in every edition; the other sheets go with their chapters."""
    kit = _kit(edition.figures)
    others = (f for f in edition.bound_figures if _is_worked_on(f) and f not in kit)
    sheets = Chapter(
        "field-sheets", "", tuple(Picture(f, edition.options) for f in (*kit, *others))
    )
    return typeset_chapters(
        [sheets], edition.options, f"{edition.title}: field sheets", edition.organisation
    )


def _is_worked_on(figure: FigureSpec) -> bool:
    """The flow chapter's charts are for a pencil, as nomographs are; the others show evidence."""
    return figure.kind == "nomograph" or (figure.chapter == "flow" and figure.extent == "full")


def _kit(figures: Sequence[FigureSpec]) -> list[FigureSpec]:
    """An even number of pages, to print on both sides."""
    kit = [
        *(f for f in figures if f.body.get("form") in _APPLICATION_FORMS and f.extent == "full"),
        *(f for f in figures if "design" in f.body),
    ]
    return kit + [f for f in figures if f.id == _MAKEWEIGHT and len(kit) % 2]

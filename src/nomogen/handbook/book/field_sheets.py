"""The field sheets: figures alone, without the text, to print and take to a site.

The "kit" comes first: the application charts and the design sheets. The other figures that a
reader works on with a pencil follow it.
"""

from collections.abc import Sequence

from nomogen.figure_spec import FigureSpec
from nomogen.handbook.blocks import Chapter, Picture
from nomogen.handbook.edition import Edition
from nomogen.handbook.layout.document import typeset_chapters
from nomogen.handbook.layout.stamp import Typeset

_APPLICATION_FORMS = ("application", "direct-drive")
# The figure that fills an odd last page. The design sheets give the setting only at sea level.
_FILLER = "turbine-setting"


def typeset_field_sheets(edition: Edition) -> Typeset:
    """Typeset the field sheets, with an empty box for each figure.

    The kit is whole in every edition. Any other figure is included only if its chapter is.
    """
    kit = _kit(edition.figures)
    others = (f for f in edition.bound_figures if _is_worked_on(f) and f not in kit)
    sheets = Chapter(
        "field-sheets", "", tuple(Picture(f, edition.options) for f in (*kit, *others))
    )
    return typeset_chapters(
        [sheets], edition.options, f"{edition.title}: field sheets", edition.organisation
    )


def _is_worked_on(figure: FigureSpec) -> bool:
    """Whether a reader works on the figure with a pencil.

    That is so for nomographs and for the flow chapter's full-page charts. Others show evidence.
    """
    return figure.kind == "nomograph" or (figure.chapter == "flow" and figure.extent == "full")


def _kit(figures: Sequence[FigureSpec]) -> list[FigureSpec]:
    """List the kit's figures. They fill an even number of pages, to print on both sides."""
    kit = [
        *(f for f in figures if f.body.get("form") in _APPLICATION_FORMS and f.extent == "full"),
        *(f for f in figures if "design" in f.body),
    ]
    if len(kit) % 2 == 1:
        kit += [f for f in figures if f.id == _FILLER]
    return kit

"""From a design sheet's file to its scene."""

from functools import partial

from nomogen.design_sheet.notes import GALLERY_REMARK, DesignSheetNotes
from nomogen.design_sheet.spec import problem_spec
from nomogen.drawing.options import Options
from nomogen.drawing.scene import Scene
from nomogen.figure_spec import FigureSpec
from nomogen.nomograph.compose import PageExtras, draw
from nomogen.sketch import inset


def compose(figure: FigureSpec, options: Options) -> Scene:
    """Draws a design sheet. One isopleth needs no key, so a sketch of the turbine stands there."""
    spec = problem_spec(figure)
    extras = PageExtras(
        shared_line_notes=DesignSheetNotes,
        inset=partial(inset, spec.entry.design, figure.catalogue),
        remarks=(GALLERY_REMARK,),
    )
    return draw(spec, options, extras)

"""A nomograph's file laid out as a scene."""

from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from nomogen.drawing.account import Account
from nomogen.drawing.least_height import NoRoom, at_chosen_height
from nomogen.drawing.options import Options
from nomogen.drawing.scene import Box, Item, Scene, moved
from nomogen.drawing.type.notation import equation
from nomogen.drawing.type.text import Text, joined, plain
from nomogen.figure_spec import FigureSpec
from nomogen.nomograph.attempts import MARGIN, drawable
from nomogen.nomograph.layout import Diagram, page
from nomogen.nomograph.layout.page import TextBlock
from nomogen.nomograph.lettering import (
    Notes,
    SheetNotes,
    callouts,
    diagram_ink,
    example,
    key,
    readings_table,
    scatters,
    titles,
)
from nomogen.nomograph.problem import Problem, relations_of

__all__ = ["MARGIN", "NomographScene", "compose", "lay_out", "relations_of"]

_HEAD_ROOM = 2.6
_FOOT_ROOM = 3.6
_SHORTEST_FRAME, _SHORTEST_CHOSEN = 90.0, 60.0  # on a page, and where a height is asked for
_NARROW_FRAME, _BRIEF_FRAME = 102.0, 72.0  # a figure of chosen width grows taller to keep these


@dataclass(frozen=True)
class PageLayout:
    """`words` are the title block and notes. x is measured from the left margin."""

    size: tuple[float, float]
    notes: Notes
    words: list[Item]
    key: Box | None
    field: Box


@dataclass(frozen=True)
class NomographScene(Scene):
    """With the `notes` that it was drawn from, whose diagram stands MARGIN further left."""

    notes: Notes = field(kw_only=True, compare=False, repr=False)


def compose(figure: FigureSpec, options: Options) -> Scene:
    return at_chosen_height(partial(_scene, figure), options)


# Formulas are tried where they have no value, and NaN then marks what is not to be drawn.
@np.errstate(all="ignore")
def lay_out(figure: FigureSpec, options: Options) -> PageLayout:
    problem, diagram = drawable(figure, options)
    site = problem.read(options.site, options.units) if options.site else None
    scatter, worked = scatters(problem, options.band), example(problem, diagram, options.units)
    kind = SheetNotes if diagram.is_sheet else Notes
    # A sheet's gauges stand apart from their scales, which suits only those of one length.
    gauges = {answer: own for answer, own in scatter.items() if own.factor or not diagram.is_sheet}
    return _sheet(figure, kind(problem, diagram, scatter, gauges, worked, site, options))


@np.errstate(all="ignore")
def _scene(figure: FigureSpec, options: Options) -> Scene:
    sheet = lay_out(figure, options)
    while True:
        notes = sheet.notes
        ink = diagram_ink(
            notes.diagram,
            notes.example,
            notes.site,
            notes.gauges,
            options.units,
            sheet.field,
            not notes.diagram.is_sheet,
        )
        if ink.gauged == notes.gauges.keys():
            break
        # The notes speak only of the gauges that found room.
        drawn = {answer: s for answer, s in notes.gauges.items() if answer in ink.gauged}
        sheet = _sheet(figure, replace(notes, gauges=drawn))
    items = (moved(item, MARGIN, 0) for item in (*sheet.words, *ink.items, *_key(sheet)))
    description = _description(notes.problem)
    return NomographScene(*sheet.size, tuple(items), figure.title, description, notes=notes)


def _key(sheet: PageLayout) -> list[Item]:
    """A design sheet has one isopleth, and more need of a sketch."""
    notes, problem = sheet.notes, sheet.notes.problem
    if sheet.key and problem.entry.design:
        from nomogen.sketch import inset

        return inset(problem.entry.design, problem.catalogue, sheet.key)
    return key(notes.diagram, notes.example, problem.samples, sheet.key) if sheet.key else []


def _sheet(figure: FigureSpec, notes: Notes) -> PageLayout:
    options, diagram = notes.options, notes.diagram
    width, height = options.size(figure.extent)
    measure, relations = width - 2 * MARGIN, [answer.relation for answer in notes.problem.answers]
    title = (
        TextBlock([], -_HEAD_ROOM)
        if options.brief
        else page.title_block(figure.title, relations, measure)
    )
    rows = 0 if diagram.is_sheet else 2 if notes.site else 1
    # Headings and notes change a little with the height that they leave, so they are set again.
    above = below = 0.0
    foot, key_box = _foot(notes, measure)
    for _ in range(3):
        over, under = _overhang(notes.diagram, measure, options)
        wanted = MARGIN + title.height + _HEAD_ROOM + over
        wanted_below = MARGIN + foot.height + _FOOT_ROOM + callouts.ROW * rows + under
        if wanted < above + 1 and wanted_below < below + 1:
            break
        above, below = max(above, wanted), max(below, wanted_below)
        if options.grows:
            least = round(above + below + (_BRIEF_FRAME if options.brief else _NARROW_FRAME))
            height = max(min(height, int(min(options.tallest, height))), least)
        if height - above - below < (
            _SHORTEST_CHOSEN if options.height or options.brief else _SHORTEST_FRAME
        ):
            raise NoRoom("its title, names and notes leave no room for the scales. Shorten them.")
        notes = replace(notes, diagram=diagram.between(below, height - above))
        foot, key_box = _foot(notes, measure)
    top = MARGIN + foot.height
    return PageLayout(
        size=(width, height),
        notes=notes,
        words=title.hung_from(height - MARGIN) + foot.hung_from(top),
        key=key_box and key_box._replace(bottom=key_box.bottom + top, top=key_box.top + top),
        field=Box(0, top + 0.6, measure, height - MARGIN - max(title.height + 0.6, 0)),
    )


def _overhang(diagram: Diagram, measure: float, options: Options) -> tuple[float, float]:
    """How far the names of the scales reach above the frame, and below it."""
    heights = np.ravel([label.corners()[:, 1] for label in titles(diagram, measure, options.units)])
    return max(heights.max() - diagram.top, 0), max(diagram.bottom - heights.min(), 0)


def _foot(notes: Notes, measure: float) -> tuple[TextBlock, Box | None]:
    """All that stands under the scales, and the box in it for the key."""
    problem, options = notes.problem, notes.options
    if options.brief:
        credit = Account(tuple(("", answer.relation) for answer in problem.answers)).credit
        lines: list[Text] = [
            joined(" ", list(notes.legend())),
            credit * (options.notes == "source"),
        ]
        return page.legend_block(lines, measure), None
    block, box = page.notes_block(notes.paragraphs(), measure, sketch=bool(problem.entry.design))
    if not notes.diagram.is_sheet:
        return block, box
    table = readings_table(list(problem.samples), notes.example, notes.site, options.units, measure)
    lower = box._replace(bottom=box.bottom - table.height, top=box.top - table.height)
    return TextBlock(
        table.items + block.hung_from(-table.height), table.height + block.height
    ), lower


def _description(problem: Problem) -> str:
    relations = (answer.relation for answer in problem.answers)
    solved = (f"{plain(equation(r))}{f' ({r.citation})' if r.citation else ''}" for r in relations)
    return f"A nomograph that solves {'; '.join(solved)}."

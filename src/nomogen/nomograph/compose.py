"""From a nomograph's file to its scene: the title on top, the diagram, and the notes below."""

from collections.abc import Callable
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
    SharedLineNotes,
    callouts,
    diagram_ink,
    example,
    key,
    readings_table,
    scatters,
    titles,
)
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.spec import ProblemSpec, problem_spec

__all__ = ["MARGIN", "NomographScene", "PageExtras", "compose", "draw", "lay_out"]

# Lengths in mm. The frame is the band of the page that the scales fill.
_SPACE_UNDER_TITLE = 2.6
_SPACE_OVER_NOTES = 3.6
_TEXT_CLEARANCE = 0.6  # between the diagram's lettering and the title or the notes
_SHORTEST_FRAME = 90.0  # on a page; with less, the words are too long
_SHORTEST_CHOSEN_FRAME = 60.0  # where the user asks for a height or for brief notes
_GROWN_FRAME, _GROWN_BRIEF_FRAME = 102.0, 72.0  # a figure of chosen width grows to keep these
_FITTING_PASSES = 3  # each sets the headings and notes again, for the frame that they left
_SETTLED = 1.0  # a pass that asks for less extra room than this is the last


@dataclass(frozen=True)
class PageExtras:
    """What a caller may put on the page besides what the engine draws."""

    shared_line_notes: type[SharedLineNotes] = SharedLineNotes
    """The class that writes the notes, if the answers share lines."""
    inset: Callable[[Box], list[Item]] | None = None
    """Draws a picture in the given box, which takes the place of the key."""
    remarks: tuple[str, ...] = ()
    """Sentences for a reader who uses the nomograph on a screen, away from its notes."""


@dataclass(frozen=True)
class PageLayout:
    """A page with everything placed but the diagram's ink. x is measured from the left margin."""

    size: tuple[float, float]
    notes: Notes
    """They hold the diagram, stretched to its final height."""
    words: list[Item]
    """The title block and the notes, as drawn."""
    key_box: Box | None
    diagram_box: Box
    """The room between the title and the notes."""


@dataclass(frozen=True)
class NomographScene(Scene):
    """A nomograph's scene, with what the gallery needs to lay a straightedge on it.

    The diagram in `notes` stands MARGIN further left than its ink. `remarks` are the caller's.
    """

    notes: Notes = field(kw_only=True, compare=False, repr=False)
    remarks: tuple[str, ...] = field(kw_only=True, compare=False, repr=False)


def compose(figure: FigureSpec, options: Options) -> Scene:
    """Draws a plain nomograph from its file."""
    return draw(problem_spec(figure), options, PageExtras())


def draw(spec: ProblemSpec, options: Options, extras: PageExtras) -> Scene:
    """Draws any nomograph. If the chosen height is too small, the error gives one that will do."""
    return at_chosen_height(partial(_scene, spec, extras), options)


# Formulas are tried where they have no value, and NaN then marks what is not to be drawn.
@np.errstate(all="ignore")
def lay_out(spec: ProblemSpec, options: Options, extras: PageExtras) -> PageLayout:
    """Chooses the diagram, writes its notes, and shares the page between them."""
    problem, diagram = drawable(spec, options)
    site = problem.read(options.site, options.units) if options.site else None
    scatter, worked = scatters(problem, options.band), example(problem, diagram, options.units)
    if diagram.shares_lines:
        # Gauges then stand apart from their scales, so only one of constant length is of use.
        gauges = {answer: own for answer, own in scatter.items() if own.factor}
        notes: Notes = extras.shared_line_notes(
            problem, diagram, scatter, gauges, worked, site, options
        )
    else:
        notes = Notes(problem, diagram, scatter, scatter, worked, site, options)
    return _fit_page(notes, extras)


@np.errstate(all="ignore")
def _scene(spec: ProblemSpec, extras: PageExtras, options: Options) -> Scene:
    """Lays out the page and inks it, and does both again if a gauge finds no room."""
    layout = lay_out(spec, options, extras)
    while True:
        notes = layout.notes
        ink = diagram_ink(
            notes.diagram,
            notes.example,
            notes.site,
            notes.gauges,
            options.units,
            layout.diagram_box,
        )
        if ink.gauged == notes.gauges.keys():
            break
        # The notes speak only of the gauges that found room.
        drawn = {answer: s for answer, s in notes.gauges.items() if answer in ink.gauged}
        layout = _fit_page(replace(notes, gauges=drawn), extras)
    items = (*layout.words, *ink.items, *_key_or_inset(layout, extras))
    return NomographScene(
        *layout.size,
        tuple(moved(item, MARGIN, 0) for item in items),
        spec.figure.title,
        _description(notes.problem),
        notes=notes,
        remarks=extras.remarks,
    )


def _key_or_inset(layout: PageLayout, extras: PageExtras) -> list[Item]:
    if layout.key_box is None:
        return []
    if extras.inset:
        return extras.inset(layout.key_box)
    notes = layout.notes
    return key(notes.diagram, notes.example, notes.problem.samples, layout.key_box)


def _fit_page(notes: Notes, extras: PageExtras) -> PageLayout:
    """Sets the title and the notes, and stretches the diagram to fill the height between them.

    The headings and the notes change a little with that height, so they are set again.
    """
    figure, options, diagram = notes.problem.spec.figure, notes.options, notes.diagram
    width, height = options.size(figure.extent)
    measure = width - 2 * MARGIN
    if options.brief:
        title = TextBlock([], -_SPACE_UNDER_TITLE)  # no title, and no space under it
    else:
        relations = [answer.relation for answer in notes.problem.answers]
        title = page.title_block(figure.title, relations, measure)
    shortest = _SHORTEST_CHOSEN_FRAME if options.height or options.brief else _SHORTEST_FRAME
    values_height = callouts.ROW * _value_rows(notes)
    above = below = 0.0  # the frame's distances from the top and the bottom of the figure
    footer, key_box = _footer(notes, measure, extras)
    for _ in range(_FITTING_PASSES):
        over, under = _overhang(notes.diagram, measure, options)
        wanted_above = MARGIN + title.height + _SPACE_UNDER_TITLE + over
        wanted_below = MARGIN + footer.height + _SPACE_OVER_NOTES + values_height + under
        if wanted_above < above + _SETTLED and wanted_below < below + _SETTLED:
            break
        above, below = max(above, wanted_above), max(below, wanted_below)
        if options.grows:
            least = round(above + below + (_GROWN_BRIEF_FRAME if options.brief else _GROWN_FRAME))
            height = max(int(min(options.tallest, height)), least)
        if height - above - below < shortest:
            raise NoRoom("its title, names and notes leave no room for the scales. Shorten them.")
        notes = replace(notes, diagram=diagram.stretched_to(below, height - above))
        footer, key_box = _footer(notes, measure, extras)
    footer_top = MARGIN + footer.height
    title_bottom = height - MARGIN - max(title.height + _TEXT_CLEARANCE, 0)
    return PageLayout(
        size=(width, height),
        notes=notes,
        words=title.hung_from(height - MARGIN) + footer.hung_from(footer_top),
        key_box=_raised(key_box, footer_top) if key_box else None,
        diagram_box=Box(0, footer_top + _TEXT_CLEARANCE, measure, title_bottom),
    )


def _value_rows(notes: Notes) -> int:
    """How many rows of values stand under the scales: one for the example and one for a site."""
    if notes.diagram.shares_lines:
        return 0  # the values are in a table
    return 2 if notes.site else 1


def _overhang(diagram: Diagram, measure: float, options: Options) -> tuple[float, float]:
    """How far the names of the scales reach above the frame, and below it."""
    heights = np.ravel([label.corners()[:, 1] for label in titles(diagram, measure, options.units)])
    return max(heights.max() - diagram.top, 0), max(diagram.bottom - heights.min(), 0)


def _footer(notes: Notes, measure: float, extras: PageExtras) -> tuple[TextBlock, Box | None]:
    """All that stands under the scales, and the box in it for the key."""
    problem, options = notes.problem, notes.options
    if options.brief:
        credit = Account(tuple(("", answer.relation) for answer in problem.answers)).credit
        lines: list[Text] = [
            joined(" ", list(notes.legend())),
            credit if options.notes == "source" else "",
        ]
        return page.legend_block(lines, measure), None
    block, box = page.notes_block(notes.paragraphs(), measure, has_inset=bool(extras.inset))
    if not notes.diagram.shares_lines:
        return block, box
    table = readings_table(list(problem.samples), notes.example, notes.site, options.units, measure)
    both = TextBlock(table.items + block.hung_from(-table.height), table.height + block.height)
    return both, _raised(box, -table.height)


def _raised(box: Box, rise: float) -> Box:
    return box._replace(bottom=box.bottom + rise, top=box.top + rise)


def _description(problem: Problem) -> str:
    """The scene in one sentence, for a reader who cannot see it."""
    solved = []
    for answer in problem.answers:
        text, citation = plain(equation(answer.relation)), answer.relation.citation
        solved.append(f"{text} ({citation})" if citation else text)
    return f"A nomograph that solves {'; '.join(solved)}."

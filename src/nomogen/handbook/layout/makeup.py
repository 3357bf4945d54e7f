"""Page make-up: choosing which of a chapter's text and figures go on each page.

The text runs on in order, and the figures float, also in order, to fill the room that it leaves.
Each possible page has a cost, which rises with its white space and with the distance of its
figures from their mentions. A search finds the series of pages with the least total cost.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from operator import attrgetter
from typing import Literal, NamedTuple

from nomogen.handbook.layout.galley import FLOAT_GAP, SLACK, Filling, Galley
from nomogen.handbook.layout.strip import Float, Strip

FigureRule = Literal["last", "beside", "anywhere"]
"""Where figures may go: after the text, also on its pages, or also on pages that interrupt it."""

_FULL_ENOUGH = 0.68  # share of a page; a page with less justifies interrupting the text
_OTHER_LEADINGS = (1.06, 0.95)  # factors on line spacing, small enough to pass unnoticed
_LEAST_TEXT = 60.0  # points, or about four lines; a reader would miss fewer beside a figure

# The costs have no unit, and only their ratios matter. A page that is a third empty costs about 7.
_PAGE = 0.2  # for every page, so that fewer are preferred
_EMPTINESS = 180.0  # times the cube of the empty share, so that one large gap costs most
_STUB = 4.0  # the most for a last page that holds little, if figures are on earlier pages
_STUB_BELOW = 0.45  # the filled share of that page at which this cost has fallen to nothing
_RAGGEDNESS = 4.0  # times the share of a page by which its last column falls short
_BETWEEN_SECTIONS = 0.12  # for each page of figures between two sections
_WITHIN_SECTION = 0.6  # for each page of figures within a section
_EARLINESS = 2.0  # for each page of text between a figure and its later mention
_LATENESS = 0.01  # for each figure that is mentioned but not yet placed, after a page with text
_PASSED_OVER = 0.6  # more, if the first of those figures could have shared a page with text
_GOOD_ENOUGH = 1.7  # a chapter's cost, apart from `_PAGE`, above which other leadings are tried
_OTHER_LEADING = 0.3  # what another leading must save to be used


@dataclass(frozen=True)
class Page:
    """What one page holds: its areas of text, and the positions of its figures in the chapter.

    `end` is how many of the chapter's strips are set when this page is done.
    """

    areas: Filling
    floats: range
    end: int

    @property
    def text_height(self) -> float:
        return sum(area.before + area.height for area in self.areas)


class MakeUp(NamedTuple):
    """A chapter's pages, their total cost, and its strips at the leading that was chosen."""

    cost: float
    strips: Sequence[Strip]
    pages: tuple[Page, ...]


def make_up(
    strips: Sequence[Strip], floats: Sequence[Float], height: float, figures_last: bool = False
) -> MakeUp:
    """Divide a chapter into pages, each `height` tall.

    Pages of figures wait until the text of their part has ended, unless that would leave a page
    a third empty. The next part waits for them.
    """
    if figures_last:
        return _cheapest(strips, floats, height, "last")
    unbroken = _with_best_leading(strips, floats, height, "beside")
    if all(_filled_share(floats, page, height) > _FULL_ENOUGH for page in unbroken.pages[:-1]):
        return unbroken
    return _with_best_leading(strips, floats, height, "anywhere")


def floats_height(floats: Sequence[Float], chosen: range) -> float:
    """Return the height of the `chosen` figures one above another, with the gaps between them."""
    return sum(floats[n].strip.height for n in chosen) + FLOAT_GAP * max(0, len(chosen) - 1)


def _with_best_leading(
    strips: Sequence[Strip], floats: Sequence[Float], height: float, rule: FigureRule
) -> MakeUp:
    """Make up the pages. If they come out badly, try a slightly looser and a tighter leading."""
    best = _cheapest(strips, floats, height, rule)
    for scale in _OTHER_LEADINGS:
        if best.cost - _PAGE * len(best.pages) > _GOOD_ENOUGH:
            scaled = [replace(s, height=s.height * scale, before=s.before * scale) for s in strips]
            other = _cheapest(scaled, floats, height, rule)
            if other.cost < best.cost - _OTHER_LEADING:
                best = other
    return best


def _cheapest(
    strips: Sequence[Strip], floats: Sequence[Float], height: float, rule: FigureRule
) -> MakeUp:
    """Find the series of pages with the least total cost, by an A* search.

    A state is (strips set, figures placed), and each page leads from one state to another.
    The estimate of the cost still to come is that of the pages that the other figures would fill.
    """
    galley = Galley(strips)
    start, goal = (0, 0), (len(strips), len(floats))
    estimates = [
        _PAGE * sum(figure.strip.height for figure in floats[placed:]) / height
        for placed in range(len(floats) + 1)
    ]
    best: dict[tuple[int, int], tuple[float, tuple[Page, ...]]] = {start: (0.0, ())}
    frontier = [(0.0, start)]
    while True:
        _, state = heappop(frontier)
        cost, pages = best[state]
        if state == goal:
            return MakeUp(cost, strips, pages)
        for page in _possible_pages(galley, floats, *state, height):
            if _is_early(floats, page) and not _may_come_early(page, rule):
                continue
            reached = (page.end, page.floats.stop)
            ends_text = bool(page.areas) and page.end == len(strips)
            is_last = reached == goal or (rule == "last" and ends_text)
            total = cost + _cost(galley, floats, page, height, is_last)
            if reached not in best or total < best[reached][0]:
                best[reached] = (total, (*pages, page))
                heappush(frontier, (total + estimates[page.floats.stop], reached))


def _possible_pages(
    galley: Galley, floats: Sequence[Float], strips_set: int, figures_placed: int, height: float
) -> Iterator[Page]:
    """Yield each page that could come next: with no figure, then with one, and so on."""
    for next_figure in range(figures_placed, len(floats) + 1):
        chosen = range(figures_placed, next_figure)
        taken = floats_height(floats, chosen)
        if taken > height + SLACK and len(chosen) > 1:
            return
        room = height
        if chosen:
            part = floats[chosen[-1]].part
            if strips_set < part.start:
                return
            # A page of figures alone may not come before the heading of their part.
            if strips_set > part.start or not part:
                yield Page((), chosen, strips_set)
            room = height - taken - FLOAT_GAP
        # The text may not go beyond the part of a figure that is still to be placed.
        stop = floats[next_figure].part.stop if next_figure < len(floats) else len(galley.strips)
        text = range(strips_set, stop)
        if text and room >= _LEAST_TEXT:
            for filling in galley.fillings(text, room, force=not chosen):
                yield Page(filling, chosen, filling[-1].end)


def _is_early(floats: Sequence[Float], page: Page) -> bool:
    """Whether the page has figures, and some text of their part is still to come."""
    return bool(page.floats) and page.end < floats[page.floats[-1]].part.stop


def _may_come_early(page: Page, rule: FigureRule) -> bool:
    """Whether `rule` lets this page have figures before the text of their part has ended."""
    return rule == "anywhere" or (rule == "beside" and bool(page.areas))


def _filled_share(floats: Sequence[Float], page: Page, height: float) -> float:
    return min(1.0, (page.text_height + floats_height(floats, page.floats)) / height)


def _cost(
    galley: Galley, floats: Sequence[Float], page: Page, height: float, is_last: bool
) -> float:
    """Return the cost of one page. A last page is allowed to be partly empty."""
    filled = _filled_share(floats, page, height)
    cost = _PAGE
    if not is_last:
        empty = 1 - filled
        cost = cost + _EMPTINESS * empty**3 + empty
    elif page.floats.start > 0:
        cost += _STUB * max(0.0, 1 - filled / _STUB_BELOW)

    page_of_text = 2 * height  # the depth of galley in two columns
    for number in page.floats:
        to_mention = galley.depths[floats[number].anchor] - galley.depths[page.end]
        cost += _EARLINESS * max(0.0, to_mention) / page_of_text

    if not page.areas:
        if _is_early(floats, page):
            cost += _BETWEEN_SECTIONS if galley.opens_section(page.end) else _WITHIN_SECTION
        return cost

    if page.end < len(galley.strips):
        lowest = page.areas[-1]
        cost += _RAGGEDNESS * (lowest.height - galley.height(lowest.columns[-1])) / height
    mentioned = bisect_right(floats, page.end, key=attrgetter("anchor"))
    waiting = floats[page.floats.stop : mentioned]
    cost += _LATENESS * len(waiting)
    if waiting and waiting[0].strip.height < height - _LEAST_TEXT:
        cost += _PASSED_OVER
    return cost

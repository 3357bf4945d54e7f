"""Page make-up: text runs on in balanced columns, and figures float to fill what it leaves.

Every way of sharing a chapter's figures among its pages is weighed, and the one that leaves the
least white space and keeps the figures nearest their mentions is taken.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import accumulate
from operator import attrgetter
from typing import Literal, NamedTuple

from nomogen.handbook.layout.strip import Float, Strip

Figures = Literal["last", "beside", "anywhere"]
"""Where figures may go: after the text, also on its pages, or also on pages that interrupt it."""

FLOAT_GAP = 10.0
_FULL_ENOUGH = 0.68
_SLACK = 0.01
_SHORTER_PAGES = (0.97, 0.92, 0.84)  # of the room for text, to spread a shortage over pages
_LINES_TO_A_GAP = 10
_OTHER_LEADINGS = (1.06, 0.95)
_LEFT_LONGER = 14.0  # the left column is the longer, unless that unbalances them by this much
_LEAST_TEXT = 60.0  # under a figure, fewer lines than this are overlooked

# What the make-up weighs; a page left a third empty costs about 7.
_EMPTINESS = 180.0  # times the cube of the empty share
_PAGE = 0.2
_GOOD_ENOUGH, _OTHER_LEADING = 1.7, 0.3
_STUB, _STUB_BELOW = 4.0, 0.45  # for a last page that holds little
_RAGGEDNESS = 4.0  # times the share of a page by which its last column falls short
_INTERLUDE = 0.12  # for each page of figures between two sections
_INTERRUPTION = 0.6  # for each page of figures within a section
_EARLINESS = 2.0  # for each page of text between a figure and its later mention
_LATENESS = 0.01  # for each figure still waiting, after a page with text
_PASSED_OVER = 0.6  # more, if the first of them could have shared the page


class TextArea(NamedTuple):
    """Text across the page: one wide column or two narrow ones, each a range of strips."""

    columns: tuple[range, ...]
    before: float
    height: float


@dataclass(frozen=True)
class Page:
    bands: tuple[TextArea, ...]
    floats: range
    end: int
    """How many strips are set when this page is done."""

    @property
    def text_height(self) -> float:
        return sum(band.before + band.height for band in self.bands)


class MakeUp(NamedTuple):
    """`strips` are the chapter's, at the leading that was chosen."""

    cost: float
    strips: Sequence[Strip]
    pages: tuple[Page, ...]


def make_up(
    strips: Sequence[Strip], floats: Sequence[Float], height: float, figures_last: bool = False
) -> MakeUp:
    """A chapter's pages, each `height` tall.

    Pages of figures wait until the text of their part has ended, unless that would leave a page
    a third empty. The next part waits for them.
    """
    if figures_last:
        return _best(strips, floats, height, "last")
    unbroken = _leaded(strips, floats, height, "beside")
    if all(_filled(floats, page, height) > _FULL_ENOUGH for page in unbroken.pages[:-1]):
        return unbroken
    return _leaded(strips, floats, height, "anywhere")


def _leaded(
    strips: Sequence[Strip], floats: Sequence[Float], height: float, figures: Figures
) -> MakeUp:
    """If the pages fall badly, the leading gives a little."""
    best = _best(strips, floats, height, figures)
    for scale in _OTHER_LEADINGS:
        if best.cost - _PAGE * len(best.pages) > _GOOD_ENOUGH:
            scaled = [replace(s, height=s.height * scale, before=s.before * scale) for s in strips]
            other = _best(scaled, floats, height, figures)
            best = other if other.cost < best.cost - _OTHER_LEADING else best
    return best


def _best(
    strips: Sequence[Strip], floats: Sequence[Float], height: float, figures: Figures
) -> MakeUp:
    """An A* search over (strips set, figures placed); the figures left must cost their pages."""
    galley = Galley(strips)
    done = (len(strips), len(floats))
    ahead = [_PAGE * sum(f.strip.height for f in floats[n:]) / height for n in range(done[1] + 1)]
    best: dict[tuple[int, int], tuple[float, tuple[Page, ...]]] = {(0, 0): (0.0, ())}
    frontier = [(0.0, (0, 0))]
    while (state := heappop(frontier)[1]) != done:
        cost, pages = best[state]
        for page in _choices(galley, floats, *state, height):
            if _is_early(floats, page) and not _may_come_early(page, figures):
                continue
            reached = (page.end, page.floats.stop)
            ends_text = bool(page.bands) and page.end == len(strips)
            last = reached == done or (figures == "last" and ends_text)
            total = cost + _cost(galley, floats, page, height, last)
            if reached not in best or total < best[reached][0]:
                best[reached] = (total, (*pages, page))
                heappush(frontier, (total + ahead[page.floats.stop], reached))
    return MakeUp(best[done][0], strips, best[done][1])


def _is_early(floats: Sequence[Float], page: Page) -> bool:
    """Whether it has figures, and leaves some of their text to come."""
    return bool(page.floats) and page.end < floats[page.floats[-1]].part.stop


def _may_come_early(page: Page, figures: Figures) -> bool:
    return figures == "anywhere" or (figures == "beside" and bool(page.bands))


def _filled(floats: Sequence[Float], page: Page, height: float) -> float:
    return min(1.0, (page.text_height + floats_height(floats, page.floats)) / height)


def floats_height(floats: Sequence[Float], chosen: range) -> float:
    return sum(floats[n].strip.height for n in chosen) + FLOAT_GAP * max(0, len(chosen) - 1)


class Galley:
    """A chapter's strips, and how many of them fit a given room."""

    def __init__(self, strips: Sequence[Strip]) -> None:
        self.strips = strips
        self.depths = [0.0, *accumulate(strip.before + strip.height for strip in strips)]
        changes = (n for n in range(1, len(strips)) if strips[n].wide != strips[n - 1].wide)
        self._run_ends = [*changes, len(strips)]
        self._heads = [sum(s.height for s in strip.head) - strip.before for strip in strips]
        self._fillings: dict[tuple[range, float], list[tuple[TextArea, ...]]] = {}

    def height(self, column: range) -> float:
        if not column:
            return 0.0
        return self.depths[column.stop] - self.depths[column.start] + self._heads[column.start]

    def opens_section(self, number: int) -> bool:
        mark = self.strips[number].mark
        return mark is not None and mark.kind == "section" and not self.strips[number].tied

    def fillings(self, text: range, room: float, force: bool) -> list[tuple[TextArea, ...]]:
        """The text that fills `room`, then lesser amounts: a little short, or up to a heading.

        With `force`, ties are broken rather than leave the page empty.
        """
        if (text, room) not in self._fillings:
            start = text.start
            found = [self._fill(text, room, force)]
            end = found[0][-1].columns[-1].stop if found[0] else start
            found += [self._short(text, room * share) for share in _SHORTER_PAGES]
            headings = [n for n in range(start + 1, end) if self.opens_section(n)]
            found += [self._fill(range(start, n), room, False) for n in headings[-1:]]
            self._fillings[text, room] = [bands for bands in dict.fromkeys(found) if bands]
        return self._fillings[text, room]

    def _short(self, text: range, room: float) -> tuple[TextArea, ...]:
        """White space under half a sentence looks like a fault, so it stops at a gap if it can."""
        bands = self._fill(text, room, False)
        end = bands[-1].columns[-1].stop if bands else text.start
        near = range(end, max(text.start, end - _LINES_TO_A_GAP), -1)
        gap = next((n for n in near if n == text.stop or self._is_gap(n)), end)
        return bands if gap == end else self._fill(range(text.start, gap), room, False)

    def _is_gap(self, number: int) -> bool:
        return self.strips[number].before > 0 and not self._tied(number)

    def _fill(self, text: range, room: float, force: bool) -> tuple[TextArea, ...]:
        bands: list[TextArea] = []
        start = text.start
        while start < text.stop:
            run = range(start, min(text.stop, self._run_ends[bisect_right(self._run_ends, start)]))
            before = max(self.strips[start].before, FLOAT_GAP) if bands else 0.0
            columns = self._columns(run, room - before, force and not bands)
            if not columns[0]:
                break
            bands.append(TextArea(columns, before, max(map(self.height, columns))))
            room -= before + bands[-1].height
            start = columns[-1].stop
            if start < run.stop:
                break
        return tuple(bands)

    def _columns(self, run: range, room: float, force: bool) -> tuple[range, ...]:
        left = self._column(run, room, force)
        if self.strips[run.start].wide or not left:
            return (left,)
        end = self._column(range(left.stop, run.stop), room, force).stop
        best = left, range(left.stop, end)
        for cut in (n for n in range(left.stop - 1, run.start, -1) if not self._tied(n)):
            right = range(cut, end)
            if self.height(right) + _LEFT_LONGER > self.height(best[0]):
                break
            best = range(run.start, cut), right
        return best

    def _column(self, run: range, room: float, force: bool) -> range:
        if not run:
            return run
        limit = room + _SLACK + self.depths[run.start + 1] - self.height(run[:1])
        most = min(run.stop, bisect_right(self.depths, limit) - 1)
        end = next((n for n in range(most, run.start, -1) if not self._tied(n)), run.start)
        return range(run.start, max(most, run.start + 1) if force and end == run.start else end)

    def _tied(self, number: int) -> bool:
        if number == len(self.strips):
            return False
        return self.strips[number].tied and self.strips[number].wide == self.strips[number - 1].wide


def _choices(
    galley: Galley, floats: Sequence[Float], start: int, first: int, height: float
) -> Iterator[Page]:
    for last in range(first, len(floats) + 1):
        chosen = range(first, last)
        taken = floats_height(floats, chosen)
        if taken > height + _SLACK and len(chosen) > 1:
            return
        if chosen:
            part = floats[chosen[-1]].part
            if start < part.start:
                return
            if start > part.start or not part:
                yield Page((), chosen, start)
        text = range(start, floats[last].part.stop if last < len(floats) else len(galley.strips))
        room = height - taken - FLOAT_GAP * bool(chosen)
        if text and room >= _LEAST_TEXT:
            for bands in galley.fillings(text, room, force=not chosen):
                yield Page(bands, chosen, bands[-1].columns[-1].stop)


def _cost(galley: Galley, floats: Sequence[Float], page: Page, height: float, last: bool) -> float:
    filled = _filled(floats, page, height)
    if last:
        after_figures = page.floats.start > 0
        cost = _PAGE + _STUB * max(0.0, 1 - filled / _STUB_BELOW) * after_figures
    else:
        cost = _PAGE + _EMPTINESS * (1 - filled) ** 3 + (1 - filled)
    for number in page.floats:
        ahead = galley.depths[floats[number].anchor] - galley.depths[page.end]
        cost += _EARLINESS * max(0.0, ahead) / (2 * height)
    if page.bands:
        if page.end < len(galley.strips):
            foot = page.bands[-1]
            cost += _RAGGEDNESS * (foot.height - galley.height(foot.columns[-1])) / height
        mentioned = bisect_right(floats, page.end, key=attrgetter("anchor"))
        waiting = floats[page.floats.stop : mentioned]
        passed_over = bool(waiting) and waiting[0].strip.height < height - _LEAST_TEXT
        return cost + _LATENESS * len(waiting) + _PASSED_OVER * passed_over
    if not _is_early(floats, page):
        return cost
    return cost + (_INTERLUDE if galley.opens_section(page.end) else _INTERRUPTION)

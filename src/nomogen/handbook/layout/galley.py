"""A chapter's text as one long run of strips, and how much of it fits into a given height.

Strips are named by their positions in the run, so a column or a stretch of text is a `range`.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from nomogen.handbook.layout.strip import Strip

FLOAT_GAP = 10.0  # the least space between figures, a figure and text, or two areas of text
SLACK = 0.01  # so that a rounding error does not reject what fits exactly

# Shares of the room at which a page may stop early, to spread a shortage of text over pages.
_SHORTER_PAGES = (0.97, 0.92, 0.84)
_LINES_TO_A_GAP = 10  # the most that such a page gives up in order to end between paragraphs
# Lines move to the right column only if it ends at least this far above the left one's old end.
# It is a little over one line, so that an odd line stays on the left.
_LEFT_LONGER = 14.0


class TextArea(NamedTuple):
    """Text across the page: one wide column or two narrow ones, each a range of strips.

    `before` is the space above it, and `height` is that of its longer column.
    """

    columns: tuple[range, ...]
    before: float
    height: float

    @property
    def end(self) -> int:
        """The position of the first strip after it."""
        return self.columns[-1].stop


Filling = tuple[TextArea, ...]
"""The text of one page, from top to bottom. A new area starts wherever the width changes."""


class Galley:
    """A chapter's strips, and the ways in which they can fill a page.

    `depths[n]` is the height of the first n strips together, with the spaces before them.
    """

    def __init__(self, strips: Sequence[Strip]) -> None:
        self.strips = strips
        self.depths = [0.0, *accumulate(strip.before + strip.height for strip in strips)]
        # A run is a stretch of strips of one width.
        changes = (n for n in range(1, len(strips)) if strips[n].wide != strips[n - 1].wide)
        self._run_ends = [*changes, len(strips)]
        # At the top of a column, a strip gains its table's head and loses the space before it.
        self._extra_at_top = [sum(s.height for s in strip.head) - strip.before for strip in strips]
        self._fillings: dict[tuple[range, float], list[Filling]] = {}

    def height(self, column: range) -> float:
        """Return the height of these strips when they stand in one column."""
        if not column:
            return 0.0
        depth = self.depths[column.stop] - self.depths[column.start]
        return depth + self._extra_at_top[column.start]

    def opens_section(self, number: int) -> bool:
        """Whether this strip is a section's heading, and may start a page."""
        mark = self.strips[number].mark
        return mark is not None and mark.kind == "section" and not self.strips[number].tied

    def fillings(self, text: range, room: float, force: bool) -> list[Filling]:
        """List the ways to set the start of `text` in the height `room`.

        The first holds as much as fits. Others stop a little short, or before the last heading.
        With `force`, tied strips are parted if the page would otherwise be empty.
        """
        if (text, room) not in self._fillings:
            fullest = self._fill(text, room, force)
            found = [fullest, *(self._fill_to_gap(text, room * share) for share in _SHORTER_PAGES)]
            end = fullest[-1].end if fullest else text.start
            headings = [n for n in range(text.start + 1, end) if self.opens_section(n)]
            if headings:
                found.append(self._fill(range(text.start, headings[-1]), room, force=False))
            self._fillings[text, room] = [filling for filling in dict.fromkeys(found) if filling]
        return self._fillings[text, room]

    def _fill_to_gap(self, text: range, room: float) -> Filling:
        """Fill `room`, but go back to the end of a paragraph if one is near.

        White space under half a sentence would look like a fault.
        """
        filling = self._fill(text, room, force=False)
        end = filling[-1].end if filling else text.start
        near = range(end, max(text.start, end - _LINES_TO_A_GAP), -1)
        gap = next((n for n in near if n == text.stop or self._follows_gap(n)), end)
        if gap == end:
            return filling
        return self._fill(range(text.start, gap), room, force=False)

    def _follows_gap(self, number: int) -> bool:
        return self.strips[number].before > 0 and not self._is_tied(number)

    def _fill(self, text: range, room: float, force: bool) -> Filling:
        """Set as much of `text` as fits in `room`, with one area for each run."""
        areas: list[TextArea] = []
        start = text.start
        while start < text.stop:
            run_end = self._run_ends[bisect_right(self._run_ends, start)]
            run = range(start, min(text.stop, run_end))
            before = max(self.strips[start].before, FLOAT_GAP) if areas else 0.0
            columns = self._columns(run, room - before, force and not areas)
            if not columns[0]:
                break
            area = TextArea(columns, before, max(map(self.height, columns)))
            areas.append(area)
            room -= before + area.height
            start = area.end
            if start < run.stop:
                break
        return tuple(areas)

    def _columns(self, run: range, room: float, force: bool) -> tuple[range, ...]:
        """Fill one wide column from `run`, or fill two narrow ones and balance them."""
        left = self._column(run, room, force)
        if self.strips[run.start].wide or not left:
            return (left,)
        end = self._column(range(left.stop, run.stop), room, force).stop
        for cut in range(left.stop - 1, run.start, -1):
            if self._is_tied(cut):
                continue
            if self.height(range(cut, end)) + _LEFT_LONGER > self.height(left):
                break
            left = range(run.start, cut)
        return left, range(left.stop, end)

    def _column(self, run: range, room: float, force: bool) -> range:
        """Return the longest start of `run` that fits in `room` and parts no tied strips."""
        if not run:
            return run
        # The first strip takes height(run[:1]). The others may reach this far down the galley.
        limit = room + SLACK + self.depths[run.start + 1] - self.height(run[:1])
        fitting_end = min(run.stop, bisect_right(self.depths, limit) - 1)
        for end in range(fitting_end, run.start, -1):
            if not self._is_tied(end):
                return range(run.start, end)
        if force:
            return range(run.start, max(fitting_end, run.start + 1))
        return range(run.start, run.start)

    def _is_tied(self, number: int) -> bool:
        """Whether a column may not end just before this strip. It may where the width changes."""
        if number == len(self.strips):
            return False
        return self.strips[number].tied and self.strips[number].wide == self.strips[number - 1].wide

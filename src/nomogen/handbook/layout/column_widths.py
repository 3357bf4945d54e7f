"""How a table's measure is shared among its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from nomogen.drawing.type.characters import unbreakable
from nomogen.drawing.type.text import Text
from nomogen.handbook.blocks import Subhead, Table, TableColumn
from nomogen.handbook.layout.press import length
from nomogen.handbook.layout.styles import SMALLEST_TABLE_SIZE, TABLE_SIZE

_LEAST_GAP = 0.9  # ems
_PENCIL_ROOM = 60.0
_MOST_FOR_PENCIL = 0.55  # of the measure, before the printed cells are served
_WORTH_WRAPPING = 14.0  # ems: a narrower column of prose is hard to read


@dataclass(frozen=True)
class ColumnLayout:
    """For each column its left edge, its width, and where its numbers' units digit ends."""

    size: float
    lefts: tuple[float, ...]
    widths: tuple[float, ...]
    points: tuple[float, ...]
    blank: tuple[bool, ...]


def whole_part(cell: Text, size: float) -> float | None:
    """The width of a number up to its decimal point; None for a cell that is no number."""
    number = re.match(r"[+−]?\d[\d,]*", _letters(cell))
    return length(number.group(), size) if number else None


def grid(table: Table, measure: float) -> ColumnLayout:
    rows = [row for row in table.rows if not isinstance(row, Subhead)]
    cells = [[row[n] for row in rows] for n in range(len(table.columns))]
    size = TABLE_SIZE
    blanks = sum(not any(map(_letters, column)) for column in cells) if table.form else 0
    pencil = min(_PENCIL_ROOM, _MOST_FOR_PENCIL * measure / blanks) if blanks else 0.0
    needs = [_needs(c, column, pencil) for c, column in zip(cells, table.columns, strict=True)]
    gaps = _LEAST_GAP * (len(cells) - 1)
    comfortable = sum(max(need.least, min(need.body, _WORTH_WRAPPING)) for need in needs) + gaps
    if comfortable * size > measure:
        size = SMALLEST_TABLE_SIZE
    widths = [ems * size for ems in _shared(needs, measure / size - gaps)]
    gap = (measure - sum(widths)) / max(1, len(widths) - 1)
    return ColumnLayout(
        size,
        tuple(sum(widths[:n]) + n * gap for n in range(len(widths))),
        tuple(widths),
        tuple(
            (width - need.body * size) / 2 + need.whole * size
            for width, need in zip(widths, needs, strict=True)
        ),
        tuple(need.blank for need in needs),
    )


@dataclass(frozen=True)
class _Needs:
    """In ems: the longest word and cell, the mean cell, the head, and the longest whole part."""

    least: float
    body: float
    mean: float
    head: float
    whole: float
    blank: bool


def _needs(cells: Sequence[Text], column: TableColumn, pencil: float) -> _Needs:
    """`pencil` is the width that a form gives a column with nothing in it."""

    def ems(text: Text) -> float:
        return length(text, TABLE_SIZE) / TABLE_SIZE

    lengths = [ems(cell) for cell in cells] or [0.0]
    body = max(lengths)
    whole = 0.0
    if column.align == "point":
        parts = zip((whole_part(cell, TABLE_SIZE) for cell in cells), lengths, strict=False)
        numbers = [(part / TABLE_SIZE, total) for part, total in parts if part is not None]
        whole = max((part for part, _ in numbers), default=0.0)
        body = max([body, *(whole + total - part for part, total in numbers)])
    blank = bool(pencil) and not body
    if blank:
        body = pencil / TABLE_SIZE
    wraps = column.align == "left" and not blank
    words = _longest_word(cells) if wraps else body
    least = max(words, _longest_word([column.head]))
    return _Needs(least, body, fmean(lengths), ems(column.head), whole, blank)


def _longest_word(cells: Sequence[Text]) -> float:
    """In ems. Indices count at full size, which errs on the side of room."""
    words = {w for cell in cells for w in _letters(cell).split(" ")}
    words = {part for word in words for part in unbreakable(word)}
    longest = sorted(words, key=lambda word: (len(word), word))[-8:]
    return max((length(word, TABLE_SIZE) / TABLE_SIZE for word in longest), default=0.0) * 1.04


def _letters(cell: Text) -> str:
    return cell if isinstance(cell, str) else "".join(span.text for span in cell)


def _shared(needs: Sequence[_Needs], room: float) -> list[float]:
    """Words stay whole first, then cells stay on one line, then heads do."""
    least, even = [need.least for need in needs], [1.0] * len(needs)
    bodies = [max(need.least, need.body) for need in needs]
    if sum(least) > room:
        return _capped([0.0] * len(needs), least, room, even)
    if sum(bodies) > room:
        return _capped(least, bodies, room, [1 + need.mean**0.8 for need in needs])
    wants = [room if need.blank else max(need.least, need.body, need.head) for need in needs]
    return _capped(bodies, wants, room, even)


def _capped(
    floors: Sequence[float], wants: Sequence[float], room: float, weights: Sequence[float]
) -> list[float]:
    """Each gets what it wants, up to a limit in proportion to its weight."""

    def widths(limit: float) -> list[float]:
        each = zip(floors, wants, weights, strict=True)
        return [max(floor, min(want, limit * weight)) for floor, want, weight in each]

    low, high = 0.0, max(room, 1.0)
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(widths(middle)) <= room else (low, middle)
    return widths(low)

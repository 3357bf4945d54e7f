"""Sharing a table's width among its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from nomogen.drawing.type.characters import unbreakable
from nomogen.drawing.type.text import Text
from nomogen.handbook.blocks import Subhead, Table, TableColumn
from nomogen.handbook.layout.press import length
from nomogen.handbook.layout.styles import SMALLEST_TABLE_SIZE, TABLE_SIZE

_LEAST_GAP = 0.9  # ems between columns
_BLANK_WIDTH = 60.0  # of a form's blank column, enough for a handwritten number
_MOST_FOR_BLANKS = 0.55  # the share of the measure that blanks take ahead of printed cells
_WORTH_WRAPPING = 14.0  # ems: a narrower column of prose is hard to read
_WORDS_MEASURED = 8  # the widest word is sought only among this many with the most letters
_WORD_ALLOWANCE = 1.04  # on its width, since it is measured without bold or italics
# Columns that wrap get width in proportion to 1 + (mean cell length) ** this. Being below 1,
# it keeps a column of short cells from being squeezed by one of long cells.
_WRAP_EXPONENT = 0.8
_BISECTIONS = 30  # which find the widths to a billionth of the measure


@dataclass(frozen=True)
class ColumnLayout:
    """The size of a table's type, and the position of each column.

    `lefts` are measured from the table's left edge. `points` are where the decimal points stand,
    measured from each column's left edge. `blank` marks a form's columns for handwriting.
    """

    size: float
    lefts: tuple[float, ...]
    widths: tuple[float, ...]
    points: tuple[float, ...]
    blank: tuple[bool, ...]


def whole_part(cell: Text, size: float) -> float | None:
    """Return the width of a number up to its decimal point, or None if the cell is no number."""
    number = re.match(r"[+−]?\d[\d,]*", _text_of(cell))
    return length(number.group(), size) if number else None


def lay_out_columns(table: Table, measure: float) -> ColumnLayout:
    """Choose the size of type and the columns' widths, so that the table spans `measure`."""
    rows = [row for row in table.rows if not isinstance(row, Subhead)]
    cells_by_column = [[row[n] for row in rows] for n in range(len(table.columns))]
    blank_width = _blank_width(cells_by_column, measure) if table.form else 0.0
    needs = [
        _needs(cells, column, blank_width)
        for cells, column in zip(cells_by_column, table.columns, strict=True)
    ]
    least_gaps = _LEAST_GAP * (len(needs) - 1)
    comfortable = sum(max(need.least, min(need.body, _WORTH_WRAPPING)) for need in needs)
    is_cramped = (comfortable + least_gaps) * TABLE_SIZE > measure
    size = SMALLEST_TABLE_SIZE if is_cramped else TABLE_SIZE
    widths = [ems * size for ems in _share_out(needs, measure / size - least_gaps)]
    gap = (measure - sum(widths)) / max(1, len(widths) - 1)
    return ColumnLayout(
        size=size,
        lefts=tuple(sum(widths[:n]) + n * gap for n in range(len(widths))),
        widths=tuple(widths),
        # The numbers are centred in the column as one block.
        points=tuple(
            (width - need.body * size) / 2 + need.whole * size
            for width, need in zip(widths, needs, strict=True)
        ),
        blank=tuple(need.blank for need in needs),
    )


def _blank_width(cells_by_column: Sequence[Sequence[Text]], measure: float) -> float:
    """Return the width to keep for each of a form's empty columns, or 0 if it has none."""
    blanks = [cells for cells in cells_by_column if not any(map(_text_of, cells))]
    return min(_BLANK_WIDTH, _MOST_FOR_BLANKS * measure / len(blanks)) if blanks else 0.0


@dataclass(frozen=True)
class _Needs:
    """The widths that one column could use, in ems."""

    least: float  # breaks no word, and wraps no cell that should stay on one line
    body: float  # holds every cell on one line
    mean: float  # of the cells
    head: float  # holds the head on one line
    whole: float  # the longest part of a number before its decimal point
    blank: bool  # whether it is a form's column for handwriting


def _needs(cells: Sequence[Text], column: TableColumn, blank_width: float) -> _Needs:
    """Measure a column. `blank_width` is the width in points for a form's empty column."""
    lengths = [_ems(cell) for cell in cells] or [0.0]
    body = max(lengths)
    whole = 0.0
    if column.align == "point":
        # Aligned numbers need the longest whole part and the longest remainder together.
        parts = zip((whole_part(cell, TABLE_SIZE) for cell in cells), lengths, strict=False)
        numbers = [(part / TABLE_SIZE, total) for part, total in parts if part is not None]
        whole = max((part for part, _ in numbers), default=0.0)
        body = max([body, *(whole + total - part for part, total in numbers)])
    blank = blank_width > 0 and body == 0
    if blank:
        body = blank_width / TABLE_SIZE
    wraps = column.align == "left" and not blank
    least = max(_longest_word(cells) if wraps else body, _longest_word([column.head]))
    return _Needs(least, body, fmean(lengths), _ems(column.head), whole, blank)


def _ems(text: Text) -> float:
    return length(text, TABLE_SIZE) / TABLE_SIZE


def _longest_word(cells: Sequence[Text]) -> float:
    """Return the width in ems of the widest word. Subscripts and exponents count at full size."""
    words = {w for cell in cells for w in _text_of(cell).split(" ")}
    words = {part for word in words for part in unbreakable(word)}
    longest = sorted(words, key=lambda word: (len(word), word))[-_WORDS_MEASURED:]
    return max(map(_ems, longest), default=0.0) * _WORD_ALLOWANCE


def _text_of(cell: Text) -> str:
    return cell if isinstance(cell, str) else "".join(span.text for span in cell)


def _share_out(needs: Sequence[_Needs], room: float) -> list[float]:
    """Share `room` among the columns, in ems.

    The aims, in order, are to keep words whole, cells on one line and heads on one line.
    A form's blank columns take whatever is left.
    """
    least, even = [need.least for need in needs], [1.0] * len(needs)
    bodies = [max(need.least, need.body) for need in needs]
    if sum(least) > room:
        return _capped([0.0] * len(needs), least, room, even)
    if sum(bodies) > room:
        return _capped(least, bodies, room, [1 + need.mean**_WRAP_EXPONENT for need in needs])
    wants = [room if need.blank else max(need.least, need.body, need.head) for need in needs]
    return _capped(bodies, wants, room, even)


def _capped(
    floors: Sequence[float], wants: Sequence[float], room: float, weights: Sequence[float]
) -> list[float]:
    """Give each column the width that it wants, up to a cap, but never less than its floor.

    Each cap is the column's weight times one common limit. The total width rises with that limit,
    so bisection finds the largest limit at which the total fits in `room`.
    """

    def widths(limit: float) -> list[float]:
        each = zip(floors, wants, weights, strict=True)
        return [max(floor, min(want, limit * weight)) for floor, want, weight in each]

    low, high = 0.0, max(room, 1.0)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        if sum(widths(middle)) <= room:
            low = middle
        else:
            high = middle
    return widths(low)

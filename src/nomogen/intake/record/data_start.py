"""Finds the line at which a record's data begin, and the headers above them if there are any."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice, zip_longest
from typing import NamedTuple

from nomogen.intake.numerals import DecimalMark
from nomogen.intake.record.table import FIGURES, CellKind, NumberedTexts, kind_of, text_lines
from nomogen.intake.record.vocabulary import DATE, DAY_OF_MONTH, EXCEEDANCE, MONTH, YEAR
from nomogen.intake.tables.grid import CellGrid
from nomogen.intake.tables.headers import LONGEST_HEADER
from nomogen.intake.tables.numbers import shape_of
from nomogen.intake.text_file import narrowed

MOST_METADATA_ROWS = 1000  # as docs/records.md states

_CONVINCING_ROWS = 200  # so many like rows end the search
_LONG_RUN = 12  # so many like rows, a year of months, are data and not metadata
_LONGEST_INTERRUPTION = 3  # lines within the data, such as a total and the heading again
_CELLS_LOOKED_AT = 100  # in each row, which bounds the time
_MOST_HEADING_ROWS = 4  # the headers, and the rows of units and the like under them
# A rule, or the widths and types under the header of an RDB file.
_RULE = re.compile(r"[-=_*#+ ]*|\d+[sdn]")


class Anchor(NamedTuple):
    """What makes a line data: a date in this column or, where it has none, a number."""

    column: int
    is_date: bool

    def holds(self, cells: Sequence[str]) -> bool:
        if self.column >= len(cells) or cells[0].startswith("# "):
            return False
        kind = kind_of(cells[self.column])
        return kind is CellKind.DATE if self.is_date else kind in FIGURES or _is_lone_gap(cells)


class _RowRun(NamedTuple):
    """Lines in succession that have the same anchor. `start` is the position of the first."""

    anchor: Anchor
    start: int
    rows: list[list[str]]


@dataclass(frozen=True)
class DataStart:
    """A `HeaderCandidate`: the lines `above` the data, and some typical `rows` of the data."""

    grid: CellGrid
    anchor: Anchor
    above: Sequence[NumberedTexts]
    rows: Sequence[Sequence[str]]

    @property
    def width(self) -> int:
        return max(at for cells in self.rows for at, cell in enumerate(cells, 1) if cell)

    @cached_property
    def merit(self) -> tuple[int, ...]:
        """Enough rows, numbers, dates, few cells run together, and more than one column."""
        cells = (cell for row in self.rows[:_LONG_RUN] for cell in row[:_CELLS_LOOKED_AT])
        run_together = [
            c for c in cells if kind_of(c) is CellKind.MIXED and re.search(r"[\s,;|]", c)
        ]
        return (
            min(len(self.rows), _LONG_RUN),
            any(map(_number_columns, self.rows)),
            self.anchor.is_date,
            0 if self.anchor.is_date else -len(run_together),
            min(map(len, self.rows)) > 1,
        )

    @property
    def essentials(self) -> tuple[int, ...]:
        return self.merit[:2]

    @property
    def is_convincing(self) -> bool:
        return len(self.rows) >= _LONG_RUN


def data_start_in(grid: CellGrid, decimal: DecimalMark | None) -> DataStart | None:
    """Finds the data: the longest run of like lines, with any runs above that continue it."""
    top: list[NumberedTexts] = []
    runs = []
    lines = islice(text_lines(grid), MOST_METADATA_ROWS + _CONVINCING_ROWS)
    for anchor, alike in groupby(lines, lambda line: _anchor_of(line[1])):
        run = list(islice(alike, _CONVINCING_ROWS if anchor else None))
        if anchor:
            runs.append(_RowRun(anchor, len(top), [cells for _, cells in run]))
        top += run
        if anchor and len(run) == _CONVINCING_ROWS:
            break
    if not runs:
        return None
    longest = first = max(reversed(runs), key=lambda run: len(run.rows))
    for earlier in reversed(runs):
        if earlier.start < first.start and _continues(earlier, first.start, longest):
            first = earlier
    above = top[: first.start]
    while above and (_has_bad_date(above[-1][1], longest) or _opens_a_year(above[-1][1], longest)):
        above.pop()
    start = DataStart(grid, longest.anchor, above, longest.rows)
    return None if _splits_decimals(start, decimal) else start


def _has_bad_date(cells: Sequence[str], data: _RowRun) -> bool:
    """Whether a line just above the data is one of them, with a date that cannot be read."""
    if not data.anchor.is_date or len(cells) != len(data.rows[0]):
        return False
    is_alike = _number_columns(cells) == _number_columns(data.rows[0]) != []
    return is_alike and re.fullmatch(r"(\d.*)?", cells[data.anchor.column]) is not None


def _opens_a_year(cells: Sequence[str], data: _RowRun) -> bool:
    """Whether a line is like the rows under it, except for a year where they have a blank."""
    is_alike = not data.rows[0][0] and _number_columns(cells) == [0, *_number_columns(data.rows[0])]
    return is_alike and re.fullmatch(r"[12]\d{3}", cells[0]) is not None


def _anchor_of(cells: Sequence[str]) -> Anchor | None:
    if _is_lone_gap(cells):
        return Anchor(0, False)
    if cells[0].startswith("#"):
        return None
    kinds = [kind_of(cell) for cell in cells[:_CELLS_LOOKED_AT]]
    if CellKind.DATE in kinds:
        return Anchor(kinds.index(CellKind.DATE), True)
    return next((Anchor(at, False) for at, kind in enumerate(kinds) if kind in FIGURES), None)


def _is_lone_gap(cells: Sequence[str]) -> bool:
    """Whether the line is a gap in a single column, as NA is. Four dashes are a rule instead."""
    return len(cells) == 1 and kind_of(cells[0]) is CellKind.BLANK and "----" not in cells[0]


def _continues(earlier: _RowRun, start: int, data: _RowRun) -> bool:
    """Whether an earlier run is data too. Dated metadata lie further off, or have another form."""
    if earlier.anchor != data.anchor or _form(earlier) != _form(data):
        return False
    is_near = start - earlier.start - len(earlier.rows) <= _LONGEST_INTERRUPTION
    is_enough = data.anchor.is_date or len(earlier.rows) > 1
    return (is_near and is_enough) or len(earlier.rows) >= _LONG_RUN


def _form(run: _RowRun) -> tuple[set[int], str]:
    """The columns of a run's first numbers, and the punctuation of its dates."""
    date = run.rows[0][run.anchor.column] if run.anchor.is_date else ""
    marks = re.sub(r"\w", "", shape_of(date))
    return {at for cells in run.rows for at in _number_columns(cells)[:1]}, marks


def _number_columns(cells: Sequence[str]) -> list[int]:
    return [at for at, cell in enumerate(cells[:_CELLS_LOOKED_AT]) if kind_of(cell) in FIGURES]


def _splits_decimals(start: DataStart, decimal: DecimalMark | None) -> bool:
    """Whether lines such as 12,5 are one number each, and not a share and its flow."""
    pairs = [cells for cells in start.rows if len(cells) > 1]
    if start.grid.delimiter != "," or not pairs or (start.above and len(start.above[-1][1]) > 1):
        return False
    if not all(re.fullmatch(r"-?\d{1,5},\d{1,20}", ",".join(cells)) for cells in pairs):
        return False
    columns = ([int(cell) for cell in column] for column in zip(*pairs, strict=True))
    is_ordered = any(sorted(set(column)) in (column, column[::-1]) for column in columns)
    return decimal == "comma" or not is_ordered or len(pairs) < len(start.rows)


def headers_above(start: DataStart) -> tuple[list[str], list[list[str]]]:
    """The headers, with any rows of units under them joined on, and the other lines."""
    lines = [cells for _, cells in start.above if not all(map(_RULE.fullmatch, cells))]
    rows: list[list[str]] = []
    for cells in reversed(lines[-_MOST_HEADING_ROWS:]):
        row = _aligned(cells, start)
        if not _may_head(row, start):
            break
        rows.append(row)
    if not rows:
        return [], lines
    height = next((n for n, row in enumerate(rows, 1) if any(map(names_time, row))), 1)
    stacks = zip_longest(*reversed(rows[:height]), fillvalue="")
    headers = [" ".join(" ".join(stack).split())[:LONGEST_HEADER] for stack in stacks]
    # A line that names no date may as well be the last of the metadata, as "Unit, cfs" is.
    return headers, lines[:-height] if any(map(names_time, headers)) else lines


def names_time(header: str) -> bool:
    """Whether the header names a date, a part of one, or a share of the time."""
    is_part = (
        any(terms.make_up(header) for terms in (YEAR, MONTH, DAY_OF_MONTH)) and len(header) > 2
    )
    return is_part or DATE.within(header) or EXCEEDANCE.within(header) or "%" in header


def _aligned(cells: Sequence[str], start: DataStart) -> list[str]:
    """A line of the heading without its comment mark, and with each cell over its column."""
    row = [narrowed(cell) for cell in cells]
    row[0] = row[0].lstrip("#/ ")
    is_spaced = start.grid.delimiter == " "
    if is_spaced and not row[0]:
        del row[0]
    if len(row) == start.width - 1 > 0:
        kinds = [kind_of(cell) for cell in start.rows[0]]
        if is_spaced and CellKind.CLOCK in kinds:  # one header over a date and its time
            row.insert(kinds.index(CellKind.CLOCK), "")
        elif start.anchor.column == 1 and names_time(row[0]):  # none over the rows' numbers
            row.insert(0, "")
    return row


def _may_head(row: Sequence[str], start: DataStart) -> bool:
    filled = [cell for cell in row if cell]
    if not filled or row[0].endswith(":") or len(row) < min(start.width, 2):
        return False
    if start.grid.delimiter == " " and len(row) not in (start.width, len(start.rows[0])):
        return False
    kinds = set(map(kind_of, filled))
    has_stray_number = CellKind.NUMBER in kinds and not any(map(names_time, row))
    return CellKind.DATE not in kinds and not has_stray_number

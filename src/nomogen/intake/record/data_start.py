"""Which sheet or which delimiter holds the record, and at which line its data begin."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice
from typing import NamedTuple, cast

from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.intake.numerals import DecimalMark
from nomogen.intake.record.block import NumberedTexts, empty_record
from nomogen.intake.record.column import CellKind, kind_of, shape_of, text_of
from nomogen.intake.tables.grid import CellGrid

MOST_METADATA_ROWS = 1000

_CONVINCING_ROWS = 200
_LONG_RUN = 12
_LONGEST_INTERRUPTION = 3
_CELLS_LOOKED_AT = 100
_FIGURES = (CellKind.NUMBER, CellKind.RANK)


class Anchor(NamedTuple):
    """What makes a line data: a date in this column or, where it has none, a number."""

    column: int
    is_date: bool

    def holds(self, cells: Sequence[str]) -> bool:
        if self.column >= len(cells) or cells[0].startswith("# "):
            return False
        kind = kind_of(cells[self.column])
        return kind is CellKind.DATE if self.is_date else kind in _FIGURES or _is_lone_gap(cells)


class _RowRun(NamedTuple):
    anchor: Anchor
    start: int
    rows: list[list[str]]


@dataclass(frozen=True)
class DataStart:
    """`above` are the lines before the data, and `rows` some typical ones of the data."""

    grid: CellGrid
    anchor: Anchor
    above: Sequence[NumberedTexts]
    rows: Sequence[Sequence[str]]

    @property
    def width(self) -> int:
        return max(at for cells in self.rows for at, cell in enumerate(cells, 1) if cell)


def text_lines(grid: CellGrid) -> Iterator[NumberedTexts]:
    if grid.delimiter:
        return cast("Iterator[NumberedTexts]", grid.lines())
    return ((number, list(map(text_of, cells))) for number, cells in grid.lines())


def find_data(grids: Iterable[CellGrid], decimal: DecimalMark | None, place: str) -> DataStart:
    starts, failure = [], None
    for grid in grids:
        try:
            start = _start_in(grid)
        except NomogenError as error:  # perhaps only the wrong delimiter
            failure = failure or error
        else:
            starts += [start] if start and not _splits_decimals(start, decimal) else []
    enough = min(_LONG_RUN, max((len(start.rows) for start in starts), default=0))
    if failure and enough < _LONG_RUN:
        raise failure
    if not starts:
        raise empty_record(place)
    merits = [_merit(start) for start in starts if len(start.rows) >= enough]
    starts = [start for start in starts if len(start.rows) >= enough]
    best = max(merits)
    sheets = [s.grid.sheet for s, merit in zip(starts, merits, strict=True) if merit[0] == best[0]]
    if len(sheets) > 1 and all(sheets):
        raise NomogenError(
            f"{place}: the sheets {listed(map(repr, sheets))} could each be the record. "
            f'Choose one, as --sheet "{sheets[0]}".'
        )
    return starts[merits.index(best)]


def _merit(start: DataStart) -> tuple[bool, bool, int, bool]:
    """Numbers, dates, few cells that the wrong delimiter has run together, and several columns."""
    cells = [cell for row in start.rows[:_LONG_RUN] for cell in row[:_CELLS_LOOKED_AT]]
    run_together = (c for c in cells if kind_of(c) is CellKind.MIXED and re.search(r"[\s,;|]", c))
    return (
        any(map(_number_columns, start.rows)),
        start.anchor.is_date,
        0 if start.anchor.is_date else -len(list(run_together)),
        min(map(len, start.rows)) > 1,
    )


def _start_in(grid: CellGrid) -> DataStart | None:
    """The longest run of like lines is data, and so are the runs just above that continue it."""
    top: list[NumberedTexts] = []
    runs = []
    lines = islice(text_lines(grid), MOST_METADATA_ROWS + _CONVINCING_ROWS)
    for anchor, alike in groupby(lines, lambda line: _anchor_of(line[1])):
        run = list(islice(alike, _CONVINCING_ROWS if anchor else None))
        runs += [_RowRun(anchor, len(top), [cells for _, cells in run])] if anchor else []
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
    return DataStart(grid, longest.anchor, above, longest.rows)


def _has_bad_date(cells: Sequence[str], data: _RowRun) -> bool:
    """Such a row at the head of the data is one of them, and must not hide the header."""
    if not data.anchor.is_date or len(cells) != len(data.rows[0]):
        return False
    is_alike = _number_columns(cells) == _number_columns(data.rows[0]) != []
    return is_alike and re.fullmatch(r"(\d.*)?", cells[data.anchor.column]) is not None


def _opens_a_year(cells: Sequence[str], data: _RowRun) -> bool:
    """Whether it is like the rows under it, but for a year where they have a blank."""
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
    return next((Anchor(at, False) for at, kind in enumerate(kinds) if kind in _FIGURES), None)


def _is_lone_gap(cells: Sequence[str]) -> bool:
    """As NA in a single column of flows; more dashes are a rule under the header."""
    return len(cells) == 1 and kind_of(cells[0]) is CellKind.BLANK and "----" not in cells[0]


def _continues(earlier: _RowRun, start: int, data: _RowRun) -> bool:
    """Metadata may have a few dated numbers too, but further off, or in another form."""
    if earlier.anchor != data.anchor or _form(earlier) != _form(data):
        return False
    is_near = start - earlier.start - len(earlier.rows) <= _LONGEST_INTERRUPTION
    is_enough = data.anchor.is_date or len(earlier.rows) > 1
    return (is_near and is_enough) or len(earlier.rows) >= _LONG_RUN


def _form(run: _RowRun) -> tuple[set[int], str]:
    date = run.rows[0][run.anchor.column] if run.anchor.is_date else ""
    marks = re.sub(r"\w", "", shape_of(date))
    return {at for cells in run.rows for at in _number_columns(cells)[:1]}, marks


def _number_columns(cells: Sequence[str]) -> list[int]:
    return [at for at, cell in enumerate(cells[:_CELLS_LOOKED_AT]) if kind_of(cell) in _FIGURES]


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

"""A river's record from a file or from memory, by whichever layout it turns out to have."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from nomogen.english import counted
from nomogen.errors import NomogenError
from nomogen.hydro.energy.record import Record
from nomogen.intake.record.data_start import DataStart, data_start_in, headers_above, names_time
from nomogen.intake.record.date_columns import find_dates
from nomogen.intake.record.dates import DateOrder
from nomogen.intake.record.duration import find_shares, read_duration, upright
from nomogen.intake.record.flow_column import check_one_station, find_flow, rows_of_flow
from nomogen.intake.record.series import dated_series, undated_series
from nomogen.intake.record.table import (
    CellKind,
    NumberedTexts,
    RecordTable,
    empty_record,
    gathered,
    kind_of,
    text_lines,
)
from nomogen.intake.record.vocabulary import EXTREME, MEAN, OTHER_MEASURE
from nomogen.intake.record.wide import unfolded
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables.grid import columns_grid, grids_of
from nomogen.intake.tables.header_finder import find_header
from nomogen.intake.tables.non_data_rows import another_table, is_summary
from nomogen.intake.units import rates_in

RecordSource = Path | Mapping[str, Iterable[object]] | Iterable[object]

MOST_OTHER_ROWS = 10_000  # lines among and below the data, as docs/records.md states
_IN_MEMORY = "the record"  # in messages, where a file would be named


def read_record(
    source: RecordSource, options: TableOptions | None = None, *, dates: DateOrder | None = None
) -> Record:
    """Reads a record. `dates` says whether day or month comes first, where the record does not.

    >>> record = read_record({"date": ["2001-01-30", "2001-02-02"], "flow (l/s)": [500, 0]})
    >>> record.flows.tolist()
    [0.5, 0.0]
    """
    options = options or TableOptions()
    if dates not in (None, "dmy", "mdy"):
        raise NomogenError(f"dates must be 'dmy' or 'mdy', not {dates!r}.")
    choices = options.choices(("flow", "date", "time", "exceedance"))
    table = _from_file(source, options) if isinstance(source, Path) else _from_memory(source)
    table = replace(table, choices=choices, options=options)
    record = _record(rows_of_flow(upright(table)), dates, _is_bare(source))
    notes, warnings = tuple(dict.fromkeys(table.notes)), tuple(dict.fromkeys(table.warnings))
    return replace(record, place=table.grid.place, notes=notes, warnings=warnings)


def _record(table: RecordTable, order: DateOrder | None, is_bare: bool) -> Record:
    """The record by the first layout that fits: wide, dated, a duration table, or flows alone."""
    check_one_station(table)
    if not is_bare and not table.chosen("exceedance"):
        if wide := unfolded(table, order):
            return dated_series(*wide)
        if dating := find_dates(table, table.columns, order):
            return dated_series(table, find_flow(table, dating.columns), dating.stamps)
    if shares := find_shares(table):
        return read_duration(table, shares)
    return undated_series(table, is_bare)


def _from_file(path: Path, options: TableOptions) -> RecordTable:
    """The table of a file's data, parted from its metadata and from lines that interrupt it."""
    grids = grids_of(path, options, of_record=True)
    start = find_header(grids, lambda grid: data_start_in(grid, options.decimal), str(path))
    if start is None:
        raise empty_record(str(path))
    headers, metadata = headers_above(start)
    others: list[NumberedTexts] = []
    table = gathered(start.grid, _data_lines(start, others), headers)
    _check_width(table, headers)
    between = [line for line in others if line[0] < table.rows[-1]]
    footer = others[len(between) :]
    _check_interruptions(start, between)
    if left_out := between + [line for line in footer if _has_number(line[1])]:
        number, cells = left_out[0]
        are_expected = all(_is_summary(cells) or not _has_number(cells) for _, cells in left_out)
        said, count = table.notes if are_expected else table.warnings, counted(len(left_out), "row")
        said.append(f"Left out as not data: {count}, from row {number} ({_shown(cells)}).")
    spent = replace(table.grid, lines=lambda: iter(()))  # which lets go of the file's text
    return replace(table, grid=spent, metadata=metadata + [cells for _, cells in footer])


def _data_lines(start: DataStart, others: list[NumberedTexts]) -> Iterator[NumberedTexts]:
    """The lines of data. The other lines among and below them are added to `others`."""
    for line in islice(text_lines(start.grid), len(start.above), None):
        if start.anchor.holds(line[1]):
            yield line
        elif len(others) < MOST_OTHER_ROWS:
            others.append(line)
        else:
            raise _unreadable(start, others[0])


def _check_interruptions(start: DataStart, lines: Sequence[NumberedTexts]) -> None:
    """Refuses any line among the data that is not a total, a remark or the heading again."""
    seen = {tuple(cells) for _, cells in start.above}
    for number, cells in lines:
        if tuple(cells) in seen or _is_summary(cells):
            continue
        text, is_remark = " ".join(cells), cells[0].startswith("#")
        is_header = not is_remark and len(cells) >= start.width > 1 and names_time(cells[0])
        if is_header or rates_in(text) or OTHER_MEASURE.within(text):
            raise another_table(start.grid.place, number, f" ({_shown(cells)})")
        if not is_remark and _has_number(cells):
            raise _unreadable(start, (number, cells))


def _check_width(table: RecordTable, headers: Sequence[str]) -> None:
    """Refuses numbers beyond the headers, which most often are halves of ones with a comma."""
    if not any(map(names_time, headers)) or table.grid.delimiter != ",":
        return
    for column in table.columns[len(headers) : len(headers) + 1]:
        if column.kind is CellKind.NUMBER:
            raise table.error(
                "it has more numbers than there are headers. If a number has a comma in it, "
                "put it in quotation marks; otherwise add the header.",
                at=column.cells().index(column.sample[0]),
            )


def _unreadable(start: DataStart, line: NumberedTexts) -> NomogenError:
    needed = "a date, such as 2001-12-31," if start.anchor.is_date else "a number"
    return NomogenError(
        f"{start.grid.place}, row {line[0]}: {_shown(line[1])} lacks {needed} in column "
        f"{start.anchor.column + 1}. Correct the row, or delete it."
    )


def _is_summary(cells: Sequence[str]) -> bool:
    label = next(filter(None, cells), "")
    return any(map(is_summary, label.split())) or MEAN.within(label) or EXTREME.within(label)


def _has_number(cells: Sequence[str]) -> bool:
    return any(kind_of(cell) is CellKind.NUMBER for cell in cells)


def _shown(cells: Sequence[str]) -> str:
    return repr(" ".join(filter(None, cells))[:40])


def _from_memory(source: Any) -> RecordTable:
    """The table of a mapping of columns, a pandas table or series, or a sequence of flows."""
    if _is_bare(source):
        if not isinstance(source, Iterable) or isinstance(source, str | bytes):
            raise NomogenError("a record must be a path, a table or a sequence of flows.")
        source = {"flow": source}
    elif hasattr(source, "reset_index"):
        source = _with_index(source)
    grid = columns_grid(source, _IN_MEMORY)
    lines = text_lines(grid)
    _, headers = next(lines)
    return gathered(grid, lines, headers)


def _is_bare(source: object) -> bool:
    """Whether it is only flows, with nowhere to state a date or a unit."""
    return not isinstance(source, Path) and not hasattr(source, "items")


def _with_index(data: Any) -> Any:
    """A pandas table or series as a table, with its index unless that only numbers the rows."""
    is_numbering = data.index.name is None and data.index.dtype.kind in "iu"
    table = data if data.ndim > 1 else data.to_frame("flow" if data.name is None else data.name)
    if not table.columns.is_unique:
        raise NomogenError(f"{_IN_MEMORY}: two columns have the same header. Rename one of them.")
    return table.reset_index(drop=is_numbering or data.index.name in table.columns)

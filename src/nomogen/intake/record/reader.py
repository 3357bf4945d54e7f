"""A river's record from a file or from memory, by whichever layout it turns out to have."""

from dataclasses import replace
from pathlib import Path

from nomogen.errors import NomogenError
from nomogen.hydro.energy.record import Record
from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.date_columns import find_dates
from nomogen.intake.record.dates import DateOrder
from nomogen.intake.record.duration import find_shares, read_duration, upright
from nomogen.intake.record.file_block import file_block
from nomogen.intake.record.flow_column import find_flow
from nomogen.intake.record.memory import RecordSource, is_bare, memory_block
from nomogen.intake.record.series import dated_series, undated_series
from nomogen.intake.record.subject import check_one_station, rows_of_flow
from nomogen.intake.record.wide import unfolded
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables.header_row import parse_choices
from nomogen.intake.tables.headers import Wanted

_COLUMNS = [Wanted(id) for id in ("flow", "date", "time", "exceedance")]


def read_record(
    source: RecordSource, options: TableOptions | None = None, *, dates: DateOrder | None = None
) -> Record:
    """`dates` says whether the day or the month comes first, where the record cannot.

    >>> record = read_record({"date": ["2001-01-30", "2001-02-02"], "flow (l/s)": [500, 0]})
    >>> record.flows.tolist()
    [0.5, 0.0]
    """
    options = options or TableOptions()
    options.check()
    if dates not in (None, "dmy", "mdy"):
        raise NomogenError(f"dates must be 'dmy' or 'mdy', not {dates!r}.")
    choices = parse_choices(options.columns, _COLUMNS)
    block = file_block(source, options) if isinstance(source, Path) else memory_block(source)
    block = replace(block, choices=choices, decimal=options.decimal)
    record = _record(rows_of_flow(upright(block)), dates, is_bare(source))
    return replace(
        record,
        place=block.grid.place,
        notes=tuple(dict.fromkeys(block.notes)),
        warnings=tuple(dict.fromkeys(block.warnings)),
    )


def _record(block: RecordCells, order: DateOrder | None, is_bare: bool) -> Record:
    check_one_station(block)
    if not is_bare and not block.chosen("exceedance"):
        if wide := unfolded(block, order):
            return dated_series(*wide)
        if dating := find_dates(block, block.columns, order):
            return dated_series(block, find_flow(block, dating.columns), dating.stamps)
    if shares := find_shares(block):
        return read_duration(block, shares)
    return undated_series(block, is_bare)

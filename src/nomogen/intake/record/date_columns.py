"""Which columns tell the time: one of dates, or years, months and days apart, and any clock."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from nomogen.intake.messages import column_option
from nomogen.intake.record import vocabulary
from nomogen.intake.record.date_spellings import date_spelling, is_summer_time
from nomogen.intake.record.dates import DAY, HOUR, DateOrder, Timestamps, read_clock, read_dates
from nomogen.intake.record.flow_column import HeaderMatch, flow_match
from nomogen.intake.record.table import CellKind, RecordColumn, RecordTable
from nomogen.intake.record.vocabulary import DATE, Terms, month_named
from nomogen.intake.tables.numbers import Integers, shape_of

NOMINAL_YEAR = 2001  # for flows that have no year; it is not a leap year

_YEARS = (1600, 2200)  # whole numbers in this range may be years
_COMPACT = re.compile(r"(1[6-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d(\d\d){0,3})?")
# A spreadsheet counts days from 1900. Those of its first year may be days of the year instead.
_SERIALS = (367, 110_000)
_SERIAL_OF_1970 = 25569
_LEAST_NAMELESS_SERIAL = 10_000  # in 1927; a lower number with no header is more likely a count
_COMPACT_SHARE = 0.8  # the share of cells that must be like 20011231, which allows for a few slips
_NEARLY_ALL = 0.9  # of the variety of the most varied column of dates


class DateColumns(NamedTuple):
    """The time of each row, and the columns that give it."""

    stamps: Timestamps
    columns: list[RecordColumn]


def find_dates(
    table: RecordTable, among: Sequence[RecordColumn], order: DateOrder | None
) -> DateColumns | None:
    """Finds and reads the columns `among` these that give the time; None if there are no dates."""
    if table.is_ruled_out("date"):
        return None
    flow = table.chosen("flow")
    free = [column for column in among if column is not flow]
    dating = _whole_dates(table, free, order) or _parted_dates(table, free, order)
    if dating is None or table.is_ruled_out("time"):
        return dating
    return _with_clock(table, dating, [column for column in free if column not in dating.columns])


def named(columns: Sequence[RecordColumn], terms: Terms) -> RecordColumn | None:
    """The first column whose header has only these terms."""
    return next((column for column in columns if terms.make_up(column.header)), None)


def whole_numbers(table: RecordTable, column: RecordColumn, what: str) -> Integers:
    """The column as whole numbers. `what` names one in the error, as "a year" does."""
    values = table.numbers(column).values
    are_wrong = (values != np.floor(values)) | (values < 0) | (values > _SERIALS[1])
    table.refuse(are_wrong, column, f"in {column.name} is not {what}. Correct it.")
    return values.astype(np.int64)


def _whole_dates(
    table: RecordTable, free: Sequence[RecordColumn], order: DateOrder | None
) -> DateColumns | None:
    """The dates from one column, as text or as a spreadsheet's serial numbers."""
    column = table.chosen("date")
    if column is None:
        dated = [
            c for c in free if c.kind is CellKind.DATE or _is_compact(c) or _is_serial(table, c)
        ]
        # The dates on which the rows were issued or checked are fewer than those of the flows.
        most = max((c.variety for c in dated), default=0)
        column = next((c for c in dated if c.variety >= _NEARLY_ALL * most), None)
        if column is None or (most == 1 and named(free, vocabulary.YEAR)):
            return None
    elif _is_year(column):
        return None
    if column.kind is CellKind.NUMBER and not _is_compact(column):
        serials = table.numbers(column).values
        if ((serials >= 1) & (serials < _SERIALS[1])).all():
            table.notes.append(f"The numbers in {column.name} are read as a spreadsheet's dates.")
            # To the minute, as a fraction of a day is seldom saved with all its digits.
            seconds = np.round((serials - _SERIAL_OF_1970) * (24 * 60)).astype(np.int64) * 60
            return DateColumns(Timestamps(seconds // DAY * DAY, seconds % DAY), [column])
    return DateColumns(read_dates(table, column, order), [column])


def _is_compact(column: RecordColumn) -> bool:
    """Whether it holds dates such as 20011231, or such as 12.2001 under a header for dates."""
    if column.kind is not CellKind.NUMBER or flow_match(column.header) >= HeaderMatch.VALUE:
        return False
    is_named = DATE.within(column.header) or vocabulary.MONTH.make_up(column.header)
    if is_named and all(re.fullmatch(r"\d\d\.\d{4}|\d{4}\.\d\d", text) for text in column.sample):
        return all(date_spelling(shape_of(text)) for text in column.sample)
    matches = sum(_COMPACT.fullmatch(text) is not None for text in column.sample)
    return matches > _COMPACT_SHARE * len(column.sample) and (is_named or column.variety > 1)


def _is_serial(table: RecordTable, column: RecordColumn) -> bool:
    """Whether it holds serial dates. With no header it must be first, and count steadily."""
    is_named = DATE.within(column.header) and not vocabulary.EXCEEDANCE.within(column.header)
    is_first = not column.header and column.index == 0 and len(table.columns) > 1
    if column.kind is not CellKind.NUMBER or not (is_named or is_first) or _is_year(column):
        return False
    if not all(re.fullmatch(r"\d{3,6}([.,]\d+)?", text) for text in column.sample):
        return False
    values = np.array([float(text.replace(",", ".")) for text in column.sample])
    if not _SERIALS[0] <= values.min() <= values.max() < _SERIALS[1]:
        return False
    if is_named and column is not table.columns[-1]:
        return True
    is_steady = len(values) > 2 and np.ptp(values) <= 31 * len(table.rows)
    is_late = values.min() > _LEAST_NAMELESS_SERIAL
    return bool(is_steady and is_late and np.ptp(np.sign(np.diff(values))) == 0)


def _is_year(column: RecordColumn) -> bool:
    return column.is_whole(*_YEARS)


def _is_month(column: RecordColumn) -> bool:
    are_names = column.kind is CellKind.WORD and all(map(month_named, column.sample))
    return are_names or column.is_whole(1, 12)


def _parted_dates(
    table: RecordTable, free: Sequence[RecordColumn], order: DateOrder | None
) -> DateColumns | None:
    """The dates from separate columns of years, months and days."""
    year, month = named(free, vocabulary.YEAR), named(free, vocabulary.MONTH)
    day = named(free, vocabulary.DAY_OF_MONTH) or named(free, vocabulary.DAY_OF_YEAR)
    if year and day and not month:
        starts = read_dates(table, _as_dates([year], "{}-01-01"), None).midnights
        days = whole_numbers(table, day, "a day of the year")
        return DateColumns(Timestamps(starts + (days - 1) * DAY), [year, day])
    if month and not year and _is_month(month) and month.variety == len(table.rows):
        table.warnings.append("The months have no year, so they are taken as one ordinary year.")
        parts, pattern = [month], f"{NOMINAL_YEAR}-{{}}"
    elif year and month and year is not month:
        parts = [day, month, year] if day else [year, month]
        pattern, order = "-".join(["{}"] * len(parts)), "dmy"
    elif parts := _nameless_parts(table, free):
        pattern = "-".join(["{}"] * len(parts))
    else:
        return None
    return DateColumns(read_dates(table, _as_dates(parts, pattern), order), parts)


def _nameless_parts(table: RecordTable, free: Sequence[RecordColumn]) -> list[RecordColumn]:
    """A column of years with a month and a day after it or before it, and a flow to spare."""
    columns = [column for column in free if column.variety]
    for at, year in enumerate(columns):
        is_remark = year.header and year.variety == 1 and not vocabulary.YEAR.make_up(year.header)
        if not _is_year(year) or is_remark or flow_match(year.header) >= HeaderMatch.VALUE:
            continue
        after, before = columns[at + 1 : at + 3], columns[max(at - 2, 0) : at]
        is_day = len(after) == 2 and after[1].is_whole(1, 31) and _has_number_after(table, after[1])
        if is_day and _is_month(after[0]) and (after[1].variety == 1 or _repeats(after[0])):
            return [year, *after]
        if len(before) == 2 and all(_is_month(c) or c.is_whole(1, 31) for c in before):
            return [*before, year]
        if after and _is_month(after[0]) and _has_number_after(table, after[0]):
            return [year, after[0]]
        if before and _is_month(before[-1]) and _has_number_after(table, year):
            return [before[-1], year]
    return []


def _repeats(months: RecordColumn) -> bool:
    """Whether a month has several rows, as it does if the small numbers after it are days."""
    return any(one == other for one, other in pairwise(months.cells()))


def _has_number_after(table: RecordTable, column: RecordColumn) -> bool:
    return any(other.kind is CellKind.NUMBER for other in table.columns[column.index + 1 :])


def _as_dates(parts: Sequence[RecordColumn], pattern: str) -> RecordColumn:
    """The parts written as one column of dates, so that they are read and checked as any other."""
    cells = (_carried_down(part.cells()) if _is_year(part) else part.cells() for part in parts)
    dates = map(pattern.format, *cells)
    return replace(parts[0], text="\n".join(dates))


def _carried_down(years: Sequence[str]) -> Iterable[str]:
    """The years with each blank filled from above, for a table that names each year only once."""
    return accumulate(years, lambda above, own: own or above)


def _with_clock(
    table: RecordTable, dating: DateColumns, free: Sequence[RecordColumn]
) -> DateColumns:
    """The dates with their times of day and zones, where other columns give those."""
    stamps, columns = dating
    column = table.chosen("time") or next((c for c in free if c.kind is CellKind.CLOCK), None)
    if column is None and not np.any(stamps.clock):
        column = _hour_column(table, dating, free)
    if column and column.kind is CellKind.NUMBER:
        clock, used = _counted_clock(table, column)
        stamps, columns = stamps._replace(clock=clock), [*columns, *used]
    elif column and (table.chosen("time") or not np.any(stamps.clock)):
        clock, zone = read_clock(table, column)
        stamps, columns = stamps._replace(clock=clock, zone=zone), [*columns, column]
    for zones in (c for c in free if c.variety == 2 and any(map(is_summer_time, c.sample))):
        summer = next(filter(is_summer_time, zones.sample))
        if not np.any(stamps.zone):
            stamps = stamps._replace(zone=HOUR * np.array([c == summer for c in zones.cells()]))
    return DateColumns(stamps, columns)


def _hour_column(
    table: RecordTable, dating: DateColumns, free: Sequence[RecordColumn]
) -> RecordColumn | None:
    """The column of hours: by its header, or as the one after dates that repeat."""
    if (hour := named(free, vocabulary.HOUR)) and hour.variety:
        return hour
    last = max(column.index for column in dating.columns)
    hour = next((c for c in free if c.index == last + 1 and not c.header), None)
    if hour is None or not hour.is_whole(0, 24) or hour.variety < 4:
        return None
    dates_repeat = 2 * len(np.unique(dating.stamps.midnights)) <= len(table.rows)
    return hour if dates_repeat and _has_number_after(table, hour) else None


def _counted_clock(table: RecordTable, column: RecordColumn) -> tuple[Integers, list[RecordColumn]]:
    """Seconds after midnight, from hours, 1345 or fractions of a day; and the columns used."""
    values, used = np.nan_to_num(table.numbers(column).values), [column]
    if values.max() > 24:
        values = values // 100 + values % 100 / 60
    elif values.max() <= 1 and not column.is_whole():
        values = values * 24
    elif minutes := named(table.columns[column.index + 1 : column.index + 2], vocabulary.MINUTE):
        values, used = values + whole_numbers(table, minutes, "a minute") / 60, [column, minutes]
    cause = f"in {column.name} is not a time of day."
    remedy = (" Correct it, or pass ", column_option("time"), " to ignore the column.")
    table.refuse((values < 0) | (values > 24), column, cause, *remedy)
    return np.round(values * 60).astype(np.int64) * 60, used

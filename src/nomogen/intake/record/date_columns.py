"""Which columns tell the time: one of dates, or years, months and days apart, and any clock."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from nomogen.intake.record import vocabulary
from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.column import CellKind, Integers, RecordColumn, shape_of
from nomogen.intake.record.date_spellings import date_spelling, is_summer_time
from nomogen.intake.record.dates import DAY, HOUR, DateOrder, Stamps, read_clock, read_dates
from nomogen.intake.record.flow_column import HeaderMatch, claim_of
from nomogen.intake.record.numbers import read_numbers
from nomogen.intake.record.vocabulary import DATE, Terms, month_named

NOMINAL_YEAR = 2001

_YEARS = (1600, 2200)
_COMPACT = re.compile(r"(1[6-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d(\d\d){0,3})?")
_SERIALS = (367, 110_000)
_SERIAL_OF_1970 = 25569


class Dating(NamedTuple):
    stamps: Stamps
    columns: list[RecordColumn]


def find_dates(
    block: RecordCells, among: Sequence[RecordColumn], order: DateOrder | None
) -> Dating | None:
    if block.is_ruled_out("date"):
        return None
    flow = block.chosen("flow")
    free = [column for column in among if column is not flow]
    dating = _whole_dates(block, free, order) or _parted_dates(block, free, order)
    if dating is None or block.is_ruled_out("time"):
        return dating
    return _with_clock(block, dating, [column for column in free if column not in dating.columns])


def named(columns: Sequence[RecordColumn], terms: Terms) -> RecordColumn | None:
    return next((column for column in columns if terms.make_up(column.header)), None)


def whole_numbers(block: RecordCells, column: RecordColumn, what: str) -> Integers:
    values = read_numbers(block, column).values
    if (wrong := (values != np.floor(values)) | (values < 0) | (values > _SERIALS[1])).any():
        text = column.cells()[wrong.argmax()]
        raise block.error(f"{text!r} in {column.name} is not {what}. Correct it.", wrong.argmax())
    return values.astype(np.int64)


def _whole_dates(
    block: RecordCells, free: Sequence[RecordColumn], order: DateOrder | None
) -> Dating | None:
    column = block.chosen("date")
    if column is None:
        dated = [
            c for c in free if c.kind is CellKind.DATE or _is_compact(c) or _is_serial(block, c)
        ]
        # The dates on which the rows were issued or checked are fewer than those of the flows.
        most = max((c.variety for c in dated), default=0)
        column = next((c for c in dated if c.variety >= 0.9 * most), None)
        if column is None or (most == 1 and named(free, vocabulary.YEAR)):
            return None
    elif _is_year(column):
        return None
    if column.kind is CellKind.NUMBER and not _is_compact(column):
        serials = read_numbers(block, column).values
        if ((serials >= 1) & (serials < _SERIALS[1])).all():
            block.notes.append(f"The numbers in {column.name} are read as a spreadsheet's dates.")
            # To the minute, as a fraction of a day is seldom saved with all its digits.
            seconds = np.round((serials - _SERIAL_OF_1970) * 1440).astype(np.int64) * 60
            return Dating(Stamps(seconds // DAY * DAY, seconds % DAY), [column])
    return Dating(read_dates(block, column, order), [column])


def _is_compact(column: RecordColumn) -> bool:
    """As 20011231; or 12.2001, under a header that shows it to be no number."""
    if column.kind is not CellKind.NUMBER or claim_of(column.header) >= HeaderMatch.VALUE:
        return False
    is_named = DATE.within(column.header) or vocabulary.MONTH.make_up(column.header)
    if is_named and all(re.fullmatch(r"\d\d\.\d{4}|\d{4}\.\d\d", text) for text in column.sample):
        return all(date_spelling(shape_of(text)) for text in column.sample)
    matches = sum(_COMPACT.fullmatch(text) is not None for text in column.sample)
    return matches > 0.8 * len(column.sample) and (is_named or column.variety > 1)


def _is_serial(block: RecordCells, column: RecordColumn) -> bool:
    """Without a header, only a first column that counts up by days or less, or by months."""
    is_named = DATE.within(column.header) and not vocabulary.EXCEEDANCE.within(column.header)
    is_first = not column.header and column.index == 0 and len(block.columns) > 1
    if column.kind is not CellKind.NUMBER or not (is_named or is_first) or _is_year(column):
        return False
    if not all(re.fullmatch(r"\d{3,6}([.,]\d+)?", text) for text in column.sample):
        return False
    values = np.array([float(text.replace(",", ".")) for text in column.sample])
    if not _SERIALS[0] <= values.min() <= values.max() < _SERIALS[1]:
        return False
    if is_named and column is not block.columns[-1]:
        return True
    is_steady = len(values) > 2 and np.ptp(values) <= 31 * len(block.rows)
    return bool(is_steady and values.min() > 10_000 and np.ptp(np.sign(np.diff(values))) == 0)


def _is_year(column: RecordColumn) -> bool:
    return column.is_whole(*_YEARS)


def _is_month(column: RecordColumn) -> bool:
    return column.is_whole(1, 12) or (
        column.kind is CellKind.WORD and all(map(month_named, column.sample))
    )


def _parted_dates(
    block: RecordCells, free: Sequence[RecordColumn], order: DateOrder | None
) -> Dating | None:
    year, month = named(free, vocabulary.YEAR), named(free, vocabulary.MONTH)
    day = named(free, vocabulary.DAY) or named(free, vocabulary.DAY_OF_YEAR)
    if year and day and not month:
        starts = read_dates(block, _spelt([year], "{}-01-01"), None).midnights
        days = whole_numbers(block, day, "a day of the year")
        return Dating(Stamps(starts + (days - 1) * DAY), [year, day])
    if month and not year and _is_month(month) and month.variety == len(block.rows):
        block.warnings.append("The months have no year, so they are taken as one ordinary year.")
        parts, pattern = [month], f"{NOMINAL_YEAR}-{{}}"
    elif year and month and year is not month:
        parts = [day, month, year] if day else [year, month]
        pattern, order = "-".join(["{}"] * len(parts)), "dmy"
    elif parts := _nameless_parts(block, free):
        pattern = "-".join(["{}"] * len(parts))
    else:
        return None
    return Dating(read_dates(block, _spelt(parts, pattern), order), parts)


def _nameless_parts(block: RecordCells, free: Sequence[RecordColumn]) -> list[RecordColumn]:
    """A column of years with a month and a day after it or before it, and a flow to spare."""
    columns = [column for column in free if column.variety]
    for at, year in enumerate(columns):
        is_remark = year.header and year.variety == 1 and not vocabulary.YEAR.make_up(year.header)
        if not _is_year(year) or is_remark or claim_of(year.header) >= HeaderMatch.VALUE:
            continue
        after, before = columns[at + 1 : at + 3], columns[max(at - 2, 0) : at]
        is_day = len(after) == 2 and after[1].is_whole(1, 31) and _has_number_after(block, after[1])
        if is_day and _is_month(after[0]) and (after[1].variety == 1 or _dwells(after[0])):
            return [year, *after]
        if len(before) == 2 and all(_is_month(c) or c.is_whole(1, 31) for c in before):
            return [*before, year]
        if after and _is_month(after[0]) and _has_number_after(block, after[0]):
            return [year, after[0]]
        if before and _is_month(before[-1]) and _has_number_after(block, year):
            return [before[-1], year]
    return []


def _dwells(months: RecordColumn) -> bool:
    """Whether a month has several rows, as it does if the small numbers after it are days."""
    return any(one == other for one, other in pairwise(months.cells()))


def _has_number_after(block: RecordCells, column: RecordColumn) -> bool:
    return any(other.kind is CellKind.NUMBER for other in block.columns[column.index + 1 :])


def _spelt(parts: Sequence[RecordColumn], pattern: str) -> RecordColumn:
    """The parts written as one date, so that they are read and checked as any other."""
    cells = (_carried_down(part.cells()) if _is_year(part) else part.cells() for part in parts)
    dates = map(pattern.format, *cells)
    return replace(parts[0], text="\n".join(dates))


def _carried_down(years: Sequence[str]) -> Iterable[str]:
    """A table for reading names each year only on its first row."""
    return accumulate(years, lambda above, own: own or above)


def _with_clock(block: RecordCells, dating: Dating, free: Sequence[RecordColumn]) -> Dating:
    stamps, columns = dating
    column = block.chosen("time") or next((c for c in free if c.kind is CellKind.CLOCK), None)
    if column is None and not np.any(stamps.clock):
        column = _hour_column(block, dating, free)
    if column and column.kind is CellKind.NUMBER:
        clock, used = _counted_clock(block, column)
        stamps, columns = stamps._replace(clock=clock), [*columns, *used]
    elif column and (block.chosen("time") or not np.any(stamps.clock)):
        clock, zone = read_clock(block, column)
        stamps, columns = stamps._replace(clock=clock, zone=zone), [*columns, column]
    for zones in (c for c in free if c.variety == 2 and any(map(is_summer_time, c.sample))):
        summer = next(filter(is_summer_time, zones.sample))
        if not np.any(stamps.zone):
            stamps = stamps._replace(zone=HOUR * np.array([c == summer for c in zones.cells()]))
    return Dating(stamps, columns)


def _hour_column(
    block: RecordCells, dating: Dating, free: Sequence[RecordColumn]
) -> RecordColumn | None:
    """By its header; or, where the dates repeat, the hours that follow them."""
    if (hour := named(free, vocabulary.HOUR)) and hour.variety:
        return hour
    last = max(column.index for column in dating.columns)
    hour = next((c for c in free if c.index == last + 1 and not c.header), None)
    if hour is None or not hour.is_whole(0, 24) or hour.variety < 4:
        return None
    dates_repeat = 2 * len(np.unique(dating.stamps.midnights)) <= len(block.rows)
    return hour if dates_repeat and _has_number_after(block, hour) else None


def _counted_clock(block: RecordCells, column: RecordColumn) -> tuple[Integers, list[RecordColumn]]:
    """Hours, with any column of minutes after them; or 1345; or the fraction of a day."""
    values, used = np.nan_to_num(read_numbers(block, column).values), [column]
    if values.max() > 24:
        values = values // 100 + values % 100 / 60
    elif values.max() <= 1 and not column.is_whole():
        values = values * 24
    elif minutes := named(block.columns[column.index + 1 : column.index + 2], vocabulary.MINUTE):
        values, used = values + whole_numbers(block, minutes, "a minute") / 60, [column, minutes]
    if (wrong := (values < 0) | (values > 24)).any():
        raise block.error(
            f"{column.cells()[wrong.argmax()]!r} in {column.name} is not a time of day. "
            'Correct it, or pass --column "time=" to ignore the column.',
            wrong.argmax(),
        )
    return np.round(values * 60).astype(np.int64) * 60, used

"""A column of dates as instants, with day and month in the only order that they can have."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from nomogen.errors import Argument
from nomogen.intake.record.date_spellings import DateLayout, clock_spelling, date_spelling
from nomogen.intake.record.table import LONGEST_VALUE, Mask, RecordColumn, RecordTable
from nomogen.intake.tables.numbers import Integers, groups_in

DateOrder = Literal["dmy", "mdy"]

HOUR, DAY = 3600, 86400  # seconds
FIRST_YEAR, LAST_YEAR = 1000, 2999  # any other year is a mistake

_STATED_ORDERS: dict[DateOrder, re.Pattern[str]] = {
    "dmy": re.compile(r"\b(dd|tt|jj|gg)[-./]mm[-./](yy|jj|aa)", re.IGNORECASE),
    "mdy": re.compile(r"\bmm[-./]dd[-./]yy", re.IGNORECASE),
}

_Fields = defaultdict[str, Integers]


class Timestamps(NamedTuple):
    """Each row's midnight in seconds from 1970, its `clock` after that, and its zone's offset."""

    midnights: Integers
    clock: Integers | int = 0
    zone: Integers | int = 0
    are_months: bool = False


def read_dates(table: RecordTable, column: RecordColumn, order: DateOrder | None) -> Timestamps:
    """Reads a column of dates. Without an `order`, only one order may make every date real."""
    fields = _fields(table, column, date_spelling, "a date, such as 2001-12-31")
    are_months = not (fields["day"].any() or fields["first"].any() or fields["second"].any())
    if are_months:
        fields["day"] += 1
    order = order or _stated_order(table, column)
    orders = ["dmy", "mdy"] if not order and fields["is_swappable"].any() else [order or "dmy"]
    readings = {each: _reading(fields, each) for each in orders}
    valid = [midnights for midnights, are_real in readings.values() if are_real.all()]
    if not order and not any(map(_is_ordered, valid)) and fields["is_short"].all():
        midnights, are_real = _reading(fields, "ymd")
        valid = [midnights] if are_real.all() and _is_ordered(midnights) else valid
    if not valid:
        best = max(readings, key=lambda each: readings[each][1].sum())
        are_real = readings[best][1]
        first = "day" if best == "dmy" else "month"
        how = f" with the {first} first" if fields["is_swappable"][are_real.argmin()] else ""
        or_check = (", or check ", Argument("dates")) if order and how else ()
        fault = f"is not a date of the calendar{how}. Correct it"
        table.refuse(~are_real, column, fault, *or_check, ".")
    if len(valid) > 1 and (differs := valid[0] != valid[1]).any():
        position = differs.argmax()
        one, other = (np.datetime64(int(each[position]) // DAY, "D") for each in valid)
        raise table.error(
            f"day and month could be swapped in {column.cells()[position]!r}, and no other date "
            "decides it. Pass ",
            Argument("dates", "dmy"),
            f" to read {one}, or ",
            Argument("dates", "mdy"),
            f" to read {other}.",
            at=position,
        )
    return Timestamps(valid[0], *_clock(table, column, fields), are_months)


def read_clock(table: RecordTable, column: RecordColumn) -> tuple[Integers, Integers]:
    """Reads times as seconds after midnight and the zone's offset. No digits mean midnight."""

    def spelling(shape: str) -> DateLayout | None:
        return clock_spelling(shape) or date_spelling(shape) if "9" in shape else DateLayout({})

    return _clock(table, column, _fields(table, column, spelling, "a time, such as 13:45"))


def midnights_of(year: Integers, month: Integers, day: Integers) -> tuple[Integers, Mask]:
    """The midnight of each date in seconds from 1970, and whether the calendar has that date."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    are_real = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return days.astype(np.int64) * DAY, are_real & (year >= FIRST_YEAR) & (year <= LAST_YEAR)


def _fields(
    table: RecordTable,
    column: RecordColumn,
    spelling_of: Callable[[str], DateLayout | None],
    wanted: str,
) -> _Fields:
    """The year, month, hour and other fields of every cell, with 0 where a cell lacks one."""
    fields: _Fields = defaultdict(lambda: np.zeros(len(table.rows), np.int64))
    for shape, positions, text in groups_in(column.text):
        spelling = spelling_of(shape) if len(shape) <= LONGEST_VALUE else None
        if spelling is None:
            cause = f"{text[: len(shape)][:40]!r} is not {wanted}."
            raise table.error(f"{cause} Correct it, or delete the row.", at=positions[0])
        # The cells are of one length, so they form a matrix in which each field is some columns.
        letters = np.frombuffer(text.replace("\n", "").encode("ascii", "replace"), np.uint8)
        digits = letters.reshape(len(positions), len(shape)) - ord("0")
        for name, (start, end) in spelling.spans.items():
            fields[name][positions] = digits[:, start:end] @ 10 ** np.arange(end - start)[::-1]
        if spelling.month:
            fields["month"][positions] = spelling.month
        if spelling.half:
            hours = fields["hour"][positions] % 12
            fields["hour"][positions] = hours + (12 if spelling.half == "p" else 0)
        if spelling.zone_sign:
            minutes = 60 * fields["zone_hour"][positions] + fields["zone_minute"][positions]
            fields["zone"][positions] = 60 * spelling.zone_sign * minutes
        elif spelling.is_summer_time:
            fields["zone"][positions] = HOUR
        start, end = spelling.spans.get("year", (0, 0))
        fields["is_short"][positions] = end - start == 2
        fields["is_swappable"][positions] = "first" in spelling.spans
    return fields


def _reading(fields: _Fields, order: str) -> tuple[Integers, Mask]:
    """`midnights_of` the dates, with their unlabelled fields taken in an order such as "dmy"."""
    year, month, day = fields["year"], fields["month"], fields["day"]
    if fields["is_swappable"].any():
        written = dict(zip(order, (fields["first"], fields["second"], year), strict=True))
        year, month, day = (
            np.where(fields["is_swappable"], written[letter], certain)
            for letter, certain in zip("ymd", (year, month, day), strict=True)
        )
    return midnights_of(_with_centuries(year, fields["is_short"] > 0), month, day)


def _with_centuries(years: Integers, are_short: Mask) -> Integers:
    """Two-digit years made whole: as close together as they can be, and none in the future."""
    if not are_short.any():
        return years
    used = np.unique(years[are_short])
    # Round the circle of a hundred years, the record ends before the widest gap.
    last = used[np.diff(used, append=used[0] + 100).argmax()]
    now = date.today().year
    return np.where(are_short, now - (now - last) % 100 - (last - years) % 100, years)


def _stated_order(table: RecordTable, column: RecordColumn) -> DateOrder | None:
    text = " ".join([column.header, *(cell for line in table.metadata for cell in line)])
    stated = [order for order, pattern in _STATED_ORDERS.items() if pattern.search(text)]
    return stated[0] if len(stated) == 1 else None


def _is_ordered(midnights: Integers) -> bool:
    steps = np.diff(midnights)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _clock(table: RecordTable, column: RecordColumn, fields: _Fields) -> tuple[Integers, Integers]:
    clock = fields["hour"] * HOUR + fields["minute"] * 60 + fields["seconds"]
    are_wrong = (clock > DAY) | (fields["minute"] > 59) | (fields["seconds"] > 60)
    table.refuse(are_wrong, column, "has no such time of day. Correct it.")
    return clock, fields["zone"]

"""A column of dates as instants, with day and month in the only order that they can have."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.column import LONGEST_VALUE, Integers, Mask, RecordColumn
from nomogen.intake.record.date_spellings import Spelling, clock_spelling, date_spelling

DateOrder = Literal["dmy", "mdy"]

HOUR, DAY = 3600, 86400
FIRST_YEAR, LAST_YEAR = 1000, 2999

_STATED_ORDERS = {
    "dmy": re.compile(r"\b(dd|tt|jj|gg)[-./]mm[-./](yy|jj|aa)", re.IGNORECASE),
    "mdy": re.compile(r"\bmm[-./]dd[-./]yy", re.IGNORECASE),
}

_Fields = defaultdict[str, Integers]


class Stamps(NamedTuple):
    """Midnight of each date in seconds from 1970, the `clock` after it, and its zone's lead."""

    midnights: Integers
    clock: Integers | int = 0
    zone: Integers | int = 0
    are_months: bool = False


def read_dates(block: RecordCells, column: RecordColumn, order: DateOrder | None) -> Stamps:
    fields = _fields(block, column, date_spelling, "a date, such as 2001-12-31")
    are_months = not (fields["day"].any() or fields["first"].any() or fields["second"].any())
    if are_months:
        fields["day"] += 1
    order = order or _stated_order(block, column)
    orders = [order] if order else ["dmy", "mdy"] if fields["is_swappable"].any() else ["dmy"]
    readings = {each: _reading(fields, each) for each in orders}
    valid = [midnights for midnights, are_real in readings.values() if are_real.all()]
    if not order and not any(map(_is_ordered, valid)) and fields["is_short"].all():
        midnights, are_real = _reading(fields, "ymd")
        valid = [midnights] if are_real.all() and _is_ordered(midnights) else valid
    if not valid:
        best = max(readings, key=lambda each: readings[each][1].sum())
        position = readings[best][1].argmin()
        first = "day" if best == "dmy" else "month"
        how = f" with the {first} first" if fields["is_swappable"][position] else ""
        remedy = "Correct it, or check --dates." if order and how else "Correct it."
        text = column.cells()[position]
        raise block.error(f"{text!r} is not a date of the calendar{how}. {remedy}", position)
    if len(valid) > 1 and (differs := valid[0] != valid[1]).any():
        position = differs.argmax()
        one, other = (np.datetime64(int(each[position]) // DAY, "D") for each in valid)
        raise block.error(
            f"day and month could be swapped in {column.cells()[position]!r}, and no other date "
            f"decides it. Pass --dates dmy to read {one}, or --dates mdy to read {other}.",
            position,
        )
    return Stamps(valid[0], *_clock(block, column, fields), are_months)


def read_clock(block: RecordCells, column: RecordColumn) -> tuple[Integers, Integers]:
    """Seconds after midnight, and the lead of the zone. A cell without digits is midnight."""

    def spelling(shape: str) -> Spelling | None:
        return clock_spelling(shape) or date_spelling(shape) if "9" in shape else Spelling({})

    return _clock(block, column, _fields(block, column, spelling, "a time, such as 13:45"))


def midnights_of(year: Integers, month: Integers, day: Integers) -> tuple[Integers, Mask]:
    """And whether the calendar has each."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    are_real = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return days.astype(np.int64) * DAY, are_real & (year >= FIRST_YEAR) & (year <= LAST_YEAR)


def _fields(
    block: RecordCells,
    column: RecordColumn,
    spelling_of: Callable[[str], Spelling | None],
    wanted: str,
) -> _Fields:
    fields: _Fields = defaultdict(lambda: np.zeros(len(block.rows), np.int64))
    for shape, positions, cells in column.groups():
        spelling = spelling_of(shape) if len(shape) <= LONGEST_VALUE else None
        if spelling is None:
            raise block.error(
                f"{cells[0][:40]!r} is not {wanted}. Correct it, or delete the row.", positions[0]
            )
        letters = np.frombuffer("".join(cells).encode("ascii", "replace"), np.uint8)
        digits = letters.reshape(len(cells), len(shape)) - ord("0")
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
    year, month, day = fields["year"], fields["month"], fields["day"]
    if fields["is_swappable"].any():
        written = dict(zip(order, (fields["first"], fields["second"], year), strict=True))
        year, month, day = (
            np.where(fields["is_swappable"], written[letter], certain)
            for letter, certain in zip("ymd", (year, month, day), strict=True)
        )
    return midnights_of(_with_centuries(year, fields["is_short"] > 0), month, day)


def _with_centuries(years: Integers, are_short: Mask) -> Integers:
    """The years lie as close together as they can, and the last of them is not in the future."""
    if not are_short.any():
        return years
    used = np.unique(years[are_short])
    last = used[np.diff(used, append=used[0] + 100).argmax()]
    now = date.today().year
    return np.where(are_short, now - (now - last) % 100 - (last - years) % 100, years)


def _stated_order(block: RecordCells, column: RecordColumn) -> DateOrder | None:
    text = " ".join([column.header, *(cell for line in block.metadata for cell in line)])
    is_dmy, is_mdy = (bool(pattern.search(text)) for pattern in _STATED_ORDERS.values())
    return None if is_dmy == is_mdy else "dmy" if is_dmy else "mdy"


def _is_ordered(midnights: Integers) -> bool:
    steps = np.diff(midnights)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _clock(block: RecordCells, column: RecordColumn, fields: _Fields) -> tuple[Integers, Integers]:
    clock = fields["hour"] * HOUR + fields["minute"] * 60 + fields["seconds"]
    if (wrong := (clock > DAY) | (fields["minute"] > 59) | (fields["seconds"] > 60)).any():
        text = column.cells()[wrong.argmax()]
        raise block.error(f"{text!r} has no such time of day. Correct it.", wrong.argmax())
    return clock, fields["zone"]

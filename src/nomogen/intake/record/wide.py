"""Turns a wide table, with a column for each day or each month, into one column of flows."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nomogen.intake.record.date_columns import find_dates, named, whole_numbers
from nomogen.intake.record.dates import DateOrder, Timestamps, midnights_of
from nomogen.intake.record.flow_column import flow_match
from nomogen.intake.record.table import CellKind, Mask, RecordColumn, RecordTable
from nomogen.intake.record.vocabulary import (
    DAY_OF_MONTH,
    FLAG,
    MONTH,
    PARAMETER,
    REVISION,
    UNIT,
    YEAR,
    month_named,
    plain,
)
from nomogen.intake.table_options import Choice
from nomogen.intake.tables.grid import check_height
from nomogen.intake.tables.numbers import Integers

_YEAR_OR_TWO = re.compile(r"[12]\d{3}([-/]\d+)?")  # 1990, or 1990/91


class LongTable(NamedTuple):
    """A table with a row for each flow; `are_real` is false for a day such as 30 February."""

    table: RecordTable
    flow: RecordColumn
    stamps: Timestamps
    are_real: Mask


def unfolded(table: RecordTable, order: DateOrder | None) -> LongTable | None:
    """The table with a row for each flow, or None if it is not a wide table."""
    stem, spread = _spread(table.columns)
    names_all = bool(stem) and plain(table.choice("flow").header) == plain(stem)
    chosen = spread[1] if names_all else table.chosen("flow")
    if not spread or (chosen and chosen not in spread.values()):
        return None
    choice = Choice(str(spread[1].index + 1) if chosen else "", table.choice("flow").unit)
    table = replace(table, choices={**table.choices, "flow": choice})
    rest = [column for column in table.columns if column not in spread.values()]
    numbers = np.array(list(spread))
    is_daily = len(spread) == 31
    dated = _by_days(table, rest, numbers, order) if is_daily else _by_months(table, rest, numbers)
    if dated is None:
        return None
    if not chosen and not flow_match(stem):
        cause = f"its columns are of {stem!r}, which seems not to be a flow."
        raise table.error(f"{cause} If it is, pass ", table.option("flow[m3/s]", spread[1]), ".")
    check_height(len(table.rows) * len(spread), table.grid.place)
    each_row = np.repeat(np.arange(len(table.rows)), len(spread))
    cells = zip(*(column.cells() for column in spread.values()), strict=True)
    flow = RecordColumn(spread[1].index, stem, "\n".join(map("\n".join, cells)))
    # Only what qualifies a flow is repeated for each; the other columns keep their places.
    blank = "\n" * (len(each_row) - 1)
    columns = [
        column.at(each_row) if _qualifies(column) else RecordColumn(column.index, "", blank)
        for column in table.columns
    ]
    columns[flow.index] = flow
    long = replace(table, columns=columns, rows=table.rows[each_row])
    return LongTable(long, flow, *dated)


def _qualifies(column: RecordColumn) -> bool:
    return any(terms.within(column.header) for terms in (PARAMETER, REVISION, UNIT))


def _spread(columns: Sequence[RecordColumn]) -> tuple[str, dict[int, RecordColumn]]:
    """The columns whose headers differ only in their day or month, and what they have in common."""
    families: dict[tuple[str, bool], dict[int, RecordColumn]] = defaultdict(dict)
    for column in columns:
        for word in re.finditer(r"\d{1,2}|[^\W\d_]+", column.header):
            number = int(word[0]) if word[0].isdecimal() else month_named(word[0])
            if number:
                stem = column.header[: word.start()] + column.header[word.end() :]
                families[stem.strip(" _."), word[0].isdecimal()].setdefault(number, column)
    complete = [
        (stem, family)
        for (stem, _), family in families.items()
        if sorted(family) in (list(range(1, 13)), list(range(1, 32))) and not FLAG.within(stem)
    ]
    return max(complete, key=lambda pair: flow_match(pair[0]), default=("", {}))


def _by_days(
    table: RecordTable, rest: Sequence[RecordColumn], days: Integers, order: DateOrder | None
) -> tuple[Timestamps, Mask] | None:
    """The dates in a table with a row for each month, where 01/03/2001 must be a first day."""
    dates = next((column for column in rest if column.kind is CellKind.DATE), None)
    if dates and not order:
        order = "dmy" if all(re.match(r"0?1\D", text) for text in dates.sample) else "mdy"
    dating = find_dates(table, rest, order)
    if dating is None:
        return None
    starts = dating.stamps.midnights.astype("datetime64[s]")
    months = starts.astype("datetime64[M]")
    if not dating.stamps.are_months and (starts != months).any():
        return None
    count = months.astype(np.int64)[:, None]
    midnights, are_real = midnights_of(1970 + count // 12, 1 + count % 12, days[None, :])
    return Timestamps(midnights.ravel()), are_real.ravel()


def _by_months(
    table: RecordTable, rest: Sequence[RecordColumn], months: Integers
) -> tuple[Timestamps, Mask] | None:
    """The dates in a table with a row for each year, or for each day of the month in a year."""
    years = (c for c in rest if c.sample and all(map(_YEAR_OR_TWO.fullmatch, c.sample)))
    year, day = named(rest, YEAR) or next(years, None), named(rest, DAY_OF_MONTH)
    if named(rest, MONTH) or any(c.kind is CellKind.DATE and c is not year for c in rest):
        return None
    if year is None:
        raise table.error(
            "it has a column for each month, but none for the year. Add one, or give the record "
            "a column of dates and one of flows."
        )
    first = whole_numbers(table, replace(year, text=re.sub(r"[-/].*", "", year.text)), "a year")
    # A water year is named by the year in which it ends, unless both are given, as in 1990/91.
    later = np.cumsum(np.diff(months, prepend=months[0]) < 0, dtype=np.int64)
    if later.any() and year.is_whole():
        table.notes.append("Each row is taken as a water year, named by the year in which it ends.")
        first -= 1
    days = whole_numbers(table, day, "a day") if day else np.ones_like(first)
    midnights, are_real = midnights_of(first[:, None] + later, months[None, :], days[:, None])
    return Timestamps(midnights.ravel(), are_months=day is None), are_real.ravel()

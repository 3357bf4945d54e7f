"""A table with a column for each day of the month, or each month, as one column of flows."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.column import CellKind, Integers, Mask, RecordColumn
from nomogen.intake.record.date_columns import find_dates, named, whole_numbers
from nomogen.intake.record.dates import DateOrder, Stamps, midnights_of
from nomogen.intake.record.flow_column import claim_of
from nomogen.intake.record.vocabulary import DAY as DAY_TERMS
from nomogen.intake.record.vocabulary import (
    FLAG,
    MONTH,
    PARAMETER,
    REVISION,
    UNIT,
    YEAR,
    month_named,
    plain,
)
from nomogen.intake.tables.grid import check_height
from nomogen.intake.tables.header_row import Choice


class Unfolded(NamedTuple):
    """A block with a row for each flow; `are_real` is false for a day such as 30 February."""

    block: RecordCells
    flow: RecordColumn
    stamps: Stamps
    are_real: Mask


def unfolded(block: RecordCells, order: DateOrder | None) -> Unfolded | None:
    stem, spread = _spread(block.columns)
    names_all = bool(stem) and plain(block.choices.get("flow", Choice("")).header) == plain(stem)
    chosen = spread[1] if names_all else block.chosen("flow")
    if not spread or (chosen and chosen not in spread.values()):
        return None
    choice = Choice(str(spread[1].index + 1) if chosen else "", block.unit_given("flow"))
    block = replace(block, choices={**block.choices, "flow": choice})
    rest = [column for column in block.columns if column not in spread.values()]
    numbers = np.array(list(spread))
    is_daily = len(spread) == 31
    dated = _by_days(block, rest, numbers, order) if is_daily else _by_months(block, rest, numbers)
    if dated is None:
        return None
    if not chosen and not claim_of(stem):
        raise block.error(
            f"its columns are of {stem!r}, which seems not to be a flow. If it is, pass "
            f"{block.option('flow[m3/s]', spread[1])}."
        )
    check_height(len(block.rows) * len(spread), block.grid.place)
    each_row = np.repeat(np.arange(len(block.rows)), len(spread))
    cells = zip(*(column.cells() for column in spread.values()), strict=True)
    flow = RecordColumn(spread[1].index, stem, "\n".join(map("\n".join, cells)))
    # Only what qualifies a flow is repeated for each; the other columns keep their places.
    blank = "\n" * (len(each_row) - 1)
    columns = [
        column.at(each_row) if _qualifies(column) else RecordColumn(column.index, "", blank)
        for column in block.columns
    ]
    columns[flow.index] = flow
    long = replace(block, columns=columns, rows=block.rows[each_row])
    return Unfolded(long, flow, *dated)


def _qualifies(column: RecordColumn) -> bool:
    return any(terms.within(column.header) for terms in (PARAMETER, REVISION, UNIT))


def _spread(columns: Sequence[RecordColumn]) -> tuple[str, dict[int, RecordColumn]]:
    """The columns whose headers differ only in their day or month, and what they have in common."""
    families: dict[tuple[str, bool], dict[int, RecordColumn]] = defaultdict(dict)
    for column in columns:
        for word in re.finditer(r"\d{1,2}|[^\W\d_]+", column.header):
            if number := int(word[0]) if word[0].isdecimal() else month_named(word[0]):
                stem = column.header[: word.start()] + column.header[word.end() :]
                families[stem.strip(" _."), word[0].isdecimal()].setdefault(number, column)
    complete = [
        (stem, family)
        for (stem, _), family in families.items()
        if sorted(family) in (list(range(1, 13)), list(range(1, 32))) and not FLAG.within(stem)
    ]
    return max(complete, key=lambda pair: claim_of(pair[0]), default=("", {}))


def _by_days(
    block: RecordCells, rest: Sequence[RecordColumn], days: Integers, order: DateOrder | None
) -> tuple[Stamps, Mask] | None:
    """Each row is a month, so a date such as 01/03/2001 can only be its first day."""
    dates = next((column for column in rest if column.kind is CellKind.DATE), None)
    if dates and not order:
        order = "dmy" if all(re.match(r"0?1\D", text) for text in dates.sample) else "mdy"
    dating = find_dates(block, rest, order)
    if dating is None:
        return None
    starts = dating.stamps.midnights.astype("datetime64[s]")
    months = starts.astype("datetime64[M]")
    if not dating.stamps.are_months and (starts != months).any():
        return None
    count = months.astype(np.int64)[:, None]
    midnights, are_real = midnights_of(1970 + count // 12, 1 + count % 12, days[None, :])
    return Stamps(midnights.ravel()), are_real.ravel()


def _by_months(
    block: RecordCells, rest: Sequence[RecordColumn], months: Integers
) -> tuple[Stamps, Mask] | None:
    """Each row is a year, or one day of the month in a year."""
    years = [
        c
        for c in rest
        if c.sample and all(re.fullmatch(r"[12]\d{3}([-/]\d+)?", t) for t in c.sample)
    ]
    year, day = named(rest, YEAR) or next(iter(years), None), named(rest, DAY_TERMS)
    if named(rest, MONTH) or any(c.kind is CellKind.DATE and c is not year for c in rest):
        return None
    if year is None:
        raise block.error(
            "it has a column for each month, but none for the year. Add one, or give the record "
            "a column of dates and one of flows."
        )
    first = whole_numbers(block, replace(year, text=re.sub(r"[-/].*", "", year.text)), "a year")
    # A water year is named by the year in which it ends, unless both are given, as in 1990/91.
    later = np.cumsum(np.diff(months, prepend=months[0]) < 0, dtype=np.int64)
    if later.any() and year.is_whole():
        block.notes.append("Each row is taken as a water year, named by the year in which it ends.")
        first -= 1
    days = whole_numbers(block, day, "a day") if day else np.ones_like(first)
    midnights, are_real = midnights_of(first[:, None] + later, months[None, :], days[:, None])
    return Stamps(midnights.ravel(), are_months=day is None), are_real.ravel()

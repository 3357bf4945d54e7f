"""How well a record covers the years and the seasons."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nomogen.english import listed
from nomogen.hydro.energy.record import DurationTable, Record, TimeSeries
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import UNITS, Array, convert

DAYS_A_YEAR = convert(1.0, UNITS["year"], UNITS["day"])
WHOLE_YEAR = 0.95  # of its days
_UNDATED = "undated"
_AMPLE_YEARS = 10
_SEASONAL = 0.15  # by which a month's share of gaps exceeds that of the best month
_COARSE_DAYS = 7
_FARTHEST_END = 0.05
# calendar.month_name follows the caller's locale.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_LONGEST_MONTH = 31


@dataclass(frozen=True, eq=False)
class Years:
    """The calendar years of a series: each step's, and which of them are whole."""

    first: int
    of_step: NDArray[np.int_]
    days: Array
    whole: NDArray[np.int_]

    @classmethod
    def of(cls, series: TimeSeries) -> Self:
        years = series.starts.astype("datetime64[Y]").astype(int) + 1970
        of_step = years - years[0]
        days = np.bincount(of_step, series.days).astype(float)
        lengths = [365 + calendar.isleap(int(years[0]) + n) for n in range(len(days))]
        whole = np.flatnonzero(days >= WHOLE_YEAR * np.array(lengths))
        return cls(int(years[0]), of_step, series.days, whole)

    def means(self, values: Array) -> dict[int, float]:
        """Over time, for each whole year."""
        sums, days = (np.bincount(self.of_step, each * self.days) for each in (values, 1))
        return {self.first + int(n): float(sums[n] / days[n]) for n in self.whole}


def dated(record: Record) -> TimeSeries | None:
    return record if isinstance(record, TimeSeries) and record.step != _UNDATED else None


def doubts(record: Record) -> Iterator[str]:
    if isinstance(record, DurationTable):
        yield from _open_ends(record)
        return
    yield from _shortness(record)
    if series := dated(record):
        yield from _seasonal_gaps(series)
        if series.days[series.days >= _COARSE_DAYS].sum() > series.days.sum() / 2:
            yield (
                f"The steps are {series.step}, and hide the floods and droughts within them. "
                "The design flow and the energy are likely to be too high: use daily flows."
            )


def _open_ends(table: DurationTable) -> Iterator[str]:
    if table.shares[-1] < 1 - _FARTHEST_END - 1e-9:
        yield (
            f"The table stops at {trimmed(100 * table.shares[-1], 3)} %. Its least flow is taken "
            "to hold for the rest of the time, so the energy is too high. Add the low flows."
        )


def _shortness(series: TimeSeries) -> Iterator[str]:
    days = float(series.days.sum())
    if days < WHOLE_YEAR * DAYS_A_YEAR:
        yield (
            f"The record is short: {trimmed(days, 3)} day{'s' * (days != 1)}, which is under a "
            "year. The yearly energy takes them to stand for every season, and may be far out."
        )
    elif days < WHOLE_YEAR * DAYS_A_YEAR * _AMPLE_YEARS:
        years = trimmed(round(days / DAYS_A_YEAR, 1))
        yield (
            f"The record is short: {years} year{'s' * (years != '1')}. It may miss the dry and "
            f"wet spells that {_AMPLE_YEARS} years or more would show."
        )


def _seasonal_gaps(series: TimeSeries) -> Iterator[str]:
    months = series.starts.astype("datetime64[M]")
    first = series.starts[0].astype("datetime64[D]")
    span = np.arange(first, first + max(round(series.days.sum() + series.missing), 1))
    due = np.bincount(span.astype("datetime64[M]").astype(int) % 12, minlength=12)
    if not series.missing or not due.all() or series.days.max() > _LONGEST_MONTH:
        return
    lacking = 1 - np.bincount(months.astype(int) % 12, series.days, minlength=12) / due
    thin = np.flatnonzero(lacking > lacking.min() + _SEASONAL)
    if len(thin):
        # A winter is named from its start, not from January.
        start = next((n for n in thin if (n - 1) % 12 not in thin), 0)
        names = [_MONTHS[n] for n in sorted(thin, key=lambda n: (n - start) % 12)]
        share = lacking[thin] @ due[thin] / due[thin].sum()
        yield (
            f"The gaps are seasonal: {round(100 * share)} % of the time is missing in "
            f"{listed(names)}. Every result leans to the other months."
        )

"""How well a record covers the years and the seasons."""

import calendar
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from nomogen.english import listed
from nomogen.hydro.energy.record import DurationTable, Record, Times, TimeSeries
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import UNITS, Array, convert

DAYS_A_YEAR = convert(1.0, UNITS["year"], UNITS["day"])
WHOLE_YEAR = 0.95  # the share of its days that must have a value for a year to count as whole
_UNDATED = "undated"
# These four only decide when to warn. They change no result.
_AMPLE_YEARS = 10  # a shorter record may miss the dry and wet spells
_SEASONAL = 0.15  # gaps are seasonal if a month lacks this much more of its time than the best
_COARSE_DAYS = 7  # a step this long hides the floods and droughts within it
_FARTHEST_END = 0.05  # the share of the time that a duration table may leave out at its dry end
# calendar.month_name follows the caller's locale.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_LONGEST_MONTH = 31  # days
_NUMPY_FIRST_YEAR = 1970  # NumPy counts years and months from its start


@dataclass(frozen=True, eq=False)
class Years:
    """The calendar years of a series, numbered from 0 for the year `first`.

    `of_step` is the number of each step's year, and `days` the length of each step. `whole` has the
    numbers of the years that are complete enough to compare.
    """

    first: int
    of_step: NDArray[np.int_]
    days: Array
    whole: NDArray[np.int_]

    @classmethod
    def of(cls, series: TimeSeries) -> Self:
        years = series.starts.astype("datetime64[Y]").astype(int) + _NUMPY_FIRST_YEAR
        of_step = years - years[0]
        days = np.bincount(of_step, series.days).astype(float)
        first = int(years[0])
        lengths = [366 if calendar.isleap(first + n) else 365 for n in range(len(days))]
        whole = np.flatnonzero(days >= WHOLE_YEAR * np.array(lengths))
        return cls(first, of_step, series.days, whole)

    def means(self, values: Array) -> dict[int, float]:
        """The mean in each whole year, Σ(value × days) / Σ days, given a value for each step."""
        sums = np.bincount(self.of_step, values * self.days)
        days = np.bincount(self.of_step, self.days)
        return {self.first + int(n): float(sums[n] / days[n]) for n in self.whole}


def dated(record: Record) -> TimeSeries | None:
    """The record if it is a series with dates, or else None."""
    return record if isinstance(record, TimeSeries) and record.step != _UNDATED else None


def doubts(record: Record) -> Iterator[str]:
    """Warn of a record that is short or coarse, has seasonal gaps, or lacks its low flows."""
    if isinstance(record, DurationTable):
        yield from _open_ends(record)
        return
    yield from _shortness(record)
    if series := dated(record):
        yield from _seasonal_gaps(series)
        days_in_coarse_steps = series.days[series.days >= _COARSE_DAYS].sum()
        if days_in_coarse_steps > series.days.sum() / 2:
            yield (
                f"The steps are {series.step}, and hide the floods and droughts within them. "
                "The design flow and the energy are likely to be too high: use daily flows."
            )


def _open_ends(table: DurationTable) -> Iterator[str]:
    """Warn of a duration table that leaves out the low flows."""
    if table.shares[-1] < 1 - _FARTHEST_END - 1e-9:  # exactly 95 % is far enough
        yield (
            f"The table stops at {trimmed(100 * table.shares[-1], 3)} %. Its least flow is taken "
            "to hold for the rest of the time, so the energy is too high. Add the low flows."
        )


def _shortness(series: TimeSeries) -> Iterator[str]:
    """Warn of a record of under a year, or of under `_AMPLE_YEARS`."""
    days = float(series.days.sum())
    if days < WHOLE_YEAR * DAYS_A_YEAR:
        unit = "day" if days == 1 else "days"
        yield (
            f"The record is short: {trimmed(days, 3)} {unit}, which is under a "
            "year. The yearly energy takes them to stand for every season, and may be far out."
        )
    elif days < WHOLE_YEAR * DAYS_A_YEAR * _AMPLE_YEARS:
        years = trimmed(round(days / DAYS_A_YEAR, 1))
        unit = "year" if years == "1" else "years"
        yield (
            f"The record is short: {years} {unit}. It may miss the dry and "
            f"wet spells that {_AMPLE_YEARS} years or more would show."
        )


def _seasonal_gaps(series: TimeSeries) -> Iterator[str]:
    """Warn if some months of the year lack much more of their time than others."""
    first_day = series.starts[0].astype("datetime64[D]")
    length = max(round(series.days.sum() + series.missing), 1)
    days_due = np.bincount(_month_of(np.arange(first_day, first_day + length)), minlength=12)
    if not series.missing or not days_due.all() or series.days.max() > _LONGEST_MONTH:
        return
    days_known = np.bincount(_month_of(series.starts), series.days, minlength=12)
    share_missing = 1 - days_known / days_due
    poor = np.flatnonzero(share_missing > share_missing.min() + _SEASONAL)
    if len(poor):
        # A winter is named from its start, not from January.
        start = next((n for n in poor if (n - 1) % 12 not in poor), 0)
        names = [_MONTHS[n] for n in sorted(poor, key=lambda n: (n - start) % 12)]
        share = share_missing[poor] @ days_due[poor] / days_due[poor].sum()
        yield (
            f"The gaps are seasonal: {round(100 * share)} % of the time is missing in "
            f"{listed(names)}. Every result leans to the other months."
        )


def _month_of(times: Times) -> NDArray[np.int_]:
    """The month of each time, from 0 for January."""
    return np.asarray(times.astype("datetime64[M]").astype(int) % 12)

from datetime import date, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nomogen.errors import NomogenError

DAY_SPELLINGS = [
    *("{:%Y-%m-%d}", "{:%Y/%m/%d}", "{:%Y.%m.%d}", "{:%Y%m%d}", "{:%d.%m.%Y}", "{:%m/%d/%Y}"),
    *("{0.day}/{0.month}/{0.year}", "{:%d-%b-%Y}", "{:%d %B %Y}", "{:%b %d, %Y}", "{:%d%b%Y}"),
    *("{:%a, %d %b %Y}", "{:%Y-%b-%d}", "{0.year}年{0.month}月{0.day}日", "{:%d. %m. %Y}"),
]
CLOCKS = [" {:%H:%M}", "T{:%H:%M:%S}Z", " {:%I:%M %p}", ";{:%H:%M:%S}", "T{:%H:%M:%S}.000+05:30"]
seeded = settings(derandomize=True, max_examples=100, deadline=None)


def lines(stamps):
    return ["Date;Flow (m3/s)", *(f"{stamp};{n + 0.5}" for n, stamp in enumerate(stamps))]


def every(step, count, start=datetime(2000, 1, 1)):
    return [start + n * step for n in range(count)]


@seeded
@given(st.dates(date(1600, 1, 1), date(2100, 1, 1)), st.sampled_from(DAY_SPELLINGS))
def test_days_read_back_in_any_spelling(record, start, spelling):
    days = every(timedelta(1), 20, start)
    series = record(*lines(map(spelling.format, days)))
    assert series.starts.astype("datetime64[D]").tolist() == days


@seeded
@given(
    st.dates(date(1850, 1, 1), date(2100, 1, 1)),
    st.sampled_from([spelling for spelling in DAY_SPELLINGS if spelling != "{:%Y%m%d}"]),
    st.sampled_from(CLOCKS),
    st.sampled_from([15, 60, 360]),
)
def test_times_read_back_in_any_spelling(record, day, spelling, clock, minutes):
    times = every(timedelta(minutes=minutes), 60, datetime(day.year, day.month, 13))
    header, *rows = lines(spelling.format(time) + clock.format(time) for time in times)
    series = record(header.replace(";", ";Time;") if ";" in clock else header, *rows)
    assert series.starts.tolist() == times
    assert series.days == pytest.approx(minutes / 1440)


@pytest.mark.parametrize(
    "spelling",
    ["{:%Y-%m}", "{:%m/%Y}", "{:%b %Y}", "{:%b-%y}", "{:%Y%m}", "{:%m.%Y}", "{:%Y-%m}-00",
     "{:%Y-%m}-15", "{:%YM%m}"],
)  # fmt: skip
def test_a_monthly_flow_holds_for_its_calendar_month(record, spelling):
    series = record(*lines(spelling.format(date(2000, month, 1)) for month in (1, 2, 3, 6)))
    assert (series.days.tolist(), series.missing, series.step) == ([31, 29, 31, 30], 61, "monthly")


@pytest.mark.parametrize("text", ["3 févr. 2000", "3. Februar 2000", "3 de febrero de 2000"])
def test_months_are_known_in_other_languages(record, text):
    assert record(*lines([text])).starts.tolist() == [datetime(2000, 2, 3)]


def test_day_and_month_that_could_be_swapped_need_the_option(record):
    swappable = lines(f"01/{n:02}/2000" for n in range(1, 13))
    with pytest.raises(NomogenError, match=r"row 3.*dates='dmy' to read 2000-02-01.*mdy.*01-02"):
        record(*swappable)
    assert record(*swappable, dates="dmy").days.sum() == 366
    assert record(*swappable, dates="mdy").days.sum() == 12
    assert record("Dates are DD/MM/YYYY", *swappable).days.sum() == 366


@pytest.mark.parametrize(
    ("stamps", "dates", "message"),
    [
        (["2001-02-28", "2001-02-29"], None, "row 3: '2001-02-29' is not a date"),
        (["13/01/2001", "14/01/2001", "01/15/2001"], None, "row 4.*with the day first"),
        (["12/01/2001", "13/01/2001"], "mdy", "row 3.*month first.*check `dates`"),
        (["2001-01-01 23:00", "2001-01-01 25:00"], None, "row 3.*no such time"),
        (["2001-01-01", "2001-01-02", "2001-01-02"], None, "row 4: its date is also that of row 3"),
        (["2001-01-01", "2002-01-01", "2003-01-01"], None, "365 days apart"),
        (["2001-01-01"], "ymd", "dates must be"),
    ],
)
def test_bad_dates_are_named(record, stamps, dates, message):
    with pytest.raises(NomogenError, match=message):
        record(*lines(stamps), dates=dates)


@pytest.mark.parametrize("spelling", ["{:%d/%m/%y}", "{:%y-%m-%d}"])
@pytest.mark.parametrize(("first", "years"), [(1915, 70), (1995, 10), (2010, 3)])
def test_years_of_two_digits_stay_together(record, spelling, first, years):
    days = every(timedelta(7), 52 * years, date(first, 1, 1))
    series = record(*lines(map(spelling.format, days)))
    assert (series.starts.astype("datetime64[D]").tolist(), series.step) == (days, "weekly")


def test_midnight_may_be_hour_24(record):
    series = record(*lines(f"2000-01-0{d} {h}:00" for d in (1, 2) for h in range(1, 25)))
    assert (series.days.sum(), series.missing, series.step) == (pytest.approx(2), 0, "hourly")
    daily = record(*lines(["2000-01-01 24:00", "2000-01-02 24:00"]))
    assert daily.starts[0] == np.datetime64("2000-01-01")


@pytest.mark.parametrize("header", ["year month day hour flow", ""])
def test_hours_in_a_column_of_their_own(record, header):
    times = every(timedelta(hours=1), 72)
    series = record(header, *(f"{time:%Y %m %d %H} {n}.5" for n, time in enumerate(times)))
    assert series.starts.tolist() == times


@pytest.mark.parametrize(("summer", "winter"), [("-04:00", "-05:00"), (";EDT", ";EST")])
def test_a_zone_tells_the_repeated_hour_apart(record, summer, winter):
    clocks = [f"00:00{summer}", f"01:00{summer}", f"01:00{winter}", f"02:00{winter}"]
    series = record(*lines(f"2020-11-01 {clock}" for clock in clocks)[1:])
    assert (series.flows.tolist(), series.missing) == ([0.5, 1.5, 2.5, 3.5], 0)


def test_without_a_zone_the_repeated_hour_is_averaged(record):
    series = record(*lines(f"2020-10-25 0{hour}:00" for hour in (0, 1, 2, 2, 3)))
    assert series.flows.tolist() == [0.5, 1.5, 3, 4.5]
    assert "clocks went back" in series.notes[0]


def test_summer_time_leaves_days_whole(record):
    series = record(*lines(["2020-03-28T00:00Z", "2020-03-29T00:00Z", "2020-03-29T23:00Z"]))
    assert (series.days.tolist(), series.missing, series.step) == ([1, 1, 1], 0, "daily")


def test_rows_are_sorted_and_a_repeat_counts_once(record):
    series = record("2000-01-03,3", "2000-01-01,1", "2000-01-02,", "2000-01-03,3", "2000-01-02,2")
    assert (series.flows.tolist(), series.missing, len(series.notes)) == ([1, 2, 3], 0, 2)


def test_each_part_of_a_record_is_weighted_by_its_own_step(record):
    months = [datetime(1999, month, 1) for month in range(1, 13)]
    days = every(timedelta(1), 31)
    quarters = every(timedelta(minutes=15), 960, datetime(2000, 2, 1))
    del days[15:17], quarters[100:196]
    series = record(*lines(months + days + quarters))
    assert series.days[:2].tolist() == [31, 28]
    assert series.days[12:] == pytest.approx([1] * 29 + [1 / 96] * 864)
    assert (series.missing, series.step) == (3, "monthly")
    assert "monthly, daily, 15-minute" in series.notes[0]


@seeded
@given(st.sets(st.integers(1, 198), max_size=80), st.sampled_from([10, 60, 1440]))
def test_a_gap_is_never_filled(record, absent, minutes):
    step = timedelta(minutes=minutes)
    series = record(*lines(time for n, time in enumerate(every(step, 200)) if n not in absent))
    assert series.days == pytest.approx(minutes / 1440)
    assert series.missing == pytest.approx(len(absent) * minutes / 1440)


def test_uneven_readings_hold_until_the_next_but_not_across_a_gap(record):
    waits = np.random.default_rng(2).integers(20, 200, 99)
    waits[50] = 14_400
    start = datetime(2000, 1, 1)
    series = record(*lines(start + timedelta(minutes=int(m)) for m in (0, *np.cumsum(waits))))
    assert np.delete(series.days[:-1], 50) == pytest.approx(np.delete(waits, 50) / 1440)
    assert (series.missing, series.step) == (pytest.approx(10, abs=0.15), "irregular")
    assert "uneven times" in series.warnings[0]


def test_days_keep_their_weight_beside_uneven_readings(record):
    minutes = np.cumsum(np.random.default_rng(4).integers(5, 60, 500))
    uneven = [datetime(2000, 1, 21) + timedelta(minutes=int(m)) for m in (0, *minutes)]
    series = record(*lines(every(timedelta(1), 20) + uneven))
    assert (series.days[:20].tolist(), series.missing) == ([1] * 20, 0)

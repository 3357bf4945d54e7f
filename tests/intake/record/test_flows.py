from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nomogen.errors import NomogenError
from nomogen.intake.record import read_record
from nomogen.intake.table_options import TableOptions

CFS = 0.3048**3


def daily(*cells, header="Flow (m3/s)"):
    days = (date(2000, 1, 1) + timedelta(n) for n in range(len(cells)))
    return [f"Date;{header}", *(f"{day};{cell}" for day, cell in zip(days, cells, strict=True))]


@pytest.mark.parametrize(
    "gap",
    ["", "NA", "nan", "--", "Eqp", "***", "#N/A", "-1", "-9", "-99.99", "-999", "-9999.0", "-777",
     "999", "999.9", "9999", "99999", "1e20", "0;M"],
)  # fmt: skip
def test_a_gap_is_counted_and_a_zero_is_kept(record, gap):
    series = record(*daily(1.5, gap, 0, 2.5))
    assert (series.flows.tolist(), series.missing) == ([1.5, 0, 2.5], 1)
    assert "1 day with no value" in series.notes[0]


def test_999_is_a_flow_only_among_its_like(record):
    flows = np.random.default_rng(3).integers(500, 3000, 300).tolist()
    assert record(*daily(*flows, 999, 999, 999)).missing == 0
    assert record(*daily(*flows, *[999] * 60)).missing == 60


def test_a_declared_sentinel_is_a_gap(record):
    assert record("Missing data: -5", *daily(1, -5, 2)).flows.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ((1, -0.5, -999, -3), r"row 3: the flow -0.5 is negative \(2 negative flows in all\)"),
        ((1, "1.2.3", 2), "row 3: '1.2.3' .* is not a number"),
        ((1, "3 m", 2), "row 3: '3 m' .* is not a number"),
        ((1, "inf", 2), "row 3: 'inf' .* is not a number"),
        ((1, "#DIV/0!", 2), "row 3: its formula"),
        (("1,200", 950), "row 2.*decimal='point' to read 1200"),
        (("1.200", 950), "decimal='comma' to read 1200"),
    ],
)
def test_a_bad_flow_is_named(record, cells, message):
    with pytest.raises(NomogenError, match=message):
        record(*daily(*cells))


@pytest.mark.parametrize(
    ("above", "cells", "decimal", "flows"),
    [
        ("", ("1,200", "0,950"), None, [1.2, 0.95]),
        ("", ("1,200", "950.5"), None, [1200, 950.5]),
        ("", ("1.200", "950"), "comma", [1200, 950]),
        ("Area:;89,20", ("1,200", "2,300"), None, [1.2, 2.3]),
        ("", ("1 200,5", "<0,01", "12*", "500 l/s"), None, [1200.5, 0.01, 12, 0.5]),
    ],
)
def test_numbers_as_people_write_them(record, above, cells, decimal, flows):
    assert record(above, *daily(*cells), decimal=decimal).flows.tolist() == flows


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Discharge, cubic feet per second", CFS),
        ("Flow_cfs", CFS),
        ("flowcfs", CFS),
        ("Q_m3s", 1),
        ("flow_m3_s", 1),
        ("Q [m³ s⁻¹]", 1),
        ("Débit en l/s", 0.001),
        ("Flow (Ml/d)", 1 / 86.4),
        ("Flow (m3/day)", 1 / 86400),
        ("Flow (acre-feet per day)", 43560 * CFS / 86400),
    ],
)
def test_a_unit_is_found_in_the_header_or_above(record, text, unit):
    for lines in (daily(1, 2, header=text), [f"# {text}", *daily(1, 2)[1:]]):
        series = record(*lines)
        assert series.flows == pytest.approx([unit, 2 * unit], rel=1e-5)
        assert not series.warnings


@pytest.mark.parametrize(
    "text", ["Flow (mm/day)", "Runoff [mm]", "Flow (l/s/km2)", "Flow (1000 m3/s)", "Flow (m3)"]
)
def test_a_unit_that_is_not_understood_is_never_taken_as_ours(record, text):
    for lines in (daily(1, 2, header=text), [f"# {text}", *daily(1, 2)[1:]]):
        with pytest.raises(NomogenError, match=r"not a unit of flow.*columns={'flow\[UNIT\]':"):
            record(*lines)
        assert record(*lines, columns={"flow[l/s]": "2"}).flows.tolist() == [0.001, 0.002]


def test_units_that_disagree_need_the_option(record):
    with pytest.raises(NomogenError, match=r"speaks of cfs and l/s.*flow\[cfs\]"):
        record("Flow in cfs", "Flow in l/s", *daily(1, 2, header="Value"))


@pytest.mark.parametrize(
    "lines",
    [("flow", "1.5", "", "0", "2.5"), ("1,5", "NA", "0", "2,5"), ("Q", "1,5", "-", "0,0", "2,5")],
)
def test_flows_alone_are_equal_steps(record, lines):
    series = record(*lines)
    assert (series.flows.tolist(), series.missing, series.step) == ([1.5, 0, 2.5], 1, "undated")
    assert "has no dates" in series.warnings[-1]


@pytest.mark.parametrize("kind", [list, tuple, iter, pd.Series, lambda v: np.array(v, float)])
def test_bare_flows_are_daily_in_our_unit(kind):
    series = read_record(kind([None, 1.234, float("nan"), 0]))
    assert (series.flows.tolist(), series.missing, series.step) == ([1.234, 0], 2, "undated")
    assert series.starts.astype("datetime64[D]").tolist() == [date(2001, 1, 2), date(2001, 1, 4)]
    assert not any("No unit" in note for note in series.notes)


def test_dates_may_be_an_index_or_a_column():
    index = pd.date_range("2020-10-24", periods=72, freq="h", tz="Europe/Oslo")
    flows = pd.Series(np.arange(72.0) / 7, index)
    frame = pd.DataFrame({"level": 1.5, "flow": flows})
    columns = {"when": index.tz_convert(None).to_numpy(), "flow": flows.to_numpy()}
    for source in (flows, frame, frame.reset_index(), columns):
        series = read_record(source, TableOptions(columns={"flow[l/s]": ""}))
        assert series.flows * 1000 == pytest.approx(flows.to_numpy())
        assert (series.step, series.missing) == ("hourly", 0)


@pytest.mark.parametrize("source", [[], [None], 5, "river.csv", {"flow": []}, [[1, 2], [3, 4]]])
def test_what_is_no_record_in_memory_is_refused(source):
    with pytest.raises(NomogenError):
        read_record(source)


PIECES = [*',;\t "#\n\n\n%', "2000-01-01", "2000-01-02", "1/2/03", "12:00", "2000", "1", "5", "0"]
PIECES += ["-999", "1.5", "-2", "Date", "Flow", "Year", "Month", "Q95", "Jan", "cfs", "Unit", "NA"]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_is_a_sound_record_or_a_plain_error(record, text):
    try:
        found = record(text)
    except NomogenError as error:
        assert "river.csv" in str(error)
    else:
        assert len(found.flows)
        assert np.all(np.isfinite(found.flows) & (found.flows >= 0))


@pytest.mark.parametrize("remark", ["Flows above 500 cfs are estimated.", "Hands-off flow 50 l/s"])
def test_a_figure_in_a_remark_does_not_set_the_unit(record, remark):
    series = record(remark, *daily(1, 2, header="Flow"))
    assert series.flows.tolist() == [1, 2]
    assert "though the text gives a figure in" in series.warnings[0]


@pytest.mark.parametrize("part", ["Residual flow (m3/s)", "baseflow", "Environmental flow"])
def test_a_part_of_the_flow_is_not_taken_for_the_river(record, part):
    with pytest.raises(NomogenError, match="could each be the flow"):
        record(*daily("3.5;0.2", "4.5;0.2", header=f"Mill Creek;{part}"))
    assert record(*daily("0.2;3.5", "0.2;4.5", header=f"{part};Q")).flows.tolist() == [3.5, 4.5]


@pytest.mark.parametrize(
    "lines",
    [
        daily(1.5, 2.5, header="Tagesmittelwert;Wasserstand in cm"),
        ["#ts_unitsymbol;m", *daily(1.5, 2.5, header="Value")],
    ],
)
def test_levels_are_refused_wherever_the_file_says_so(record, lines):
    with pytest.raises(NomogenError, match=r"not to be of flows|not a unit of flow"):
        record(*lines)


def test_dry_is_a_true_zero(record):
    series = record(*daily(1.5, "Dry", "Ice", "no flow"))
    assert (series.flows.tolist(), series.missing) == ([1.5, 0, 0], 1)


@pytest.mark.parametrize(
    ("title", "header", "cubic_metres"),
    [
        ("Aportaciones mensuales (hm3)", "Valor", 1e6),
        ("Monthly flow in acre-feet", "Flow", 1233.48184),
        ("", "Flow (ML/month)", 1000),
    ],
)
def test_a_volume_is_spread_over_its_step(record, title, header, cubic_metres):
    series = record(title, f"Month,{header}", "2001-01,31", "2001-02,56", "2001-03,31")
    assert series.flows * 86400 / cubic_metres == pytest.approx([1, 2, 1])


def test_a_volume_needs_dates(record):
    with pytest.raises(NomogenError, match="a volume"):
        record("Exceedance (%),Flow (ML)", "10,30", "50,8", "90,2")


def test_gallons_must_be_named(record):
    lines = daily(1, 2, header="Flow_MGD")
    with pytest.raises(NomogenError, match=r"flow\[US mgd\]"):
        record(*lines)
    assert record(*lines, columns={"flow[US mgd]": ""}).flows[0] == pytest.approx(0.0438126, 1e-5)


def test_a_minute_is_no_minimum(record):
    series = record(*daily(60, 120, header="Flow L/min"))
    assert (series.flows.tolist(), series.warnings) == (pytest.approx([0.001, 0.002]), ())


def test_only_another_script_draws_a_warning_about_the_code_page(tmp_path, recwarn):
    path = tmp_path / "river.csv"
    path.write_bytes("\n".join(["Gewässer: Größe", *daily(1, 2)]).encode("cp1252"))
    assert read_record(path).flows.tolist() == [1, 2] and not recwarn
    path.write_bytes("\n".join(daily(1, 2, header="Расход")).encode("cp1251"))
    read_record(path)
    assert "encoding='cp1250'" in str(recwarn.pop().message)

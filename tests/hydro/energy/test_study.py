"""Design flow and energy, against NumPy's quantiles and plain sums, day by day."""

from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.rivers import daily, river, said, studied

import nomogen
from nomogen.errors import NomogenError
from nomogen.hydro.energy import DurationTable, TimeSeries, study
from nomogen.hydro.energy.duration import Duration
from nomogen.hydro.energy.sweep import energy_by_design_flow
from nomogen.intake.scheme import scheme_from

FLOWS = river()


def kaplan_efficiency(head, rated, flow):
    loss = ((800 / head**0.5 - 170) / 700) ** 2
    size = (0.095 + loss) * (1 - 0.789 * (0.46 * rated**0.473) ** -0.2)
    peak = 0.905 - loss + size - 0.0305 + 0.005 * 4.5
    return max((1 - 3.5 * ((0.75 * rated - flow) / (0.75 * rated)) ** 6) * peak, 0)


def kaplan_power(head, rated, count, flow):
    shares = ((n, min(flow / n, rated)) for n in range(1, count + 1))
    return max(9.81 * head * n * each * kaplan_efficiency(head, rated, each) for n, each in shares)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.lists(st.floats(0, 1e4), min_size=1, max_size=60), st.floats(0.001, 0.999))
def test_the_curve_is_weibulls(flows, share):
    wanted = np.quantile(flows, 1 - share, method="weibull")
    assert Duration.of(daily(flows)).exceeded(share) == pytest.approx(wanted, rel=1e-9, abs=1e-6)


def test_steps_count_by_their_length():
    """A month of flood logged every quarter of an hour must not outweigh a year of days."""
    days = np.concatenate([np.ones(365), np.full(96 * 30, 1 / 96)])
    flows = np.concatenate([np.linspace(1, 2, 365), np.full(96 * 30, 50.0)])
    starts = np.datetime64("2001-01-01T00:00:00") + (86400 * (days.cumsum() - days)).astype(int)
    mixed = Duration.of(TimeSeries(flows=flows, starts=starts, days=days))
    plain = np.concatenate([flows[:365], np.full(30, 50.0)])
    assert mixed.mean == pytest.approx(plain.mean())
    assert mixed.exceeded(0.25) == pytest.approx(np.quantile(plain, 0.75), rel=0.002)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_energy_is_the_plain_daily_sum(count):
    result = studied(FLOWS, head=9, residual_flow=0.4, type="kaplan")
    usable = [max(flow - 0.4, 0) for flow in FLOWS]
    design = np.quantile(usable, 0.75, method="weibull")
    megawatt_hours = [kaplan_power(9, design / count, count, flow) * 24 / 1000 for flow in usable]
    option = result.option("kaplan", count)
    assert result.design_flow == pytest.approx(design)
    assert option.annual_energy == pytest.approx(sum(megawatt_hours) / 12, rel=1e-9)
    rated = kaplan_power(9, design / count, count, design)
    assert option.capacity_factor == pytest.approx(option.annual_energy / (8.766 * rated))
    years = {}
    for day, energy in enumerate(megawatt_hours):
        years.setdefault((date(2001, 1, 1) + timedelta(day)).year, []).append(energy)
    totals = {year: 365.25 * np.mean(days) for year, days in years.items()}
    for found, pick in ((option.dry_year, min), (option.wet_year, max)):
        assert found == (pick(totals, key=totals.get), pytest.approx(pick(totals.values())))


def test_a_given_efficiency_holds_at_every_flow():
    result = studied(FLOWS, head=30, design_flow=40, efficiency="80%")
    wanted = 9.81 * 30 * 0.8 * np.minimum(FLOWS, 40).mean() * 8.766
    assert [o.annual_energy for o in result.options] == pytest.approx(
        [wanted] * len(result.options)
    )
    by_curves = studied(FLOWS, head=30, design_flow=40).chosen
    assert result.chosen is result.option(by_curves.turbine, by_curves.unit_count)
    assert "no cut-off" in said(result)


def test_a_gap_is_left_out_and_a_zero_is_kept():
    def energy(flows):
        return studied(flows, head=10, design_flow=2, efficiency=0.9).chosen.annual_energy

    assert energy([2, np.nan] * 400) == pytest.approx(energy([2, 2] * 400))
    assert energy([2, 0] * 400) == pytest.approx(energy([2, 2] * 400) / 2)


def test_a_duration_table_is_integrated():
    table = DurationTable(shares=np.array([0, 0.5, 1]), flows=np.array([10.0, 4, 0]))
    result = study(table, scheme_from({"head": 20, "efficiency": 1}))
    assert (result.design_flow, result.mean_flow, result.days) == pytest.approx((7, 4.5, None))
    turbined = 0.25 * 7 + 0.25 * 5.5 + 0.5 * 2
    assert result.chosen.annual_energy == pytest.approx(9.81 * 20 * turbined * 8.766)
    assert result.chosen.dry_year is None


@pytest.mark.parametrize(("head", "median"), [(3, 100), (12, 1), (60, 4), (250, 0.6), (700, 5)])
def test_types_ranks_and_jets_are_those_of_size(head, median):
    result = studied(river(median), head=head)
    for count in range(1, 5):
        sized = nomogen.size(head, flow=result.design_flow / count).options
        ours = [option for option in result.options if option.unit_count == count]
        assert {(o.turbine, o.rank, o.jets) for o in ours} == {
            (o.turbine, o.rank, o.jets) for o in sized
        }
    chosen, (unit,) = result.chosen, result.sizing.options
    assert (unit.turbine, unit.jets) == (chosen.turbine, chosen.jets)
    assert unit.values["power"] * chosen.unit_count == pytest.approx(chosen.rated_power, rel=1e-3)


def test_a_steady_river_needs_one_unit_and_a_flashy_one_more():
    assert studied(river(spread=0.1), head=60, type="francis").chosen.unit_count == 1
    flashy = studied(river(spread=1.5), head=60, type="francis")
    count, most = flashy.chosen.unit_count, max(o.annual_energy for o in flashy.options)
    assert flashy.option("francis", count - 1).annual_energy < 0.95 * most
    assert flashy.chosen.annual_energy >= 0.95 * most


def test_the_likeliest_type_gives_way_only_where_it_loses_much():
    low, high = (studied(river(1, spread=1.3), head=head) for head in (12, 60))
    assert low.options[0].turbine == high.options[0].turbine == high.chosen.turbine == "francis"
    assert low.chosen.type_curve.name == "kaplan"


def test_a_great_river_gets_as_many_units_as_it_needs():
    result = studied(river(8000, spread=0.3), head=15)
    assert result.chosen.unit_count > 4
    assert nomogen.size(15, flow=result.chosen.unit_flow).options


def test_fixed_blades_lose_energy_and_are_sized_as_kaplan():
    fixed, adjustable = (
        studied(FLOWS, head=9, type=name, unit_count=1) for name in ("Propeller", "kaplan")
    )
    assert fixed.chosen.annual_energy < 0.9 * adjustable.chosen.annual_energy
    assert fixed.sizing.options[0].turbine == "kaplan"


def test_where_no_type_suits_the_river_is_still_described():
    result = studied(river(0.001), head=0.5)
    assert (result.options, result.chosen) == ((), None)
    assert result.design_flow > 0 and "Name a type" in said(result)


@pytest.mark.parametrize("count", [1, 3])
def test_the_sweep_agrees_with_a_study_at_each_design_flow(count):
    result = studied(FLOWS, head=9, type="kaplan")
    for flow, energy in energy_by_design_flow(result, result.chosen, 20)[count][::16]:
        alone = studied(FLOWS, head=9, type="kaplan", design_flow=flow, unit_count=count)
        assert energy == pytest.approx(alone.chosen.annual_energy, rel=1e-3)


def without(months, years=range(2001, 2013)):
    days = (date(2001, 1, 1) + timedelta(day) for day in range(len(FLOWS)))
    return np.where([day.month in months and day.year in years for day in days], np.nan, FLOWS)


@pytest.mark.parametrize(
    ("flows", "typed", "words"),
    [
        (FLOWS[:200], {}, "short: 200 days"),
        (FLOWS[:1100], {}, "short: 3 years"),
        (without((12, 1, 2), range(2002, 2008)), {}, "missing in December, January and February."),
        (without((7,)), {}, "100 % of the time is missing in July."),
        (FLOWS, {"design_flow": 5000, "type": "kaplan"}, "can be had at no time"),
        (FLOWS, {"type": "pelton"}, "outside the envelope of Pelton"),
        (FLOWS, {"type": "francis"}, "the curve for 17.3 m is used"),
        (FLOWS / 20, {"type": "kaplan"}, "two micro units"),
    ],
)
def test_doubts_are_voiced(flows, typed, words):
    assert words in " ".join(w.text() for w in studied(flows, head=9, **typed).warnings)


@pytest.mark.parametrize("flows", [FLOWS, without(range(1, 13), [2005]), without((3,), [2004])])
def test_a_sound_record_raises_no_doubt(flows):
    assert studied(flows, head=9, type="kaplan").warnings == ()


def test_a_year_with_a_gap_is_not_called_dry():
    flows = without((11, 12, 1, 2, 3), [2003])
    assert (
        studied(flows, head=9).chosen.dry_year
        == studied(
            np.where(np.isnan(without(range(1, 13), [2003])), np.nan, FLOWS),
            head=9,
            design_flow=studied(flows, head=9).design_flow,
        ).chosen.dry_year
    )


@pytest.mark.parametrize(
    ("flows", "typed", "words"),
    [
        (FLOWS, {"residual_flow": 1e4}, "residual flow, 10,000 m³/s, is above the river's"),
        (FLOWS, {"residual_flow": 20}, "no usable flow is exceeded for 25 %"),
        (FLOWS, {"residual_flow": -1}, "cannot be negative"),
        ([0] * 9 + [4], {}, "flows for only 10 % of the time"),
        ([0] * 9, {}, "every flow is zero"),
        ([1e7] * 9, {}, "beyond belief"),
        (FLOWS, {"design_flow": 2, "exceedance": 30}, "Give one"),
        (FLOWS, {"design_flow": "2kW"}, "design_flow"),
        (FLOWS, {"exceedance": 0.3}, "Write 30 or"),
        (FLOWS, {"exceedance": 100}, "between 0 and 100"),
        (FLOWS, {"unit_count": 2.5}, "whole number"),
        (FLOWS, {"unit_count": 51}, "at most 50"),
        (FLOWS, {"efficiency": 1.2}, "efficiency must be"),
    ],
)
def test_bad_input_gets_a_message(flows, typed, words):
    with pytest.raises(NomogenError, match=words):
        studied(flows, head=9, **typed)


def test_flows_without_dates_may_be_short_too():
    assert "short: 40 days" in said(nomogen.energy(FLOWS[:40].tolist(), 9))

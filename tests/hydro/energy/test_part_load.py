"""The part-load curves against another program, published spot values and built units."""

from types import SimpleNamespace

import numpy as np
import pytest
from HydroGenerate import turbine_calculation as other
from hypothesis import given, settings
from hypothesis import strategies as st

from nomogen.hydro.energy.part_load import CURVE_NAMES, part_load
from nomogen.hydro.rules import rule
from nomogen.relations.catalogue import catalogue

LOADS = np.linspace(0.02, 1, 50)
THEIRS = {
    "francis": other.FrancisTurbine,
    "kaplan": other.KaplanTurbine,
    "propeller": other.PropellerTurbine,
    "pelton": other.PeltonTurbine,
    "turgo": other.TurgoTurbine,
    "crossflow": other.CrossFlowTurbine,
}


def theirs(name, head, flow, jets=1, loads=LOADS):
    flows = flow * np.asarray(loads)
    unit = SimpleNamespace(
        head=head, design_flow=flow, flow=flows, turbine_flow=flows, Rm=4.5, pelton_n_jets=jets
    )
    THEIRS[name]().turbine_calculator(unit)
    return np.maximum(unit.turbine_efficiency, 0)


@pytest.mark.parametrize("flow", [0.3, 5, 20, 24, 400])
@pytest.mark.parametrize("head", [2, 6, 25, 70])
@pytest.mark.parametrize("name", ["kaplan", "propeller"])
def test_axial_curves_are_hydrogenerates(name, head, flow):
    assert part_load(name, head, flow)(LOADS) == pytest.approx(theirs(name, head, flow), abs=1e-12)


@pytest.mark.parametrize("jets", [1, 2, 4, 6])
@pytest.mark.parametrize(("head", "flow"), [(80, 1), (300, 0.5), (900, 25)])
@pytest.mark.parametrize("name", ["pelton", "turgo"])
def test_impulse_curves_are_hydrogenerates(name, head, flow, jets):
    ours = part_load(name, head, flow, jets)
    assert ours(LOADS) == pytest.approx(theirs(name, head, flow, jets), abs=1e-12)


@pytest.mark.parametrize("flow", [0.5, 12, 300])
@pytest.mark.parametrize("head", [18, 45, 150, 600])
def test_francis_is_hydrogenerates_below_the_peak_and_its_manuals_above(head, flow):
    speed = 600 / head**0.5
    peak, ours = 0.65 * speed**0.05, part_load("francis", head, flow)
    below = LOADS[peak > LOADS]
    assert ours(below) == pytest.approx(theirs("francis", head, flow, loads=below), abs=1e-12)
    (best,) = theirs("francis", head, flow, loads=[peak])
    drop = 0.0072 * speed**0.4 * best
    assert ours([(peak + 1) / 2, 1]) == pytest.approx([best - drop / 4, best - drop])


def test_crossflow_is_hydrogenerates_until_its_last_term_counts():
    ours, high = part_load("crossflow", 20, 2), LOADS[LOADS > 0.75]
    assert ours(high) == pytest.approx(theirs("crossflow", 20, 2, loads=high), abs=1e-6)
    assert ours(0.2) == pytest.approx(0.79 - 0.12 - 1.37 * 0.8**14)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(st.sampled_from([*CURVE_NAMES]), st.floats(-2, 4), st.floats(-6, 4), st.integers(1, 6))
def test_no_site_gives_an_impossible_curve(name, log_head, log_flow, jets):
    curve = part_load(name, 10**log_head, 10**log_flow, jets)
    loads = np.linspace(0, 1, 101)
    assert curve(0) == 0 < curve.at_full_load <= curve.peak < 0.98
    assert (np.diff(loads * curve(loads)) >= 0).all()


def test_a_low_head_francis_is_no_sharper_than_a_propeller():
    least = rule("part-load-francis-head").value
    assert 3.94 - 0.0195 * 600 / least**0.5 == pytest.approx(1.13, abs=0.005)
    low = part_load("francis", 6, 3)
    assert low.substitute_head == least
    assert low(LOADS) == pytest.approx(part_load("francis", least, 3)(LOADS))


def test_a_tiny_wheel_is_no_better_than_tested_ones():
    assert theirs("pelton", 50, 0.001, 2).max() > 1
    tiny = part_load("pelton", 50, 0.001, 2)
    assert tiny.is_capped and 0.6 <= tiny.peak <= 0.8


def least_output(curve):
    """The share of full power at which the efficiency falls to 80 %."""
    return curve.least_load(0.8) * 0.8 / curve.at_full_load


def test_the_spot_values_of_monograph_20():
    """Its slow Francis holds 80 % down to a quarter of its power, and its propeller to 75 %."""
    assert least_output(part_load("francis", 220, 30)) == pytest.approx(0.34, abs=0.01)
    assert least_output(part_load("propeller", 10, 20)) == pytest.approx(0.76, abs=0.005)
    assert 0.9 <= part_load("francis", 100, 50).peak <= 0.95


def test_the_shapes_that_arndt_describes():
    kaplan, fixed = (part_load(name, 8, 20) for name in ("kaplan", "propeller"))
    pelton, crossflow = part_load("pelton", 300, 2), part_load("crossflow", 20, 1)
    assert fixed.peak == fixed.at_full_load and fixed(0.5) < kaplan(0.5) / 2
    assert pelton.peak < kaplan.peak and pelton(0.2) > 1.5 * kaplan(0.2)
    assert crossflow(0.15) / crossflow.peak == pytest.approx(0.66, abs=0.01)


def excess_over_rating(table, curve, heads=(0, 1000)):
    """For each sound unit: the curve at full load, less what its power, flow and head imply."""
    duties = (
        [unit.values.get(name) for name in ("head", "flow", "power")]
        for unit in catalogue().table(table).rows
        if not unit.flagged
    )
    return [
        part_load(curve, head, flow).at_full_load - power / (9.81 * flow * head)
        for head, flow, power in filter(all, duties)
        if heads[0] <= head < heads[1]
    ]


@pytest.mark.parametrize(
    ("table", "curve", "heads", "count", "bias", "error"),
    [
        ("bulb", "kaplan", (3.5, 1000), 180, 1.8, 3.3),
        ("bulb", "kaplan", (0, 3.5), 8, -7.7, 7.7),
        ("tubular", "kaplan", (0, 1000), 40, 1.0, 2.2),
        ("crossflow", "crossflow", (0, 1000), 17, -3.8, 3.9),
    ],
)
def test_the_errors_on_built_units_are_as_documented(table, curve, heads, count, bias, error):
    points = 100 * np.array(excess_over_rating(table, curve, heads))
    assert (len(points), round(np.median(points), 1), round(np.median(abs(points)), 1)) == (
        count,
        bias,
        error,
    )

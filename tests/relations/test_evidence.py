import pytest
from pytest import approx
from support.relations import catalogue_with

from nomogen.relations.built import BuiltTable, BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import data_ranges, sample, scatter, share_within_deviation

DUTY = {"head": 16.0, "power": 900.0, "flow": 6.4, "speed": 320.0, "diameter": 1.0}


def unit(flagged=(), year=None, maker="", **values):
    return BuiltUnit("A unit", values, year=year, maker=maker, flagged=frozenset(flagged))


def with_units(rows, data=None, **keys):
    """The relation D = H, with `rows` behind it."""
    entry = {"id": "own", "equation": "diameter = head", "data": {"table": "own", **(data or {})}}
    known = catalogue_with({**entry, **keys}).with_table("own", BuiltTable(tuple(rows)))
    return known, known.relation("own")


def test_missing_columns_come_from_definitions_and_incomplete_rows_are_left_out():
    table = BuiltTable((unit(**DUTY), unit(head=5.0)))
    found = sample(catalogue(), table, ["specific_speed", "speed_ratio"])
    assert found.rows == table.rows[:1]
    assert found.values["specific_speed"] == approx([300])
    assert found.values["speed_ratio"] == approx([80 / 84.6], rel=1e-3)


@pytest.mark.parametrize(
    ("quantity", "sound"),
    [("specific_speed", [True, False]), ("unit_flow", [False, False]), ("head", [True, False])],
)
def test_a_flag_spoils_only_what_is_derived_from_it(quantity, sound):
    table = BuiltTable((unit(["flow"], **DUTY), unit(["all"], **DUTY)))
    assert sample(catalogue(), table, [quantity]).sound.tolist() == sound


def test_definitions_that_run_in_a_circle_give_no_rows():
    table = BuiltTable((unit(runner_width=1.0),))
    assert all(
        not sample(catalogue(), table, [name]).rows
        for name in catalogue().quantities
        if name != "runner_width"
    )


def test_scatter_is_the_rms_log_residual_of_the_sound_units_about_the_line():
    rows = [unit(head=1.0, diameter=d) for d in (10.0, 0.1, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0)]
    band = scatter(*with_units([*rows, unit(["diameter"], head=1.0, diameter=1e6)]))
    assert (band.factor, band.count, band.share) == approx((10**0.5, 8, 0.75))


def test_too_few_units_give_no_band_unless_the_file_states_one():
    rows = [unit(head=1.0, diameter=2.0)] * 4
    assert scatter(*with_units(rows)) is None
    band = scatter(*with_units(rows, scatter_factor=1.2, count=30))
    assert (band.factor, band.count, band.share) == (1.2, 30, None)


def test_a_published_deviation_is_in_the_sources_unit():
    rows = [unit(head=1.0, diameter=1.2), unit(head=1.0, diameter=1.4)]
    feet = {"diameter": "ft", "head": "ft"}
    assert share_within_deviation(*with_units(rows, deviation=1.0, units=feet)) == 0.5
    assert share_within_deviation(*with_units(rows)) is None


def test_ranges_are_those_of_the_selected_sound_units_unless_limits_are_stated():
    rows = [
        unit(year=1970, maker="A", head=2.0, diameter=2.0),
        unit(year=1980, maker="A", head=3.0, diameter=4.0),
        unit(year=1981, maker="A", head=9.0, diameter=9.0),
        unit(year=1975, maker="B", head=9.0, diameter=9.0),
        unit(maker="A", head=9.0, diameter=9.0),
        unit(["head"], year=1975, maker="A", head=9.0, diameter=9.0),
    ]
    selection = {"years": [1970, 1980], "makers": ["A"]}
    ranges = data_ranges(*with_units(rows, selection, limits={"head": [1, 5]}))
    assert ranges == {"diameter": (2.0, 4.0), "head": (1.0, 5.0)}

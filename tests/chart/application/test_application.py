import tomllib
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np
import pytest
import shapely
from support.scenes import scene_of
from support.sweeps import sweep

from nomogen.chart.application.zones import OPEN_EDGE, ZONE_STYLES
from nomogen.chart.compose import plot
from nomogen.chart.experience.built_units import OWN_MARKER
from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Label, Markers
from nomogen.drawing.type.text import plain
from nomogen.errors import NomogenError
from nomogen.figures import compose, find_figure
from nomogen.hydro.envelopes import types_holding
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.built import BuiltTable, BuiltUnit

FLOW, POWER, DIRECT = (f"application-{n}" for n in ("head-flow", "head-power", "direct-drive"))
SMALL = "application-small-hydro"
NAMES = {"Pelton", "Turgo", "Francis", "Cross-flow"}
PAGES = [
    {},
    {"paper": "a4", "units": "us"},
    {"width": 85},
    {"width": 85, "units": "us"},
    {"width": 160, "site": {"head": 4.5, "power": 1200}, "site_name": "Isarwerk 3"},
]


@cache
def plotted(name, units="si"):
    return plot(find_figure(name), Options(units=units))


def outline(name, turbine):
    """The area within the lines that the chart draws for a type, in logarithms."""
    pens = (ZONE_STYLES[turbine].pen, OPEN_EDGE)
    lines = [shapely.LineString(np.log10(c.points)) for c in plotted(name).curves if c.pen in pens]
    rings = shapely.get_parts(shapely.union_all(lines).buffer(1e-6))
    return max((shapely.Polygon(ring.exterior) for ring in rings), key=lambda area: area.area)


@pytest.mark.parametrize("page", sweep(PAGES), ids=str)
@pytest.mark.parametrize("name", [FLOW, POWER, DIRECT, SMALL])
def test_everything_is_named_in_place_and_no_label_touches_anything(name, page):
    options = Options(**page)
    scene = scene_of(name, options)
    labels = [item for item in scene.items if isinstance(item, Label)]
    assert collisions(scene) == []
    assert min(label.size for label in labels) >= 7
    assert options.width or (scene.width, scene.height) == options.size("full")
    coloured = {plain(label.text).split(", ")[0] for label in labels if label.colour != "#000000"}
    assert coloured >= NAMES | ({"Propeller"} if name == DIRECT else {"Kaplan", "Bulb", "Tubular"})
    diagonals = {curve.label for curve in plot(find_figure(name), options).curves if curve.label}
    # At 85 mm the diagonal through the built units may find no room; its neighbours imply it.
    assert name == SMALL or len(diagonals - coloured) <= (options.width == 85)


@pytest.mark.parametrize("name", [FLOW, POWER])
def test_the_key_states_the_share_of_units_that_each_outline_holds(name):
    chart = plotted(name)
    for turbine, units, (_, cells) in zip(ZONE_STYLES, chart.points, chart.facts.rows, strict=True):
        if turbine == "turgo":
            assert not len(units.points)
            continue
        held = shapely.contains_xy(outline(name, turbine), *np.log10(units.points).T)
        share = "all" if held.all() else f"{int(100 * held.mean())}\xa0% of"
        assert plain(cells[-1]) == f"Holds {share} {len(held)}"
        assert held.all() or turbine in ("pelton", "francis", "kaplan")


def test_units_lie_under_the_outlines_and_clear_of_the_names():
    items = scene_of(FLOW).items
    dots = [n for n, item in enumerate(items) if isinstance(item, Markers) and item.size > 0.2]
    dots = [n for n in dots if items[n].backdrop]
    pens = {look.pen for look in ZONE_STYLES.values()}
    assert max(dots) < min(n for n, item in enumerate(items) if getattr(item, "pen", None) in pens)
    names = shapely.union_all([shapely.Polygon(i.corners()) for i in items if isinstance(i, Label)])
    assert not shapely.contains_xy(names, *np.vstack([items[n].points for n in dots]).T).any()


@pytest.mark.parametrize("name", [FLOW, POWER])
def test_the_chart_and_sizing_agree(name):
    flows, heads = 10 ** np.random.default_rng(2).uniform((-3.3, -0.1), (3.3, 3.4), (500, 2)).T
    across = flows * (9.81 * 0.9 * heads if name == POWER else 1)
    found = [types_holding(head, flow) for head, flow in zip(heads, flows, strict=True)]
    for turbine in ZONE_STYLES:
        drawn = shapely.contains_xy(outline(name, turbine), np.log10(across), np.log10(heads))
        assert drawn.tolist() == [turbine in types for types in found]


@pytest.mark.parametrize("name", [FLOW, POWER])
def test_the_axes_hold_every_envelope(name):
    chart = plotted(name)
    corners = np.vstack([region.points for region in chart.regions])
    assert ((corners > (chart.x.low, chart.y.low)) & (corners < (chart.x.high, chart.y.high))).all()


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", [FLOW, POWER])
def test_each_diagonal_is_what_its_label_says(name, units):
    sizes = {"kW": 1, "MW": 1000, "hp": 0.7457, "m³/s": 1, "ft³/s": 0.028317}
    diagonals = [curve for curve in plotted(name, units).curves if curve.label]
    assert len(diagonals) >= 6
    for curve in diagonals:
        number, unit = curve.label.replace(",", "").split()
        across, head = curve.points.T
        other = across * (9.81 * 0.9 * head) ** (1 if name == FLOW else -1)
        assert other == pytest.approx(float(number) * sizes[unit], rel=1e-4)


def test_only_the_edge_at_the_least_power_is_open():
    open_edges = np.vstack([c.points for c in plotted(POWER).curves if c.pen == OPEN_EDGE])
    assert open_edges[:, 0] == pytest.approx(0.8)


def test_types_differ_without_colour():
    for one, other in combinations([*(look.pen for look in ZONE_STYLES.values()), OPEN_EDGE], 2):
        assert one.dashes != other.dashes or abs(one.width - other.width) >= 0.5


@pytest.mark.parametrize(
    ("name", "site", "across"),
    [
        (FLOW, {"flow": 32.5, "power": 1200}, 32.5),
        (FLOW, {"power": 1200}, 30.2),
        (FLOW, {"power": 1200, "efficiency": 0.8}, 33.98),
        (POWER, {"flow": 32.5}, 1291),
    ],
)
def test_a_site_is_marked_from_flow_or_power(name, site, across):
    marked = plot(find_figure(name), Options(site={"head": 4.5, **site})).site
    assert (marked.x, marked.y) == pytest.approx((across, 4.5), rel=1e-3)


@pytest.mark.parametrize(
    ("site", "message"), [({"head": 4000, "flow": 1}, "0.8 m to 2,500 m"), ({"head": 4}, "flow")]
)
def test_a_site_that_cannot_be_marked_is_refused(site, message):
    with pytest.raises(NomogenError, match=message):
        plot(find_figure(FLOW), Options(site=site))


def test_own_units_are_plotted_by_flow_or_by_power():
    rows = (BuiltUnit("A", {"head": 300, "flow": 2}), BuiltUnit("B", {"head": 500, "power": 900}))
    rows += (BuiltUnit("C", {"head": 300, "flow": 0.0001}),)
    options = Options(own_units={"pelton": BuiltTable(rows)}, own_label="R&D <$>")
    scene = compose(find_figure(FLOW), options)
    own = [i for i in scene.items if isinstance(i, Markers) and i.shape == OWN_MARKER.shape]
    assert [len(item.points) for item in own] == [2, 1]
    assert "R&D <$> (2; 1 more off the chart)" in " ".join(
        plain(item.text) for item in scene.items if isinstance(item, Label)
    )
    assert collisions(scene) == []


def own_chart(text):
    body = tomllib.loads(f'form = "application"\n{text}')
    return compose(replace(find_figure(FLOW), body=body), Options())


@pytest.mark.parametrize(
    "text",
    [
        "head = [2, 30]\nflow = [2, 100]",
        "head = [2, 4]\npower = [1000, 2000]",
        "head = [1e4, 1e5]\nflow = [1, 10]",
    ],
)
def test_any_part_of_the_chart_can_be_drawn_larger(text):
    assert collisions(own_chart(text)) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("head = [1, 9]", "either flow or power"),
        ("head = [1, 9]\nflow = [1, 9]\npower = [1, 9]", "either flow or power"),
        ("head = [9, 1]\nflow = [1, 9]", "at head"),
        ("head = [1, 9]\nflow = [1e-9, 1e9]", "12 decades"),
    ],
)
def test_a_faulty_file_gets_one_clear_message(text, message):
    with pytest.raises(NomogenError, match=message):
        own_chart(text)


def test_names_for_a_callers_axes_lie_in_their_own_envelopes():
    tags = {region.label: region.points[0] for region in plotted(FLOW).regions if region.label}
    for turbine in ZONE_STYLES:
        flow, head = tags[TYPE_NAMES[turbine].capitalize()]
        assert turbine in types_holding(head, flow)
    assert 9.81 * 0.9 * tags["1 MW"].prod() == pytest.approx(1000, rel=0.01)

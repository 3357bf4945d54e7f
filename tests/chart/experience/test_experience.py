"""Bands, flagged units, sites, a firm's units and users' files."""

import re
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from support.charts import chart_from, legend_of, notes_of, spoken

import nomogen
from nomogen.chart.compose import compose, plot
from nomogen.drawing.export import png
from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Label, Lines, Markers
from nomogen.drawing.style import BLUE
from nomogen.errors import NomogenError
from nomogen.figures import find_figure
from nomogen.publish.fit_files import write_fit
from nomogen.relations.built import BuiltTable, BuiltUnit
from nomogen.relations.relation import Selection

ISARWERK = {"head": 4.5, "power": 1200.0}
WEIR = (0.1, 0.2, 0.3, 0.5, 0.8, 1.2)
MANNING = """
[quantities]
velocity = { name = "Mean velocity", symbol = "V", unit = "m/s", us = "ft/s" }
radius = { name = "Radius <b> in $R$ & \\\\é", symbol = "R", unit = "m", us = "ft" }
slope = { name = "Bed slope", symbol = "S" }
roughness = { name = "Roughness", symbol = "n" }
[[relations]]
id = "manning"
equation = "velocity = radius^(2/3) * slope^0.5 / roughness"
limits = { radius = [0.1, 5], slope = [0.0001, 0.02], roughness = [0.01, 0.04] }
"""


def plotted(name, **options):
    return plot(find_figure(name), Options(**options))


@pytest.mark.parametrize(
    ("name", "measured", "published"),
    [
        ("bulb-diameter-power-curve", "1.08, holds 72 % of 138", "±0.60 m, holds 96 % of 138"),
        ("tubular-diameter-power-curve", "1.10, holds 71 % of 45", "±0.91 m, holds 98 % of 45"),
        ("crossflow-diameter-power-curve", "1.12, holds 78 % of 18", "±0.10 m, holds 89 % of 18"),
        ("tubular-sigma-curve", "1.35, holds 70 % of 30", "±0.33, holds 80 % of 30"),
    ],
)
def test_the_legend_gives_each_band_and_its_share(name, measured, published):
    assert legend_of(plotted(name))[-1].endswith(f"±1σ: ×/÷ {measured}")
    assert legend_of(plotted(name, band="published"))[-1].endswith(f"as published: {published}")
    assert plotted(name, band="none").bands == ()


def test_a_published_band_has_a_constant_width():
    (band,) = plotted("bulb-diameter-power-curve", band="published").bands
    line = 0.1826 * band.upper[:, 0] ** 0.4462
    assert band.upper[:, 1] == pytest.approx(line + 0.60)
    assert band.lower[:, 1] == pytest.approx(line - 0.60)


def test_without_unit_data_the_band_is_the_published_one_or_none():
    assert legend_of(plotted("bulb-sigma-makers")) == ["All makers, ±1σ as published: ±0.64"]
    assert "No band is drawn: no units are listed" in notes_of(plotted("em20-speed-ratio-curve"))


def test_a_published_band_that_would_flare_is_drawn_as_bars():
    (band,) = plotted("bulb-sigma-makers").bands
    line = 7.625e-5 * band.upper[:, 0] ** 1.485
    assert band.bars and band.fill is None
    assert band.upper[:, 1] == pytest.approx(line + 0.64)
    assert band.lower[:, 1] == pytest.approx(line - 0.64)
    assert (band.lower[:, 1] > line / 3).all()


def test_panels_give_way_to_one_frame_rather_than_lose_the_site():
    on_two = plotted("sigma-specific-speed", site={"specific_speed": 950.0, "sigma": 2.0})
    assert [p.subject for p in on_two.panels if p.site] == ["Kaplan and propeller", "Bulb"]
    read_off = plotted("sigma-specific-speed", site={"specific_speed": 600.0})
    assert [p.subject for p in read_off.panels if p.site] == ["Tubular"]
    on_none = plotted("sigma-specific-speed", site={"specific_speed": 100.0, "sigma": 2.0})
    assert on_none.site and not on_none.panels


def test_a_line_with_no_known_range_is_never_solid():
    for name in ("bulb-sigma-makers", "em20-specific-speed-curve"):
        assert all(curve.pen.dashes for curve in plotted(name).curves)
        assert "not limits of use" in notes_of(plotted(name))


def test_flagged_units_are_hollow_and_wild_ones_are_named_and_left_off():
    chart = plotted("crossflow-specific-speed-curve")
    assert {p.marker.hollow: len(p.points) for p in chart.points} == {True: 1, False: 18}
    assert chart.y.high <= 400
    assert "not plotted: Great Falls and Pointe du Bois." in notes_of(chart)


def test_a_site_is_read_off_the_principal_curve():
    chart = plotted("bulb-diameter-power-curve", site=ISARWERK, site_name="Isarwerk 3")
    assert (chart.site.x, chart.site.y) == pytest.approx((266.67, 2.21), rel=0.002)
    assert legend_of(chart)[-1] == "Isarwerk 3: P/H = 267, D = 2.21 m (Eq. 25)"


def test_a_sites_own_values_come_through_the_definitions():
    rock_island = {"head": 12.1, "power": 54_000.0, "diameter": 7.4, "speed": 85.7}
    site = plotted("bulb-speed-ratio-curve", site=rock_island).site
    assert (site.x, site.y) == pytest.approx((882.5, 2.16), rel=0.003)


def test_a_site_beyond_the_data_is_reached_by_a_line_called_extrapolation():
    chart = plotted("bulb-diameter-power-curve", site={"head": 4.5, "power": 150.0})
    assert chart.curves[-1].pen.dashes
    assert chart.curves[-1].points[0] == pytest.approx((chart.site.x, chart.site.y))
    assert legend_of(chart)[-1].startswith("Extrapolation")


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ({"head": 4.5, "power": 1e6}, "P/H is 222,000, off the chart.* from 30 to 5,000"),
        ({**ISARWERK, "diameter": 30.0}, "D is 30.0 m, off the chart.* from 0.8 m to 10 m"),
        ({"head": 4.5}, "needs power"),
    ],
)
def test_a_site_that_cannot_be_marked_is_refused(site, message):
    with pytest.raises(NomogenError, match=message):
        plotted("bulb-diameter-power-curve", site=site)


def test_a_firms_units_of_the_same_type_are_plotted_and_change_no_statistic():
    ours = BuiltTable((BuiltUnit("Mill", {"head": 3.0, "power": 30.0, "diameter": 0.5}),))
    chart = plotted("bulb-diameter-power-curve", own_units={"bulb": ours}, own_label="Acme")
    assert chart.points[-1].points.tolist() == [[10, 0.5]]
    assert chart.points[-1].marker.shape not in {p.marker.shape for p in chart.points[:-1]}
    assert chart.x.low < 10
    assert legend_of(chart)[-2:] == ["Acme (1)", "Eq. 25, ±1σ: ×/÷ 1.08, holds 72 % of 138"]
    for other in ("tubular-diameter-power-curve", "bulb-diameter-flow-curve"):
        assert legend_of(plotted(other, own_units={"bulb": ours})) == legend_of(plotted(other))


def test_a_vast_table_is_thinned_to_the_markers_that_can_be_seen():
    draws = np.random.default_rng(1).normal(size=(20_000, 2))
    rows = (
        BuiltUnit("", {"head": 8.0, "power": 4000 * 1.5**a, "diameter": 3 * 1.1**b})
        for a, b in draws
    )
    options = Options(own_units={"bulb": BuiltTable(tuple(rows))})
    scene = compose(find_figure("bulb-diameter-power-curve"), options)
    assert 500 < max(len(i.points) for i in scene.items if isinstance(i, Markers)) < 5000
    assert collisions(scene) == []


def test_the_line_and_band_of_a_large_fit_lie_on_top_of_its_rows(tmp_path):
    draws = np.random.default_rng(2)
    length = 10 ** draws.normal(0, 0.4, 5000)
    table = {"length": length, "period": 2 * length**0.5 * 1.15 ** draws.normal(size=5000)}
    files = write_fit(nomogen.fit(table, "period", "length"), tmp_path)
    scene = compose(find_figure(next(f for f in files if f.name.endswith("curve.toml"))), Options())
    grey = np.array(Image.open(BytesIO(png(scene, 508))).convert("L"))  # 20 dots to the mm

    def tones(line, rise):
        x, y = np.linspace(*line, 41)[15:26].T  # where the crowd is thickest
        return grey[((scene.height - y - rise) * 20).astype(int), (x * 20).astype(int)]

    lines = [i.points[0] for i in scene.items if isinstance(i, Lines) and i.pen.colour == BLUE]
    *edges, middle = (line for line in lines if np.ptp(line[:, 0]) > 100)
    assert len(edges) == 2
    assert max(tones(line, 0).max() for line in (*edges, middle)) < 90
    assert 150 < np.median(tones(middle, 0.8)) < 200


@pytest.mark.parametrize(
    ("relation", "x_title", "units"),
    [
        ("kw-44", "Ratio of root head to diameter, √H/D (H in m, D in m)", 42),
        ("refit-bulb-diameter", "Runner diameter, as estimated, D (m)", 138),
        ("svrkota-10", "Rated net head, H (m)", 0),
        ("gordon-11", "Runner diameter, D (m)", 0),
    ],
)
def test_a_relation_is_all_that_a_file_needs(tmp_path, relation, x_title, units):
    figure = chart_from(tmp_path, f'relation = "{relation}"')
    chart = plot(figure, Options())
    assert spoken(chart.x.scale.title).replace("√", "") == x_title.replace("√", "")
    assert sum(len(points.points) for points in chart.points) == units
    assert collisions(compose(figure, Options())) == []


def test_a_users_formula_of_three_inputs_becomes_a_family_of_curves(tmp_path):
    figure = chart_from(tmp_path, MANNING)
    chart = plot(figure, Options())
    assert "drawn for n = 0.02" in notes_of(chart)
    assert len(chart.curves) >= 3
    for curve in chart.curves:
        slope = float(spoken(curve.label).removeprefix("S = "))
        radius, velocity = curve.points.T
        assert velocity == pytest.approx(radius ** (2 / 3) * slope**0.5 / 0.02)
    scene = compose(figure, Options())
    texts = [spoken(item.text) for item in scene.items if isinstance(item, Label)]
    assert "Radius <b> in $R$ & \\é, R (m)" in texts
    assert collisions(scene) == []


def test_a_table_of_other_things_is_not_called_built_units(tmp_path):
    readings = (
        BuiltUnit("", {"flow": 1.7 * h**1.5 * 1.02**n, "head": h}) for n, h in enumerate(WEIR)
    )
    weir = '[[relations]]\nid = "weir"\nequation = "flow = 1.7 * head^1.5"\ncount = 6'
    figure = chart_from(tmp_path, weir)
    relation = replace(figure.catalogue.relation("weir"), data=Selection("gaugings"))
    known = figure.catalogue.with_table("gaugings", BuiltTable(tuple(readings)))
    known = replace(known, relations={"weir": relation})
    chart = plot(replace(figure, catalogue=known, body={"form": "agreement"}), Options())
    assert legend_of(chart)[0] == "Cases (6)"
    assert "as measured" in spoken(chart.y.scale.title)
    assert not any("nits" in spoken(column.head) for column in chart.facts.columns)


def test_units_are_grouped_by_period_and_none_is_lost(tmp_path):
    figure = chart_from(tmp_path, 'relation = "kw-5"\nmarkers = "period"\nperiods = [1961, 1971]')
    names = [text.rpartition(" (") for text in legend_of(plot(figure, Options()))[:-1]]
    assert {name for name, _, _ in names} == {
        "Units before 1961",
        "Units of 1961–1970",
        "Units from 1971",
        "Undated units",
    }
    by_maker = plot(replace(figure, body={"relation": "kw-5", "markers": "maker"}), Options())
    assert sum(len(p.points) for p in by_maker.points) == sum(int(n[:-1]) for _, _, n in names)
    assert legend_of(by_maker)[-2].startswith("Others")


BOUNDARY = """form = "boundary"
x = "flow"
y = "head"
x_range = [1, 10]
y_range = [1, 100]
through = ["power"]
where = "power"
"""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no relation"),
        ('relation = "kw-250"', "unknown relation 'kw-250'. Did you mean"),
        ('relation = "kw-25"\ncolour = "red"', "unknown key 'colour'"),
        ('form = "pie"', "unknown form of chart 'pie'"),
        ('curves = ["kw-25", "kw-28"]', "kw-25 does not give speed"),
        ('curves = ["kw-26", "kw-25"]', "kw-26 .* not a function of"),
        ('relation = "kw-25"\nx = "flow"', "kw-25 .* not a function of"),
        ('relation = "kw-25"\nx = "power + head"', "product of powers"),
        ('relation = "kw-25"\nx_range = [100, 10]', "at x_range: .* rise"),
        ('relation = "kw-25"\nx_range = [1, 2]', "wholly outside"),
        ('relation = "kw-25"\ny_range = [0, 10]', "at y_range"),
        ('relation = "kw-25"\ny_range = [1e-9, 1e9]', "12 decades"),
        ('relation = "kw-25"\nunits = { power = "ft" }', "ft measures length"),
        ('relation = "kw-66"\nform = "agreement"', "with built units"),
        ('relation = "em20-runaway"', "also depends on max_head"),
        ('curves = [{ relation = "arndt-atmosphere", across = [2e4, 3e4] }]', "zero or negative"),
        ('relation = "kw-3"\npanels = [{ title = "A", curves = ["kw-4"] }]', "unknown curve"),
        ('curves = [{ relation = "kw-25", hold = { head = 5, power = 9 } }]', "every input"),
        ('curves = [{ relation = "kw-3", hold = { flow = 5 } }]', "flow is no other input"),
        ('curves = [{ relation = "kw-25", hold = { head = [] } }]', "at hold"),
        ('curves = [{ relation = "kw-25", hold = { head = "deep" } }]', "unknown rule 'deep'"),
        ('curves = [{ relation = "kw-3", across = { table = "x" } }]', "unknown table"),
        (f"curves = {['kw-3'] * 13}", "at most 12 curves"),
        (f'relation = "kw-3"\nnotes = ["{"word " * 900}"]', "no room for the chart"),
        (BOUNDARY + "equals = 100", "do not give power"),
        (BOUNDARY + "equals = 1e6\nhold = { efficiency = 0.9 }", "does not reach"),
    ],
    ids=lambda value: value[:40],
)
def test_a_malformed_file_gets_a_message(tmp_path, text, message):
    with pytest.raises(NomogenError, match=message):
        compose(chart_from(tmp_path, text), Options())


def test_the_manuals_examples_draw(tmp_path):
    page = (Path(__file__).parents[3] / "docs" / "chart-files.md").read_text(encoding="utf-8")
    examples = re.findall(r'```toml\nformat = 1\nkind = "chart"\n(.*?)```', page, re.S)
    assert len(examples) == 5
    for example in examples:
        assert collisions(compose(chart_from(tmp_path, example), Options())) == []


def test_among_several_curves_a_band_is_keyed_with_the_line_that_it_belongs_to():
    chart = plotted("bulb-diameter-power-curve")
    older, newer = chart.curves
    assert [entry.swatch.pen for entry in chart.legend] == [older.pen, newer.pen, newer.pen]
    assert [text[:7] for text in legend_of(chart)] == ["Eq. 24,", "Eq. 25,", "Eq. 25,"]
    assert "Band drawn: Eq. 25 only." in notes_of(chart)


def test_an_equation_runs_along_its_line_only_on_scales_in_its_own_units():
    si, us = (plotted("tubular-diameter-power-curve", units=u).curves[0] for u in ("si", "us"))
    assert spoken(si.label).startswith("D = 0.1433")
    assert spoken(us.label) == "Eq. 41, 1957–1984"

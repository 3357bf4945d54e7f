"""The charts of a study: fit to print, and with the right numbers in their ink."""

import re

import numpy as np
import pytest
import shapely
from matplotlib.figure import Figure
from support.charts import chart_from, legend_of, spoken
from support.rivers import river, studied
from support.scenes import scene_of
from support.sweeps import sweep

import nomogen
from nomogen.chart.compose import plot
from nomogen.chart.energy import study_figures
from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Area, Label, Lines
from nomogen.drawing.style import FRAME
from nomogen.errors import NomogenError
from nomogen.figures import compose

STUDIES = {
    "flashy": (river(1, spread=1.5), {"head": 12, "residual_flow": 0.2, "name": "Mill"}),
    "steady": (river(0.3, spread=0.2), {"head": 150}),
    "great": (river(8000, spread=0.3), {"head": 15}),
    "tiny": (river(0.004), {"head": 40, "type": "turgo"}),
    "given": (river(), {"head": 40, "efficiency": 0.82}),
    "oversized": (river(), {"head": 40, "design_flow": 300, "unit_count": 6}),
    "ephemeral": (np.maximum(river() - 4, 0), {"head": 25}),
    "constant": ([2.0] * 30, {"head": 25}),
    "unsuited": (river(0.001), {"head": 0.5}),
}
SIZES = {
    "book": Options(),
    "a4-us": Options(paper="a4", units="us"),
    "column": Options(width=85, notes="none"),
    "credited": Options(width=120, notes="source", units="us"),
}


def charts(name):
    flows, typed = STUDIES[name]
    result = studied(flows, **typed)
    return result, {figure.id: figure for figure in study_figures(result)}


@pytest.mark.parametrize("size", sweep(SIZES))
@pytest.mark.parametrize("name", STUDIES)
def test_they_are_fit_to_print(name, size):
    for figure in charts(name)[1].values():
        scene, drawn = compose(figure, SIZES[size]), plot(figure, SIZES[size])
        words = [spoken(item.text) for item in scene.items if isinstance(item, Label)]
        assert collisions(scene) == []
        assert all(spoken(c.label) in " ".join(words) for c in drawn.curves if c.label)
        assert size != "column" or scene.height <= 115


@pytest.mark.parametrize("options", sweep(SIZES.values()))
@pytest.mark.parametrize("name", ["duration-paper", "part-load-efficiency"])
def test_so_are_the_books(name, options):
    assert collisions(scene_of(name, options)) == []


def reader(scene):
    """From mm to values, by the numbers that are printed below the frame and at its left."""
    frame = next(i for i in scene.items if isinstance(i, Area) and i.pen == FRAME).points
    (left, bottom), labels = frame.min(axis=0), [i for i in scene.items if isinstance(i, Label)]
    numbers = [(n, spoken(n.text).replace(",", "")) for n in labels]
    numbers = [(n, float(text)) for n, text in numbers if text.replace(".", "").isdigit()]
    across = np.polyfit(*zip(*[(n.x, v) for n, v in numbers if n.y < bottom - 1], strict=True), 1)
    up = np.polyfit(*zip(*[(n.y, v) for n, v in numbers if n.x < left - 1], strict=True), 1)
    return lambda mm: np.column_stack([np.polyval(across, mm[:, 0]), np.polyval(up, mm[:, 1])])


def heaviest_line(scene):
    lines = (item for item in scene.items if isinstance(item, Lines))
    return reader(scene)(max(lines, key=lambda item: item.pen.width).points.reshape(-1, 2))


@pytest.mark.parametrize(("units", "factor"), [("si", 1), ("us", 0.3048**-3)])
def test_the_duration_curve_and_its_shading_read_back(units, factor):
    result, figures = charts("flashy")
    scene = compose(figures["flow-duration"], Options(units=units))
    percent, flow = heaviest_line(scene)[2:-2].T
    wanted = np.quantile(STUDIES["flashy"][0], 1 - percent / 100, method="weibull")
    assert flow == pytest.approx(factor * wanted, rel=1e-6)
    shaded = next(item for item in scene.items if isinstance(item, Area) and item.fill)
    mean = shapely.Polygon(reader(scene)(shaded.points)).area / 100 / factor
    chosen = result.chosen
    energy = 9.81 * 12 * mean * chosen.mean_efficiency * 8.766
    assert energy == pytest.approx(chosen.annual_energy, rel=0.003)


def test_the_energy_curve_reads_back():
    flows, scene = STUDIES["given"][0], compose(charts("given")[1]["energy"], Options())
    for design, energy in heaviest_line(scene)[1::9]:
        assert energy == pytest.approx(
            9.81 * 40 * 0.82 * np.minimum(flows, design).mean() * 8.766, rel=1e-3
        )


def test_the_efficiency_curve_reads_back():
    load, efficiency = heaviest_line(scene_of("part-load-efficiency")).T
    shape = np.maximum(1 - 3.5 * (1 - load / 75) ** 6, 0)
    assert efficiency == pytest.approx(91.6 * shape, abs=0.06)


def test_the_legend_gives_each_counts_energy():
    result, figures = charts("steady")
    legend = legend_of(plot(figures["energy"], Options()))[1:]
    found = re.findall(r"(\d) .*?, ([\d,.]+) MWh", "\n".join(legend))
    listed = (o for o in result.options if o.turbine == result.chosen.turbine)
    assert len(legend) == 4
    assert {int(count): float(energy.replace(",", "")) for count, energy in found} == pytest.approx(
        {option.unit_count: option.annual_energy for option in listed}, rel=0.005
    )


def test_even_paper_goes_on_a_callers_axes():
    axes = nomogen.plot("part-load-efficiency", Figure().subplots())
    assert (axes.get_xscale(), axes.get_xlim(), axes.get_ylim()) == ("linear", (0, 100), (0, 100))
    assert {0, 100} <= set(axes.get_xticks())
    paper = nomogen.plot("duration-paper", Figure().subplots())
    assert (paper.get_xscale(), paper.get_yscale()) == ("linear", "log")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('form = "energy"', "needs a river's record"),
        ('form = "part-load"', "units"),
        ('form = "part-load"\nunits = [{ curve = "kaplin", head = 5, flow = 1 }]', "kaplan"),
        ('form = "duration"\nstudy = 1', "study"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, text, message):
    with pytest.raises(NomogenError, match=message):
        compose(chart_from(tmp_path, text), Options())

"""Every chart that ships, against the standard for print."""

import re

import numpy as np
import pytest
from PIL import Image
from support.charts import curve_charts, notes_of, spoken
from support.scenes import scene_of
from support.sweeps import sweep

from nomogen.chart.compose import plot
from nomogen.drawing.options import Options
from nomogen.drawing.placement import Obstacles, collisions
from nomogen.drawing.scene import Area, Label, Lines
from nomogen.drawing.style import WHITE
from nomogen.figures import find_figure, shipped_figures

EDITIONS = {
    "letter-si": Options(),
    "letter-us": Options(units="us"),
    "a4-si": Options(paper="a4"),
    "a4-us": Options(paper="a4", units="us"),
    "85mm": Options(width=85),
    "160mm": Options(width=160, units="us"),
}


def legend_hides_data(scene):
    for number, item in enumerate(scene.items):
        if isinstance(item, Area) and item.fill == WHITE:
            return Obstacles(scene.items[:number]).hits(item.points) > 0
    return False


@pytest.mark.parametrize("edition", sweep(EDITIONS))
@pytest.mark.parametrize("name", curve_charts())
def test_it_is_fit_to_print(name, edition):
    figure, options = find_figure(name), EDITIONS[edition]
    scene = scene_of(name, options)
    labels = [item for item in scene.items if isinstance(item, Label)]
    assert collisions(scene) == []
    assert not legend_hides_data(scene)
    assert min(label.size for label in labels) >= 7
    assert min(item.pen.width for item in scene.items if isinstance(item, Lines)) >= 0.25
    assert scene.width == options.size(figure.extent)[0]
    if options.width is None:
        assert scene.height == options.size(figure.extent)[1]
        in_frame = {label.text for label in labels if label.ground}
        chart = plot(figure, options)
        assert {c.label for part in chart.panels or [chart] for c in part.curves} <= in_frame


@pytest.mark.parametrize("name", curve_charts())
def test_it_stands_alone_in_black_and_white(name):
    chart = plot(find_figure(name), Options())
    pens = [swatch.pen for swatch, _ in chart.facts.rows if swatch.pen]
    shapes = [(points.marker.shape, points.marker.hollow) for points in chart.points]
    cells = " ".join(spoken(cell) for _, row in chart.facts.rows for cell in row)
    assert len({pen.dashes for pen in pens}) == len(pens)
    assert len(set(shapes)) == len(shapes)
    assert chart.subject
    assert " = " in cells
    assert re.search(r"\((19|20)\d\d\)", cells + notes_of(chart))
    assert chart.bands or "No band is drawn" in notes_of(chart) or chart.regions


@pytest.mark.parametrize("name", curve_charts())
def test_every_sound_unit_is_on_the_paper(name):
    assert "Off the scale" not in notes_of(plot(find_figure(name), Options()))


def test_each_data_figure_of_the_report_is_redrawn_once_and_named():
    redrawn = []
    for figure in shipped_figures().values():
        number = re.fullmatch(r"Kpordze & Warnick \(1983\), Fig\. (\d+)", figure.original)
        if number and figure.id in curve_charts():
            redrawn.append(int(number[1]))
            assert f"Fig. {number[1]}" in notes_of(plot(figure, Options()))
    wanted = [*range(3, 45), 46, 47, *range(49, 64), *range(66, 70), *range(74, 78)]
    assert sorted(redrawn) == wanted


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("bulb-diameter-speed-ratio", "Weak: Eq. 22 and Eq. 23."),
        ("crossflow-speed-ratio-curve", "Weak."),
        ("bulb-speed-ratio-unit-power", "Unsound: Eq. 20 and Eq. 21."),
        ("tubular-exit-area-curve", "Unsound: Eq. 86."),
    ],
)
def test_weak_and_unsound_relations_say_so(name, warning):
    assert notes_of(plot(find_figure(name), Options())).startswith(warning)


def test_the_generator_takes_over_at_the_heads_that_gordon_quotes():
    normal, doubled = (
        c.points for c in plot(find_figure("concrete-generator-or-turbine"), Options()).curves
    )
    heads = np.interp([20e3, 100e3, 600e3], *normal.T)
    assert heads == pytest.approx([120, 110, 85], rel=0.07)
    assert (doubled[:, 1] < normal[:, 1]).all()
    for inertia, line in ((1, normal), (2, doubled)):
        power, head = line.T
        ns = 2850 / head**0.554
        speed = ns * head**1.25 / (power / 0.73549875) ** 0.5
        throat = (0.7 + 83 / ns - 1000 / ns**2) * (power / (9.81 * 0.9 * head)) ** 0.5 / head**0.25
        casing = 14.37 * (inertia**0.5 * power / 0.9 / speed**2.5) ** 0.23
        assert casing / throat == pytest.approx(2.9, rel=1e-4)


def test_gordons_estimates_are_those_of_his_table():
    chart = plot(find_figure("concrete-vertical-agreement"), Options())
    plants = {n: tuple(p) for s in chart.points for n, p in zip(s.names, s.points, strict=True)}
    assert len(plants) == 16
    assert plants["Kettle"] == pytest.approx((40_100, 40_300), rel=0.002)
    assert plants["Long Spruce"] == pytest.approx((37_250, 26_350), rel=0.002)


@pytest.mark.parametrize("paper", sweep(["letter", "a4"]))
@pytest.mark.parametrize("name", [n for n in curve_charts() if find_figure(n).body.get("names")])
def test_every_plant_of_gordons_is_named(name, paper):
    figure, options = find_figure(name), Options(paper=paper)
    printed = [i.text for i in scene_of(name, options).items if isinstance(i, Label) and i.ground]
    plants = {plant for points in plot(figure, options).points for plant in points.names}
    assert plants <= {plant for text in printed for plant in spoken(text).split(", ")}


@pytest.mark.parametrize(
    "name", ["bulb-specific-speed-makers", "application-head-flow", "sketch-heads-setting"]
)
def test_lettering_prints_dark_in_grey(name):
    for label in (i for i in scene_of(name).items if isinstance(i, Label)):
        assert Image.new("RGB", (1, 1), label.colour).convert("L").getpixel((0, 0)) < 40

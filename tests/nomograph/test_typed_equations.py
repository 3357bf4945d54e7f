"""Equations as engineers type them: the form that each takes, read back from the PDF's ink."""

import re

import numpy as np
import pytest
from support.straightedge import Printed, assert_graduated_like_a_slide_rule, misses

from nomogen.drawing import export
from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Label
from nomogen.drawing.type.text import plain
from nomogen.figures import compose

METRES, FLOW, DEGREES = 'unit = "m", us = "ft"', 'unit = "m3/s", us = "cfs"', 'unit = "deg"'

UPRIGHT = {
    "manning": (
        "v = r^(2/3) * sqrt(s) / n",
        {"r": (0.05, 10), "s": (0.00001, 0.1), "n": (0.009, 0.15)},
    ),
    "two variables": ("y = 3 * x^-1.5", {"x": (0.2, 40)}),
    "polynomial": ("y = 2 + x + 0.1 * x^2", {"x": (1, 30)}),
    "logarithm": ("y = ln(x)", {"x": (1, 20)}),
    "six variables": ("y = a * b * c / (d * e)", dict.fromkeys("abcde", (1, 20))),
    "plain sum": ("y = 2 * a - b + c^2", {"a": (0, 50), "b": (-20, 60), "c": (1, 9)}),
    "N-chart": ("y = a * b", {"a": (0, 10), "b": (0.5, 4)}),
    "factor that is a sum": ("y = a * (0.28 * b + 1.45)", {"a": (50, 900), "b": (0.3, 5)}),
    "root from zero": ("y = sqrt(a) + 0.1 * b", {"a": (0, 100), "b": (0, 80)}),
    "twelve decades": ("y = a * b", {"a": (0.001, 1000), "b": (0.01, 10000)}),
    "narrow ranges": ("y = a / b", {"a": (990, 1030), "b": (0.95, 1)}),
    "hypotenuse": ("c = sqrt(a^2 + b^2)", {"a": (0, 8), "b": (0, 5)}),
    "compound interest": ("v = (1 + i/100)^n", {"i": (2, 12), "n": (2, 30)}),
    "wave speed": (
        "a = 1440/sqrt(1 + 2.1/m * d/e)",
        {"m": (2, 210), "d": (200, 3000), "e": (5, 40)},
    ),
    "three reciprocals": ("r = 1/(1/a + 1/b + 1/c)", dict.fromkeys("abc", (1, 12))),
    "repeated group": ("s = (1 + a*b)/(1 - a*b)", {"s": (1.1, 8), "a": (0.1, 0.9), "b": (0.5, 2)}),
    "implicit power law": ("p * v^1.4 = c", {"p": (1, 20), "c": (2, 50)}),
    "sum over a sum": (
        "y = (a + b)/(c + d)",
        {"a": (1, 10), "b": (1, 5), "c": (2, 8), "d": (1, 4)},
    ),
}
IN_PERSPECTIVE = {
    "curved scale": ("y = u * t + 4.9 * t^2", {"u": (0, 60), "t": (1, 8)}),
    "reciprocals": ("f = a*b/(a + b)", {"a": (2, 300), "b": (2, 300)}),
    "colebrook": (
        "1/sqrt(f) = -2*log10(2.51/(r*sqrt(f)) + k/3.7)",
        {"k": (0.00002, 0.002), "r": (60000, 200000)},
    ),
    "cubic": ("z^3 + p*z + q = 0", {"z": (0.2, 3), "p": (-6, 6), "q": (-8, 8)}),
    "two curves": ("m = (a^2 + b^2)/(a + b)", {"a": (0.5, 3), "b": (0.5, 3)}),
    "narrow answer": (
        "h = 0.7 + 0.2 * (q / d^2.5)^2",
        {"h": (1.2, 5), "q": (0.05, 200), "d": (0.3, 4)},
    ),
    "answer on the diagonal": ("w = u / (v - 2)", {"w": (0.5, 5), "u": (-12, 12), "v": (-8, 8)}),
    "pole between stations": ("w = -u/(v + 1)", {"w": (0.4, 6), "u": (-9, 9), "v": (-11, 9)}),
    "two products": ("y = a*b + c*d", {"a": (1, 10), "b": (1, 5), "c": (2, 8), "d": (1, 4)}),
    "grid": ("y = x + 3 * (2*v + 6 - x)/(u + 2)", {"x": (3, 10), "u": (0, 1), "v": (0, 1)}),
}
FITTED = {
    "annuity": ("p = (1 - (1 + i)^-n)/i", {"i": (0.01, 0.15), "n": (5, 50)}),
    "hydraulic jump": ("z = y/2 * (sqrt(1 + 8*q^2/(9.81*y^3)) - 1)", {"y": (0.1, 1), "q": (3, 15)}),
    "retaining wall": (
        "(1+l)*h^2 - l*h*(1+p) - (1-l)*(1+2*p)/3 = 0",
        {"l": (0.5, 1), "p": (0.5, 1)},
    ),
    "channel": (
        "q = (b*y)^(5/3)/(b + 2*y)^(2/3) * sqrt(s)/n",
        {"b": (1, 10), "y": (0.3, 3), "s": (0.0001, 0.01), "n": (0.012, 0.04)},
    ),
    "barometer": (
        "p = g * (1 - 0.0065*h/(t + 273.15))^5.255",
        {"g": (950, 1050), "h": (0, 5000), "t": (-10, 35)},
    ),
}
NETWORKS = {
    "moody": (
        "1/sqrt(f) = -2*log10(2.51/(r*sqrt(f)) + k/3.7)",
        {"k": (0.00001, 0.05), "r": (4000, 10**7)},
    ),
    "specific energy": ("e = y + q^2/(19.62 * y^2)", {"y": (0.2, 4), "q": (0.5, 8)}),
    "rising and falling": ("y = 30 + a^2 - 8*a", {"a": (1, 10)}),
    "both from zero": ("y = a * b", {"a": (0, 10), "b": (0, 8)}),
    "before an isopleth": ("y = c + sqrt(a^2 + b^2)", {"a": (1, 10), "b": (1, 10), "c": (0, 10)}),
    "after the isopleths": (
        "r = h * ((l*v/(9.81*h*t))^2/2 + sqrt((l*v/(9.81*h*t))^2 + (l*v/(9.81*h*t))^4/4))",
        {"h": (5, 200), "l": (50, 2000), "v": (1, 5), "t": (3, 20)},
    ),
}


def printed(figure, **options):
    scene = compose(figure, Options(**options))
    assert collisions(scene) == []
    return Printed(export.pdf(scene)), figure.catalogue.relation("own")


def cases(equations):
    return pytest.mark.parametrize(("equation", "limits"), equations.values(), ids=equations)


@cases(UPRIGHT | IN_PERSPECTIVE)
def test_an_equation_that_separates_is_exact(own_figure, equation, limits):
    page, relation = printed(own_figure(equation, limits))
    assert "areafit" not in page.text and "Goup" not in page.text
    assert misses(page, relation).share.max() < 0.0005
    assert_graduated_like_a_slide_rule(page)


@pytest.mark.parametrize("paper", ["letter", "a4"])
@cases(FITTED)
def test_a_fit_reads_within_its_stated_error(own_figure, equation, limits, paper):
    page, relation = printed(own_figure(equation, limits), paper=paper)
    stated = float(re.search(r"areafit,whichgives.+?within([\d.]+)%", page.text)[1]) / 100
    found = misses(page, relation)
    assert found.mm.max() < 0.25
    assert stated / 5 < (found.value / found.true).max() < stated
    assert_graduated_like_a_slide_rule(page)


@cases(NETWORKS)
def test_a_network_draws_what_no_alignment_chart_can(own_figure, equation, limits):
    page, relation = printed(own_figure(equation, limits))
    assert "tothecurve" in page.text
    assert misses(page, relation).mm.max() < 0.08


@pytest.mark.parametrize(
    ("equation", "limits"),
    [
        ("q = 1.84 * (l - 0.2*h) * h^1.5", {"l": (0.5, 8), "h": (0.05, 0.5)}),
        ("q = l * h + 4 * h^2", {"l": (0, 20), "h": (1, 4)}),
        ("q = h + l^2/(19.62 * h^2)", {"l": (0.5, 8), "h": (0.2, 4)}),
    ],
    ids=["fitted", "curved", "network"],
)
def test_each_system_of_units_keeps_to_its_own_side(own_figure, equation, limits):
    page, relation = printed(
        own_figure(equation, limits, units={"q": FLOW, "l": METRES, "h": METRES})
    )
    for scale in page.scales:
        assert [side.unit for side in scale.sides] in (["m", "ft"], ["m³/s", "ft³/s"])
    assert max(misses(page, relation, side=side).mm.max() for side in (0, 1)) < 0.25


def test_a_grid_has_no_title_that_would_only_repeat_its_symbols(own_figure):
    named_by_symbol = 'names = { u = "u", v = "v" }'
    scene = compose(own_figure(*IN_PERSPECTIVE["grid"], top=named_by_symbol), Options())
    texts = [plain(item.text) for item in scene.items if isinstance(item, Label)]
    assert any(text.startswith("u = ") for text in texts)
    assert "u" not in texts and "v" not in texts


def test_angles_are_read_in_degrees(own_figure):
    units = {"r": DEGREES, "i": DEGREES}
    page, _ = printed(
        own_figure("r = asin(sin(i)/n)", {"i": (10, 80), "n": (1.1, 2.4)}, units=units)
    )
    ruler, scale = page.solve({"i": np.array([45.0]), "n": np.array([2**0.5])}, 0), page.scale("r")
    assert scale.side(0).value(ruler(scale.x)) == pytest.approx([30], abs=0.02)


@pytest.mark.parametrize("name", ["cubic", "annuity", "moody", "grid", "after the isopleths"])
def test_every_form_takes_a_width_and_a_site(own_figure, name):
    equation, limits = (IN_PERSPECTIVE | FITTED | NETWORKS)[name]
    figure = own_figure(equation, limits)
    relation = figure.catalogue.relation("own")
    site = {q.id: 0.7 * limits[q.id][0] + 0.3 * limits[q.id][1] for q in relation.inputs}
    page, _ = printed(figure, width=130, site=site)
    stated = re.search(rf"Site\(solidline\).+?give{relation.output.id}=([\d.]+\d)", page.text)
    assert float(stated[1]) == pytest.approx(relation(**site), rel=0.005)
    assert misses(page, relation).mm.max() < 0.25


def test_the_log_says_which_forms_were_tried(own_figure, caplog):
    caplog.set_level("DEBUG", "nomogen")
    compose(own_figure(*FITTED["annuity"]), Options())
    tried = [message for message in caplog.messages if message.startswith("Trying")]
    assert "upright scales" in tried[0] and "fitted scales" in tried[-1]
    assert "best so far" in caplog.messages[-1]

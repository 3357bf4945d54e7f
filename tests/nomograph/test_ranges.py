"""Which part of an answer is drawn, what the page says of the rest, and where its example lies."""

import re

import numpy as np
import pytest
from click.testing import CliRunner
from support.printed_scales import cross
from support.straightedge import Printed
from support.typed_files import words

from nomogen.cli import main
from nomogen.drawing import export
from nomogen.drawing.options import Options
from nomogen.drawing.scene import Lines
from nomogen.figures import compose, find_figure
from nomogen.nomograph.lettering.scatter_gauge import GAUGE
from nomogen.publish.drawings import options_for

TEN = (1, 10)
CULVERT = "h = 0.7 + 0.2 * (q / d^2.5)^2", {"h": (1.2, 5), "q": (0.05, 200), "d": (0.3, 4)}


def drawn(figure, **options):
    scene = compose(figure, Options(**options))
    return Printed(export.pdf(scene)), words(scene)


def marked(page, symbol):
    """The first and the last value that are labelled on a scale."""
    return page.scale(symbol).side(0).graduation[0][[0, -1]].tolist()


def test_the_answers_limits_trim_its_scale_which_is_then_enlarged(own_figure):
    page, text = drawn(own_figure(*CULVERT))
    assert marked(page, "h") == [1.2, 5]
    assert page.scale("h").side(0).distances[-1] > 60
    assert "Some inputs give h below 1.2 or above 5, off its scale." in text


def test_the_answers_scale_ends_where_a_shortened_input_leaves_it(own_figure):
    page, text = drawn(own_figure("y = ln(a/b)", {"a": (-10, 10), "b": (0.5, 50)}))
    assert "a below 0.01" in text
    assert marked(page, "y")[0] == np.ceil(np.log(0.01 / 50))


def test_a_difference_keeps_its_negative_half(own_figure):
    page, text = drawn(own_figure("w = u - v", {"u": TEN, "v": TEN}))
    assert marked(page, "w") == [-9, 9] and "off its scale" not in text


def test_an_answer_that_cannot_be_negative_says_that_it_is_cut(own_figure):
    page, text = drawn(own_figure("w = u - v", {"u": TEN, "v": TEN}, units={"w": "signed = false"}))
    assert marked(page, "w") == [0, 9] and "Some inputs give w below 0, off its scale." in text


def test_an_input_is_cut_where_the_equation_has_no_value(own_figure):
    page, text = drawn(own_figure("y = b + sqrt(a - 5)", {"a": (0, 20), "b": TEN}))
    assert marked(page, "a") == [5, 20] and "want of an answer on the page: a below 5." in text


@pytest.mark.parametrize(
    ("equation", "limits"),
    [
        ("y = b / a", {"a": (0, 2), "b": TEN}),
        ("y = 1 / (1 - a*b)", {"a": (0.1, 0.9), "b": (0.5, 2)}),
        ("y = a^7 * b^7", {"a": TEN, "b": TEN}),
    ],
)
def test_an_answer_without_bound_is_cut_and_says_so(own_figure, equation, limits):
    _, text = drawn(own_figure(equation, limits))
    assert re.search(r"Some inputs give y .*above [\d,.]+, off its scale", text)


def test_a_site_lengthens_a_scale_that_nomogen_had_shortened(own_figure):
    figure = own_figure("y = b / a", {"a": (0, 2), "b": TEN})
    assert "give y = 5,000" in drawn(figure, site={"a": 0.002, "b": 10})[1]


def test_a_site_may_be_zero_or_below_where_the_range_is(own_figure):
    figure = own_figure("y = a + b", {"b": TEN}, "ranges = { a = [-5, 5] }")
    assert "give y = −1.00" in words(
        compose(figure, options_for(figure, {"at": {"a": -3, "b": 2}}))
    )


def test_both_roots_are_said_to_be_on_the_page(own_figure):
    limits = {"z": (0.2, 9), "p": (-10, 10), "q": (-10, 10)}
    page, text = drawn(own_figure("z^2 + p*z + q = 0", limits))
    assert "meets z twice, both values are answers" in text and "gives no z" in text
    start, way = page.solve({"p": np.array([-5.0]), "q": np.array([6.0])}, 0)
    offsets = page.scale("z").side(0).point(np.array([2.0, 3.0])) - start
    assert np.abs(cross(offsets, way)).max() / np.linalg.norm(way) < 0.02


@pytest.mark.parametrize(
    ("equation", "limits"),
    [
        CULVERT,
        ("y = a * b", {"a": (0.1, 10), "b": (0.1, 10)}),
        ("y = a - b", {"a": (-5, 5), "b": (-5, 5)}),
    ],
)
def test_the_example_is_inside_all_limits_and_not_trivial(own_figure, equation, limits):
    page, text = drawn(own_figure(equation, limits))
    example = re.search(r"Example \(dashed\)\.(.*?)\. A", text.replace("−", "-"))[1]
    values = {name: float(value) for name, value in re.findall(r"(\w) = ([-\d.]*\d)", example)}
    assert len(set(values.values()) - {0, 1, -1}) == 3
    for name, value in values.items():
        scale = page.scale(name)
        assert np.linalg.norm(scale.line[[0, -1]] - scale.side(0).point(value), axis=1).min() > 12


@pytest.mark.parametrize("longer", [200, 900, 2500, 40000])
def test_the_notes_speak_of_a_gauge_only_if_it_is_drawn(tmp_path, longer):
    table = tmp_path / "t.csv"
    table.write_text(f"height,length\n10,170\n10,{longer}\n500,1400\n500,{8 * longer}\n")
    CliRunner().invoke(
        main, ["fit", str(table), "--y", "length", "--x", "height", "-o", str(tmp_path)]
    )
    scene = compose(find_figure(tmp_path / "t-length-fit-nomograph.toml"), Options())
    gauges = [item for item in scene.items if isinstance(item, Lines) and item.pen == GAUGE]
    assert bool(gauges) == ("he gauge" in words(scene)) != ("no room for a gauge" in words(scene))

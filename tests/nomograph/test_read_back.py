"""Every nomograph, read from its finished PDF with a straightedge."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from support.scenes import scene_of
from support.straightedge import Printed, assert_graduated_like_a_slide_rule, misses, worst_error

from nomogen.drawing import export
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Label, moved
from nomogen.figures import find_figure, shipped_figures
from nomogen.relations.catalogue import catalogue

TOLERANCE = 0.0005  # relative error of an answer that is read from an exact nomograph
TOLERANCE_MM = 0.25  # along the answer's scale, where the page is a fit or a network
INEXACT = ("weir-flow", "friction-factor")
IDS = [
    name
    for name, figure in shipped_figures().items()
    if figure.kind == "nomograph" and "design" not in figure.body
]
ONE_OF_EACH_FORM = (
    "bulb-diameter",
    "bulb-passages",
    "crossflow-runner",
    "francis-diameter",
    "concrete-vertical",
    *INEXACT,
)


@cache
def printed(name, width=None):
    return Printed(export.pdf(scene_of(name, width=width)))


def worst_of(name, page, side):
    """The worst error of any answer on the page, read on one side of its scales."""
    body, relation = find_figure(name).body, catalogue().relation
    fixed = {relation(n).output.id: relation(n)(**body["fixed"]) for n in body.get("fixed_by", ())}
    return max(worst_error(page, relation(n), fixed, side) for n in body["solve"])


def is_network(page):
    return "tothecurve" in page.text


def assert_reads_closely(name, page, side):
    """Checks a fit or a network, and that a fit is within the error that its notes state."""
    (relation,) = map(catalogue().relation, find_figure(name).body["solve"])
    found = misses(page, relation, side=side)
    assert found.mm.max() < TOLERANCE_MM
    if not is_network(page):
        stated = float(re.search(r"areafit,whichgives.+?within([\d.]+)%", page.text)[1]) / 100
        assert (found.value / found.true).max() < stated


def test_there_are_twenty_or_more():
    assert len(IDS) >= 20


@pytest.mark.parametrize(
    ("name", "width"), [*((name, None) for name in IDS), *((name, 85) for name in ONE_OF_EACH_FORM)]
)
def test_reads_back_on_both_sides(name, width):
    page = printed(name, width)
    for side in (0, 1):
        if name in INEXACT:
            assert_reads_closely(name, page, side)
        else:
            assert worst_of(name, page, side) < TOLERANCE
    if not is_network(page):  # whose level labels, such as 10,000,000, need more than 20 mm
        assert_graduated_like_a_slide_rule(page)
    assert collisions(scene_of(name, width=width)) == []


@pytest.mark.parametrize("name", IDS)
def test_a_page_has_si_on_the_left_and_us_customary_on_the_right(name):
    quantities = {q.symbol.replace("_", ""): q for q in catalogue().quantities.values()}
    for scale in printed(name).scales:
        quantity = quantities[scale.symbol]
        wanted = dict.fromkeys((quantity.si.symbol, quantity.us.symbol))
        assert [side.unit for side in scale.sides] == list(wanted)


def test_isarwerk_reads_2_21_metres():
    page = printed("bulb-diameter")
    isopleth = page.solve({"P": np.array([1200.0]), "H": np.array([4.5])}, side=0)
    diameter = page.scale("D")
    assert diameter.side(0).value(isopleth(diameter.x)) == pytest.approx([2.21], abs=0.005)


@pytest.mark.parametrize(
    ("name", "symbol"),
    [
        *(("bulb-diameter", symbol) for symbol in "PDH"),
        ("bulb-passages", "B"),
        ("concrete-vertical", "Vu"),
        ("equivalent-units", "n"),
    ],
)
def test_a_scale_shifted_by_one_millimetre_is_caught(name, symbol):
    page, scene = printed(name), scene_of(name)
    x, foot, head = np.array([page.scale(symbol).x, page.foot, page.head]) - 15  # the PDF's margin

    def belongs(item):
        points = np.array([[item.x, item.y]]) if isinstance(item, Label) else item.points
        across, up = points.reshape(-1, 2).T
        return bool((abs(across - x) < 11).all() and ((up > foot) & (up < head)).all())

    items = tuple(moved(item, 0, 1) if belongs(item) else item for item in scene.items)
    shifted = Printed(export.pdf(replace(scene, items=items)))
    assert TOLERANCE < worst_of(name, shifted, side=0) < 0.05


@pytest.mark.parametrize("name", ["bulb-diameter", "tubular-diameter", "crossflow-diameter"])
def test_both_inputs_run_the_full_height_and_the_gauge_is_true(name):
    page = printed(name)
    heights = [np.ptp(page.scale(symbol).line[:, 1]) for symbol in "PH"]
    assert heights[0] == pytest.approx(heights[1]) and heights[0] > 0.85 * (page.head - page.foot)
    factor = float(re.search(r"±1σis×/÷(\d\.\d+)", page.text)[1])
    diameter = page.scale("D")
    (gauge,) = [
        s.points[:, 1]
        for s in page.strokes
        if 5 < s.points[0, 0] - diameter.x < 15 and s.points[0, 1] > page.foot and s.black
        if np.ptp(s.points[:, 1]) > 1
    ]
    low, high = diameter.side(0).value(np.sort(gauge))
    assert (high / low) ** 0.5 == pytest.approx(factor, abs=0.005)


def test_the_stated_error_of_a_slip_is_what_the_scale_gives():
    page = printed("bulb-diameter")
    side = page.scale("D").side(0)
    (y,) = side.point(np.array([2.0]))[:, 1]
    stated = float(re.search(r"changesDby([\d.]+)%", page.text)[1])
    assert 100 * (side.value(y + 0.5) / 2 - 1) == pytest.approx(stated, abs=0.06)


def test_synchronous_speeds_stand_level_with_their_values():
    page = printed("bulb-speed")
    heads = {int(w.text[:2]): w.left for w in page.words if w.text in ("50 Hz", "60 Hz")}
    found = set()
    for words in page.words:
        if mark := re.fullmatch(r"([\d.,]+) \((\d+)\)", words.text):
            frequency = min(heads, key=lambda f: abs(heads[f] - words.left))
            speed = 120 * frequency / int(mark[2])
            found.add((frequency, mark[1]))
            assert float(mark[1].replace(",", "")) == pytest.approx(speed, abs=0.051)
            read = page.scale("N").side(0).value(words.centre[1])
            assert np.isnan(read) or read == pytest.approx(speed, rel=0.002)
    assert {(50, "166.7"), (50, "750"), (60, "163.6"), (60, "720")} <= found


def test_a_scale_is_solid_only_across_its_data():
    page = printed("bulb-diameter")
    head = page.scale("H")
    (solid,) = [
        s.points[:, 1]
        for s in page.strokes
        if s.weight > 0.8 and not s.dashes and abs(s.points[0, 0] - head.x) < 0.01
    ]
    assert sorted(head.side(0).value(solid)) == pytest.approx([2.8, 22.7], rel=TOLERANCE)

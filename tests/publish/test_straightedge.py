"""The gallery's straightedge in Chromium, against the relations."""

import json
import math
import re
from contextlib import nullcontext
from functools import cache

import numpy as np
import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support.wait import WebDriverWait
from support.browser import after_a_frame, as_a_phone, swipe
from support.gallery_card import Card, numbers
from support.scenes import scene_of
from support.sweeps import sweep
from support.typed_files import typed_file, words

import nomogen
from nomogen.figures import find_figure, problem_of, shipped_figures
from nomogen.nomograph import ranges
from nomogen.relations.evidence import scatter
from nomogen.relations.units import convert

SHIPPED = [name for name, figure in shipped_figures().items() if figure.kind == "nomograph"]
ONE_OF_EACH_FORM = ["bulb-passages", "concrete-vertical", "weir-flow", "friction-factor"]
GROUPS = {
    "one of each form": ONE_OF_EACH_FORM,
    "the others": [name for name in SHIPPED if name not in ONE_OF_EACH_FORM],
}
SHEETS = [name for name in SHIPPED if name.endswith("-design")]
COLEBROOK = "1/sqrt(f) = -2*log10(2.51/(r*sqrt(f)) + k/3.7)"
SURGE = "(l*v/(9.81*h*t))"
OWN = {
    "fitted": ("p = (1 - (1 + i)^-n)/i", {"i": (0.01, 0.15), "n": (5, 50)}),
    "network": (COLEBROOK, {"k": (0.00001, 0.05), "r": (4000, 10**7)}),
    "one-curve": ("y = 30 + a^2 - 8*a", {"a": (1, 10)}),
    "two-networks": ("y = sqrt(a^2 + b^2) + sqrt(c^2 + d^2)", dict.fromkeys("abcd", (1, 10))),
    "network-last": (
        f"r = h * ({SURGE}^2/2 + sqrt({SURGE}^2 + {SURGE}^4/4))",
        {"h": (5, 200), "l": (50, 2000), "v": (1, 5), "t": (3, 20)},
    ),
    "grid": ("y = x + 3 * (2*v + 6 - x)/(u + 2)", {"x": (3, 10), "u": (0, 1), "v": (0, 1)}),
    "cubic": ("z^3 + p*z + q = 0", {"z": (0.2, 3), "p": (-6, 6), "q": (-8, 8)}),
    "implicit": (COLEBROOK, {"k": (0.00002, 0.002), "r": (60000, 200000)}),
    "fahrenheit": ("y = w * (g + 273.15)", {"w": (1, 9), "g": (-10, 40)}),
}
UNITS = {"g": 'unit = "C", us = "F"', "h": 'unit = "m", us = "ft"'}
WITHIN = 0.001

on_both = pytest.mark.parametrize("device", sweep(["desktop", "phone"]), indirect=True)
always_on_both = pytest.mark.parametrize("device", ["desktop", "phone"], indirect=True)
problem = cache(lambda name: problem_of(find_figure(name)))


@pytest.fixture(scope="session")
def own_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own-figures")
    for name, (equation, limits) in OWN.items():
        top = 'names = { a = "</script> & <b>" }' * (name == "one-curve")
        text = typed_file(equation, limits, top, units=UNITS).replace('"own"', f'"{name}"')
        (folder / f"{name}.toml").write_text(text, encoding="utf-8")
    listed = json.dumps([f"{name}.toml" for name in OWN])
    (folder / "project.toml").write_text(f"format = 1\nfigures = {listed}\n")
    return folder


@pytest.fixture(scope="session")
def own_built(build_once, own_files):
    """With every shipped figure too, on the other paper and in the other units."""
    project = ("--project", own_files / "project.toml")
    return build_once("own-a4-us", *project, "--paper", "a4", "--units", "us")


@pytest.fixture
def device(request, browser):
    name = getattr(request, "param", "desktop")
    with as_a_phone(browser) if name == "phone" else nullcontext():
        yield name


@pytest.fixture
def visit(browser, device, built):
    """Opens the gallery afresh, and gives the card that the address names."""

    def opened(address, folder=built):
        browser.get("about:blank")
        browser.get(f"{(folder / 'index.html').as_uri()}#{address}")
        after_a_frame(browser)
        return Card(browser, address.partition("?")[0], by_touch=device == "phone")

    yield opened
    assert browser.get_log("browser") == []


def shown(variable, value, system):
    return float(variable.quantity.shown(value, system))


def sites_of(asked, system, count=25):
    """Spread over all that the page answers, corners included."""
    rows = range(min(count, len(asked.samples[asked.inputs[0]])))
    return [
        {v.id: float(f"{shown(v, asked.samples[v][n], system):.9g}") for v in asked.inputs}
        for n in rows
    ]


def assert_agrees(asked, reading, system="si", within=WITHIN):
    """Every answer is the relation's for the inputs in the fields, or else is off its scale."""
    fields, outputs = reading
    given = {
        v.id: convert(float(fields[v.id]), v.quantity.shown_in(system), v.quantity.unit)
        for v in asked.inputs
    }
    outputs = iter(outputs)
    for answer in filter(asked.has_scale, asked.answers):
        read = list(filter(None, [fields[answer.id]])) if answer.id in fields else next(outputs)
        roots = sorted({float(root) for root in answer.equation.roots(given)})
        shares = ranges.share(answer.span, np.array(roots))
        if not read and (abs(abs(shares - 0.5) - 0.5) < within).any():
            continue  # at the very end of a scale, it may fall either side
        true = [shown(answer, x, system) for x in np.array(roots)[abs(shares - 0.5) < 0.5001]]
        low, high = (shown(answer, end, system) for end in answer.span)
        near_zero = (high - low) * within / 10 if answer.span[0] <= 0 else 0
        assert read == pytest.approx(true, rel=within, abs=near_zero), (answer.id, fields)


def assert_handles_move(card, asked, system="si", within=WITHIN):
    for handle in card.parts(".handle:not(.follows)"):
        name, (before, _) = handle.get_dom_attribute("data-name"), card.reading()
        card.drag(handle, 18, 22)
        reading = card.reading()
        assert reading[0][name] != before[name]
        assert_agrees(asked, reading, system, within)


def wait_for_address(browser, ending):
    WebDriverWait(browser, 20, 0.05).until(lambda _: browser.current_url.endswith(ending))


@on_both
@pytest.mark.parametrize("group", sweep(GROUPS))
def test_every_shipped_nomograph_agrees_with_its_relations(request, visit, browser, device, group):
    build, system = ("built", "si") if device == "desktop" else ("own_built", "us")
    visit("", request.getfixturevalue(build))
    for name in GROUPS[group]:
        card = Card(browser, name, device == "phone").show()
        assert any(card.reading()[1]), f"{name} opens on its example"
        card.drag(card.part(".handle"), 0, 20)
        stated = re.search(r"are a fit.*?within ([\d.]+)", words(scene_of(name)))
        within = float(stated[1]) / 100 if stated else WITHIN
        for reading in card.readings([{}, *sites_of(problem(name), system)]):
            assert_agrees(problem(name), reading, system, within)


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", OWN)
@on_both
def test_every_form_agrees_with_its_equation(visit, own_built, own_files, name):
    card, asked, within = visit(name, own_built), problem(own_files / f"{name}.toml"), WITHIN
    if name == "fitted":
        assert "are a fit" in card.part(".hint").text
        within = 0.01
    assert_handles_move(card, asked, "us", within)
    for reading in card.readings(sites_of(asked, "us", 150)):
        assert_agrees(asked, reading, "us", within)


@pytest.mark.exhaustive
def test_the_own_figures_take_the_forms_that_they_are_named_for(own_built):
    html = (own_built / "index.html").read_text(encoding="utf-8")

    def meshes(name):
        model = re.search(rf'<figure id="{name}".*?json">(.*?)</script>', html, re.DOTALL)[1]
        lines = json.loads(model)["lines"]
        return ["axis" in line for line in lines if len(line.get("variables", ())) == 2]

    named = ("network", "two-networks", "network-last", "grid", "implicit")
    assert list(map(meshes, named)) == [[True], [True, True], [True], [False], []]


@pytest.mark.exhaustive
def test_a_curve_that_is_met_twice_gives_both_answers_and_a_miss_is_named(visit, own_built):
    card = visit("cubic?p=-5&q=2", own_built)
    assert card.reading()[1] == [pytest.approx([math.sqrt(2) - 1, 2], rel=WITHIN)]
    assert "2 answers" in card.warning
    card.type(p=5)
    assert card.reading()[1] == [[]]
    assert "misses the scale of Quantity z" in card.warning


@pytest.mark.parametrize("name", sweep(SHEETS))
def test_a_design_sheet_is_set_by_flow_as_well_as_by_power(visit, name):
    card, asked = visit(name), problem(name)
    site = asked.entry.example
    flow = next(a for a in asked.answers if a.id == "flow").equation.solve(site)
    card.readings([{"power": 0}])
    ((fields, answers),) = card.readings([{"flow": float(flow)}])
    assert fields["power"] == pytest.approx(site["power"], rel=WITHIN)
    assert_agrees(asked, (fields | site, answers))


@on_both
def test_a_design_sheet_keeps_whichever_was_set_last(visit, browser):
    card = visit("bulb-design?head=8&flow=30")
    card.drag(card.handle("head"), 0, 25)
    fields, _ = card.reading()
    assert (fields["flow"], fields["head"] != 8) == (30, True)
    card.drag(card.handle("power"), 0, -25)
    fields, _ = reading = card.reading()
    assert fields["flow"] != 30
    assert_agrees(problem("bulb-design"), reading)
    wait_for_address(browser, f"#bulb-design?power={fields['power']:g}&head={fields['head']:g}")


def test_the_scatter_is_given_and_a_value_off_the_scale_or_the_data_is_named(visit):
    card, asked = visit("bulb-diameter"), problem("bulb-diameter")
    card.type(head=6, power=2500)
    (relation,) = (answer.relation for answer in asked.answers)
    diameter, factor = relation(head=6, power=2500), scatter(asked.catalogue, relation).factor
    band = pytest.approx([diameter / factor, diameter * factor], rel=0.003)
    assert (numbers(card.part("small").text), card.warning) == (band, "")
    card.type(head=400)
    assert card.reading()[1] == [[]]
    assert "must lie on its scale" in card.warning
    card.type(head=24)
    assert "extrapolation" in card.warning


@pytest.mark.parametrize("name", sweep(["kaplan-design", "bulb-diameter", "turbine-setting"]))
def test_the_straightedge_lies_on_the_printed_example(visit, built, name):
    drawing = (built / "nomograms" / f"{name}.svg").read_text(encoding="utf-8")
    marks = [
        (float(x) * 25.4 / 72, float(y) * 25.4 / 72)
        for x, y in re.findall(r'<use x="([\d.]+)" y="([\d.]+)" xlink:href', drawing)
    ]
    circles = visit(name).parts("circle")
    assert len(circles) >= 3
    for circle in circles:
        centre = [float(circle.get_dom_attribute(name)) for name in ("cx", "cy")]
        assert any(mark == pytest.approx(centre, abs=0.02) for mark in marks)


@on_both
def test_a_handle_follows_the_pointer_and_the_page_stays_still(visit, browser):
    card = visit("bulb-diameter?power=3000&head=8")
    handle = card.handle("head")
    (x, y), scrolled = card.centre(handle), browser.execute_script("return scrollY")
    assert min(handle.size.values()) >= 44
    card.drag(handle, 0, -60)
    assert card.centre(handle) == pytest.approx((x, y - 60), abs=2)
    assert browser.execute_script("return scrollY") == scrolled


@always_on_both
def test_a_stroke_is_moved_by_a_mouse_but_a_finger_on_it_scrolls(visit, browser, device):
    card = visit("bulb-diameter?power=3000&head=8")
    scrolled, (x, y) = browser.execute_script("return scrollY"), card.centre(card.part(".grip"))
    if device == "phone":
        swipe(browser, (x, y), (x, y - 80))
    else:
        card.drag(card.part(".grip"), 0, -40)
    fields, _ = card.reading()
    moved = [fields["power"] != 3000, fields["head"] != 8]
    assert moved == [device == "desktop"] * 2
    assert (browser.execute_script("return scrollY") > scrolled) == (device == "phone")


@always_on_both
def test_the_page_fits_the_screen(visit, browser, device):
    visit("francis-design")
    width = browser.execute_script("return document.documentElement.scrollWidth")
    assert width == (390 if device == "phone" else browser.execute_script("return innerWidth"))


def test_handles_are_sliders_for_the_keyboard(visit, browser):
    card = visit("bulb-diameter?power=3000&head=8")
    card.handle("power").send_keys(Keys.TAB)
    handle = browser.switch_to.active_element
    head = next(v for v in problem("bulb-diameter").inputs if v.id == "head")
    assert (handle.aria_role, handle.accessible_name) == ("slider", head.name)
    values = []
    for key in (Keys.LEFT, Keys.PAGE_UP, Keys.UP, Keys.HOME, Keys.END):
        handle.send_keys(key)
        assert_agrees(problem("bulb-diameter"), card.reading())
        values.append(card.reading()[0]["head"])
        assert handle.get_dom_attribute("aria-valuetext") == f"{values[-1]:g} m"
    assert values[0] < 8 < values[1] < values[2]
    assert tuple(values[3:]) == head.span


@on_both
def test_a_reading_is_shared_by_its_address_without_filling_the_history(visit, browser):
    card = visit("runaway-speed")
    entries = browser.execute_script("return history.length")
    assert_handles_move(card, problem("runaway-speed"))
    fields, _ = reading = card.reading()
    address = "runaway-speed?" + "&".join(f"{name}={value:g}" for name, value in fields.items())
    wait_for_address(browser, f"#{address}")
    assert browser.execute_script("return history.length") == entries
    card = visit(address)
    assert card.reading() == reading
    assert 0 < card.centre(card.part(".plate"))[1] < browser.execute_script("return innerHeight")


@on_both
def test_plain_links_work_and_only_the_figures_in_view_are_set_up(visit, browser):
    def top_of(name):
        script = "return document.getElementById(arguments[0]).getBoundingClientRect().top"
        return browser.execute_script(script, name)

    card = visit("total-concrete")
    assert 0 <= round(top_of(card.id)) < browser.execute_script("return innerHeight") / 2
    assert card.parts(".handle")
    assert not Card(browser, "bulb-speed").parts(".handle")
    browser.find_element("css selector", "a[href='#chapter.setting']").click()
    assert 0 <= round(top_of("chapter.setting")) < 120


def test_an_address_overrules_the_filter_and_survives_nonsense(visit, browser):
    visit("no-such-figure?head=3")
    browser.find_element("id", "filter").send_keys("pelton")
    browser.execute_script("location.hash = 'bulb-diameter?head=<b>&colour=red%'")
    after_a_frame(browser)
    card = Card(browser, "bulb-diameter")
    assert card.reading()[0] == {"power": 1200, "head": None}
    assert "must lie on its scale" in card.warning
    count = len(nomogen.figure_ids())
    assert browser.find_element("id", "count").text == f"{count} of {count} figures"

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support.scenes import scene_of
from support.straightedge import Printed
from support.sweeps import sweep
from support.typed_files import words

from nomogen.drawing import export
from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Label, Lines, Markers
from nomogen.drawing.type.text import plain
from nomogen.errors import NomogenError
from nomogen.figures import compose, find_figure, problem_spec, shipped_figures
from nomogen.nomograph.compose import PageExtras, lay_out
from nomogen.nomograph.lettering.scatter_gauge import GAUGE
from nomogen.nomograph.lettering.solution import EXAMPLE, SITE
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import scatter

IDS = [
    name
    for name, figure in shipped_figures().items()
    if figure.kind == "nomograph" and "design" not in figure.body
]
VARIANTS = {
    "letter": Options(),
    "a4-us": Options(paper="a4", units="us"),
    "85": Options(width=85),
    "160": Options(width=160),
}
BULB = find_figure("bulb-diameter")


def drawn_with(scene, pen):
    return [item for item in scene.items if isinstance(item, Lines) and item.pen == pen]


@pytest.mark.parametrize("variant", sweep(VARIANTS))
@pytest.mark.parametrize("name", IDS)
def test_every_nomograph_is_clear_and_complete(name, variant):
    options = VARIANTS[variant]
    scene = scene_of(name, options)
    assert collisions(scene) == []
    width, height = options.size("full")
    assert scene.width == width and (options.width or scene.height == height)
    assert min(item.size for item in scene.items if isinstance(item, Label)) >= 7
    text = words(scene)
    for head in ("Key", "Use.", "Example (dashed).", "Source.", "Scatter.", "Accuracy."):
        assert head in text
    assert drawn_with(scene, EXAMPLE.pen)
    # Each factor is given in the notes, and again beside its gauge.
    assert 2 * len(drawn_with(scene, GAUGE)) == text.count("×/÷")


@pytest.mark.parametrize("name", ["bulb-diameter", "bulb-passages", "runaway-speed"])
def test_every_value_of_the_example_is_lettered_level(name):
    figure = find_figure(name)
    labels = [item for item in scene_of(name).items if isinstance(item, Label)]
    values = [v for v in labels if v.colour == EXAMPLE.pen.colour and "=" in plain(v.text)]
    assert len(values) == len(figure.body["example"]) + len(figure.body["solve"])
    assert {value.angle for value in values} == {0}


def test_isopleths_are_numbered_and_the_notes_say_which_to_extend():
    power, setting = (words(scene_of(n)) for n in ("power", "turbine-setting"))
    assert "Stroke 1" in power and "Stroke 2" in power and "extend" not in power
    assert "extend the line and mark the turning line" in setting
    assert "extend the line to D" in words(scene_of("crossflow-runner"))


def test_a_minor_input_is_shortened_to_give_the_pivot_line_room():
    diagram = lay_out(problem_spec(find_figure("power")), Options(), PageExtras()).notes.diagram
    height = diagram.top - diagram.bottom
    lengths = {s.variable.id: np.ptp(s.path[:, 1]) / height for s in diagram.scales.values()}
    assert diagram.gap > 14
    assert lengths["efficiency"] < 0.7
    assert (lengths["head"], lengths["flow"]) == pytest.approx((1, 1))


def test_a_narrow_figure_drops_synchronous_speeds_before_accuracy():
    text = words(compose(find_figure("runaway-speed"), Options(width=85)))
    assert "Hz" not in text
    assert float(re.search(r"changes Nr by ([\d.]+) %", text)[1]) < 4


def test_a_unit_that_only_the_equation_takes_is_pointed_out():
    assert "takes P in MW" in words(scene_of("concrete-horizontal"))
    assert "equation takes" not in words(scene_of("bulb-diameter"))


def test_six_extreme_generators_give_limits_but_no_scatter():
    relation, rows = catalogue().relation("gordon-8"), catalogue().table("gordon-generators")
    assert scatter(catalogue(), relation) is None
    names = ("rating", "speed", "inertia_ratio", "casing_diameter")
    assert relation.limits == {n: (rows.column(n).min(), rows.column(n).max()) for n in names}


def test_the_page_states_its_evidence():
    text = words(scene_of("bulb-diameter"))
    for fact in (
        "Kpordze & Warnick (1983), Eq. 25, r² = 0.98, 150 units, 1966–1984",
        "P = 1,200 kW (1,610 hp) and H = 4.5 m (14.8 ft) give D = 2.21 m (7.24 ft)",
        "×/÷ 1.08, which holds 72 % of 138 units",
        "H 2.8 to 22.7 m",
        "extrapolation",
    ):
        assert fact in text


def test_us_units_lead_on_request():
    assert "give D = 7.24 ft (2.21 m)" in words(compose(BULB, Options(units="us")))


def test_the_band_can_be_the_published_one_or_none():
    assert "±0.60 m as published, which holds 96 %" in words(
        compose(BULB, Options(band="published"))
    )
    assert drawn_with(compose(BULB, Options(band="none")), GAUGE) == []


def test_a_site_is_drawn_where_its_values_lie():
    options = Options(site={"head": 12.1, "power": 54000, "flow": 481}, site_name="Rock $Island")
    scene = compose(BULB, options)
    assert collisions(scene) == []
    assert "Rock $Island (solid line). P = 54,000 kW" in words(scene)
    diameter = 0.1826 * (54000 / 12.1) ** 0.4462
    assert f"D = {diameter:.2f} m" in words(scene)
    assert "This is extrapolation in D" in words(scene)
    page, values = Printed(export.pdf(scene, 0)), {"P": 54000, "H": 12.1, "D": diameter}
    expected = [page.scale(sign).side(0).point(value) for sign, value in values.items()]
    (dots,) = [i for i in scene.items if isinstance(i, Markers) and i.shape == SITE.marker]
    assert dots.points == pytest.approx(np.array(expected), abs=0.01)
    assert drawn_with(scene, SITE.pen) and not SITE.pen.dashes


@pytest.mark.parametrize(("head", "power"), [(2.5, 150), (25, 60000), (2.5, 60000), (25, 150)])
def test_a_site_at_the_ends_of_the_scales_touches_no_label(head, power):
    assert collisions(compose(BULB, Options(site={"head": head, "power": power}))) == []


def test_a_computed_input_is_printed_to_three_figures():
    site = {"head": 4.572, "diameter": 2.20781934}
    text = words(compose(find_figure("bulb-speed"), Options(site=site)))
    assert "H = 4.572 m (15 ft) and D = 2.21 m" in text


@pytest.mark.parametrize(
    ("name", "site", "message"),
    [
        ("bulb-diameter", {"head": 40, "power": 1200}, "head = 40.0 m is off .* from 2.5 to 25 m"),
        ("bulb-diameter", {"head": 4.5}, "no value is given for power. .* takes power, head"),
        (
            "turbine-setting",
            {"head": 30, "sigma": 2, "altitude": 0},
            "the answer setting = −49.9 m is off .* from −12 to 8 m",
        ),
    ],
)
def test_a_site_off_the_scales_is_refused_with_the_range(name, site, message):
    with pytest.raises(NomogenError, match=message):
        compose(find_figure(name), Options(site=site))


def test_standard_cross_flow_diameters_are_marked():
    figure = find_figure("crossflow-diameter")
    scene = compose(figure, Options())
    items, side = scene.items, Printed(export.pdf(scene, 0)).scale("D").side(0)
    (marks,) = [i for i in items if isinstance(i, Markers) and i.shape == "diamond"]
    sizes = np.array([0.30001, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5])
    assert marks.points == pytest.approx(side.point(sizes), abs=0.01)


def test_the_least_width_offered_is_enough():
    figure = find_figure("bulb-passages")
    with pytest.raises(NomogenError, match="least width") as refusal:
        compose(figure, Options(width=60))
    least = float(re.search(r"least width is (\d+) mm", str(refusal.value))[1])
    assert collisions(compose(figure, Options(width=least))) == []
    with pytest.raises(NomogenError, match="least width"):
        compose(figure, Options(width=least - 1))


def test_weak_and_unsound_relations_say_so(own_figure):
    weak = own_figure("y = 2 * x", {"x": (1, 9)}, relation="r2 = 0.1")
    assert "Caution. Weak" in words(compose(weak, Options()))
    unsound = own_figure("y = 2 * x", {"x": (1, 9)}, top='solve = ["kw-87"]')
    assert catalogue().relation("kw-87").caution[:30] in words(compose(unsound, Options()))


def test_fixed_values_are_stated_and_used(own_figure):
    top = "fixed = { k = 3 }\nexample = { x = 5 }"
    text = words(compose(own_figure("y = k^2 * x", {"x": (1, 9), "k": ()}, top), Options()))
    assert "k is taken as 3" in text and "y = 45.0" in text


def test_the_files_in_the_manual_draw(tmp_path):
    manual = Path(__file__).parents[2] / "docs" / "nomograph-files.md"
    files = re.findall(r"```toml\n(.*?)```", manual.read_text(encoding="utf-8"), re.DOTALL)
    assert len(files) == 2
    for text in files:
        (tmp_path / "manual.toml").write_text(text, encoding="utf-8")
        assert collisions(compose(find_figure(tmp_path / "manual.toml"), Options())) == []


@pytest.mark.parametrize("name", ["bulb-diameter", "power", "concrete-vertical"])
def test_for_a_report_it_keeps_only_a_short_legend(name):
    bare, credited = (
        compose(find_figure(name), Options(width=85, notes=n)) for n in ("none", "source")
    )
    assert collisions(bare) == collisions(credited) == [] and bare.height <= 115
    assert "Dashed line: an example" in words(bare)
    assert not re.search(r"Key|Source|Accuracy", words(bare)) and "Source" in words(credited)


def test_a_users_answers_that_coincide_share_a_line(own_figure):
    figure = own_figure("y = a", {"a": (1, 9)}, 'solve = ["kw-24", "kw-25"]')
    scene = compose(figure, Options())
    assert collisions(scene) == [] and "read every other scale" in words(scene)


def test_a_plain_nomograph_imports_nothing_that_only_a_design_sheet_needs():
    script = """
import sys
from nomogen.drawing.options import Options
from nomogen.figures import compose, find_figure
compose(find_figure("bulb-diameter"), Options())
unwanted = {"design_sheet", "hydro.design_route", "hydro.sizing", "sketch"}
assert not [name for name in unwanted if f"nomogen.{name}" in sys.modules]
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_least_height_offered_is_enough():
    with pytest.raises(NomogenError, match="least height") as refusal:
        compose(BULB, Options(height=90))
    least = int(re.search(r"is (\d+) mm\.", str(refusal.value))[1])
    scene = compose(BULB, Options(height=least))
    assert scene.height == least and collisions(scene) == []
    assert compose(BULB, Options(width=240, height=120, notes="none")).height == 120

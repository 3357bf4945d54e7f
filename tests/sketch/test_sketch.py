import math
import tomllib
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from support.scenes import scene_of
from support.sweeps import sweep

from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.drawing.regions import fills, hatching
from nomogen.drawing.scene import Label
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.text import plain
from nomogen.errors import NomogenError
from nomogen.figures import compose, find_figure
from nomogen.relations.catalogue import catalogue
from nomogen.sketch.file_keys import polylines
from nomogen.sketch.shapes import visible

SKETCHES = ("sketch-heads-setting", "sketch-bulb-passages", "sketch-tubular-passages")
SEMISPIRAL = "sketch-semispiral-case"
WEIR = """
form = "sketch"
shapes = [{ style = "concrete", path = "M 0 0 V 2 H 1 C 2 2 2 0 4 0 Z" }]
"""


def sketch(text, **options):
    figure = replace(find_figure(SKETCHES[0]), body=tomllib.loads(text))
    return compose(figure, Options(**options))


def labels(scene):
    return [item for item in scene.items if isinstance(item, Label)]


def measured(name):
    """Each dimension's length, in the units of the drawing."""
    lengths = {}
    for entry in find_figure(name).body["dimensions"]:
        axis = int("x" in entry)
        lengths[entry["quantity"]] = entry["from"][axis] - entry["to"][axis]
        if entry.get("direct"):
            lengths[entry["quantity"]] = math.dist(entry["from"], entry["to"])
    return lengths


@pytest.mark.parametrize(
    "page", sweep([{}, {"paper": "a4"}, {"width": 85}, {"width": 160}]), ids=str
)
@pytest.mark.parametrize("name", [*SKETCHES, SEMISPIRAL])
def test_every_symbol_is_drawn_and_keyed_and_touches_nothing(name, page):
    options = Options(**page)
    scene = scene_of(name, options)
    assert collisions(scene) == []
    assert min(label.size for label in labels(scene)) >= 7
    width, height = options.size("full" if name == SEMISPIRAL else "half")
    assert scene.width == width
    assert options.width or scene.height == height
    texts = [plain(label.text) for label in labels(scene)]
    assert any(text.startswith("Schematic.") for text in texts)
    for quantity in map(catalogue().quantity, measured(name)):
        assert texts.count(plain(symbol(quantity))) == 2
        assert quantity.name in texts


@pytest.mark.parametrize(
    ("name", "diameter", "relations"),
    [
        ("sketch-bulb-passages", 4, ["kw-71", "kw-73", "kw-75", "kw-77", "kw-79"]),
        ("sketch-tubular-passages", 2, ["refit-85", "refit-86", "refit-87", "refit-88"]),
    ],
)
def test_proportions_are_those_of_the_relations(name, diameter, relations):
    lengths = measured(name)
    assert f"for a {diameter} m (" in find_figure(name).body["note"]
    for relation in map(catalogue().relation, relations):
        value = relation(diameter=diameter)
        side = math.sqrt(value) if relation.output.unit.name == "m2" else value
        drawn = abs(lengths[relation.output.id] / lengths["diameter"])
        assert drawn == pytest.approx(side / diameter, rel=0.01), relation.id


def test_the_semispiral_case_has_the_proportions_of_the_relations():
    lengths = {name: abs(length) for name, length in measured(SEMISPIRAL).items()}
    (arc,) = (each for each in find_figure(SEMISPIRAL).body["dimensions"] if "about" in each)
    lengths["spiral_angle"] = math.atan2(*arc["to"])
    lengths["entrance_area"] = lengths["case_width"] ** 2 / 3
    relations = [r for r in catalogue().relations.values() if r.output.id in measured(SEMISPIRAL)]
    relations = [r for r in relations if r.place.startswith("Semispiral case")]
    assert len(relations) == 8
    for relation in relations:
        assert lengths[relation.output.id] == pytest.approx(relation.evaluate(lengths), abs=0.002)


def test_the_wall_of_the_semispiral_follows_the_published_curve():
    [wall] = polylines(find_figure(SEMISPIRAL).body["shapes"][2]["path"])
    angles, radii = np.arctan2(*wall.T), np.hypot(*wall.T) / 1.67
    spiral = (angles >= 0) & (angles <= 2.357)
    assert spiral.sum() > 50
    assert radii[spiral] == pytest.approx(1.115 - 0.1108 * angles[spiral] ** 2, abs=0.002)


@pytest.mark.parametrize("ends", ["from=[9,0], to=[5,3]", "from=[5,4], to=[7,0]"])
def test_an_angle_is_lettered_on_its_arc_whichever_way_it_runs(ends):
    angle = f'dimensions = [{{quantity="spiral_angle", {ends}, about=[5,0]}}]'
    names = 'captions = [{text="o", at=[5,1]}, {text="x", at=[7,1]}]'
    scene = sketch(f"{WEIR}{angle}\n{names}")
    at = {plain(label.text): complex(label.x, label.y) for label in reversed(labels(scene))}
    place = 1j + 2 * (at["θ"] - at["o"]) / (at["x"] - at["o"])
    assert place == pytest.approx(4 * np.exp(1j * math.pi / 4), abs=0.02)


def test_the_heads_add_up_and_settings_have_the_signs_stated():
    heads = measured("sketch-heads-setting")
    assert heads["gross_head"] == pytest.approx(heads["head"] + heads["head_loss"])
    assert measured("sketch-bulb-passages")["setting"] < 0
    assert measured("sketch-tubular-passages")["setting"] > 0


def test_a_curve_follows_its_control_points():
    [quarter] = polylines("M 1 0 C 1 0.5523 0.5523 1 0 1")
    assert np.hypot(*quarter.T) == pytest.approx(1, abs=0.001)


def test_a_later_shape_hides_an_earlier_one():
    block, tunnel = polylines("M 0 0 H 4 V 4 H 0 Z"), polylines("M 1 1 H 2 V 2 H 1 Z")
    concrete, _ = visible([("concrete", block), ("air", tunnel)])
    [area] = fills(concrete.ink, "#000000")
    x, y = area.points.T
    assert abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 == pytest.approx(15)
    lines = hatching(concrete.ink, 45, 0.05)
    assert lines.length * 0.05 == pytest.approx(15, rel=0.01)
    assert not lines.intersects(shapely.box(1.01, 1.01, 1.99, 1.99))


def test_labels_asked_for_at_one_place_make_room_for_each_other():
    leader = '{ text = "<b>$1 & more", at = [1, 1], near = [3.2, 1.6] }'
    scene = sketch(f"{WEIR}leaders = [{leader}, {leader}, {leader}]")
    assert collisions(scene) == []
    assert " ".join(plain(label.text) for label in labels(scene)).count("<b>$1 & more") == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WEIR.replace("C 2 2 2 0 4 0", "C 2 2"), r"shapes\[1\].*count of numbers"),
        (WEIR.replace("H 1", "X 1"), r"shapes\[1\].*holds 'X'"),
        (WEIR.replace("M 0 0", ""), "no starting point"),
        (WEIR.replace("concrete", "timber"), "allowed values"),
        (WEIR.replace("H 1 C 2 2 2 0 4 0", ""), "all on one line"),
        (WEIR + 'dimensions = [{quantity="head", from=[0,0], to=[0,2]}]', "either x"),
        (WEIR + 'dimensions = [{quantity="head", from=[0,0], to=[0,2], y=3}]', "no length"),
        (
            WEIR + 'dimensions = [{quantity="head", from=[0,0], to=[0,2], x=1, about=[1,1]}]',
            "either",
        ),
        (WEIR + 'dimensions = [{quantity="head", from=[1,1], to=[2,2], about=[0,0]}]', "no length"),
        (WEIR + 'dimensions = [{quantity="haed", from=[0,0], to=[0,2], x=5}]', "mean head"),
        (WEIR + f'levels = [{{text="{"m" * 200}", at=[0,2]}}]', "no room"),
        (WEIR + f'note = "{"word " * 2000}"', "no room to draw"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_faulty_file_gets_one_clear_message(text, message):
    with pytest.raises(NomogenError, match=message):
        sketch(text)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(
    st.lists(
        st.sampled_from([*"MLHVCSZmlz", "0", "1", "-2.5", "3 4", "5 0", ".", "-"]), max_size=14
    )
)
def test_any_path_is_drawn_or_refused(words):
    try:
        lines = polylines(" ".join(["M 0 0", *words]))
    except NomogenError:
        return
    assert all(np.isfinite(line).all() and len(line) > 1 for line in lines)
    assert visible([("steel", lines), ("concrete", lines)])[1].ink.is_valid

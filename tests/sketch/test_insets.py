import math
import tomllib
from pathlib import Path

import numpy as np
import pytest
from support.sweeps import sweep

from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Box, Label, Scene
from nomogen.drawing.type.notation import symbol
from nomogen.errors import NomogenError
from nomogen.relations.catalogue import DATA, catalogue
from nomogen.sketch import inset

WANTED = {
    "bulb": ("diameter", "passage_length", "setting", "head"),
    "tubular": ("diameter", "draft_length", "setting", "head"),
    "kaplan": ("diameter", "setting", "case_width", "head"),
    "francis": ("diameter", "setting", "entrance_velocity"),
    "pelton": ("diameter", "jet_diameter"),
    "turgo": ("diameter", "jet_diameter"),
    "crossflow": ("diameter",),
}
SIZES = [(40, 28), (56, 36), (70, 45), (40, 45), (70, 28)]


def dimensions(name):
    text = (DATA / "sketches" / f"{name}.toml").read_text(encoding="utf-8")
    return {each["quantity"]: each for each in tomllib.loads(text)["dimensions"]}


@pytest.mark.parametrize("size", sweep(SIZES), ids=str)
@pytest.mark.parametrize("name", WANTED)
def test_an_inset_is_legible_and_centred_within_its_box(name, size):
    box = Box(100, 50, 100 + size[0], 50 + size[1])
    items = inset(name, catalogue(), box)
    assert collisions(Scene(200, 200, tuple(items))) == []

    labels = [item for item in items if isinstance(item, Label)]
    ink = [item for item in items if not isinstance(item, Label)]
    points = np.vstack([*(i.corners() for i in labels), *(i.points.reshape(-1, 2) for i in ink)])
    before, after = points.min(axis=0) - box[:2], box[2:] - points.max(axis=0)
    assert before == pytest.approx(after)
    assert 0.15 < before.min() < 1.5

    assert min(label.size for label in labels) >= 7
    assert min(item.pen.width for item in ink if item.pen) >= 0.25
    texts = [label.text for label in labels]
    for quantity in map(catalogue().quantity, WANTED[name]):
        assert texts.count(symbol(quantity)) == 1
    assert len(texts) <= len(WANTED[name]) + 2


@pytest.mark.parametrize("name", ["bulb", "tubular"])
def test_a_horizontal_unit_is_set_by_the_top_of_its_blades(name):
    marks = dimensions(name)
    assert marks["setting"]["from"][1] == marks["diameter"]["to"][1] > 0
    assert marks["setting"]["to"][1] == marks["head"]["to"][1]


@pytest.mark.parametrize("name", ["pelton", "turgo"])
def test_the_centreline_of_a_jet_reaches_the_pitch_circle(name):
    marks = dimensions(name)
    one, other = (complex(*marks["jet_diameter"][end]) for end in ("from", "to"))
    face = 6j if name == "turgo" else 0  # its diameter is drawn from the far face
    reach = complex(*marks["diameter"]["from"]) + face - (one + other) / 2
    assert abs(np.angle(reach / (other - one))) == pytest.approx(math.pi / 2, abs=0.01)


def test_an_unknown_name_or_a_tiny_box_gets_one_clear_message():
    with pytest.raises(NomogenError, match="pelton"):
        inset("peltn", catalogue(), Box(0, 0, 56, 36))
    with pytest.raises(NomogenError, match="no room"):
        inset("bulb", catalogue(), Box(0, 0, 5, 4))


def test_the_files_lie_in_the_package_that_a_wheel_carries():
    root = Path(__file__).parents[2]
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))
    [package] = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert {path.stem for path in (root / package).glob("data/sketches/*.toml")} == set(WANTED)

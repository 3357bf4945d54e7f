import math

import numpy as np
import pytest
import shapely
from support.scenes import scene_of

from nomogen.chart.application.direct_drive import specific_speed_ranges, zone_of
from nomogen.drawing.scene import Area, Label, Lines
from nomogen.drawing.style import FRAME, Pen
from nomogen.drawing.type.text import plain
from nomogen.relations.catalogue import catalogue

DESIGNS = {design.name: design for design in specific_speed_ranges(catalogue())}
PER_DIMENSIONLESS = 60 / (2 * math.pi) * 9.81**1.25


def test_specific_speeds_are_those_of_the_paper():
    ranges = {name: np.array([d.least, d.most]) / PER_DIMENSIONLESS for name, d in DESIGNS.items()}
    assert ranges["Pelton"] == pytest.approx([0.05, 0.13])
    assert ranges["Turgo"] == pytest.approx([0.1, 0.26])
    assert ranges["Francis"] == pytest.approx([0.3, 2.5])
    assert ranges["Cross-flow"][1] == pytest.approx(0.6)
    assert DESIGNS["Propeller"].most == pytest.approx(764, rel=0.002)


@pytest.mark.parametrize("name", DESIGNS)
def test_a_zone_is_where_a_search_over_speeds_finds_a_machine(name):
    design = DESIGNS[name]
    logs = np.random.default_rng(3).uniform(np.log10([10, 2]), np.log10([20000, 400]), (1500, 2))
    power, head = (10**logs).T[..., np.newaxis]
    omega = np.geomspace(600, 3600, 900) * 2 * math.pi / 60
    specific = omega * np.sqrt(power) / (9.81 * head) ** 1.25
    possible = (
        np.abs(specific.clip(*np.array([design.least, design.most]) / PER_DIMENSIONLESS) - specific)
        == 0
    )
    if name in ("Francis", "Propeller"):
        flow = power / (9.81 * head * 0.9)
        possible &= omega * np.sqrt(flow) / (9.81 * 10.3) ** 0.75 <= 3
    area = zone_of(catalogue(), design).area
    clear = shapely.distance(shapely.points(logs), area.boundary) > 0.003
    inside = shapely.contains_xy(area, *logs.T)
    assert inside.sum() > 50
    assert (inside == possible.any(axis=1))[clear].all()


def test_only_edges_that_are_not_from_the_paper_are_open():
    opened = {n for n, design in DESIGNS.items() if zone_of(catalogue(), design).open_edges.length}
    assert opened == {"Cross-flow", "Propeller"}


def test_each_name_is_on_an_arrow_from_one_edge_of_its_band_to_the_other():
    scene = scene_of("application-direct-drive")
    (frame,) = (item.points for item in scene.items if isinstance(item, Area) and item.pen == FRAME)
    low, high = np.log10([10, 2]), np.log10([20000, 400])
    for design in DESIGNS.values():
        zone = zone_of(catalogue(), design)
        shafts = [
            i for i in scene.items if isinstance(i, Lines) and i.pen == Pen(0.7, zone.text_colour)
        ]
        tips = np.array([shaft.points[0, 1] for shaft in shafts])
        logs = low + (tips - frame.min(axis=0)) / np.ptp(frame, axis=0) * (high - low)
        assert len(tips) == 2
        assert shapely.distance(shapely.points(logs), zone.area.boundary).max() < 1e-6
        (name,) = (i for i in scene.items if isinstance(i, Label) and i.x == tips[0, 0])
        assert plain(name.text) == design.name


def test_each_built_turgo_is_above_arndts_range_as_the_notes_say():
    units, quantity = catalogue().table("turgo"), catalogue().quantity("specific_speed")
    speed, power, jets, head = map(units.column, ("speed", "power", "jets", "head"))
    per_jet = speed * (power / jets) ** 0.5 / head**1.25
    (turgo,) = (design for design in specific_speed_ranges(catalogue()) if design.name == "Turgo")
    assert per_jet.min() > quantity.shown(turgo.most, "si")

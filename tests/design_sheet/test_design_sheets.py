"""Each type's design sheet, read from its PDF and compared with `size`."""

import re
from functools import cache

import numpy as np
import pytest
from scipy.optimize import brentq
from support.printed_page import read_page
from support.printed_scales import UNITS, Side, labels_of
from support.scenes import scene_of
from support.sweeps import sweep
from support.typed_files import typed_file, words

import nomogen
from nomogen.drawing import export
from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Lines
from nomogen.errors import NomogenError
from nomogen.figures import compose, find_figure, problem_spec
from nomogen.hydro.types import TYPE_NAMES
from nomogen.nomograph.lettering.scatter_gauge import GAUGE

TOLERANCE = 0.0005  # of a value, or of the length of a scale that is not logarithmic


class Sheet:
    """A design sheet as read from its PDF, with nothing known but the ink.

    A scale is a column of ticks with a symbol over it. One that is headed "level with" another is
    read by going horizontally from that one, its host.
    """

    def __init__(self, scene):
        strokes, self.words = read_page(export.pdf(scene))
        ticks = np.array(
            [s.points for s in strokes if s.black and s.weight < 0.55 and len(s.points) == 2]
        )
        runs = ticks[:, 1] - ticks[:, 0]
        ticks = ticks[(np.abs(runs[:, 1]) < 1e-3) & (np.abs(runs[:, 0]) < 3)]
        columns = np.column_stack(
            [ticks[:, 0, 0].round(2), np.sign(ticks[:, 1, 0] - ticks[:, 0, 0])]
        )
        self.scales, self.hosts = {}, {}
        for x, side in np.unique(columns, axis=0):
            own = ticks[(columns == (x, side)).all(axis=1)]
            own = own[own[:, 0, 1].argsort()]
            over = [
                w
                for w in self.words
                if 0 < w.baseline - own[-1, 0, 1] < 19
                and -0.6 < side * ((w.left if side > 0 else w.right) - x) < 2
            ]
            if sign := next((w for w in over if w.size > 9), None):
                unit = "".join(
                    w.text for w in over if w.baseline < sign.baseline - 1 and w.text in UNITS
                )
                lengths = np.abs(own[:, 1, 0] - own[:, 0, 0])
                self.scales[sign.text] = Side(
                    unit, own[:, 0], lengths, labels_of(own, lengths, self.words)
                )
                for host in (w.text[4:].strip() for w in over if w.text.startswith("with")):
                    self.hosts[sign.text] = host

    def height(self, sign, given):
        """The y at which the straightedge through two `given` values leads to a scale."""
        (x0, y0), (x1, y1) = (
            self.scales[s].point(np.asarray(v, dtype=float)).T for s, v in given.items()
        )
        x = self.scales[self.hosts.get(sign, sign)].roots[0, 0]
        return y0 + (x - x0) * (y1 - y0) / (x1 - x0)

    def read(self, sign, **given):
        return float(self.scales[sign].value(self.height(sign, given)))


@cache
def sheet_of(turbine, units="si"):
    return Sheet(scene_of(f"{turbine}-design", units=units))


def relations_of(figure):
    return problem_spec(figure).relations


def sign_of(quantity):
    return quantity.symbol.replace("_", "")


@pytest.mark.parametrize("units", sweep(["si", "us"]))
@pytest.mark.parametrize("turbine", TYPE_NAMES)
def test_every_scale_reads_back_from_power_or_from_flow(turbine, units):
    sheet, random = sheet_of(turbine, units), np.random.default_rng(1983)
    values = {
        name: np.exp(random.uniform(*np.log(sheet.scales[sign].graduation[0][[0, -1]]), 600))
        for name, sign in (("power", "P"), ("head", "H"))
    }
    relations = {sign_of(r.output): r for r in relations_of(find_figure(f"{turbine}-design"))}
    assert set(sheet.scales) >= {"P", "H", *relations} - ({"Hs"} if turbine == "bulb" else set())
    for sign in sheet.scales.keys() - {"P", "H"}:
        scale, true = sheet.scales[sign], relations[sign].evaluate(values)
        for first in ({"P": values["power"]}, {"Q": relations["Q"].evaluate(values)}):
            y = sheet.height(sign, {**first, "H": values["head"]})
            misses = np.abs(scale.point(true)[:, 1] - y)
            length = (
                np.abs(scale.speed(true)[:, 1] * true) if scale.logarithmic else scale.distances[-1]
            )
            assert np.isfinite(misses).sum() > 50
            assert np.nanmax(misses / length) < TOLERANCE, sign
        gaps = np.diff(scale.distances)
        assert gaps.min() >= 0.8 and gaps.max() <= 4, sign


def at_a_synchronous_speed(turbine, head, power, **more):
    """A power near the given one at which the trial speed needs no rounding, and its sizing."""

    def sized(power):
        (option,) = nomogen.size(head, power=power, type=turbine, **more).options
        return option

    def trial(power):
        option = sized(power)
        return next(
            (s.value for s in option.steps if s.key == "trial_speed"), option.values["speed"]
        )

    speed = sized(power).values["speed"]
    power = brentq(lambda p: trial(p) - speed, power / 1.9, power * 1.9, rtol=1e-9)
    return power, sized(power).values


@pytest.mark.parametrize(
    ("turbine", "head", "power", "more"),
    [
        ("bulb", 6, 4000, {}),
        ("tubular", 9, 1500, {}),
        ("crossflow", 70, 400, {}),
        ("kaplan", 24, 20000, {}),
        ("francis", 45, 20000, {}),
        ("pelton", 400, 6000, {"jets": 1}),
        ("turgo", 90, 400, {"jets": 1}),
    ],
)
def test_the_ink_agrees_with_size(turbine, head, power, more):
    power, values = at_a_synchronous_speed(turbine, head, power, **more)
    sheet, compared = sheet_of(turbine), set()
    for relation in relations_of(find_figure(f"{turbine}-design")):
        name, sign = relation.output.id, sign_of(relation.output)
        if name in values and sign in sheet.scales:
            slack = 0.005 if name == "setting" else 0  # m; a setting may be close to zero
            wanted = pytest.approx(values[name], rel=TOLERANCE, abs=slack)
            assert sheet.read(sign, P=power, H=head) == wanted, name
            compared.add(sign)
    assert compared >= sheet.scales.keys() - {"P", "H", "Nu", "k"}


def test_the_sum_for_a_bulb_units_setting_agrees_with_size():
    power, values = at_a_synchronous_speed("bulb", 6, 4000)
    text = words(compose(find_figure("bulb-design"), Options()))
    pressure = float(re.search(r"Then Hs = ([\d.]+) m − σT H", text)[1])
    sigma = sheet_of("bulb").read("σT", P=power, H=6)
    assert pressure - sigma * 6 == pytest.approx(values["setting"], abs=0.05)


def test_the_notes_on_jets_lead_to_what_size_gives():
    power, values = at_a_synchronous_speed("pelton", 800, 100000)
    sheet = sheet_of("pelton")
    usual, k = (sheet.read(sign, P=power, H=800) for sign in ("Nu", "k"))
    jets = next(n for n in range(1, 7) if k * sheet.read("N", P=power / n, H=800) >= usual)
    read = {sign: sheet.read(sign, P=power / jets, H=800) for sign in ("N", "D", "dj", "Vu")}
    assert "that line’s Vu by (nj/k)^0.83." in words(
        compose(find_figure("pelton-design"), Options())
    )
    found = (jets, read["N"] * k, read["D"] / k, read["dj"], read["Vu"] * (jets / k) ** 0.83)
    names = ("jets", "speed", "diameter", "jet_diameter", "unit_concrete")
    assert jets > 1 and found == pytest.approx([values[name] for name in names], rel=0.001)


VARIANTS = {
    "letter": Options(),
    "a4-us": Options(paper="a4", units="us"),
    "140": Options(width=140),
    "brief": Options(width=160, notes="none"),
}


@pytest.mark.parametrize("variant", sweep(VARIANTS))
@pytest.mark.parametrize("turbine", TYPE_NAMES)
def test_a_sheet_is_clear_and_complete(turbine, variant):
    options = VARIANTS[variant]
    scene = scene_of(f"{turbine}-design", options)
    text = words(scene)
    assert collisions(scene) == []
    if not options.brief:
        assert "at the trial speed" in text and "Your site" in text
    if not options.width:
        assert "50 Hz" in text and "60 Hz" in text
    gauges = [item for item in scene.items if isinstance(item, Lines) and item.pen == GAUGE]
    assert len(gauges) == text.count("×/÷") - text.count("±1σ is ×/÷")


def test_a_site_may_be_given_by_its_flow_and_fills_the_blanks():
    scene = compose(find_figure("bulb-design"), Options(site={"head": 6, "flow": 50}))
    (option,) = nomogen.size(6, flow=50, type="bulb").options
    assert collisions(scene) == []
    assert f" {option.values['diameter']:.2f} " in words(scene) and "Your site" not in words(scene)


@pytest.mark.parametrize(
    ("top", "message"),
    [
        ('design = "bulbs"', "unknown type 'bulbs'. Did you mean bulb"),
        (
            'design = "pelton"\nsolve = ["flow", "sigma"]',
            "at solve: unknown result 'sigma'. Choose from",
        ),
        ('design = "bulb"\nthen = ["gordon-16"]', "gordon-16 needs intake_height"),
        ('desing = "bulb"', "unknown key 'desing'. Did you mean design"),
    ],
)
def test_a_sheet_that_cannot_be_made_says_why(tmp_path, top, message):
    path = tmp_path / "own.toml"
    path.write_text(typed_file("y = a", {"a": (1, 9)}, top), encoding="utf-8")
    with pytest.raises(NomogenError, match=message):
        compose(find_figure(path), Options())


@pytest.mark.parametrize(("head", "least", "most"), [(45, 0.85, 1.15), (90, 1.2, 3), (300, 1.2, 3)])
def test_the_francis_sheet_says_truly_where_its_concrete_is_too_little(head, least, most):
    for power in (5000, 30000, 200000):
        (option,) = nomogen.size(head, power=power, type="francis").options
        read = sheet_of("francis").read("Vu", P=power, H=head)
        assert least < option.values["unit_concrete"] / read < most

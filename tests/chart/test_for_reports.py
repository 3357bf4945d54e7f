"""Figures without their notes, at a height of the user's, and their captions."""

import re

import pdfplumber
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure
from support.charts import spoken
from support.scenes import scene_of
from support.sweeps import sweep

import nomogen
from nomogen.cli import main
from nomogen.drawing.placement import collisions
from nomogen.drawing.scene import Label
from nomogen.errors import NomogenError
from nomogen.figures import find_figure, shipped_figures

CHARTS = [name for name, figure in shipped_figures().items() if figure.kind == "chart"]
ONE_OF_EACH_FORM = [
    "sigma-specific-speed",
    "bulb-specific-speed-makers",
    "concrete-vertical-agreement",
    "concrete-generator-or-turbine",
    "application-head-power",
    "application-direct-drive",
    "sketch-semispiral-case",
    "sketch-bulb-passages",
]
# A source's own figures are cited as "Fig. 7", and its appendices by number.
OF_THE_BOOK = re.compile(r"(?i:handbook|\bbook\b|chapter|\batlas|figure \d)|[Aa]ppendix [A-Z]\b|†")


def labels(scene):
    return [item for item in scene.items if isinstance(item, Label)]


def words(scene):
    return " ".join(spoken(label.text) for label in labels(scene))


@pytest.mark.parametrize("name", sweep(CHARTS, quick=6))
def test_without_notes_it_fits_half_a_column(name):
    scene = scene_of(name, width=85, notes="none")
    assert scene.width == 85 and scene.height <= 115
    assert collisions(scene) == []
    assert min(label.size for label in labels(scene)) >= 7
    assert not re.search(r"‡|r²|Source|Schematic|Holds|\(19\d\d\)", words(scene))


@pytest.mark.parametrize("name", shipped_figures())
def test_no_figure_or_caption_points_to_what_its_reader_lacks(name):
    printed, caption = words(scene_of(name)), nomogen.caption(name)
    assert not OF_THE_BOOK.search(printed + caption)
    assert "‡" not in printed + caption or ("‡ The range" in printed and "‡" not in caption)
    assert caption.startswith(find_figure(name).title)


@pytest.mark.parametrize("name", ONE_OF_EACH_FORM)
def test_source_adds_its_credit_and_nothing_else(name):
    bare, credited = (scene_of(name, width=120, notes=notes) for notes in ("none", "source"))
    assert re.fullmatch(
        r" Sources?: [^.]*(al\.)?[^.]*\d\)\.", words(credited).removeprefix(words(bare))
    )
    assert 2 < credited.height - bare.height < 7


@pytest.mark.parametrize("notes", sweep(["full", "none"]))
@pytest.mark.parametrize("name", ONE_OF_EACH_FORM)
def test_a_slide_is_exactly_its_size(name, notes):
    scene = scene_of(name, width=240, height=120, notes=notes)
    assert (scene.width, scene.height) == (240, 120)
    assert collisions(scene) == []


@pytest.mark.parametrize("notes", sweep(["none", "full"]))
@pytest.mark.parametrize("name", sweep(ONE_OF_EACH_FORM, quick=2))
def test_the_least_height_that_is_named_is_the_least_that_draws(name, notes):
    with pytest.raises(NomogenError, match="least height") as refusal:
        scene_of(name, width=85, height=20, notes=notes)
    least = int(re.search(r"is (\d+) mm", str(refusal.value))[1])
    assert collisions(scene_of(name, width=85, height=least, notes=notes)) == []
    with pytest.raises(NomogenError, match=f"is {least} mm"):
        scene_of(name, width=85, height=least - 1, notes=notes)


def test_the_short_legend_names_every_curve_and_marks_the_doubtful():
    printed = words(scene_of("bulb-specific-speed-makers", width=85, notes="none"))
    assert "Escher Wyss (weak)" in printed and "Kvaerner Brug" in printed
    assert "(unsound)" in words(scene_of("tubular-exit-area-curve", notes="none"))


@pytest.mark.parametrize("name", ["application-head-flow", "application-small-hydro"])
def test_every_type_is_named_without_the_key(name):
    printed = words(scene_of(name, width=85, height=75, notes="none"))
    types = ("Pelton", "Turgo", "Francis", "Kaplan", "Cross-flow", "Bulb", "Tubular")
    assert [each for each in types if each not in printed] == []


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("bulb-diameter", ["D = 0.1826 (P/H)^0.4462", "P in kW", "(1983), Eq. 25", "22.7 m"]),
        ("sigma-specific-speed", ["^(4/3)", "Ns in m-metric hp", "η = 90 %", "not limits of use"]),
        ("tubular-exit-area-curve", ["Unsound: Eq. 86", "multiples of the diameter"]),
        ("crossflow-specific-speed-curve", ["not plotted: Great Falls"]),
        ("turbine-setting", ["fixed at 15 °C", "below tailwater"]),
        ("application-head-flow", ["not where it is best", "P = 9.81 Q H η", "Johnson"]),
        ("sketch-bulb-passages", ["Schematic", "Kpordze & Warnick (1983)"]),
    ],
)
def test_a_caption_has_what_the_notes_had(name, parts):
    assert [part for part in parts if part not in nomogen.caption(name)] == []


def test_the_command_prints_a_caption_with_or_without_a_file(tmp_path):
    asked, path = ["draw", "sigma-specific-speed", "--caption"], tmp_path / "x.pdf"
    alone = CliRunner().invoke(main, asked)
    both = CliRunner().invoke(main, [*asked, "-o", str(path), "--height", "4in", "--notes", "none"])
    assert alone.stdout == both.stdout == nomogen.caption("sigma-specific-speed") + "\n"
    with pdfplumber.open(path) as document:
        assert document.pages[0].height == pytest.approx(4 * 72)
        assert "Kpordze" not in document.pages[0].extract_text()
    assert CliRunner().invoke(main, asked[:2]).exit_code == 2


@pytest.mark.parametrize(
    ("choice", "message"),
    [({"notes": "few"}, "full"), ({"height": "1m"}, "at most 600"), ({"height": 0}, "eight")],
)
def test_a_bad_choice_is_refused(choice, message):
    with pytest.raises(NomogenError, match=message):
        nomogen.figure("sigma-specific-speed", **choice)


def test_on_a_callers_axes_the_notes_are_as_asked():
    def lettering(notes):
        axes = nomogen.plot("tubular-exit-area-curve", Figure().subplots(), notes=notes)
        legend = axes.get_legend()
        return " ".join(
            t.get_text() for t in (legend.get_title(), *legend.get_texts(), *axes.texts)
        )

    assert "tubular turbines" in lettering("full") and "Unsound:" in lettering("full")
    assert not re.search("tubular turbines|Unsound:|Source", lettering("none"))
    assert lettering("source").startswith(lettering("none") + " Sources: Kpordze & Warnick (1983)")

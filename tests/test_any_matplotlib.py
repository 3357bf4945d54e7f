"""A few figures, drawn in every way and read back. CI also runs these with the oldest libraries."""

import io

import numpy as np
import pypdfium2
import pytest
from matplotlib.figure import Figure
from PIL import Image, ImageFilter
from support.programs import run
from support.straightedge import Printed, worst_error
from support.sweeps import sweep

import nomogen

DPI = 200
PDF_MARGIN = 15 / 25.4 * 72  # points


def picture_of(pdf, margin=0.0):
    page = pypdfium2.PdfDocument(pdf)[0]
    return page.render(scale=DPI / 72, crop=(margin,) * 4).to_pil()


def assert_same_ink(*pictures):
    """Each dark pixel of one has ink within two pixels in the other."""
    box = (0, 0, *np.min([picture.size for picture in pictures], axis=0))
    greys = [picture.convert("L").crop(box) for picture in pictures]
    for one, other in (greys, greys[::-1]):
        ink = np.asarray(one) < 100
        near_other_ink = np.asarray(other.filter(ImageFilter.MinFilter(5))) < 220
        assert ink.sum() > 5000
        assert (ink & ~near_other_ink).sum() < 0.002 * ink.sum()


@pytest.mark.parametrize(
    ("name", "relation"), [("bulb-diameter", "kw-25"), ("tubular-diameter", "kw-41")]
)
def test_a_nomograph_reads_true_from_its_pdf(tmp_path, name, relation):
    page = Printed(nomogen.save(name, tmp_path / "x.pdf").read_bytes())
    assert worst_error(page, nomogen.relation(relation)) < 0.0005


@pytest.mark.parametrize(
    "name", sweep(["sigma-specific-speed", "bulb-design", "application-head-flow"])
)
def test_matplotlib_draws_the_same_ink_as_our_pdf(tmp_path, name):
    ours = picture_of(nomogen.save(name, tmp_path / "x.pdf").read_bytes(), PDF_MARGIN)
    assert_same_ink(ours, Image.open(nomogen.save(name, tmp_path / "x.png", dpi=DPI)))
    nomogen.figure(name).savefig(file := io.BytesIO(), format="pdf")
    assert_same_ink(ours, picture_of(file.getvalue()))


def test_a_chart_on_the_callers_axes_has_a_second_scale_in_feet():
    axes = nomogen.plot("tubular-diameter-power-curve", Figure().subplots())
    axes.figure.savefig(io.BytesIO(), format="png")
    (in_feet,) = (child for child in axes.child_axes if "(ft)" in child.get_ylabel())
    assert in_feet.get_ylim() == pytest.approx(np.divide(axes.get_ylim(), 0.3048))


def test_a_pdf_and_an_svg_need_no_matplotlib_and_leave_no_stand_in(tmp_path):
    script = """
        import sys, nomogen
        from nomogen.deferral import _StandIn
        for name in ("bulb-diameter", "sigma-specific-speed"):
            nomogen.save(name, "x.pdf"), nomogen.save(name, "x.svg")
        print("matplotlib" in sys.modules)
        members = [member for m in [*sys.modules.values()] for member in vars(m).values()]
        print(any(type(member) is _StandIn for member in members))
    """
    assert run(script, tmp_path).split() == ["False", "False"]

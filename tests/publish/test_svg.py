import io
import re
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageFilter
from support.sweeps import sweep

import nomogen

PIXELS_PER_MM = 96 / 25.4
SEEN_IN_CHROMIUM = ("bulb-diameter", "application-head-flow", "bulb-diameter-power-curve")


@pytest.fixture(scope="module")
def drawings(built):
    return {path.stem: path.read_text(encoding="utf-8") for path in sorted(built.glob("*/*.svg"))}


def test_each_is_true_size_described_and_self_contained(drawings):
    assert set(drawings) == set(nomogen.figure_ids())
    for name, drawing in drawings.items():
        root = ElementTree.fromstring(drawing)
        size = [float(root.get(side).removesuffix("mm")) for side in ("width", "height")]
        box = [float(number) * 25.4 / 72 for number in root.get("viewBox").split()]
        assert box == pytest.approx([0, 0, *size], abs=0.001)
        assert root.find("{*}title").text != root.find("{*}desc").text
        tags = {element.tag.partition("}")[2] for element in root.iter()}
        assert tags <= {"svg", "title", "desc", "rect", "defs", "g", "path", "use"}, name
        own = {f"#{element.get('id')}" for element in root.iterfind(".//*[@id]")}
        assert set(re.findall(r'href="(.*?)"', drawing)) <= own
        assert "url(" not in drawing


def test_no_two_figures_share_an_id(drawings, tmp_path):
    narrow = nomogen.save("bulb-diameter", tmp_path / "narrow.svg", width=85)
    everything = "".join([*drawings.values(), narrow.read_text(encoding="utf-8")])
    assert Counter(re.findall(r' id="(.*?)"', everything)).most_common(1)[0][1] == 1


@pytest.mark.parametrize("how_many", sweep(["three", "all"]))
def test_inlined_together_in_chromium_they_look_like_their_pdfs(
    browser, built, drawings, tmp_path, how_many
):
    if how_many == "three":
        drawings = {name: drawings[name] for name in SEEN_IN_CHROMIUM}
    page = tmp_path / "all.html"
    boxes = (
        f'<div id="{name}" style="width: fit-content">{svg}</div>' for name, svg in drawings.items()
    )
    head = '<!DOCTYPE html><meta charset="utf-8"><style>svg {display: block}</style>'
    page.write_text(head + "".join(boxes), encoding="utf-8")
    browser.get(page.as_uri())
    for name in dict.fromkeys((*SEEN_IN_CHROMIUM, *list(drawings)[::12])):
        element = browser.find_element("id", name)
        browser.execute_script("arguments[0].scrollIntoView()", element)
        shown = Image.open(io.BytesIO(element.screenshot_as_png)).convert("L")
        assert shown.width == pytest.approx(176 * PIXELS_PER_MM, abs=1)
        sheet = pypdfium2.PdfDocument(next(built.glob(f"*/{name}.pdf")))[0]
        # Drawn large and reduced, or PDFium would thicken every hairline to a whole pixel.
        printed = sheet.render(scale=4, crop=[15 * 72 / 25.4] * 4).to_pil().convert("L")
        printed = printed.resize(shown.size, Image.Resampling.BOX)
        for one, other in ((shown, printed), (printed, shown)):
            ink = np.asarray(one) < 130
            near_other_ink = np.asarray(other.filter(ImageFilter.MinFilter(5))) < 215
            assert ink.sum() > 1000
            assert (ink & ~near_other_ink).sum() < 0.002 * ink.sum(), name
    assert browser.get_log("browser") == []

"""Names in other alphabets, in each of the ways that the book sets text."""

import numpy as np
import pytest
from scipy import ndimage
from support.book import printed
from support.fonts import BLOCK_HEIGHT, HAN, block_font

from nomogen.drawing.type.font_choice import typesetting
from nomogen.drawing.type.text import italic
from nomogen.errors import NomogenWarning
from nomogen.handbook.blocks import Heading, Paragraph, Table, TableColumn
from nomogen.handbook.layout.styles import BLOCK, BODY_SIZE

pytestmark = pytest.mark.filterwarnings("error::nomogen.errors.NomogenWarning")

BLOCKS = [
    Paragraph,
    Heading,
    lambda name: Paragraph(italic(name)),
    lambda name: Table("", (TableColumn("Name"), TableColumn("Head")), ((name, "4.5"),)),
]


@pytest.mark.parametrize("block", BLOCKS)
def test_a_name_prints_as_typed(tmp_path, block):
    name = "Thủy điện Porțile Ɓaɗɗo Ọ̀yọ́ Қапшағай 三峡𠮷"
    with typesetting(block_font(tmp_path / "font.otf")):
        assert name in printed(block(name), columns=1).text


@pytest.mark.parametrize("block", BLOCKS)
def test_what_the_fonts_lack_is_boxed_and_warned_of_once(block):
    with pytest.warns(NomogenWarning, match="'Dam 三峡 水' prints") as caught, typesetting(None):
        assert "Dam □□ □" in printed(block("Dam 三峡 水"), columns=1).text
    assert len(caught) == 1


@pytest.mark.parametrize("block", BLOCKS)
def test_long_chinese_text_wraps_within_the_page(tmp_path, block):
    text = HAN[:600]  # more than two of ReportLab's subsets hold
    with typesetting(block_font(tmp_path / "font.ttf")):
        book = printed(block(text), columns=1)
    assert text in book.text.replace(" ", "").replace("4.5", "")
    page = book.pages[0]
    ink = np.asarray(page.render(scale=4).to_pil().convert("L")) < 128
    solid = ndimage.binary_erosion(ink, np.ones((int(2 * BLOCK_HEIGHT * BODY_SIZE),) * 2))
    assert ndimage.label(solid)[1] == len(text)
    columns = np.flatnonzero(solid.any(axis=0)) / 4
    assert np.abs(columns - page.get_width() / 2).max() < BLOCK / 2

"""Paragraphs, equations and tables, read back from the page."""

from io import BytesIO

import pdfplumber
import pytest
from support.book import MM, printed

from nomogen.drawing.type.text import rich, rooted
from nomogen.handbook.blocks import DisplayedEquation, Paragraph, Table, TableColumn
from nomogen.relations.catalogue import catalogue

WORDS = "the characteristic performance of comparatively standardised hydroelectric installations "


def page_of(book, number=0):
    return pdfplumber.open(BytesIO(book.pdf)).pages[number]


def test_columns_are_justified_and_hyphenated_and_lose_no_word():
    book = printed(Paragraph(WORDS * 90))
    page = page_of(book)
    left = page.crop((0, 50 * MM, page.width / 2, page.height - 20 * MM)).extract_text_lines()
    assert len(left) > 40 and any(line["text"].endswith("-") for line in left)
    assert [line["x1"] for line in left] == pytest.approx([left[0]["x1"]] * len(left), abs=0.1)
    letters = "".join(c for c in book.text.replace("TRIAL", "") if c.isalpha())
    assert letters == "Trial" + WORDS.replace(" ", "") * 90


def test_an_equation_is_built_up_numbered_and_explained():
    book = printed(DisplayedEquation(catalogue().relation("kw-25")), columns=1)
    page = page_of(book)
    power, head = (next(c for c in page.chars if c["text"] == letter) for letter in "PH")
    bar = next(line for line in page.lines if line["x0"] < head["x0"] and line["width"] < 20)
    assert power["matrix"][5] > bar["y0"] > head["matrix"][5] + 6
    assert "Italic" in power["fontname"]
    exponent = page.search("0.4462")[0]["chars"][0]
    assert exponent["size"] < 0.8 * head["size"] and exponent["matrix"][5] > bar["y0"]
    assert "(1) where D = runner diameter (m), P = rated power per unit (kW) and H" in book.text
    assert "Kpordze & Warnick (1983), Eq. 25" in book.text


def test_an_equation_in_another_basis_gives_its_coefficient_in_ours():
    text = printed(DisplayedEquation(catalogue().relation("em20-trial-ns")), columns=1).text
    assert f"in m-kW, the coefficient is {2334 * 0.73549875**0.5:,.0f}" in text


def test_a_long_table_repeats_its_head_and_aligns_its_numbers():
    rows = tuple((f"Plant{n}", f"{1.5 ** (n % 20):,.{n % 3}f}") for n in range(130))
    book = printed(Table("Plants", (TableColumn("Name"), TableColumn("Flow", "point")), rows))
    assert len(book.labels) == 3
    assert all("TABLE 1.—Plants." in text and "Name Flow" in text for text in book.texts)
    assert ["Continued" in text for text in book.texts] == [False, True, True]
    assert " ".join(book.texts).count("Plant1") == 41
    page = page_of(book, 1)
    points = [c["x0"] for c in page.chars if c["text"] == "." and c["top"] > 35 * MM]
    assert len(points) > 30 and max(points) - min(points) < 0.05
    lowest = max(c["bottom"] for c in page.chars)
    assert any(line["top"] > lowest - 1 and line["width"] > 170 * MM for line in page.lines)


@pytest.mark.parametrize("cell", ["W" * 3000, "word " * 3000], ids=["one word", "many"])
def test_a_cell_larger_than_a_page_is_kept_whole_and_on_the_paper(cell):
    book = printed(Table("", (TableColumn("Name"), TableColumn("Note")), (("x", cell),)))
    assert book.text.count(cell[:1]) == 3000
    for number in range(len(book.labels)):
        page = page_of(book, number)
        assert max(c["x1"] for c in page.chars) < page.width - 15 * MM
        assert max(c["bottom"] for c in page.chars) < page.height - 14 * MM


def test_a_radical_in_running_text_has_its_bar():
    page = page_of(printed(Paragraph(rich("speed from ", rooted("H"), "/D"))))
    head, slash = (next(c for c in page.chars if c["text"] == sign) for sign in "H/")
    (bar,) = (line for line in page.lines if line["width"] < 20)
    assert (bar["x0"], bar["x1"]) == pytest.approx((head["x0"], slash["x0"]), abs=0.1)
    assert bar["y0"] > head["matrix"][5] + 0.7 * head["size"]

import pickle
import re
from dataclasses import replace

import pytest
from support.book import framed, printed

from nomogen.errors import NomogenError
from nomogen.figures import in_book_order, shipped_figures
from nomogen.handbook.blocks import Heading, Paragraph, Table, TableColumn
from nomogen.handbook.book import typeset
from nomogen.handbook.edition import Edition

AWKWARD = r"<b>Šariš & Søn</b> $5 *net* C:\hydro {x}"


@pytest.fixture(scope="module")
def firm():
    own = replace(shipped_figures()["power"], id="own", title=AWKWARD, chapter="setting")
    figures = tuple(in_book_order([*shipped_figures().values(), own]).values())
    return Edition(f"{AWKWARD} book", f"{AWKWARD} Ltd", ("references", "setting"), figures)


def test_an_edition_has_its_own_title_chapters_and_figures(firm):
    book = framed(firm)
    assert f"{AWKWARD} book" in book.texts[0] and f"{AWKWARD} Ltd" in book.texts[0]
    assert book.structure.docinfo.Title == firm.title
    assert [title for level, title, _ in book.bookmarks if level == 0][-2:] == [
        "Chapter 1. Setting and Cavitation",
        "Appendix A. References",
    ]
    assert re.search(rf"FIGURE \d\.—{re.escape(AWKWARD)}\.", book.chapter_text("Cavitation"))
    assert "“Corrections to the Sources” in the complete handbook" in book.chapter_text("Preface")


def test_references_to_what_is_left_out_name_it():
    book = framed(Edition(chapters=("examples",)))
    assert "Type of turbine Not included" in book.chapter_text("Data Sheet")
    assert len(book.chapter("Data Sheet")) == 1
    text = book.chapter_text("Worked Examples")
    assert f"the figure “{shipped_figures()['bulb-diameter'].title}” in the complete" in text
    assert "Kpordze & Warnick (1983), Eq. 25" in text
    assert not re.search(r"[Ff]igures? \d", text)


@pytest.mark.parametrize(
    "key", ["use", "flow", "waterway", "type", "passages", "atlas", "corrections"]
)
def test_a_chapter_can_stand_alone(key):
    edition = Edition(chapters=(key,))
    slots = [slot.key for slot in typeset(edition).slots]
    assert slots == [figure.id for figure in edition.figures if figure.chapter == key]


def test_a_book_is_the_same_each_time_and_can_cross_processes(firm):
    assert framed(firm).pdf == framed(firm).pdf
    assert pickle.loads(pickle.dumps(first := typeset(firm))) == first


def test_a_very_long_title_stays_on_the_paper():
    book = framed(Edition("Very long " * 80, "Firm " * 200, ("setting",)))
    for page in book.pages:
        width, height = page.get_size()
        for left, bottom, right, top in (
            item.get_bounds() for item in page.get_objects(max_depth=1)
        ):
            assert min(left, bottom, width - right, height - top) > 40


@pytest.mark.parametrize(
    "block",
    [Paragraph(AWKWARD), Heading(AWKWARD), Table("", (TableColumn("Name"),), ((AWKWARD,),))],
)
def test_text_prints_as_typed(block):
    assert AWKWARD in printed(block, columns=1).text


@pytest.mark.parametrize(("chapters", "message"), [(("seting",), "setting"), ((), "no chapters")])
def test_a_bad_choice_of_chapters_is_refused(chapters, message):
    with pytest.raises(NomogenError, match=message):
        Edition(chapters=chapters)


def test_a_half_page_figure_among_whole_pages_waits_for_a_partner():
    chart, nomograph = (shipped_figures()[key] for key in ("tubular-sigma-curve", "power"))
    models = {"A": nomograph, "b": chart, "C": nomograph, "d": chart}
    figures = tuple(replace(f, id=key, chapter="use") for key, f in models.items())
    slots = typeset(Edition(chapters=("use",), figures=figures)).slots
    assert [slot.key for slot in slots] == ["A", "C", "b", "d"]
    assert slots[-1].page == slots[-2].page

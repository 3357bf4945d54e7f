import pypdfium2
import pytest
from click.testing import CliRunner
from support.book import MM, Book

from nomogen.cli import main
from nomogen.drawing.options import Options
from nomogen.drawing.type.text import plain
from nomogen.figures import problem_of, shipped_figures
from nomogen.handbook.blocks import Paragraph
from nomogen.handbook.layout.document import typeset_chapters
from nomogen.handbook.sheets import sheet_chapter
from nomogen.handbook.sheets.figures import sheet_file
from nomogen.hydro.sizing import Site, methods, size
from nomogen.hydro.types import TYPE_NAMES

NAME = r"Écluse $x$ <b>&\n"
TYPICAL = {
    "bulb": (8, 100),
    "tubular": (8, 30),
    "crossflow": (30, 1.5),
    "kaplan": (20, 150),
    "francis": (120, 40),
    "pelton": (500, 6),
    "turgo": (300, 3),
}
ROUTES = [(t, m.id) for m in methods().values() for t in m.routes if not m.unconverted]


def chapter_for(**site):
    return sheet_chapter(size(Site(**site)), Options())


def words(chapter):
    return " ".join(plain(block.text) for block in chapter.blocks if isinstance(block, Paragraph))


def test_the_sheet_as_printed(tmp_path):
    path = tmp_path / "sheet.pdf"
    site = ["--type", "bulb", "--head", "15", "--power", "20MW", "--name", NAME, "--paper", "a4"]
    assert CliRunner().invoke(main, ["size", *site, "-o", str(path)]).exit_code == 0
    document = pypdfium2.PdfDocument(path.read_bytes())
    pages = [" ".join(page.get_textpage().get_text_range().split()) for page in document]
    diameter = f"{0.1826 * (20_000 / 15) ** 0.4462:.2f} m"
    assert document[0].get_size() == pytest.approx((595.3, 841.9), abs=0.1)
    for expected in (NAME, "20,000 kW", diameter, "Eq. 25", "takes more concrete"):
        assert expected in pages[0]
    (nomograph,) = (page for page in pages if "Lay a straightedge" in page)
    assert "Design sheet, bulb" in nomograph and NAME in nomograph and diameter[:-2] in nomograph


def test_every_figure_named_for_sheets_exists():
    file = sheet_file()
    named = {name for names in (*file.nomographs.values(), *file.charts.values()) for name in names}
    assert named | {file.overview} <= set(shipped_figures())
    assert set(file.charts) == set(TYPE_NAMES)


@pytest.mark.parametrize(("turbine", "method"), ROUTES)
def test_each_nomograph_reads_what_the_sheet_says(turbine, method):
    head, flow = TYPICAL[turbine]
    sizing = size(Site(head, flow=flow, turbine=turbine, method=method, altitude=500))
    (option,) = sizing.options
    pictures = sheet_chapter(sizing, Options()).pictures
    assert len({picture.key for picture in pictures}) == len(pictures) > 1
    for picture in (each for each in pictures if each.figure.kind == "nomograph"):
        problem = problem_of(picture.figure)
        answer = next(a for a in problem.answers if a.id == "speed" or not problem.entry.design)
        reading = problem.read(picture.options.site)
        factors = (value for variable, value in reading.items() if variable.id == "head_factor")
        read = reading[answer] * next(factors, 1)
        printed = [step.value for step in option.steps if step.quantity == answer.quantity]
        assert any(read == pytest.approx(value, rel=0.002) for value in printed)


@pytest.mark.parametrize("paper", ["letter", "a4"])
@pytest.mark.parametrize(("head", "flow"), [(30, 1.5), (500, 6), (8, 100)])
def test_no_page_but_the_last_is_over_half_empty(head, flow, paper):
    options = Options(paper=paper)
    chapter = sheet_chapter(size(Site(head, flow=flow)), options)
    book = Book(typeset_chapters([chapter], options, "Sheet").pdf)
    for number in range(len(book.labels) - 1):
        block = book.inked_rows(number)[round(24 * MM) : -round(20 * MM)]
        assert block.nonzero()[0][-1] > 0.48 * len(block), number


@pytest.mark.parametrize("turbine", TYPE_NAMES)
def test_the_default_method_is_shown_on_the_design_sheet_alone(turbine):
    head, flow = TYPICAL[turbine]
    figures = [
        picture.figure for picture in chapter_for(head=head, flow=flow, turbine=turbine).pictures
    ]
    assert [figure.id for figure in figures if figure.kind == "nomograph"] == [f"{turbine}-design"]


def test_a_caption_names_the_site_only_if_it_has_a_name():
    unnamed, named = (chapter_for(head=500, flow=6, **more) for more in ({}, {"name": "Weir"}))
    assert {picture.remark for picture in unnamed.pictures} == {", with the site marked"}
    assert all(picture.remark.startswith(": Weir") for picture in named.pictures)


def test_a_figure_that_does_not_reach_the_site_is_left_out_with_a_note():
    chapter = chapter_for(head=90, power=300_000, turbine="bulb")
    assert "bulb-diameter" not in [picture.figure.id for picture in chapter.pictures]
    assert "power and head, bulb turbines is left out" in words(chapter)


def test_a_site_that_no_type_suits_still_gets_a_sheet():
    assert "No type’s envelope holds" in words(chapter_for(head=1500, flow=900))

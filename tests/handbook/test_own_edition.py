import shutil
from pathlib import Path

import pypdfium2
import pytest

from nomogen.errors import NomogenError, NomogenWarning
from nomogen.figures import compose
from nomogen.handbook.own_edition import own_edition
from nomogen.intake.files.project import read_project

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def edition(tmp_path):
    shutil.copy(EXAMPLES / "manning.toml", tmp_path)

    def make(text, **choices):
        path = tmp_path / "project.toml"
        path.write_text(f"format = 1\n{text}", encoding="utf-8")
        return own_edition(read_project(path), **choices)

    return make


@pytest.mark.exhaustive
def test_the_example_as_printed(build_once):
    folder = build_once("project", "--project", str(EXAMPLES / "project.toml"))
    book = pypdfium2.PdfDocument((folder / "handbook.pdf").read_bytes())
    pages = [" ".join(page.get_textpage().get_text_range().split()) for page in book]
    outline = [entry.get_title() for entry in book.get_toc() if entry.level == 0]
    assert "sizing low-head turbines" in pages[0].lower()
    assert "an example edition" in pages[0].lower()
    assert [title for title in outline if title.startswith("Sheet")] == [
        f"Sheet S{n}. {name}" for n, name in enumerate(("Isarwerk 3", "Koide", "Gouin"), 1)
    ]
    assert not any("concrete" in title.lower() for title in outline)
    assert any("Example list" in page and "cross-flow" in page for page in pages)
    assert any("open channel" in page and "Hydraulic radius" in page for page in pages)
    assert (folder / "nomograms" / "manning.svg").exists()


def test_the_command_line_overrides_paper_and_units(edition):
    options = edition('paper = "a4"\nunits = "us"', units="si").options
    assert (options.paper, options.units) == ("a4", "si")


def test_like_sites_get_sheets_and_pictures_of_their_own(edition):
    made = edition('[[sites]]\ntype = "pelton"\nhead = 500\nflow = 6\n' * 2)
    assert [sheet.title for sheet in made.sheets] == ["Site 1", "Site 2"]
    assert len({picture.key for picture in made.sheet_pictures}) == len(made.sheet_pictures)


def test_an_own_figure_is_never_dropped_with_its_chapter(edition, tmp_path):
    text = 'chapters = ["diameter"]\nfigures = ["manning.toml"]'
    assert "manning" in [figure.id for figure in edition(text).bound_figures]
    path = tmp_path / "manning.toml"
    path.write_text('chapter = "passages"\n' + path.read_text("utf-8"), "utf-8")
    with pytest.warns(NomogenWarning, match="bound in 'diameter'"):
        edition(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('chapters = ["diametre"]', "project.toml: at chapters: .*Did you mean diameter"),
        ("chapters = []", "no chapters and no sites"),
        ('chapters = ["references"]\nfigures = ["manning.toml"]', "no chapter that holds figures"),
        ('figures = ["manning.toml", "manning.toml"]', "is also used"),
    ],
)
def test_mistakes(edition, text, words):
    with pytest.raises(NomogenError, match=words):
        edition(text)


def test_a_site_with_a_record_gets_its_charts_in_the_book(tmp_path):
    shutil.copy(EXAMPLES / "mill-creek.csv", tmp_path)
    project = tmp_path / "project.toml"
    project.write_text(
        'format = 1\nchapters = ["flow"]\n[[sites]]\nhead = 12\nrecord = "mill-creek.csv"\n'
    )
    edition = own_edition(read_project(project))
    titles = [picture.figure.title for picture in edition.sheet_pictures]
    assert titles[0] == "Flow-duration curve" and "Turbine types by head and flow" in titles
    assert all(compose(p.figure, p.options).items for p in edition.sheet_pictures)

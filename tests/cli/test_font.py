"""--font, the project's `font`, and the warning for a name that cannot be set."""

import subprocess
import sys

import pytest
from click.testing import CliRunner
from support.book import Book
from support.fonts import block_font, pdf_text

from nomogen.cli import main

NAME = "Trị An 三峡 水电站"
SITE = ("size", "--head", 4.5, "--power", 1200, "--type", "bulb", "--name", NAME)
PROJECT = """format = 1
title = "Sổ tay 三峡"
organisation = "Porțile 水电"
chapters = []
font = "{font}"
[defaults]
type = "bulb"
[[sites]]
name = "Trị An 三峡 水电站"
head = 4.5
power = 1200
[[sites]]
name = "Dam سد النهضة"
head = 4.5
power = 1200
"""


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def box_warnings(result):
    return [line for line in result.stderr.splitlines() if "empty boxes" in line]


def project(folder, font):
    (folder / "project.toml").write_text(PROJECT.format(font=font), encoding="utf-8")
    return folder / "project.toml"


def test_a_sheet_warns_once_and_the_remedy_works(tmp_path):
    sheet = tmp_path / "sheet.pdf"
    (warning,) = box_warnings(run(*SITE, "-o", sheet))
    assert repr(NAME) in warning and "--font FILE" in warning
    result = run(*SITE, "-o", sheet, "--font", block_font(tmp_path / "font.otf"))
    assert (result.exit_code, box_warnings(result)) == (0, [])
    text = pdf_text(sheet)
    assert "□" not in text and text.count(NAME) > 5
    assert "TRỊAN三峡水电站" in text.replace(" ", "")  # the running head


def test_a_name_in_the_wrong_encoding_still_gets_its_sheet(tmp_path):
    result = run(*SITE, "--name", "Tav\udce8rna", "-o", tmp_path / "sheet.pdf")
    assert len(box_warnings(result)) == 1 and "Tav□rna" in pdf_text(tmp_path / "sheet.pdf")


def test_a_fit_names_its_columns_in_the_font(tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("三峡,水电\n1,2\n4,4.1\n9,5.9\n16,8.2\n", encoding="utf-8")
    font = block_font(tmp_path / "font.ttf")
    result = run("fit", table, "--y", "水电", "--x", "三峡", "-o", tmp_path / "fit", "--font", font)
    assert (result.exit_code, box_warnings(result)) == (0, [])
    assert ["三峡" in pdf_text(pdf) for pdf in (tmp_path / "fit").glob("*.pdf")] == [True, True]


@pytest.mark.exhaustive
def test_a_build_is_the_same_for_any_jobs_and_warns_once(tmp_path):
    block_font(tmp_path / "font.otf")
    files = []
    for jobs, font, option in (
        (1, "font.otf", ()),
        (2, "overridden.ttf", ("--font", tmp_path / "font.otf")),
    ):
        out = tmp_path / str(jobs)
        result = run(
            "build", "--project", project(tmp_path, font), "-o", out, "--jobs", jobs, *option
        )
        (warning,) = box_warnings(result)
        assert "'Dam سد النهضة'" in warning
        files.append({path.relative_to(out): path.read_bytes() for path in out.rglob("*.*")})
    assert files[0] == files[1]
    book = Book((out / "handbook.pdf").read_bytes())
    assert "Sổ tay 三峡" in book.texts[0] and "Porțile 水电" in book.texts[0]
    assert {f"Sheet S1. {NAME}", "Sheet S2. Dam سد النهضة"} <= {b[1] for b in book.bookmarks}
    assert "SỔTAY三峡" in pdf_text(out / "field-sheets.pdf").replace(" ", "")
    assert "Sổ tay 三峡" in (out / "index.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", [SITE, ("build",), ("fit", "t.csv", "--y", "a", "--x", "b")])
def test_a_bad_font_is_one_error_and_nothing_is_written(tmp_path, command):
    result = run(*command, "-o", tmp_path / "out.pdf", "--font", __file__)
    assert (result.exit_code, result.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert result.stderr.count("\n") == 1 and "not a TrueType or OpenType font" in result.stderr


def test_a_projects_missing_font_is_placed(tmp_path):
    result = run("build", "--project", project(tmp_path, "lost.ttf"), "-o", tmp_path / "out")
    assert result.exit_code == 2 and "project.toml: at font: " in result.stderr
    assert not (tmp_path / "out").exists()


def test_plain_names_load_no_other_font(tmp_path):
    program = (
        "import sys, nomogen; nomogen.save('bulb-diameter', sys.argv[1]);"
        "print('nomogen.drawing.type.font_file' in sys.modules)"
    )
    command = [sys.executable, "-c", program, tmp_path / "figure.pdf"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "False\n"

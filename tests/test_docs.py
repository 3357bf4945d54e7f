"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from nomogen.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


def commands():
    """Those that can be typed as they stand. Builds are slow, and have tests of their own."""
    found = re.findall(
        r"^(?: {4}|\$ )?nomogen ((?:list|draw|energy|size|fit)\b.*)",
        "".join(map(text, PAGES)),
        re.M,
    )
    return [line for line in dict.fromkeys(found) if not re.search(r"[\[|…]|FILE", line)]


@pytest.fixture
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("beside_the_examples")
def test_python_examples():
    page = str(ROOT / "docs" / "python-api.md")
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert tried
    assert not failed


@pytest.mark.usefixtures("beside_the_examples")
@pytest.mark.parametrize("line", commands())
def test_command_line_examples(line):
    result = CliRunner().invoke(main, shlex.split(line, comments=True))
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for file, _, anchor in (link.partition("#") for link in re.findall(r"]\((.*?)\)", text(page))):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(target).lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


def test_the_readme_leads_to_every_page():
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in text(PAGES[0])] == []


def test_every_file_that_the_architecture_names_exists():
    names = set(re.findall(r"`([\w/-]+/[\w-]+\.(?:py|toml))`", text(ROOT / "docs/architecture.md")))
    homes = (ROOT, ROOT / "src" / "nomogen")
    assert len(names) > 20
    assert [name for name in names if not any((home / name).exists() for home in homes)] == []

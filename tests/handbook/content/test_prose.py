import re
from itertools import pairwise

import pytest

from nomogen.drawing.type.text import plain
from nomogen.errors import NomogenError
from nomogen.handbook.blocks import DisplayedEquation, Heading, Paragraph, Subhead, Table
from nomogen.handbook.content.chapters import reader
from nomogen.handbook.content.values import Values
from nomogen.handbook.edition import CHAPTERS, Edition
from nomogen.handbook.titles import TEXT

SAMPLE = """# Title

## Section

Two lines
of *one* paragraph.

1. First,
still first.
2. Second.

@equation kw-25

@column sizes
Sizes
| Type | Head |
| Low |
| Bulb | {amount head 4.5} |
A note.
"""


def test_the_markup_gives_blocks():
    chapter = reader(Edition()).parsed("sample", SAMPLE)
    heading, paragraph, first, second, equation, table = chapter.blocks
    kinds = [Heading, Paragraph, Paragraph, Paragraph, DisplayedEquation, Table]
    assert chapter.title == "Title" and list(map(type, chapter.blocks)) == kinds
    assert (plain(heading.text), plain(paragraph.text)) == (
        "Section",
        "Two lines of one paragraph.",
    )
    assert (first.label, plain(first.text), second.label) == ("1.", "First, still first.", "2.")
    assert equation.relation.id == "kw-25"
    assert (table.key, table.wide, plain(table.note)) == ("sizes", False, "A note.")
    assert isinstance(table.rows[0], Subhead) and plain(table.rows[1][1]) == "4.5\xa0m"


def test_steps_resume_after_an_equation():
    chapter = reader(Edition()).parsed("sample", "# T\n\n1. A:\n\n@equation kw-4\n\n2. B.\n3. C.")
    assert [b.label for b in chapter.blocks if isinstance(b, Paragraph)] == ["1.", "2.", "3."]


def test_every_equation_is_introduced():
    for key in CHAPTERS:
        chunks = (TEXT / f"{key}.md").read_text(encoding="utf-8").split("\n\n")
        for above, chunk in pairwise(chunks):
            assert above.endswith(":") or not chunk.startswith("@equation"), chunk


def test_no_decimal_or_measure_is_typed_into_the_prose():
    for path in sorted(TEXT.glob("*.md")):
        words = re.sub(r"\{[^{}]*\}|(?m:^@.*)", "", path.read_text(encoding="utf-8"))
        typed = re.findall(r"\d[.,]\d|\d+[ ~](?:%|m|ft|kW|rpm|Hz)(?!\w)", words)
        assert set(typed) <= {"100~%"}, path.name


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("{bnad kw-25}", "Did you mean band"),
        ("{band kw-250}", "unknown relation"),
        ("{sound kw-4}", "no built units"),
        ("{band kw-4}", "no built units"),
        ("{chapter appendix}", "unknown chapter"),
        ("@equations kw-25", "cannot read"),
        ("## Bulb\n@figures from bulb", "cannot read"),
        ("@table nothing", "unknown table"),
    ],
)
def test_a_slip_in_the_markup_is_named(line, message):
    with pytest.raises(NomogenError, match=message):
        reader(Edition()).parsed("sample", f"# Title\n\n{line}")


@pytest.mark.parametrize(
    ("directive", "si", "us"),
    [
        ("rule gordon-bulb-head head", "13 m", "43 ft"),
        ("rule gordon-ratings rating", "3,000 to 615,000 kVA", "3,000 to 615,000 kVA"),
        ("rule em20-francis-head-range %", "65 to 125 %", "65 to 125 %"),
        ("range gordon-11 head", "18 to 120 m", "59.1 to 394 ft"),
        ("at arndt-atmosphere altitude=1000", "9.2 m", "30.2 ft"),
        ("excess gordon-vertical-diameter gordon-13", "20 %", "20 %"),
    ],
)
def test_values_are_in_the_leading_units(directive, si, us):
    written = (plain(Values(system)(directive.split())) for system in ("si", "us"))
    assert [text.replace("\xa0", " ") for text in written] == [si, us]

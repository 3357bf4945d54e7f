"""Reading the handbook's prose, in text/, into blocks.

Blank lines separate the blocks. The start of a block says what it is:

    # Title                  the chapter's title, which comes first
    ## Heading, ### Heading  a section, and a heading within one
    1. Step                  a numbered list, which may resume after an equation
    - Item                   a list with bullets
    @equation ID             a relation of the catalogue, displayed
    @table KEY               a table across the page
    @column KEY              a table one column wide
    @form KEY                a table to fill in by hand
    @insert NAME             computed blocks, such as the references

"@figures from ORDER", on the line under a heading, opens a part that keeps its figures with it.

A table's first line is followed by its title, then any rows between bars, then its note. The
first row holds the heads, and a row of one cell is a subhead. A table with no rows is computed, by
the function that `chapters` lists under KEY, or under NAME for "@table KEY = NAME ARGUMENTS".

Within a line, {name arguments} is a computed value or a reference: see `values`. For emphasis and
symbols, see `inline.marked`.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from nomogen.drawing.type.text import Rich, rich
from nomogen.errors import NomogenError, errors_at
from nomogen.handbook.blocks import (
    Block,
    Chapter,
    DisplayedEquation,
    Heading,
    Paragraph,
    Subhead,
    Table,
    TableColumn,
)
from nomogen.handbook.content.flywheel import as_printed
from nomogen.handbook.inline import marked
from nomogen.handbook.titles import TEXT
from nomogen.relations.catalogue import catalogue


@dataclass(frozen=True)
class Reader:
    """Reads prose into chapters.

    Its three functions work out a value in braces, a computed table and an "@insert". Each takes
    the words of the directive: its name, then its arguments.
    """

    value: Callable[[list[str]], Rich]
    table: Callable[[list[str]], Table]
    insert: Callable[[list[str]], Iterable[Block]]

    def chapter(self, key: str) -> Chapter:
        """Read the chapter in text/KEY.md."""
        path = TEXT / f"{key}.md"
        with errors_at(path):
            return self.parsed(key, path.read_text(encoding="utf-8"))

    def parsed(self, key: str, text: str) -> Chapter:
        """Parse the text of a whole chapter."""
        title, *chunks = re.split(r"\n\s*\n", text.strip())
        blocks = (block for chunk in chunks for block in self._blocks(chunk))
        return Chapter(key, title.removeprefix("# "), tuple(blocks))

    def line(self, text: str) -> Rich:
        """Parse running text, with its values in braces and its emphasis."""
        parts = re.split(r"\{([^{}]*)\}", " ".join(text.split()))
        spans = []
        for number, part in enumerate(parts):
            was_in_braces = number % 2 == 1
            spans.append(self.value(part.split()) if was_in_braces else marked(part))
        return rich(*spans)

    def _blocks(self, chunk: str) -> Iterator[Block]:
        """Parse the text between two blank lines."""
        first, *rest = chunk.splitlines()
        match first.split():
            case ["@equation", name]:
                yield DisplayedEquation(as_printed(catalogue().relation(name)))
            case ["@table" | "@column" | "@form" as kind, key, *words]:
                directive = words[1:] or [key]  # the first of `words` is "="
                table = self._table(directive, rest)
                yield replace(table, key=key, wide=kind != "@column", form=kind == "@form")
            case ["@insert", *words]:
                yield from self.insert(words)
            case ["##" | "###" as level, *words]:
                yield Heading(
                    self.line(" ".join(words)), 1 if level == "##" else 2, _figures_from(rest)
                )
            case [label, *_] if re.fullmatch(r"\d\.|-", label):
                yield from self._list(chunk, label)
            case [word, *_] if word.startswith(("@", "#")):
                raise NomogenError(f"cannot read {first!r}.")
            case _:
                yield Paragraph(self.line(chunk))

    def _list(self, chunk: str, first_label: str) -> Iterator[Paragraph]:
        """Parse a list. Its items have bullets, or are numbered on from the first label."""
        items = re.split(r"^(?:\d+\.|-) ", chunk, flags=re.MULTILINE)[1:]
        if first_label == "-":
            yield from (Paragraph(self.line(item), label="•") for item in items)
        else:
            for number, item in enumerate(items, int(first_label.removesuffix("."))):
                yield Paragraph(self.line(item), label=f"{number}.")

    def _table(self, directive: list[str], lines: list[str]) -> Table:
        """Parse a table's title, rows and note. With no rows, compute it from `directive`."""
        title, *rest = lines or [""]
        rows = [
            tuple(self.line(cell) for cell in line.strip()[1:-1].split("|"))
            for line in rest
            if line.startswith("|")
        ]
        note = self.line(" ".join(line for line in rest if not line.startswith("|")))
        if not rows:
            return replace(self.table(directive), title=self.line(title), note=note)
        heads, *body = rows
        grouped = tuple(Subhead(row[0]) if len(row) == 1 else row for row in body)
        return Table(self.line(title), tuple(map(TableColumn, heads)), grouped, note)


def _figures_from(under_heading: list[str]) -> float | None:
    """Parse the "@figures from ORDER" under a heading, or return None if nothing is there."""
    if not under_heading:
        return None
    line = " ".join(under_heading)
    match = re.fullmatch(r"@figures from (\d+)", line)
    if not match:
        raise NomogenError(f"cannot read {line!r}.")
    return float(match[1])

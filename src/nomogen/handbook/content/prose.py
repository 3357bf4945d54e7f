"""The markup of the files in text/.

Blocks are parted by blank lines. "# ", "## " and "### " start the title and headings; "1. " a
step, which may resume after an equation; "- " an item.
"@figures from ORDER", on the line under a heading, opens a part that keeps its figures with it.
"@equation ID" displays a relation. "@table KEY", or "@column KEY"
for one a column wide, is followed by its title, then any rows between bars, then its note; with
no rows it is computed, by the table of that name or by "@table KEY = NAME ARGUMENTS". "@form KEY"
is a table to fill in, and "@insert NAME" brings computed blocks.
Within a line, {name arguments} is a computed value or a reference, and `inline.marked` the rest.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from nomogen.drawing.type.text import Rich, rich
from nomogen.errors import NomogenError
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
    """Each callable takes the words of a directive: its name, then its arguments."""

    value: Callable[[list[str]], Rich]
    table: Callable[[list[str]], Table]
    insert: Callable[[list[str]], Iterable[Block]]

    def chapter(self, key: str) -> Chapter:
        path = TEXT / f"{key}.md"
        try:
            return self.parsed(key, path.read_text(encoding="utf-8"))
        except NomogenError as error:
            raise error.at(path) from None

    def parsed(self, key: str, text: str) -> Chapter:
        title, *chunks = re.split(r"\n\s*\n", text.strip())
        blocks = (block for chunk in chunks for block in self._blocks(chunk))
        return Chapter(key, title.removeprefix("# "), tuple(blocks))

    def line(self, text: str) -> Rich:
        parts = re.split(r"\{([^{}]*)\}", " ".join(text.split()))
        return rich(*(self.value(p.split()) if n % 2 else marked(p) for n, p in enumerate(parts)))

    def _blocks(self, chunk: str) -> Iterator[Block]:
        first, *rest = chunk.splitlines()
        match first.split():
            case ["@equation", name]:
                yield DisplayedEquation(as_printed(catalogue().relation(name)))
            case ["@table" | "@column" | "@form" as kind, key, *words]:
                table = self._table(words[1:] or [key], rest)
                yield replace(table, key=key, wide=kind != "@column", form=kind == "@form")
            case ["@insert", *words]:
                yield from self.insert(words)
            case ["##" | "###" as level, *words]:
                yield Heading(self.line(" ".join(words)), 1 if level == "##" else 2, _order(rest))
            case [label, *_] if re.fullmatch(r"\d\.|-", label):
                items = re.split(r"^(?:\d+\.|-) ", chunk, flags=re.MULTILINE)[1:]
                for number, item in enumerate(items, 1 if label == "-" else int(label[:-1])):
                    yield Paragraph(self.line(item), label="•" if label == "-" else f"{number}.")
            case [word, *_] if word.startswith(("@", "#")):
                raise NomogenError(f"cannot read {first!r}.")
            case _:
                yield Paragraph(self.line(chunk))

    def _table(self, words: list[str], lines: list[str]) -> Table:
        title, *rest = lines or [""]
        rows = [
            tuple(self.line(cell) for cell in line.strip()[1:-1].split("|"))
            for line in rest
            if line.startswith("|")
        ]
        note = self.line(" ".join(line for line in rest if not line.startswith("|")))
        if not rows:
            return replace(self.table(words), title=self.line(title), note=note)
        heads, *body = rows
        grouped = tuple(Subhead(row[0]) if len(row) == 1 else row for row in body)
        return Table(self.line(title), tuple(map(TableColumn, heads)), grouped, note)


def _order(under_heading: list[str]) -> float | None:
    if not under_heading:
        return None
    line = " ".join(under_heading)
    if not (match := re.fullmatch(r"@figures from (\d+)", line)):
        raise NomogenError(f"cannot read {line!r}.")
    return float(match[1])

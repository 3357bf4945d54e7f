"""The numbers of figures, tables and equations, and the references that cite them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from nomogen.drawing.type.notation import NO_BREAK
from nomogen.drawing.type.text import Text, TextSpan, rich
from nomogen.english import capitalised
from nomogen.handbook.blocks import Block, Chapter, DisplayedEquation, Picture, Table
from nomogen.handbook.inline import Link, Reference, TargetKind, target


@dataclass(frozen=True)
class ItemNumber:
    """As "figure" and "12". `target` is unique in the document."""

    word: str
    number: str
    target: str

    @property
    def label(self) -> str:
        return f"{capitalised(self.word)} {self.number}"


class Numbering:
    """Numbers run through the document. A reference goes to the first block with its key."""

    def __init__(self, chapters: Iterable[Chapter]) -> None:
        self._by_place: dict[tuple[str, int], ItemNumber] = {}
        self._by_target: dict[str, ItemNumber] = {}
        counts: Counter[str] = Counter()
        for chapter in chapters:
            word, _, number = chapter.label.partition(" ")
            place = target("chapter", chapter.key)
            self._by_target[place] = ItemNumber(word.lower(), number, place)
            for index, block in enumerate(chapter.blocks):
                if named := _name(block):
                    kind, key = named
                    counts[kind] += 1
                    found = ItemNumber(kind, str(counts[kind]), f"{kind}-{counts[kind]}")
                    self._by_place[chapter.key, index] = found
                    self._by_target.setdefault(target(kind, key), found)

    def of(self, chapter: Chapter, index: int) -> ItemNumber | None:
        return self._by_place.get((chapter.key, index))

    def resolved(self, text: Text) -> Text:
        """`text` with each reference as a numbered link, or as its fallback."""
        if isinstance(text, str):
            return text
        return tuple(self._span(span) if isinstance(span, Link) else span for span in text)

    def in_cell(self, text: Text) -> Text:
        """A cell has no room to describe a figure or a table that is left out."""
        targets = [span.target for span in rich(text) if isinstance(span, Reference)]
        absent = (t not in self._by_target and not t.startswith("equation") for t in targets)
        return "Not included" if targets and all(absent) else self.resolved(text)

    def _span(self, span: Link) -> TextSpan:
        found = self._by_target.get(span.target)
        if not isinstance(span, Reference):
            return type(span)(span.text, target=found.target) if found else span
        words = span.text
        if found:
            word = f"{found.word}{'s' * span.plural}{NO_BREAK}"
            words = found.number if span.form == "number" else word + found.number
        words = capitalised(words) if span.form == "capital" else words
        if found:
            return Link(words, span.italic, span.bold, target=found.target)
        return TextSpan(words, span.italic, span.bold)


def _name(block: Block) -> tuple[TargetKind, str] | None:
    match block:
        case Picture():
            return "figure", block.key
        case DisplayedEquation(relation):
            return "equation", relation.id
        case Table() if block.title:
            return "table", block.key
    return None

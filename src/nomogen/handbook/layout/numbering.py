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
    """The number of an item, such as the word "figure" and the number "12".

    `target` is the item's name as the destination of a link, and is unique in the document.
    """

    word: str
    number: str
    target: str

    @property
    def label(self) -> str:
        return f"{capitalised(self.word)} {self.number}"


class Numbering:
    """The numbers of a document's chapters, figures, tables and equations.

    Each kind is counted through the whole document. If blocks share a key, a reference goes to
    the first.
    """

    def __init__(self, chapters: Iterable[Chapter]) -> None:
        """Number the blocks in order. A chapter keeps the number that its label has."""
        self._by_place: dict[tuple[str, int], ItemNumber] = {}
        self._by_target: dict[str, ItemNumber] = {}
        counts: Counter[str] = Counter()
        for chapter in chapters:
            word, _, number = chapter.label.partition(" ")
            place = target("chapter", chapter.key)
            self._by_target[place] = ItemNumber(word.lower(), number, place)
            for index, block in enumerate(chapter.blocks):
                if named := _kind_and_key(block):
                    kind, key = named
                    counts[kind] += 1
                    found = ItemNumber(kind, str(counts[kind]), f"{kind}-{counts[kind]}")
                    self._by_place[chapter.key, index] = found
                    self._by_target.setdefault(target(kind, key), found)

    def of(self, chapter: Chapter, index: int) -> ItemNumber | None:
        """Return the number of the chapter's block at `index`, or None if it has no number."""
        return self._by_place.get((chapter.key, index))

    def resolved(self, text: Text) -> Text:
        """Replace each reference by a numbered link, or by its own text if the item is absent."""
        if isinstance(text, str):
            return text
        return tuple(self._resolve(span) if isinstance(span, Link) else span for span in text)

    def in_cell(self, text: Text) -> Text:
        """Resolve the references in a table's cell.

        A cell has no room to describe an absent item, so it says "Not included" if all are absent.
        An absent equation is still cited, by its source, which is short.
        """
        targets = [span.target for span in rich(text) if isinstance(span, Reference)]
        absent = (t not in self._by_target and not t.startswith("equation") for t in targets)
        if targets and all(absent):
            return "Not included"
        return self.resolved(text)

    def _resolve(self, span: Link) -> TextSpan:
        """Point a link at its item's destination. If it is a reference, write its words too."""
        found = self._by_target.get(span.target)
        if not isinstance(span, Reference):
            return type(span)(span.text, target=found.target) if found else span
        if not found:
            words = span.text
        elif span.form == "number":
            words = found.number
        else:
            word = f"{found.word}s" if span.plural else found.word
            words = f"{word}{NO_BREAK}{found.number}"
        if span.form == "capital":
            words = capitalised(words)
        if found:
            return Link(words, span.italic, span.bold, target=found.target)
        return TextSpan(words, span.italic, span.bold)


def _kind_and_key(block: Block) -> tuple[TargetKind, str] | None:
    """Return what a reference calls this block, or None if the block is not numbered."""
    match block:
        case Picture():
            return "figure", block.key
        case DisplayedEquation(relation):
            return "equation", relation.id
        case Table() if block.title:
            return "table", block.key
    return None

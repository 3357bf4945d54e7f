"""The handbook's contents, and its lists of figures and of tables."""

from collections.abc import Iterator, Sequence

from nomogen.drawing.type.text import plain
from nomogen.handbook.blocks import Block, Chapter, ContentsLine, Heading
from nomogen.handbook.inline import target
from nomogen.handbook.layout.strip import Mark


def contents_and_lists(front: Sequence[Chapter], marks: Sequence[Mark]) -> list[Chapter]:
    """Return the contents, and then the lists of figures and of tables if there are any.

    `front` are the chapters that come before the contents, and `marks` are those of the body.
    """
    lists = []
    for kind in ("figure", "table"):
        if entries := tuple(_list_entries(marks, kind)):
            lists.append(Chapter(f"{kind}s", f"List of {kind.capitalize()}s", entries, columns=1))
    opening = (ContentsLine("", c.title, target("chapter", c.key)) for c in (*front, *lists))
    return [Chapter("contents", "Contents", (*opening, *_contents_entries(marks))), *lists]


def _list_entries(marks: Sequence[Mark], kind: str) -> Iterator[Block]:
    """Yield a line for each figure or table. Figures are many, so they are grouped by chapter."""
    heading = None  # held back until its chapter proves to have a figure
    for mark in marks:
        if mark.kind == "chapter" and kind == "figure":
            heading = Heading(plain(mark.title), level=2)
        elif mark.kind == kind:
            if heading:
                yield heading
                heading = None
            yield ContentsLine(mark.label, mark.title, mark.target, close=True)


def _contents_entries(marks: Sequence[Mark]) -> Iterator[Block]:
    """Yield a line for each chapter and each section."""
    for mark in marks:
        if mark.kind == "chapter":
            _, _, number = mark.label.partition(" ")  # as in "Appendix B"
            yield ContentsLine(number, mark.title, mark.target, strong=True)
        elif mark.kind == "section":
            yield ContentsLine("", mark.title, mark.target)

"""An edition's chapters: the prose read, and every figure put in its place."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, takewhile
from math import inf
from string import ascii_uppercase

from nomogen.drawing.type.text import Text as Words
from nomogen.drawing.type.text import rich
from nomogen.errors import unknown
from nomogen.handbook.blocks import (
    Block,
    Chapter,
    Paragraph,
    Picture,
    Table,
    figures_from,
    paired,
)
from nomogen.handbook.content import (
    appendices,
    case_tables,
    energy_form,
    example_tables,
    guide_tables,
    symbol_tables,
)
from nomogen.handbook.content.prose import Reader
from nomogen.handbook.content.values import Values
from nomogen.handbook.edition import APPENDICES, MAIN_CHAPTERS, Edition
from nomogen.handbook.inline import Reference, target

_TABLES: dict[str, Callable[..., Table]] = {
    table.__name__.replace("_", "-"): table
    for table in (
        symbol_tables.symbols,
        energy_form.energy_form,
        energy_form.energy_worked,
        guide_tables.conversions,
        guide_tables.bases,
        guide_tables.bands,
        guide_tables.types,
        guide_tables.type_errors,
        guide_tables.jets,
        guide_tables.ranges,
        guide_tables.speeds,
        guide_tables.pressures,
        guide_tables.dimensions,
        case_tables.semispiral_outline,
        case_tables.semispiral_spacing,
        example_tables.steps,
        example_tables.compared,
        example_tables.practice,
        example_tables.nine_plants,
        example_tables.errors,
        appendices.relations,
        appendices.notes,
        appendices.built,
        appendices.flags,
        appendices.corrections,
    )
}


def reader(edition: Edition) -> Reader:
    return Reader(Values(edition.options.units), partial(_table, edition), _insert)


def body(edition: Edition) -> list[Chapter]:
    """The main chapters, the blank sheet, those of the edition's sites, and the appendices."""
    main = [key for key in MAIN_CHAPTERS if key in edition.chapters]
    last = [key for key in APPENDICES if key in edition.chapters]
    return [
        *(_chapter(edition, key, f"Chapter {n}") for n, key in enumerate(main, 1)),
        *([reader(edition).chapter("data-sheet")] if "examples" in main else []),
        *edition.sheets,
        *(_chapter(edition, key, f"Appendix {ascii_uppercase[n]}") for n, key in enumerate(last)),
    ]


def _chapter(edition: Edition, key: str, label: str) -> Chapter:
    chapter = reader(edition).chapter(key)
    pictures = [Picture(f, edition.options) for f in edition.figures if f.chapter == key]
    blocks = (block for part in _parts(chapter.blocks, pictures) for block in _illustrated(*part))
    return replace(chapter, label=label, blocks=tuple(blocks))


def _parts(
    blocks: Sequence[Block], pictures: Sequence[Picture]
) -> Iterator[tuple[Sequence[Block], list[Picture]]]:
    """The chapter, cut at each heading that has figures of its own."""
    cuts = [(n, order) for n, b in enumerate(blocks) if (order := figures_from(b)) is not None]
    for (start, low), (stop, high) in pairwise([(0, -inf), *cuts, (len(blocks), inf)]):
        yield blocks[start:stop], [p for p in pictures if low <= p.figure.order < high]


def _illustrated(blocks: Sequence[Block], pictures: Sequence[Picture]) -> Iterator[Block]:
    """Each picture follows its first mention, or else the picture before it."""
    # Half-page figures that open a part need no partner, for they share pages with its text.
    opening = list(takewhile(lambda picture: picture.is_half, pictures))
    waiting = [*opening, *paired(pictures[len(opening) :])]
    unmentioned = {target("figure", picture.key) for picture in pictures} & {
        place for block in blocks for place in _mentions(block)
    }
    for block in blocks:
        yield block
        unmentioned -= set(_mentions(block))
        while waiting and target("figure", waiting[0].key) not in unmentioned:
            yield waiting.pop(0)


def _mentions(block: Block) -> Iterator[str]:
    words: Words = block.text if isinstance(block, Paragraph) else ""
    return (span.target for span in rich(words) if isinstance(span, Reference))


def _table(edition: Edition, words: list[str]) -> Table:
    name, *arguments = words
    if name == "figure-index":
        return appendices.figure_index(edition.bound_figures)
    if name not in _TABLES:
        raise unknown("table", name, _TABLES)
    return _TABLES[name](edition.options.units, *arguments)


def _insert(words: list[str]) -> Iterable[Block]:
    if words != ["references"]:
        raise unknown("insertion", " ".join(words), ["references"])
    return appendices.references()

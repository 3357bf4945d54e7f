"""An edition's chapters: reading their prose, and putting each figure after its first mention."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, takewhile
from math import inf
from string import ascii_uppercase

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

# The computed tables, by the name that follows "@table" in the prose. Each function takes the
# system of units, and then the words after the name. The prose supplies the title and the note.
_TABLES: dict[str, Callable[..., Table]] = {
    "symbols": symbol_tables.symbols,
    "energy-form": energy_form.energy_form,
    "energy-worked": energy_form.energy_worked,
    "conversions": guide_tables.conversions,
    "bases": guide_tables.bases,
    "bands": guide_tables.bands,
    "types": guide_tables.types,
    "type-errors": guide_tables.type_errors,
    "jets": guide_tables.jets,
    "ranges": guide_tables.ranges,
    "speeds": guide_tables.speeds,
    "pressures": guide_tables.pressures,
    "dimensions": guide_tables.dimensions,
    "semispiral-outline": case_tables.semispiral_outline,
    "semispiral-spacing": case_tables.semispiral_spacing,
    "steps": example_tables.steps,
    "compared": example_tables.compared,
    "practice": example_tables.practice,
    "nine-plants": example_tables.nine_plants,
    "errors": example_tables.errors,
    "relations": appendices.relations,
    "notes": appendices.notes,
    "built": appendices.built,
    "flags": appendices.flags,
    "corrections": appendices.corrections,
}


def reader(edition: Edition) -> Reader:
    """Return a reader of the prose that works out values and tables for this edition."""
    return Reader(Values(edition.options.units), partial(_computed_table, edition), _insert)


def body(edition: Edition) -> list[Chapter]:
    """Return the main chapters, the blank data sheet, the calculation sheets and the appendices."""
    main = [key for key in MAIN_CHAPTERS if key in edition.chapters]
    chapters = [_chapter(edition, key, f"Chapter {n}") for n, key in enumerate(main, 1)]
    if "examples" in main:
        chapters.append(reader(edition).chapter("data-sheet"))
    chapters += edition.sheets
    for n, key in enumerate(key for key in APPENDICES if key in edition.chapters):
        chapters.append(_chapter(edition, key, f"Appendix {ascii_uppercase[n]}"))
    return chapters


def _chapter(edition: Edition, key: str, label: str) -> Chapter:
    """Read one chapter, and put its figures among its blocks."""
    chapter = reader(edition).chapter(key)
    pictures = [Picture(f, edition.options) for f in edition.figures if f.chapter == key]
    blocks: list[Block] = []
    for part, its_pictures in _parts(chapter.blocks, pictures):
        blocks += _with_pictures(part, its_pictures)
    return replace(chapter, label=label, blocks=tuple(blocks))


def _parts(
    blocks: Sequence[Block], pictures: Sequence[Picture]
) -> Iterator[tuple[Sequence[Block], list[Picture]]]:
    """Cut the chapter at each heading with `figures_from`, and yield each part with its figures."""
    starts = [(0, -inf)]  # of each part: its first block, and the least order of its figures
    for index, block in enumerate(blocks):
        order = figures_from(block)
        if order is not None:
            starts.append((index, order))
    for (start, low), (stop, high) in pairwise([*starts, (len(blocks), inf)]):
        yield blocks[start:stop], [p for p in pictures if low <= p.figure.order < high]


def _with_pictures(blocks: Sequence[Block], pictures: Sequence[Picture]) -> Iterator[Block]:
    """Yield the blocks, with each picture after its first mention and after the picture before."""
    # Half-page figures that open a part need no partner, for they share pages with its text.
    opening = list(takewhile(lambda picture: picture.is_half, pictures))
    waiting = [*opening, *paired(pictures[len(opening) :])]
    still_to_mention = {place for block in blocks for place in _mentions(block)}
    for block in blocks:
        yield block
        still_to_mention -= set(_mentions(block))
        while waiting and target("figure", waiting[0].key) not in still_to_mention:
            yield waiting.pop(0)


def _mentions(block: Block) -> list[str]:
    """List the targets of the references in a paragraph. Other blocks have none that count."""
    if not isinstance(block, Paragraph):
        return []
    return [span.target for span in rich(block.text) if isinstance(span, Reference)]


def _computed_table(edition: Edition, words: list[str]) -> Table:
    """Work out the table that the prose names. `words` are its name and then its arguments."""
    name, *arguments = words
    if name == "figure-index":
        return appendices.figure_index(edition.bound_figures)
    if name not in _TABLES:
        raise unknown("table", name, _TABLES)
    return _TABLES[name](edition.options.units, *arguments)


def _insert(words: list[str]) -> Iterable[Block]:
    """Return the blocks for an "@insert". The list of references is the only one."""
    if words != ["references"]:
        raise unknown("insertion", " ".join(words), ["references"])
    return appendices.references()

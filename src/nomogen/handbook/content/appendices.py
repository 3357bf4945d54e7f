"""The tables and lists of the appendices, which print the contents of the catalogue."""

import re
from collections.abc import Iterable, Iterator, Sequence
from math import inf
from typing import TypeVar

from nomogen.drawing.type.notation import NO_BREAK, R_SQUARED, equation, symbol
from nomogen.drawing.type.phrases import unbroken
from nomogen.drawing.type.text import Rich, Text, italic, joined, plain, raised, rich
from nomogen.english import capitalised
from nomogen.figure_spec import FigureSpec
from nomogen.handbook.blocks import Block, Paragraph, Row, Subhead, Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.handbook.content.flywheel import as_printed
from nomogen.handbook.inline import folio, reference, target, with_indices
from nomogen.handbook.where_clause import band
from nomogen.relations.built import EVERY_VALUE
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import scatter
from nomogen.relations.relation import Correction, Relation, Source
from nomogen.relations.units import System

T = TypeVar("T")

_SMALL_GROUP = 3  # sources with no more entries than this are not sorted by size


def figure_index(figures: Sequence[FigureSpec]) -> Table:
    """Tabulate the published figures, each with the number and page of our version of it."""
    entries = sorted(
        (number, figure.id, figure.title, source)
        for figure in figures
        for source, number in _originals(figure.original)
    )
    rows: list[Row] = []
    for source, own in _by_source((catalogue().source(entry[-1]), entry) for entry in entries):
        rows.append(Subhead(source.short))
        for number, key, title, _ in own:
            ours = reference("figure", key, "", "number"), folio(target("figure", key))
            rows.append((str(number), title, *ours))
    columns = (
        TableColumn("Theirs", "right"),
        TableColumn("Subject"),
        TableColumn("Ours", "right"),
        TableColumn("Page", "right"),
    )
    return Table("", columns, tuple(rows))


def relations(system: System) -> Table:
    """Tabulate every relation by source, with its published statistics and ours."""
    columns = (
        TableColumn("Place"),
        TableColumn("Relation"),
        TableColumn("Subject"),
        TableColumn(R_SQUARED, "point", "As fitted"),
        TableColumn("Units", "point", "As fitted"),
        TableColumn("±1σ", "point", "As fitted"),
        TableColumn("Units", "point", "Ours"),
        TableColumn("±1σ", "centre", "Ours"),
    )
    rows: list[Row] = []
    for source, own in _by_source((r.source, r) for r in catalogue().relations.values()):
        printed = (as_printed(r) for r in own if not _is_own_definition(r))
        rows += [Subhead(source.short), *map(_relation_row, printed)]
    return Table("", columns, tuple(rows))


def built(system: System, name: str, *quantities: str) -> Table:
    """Tabulate the built units of the table `name`, in order of the first quantity.

    A column of text, such as the maker, appears only if some unit has a value for it.
    """
    units = sorted(catalogue().table(name).rows, key=lambda u: u.values.get(quantities[0], inf))
    texts = {
        "Year": [str(unit.year or "") for unit in units],
        "Country": [unit.country for unit in units],
        "Maker": [unit.maker for unit in units],
        "Kind": [unit.texts.get("kind", "") for unit in units],
    }
    texts = {head: column for head, column in texts.items() if any(column)}
    columns = (
        TableColumn("Name"),
        *map(TableColumn, texts),
        *(cells.column(q, system) for q in quantities),
    )
    rows = tuple(
        (
            cells.flagged(unit.name, EVERY_VALUE in unit.flagged),
            *(column[number] for column in texts.values()),
            *(cells.built_value(unit, quantity, system) for quantity in quantities),
        )
        for number, unit in enumerate(units)
    )
    return Table("", columns, rows)


def flags(system: System, *names: str) -> Table:
    """Tabulate why built units are flagged as suspect. Units that share a reason share a row.

    Each of `names` is a table's id and its subhead, as "bulb=Bulb_turbines".
    """
    rows: list[Row] = []
    seen = set()  # a plant's flag is repeated in its table of water passages
    for name, heading in (pair.split("=") for pair in names):
        units_by_reason: dict[str, list[str]] = {}
        for unit in catalogue().table(name).rows:
            if unit.flagged and (unit.name, unit.reason) not in seen:
                seen.add((unit.name, unit.reason))
                units_by_reason.setdefault(unit.reason, []).append(unit.name)
        if units_by_reason:
            rows.append(Subhead(heading.replace("_", " ")))
        for reason, units in units_by_reason.items():
            rows.append((", ".join(units), with_indices(reason)))
    return Table("", (TableColumn("Name"), TableColumn("Why it is flagged")), tuple(rows))


def corrections(system: System) -> Table:
    """Tabulate by source the places where we depart from the published text, with the evidence."""
    of_relations = ((r.source, c) for r in catalogue().relations.values() for c in r.corrections)
    rows: list[Row] = []
    for source, own in _by_source([*of_relations, *catalogue().corrections]):
        rows += [Subhead(source.short), *_correction_rows(own)]
    heads = ("Place", "The text as available reads", "Used here", "Evidence")
    return Table("", tuple(map(TableColumn, heads)), tuple(rows))


def notes(system: System) -> Table:
    """Tabulate the notes on the relations by source. Relations that share a note share a row."""
    rows: list[Row] = []
    for source, own in _by_source((r.source, r) for r in catalogue().relations.values()):
        relations_by_note: dict[str, list[Relation]] = {}
        for relation in own:
            caution = relation.caution if relation.unsound else ""
            if note := f"{caution} {relation.note}".strip():
                relations_by_note.setdefault(note, []).append(relation)
        if relations_by_note:
            rows.append(Subhead(source.short))
        for note, alike in relations_by_note.items():
            rows.append((with_indices(_names_of(alike)), with_indices(note)))
    return Table("", (TableColumn("Relation"), TableColumn("Note")), tuple(rows))


def references() -> Iterator[Block]:
    """Yield the full reference of every source, in alphabetical order."""
    for source in sorted(catalogue().sources.values(), key=lambda s: s.reference.casefold()):
        yield Paragraph(cells.reference_entry(source.reference), "reference")


def _originals(original: str) -> Iterator[tuple[str, int]]:
    """Yield the source and each number from a citation such as "Source (year), Figs. 3 and 4"."""
    source, _, numbers = original.partition("Fig")
    for number in re.findall(r"\d+", numbers):
        yield source.strip(" ,"), int(number)


def _by_source(pairs: Iterable[tuple[Source, T]]) -> list[tuple[Source, list[T]]]:
    """Group the items by source, with the largest group first.

    Small groups stay in the order given, which keeps those on one subject together.
    """
    grouped: dict[Source, list[T]] = {}
    for source, item in pairs:
        grouped.setdefault(source, []).append(item)
    return sorted(grouped.items(), key=lambda pair: -max(len(pair[1]), _SMALL_GROUP))


def _relation_row(relation: Relation) -> tuple[Text, ...]:
    """Return a relation's row. A raised letter after r² marks it as weak (w) or unsound (u)."""
    r2 = "" if relation.r2 is None else f"{relation.r2:.2f}"
    standing = "" if relation.standing == "sound" else relation.standing[0]
    ours = scatter(catalogue(), relation)
    return (
        with_indices(re.sub(r" (?=\d+$)", NO_BREAK, capitalised(relation.place))),
        rich(equation(relation), _other_units(relation)),
        with_indices(_subject(relation)),
        rich(r2, raised(italic(standing))),
        str(relation.count or ""),
        cells.deviation_as_printed(relation.deviation) if relation.deviation else "",
        str(ours.count or "") if ours else "",
        band(relation),
    )


def _is_own_definition(relation: Relation) -> bool:
    """Whether the two sides print alike, as for a ratio whose symbol is its own formula."""
    left, _, right = plain(equation(relation)).partition(" = ")
    return left == right


def _subject(relation: Relation) -> str:
    """Say which machines a relation covers, and over what period if that is known.

    They are taken from the end of a title such as "Bulb length from power, bulb turbines".
    """
    machines = re.search(r", ([^,]*(?:turbines|powerhouses|wheels)\b.*)", relation.title)
    scope = machines[1] if machines else relation.title
    if machines and scope == relation.place:  # the place is already in its own column
        scope = relation.title[: machines.start()]
    if relation.period is None:
        return capitalised(scope)
    scope = re.sub(r" turbines( of [\d–]+)?", "", scope)
    return f"{capitalised(scope)}, {relation.period[0]}–{relation.period[1]}"


def _names_of(alike: Sequence[Relation]) -> str:
    """Name the relations: by equation number where there is one, and otherwise by title."""
    names = (capitalised(r.place) if "Eq." in r.place else r.title for r in alike)
    return "; ".join(dict.fromkeys(names)).replace("; Eq.", ",")


def _other_units(relation: Relation) -> Rich:
    """List the relation's units that differ from the SI ones in the list of symbols."""
    measured = (q for q in (relation.output, *relation.inputs) if relation.unit_of(q).symbol)
    odd = [q for q in measured if relation.unit_of(q) != q.si]
    named = [rich(symbol(q), unbroken(f" ({relation.unit_of(q).symbol})")) for q in odd]
    return rich("; ", joined(", ", named)) if named else ()


def _correction_rows(own: Sequence[Correction]) -> Iterator[Row]:
    """Yield a row for each distinct correction, naming all the places where it applies."""
    places: dict[tuple[str, str, str], list[str]] = {}
    for each in own:
        places.setdefault((each.printed, each.used, each.reason), []).append(each.place)
    for texts, where in places.items():
        yield tuple(map(with_indices, ("; ".join(dict.fromkeys(where)), *texts)))

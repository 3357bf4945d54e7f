"""The tables and lists of the appendices: the catalogue itself, in print."""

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

_FEW = 3


def figure_index(figures: Sequence[FigureSpec]) -> Table:
    """From each published figure to ours. `original` reads as "Source (year), Fig. 3"."""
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
        printed = (as_printed(r) for r in own if not _only_names(r))
        rows += [Subhead(source.short), *map(_relation, printed)]
    return Table("", columns, tuple(rows))


def built(system: System, name: str, *quantities: str) -> Table:
    """In order of the first quantity. Text columns appear only if the table has them."""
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
            unit.name + cells.FLAG * (EVERY_VALUE in unit.flagged),
            *(column[number] for column in texts.values()),
            *(cells.of_unit(unit, quantity, system) for quantity in quantities),
        )
        for number, unit in enumerate(units)
    )
    return Table("", columns, rows)


def flags(system: System, *names: str) -> Table:
    """Rows that share a reason are named together. Each name is "table=its_heading"."""
    rows: list[Row] = []
    told = set()  # a plant's flag follows it into its table of water passages
    for name, heading in (pair.split("=") for pair in names):
        reasons: dict[str, list[str]] = {}
        for unit in catalogue().table(name).rows:
            if unit.flagged and (unit.name, unit.reason) not in told:
                told.add((unit.name, unit.reason))
                reasons.setdefault(unit.reason, []).append(unit.name)
        rows += [Subhead(heading.replace("_", " "))] * bool(reasons)
        rows += [(", ".join(dict.fromkeys(u)), with_indices(why)) for why, u in reasons.items()]
    return Table("", (TableColumn("Name"), TableColumn("Why it is flagged")), tuple(rows))


def corrections(system: System) -> Table:
    of_relations = ((r.source, c) for r in catalogue().relations.values() for c in r.corrections)
    rows: list[Row] = []
    for source, own in _by_source([*of_relations, *catalogue().corrections]):
        rows += [Subhead(source.short), *_corrections(own)]
    heads = ("Place", "The text as available reads", "Used here", "Evidence")
    return Table("", tuple(map(TableColumn, heads)), tuple(rows))


def notes(system: System) -> Table:
    rows: list[Row] = []
    for source, own in _by_source((r.source, r) for r in catalogue().relations.values()):
        remarks: dict[str, list[Relation]] = {}
        for relation in own:
            if remark := f"{relation.unsound and relation.caution} {relation.note}".strip():
                remarks.setdefault(remark, []).append(relation)
        rows += [Subhead(source.short)] * bool(remarks)
        rows += [(with_indices(_named(alike)), with_indices(why)) for why, alike in remarks.items()]
    return Table("", (TableColumn("Relation"), TableColumn("Note")), tuple(rows))


def references() -> Iterator[Block]:
    for source in sorted(catalogue().sources.values(), key=lambda s: s.reference.casefold()):
        yield Paragraph(cells.reference_entry(source.reference), "reference")


def _originals(original: str) -> Iterator[tuple[str, int]]:
    source, _, numbers = original.partition("Fig")
    for number in re.findall(r"\d+", numbers):
        yield source.strip(" ,"), int(number)


def _by_source(pairs: Iterable[tuple[Source, T]]) -> list[tuple[Source, list[T]]]:
    """The largest first. Small ones keep their order, which keeps a subject together."""
    grouped: dict[Source, list[T]] = {}
    for source, item in pairs:
        grouped.setdefault(source, []).append(item)
    return sorted(grouped.items(), key=lambda pair: -max(len(pair[1]), _FEW))


def _relation(relation: Relation) -> tuple[Text, ...]:
    r2 = "" if relation.r2 is None else f"{relation.r2:.2f}"
    standing = "" if relation.standing == "sound" else relation.standing[0]
    ours = scatter(catalogue(), relation)
    return (
        with_indices(re.sub(r" (?=\d+$)", NO_BREAK, capitalised(relation.place))),
        rich(equation(relation), _odd_units(relation)),
        with_indices(_subject(relation)),
        rich(r2, raised(italic(standing))),
        str(relation.count or ""),
        cells.tabulated(relation.deviation) if relation.deviation else "",
        str(ours.count or "") if ours else "",
        band(relation),
    )


def _only_names(relation: Relation) -> bool:
    """A ratio whose symbol is its own formula."""
    left, _, right = plain(equation(relation)).partition(" = ")
    return left == right


def _subject(relation: Relation) -> str:
    """The machines, from a title such as "Bulb length from power, bulb turbines", and period."""
    machines = re.search(r", ([^,]*(?:turbines|powerhouses|wheels)\b.*)", relation.title)
    scope = machines[1] if machines else relation.title
    if machines and scope == relation.place:  # which has its own column
        scope = relation.title[: machines.start()]
    if relation.period is None:
        return capitalised(scope)
    scope = re.sub(r" turbines( of [\d–]+)?", "", scope)
    return f"{capitalised(scope)}, {relation.period[0]}–{relation.period[1]}"


def _named(alike: Sequence[Relation]) -> str:
    """By number if it has one, and otherwise by title."""
    names = (capitalised(r.place) if "Eq." in r.place else r.title for r in alike)
    return "; ".join(dict.fromkeys(names)).replace("; Eq.", ",")


def _odd_units(relation: Relation) -> Rich:
    """The units that differ from the SI ones in the list of symbols."""
    measured = (q for q in (relation.output, *relation.inputs) if relation.unit_of(q).symbol)
    odd = [q for q in measured if relation.unit_of(q) != q.si]
    named = [rich(symbol(q), unbroken(f" ({relation.unit_of(q).symbol})")) for q in odd]
    return rich("; ", joined(", ", named)) if named else ()


def _corrections(own: Sequence[Correction]) -> Iterator[Row]:
    places: dict[tuple[str, str, str], list[str]] = {}
    for each in own:
        places.setdefault((each.printed, each.used, each.reason), []).append(each.place)
    for texts, where in places.items():
        yield tuple(map(with_indices, ("; ".join(dict.fromkeys(where)), *texts)))

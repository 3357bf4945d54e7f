"""Equations with their sources and statistics, as the table under a chart."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from nomogen.chart.experience.bands import deviation_text, factor_text, measured_scatter, share_text
from nomogen.chart.phrases import EQUALS, period_text, short_name
from nomogen.chart.plot import Facts, LegendColumn, Swatch
from nomogen.drawing.type.notation import NO_BREAK, R_SQUARED, equation, symbol
from nomogen.drawing.type.phrases import glued, listed
from nomogen.drawing.type.text import Rich, Text, joined, rich
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import cases
from nomogen.relations.numbers import trimmed
from nomogen.relations.relation import Relation

_NAME = LegendColumn("")
_EQUATION = LegendColumn("Equation")
_SOURCE = LegendColumn("Source")
_R2 = LegendColumn(R_SQUARED, "centre", rich(R_SQUARED, EQUALS))
_COUNT = LegendColumn("Units fitted", "centre", before=f"units:{NO_BREAK}")
_PERIOD = LegendColumn("Period", "centre")
_DEVIATION = LegendColumn("Published ±1σ", "centre", f"published ±1σ:{NO_BREAK}")
_FACTOR = LegendColumn("Measured ±1σ", "centre", f"measured ±1σ:{NO_BREAK}")
_SHARE = LegendColumn("It holds", "right", "it holds ")
_CASES = LegendColumn("Cases fitted", "centre", f"cases:{NO_BREAK}")
_OWED: dict[LegendColumn, Text] = {_R2: R_SQUARED, _COUNT: "count", _PERIOD: "period"}
_UNRANGED = "‡"


@dataclass(frozen=True)
class EquationRow:
    """An `unranged` curve is drawn across something other than the data behind it."""

    relation: Relation
    swatch: Swatch
    name: Text
    unranged: bool = False


def facts(
    rows: Sequence[EquationRow], catalogue: Catalogue, original: str, measured: bool
) -> tuple[Facts, list[Text], list[Text]]:
    """The table; the sentences on its source, units and gaps; and its footnotes."""
    sources = {row.relation.source.short for row in rows}
    source = sources.pop() if len(sources) == 1 else ""
    cells = [
        _published(row, bool(source)) | (_measured(row.relation, catalogue) if measured else {})
        for row in rows
    ]
    every = dict.fromkeys(column for row in cells for column in row)
    columns = tuple(column for column in every if any(row.get(column) for row in cells))
    table = tuple(
        (row.swatch, tuple(texts.get(column, "") for column in columns))
        for row, texts in zip(rows, cells, strict=True)
    )
    if cases(row.relation for row in rows) == "cases":
        columns = tuple(_CASES if column is _COUNT else column for column in columns)
    sentences = [_provenance(source, original), _units(rows)]
    if not is_formula(row.relation for row in rows):
        sentences.append(_lacking(cells))
    return Facts(columns, table), sentences, list(_footnotes(rows))


def is_formula(relations: Iterable[Relation]) -> bool:
    """Whether they are definitions or a user's rules, of which no statistics are expected."""
    return all(
        r.nature == "definition" or (r.nature == "rule" and cases([r]) == "cases")
        for r in relations
    )


def about_corrections(rows: Sequence[EquationRow]) -> Text:
    names = (row.name or short_name(row.relation) for row in rows if row.relation.corrections)
    if not (distinct := list(dict.fromkeys(names))):
        return ""
    which = rich(" (", joined("; ", distinct), ")") if len(rows) > 1 else ""
    return rich("Where the source is misprinted or unclear", which, ", our own reading is used.")


def _published(row: EquationRow, source_is_given: bool) -> dict[LegendColumn, Text]:
    relation = row.relation
    marks = _UNRANGED * row.unranged
    cited = glued(relation.place if source_is_given else relation.citation)
    return {
        _NAME: row.name,
        _EQUATION: rich(equation(relation), "" if cited or not marks else f"{NO_BREAK}{marks}"),
        _SOURCE: NO_BREAK.join(filter(None, (cited, marks))) if cited else "",
        _R2: r2_text(relation.r2),
        _COUNT: f"{relation.count:,}" if relation.count else "",
        _PERIOD: period_text(relation),
        _DEVIATION: deviation_text(relation),
    }


def r2_text(r2: float | None) -> str:
    if r2 is None:
        return ""
    return trimmed(r2, 1) if r2 < 0.01 else f"{r2:.3f}" if r2 > 0.99 else f"{r2:.2f}"


def _measured(relation: Relation, catalogue: Catalogue) -> dict[LegendColumn, Text]:
    found = measured_scatter(catalogue, relation)
    if found is None or found.share is None or found.count is None:
        return {}
    return {_FACTOR: factor_text(found.factor), _SHARE: share_text(found.share, found.count)}


def _provenance(source: str, original: str) -> str:
    if source and original.startswith(f"{source}, "):
        figure = glued(original.removeprefix(f"{source}, "))
        return f"Source: {source}, to whose {figure} this chart corresponds."
    sentences = (
        source and f"Source: {source.rstrip('.')}.",
        original and f"This chart corresponds to {glued(original)}.",
    )
    return " ".join(filter(None, sentences))


def _lacking(cells: Sequence[Mapping[LegendColumn, Text]]) -> Text:
    if any(len({bool(row[column]) for row in cells}) > 1 for column in _OWED):
        return "Where a statistic is missing, none is stated."
    never = [word for column, word in _OWED.items() if not cells[0][column]]
    return rich("No ", listed(never, "or"), " is stated.") if never else ""


def _footnotes(rows: Sequence[EquationRow]) -> Iterator[Text]:
    yield about_corrections(rows)
    if any(row.unranged for row in rows):
        yield (
            f"{_UNRANGED}{NO_BREAK}The range of its data is not stated: "
            "the ends of the line are not limits of use."
        )


def _units(rows: Sequence[EquationRow]) -> Text:
    """Those that the equations take. Where a quantity has two, the rarer names its users."""
    distinct = list({row.relation: row for row in rows}.values())
    users: dict[tuple[str, int], dict[str, list[EquationRow]]] = {}
    for row in distinct:
        met: list[str] = []  # two quantities of one equation may share a symbol
        for quantity in (row.relation.output, *row.relation.inputs):
            met.append(quantity.symbol)
            if unit := row.relation.unit_of(quantity).symbol:
                key = quantity.symbol, met.count(quantity.symbol)
                users.setdefault(key, {}).setdefault(unit, []).append(row)
    parts = []
    for (written, _), by_unit in users.items():
        usual, *odd = sorted(by_unit, key=lambda unit: -len(by_unit[unit]))
        others = [rich(in_unit(unit), " for ", _owners(by_unit[unit], distinct)) for unit in odd]
        aside = rich(" (", joined("; ", others), ")") if others else ()
        parts.append(rich(symbol(written), NO_BREAK, in_unit(usual), aside))
    takes = "The equations take " if len(distinct) > 1 else "The equation takes "
    return rich(takes, joined(", ", parts), ".") if parts else ""


def in_unit(unit: str) -> str:
    return unit if unit == "dimensionless" else f"in {unit}".replace(" ", NO_BREAK)


def _owners(using: Sequence[EquationRow], rows: Sequence[EquationRow]) -> Rich:
    """By source, or by name where the source's other equations differ."""
    names = (
        row.relation.source.short
        if all(other in using for other in rows if other.relation.source == row.relation.source)
        else row.name or short_name(row.relation)
        for row in using
    )
    return listed(list(dict.fromkeys(names)))

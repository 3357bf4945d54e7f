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
# The statistics that a source is expected to state, and what a note calls each if it is missing.
_EXPECTED: dict[LegendColumn, Text] = {_R2: R_SQUARED, _COUNT: "count", _PERIOD: "period"}
_NO_RANGE_MARK = "‡"


@dataclass(frozen=True)
class EquationRow:
    """One row of the table: a relation, with the swatch and the name of its curve."""

    relation: Relation
    swatch: Swatch
    name: Text
    range_unknown: bool = False
    """Whether the curve is drawn across something other than the range of its data."""


def facts(
    rows: Sequence[EquationRow], catalogue: Catalogue, original: str, measured: bool
) -> tuple[Facts, list[Text], list[Text]]:
    """The table, the sentences on its source, units and gaps, and its footnotes.

    `original` is the published figure that the chart corresponds to. If `measured`, the table
    also gives the scatter of the built units. A column with no values is left out.
    """
    sources = {row.relation.source.short for row in rows}
    common_source = sources.pop() if len(sources) == 1 else ""
    cells = []
    for row in rows:
        row_cells = _published_cells(row, has_common_source=bool(common_source))
        if measured:
            row_cells |= _measured_cells(row.relation, catalogue)
        cells.append(row_cells)
    all_columns = dict.fromkeys(column for row_cells in cells for column in row_cells)
    columns = tuple(column for column in all_columns if any(each.get(column) for each in cells))
    table = tuple(
        (row.swatch, tuple(row_cells.get(column, "") for column in columns))
        for row, row_cells in zip(rows, cells, strict=True)
    )
    if cases(row.relation for row in rows) == "cases":
        columns = tuple(_CASES if column is _COUNT else column for column in columns)
    sentences = [_about_source(common_source, original), _about_units(rows)]
    if not are_formulas(row.relation for row in rows):
        sentences.append(_about_missing_statistics(cells))
    return Facts(columns, table), sentences, list(_footnotes(rows))


def are_formulas(relations: Iterable[Relation]) -> bool:
    """Whether they are all definitions or a user's rules, of which no statistics are expected."""
    return all(
        relation.nature == "definition"
        or (relation.nature == "rule" and cases([relation]) == "cases")
        for relation in relations
    )


def about_corrections(rows: Sequence[EquationRow]) -> Text:
    """The sentence that says which equations we have corrected. It is empty if none."""
    names = (row.name or short_name(row.relation) for row in rows if row.relation.corrections)
    if not (distinct := list(dict.fromkeys(names))):
        return ""
    which = rich(" (", joined("; ", distinct), ")") if len(rows) > 1 else ""
    return rich("Where the source is misprinted or unclear", which, ", our own reading is used.")


def r2_text(r2: float | None) -> str:
    """r² to two decimals, or to more where two would round it to about 0 or 1."""
    if r2 is None:
        return ""
    if r2 < 0.01:
        return trimmed(r2, 1)
    if r2 > 0.99:
        return f"{r2:.3f}"
    return f"{r2:.2f}"


def in_unit(unit: str) -> str:
    """The words that follow a symbol to give its unit: "in m", or "dimensionless"."""
    return unit if unit == "dimensionless" else f"in {unit}".replace(" ", NO_BREAK)


def _published_cells(row: EquationRow, has_common_source: bool) -> dict[LegendColumn, Text]:
    """The cells that come from the source. A source that all rows share is named in the notes."""
    relation = row.relation
    cited = glued(relation.place if has_common_source else relation.citation)
    mark = f"{NO_BREAK}{_NO_RANGE_MARK}" if row.range_unknown else ""
    # The mark follows the citation, or the equation if there is no citation.
    return {
        _NAME: row.name,
        _EQUATION: rich(equation(relation), "" if cited else mark),
        _SOURCE: cited + mark if cited else "",
        _R2: r2_text(relation.r2),
        _COUNT: f"{relation.count:,}" if relation.count else "",
        _PERIOD: period_text(relation),
        _DEVIATION: deviation_text(relation),
    }


def _measured_cells(relation: Relation, catalogue: Catalogue) -> dict[LegendColumn, Text]:
    found = measured_scatter(catalogue, relation)
    if found is None or found.share is None or found.count is None:
        return {}
    return {_FACTOR: factor_text(found.factor), _SHARE: share_text(found.share, found.count)}


def _about_source(source: str, original: str) -> str:
    """Name the common source, and the published figure that the chart corresponds to."""
    if source and original.startswith(f"{source}, "):
        figure = glued(original.removeprefix(f"{source}, "))
        return f"Source: {source}, to whose {figure} this chart corresponds."
    sentences = []
    if source:
        sentences.append(f"Source: {source.rstrip('.')}.")
    if original:
        sentences.append(f"This chart corresponds to {glued(original)}.")
    return " ".join(sentences)


def _about_missing_statistics(cells: Sequence[Mapping[LegendColumn, Text]]) -> Text:
    """Explain the gaps in the table, or name the statistics that no row has."""
    never_stated = []
    for column, word in _EXPECTED.items():
        is_stated = [bool(row[column]) for row in cells]
        if not any(is_stated):
            never_stated.append(word)
        elif not all(is_stated):
            return "Where a statistic is missing, none is stated."
    return rich("No ", listed(never_stated, "or"), " is stated.") if never_stated else ""


def _footnotes(rows: Sequence[EquationRow]) -> Iterator[Text]:
    yield about_corrections(rows)
    if any(row.range_unknown for row in rows):
        yield (
            f"{_NO_RANGE_MARK}{NO_BREAK}The range of its data is not stated: "
            "the ends of the line are not limits of use."
        )


def _about_units(rows: Sequence[EquationRow]) -> Text:
    """The sentence that gives the units which the equations take.

    Where equations differ in a quantity's unit, the rarer unit is followed by those that use it.
    """
    distinct = list({row.relation: row for row in rows}.values())
    parts = []
    for (written, _), rows_by_unit in _units_by_symbol(distinct).items():
        usual, *rarer = sorted(rows_by_unit, key=lambda unit: -len(rows_by_unit[unit]))
        exceptions = [
            rich(in_unit(unit), " for ", _names_of(rows_by_unit[unit], distinct)) for unit in rarer
        ]
        aside = rich(" (", joined("; ", exceptions), ")") if exceptions else ()
        parts.append(rich(symbol(written), NO_BREAK, in_unit(usual), aside))
    opening = "The equations take " if len(distinct) > 1 else "The equation takes "
    return rich(opening, joined(", ", parts), ".") if parts else ""


def _units_by_symbol(
    rows: Sequence[EquationRow],
) -> dict[tuple[str, int], dict[str, list[EquationRow]]]:
    """For each symbol, the rows that take it in each unit.

    Two quantities of one equation may share a symbol, so a key also counts which of them it is.
    """
    found: dict[tuple[str, int], dict[str, list[EquationRow]]] = {}
    for row in rows:
        symbols_so_far: list[str] = []
        for quantity in (row.relation.output, *row.relation.inputs):
            symbols_so_far.append(quantity.symbol)
            if unit := row.relation.unit_of(quantity).symbol:
                key = quantity.symbol, symbols_so_far.count(quantity.symbol)
                found.setdefault(key, {}).setdefault(unit, []).append(row)
    return found


def _names_of(some: Sequence[EquationRow], rows: Sequence[EquationRow]) -> Rich:
    """List some of the rows: by their source if they include all of its rows, or else by name."""
    names: list[Text] = []
    for row in some:
        same_source = (other for other in rows if other.relation.source == row.relation.source)
        if all(other in some for other in same_source):
            names.append(row.relation.source.short)
        else:
            names.append(row.name or short_name(row.relation))
    return listed(list(dict.fromkeys(names)))

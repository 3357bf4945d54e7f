"""A figure's caption as plain text: all that its reader loses with its notes."""

from collections.abc import Iterator

from msgspec.structs import replace

from nomogen.chart import phrases
from nomogen.chart.compose import account as chart_account
from nomogen.chart.experience.bands import deviation_text, factor_text, measured_scatter
from nomogen.chart.experience.equation_table import in_unit, r2_text
from nomogen.drawing.account import Account
from nomogen.drawing.options import Options
from nomogen.drawing.type.notation import NO_BREAK, equation, symbol, with_symbols
from nomogen.drawing.type.phrases import listed
from nomogen.drawing.type.text import Rich, Text, joined, plain, rich
from nomogen.figure_spec import FigureSpec
from nomogen.figures import named_in_errors, problem_spec
from nomogen.relations.evidence import cases, data_ranges
from nomogen.relations.relation import Relation


def caption_of(figure: FigureSpec, options: Options) -> str:
    """The caption, with a line each for the title, equations, symbols, cautions and remarks."""
    account_of = chart_account if figure.kind == "chart" else _nomograph_account
    with named_in_errors(figure, options):
        account = account_of(figure, options)
    named = [(name or phrases.short_name(r), r) for name, r in account.relations]
    lines = (
        f"{figure.title.rstrip('.')}.",
        *(_cited(name, relation, figure, options) for name, relation in account.relations),
        _symbols([relation for _, relation in account.relations]),
        *phrases.cautions(named),
        joined(" ", [remark for remark in account.remarks if remark]),
        f"It corresponds to {figure.original}." if figure.original else "",
        account.credit if account.other_sources else "",
    )
    return "\n".join(_as_plain_text(line) for line in lines if line)


def _cited(name: Text, relation: Relation, figure: FigureSpec, options: Options) -> Rich:
    """One equation with its units, its source and its statistics."""
    units = [
        rich(symbol(quantity), " ", in_unit(unit))
        for quantity in (relation.output, *relation.inputs)
        if (unit := relation.unit_of(quantity).symbol)
    ]
    taking = rich(", with ", listed(units)) if units else ""
    stated = rich(name, ": " if name else "", equation(relation), taking)
    statistics = ", ".join(filter(None, _statistics(relation, figure, options)))
    parts = (stated, relation.citation.rstrip("."), statistics)
    return rich(joined("; ", [part for part in parts if part]), ".")


def _statistics(relation: Relation, figure: FigureSpec, options: Options) -> Iterator[str]:
    """The r², count, period and scatter of a relation. One that is not known may be empty."""
    yield "" if relation.r2 is None else f"r² = {r2_text(relation.r2)}"
    yield f"{relation.count:,} {cases([relation])}" if relation.count else ""
    yield phrases.period_text(relation)
    measured = measured_scatter(figure.catalogue, relation)
    if measured and options.band != "published":
        yield f"±1σ {factor_text(measured.factor)}"
    elif relation.deviation:
        yield f"±1σ as published {deviation_text(relation)}"


def _symbols(relations: list[Relation]) -> Text:
    used = {q.id: q for relation in relations for q in (relation.output, *relation.inputs)}
    meanings = [rich(symbol(q), f" = {q.name}") for q in used.values() if q.name != q.symbol]
    return rich(joined("; ", meanings), ".") if meanings else ""


def _nomograph_account(figure: FigureSpec, options: Options) -> Account:
    """A nomograph's relations, with remarks on their limits, its fixed values and its notes."""
    relations, known = problem_spec(figure).relations, figure.catalogue
    remarks: list[Text] = []
    for relation in relations:
        whose = rich(symbol(relation.output), ": ") if len(relations) > 1 else ""
        sentences = [text for text in (_limits(relation, figure, options), relation.note) if text]
        if sentences:
            remarks.append(rich(whose, joined(" ", sentences)))
    for name, value in figure.body.get("fixed", {}).items():
        quantity = known.quantity(name)
        remarks.append(
            f"{quantity.name} is fixed at {quantity.format_given(value, options.units)}."
        )
    remarks += [with_symbols(note, known.quantities) for note in figure.body.get("notes", ())]
    return Account(tuple(("", relation) for relation in relations), remarks=tuple(remarks))


def _limits(relation: Relation, figure: FigureSpec, options: Options) -> Text:
    limits = {name: span for part in relation.using for name, span in part.limits.items()}
    limits |= data_ranges(figure.catalogue, relation)
    spans = [
        rich(symbol(q), " from ", " to ".join(q.format(end, options.units) for end in limits[q.id]))
        for q in relation.inputs
        if q.id in limits
    ]
    return rich("Use it only for ", listed(spans), ".") if spans else ""


def _as_plain_text(text: Text) -> str:
    """The text on one line, with ordinary spaces.

    An exponent such as 1/2 is split at its slash, so that `plain` puts it in brackets.
    """
    spans = []
    for span in rich(text):
        parts = span.text.partition("/") if span.level > 0 else [span.text]
        spans += [replace(span, text=part) for part in parts if part]
    return " ".join(plain(tuple(spans)).replace(NO_BREAK, " ").split())

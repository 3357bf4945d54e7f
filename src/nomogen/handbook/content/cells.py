"""Numbers, heads and citations as the book's tables and prose write them."""

import re
from collections.abc import Iterable

from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import unbroken
from nomogen.drawing.type.text import Rich, Text, italic, rich, rooted
from nomogen.english import capitalised
from nomogen.handbook.blocks import Align, TableColumn
from nomogen.handbook.inline import reference, with_indices
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.built import BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import rounded, trimmed
from nomogen.relations.relation import Relation
from nomogen.relations.units import System, convert

NONE = "—"
FLAG = "†"


def unit_of(name: str, system: System) -> str:
    return catalogue().quantity(name).shown_in(system).symbol


def number(name: str, value: float | None, system: System, digits: int = 3) -> str:
    """A result, with no unit."""
    if value is None:
        return NONE
    return rounded(catalogue().quantity(name).shown(value, system), digits)


def recorded(name: str, value: float | None, system: System, digits: int = 6) -> str:
    """A value as its source has it, or to three figures where it has to be converted."""
    quantity = catalogue().quantity(name)
    if value is None or quantity.shown_in(system) != quantity.si:
        return number(name, value, system)
    return trimmed(quantity.shown(value, system), digits)


def of_unit(unit: BuiltUnit, name: str, system: System) -> str:
    """A built unit's value, with a dagger if it is suspect."""
    return recorded(name, unit.values.get(name), system) + FLAG * (name in unit.flagged)


def brief(name: str, value: float, system: System, digits: int = 3) -> str:
    return trimmed(catalogue().quantity(name).shown(value, system), digits)


def amount(name: str, values: Iterable[float], system: System, digits: int = 3) -> str:
    """One value or a range, with its unit, as "18 to 120 m"."""
    *first, last = (brief(name, value, system, digits) for value in values)
    return " to ".join([*first, unbroken(f"{last} {unit_of(name, system)}".rstrip())])


def percent(share: float, decimals: int = 0) -> str:
    return f"{100 * share:.{decimals}f}"


def column(name: str, system: System, over: Text = "", align: Align = "point") -> TableColumn:
    """Headed by a quantity's symbol and unit."""
    unit = unit_of(name, system)
    head = rich(symbol(catalogue().quantity(name)), f" ({unbroken(unit)})" if unit else "")
    return TableColumn(head, align, over)


def type_title(turbine: str) -> str:
    return capitalised(TYPE_NAMES[turbine])


def cited(relation: Relation) -> Rich:
    """Its number in this book if it is displayed, and otherwise its source."""
    return reference("equation", relation.id, relation.citation, "capital")


def published_deviation(relation: Relation, system: System) -> str:
    """As printed if its unit leads in this edition, and otherwise converted."""
    if relation.deviation is None:
        return NONE
    output = relation.output
    unit = output.shown_in(system)
    value = convert(relation.deviation, relation.unit_of(output), unit)
    written = tabulated(value) if unit == relation.unit_of(output) else rounded(value)
    return f"{written} {unit.symbol}".rstrip()


def tabulated(deviation: float) -> str:
    """Standard deviations are published to two decimals, and keep their last zero."""
    return f"{deviation:,.2f}"


def reference_parts(reference: str) -> tuple[str, str, str]:
    """Authors with year, title and the rest; the title is empty where it cannot be told."""
    parts = re.fullmatch(r"([^()]+ \(\d{4}\)\. )([^.]+\.)(.*)", reference)
    return (parts[1], parts[2], parts[3]) if parts else (reference, "", "")


def reference_entry(reference: str) -> Rich:
    authors, title, rest = reference_parts(reference)
    return rich(authors, italic(title), rest)


def with_symbols(title: str) -> Rich:
    """A method's title, in which a capital letter that stands alone is a symbol."""
    spans: list[Text] = []
    for number, part in enumerate(re.split(r"(√?\b[A-Z]\b)", title)):
        if number % 2:
            spans.append(rooted(symbol(part[1])) if part.startswith("√") else symbol(part))
        else:
            spans.append(with_indices(part))
    return rich(*spans)

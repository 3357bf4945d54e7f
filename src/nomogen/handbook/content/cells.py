"""Writing numbers, heads and citations for the book's tables and prose.

`name` is always a quantity's id. A value comes in that quantity's own unit, and is written in the
unit of `system`. `digits` counts significant figures.
"""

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

NONE = "—"  # in a cell that has no value
_FLAG = "†"


def unit_of(name: str, system: System) -> str:
    """Return the symbol of the quantity's unit. It is empty for a pure number."""
    return catalogue().quantity(name).shown_in(system).symbol


def number(name: str, value: float | None, system: System, digits: int = 3) -> str:
    """Write a result without its unit, or a dash if there is none."""
    if value is None:
        return NONE
    return rounded(catalogue().quantity(name).shown(value, system), digits)


def recorded(name: str, value: float | None, system: System, digits: int = 6) -> str:
    """Write a value as its source has it, or to three figures if it has to be converted."""
    quantity = catalogue().quantity(name)
    if value is None or quantity.shown_in(system) != quantity.si:
        return number(name, value, system)
    return trimmed(quantity.shown(value, system), digits)


def built_value(unit: BuiltUnit, name: str, system: System) -> str:
    """Write a built unit's value, with a dagger if it is suspect."""
    return flagged(recorded(name, unit.values.get(name), system), name in unit.flagged)


def flagged(text: str, is_suspect: bool) -> str:
    """Add a dagger to a name or a value if it is suspect."""
    return text + _FLAG if is_suspect else text


def brief(name: str, value: float, system: System, digits: int = 3) -> str:
    """Write a value without its unit, and without zeros at the end of its decimals."""
    return trimmed(catalogue().quantity(name).shown(value, system), digits)


def amount(name: str, values: Iterable[float], system: System, digits: int = 3) -> str:
    """Write one value or a range with its unit, as "18 to 120 m"."""
    *first, last = (brief(name, value, system, digits) for value in values)
    return " to ".join([*first, unbroken(f"{last} {unit_of(name, system)}".rstrip())])


def percent(share: float, decimals: int = 0) -> str:
    """Write a fraction as a percentage, without the % sign."""
    return f"{100 * share:.{decimals}f}"


def column(name: str, system: System, over: Text = "", align: Align = "point") -> TableColumn:
    """Return a column that is headed by a quantity's symbol and unit."""
    unit = unit_of(name, system)
    head = rich(symbol(catalogue().quantity(name)), f" ({unbroken(unit)})" if unit else "")
    return TableColumn(head, align, over)


def type_title(turbine: str) -> str:
    return capitalised(TYPE_NAMES[turbine])


def cited(relation: Relation) -> Rich:
    """Cite a relation by its number if the book displays it, and otherwise by its source."""
    return reference("equation", relation.id, relation.citation, "capital")


def published_deviation(relation: Relation, system: System) -> str:
    """Write a relation's published standard deviation with its unit, converted if necessary."""
    if relation.deviation is None:
        return NONE
    output = relation.output
    unit = output.shown_in(system)
    value = convert(relation.deviation, relation.unit_of(output), unit)
    written = deviation_as_printed(value) if unit == relation.unit_of(output) else rounded(value)
    return f"{written} {unit.symbol}".rstrip()


def deviation_as_printed(deviation: float) -> str:
    """Write a standard deviation to two decimals, as the sources print it."""
    return f"{deviation:,.2f}"


def reference_parts(reference: str) -> tuple[str, str, str]:
    """Split a reference into its authors with the year, its title, and the rest.

    If it does not have that form, all of it is returned as the first part.
    """
    parts = re.fullmatch(r"([^()]+ \(\d{4}\)\. )([^.]+\.)(.*)", reference)
    return (parts[1], parts[2], parts[3]) if parts else (reference, "", "")


def reference_entry(reference: str) -> Rich:
    """Write a reference with its title in italics."""
    authors, title, rest = reference_parts(reference)
    return rich(authors, italic(title), rest)


def with_symbols(title: str) -> Rich:
    """Format a method's title, in which a capital letter that stands alone is a symbol."""
    spans: list[Text] = []
    for number, part in enumerate(re.split(r"(√?\b[A-Z]\b)", title)):
        if number % 2 == 0:  # the text between two symbols
            spans.append(with_indices(part))
        elif part.startswith("√"):
            spans.append(rooted(symbol(part[1])))
        else:
            spans.append(symbol(part))
    return rich(*spans)

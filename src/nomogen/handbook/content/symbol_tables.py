"""The lists of symbols. Some chapters have their own, which keeps the book's to one page."""

from collections.abc import Iterable
from functools import cache

from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import unbroken
from nomogen.drawing.type.text import Text
from nomogen.handbook.blocks import Table, TableColumn
from nomogen.hydro.design_route import HEAD_FACTOR, USUAL_SPEED, design_route
from nomogen.relations.catalogue import DATA, catalogue, shipped_toml
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import System

_APART = ("energy", "retscreen", "waterway")  # files of relations


def symbols(system: System, *files: str) -> Table:
    """The book's list; or what it lacks of the symbols of these files of relations."""
    apart = _relations_in(_APART)
    common = _used_by(name for name in catalogue().relations if name not in apart)
    if files:
        used = _used_by(_relations_in(files))
        return _table((quantity for key, quantity in used.items() if key not in common), system)
    pelton = design_route("pelton").relations
    of_the_sheet = (pelton[name].output for name in (USUAL_SPEED, HEAD_FACTOR))
    return _table((*common.values(), *of_the_sheet), system)


@cache
def _relations_in(files: tuple[str, ...]) -> tuple[str, ...]:
    tables = (shipped_toml(DATA / "relations" / f"{name}.toml") for name in files)
    return tuple(entry["id"] for table in tables for entry in table["relations"])


def _used_by(names: Iterable[str]) -> dict[str, Quantity]:
    return {q.id: q for r in map(catalogue().relation, names) for q in (r.output, *r.inputs)}


def _table(quantities: Iterable[Quantity], system: System) -> Table:
    other: System = "us" if system == "si" else "si"

    def row(quantity: Quantity) -> tuple[Text, ...]:
        lead, second = (quantity.shown_in(each).symbol for each in (system, other))
        return symbol(quantity), quantity.name, unbroken(lead), unbroken(second)

    names = {"si": "SI", "us": "US"}
    columns = (
        TableColumn("Symbol"),
        TableColumn("Quantity"),
        TableColumn(names[system]),
        TableColumn(names[other]),
    )
    ordered = sorted(quantities, key=lambda q: (q.symbol.lower().replace("_", " "), q.symbol))
    return Table("", columns, tuple(map(row, ordered)))

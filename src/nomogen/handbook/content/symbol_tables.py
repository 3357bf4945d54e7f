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

_LISTED_APART = ("energy", "retscreen", "waterway")  # files of relations with their own lists


def symbols(system: System, *files: str) -> Table:
    """Tabulate the symbols of the book's main list.

    With `files`, tabulate instead the symbols of those files of relations that the main list lacks.
    """
    apart = _relations_in(_LISTED_APART)
    common = _used_by(name for name in catalogue().relations if name not in apart)
    if files:
        used = _used_by(_relations_in(files))
        return _table((quantity for key, quantity in used.items() if key not in common), system)
    # The Pelton design sheet has two quantities that are in no relation of the catalogue.
    pelton = design_route("pelton").relations
    of_the_sheet = (pelton[name].output for name in (USUAL_SPEED, HEAD_FACTOR))
    return _table((*common.values(), *of_the_sheet), system)


@cache
def _relations_in(files: tuple[str, ...]) -> tuple[str, ...]:
    """Return the ids of the relations in these files of the catalogue."""
    tables = (shipped_toml(DATA / "relations" / f"{name}.toml") for name in files)
    return tuple(entry["id"] for table in tables for entry in table["relations"])


def _used_by(names: Iterable[str]) -> dict[str, Quantity]:
    """Return the quantities that appear in the named relations, by id."""
    return {q.id: q for r in map(catalogue().relation, names) for q in (r.output, *r.inputs)}


def _table(quantities: Iterable[Quantity], system: System) -> Table:
    """Tabulate quantities in the order of their symbols, with the edition's own unit first."""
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

"""A firm's own list of built units."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from nomogen.errors import NomogenError
from nomogen.intake.messages import warn_of_rows
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables import TableRow, Wanted, read_table
from nomogen.intake.turbine_types import turbine_type
from nomogen.relations.built import BuiltTable, BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.quantities import Quantity

USUAL_QUANTITIES = ("head", "flow", "power", "diameter", "speed", "sigma")

_DESCRIPTIONS = ("name", "type", "year", "maker", "country")


def read_built_units(
    path: Path, quantities: Iterable[Quantity] | None = None, options: TableOptions | None = None
) -> BuiltTable:
    """Reads a table of built units. Any cell may be empty; a bad row is left out with a warning."""
    if quantities is None:
        quantities = map(catalogue().quantity, USUAL_QUANTITIES)
    wanted = {name: Wanted(name) for name in _DESCRIPTIONS}
    wanted |= {quantity.id: Wanted(quantity.id, quantity) for quantity in quantities}
    table = read_table(path, list(wanted.values()), options)
    units, left_out = [], []
    for row in table.rows():
        if row.problem or not row.values:
            left_out.append(f"{row.label}: {row.problem or 'it has no values.'}")
        else:
            units.append(_built_unit(row))
    if not units:
        raise NomogenError(f"{table.place}: no row can be used; {left_out[0]}")
    warn_of_rows(table.place, "left out", left_out)
    return BuiltTable(tuple(units))


def year_in(date: str) -> int | None:
    year = re.search(r"\b(1[89]|2[01])\d\d\b", date)
    return int(year[0]) if year else None


def _built_unit(row: TableRow) -> BuiltUnit:
    """The unit in a row. A type that is none of ours stays as typed, and so matches no chart."""
    name = row.texts.get("name", row.label)
    kind = row.texts.get("type", "")
    with suppress(NomogenError):
        kind = turbine_type(kind)
    return BuiltUnit(
        name=name,
        values=row.values,
        plant=name,
        year=year_in(row.texts.get("year", "")),
        maker=row.texts.get("maker", ""),
        country=row.texts.get("country", ""),
        texts={"type": kind} if kind else {},
    )

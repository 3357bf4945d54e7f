"""Tables of built units, with their suspect values flagged."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np

from nomogen.errors import unknown
from nomogen.relations.relation import Selection
from nomogen.relations.units import Array

EVERY_VALUE = "all"


@dataclass(frozen=True)
class BuiltUnit:
    """A turbine that was built: one row of a table.

    `values` are by the id of their quantity, each in that quantity's own unit. `flagged` names the
    quantities that are suspect, or is "all", and `reason` says why. A value that is not suspect is
    called sound. `plant` is the same for every row of one power station, however each spells its
    name. `texts` has the other columns that are not quantities.
    """

    name: str
    values: Mapping[str, float]
    plant: str = ""
    year: int | None = None
    maker: str = ""
    country: str = ""
    flagged: frozenset[str] = frozenset()
    reason: str = ""
    texts: Mapping[str, str] = field(default_factory=dict)

    def suspect(self, *quantities: str) -> bool:
        """Whether any of these quantities is flagged, or the whole row is."""
        return not self.flagged.isdisjoint((EVERY_VALUE, *quantities))


@dataclass(frozen=True, eq=False)
class BuiltTable:
    """A table of built units."""

    rows: tuple[BuiltUnit, ...]

    def has(self, quantity: str) -> bool:
        """Whether at least one row has a value of the quantity."""
        return any(quantity in row.values for row in self.rows)

    def column(self, quantity: str) -> Array:
        """The value of the quantity in each row, with NaN where a row has none."""
        return np.array([row.values.get(quantity, np.nan) for row in self.rows])

    def select(self, selection: Selection) -> "BuiltTable":
        """The rows that are within the selection's years and by its makers, if it names any."""
        rows = list(self.rows)
        if selection.years:
            first, last = selection.years
            rows = [row for row in rows if row.year is not None and first <= row.year <= last]
        if selection.makers:
            rows = [row for row in rows if row.maker in selection.makers]
        return BuiltTable(tuple(rows))


_TEXT_COLUMNS = frozenset(
    ("id", "same_as", "name", "plant", "year", "maker", "country", "river", "kind")
) | {"method", "flagged", "reason", "note"}
_AS_PRINTED = "printed_"  # starts the name of a column that is kept but is no quantity of ours

_SCALED = "-scaled"
_RELATIVE = "multiples of D"
# A length is printed as a multiple of the diameter D, and an area as a multiple of D².
_POWERS_OF_DIAMETER = {
    "inlet_length": 1,
    "draft_length": 1,
    "passage_length": 1,
    "entrance_area": 2,
    "exit_area": 2,
}


@cache
def shipped_table(folder: Path, name: str) -> BuiltTable:
    """Read one of the CSV tables that ship with nomogen.

    Every column that is not text is a quantity, in that quantity's unit.

    A row whose `same_as` is "table/id" takes what it lacks from that row, and its flags too.
    "NAME-scaled" is NAME with the rows that are printed as multiples of D turned into metres.
    "ONE+OTHER" is the rows of both.
    """
    if "+" in name:
        parts = (shipped_table(folder, part) for part in name.split("+"))
        return BuiltTable(tuple(row for part in parts for row in part.rows))
    if name.endswith(_SCALED):
        printed = shipped_table(folder, name.removesuffix(_SCALED))
        return BuiltTable(tuple(_in_metres(row) for row in printed.rows))
    paths = {path.stem: path for path in sorted(folder.glob("*.csv"))}
    if name not in paths:
        raise unknown("table of built units", name, paths)
    with paths[name].open(encoding="utf-8", newline="") as file:
        headers, *lines = csv.reader(file)
    of_text = {key for key in headers if key in _TEXT_COLUMNS or key.startswith(_AS_PRINTED)}
    rows = (_row(zip(headers, cells, strict=True), of_text) for cells in lines)
    return BuiltTable(tuple(_joined(row, folder) for row in rows))


def _row(cells: Iterable[tuple[str, str]], of_text: set[str]) -> BuiltUnit:
    """The unit in one line of a CSV, from each header and its cell. An empty cell is no value."""
    texts, values = {}, {}
    for key, cell in cells:
        if cell and key in of_text:
            texts[key] = cell
        elif cell:
            values[key] = float(cell)
    name = texts.pop("name")
    return BuiltUnit(
        name=name,
        values=values,
        plant=texts.pop("plant", name),
        year=int(texts.pop("year")) if "year" in texts else None,
        maker=texts.pop("maker", ""),
        country=texts.pop("country", ""),
        flagged=frozenset(texts.pop("flagged", "").split()),
        reason=texts.pop("reason", ""),
        texts=texts,
    )


def _joined(row: BuiltUnit, folder: Path) -> BuiltUnit:
    """The row, completed from the row of another table that its `same_as` names."""
    if "same_as" not in row.texts:
        return row
    table, _, key = row.texts["same_as"].partition("/")
    (other,) = (r for r in shipped_table(folder, table).rows if r.texts.get("id") == key)
    return replace(
        row,
        values={**other.values, **row.values},
        plant=other.plant,
        year=row.year or other.year,
        maker=row.maker or other.maker,
        country=row.country or other.country,
        flagged=row.flagged | other.flagged,
        reason=f"{row.reason} {other.reason}".strip(),
    )


def _in_metres(row: BuiltUnit) -> BuiltUnit:
    """The row with lengths in m and areas in m², if they are printed as multiples of D."""
    if row.texts.get("kind") != _RELATIVE:
        return row
    diameter = row.values["diameter"]
    values = {n: v * diameter ** _POWERS_OF_DIAMETER.get(n, 0) for n, v in row.values.items()}
    texts = {**row.texts, "kind": "scaled", "note": "Scaled from multiples of D or D²."}
    return replace(row, values=values, flagged=frozenset(), reason="", texts=texts)

"""Sites as people give them: values with units, or a table in which any row may be bad."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nomogen.errors import NomogenError, Wording
from nomogen.hydro.sizing import EVERY_METHOD, Site, methods, site_of_one_unit
from nomogen.hydro.sizing.site import NUMBERS, check_choices, check_number
from nomogen.intake.messages import column_option, warn
from nomogen.intake.table_options import TableOptions
from nomogen.intake.text_file import narrowed
from nomogen.intake.turbine_types import (
    MISSPELT,
    UnknownTypeError,
    speaks_of_a_turbine,
    turbine_type,
)
from nomogen.intake.values import parse_value
from nomogen.relations.catalogue import catalogue

if TYPE_CHECKING:
    from nomogen.intake.tables import TableRow, UserTable

# The keys of a site that are text, that cannot be defaults, and that give its power or flow.
TEXTS = ("name", "type", "method")
OF_ONE_SITE = ("name", "head", "power", "flow", "plant_power", "plant_flow", "max_head")
DUTIES = ("power", "flow", "plant_power", "plant_flow")

_OF_ONE_UNIT = re.compile(r"unit|each|per\b|per_|turbine", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class SiteRow:
    """A row's site, or else its `problem`. `number` is the row as a spreadsheet shows it."""

    number: int
    name: str
    site: Site | None
    problem: str = ""

    @property
    def label(self) -> str:
        return f"row {self.number} ({self.name})" if self.name else f"row {self.number}"


@dataclass(frozen=True)
class SiteTable:
    """A table of sites. Its sites are made one at a time, as they are asked for."""

    table: "UserTable"
    defaults: Mapping[str, Any]
    wording: Wording

    def __len__(self) -> int:
        return len(self.table)

    def __iter__(self) -> Iterator[SiteRow]:
        return (_site_row(row, self.defaults, self.wording) for row in self.table.rows())


def site_fields(typed: Mapping[str, str | float | None]) -> dict[str, Any]:
    """The arguments of a `Site` from what was typed, each checked; None means not given.

    >>> site_fields({"head": "15ft", "type": "Cross-flow", "flow": None})
    {'head': 4.572, 'turbine': 'crossflow'}
    """
    numbers = {
        name: parse_value(value, catalogue().quantity(name))
        for name, value in typed.items()
        if value is not None and name not in TEXTS
    }
    for name, value in numbers.items():
        check_number(name, value)
    texts = _text_fields({name: str(typed[name]) for name in TEXTS if typed.get(name)})
    check_choices(texts.get("turbine"), texts.get("method"))
    return {**numbers, **texts}


def site_from(fields: Mapping[str, Any], defaults: Mapping[str, Any]) -> Site:
    """The site with these fields. A default efficiency gives way to its own flow and power."""
    merged = {"head": None, **defaults, **fields}
    if {name.removeprefix("plant_") for name in fields} >= {"flow", "power"}:
        merged["efficiency"] = fields.get("efficiency")
    return site_of_one_unit(merged)


def credible_site(fields: Mapping[str, Any], defaults: Mapping[str, Any]) -> Site:
    """As `site_from`, but it refuses a power that seems to be megawatts taken for kilowatts."""
    site = site_from(fields, defaults)
    site.check_units_of_measure()
    return site


def read_sites(
    path: Path, defaults: Mapping[str, Any] | None = None, options: TableOptions | None = None
) -> SiteTable:
    """Reads a table of sites. `defaults` fill what a row leaves empty; a bad row does not raise."""
    from nomogen.intake.tables import Wanted, read_table

    wanted = [
        Wanted("name"),
        Wanted("type", suits=speaks_of_a_turbine),
        Wanted("method", suits=_speaks_of_a_method),
    ]
    for name in NUMBERS:
        per_unit = name.removeprefix("plant_") if name.startswith("plant_") else ""
        quantity, suits = catalogue().quantity(name), partial(_is_possible, name)
        wanted.append(Wanted(name, quantity, name == "head", suits=suits, instead_of=per_unit))
    options = options or TableOptions()
    table = read_table(path, wanted, options, of_cases=True)
    if table.headers.keys().isdisjoint(DUTIES):
        cause = f"{table.place}: there is no column of power or of flow."
        option = column_option("power", "Output")
        raise NomogenError(f"{cause} Add one, or say which it is, as ", option, ".")
    _warn_if_of_whole_plants(table, options.choices([column.id for column in wanted]))
    return SiteTable(table, defaults or {}, options.wording)


def _warn_if_of_whole_plants(table: "UserTable", settled: Iterable[str]) -> None:
    """Warns that a bare "capacity" beside a number of units may be that of the whole plant."""
    if "unit_count" not in table.values or not (table.values["unit_count"] > 1).any():
        return
    for name in sorted({"power", "flow"}.intersection(table.headers).difference(settled)):
        header = table.headers[name]
        in_our_words = (table.captions[name], table.headers["unit_count"]) == (name, "unit_count")
        if not (in_our_words or _OF_ONE_UNIT.search(header) or f"plant_{name}" in table.headers):
            warn(
                f"{table.place}: {header!r} is taken as the {name} of each unit, but may be that "
                "of the whole plant. For the plant, pass ",
                column_option(f"plant_{name}", header),
                "; for each unit, ",
                column_option(name, header),
                " ends this warning.",
            )


def _speaks_of_a_method(text: str) -> bool:
    names = [*methods(), EVERY_METHOD]
    return bool(get_close_matches(narrowed(text).lower(), names, cutoff=MISSPELT))


def _is_possible(name: str, value: float) -> bool:
    try:
        check_number(name, value)
    except NomogenError:
        return False
    return True


def _site_row(row: "TableRow", defaults: Mapping[str, Any], wording: Wording) -> SiteRow:
    """The row's site, or else its problem, with any option in the front end's `wording`."""
    site, problem = None, row.problem
    try:
        if not problem:
            site = credible_site(row.values | _text_fields(row.texts), defaults)
    except UnknownTypeError as error:
        problem = f"{error} To ignore the column, pass {wording(column_option('type'))}"
    except NomogenError as error:
        problem = error.worded(wording)
    return SiteRow(row.number, row.texts.get("name", ""), site, problem)


def _text_fields(texts: Mapping[str, str]) -> dict[str, Any]:
    fields = {name: " ".join(text.split()) for name, text in texts.items()}
    if "type" in fields:
        fields["turbine"] = turbine_type(fields.pop("type"))
    if "method" in fields:
        fields["method"] = narrowed(fields["method"]).lower()
    return fields

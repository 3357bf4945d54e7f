"""Sites as people give them: values with units, or a table in which any row may be bad."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nomogen.errors import NomogenError
from nomogen.hydro.sizing import EVERY_METHOD, Site, methods, site_of_one_unit
from nomogen.hydro.sizing.site import NUMBERS, check_choices, check_number
from nomogen.intake.messages import warn
from nomogen.intake.spellings import narrowed
from nomogen.intake.table_options import TableOptions
from nomogen.intake.turbine_types import speaks_of_a_turbine, turbine_type
from nomogen.intake.values import parse_value
from nomogen.relations.catalogue import catalogue

if TYPE_CHECKING:
    from nomogen.intake.tables import TableRow, UserTable, Wanted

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
    """Its sites are made one at a time, as they are asked for."""

    table: "UserTable"
    defaults: Mapping[str, Any]

    def __len__(self) -> int:
        return len(self.table)

    def __iter__(self) -> Iterator[SiteRow]:
        return (_site_row(row, self.defaults) for row in self.table.rows())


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
    """A default efficiency gives way where a site's own flow and power imply another."""
    merged = {"head": None, **defaults, **fields}
    if {name.removeprefix("plant_") for name in fields} >= {"flow", "power"}:
        merged["efficiency"] = fields.get("efficiency")
    return site_of_one_unit(merged)


def credible_site(fields: Mapping[str, Any], defaults: Mapping[str, Any]) -> Site:
    """Also refuses megawatts taken for kilowatts. A project's own sites get only a warning."""
    site = site_from(fields, defaults)
    site.check_units_of_measure()
    return site


def read_sites(
    path: Path, defaults: Mapping[str, Any] | None = None, options: TableOptions | None = None
) -> SiteTable:
    """Trouble with the whole table raises at once. `defaults` fill what a row leaves empty."""
    from nomogen.intake.tables import Wanted, read_table

    wanted = [
        Wanted("name"),
        Wanted("type", suits=speaks_of_a_turbine),
        Wanted("method", suits=_speaks_of_a_method),
        *map(_wanted_number, NUMBERS),
    ]
    table = read_table(path, wanted, options, of_cases=True)
    if table.headers.keys().isdisjoint(DUTIES):
        raise NomogenError(
            f"{table.place}: there is no column of power or of flow. Add one, or say which it "
            'is, as --column "power=Output".'
        )
    _warn_if_of_whole_plants(table, options or TableOptions())
    return SiteTable(table, defaults or {})


def _wanted_number(name: str) -> "Wanted":
    from nomogen.intake.tables import Wanted

    return Wanted(
        name,
        catalogue().quantity(name),
        required=name == "head",
        suits=partial(_is_possible, name),
        instead_of=name.removeprefix("plant_") if name.startswith("plant_") else "",
    )


def _warn_if_of_whole_plants(table: "UserTable", options: TableOptions) -> None:
    """Beside a number of units, a register's bare "capacity" is more often the plant's."""
    if "unit_count" not in table.values or not (table.values["unit_count"] > 1).any():
        return
    settled = {key.partition("[")[0].strip().lower() for key in options.columns}
    for name in sorted({"power", "flow"}.intersection(table.headers) - settled):
        header = table.headers[name]
        in_our_words = (table.captions[name], table.headers["unit_count"]) == (name, "unit_count")
        if not (in_our_words or _OF_ONE_UNIT.search(header) or f"plant_{name}" in table.headers):
            warn(
                f"{table.place}: {header!r} is taken as the {name} of each unit, but may be that "
                f'of the whole plant. For the plant, pass --column "plant_{name}={header}"; '
                f'for each unit, --column "{name}={header}" ends this warning.'
            )


def _speaks_of_a_method(text: str) -> bool:
    return bool(get_close_matches(narrowed(text).lower(), [*methods(), EVERY_METHOD], cutoff=0.75))


def _is_possible(name: str, value: float) -> bool:
    try:
        check_number(name, value)
    except NomogenError:
        return False
    return True


def _site_row(row: "TableRow", defaults: Mapping[str, Any]) -> SiteRow:
    name = row.texts.get("name", "")
    if row.problem:
        return SiteRow(row.number, name, None, row.problem)
    try:
        return SiteRow(
            row.number, name, credible_site(row.values | _text_fields(row.texts), defaults)
        )
    except NomogenError as error:
        is_of_type = str(error).startswith("unknown turbine type")
        remedy = " To ignore the column, pass --column type=" if is_of_type else ""
        return SiteRow(row.number, name, None, f"{error}{remedy}")


def _text_fields(texts: Mapping[str, str]) -> dict[str, Any]:
    fields = {name: " ".join(text.split()) for name, text in texts.items()}
    if "type" in fields:
        fields["turbine"] = turbine_type(fields.pop("type"))
    if "method" in fields:
        fields["method"] = narrowed(fields["method"]).lower()
    return fields

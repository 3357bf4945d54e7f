"""A project file: what a firm's own edition of the handbook holds."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from msgspec import field

from nomogen.errors import NomogenError, errors_at, unknown
from nomogen.figure_spec import FigureSpec
from nomogen.hydro.energy import Study, study
from nomogen.hydro.sizing import Site
from nomogen.hydro.sizing.site import NUMBERS
from nomogen.hydro.types import TYPE_NAMES
from nomogen.intake.built import read_built_units
from nomogen.intake.files.figure_file import read_figures
from nomogen.intake.files.relation_file import TableEntry
from nomogen.intake.files.toml_file import options_as_keys, path_beside, read_toml
from nomogen.intake.messages import warn_of_rows
from nomogen.intake.scheme import OF_A_SCHEME, scheme_from
from nomogen.intake.sites import DUTIES, OF_ONE_SITE, TEXTS, read_sites, site_fields, site_from
from nomogen.intake.turbine_types import turbine_type
from nomogen.relations.built import BuiltTable, BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.schema import Entry, validated
from nomogen.relations.units import System

MOST_SITES = 100  # each adds a sheet to the book
_WHERE_KEYS_GO = "In a project, write the option as a key beside `file`: see docs/projects.md."


@dataclass(frozen=True)
class Project:
    """A project file with all that it names read in. None leaves a choice to the standard edition.

    A site that names a record is held as the study of its river. `failed_rows` counts the rows of
    sites that were left out.
    """

    path: Path
    title: str
    organisation: str
    chapters: tuple[str, ...] | None
    paper: Literal["letter", "a4"] | None
    units: System | None
    font: Path | None
    own_units: Mapping[str, BuiltTable]
    own_label: str
    figures: tuple[FigureSpec, ...]
    sites: tuple[Site | Study, ...]
    failed_rows: int


class _SiteTableEntry(TableEntry, frozen=True, kw_only=True):
    type: str = ""


class _RecordEntry(TableEntry, frozen=True, kw_only=True):
    dates: Literal["dmy", "mdy"] | None = None


class _OfRiver(Entry, frozen=True, kw_only=True):
    record: _RecordEntry


class _ProjectFile(Entry, frozen=True, kw_only=True):
    format: Literal[1]
    title: str = ""
    organisation: str = ""
    chapters: tuple[str, ...] | None = None
    paper: Literal["letter", "a4"] | None = None
    units: System | None = None
    font: str = ""
    figures: tuple[str, ...] = ()
    own_label: str = ""
    own_units: tuple[_SiteTableEntry, ...] = ()
    defaults: dict[str, Any] = field(default_factory=dict)
    sites: tuple[dict[str, Any], ...] = ()
    site_tables: tuple[_SiteTableEntry, ...] = ()


def read_project(path: Path) -> Project:
    """Reads a project, and the files that it names. Their paths are relative to it."""
    table = read_toml(path)
    with errors_at(path):
        if "kind" in table or "relations" in table:
            raise NomogenError("this is a figure, not a project. Name it in a project's `figures`.")
        file = validated(table, _ProjectFile)
    with errors_at(f"{path}: at figures"):
        paths = (path_beside(path, name) for name in file.figures)
        figures = tuple(figure for each in paths for figure in read_figures(each, catalogue()))
    with errors_at(f"{path}: at font"):
        font = path_beside(path, file.font) if file.font else None
    sites, failed_rows = _sites(file, path)
    return Project(
        path=path,
        title=" ".join(file.title.split()),
        organisation=" ".join(file.organisation.split()),
        chapters=file.chapters,
        paper=file.paper,
        units=file.units,
        font=font,
        own_units=_own_units(file, path),
        own_label=" ".join(file.own_label.split()),
        figures=figures,
        sites=sites,
        failed_rows=failed_rows,
    )


def _sites(file: _ProjectFile, path: Path) -> tuple[tuple[Site | Study, ...], int]:
    """The project's sites in order, and how many rows of its tables could not be sized."""
    with errors_at(f"{path}: at defaults"):
        defaults = _fields(file.defaults)
        if misplaced := [name for name in OF_ONE_SITE if name in defaults]:
            raise NomogenError(f"{misplaced[0]} describes one site. Move it to [[sites]].")
    sites: list[Site | Study] = []
    failed_rows = 0
    for number, typed in enumerate(file.sites, 1):
        with errors_at(f"{path}: at sites[{number}]"):
            if "record" in typed:
                sites.append(_study({"name": f"Site {number}", **typed}, defaults, path))
            else:
                sites.append(site_from(_fields(typed), defaults))
    for number, entry in enumerate(file.site_tables, 1):
        with errors_at(f"{path}: at site_tables[{number}]"), options_as_keys(_WHERE_KEYS_GO):
            table = path_beside(path, entry.file)
            rows = list(read_sites(table, defaults | _fields({"type": entry.type}), entry.options))
        sites += [row.site for row in rows if row.site]
        failed = [f"{row.label}: {row.problem}" for row in rows if row.problem]
        warn_of_rows(str(table), "could not be sized", failed)
        failed_rows += len(failed)
    if len(sites) > MOST_SITES:
        raise NomogenError(
            f"{path}: there are {len(sites):,} sites, and a book takes sheets for {MOST_SITES}. "
            "Size a longer list with `nomogen size --sites`."
        )
    return tuple(sites), failed_rows


def _study(typed: dict[str, Any], defaults: Mapping[str, Any], path: Path) -> Study:
    """The study of a site that names a river's record."""
    from nomogen.intake.record import read_record

    named = typed.pop("record")
    keys = {"file": named} if isinstance(named, str) else named
    entry = validated({"record": keys}, _OfRiver).record
    if duty := next((key for key in DUTIES if key in typed), None):
        raise NomogenError(f"the record gives the flow. Leave out {duty}, or give design_flow.")
    _check_keys(typed, (*TEXTS, *NUMBERS, *OF_A_SCHEME))
    scheme = scheme_from(typed, defaults)
    with options_as_keys(_WHERE_KEYS_GO):
        record = read_record(path_beside(path, entry.file), entry.options, dates=entry.dates)
    return study(record, scheme)


def _fields(typed: Mapping[str, Any]) -> dict[str, Any]:
    if stray := next((key for key in ("record", *OF_A_SCHEME) if key in typed), None):
        raise NomogenError(f"{stray} belongs to one of the [[sites]] that names a record.")
    _check_keys(typed, (*TEXTS, *NUMBERS))
    return site_fields(typed)


def _check_keys(typed: Mapping[str, Any], allowed: tuple[str, ...]) -> None:
    for key, value in typed.items():
        if key not in allowed:
            raise unknown("key", key, (*allowed, "record"))
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise NomogenError(f"{key} must be a number, or text in quotes.")


def _own_units(file: _ProjectFile, path: Path) -> dict[str, BuiltTable]:
    by_type: dict[str, list[BuiltUnit]] = {}
    for number, entry in enumerate(file.own_units, 1):
        with errors_at(f"{path}: at own_units[{number}]"), options_as_keys(_WHERE_KEYS_GO):
            table = path_beside(path, entry.file)
            for turbine, unit in _typed_units(table, entry):
                by_type.setdefault(turbine, []).append(unit)
    return {turbine: BuiltTable(tuple(units)) for turbine, units in by_type.items()}


def _typed_units(table: Path, entry: _SiteTableEntry) -> list[tuple[str, BuiltUnit]]:
    """The built units of a table, each with its type. Those of no known type are left out."""
    default = entry.type and turbine_type(entry.type)
    units = read_built_units(table, options=entry.options).rows
    typed = [(unit.texts.get("type", default), unit) for unit in units]
    known = [pair for pair in typed if pair[0] in TYPE_NAMES]
    if not known:
        raise NomogenError(
            f"{table}: no unit has a type. Add a column headed type, or a key such as "
            f'type = "bulb"; the types are {", ".join(TYPE_NAMES)}.'
        )
    others = [f"{unit.name}: {kind or 'no type'}" for kind, unit in typed if kind not in TYPE_NAMES]
    warn_of_rows(str(table), "left out, as of no known type", others)
    return known

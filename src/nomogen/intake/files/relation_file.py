"""A file's own relations, the relation files that it includes, and the tables behind them."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

from msgspec import field

from nomogen.errors import NomogenError, errors_at
from nomogen.intake.files.toml_file import as_key, options_as_keys, path_beside, read_toml
from nomogen.intake.numerals import DecimalMark
from nomogen.intake.table_options import TableOptions
from nomogen.relations.built import BuiltTable
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import units_behind
from nomogen.relations.quantities import Quantity
from nomogen.relations.schema import Entry, RelationFile, validated

MOST_INCLUDED = 50  # files, as docs/file-formats.md states
_WHERE_KEYS_GO = "Here the options are keys under [tables]: see docs/file-formats.md."

Schema = TypeVar("Schema", bound=Entry)


class TableEntry(Entry, frozen=True, kw_only=True):
    """A table that a TOML file names, with the keys that say how to read it."""

    file: str
    decimal: DecimalMark | None = None
    encoding: str | None = None
    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)

    @property
    def options(self) -> TableOptions:
        return TableOptions(self.decimal, self.encoding, self.sheet, self.columns, as_key)


class Links(Entry, frozen=True, kw_only=True):
    """The keys of a relation file that name other files."""

    include: tuple[str, ...] | str = ()
    tables: dict[str, TableEntry | str] = field(default_factory=dict)


def take_relations(
    table: dict[str, Any], path: Path, catalogue: Catalogue, seen: list[Path] | None = None
) -> tuple[Catalogue, tuple[str, ...]]:
    """Removes the keys of a relation file from `table`, which was read from `path`.

    Gives the catalogue with them added, and the ids of the relations: the file's own, then
    those that it includes. `seen` lists the files read so far, so that none is read twice.
    """
    seen = seen or [path.resolve()]
    file, links = take(table, RelationFile), take(table, Links)
    included: list[str] = []
    for written in (links.include,) if isinstance(links.include, str) else links.include:
        catalogue, ids = _included(path_beside(path, written), catalogue, seen)
        included += ids
    if file.relations or file.quantities or file.sources:
        catalogue = catalogue.extended(file)
    ids = tuple(dict.fromkeys([*(entry.id for entry in file.relations), *included]))
    for name, entry in links.tables.items():
        units = _units(entry, path, _quantities(catalogue, ids, name, file))
        catalogue = catalogue.with_table(name, units)
    for relation in map(catalogue.relation, ids):
        is_own = relation.data and relation.data.table in links.tables
        if is_own and units_behind(catalogue, relation) is None:
            needed = ", ".join(quantity.id for quantity in (relation.output, *relation.inputs))
            raise NomogenError(
                f"relation {relation.id!r}: no row of its table has all of {needed}. "
                "Check the headers, and `years` and `makers` under `data`."
            )
    return catalogue, ids


def take(table: dict[str, Any], schema: type[Schema]) -> Schema:
    """The keys of `schema`, removed from `table` and validated."""
    return validated({k: table.pop(k) for k in schema.__struct_fields__ if k in table}, schema)


def _included(
    path: Path, catalogue: Catalogue, seen: list[Path]
) -> tuple[Catalogue, tuple[str, ...]]:
    """Takes the relations of an included file. Its other keys, as of a figure, are ignored."""
    table = read_toml(path)
    if path.resolve() in seen:
        return catalogue, ()
    if len(seen) > MOST_INCLUDED:
        raise NomogenError(f"more than {MOST_INCLUDED} files are included. Merge some.")
    seen.append(path.resolve())
    with errors_at(f"in {path}"):
        return take_relations(table, path, catalogue, seen)


def _quantities(
    catalogue: Catalogue, ids: Iterable[str], table: str, file: RelationFile
) -> list[Quantity]:
    """What to read of a table: what its relations need, or else all that it is likely to hold."""
    from nomogen.intake.built import USUAL_QUANTITIES

    relations = [r for r in map(catalogue.relation, ids) if r.data and r.data.table == table]
    names = [quantity.id for r in relations for quantity in (r.output, *r.inputs)]
    definitions = [catalogue.definition(name) for name in names if name not in USUAL_QUANTITIES]
    names += [quantity.id for d in definitions if d for quantity in d.inputs]
    names = names or [*USUAL_QUANTITIES, *file.quantities]
    return [catalogue.quantity(name) for name in dict.fromkeys(names)]


def _units(entry: TableEntry | str, path: Path, quantities: list[Quantity]) -> BuiltTable:
    from nomogen.intake.built import read_built_units

    if isinstance(entry, str):
        entry = TableEntry(file=entry)
    with options_as_keys(_WHERE_KEYS_GO):
        return read_built_units(path_beside(path, entry.file), quantities, entry.options)

"""Figure files: the header that all figures share. Each kind validates the rest itself."""

import re
import unicodedata
from pathlib import Path
from typing import Any

from msgspec import field

from nomogen.errors import NomogenError, errors_at
from nomogen.figure_spec import (
    DEFAULT_CHAPTER,
    DEFAULT_ORDER,
    ChapterId,
    Extent,
    FigureKind,
    FigureSpec,
)
from nomogen.intake.files.relation_file import take, take_relations
from nomogen.intake.files.toml_file import read_toml
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.schema import Entry, Finite

LONGEST_ID = 100  # characters, which leaves room for the rest of a file's name

_ID = re.compile(r"[a-z0-9]+([-_][a-z0-9]+)*")
_OF_A_PROJECT = frozenset({"organisation", "chapters", "own_units", "sites", "site_tables"})
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # names that Windows reserves


class Header(Entry, frozen=True, kw_only=True):
    """The keys that every figure file may have, whatever its kind."""

    id: str | None = None
    kind: FigureKind = "nomograph"
    title: str = ""
    chapter: ChapterId = DEFAULT_CHAPTER
    order: Finite = DEFAULT_ORDER
    extent: Extent | None = None
    original: str = ""


class _Family(Entry, frozen=True, kw_only=True):
    figures: tuple[dict[str, Any], ...] = field(default_factory=lambda: ({},))


def read_figures(path: Path, catalogue: Catalogue) -> tuple[FigureSpec, ...]:
    """One figure, or a family: each [[figures]] table over the keys at the top of the file."""
    table = read_toml(path)
    with errors_at(path):
        catalogue, own = take_relations(table, path, catalogue)
        if not _OF_A_PROJECT.isdisjoint(table):
            raise NomogenError("this is a project, not a figure. Use `nomogen build --project`.")
        family = take(table, _Family).figures
        return tuple(_figure({**table, **member}, catalogue, own, path) for member in family)


def id_from(text: str) -> str:
    """The nearest to `text` that is safe as an id, and so as the name of a file.

    >>> id_from("../Écluse no. 2")
    'ecluse-no-2'
    """
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    name = re.sub(r"[^a-z0-9]+", "-", plain.lower())[:LONGEST_ID].strip("-") or "figure"
    return f"{name}-figure" if _DEVICE.fullmatch(name) else name


def _figure(
    table: dict[str, Any], catalogue: Catalogue, own: tuple[str, ...], path: Path
) -> FigureSpec:
    """The figure of one table. `own` are the ids of the relations that its file holds."""
    header = take(table, Header)
    name = id_from(path.stem) if header.id is None else header.id
    if not _ID.fullmatch(name) or len(name) > LONGEST_ID:
        raise NomogenError(
            f"the id {name!r} may hold only small letters, digits and hyphens, {LONGEST_ID} at "
            f"most, as it names files. Try {id_from(name)!r}."
        )
    if _DEVICE.fullmatch(name):
        raise NomogenError(f"the id {name!r} cannot name a file on Windows. Choose another.")
    return FigureSpec(
        id=name,
        kind=header.kind,
        title=header.title or (catalogue.relation(own[0]).title if own else name),
        chapter=header.chapter,
        order=header.order,
        extent="full" if header.kind == "nomograph" else header.extent or "half",
        original=header.original,
        body=table,
        catalogue=catalogue,
        own_relations=own,
        path=path,
    )

"""The relation file format, and validation of any TOML table against its schema.

docs/file-formats.md explains each key.
"""

from typing import Annotated, Any, Literal, TypeVar

import msgspec
from msgspec import Meta, Struct

from nomogen.errors import NomogenError
from nomogen.relations.relation import Nature

Schema = TypeVar("Schema")
# The bound of 1e300 keeps out inf and nan, which TOML allows.
Positive = Annotated[float, Meta(gt=0, lt=1e300)]
Finite = Annotated[float, Meta(gt=-1e300, lt=1e300)]

RELATION_FORMAT = 1  # the version that is written as `format` in a new file


class Entry(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """The base of every table in a file: a misspelt key is an error, never ignored."""


class QuantityEntry(Entry, frozen=True, kw_only=True):
    """One quantity under [quantities]."""

    name: str
    symbol: str = ""
    unit: str = "1"
    si: str | None = None
    us: str | None = None
    signed: bool | None = None


class SourceEntry(Entry, frozen=True, kw_only=True):
    """One publication under [sources]."""

    short: str
    reference: str = ""


class CorrectionEntry(Entry, frozen=True, kw_only=True):
    """One item of `corrections`: a fault in a source, and what is used instead."""

    place: str = ""
    printed: str
    used: str
    reason: str


class SelectionEntry(Entry, frozen=True, kw_only=True):
    """The `data` of a relation: a table of built units, and which of its rows to take."""

    table: str
    years: tuple[int, int] | None = None
    makers: tuple[str, ...] = ()


class RelationEntry(Entry, frozen=True, kw_only=True):
    """One relation under [[relations]].

    `using` names relations to substitute into `equation`, or into the first of them.
    """

    id: str
    title: str = ""
    equation: str = ""
    answer: str = ""
    using: tuple[str, ...] = ()
    source: str | None = None
    place: str = ""
    nature: Nature = "regression"
    types: tuple[str, ...] = ()
    units: dict[str, str] = {}
    r2: Annotated[float, Meta(ge=0, le=1)] | None = None
    deviation: Positive | None = None
    scatter_factor: Annotated[float, Meta(ge=1, lt=1000)] | None = None
    count: Annotated[int, Meta(gt=0)] | None = None
    period: tuple[int, int] | None = None
    data: SelectionEntry | None = None
    limits: dict[str, tuple[Finite, Finite]] = {}
    unsound: str = ""
    note: str = ""
    corrections: tuple[CorrectionEntry, ...] = ()


class RelationFile(Entry, frozen=True, kw_only=True):
    """A whole relation file.

    `source` is the default for its relations, and is the source that its `corrections` apply to.
    """

    format: Literal[1]
    source: str = ""
    sources: dict[str, SourceEntry] = {}
    quantities: dict[str, QuantityEntry] = {}
    relations: tuple[RelationEntry, ...] = ()
    corrections: tuple[CorrectionEntry, ...] = ()


def validated(table: Any, schema: type[Schema]) -> Schema:
    """Convert a TOML table to an instance of `schema`, or raise an error worded for its author."""
    try:
        return msgspec.convert(table, schema)
    except msgspec.ValidationError as error:
        from nomogen.relations.schema_faults import explained

        raise NomogenError(explained(error, table, schema)) from None

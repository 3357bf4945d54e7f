"""The rows of data in a record, the text around them, and what is said of their reading."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from typing import Self

import numpy as np

from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.intake.numerals import DecimalMark
from nomogen.intake.record.column import Integers, RecordColumn, joined
from nomogen.intake.tables.grid import MOST_CELLS, CellGrid
from nomogen.intake.tables.header_row import Choice, chosen_among

MOST_COLUMNS = 1000

_ROWS_AT_ONCE = 500

NumberedTexts = tuple[int, list[str]]


@dataclass(frozen=True, eq=False)
class RecordCells:
    """`rows` numbers the cells of each column as the user knows them.

    `metadata` are the lines above and below the data. `choices` and `decimal` are the user's
    word. `notes` and `warnings` grow as the record is read.
    """

    grid: CellGrid
    columns: Sequence[RecordColumn]
    rows: Integers
    metadata: Sequence[Sequence[str]] = ()
    choices: Mapping[str, Choice] = field(default_factory=dict)
    decimal: DecimalMark | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def at(self, positions: Integers) -> Self:
        columns = [column.at(positions) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[positions])

    def error(self, message: str, position: int | np.integer | None = None) -> NomogenError:
        row = "" if position is None else f", row {self.rows[position]}"
        return NomogenError(f"{self.grid.place}{row}: {message}")

    def chosen(self, id: str) -> RecordColumn | None:
        """The column that the user named for `id`."""
        header = self.choices.get(id, Choice("")).header
        if not header:
            return None
        hits = chosen_among({column.index: column.header for column in self.columns}, header)
        if len(hits) != 1:
            names = listed((column.name for column in self.columns), 30)
            raise self.error(
                f"there is {'more than one' if hits else 'no'} column {header!r}; the record has "
                f"{names}. Give the number of the one that is the {id}."
            )
        return self.columns[hits[0].index]

    def unit_given(self, id: str) -> str:
        return self.choices[id].unit if id in self.choices else ""

    def is_ruled_out(self, id: str) -> bool:
        return id in self.choices and not self.choices[id].header

    def option(self, id: str, column: RecordColumn) -> str:
        """What the user types to choose that column."""
        headers = [each.header for each in self.columns]
        is_plain = headers.count(column.header) == 1 and not set(column.header) & set('"$`')
        return f'--column "{id}={(is_plain and column.header) or column.index + 1}"'


def gathered(grid: CellGrid, lines: Iterable[NumberedTexts], headers: Sequence[str]) -> RecordCells:
    """The lines turned into columns, a few at a time, so that they are never all held as lists."""
    rows: list[int] = []
    parts: list[list[str]] = [[] for _ in headers]
    for batch in _batches(iter(lines)):
        numbers, cells = zip(*batch, strict=True)
        width = max(len(parts), *map(len, cells))
        if width > MOST_COLUMNS or width * (len(rows) + len(batch)) > MOST_CELLS:
            raise NomogenError(
                f"{grid.place}: the record is over the limit of {MOST_COLUMNS:,} columns or "
                f"{MOST_CELLS:,} cells. Delete the columns that are not needed."
            )
        parts += [["\n" * (len(rows) - 1)] if rows else [] for _ in range(width - len(parts))]
        for part, column in zip_longest(parts, zip_longest(*cells, fillvalue="")):
            part.append(joined(column or [""] * len(batch)))
        rows += numbers
    if not rows:
        raise empty_record(grid.place)
    columns = [
        RecordColumn(index, header or "", "\n".join(part))
        for index, (header, part) in enumerate(zip_longest(headers, parts))
    ]
    return RecordCells(grid, columns, np.array(rows))


def empty_record(place: str) -> NomogenError:
    return NomogenError(
        f"{place}: the record is empty, as no row has a flow. Give it rows of dates and flows, "
        "or a duration table."
    )


def counted(count: float, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(1200, "row"), counted(1 / 96, "day")
    ('1 row', '1,200 rows', '0.01 days')
    """
    number = f"{count:,.2f}".rstrip("0").rstrip(".") if count >= 0.01 else f"{count:.1g}"
    return f"{number} {noun}{'' if number == '1' else 's'}"


def _batches(lines: Iterator[NumberedTexts]) -> Iterator[list[NumberedTexts]]:
    while batch := list(islice(lines, _ROWS_AT_ONCE)):
        yield batch

"""A table once it is read: columns in our units, and what is wrong with any row."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from nomogen.relations.quantities import Quantity
from nomogen.relations.units import Array


@dataclass(frozen=True)
class TableRow:
    """`number` is the row as a spreadsheet shows it. Empty and bad cells are absent."""

    number: int
    values: dict[str, float]
    texts: dict[str, str]
    problem: str = ""

    @property
    def label(self) -> str:
        name = self.texts.get("name")
        return f"row {self.number} ({name})" if name else f"row {self.number}"


@dataclass(frozen=True, eq=False)
class UserTable:
    """The columns that were found, by wanted id.

    `captions` are the headers without their units. `problems` is by position, not by row number.
    `unusable` numbers the rows whose problem is a zero, negative, NaN or infinite value.
    """

    place: str
    headers: Mapping[str, str]
    captions: Mapping[str, str]
    quantities: Mapping[str, Quantity]
    row_numbers: Sequence[int]
    values: Mapping[str, Array]
    texts: Mapping[str, Sequence[str]]
    problems: Mapping[int, str]
    unusable: frozenset[int]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def row(self, position: int) -> TableRow:
        values = ((name, float(column[position])) for name, column in self.values.items())
        return TableRow(
            self.row_numbers[position],
            {name: value for name, value in values if not math.isnan(value)},
            {name: column[position] for name, column in self.texts.items() if column[position]},
            self.problems.get(position, ""),
        )

    def rows(self) -> Iterator[TableRow]:
        return map(self.row, range(len(self)))

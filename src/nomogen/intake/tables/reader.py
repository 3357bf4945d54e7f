"""Reads a user's table, from CSV, TSV, a workbook or memory, as columns in our units."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.intake.messages import warn, warn_of_rows
from nomogen.intake.numerals import DecimalMark, numeral
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables.cells import (
    RECALCULATE,
    UNCALCULATED,
    Cell,
    Covered,
    as_text,
    is_failed_formula,
)
from nomogen.intake.tables.columns import QuantityColumn, TextColumn, WantedColumn
from nomogen.intake.tables.grid import columns_grid, grids_of
from nomogen.intake.tables.header_row import find_header_row
from nomogen.intake.tables.headers import Wanted
from nomogen.intake.tables.heading import MatchedColumn, TableLayout, is_unit, layout_under
from nomogen.intake.tables.non_data_rows import (
    may_be_a_case,
    note_in_row,
    totals,
    warn_of_units_in_notes,
)
from nomogen.intake.tables.numbers import marks_proved_by
from nomogen.intake.values import UnusableValueError
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import Array

TableSource = Path | Mapping[str, Iterable[object]]


@dataclass(frozen=True)
class TableRow:
    """One row, without its empty and bad cells. `number` is the row as a spreadsheet shows it."""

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


def read_table(
    source: TableSource,
    wanted: Sequence[Wanted],
    options: TableOptions | None = None,
    *,
    of_cases: bool = False,
) -> UserTable:
    """Reads the wanted columns. A fault of the whole table raises; a bad cell is a row's `problem`.

    In a table `of_cases` each row stands alone, so one named Average or Maximum is kept.
    """
    options = options or TableOptions()
    choices = options.choices([column.id for column in wanted])
    place = str(source) if isinstance(source, Path) else "the table"
    grids = grids_of(source, options) if isinstance(source, Path) else [columns_grid(source, place)]
    body = _TableBody(layout_under(find_header_row(grids, wanted, choices, place), choices))
    body.gather(of_cases)
    return body.read(options.decimal)


class _TableBody:
    """The rows under the header, of which only the wanted cells are kept.

    `notes`, the rows that are not data, are by row number. The other lists are by position.
    """

    def __init__(self, layout: TableLayout) -> None:
        self.layout, self.place = layout, layout.grid.place
        self.rows: list[int] = []
        self.cells: dict[MatchedColumn, list[Cell]] = {column: [] for column in layout.columns}
        self.notes: dict[int, str] = {}
        self.summaries: dict[int, str] = {}
        self.long_rows: dict[int, str] = {}
        self.short_rows: list[int] = []
        self.doubts: dict[MatchedColumn, str] = {}

    def gather(self, of_cases: bool) -> None:
        """Sorts the rows into data and notes."""
        layout = self.layout
        for number, cells in layout.grid.lines():
            if number <= layout.last_heading:
                continue
            previous = self.rows[-1] if self.rows else layout.last_heading
            if note := note_in_row(layout, number, cells, after_gap=number > previous + 1):
                if not (of_cases and may_be_a_case(layout, note, cells)):
                    self.notes[number] = note
                    continue
                self.summaries[len(self.rows)] = note
            self._add_row(number, cells)
        if not self.rows:
            cause = "there are no rows of data under the header."
            raise NomogenError(f"{self.place}: {cause} Add some.")

    def read(self, decimal: DecimalMark | None) -> UserTable:
        """The table, without its totals and its misnamed columns."""
        rows = np.array(self.rows)
        gathered = self.cells.items()
        of_texts = [TextColumn(c, cells, rows) for c, cells in gathered if not c.wanted.quantity]
        of_numbers = [
            QuantityColumn(c, cells, rows, decimal) for c, cells in gathered if c.wanted.quantity
        ]
        texts = {column.wanted.id: column.read() for column in of_texts}
        values = self._values(of_numbers, decimal)
        columns: list[TextColumn | QuantityColumn] = [*of_texts, *of_numbers]
        columns = [c for c in columns if not c.is_misnamed(self.long_rows, self.place)]
        headers = {column.wanted.id: column.matched.header for column in columns}
        texts = {id: column for id, column in texts.items() if id in headers}
        values = {id: column for id, column in values.items() if id in headers}
        sums = totals(values, texts.get("name", ()), self.summaries)
        self.notes |= {self.rows[at]: label for at, label in sums.items()}
        problems = self._problems(columns)
        self._warn(columns, [self.rows[at] for at in self.short_rows if at not in problems])
        kept = np.delete(np.arange(len(rows)), list(sums))
        faults = (fault for column in columns for fault in column.faults.items())
        unusable = {at for at, error in faults if isinstance(error, UnusableValueError)}
        return UserTable(
            place=self.place,
            headers=headers,
            captions={column.wanted.id: column.matched.name for column in columns},
            quantities={c.wanted.id: c.quantity for c in of_numbers if c in columns},
            row_numbers=rows[kept].tolist(),
            values={id: column[kept] for id, column in values.items()},
            texts={id: [column[at] for at in kept] for id, column in texts.items()},
            problems={
                int(kept.searchsorted(at)): problems[at] for at in problems if at not in sums
            },
            unusable=frozenset(self.rows[at] for at in unusable if at not in self.long_rows),
        )

    def _add_row(self, number: int, cells: list[Cell]) -> None:
        """Keeps the wanted cells of a row of data, and notes if it is too short or too long."""
        headers, width = self.layout.headers, self.layout.width
        if any(headers[len(cells) :]):
            self.short_rows.append(len(self.rows))
        elif len(cells) > width or any(cell != "" for cell in cells[len(headers) :]):
            self.long_rows[len(self.rows)] = (
                f"it has {len(cells)} cells and the header has {len(headers)}. "
                "Put quotation marks round any cell that holds the separator."
            )
        cells += [""] * (width - len(cells))
        if self.layout.grid.has_merges:
            self._uncover(number, cells)
        for column, gathered in self.cells.items():
            gathered.append(cells[column.index])
        self.rows.append(number)

    def _uncover(self, row: int, cells: list[Cell]) -> None:
        """Gives a number that is merged across columns to the first quantity among them."""
        owners: dict[int, MatchedColumn] = {}
        for column in sorted((c for c in self.cells if c.wanted.quantity), key=lambda c: c.index):
            cell = cells[column.index]
            left = cell.left if isinstance(cell, Covered) else column.index
            owner = owners.setdefault(left, column)
            if not (isinstance(cell, Covered) and _is_value(cell.cell)):
                continue
            if owner is column:
                cells[column.index] = cell.cell
            elif column not in self.doubts:
                self.doubts[column] = (
                    f"in row {row} one merged cell covers {owner.header!r} and {column.header!r}, "
                    "and is read only as the first. If it is both, unmerge it and fill each."
                )

    def _values(self, columns: list[QuantityColumn], given: DecimalMark | None) -> dict[str, Array]:
        """The values of each column by id, with a warning if both decimal marks are in use."""
        proofs = {mark: c.numbers for c in columns for mark in c.numbers.proved_marks}
        grid, values = self.layout.grid, {}
        for column in columns:
            if len(column.numbers.proved_marks) > 1:  # so not even 0,950 vouches for 1,200
                column.numbers.refuse_ambiguous(self.place)
            numbers = column.numbers.read(grid, given, set(proofs), self._marks_in_other_columns)
            values[column.wanted.id] = column.read(numbers)
        if len(proofs) > 1:
            row, text, _ = next(proofs["point"].cells_where(lambda n: n.proves == "point"))
            other_row, other, _ = next(proofs["comma"].cells_where(lambda n: n.proves == "comma"))
            warn(
                f"{self.place}: row {row} has {text!r} and row {other_row} has {other!r}, so both "
                "decimal marks are in use. Check that both are meant."
            )
        return values

    def _marks_in_other_columns(self) -> set[DecimalMark]:
        wanted = {column.index for column in self.cells}
        lines = (cells for row, cells in self.layout.grid.lines() if row > self.layout.last_heading)
        others = (
            cell for cells in lines for index, cell in enumerate(cells) if index not in wanted
        )
        return marks_proved_by(cell for cell in others if isinstance(cell, str))

    def _problems(self, columns: Sequence[WantedColumn]) -> dict[int, str]:
        """What is wrong with each bad row, by position."""
        problems = dict(self.long_rows)
        for at in {at for column in columns for at in column.faults} - set(self.long_rows):
            bad = [column for column in columns if at in column.faults]
            problems[at] = " ".join(column.problem(at) for column in bad)
            if any(column.cells[at] == UNCALCULATED for column in bad):
                problems[at] += f" {RECALCULATE}"
        return dict(sorted(problems.items()))

    def _warn(
        self, columns: Sequence[TextColumn | QuantityColumn], short_rows: Sequence[int]
    ) -> None:
        """Warns of all that was left out or assumed."""
        notes = [f"row {number}: {note}" for number, note in sorted(self.notes.items())]
        warn_of_rows(self.place, "left out as not data", notes)
        warn_of_units_in_notes(self.layout, [*self.layout.remarks, *self.notes.values()])
        for column in columns:
            column.warn_of_doubts(self.place)
        for doubt in self.doubts.values():
            warn(f"{self.place}: {doubt}")
        if short_rows:
            warn(
                f"{self.place}: there are fewer cells than headers in row "
                f"{listed(map(str, short_rows))}. The last columns are taken as empty."
            )


def _is_value(cell: Cell) -> bool:
    """Whether the cell is meant as a value, and not as a remark such as "3 units planned"."""
    text = as_text(cell)
    found = numeral(text)
    return is_failed_formula(text) if found is None else not found.suffix or is_unit(found.suffix)

"""From the rows under a header to the wanted columns, with each fault and doubt."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.intake.csv_out import unguarded
from nomogen.intake.messages import warn, warn_of_rows
from nomogen.intake.numerals import DecimalMark, numeral
from nomogen.intake.tables.cells import NumberColumn, is_failed_formula, is_missing
from nomogen.intake.tables.decimals import settle_decimals
from nomogen.intake.tables.grid import (
    RECALCULATE,
    UNCALCULATED,
    Cell,
    Covered,
    as_cell,
    as_text,
)
from nomogen.intake.tables.heading import MatchedColumn, TableLayout, is_unit
from nomogen.intake.tables.misnamed import Filled, is_misnamed
from nomogen.intake.tables.non_data_rows import aside, may_be_a_case, totals, warn_of_units_in_notes
from nomogen.intake.tables.user_table import UserTable
from nomogen.intake.values import UnusableValueError
from nomogen.relations.quantities import Quantity

_NEVER_CALCULATED = "is a formula that was never calculated."
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


class Gatherer:
    """Gathers rows one at a time, keeping only the wanted cells."""

    def __init__(self, layout: TableLayout, decimal: DecimalMark | None, of_cases: bool) -> None:
        self.layout = layout
        self.of_cases = of_cases
        self.numbers = {
            column: NumberColumn(_quantity(column), column.unit, decimal)
            for column in layout.columns
            if column.wanted.quantity
        }
        self.texts: dict[MatchedColumn, list[str]] = {
            column: [] for column in layout.columns if not column.wanted.quantity
        }
        self.row_numbers = array("l")
        self.faults: dict[MatchedColumn, dict[int, Filled]] = {
            c: {} for c in (*self.texts, *self.numbers)
        }
        self.long_rows: dict[int, str] = {}
        self.asides: dict[int, str] = {}
        self.short_rows: list[int] = []
        self.doubts: dict[MatchedColumn, str] = {}
        self.summaries: dict[int, str] = {}
        self.unusable: set[int] = set()

    def add(self, number: int, cells: list[Cell]) -> None:
        layout = self.layout
        previous = self.row_numbers[-1] if self.row_numbers else layout.last_heading
        if note := aside(layout, number, cells, after_gap=number > previous + 1):
            if not (self.of_cases and may_be_a_case(layout, note, cells)):
                self.asides[number] = note
                return
            self.summaries[len(self.row_numbers)] = note
        if any(layout.headers[len(cells) :]):
            self.short_rows.append(len(self.row_numbers))
        elif len(cells) > len(layout.headers) and (
            len(cells) > layout.width or any(cell != "" for cell in cells[len(layout.headers) :])
        ):
            self.long_rows[len(self.row_numbers)] = (
                f"it has {len(cells)} cells and the header has {len(layout.headers)}. "
                "Put quotation marks round any cell that holds the separator."
            )
        cells += [""] * (layout.width - len(cells))
        if layout.grid.has_merges:
            self._uncover(number, cells)
        for column, texts in self.texts.items():
            texts.append(self._text(column, cells[column.index], number))
        for column, numbers in self.numbers.items():
            self._add_number(column, numbers, cells[column.index], number)
        self.row_numbers.append(number)

    def finished(self) -> UserTable:
        place = self.layout.grid.place
        if not self.row_numbers:
            raise NomogenError(f"{place}: there are no rows of data under the header. Add some.")
        settle_decimals(self.layout, self.numbers, self.row_numbers)
        self._drop_misnamed_columns()
        values = {c.wanted.id: np.array(numbers.values) for c, numbers in self.numbers.items()}
        texts = {column.wanted.id: cells for column, cells in self.texts.items()}
        sums = totals(values, texts.get("name", ()), self.summaries)
        self.asides |= {self.row_numbers[at]: label for at, label in sums.items()}
        problems = self._problems()
        self._warn([self.row_numbers[at] for at in self.short_rows if at not in problems])
        kept = np.delete(np.arange(len(self.row_numbers)), list(sums))
        return UserTable(
            place=place,
            headers={column.wanted.id: column.header for column in self.faults},
            captions={column.wanted.id: column.name for column in self.faults},
            quantities={c.wanted.id: numbers.quantity for c, numbers in self.numbers.items()},
            row_numbers=array("l", (self.row_numbers[at] for at in kept)),
            values={name: column[kept] for name, column in values.items()},
            texts={name: [column[at] for at in kept] for name, column in texts.items()},
            problems={
                int(kept.searchsorted(at)): problem
                for at, problem in problems.items()
                if at not in sums
            },
            unusable=frozenset(self.row_numbers[at] for at in self.unusable - {*self.long_rows}),
        )

    def _uncover(self, row: int, cells: list[Cell]) -> None:
        """A number merged across columns belongs to the first quantity among them."""
        owners: dict[int, MatchedColumn] = {}
        for column in sorted(self.numbers, key=lambda column: column.index):
            cell = cells[column.index]
            owner = owners.setdefault(
                cell.left if isinstance(cell, Covered) else column.index, column
            )
            if not (isinstance(cell, Covered) and _is_value(cell.cell)):
                continue
            if owner is column:
                cells[column.index] = cell.cell
            elif column not in self.doubts:
                self.doubts[column] = (
                    f"in row {row} one merged cell covers {owner.header!r} and {column.header!r}, "
                    "and is read only as the first. If it is both, unmerge it and fill each."
                )

    def _text(self, column: MatchedColumn, cell: Cell, row: int) -> str:
        text = unguarded(as_text(cell))
        if text == UNCALCULATED:
            if column.wanted.only_describes:
                self.doubts[column] = (
                    f"the column {column.header!r} has formulas that were never calculated, which "
                    f"are taken as empty. {RECALCULATE}"
                )
            else:
                self._fail(column, Filled(row, text))
            return ""
        # "Na" and "None" may be names; a dash is not.
        if is_missing(text) and not (column.wanted.id == "name" and text.isalpha()):
            if column.wanted.required:
                self._fail(column, Filled(row, ""))
            return ""
        return text if text.isprintable() else _CONTROLS.sub(" ", text)

    def _add_number(
        self, column: MatchedColumn, numbers: NumberColumn, cell: Cell, row: int
    ) -> None:
        try:
            if not numbers.add(cell, row) and column.wanted.required:
                self._fail(column, Filled(row, ""))
        except NomogenError as error:
            if isinstance(error, UnusableValueError):
                self.unusable.add(len(self.row_numbers))
            self._fail(column, Filled(row, as_text(cell), str(error)))

    def _fail(self, column: MatchedColumn, cell: Filled) -> None:
        self.faults[column][len(self.row_numbers)] = cell

    def _drop_misnamed_columns(self) -> None:
        for column in self.layout.columns:
            if is_misnamed(
                column, self._filled(column), len(self.row_numbers), self.layout.grid.place
            ):
                for gathered in (self.numbers, self.texts, self.faults):
                    gathered.pop(column, None)

    def _filled(self, column: MatchedColumn) -> Iterator[Filled]:
        """A row that is too long says nothing of its columns, as its cells may have slipped."""
        values: Sequence[Cell] = self.texts.get(column) or self.numbers[column].values
        for at, (row, value) in enumerate(zip(self.row_numbers, values, strict=True)):
            cell = self.faults[column].get(at) or Filled(row, as_cell(value))
            if cell.value != "" and at not in self.long_rows:
                yield cell

    def _problems(self) -> dict[int, str]:
        problems: dict[int, str] = {}
        for column, faults in self.faults.items():
            for at, cell in faults.items():
                problems[at] = f"{problems.get(at, '')} {column.header} {_said(cell)}".lstrip()
        for at, problem in problems.items():
            if _NEVER_CALCULATED in problem:
                problems[at] = f"{problem} {RECALCULATE}"
        return dict(sorted((problems | self.long_rows).items()))

    def _warn(self, short_rows: Sequence[int]) -> None:
        place = self.layout.grid.place
        notes = [f"row {number}: {note}" for number, note in sorted(self.asides.items())]
        warn_of_rows(place, "left out as not data", notes)
        warn_of_units_in_notes(self.layout, [*self.layout.remarks, *self.asides.values()])
        doubts = [
            f"{place}, column {column.header!r}: row {cell.row} has {cell.text!r}, but numbers "
            f"with no unit are read as {numbers.quantity.unit.name}. Give the header a unit."
            for column, numbers in self.numbers.items()
            if (cell := numbers.with_other_unit) and numbers.has_bare and "%" not in cell.text
        ]
        doubts += [
            f"{place}, column {column.header!r}: only some cells are in {column.unit.name}, and "
            "the others are read as the same. Give every cell its unit, or give the header one."
            for column, numbers in self.numbers.items()
            if column.unit and column.unit_is_inferred and numbers.has_bare
        ]
        doubts += [f"{place}: {doubt}" for doubt in self.doubts.values()]
        if short_rows:
            doubts.append(
                f"{place}: there are fewer cells than headers in row "
                f"{listed(map(str, short_rows))}. The last columns are taken as empty."
            )
        for doubt in doubts:
            warn(doubt)


def _quantity(column: MatchedColumn) -> Quantity:
    quantity = column.wanted.quantity
    assert quantity is not None
    if not column.wanted.own_unit:
        return quantity
    unit = column.unit or quantity.unit
    return replace(quantity, unit=unit, si=unit, us=unit)


def _is_value(cell: Cell) -> bool:
    """Unlike a remark, even one such as "3 units planned"."""
    found = numeral(text := as_text(cell))
    return is_failed_formula(text) if found is None else not found.suffix or is_unit(found.suffix)


def _said(cell: Filled) -> str:
    if cell.value == UNCALCULATED:
        return _NEVER_CALCULATED
    return f"is {as_text(cell.value)[:40]!r}: {cell.fault}" if cell.fault else "has no value."

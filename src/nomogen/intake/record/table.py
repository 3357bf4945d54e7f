"""A record's rows of data as columns of text, and what kind of thing each column holds."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property, lru_cache
from itertools import islice, zip_longest
from typing import Self, cast

import numpy as np
from numpy.typing import NDArray

from nomogen.english import listed
from nomogen.errors import Argument, NomogenError, Part
from nomogen.intake.messages import column_option
from nomogen.intake.numerals import DecimalMark, Numeral, numeral
from nomogen.intake.record.date_spellings import clock_spelling, date_spelling
from nomogen.intake.record.vocabulary import NO_FLOW
from nomogen.intake.table_options import Choice, TableOptions
from nomogen.intake.tables.cells import (
    NOT_FINITE,
    RECALCULATE,
    Cell,
    Percentage,
    as_text,
    is_failed_formula,
    is_missing,
)
from nomogen.intake.tables.grid import MOST_CELLS, CellGrid
from nomogen.intake.tables.header_row import chosen_among
from nomogen.intake.tables.numbers import Integers, NumberColumn, Numbers, marks_proved_by, shape_of
from nomogen.intake.text_file import narrowed
from nomogen.relations.unit_spellings import RATE_AFTER_NUMBER

Mask = NDArray[np.bool_]
NumberedTexts = tuple[int, list[str]]

MOST_COLUMNS = 1000  # as docs/records.md states
_ROWS_AT_ONCE = 500  # that are held as lists, which trades memory for speed
LONGEST_VALUE = 60  # characters; a longer cell is neither a number nor a date
SAMPLE_SIZE = 200  # different cells by which a column is judged, which bounds the time

_RANK = re.compile(r"[QP][ _]?(?=\d)", re.IGNORECASE)
_FLAG = re.compile(r"[(\[]?(?:[ABEPRe]|[*#?!]{1,3})[)\]]?$")
_UNIT = re.compile(f"%?|{RATE_AFTER_NUMBER}", re.IGNORECASE)


class CellKind(Enum):
    """What a cell seems to hold, judged by its shape alone."""

    BLANK = auto()
    NUMBER = auto()
    DATE = auto()
    CLOCK = auto()
    RANK = auto()  # as Q95
    WORD = auto()
    MIXED = auto()  # any other text with digits


FIGURES = (CellKind.NUMBER, CellKind.RANK)


def kind_of(text: str) -> CellKind:
    return _kind_of_shape(shape_of(text[: LONGEST_VALUE + 1]))


def number_in(text: str) -> Numeral | None:
    """The number in a cell, without the marks in <0.01, 12.5E or Q95. Its suffix is a unit."""
    rank = _RANK.match(text)
    found = numeral(text[rank.end() :] if rank else _FLAG.sub("", text.lstrip("<>~")))
    return found if found and _UNIT.fullmatch(found.suffix) else None


def text_lines(grid: CellGrid) -> Iterator[NumberedTexts]:
    """The rows of a grid, with every cell as text."""
    if grid.delimiter:
        return cast("Iterator[NumberedTexts]", grid.lines())
    return ((number, list(map(_text_of, cells))) for number, cells in grid.lines())


def _text_of(cell: Cell) -> str:
    """The cell as text. A third decimal gets a fourth, so that 1.234 cannot pass for thousands."""
    if isinstance(cell, str | Percentage):
        return as_text(cell)
    text = repr(cell).removesuffix(".0")
    return f"{text}0" if text[-4:-3] == "." else text


@dataclass(frozen=True, eq=False)
class RecordColumn:
    """One column. `text` has a line for each cell, which takes far less memory than a list."""

    index: int
    header: str
    text: str

    @property
    def name(self) -> str:
        by_number = f"column {self.index + 1}"
        return f"{self.header!r} ({by_number})" if self.header else by_number

    def cells(self) -> list[str]:
        return self.text.split("\n")

    def at(self, positions: Integers) -> Self:
        cells = self.cells()
        return replace(self, text="\n".join([cells[at] for at in positions.tolist()]))

    @cached_property
    def _census(self) -> tuple[int, list[str]]:
        distinct = list(filter(None, dict.fromkeys(self.cells())))
        return len(distinct), distinct[:: len(distinct) // SAMPLE_SIZE + 1]

    @property
    def variety(self) -> int:
        """How many different things its filled cells hold."""
        return self._census[0]

    @property
    def sample(self) -> list[str]:
        """Different filled cells, in order, from all along it."""
        return self._census[1]

    @cached_property
    def kind(self) -> CellKind:
        """The kind of most of the cells that have digits. Words among numbers are only gaps."""
        kinds = Counter(map(kind_of, self.sample))
        default = CellKind.WORD if kinds.pop(CellKind.WORD, 0) else CellKind.BLANK
        del kinds[CellKind.BLANK]
        return max(kinds, key=lambda k: (kinds[k], k is not CellKind.MIXED), default=default)

    def is_whole(self, least: float = 0, most: float = np.inf) -> bool:
        """Whether it has only digits, for numbers within these bounds."""
        return bool(self.sample) and all(
            text.isdecimal() and len(text) < LONGEST_VALUE and least <= int(text) <= most
            for text in self.sample
        )

    @cached_property
    def is_counter(self) -> bool:
        """Whether it only numbers the rows."""
        if self.variety < 3 or self.sample[0] not in ("0", "1") or not self.is_whole():
            return False
        return all(text == str(n) for n, text in enumerate(self.cells(), int(self.sample[0])))


@lru_cache(maxsize=4096)
def _kind_of_shape(shape: str) -> CellKind:
    shape = narrowed(shape)
    if "9" not in shape:
        is_blank = is_missing(shape) or shape.lower() in ("nan", "nat")
        return CellKind.BLANK if is_blank else CellKind.WORD
    if len(shape) > LONGEST_VALUE:
        return CellKind.MIXED
    if number_in(shape):
        return CellKind.RANK if _RANK.match(shape) else CellKind.NUMBER
    if clock_spelling(shape) and "." not in shape[:3]:
        return CellKind.CLOCK
    return CellKind.DATE if date_spelling(shape) else CellKind.MIXED


@dataclass(frozen=True, eq=False)
class RecordTable:
    """The columns of a record's data, with the text around them and the user's options.

    `rows` numbers the cells of each column as the user knows them. `metadata` are the lines above
    and below the data. `notes` and `warnings` grow as the record is read.
    """

    grid: CellGrid
    columns: Sequence[RecordColumn]
    rows: Integers
    metadata: Sequence[Sequence[str]] = ()
    choices: Mapping[str, Choice] = field(default_factory=dict)
    options: TableOptions = field(default_factory=TableOptions)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def at(self, positions: Integers) -> Self:
        """The table with only the rows at these positions."""
        columns = [column.at(positions) for column in self.columns]
        return replace(self, columns=columns, rows=self.rows[positions])

    def error(self, *parts: Part, at: int | np.integer | None = None) -> NomogenError:
        """An error that names the file, and the row at the position `at`."""
        row = "" if at is None else f", row {self.rows[at]}"
        return NomogenError(f"{self.grid.place}{row}: ", *parts)

    def refuse(self, are_wrong: Mask, column: RecordColumn, *fault: Part) -> None:
        """Raises an error if any cell of the column is wrong. It shows the first, then `fault`."""
        if are_wrong.any():
            at = are_wrong.argmax()
            raise self.error(f"{column.cells()[at][:40]!r} ", *fault, at=at)

    def choice(self, id: str) -> Choice:
        return self.choices.get(id, Choice())

    def is_ruled_out(self, id: str) -> bool:
        """Whether the user said that there is no column for `id`."""
        return id in self.choices and not self.choices[id].header

    def chosen(self, id: str) -> RecordColumn | None:
        """The column that the user named for `id`."""
        header = self.choice(id).header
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

    def option(self, id: str, column: RecordColumn) -> Argument:
        """The option that chooses the column: by header if that is unique and safe in a shell."""
        header, headers = column.header, [each.header for each in self.columns]
        is_plain = header and headers.count(header) == 1 and not set(header) & set('"$`')
        return column_option(id, header if is_plain else str(column.index + 1))

    def numbers(self, column: RecordColumn, gap_words: list[str] | None = None) -> Numbers:
        """The column as numbers. A word is a gap, and is added to `gap_words`; but Dry is zero."""
        header, decimal = column.header or str(column.index + 1), self.options.decimal
        cells = NumberColumn(header, column.text, self.rows, number_in)
        mark = f" with a decimal {decimal}" if decimal else ""
        fault = f"in {column.name} is not a number{mark}. Correct it, or empty the cell."
        are_numerals, are_zero = np.ones(len(self.rows), bool), np.zeros(len(self.rows), bool)
        for group in cells.others:
            positions, text = group.positions, group.cells[0]
            are_numerals[positions], kind = False, kind_of(text)
            if is_failed_formula(text):
                raise self.error(f"its formula has no result. {RECALCULATE}", at=positions[0])
            if kind is CellKind.BLANK:
                continue
            if kind is not CellKind.WORD or NOT_FINITE.fullmatch(text):
                raise self.error(f"{text[:40]!r} {fault}", at=positions[0])
            if NO_FLOW.make_up(text):
                are_zero[positions] = True
                self.notes.append(f"{text!r} is read as a flow of zero.")
            elif gap_words is not None:
                gap_words.append(text)
        if len(cells.proved_marks) > 1 and not decimal:
            warning = f"Both decimal marks are in {column.name}. Check that it is meant."
            self.warnings.append(warning)
        numbers = cells.read(self.grid, decimal, set(), self._proved_marks)
        numbers.values[are_zero] = 0
        self.refuse(are_numerals & ~np.isfinite(numbers.values), column, fault)
        return numbers

    def _proved_marks(self) -> set[DecimalMark]:
        """The decimal marks that the columns prove, or else those that the metadata do."""
        in_columns = (text for column in self.columns for text in column.sample)
        lines = (line for line in self.metadata if "version" not in " ".join(line).lower())
        in_metadata = (cell.rpartition(":")[2] for line in lines for cell in line)
        return marks_proved_by(in_columns) or marks_proved_by(in_metadata)


def gathered(grid: CellGrid, lines: Iterator[NumberedTexts], headers: Sequence[str]) -> RecordTable:
    """The lines turned into columns, a few at a time, so that they are never all held as lists."""
    rows: list[int] = []
    parts: list[list[str]] = [[] for _ in headers]
    while batch := list(islice(lines, _ROWS_AT_ONCE)):
        numbers, cells = zip(*batch, strict=True)
        width = max(len(parts), *map(len, cells))
        if width > MOST_COLUMNS or width * (len(rows) + len(batch)) > MOST_CELLS:
            raise NomogenError(
                f"{grid.place}: the record is over the limit of {MOST_COLUMNS:,} columns or "
                f"{MOST_CELLS:,} cells. Delete the columns that are not needed."
            )
        while len(parts) < width:  # a new column is empty in the rows so far
            parts.append(["\n" * (len(rows) - 1)] if rows else [])
        for part, column in zip_longest(parts, zip_longest(*cells, fillvalue="")):
            text = narrowed("\0".join(column or [""] * len(batch)))
            part.append(text.replace("\n", " ").replace("\0", "\n"))
        rows += numbers
    if not rows:
        raise empty_record(grid.place)
    columns = [
        RecordColumn(index, header or "", "\n".join(part))
        for index, (header, part) in enumerate(zip_longest(headers, parts))
    ]
    return RecordTable(grid, columns, np.array(rows))


def empty_record(place: str) -> NomogenError:
    return NomogenError(
        f"{place}: the record is empty, as no row has a flow. Give it rows of dates and flows, "
        "or a duration table."
    )

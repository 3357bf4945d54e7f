"""Finds a table's header row by the names in it, and which of its cells are the wanted columns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from itertools import islice, product

from nomogen.english import listed
from nomogen.errors import NomogenError, Part
from nomogen.intake.messages import column_option, warn
from nomogen.intake.numerals import bare_numeral, numeral
from nomogen.intake.table_options import Choice
from nomogen.intake.tables.cells import RECALCULATE, UNCALCULATED, Cell, Covered, as_text, text_at
from nomogen.intake.tables.grid import CellGrid, NumberedRow
from nomogen.intake.tables.header_finder import find_header
from nomogen.intake.tables.headers import (
    HeaderReading,
    Likeness,
    Wanted,
    match,
    mentions,
    readings,
    stated,
    suits,
    words,
)
from nomogen.intake.text_file import one_line
from nomogen.intake.units import units_spelt

MOST_TITLE_ROWS = 100  # that are searched for the header
# So many rows of numbers under a header show that no better one will follow.
_CONVINCING_ROWS = 5
_MISSPELT = 0.85  # difflib's ratio, which lets one letter in about seven differ


class ColumnError(NomogenError):
    """The wanted column `id` is missing, or is under `header` in a unit that does not suit it."""

    def __init__(self, *parts: Part, id: str = "", header: str = "") -> None:
        super().__init__(*parts)
        self.id, self.header = id, header


@dataclass(frozen=True)
class Hit:
    """A cell of a header row that may name a wanted column."""

    index: int
    likeness: int
    reading: HeaderReading


@dataclass(frozen=True)
class HeaderRow:
    """Line `at` of the `top` lines of a grid, with each wanted column's likeliest cells in it.

    It is a `HeaderCandidate`. `missing` are the columns without which the table cannot be read.
    """

    grid: CellGrid
    top: Sequence[NumberedRow]
    at: int
    headers: Sequence[str]
    hits: Mapping[Wanted, Sequence[Hit]]
    missing: Sequence[Wanted]

    @cached_property
    def merit(self) -> tuple[int, ...]:
        """The counts of required columns, quantities and all columns; failing those, of labels."""
        return (
            sum(wanted.required for wanted in self.hits),
            sum(wanted.quantity is not None for wanted in self.hits),
            len(self.hits),
            0 if self.hits else sum(map(_is_label, self.headers)),
        )

    @property
    def essentials(self) -> tuple[int, ...]:
        """Two quantities make a table, so further optional columns do not decide between sheets."""
        required, quantities, *_ = self.merit
        return () if self.missing else (required, min(quantities, 2))

    @property
    def is_convincing(self) -> bool:
        return len(self.hits) > 1

    def only_hit(self, wanted: Wanted) -> Hit:
        """The one cell that names the wanted column. Two that name a quantity are an error."""
        hits, place = self.hits[wanted], self.grid.place
        # Beside "Power (kW)", "Rating (kVA)" is no rival: its unit shows that it is not power.
        hit, *rivals = [hit for hit in hits if suits(hit.reading.unit, wanted)] or hits
        header = self.headers[hit.index]
        if wanted.quantity and rivals:
            names = (f"{self.headers[h.index]!r} (column {h.index + 1})" for h in (hit, *rivals))
            example = str(hit.index + 1) if self.headers.count(header) > 1 else header
            cause = f"{place}: {listed(names)} could each be the {wanted.id}."
            raise NomogenError(f"{cause} Choose one, as ", column_option(wanted.id, example), ".")
        if wanted.quantity and hit.likeness == Likeness.DOUBTFUL:
            warn(
                f"{place}: the column {header!r} is taken as the {wanted.quantity.name.lower()}. "
                "If it is not that, correct the table; if it is, ",
                column_option(wanted.id, header),
                " ends this warning.",
            )
        return hit


def find_header_row(
    grids: Iterable[CellGrid], wanted: Sequence[Wanted], choices: Mapping[str, Choice], place: str
) -> HeaderRow:
    """The first row that names the most of what is wanted. It must name all that is required."""
    best = find_header(grids, _NameSearch(wanted, choices).likeliest_row, place)
    if best is None:
        raise NomogenError(f"{place}: the table is empty. Give it a header row and rows of data.")
    if best.missing:
        raise _missing_column(best, choices.get(best.missing[0].id, Choice()))
    if doubt := _uncalculated_headers(best.headers):
        warn(f"{best.grid.place}: {doubt}")
    _warn_of_near_misses(best, [column for column in wanted if column.id not in choices])
    return best


@dataclass(frozen=True)
class _NameSearch:
    """A search for the row that names the `wanted` columns, some of which the user has chosen."""

    wanted: Sequence[Wanted]
    choices: Mapping[str, Choice]

    def likeliest_row(self, grid: CellGrid) -> HeaderRow | None:
        """The row of the highest merit, or None if the grid is empty."""
        top = list(islice(grid.lines(), MOST_TITLE_ROWS))
        if not top:
            return None
        best, rows_of_numbers = self._as_header(grid, top, 0), 0
        for at in range(1, len(top)):
            row = self._as_header(grid, top, at)
            if row.merit > best.merit:
                best, rows_of_numbers = row, 0
            under = [text_at(top[at][1], h[0].index) for w, h in best.hits.items() if w.quantity]
            if under and all(map(numeral, under)):
                rows_of_numbers += 1
            if rows_of_numbers == _CONVINCING_ROWS:
                break
        return self._with_second_row(best) if grid.has_merges else best

    def _as_header(self, grid: CellGrid, top: Sequence[NumberedRow], at: int) -> HeaderRow:
        headers = _texts(top[at][1])
        hits = self._hits({index: text for index, text in enumerate(headers) if _is_label(text)})
        named = {id for id, choice in self.choices.items() if choice.header}
        missing = [w for w in self.wanted if w not in hits and (w.required or w.id in named)]
        if not missing and not any(column.quantity for column in hits):
            missing = [column for column in self.wanted if column.quantity]
        return HeaderRow(grid, top, at, headers, hits, missing)

    def _hits(self, labels: Mapping[int, str]) -> dict[Wanted, list[Hit]]:
        """The likeliest cells for each wanted column that has any."""
        wanted, choices = self.wanted, self.choices
        hits = {w: chosen_among(labels, choices[w.id].header) for w in wanted if w.id in choices}
        sought = {column.id: column for column in wanted if column.id not in choices}
        # A header that is chosen for one column, or is its very id, is no synonym of another.
        names = {index: readings(text)[0].name for index, text in labels.items()}
        owners = {index: name for index, name in names.items() if name in sought}
        owners |= {hit.index: column.id for column, chosen in hits.items() for hit in chosen}
        for id, column in sought.items():
            free = (index for index in labels if owners.get(index, id) == id)
            found = [Hit(index, *how) for index in free if (how := match(labels[index], column))]
            likeliest = max((hit.likeness for hit in found), default=0)
            hits[column] = [hit for hit in found if hit.likeness == likeliest]
        for column in (column for column in wanted if column.instead_of and hits[column]):
            usual = next(each for each in wanted if each.id == column.instead_of)
            if any(hit.likeness > Likeness.DOUBTFUL for hit in hits[usual]):
                hits[column] = [hit for hit in hits[column] if hit.index in owners]
            else:
                hits[usual] = []
        return {column: hits[column] for column in wanted if hits[column]}

    def _with_second_row(self, row: HeaderRow) -> HeaderRow:
        """The row, joined to the one under or over it if the two make one heading."""
        for at in (at for at in (row.at, row.at - 1) if 0 <= at < len(row.top) - 1):
            (_, upper), (number, lower) = row.top[at : at + 2]
            if headers := self._joined_rows(upper, lower):
                top = [*row.top[:at], (number, headers), *row.top[at + 2 :]]
                joined = self._as_header(row.grid, top, at)
                if joined.merit[:2] >= row.merit[:2]:
                    return joined
        return row

    def _joined_rows(self, upper: list[Cell], lower: list[Cell]) -> list[Cell]:
        """Two rows as one if a quantity is merged over its parts, as Head over Gross and Net."""
        headers: list[Cell] = []
        is_divided = False
        for index, cell in enumerate(upper):
            group = text_at(upper, cell.left if isinstance(cell, Covered) else index)
            part = text_at(lower, index)
            if numeral(part):
                return []
            if not any(column.quantity and match(group, column) for column in self.wanted):
                headers.append(part or group)
                continue
            if isinstance(cell, Covered) and words(part) and not units_spelt(part.strip("()[]")):
                is_divided = True
            new = (w for w in part.split() if not words(w) or {*words(w)} - {*words(group)})
            headers.append(" ".join([group, *new]))
        return headers if is_divided else []


def chosen_among(labels: Mapping[int, str], header: str) -> list[Hit]:
    """The cells that the user's `header` means: by whole text, words, name or column number."""
    sought = words(header) or None
    for indices in (
        [index for index, text in labels.items() if text == header],
        [index for index, text in labels.items() if words(text) == sought],
        [index for index, text in labels.items() if words(stated(text).name) == sought],
        [index for index in labels if str(index + 1) == header],
    ):
        if indices:
            return [Hit(index, Likeness.EXACT, stated(labels[index])) for index in indices]
    return []


def _texts(cells: list[Cell]) -> list[str]:
    return [one_line(as_text(cell)) for cell in cells]


def _is_label(text: str) -> bool:
    return bool(text) and not bare_numeral(text)


def _missing_column(row: HeaderRow, choice: Choice) -> ColumnError:
    """The error for the first missing column, for which the user may have made a `choice`."""
    id, headers = row.missing[0].id, row.headers
    # A row of data may have been taken for the header, as when D is sought and a site is named D.
    if not all(_is_label(text) for text in headers if text):
        above = (_texts(cells) for _, cells in row.top[: row.at + 1])
        headers = max(above, key=lambda texts: sum(map(_is_label, texts)))
    sought = repr(choice.header) if choice.header else f"for {id}"
    cause = f"{row.grid.place}: there is no column {sought}"
    if doubt := _uncalculated_headers(headers):
        return ColumnError(f"{cause}, and {doubt}", id=id)
    cause += f"; the headers are {listed((repr(text[:40]) for text in headers if text), 30)}."
    if choice.header:
        return ColumnError(f"{cause} Name one of them.", id=id)
    option = column_option(id, "HEADER")
    return ColumnError(f"{cause} Rename the one that is meant, or pass ", option, ".", id=id)


def _uncalculated_headers(headers: Sequence[str]) -> str:
    """A message on the headers that are formulas with no result, or "" if there are none."""
    numbers = listed(str(n) for n, text in enumerate(headers, 1) if text == UNCALCULATED)
    cause = "cannot be recognised, as its header is a formula that was never calculated."
    return f"column {numbers} {cause} {RECALCULATE}" if numbers else ""


def _warn_of_near_misses(row: HeaderRow, wanted: Sequence[Wanted]) -> None:
    """Warns of unused headers that resemble an absent quantity, for which a default would serve."""
    used = {hit.index for hits in row.hits.values() for hit in hits}
    spare = [text for index, text in enumerate(row.headers) if text and index not in used]
    found = {name for column in row.hits for name in (column.id, column.instead_of) if name}
    absent = [w for w in wanted if w.quantity and found.isdisjoint({w.id, w.instead_of})]
    for column, text in product(absent, spare):
        name = "_".join(words(stated(text).name))
        if mentions(text, column) or get_close_matches(name, [column.id], cutoff=_MISSPELT):
            cause = f"{row.grid.place}: the column {text!r} is not used."
            warn(f"{cause} If it is the {column.id}, pass ", column_option(column.id, text), ".")

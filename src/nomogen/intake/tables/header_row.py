"""Which row of which grid is the header, and which of its cells are the wanted columns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice

from nomogen.english import listed
from nomogen.errors import NomogenError, unknown
from nomogen.intake.messages import warn
from nomogen.intake.numerals import numeral
from nomogen.intake.spellings import narrowed
from nomogen.intake.tables.grid import (
    MOST_TITLE_ROWS,
    RECALCULATE,
    UNCALCULATED,
    CellGrid,
    NumberedRow,
    text_at,
)
from nomogen.intake.tables.header_groups import joined_headers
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

# So many rows of numbers under a header show that no better one will follow.
_CONVINCING_ROWS = 5


class ColumnError(NomogenError):
    """The wanted column `id` is missing, or is under `header` in a unit that does not suit it."""

    def __init__(self, message: str, id: str = "", header: str = "") -> None:
        super().__init__(message)
        self.id, self.header = id, header


@dataclass(frozen=True)
class Choice:
    """The user's word on a column: its header or number ("" for none), and perhaps its unit."""

    header: str
    unit: str = ""


@dataclass(frozen=True)
class Hit:
    index: int
    likeness: int
    reading: HeaderReading


@dataclass(frozen=True)
class HeaderRow:
    """Line `at` of the `top` lines of a grid, with each wanted column's likeliest cells in it."""

    grid: CellGrid
    top: Sequence[NumberedRow]
    at: int
    headers: Sequence[str]
    hits: Mapping[Wanted, Sequence[Hit]]

    @property
    def likelihood(self) -> tuple[int, int, int, int]:
        """Required columns, quantities, all columns; failing those, cells that are not numbers."""
        return (
            sum(wanted.required for wanted in self.hits),
            sum(wanted.quantity is not None for wanted in self.hits),
            len(self.hits),
            0 if self.hits else sum(map(_is_label, self.headers)),
        )

    def only_hit(self, wanted: Wanted) -> Hit:
        """Beside "Power (kW)", "Rating (kVA)" is no rival: its unit shows it is not power."""
        hits = self.hits[wanted]
        hit, *rivals = [hit for hit in hits if suits(hit.reading.unit, wanted)] or hits
        header = self.headers[hit.index]
        if wanted.quantity and rivals:
            all_ = (f"{self.headers[h.index]!r} (column {h.index + 1})" for h in (hit, *rivals))
            example = hit.index + 1 if self.headers.count(header) > 1 else header
            raise NomogenError(
                f"{self.grid.place}: {listed(all_)} could each be the {wanted.id}. "
                f'Choose one, as --column "{wanted.id}={example}".'
            )
        if wanted.quantity and hit.likeness == Likeness.DOUBTFUL:
            warn(
                f"{self.grid.place}: the column {header!r} is taken as the "
                f"{wanted.quantity.name.lower()}. If it is not that, correct the table; "
                f'if it is, --column "{wanted.id}={header}" ends this warning.'
            )
        return hit


def parse_choices(columns: Mapping[str, str], wanted: Sequence[Wanted]) -> dict[str, Choice]:
    """From keys such as "head" or "head[ft]"."""
    ids, choices = [column.id for column in wanted], {}
    for key, header in columns.items():
        name, _, unit = (part.strip() for part in key.partition("["))
        name = name if name in ids or name.lower() not in ids else name.lower()
        if name not in ids:
            raise NomogenError(f"--column {key}={header}: {unknown('id', name, ids)}")
        choices[name] = Choice(" ".join(narrowed(header).split()), unit.strip("] "))
    return choices


def find_header_row(
    grids: Iterable[CellGrid], wanted: Sequence[Wanted], choices: Mapping[str, Choice], place: str
) -> HeaderRow:
    """The first row that names the most of what is wanted."""
    rows, failure = [], None
    for grid in grids:
        try:
            top = list(islice(grid.lines(), MOST_TITLE_ROWS))
        except NomogenError as error:  # perhaps only the wrong delimiter
            failure = failure or error
        else:
            rows += [_likeliest(grid, top, wanted, choices)] if top else []
    if failure and not any(len(row.hits) > 1 for row in rows):
        raise failure
    if not rows:
        raise NomogenError(f"{place}: the table is empty. Give it a header row and rows of data.")
    best = max(rows, key=lambda row: row.likelihood)
    _require_columns(best, wanted, choices)
    # A sheet with the same essentials is a rival, though it has fewer of the optional columns.
    fewest = min(best.likelihood[1], 2)
    rivals = (
        r for r in rows if r.likelihood[0] == best.likelihood[0] and r.likelihood[1] >= fewest
    )
    if len(sheets := [row.grid.sheet for row in rivals if row.grid.sheet]) > 1:
        raise NomogenError(
            f"{place}: the sheets {listed(map(repr, sheets))} each have such a table. "
            f'Choose one, as --sheet "{sheets[0]}".'
        )
    if doubt := _uncalculated_headers(best.headers):
        warn(f"{best.grid.place}: {doubt}")
    _warn_of_near_misses(best, [column for column in wanted if column.id not in choices])
    return best


def _likeliest(
    grid: CellGrid,
    top: Sequence[NumberedRow],
    wanted: Sequence[Wanted],
    choices: Mapping[str, Choice],
) -> HeaderRow:
    best, rows_of_numbers = _as_header(grid, top, 0, wanted, choices), 0
    for at in range(1, len(top)):
        row = _as_header(grid, top, at, wanted, choices)
        if row.likelihood > best.likelihood:
            best, rows_of_numbers = row, 0
        under = [text_at(top[at][1], hits[0].index) for w, hits in best.hits.items() if w.quantity]
        rows_of_numbers += bool(under) and all(map(numeral, under))
        if rows_of_numbers == _CONVINCING_ROWS:
            break
    return _with_groups(best, wanted, choices) if grid.has_merges else best


def _with_groups(
    row: HeaderRow, wanted: Sequence[Wanted], choices: Mapping[str, Choice]
) -> HeaderRow:
    """The row, joined to the one under or over it if the two make one heading."""
    for at in (at for at in (row.at, row.at - 1) if 0 <= at < len(row.top) - 1):
        (_, upper), (number, lower) = row.top[at : at + 2]
        if headers := joined_headers(upper, lower, wanted):
            top = [*row.top[:at], (number, headers), *row.top[at + 2 :]]
            joined = _as_header(row.grid, top, at, wanted, choices)
            if joined.likelihood[:2] >= row.likelihood[:2]:
                return joined
    return row


def _as_header(
    grid: CellGrid,
    top: Sequence[NumberedRow],
    at: int,
    wanted: Sequence[Wanted],
    choices: Mapping[str, Choice],
) -> HeaderRow:
    cells = top[at][1]
    headers = [text_at(cells, index) for index in range(len(cells))]
    labels = {index: text for index, text in enumerate(headers) if _is_label(text)}
    hits = {w: chosen_among(labels, choices[w.id].header) for w in wanted if w.id in choices}
    # A header that is chosen for one column, or is its very id, is no synonym of another.
    ids = {column.id for column in wanted if column.id not in choices}
    owners = {
        index: name for index, text in labels.items() if (name := readings(text)[0].name) in ids
    }
    owners |= {hit.index: column.id for column, chosen in hits.items() for hit in chosen}
    for column in (column for column in wanted if column.id in ids):
        free = (pair for pair in labels.items() if owners.get(pair[0], column.id) == column.id)
        found = [Hit(index, *how) for index, text in free if (how := match(text, column))]
        likeliest = max((hit.likeness for hit in found), default=0)
        hits[column] = [hit for hit in found if hit.likeness == likeliest]
    for column in (column for column in wanted if column.instead_of and hits[column]):
        usual = next(each for each in wanted if each.id == column.instead_of)
        if any(hit.likeness > Likeness.DOUBTFUL for hit in hits[usual]):
            hits[column] = [hit for hit in hits[column] if hit.index in owners]
        else:
            hits[usual] = []
    return HeaderRow(grid, top, at, headers, {w: hits[w] for w in wanted if hits[w]})


def _is_label(text: str) -> bool:
    found = numeral(text)
    return bool(found.suffix if found else text)


def chosen_among(labels: Mapping[int, str], header: str) -> list[Hit]:
    """By the whole header, by its words, by its name without the unit, or by column number."""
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


def _require_columns(
    row: HeaderRow, wanted: Sequence[Wanted], choices: Mapping[str, Choice]
) -> None:
    named = {name for name, choice in choices.items() if choice.header}
    missing = [w for w in wanted if w not in row.hits and (w.required or w.id in named)]
    if not missing and not any(column.quantity for column in row.hits):
        missing = [column for column in wanted if column.quantity]
    if missing:
        first = missing[0].id
        sought = repr(choices[first].header) if first in named else f"for {first}"
        if doubt := _uncalculated_headers(_evident_headers(row)):
            raise ColumnError(f"{row.grid.place}: there is no column {sought}, and {doubt}", first)
        headers = listed((repr(text[:40]) for text in _evident_headers(row) if text), 30)
        remedy = f'Rename the one that is meant, or pass --column "{first}=HEADER".'
        raise ColumnError(
            f"{row.grid.place}: there is no column {sought}; the headers are {headers}. "
            + ("Name one of them." if first in named else remedy),
            first,
        )


def _uncalculated_headers(headers: Sequence[str]) -> str:
    numbers = listed(str(n) for n, text in enumerate(headers, 1) if text == UNCALCULATED)
    return numbers and (
        f"column {numbers} cannot be recognised, as its header is a formula that was never "
        f"calculated. {RECALCULATE}"
    )


def _evident_headers(row: HeaderRow) -> Sequence[str]:
    """A row of data may have been taken for the header, as when D is sought and a site is D."""
    if all(_is_label(text) for text in row.headers if text):
        return row.headers
    above = (cells for _, cells in row.top[: row.at + 1])
    texts = ([text_at(cells, index) for index in range(len(cells))] for cells in above)
    return max(texts, key=lambda headers: sum(map(_is_label, headers)))


def _warn_of_near_misses(row: HeaderRow, wanted: Sequence[Wanted]) -> None:
    """A default must not stand in unnoticed for a column whose header was not understood."""
    used = {hit.index for hits in row.hits.values() for hit in hits}
    spare = [text for index, text in enumerate(row.headers) if text and index not in used]
    found = {name for column in row.hits for name in (column.id, column.instead_of)}
    for column in (
        w for w in wanted if w.quantity and found.isdisjoint({w.id, w.instead_of} - {""})
    ):
        for text in spare:
            name = "_".join(words(stated(text).name))
            if mentions(text, column) or get_close_matches(name, [column.id], cutoff=0.85):
                warn(
                    f"{row.grid.place}: the column {text!r} is not used. If it is the "
                    f'{column.id}, pass --column "{column.id}={text}".'
                )

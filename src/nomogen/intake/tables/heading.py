"""What the heading of a table says: where its data begin, and the unit of each column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from nomogen.errors import NomogenError
from nomogen.intake.numerals import numeral
from nomogen.intake.spellings import own_unit, unit_like, units_spelt
from nomogen.intake.tables.cells import is_failed_formula, is_missing
from nomogen.intake.tables.grid import (
    RECALCULATE,
    UNCALCULATED,
    Cell,
    CellGrid,
    Covered,
    NumberedRow,
    as_text,
    text_at,
)
from nomogen.intake.tables.header_row import Choice, ColumnError, HeaderRow
from nomogen.intake.tables.headers import Wanted, words
from nomogen.relations.units import Unit


@dataclass(frozen=True, eq=False)
class MatchedColumn:
    """`unit` is None where the table states none; `name` is the header without it.

    `is_chosen` where the user named it, and `unit_is_inferred` where the heading has none.
    """

    wanted: Wanted
    index: int
    header: str
    name: str
    unit: Unit | None
    is_chosen: bool
    unit_is_inferred: bool


@dataclass(frozen=True)
class TableLayout:
    """Rows of data come after row `last_heading`, and have at most `width` cells.

    `numeric` gives the wanted quantities by the index of their column. `remarks` are the
    titles, and the cells of any column of units: text that may speak of units and is not obeyed.
    """

    grid: CellGrid
    headers: Sequence[str]
    columns: Sequence[MatchedColumn]
    numeric: Mapping[int, Wanted]
    last_heading: int
    width: int
    remarks: Sequence[str]


def layout_under(row: HeaderRow, choices: Mapping[str, Choice]) -> TableLayout:
    """A row of units may stand under the header or over it."""
    hits, top = {wanted: row.only_hit(wanted) for wanted in row.hits}, row.top
    numeric = {hit.index: wanted for wanted, hit in hits.items() if wanted.quantity}
    beside = [at for at in (row.at + 1, row.at - 1) if 0 <= at < len(top)]
    units_at = next(
        (at for at in beside if _states_units(_units_across(top[at][1]), numeric, at > row.at)),
        row.at,
    )
    first, last = sorted((row.at, units_at))
    columns, units = [], _units_across(top[units_at][1])
    for wanted, hit in hits.items():
        header, in_units_row = row.headers[hit.index], text_at(units, hit.index)
        spellings = [hit.reading.unit, "" if in_units_row == header else _unbracketed(in_units_row)]
        choice = choices.get(wanted.id, Choice(""))
        if choice.unit:
            spellings = [choice.unit]
        if is_inferred := wanted.own_unit and not any(spellings):
            spellings = _suffixes(top[last + 1 :], hit.index)[:1]
        unit = _unit(spellings, wanted, header, row.grid.place)
        columns.append(
            MatchedColumn(
                wanted, hit.index, header, hit.reading.name, unit, bool(choice.header), is_inferred
            )
        )
    # Every row may end in a separator that the header lacks.
    width = max(len(row.headers), min((len(cells) for _, cells in top[last + 1 :]), default=0))
    remarks = [as_text(cell) for _, cells in top[:first] for cell in cells]
    for index, header in enumerate(row.headers):
        if not {"unit", "units", "uom"}.isdisjoint(words(header)):
            remarks += filter(is_unit, (text_at(cells, index) for _, cells in top[last + 1 :]))
    return TableLayout(row.grid, row.headers, columns, numeric, top[last][0], width, remarks)


def is_unit(text: str) -> bool:
    return text != "1" and not is_missing(text) and bool(units_spelt(_unbracketed(text)))


def _units_across(cells: list[Cell]) -> list[Cell]:
    """A unit merged across several columns is that of each."""
    return [c.cell if isinstance(c, Covered) and is_unit(as_text(c.cell)) else c for c in cells]


def _states_units(cells: list[Cell], numeric: Mapping[int, Wanted], is_under: bool) -> bool:
    """Whether the row has units, and no number, in the columns of quantities."""
    texts = [text for index in numeric if not is_missing(text := text_at(cells, index))]
    if any(numeral(text) and not is_unit(text) for text in texts):
        return False
    if any(map(is_unit, texts)):
        return True
    if any(map(is_failed_formula, texts)):
        return False
    # Units that are strange to us are known by their brackets, or by filling the row.
    are_free = len(texts) == len(numeric) and all(w.own_unit for w in numeric.values())
    return is_under and (are_free or any(_unbracketed(text) != text for text in texts))


def _unbracketed(text: str) -> str:
    return text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text


def _suffixes(lines: Sequence[NumberedRow], index: int) -> list[str]:
    numerals = (numeral(text_at(cells, index)) for _, cells in lines)
    return [found.suffix for found in numerals if found and is_unit(found.suffix)]


def _unit(spellings: list[str], wanted: Wanted, header: str, place: str) -> Unit | None:
    if wanted.quantity is None:
        return None
    if UNCALCULATED in spellings:
        raise NomogenError(
            f"{place}, column {header!r}: its unit is a formula that was never calculated. "
            + RECALCULATE
        )
    try:
        units = [
            own_unit(text) if wanted.own_unit else unit_like(text, wanted.quantity.unit)
            for text in spellings
            if not is_missing(text)
        ]
        if len(set(units)) > 1:
            raise NomogenError(f"the row of units says {spellings[1]!r}. Correct one of them.")
    except NomogenError as error:
        or_ignore = "" if wanted.required else f'; to ignore it, --column "{wanted.id}="'
        raise ColumnError(
            f"{place}, column {header!r}: {error} To give its true unit, pass "
            f'--column "{wanted.id}[UNIT]={header}"{or_ignore}.',
            wanted.id,
            header,
        ) from None
    return units[0] if units else None

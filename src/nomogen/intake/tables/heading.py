"""What the heading of a table says: where its data begin, and the unit of each column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from nomogen.errors import NomogenError
from nomogen.intake.messages import column_option
from nomogen.intake.numerals import numeral
from nomogen.intake.table_options import Choice
from nomogen.intake.tables.cells import (
    RECALCULATE,
    UNCALCULATED,
    Cell,
    Covered,
    as_text,
    is_failed_formula,
    is_missing,
    text_at,
)
from nomogen.intake.tables.grid import CellGrid
from nomogen.intake.tables.header_row import ColumnError, HeaderRow
from nomogen.intake.tables.headers import Wanted, words
from nomogen.intake.units import own_unit, unit_like, units_spelt
from nomogen.relations.units import Unit


@dataclass(frozen=True, eq=False)
class MatchedColumn:
    """A wanted column as the table has it. `name` is its header without the unit.

    `unit` is None where the table states none. `is_chosen` says that the user named the column, and
    `unit_is_inferred` that the heading has no unit, so that one is taken from the cells.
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
    """The columns of a table, whose data follow row `last_heading` and are `width` cells wide.

    `numeric` gives the wanted quantities by the index of their column. `remarks` are the titles,
    and the cells of any column of units: text that may speak of units and is not obeyed.
    """

    grid: CellGrid
    headers: Sequence[str]
    columns: Sequence[MatchedColumn]
    numeric: Mapping[int, Wanted]
    last_heading: int
    width: int
    remarks: Sequence[str]


def layout_under(row: HeaderRow, choices: Mapping[str, Choice]) -> TableLayout:
    """The layout of the table with this header. A row of units may stand under it or over it."""
    hits, top = {wanted: row.only_hit(wanted) for wanted in row.hits}, row.top
    numeric = {hit.index: wanted for wanted, hit in hits.items() if wanted.quantity}
    beside = {
        at: _units_across(top[at][1]) for at in (row.at + 1, row.at - 1) if 0 <= at < len(top)
    }
    units_at = next(
        (at for at in beside if _states_units(beside[at], numeric, at > row.at)), row.at
    )
    first, last = sorted((row.at, units_at))
    units, data = _units_across(top[units_at][1]), [cells for _, cells in top[last + 1 :]]
    columns = []
    for wanted, hit in hits.items():
        header, choice = row.headers[hit.index], choices.get(wanted.id, Choice())
        in_units_row = text_at(units, hit.index)
        spellings = [hit.reading.unit, "" if in_units_row == header else _unbracketed(in_units_row)]
        if choice.unit:
            spellings = [choice.unit]
        if is_inferred := wanted.own_unit and not any(spellings):
            numerals = (numeral(text_at(cells, hit.index)) for cells in data)
            spellings = [found.suffix for found in numerals if found and is_unit(found.suffix)][:1]
        unit = _unit(spellings, wanted, header, row.grid.place)
        name, is_chosen = hit.reading.name, bool(choice.header)
        columns.append(MatchedColumn(wanted, hit.index, header, name, unit, is_chosen, is_inferred))
    # Every row may end in a separator that the header lacks.
    width = max(len(row.headers), min(map(len, data), default=0))
    remarks = [as_text(cell) for _, cells in top[:first] for cell in cells]
    for index, header in enumerate(row.headers):
        if not {"unit", "units", "uom"}.isdisjoint(words(header)):
            remarks += filter(is_unit, (text_at(cells, index) for cells in data))
    return TableLayout(row.grid, row.headers, columns, numeric, top[last][0], width, remarks)


def is_unit(text: str) -> bool:
    return text != "1" and not is_missing(text) and bool(units_spelt(_unbracketed(text)))


def _units_across(cells: list[Cell]) -> list[Cell]:
    """The cells, with a unit that is merged across several columns repeated in each."""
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


def _unit(spellings: list[str], wanted: Wanted, header: str, place: str) -> Unit | None:
    """The one unit that the spellings state for a column, or None if they state none."""
    if wanted.quantity is None:
        return None
    if UNCALCULATED in spellings:
        fault = "its unit is a formula that was never calculated."
        raise NomogenError(f"{place}, column {header!r}: {fault} {RECALCULATE}")
    try:
        units = [
            own_unit(text) if wanted.own_unit else unit_like(text, wanted.quantity.unit)
            for text in spellings
            if not is_missing(text)
        ]
        if len(set(units)) > 1:
            raise NomogenError(f"the row of units says {spellings[1]!r}. Correct one of them.")
    except NomogenError as error:
        cause = error.at(f"{place}, column {header!r}").parts
        remedy = (" To give its true unit, pass ", column_option(f"{wanted.id}[UNIT]", header))
        or_ignore = () if wanted.required else ("; to ignore it, ", column_option(wanted.id))
        raise ColumnError(*cause, *remedy, *or_ignore, ".", id=wanted.id, header=header) from None
    return units[0] if units else None

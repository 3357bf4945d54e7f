"""Rows under the header that are not data: totals, notes and repeated headers."""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from nomogen.errors import NomogenError
from nomogen.intake.messages import column_option, warn
from nomogen.intake.tables.cells import (
    UNCALCULATED,
    Cell,
    as_text,
    is_failed_formula,
    is_missing,
    is_number,
    text_at,
)
from nomogen.intake.tables.headers import match
from nomogen.intake.tables.heading import TableLayout, is_unit
from nomogen.intake.text_file import narrowed
from nomogen.intake.units import units_spelt
from nomogen.relations.units import Array

# How far a total may be from the sum, as a share, for rounding. One with no label must be nearer.
_LABELLED_TOLERANCE, _UNLABELLED_TOLERANCE = 1e-3, 1e-4

_TOTAL = re.compile(r"((grand|sub)[ -]?)?(totals?|totale|totaux|sum|summe|gesamt)", re.IGNORECASE)
_SUMMARY = re.compile(
    rf"({_TOTAL.pattern}|average|avg|mean|median|minimum|maximum|mittelwert|moyenne|promedio)"
    r"( (of )?all.*| \(.*\))?[ .:]*",
    re.IGNORECASE,
)
_NOTE = re.compile(r"[*†`]|# |(sources?|notes?|quelle|fuente)\b|.*: |(\S+ ){5}", re.IGNORECASE)
_WORD_WITHOUT_NUMBER = re.compile(r"(?<![\w.])(?<!\d )[^\W\d_][\w/]+")


def another_table(place: str, row: int, shown: str = "") -> NomogenError:
    return NomogenError(
        f"{place}, row {row}: another table, or other units, begin here{shown}. "
        "Give each table a file or a sheet of its own."
    )


def note_in_row(layout: TableLayout, number: int, cells: list[Cell], after_gap: bool) -> str:
    """What the row says if it is not data, or "" if it is data."""
    first = cells[0] or next((cell for cell in cells if cell != ""), "")
    if not isinstance(first, str) or not first:
        return ""
    if is_summary(label := narrowed(first)) or label.startswith("# "):
        return label
    for index in layout.numeric:
        if index < len(cells) and _begins_as_number(cells[index]):
            return ""
    return _note_without_numbers(layout, number, cells, after_gap)


def _note_without_numbers(
    layout: TableLayout, number: int, cells: list[Cell], after_gap: bool
) -> str:
    """As `note_in_row`, for a row that has no number in any column of a quantity."""
    filled = [as_text(cell) for cell in cells if cell != ""]
    texts = {index: text_at(cells, index) for index in layout.numeric}
    if any(map(is_failed_formula, texts.values())):
        return ""
    if set(filled) == {UNCALCULATED} and all(cells[c.index] == "" for c in layout.columns):
        return "only formulas, in columns that are not used"
    if all(text == layout.headers[index] for index, text in texts.items()):
        return "the header again"
    headings = sum(match(text, layout.numeric[index]) is not None for index, text in texts.items())
    if headings > 1 or (len(filled) > 1 and headings + sum(map(is_unit, texts.values())) > 1):
        raise another_table(layout.grid.place, number)
    if not "".join(filled).strip("-–—=:"):
        return "only dashes"
    if any(text and is_missing(text) for text in texts.values()):
        return ""  # nobody writes n/a beside a note
    is_alone = len(filled) == 1 or not any(map(is_number, filled))
    if is_alone and (_NOTE.match(filled[0]) or (after_gap and len(filled) == 1)):
        return " ".join(filled)[:200]
    return ""


def is_summary(label: str) -> bool:
    return _SUMMARY.fullmatch(label) is not None


def may_be_a_case(layout: TableLayout, label: str, cells: list[Cell]) -> bool:
    """Whether a row with a label such as Average has all that is required of a row of data."""
    required = (index for index, wanted in layout.numeric.items() if wanted.required)
    is_complete = all(_begins_as_number(text_at(cells, index)) for index in required)
    return is_complete and is_summary(label)


def totals(
    values: Mapping[str, Array], names: Sequence[str], labels: Mapping[int, str]
) -> dict[int, str]:
    """The rows that add up those above them, by position: of `labels`, or the last if unnamed."""
    found = {}
    start, overall, since_total = 0, np.zeros(len(values)), np.zeros(len(values))
    for at, label in labels.items():
        own = np.array([column[at] for column in values.values()])
        between = np.array([np.nansum(column[start:at]) for column in values.values()])
        start, overall, since_total = at, overall + between, since_total + between
        is_sum = np.isclose(own, [since_total, overall], rtol=_LABELLED_TOLERANCE)
        if _TOTAL.match(label) and np.any(is_sum & (own > 0)):
            found[at] = label
            start, since_total = at + 1, np.zeros(len(values))
    if _is_sum_of_rows_above(values, names):
        found[len(names) - 1] = "the sum of the rows above"
    return found


def _is_sum_of_rows_above(values: Mapping[str, Array], names: Sequence[str]) -> bool:
    """Whether the last row is a total with no label, under rows that all have names."""
    if len(names) < 3 or names[-1] or not all(names[:-1]):
        return False
    filled = [column for column in values.values() if not np.isnan(column[-1])]
    last, sums = [column[-1] for column in filled], [np.nansum(column[:-1]) for column in filled]
    return bool(filled) and np.allclose(last, sums, rtol=_UNLABELLED_TOLERANCE)


def warn_of_units_in_notes(layout: TableLayout, notes: Iterable[str]) -> None:
    """Warns of a unit that is named only in a note, as "Heads in feet", and so is not obeyed."""
    spellings = dict.fromkeys(_WORD_WITHOUT_NUMBER.findall(narrowed(" ".join(notes))))
    named = {unit: word for word in spellings if word.lower() != "in" for unit in units_spelt(word)}
    for column in layout.columns:
        quantity = column.wanted.quantity
        if quantity is None or column.unit or column.wanted.own_unit or quantity.unit.name == "1":
            continue
        for unit, word in named.items():
            if unit.dimension == quantity.unit.dimension and unit != quantity.unit:
                warn(
                    f"{layout.grid.place}: the table mentions {word!r}, but the column "
                    f"{column.header!r} has no unit and is read as {quantity.unit.name}. "
                    "If not, pass ",
                    column_option(f"{quantity.id}[{unit.name}]", column.header),
                    ".",
                )


def _begins_as_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell[:1].isdigit() or is_number(cell)

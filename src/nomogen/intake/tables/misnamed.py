"""A column that is not what its name suggests gets one message, and not one for each row."""

import re
from collections.abc import Iterable
from itertools import chain, islice
from typing import NamedTuple

from nomogen.errors import NomogenError
from nomogen.intake.messages import warn
from nomogen.intake.tables.grid import UNCALCULATED
from nomogen.intake.tables.heading import MatchedColumn

# One bad cell alone may be a slip.
_FEWEST_CELLS = 2
# A number, as in "about 40" but not in "A4"; or what a sheet shows where one failed.
_MEANT_AS_NUMBER = re.compile(r"(?<!\w)\d|^#|^[-+−]?(nan|inf(inity)?|∞)$", re.IGNORECASE)


class Filled(NamedTuple):
    """A cell that is not empty, with why it could not be read as a number, if so."""

    row: int
    value: str | float
    fault: str = ""


def is_misnamed(column: MatchedColumn, cells: Iterable[Filled], row_count: int, place: str) -> bool:
    """Whether the column is to be ignored, as it holds only words of another kind.

    Numbers may yet be the quantity, miswritten, and no default may stand in for them. So where
    those would fail every row alike, or the column cannot be spared, the table is refused.
    """
    rest = iter(cells)
    first = list(islice(rest, _FEWEST_CELLS))
    if len(first) < _FEWEST_CELLS:
        return False
    count, faults, are_words = 0, set(), True
    for cell in chain(first, rest):
        if cell.value == UNCALCULATED or (not cell.fault and column.wanted.suits(cell.value)):
            return False
        count += 1
        faults.add(cell.fault)
        are_words = are_words and _is_word(cell, column)
    name = column.wanted.id
    shown = (f"row {cell.row} has {_quoted(cell.value)}" for cell in first)
    cause = (
        f"{place}: no cell of the column {column.header!r} can be read as the "
        f"{name.replace('_', ' ')}; {' and '.join(shown)}"
    )
    if are_words and not (column.wanted.required or column.is_chosen):
        warn(f'{cause}. The column is ignored; --column "{name}=" ends this warning.')
        return True
    if are_words or (count == row_count and len(faults) == 1):
        reason = f": {first[0].fault}" if first[0].fault else "."
        or_ignore = "" if column.wanted.required else f', or ignore it with --column "{name}="'
        raise NomogenError(
            f"{cause}{reason} Correct the column, or name another with "
            f'--column "{name}=HEADER"{or_ignore}.'
        )
    return False


def _is_word(cell: Filled, column: MatchedColumn) -> bool:
    if not isinstance(cell.value, str):
        return False
    if column.wanted.quantity is None:
        return not cell.value.startswith("#")
    return not _MEANT_AS_NUMBER.search(cell.value)


def _quoted(value: str | float) -> str:
    return repr(value[:40]) if isinstance(value, str) else f"{value:g}"

"""Which of the lines above the data are its headers, if any are."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from nomogen.intake.record.column import CellKind, kind_of
from nomogen.intake.record.data_start import DataStart
from nomogen.intake.record.vocabulary import DATE, DAY, EXCEEDANCE, MONTH, YEAR
from nomogen.intake.spellings import narrowed
from nomogen.intake.tables.headers import LONGEST_HEADER

_MOST_HEADING_ROWS = 4
# A rule, or the widths and types under the header of an RDB file.
_FURNITURE = re.compile(r"[-=_*#+ ]*|\d+[sdn]")


def headers_above(start: DataStart) -> tuple[list[str], list[Sequence[str]]]:
    """The headers, with any rows of units under them joined on, and the other lines."""
    lines: list[Sequence[str]] = [
        cells for _, cells in start.above if not all(map(_FURNITURE.fullmatch, cells))
    ]
    rows: list[list[str]] = []
    for cells in reversed(lines[-_MOST_HEADING_ROWS:]):
        row = _aligned(cells, start)
        if not _may_head(row, start):
            break
        rows.append(row)
    if not rows:
        return [], lines
    height = next((n for n, row in enumerate(rows, 1) if any(map(names_time, row))), 1)
    stacks = zip_longest(*reversed(rows[:height]), fillvalue="")
    headers = [" ".join(" ".join(stack).split())[:LONGEST_HEADER] for stack in stacks]
    # A line that names no date may as well be the last of the metadata, as "Unit, cfs" is.
    return headers, lines[:-height] if any(map(names_time, headers)) else lines


def names_time(header: str) -> bool:
    is_part = any(terms.make_up(header) for terms in (YEAR, MONTH, DAY)) and len(header) > 2
    return is_part or DATE.within(header) or EXCEEDANCE.within(header) or "%" in header


def _aligned(cells: Sequence[str], start: DataStart) -> list[str]:
    row = [narrowed(cell) for cell in cells]
    row[0] = row[0].lstrip("#/ ")
    is_spaced = start.grid.delimiter == " "
    if is_spaced and not row[0]:
        del row[0]
    if len(row) == start.width - 1 > 0:
        kinds = [kind_of(cell) for cell in start.rows[0]]
        if is_spaced and CellKind.CLOCK in kinds:  # one header over a date and its time
            row.insert(kinds.index(CellKind.CLOCK), "")
        elif start.anchor.column == 1 and names_time(row[0]):  # none over the rows' numbers
            row.insert(0, "")
    return row


def _may_head(row: Sequence[str], start: DataStart) -> bool:
    filled = [cell for cell in row if cell]
    if not filled or row[0].endswith(":") or len(row) < min(start.width, 2):
        return False
    if start.grid.delimiter == " " and len(row) not in (start.width, len(start.rows[0])):
        return False
    kinds = set(map(kind_of, filled))
    return CellKind.DATE not in kinds and (
        CellKind.NUMBER not in kinds or any(map(names_time, row))
    )

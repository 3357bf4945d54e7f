"""Finds the sheet or the delimiter, and the line, at which a table or a record has its header.

Each grid is searched for its likeliest place. The evidence depends on what is read: a table is
known by the names in its header (`header_row.py`), and a record, which may have no header, by the
rows of dates and numbers under it (`record/data_start.py`).
"""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from nomogen.english import listed
from nomogen.errors import Argument, NomogenError
from nomogen.intake.tables.grid import CellGrid


class HeaderCandidate(Protocol):
    """The likeliest place for the header in one grid."""

    @property
    def grid(self) -> CellGrid: ...

    @property
    def merit(self) -> tuple[int, ...]:
        """The evidence for it, the weightiest first. The highest merit wins."""

    @property
    def essentials(self) -> tuple[int, ...]:
        """The part of the merit in which two sheets must differ. It is empty if neither will do."""

    @property
    def is_convincing(self) -> bool:
        """Whether an error in another grid of the file can be put down to a wrong delimiter."""


Found = TypeVar("Found", bound=HeaderCandidate)


def find_header(
    grids: Iterable[CellGrid], search: Callable[[CellGrid], Found | None], place: str
) -> Found | None:
    """The first of the best candidates that `search` finds. Two sheets as good are an error."""
    candidates, failures = [], []
    for grid in grids:
        try:
            if candidate := search(grid):
                candidates.append(candidate)
        except NomogenError as error:
            failures.append(error)
    if failures and not any(candidate.is_convincing for candidate in candidates):
        raise failures[0]
    if not candidates:
        return None
    best = max(candidates, key=lambda candidate: candidate.merit)
    sheets = [c.grid.sheet for c in candidates if c.grid.sheet and c.essentials == best.essentials]
    if len(sheets) > 1 and best.essentials:
        cause = f"{place}: the sheets {listed(map(repr, sheets))} each have such a table."
        raise NomogenError(f"{cause} Choose one, as ", Argument("sheet", sheets[0]), ".")
    return best

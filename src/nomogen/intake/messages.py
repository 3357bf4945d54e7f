"""Warnings about a user's file, and the wording that its readers share."""

import warnings
from collections.abc import Sequence

from nomogen.english import counted
from nomogen.errors import Argument, NomogenWarning, Part

MOST_ROWS_NAMED = 20  # about a screenful


def warn(*parts: Part) -> None:
    warnings.warn(NomogenWarning(*parts), stacklevel=2)


def column_option(id: str, header: str = "") -> Argument:
    """The option that gives `id` the column under `header`. An empty header gives it none."""
    return Argument("columns", header, key=id)


def warn_of_rows(place: str, what: str, rows: Sequence[str]) -> None:
    if rows:
        warn(of_rows(place, what, rows))


def of_rows(place: str, what: str, rows: Sequence[str]) -> str:
    """One message that counts the rows and names the first of them."""
    more = [f"and {len(rows) - MOST_ROWS_NAMED:,} more"] if len(rows) > MOST_ROWS_NAMED else []
    heading = f"{place}: {counted(len(rows), 'row')} {what}:"
    return "\n  ".join([heading, *rows[:MOST_ROWS_NAMED], *more])

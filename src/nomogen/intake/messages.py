"""Warnings about a user's file, and the wording that its readers share."""

import warnings
from collections.abc import Sequence

from nomogen.errors import Argument, NomogenWarning, Part

MOST_ROWS_NAMED = 20  # about a screenful


def warn(*parts: Part) -> None:
    warnings.warn(NomogenWarning(*parts), stacklevel=2)


def column_option(id: str, header: str = "") -> Argument:
    """The option that gives `id` the column under `header`. An empty header gives it none."""
    return Argument("columns", header, key=id)


def counted(count: float, noun: str) -> str:
    """A number with its noun, in the singular or the plural.

    >>> counted(1, "row"), counted(1200, "row"), counted(1 / 96, "day")
    ('1 row', '1,200 rows', '0.01 days')
    """
    number = f"{count:,.2f}".rstrip("0").rstrip(".") if count >= 0.01 else f"{count:.1g}"
    return f"{number} {noun}{'' if number == '1' else 's'}"


def warn_of_rows(place: str, what: str, rows: Sequence[str]) -> None:
    if rows:
        warn(of_rows(place, what, rows))


def of_rows(place: str, what: str, rows: Sequence[str]) -> str:
    """One message that counts the rows and names the first of them."""
    more = [f"and {len(rows) - MOST_ROWS_NAMED:,} more"] if len(rows) > MOST_ROWS_NAMED else []
    heading = f"{place}: {counted(len(rows), 'row')} {what}:"
    return "\n  ".join([heading, *rows[:MOST_ROWS_NAMED], *more])

"""How far a long table has got, shown on standard error if that is a terminal."""

import sys
from collections.abc import Iterable
from contextlib import AbstractContextManager
from typing import TypeVar

import click

_MOST_REDRAWS = 500  # redrawing the bar for every row would slow a long table

T = TypeVar("T")


def progress(
    items: Iterable[T], count: int, label: str, *, are_printed: bool
) -> AbstractContextManager[Iterable[T]]:
    """A progress bar over `count` items, to be used in a `with` statement.

    It is hidden if the results `are_printed` to a terminal: they show the progress themselves, and
    a bar would break into them.
    """
    return click.progressbar(
        items,
        length=count,
        label=label,
        file=sys.stderr,
        hidden=not sys.stderr.isatty() or (are_printed and sys.stdout.isatty()),
        update_min_steps=1 + count // _MOST_REDRAWS,
    )

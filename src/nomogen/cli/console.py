"""Printing to standard output, and plain tables and lists for it.

Standard output may be full or closed, and its encoding may lack Greek or a user's accents.
"""

import errno
import sys
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice

import click

from nomogen.cli import PIPE_CLOSED, abandon_output
from nomogen.errors import NomogenError

WIDTH = 88  # characters in a line of wrapped text
_PIECES_AT_ONCE = 100  # each write is flushed, so a long table is quicker in batches
# What is printed for a character that standard output cannot encode.
_SPELT = {
    "σ": "sigma",
    "φ": "phi",
    "η": "eta",
    "√": "sqrt ",
    "±": "+/-",
    "−": "-",
    "–": "-",
    "—": "-",
    "’": "'",
    "·": "-",
    "×": "x",
    "°": "deg ",
    "─": "-",
}


def show(texts: Iterable[str]) -> None:
    """Print the texts as they come. If the reader closes the pipe, as `head` does, end quietly."""
    pieces = iter(texts)
    while batch := list(islice(pieces, _PIECES_AT_ONCE)):
        try:
            click.echo("".join(batch), nl=False)
        except OSError as error:
            abandon_output()
            if error.errno in (errno.EPIPE, errno.EINVAL):  # Windows gives EINVAL for a closed pipe
                raise click.exceptions.Exit(PIPE_CLOSED) from None
            raise NomogenError(
                f"cannot write to standard output: {str(error.strerror).lower()}. "
                "Mend that, or send the results elsewhere."
            ) from None


def legible(text: str) -> str:
    """The text on one line, with any character that standard output cannot encode spelt out."""
    if text.isascii() and text.isprintable():
        return text
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return "".join(_character(character, encoding) for character in text)


def columns(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> list[str]:
    """The rows as indented lines of aligned columns. A column that is empty is left out.

    `right` has the indices of the columns that are flush right.
    """
    cells = [[legible(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = []
    for row in cells:
        line = ""
        for index, (cell, width) in enumerate(zip(row, widths, strict=True)):
            if width:
                line += "  " + (cell.rjust(width) if index in right else cell.ljust(width))
        lines.append(line.rstrip())
    return lines


def heading(text: str) -> str:
    return click.style(legible(text), bold=True)


def bulleted(text: str) -> list[str]:
    """The lines of one item of a list, wrapped to `WIDTH`."""
    return textwrap.wrap(legible(text), WIDTH, initial_indent="  - ", subsequent_indent="    ")


@cache
def _character(character: str, encoding: str) -> str:
    """What to print for a character: itself, its spelling, the letter without its accent, or ?."""
    if unicodedata.category(character) == "Cc":  # a control character, such as a line break
        return " "
    try:
        character.encode(encoding)
    except UnicodeEncodeError:
        bare = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
        return _SPELT.get(character) or bare or "?"
    return character

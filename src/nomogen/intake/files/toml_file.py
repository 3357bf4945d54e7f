"""Reads TOML files as people save them, and words our options as their keys."""

import json
import re
import tomllib
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nomogen.errors import Argument, NomogenError, NomogenWarning
from nomogen.intake.text_file import MEGABYTE, decoded, read_bytes

LARGEST_TOML = 5 * MEGABYTE  # as docs/tables.md states
NEWEST_FORMAT = 1  # the highest `format` that this release reads

_BACKSLASH_HINT = (
    "Between double quotes a backslash starts an escape: write a path with / "
    "or put the text in single quotes, as 'data\\units.csv'."
)
# What a line that is not valid TOML may hold, and the remedy for it.
_HINTS = (
    (r'"[^"]*\\', _BACKSLASH_HINT),
    (r"[“”‘’„]", "Use straight quotation marks, not a word processor's curly ones."),
    (r"=\s*-?\d+,\d", "Write a number with a decimal point and no commas."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in small letters."),
    (r"=\s*-?[\d.]+\s*[^\W\d]", 'Put a value that has a unit in quotes, as "15ft".'),
    (r"=\s*[^\W\d]", "Put text in quotes."),
    (r"\xa0", "The line has a no-break space: type it again with plain spaces."),
)
_ESCAPES = {"\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r"}


def read_toml(path: Path) -> dict[str, Any]:
    """The file's top-level table. Every error names the file."""
    text = decoded(read_bytes(path, LARGEST_TOML), path, "Save it as UTF-8.")
    try:
        table = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise NomogenError(f"{path}{_explained(str(error), text)}") from None
    except (RecursionError, ValueError):
        cause = "a value is too long or too deeply nested."
        raise NomogenError(f"{path}: {cause} Simplify it.") from None
    version = table.get("format")
    if isinstance(version, int) and version > NEWEST_FORMAT:
        raise NomogenError(
            f"{path}: the file is in format {version}, and this nomogen reads up to format "
            f"{NEWEST_FORMAT}. Upgrade nomogen."
        )
    return table


def path_beside(file: Path, written: str) -> Path:
    """A path as written in the TOML `file`: relative to that file, with either kind of slash."""
    for character, letter in _ESCAPES.items():
        if character in written:
            raise NomogenError(f"the path {written!r} has the escape \\{letter}. {_BACKSLASH_HINT}")
    return file.parent / written.replace("\\", "/")


def _explained(message: str, text: str) -> str:
    """tomllib's message, which alone tells the place, with the faulty line and a likely remedy."""
    cause, _, place = message.rpartition(" (at ")
    lines = text.rstrip("\n").split("\n")
    found = re.match(r"line (\d+)", place)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip(" \t")[:120]
    if cause.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        hint = "Give each key and each table once."
    else:
        hints = (hint for pattern, hint in _HINTS if re.search(pattern, line))
        hint = next(hints, "Check its quotes, brackets and commas.")
    return f", line {number}: not valid TOML ({cause[:1].lower()}{cause[1:]}) in `{line}`. {hint}"


def as_key(argument: Argument) -> str:
    """The argument as it is typed in a TOML file.

    >>> print(as_key(Argument("columns", "Net fall", key="head[ft]")))
    columns = { "head[ft]" = "Net fall" }
    """
    name, value, key = argument
    if value is None:
        return f"`{name}`"
    written = json.dumps(value, ensure_ascii=False)  # JSON's strings and numbers are TOML's too
    if not key:
        return f"{name} = {written}"
    if not (key.isascii() and key.isidentifier()):
        key = json.dumps(key, ensure_ascii=False)
    return f"{name} = {{ {key} = {written} }}"


@contextmanager
def options_as_keys(where: str) -> Iterator[None]:
    """Words as keys the options in errors and warnings. `where` tells where such a key is put."""
    try:
        with warnings.catch_warnings(
            record=True, action="always", category=NomogenWarning
        ) as caught:
            yield
    except NomogenError as error:
        if not error.advises_option:
            raise
        raise NomogenError(f"{error.worded(as_key)} {where}") from None
    finally:
        for message in (warning.message for warning in caught):
            if isinstance(message, NomogenWarning):
                message = NomogenWarning(message.worded(as_key))
            warnings.warn(message, stacklevel=3)

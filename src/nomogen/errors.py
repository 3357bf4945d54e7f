"""What nomogen raises and warns with."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from typing import NamedTuple

_MOST_CHOICES = 16  # a longer list of names would bury the message


class Argument(NamedTuple):
    """An option that a message advises. Each front end words it in its own way.

    `name` is the name in Python. An option that is a mapping, such as `columns`, also has a `key`.
    With no `value`, the message only names the option.
    """

    name: str
    value: str | int | None = None
    key: str = ""

    def in_python(self) -> str:
        """The argument as a Python caller would type it.

        >>> print(Argument("columns", "Fall", key="head").in_python())
        columns={'head': 'Fall'}
        """
        if self.value is None:
            return f"`{self.name}`"
        value = {self.key: self.value} if self.key else self.value
        return f"{self.name}={value!r}"


Part = str | Argument
"""A piece of a message."""

Wording = Callable[[Argument], str]
"""A function that writes an option as it is typed in one front end."""


class Message(Exception):
    """The base of our error and our warning: a text that may advise options.

    `str` words the options for Python. The command line and the file readers use `worded`.

    >>> print(NomogenError("Pass ", Argument("decimal", "point"), ".").at("sites.csv"))
    sites.csv: Pass decimal='point'.
    """

    def __init__(self, *parts: Part) -> None:
        self.parts = parts
        super().__init__(self.worded(Argument.in_python))

    @property
    def advises_option(self) -> bool:
        return any(isinstance(part, Argument) for part in self.parts)

    def worded(self, word: Wording) -> str:
        """The message, with each option written by `word`."""
        return "".join(word(p) if isinstance(p, Argument) else str(p) for p in self.parts)


class NomogenError(Message, ValueError):
    """Bad input, or output that cannot be written. The message gives place, cause and remedy."""

    def at(self, place: object) -> "NomogenError":
        """The same error, with the place where it arose in front."""
        return NomogenError(f"{place}: ", *self.parts)


class NomogenWarning(Message, UserWarning):
    """A result was produced, but with something that its reader should know."""


@contextmanager
def errors_at(place: object) -> Iterator[None]:
    """Put `place` in front of any `NomogenError` that the block raises."""
    try:
        yield
    except NomogenError as error:
        raise error.at(place) from None


def unknown(kind: str, name: str, known: Iterable[str], remedy: str = "") -> NomogenError:
    """The error for a name that is not among `known`, offering the nearest ones."""
    names = list(known)
    near = get_close_matches(name, names, n=3)
    if near:
        hint = f" Did you mean {' or '.join(near)}?"
    else:
        hint = f" Choose from {', '.join(names)}." if 0 < len(names) <= _MOST_CHOICES else ""
    return NomogenError(f"unknown {kind} {name!r}.{hint} {remedy}".rstrip())

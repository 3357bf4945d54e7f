"""The pieces from which pages are made up: strips of type, and figures that float among them."""

from dataclasses import dataclass
from typing import Literal

from nomogen.drawing.type.text import Text
from nomogen.handbook.layout.press import Paint


@dataclass(frozen=True)
class Mark:
    """A named place in the document, for the contents, the bookmarks and the references."""

    kind: Literal["chapter", "section", "figure", "table", "equation"]
    target: str
    label: str = ""
    title: Text = ""


@dataclass(frozen=True)
class Strip:
    """A line of text, a row or an equation, one column wide or `wide` across both.

    The space `before` it vanishes at the top of a column. A `tied` strip stays with the one
    before. Where a table is cut, a row's `head` goes above it and its `foot` below.
    """

    height: float
    paint: Paint
    before: float = 0.0
    tied: bool = False
    wide: bool = False
    head: tuple["Strip", ...] = ()
    foot: Paint | None = None
    mark: Mark | None = None


@dataclass(frozen=True)
class Float:
    """A figure with its caption. `anchor` is how many strips come before its mention.

    `part` is the run of strips that it may not leave: the whole chapter, unless that has parts.
    """

    strip: Strip
    anchor: int
    part: range

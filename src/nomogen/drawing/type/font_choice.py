"""The user's font, for the length of a block, and the warning for names that cannot be set.

The choice is a context variable, so it reaches no other thread and no later call.
"""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from nomogen.drawing.type.characters import cleaned, needs_shaping
from nomogen.errors import Argument, NomogenWarning
from nomogen.turns import turn

if TYPE_CHECKING:
    from nomogen.drawing.type.font_file import FontFile

FontPath = str | PathLike[str]

_LONGEST_QUOTED = 160  # characters of a name that a warning repeats

_FONT: ContextVar["FontFile | None"] = ContextVar("font", default=None)
_WITH_BOXES: ContextVar[set[str] | None] = ContextVar("texts with boxes", default=None)

own_font = _FONT.get


@contextmanager
def typesetting(
    font: FontPath | None, names: Iterable[str] = (), warns: bool = True
) -> Iterator[None]:
    """Sets text with `font` behind STIX, and ends with a warning for each name that has boxes.

    `names` are quoted whole in those warnings, however they were cut or joined to other words.
    """
    with font_in_use(font) as with_boxes:
        yield
    if warns:
        warn_of_boxes(with_boxes, names, font)


@contextmanager
def font_in_use(font: FontPath | None) -> Iterator[set[str]]:
    """Set text with `font` in this block, and yield the set of texts that have empty boxes.

    It gives no warning, and so suits one part of a larger job.
    """
    with_boxes: set[str] = set()
    chosen, gathering = _FONT.set(checked_font(font)), _WITH_BOXES.set(with_boxes)
    try:
        yield with_boxes
    finally:
        _FONT.reset(chosen)
        _WITH_BOXES.reset(gathering)


def checked_font(font: FontPath | None) -> "FontFile | None":
    """Open the user's font, if one is named. A file that is not a sound font is refused."""
    if font is None:
        return None
    with turn():
        from nomogen.drawing.type.font_file import open_font

        return open_font(Path(font))


def note_boxes(text: str) -> None:
    """Keeps `text` for the warning, if any of it cannot be set."""
    with_boxes = _WITH_BOXES.get()
    if with_boxes is not None and text not in with_boxes and _boxed(text, own_font()):
        with_boxes.add(text)


def warn_of_boxes(texts: Iterable[str], names: Iterable[str], font: FontPath | None) -> None:
    """Warn once for each name that prints with empty boxes.

    A text that only repeats the boxes of a name, or of a longer text, gets no warning.
    """
    with turn():
        own = checked_font(font)
        stretches = {text: _boxed(text, own) for text in map(_tidy, texts)}
        every = {stretch for each in stretches.values() for stretch in each}
        if not every:
            return
        named = (name for name in map(_tidy, names) if any(stretch in name for stretch in every))
        quoted = list(dict.fromkeys(named))
        for text in sorted(stretches, key=lambda text: (-len(text), text)):
            if not all(any(stretch in name for name in quoted) for stretch in stretches[text]):
                quoted.append(text)
        messages = [_message(name, lost, own) for name in quoted if (lost := _boxed(name, own))]
    for message in messages:
        warnings.warn(message, stacklevel=1)


def _boxed(text: str, own: "FontFile | None") -> list[str]:
    from nomogen.drawing.type.pieces import boxed  # and so fontTools, which sizing never needs

    return boxed(text, own)


def _tidy(text: str) -> str:
    return " ".join(cleaned(text).split())


def _message(name: str, lost: list[str], own: "FontFile | None") -> NomogenWarning:
    """The warning for a name whose stretches `lost` print as boxes, with the remedy."""
    short = name if len(name) <= _LONGEST_QUOTED else f"{name[:_LONGEST_QUOTED]}…"
    fault = f"{short!r} prints with empty boxes"
    if needs_shaping("".join(lost)):
        return NomogenWarning(
            f"{fault}: nomogen cannot join or reorder the letters of its script, in any font. "
            "Write it in Latin letters. A single figure keeps it as an SVG with ",
            Argument("text", "live"),
            ".",
        )
    first = lost[0][0]
    lack = f"{own.path.name} and the built-in fonts lack" if own else "the fonts lack"
    return NomogenWarning(
        f"{fault}: {lack} some of its characters, such as {first!r} (U+{ord(first):04X}). "
        "Name a font that has them with ",
        Argument("font", "FILE"),
        ", or with `font` in a project.",
    )

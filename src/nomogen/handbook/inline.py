"""Text within a line: emphasis, symbols, cross-references and page numbers."""

import re
from typing import Literal

from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.phrases import glued
from nomogen.drawing.type.text import Rich, Text, TextSpan, bold, italic, raised, rich

TargetKind = Literal["figure", "table", "equation", "chapter"]
ReferenceForm = Literal["word", "capital", "number"]
"""How a reference is written: "figure 12", "Figure 12" or "12"."""

FOLIO_PLACEHOLDER = "000"
"""Stands for a page number that is not known yet. It is as wide as any of three digits."""

_MARKUP = r"(\*\*.+?\*\*|\*.+?\*|\$.+?\$)"  # **bold**, *italic* or $symbol$
_SUBSCRIPTED = r"(?<![\w])[^\W\d_]{1,2}_[^\W_]+"  # one or two letters and a subscript, as N_s
_EXPONENT = r"\^(?:\([^()]+\)|[-−]?\d+(?:\.\d+)?)"  # as ^0.5 or ^(2/3)
_INDEXED = f"({_SUBSCRIPTED}|{_EXPONENT})"


class Link(TextSpan, frozen=True):
    """Words that are a link to `target` in the PDF."""

    target: str = ""


class Reference(Link, frozen=True):
    """A cross-reference, which is replaced by its target's number in the given `form`.

    Its own text is printed instead if the target is not in the document.
    """

    form: ReferenceForm = "word"
    plural: bool = False


class Folio(Link, frozen=True):
    """A page number, which is filled in for `target` once the pages are made up."""


def target(kind: TargetKind, key: str) -> str:
    """Return the name by which a link refers to an item, such as "figure:bulb-diameter"."""
    return f"{kind}:{key}"


def reference(
    kind: TargetKind, key: str, fallback: str, form: ReferenceForm = "word"
) -> tuple[Reference]:
    """Return a cross-reference as text. `fallback` is printed if the document lacks the item."""
    return (Reference(fallback, target=target(kind, key), form=form),)


def folio(place: str) -> Rich:
    """Return text that becomes the page number of the target `place`."""
    return (Folio(FOLIO_PLACEHOLDER, target=place),)


def marked(text: str) -> Rich:
    """Parse the handbook's markup: *italic*, **bold**, $N_s$ for a symbol, ~ for a no-break space.

    It is for our own prose only, since a user's text must print as typed.

    >>> [(span.text, span.italic) for span in marked("a *net* head")]
    [('a ', False), ('net', True), (' head', False)]
    """
    spans: list[Text] = []
    for part in re.split(_MARKUP, _curly_quotes(text).replace("~", NO_BREAK)):
        if part.startswith("**"):
            spans.append(bold(part[2:-2]))
        elif part.startswith("*"):
            spans.append(italic(part[1:-1]))
        elif part.startswith("$"):
            spans.append(symbol(part[1:-1]))
        elif part:
            spans.append(part)
    return rich(*spans)


def with_indices(text: str) -> Rich:
    """Format a note from the catalogue, so that N_s has a subscript and H^(2/3) an exponent."""
    spans: list[Text] = []
    for number, part in enumerate(re.split(_INDEXED, glued(_curly_quotes(text)))):
        if number % 2 == 0:  # the text between two matches
            spans.append(part)
        elif part.startswith("^"):
            spans.append(raised(part.strip("^()").replace("-", "−")))
        else:
            spans.append(symbol(part))
    return rich(*spans)


def _curly_quotes(text: str) -> str:
    return re.sub(r'"([^"]*)"', r"“\1”", text).replace("'", "’")


def full_stop(text: Text) -> Rich:
    """Return `text` with a full stop added, unless it already ends a sentence."""
    spans = rich(text)
    ended = "".join(span.text for span in spans).rstrip().endswith((".", "?", "!"))
    return spans if ended else rich(spans, ".")

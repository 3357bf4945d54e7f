"""Text within a line: emphasis, symbols, small capitals and cross-references."""

import re
from dataclasses import dataclass
from typing import Literal

from nomogen.drawing.type.notation import NO_BREAK, symbol
from nomogen.drawing.type.phrases import glued
from nomogen.drawing.type.text import Rich, Text, TextSpan, bold, italic, raised, rich

TargetKind = Literal["figure", "table", "equation", "chapter"]
ReferenceForm = Literal["word", "capital", "number"]


@dataclass(frozen=True)
class Link(TextSpan):
    """Words that lead to `target`."""

    target: str = ""


@dataclass(frozen=True)
class Reference(Link):
    """Becomes "figure 12", "Figure 12" or "12"; its text stands where the target is left out."""

    form: ReferenceForm = "word"
    plural: bool = False


@dataclass(frozen=True)
class Folio(Link):
    """Becomes the target's page number once the pages are made up; its text holds the room."""


def target(kind: TargetKind, key: str) -> str:
    return f"{kind}:{key}"


def reference(
    kind: TargetKind, key: str, fallback: str, form: ReferenceForm = "word"
) -> tuple[Reference]:
    return (Reference(fallback, target=target(kind, key), form=form),)


def folio(place: str) -> Rich:
    return (Folio("000", target=place),)


def marked(text: str) -> Rich:
    """Our own words, with *italic*, **bold**, $N_s$ for symbols and ~ for a no-break space.

    >>> [(span.text, span.italic) for span in marked("a *net* head")]
    [('a ', False), ('net', True), (' head', False)]
    """
    spans: list[Text] = []
    for part in re.split(r"(\*\*.+?\*\*|\*.+?\*|\$.+?\$)", _curled(text).replace("~", NO_BREAK)):
        if part.startswith("**"):
            spans.append(bold(part[2:-2]))
        elif part.startswith("*"):
            spans.append(italic(part[1:-1]))
        elif part:
            spans.append(symbol(part[1:-1]) if part.startswith("$") else part)
    return rich(*spans)


_INDEXED = r"((?<![\w])[^\W\d_]{1,2}_[^\W_]+|\^(?:\([^()]+\)|[-−]?\d+(?:\.\d+)?))"


def with_indices(text: str) -> Rich:
    """A catalogue's note, in which N_s has a subscript and H^0.5 or H^(2/3) an exponent."""
    spans: list[Text] = []
    for number, part in enumerate(re.split(_INDEXED, glued(_curled(text)))):
        if number % 2 == 0:
            spans.append(part)
        elif part.startswith("^"):
            spans.append(raised(part.strip("^()").replace("-", "−")))
        else:
            spans.append(symbol(part))
    return rich(*spans)


def _curled(text: str) -> str:
    return re.sub(r'"([^"]*)"', r"“\1”", text).replace("'", "’")


def full_stop(text: Text) -> Rich:
    """`text`, ended by a full stop unless it has one."""
    spans = rich(text)
    ended = "".join(span.text for span in spans).rstrip().endswith((".", "?", "!"))
    return spans if ended else rich(spans, ".")

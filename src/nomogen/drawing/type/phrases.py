"""Words that are set together: lists, and spaces at which no line may break."""

import re
from collections.abc import Iterable

from nomogen.drawing.type.notation import NO_BREAK
from nomogen.drawing.type.text import Rich, Text, joined, rich

_UNBREAKABLE = re.compile(
    r" (?=%)|(?<=\d) (?=(?:m|ft|kW|MW|hp|kVA|rpm)\b)|(?<=Eq\.) |(?<=Fig\.) |(?<=Table) (?=\d)"
)


def listed(parts: Iterable[Text], conjunction: str = "and") -> Rich:
    """Join texts as a list in words, such as "a, b and c".

    >>> "".join(span.text for span in listed(["bulb", "tubular", "Kaplan"]))
    'bulb, tubular and Kaplan'
    """
    items = list(parts)
    if len(items) < 2:
        return rich(*items)
    return rich(joined(", ", items[:-1]), f" {conjunction} ", items[-1])


def unbroken(text: str) -> str:
    """The text with no space at which a line may break."""
    return text.replace(" ", NO_BREAK)


def glued(text: str) -> str:
    """The text with no-break spaces before a per cent sign or a unit, and after "Eq." or "Fig."."""
    return _UNBREAKABLE.sub(NO_BREAK, text)

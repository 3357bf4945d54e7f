"""The names that people give to the types of turbine."""

import re
from difflib import get_close_matches
from functools import lru_cache
from unicodedata import normalize

from nomogen.errors import NomogenError, unknown
from nomogen.hydro.types import TYPE_NAMES

MISSPELT = 0.75  # difflib's ratio, which lets one letter in four differ

_ALSO = {
    "banki": "crossflow",
    "bankimichell": "crossflow",
    "michellbanki": "crossflow",
    "ossberger": "crossflow",
    "semikaplan": "kaplan",
    "tube": "tubular",
    "stype": "tubular",
}
_NOT_SIZED = ("propeller", "deriaz", "archimedes", "screw")
# Registers number their choices: "1 - Francis". But "2 x Francis" counts units.
_CODE = re.compile(r"^\s*\(?\d+\s*[-–—.:)=]")
_FILLING = re.compile(r"[\W_]|turbines?|units?|wheel|runner|horizontal|vertical|axis|shaft")


class UnknownTypeError(NomogenError):
    """A text that names none of our types of turbine."""


@lru_cache(maxsize=256)
def turbine_type(text: str) -> str:
    """Our name for the type of turbine that the text means.

    >>> turbine_type("Cross-Flow turbine"), turbine_type("S-type"), turbine_type("1 - Francis")
    ('crossflow', 'tubular', 'francis')
    """
    key = _key(text)
    if key not in TYPE_NAMES and key not in _ALSO:
        remedy = "For fixed blades, choose kaplan." if "propeller" in key else ""
        raise UnknownTypeError(*unknown("turbine type", text, TYPE_NAMES, remedy).parts)
    return _ALSO.get(key, key)


@lru_cache(maxsize=256)
def speaks_of_a_turbine(text: str) -> bool:
    """Whether the text is meant as a type, though it may be mistyped or none that we can size.

    >>> [speaks_of_a_turbine(text) for text in ("Fransis", "2 x Kaplan", "Run-of-river")]
    [True, True, False]
    """
    key, names = _key(text), (*TYPE_NAMES, *_ALSO, *_NOT_SIZED)
    return any(name in key for name in names) or bool(
        get_close_matches(key, names, cutoff=MISSPELT)
    )


def _key(text: str) -> str:
    return _FILLING.sub("", _CODE.sub("", normalize("NFKC", text).casefold()))

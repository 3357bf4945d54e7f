"""What a column's header says: which quantity it holds, and in what unit."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache
from typing import Any

from nomogen.intake.spellings import narrowed, units_spelt
from nomogen.intake.tables.synonyms import DOUBTFUL, MEASURED_BY, NEUTRAL, SYMBOLS, SYNONYMS
from nomogen.relations.quantities import Quantity

LONGEST_HEADER = 120

_QUALIFIERS = (NEUTRAL | DOUBTFUL) - {"per"}
_LETTERS = ("H", "Q", "P", "D")
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_BREAK = re.compile(r"[\s_,:-]+(?i:in)[\s_]+(?=\S)|[\s_,:/.-]+|(?<=[a-z])(?=[A-Z%°])")


def _anything(_: object) -> bool:
    return True


@dataclass(frozen=True)
class Wanted:
    """A column to read: a quantity, or text if `quantity` is None.

    A `required` column must exist and be filled in. With `own_unit`, values stay in the unit
    that the table gives them, whatever that is. `suits` tells whether a value may be meant for
    such a column; text without it only describes its row. A column that is `instead_of` another is
    sought by its synonyms only where the table lacks that other.
    """

    id: str
    quantity: Quantity | None = None
    required: bool = False
    own_unit: bool = False
    suits: Callable[[Any], bool] = field(default=_anything, compare=False)
    instead_of: str = ""

    @property
    def only_describes(self) -> bool:
        return self.quantity is None and self.suits is _anything


class Likeness(IntEnum):
    DOUBTFUL = 1
    SYMBOL = 2
    WORDS = 3
    EXACT = 4
    VERBATIM = 5


@dataclass(frozen=True)
class HeaderReading:
    """One way to part a header into a name and the spelling of a unit."""

    name: str
    unit: str = ""


@lru_cache(maxsize=1024)
def words(text: str) -> list[str]:
    """
    >>> words("Débit_nominal"), words("RatedHead")
    (['debit', 'nominal'], ['rated', 'head'])
    """
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    letters = (c for c in unicodedata.normalize("NFKD", parted) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(letters).casefold())


@lru_cache(maxsize=1024)
def readings(header: str) -> tuple[HeaderReading, ...]:
    """Whatever stands in brackets is a unit, known or not; without them, only a known one is.

    >>> readings("Head (net, ft)"), readings("flow_m3_s")[1]
    ((Reading(name='Head net', unit='ft'),), Reading(name='flow', unit='m3_s'))
    """
    header = " ".join(narrowed(header[:LONGEST_HEADER]).split())
    name, units = _BRACKETS.sub(" ", header), []
    for inside in _BRACKETS.findall(header):
        qualifiers, unit = _qualifiers_and_unit(inside)
        name += f" {qualifiers}"
        units += [unit] if unit else []
    name = " ".join(name.split())
    if units:
        return (HeaderReading(name, " ".join(units)),)
    splits = (
        HeaderReading(name[: gap.start()], name[gap.end() :]) for gap in _BREAK.finditer(name)
    )
    known = (split for split in splits if split.name and units_spelt(split.unit))
    return (HeaderReading(name), *known)


def match(header: str, wanted: Wanted) -> tuple[int, HeaderReading] | None:
    """How like the wanted column the header is (higher is better), and the reading that fits."""
    if wanted.quantity is None:
        names, key = _names(wanted), "".join(words(header[:LONGEST_HEADER]))
        return (-names.index(key), HeaderReading(header)) if key in names else None
    if wanted.own_unit and header == wanted.id:
        is_subscript = re.fullmatch(r"\w\w?_\w|\w+_in", header)  # T_s is not a time in seconds
        return Likeness.VERBATIM, HeaderReading(header) if is_subscript else stated(header)
    scored = [(_likeness(reading.name, wanted), reading) for reading in readings(header)]
    likeness, reading = max(scored, key=lambda pair: pair[0])
    if likeness:
        return likeness, reading
    if wanted.own_unit:
        same = words(header) == words(wanted.id)
        return (Likeness.WORDS, stated(header)) if same else None
    for name in (name for name in _names(wanted) if len(name) > 3):  # run together, as "powerkw"
        unit = header[len(name) :]
        if header[: len(name)].casefold() == name and unit.isalnum() and suits(unit, wanted):
            return Likeness.SYMBOL, HeaderReading(header[: len(name)], unit)
    measured = (MEASURED_BY.get(unit.dimension) for unit in units_spelt(header))
    if len(header) > 1 and wanted.id in measured:
        return Likeness.SYMBOL, HeaderReading("", header)
    return None


def stated(header: str) -> HeaderReading:
    """The reading of a header that the user has named, so that only its unit is in question."""
    whole, *splits = readings(header)
    return splits[0] if splits else whole


def suits(spelling: str, wanted: Wanted) -> bool:
    """Whether the wanted column can be in that unit, if there is one."""
    if not spelling or wanted.quantity is None or wanted.own_unit:
        return True
    return any(unit.dimension == wanted.quantity.unit.dimension for unit in units_spelt(spelling))


def mentions(header: str, wanted: Wanted) -> bool:
    """Whether a header that does not match has a name of the wanted column, or its kind of unit."""
    if any(MEASURED_BY.get(u.dimension) == wanted.id for u in units_spelt(stated(header).unit)):
        return True
    return any(len(word) > 3 and word in _names(wanted) for word in words(header))


def _qualifiers_and_unit(inside: str) -> tuple[str, str]:
    """Brackets may also hold a symbol or a word that says which head or power is meant."""
    if units_spelt(inside):
        return "", inside.strip()
    pieces = re.findall(r"[^\s,;]+", re.sub(r"(?i)(per |/)(unit|turbine)\b", " ", inside))
    qualifiers = [p for p in pieces if p.casefold() in _QUALIFIERS or inside in _LETTERS]
    unit = " ".join(piece for piece in pieces if piece not in qualifiers)
    return " ".join(qualifiers), unit.removeprefix("in ")


def _likeness(name: str, wanted: Wanted) -> int:
    parts = words(name)
    if wanted.own_unit:
        same = "".join(parts) == "".join(words(wanted.id)) != ""
        return Likeness.EXACT if name == wanted.id else Likeness.WORDS if same else 0
    names, symbols = _names(wanted), SYMBOLS.get(wanted.id, "").split(", ")
    plain = [word for word in parts if word not in NEUTRAL]
    if "".join(parts) in names:
        return Likeness.WORDS
    if parts == ["unit", "speed"]:  # N₁₁, not the speed of a unit
        return 0
    bare = "".join(word for word in plain if word not in symbols)
    if bare in names or _without_prefix(bare) in names:
        return Likeness.WORDS
    if plain and "".join(plain) in symbols:
        return Likeness.SYMBOL
    sure = "".join(word for word in plain if word not in DOUBTFUL)
    return Likeness.DOUBTFUL if sure and (sure in names or sure in symbols) else 0


def _without_prefix(word: str) -> str:
    return re.sub("^(rated|net|design|runner|nenn|ausbau|turbinen)", "", word)


@lru_cache(maxsize=256)
def _names(wanted: Wanted) -> list[str]:
    names = [*SYNONYMS.get(wanted.id, "").split(", "), wanted.id]
    if wanted.quantity:
        names.append(wanted.quantity.name)
    return [key for name in names if (key := "".join(words(name)))]

"""What a column's header says: which quantity it holds, and in what unit."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from nomogen.intake.text_file import one_line
from nomogen.intake.units import units_spelt
from nomogen.relations.quantities import Quantity

LONGEST_HEADER = 120  # characters that are searched, which bounds the time
_LONGEST_SYMBOL = 3  # characters; a name so short may be part of another word by chance

_LETTERS = ("H", "Q", "P", "D")
_PREFIX = "^(rated|net|design|runner|nenn|ausbau|turbinen)"  # of a compound, as Nennfallhöhe
_BRACKETS = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_BREAK = re.compile(r"[\s_,:-]+(?i:in)[\s_]+(?=\S)|[\s_,:/.-]+|(?<=[a-z])(?=[A-Z%°])")

# What people call each column, in small letters and without accents.
# The first found is taken for a text column; two found for a quantity are an error.
SYNONYMS = {
    "name": "name, site name, plant name, project name, station name, site, plant, project, "
    "station, power station, power plant, powerplant, scheme, nom, nombre, nome, anlage, "
    "kraftwerk, centrale, central, location, label, site id, id",
    "type": "turbine type, type of turbine, unit type, machine type, runner type, type, turbine, "
    "typ, tipo",
    "year": "year, commissioned, year commissioned, commissioning year, year of commissioning, "
    "year built, built, date, jahr, baujahr, annee, ano",
    "maker": "maker, manufacturer, supplier, make, oem, hersteller, fabricant, fabricante",
    "country": "country, land, pays, pais",
    "head": "fall, fallhohe, nettofallhohe, chute, hauteur de chute, salto, queda",
    "flow": "discharge, flow rate, flowrate, durchfluss, debit, caudal, vazao, portata",
    "power": "capacity, output, power output, output power, rating, power rating, leistung, "
    "puissance, potencia, potenza",
    "plant_power": "plant capacity, plant output, station power, station capacity, total power, "
    "total capacity, total installed power, total installed capacity, installed plant capacity",
    "plant_flow": "plant discharge, station flow, station discharge, total flow, total discharge",
    "diameter": "dia, diam, throat diameter, durchmesser, laufraddurchmesser, diametre, diametro",
    "speed": "rotational speed, rotation speed, synchronous speed, running speed, drehzahl, "
    "vitesse, velocidad",
    "efficiency": "eff, eta, overall efficiency, wirkungsgrad, rendement, rendimiento",
    "frequency": "freq, frequenz, frequence, frecuencia",
    "altitude": "elevation, elev, alt, site altitude, site elevation, tailwater elevation",
    "temperature": "temp, water temp, temperatur, temperatura",
    "unit_count": "units, no of units, no units, num units, n units, nr of units, of units, "
    "number of turbines, no of turbines, turbines",
    "max_head": "head max, maximum net head, max net head, hmax",
    "method": "method, sizing method, route",
    "intake_height": "intake, height of intake",
    "jets": "number of jets, no of jets, nozzles, number of nozzles",
    "sigma": "plant sigma, thoma, thoma number, thoma coefficient",
}

# A symbol counts only where no header gives the quantity in words.
SYMBOLS = {
    "head": "h, hn, hr, hd, hnet",
    "flow": "q, qn, qr, qd",
    "power": "p, pn, pr, pd, pt",
    "diameter": "d, d1, dr",
    "speed": "n",
    "efficiency": "η",
    "specific_speed": "ns",
    "speed_ratio": "φ, phi",
    "unit_speed": "n11",
    "unit_flow": "q11",
    "unit_power": "p11",
    "sigma": "σ, σt",
    "setting": "hs",
}

# A header that is only a unit, as "MW", is the quantity that is usually measured in it.
MEASURED_BY = {
    "power": "power",
    "flow": "flow",
    "rotational speed": "speed",
    "frequency": "frequency",
}

# Words that leave the meaning as it is, and words that make it doubtful.
NEUTRAL = frozenset(
    {"rated", "net", "nett", "netto", "nette", "neto", "design", "nominal", "effective"}
    | {"turbine", "runner", "shaft", "water", "unit", "per", "each"}
)
DOUBTFUL = frozenset(
    {"gross", "total", "installed", "plant", "station", "generator", "mean", "average", "avg"}
)
_QUALIFIERS = (NEUTRAL | DOUBTFUL) - {"per"}


@dataclass(frozen=True)
class Wanted:
    """A column to read: a quantity, or text if `quantity` is None.

    A `required` column must exist and be filled in. With `own_unit`, values stay in the unit
    that the table gives them, whatever that is. `suits` tells whether a value may be meant for
    such a column; a text column without `suits` only describes its row. A column that is
    `instead_of` another is sought by its synonyms only where the table lacks that other.
    """

    id: str
    quantity: Quantity | None = None
    required: bool = False
    own_unit: bool = False
    suits: Callable[[Any], bool] | None = field(default=None, compare=False)
    instead_of: str = ""


class Likeness(IntEnum):
    """How closely a header names a wanted quantity."""

    DOUBTFUL = 1  # Gross head
    SYMBOL = 2  # H
    WORDS = 3  # Rated head
    EXACT = 4  # the id itself, with any unit
    VERBATIM = 5  # the id itself, and nothing more


class HeaderReading(NamedTuple):
    """One way to part a header into a name and the spelling of a unit."""

    name: str
    unit: str = ""


@lru_cache(maxsize=1024)
def words(text: str) -> list[str]:
    """The words of a text, in small letters and without accents.

    >>> words("Débit_nominal"), words("RatedHead")
    (['debit', 'nominal'], ['rated', 'head'])
    """
    parted = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text)
    letters = (c for c in unicodedata.normalize("NFKD", parted) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(letters).casefold())


@lru_cache(maxsize=1024)
def readings(header: str) -> tuple[HeaderReading, ...]:
    """Each way to part a header into a name and a unit.

    Whatever stands in brackets is a unit, known or not. Without brackets, only a known unit is.

    >>> readings("Head (net, ft)"), readings("flow_m3_s")[1]
    ((HeaderReading(name='Head net', unit='ft'),), HeaderReading(name='flow', unit='m3_s'))
    """
    header = one_line(header[:LONGEST_HEADER])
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
    for name in _names(wanted):  # run together with its unit, as "powerkw"
        start, unit = header[: len(name)], header[len(name) :]
        is_named = len(name) > _LONGEST_SYMBOL and start.casefold() == name
        if is_named and unit.isalnum() and suits(unit, wanted):
            return Likeness.SYMBOL, HeaderReading(start, unit)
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
    return any(len(word) > _LONGEST_SYMBOL and word in _names(wanted) for word in words(header))


def _qualifiers_and_unit(inside: str) -> tuple[str, str]:
    """Parts the text in brackets into symbols or words such as "net", and the unit."""
    if units_spelt(inside):
        return "", inside.strip()
    pieces = re.findall(r"[^\s,;]+", re.sub(r"(?i)(per |/)(unit|turbine)\b", " ", inside))
    qualifiers = [p for p in pieces if p.casefold() in _QUALIFIERS or inside in _LETTERS]
    unit = " ".join(piece for piece in pieces if piece not in qualifiers)
    return " ".join(qualifiers), unit.removeprefix("in ")


def _likeness(name: str, wanted: Wanted) -> int:
    """The `Likeness` of a header's name to the wanted quantity, or 0 if there is none."""
    parts = words(name)
    if wanted.own_unit:
        if name == wanted.id:
            return Likeness.EXACT
        return Likeness.WORDS if parts and "".join(parts) == "".join(words(wanted.id)) else 0
    names, symbols = _names(wanted), SYMBOLS.get(wanted.id, "").split(", ")
    plain = [word for word in parts if word not in NEUTRAL]
    if "".join(parts) in names:
        return Likeness.WORDS
    if parts == ["unit", "speed"]:  # N₁₁, not the speed of a unit
        return 0
    bare = "".join(word for word in plain if word not in symbols)
    if bare in names or re.sub(_PREFIX, "", bare) in names:
        return Likeness.WORDS
    if plain and "".join(plain) in symbols:
        return Likeness.SYMBOL
    sure = "".join(word for word in plain if word not in DOUBTFUL)
    return Likeness.DOUBTFUL if sure and (sure in names or sure in symbols) else 0


@lru_cache(maxsize=256)
def _names(wanted: Wanted) -> list[str]:
    names = [*SYNONYMS.get(wanted.id, "").split(", "), wanted.id]
    if wanted.quantity:
        names.append(wanted.quantity.name)
    return [key for name in names if (key := "".join(words(name)))]

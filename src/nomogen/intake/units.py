"""Finds the unit that a user's text means. The spellings are in `relations.unit_spellings`."""

import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from nomogen.errors import NomogenError
from nomogen.relations.unit_spellings import (
    MILLI,
    MILLION_GALLONS_A_DAY,
    RATE,
    TIMES,
    VOLUMES,
    spelling_key,
)
from nomogen.relations.units import (
    TURBINE_UNITS,
    UNITS,
    Unit,
    spellings_of,
    unit_named,
    which_gallon,
)

LONGEST_TEXT = 2000  # characters of a line that are searched, which bounds the time
_MEGALITRE = 1000.0  # m³
# A bare m3 or l is more often a flow whose "/s" was left off.
_BULK = {"ML": _MEGALITRE, "hm3": UNITS["hm3"].factor, "acre-ft": UNITS["acre-ft"].factor}


def _key(spelling: str) -> str:
    return spelling_key(unicodedata.normalize("NFKC", spelling).casefold())


@cache
def _by_key(*, only_of_turbines: bool) -> dict[str, list[Unit]]:
    """The units that each spelling may mean, by the key of the spelling."""
    found: dict[str, list[Unit]] = {}
    for unit in TURBINE_UNITS if only_of_turbines else UNITS.values():
        for key in dict.fromkeys(map(_key, spellings_of(unit))):
            found.setdefault(key, []).append(unit)
    return found


def units_spelt(spelling: str) -> list[Unit]:
    """Every unit that `spelling` may mean, in any case, for text that may be no unit at all.

    Only the units of a table of turbines count, because "Head min" and "P g" state no unit.

    >>> [units_spelt(text)[0].name for text in ("M³/SEC", "ft^3/s", "cumecs", "mw")]
    ['m3/s', 'cfs', 'm3/s', 'MW']
    """
    return _by_key(only_of_turbines=True).get(_key(spelling), [])


@lru_cache(maxsize=256)
def unit_like(spelling: str, target: Unit) -> Unit:
    """The unit that `spelling` means for something that can be measured in `target`."""
    plural, mega = MILLI.get(spelling), f"M{spelling[1:]}"
    if plural and UNITS[mega].dimension == target.dimension:
        raise NomogenError(f"{spelling!r} would be milli{plural}. Write {mega} for mega{plural}.")
    if target.dimension in ("flow", "volume") and (remedy := which_gallon(spelling)):
        raise NomogenError(remedy)
    if _key(spelling) in (_key(target.name), _key(target.symbol)):
        return target
    candidates = _by_key(only_of_turbines=False).get(_key(spelling), [])
    for unit in candidates:
        if unit.dimension == target.dimension:
            return unit
    usable = [unit.name for unit in UNITS.values() if unit.dimension == target.dimension]
    names = ["no unit" if name == "1" else name for name in usable or [target.name]]
    remedy = f"Use {', '.join(names[:-1])} or {names[-1]}." if names[1:] else f"Use {names[0]}."
    if candidates and usable:
        raise NomogenError(
            f"{spelling!r} measures {candidates[0].dimension}, not {target.dimension}. {remedy}"
        )
    if candidates:
        raise NomogenError(f"nomogen cannot convert {spelling} to {target.name}. {remedy}")
    raise NomogenError(f"unknown unit {spelling!r}. {remedy}")


def own_unit(spelling: str) -> Unit:
    """The unit of something of unknown dimension, where case may matter: mm is not mM."""
    known = unit_named(spelling)
    usual = units_spelt(spelling) if len(spelling) > 3 else []  # case means nothing in a word
    return known if known.name in UNITS or not usual else unit_named(usual[0].name)


class Rate(NamedTuple):
    """A unit of flow found in a text. It `follows_number` in a figure such as "peak of 80 cfs"."""

    spelling: str
    follows_number: bool


def rates_in(text: str) -> list[Rate]:
    """Everything written like a flow, whether or not it can be converted.

    >>> [rate.spelling for rate in rates_in("Discharge, cubic feet per second; q_mm_day")]
    ['ft3/s', 'mm/day']
    """
    text = unicodedata.normalize("NFKC", text[:LONGEST_TEXT]).lower()
    text = re.sub(r"_|(?<=flow)(?=\w)|(?<=discharge)(?=\w)", " ", text).replace("−", "-")
    rates = []
    for found in re.finditer(RATE, text):
        unit = found["word"] or f"{_name(found['volume'], VOLUMES)}/{_name(found['time'], TIMES)}"
        follows_number = re.search(r"\d ?$", text[: found.start()]) is not None
        rates.append(Rate(f"{found['scale'] or ''}{unit}{found['area'] or ''}", follows_number))
    return rates


def in_cubic_metres(spelling: str) -> float | None:
    """The size in m³/s of a unit of flow, or of any volume in a time up to a day; else None.

    >>> in_cubic_metres("l/s"), in_cubic_metres("ML/day") * 86.4, in_cubic_metres("mm/day")
    (0.001, 1.0, None)
    """
    if gallon := MILLION_GALLONS_A_DAY.get(spelling.lower()):
        return 1e6 * UNITS[gallon].factor / UNITS["day"].factor
    volume, _, time = spelling.replace("mld", "ML/day").partition("/")
    with suppress(NomogenError):
        return unit_like(spelling, UNITS["m3/s"]).factor
    try:
        seconds = unit_like(time, UNITS["s"]).factor
        size = _MEGALITRE if volume.upper() == "ML" else unit_like(volume, UNITS["m3"]).factor
    except NomogenError:
        return None
    return size / seconds if seconds <= UNITS["day"].factor else None


def bulk_in_cubic_metres(spelling: str) -> float | None:
    """The size in m³ of a unit in which the water of a whole time step is given; else None.

    >>> bulk_in_cubic_metres("MCM"), bulk_in_cubic_metres("ML/month"), bulk_in_cubic_metres("m3")
    (1000000.0, 1000.0, None)
    """
    volume = unicodedata.normalize("NFKC", spelling).lower().removesuffix("/month")
    return next((m3 for name, m3 in _BULK.items() if re.fullmatch(VOLUMES[name], volume)), None)


def _name(text: str, patterns: dict[str, str]) -> str:
    """The name of the pattern that matches the text. Some patterns look ahead for a slash."""
    return next(name for name in patterns if re.fullmatch(f"(?:{patterns[name]})/", f"{text}/"))

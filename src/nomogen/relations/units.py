"""Units of measure and conversion between them."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from nomogen.errors import NomogenError
from nomogen.relations.unit_spellings import (
    GALLONS,
    OTHER_SPELLINGS,
    spelling_key,
    with_raised_powers,
)

Array = NDArray[np.float64]
Number = TypeVar("Number", float, Array)
System = Literal["si", "us"]

GRAVITY = 9.81  # m/s², as Kpordze & Warnick take it
FOOT = 0.3048  # m
INCH = FOOT / 12  # m
POUND = 0.45359237  # kg
_KILOGRAM_FORCE = 9.80665  # N
HORSEPOWER = 550 * FOOT * POUND * _KILOGRAM_FORCE / 1000  # kW; it is 550 ft·lbf/s
METRIC_HORSEPOWER = 75 * _KILOGRAM_FORCE / 1000  # kW; it is 75 kgf·m/s


@dataclass(frozen=True)
class Unit:
    """A unit of measure. `name` is what a user types, and `symbol` is what is printed.

    In the base unit of its `dimension`, a value is value × `factor` + `offset`.
    """

    name: str
    symbol: str
    dimension: str
    factor: float = 1.0
    offset: float = 0.0


def convert(value: Number, source: Unit, target: Unit) -> Number:
    """Convert a number or an array between two units of the same dimension.

    >>> round(convert(15.0, UNITS["ft"], UNITS["m"]), 3)
    4.572
    """
    if source.dimension != target.dimension:
        raise NomogenError(_mismatch(source, target))
    if (source.factor, source.offset) == (target.factor, target.offset):
        return value
    return (value * source.factor + source.offset - target.offset) / target.factor


def unit_named(name: str) -> Unit:
    """The unit that a name or another spelling stands for. It prints as it was spelt.

    An unknown name gives a unit with a dimension of its own, which converts to nothing else.

    >>> unit_named("hours"), unit_named("kg/m2").symbol
    (Unit(name='hours', symbol='hours', dimension='time', factor=3600, offset=0.0), 'kg/m²')
    """
    if unit := UNITS.get(name) or _BY_SYMBOL.get(name):
        return unit
    printed = with_raised_powers(name)
    # Case tells mPa from MPa, but means nothing in a word.
    is_word = name.isalpha() and len(name) > len("MPa")
    word = name.lower() if is_word else name
    meant = _by_spelling().get(spelling_key(name)) or _by_spelling().get(spelling_key(word))
    return replace(meant, name=name, symbol=printed) if meant else Unit(name, printed, printed)


def spellings_of(unit: Unit) -> list[str]:
    """Every accepted way to write the unit, its name first."""
    others = OTHER_SPELLINGS.get(unit.name, "").split(", ")
    return [spelling for spelling in (unit.name, unit.symbol, *others) if spelling]


def which_gallon(spelling: str) -> str:
    """The advice for a unit that may be in US or imperial gallons, or else an empty string."""
    if kind := GALLONS.get(spelling_key(spelling.lower())):
        return f"{spelling!r} may be US or imperial gallons. Write US {kind} or imp {kind}."
    return ""


@cache
def _by_spelling() -> dict[str, Unit]:
    """The units by `spelling_key`. A shared spelling, such as lb, goes to the first in `UNITS`."""
    return {spelling_key(s): unit for unit in reversed(UNITS.values()) for s in spellings_of(unit)}


def _mismatch(source: Unit, target: Unit) -> str:
    """The message for two units that cannot be converted into each other."""
    has_unknown_unit = any(unit.symbol == unit.dimension for unit in (source, target))
    if has_unknown_unit:
        remedy = which_gallon(source.name) or which_gallon(target.name) or "Use only one of them."
        return f"nomogen cannot convert {source.name} to {target.name}. {remedy}"
    alike = (unit for unit in UNITS.values() if unit.dimension == target.dimension)
    meant = next((unit for unit in alike if source.name in spellings_of(unit)), target)
    return (
        f"{source.name} measures {source.dimension}, not {target.dimension}; "
        f"use a unit such as {meant.name}."
    )


def _measures(dimension: str, factors: dict[str, float]) -> list[Unit]:
    """Units of one dimension, from their names and factors. A 2 or 3 is raised in the symbol."""
    raised = str.maketrans("23", "²³")
    return [Unit(name, name.translate(raised), dimension, f) for name, f in factors.items()]


# These are in SI units: m, m², m³, N, Pa and s.
_MILE = 5280 * FOOT
_ACRE = 43560 * FOOT**2
_US_GALLON = 231 * INCH**3
_IMPERIAL_GALLON = 0.00454609  # m³
_POUND_FORCE = POUND * _KILOGRAM_FORCE
_PSI = _POUND_FORCE / INCH**2
_DAY = 86400  # s
_YEAR = 365.25 * _DAY
# The dimensionless form is ω √(P/ρ) / (gH)^1.25 and the m-kW form is N √P / H^1.25. With P in kW
# and ρ = 1,000 kg/m³, P/ρ is the same number as P. That leaves N/ω = 60/2π, and g^1.25.
_DIMENSIONLESS_SPECIFIC_SPEED = 60 / (2 * math.pi) * GRAVITY**1.25

TURBINE_UNITS = (
    Unit("1", "", "a pure number"),
    Unit("%", "%", "a pure number", 0.01),
    Unit("m", "m", "length"),
    Unit("cm", "cm", "length", 0.01),
    Unit("mm", "mm", "length", 0.001),
    Unit("km", "km", "length", 1000),
    Unit("ft", "ft", "length", FOOT),
    Unit("in", "in", "length", INCH),
    Unit("m2", "m²", "area"),
    Unit("ft2", "ft²", "area", FOOT**2),
    Unit("m3", "m³", "volume"),
    Unit("yd3", "yd³", "volume", (3 * FOOT) ** 3),
    Unit("ft3", "ft³", "volume", FOOT**3),
    Unit("m3/s", "m³/s", "flow"),
    Unit("l/s", "l/s", "flow", 0.001),
    Unit("cfs", "ft³/s", "flow", FOOT**3),
    Unit("m3/h", "m³/h", "flow", 1 / 3600),
    Unit("m3/min", "m³/min", "flow", 1 / 60),
    Unit("l/min", "l/min", "flow", 0.001 / 60),
    Unit("US gpm", "US gpm", "flow", _US_GALLON / 60),
    Unit("kcfs", "kcfs", "flow", 1000 * FOOT**3),
    Unit("m/s", "m/s", "velocity"),
    Unit("ft/s", "ft/s", "velocity", FOOT),
    Unit("kW", "kW", "power"),
    Unit("W", "W", "power", 0.001),
    Unit("MW", "MW", "power", 1000),
    Unit("GW", "GW", "power", 1e6),
    Unit("hp", "hp", "power", HORSEPOWER),
    Unit("metric hp", "metric hp", "power", METRIC_HORSEPOWER),
    Unit("kVA", "kVA", "apparent power"),
    Unit("MVA", "MVA", "apparent power", 1000),
    Unit("rpm", "rpm", "rotational speed"),
    Unit("Hz", "Hz", "frequency"),
    Unit("s", "s", "time"),
    Unit("kg m2", "kg·m²", "moment of inertia"),
    Unit("t m2", "t·m²", "moment of inertia", 1000),
    Unit("lb ft2", "lb·ft²", "moment of inertia", POUND * FOOT**2),
    Unit("kgf m s2", "kgf·m·s²", "moment of inertia", _KILOGRAM_FORCE),
    # GD² takes the diameter of gyration, and so is four times the moment of inertia.
    Unit("GD2", "t·m² (GD²)", "moment of inertia", 1000 / 4),
    Unit("C", "°C", "temperature"),
    Unit("F", "°F", "temperature", 5 / 9, -160 / 9),
    Unit("1/m", "1/m", "reciprocal length"),
    Unit("1/ft", "1/ft", "reciprocal length", 1 / FOOT),
    # A specific speed means nothing without its basis, so each basis is a unit.
    Unit("m-kW", "m-kW", "specific speed"),
    Unit("m-hp", "m-metric hp", "specific speed", METRIC_HORSEPOWER**0.5),
    Unit("ft-hp", "ft-hp", "specific speed", HORSEPOWER**0.5 / FOOT**1.25),
    Unit("dimensionless", "dimensionless", "specific speed", _DIMENSIONLESS_SPECIFIC_SPEED),
    # The US unit quantities take the diameter in inches and the head in feet.
    Unit("m-rpm", "m-rpm", "unit speed"),
    Unit("in-ft-rpm", "in-ft-rpm", "unit speed", INCH / FOOT**0.5),
    Unit("m-m3/s", "m-m³/s", "unit discharge"),
    Unit("in-ft-cfs", "in-ft-ft³/s", "unit discharge", FOOT**2.5 / INCH**2),
    Unit("m-m-kW", "m-kW", "unit power"),
    Unit("in-ft-hp", "in-ft-hp", "unit power", HORSEPOWER / INCH**2 / FOOT**1.5),
)
_GENERAL_UNITS = (
    Unit("um", "µm", "length", 1e-6),
    *_measures("length", {"yd": 3 * FOOT, "mi": _MILE}),
    *_measures("area", {"mm2": 1e-6, "cm2": 1e-4, "ha": 1e4, "km2": 1e6}),
    *_measures("area", {"in2": INCH**2, "acre": _ACRE, "mi2": _MILE**2}),
    *_measures("volume", {"l": 0.001, "hm3": 1e6, "acre-ft": _ACRE * FOOT}),
    *_measures("volume", {"US gal": _US_GALLON, "imp gal": _IMPERIAL_GALLON}),
    *_measures("flow", {"m3/day": 1 / _DAY, "imp gpm": _IMPERIAL_GALLON / 60}),
    # Kinematic viscosity, and discharge per unit of width.
    *_measures("area per time", {"m2/s": 1, "mm2/s": 1e-6, "ft2/s": FOOT**2}),
    *_measures("velocity", {"km/h": 1 / 3.6, "mph": _MILE / 3600, "knot": 1852 / 3600}),
    *_measures("acceleration", {"m/s2": 1, "ft/s2": FOOT}),
    *_measures("time", {"ms": 0.001, "min": 60, "h": 3600, "day": _DAY, "week": 7 * _DAY}),
    *_measures("time", {"month": _YEAR / 12, "year": _YEAR}),
    *_measures("angle", {"rad": 1, "deg": math.pi / 180}),
    *_measures("rotational speed", {"rad/s": 30 / math.pi}),
    *_measures("frequency", {"kHz": 1e3}),
    *_measures("mass", {"g": 0.001, "kg": 1, "t": 1e3, "lb": POUND, "short ton": 2000 * POUND}),
    *_measures("density", {"kg/m3": 1, "t/m3": 1e3, "lb/ft3": POUND / FOOT**3}),
    *_measures("force", {"N": 1, "kN": 1e3, "MN": 1e6, "kgf": _KILOGRAM_FORCE}),
    *_measures("force", {"lbf": _POUND_FORCE, "kip": 1e3 * _POUND_FORCE}),
    *_measures("unit weight", {"N/m3": 1, "kN/m3": 1e3, "lbf/ft3": _POUND_FORCE / FOOT**3}),
    *_measures("pressure", {"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9}),
    *_measures("pressure", {"mbar": 100, "bar": 1e5, "atm": 101325}),
    *_measures("pressure", {"psi": _PSI, "ksi": 1e3 * _PSI, "psf": _POUND_FORCE / FOOT**2}),
    *_measures("pressure", {"kgf/cm2": 1e4 * _KILOGRAM_FORCE}),
    *_measures("dynamic viscosity", {"Pa s": 1, "cP": 0.001}),
    *_measures("torque", {"N m": 1, "kN m": 1e3, "lbf ft": _POUND_FORCE * FOOT}),
    *_measures("energy", {"J": 1, "kJ": 1e3, "MJ": 1e6, "kWh": 3.6e6, "MWh": 3.6e9, "GWh": 3.6e12}),
    Unit("K", "K", "temperature", 1, -273.15),
)
UNITS = {unit.name: unit for unit in (*TURBINE_UNITS, *_GENERAL_UNITS)}
_BY_SYMBOL = {unit.symbol: unit for unit in reversed(UNITS.values())}

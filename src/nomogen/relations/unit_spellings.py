"""All the ways in which people spell a unit, and how a typed unit is printed."""

import re
import unicodedata

# The other spellings of each unit, by its name.
OTHER_SPELLINGS = {
    "1": "-, –, —, fraction, pu, no., number, count",
    "%": "percent, per cent, pct, pc",
    "m": "metre, metres, meter, meters, mtr, masl, m asl, m amsl, mWC, mWS, mCE, mH2O",
    "cm": "centimetres, centimeters",
    "mm": "millimetre, millimetres, millimeter, millimeters",
    "km": "kilometres, kilometers",
    "ft": "feet, foot, ', ′, ft asl, ft msl",
    "in": 'inch, inches, ", ″',
    "um": "micron, microns",
    "yd": "yard, yards",
    "mi": "mile, miles",
    "m2": "sq m, square metres, square meters",
    "ft2": "sq ft, square feet",
    "in2": "sq in, square inches",
    "km2": "sq km, square kilometres, square kilometers",
    "mi2": "sq mi, square miles",
    "ha": "hectare, hectares",
    "acre": "acres, ac",
    "m3": "cu m, cubic metres, cubic meters",
    "yd3": "cu yd, cy, cubic yards",
    "l": "L, litre, litres, liter, liters",
    "US gal": "US gallon, US gallons",
    "imp gal": "UK gal, imperial gallon, imperial gallons",
    "acre-ft": "ac-ft, acre-feet, acre ft, acre feet",
    "m3/s": "m3s, m3s-1, cms, cumec, cumecs, cu m/s, cbm/s, cubic metres/s, cubic meters/s",
    "l/s": "L/s, ls, ls-1, lps, lt/s, litre/s, litres/s, liter/s, liters/s",
    "cfs": "ft3s, ft3s-1, cusec, cusecs, cu ft/s, cubic feet/s",
    "m3/h": "m3h, m3/hr, m3/hour",
    "m3/day": "m3/d",
    "l/min": "L/min, lpm",
    "imp gpm": "UK gpm, igpm",
    "m2/s": "m2s-1, m3/s/m",
    "ft2/s": "cfs/ft, ft3/s/ft",
    "mm2/s": "cSt, centistokes",
    "m/s": "ms-1, mps",
    "ft/s": "fps",
    "km/h": "kph, km/hr, kmh, km/hour",
    "mph": "mi/h, miles/hour",
    "knot": "knots, kt",
    "m/s2": "ms-2",
    "W": "watt, watts",
    "kW": "kilowatt, kilowatts, kWe",
    "MW": "megawatt, megawatts, MWe",
    "hp": "horsepower, bhp",
    "metric hp": "PS, CV, ch, metric horsepower",
    "J": "joule, joules",
    "rpm": "r/min, rev/min, 1/min, min-1, /min, U/min, tr/min, revs/min",
    "Hz": "hertz, cps",
    "s": "sec, second, seconds",
    "min": "mins, minute, minutes",
    "h": "hr, hrs, hour, hours",
    "day": "d, days",
    "week": "weeks",
    "month": "months",
    "year": "yr, yrs, years",
    "rad": "radian, radians",
    "deg": "°, º, degree, degrees",
    "g": "gram, grams",
    "kg": "kilogram, kilograms",
    "t": "tonne, tonnes, metric ton, metric tons",
    "lb": "lbs, lbm, pound, pounds",
    "short ton": "short tons, US ton, US tons",
    "N": "newton, newtons",
    "lbf": "lb, lbs",
    "kip": "kips",
    "Pa": "N/m2, pascal, pascals",
    "kPa": "kN/m2",
    "MPa": "N/mm2, MN/m2",
    "GPa": "kN/mm2",
    "bar": "bars, Bar",
    "mbar": "hPa, millibar, millibars",
    "psi": "PSI, lbf/in2, lb/in2",
    "psf": "lbf/ft2",
    "kgf/cm2": "kg/cm2",
    "kg/m3": "kgm-3, g/l, g/L",
    "t/m3": "g/cm3, kg/l, kg/L",
    "lb/ft3": "pcf",
    "lbf/ft3": "pcf, lb/ft3",
    "cP": "mPa s, centipoise",
    "lbf ft": "ft lbf, ft-lbf, lbf-ft, ft-lb, lb-ft",
    "C": "deg C, degrees C, Celsius, oC",
    "F": "deg F, degrees F, Fahrenheit, oF",
    "K": "kelvin",
}

# A gallon is not guessed at: the imperial one is a fifth larger.
GALLONS = {"gal": "gal", "gallon": "gal", "gallons": "gal", "gpm": "gpm", "gal/min": "gpm"}
MILLION_GALLONS_A_DAY = {"us mgd": "US gal", "imp mgd": "imp gal"}

# Case is otherwise ignored, but here it is a factor of a thousand million.
MILLI = {"mW": "watts", "mPa": "pascals", "mN": "newtons", "mJ": "joules", "mWh": "watt-hours"}

# The rest of the spellings are patterns, which find a unit in the headers and prose of a river's
# record. A ³ that went through the wrong code page is still a cube.
_CUBE = r"(?:\^|\*\*|â|<sup>)?(?:3|[?\ufffdłі≥](?=/))(?:</sup>)?"
VOLUMES = {
    "m3": rf"m{_CUBE}|м3|(?:cubic|cu\.?) ?m(?:et(?:er|re)s?)?|cbm|mc(?=/)|m[eè]tres? cubes?"
    r"|metros? c[uú]bicos?|kubikmeter",
    "ft3": rf"ft{_CUBE}|(?:cubic|cu\.?) ?(?:feet|foot|ft)",
    "l": r"l|lts?|lit(?:er|re|ro)s?",
    "ML": r"ml|megalit(?:er|re)s?|dam3",
    "hm3": r"hm3|gl|gigalit(?:er|re)s?|mcm",
    "acre-ft": r"ac(?:re)?[- ]?f(?:ee|oo)?t|af",
    "US gal": r"us gal(?:lons?)?",
    "imp gal": r"imp(?:erial)? gal(?:lons?)?",
    "gal": r"gal(?:lons?)?",
    "mm": r"mm|millimet(?:er|re)s?",
    "in": r"inch(?:es)?|in(?=/)",
}
TIMES = {
    "s": r"s|с|sec|seconde?s?|seg|segundo|sek|sekunde",
    "min": r"min|minute",
    "h": r"h|hr|hour",
    "day": r"d|day|j|jour|tag|d[ií]a",
    "month": r"month|mon?",
    "year": r"year|yr|a",
}
# A volume per time, or one word for it, with any multiplier before it and any area after it.
RATE = (
    r"(?<![^\W_])(?<!/)(?P<scale>(?:10\^?[1-9]|1,?000|thousands?|millions?)(?: of)? ?[x*]? ?)?"
    rf"(?:(?P<volume>{'|'.join(VOLUMES.values())})"
    r"(?: ?/ ?| p(?:er|ro|ar|or) |(?<=3)[ .·*]?|(?<=m[ml]) ?(?=d)|[ .·*]?(?=\w+\^?-1))"
    rf"(?P<time>{'|'.join(TIMES.values())})(?:\^?-1)?"
    r"|(?P<word>k?cfs|cms|cumecs?|cusecs?|lps|mld|(?:us |imp )?(?:gpm|mgd)))"
    r"(?P<area>(?: ?/ ?| per |[ .·*])(?:km\^?-?2|ha|mi2|sq\w*))?(?![^\W_])"
)
# A unit after the number in a record's cell.
RATE_AFTER_NUMBER = r"[^\W\d][\w^]*/\w+|k?cfs|cms|cumecs?"
# A volume with no time: as the unit of a header, in a line of metadata, and after a word for flow.
VOLUME_IN_HEADER = r"ML|GL|MCM|h?m[3³]|t?af|acre-?f(ee)?t"
VOLUME_IN_LINE = r"ML|GL|MCM|hm[3³]|acre-f\w+"
VOLUME_OR_DEPTH = r"mm|inches|ML|GL|h?m[3³]|acre-f\w+"

_RAISED = {"2": "²", "3": "³"}  # the fonts have no raised minus sign, and no higher digit
_TAKES_A_POWER = "[µμunmcdhkNS]?m|ft|in|yd|mi|s|sec|min|h|d|yr|k?g|[lLKN]|Hz|mol"
_POWER = (
    rf"(?:(?<=[\w)])(?:\^|\*\*)|(?<!\w)(?P<base>{_TAKES_A_POWER}))"
    r"(?P<power>[-−]?\d+(?:[.,/]\d+)?)(?!\w)"
)


def spelling_key(spelling: str) -> str:
    """A key that is the same for spellings that differ only in their marks and spaces.

    >>> spelling_key("m³ per sec"), spelling_key("N·m")
    ('m3/s', 'Nm')
    """
    text = unicodedata.normalize("NFKC", spelling).replace("−", "-")
    text = re.sub(r"[\s_]per[\s_](?!cent)|_(?=(s|sec|h|min)$)", "/", text)
    return re.sub(r"/sec(ond)?$", "/s", re.sub(r"[\s._^*·]", "", text))


def with_raised_powers(typed: str) -> str:
    """The unit with its squares and cubes printed as raised digits.

    A digit is a power only after ^, or after the symbol of a common unit. If any power cannot be
    raised, the unit stays as typed.

    >>> [with_raised_powers(text) for text in ("W/m^2", "m3/kg", "t CO2", "m3 s-1")]
    ['W/m²', 'm³/kg', 't CO2', 'm3 s-1']
    """
    if any(found["power"] not in _RAISED for found in re.finditer(_POWER, typed)):
        return typed
    return re.sub(_POWER, lambda found: (found["base"] or "") + _RAISED[found["power"]], typed)

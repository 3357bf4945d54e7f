"""What agencies call the parts of a record, in small letters and without accents."""

import re
from functools import cached_property

from nomogen.intake.tables.headers import words
from nomogen.intake.units import LONGEST_TEXT


def plain(text: str) -> str:
    """The words of a text in small letters, without accents or punctuation.

    >>> plain("Débit_moyen (m³/s)")
    'debit moyen m3 s'
    """
    return " ".join(words(text[:LONGEST_TEXT]))


class Terms:
    """Words for one thing, as patterns parted by commas. A * stands for the rest of a compound."""

    def __init__(self, terms: str) -> None:
        self._any = terms.replace(", ", "|").replace("*", r"\w{0,30}")

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile(rf"\b(?:{self._any})\d*\b")

    def within(self, text: str) -> bool:
        return self._pattern.search(plain(text)) is not None

    def make_up(self, text: str) -> bool:
        """Whether the text has these terms and no other word, as `Year/Année` has."""
        return self.within(text) and not self._pattern.sub("", plain(text)).strip()


FLOW = Terms(
    "*flows?, flowrate, *discharge*, runoff, q, q(obs|sim|mean|m|d|mn?j|mm|j|jm|jo|max|min), mq, "
    "*abfluss*, *durchfluss*, zufluss, debits?, caudal*, aportacion*, gasto, vazao, vazoes, "
    "portat[ae], debiet, afvoer, vannf[oø]ring, vattenforing, vandf[oø]ring, virtaama, "
    "rennsli, prutok, prietok, przep[lł]yw, pretok, protok, vizhozam, debi, "
    "расход*, 流量, 00060, 00061, 30208"
)
# A part of the river's flow, or a rule for it, which stands beside the river in many a table.
PART_OF_FLOW = Terms(
    "residual, environmental, ecolog*, e ?flows?, base ?flows?, quick ?flows?, compensation, "
    "hands off, instream, required, design, restwasser*, mindest*, reserve"
)
VALUE = Terms("values?, val, *wert, valeurs?, valor, valore, varde, verdi, waarde, result(at)?")
MEAN = Terms(
    "mean, average, avg, ave, qmean, mq, *mittel*, moyen*, medi[ao], promedio, *medel*, "
    "*middel*, 00003"
)
EXTREME = Terms(
    "q?max, q?min, maxim*, minim*, massim[ao], peak, highest, lowest, hq, nq, 00001, 00002"
)
# Enough, in the lines above a table, to show that it is not of flows.
_OTHER_MEASURES = (
    "(?<!sea )(water)?levels?, (river|gauge|gage) height, stage, *wasserstand*, "
    "*temperatur*, rainfall, precipita*, niederschlag*, hauteurs?, niveaux? d eau, cotas?, "
    "chuvas?, vannstand, vattenstand, waterstand, conductivity, turbidity, 00065, 00010, 00045"
)
OTHER_MEASURE = Terms(_OTHER_MEASURES)
OTHER_QUANTITY = Terms(
    rf"{_OTHER_MEASURES}, *levels?, height, gh, depth, head, elevation, ^[hw]$, niveau, nivel, "
    "livello, altura, pegel(stand)?, temp, tmax, tmin, tmean, rain, precip, prcp, pluie, pet, "
    "evap*, snow*, swe, velocity, speed, area, volume, storage, power, energy, spec, specific, "
    r"sediment, ph, ^(lat|long?)$, latitude, longitude, ^\d+ (?!0006[01]|30208)\d{5}"
)
FLAG = Terms(
    "*flags?, q?codes?, cd, qc, qa, qual*, kvalit*, *status, statut, sym, symbole?s?, grade, "
    "approval, valid*, interpolation, continuit[ey], method*, remarks?, comments?, notes?, "
    "count, rank, index, ^unnamed 0$, *consistencia, calidad, uncertainty, error"
)
STATION = Terms(
    "station*, site, gauge, gage, id, location, messstelle*, estacao*, estacion, indroea, stazione"
)
PARAMETER = Terms("param, parameter(name|namn)?, parametre, parametro, variable, grandeur")
# Where rows repeat a date, the highest of these is the agency's last word.
REVISION = Terms("*consistencia, revision, version")
UNIT_WORDS = "units?|uom|einheit|unit[eé]s?|unidade?s?|unità|enhet|eenheid"
UNIT = Terms("*einheit, " + UNIT_WORDS.replace("|", ", "))
DESCRIPTION = Terms(
    "daily, hourly, monthly, day, observed, obs, measured, gauged, simulated, sim, estimated, "
    "natural*, instantaneous, provisional, raw, river, total, net, dygn, journalier, diari[ao]"
)
NO_VALUE = Terms("missing, no ?data, gaps?, invalid, rinval, fehlwert*, lucke, lacune, manquant*")
NO_FLOW = Terms("dry, no flow, zero flow, trocken, (a )?sec, seco, asciutto, droog")
NO_VALUE_FLAG = Terms("m, missing, no ?data, gap, lucke, lacune, 255")

# Codes and headers that stand for a flow in one unit, though no file says so.
IMPLIED_UNITS = (
    (Terms("00060, 00061"), "cfs"),
    (Terms("30208"), "m3/s"),
    (Terms("resultat obs"), "l/s"),
)
# What a parameter's code means where the file has no legend: by its header and itself.
PARAMETER_CODES = {
    **dict.fromkeys(("param 1", "parameter parametre 6", "parameter parametre 47"), "flow"),
    **dict.fromkeys(("param 2", "parameter parametre 3", "parameter parametre 46"), "water level"),
}

DATE = Terms("dates?, date ?time, datum*, data, fecha, dato, *timestamp, zeit*, time, tid, дата")
YEAR = Terms("year, yr, yy, yyyy, y, jahr, annee, an, ano, anno, ar, jaar, rok, nu")
MONTH = Terms("month, mon, mnth, mo, mm, m, monat, mois, mes, mese, manad, maand, nu")
DAY_OF_MONTH = Terms("day, dy, dd, d, tag, jour, dia, giorno, dag, nu")
DAY_OF_YEAR = Terms("doy, yday, jday, julian( day)?, day of year")
HOUR = Terms("hour, hr, hh, hhmm, time, stunde, heure, hora, ora")
MINUTE = Terms("minute, min, mi, mn, mm")
EXCEEDANCE = Terms(
    "*exceed*, exced*, exc, percent*, pct, prob*, duration, quantile?, frequen*, days, "
    "*schreitung*, dauer*, tage, prozent, depassement, jours, pourcent*, permanencia, dias, durata"
)
DAYS = Terms("days?, *tage, jours, dias, giorni")

_MONTHS = (
    "january janvier januar janner enero janeiro gennaio januari",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei maj",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august aout agosto augustus augusti",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre",
)


def month_named(text: str) -> int:
    """The number of the month that a name or its first three letters or more mean; else 0.

    >>> month_named("Sept."), month_named("déc"), month_named("jui")
    (9, 12, 0)
    """
    start = plain(text)
    months = [number for number, names in enumerate(_MONTHS, 1) if f" {start}" in f" {names}"]
    return months[0] if len(months) == 1 and len(start) > 2 else 0

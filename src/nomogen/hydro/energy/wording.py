"""A study in words, the same on the terminal, the charts and the calculation sheet."""

from pathlib import PurePath

import numpy as np

from nomogen.hydro.energy.coverage import dated
from nomogen.hydro.energy.record import DurationTable
from nomogen.hydro.energy.results import Arrangement, Study
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import rounded, trimmed
from nomogen.relations.units import System

NONE = "–"  # fills a cell that has no value
_NAME_END = 18  # characters kept at each end of a long name
_COUNTS = ("one", "two", "three", "four")


def percent(share: float) -> str:
    """A share as a whole percentage, or with two significant figures if it is under 1 %.

    >>> percent(0.25), percent(0.4137), percent(0.004)
    ('25 %', '41 %', '0.4 %')
    """
    return f"{trimmed(100 * share, 2) if share < 0.01 else round(100 * share)} %"


def flow_number(flow: float, system: System) -> str:
    return rounded(catalogue().quantity("flow").shown(flow, system))


def flow_text(flow: float, system: System) -> str:
    return f"{flow_number(flow, system)} {catalogue().quantity('flow').shown_in(system).symbol}"


def residual_text(study: Study, system: System) -> str:
    """The residual flow with its unit, and with no trailing zeros, as it is a given value."""
    flow = catalogue().quantity("flow")
    number = trimmed(flow.shown(study.scheme.residual_flow, system), 3)
    return f"{number} {flow.shown_in(system).symbol}"


def units_named(option: Arrangement) -> str:
    """The units of an arrangement in words, as "two Kaplan units"."""
    count = option.unit_count
    number = _COUNTS[count - 1] if count <= len(_COUNTS) else str(count)
    noun = "units" if count > 1 else "unit"
    return f"{number} {option.name} {noun}"


def file_name(study: Study) -> str:
    """The name of the record's file, shortened if long. Its folder is private, and is left out."""
    name = PurePath(study.record.place).name
    return name if len(name) <= 2 * _NAME_END else f"{name[:_NAME_END]}…{name[-_NAME_END:]}"


def extent(study: Study) -> str:
    """What kind of record it is, and its dates."""
    record = study.record
    if isinstance(record, DurationTable):
        return f"a duration table of {len(record.flows)} flows"
    if series := dated(record):
        first, last = np.datetime_as_string(series.starts[[0, -1]], unit="D")
        return f"{series.step} flows, {first} to {last}"
    return f"{len(record.flows):,} flows without dates"


def days_text(study: Study) -> str:
    """A clause that says how many days of the record have a value, and how many are missing."""
    days, missing = (trimmed(round(count or 0, 1)) for count in (study.days, study.missing))
    return f"{days} days have a value, and {missing if study.missing else 'none'} are missing"


def record_lines(study: Study, system: System) -> list[tuple[str, str]]:
    """The label and the value of each line that describes the record."""
    lines = [("File", file_name(study)), ("Kind", extent(study))]
    if study.record.column:
        lines.append(("Column", study.record.column))
    if dated(study.record) and study.days is not None and study.missing is not None:
        lines.append(("Days with a value", trimmed(round(study.days, 1))))
        lines.append(("Days missing", trimmed(round(study.missing, 1))))
    return [*lines, ("Mean flow", flow_text(study.mean_flow, system))]


def scheme_lines(study: Study, system: System) -> list[tuple[str, str]]:
    """The label and the value of each line that describes the scheme and its design flow."""
    scheme, known = study.scheme, catalogue()
    given = {"head": scheme.head, "efficiency": scheme.efficiency}
    lines = [
        (known.quantity(name).name, known.quantity(name).format_given(value, system))
        for name, value in given.items()
        if value
    ]
    had = f"exceeded {percent(study.exceedance)} of the time"
    return [
        *lines,
        ("Residual flow", residual_text(study, system) if scheme.residual_flow else "none"),
        ("Design flow", f"{flow_text(study.design_flow, system)}, {had}"),
    ]


def duration_rows(study: Study, system: System) -> tuple[list[str], list[str]]:
    """The two rows of the duration table: the percentages of the time, and the flows."""
    unit, flows = catalogue().quantity("flow").shown_in(system).symbol, study.flows_exceeded
    return (
        ["Time exceeded", *(f"{share} %" for share in flows)],
        [f"Flow of the river ({unit})", *(flow_number(flow, system) for flow in flows.values())],
    )


def option_heads(system: System) -> list[tuple[str, str]]:
    """The name and the unit of each column in the table of arrangements.

    Power is read beside energy in MWh, so it is in kW in either system of units.
    """
    return [
        ("Type", ""),
        ("Units", ""),
        ("Jets", ""),
        ("Flow each", catalogue().quantity("flow").shown_in(system).symbol),
        ("Plant power", "kW"),
        ("Energy", "MWh"),
        ("Dry year", "MWh"),
        ("Wet year", "MWh"),
        ("Capacity factor", "%"),
    ]


def option_cells(option: Arrangement, system: System) -> list[str]:
    """An arrangement's row in that table, with a cell for each of `option_heads`."""
    return [
        option.title,
        str(option.unit_count),
        str(option.jets or NONE),
        flow_number(option.unit_flow, system),
        rounded(option.rated_power),
        rounded(option.annual_energy),
        *(rounded(year.energy) if year else NONE for year in (option.dry_year, option.wet_year)),
        f"{100 * option.capacity_factor:.0f}",
    ]


def outcome(study: Study, chosen: Arrangement, system: System) -> str:
    """The sentences that give the chosen arrangement and its energy."""
    flow = flow_text(chosen.unit_flow, system)
    if chosen.unit_count > 1:
        flow += " each"
    where = "" if study.scheme.efficiency else " at the shaft"
    energy = f"{rounded(chosen.annual_energy)} MWh a year{where}"
    said = f"Chosen: {units_named(chosen)} of {flow}, for {energy}."
    if not (chosen.dry_year and chosen.wet_year):
        return said
    dry, wet = (f"{rounded(y.energy)} MWh in {y.year}" for y in (chosen.dry_year, chosen.wet_year))
    return f"{said} The range is from {dry} to {wet}."

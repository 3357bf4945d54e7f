"""Sizings as text for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from nomogen.cli.console import WIDTH, bulleted, columns, heading, legible
from nomogen.hydro.sizing import EVERY_METHOD, Option, Sizing, Step, nearest_units, wording
from nomogen.intake.sites import SiteRow
from nomogen.relations.built import BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import System

_NONE = "–"  # fills a cell that has no value
# The keys of steps that only the calculation sheet shows.
_WORKING = ("atmospheric_head", "vapour_head", "rating", "jet_specific_speed", "jet_power")
# The results in the report on a table of sites, each with the width of its column.
_BRIEF = (("diameter", 9), ("speed", 10), ("specific_speed", 10), ("setting", 9))


def site_report(sizing: Sizing, system: System) -> str:
    """The report on one site: its values, the types side by side, each in full, and the sources."""
    blocks = [_site(sizing, system)]
    by_type = sizing.by_rank()
    if len(by_type) > 1:
        blocks.append(_side_by_side(sizing, system))
    if sizing.site.method == EVERY_METHOD:
        blocks += [_comparison(options, system) for options in by_type]
    else:
        blocks += [_option(options[0], system) for options in by_type]
    blocks.append(_sources(sizing))
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def table_report(results: Iterable[tuple[SiteRow, Sizing | None]], system: System) -> Iterator[str]:
    """The report on a table of sites, in pieces, with a line for each option.

    The columns have fixed widths, so that each site can be printed as soon as it is sized.
    """
    heads = ("Diameter", "Speed", "Ns", "Setting")
    yield _brief_line("Type", "Method", heads, "Poles", "Diameter by")
    for row, sizing in results:
        yield legible(f"Row {row.number}, {row.name}" if row.name else f"Row {row.number}")
        if sizing is None:
            yield legible(f": failed: {row.problem}") + "\n"
            continue
        duty = (_given(name, sizing.values[name], system) for name in ("head", "flow", "power"))
        yield legible(f": {', '.join(duty)}") + "\n"
        for option in sorted(sizing.options, key=lambda option: option.rank):
            yield _brief_option(option, system)
        for note in sizing.notes:
            yield legible(f"  - {note.text(system)}") + "\n"
        for warning in sizing.all_warnings():
            yield legible(f"  ! {warning.text(system)}") + "\n"


def _brief_option(option: Option, system: System) -> str:
    cells = [_amount(option.get(key), system) for key, _ in _BRIEF]
    origin = option["diameter"].origin
    if jets := option.jets:
        origin += f", with {jets} jets" if jets > 1 else ", with 1 jet"
    title = wording.type_title(option.turbine)
    return _brief_line(title, option.method.id, cells, wording.drive(option), origin)


def _brief_line(turbine: str, method: str, cells: Sequence[str], poles: str, origin: str) -> str:
    figures = (legible(cell).rjust(width) for cell, (_, width) in zip(cells, _BRIEF, strict=True))
    return f"  {turbine:<10}  {method:<18}  {'  '.join(figures)}  {poles:>6}  {origin}\n"


def _site(sizing: Sizing, system: System) -> list[str]:
    lines = wording.site_lines(sizing, system)
    rows = [(line.label, line.amount, line.step.origin if line.step else "") for line in lines]
    notes = (line for note in sizing.notes for line in bulleted(note.text(system)))
    return [heading(sizing.site.name or "Site"), *columns(rows), *notes]


def _side_by_side(sizing: Sizing, system: System) -> list[str]:
    """The table that compares the types, and the reasons for their order."""
    rows: list[tuple[str, ...]] = [
        ("", "Type", "Diameter", "Speed", "Poles", "Jets", "Setting", "Concrete")
    ]
    rows += [
        (
            str(option.rank),
            wording.type_title(option.turbine),
            *(_amount(option.get(key), system) for key in ("diameter", "speed")),
            wording.drive(option),
            *(_amount(option.get(key), system) for key in ("jets", "setting", "total_concrete")),
        )
        for option in wording.one_of_each_type(sizing)
    ]
    # A column in which no type has a value is left out.
    filled = [column for column in zip(*rows, strict=True) if set(column[1:]) != {_NONE}]
    table = columns(list(zip(*filled, strict=True)), right=tuple(range(2, len(filled))))
    said = (*wording.ranking(sizing, system), *wording.summary_notes(sizing))
    why = (line for text in said for line in bulleted(text))
    return [heading("Types that suit, the likeliest first"), *table, *why]


def _option(option: Option, system: System) -> list[str]:
    """The table of all the results for one type, with what is missing and the notes."""
    steps = _shown(option)
    rows = [("", "", "", "±1σ" if any(step.low is not None for step in steps) else "", "Relation")]
    rows += [
        (
            step.label,
            wording.number(step, step.value, system),
            step.quantity.shown_in(system).symbol,
            wording.spread(step, system),
            step.origin,
        )
        for step in steps
    ]
    title = f"{wording.type_title(option.turbine)}, by {option.method.id}: {option.method.title}"
    lines = [heading(title), *columns(rows, right=(1,))]
    for labels, reason in wording.gaps(option):
        lines += bulleted(f"{labels}: {reason}")
    return lines + [line for note in option.notes for line in bulleted(note.text(system))]


def _shown(option: Option) -> list[Step]:
    """The results, without the working that the calculation sheet gives."""
    return [
        step
        for step in option.steps
        if step.key not in _WORKING
        and (not step.trial or step.key == "trial_speed" or wording.is_empirical(step))
    ]


def _sources(sizing: Sizing) -> list[str]:
    compared = sizing.site.method == EVERY_METHOD
    steps = (step for o in sizing.options for step in (o.route if compared else _shown(o)))
    sources = [source.short for source in wording.sources((*sizing.duty, *steps))]
    return textwrap.wrap(legible(f"Sources: {'; '.join(sources)}."), WIDTH, subsequent_indent="  ")


def _comparison(options: Sequence[Option], system: System) -> list[str]:
    """The table of diameter and speed for one type by every method, and the nearest built units."""
    rows = [("Method", "Diameter", "±1σ", "Speed", "Poles", "Relations")]
    rows += [
        (
            option.method.id,
            wording.amount(option["diameter"], system),
            wording.spread(option["diameter"], system),
            wording.amount(option["speed"], system),
            wording.drive(option),
            ", ".join(step.origin for step in option.route if wording.is_empirical(step)),
        )
        for option in options
    ]
    title = heading(f"{wording.type_title(options[0].turbine)}, by every method")
    return [title, *columns(rows, right=(1, 3, 4)), *_nearest(options[0], system)]


def _nearest(option: Option, system: System) -> list[str]:
    units = nearest_units(option.turbine, option.values["head"], option.values["power"])
    names = ("head", "power", "diameter", "speed")
    rows = [["Nearest built units", "Head", "Power", "Diameter", "Speed", "Year", "Maker"]]
    rows += [
        [u.name, *(_built(u, n, system) for n in names), str(u.year or ""), u.maker] for u in units
    ]
    return ["", *columns(rows, right=(1, 2, 3, 4))]


def _built(unit: BuiltUnit, name: str, system: System) -> str:
    number = wording.of_built_unit(unit, name, system)
    return f"{number} {catalogue().quantity(name).shown_in(system).symbol}" if number else _NONE


def _given(name: str, value: float, system: System) -> str:
    return catalogue().quantity(name).format_given(value, system)


def _amount(step: Step | None, system: System) -> str:
    return wording.amount(step, system) if step else _NONE

"""A study of a river as text for a terminal."""

from collections.abc import Iterable

from nomogen.cli.console import bulleted, columns, heading
from nomogen.hydro.energy import Arrangement, Study, wording
from nomogen.hydro.sizing import Site, Sizing
from nomogen.hydro.sizing import wording as sized
from nomogen.relations.units import System

_RESULTS = ("diameter", "speed", "poles", "jets", "setting")


def study_report(study: Study, system: System) -> str:
    """The report: the record and scheme, the duration table, the energy, and the chosen unit."""
    durations = wording.duration_rows(study, system)
    blocks = [
        [
            heading(study.scheme.name or "River"),
            *columns([*wording.record_lines(study, system), *wording.scheme_lines(study, system)]),
            *_bullets(study.record.notes),
        ],
        columns(durations, right=range(1, len(durations[0]))),
    ]
    if study.chosen and study.sizing:
        blocks += [_options(study, study.chosen, system), _unit(study.sizing, system)]
    return "\n\n".join("\n".join(block) for block in blocks) + "\n"


def _options(study: Study, chosen: Arrangement, system: System) -> list[str]:
    """The table of arrangements, with a star on the chosen one, and the notes under it."""
    heads = [_head_lines(name, unit) for name, unit in wording.option_heads(system)]
    body = [wording.option_cells(option, system) for option in study.options]
    # A column in which no arrangement has a value is left out.
    kept = [n for n in range(len(heads)) if any(cells[n] != wording.NONE for cells in body)]
    rows = [["", *(line[n] for n in kept)] for line in zip(*heads, strict=True)]
    for option, cells in zip(study.options, body, strict=True):
        mark = "*" if option is chosen else ""
        rows.append([mark, *(cells[n] for n in kept)])
    said = (wording.outcome(study, chosen, system), *(note.text(system) for note in study.notes))
    table = columns(rows, right=range(2, len(kept) + 1))
    return [heading("Yearly energy, the likeliest type first"), *table, *_bullets(said)]


def _head_lines(name: str, unit: str) -> tuple[str, str, str]:
    """The three lines of a column's heading: its name, broken at the last space, and its unit."""
    first, _, last = name.rpartition(" ")
    return first, last, unit


def _unit(sizing: Sizing, system: System) -> list[str]:
    """The main results for the chosen unit, and the command that gives the rest."""
    results = sizing.options[0].results
    steps = [results[key] for key in _RESULTS if key in results]
    return [
        heading("The chosen unit"),
        *columns([(step.label, sized.amount(step, system)) for step in steps]),
        f"  - The grid is {sizing.site.frequency:g} Hz. For the rest, give -o SHEET.pdf or run:",
        f"    {_size_command(sizing.site)}",
    ]


def _size_command(site: Site) -> str:
    """The `nomogen size` command for this site, without the options that have their defaults."""
    defaults = Site(site.head, flow=site.flow).given()
    given = {n: v for n, v in site.given().items() if v != defaults.get(n) and n != "plant_flow"}
    values = {"head": site.head, "flow": site.flow, **given}
    flags = (f"--{name.replace('_', '-')} {value:g}" for name, value in values.items())
    return f"nomogen size --type {site.turbine} {' '.join(flags)}"


def _bullets(texts: Iterable[str]) -> list[str]:
    return [line for text in texts for line in bulleted(text)]

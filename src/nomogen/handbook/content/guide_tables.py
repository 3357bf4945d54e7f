"""The tables of the front matter and the main chapters."""

from collections.abc import Sequence
from itertools import chain, zip_longest
from math import ceil

from nomogen.drawing.type.notation import R_SQUARED
from nomogen.drawing.type.phrases import unbroken
from nomogen.english import capitalised
from nomogen.handbook.blocks import Table, TableColumn
from nomogen.handbook.content import cells
from nomogen.handbook.where_clause import band
from nomogen.hydro import synchronous
from nomogen.hydro.envelopes import envelopes
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing import methods_for
from nomogen.hydro.sizing.jets import jet_specific_speed
from nomogen.hydro.sizing.solving import solver
from nomogen.hydro.type_accuracy import type_score
from nomogen.hydro.types import FAMILIES
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import data_ranges, scatter, share_within_deviation
from nomogen.relations.numbers import rounded, trimmed
from nomogen.relations.units import UNITS, System, convert

_SLOWEST_LISTED = 59.0  # rpm: about the slowest of the built units
_POLE_SETS = 4  # the list of speeds is cut into this many parts, which stand side by side
# Round values to tabulate, in the units of each system.
_JET_HEADS = {
    "si": (500.0, 700.0, 1000.0, 1400.0, 2000.0),
    "us": (1600.0, 2500.0, 3500.0, 4500.0, 6500.0),
}
_DIAMETER_STEPS = {"si": 0.5, "us": 2.0}
_ALTITUDES = {"si": range(0, 3001, 500), "us": range(0, 9001, 1500)}
_TEMPERATURES = {"si": range(0, 31, 5), "us": range(40, 101, 10)}

_BASES = ("m-kW", "m-hp", "ft-hp", "dimensionless")  # the units of specific speed


def conversions(system: System) -> Table:
    """Tabulate the factors that convert other units into those of this edition."""
    measures = {
        "Length": "head",
        "Area": "entrance_area",
        "Volume": "unit_concrete",
        "Flow": "flow",
        "Inertia": "inertia",
        "Power": "power",
    }
    quantities = {name: catalogue().quantity(key) for name, key in measures.items()}
    pairs = [
        (name, quantity.us if system == "si" else quantity.si, quantity.shown_in(system))
        for name, quantity in quantities.items()
    ]
    pairs.append(("Power", UNITS["metric hp"], quantities["Power"].shown_in(system)))
    rows = tuple(
        (name, other.symbol, rounded(convert(1.0, other, ours), digits=4), ours.symbol)
        for name, other, ours in pairs
    )
    return Table("", tuple(map(TableColumn, ("To convert", "multiply", "by", "to get"))), rows)


def bases(system: System) -> Table:
    """Tabulate the factors between the units of specific speed."""
    units = [UNITS[name] for name in _BASES]
    columns = (
        TableColumn("From"),
        *(TableColumn(unbroken(u.symbol), "point", "To") for u in units),
    )
    rows = tuple(
        (unbroken(a.symbol), *(trimmed(convert(1.0, a, b), 3) for b in units)) for a in units
    )
    return Table("", columns, rows)


def bands(system: System, *names: str) -> Table:
    """Tabulate our ±1σ band and the published one, with the share of built units inside each."""
    columns = (
        TableColumn("Relation"),
        TableColumn(R_SQUARED, "point"),
        TableColumn("Units", "point"),
        TableColumn("±1σ", "centre", "This book"),
        TableColumn("Inside (%)", "point", "This book"),
        TableColumn("±1σ", "centre", "As published"),
        TableColumn("Inside (%)", "point", "As published"),
    )
    rows = []
    for relation in map(catalogue().relation, names):
        ours, theirs = scatter(catalogue(), relation), share_within_deviation(catalogue(), relation)
        assert ours and ours.share and theirs
        this_book = band(relation), cells.percent(ours.share)
        published = cells.published_deviation(relation, system), cells.percent(theirs)
        rows.append((relation.title, f"{relation.r2:.2f}", str(ours.count), *this_book, *published))
    return Table("", columns, tuple(rows))


def types(system: System) -> Table:
    """Tabulate each type's envelope: its extent, the built designs inside it and its sources."""
    columns = [TableColumn("Type")]
    for name in ("head", "flow"):
        over = f"{name.capitalize()} ({cells.unit_of(name, system)})"
        columns += [TableColumn("Least", "point", over), TableColumn("Most", "point", over)]
    rows = []
    for envelope in envelopes():
        flows = [10**log_flow for log_flow, _ in envelope.outline.corners]
        heads = [10**log_head for _, log_head in envelope.outline.corners]
        ends = [
            cells.brief(name, end, system, digits=2)
            for name, values in (("head", heads), ("flow", flows))
            for end in (min(values), max(values))
        ]
        inside, count = envelope.units_inside()
        units = (f"{count:,}", f"{inside:,}") if count else (cells.NONE, cells.NONE)
        origins = "; ".join(_name_of(source) for source in envelope.sources)
        rows.append((cells.type_title(envelope.type), *ends, *units, origins))
    built = (TableColumn(head, "point", "Built designs") for head in ("Listed", "Inside"))
    return Table("", (*columns, *built, TableColumn("Origin")), tuple(rows))


def type_errors(system: System) -> Table:
    """Tabulate how often the type that was built is offered, and how often it is ranked first."""
    scores = {capitalised(family): type_score(family) for family in FAMILIES}
    scores["All"] = type_score()
    rows = tuple(
        (name, str(score.count), cells.percent(score.offered), cells.percent(score.first))
        for name, score in scores.items()
    )
    numbers = (TableColumn(head, "point") for head in ("Designs", "Offered (%)", "First (%)"))
    return Table("", (TableColumn("Built"), *numbers), rows)


def jets(system: System) -> Table:
    """Tabulate a Pelton wheel's highest specific speed, by head and by number of jets."""
    head, method = catalogue().quantity("head"), methods_for("pelton")[0]
    counts = range(1, int(rule("arndt-most-jets").value) + 1)
    columns = (
        cells.column("head", system),
        *(TableColumn(str(n), "point", "Jets") for n in counts),
    )
    rows = []
    for shown in _JET_HEADS[system]:
        in_metres = convert(shown, head.shown_in(system), head.unit)
        per_jet = jet_specific_speed("pelton", method, in_metres)
        wheels = (solver("arndt-jets")({"jet_specific_speed": per_jet, "jets": n}) for n in counts)
        rows.append((trimmed(shown), *(cells.number("specific_speed", v, system) for v in wheels)))
    return Table("", columns, tuple(rows))


def ranges(system: System, *names: str) -> Table:
    """Tabulate the ranges of head, power and diameter in the data behind each relation."""
    quantities = ("head", "power", "diameter")
    columns = (TableColumn("Type"), *(cells.column(q, system, align="centre") for q in quantities))
    rows = []
    for relation in map(catalogue().relation, names):
        spans = data_ranges(catalogue(), relation)
        ends = ("–".join(cells.brief(q, end, system) for end in spans[q]) for q in quantities)
        rows.append((cells.type_title(relation.types[0]), *ends))
    return Table("", columns, tuple(rows))


def speeds(system: System) -> Table:
    """Tabulate the synchronous speed for each usual number of poles, at each frequency."""
    frequencies = synchronous.FREQUENCIES
    listed = synchronous.between(_SLOWEST_LISTED, float("inf"), frequencies[0])
    entries = [
        (str(poles), *(f"{synchronous.with_poles(poles, f).speed:,.1f}" for f in frequencies))
        for _, poles in listed
    ]
    heads = (
        TableColumn("Poles", "point"),
        *(TableColumn(f"{f:g} Hz", "point") for f in frequencies),
    )
    # An empty column goes before each set to part it from the last. That of the first is dropped.
    rows = _side_by_side([("", *entry) for entry in entries], _POLE_SETS)
    columns = (TableColumn(""), *heads) * _POLE_SETS
    return Table("", columns[1:], tuple(row[1:] for row in rows))


def pressures(system: System) -> Table:
    """Tabulate atmospheric head by altitude, beside vapour head by temperature."""
    columns: list[TableColumn] = []
    halves = []
    for name, inputs in (("arndt-atmosphere", _ALTITUDES), ("vapour-head", _TEMPERATURES)):
        relation = catalogue().relation(name)
        (given,), answer = relation.inputs, relation.output
        columns += [cells.column(given.id, system), cells.column(answer.id, system)]
        half = []
        for shown in map(float, inputs[system]):
            value = convert(shown, given.shown_in(system), given.unit)
            head = float(relation.evaluate({given.id: value}))
            half.append((trimmed(shown), f"{answer.shown(head, system):.2f}"))
        halves.append(half)
    return Table("", tuple(columns), tuple(a + b for a, b in zip(*halves, strict=True)))


def dimensions(system: System, *names: str) -> Table:
    """Tabulate the relations' answers at round runner diameters, within the data of them all."""
    relations = [catalogue().relation(name) for name in names]
    diameter = catalogue().quantity("diameter")
    spans = [data_ranges(catalogue(), relation)["diameter"] for relation in relations]
    low = diameter.shown(max(least for least, _ in spans), system)
    high = diameter.shown(min(most for _, most in spans), system)
    step = _DIAMETER_STEPS[system]
    rows = []
    for multiple in range(ceil(low / step), int(high // step) + 1):
        metres = convert(multiple * step, diameter.shown_in(system), diameter.unit)
        answers = (cells.number(r.output.id, float(r(diameter=metres)), system) for r in relations)
        rows.append((trimmed(multiple * step), *answers))
    outputs = (diameter, *(relation.output for relation in relations))
    return Table("", tuple(cells.column(q.id, system) for q in outputs), tuple(rows))


def _name_of(source: str) -> str:
    """Return a source's short name, up to its first comma."""
    return catalogue().source(source).short.partition(",")[0]


def _side_by_side(entries: Sequence[tuple[str, ...]], sets: int) -> tuple[tuple[str, ...], ...]:
    """Cut a long list of rows into `sets` parts, and join the parts side by side."""
    depth = ceil(len(entries) / sets)
    parts = (entries[start : start + depth] for start in range(0, depth * sets, depth))
    blank = ("",) * len(entries[0])
    return tuple(tuple(chain(*row)) for row in zip_longest(*parts, fillvalue=blank))

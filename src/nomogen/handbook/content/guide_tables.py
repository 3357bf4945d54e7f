"""The tables of the front matter and the main chapters."""

from collections.abc import Sequence
from itertools import zip_longest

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
_POLE_SETS = 4
_JET_HEADS = {
    "si": (500.0, 700.0, 1000.0, 1400.0, 2000.0),
    "us": (1600.0, 2500.0, 3500.0, 4500.0, 6500.0),
}
_BASES = ("m-kW", "m-hp", "ft-hp", "dimensionless")
_ROUND_DIAMETERS = {"si": 0.5, "us": 2.0}  # in the leading unit


def conversions(system: System) -> Table:
    """Into the leading units, from the others."""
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
        (n, q.us if system == "si" else q.si, q.shown_in(system)) for n, q in quantities.items()
    ]
    pairs.append(("Power", UNITS["metric hp"], quantities["Power"].shown_in(system)))
    rows = tuple((n, a.symbol, rounded(convert(1.0, a, b), 4), b.symbol) for n, a, b in pairs)
    return Table("", tuple(map(TableColumn, ("To convert", "multiply", "by", "to get"))), rows)


def bases(system: System) -> Table:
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
        shares = cells.percent(ours.share), cells.percent(theirs)
        deviation = cells.published_deviation(relation, system)
        statistics = (f"{relation.r2:.2f}", str(ours.count), band(relation))
        rows.append((relation.title, *statistics, shares[0], deviation, shares[1]))
    return Table("", columns, tuple(rows))


def types(system: System) -> Table:
    columns = [TableColumn("Type")]
    for name in ("head", "flow"):
        over = f"{name.capitalize()} ({cells.unit_of(name, system)})"
        columns += [TableColumn("Least", "point", over), TableColumn("Most", "point", over)]
    rows = []
    for envelope in envelopes():
        flows, heads = (
            [10**log for log in axis] for axis in zip(*envelope.outline.corners, strict=True)
        )
        spans = (("head", heads), ("flow", flows))
        ends = (cells.brief(name, end(v), system, 2) for name, v in spans for end in (min, max))
        held, count = envelope.units_held()
        units = (f"{count:,}", f"{held:,}") if count else (cells.NONE, cells.NONE)
        origins = "; ".join(_name_of(source) for source in envelope.sources)
        rows.append((cells.type_title(envelope.type), *ends, *units, origins))
    built = (TableColumn(head, "point", "Built designs") for head in ("Listed", "Inside"))
    return Table("", (*columns, *built, TableColumn("Origin")), tuple(rows))


def type_errors(system: System) -> Table:
    heads = ("Built", "Designs", "Offered (%)", "First (%)")
    scores = {capitalised(family): type_score(family) for family in FAMILIES} | {
        "All": type_score()
    }
    rows = tuple(
        (name, str(score.count), cells.percent(score.offered), cells.percent(score.first))
        for name, score in scores.items()
    )
    return Table(
        "", (TableColumn(heads[0]), *(TableColumn(head, "point") for head in heads[1:])), rows
    )


def jets(system: System) -> Table:
    """The highest specific speed of a Pelton wheel with each number of jets, at round heads."""
    head, method = catalogue().quantity("head"), methods_for("pelton")[0]
    counts = range(1, int(rule("arndt-most-jets").value) + 1)
    columns = (
        cells.column("head", system),
        *(TableColumn(str(n), "point", "Jets") for n in counts),
    )
    rows = []
    for shown in _JET_HEADS[system]:
        one = jet_specific_speed("pelton", method, convert(shown, head.shown_in(system), head.unit))
        wheels = (solver("arndt-jets")({"jet_specific_speed": one, "jets": n}) for n in counts)
        rows.append((trimmed(shown), *(cells.number("specific_speed", v, system) for v in wheels)))
    return Table("", columns, tuple(rows))


def ranges(system: System, *names: str) -> Table:
    """The built units behind each type's relation."""
    quantities = ("head", "power", "diameter")
    columns = (TableColumn("Type"), *(cells.column(q, system, align="centre") for q in quantities))
    rows = []
    for relation in map(catalogue().relation, names):
        spans = data_ranges(catalogue(), relation)
        ends = ("–".join(cells.brief(q, end, system) for end in spans[q]) for q in quantities)
        rows.append((cells.type_title(relation.types[0]), *ends))
    return Table("", columns, tuple(rows))


def speeds(system: System) -> Table:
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
    rows = _side_by_side([("", *entry) for entry in entries], _POLE_SETS)
    return Table("", ((TableColumn(""), *heads) * _POLE_SETS)[1:], tuple(row[1:] for row in rows))


def pressures(system: System) -> Table:
    """Atmospheric head by altitude, beside vapour head by temperature."""
    steps = {"si": ((0, 500), (0, 5)), "us": ((0, 1500), (40, 10))}[system]
    columns: list[TableColumn] = []
    halves = []
    for name, (start, step) in zip(("arndt-atmosphere", "vapour-head"), steps, strict=True):
        relation = catalogue().relation(name)
        (given,), answer = relation.inputs, relation.output
        columns += [cells.column(q.id, system) for q in (given, answer)]
        shown = [float(start + n * step) for n in range(7)]
        held = (convert(value, given.shown_in(system), given.unit) for value in shown)
        heads = (float(relation.evaluate({given.id: value})) for value in held)
        written = (f"{answer.shown(head, system):.2f}" for head in heads)
        halves.append(list(zip(map(trimmed, shown), written, strict=True)))
    return Table("", tuple(columns), tuple(a + b for a, b in zip(*halves, strict=True)))


def dimensions(system: System, *names: str) -> Table:
    """What relations in the runner diameter give, at round diameters within their data."""
    relations = [catalogue().relation(name) for name in names]
    diameter = catalogue().quantity("diameter")
    spans = [data_ranges(catalogue(), relation)["diameter"] for relation in relations]
    low, high = (
        diameter.shown(pick(ends), system)
        for pick, ends in zip((max, min), zip(*spans, strict=True), strict=True)
    )
    step = _ROUND_DIAMETERS[system]
    rows = []
    for multiple in range(int(-(-low // step)), int(high // step) + 1):
        held = convert(multiple * step, diameter.shown_in(system), diameter.unit)
        answers = (cells.number(r.output.id, float(r(diameter=held)), system) for r in relations)
        rows.append((trimmed(multiple * step), *answers))
    outputs = (diameter, *(relation.output for relation in relations))
    return Table("", tuple(cells.column(q.id, system) for q in outputs), tuple(rows))


def _name_of(source: str) -> str:
    return catalogue().source(source).short.partition(",")[0]


def _side_by_side(entries: Sequence[tuple[str, ...]], sets: int) -> tuple[tuple[str, ...], ...]:
    depth = -(-len(entries) // sets)
    parts = (entries[start : start + depth] for start in range(0, depth * sets, depth))
    blank = ("",) * len(entries[0])
    return tuple(sum(row, ()) for row in zip_longest(*parts, fillvalue=blank))

"""The application chart: where each type of turbine is used, by head and flow or power."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from shapely import MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry

from nomogen.chart.application.layout import lay_out_zones
from nomogen.chart.application.zones import (
    LOOKS,
    OPEN_EDGE,
    Zone,
    outlines,
    regions,
    with_name_tags,
)
from nomogen.chart.experience.built_units import OWN_MARKER
from nomogen.chart.plot import (
    Axis,
    Curve,
    Facts,
    LegendColumn,
    LegendEntry,
    Marker,
    Plot,
    Points,
    Swatch,
)
from nomogen.chart.plot.layout import NARROW
from nomogen.chart.site import marked_site, site_values
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.account import Account
from nomogen.drawing.geometry import inside
from nomogen.drawing.options import Options
from nomogen.drawing.scene import Box, Scene
from nomogen.drawing.style import GREY, Pen
from nomogen.drawing.type.notation import NO_BREAK, equation, equation_units, symbol
from nomogen.drawing.type.text import Text, bold, italic, rich
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.hydro.designs import MODERN_FROM
from nomogen.hydro.envelopes import Envelope, charted_flow, envelopes, recipe
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.built import BuiltTable
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import sample
from nomogen.relations.numbers import trimmed
from nomogen.relations.quantities import Quantity
from nomogen.relations.schema import Entry, Positive, validated
from nomogen.relations.units import GRAVITY, UNITS, Array, System, convert

AxisLimits = tuple[Positive, Positive]

_DIAGONAL = Pen(0.45, "#4a4a4a")
_MOST_DECADES = 12
_SOURCES_OF_UNITS = ("kw", "ornl")
_DOT, _LARGEST_DOT = 1.2, 1.0  # mm, on a chart one decade wide and on any


class ApplicationEntry(Entry, frozen=True, kw_only=True):
    """The ends of the axes: `head`, and either `flow` or `power`."""

    form: Literal["application"]
    head: AxisLimits
    flow: AxisLimits | None = None
    power: AxisLimits | None = None


@dataclass(frozen=True)
class _EnvelopeChart:
    """`across` is the quantity on the level axis; the `other` one runs along the diagonals."""

    catalogue: Catalogue
    system: System
    across: Quantity
    other: Quantity

    def from_other(self, values: Array, heads: Array) -> Array:
        per_flow = GRAVITY * recipe().efficiency * heads
        return values * per_flow if self.across.id == "power" else values / per_flow

    def from_flow(self, geometry: BaseGeometry) -> BaseGeometry:
        """Logarithms of flow and head, as logarithms of this chart's quantities."""
        if self.across.id == "flow":
            return geometry
        return shapely.transform(
            geometry, lambda xy: np.column_stack([np.log10(self.from_other(*10**xy.T)), xy[:, 1]])
        )


def plot(figure: FigureSpec, options: Options) -> Plot:
    return with_name_tags(*_plot_and_zones(figure, options))


def compose(figure: FigureSpec, options: Options) -> Scene:
    return lay_out_zones(*_plot_and_zones(figure, options), figure.extent, options)


def _plot_and_zones(figure: FigureSpec, options: Options) -> tuple[Plot, list[Zone]]:
    chart, x_ends, head_ends = _read(figure, options.units)
    across, head = AxisVariable.of(chart.across), AxisVariable.of(figure.catalogue.quantity("head"))
    x, y = across.axis(*x_ends, chart.system), head.axis(*head_ends, chart.system)
    by_type = {envelope.type: envelope for envelope in envelopes()}
    shown = [by_type[name] for name in LOOKS]
    zones = [_zone(chart, envelope) for envelope in shown]
    points, point_entries = _units(chart, zones, options, Box(x.low, y.low, x.high, y.high))
    narrow = options.size(figure.extent)[0] < NARROW
    diagonals = list(_diagonals(chart, zones, y))[:: 2 if narrow else 1]
    result = Plot(
        x,
        y,
        regions=regions(zones),
        curves=(*diagonals, *outlines(zones)),
        points=points,
        subject="Turbine application chart",
        legend=(*point_entries, *_line_entries(chart)),
        facts=_key(chart, shown, zones, narrow),
        notes=(rich(_about_envelopes(chart), " ", _about_power(chart)),),
        account=_account(chart, shown),
        description=(
            f"Envelopes of net head and {chart.across.id} per unit for "
            f"{', '.join(TYPE_NAMES[name] for name in LOOKS)} turbines, with built units. "
            f"From {'; '.join(chart.catalogue.source(name).short for name in _sources())}."
        ),
    )
    return _with_site(result, chart, options) if options.site else result, zones


def _read(figure: FigureSpec, system: System) -> tuple[_EnvelopeChart, AxisLimits, AxisLimits]:
    entry = validated(figure.body, ApplicationEntry)
    given = {name: ends for name, ends in (("flow", entry.flow), ("power", entry.power)) if ends}
    if len(given) != 1:
        raise NomogenError("give the ends of either flow or power, as flow = [0.01, 2000].")
    for name, (low, high) in {**given, "head": entry.head}.items():
        if not (2 <= high / low <= 10**_MOST_DECADES and low > 1e-12 and high < 1e12):
            raise NomogenError(
                f"at {name}: give [low, high], from a factor of 2 to {_MOST_DECADES} decades apart."
            )
    [(across, ends)] = given.items()
    quantities = map(figure.catalogue.quantity, (across, "flow" if entry.power else "power"))
    return _EnvelopeChart(figure.catalogue, system, *quantities), ends, entry.head


def _zone(chart: _EnvelopeChart, envelope: Envelope) -> Zone:
    corners = np.array(envelope.outline.corners)
    cut = corners[
        np.isclose(corners.sum(axis=1), math.log10(charted_flow(1, recipe().least_power)))
    ]
    open_edge = MultiLineString([cut] if len(cut) == 2 else [])
    table = chart.catalogue.table(envelope.table) if envelope.table else BuiltTable(())
    return Zone(
        TYPE_NAMES[envelope.type].capitalize(),
        LOOKS[envelope.type],
        chart.from_flow(Polygon(corners)),
        chart.from_flow(open_edge),
        units=shapely.MultiPoint(np.log10(_duties(chart, table))),
    )


def _diagonals(chart: _EnvelopeChart, zones: list[Zone], y: Axis) -> Iterator[Curve]:
    """At each power of ten among the zones, in the unit in which the quantity is shown."""
    unit, heads = chart.other.shown_in(chart.system), np.array([y.low, y.high])
    one = np.array(convert(1.0, unit, chart.other.unit))
    across, head = 10 ** shapely.get_coordinates([zone.area for zone in zones]).T
    reach = np.log10(across / chart.from_other(one, head))
    per_unit = chart.from_other(one, heads)
    for power in range(math.ceil(reach.min()), math.floor(reach.max()) + 1):
        value = 10.0**power
        shown = UNITS["MW"] if unit == UNITS["kW"] and value >= 1000 else unit
        label = f"{trimmed(convert(value, unit, shown))} {shown.symbol}"
        yield Curve(np.column_stack([value * per_unit, heads]), _DIAGONAL, label, backdrop=True)


def _duties(chart: _EnvelopeChart, table: BuiltTable) -> Array:
    """Units by their own sound values, or else by the one that runs along the diagonals."""
    direct = sample(chart.catalogue, table, (chart.across.id, "head"))
    placed = {id(row) for row, sound in zip(direct.rows, direct.sound, strict=True) if sound}
    rest = BuiltTable(tuple(row for row in table.rows if id(row) not in placed))
    others, heads = sample(chart.catalogue, rest, (chart.other.id, "head")).sound_values().values()
    implied = np.column_stack([chart.from_other(others, heads), heads])
    return np.vstack([np.column_stack([*direct.sound_values().values()]), implied])


def _units(
    chart: _EnvelopeChart, zones: list[Zone], options: Options, window: Box
) -> tuple[tuple[Points, ...], list[LegendEntry]]:
    """The closer the view, the larger the dots can be and still be a ground."""
    size = min(_DOT / math.log10(window.right / window.left) ** 0.5, _LARGEST_DOT)
    places = [10 ** shapely.get_coordinates(zone.units) for zone in zones]
    points = [
        Points(units, zone.look.dot(size), backdrop=True)
        for zone, units in zip(zones, places, strict=True)
    ]
    counted = _counted("Built designs", places, window)
    entries = [LegendEntry(Swatch(marker=Marker(colour=GREY, size=size + 0.3)), counted)]
    own = [_duties(chart, table) for table in options.own_units.values()]
    if any(map(len, own)):
        points.append(Points(np.vstack(own), OWN_MARKER))
        entries.append(
            LegendEntry(Swatch(marker=OWN_MARKER), _counted(options.own_label, own, window))
        )
    return tuple(points), entries


def _counted(name: str, parts: list[Array], window: Box) -> str:
    points = np.vstack(parts)
    shown = int(inside(points, window).sum())
    rest = f"; {len(points) - shown:,} more off the chart" if shown < len(points) else ""
    return f"{name} ({shown:,}{rest})"


def _line_entries(chart: _EnvelopeChart) -> list[LegendEntry]:
    return [
        LegendEntry(
            Swatch(_DIAGONAL), f"Equal {chart.other.id} at {_efficiency(chart)} efficiency"
        ),
        LegendEntry(Swatch(OPEN_EDGE), "Smaller machines exist"),
    ]


def _key(chart: _EnvelopeChart, shown: list[Envelope], zones: list[Zone], narrow: bool) -> Facts:
    """A narrow key leaves out the ranges, which the chart itself shows."""
    ranged = {} if narrow else {1: chart.catalogue.quantity("head"), 0: chart.across}
    rows: list[tuple[Swatch, tuple[Text, ...]]] = []
    for envelope, zone in zip(shown, zones, strict=True):
        ranges = (_range(zone, axis, quantity, chart.system) for axis, quantity in ranged.items())
        rows.append((zone.look.swatch, (bold(zone.name), *ranges, italic(_share(envelope)))))
    spans = (
        LegendColumn(symbol(q), before=rich(symbol(q), " "), after=NO_BREAK + unit.symbol)
        for q in ranged.values()
        for unit in [q.shown_in(chart.system)]
    )
    return Facts((LegendColumn("Type"), *spans, LegendColumn("Built designs")), tuple(rows))


def _share(envelope: Envelope) -> str:
    held, count = envelope.units_held()
    if held < count:
        return f"Holds {100 * held // count}{NO_BREAK}% of {count:,}"
    return f"Holds all {count:,}" if count else "Makers’ ranges"


def _range(zone: Zone, axis: int, quantity: Quantity, system: System) -> str:
    ends = quantity.shown(10 ** np.array(zone.area.bounds[axis::2]), system)
    return "–".join(trimmed(end, 2 if end > 0.1 else 1) for end in ends)


def _sources() -> list[str]:
    return list(dict.fromkeys(source for each in envelopes() for source in each.sources))


def _about_envelopes(chart: _EnvelopeChart) -> str:
    kw, register = (chart.catalogue.source(name).short for name in _SOURCES_OF_UNITS)
    return (
        "An envelope shows where a type is used, not where it is best. Bulb, tubular and "
        f"cross-flow enclose the units of {kw}. Pelton, Francis and Kaplan (any propeller "
        f"runner) enclose the usual designs since {MODERN_FROM} in a sample of the US register "
        f"of {register}, and reach out to record units and makers’ ranges. The dots and "
        "shares are of all dates."
    )


def _about_power(chart: _EnvelopeChart) -> Text:
    power = chart.catalogue.relation("power")
    converts = f"at {_efficiency(chart)} efficiency turns flow into power, and back."
    return rich(equation(power), " (", equation_units(power), ") ", converts)


def _account(chart: _EnvelopeChart, shown: list[Envelope]) -> Account:
    shares = "; ".join(f"{TYPE_NAMES[each.type]}, {_share(each).lower()}" for each in shown)
    return Account(
        other_sources=tuple(chart.catalogue.source(name).short for name in _SOURCES_OF_UNITS),
        remarks=(
            _about_envelopes(chart),
            f"Built designs in each envelope: {shares}.",
            _about_power(chart),
        ),
    )


def _with_site(result: Plot, chart: _EnvelopeChart, options: Options) -> Plot:
    values = site_values(chart.catalogue, options)
    remark = ""
    if chart.across.id not in values and {chart.other.id, "head"} <= set(values):
        given = np.array([values[chart.other.id], values["head"]])
        values[chart.across.id] = float(chart.from_other(*given))
        remark = f", from its {chart.other.id} at {_efficiency(chart)} efficiency"
    across, head = AxisVariable.of(chart.across), AxisVariable.of(chart.catalogue.quantity("head"))
    site, entry = marked_site((across, result.x), (head, result.y), values, options, remark)
    # A ring lifts the site out of the crowd of built units.
    ring = Points(
        np.array([(site.x, site.y)]), Marker("circle", site.marker.colour, 4.8, hollow=True)
    )
    return replace(result, points=(*result.points, ring), site=site, legend=(entry, *result.legend))


def _efficiency(chart: _EnvelopeChart) -> str:
    return (
        chart.catalogue.quantity("efficiency")
        .format_given(recipe().efficiency)
        .replace(" ", NO_BREAK)
    )

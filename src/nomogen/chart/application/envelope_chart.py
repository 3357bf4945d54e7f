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
from nomogen.chart.application.name_tags import with_name_tags
from nomogen.chart.application.zones import OPEN_EDGE, ZONE_STYLES, Zone, outlines, regions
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
_SOURCES_OF_UNITS = ("kw", "ornl")

# Limits on the ends of an axis, which keep the grid drawable.
_LEAST_RATIO = 2
_MOST_DECADES = 12
_SMALLEST_END, _LARGEST_END = 1e-12, 1e12

# Sizes of markers, in mm, chosen by eye.
_DOT_SIZE = 1.2  # it is divided by the square root of the number of decades across the chart
_LARGEST_DOT = 1.0
_LEGEND_DOT_GROWTH = 0.3  # a single dot would be hard to see in the legend
_SITE_RING_SIZE = 4.8  # large enough to stand out among the built units


class ApplicationEntry(Entry, frozen=True, kw_only=True):
    """The keys of the chart's file: the ends of `head`, and of either `flow` or `power`."""

    form: Literal["application"]
    head: AxisLimits
    flow: AxisLimits | None = None
    power: AxisLimits | None = None


@dataclass(frozen=True)
class _EnvelopeChart:
    """The quantities of one chart. Head is always on the y axis.

    One of flow and power is on the x axis, and the other is constant along each diagonal.
    """

    catalogue: Catalogue
    system: System
    x: Quantity
    diagonal: Quantity

    @property
    def head(self) -> Quantity:
        return self.catalogue.quantity("head")

    def x_from_diagonal(self, values: Array, heads: Array) -> Array:
        """Convert flows to powers, or powers to flows, by P = g η Q H."""
        power_per_flow = GRAVITY * recipe().efficiency * heads
        return values * power_per_flow if self.x.id == "power" else values / power_per_flow

    def from_flow_and_head(self, geometry: BaseGeometry) -> BaseGeometry:
        """Convert geometry from the logarithms of flow and head to those of this chart's axes."""
        if self.x.id == "flow":
            return geometry

        def with_power(logs: Array) -> Array:
            flows, heads = 10**logs.T
            return np.column_stack([np.log10(self.x_from_diagonal(flows, heads)), logs[:, 1]])

        return shapely.transform(geometry, with_power)


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The chart as plain values, for a caller's Axes."""
    result, zones = _plot_and_zones(figure, options)
    return with_name_tags(result, zones)


def compose(figure: FigureSpec, options: Options) -> Scene:
    """The chart on paper."""
    result, zones = _plot_and_zones(figure, options)
    return lay_out_zones(result, zones, figure.extent, options)


def _plot_and_zones(figure: FigureSpec, options: Options) -> tuple[Plot, list[Zone]]:
    """The plot without the names of its zones, and the zones, which are yet to be named."""
    chart, x_ends, head_ends = _read(figure, options.units)
    x = AxisVariable.of(chart.x).axis(*x_ends, chart.system)
    y = AxisVariable.of(chart.head).axis(*head_ends, chart.system)
    by_type = {envelope.type: envelope for envelope in envelopes()}
    shown = [by_type[name] for name in ZONE_STYLES]
    zones = [_zone(chart, envelope) for envelope in shown]
    window = Box(x.low, y.low, x.high, y.high)
    points, point_entries = _built_units(chart, zones, options, window)
    narrow = options.size(figure.extent)[0] < NARROW
    diagonals = list(_diagonals(chart, zones, y))
    if narrow:
        diagonals = diagonals[::2]
    result = Plot(
        x,
        y,
        regions=regions(zones),
        curves=(*diagonals, *outlines(zones)),
        points=points,
        subject="Turbine application chart",
        legend=(*point_entries, *_line_entries(chart)),
        facts=_key_facts(chart, shown, zones, narrow),
        notes=(rich(_about_envelopes(chart), " ", _about_power(chart)),),
        account=_account(chart, shown),
        description=(
            f"Envelopes of net head and {chart.x.id} per unit for "
            f"{', '.join(TYPE_NAMES[name] for name in ZONE_STYLES)} turbines, with built units. "
            f"From {'; '.join(chart.catalogue.source(name).short for name in _sources())}."
        ),
    )
    if options.site:
        result = _with_site(result, chart, options)
    return result, zones


def _read(figure: FigureSpec, system: System) -> tuple[_EnvelopeChart, AxisLimits, AxisLimits]:
    """Check the file's keys. Return the quantities, and the ends of the x and y axes."""
    entry = validated(figure.body, ApplicationEntry)
    given = {name: ends for name, ends in (("flow", entry.flow), ("power", entry.power)) if ends}
    if len(given) != 1:
        raise NomogenError("give the ends of either flow or power, as flow = [0.01, 2000].")
    for name, (low, high) in {**given, "head": entry.head}.items():
        is_in_range = low > _SMALLEST_END and high < _LARGEST_END
        if not (is_in_range and _LEAST_RATIO <= high / low <= 10**_MOST_DECADES):
            raise NomogenError(
                f"at {name}: give [low, high], from a factor of {_LEAST_RATIO} "
                f"to {_MOST_DECADES} decades apart."
            )
    [(x_id, x_ends)] = given.items()
    x = figure.catalogue.quantity(x_id)
    diagonal = figure.catalogue.quantity("flow" if x_id == "power" else "power")
    return _EnvelopeChart(figure.catalogue, system, x, diagonal), x_ends, entry.head


def _zone(chart: _EnvelopeChart, envelope: Envelope) -> Zone:
    """An envelope as a zone. Its edge is open where it was cut off at the least charted power."""
    corners = np.array(envelope.outline.corners)
    # At constant power, log Q + log H is constant. It equals log Q at a head of 1 m.
    at_least_power = math.log10(charted_flow(head=1, power=recipe().least_power))
    cut = corners[np.isclose(corners.sum(axis=1), at_least_power)]
    open_edge = MultiLineString([cut] if len(cut) == 2 else [])
    table = chart.catalogue.table(envelope.table) if envelope.table else BuiltTable(())
    return Zone(
        TYPE_NAMES[envelope.type].capitalize(),
        ZONE_STYLES[envelope.type],
        chart.from_flow_and_head(Polygon(corners)),
        chart.from_flow_and_head(open_edge),
        units=shapely.MultiPoint(np.log10(_positions(chart, table))),
    )


def _diagonals(chart: _EnvelopeChart, zones: list[Zone], y: Axis) -> Iterator[Curve]:
    """Lines of equal power or flow, at each power of ten of the shown unit that the zones span."""
    unit = chart.diagonal.shown_in(chart.system)
    one_unit = np.array(convert(1.0, unit, chart.diagonal.unit))
    # At any head, x is proportional to the diagonal's value, so a ratio of x gives that value.
    corner_xs, corner_heads = 10 ** shapely.get_coordinates([zone.area for zone in zones]).T
    exponents = np.log10(corner_xs / chart.x_from_diagonal(one_unit, corner_heads))
    heads = np.array([y.low, y.high])
    xs_per_unit = chart.x_from_diagonal(one_unit, heads)
    for exponent in range(math.ceil(exponents.min()), math.floor(exponents.max()) + 1):
        value = 10.0**exponent
        shown = UNITS["MW"] if unit == UNITS["kW"] and value >= 1000 else unit
        label = f"{trimmed(convert(value, unit, shown))} {shown.symbol}"
        yield Curve(np.column_stack([value * xs_per_unit, heads]), _DIAGONAL, label, backdrop=True)


def _positions(chart: _EnvelopeChart, table: BuiltTable) -> Array:
    """The x and head of each built unit.

    Where a unit has no sound value for x, it is converted from the quantity on the diagonals.
    """
    direct = sample(chart.catalogue, table, (chart.x.id, "head"))
    placed = {id(row) for row, sound in zip(direct.rows, direct.sound, strict=True) if sound}
    rest = BuiltTable(tuple(row for row in table.rows if id(row) not in placed))
    indirect = sample(chart.catalogue, rest, (chart.diagonal.id, "head"))
    values, heads = indirect.sound_values().values()
    converted = np.column_stack([chart.x_from_diagonal(values, heads), heads])
    return np.vstack([np.column_stack(list(direct.sound_values().values())), converted])


def _built_units(
    chart: _EnvelopeChart, zones: list[Zone], options: Options, window: Box
) -> tuple[tuple[Points, ...], list[LegendEntry]]:
    """The dots for the built units and the markers for the user's own, with their legend entries.

    A chart of fewer decades spreads the dots farther apart, so they can be larger.
    """
    decades = math.log10(window.right / window.left)
    size = min(_DOT_SIZE / decades**0.5, _LARGEST_DOT)
    positions = [10 ** shapely.get_coordinates(zone.units) for zone in zones]
    points = [
        Points(units, zone.style.dot(size), backdrop=True)
        for zone, units in zip(zones, positions, strict=True)
    ]
    dot = Marker(colour=GREY, size=size + _LEGEND_DOT_GROWTH)
    entries = [LegendEntry(Swatch(marker=dot), _with_count("Built designs", positions, window))]
    own = [_positions(chart, table) for table in options.own_units.values()]
    if any(len(units) > 0 for units in own):
        points.append(Points(np.vstack(own), OWN_MARKER))
        text = _with_count(options.own_label, own, window)
        entries.append(LegendEntry(Swatch(marker=OWN_MARKER), text))
    return tuple(points), entries


def _with_count(name: str, groups: list[Array], window: Box) -> str:
    """The name, followed by how many of the points are on the chart and how many are off it."""
    points = np.vstack(groups)
    shown = int(inside(points, window).sum())
    rest = f"; {len(points) - shown:,} more off the chart" if shown < len(points) else ""
    return f"{name} ({shown:,}{rest})"


def _line_entries(chart: _EnvelopeChart) -> list[LegendEntry]:
    diagonals = f"Equal {chart.diagonal.id} at {_efficiency_text(chart)} efficiency"
    return [
        LegendEntry(Swatch(_DIAGONAL), diagonals),
        LegendEntry(Swatch(OPEN_EDGE), "Smaller machines exist"),
    ]


def _key_facts(
    chart: _EnvelopeChart, shown: list[Envelope], zones: list[Zone], narrow: bool
) -> Facts:
    """Each type's name, ranges and share of units. A narrow key leaves out the ranges."""
    columns = [LegendColumn("Type")]
    if not narrow:
        columns += [_range_column(quantity, chart.system) for quantity in (chart.head, chart.x)]
    columns.append(LegendColumn("Built designs"))
    rows = []
    for envelope, zone in zip(shown, zones, strict=True):
        cells: list[Text] = [bold(zone.name)]
        if not narrow:
            left, bottom, right, top = zone.area.bounds
            cells.append(_range_text(chart.head, bottom, top, chart.system))
            cells.append(_range_text(chart.x, left, right, chart.system))
        cells.append(italic(_share_text(envelope)))
        rows.append((zone.style.swatch, tuple(cells)))
    return Facts(tuple(columns), tuple(rows))


def _range_column(quantity: Quantity, system: System) -> LegendColumn:
    name, unit = symbol(quantity), quantity.shown_in(system)
    return LegendColumn(name, before=rich(name, " "), after=NO_BREAK + unit.symbol)


def _range_text(quantity: Quantity, log_low: float, log_high: float, system: System) -> str:
    """A range to two significant figures, or to one for an end of 0.1 or less."""
    ends = quantity.shown(10 ** np.array([log_low, log_high]), system)
    return "–".join(trimmed(end, 2 if end > 0.1 else 1) for end in ends)


def _share_text(envelope: Envelope) -> str:
    """Say how many of a type's built designs lie within its envelope."""
    inside, count = envelope.units_inside()
    if inside < count:
        return f"Holds {100 * inside // count}{NO_BREAK}% of {count:,}"
    return f"Holds all {count:,}" if count else "Makers’ ranges"


def _sources() -> list[str]:
    """The id of each source behind the envelopes, once."""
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
    converts = f"at {_efficiency_text(chart)} efficiency turns flow into power, and back."
    return rich(equation(power), " (", equation_units(power), ") ", converts)


def _account(chart: _EnvelopeChart, shown: list[Envelope]) -> Account:
    shares = "; ".join(f"{TYPE_NAMES[each.type]}, {_share_text(each).lower()}" for each in shown)
    return Account(
        other_sources=tuple(chart.catalogue.source(name).short for name in _SOURCES_OF_UNITS),
        remarks=(
            _about_envelopes(chart),
            f"Built designs in each envelope: {shares}.",
            _about_power(chart),
        ),
    )


def _with_site(result: Plot, chart: _EnvelopeChart, options: Options) -> Plot:
    """The plot with the site marked. A missing flow or power is converted from the other."""
    values = site_values(chart.catalogue, options)
    remark = ""
    if chart.x.id not in values and chart.diagonal.id in values and "head" in values:
        given, head = np.array([values[chart.diagonal.id], values["head"]])
        values[chart.x.id] = float(chart.x_from_diagonal(given, head))
        remark = f", from its {chart.diagonal.id} at {_efficiency_text(chart)} efficiency"
    x, y = (AxisVariable.of(chart.x), result.x), (AxisVariable.of(chart.head), result.y)
    site, entry = marked_site(x, y, values, options, remark)
    circle = Marker("circle", site.marker.colour, _SITE_RING_SIZE, hollow=True)
    ring = Points(np.array([(site.x, site.y)]), circle)
    return replace(result, points=(*result.points, ring), site=site, legend=(entry, *result.legend))


def _efficiency_text(chart: _EnvelopeChart) -> str:
    text = chart.catalogue.quantity("efficiency").format_given(recipe().efficiency)
    return text.replace(" ", NO_BREAK)

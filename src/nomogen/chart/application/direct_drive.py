"""Arndt's application chart for small direct-drive units, constructed from his assumptions.

His Eq. 56 gives the head H from the speed N, the specific speed Ns and the power P:

    H = (N / Ns)^(4/5) P^(2/5)

On log paper this is a straight line for each N / Ns, so each type's zone is a strip. The lowest
speed with the highest Ns sets its lower edge, and the highest speed with the lowest Ns its upper
edge. Cavitation also limits the head of a reaction turbine, the more so the higher its Ns.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Polygon

from nomogen.chart.application.layout import lay_out_zones
from nomogen.chart.application.name_tags import with_name_tags
from nomogen.chart.application.zones import (
    OPEN_EDGE,
    ZONE_STYLES,
    Zone,
    ZoneStyle,
    outlines,
    regions,
)
from nomogen.chart.phrases import EQUALS
from nomogen.chart.plot import Axis, Curve, Facts, LegendColumn, LegendEntry, Plot, Swatch
from nomogen.chart.plot.footer import sentence
from nomogen.chart.site import marked_site, site_values
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.account import Account
from nomogen.drawing.options import Options
from nomogen.drawing.scene import Scene
from nomogen.drawing.style import BLACK, SHORT_DASHED, Pen
from nomogen.drawing.type.notation import equation, equation_units, symbol, with_symbols
from nomogen.drawing.type.text import Text, bold, italic, rich
from nomogen.figure_spec import FigureSpec
from nomogen.hydro.rules import rule
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import sample
from nomogen.relations.numbers import trimmed
from nomogen.relations.relation import Relation
from nomogen.relations.schema import Entry, validated
from nomogen.relations.units import UNITS, System, convert

_RELAXED_LIMIT_PEN = Pen(0.5, BLACK, SHORT_DASHED)
_BEYOND_THE_FRAME = 1000.0  # a strip runs on by this factor of head, so that its ends never show


class DirectDriveEntry(Entry, frozen=True, kw_only=True):
    """The keys of the chart's file. It has no choices."""

    form: Literal["direct-drive"]


@dataclass(frozen=True)
class SpecificSpeedRange:
    """The specific speeds, from `least` to `most`, at which one type of turbine is built."""

    name: str
    style: ZoneStyle
    least: float
    most: float
    cavitates: bool = False
    table: str = ""
    """The table of built units that gives `least`, where Arndt gives none."""


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The chart as plain values, for a caller's Axes."""
    result, zones = _plot_and_zones(figure, options)
    return with_name_tags(result, zones)


def compose(figure: FigureSpec, options: Options) -> Scene:
    """The chart on paper."""
    result, zones = _plot_and_zones(figure, options)
    return lay_out_zones(result, zones, figure.extent, options)


def specific_speed_ranges(catalogue: Catalogue) -> list[SpecificSpeedRange]:
    """The range of each type on the chart, from the slowest type to the fastest."""

    def least_built(table: str) -> float:
        built = sample(catalogue, catalogue.table(table), ["specific_speed"]).sound_values()
        return float(built["specific_speed"].min())

    least_pelton, most_pelton = rule("arndt-pelton-specific-speed").values
    least_francis, most_francis = rule("arndt-francis-specific-speed").values
    turgo_factor = rule("arndt-turgo-factor").value
    return [
        SpecificSpeedRange("Pelton", ZONE_STYLES["pelton"], least_pelton, most_pelton),
        SpecificSpeedRange(
            "Turgo", ZONE_STYLES["turgo"], turgo_factor * least_pelton, turgo_factor * most_pelton
        ),
        SpecificSpeedRange(
            "Cross-flow",
            ZONE_STYLES["crossflow"],
            least_built("crossflow"),
            rule("arndt-crossflow-specific-speed").value,
            table="crossflow",
        ),
        SpecificSpeedRange(
            "Francis", ZONE_STYLES["francis"], least_francis, most_francis, cavitates=True
        ),
        SpecificSpeedRange(
            "Propeller",
            ZONE_STYLES["kaplan"],
            least_built("tubular"),
            rule("arndt-propeller-specific-speed").value,
            cavitates=True,
            table="tubular",
        ),
    ]


def highest_head(catalogue: Catalogue, specific_speed: float, suction_speed: float) -> float:
    """The head at which cavitation begins: σ H equals a suction head of one atmosphere."""
    return _atmosphere(catalogue) / _critical_sigma(catalogue, specific_speed, suction_speed)


def _critical_sigma(catalogue: Catalogue, specific_speed: float, suction_speed: float) -> float:
    sigma = catalogue.relation("arndt-41")(
        specific_speed=specific_speed,
        suction_speed=suction_speed,
        efficiency=rule("arndt-efficiency").value,
    )
    return float(sigma)


def _atmosphere(catalogue: Catalogue) -> float:
    """The pressure of the atmosphere at sea level, as a head of water."""
    return float(catalogue.relation("arndt-atmosphere")(altitude=0))


def _corner(law: Relation, speed: float, specific_speed: float, head: float) -> tuple[float, float]:
    """The logarithms of power and head at which a unit has this speed and specific speed.

    Eq. 56 is H = H₁ P^k, where H₁ is the head at unit power. So log P = log(H / H₁) / k.
    """
    [term] = law.terms
    at_unit_power = float(law(speed=speed, specific_speed=specific_speed, power=1))
    return float(np.log10(head / at_unit_power) / term.powers["power"]), float(np.log10(head))


def _cavitation_line(
    catalogue: Catalogue, specific_speeds: tuple[float, float], suction_speed: float
) -> LineString:
    """The limit that cavitation sets at the lowest speed, from one specific speed to the other."""
    law = catalogue.relation("arndt-56")
    slowest, _ = rule("arndt-direct-drive-speed").values
    ends = []
    for specific_speed in specific_speeds:
        head = highest_head(catalogue, specific_speed, suction_speed)
        ends.append(_corner(law, slowest, specific_speed, head))
    return LineString(ends)


def zone_of(catalogue: Catalogue, turbine: SpecificSpeedRange) -> Zone:
    """The strip in which a type can drive a generator directly.

    Its outline runs up the lower edge, along any limit of cavitation, level at the highest head,
    and back down the upper edge.
    """
    law = catalogue.relation("arndt-56")
    slowest, fastest = rule("arndt-direct-drive-speed").values
    frame_bottom, frame_top = rule("arndt-direct-drive-head").values
    low = frame_bottom / _BEYOND_THE_FRAME
    if turbine.cavitates:
        suction_speed = rule("arndt-suction-speed").value
        high = highest_head(catalogue, turbine.least, suction_speed)
        line = _cavitation_line(catalogue, (turbine.most, turbine.least), suction_speed)
        limit = list(line.coords)
    else:
        high = frame_top * _BEYOND_THE_FRAME
        limit = [_corner(law, slowest, turbine.most, high)]
    lower = [_corner(law, slowest, turbine.most, low), limit[0]]
    upper = [_corner(law, fastest, turbine.least, head) for head in (high, low)]
    top = [limit[-1], upper[0]]
    edge_labels = [
        (LineString(lower), f"{trimmed(slowest)} rpm"),
        (LineString(upper), f"{trimmed(fastest)} rpm"),
    ]
    if turbine.cavitates:
        edge_labels += [(LineString(limit), "cavitation"), (LineString(top), "cavitation")]
    # These two edges depend on the least specific speed, which Arndt does not always give.
    open_edges = MultiLineString([upper, top] if turbine.table else [])
    area = Polygon([lower[0], *limit, *upper])
    return Zone(turbine.name, turbine.style, area, open_edges, tuple(edge_labels))


def _plot_and_zones(figure: FigureSpec, options: Options) -> tuple[Plot, list[Zone]]:
    """The plot without the names of its zones, and the zones, which are yet to be named."""
    validated(figure.body, DirectDriveEntry)
    catalogue, system = figure.catalogue, options.units
    power, head = (AxisVariable.of(catalogue.quantity(name)) for name in ("power", "head"))
    types = specific_speed_ranges(catalogue)
    zones = [zone_of(catalogue, turbine) for turbine in types]
    relaxed_limit, relaxed_entry = _relaxed_limit(catalogue, types)
    facts, notes = _key_facts(catalogue, types, system), _notes(catalogue, system)
    ranges = (sentence(facts.columns, cells) for _, cells in facts.rows)
    result = Plot(
        _axis(power, "arndt-direct-drive-power", system),
        _axis(head, "arndt-direct-drive-head", system),
        regions=regions(zones),
        curves=(relaxed_limit, *outlines(zones)),
        subject="Small direct-drive units",
        legend=(
            LegendEntry(Swatch(OPEN_EDGE), "Edge that rests on built units, not on Arndt’s text"),
            relaxed_entry,
        ),
        facts=facts,
        notes=notes,
        account=Account((), (catalogue.relation("arndt-56").source.short,), (*notes, *ranges)),
        description=(
            "Head and power at which each type of turbine can drive a generator directly. "
            f"Constructed after {rule('arndt-direct-drive-speed').citation}."
        ),
    )
    if options.site:
        values = site_values(catalogue, options)
        site, entry = marked_site((power, result.x), (head, result.y), values, options)
        result = replace(result, site=site, legend=(entry, *result.legend))
    return result, zones


def _axis(variable: AxisVariable, rule_id: str, system: System) -> Axis:
    low, high = rule(rule_id).values
    return variable.axis(low, high, system)


def _relaxed_limit(
    catalogue: Catalogue, types: list[SpecificSpeedRange]
) -> tuple[Curve, LegendEntry]:
    """The limit of cavitation at Arndt's highest suction specific speed, and its legend entry."""
    suction_speed = max(rule("arndt-suction-speeds").values)
    reaction = [turbine for turbine in types if turbine.cavitates]
    span = (max(each.most for each in reaction), min(each.least for each in reaction))
    line = 10 ** shapely.get_coordinates(_cavitation_line(catalogue, span, suction_speed))
    name = symbol(catalogue.quantity("suction_speed"))
    text = rich("Francis and propeller cavitation limit if ", name, f"{EQUALS}{suction_speed:g}")
    curve = Curve(line, _RELAXED_LIMIT_PEN, backdrop=True)
    return curve, LegendEntry(Swatch(_RELAXED_LIMIT_PEN), text)


def _key_facts(catalogue: Catalogue, types: list[SpecificSpeedRange], system: System) -> Facts:
    """Each type's name, its range of specific speed in two units, and the origin of that range."""
    quantity = catalogue.quantity("specific_speed")
    units = (quantity.shown_in(system), UNITS["dimensionless"])
    rows = []
    for turbine in types:
        cells: list[Text] = [bold(turbine.name)]
        for unit in units:
            ends = (convert(end, quantity.unit, unit) for end in (turbine.least, turbine.most))
            cells.append(" to ".join(trimmed(end, 2) for end in ends))
        origin = "Arndt"
        if turbine.table:
            origin += f", and the lowest of the built {TYPE_NAMES[turbine.table]} units"
        cells.append(italic(origin))
        rows.append((turbine.style.swatch, tuple(cells)))
    name = symbol(quantity)
    columns = (
        LegendColumn("Type"),
        LegendColumn(name, before=rich(name, " "), after=f" ({units[0].symbol})"),
        LegendColumn(name, before=rich(name, " "), after=" (dimensionless)"),
        LegendColumn("Origin of the range"),
    )
    return Facts(columns, tuple(rows))


def _notes(catalogue: Catalogue, system: System) -> tuple[Text, ...]:
    """Three paragraphs: how to read the chart, what Arndt assumes, and what was substituted."""
    law = catalogue.relation("arndt-56")
    speeds = rule("arndt-direct-drive-speed")
    atmosphere = catalogue.quantity("head").format_given(_atmosphere(catalogue), system)
    assumed = (
        f", with direct drive at {' to '.join(map(trimmed, speeds.values))} rpm, "
        f"one jet to a wheel, and a net positive suction head of one atmosphere ({atmosphere})."
    )
    return (
        rich(
            "A type suits the whole band that its arrow spans: the lowest speed sets the lower "
            "edge, and the highest speed or cavitation the upper. ",
            with_symbols(_about_turgo(catalogue, system), catalogue.quantities),
        ),
        rich(
            bold("Assumed. "),
            f"Constructed after {speeds.citation}, from {law.place}: ",
            equation(law),
            " (",
            equation_units(law),
            ")",
            assumed,
        ),
        rich(bold("Substituted. "), with_symbols(_substitutions(catalogue), catalogue.quantities)),
    )


def _about_turgo(catalogue: Catalogue, system: System) -> str:
    """Say that the Turgo design sheet uses a higher specific speed than this chart."""
    fit, quantity = catalogue.relation("built-turgo-speed"), catalogue.quantity("specific_speed")
    mean = quantity.format(convert(fit.terms[0].coefficient, UNITS["m-kW"], quantity.unit), system)
    return (
        f"The Turgo design sheet takes a higher {{specific_speed}} per jet, {mean}, "
        f"the mean of {fit.count} built units."
    )


def _substitutions(catalogue: Catalogue) -> str:
    """Say what stands in for the data that Arndt's text does not give."""
    suction, example = rule("arndt-suction-speed").value, rule("arndt-example-specific-speed").value
    unit = catalogue.quantity("specific_speed").unit
    return (
        "His Fig. 7 of critical {sigma} was not available, so "
        f"{catalogue.relation('arndt-41').place} stands in, with his conservative "
        f"{{suction_speed}} = {suction:g} and {{efficiency}} = {rule('arndt-efficiency').value:g}. "
        "It is the stricter where his text allows a check: at a dimensionless "
        f"{{specific_speed}} of {trimmed(convert(example, unit, UNITS['dimensionless']))} "
        f"it gives {trimmed(_critical_sigma(catalogue, example, suction), 2)}, "
        f"and he reads {rule('arndt-example-sigma').value:g}. "
        "He gives no lowest {specific_speed} for cross-flow or propeller turbines, so that is "
        f"taken from the units of {catalogue.source('kw').short}."
    )

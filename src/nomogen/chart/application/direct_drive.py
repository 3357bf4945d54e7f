"""Arndt's application chart for small direct-drive units, constructed from his assumptions."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Polygon

from nomogen.chart.application.layout import lay_out_zones
from nomogen.chart.application.zones import (
    LOOKS,
    OPEN_EDGE,
    Zone,
    outlines,
    regions,
    with_name_tags,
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

_GENEROUS_PEN = Pen(0.5, BLACK, SHORT_DASHED)
_BEYOND_THE_FRAME = 1000.0


class DirectDriveEntry(Entry, frozen=True, kw_only=True):
    form: Literal["direct-drive"]


@dataclass(frozen=True)
class Design:
    """A type's range of specific speed. Where Arndt gives no `least`, it is that of `table`."""

    name: str
    look: str
    least: float
    most: float
    cavitates: bool = False
    table: str = ""


def plot(figure: FigureSpec, options: Options) -> Plot:
    return with_name_tags(*_plot_and_zones(figure, options))


def compose(figure: FigureSpec, options: Options) -> Scene:
    return lay_out_zones(*_plot_and_zones(figure, options), figure.extent, options)


def designs(catalogue: Catalogue) -> list[Design]:
    def least_built(table: str) -> float:
        built = sample(catalogue, catalogue.table(table), ["specific_speed"]).sound_values()
        return float(built["specific_speed"].min())

    pelton, francis = (
        rule(f"arndt-{name}-specific-speed").values for name in ("pelton", "francis")
    )
    turgo = [rule("arndt-turgo-factor").value * value for value in pelton]
    crossflow, propeller = (
        rule(f"arndt-{n}-specific-speed").value for n in ("crossflow", "propeller")
    )
    return [
        Design("Pelton", "pelton", pelton[0], pelton[1]),
        Design("Turgo", "turgo", turgo[0], turgo[1]),
        Design("Cross-flow", "crossflow", least_built("crossflow"), crossflow, table="crossflow"),
        Design("Francis", "francis", francis[0], francis[1], cavitates=True),
        Design("Propeller", "kaplan", least_built("tubular"), propeller, True, "tubular"),
    ]


def highest_head(catalogue: Catalogue, specific_speed: float, suction_speed: float) -> float:
    """Where the critical cavitation coefficient uses up a suction head of one atmosphere."""
    return _atmosphere(catalogue) / _critical_sigma(catalogue, specific_speed, suction_speed)


def _critical_sigma(catalogue: Catalogue, specific_speed: float, suction_speed: float) -> float:
    sigma = catalogue.relation("arndt-41")(
        specific_speed=specific_speed,
        suction_speed=suction_speed,
        efficiency=rule("arndt-efficiency").value,
    )
    return float(sigma)


def _atmosphere(catalogue: Catalogue) -> float:
    return float(catalogue.relation("arndt-atmosphere")(altitude=0))


def _corner(law: Relation, speed: float, specific_speed: float, head: float) -> tuple[float, float]:
    """The logarithms of power and head, by solving Eq. 56 for power."""
    [term] = law.terms
    at_unit_power = float(law(speed=speed, specific_speed=specific_speed, power=1))
    return float(np.log10(head / at_unit_power) / term.powers["power"]), float(np.log10(head))


def _cavitation_line(
    catalogue: Catalogue, speeds: tuple[float, float], suction: float
) -> LineString:
    """At the lowest speed, from the first of two specific speeds to the second."""
    law, slowest = catalogue.relation("arndt-56"), rule("arndt-direct-drive-speed").values[0]
    return LineString(
        [_corner(law, slowest, s, highest_head(catalogue, s, suction)) for s in speeds]
    )


def zone_of(catalogue: Catalogue, design: Design) -> Zone:
    law = catalogue.relation("arndt-56")
    slowest, fastest = rule("arndt-direct-drive-speed").values
    low, high = rule("arndt-direct-drive-head").values
    low, high = low / _BEYOND_THE_FRAME, high * _BEYOND_THE_FRAME
    suction = rule("arndt-suction-speed").value
    if design.cavitates:
        high = highest_head(catalogue, design.least, suction)
        limit = list(_cavitation_line(catalogue, (design.most, design.least), suction).coords)
    else:
        limit = [_corner(law, slowest, design.most, high)]
    lower = [_corner(law, slowest, design.most, low), limit[0]]
    upper = [_corner(law, fastest, design.least, head) for head in (high, low)]
    roof = [limit[-1], upper[0]]
    captions = [(LineString(lower), f"{trimmed(slowest)} rpm")]
    captions += [(LineString(upper), f"{trimmed(fastest)} rpm")]
    captions += [(LineString(edge), "cavitation") for edge in (limit, roof) if design.cavitates]
    not_arndts = MultiLineString([upper, roof] if design.table else [])
    area = Polygon([lower[0], *limit, *upper])
    return Zone(design.name, LOOKS[design.look], area, not_arndts, tuple(captions))


def _plot_and_zones(figure: FigureSpec, options: Options) -> tuple[Plot, list[Zone]]:
    validated(figure.body, DirectDriveEntry)
    catalogue, system = figure.catalogue, options.units
    power, head = (AxisVariable.of(catalogue.quantity(name)) for name in ("power", "head"))
    types = designs(catalogue)
    zones = [zone_of(catalogue, design) for design in types]
    generous = max(rule("arndt-suction-speeds").values)
    reaction = [design for design in types if design.cavitates]
    span = (max(d.most for d in reaction), min(d.least for d in reaction))
    line = 10 ** shapely.get_coordinates(_cavitation_line(catalogue, span, generous))
    suction = symbol(catalogue.quantity("suction_speed"))
    relaxed = rich("Francis and propeller cavitation limit if ", suction, f"{EQUALS}{generous:g}")
    facts, notes = _ranges(catalogue, types, system), _notes(catalogue, system)
    ranges = (sentence(facts.columns, cells) for _, cells in facts.rows)
    result = Plot(
        _axis(power, "arndt-direct-drive-power", system),
        _axis(head, "arndt-direct-drive-head", system),
        regions=regions(zones),
        curves=(Curve(line, _GENEROUS_PEN, backdrop=True), *outlines(zones)),
        subject="Small direct-drive units",
        legend=(
            LegendEntry(Swatch(OPEN_EDGE), "Edge that rests on built units, not on Arndt’s text"),
            LegendEntry(Swatch(_GENEROUS_PEN), relaxed),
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


def _axis(variable: AxisVariable, ends: str, system: System) -> Axis:
    low, high = rule(ends).values
    return variable.axis(low, high, system)


def _ranges(catalogue: Catalogue, types: list[Design], system: System) -> Facts:
    quantity = catalogue.quantity("specific_speed")
    units = (quantity.shown_in(system), UNITS["dimensionless"])
    rows: list[tuple[Swatch, tuple[Text, ...]]] = []
    for design in types:
        spans = (
            " to ".join(
                trimmed(convert(end, quantity.unit, unit), 2) for end in (design.least, design.most)
            )
            for unit in units
        )
        built = (
            f"Arndt, and the lowest of the built {TYPE_NAMES[design.table]} units"
            if design.table
            else "Arndt"
        )
        rows.append((LOOKS[design.look].swatch, (bold(design.name), *spans, italic(built))))
    name = symbol(quantity)
    columns = (
        LegendColumn("Type"),
        LegendColumn(name, before=rich(name, " "), after=f" ({units[0].symbol})"),
        LegendColumn(name, before=rich(name, " "), after=" (dimensionless)"),
        LegendColumn("Origin of the range"),
    )
    return Facts(columns, tuple(rows))


def _notes(catalogue: Catalogue, system: System) -> tuple[Text, ...]:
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
            with_symbols(_built_turgo(catalogue, system), catalogue.quantities),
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


def _built_turgo(catalogue: Catalogue, system: System) -> str:
    fit, quantity = catalogue.relation("built-turgo-speed"), catalogue.quantity("specific_speed")
    mean = quantity.format(convert(fit.terms[0].coefficient, UNITS["m-kW"], quantity.unit), system)
    return (
        f"The Turgo design sheet takes a higher {{specific_speed}} per jet, {mean}, "
        f"the mean of {fit.count} built units."
    )


def _substitutions(catalogue: Catalogue) -> str:
    suction, example = rule("arndt-suction-speed").value, rule("arndt-example-specific-speed").value
    held_in = catalogue.quantity("specific_speed").unit
    return (
        "His Fig. 7 of critical {sigma} was not available, so "
        f"{catalogue.relation('arndt-41').place} stands in, with his conservative "
        f"{{suction_speed}} = {suction:g} and {{efficiency}} = {rule('arndt-efficiency').value:g}. "
        "It is the stricter where his text allows a check: at a dimensionless "
        f"{{specific_speed}} of {trimmed(convert(example, held_in, UNITS['dimensionless']))} "
        f"it gives {trimmed(_critical_sigma(catalogue, example, suction), 2)}, "
        f"and he reads {rule('arndt-example-sigma').value:g}. "
        "He gives no lowest {specific_speed} for cross-flow or propeller turbines, so that is "
        f"taken from the units of {catalogue.source('kw').short}."
    )

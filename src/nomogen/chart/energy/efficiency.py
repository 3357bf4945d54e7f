"""Efficiency against load: of typical units, or of the types that suit a study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from msgspec import Meta

from nomogen.chart.energy.axes import percent_axis
from nomogen.chart.experience.series_styles import MOST_CURVES, series_pen
from nomogen.chart.plot import Curve, Facts, LegendColumn, Plot, Swatch
from nomogen.drawing.account import Account
from nomogen.drawing.options import Options
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import glued
from nomogen.drawing.type.text import rich
from nomogen.english import capitalised, counted, listed
from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import FigureSpec
from nomogen.hydro.energy import Study, wording
from nomogen.hydro.energy.part_load import (
    CURVE_NAMES,
    GIVEN,
    IMPULSE,
    REACTION,
    PartLoad,
    part_load,
)
from nomogen.hydro.rules import rule
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import trimmed
from nomogen.relations.schema import Entry, Positive, validated
from nomogen.relations.units import System

_STEPS = 161  # points on a curve; about 1 mm apart
_LABEL_AT = 0.5  # of a curve's length, since farther on the curves all run together
_BELOW_LEAST_LOAD = 0.001  # a curve starts this far before its least load, so it rises from zero
_UNCHECKED = "We have not checked them against a machine measured at part load."
_COLUMNS = (
    LegendColumn("Turbine"),
    LegendColumn("Head", "right"),
    LegendColumn("Rated flow", "right"),
    LegendColumn("Peak", "right", "peak "),
    LegendColumn("At full load", "right", after=" at full load"),
    LegendColumn("Stops at a load of", "right", "stops at a load of "),
)


class _UnitEntry(Entry, frozen=True, kw_only=True):
    curve: str
    head: Positive
    flow: Positive
    jets: Annotated[int, Meta(ge=1, le=6)] = 1
    name: str = ""


class _PartLoadEntry(Entry, frozen=True, kw_only=True):
    form: str
    units: Annotated[tuple[_UnitEntry, ...], Meta(min_length=1, max_length=MOST_CURVES - 1)]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _ExampleUnit:
    """A unit whose curve is drawn, with the values that its row in the legend gives."""

    name: str
    curve: PartLoad
    head: float
    flow: float
    jets: int | None = None


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The curves of the figure's study, or else of the typical units that the figure lists."""
    if study := figure.study:
        return _of_study(study, options.units)
    if options.site:
        raise NomogenError("this chart has no site to mark. Use `nomogen energy` for your own.")
    body = validated(dict(figure.body), _PartLoadEntry)
    return _plot([*map(_typical, body.units)], body.notes, options.units)


def _typical(entry: _UnitEntry) -> _ExampleUnit:
    if entry.curve not in CURVE_NAMES:
        raise unknown("part-load curve", entry.curve, CURVE_NAMES)
    curve = part_load(entry.curve, entry.head, entry.flow, entry.jets)
    jets = entry.jets if entry.curve in IMPULSE else None
    name = entry.name or capitalised(CURVE_NAMES[entry.curve])
    return _ExampleUnit(name, curve, entry.head, entry.flow, jets)


def _of_study(study: Study, system: System) -> Plot:
    """A curve for each type that suits, with the number of units nearest to the chosen number.

    Types that have the same part-load curve share one line.
    """
    chosen, head = study.chosen, study.scheme.head
    assert chosen
    nearest = sorted(
        study.options,
        key=lambda o: (abs(o.unit_count - chosen.unit_count), o is not chosen, o.rank),
    )
    units = []
    for name in dict.fromkeys(option.type_curve.name for option in nearest):
        sharing = [option for option in nearest if option.type_curve.name == name]
        first = sharing[0]
        title = capitalised(listed(dict.fromkeys(option.name for option in sharing)))
        units.append(_ExampleUnit(title, first.type_curve, head, first.unit_flow, first.jets))
    notes = []
    if study.scheme.efficiency:
        units.insert(0, _ExampleUnit("As given", chosen.curve, head, chosen.unit_flow))
        notes.append("The energy rests on the efficiency given. The curves are for comparison.")
    return replace(_plot(units, notes, system), subject=study.scheme.name)


def _plot(units: Sequence[_ExampleUnit], notes: Sequence[str], system: System) -> Plot:
    """The units' curves, with a table of their values and the limits of the formulas."""
    known = catalogue()
    curves = [_line(unit, rank) for rank, unit in enumerate(units)]
    source = known.source("retscreen").short
    remarks = [f"The efficiency is at the shaft, by the formulas of {source}.", _UNCHECKED, *notes]
    if any(unit.curve.name in REACTION for unit in units):
        least = rule("em20-least-efficiency")
        remarks.append(
            f"{known.source('em20').short} would not run a reaction turbine where it gives under "
            f"{wording.percent(least.value)}, as it then wears quickly."
        )
    for unit in units:
        if unit.curve.substitute_head:
            head = known.quantity("head").format_given(unit.curve.substitute_head, system)
            remarks.append(f"{unit.name}: the formula fails at this head, and is drawn for {head}.")
        if unit.curve.is_capped:
            remarks.append(f"{unit.name}: the formula’s peak is too high, and has been lowered.")
    rows = ((Swatch(c.pen), _cells(unit, system)) for unit, c in zip(units, curves, strict=True))
    load, efficiency = known.quantity("flow_share"), known.quantity("efficiency")
    return Plot(
        percent_axis(rich(load.name, ", ", symbol(load), " (%)")),
        percent_axis(rich("Efficiency of one unit, ", symbol(efficiency), " (%)")),
        curves=tuple(reversed(curves)),
        facts=Facts(_COLUMNS, tuple(rows)),
        notes=(glued(" ".join(remarks)),),
        description=f"One unit’s efficiency against its share of the rated flow, after {source}.",
        account=Account(other_sources=(source,), remarks=tuple(remarks)),
    )


def _line(unit: _ExampleUnit, rank: int) -> Curve:
    """The unit's curve, from the load at which it stops to full load."""
    start = max((unit.curve.least_load() or 0) - _BELOW_LEAST_LOAD, 0)
    loads = np.linspace(start, 1, _STEPS)
    points = np.column_stack([loads, unit.curve(loads)])
    return Curve(points, series_pen(rank, True), unit.name, label_at=_LABEL_AT)


def _cells(unit: _ExampleUnit, system: System) -> tuple[str, ...]:
    """The unit's row in the legend, in the order of `_COLUMNS`."""
    curve, name = unit.curve, unit.name
    if unit.jets:
        name += f", {counted(unit.jets, 'jet')}"
    head, flow = catalogue().quantity("head"), catalogue().quantity("flow")
    cells = (
        name,
        *(
            f"{trimmed(q.shown(value, system), 3)} {q.shown_in(system).symbol}"
            for q, value in ((head, unit.head), (flow, unit.flow))
        ),
        wording.percent(curve.peak),
        wording.percent(curve.at_full_load),
        "" if curve.name == GIVEN else wording.percent(curve.least_load() or 0),
    )
    return tuple(map(glued, cells))

"""The line along which a chain of relations gives a stated value, and the regions on each side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.deduction import deduced
from nomogen.chart.experience.equation_table import EquationRow, about_corrections, facts
from nomogen.chart.experience.file_keys import BoundaryEntry, held_cases, numbers, rising
from nomogen.chart.experience.traces import series_pen
from nomogen.chart.plot import Axis, Curve, LegendEntry, Plot, Region, Swatch
from nomogen.chart.site import marked_site, site_values
from nomogen.chart.variable import AxisVariable, chosen_units
from nomogen.drawing.account import Account
from nomogen.drawing.options import Options
from nomogen.drawing.type.notation import symbol, with_symbols
from nomogen.drawing.type.phrases import glued
from nomogen.drawing.type.text import Text, joined, plain, rich
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.relations.numbers import trimmed
from nomogen.relations.parsing import parse
from nomogen.relations.relation import Relation
from nomogen.relations.schema import validated
from nomogen.relations.units import Array

_COLUMNS, _ROWS = 49, 241
_HATCH = 45.0


def plot(figure: FigureSpec, options: Options) -> Plot:
    body, catalogue = validated(dict(figure.body), BoundaryEntry), figure.catalogue
    units = chosen_units(body.units, catalogue)
    x, y = (
        replace(AxisVariable.of(catalogue.quantity(q)), si_units=units) for q in (body.x, body.y)
    )
    x_axis = x.axis(*rising(body.x_range, "x_range"), options.units)
    y_axis = y.axis(*rising(body.y_range, "y_range"), options.units)
    relations = [catalogue.relation(name) for name in body.through]
    measure, level = AxisVariable.product(parse(body.where), catalogue), numbers(body.equals)[0]
    cases = held_cases(body.hold)
    lines = [_level_line(body, case, relations, measure, level) for case in cases]
    fixed = {q: value for q, value in cases[0].items() if all(case[q] == value for case in cases)}
    condition = rich(measure.symbol, phrases.EQUALS, trimmed(level * measure.factor(options.units)))
    varied = ({q: value for q, value in case.items() if q not in fixed} for case in cases)
    names = [phrases.held_text(case, catalogue, options.units) for case in varied]
    curves = tuple(
        Curve(line, series_pen(rank, solid=True), joined(", ", [t for t in (condition, name) if t]))
        for rank, (line, name) in enumerate(zip(lines, names, strict=True))
    )
    held = phrases.held_text(fixed, catalogue, options.units)
    legend = [LegendEntry(Swatch(curve.pen), curve.label) for curve in curves]
    if swept := [symbol(catalogue.quantity(q)) for q in cases[0] if q not in fixed]:
        legend.append(LegendEntry(Swatch(hatch=_HATCH), rich("Either, depending on ", *swept)))
    result = Plot(
        x_axis,
        y_axis,
        regions=_regions(lines, x_axis, y_axis, body),
        curves=curves,
        subject=body.subject or phrases.subject_of(relations),
        legend=tuple(legend),
        description=f"The {y.name.lower()} at which {plain(condition)}, against {x.name.lower()}.",
    )
    result = _with_notes(result, figure, body, relations, held)
    if not options.site:
        return result
    site, entry = marked_site((x, x_axis), (y, y_axis), site_values(catalogue, options), options)
    return replace(result, site=site, legend=(*result.legend, entry))


def _level_line(
    body: BoundaryEntry,
    held: Mapping[str, float],
    relations: Sequence[Relation],
    measure: AxisVariable,
    level: float,
) -> Array:
    """For each x, the lowest y at which `measure` passes through `level`."""
    xs, ys = np.geomspace(*body.x_range, _COLUMNS), np.geomspace(*body.y_range, _ROWS)
    known = deduced({**held, body.x: xs[:, np.newaxis], body.y: ys}, relations)
    if missing := [name for name in measure.ids if name not in known]:
        raise NomogenError(
            f"at through: these relations do not give {missing[0]} from {body.x} and {body.y}. "
            "Add a relation, or give its other inputs values under hold."
        )
    with np.errstate(all="ignore"):
        excess = np.broadcast_to(np.log(measure.evaluate(known) / level), (_COLUMNS, _ROWS))
        crosses = excess[:, :-1] * excess[:, 1:] <= 0
    if not crosses.any(axis=1).all():
        raise NomogenError(
            f"{body.where} does not reach {trimmed(level)} all the way across the chart. "
            "Widen y_range or narrow x_range."
        )
    columns, rows = np.arange(_COLUMNS), crosses.argmax(axis=1)
    below, above = excess[columns, rows], excess[columns, rows + 1]
    share = below / np.where(below == above, 1, below - above)
    return np.column_stack([xs, ys[rows] * (ys[1] / ys[0]) ** share])


def _regions(lines: Sequence[Array], x: Axis, y: Axis, body: BoundaryEntry) -> tuple[Region, ...]:
    xs, heights = lines[0][:, 0], np.array([line[:, 1] for line in lines])
    top, foot = (
        np.column_stack([xs, heights.max(axis=0)]),
        np.column_stack([xs, heights.min(axis=0)]),
    )
    between = [Region(np.vstack([top, foot[::-1]]), hatch=_HATCH)] if len(lines) > 1 else []
    return (
        *between,
        Region(np.vstack([top, (x.high, y.high), (x.low, y.high)]), body.above),
        Region(np.vstack([foot, (x.high, y.low), (x.low, y.low)]), body.below),
    )


def _with_notes(
    plot: Plot, figure: FigureSpec, body: BoundaryEntry, relations: Sequence[Relation], held: Text
) -> Plot:
    published = [r for r in relations if r.nature != "definition"] or relations
    rows = [EquationRow(relation, Swatch(), relation.output.name) for relation in published]
    table, provenance, footnotes = facts(rows, figure.catalogue, figure.original, measured=False)
    remarks = [
        rich(
            "The lines are constructed from the equations",
            rich(", with ", held) if held else "",
            ".",
        ),
        *(with_symbols(glued(note), figure.catalogue.quantities) for note in body.notes),
    ]
    cautions = tuple(phrases.cautions([(phrases.short_name(r), r) for r in published]))
    note = joined(" ", [remark for remark in (*provenance, *remarks, *footnotes) if remark])
    named = tuple((row.name, row.relation) for row in rows)
    account = Account(named, remarks=(*remarks, about_corrections(rows)))
    return replace(plot, facts=table, cautions=cautions, notes=(note,), account=account)

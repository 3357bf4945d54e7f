"""The line along which a chain of relations gives a stated value, and the regions on each side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from nomogen.chart import phrases
from nomogen.chart.deduction import deduced
from nomogen.chart.experience.equation_table import EquationRow, about_corrections, facts
from nomogen.chart.experience.file_keys import (
    BoundaryEntry,
    checked_range,
    held_cases,
    numbers,
)
from nomogen.chart.experience.series_styles import series_pen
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

# The line is found on a grid: each column gives one point, by interpolation between two rows.
_COLUMNS = 49
_ROWS = 241
_HATCH_ANGLE = 45.0  # degrees, of the region between the lines


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The plot for a file whose form is "boundary", with a line for each held case."""
    body, catalogue = validated(dict(figure.body), BoundaryEntry), figure.catalogue
    system, units = options.units, chosen_units(body.units, catalogue)
    x = replace(AxisVariable.of(catalogue.quantity(body.x)), si_units=units)
    y = replace(AxisVariable.of(catalogue.quantity(body.y)), si_units=units)
    x_axis = x.axis(*checked_range(body.x_range, "x_range"), system)
    y_axis = y.axis(*checked_range(body.y_range, "y_range"), system)

    relations = [catalogue.relation(name) for name in body.through]
    criterion = AxisVariable.product(parse(body.where), catalogue)
    level = numbers(body.equals)[0]
    cases = held_cases(body.hold)
    lines = [_level_line(body, case, relations, criterion, level) for case in cases]

    varied = [name for name in cases[0] if any(case[name] != cases[0][name] for case in cases)]
    fixed = {name: value for name, value in cases[0].items() if name not in varied}
    condition = rich(criterion.symbol, phrases.EQUALS, trimmed(level * criterion.factor(system)))
    curves = []
    for rank, (line, case) in enumerate(zip(lines, cases, strict=True)):
        own_values = phrases.held_text({name: case[name] for name in varied}, catalogue, system)
        label = rich(condition, ", ", own_values) if own_values else condition
        curves.append(Curve(line, series_pen(rank, solid=True), label))
    legend = [LegendEntry(Swatch(curve.pen), curve.label) for curve in curves]
    if varied:
        text = rich("Either, depending on ", *(symbol(catalogue.quantity(name)) for name in varied))
        legend.append(LegendEntry(Swatch(hatch=_HATCH_ANGLE), text))

    result = Plot(
        x_axis,
        y_axis,
        regions=_regions(lines, x_axis, y_axis, body),
        curves=tuple(curves),
        subject=body.subject or phrases.subject_of(relations),
        legend=tuple(legend),
        description=f"The {y.name.lower()} at which {plain(condition)}, against {x.name.lower()}.",
    )
    result = _with_notes(
        result, figure, body, relations, phrases.held_text(fixed, catalogue, system)
    )
    if not options.site:
        return result
    site, entry = marked_site((x, x_axis), (y, y_axis), site_values(catalogue, options), options)
    return replace(result, site=site, legend=(*result.legend, entry))


def _level_line(
    body: BoundaryEntry,
    held: Mapping[str, float],
    relations: Sequence[Relation],
    criterion: AxisVariable,
    level: float,
) -> Array:
    """The line through the lowest y, for each x, at which `criterion` passes through `level`.

    The excess e = ln(criterion / level) changes sign between two rows of the grid. Taken as linear
    in ln y, it is zero at the share s = e₀ / (e₀ − e₁) of that step, where y = y₀ (y₁ / y₀)^s.
    This is exact for power laws.
    """
    xs, ys = np.geomspace(*body.x_range, _COLUMNS), np.geomspace(*body.y_range, _ROWS)
    known = deduced({**held, body.x: xs[:, np.newaxis], body.y: ys}, relations)
    if missing := [name for name in criterion.ids if name not in known]:
        raise NomogenError(
            f"at through: these relations do not give {missing[0]} from {body.x} and {body.y}. "
            "Add a relation, or give its other inputs values under hold."
        )
    with np.errstate(all="ignore"):
        excess = np.broadcast_to(np.log(criterion.evaluate(known) / level), (_COLUMNS, _ROWS))
        changes_sign = excess[:, :-1] * excess[:, 1:] <= 0
    if not changes_sign.any(axis=1).all():
        raise NomogenError(
            f"{body.where} does not reach {trimmed(level)} all the way across the chart. "
            "Widen y_range or narrow x_range."
        )
    columns, rows = np.arange(_COLUMNS), changes_sign.argmax(axis=1)
    below, above = excess[columns, rows], excess[columns, rows + 1]
    share = below / np.where(below == above, 1, below - above)
    return np.column_stack([xs, ys[rows] * (ys[1] / ys[0]) ** share])


def _regions(lines: Sequence[Array], x: Axis, y: Axis, body: BoundaryEntry) -> tuple[Region, ...]:
    """The hatched region between the lines, and the named regions above and below them all."""
    xs, heights = lines[0][:, 0], np.array([line[:, 1] for line in lines])
    highest = np.column_stack([xs, heights.max(axis=0)])
    lowest = np.column_stack([xs, heights.min(axis=0)])
    above = Region(np.vstack([highest, (x.high, y.high), (x.low, y.high)]), body.above)
    below = Region(np.vstack([lowest, (x.high, y.low), (x.low, y.low)]), body.below)
    if len(lines) == 1:
        return above, below
    between = Region(np.vstack([highest, lowest[::-1]]), hatch=_HATCH_ANGLE)
    return between, above, below


def _with_notes(
    plot: Plot, figure: FigureSpec, body: BoundaryEntry, relations: Sequence[Relation], held: Text
) -> Plot:
    """Add the table, cautions and notes. Definitions are listed only if there is nothing else."""
    listed = [relation for relation in relations if relation.nature != "definition"] or relations
    rows = [EquationRow(relation, Swatch(), relation.output.name) for relation in listed]
    table, provenance, footnotes = facts(rows, figure.catalogue, figure.original, measured=False)
    with_held = rich(", with ", held) if held else ""
    remarks = [rich("The lines are constructed from the equations", with_held, ".")]
    remarks += [with_symbols(glued(note), figure.catalogue.quantities) for note in body.notes]
    cautions = phrases.cautions([(phrases.short_name(relation), relation) for relation in listed])
    note = joined(" ", [remark for remark in (*provenance, *remarks, *footnotes) if remark])
    named = tuple((row.name, row.relation) for row in rows)
    account = Account(named, remarks=(*remarks, about_corrections(rows)))
    return replace(plot, facts=table, cautions=tuple(cautions), notes=(note,), account=account)

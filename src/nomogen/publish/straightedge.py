"""What the gallery's script needs to lay a straightedge on a nomograph: its geometry alone.

Values are in the leading units, and points in mm from the upper left. Variables and lines are
named by their places in their lists.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from nomogen.english import listed
from nomogen.nomograph import ranges
from nomogen.nomograph.compose import MARGIN, NomographScene
from nomogen.nomograph.forms import Isopleth, Line
from nomogen.nomograph.layout import Diagram
from nomogen.nomograph.lettering import Notes
from nomogen.nomograph.variables import Answer, Variable
from nomogen.publish.sampling import sampled
from nomogen.relations.units import Array, System, convert

_OVERRUN = 2.0  # mm above and below the frame, within which a mark may still be made


class Way(NamedTuple):
    """One way to use a nomograph: the isopleths from the `given` variables to the rest."""

    given: Sequence[Variable]
    isopleths: Sequence[Isopleth]


def straightedge(scene: NomographScene) -> dict[str, Any]:
    """The nomograph's variables, lines and ways of use, as values for JSON."""
    notes = scene.notes
    problem, diagram = notes.problem, notes.diagram
    variables = [*problem.inputs, *filter(problem.has_scale, problem.answers)]
    # An offset scale may be read where its host's scale has ended. So each host gets a pivot line
    # of full height, from which the script goes level.
    extended = {host: Line(None) for host in diagram.offset_scales.values()}
    pivots = dict(diagram.pivots)
    for host, line in extended.items():
        pivots[line] = diagram.outline(host)[0, 0]
    ways = list(_ways(notes, extended))
    axes = {line: net.axis for line, net in diagram.nets.items() if net.axis}
    used = (line for way in ways for isopleth in way.isopleths for line in isopleth.lines)
    lines = list(dict.fromkeys([*used, *axes.values()]))

    def described(line: Line) -> dict[str, Any]:
        if line in pivots:
            bottom, top = (round(scene.height - y, 3) for y in _heights(diagram))
            return {"x": round(float(pivots[line]) + MARGIN, 3), "head": top, "foot": bottom}
        found: dict[str, Any] = {"variables": list(map(variables.index, line.variables))}
        if line in axes:
            found["axis"] = lines.index(axes[line])
        return found | _locus(scene, line)

    def numbered(isopleth: Isopleth) -> list[list[int]]:
        return [list(map(lines.index, isopleth.given)), list(map(lines.index, isopleth.results))]

    return {
        "size": [scene.width, scene.height],
        "variables": [_variable(notes, variable) for variable in variables],
        "lines": list(map(described, lines)),
        "ways": [
            {
                "given": list(map(variables.index, way.given)),
                "strokes": list(map(numbered, way.isopleths)),
            }
            for way in ways
        ],
        "remarks": [*scene.remarks, *_remarks(notes)],
    }


def _ways(notes: Notes, extended: dict[Line, Line]) -> Iterator[Way]:
    """The way that is printed, and a second one if an answer may stand in for an input."""
    problem, diagram = notes.problem, notes.diagram
    *earlier, last = diagram.isopleths
    last = last._replace(results=(*last.results, *extended.values()))
    horizontals = [
        Isopleth(extended[host], None, (offset_scale,))
        for offset_scale, host in diagram.offset_scales.items()
    ]
    yield Way(problem.inputs, [*earlier, last, *horizontals])

    alternative = problem.spec.alternative
    if alternative is None:
        return
    by_id = {scale.variable.id: line for line, scale in diagram.scales.items()}
    names = (alternative.answer, alternative.replaces, alternative.other_input)
    if not all(name in by_id for name in names):
        return
    given, replaced, other = (by_id[name] for name in names)
    start, isopleths = given, []
    if given in diagram.offset_scales:
        start = extended[diagram.offset_scales[given]]
        isopleths.append(Isopleth(given, None, (start,)))
    results = (replaced, *(line for line in last.results if line is not start))
    isopleths.append(Isopleth(start, other, results))
    isopleths += [horizontal for horizontal in horizontals if given not in horizontal.results]
    yield Way([*other.variables, *given.variables], isopleths)


def _heights(diagram: Diagram) -> tuple[float, float]:
    return float(diagram.bottom) - _OVERRUN, float(diagram.top) + _OVERRUN


def _locus(scene: NomographScene, line: Line) -> dict[str, Any]:
    """A scale or a net as points on the page, between which the script interpolates."""
    diagram = scene.notes.diagram
    system = scene.notes.options.units

    def locus(*shares: Array) -> Array:
        pairs = zip(line.variables, shares, strict=True)
        return diagram.points(line, {v: _values_at(v, own, system) for v, own in pairs})

    knots, points = sampled(locus, len(line.variables), _heights(diagram))
    on_page = (points * (1, -1) + (MARGIN, scene.height)).round(3).reshape(-1, 2)
    return {
        "knots": [own.tolist() for own in knots],
        "points": [point.tolist() if np.isfinite(point).all() else None for point in on_page],
    }


def _values_at(variable: Variable, shares: Array, system: System) -> Array:
    """The values, in the quantity's own unit, at these shares of the range as it is shown.

    The two differ for a unit with an offset, such as °F.
    """
    quantity = variable.quantity
    low, high = (quantity.shown(end, system) for end in variable.span)
    shown = ranges.value((low, high), shares)
    return np.clip(convert(shown, quantity.shown_in(system), quantity.unit), *variable.span)


def _variable(notes: Notes, variable: Variable) -> dict[str, Any]:
    """A variable's name, unit and ranges, with its example value or its scatter."""
    quantity, system = variable.quantity, notes.options.units

    def shown(value: float) -> float:
        return float(f"{quantity.shown(value, system):.9g}")

    found: dict[str, Any] = {
        "id": variable.id,
        "name": _name(notes, variable),
        "unit": quantity.shown_in(system).symbol,
        "span": list(map(shown, variable.span)),
    }
    if variable.data and np.isfinite(variable.data).all():
        found["data"] = list(map(shown, variable.data))
    if not isinstance(variable, Answer):
        found["example"] = shown(notes.example[variable])
        return found
    scatter = notes.scatters.get(variable)
    if scatter and scatter.factor:
        found["scatter"] = {"factor": round(scatter.factor, 5)}
    elif scatter:
        found["scatter"] = {"deviation": shown(scatter.deviation) - shown(0.0)}
    return found


def _name(notes: Notes, variable: Variable) -> str:
    """The variable's name, with its equation where two answers have one name."""
    namesakes = [answer for answer in notes.problem.answers if answer.name == variable.name]
    if isinstance(variable, Answer) and len(namesakes) > 1:
        return f"{variable.name} ({variable.relation.place or variable.relation.id})"
    return variable.name


def _remarks(notes: Notes) -> Iterator[str]:
    problem = notes.problem
    if unscaled := [answer.name for answer in problem.answers if not problem.has_scale(answer)]:
        yield f"{listed(unscaled)} has no scale: work it out as the sheet’s notes say."
    if notes.diagram.fitted:
        yield "The curved scales are a fit, as good as the figure’s notes say."

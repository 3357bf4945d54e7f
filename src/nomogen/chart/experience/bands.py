"""The ±1σ band about a curve: measured from its units, or as published.

A measured σ is a factor f, so its band runs from y / f to y × f and is even on log paper.
A published σ is a constant d in the answer's unit, so its band runs from y − d to y + d.
On log paper that flares downward as y nears d, and there error bars take the band's place.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nomogen.chart.experience.built_units import CROWD
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Band, LegendEntry, Swatch
from nomogen.drawing.options import Options
from nomogen.drawing.style import BAND_FILL, Pen
from nomogen.drawing.type.notation import NO_BREAK
from nomogen.drawing.type.text import Text, rich
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import Scatter, scatter, share_within_deviation
from nomogen.relations.numbers import trimmed
from nomogen.relations.relation import Relation
from nomogen.relations.units import Array

_DEEPEST = 3.0  # a published band flares too much if it falls below the curve's height over this
_FLOOR = 1e-6  # times the curve's height; it stands for a lower end at zero or below
_POINTS_ON_A_LINE = 81  # enough for the curved edges beside a straight line to look smooth
_LEAST_TWO_DECIMAL_FACTOR = 1.015  # a smaller factor needs three decimals to say anything

# Widths of a band's edges, in points.
_STRONG_EDGE = 0.6  # for error bars, and over a crowd of units
_UNTINTED_EDGE = 0.45
_TINTED_EDGE = 0.3  # the tint shows the band, so its edge can be faint


@dataclass(frozen=True, eq=False)
class DrawnBand:
    """A curve's band, ready to plot, with a part for each piece of the curve."""

    parts: tuple[Band, ...]
    entry: LegendEntry
    size: str
    """Its size in words, as "±1σ: ×/÷ 1.12"."""
    reach: Array
    """The points that the axes must take in."""


@dataclass(frozen=True, eq=False)
class _BandShape:
    """The lower and upper edges of a band, with the words for its size and for what it holds."""

    edges: list[tuple[Array, Array]]
    reach: Array
    size: str
    holds: str
    bars: bool = False


def band_about(
    trace: Trace, name: Text, catalogue: Catalogue, options: Options
) -> DrawnBand | None:
    """The band about a curve, or None if its scatter is neither measured nor published.

    Only the principal curve's band is tinted. `name` is empty for a chart's only curve.
    """
    relation = trace.relation
    measured = measured_scatter(catalogue, relation) if options.band == "data" else None
    if measured:
        shape = _measured_shape(trace, measured)
    elif relation.deviation is not None:
        shape = _published_shape(trace, relation.deviation, catalogue)
    else:
        return None
    pen = _edge_pen(trace, shape.bars)
    fill = BAND_FILL if trace.rank == 0 and not shape.bars else None
    swatch = Swatch(trace.pen, bar=pen) if shape.bars else Swatch(trace.pen, fill=fill, edge=pen)
    entry = LegendEntry(swatch, rich(name, ", " if name else "", shape.size, shape.holds))
    parts = tuple(Band(lower, upper, fill, pen, shape.bars) for lower, upper in shape.edges)
    return DrawnBand(parts, entry, shape.size, shape.reach)


def measured_scatter(catalogue: Catalogue, relation: Relation) -> Scatter | None:
    """The scatter of a relation's units about it, or None if that cannot be measured.

    It cannot be measured if the relation gives some unit no positive estimate, and so no ratio.
    """
    with np.errstate(all="ignore"):
        found = scatter(catalogue, relation)
    return found if found and np.isfinite(found.factor) else None


def factor_text(factor: float) -> str:
    """A factor of scatter, as "×/÷ 1.12"."""
    decimals = 2 if factor >= _LEAST_TWO_DECIMAL_FACTOR else 3
    return f"×/÷{NO_BREAK}{factor:.{decimals}f}"


def share_text(share: float, count: int) -> str:
    """A share of some units, as "68 % of 120"."""
    return f"{100 * share:.0f}{NO_BREAK}% of{NO_BREAK}{count:,}"


def deviation_text(relation: Relation) -> str:
    """The published σ in the equation's own unit, as "±0.25 m". It is empty if there is none.

    A unit that only names a basis, such as m-kW, is left to the notes.
    """
    if relation.deviation is None:
        return ""
    value, unit = relation.deviation, relation.unit_of(relation.output).symbol
    number = f"{value:,.2f}" if round(value, 2) == value else trimmed(value, 3)
    return f"±{number}{NO_BREAK}{unit}" if unit and "-" not in unit else f"±{number}"


def _measured_shape(trace: Trace, measured: Scatter) -> _BandShape:
    line, y_factor = trace.line, (1, measured.factor)
    return _BandShape(
        edges=[(piece / y_factor, piece * y_factor) for piece in line.pieces],
        reach=np.concatenate([line.reach / y_factor, line.reach * y_factor]),
        size=f"±1σ: {factor_text(measured.factor)}",
        holds=_holds_text(measured.share, measured.count) or ", as stated",
    )


def _published_shape(trace: Trace, published: float, catalogue: Catalogue) -> _BandShape:
    """A band of constant width, or error bars if it would flare anywhere along the curve."""
    relation, line = trace.relation, trace.line
    output = relation.output
    deviation = published * relation.unit_of(output).factor / output.unit.factor
    bars = not _is_shallow(line.reach, deviation).all()
    if bars:
        edges = [_either_side(_bar_places(line.reach, deviation), deviation)]
        reach = np.concatenate(edges[0])
    else:
        edges = [_either_side(_with_many_points(piece), deviation) for piece in line.pieces]
        reach = np.concatenate(_either_side(line.reach, deviation))
    reach[:, 1] = reach[:, 1].clip(min=line.reach[:, 1].min() / _DEEPEST)
    count = int(trace.units.sound.sum()) if trace.units else None
    size = f"±1σ as published: {deviation_text(relation)}"
    holds = _holds_text(share_within_deviation(catalogue, relation), count)
    return _BandShape(edges, reach, size, holds, bars)


def _holds_text(share: float | None, count: int | None) -> str:
    return f", holds {share_text(share, count)}" if share is not None and count else ""


def _edge_pen(trace: Trace, bars: bool) -> Pen:
    colour = trace.pen.colour
    if bars or (trace.units and len(trace.units.rows) > CROWD):
        return Pen(_STRONG_EDGE, colour)
    if trace.rank == 0:
        return Pen(_TINTED_EDGE, colour)
    return Pen(_UNTINTED_EDGE, colour, trace.pen.dashes)


def _is_shallow(points: Array, deviation: float) -> NDArray[np.bool_]:
    """Whether a band of this half width stays above y / `_DEEPEST` at each point."""
    return points[:, 1] - deviation >= points[:, 1] / _DEEPEST


def _with_many_points(line: Array) -> Array:
    """Add points to a straight line, since a band of constant width is curved on log paper."""
    if len(line) > 2:
        return line
    return np.asarray(np.geomspace(line[0], line[1], _POINTS_ON_A_LINE))


def _bar_places(line: Array, deviation: float) -> Array:
    """Where error bars stand: at the line's middle if a bar is short there, and at its top."""
    points = _with_many_points(line)
    xs, ys = points.T
    # On a log axis the middle is where x² = first x × last x.
    off_middle = np.abs(np.log(xs**2 / (xs[0] * xs[-1])))
    middle, highest = points[[off_middle.argmin()]], points[[ys.argmax()]]
    return np.concatenate([middle[_is_shallow(middle, deviation)], highest])


def _either_side(points: Array, deviation: float) -> tuple[Array, Array]:
    """The points moved down and moved up by the deviation. The lower ones stay above zero."""
    shift = np.array([0, deviation])
    return np.maximum(points - shift, points * (1, _FLOOR)), points + shift

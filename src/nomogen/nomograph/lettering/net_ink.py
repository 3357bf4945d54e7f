"""The ink of a net: its families of curves with their values, and a network's squared paper."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nomogen.drawing.geometry import clipped_line, cross, inside, outside, stations
from nomogen.drawing.graduation.slide_rule import CLOSEST_TICKS, Rank, spaced_values
from nomogen.drawing.placement import Obstacles, upright_angle
from nomogen.drawing.scene import Box, Item, Label, Lines
from nomogen.drawing.style import CURVE, FRAME, MAJOR_GRID, MINOR_GRID, SMALL, WHITE, Pen
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.text import Text, rich
from nomogen.nomograph.layout import Diagram, PlacedNet
from nomogen.nomograph.lettering.headings import curves_title
from nomogen.nomograph.lettering.scale_ink import Ticks, ticks_of
from nomogen.nomograph.variables import Variable
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import Array, System

LABELLED, UNLABELLED = Pen(0.7), Pen(0.3)
_POINTS = 129
_OPENNESS = 2.1  # curves stand so many times as far apart as ticks would
_CLOSEST = 0.7  # mm; a curve stops where it would run into a more important one
_RULING = 5.0  # mm, of level lines that lead to a pivot line
_FEW_CURVES = 24
_SHORTEST_LABELLED = 9.0
_ALONG = np.linspace(0.04, 0.96, 24)


class _NetCurve(NamedTuple):
    """`text` is empty if it has no label. `points` are NaN where it is not drawn."""

    points: Array
    text: str
    variable: Variable | None


def net_ink(
    diagram: Diagram, net: PlacedNet, system: System, others: Sequence[Item], field: Box
) -> list[Item]:
    """Labels keep off the `others`, and the curves break for the labels."""
    box = diagram.box(net).grown(0 if net.walls else 5)
    families = net.line.variables[1:] if net.walls else net.line.variables
    curves = [curve for variable in families for curve in _family(diagram, net, variable, system)]
    if not families:
        curves = [_NetCurve(net.curves(None, [0], 4 * _POINTS)[0], "", None)]
    pieces = [pieces_within(curve.points, box) for curve in curves]
    ink = Obstacles(others, box if net.walls else field)
    labels = _labels(curves, pieces, ink, not net.walls)
    turned = [item for item in others if isinstance(item, Label) and item.angle]
    gaps = np.array([label.corners(0.45) for label in (*labels, *turned)]).reshape(-1, 4, 2)
    items: list[Item] = list(_paper(diagram, net, box)) if net.walls else []
    for curve, own in zip(curves, pieces, strict=True):
        pen = LABELLED if curve.text else UNLABELLED if families else CURVE
        items += [Lines.through(part, pen) for piece in own for part in outside(piece, gaps)]
    if not net.walls:
        ink.add(*items)
        labels += _grid_title(net, system, ink, field)
    return [*items, *labels]


def _grid_title(net: PlacedNet, system: System, ink: Obstacles, field: Box) -> list[Label]:
    """In the free place that is nearest to the grid, and over it rather than under."""
    xs, ys = np.meshgrid(
        np.arange(field.left, field.right, 4), np.arange(field.bottom, field.top, 3)
    )
    places = np.column_stack([xs.ravel(), ys.ravel()])
    costs = np.linalg.norm(places[:, None] - net.path, axis=2).min(axis=1)
    costs += 0.3 * np.abs(places[:, 0] - net.path[:, 0].mean()) - 0.25 * places[:, 1]
    titles = (
        curves_title(net, system, x, y, 45)
        for x, y in places[costs.round(6).argsort(kind="stable")]
    )
    return next((title for title in titles if all(ink.is_free(label, 2) for label in title)), [])


def family_ticks(diagram: Diagram, net: PlacedNet, variable: Variable, system: System) -> Ticks:
    """Those that a scale would have, were it as long as the net is wide."""
    tried = spaced_values(*variable.span, 65)
    curves = net.curves(variable, tried, 25)
    box = diagram.box(net).grown(4)
    widths = np.nan_to_num(_apart(curves[:-1], curves[1:]) * inside(curves[:-1], box))
    widths = np.minimum(widths, box.width)  # beside a pole, the next curve is endlessly far
    width = widths.max(axis=1) if net.walls else (widths.max(axis=1) + widths.mean(axis=1)) / 2
    along = np.concatenate([[0], np.cumsum(width + 1e-6)]) / _OPENNESS
    ticks = Ticks.along(variable, system, lambda values: np.interp(values, tried, along))
    ends = variable.quantity.shown(np.array(variable.span), system)
    # The first and last curves are at the very ends if those are round, and none crowds them.
    first, last = (
        end if math.isclose(end, float(f"{end:.3g}")) else nearest
        for end, nearest in zip(
            ends, ticks.shown[[0, -1]] if len(ticks.shown) > 1 else ends, strict=True
        )
    )
    shown = np.r_[first, ticks.shown, last]
    values = np.asarray(np.interp(shown, ends, variable.span))
    ranks, places = np.r_[Rank.MINOR, ticks.ranks, Rank.MINOR], np.interp(values, tried, along)
    kept = np.minimum(places - places[0], places[-1] - places) > CLOSEST_TICKS
    if not net.walls:  # two families cross, so a grid has fewer curves, and labels more of them
        kept &= (ranks < Rank.FINE) | (len(ranks) < _FEW_CURVES)
        ranks = np.where(ranks == Rank.MIDDLE, Rank.MINOR, ranks)
    kept[[0, -1]] = True
    return Ticks(values[kept], ranks[kept], shown[kept])


def _family(
    diagram: Diagram, net: PlacedNet, variable: Variable, system: System
) -> list[_NetCurve]:
    (values, ranks, shown), box = family_ticks(diagram, net, variable, system), diagram.box(net)
    points = net.curves(variable, values, _POINTS)
    drawn: list[int] = []
    for index in sorted(range(len(ranks)), key=lambda n: (0 < n < len(ranks) - 1, ranks[n])):
        if drawn:
            crowded = (_apart(points[[index]], points[drawn]) < _CLOSEST).any(axis=0)
            points[index, _at_the_ends(crowded | ~inside(points[index], box)) & crowded] = np.nan
        drawn.append(index)
    texts = (trimmed(v, 9) * bool(rank <= Rank.MINOR) for v, rank in zip(shown, ranks, strict=True))
    return [_NetCurve(own, text, variable) for own, text in zip(points, texts, strict=True)]


def _apart(curves: Array, others: Array) -> Array:
    """At right angles to the `curves`, from each of their points to its fellow on the `others`."""
    along = np.gradient(curves, axis=1)
    return np.asarray(np.abs(cross(along, others - curves)) / np.linalg.norm(along, axis=2))


def _at_the_ends(marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Those of the marked points that run unbroken from either end."""
    runs = np.logical_and.accumulate
    return np.asarray(runs(marked) | runs(marked[::-1])[::-1])


def pieces_within(points: Array, box: Box) -> list[Array]:
    """The parts in the box. A curve breaks where it has no value, or leaps across a pole."""
    finite = np.isfinite(points.sum(axis=1))
    leaps = np.abs(np.diff(points[:, 1])) > box.height
    breaks = np.flatnonzero(leaps | ~finite[1:] | ~finite[:-1]) + 1
    runs = (run for run in np.split(points, breaks) if len(run) > 1)
    return [piece for run in runs for piece in clipped_line(run, box) if _length(piece) > 1.5]


def _length(points: Array) -> float:
    return float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())


def _labels(
    curves: Sequence[_NetCurve], pieces: Sequence[list[Array]], ink: Obstacles, grid: bool
) -> list[Label]:
    """A grid's stand beyond the ends of their curves if they can, and name their quantity."""
    labels: list[Label] = []
    lines = Obstacles(Lines.through(piece) for own in pieces for piece in own)
    heavy = Obstacles(
        Lines.through(piece)
        for c, own in zip(curves, pieces, strict=True)
        if c.text
        for piece in own
    )
    for curve, own in zip(curves, pieces, strict=True):
        if not (curve.variable and curve.text and own):
            continue
        longest = max(own, key=_length)
        text = rich(symbol(curve.variable.quantity), f" = {curve.text}") if grid else curve.text
        label = ink.place((n for n in _beyond(longest, text) if grid and lines.is_free(n)), 0.6)
        if not label and _length(longest) > _SHORTEST_LABELLED:
            last = labels[-1] if labels else None
            label = ink.place(_upon(longest, text, heavy, last), 0.7)
        labels += [label] if label else []
    return labels


def _beyond(points: Array, text: Text) -> Iterator[Label]:
    for end, before in (points[[-1, -2]], points[[0, 1]]):
        way = (end - before) / np.linalg.norm(end - before)
        x, y = end + 1.2 * way
        angle = upright_angle(way)
        forwards = way @ (np.cos(np.radians(angle)), np.sin(np.radians(angle))) > 0
        yield Label(x, y, text, SMALL, "left" if forwards else "right", "middle", angle)


def _upon(points: Array, text: Text, heavy: Obstacles, last: Label | None) -> list[Label]:
    """Where no other labelled curve passes, and then in a row with the label before."""
    places, tangents = stations(points, _ALONG)
    labels = [
        Label(x, y, text, SMALL, "centre", "middle", upright_angle(way), ground=WHITE)
        for (x, y), way in zip(places, tangents, strict=True)
    ]
    normals = tangents[:, ::-1] * (1, -1)
    clear = [
        sum(not heavy.hits(_patch(p + side * d * n, t, n)) for side in (1, -1) for d in (1.3, 2.6))
        for p, t, n in zip(places, tangents, normals, strict=True)
    ]
    off_centre = np.abs(_ALONG - 0.6) * _length(points)
    stray = np.abs(((places - (last.x, last.y)) * tangents).sum(axis=1)) if last else off_centre
    costs = -25 * np.array(clear) + 0.75 * stray + 0.25 * off_centre
    return [labels[index] for index in np.argsort(costs.round(6), kind="stable")]


def _patch(middle: Array, along: Array, across: Array) -> Array:
    return np.asarray(middle + Box(-2, -0.65, 2, 0.65).corners() @ np.array([along, across]))


def _paper(diagram: Diagram, net: PlacedNet, box: Box) -> Iterator[Lines]:
    """Ruled from the ticks of the leading units, or evenly if it leads to a pivot line."""
    (isopleth,) = (isopleth for isopleth in diagram.isopleths if net.line in isopleth.lines)
    (upright,) = (line for line in isopleth.lines if line is not net.line)
    for line, axis in ((net.axis, 0), (upright, 1)):
        if line and line in diagram.scales:
            scale = diagram.scales[line]
            values, ranks, _ = ticks_of(scale, scale.marks.faces[-1])
            places = scale.points(values)[:, axis]
            room = np.minimum(
                np.abs(np.diff(places, prepend=-99)), np.abs(np.diff(places, append=-99))
            )
            light = (ranks == Rank.MIDDLE) | ((ranks == Rank.FINE) & (room > 1.9))
            rulings = {MINOR_GRID: places[light], MAJOR_GRID: places[ranks <= Rank.MINOR]}
        else:
            rulings = {
                MINOR_GRID: np.linspace(box.bottom, box.top, round(box.height / _RULING) + 1)
            }
        for pen, places in rulings.items():
            ends = np.tile(np.reshape(box, (2, 2)), (len(places), 1, 1))
            ends[:, :, axis] = places[:, None]
            yield Lines(ends, pen, backdrop=True)
    outlines = (diagram.outline(line) for line in (*diagram.scales, *diagram.pivots))
    drawn = np.array(
        [
            Box(*own.min(axis=0), *own.max(axis=0)).grown(0.01).corners()
            for own in outlines
            if len(own) == 2
        ]
    )
    yield from (
        Lines.through(bare, FRAME) for bare in outside(box.corners()[[0, 1, 2, 3, 0]], drawn)
    )

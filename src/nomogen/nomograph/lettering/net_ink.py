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
from nomogen.nomograph.forms import Line
from nomogen.nomograph.layout import Diagram, PlacedNet
from nomogen.nomograph.layout.scale_marks import LEFT
from nomogen.nomograph.lettering.headings import curves_title
from nomogen.nomograph.lettering.scale_ink import Ticks, ticks_of
from nomogen.nomograph.variables import Variable
from nomogen.relations.numbers import trimmed
from nomogen.relations.units import Array, System

LABELLED, UNLABELLED = Pen(0.7), Pen(0.3)
_POINTS = 129  # along each curve, so that it looks smooth in print
_TRIAL_CURVES, _TRIAL_POINTS = 65, 25  # for measuring how far apart the curves of a family lie
_OPENNESS = 2.1  # curves stand so many times as far apart as ticks would
_FEW_CURVES = 24  # a grid with fewer keeps its finest ones
_ALONG = np.linspace(0.04, 0.96, 24)  # shares of a curve at which its label is tried
_BEST_SHARE = 0.6  # a little past the middle

# Lengths in mm, chosen by eye.
_CLOSEST = 0.7  # a curve stops where it would run into a more important one
_SHORTEST_PIECE, _SHORTEST_LABELLED = 1.5, 9.0  # worth drawing, and able to carry a label
_GRID_MARGIN = 5  # round a grid's outline, which has few points, so that no curve is cut off
_MEASURED_MARGIN = 4  # round a net, within which the spacing of its curves counts
_RULING = 5.0  # between the horizontal lines that lead to a pivot line
_ROOM_FOR_FINE_RULING = 1.9  # to the next line on each side
_BREAK = 0.45  # round a label, where curves are not drawn
_END_GAP = 1.2  # from the end of a curve to its label
_END_CLEARANCE, _CURVE_CLEARANCE, _TITLE_CLEARANCE = 0.6, 0.7, 2  # round each kind of label
_TITLE_MEASURE = 45  # a grid's title is wrapped to this width, so that it finds room
_TITLE_STEPS = (4, 3)  # across and up, between the places tried for a grid's title
_PATCH = Box(-2, -0.65, 2, 0.65)  # a strip beside a label that no labelled curve should cross
_PATCH_OFFSETS = (1.3, -1.3, 2.6, -2.6)

# Costs of a place, in mm of distance.
_OFF_CENTRE_TITLE, _TITLE_HEIGHT_BONUS = 0.3, 0.25  # for each mm across, and each mm up
_CLEAR_PATCH_BONUS = 25  # so large that a clear place beats one that is merely in a row
_OUT_OF_ROW, _OFF_CENTRE = 0.75, 0.25  # for each mm from the last label, and from the best share


class _NetCurve(NamedTuple):
    """One curve of a net. Its `points` are NaN where it is not drawn, and `text` may be empty."""

    points: Array
    text: str
    variable: Variable | None


def net_ink(
    diagram: Diagram, net: PlacedNet, system: System, others: Sequence[Item], area: Box
) -> list[Item]:
    """Draws a network or a grid. Labels keep off the `others`, and curves break for labels."""
    box = diagram.box(net).grown(0 if net.is_network else _GRID_MARGIN)
    if net.families:
        curves = [curve for v in net.families for curve in _family(diagram, net, v, system)]
    else:
        curves = [_NetCurve(net.spaced_curves(None, 1, 4 * _POINTS)[0], "", None)]
    pieces = [pieces_within(curve.points, box) for curve in curves]
    ink = Obstacles(others, box if net.is_network else area)
    labels = _labels(curves, pieces, ink, is_grid=not net.is_network)
    rotated = [item for item in others if isinstance(item, Label) and item.angle]
    gaps = np.array([label.corners(_BREAK) for label in (*labels, *rotated)]).reshape(-1, 4, 2)
    items: list[Item] = list(_paper(diagram, net, box)) if net.is_network else []
    for curve, own in zip(curves, pieces, strict=True):
        pen = _pen(curve)
        items += [Lines.through(part, pen) for piece in own for part in outside(piece, gaps)]
    if not net.is_network:
        ink.add(*items)
        labels += _grid_title(net, system, ink, area)
    return [*items, *labels]


def _pen(curve: _NetCurve) -> Pen:
    if curve.variable is None:
        return CURVE
    return LABELLED if curve.text else UNLABELLED


def _grid_title(net: PlacedNet, system: System, ink: Obstacles, area: Box) -> list[Label]:
    """A grid's title, in the nearest free place, and over the grid rather than under it."""
    across, up = _TITLE_STEPS
    xs, ys = np.meshgrid(
        np.arange(area.left, area.right, across), np.arange(area.bottom, area.top, up)
    )
    places = np.column_stack([xs.ravel(), ys.ravel()])
    costs = np.linalg.norm(places[:, None] - net.path, axis=2).min(axis=1)
    off_centre = np.abs(places[:, 0] - net.path[:, 0].mean())
    costs += _OFF_CENTRE_TITLE * off_centre - _TITLE_HEIGHT_BONUS * places[:, 1]
    for x, y in places[costs.round(6).argsort(kind="stable")]:
        title = curves_title(net, system, x, y, _TITLE_MEASURE)
        if all(ink.is_free(label, _TITLE_CLEARANCE) for label in title):
            return title
    return []


def family_ticks(diagram: Diagram, net: PlacedNet, variable: Variable, system: System) -> Ticks:
    """The values that get a curve: the ticks of a scale that is as long as the family is wide."""
    tried = spaced_values(*variable.span, _TRIAL_CURVES)
    along = _distances_across(diagram, net, net.curves(variable, tried, _TRIAL_POINTS)) / _OPENNESS
    ticks = Ticks.along(variable, system, lambda values: np.interp(values, tried, along))
    # The first and last curves are at the very ends if those are round, and none crowds them.
    ends = variable.quantity.shown(np.array(variable.span), system)
    outer_ticks = ticks.shown[[0, -1]] if len(ticks.shown) > 1 else ends
    first, last = (
        end if math.isclose(end, float(f"{end:.3g}")) else tick
        for end, tick in zip(ends, outer_ticks, strict=True)
    )
    shown = np.r_[first, ticks.shown, last]
    values = np.asarray(np.interp(shown, ends, variable.span))
    ranks, places = np.r_[Rank.MINOR, ticks.ranks, Rank.MINOR], np.interp(values, tried, along)
    kept = np.minimum(places - places[0], places[-1] - places) > CLOSEST_TICKS
    if not net.is_network:  # two families cross, so a grid has fewer curves, and labels more
        kept &= (ranks < Rank.FINE) | (len(ranks) < _FEW_CURVES)
        ranks = np.where(ranks == Rank.MIDDLE, Rank.MINOR, ranks)
    kept[[0, -1]] = True
    return Ticks(values[kept], ranks[kept], shown[kept])


def _distances_across(diagram: Diagram, net: PlacedNet, curves: Array) -> Array:
    """The distance in mm from the first curve to each, adding up the gaps between neighbours.

    A network counts each gap at its widest. A grid takes the mean of its widest and its average.
    """
    box = diagram.box(net).grown(_MEASURED_MARGIN)
    gaps = np.where(inside(curves[:-1], box), _apart(curves[:-1], curves[1:]), 0)
    gaps = np.minimum(np.nan_to_num(gaps), box.width)  # beside a pole, a gap has no bound
    steps = gaps.max(axis=1) if net.is_network else (gaps.max(axis=1) + gaps.mean(axis=1)) / 2
    return np.concatenate([[0], np.cumsum(steps + 1e-6)])  # the distance must always grow


def _family(
    diagram: Diagram, net: PlacedNet, variable: Variable, system: System
) -> list[_NetCurve]:
    """The curves of one variable. Where they converge, the less important ones stop short."""
    (values, ranks, shown), box = family_ticks(diagram, net, variable, system), diagram.box(net)
    points = net.curves(variable, values, _POINTS)
    last = len(ranks) - 1
    outermost_then_by_rank = sorted(range(len(ranks)), key=lambda n: (0 < n < last, ranks[n]))
    drawn: list[int] = []
    for index in outermost_then_by_rank:
        if drawn:
            crowded = (_apart(points[[index]], points[drawn]) < _CLOSEST).any(axis=0)
            points[index, _at_the_ends(crowded | ~inside(points[index], box)) & crowded] = np.nan
        drawn.append(index)
    return [
        _NetCurve(own, trimmed(value, 9) if rank <= Rank.MINOR else "", variable)
        for own, value, rank in zip(points, shown, ranks, strict=True)
    ]


def _apart(curves: Array, others: Array) -> Array:
    """The distance from each point of the `curves` to the `others`, at right angles to them."""
    along = np.gradient(curves, axis=1)
    return np.asarray(np.abs(cross(along, others - curves)) / np.linalg.norm(along, axis=2))


def _at_the_ends(marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Those of the marked points that run unbroken from either end."""
    runs = np.logical_and.accumulate
    return np.asarray(runs(marked) | runs(marked[::-1])[::-1])


def pieces_within(points: Array, box: Box) -> list[Array]:
    """The parts of a curve in the box. It breaks where it has no value, or leaps across a pole."""
    finite = np.isfinite(points.sum(axis=1))
    leaps = np.abs(np.diff(points[:, 1])) > box.height
    breaks = np.flatnonzero(leaps | ~finite[1:] | ~finite[:-1]) + 1
    runs = (run for run in np.split(points, breaks) if len(run) > 1)
    pieces = (piece for run in runs for piece in clipped_line(run, box))
    return [piece for piece in pieces if _length(piece) > _SHORTEST_PIECE]


def _length(points: Array) -> float:
    return float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())


def _labels(
    curves: Sequence[_NetCurve], pieces: Sequence[list[Array]], ink: Obstacles, is_grid: bool
) -> list[Label]:
    """The labels of the curves, each on its longest piece.

    In a grid they name their quantity, and stand beyond the ends of their curves if they can.
    """
    labelled = [(curve, own) for curve, own in zip(curves, pieces, strict=True) if curve.text]
    all_curves = Obstacles(Lines.through(piece) for own in pieces for piece in own)
    heavy_curves = Obstacles(Lines.through(piece) for _, own in labelled for piece in own)
    labels: list[Label] = []
    for curve, own in labelled:
        if not (curve.variable and own):
            continue
        longest = max(own, key=_length)
        text: Text = curve.text
        label = None
        if is_grid:
            text = rich(symbol(curve.variable.quantity), f" = {curve.text}")
            label = ink.place(filter(all_curves.is_free, _beyond(longest, text)), _END_CLEARANCE)
        if not label and _length(longest) > _SHORTEST_LABELLED:
            last = labels[-1] if labels else None
            label = ink.place(_upon(longest, text, heavy_curves, last), _CURVE_CLEARANCE)
        if label:
            labels.append(label)
    return labels


def _beyond(points: Array, text: Text) -> Iterator[Label]:
    """Yields a place for a label beyond each end of a curve, in line with it."""
    for end, before in (points[[-1, -2]], points[[0, 1]]):
        way = (end - before) / np.linalg.norm(end - before)
        x, y = end + _END_GAP * way
        angle = upright_angle(way)
        forwards = way @ (np.cos(np.radians(angle)), np.sin(np.radians(angle))) > 0
        yield Label(x, y, text, SMALL, "left" if forwards else "right", "middle", angle)


def _upon(points: Array, text: Text, heavy_curves: Obstacles, last: Label | None) -> list[Label]:
    """Places for a label on its curve, with the best first.

    The best have no other labelled curve nearby, and then stand in a row with the `last` label.
    """
    places, tangents = stations(points, _ALONG)
    labels = [
        Label(x, y, text, SMALL, "centre", "middle", upright_angle(way), ground=WHITE)
        for (x, y), way in zip(places, tangents, strict=True)
    ]
    clear = [
        _clear_patches(*station, heavy_curves) for station in zip(places, tangents, strict=True)
    ]
    off_centre = np.abs(_ALONG - _BEST_SHARE) * _length(points)
    stray = np.abs(((places - (last.x, last.y)) * tangents).sum(axis=1)) if last else off_centre
    costs = -_CLEAR_PATCH_BONUS * np.array(clear) + _OUT_OF_ROW * stray + _OFF_CENTRE * off_centre
    return [labels[index] for index in np.argsort(costs.round(6), kind="stable")]


def _clear_patches(place: Array, along: Array, curves: Obstacles) -> int:
    """How many of the strips on both sides of a place no curve crosses."""
    across = np.array([along[1], -along[0]])
    patch = _PATCH.corners() @ np.array([along, across])
    return sum(not curves.hits(place + offset * across + patch) for offset in _PATCH_OFFSETS)


def _paper(diagram: Diagram, net: PlacedNet, box: Box) -> Iterator[Lines]:
    """Yields a network's ruled lines, and then the parts of its border that no scale draws."""
    (isopleth,) = (isopleth for isopleth in diagram.isopleths if net.line in isopleth.lines)
    (upright,) = (line for line in isopleth.lines if line is not net.line)
    for line, axis in ((net.axis, 0), (upright, 1)):
        for pen, places in _rulings(diagram, line, axis, box).items():
            ends = np.tile(np.reshape(box, (2, 2)), (len(places), 1, 1))
            ends[:, :, axis] = places[:, None]
            yield Lines(ends, pen, backdrop=True)
    outlines = (diagram.outline(line) for line in (*diagram.scales, *diagram.pivots))
    straight = (Box(*own.min(axis=0), *own.max(axis=0)) for own in outlines if len(own) == 2)
    drawn = np.array([thin.grown(0.01).corners() for thin in straight])
    border = box.corners()[[0, 1, 2, 3, 0]]
    for part in outside(border, drawn):
        yield Lines.through(part, FRAME)


def _rulings(diagram: Diagram, line: Line | None, axis: int, box: Box) -> dict[Pen, Array]:
    """The x (axis 0) or the y (axis 1) of the lines that each pen rules from an edge.

    They come from the ticks of the leading units, or are evenly spaced along a pivot line.
    """
    if line is None or line not in diagram.scales:
        return {MINOR_GRID: np.linspace(box.bottom, box.top, round(box.height / _RULING) + 1)}
    scale = diagram.scales[line]
    values, ranks, _ = ticks_of(scale, scale.marks.units_by_side[LEFT])
    places = scale.points(values)[:, axis]
    gaps = np.abs(np.diff(places, prepend=np.inf, append=np.inf))
    room = np.minimum(gaps[:-1], gaps[1:])
    light = (ranks == Rank.MIDDLE) | ((ranks == Rank.FINE) & (room > _ROOM_FOR_FINE_RULING))
    return {MINOR_GRID: places[light], MAJOR_GRID: places[ranks <= Rank.MINOR]}

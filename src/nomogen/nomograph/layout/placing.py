"""From a form to its diagram in a frame."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from nomogen.drawing.scene import Box
from nomogen.nomograph import ranges
from nomogen.nomograph.forms import (
    Determinant,
    Form,
    Line,
    Mean,
    Network,
    Pair,
    alignment,
    isopleths_towards,
)
from nomogen.nomograph.forms.alignment import Locus, Upright, after
from nomogen.nomograph.forms.draft import answer_last, leveller
from nomogen.nomograph.layout import scale_marks
from nomogen.nomograph.layout.arrangement import PlacedDraft, arrange
from nomogen.nomograph.layout.diagram import Diagram, PlacedNet, Scale
from nomogen.nomograph.layout.legibility import Legibility
from nomogen.nomograph.layout.page import NARROW
from nomogen.nomograph.layout.perspective import beside, filling_the_frame
from nomogen.nomograph.layout.scale_groups import place_scale_groups
from nomogen.nomograph.layout.scale_marks import LEFT, RIGHT, Detail, ScaleMarks
from nomogen.nomograph.variables import Answer, Samples, Variable, count_of, first_of
from nomogen.relations.units import Array, System

_SAMPLE_COUNT = 40  # at which every trial perspective is scored; more would only be slower
_DETERMINANT_DETAILS = (scale_marks.WITHOUT_POLES, scale_marks.COMPACT, scale_marks.LEAN)
_SMALL_TYPE_DETAILS = _DETERMINANT_DETAILS[1:]

# Shares of the page's width, chosen by eye. An upright scale takes 1, and the gap after it 0.3.
_ROOM_FOR = {Determinant: 2.4, Network: 3.2}
_ROOM_FOR_A_SCALE, _ROOM_FOR_A_GAP = 1.3, 0.3  # the first includes the second
_SQUEEZES = (1.0, 0.82, 0.66)  # of the pairs' room, tried until the upright scales have both units

_INSET = 0.015  # of a network's height, so that its outermost curves have room for labels
_NARROWEST_NETWORK = 35.0  # mm; a narrower one has no room to label its curves
_CORNER = 1.0  # mm beside a network for the end labels of its axis, beyond half their width


class _Pivot(NamedTuple):
    """The pivot line that joins a pair to the rest of a diagram."""

    line: Line
    x: float


@dataclass(frozen=True, eq=False)
class FormPlacer:
    """Places the forms of one problem in a frame.

    `leading` is the first system of units, and the `gauged` answers need room for a scatter gauge.
    """

    frame: Box
    samples: Samples
    leading: System
    gauged: Collection[Answer]

    def place(self, form: Form) -> Diagram | None:
        """The form's diagram, or None if its scales cannot be set apart."""
        if form.groups:
            return place_scale_groups(form.groups, self.frame, cache(self._marks))
        if form.drafts and form.parts:
            return self._with_pairs(form)
        if form.drafts:
            arrangement = arrange(form.drafts, self.frame.width, self._marks)
            return self._upright(arrangement, self.frame.left) if arrangement else None
        details = _SMALL_TYPE_DETAILS if self.frame.width < NARROW else _DETERMINANT_DETAILS
        if len(form.parts) == 1:
            return self._part(form.parts[0], self.frame, details)
        return self._two_pairs(form, details)

    def _marks(self, variable: Variable, detail: Detail) -> ScaleMarks:
        return ScaleMarks(variable, detail, self.leading, variable in self.gauged)

    def _upright(self, arrangement: PlacedDraft, left: float) -> Diagram:
        """The diagram of upright scales and diagonals, whose places are measured from `left`."""
        draft, frame = arrangement.draft, self.frame

        def upright(line: Line) -> Upright:
            return Upright(left + arrangement.places[line], frame.bottom, frame.top)

        loci: dict[Line, Locus] = {}
        for joint in draft.joints:
            first, second = upright(joint.first), upright(joint.second)
            if isinstance(joint, Mean):
                found = alignment.weighted_mean(first, second, joint.share)
            else:
                found = alignment.product(first, second, joint.gain, joint.shift, joint.span)
            loci.update(zip((joint.first, joint.second, joint.placed), found, strict=True))
        scales = {}
        for line in draft.lines:
            if line.variable:
                locus = loci.get(line) or alignment.single(upright(line))
                locus = after(locus, line.level) if line.level else locus
                scales[line] = Scale(line, self._marks(line.variable, arrangement.detail), locus)
        pivots = {line: upright(line).x for line in draft.lines if not line.variable}
        return Diagram(scales, draft.isopleths, frame.bottom, frame.top, arrangement.gap, pivots)

    def _two_pairs(self, form: Form, details: tuple[Detail, ...]) -> Diagram | None:
        """The diagram of two parts that share a pivot line, in the middle of the frame."""
        left_part, right_part = form.parts
        pair = _pair_of(left_part)
        pivot = Line(None, leveller(np.asarray, pair.span), pair)
        middle = (self.frame.left + self.frame.right) / 2
        core = Diagram({}, (), self.frame.bottom, self.frame.top, np.inf, {pivot: middle})
        return self._flanked(core, [(right_part, pivot, RIGHT), (left_part, pivot, LEFT)], details)

    def _with_pairs(self, form: Form) -> Diagram | None:
        """The diagram of upright scales with a strip at one side for each pair.

        The first pair is on the left, unless it holds the answer. A second is on the right.
        """
        assert form.drafts
        pairs = list(map(_pair_of, form.parts))
        sides = [RIGHT if number > 0 or p.has_answer else LEFT for number, p in enumerate(pairs)]
        edges = {pair: 0 if side == LEFT else 1 for pair, side in zip(pairs, sides, strict=True)}
        rooms = [_ROOM_FOR[type(part)] for part in form.parts]
        upright_count = len(self.samples) - 2 * len(pairs)
        total_room = sum(rooms) + _ROOM_FOR_A_SCALE * upright_count - _ROOM_FOR_A_GAP
        for squeeze in _SQUEEZES:
            unit = squeeze * self.frame.width / total_room
            width = self.frame.width - unit * sum(rooms)
            arrangement = arrange(form.drafts, width, self._marks, edges)
            if arrangement and arrangement.detail.both_units:
                break
        if not arrangement:
            return None
        left = unit * rooms[0] if sides[0] == LEFT else 0.0
        diagram = self._upright(arrangement, self.frame.left + left)
        has_small_type = arrangement.detail.type_size < _DETERMINANT_DETAILS[0].type_size
        details = _SMALL_TYPE_DETAILS if has_small_type else _DETERMINANT_DETAILS
        lines = (next(line for line in diagram.pivots if line.pair is pair) for pair in pairs)
        return self._flanked(diagram, list(zip(form.parts, lines, sides, strict=True)), details)

    def _flanked(
        self,
        diagram: Diagram,
        parts: list[tuple[Determinant | Network, Line, int]],
        details: tuple[Detail, ...],
    ) -> Diagram | None:
        """Adds each part to the diagram, on the given side of its pivot line."""
        for part, line, side in parts:
            x = diagram.pivots[line]
            strip = self.frame._replace(left=x) if side == RIGHT else self.frame._replace(right=x)
            added = self._part(part, strip, details, _Pivot(line, x))
            if added is None:
                return None
            diagram = _joined(diagram, added)
        return diagram

    def _part(
        self,
        part: Determinant | Network,
        frame: Box,
        details: tuple[Detail, ...],
        pivot: _Pivot | None = None,
    ) -> Diagram | None:
        """The diagram of one determinant or network, at the first of the `details` that fits."""
        details = tuple(replace(detail, synchronous=False) for detail in details)
        if isinstance(part, Network):
            return self._network(part, frame, details[0], pivot)
        found = filter(None, (self._determinant(part, frame, detail, pivot) for detail in details))
        return next(found, None)

    def _height(self, pivot: Line, values: Array) -> Array:
        """The y of a pair's values on its pivot line."""
        assert pivot.level
        return np.asarray(self.frame.bottom + pivot.level(values) * self.frame.height)

    def _determinant(
        self, determinant: Determinant, frame: Box, detail: Detail, pivot: _Pivot | None
    ) -> Diagram | None:
        """The diagram of a determinant in its best perspective, or None if lettering overlaps."""
        scale_lines = [line for line in determinant.rows if len(line.variables) == 1]
        grid_lines = [line for line in determinant.rows if len(line.variables) > 1]
        marks = {line: self._marks(line.variables[0], detail) for line in scale_lines}
        reach = {
            line: marks[line].lettered if line in marks else (0.0, 0.0) for line in determinant.rows
        }
        one_sided = [line for line in scale_lines if len(marks[line].units_by_side) == 1]
        in_order = answer_last(determinant.rows)
        ordered = Determinant({line: determinant.rows[line] for line in in_order})
        legibility = Legibility(ordered, _thinned(self.samples), reach, one_sided, frame)
        if pivot:
            view = beside(legibility, pivot.x, partial(self._height, pivot.line))
        else:
            view = filling_the_frame(legibility)
        if view is None or view.gap < 0:
            return None
        marks |= {line: replace(marks[line], lone_side=RIGHT) for line in view.flipped}
        loci = _loci(determinant, view.matrix)
        lines = [pivot.line if pivot and line.pair else line for line in in_order]
        return Diagram(
            scales={line: Scale(line, marks[line], loci[line]) for line in marks},
            isopleths=tuple(isopleths_towards(lines[-1], [lines])),
            bottom=frame.bottom,
            top=frame.top,
            gap=view.gap,
            nets={line: PlacedNet(line, loci[line]) for line in grid_lines},
            fitted=determinant.fitted,
        )

    def _network(
        self, network: Network, frame: Box, detail: Detail, pivot: _Pivot | None
    ) -> Diagram | None:
        """The diagram of a network, or None if it would be too narrow.

        The leading units are on the left and at the bottom, and any others are opposite them.
        """
        net, upright = network.net, pivot.line if pivot else network.upright
        across_marks = self._edge_marks(net.variables[0], detail)
        upright_marks = self._edge_marks(upright.variable, detail) if upright.variable else {}
        corner = max(marks.half_label for marks in across_marks.values()) + _CORNER

        def inside(edge: float, side: int) -> float:
            if pivot and edge == pivot.x:
                return edge
            lettering = upright_marks[side].reach.on(side) if side in upright_marks else 0
            return edge - side * max(corner, lettering)

        left, right = inside(frame.left, LEFT), inside(frame.right, RIGHT)
        if right - left < _NARROWEST_NETWORK:
            return None

        def x(values: Array) -> Array:
            return left + (right - left) * ranges.share(net.variables[0].span, values)

        def y(values: Array) -> Array:
            if upright.variable:
                shares = ranges.share(upright.variable.span, values)
                return frame.bottom + frame.height * (_INSET + (1 - 2 * _INSET) * shares)
            return self._height(upright, values)

        scales, axes = [], []
        for side, marks in upright_marks.items():
            line, edge = (upright, left) if side == LEFT else (Line(marks.variable), right)
            scales.append(Scale(line, marks, _along(_constant(edge), y)))
        for side, marks in across_marks.items():
            edge = frame.bottom if side == LEFT else frame.top
            axes.append(Scale(Line(marks.variable), marks, _along(x, _constant(edge))))
        locus = _along(lambda *values: x(values[0]), after(y, network.height))
        goal = net if net.has_answer else upright
        return Diagram(
            scales={scale.line: scale for scale in (*scales, *axes)},
            isopleths=tuple(isopleths_towards(goal, [(net, upright)])),
            bottom=frame.bottom,
            top=frame.top,
            gap=0.0,
            nets={net: PlacedNet(net, locus, (left, right), axes[0].line)},
        )

    def _edge_marks(self, variable: Variable, detail: Detail) -> Mapping[int, ScaleMarks]:
        """A scale's lettering, divided between two opposite edges of a network."""
        marks = self._marks(variable, detail)
        return {side: replace(marks, edge_side=side) for side in marks.units_by_side}


def _loci(determinant: Determinant, matrix: Array) -> dict[Line, Locus]:
    """The locus of each line of a determinant, in the perspective of this matrix."""
    rows = [after(lambda r: r @ matrix.T, own) for own in determinant.rows.values()]
    if determinant.fitted:
        loci = [after(lambda r: r[:, :2] / r[:, 2:], row) for row in rows]
    else:
        # PyNomo wants a range even for a pivot line, which has no variable.
        spans = ([v.span for v in line.variables] or [(0.0, 1.0)] for line in determinant.rows)
        loci = alignment.determinant(list(zip(rows, spans, strict=True)))
    return dict(zip(determinant.rows, loci, strict=True))


def _pair_of(part: Determinant | Network) -> Pair:
    lines = part.rows if isinstance(part, Determinant) else (part.upright,)
    return next(line.pair for line in lines if line.pair)


def _joined(core: Diagram, part: Diagram) -> Diagram:
    """The two diagrams as one, with their isopleths in the order that leads to the answer."""
    aligned = [isopleth.lines for isopleth in (*core.isopleths, *part.isopleths)]
    ends = [line for lines in aligned for line in lines if line.has_answer]
    goal = next((line for line in ends if line.variable), ends[0])
    return replace(
        core,
        scales={**core.scales, **part.scales},
        nets={**core.nets, **part.nets},
        isopleths=tuple(isopleths_towards(goal, aligned)),
        gap=min(core.gap, part.gap or core.gap),  # a network has no gap of its own
        fitted=core.fitted or part.fitted,
    )


def _thinned(samples: Samples) -> Samples:
    """A few samples, without the corners, which would count for too much among so few."""
    corners = min(2 ** (len(samples) - 1), count_of(samples) // 4)
    inner = {variable: values[corners:] for variable, values in samples.items()}
    return first_of(inner, _SAMPLE_COUNT)


def _along(x: Callable[..., Array | float], y: Callable[..., Array | float]) -> Locus:
    return lambda *values: np.column_stack(np.broadcast_arrays(x(*values), y(*values)))


def _constant(coordinate: float) -> Callable[..., float]:
    return lambda _: coordinate

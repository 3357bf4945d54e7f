"""From a form to its diagram in a frame."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial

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
from nomogen.nomograph.forms.draft import leveller
from nomogen.nomograph.layout import scale_marks
from nomogen.nomograph.layout.arrangement import Spacing, arrange
from nomogen.nomograph.layout.diagram import Diagram, PlacedNet, Scale
from nomogen.nomograph.layout.legibility import Legibility
from nomogen.nomograph.layout.page import NARROW
from nomogen.nomograph.layout.perspective import beside, filling_the_frame
from nomogen.nomograph.layout.scale_groups import place_scale_groups
from nomogen.nomograph.layout.scale_marks import Detail, ScaleMarks
from nomogen.nomograph.variables import Answer, Samples, Variable, first_of
from nomogen.relations.units import Array, System

_SAMPLE_COUNT = 40
_ROOM_FOR = {Determinant: 2.4, Network: 3.2}  # across the page, where an upright scale takes 1
_DETERMINANT_DETAILS = (scale_marks.WITHOUT_POLES, scale_marks.COMPACT, scale_marks.LEAN)
_INSET = 0.015  # of a network's height, so that its outermost curves have room for labels
_NARROWEST_NETWORK = 35.0
_CORNER = 1.0  # kept beside a network for the first and last labels of its axis, beyond their half


@dataclass(frozen=True, eq=False)
class FormPlacer:
    frame: Box
    samples: Samples
    leading: System
    gauged: Collection[Answer]

    def place(self, form: Form) -> Diagram | None:
        """None if the scales cannot be set apart."""
        details = _DETERMINANT_DETAILS[self.frame.width < NARROW :]
        if form.groups:
            return place_scale_groups(form.groups, self.frame, cache(self._marks))
        if form.drafts and form.parts:
            return self._with_pairs(form)
        if form.drafts:
            arrangement = arrange(form.drafts, self.frame.width, self._marks)
            return self._upright(arrangement, self.frame.left) if arrangement else None
        if len(form.parts) == 1:
            return self._part(form.parts[0], self.frame, details)
        pair = _pair_of(form.parts[0])
        pivot, middle = (
            Line(None, leveller(np.asarray, pair.span), pair),
            sum(self.frame[::2]) / 2,
        )
        core = Diagram({}, (), self.frame.bottom, self.frame.top, np.inf, {pivot: middle})
        return self._flanked(core, [(form.parts[side], pivot, side) for side in (1, 0)], details)

    def _marks(self, variable: Variable, detail: Detail) -> ScaleMarks:
        return ScaleMarks(variable, detail, self.leading, variable in self.gauged)

    def _upright(self, arrangement: Spacing, left: float) -> Diagram:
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
        pivot = {line: upright(line).x for line in draft.lines if not line.variable}
        return Diagram(scales, draft.isopleths, frame.bottom, frame.top, arrangement.gap, pivot)

    def _with_pairs(self, form: Form) -> Diagram | None:
        """Each pair takes a strip at one side: the right for the answer's, or for a second."""
        assert form.drafts
        pairs = list(map(_pair_of, form.parts))
        sides = [int(index > 0 or pair.has_answer) for index, pair in enumerate(pairs)]
        edges = dict(zip(pairs, sides, strict=True))
        rooms = [_ROOM_FOR[type(part)] for part in form.parts]
        own = len(self.samples) - 2 * len(rooms)
        for squeeze in (1.0, 0.82, 0.66):
            unit = squeeze * self.frame.width / (sum(rooms) + 1.3 * own - 0.3)
            left = unit * rooms[0] * (sides[0] == 0)
            width = self.frame.width - unit * sum(rooms)
            arrangement = arrange(form.drafts, width, self._marks, edges)
            if arrangement and (arrangement.detail.both_units or squeeze < 0.7):
                break
        if not arrangement:
            return None
        diagram = self._upright(arrangement, self.frame.left + left)
        details = _DETERMINANT_DETAILS[
            arrangement.detail.type_size < _DETERMINANT_DETAILS[0].type_size :
        ]
        lines = (next(line for line in diagram.pivots if line.pair is pair) for pair in pairs)
        return self._flanked(diagram, list(zip(form.parts, lines, sides, strict=True)), details)

    def _flanked(
        self,
        diagram: Diagram,
        parts: list[tuple[Determinant | Network, Line, int]],
        details: tuple[Detail, ...],
    ) -> Diagram | None:
        """With each part to the left (0) or the right (1) of its pivot line."""
        for part, pivot, side in parts:
            x = diagram.pivots[pivot]
            strip = self.frame._replace(**{"left" if side else "right": x})
            if not (added := self._part(part, strip, details, (pivot, x))):
                return None
            diagram = _joined(diagram, added)
        return diagram

    def _part(
        self,
        part: Determinant | Network,
        frame: Box,
        details: tuple[Detail, ...],
        pivot: tuple[Line, float] | None = None,
    ) -> Diagram | None:
        details = tuple(replace(detail, synchronous=False) for detail in details)
        if isinstance(part, Network):
            return self._network(part, frame, details[0], pivot)
        found = filter(None, (self._determinant(part, frame, detail, pivot) for detail in details))
        return next(found, None)

    def _height(self, pivot: Line, values: Array) -> Array:
        assert pivot.level
        return np.asarray(self.frame.bottom + pivot.level(values) * self.frame.height)

    def _determinant(
        self, determinant: Determinant, frame: Box, detail: Detail, pivot: tuple[Line, float] | None
    ) -> Diagram | None:
        marks = {
            n: self._marks(n.variables[0], detail)
            for n in determinant.rows
            if len(n.variables) == 1
        }
        reach = {
            line: marks[line].lettered if line in marks else (0.0, 0.0) for line in determinant.rows
        }
        lone = [line for line, own in marks.items() if len(own.faces) == 1]
        read_last = sorted(determinant.rows, key=lambda n: bool(n.variable and n.has_answer))
        ordered = Determinant({line: determinant.rows[line] for line in read_last})
        judge = Legibility(ordered, _thinned(self.samples), reach, lone, frame)
        if pivot:
            view = beside(judge, pivot[1], partial(self._height, pivot[0]))
        else:
            view = filling_the_frame(judge)
        if view is None or view.gap < 0:
            return None
        marks |= {line: replace(marks[line], lone=1) for line in view.turned}
        rows = {
            line: after(lambda r: r @ view.matrix.T, own) for line, own in determinant.rows.items()
        }
        if determinant.fitted:
            loci = [after(lambda r: r[:, :2] / r[:, 2:], row) for row in rows.values()]
        else:
            spans = ([v.span for v in line.variables] or [(0.0, 1.0)] for line in rows)
            loci = alignment.determinant(list(zip(rows.values(), spans, strict=True)))
        placed = dict(zip(rows, loci, strict=True))
        lines = [pivot[0] if pivot and line.pair else line for line in read_last]
        return Diagram(
            scales={line: Scale(line, marks[line], placed[line]) for line in marks},
            isopleths=tuple(isopleths_towards(lines[-1], [lines])),
            bottom=frame.bottom,
            top=frame.top,
            gap=view.gap,
            nets={line: PlacedNet(line, placed[line]) for line in rows if line.variables[1:]},
            fitted=determinant.fitted,
        )

    def _network(
        self, network: Network, frame: Box, detail: Detail, pivot: tuple[Line, float] | None
    ) -> Diagram | None:
        """The leading units are on the left and at the foot, and any others opposite them."""
        net, upright = network.net, pivot[0] if pivot else network.upright
        across = self._faces(net.variables[0], detail)
        sides = self._faces(upright.variable, detail) if upright.variable else {}
        corner = max(marks.half_label for marks in across.values()) + _CORNER
        left, right = (
            edge if pivot and edge == pivot[1]
            else edge - side * max(corner, sides[side].reach[side > 0] if side in sides else 0)
            for side, edge in ((-1, frame.left), (1, frame.right))
        )  # fmt: skip
        if right - left < _NARROWEST_NETWORK:
            return None

        def x(values: Array) -> Array:
            return left + (right - left) * ranges.share(net.variables[0].span, values)

        def y(values: Array) -> Array:
            if upright.variable:
                shares = ranges.share(upright.variable.span, values)
                return frame.bottom + frame.height * (_INSET + (1 - 2 * _INSET) * shares)
            return self._height(upright, values)

        scales = [
            Scale(
                upright if side < 0 else Line(marks.variable),
                marks,
                _along(lambda _, s=side: left if s < 0 else right, y),
            )
            for side, marks in sides.items()
        ]
        axes = [
            Scale(
                Line(marks.variable),
                marks,
                _along(x, lambda _, s=side: frame.bottom if s < 0 else frame.top),
            )
            for side, marks in across.items()
        ]
        locus = _along(lambda *values: x(values[0]), after(y, network.height))
        return Diagram(
            scales={scale.line: scale for scale in (*scales, *axes)},
            isopleths=tuple(
                isopleths_towards(net if net.has_answer else upright, [(net, upright)])
            ),
            bottom=frame.bottom,
            top=frame.top,
            gap=0.0,
            nets={net: PlacedNet(net, locus, (left, right), axes[0].line)},
        )

    def _faces(self, variable: Variable, detail: Detail) -> Mapping[int, ScaleMarks]:
        whole = self._marks(variable, detail)
        return {side: replace(whole, only=side) for side in whole.faces}


def _pair_of(part: Determinant | Network) -> Pair:
    lines = part.rows if isinstance(part, Determinant) else (part.upright,)
    return next(line.pair for line in lines if line.pair)


def _joined(core: Diagram, part: Diagram) -> Diagram:
    aligned = [isopleth.lines for isopleth in (*core.isopleths, *part.isopleths)]
    ends = [line for lines in aligned for line in lines if line.has_answer]
    goal = next((line for line in ends if line.variable), ends[0])
    return replace(
        core,
        scales={**core.scales, **part.scales},
        nets={**core.nets, **part.nets},
        isopleths=tuple(isopleths_towards(goal, aligned)),
        gap=min(core.gap, part.gap or core.gap),
        fitted=core.fitted or part.fitted,
    )


def _thinned(samples: Samples) -> Samples:
    """Without the corners, which would count for too much among so few."""
    corners = min(2 ** (len(samples) - 1), len(next(iter(samples.values()))) // 4)
    return first_of(
        {variable: values[corners:] for variable, values in samples.items()}, _SAMPLE_COUNT
    )


def _along(x: Callable[..., Array | float], y: Callable[..., Array | float]) -> Locus:
    return lambda *values: np.column_stack(np.broadcast_arrays(x(*values), y(*values)))

"""A form set out in its frame: where every value lies, and the isopleths that solve it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.drawing.scene import Box
from nomogen.nomograph import ranges
from nomogen.nomograph.forms import Isopleth, Line
from nomogen.nomograph.forms.alignment import Locus
from nomogen.nomograph.layout.scale_marks import BARE_SIDE, ScaleMarks, SpeedColumn
from nomogen.nomograph.variables import Samples, Variable
from nomogen.relations.units import Array

_CURVE_POINTS = 257  # along a curved scale, so that it looks smooth in print
_STATIONS = 9  # points that are enough to tell what shape a scale has
_STRAIGHT = 1e-4  # mm that an upright or a horizontal scale may stray
_EVEN = 0.001  # relative difference between steps that count as equal
_HALF_CHORD = 0.8  # mm to each side of a point, for the direction of a curved scale
_RATE_STEP = 1e-5  # relative step of a central difference
_HORIZONTAL = np.array([1.0, 0.0])


@dataclass(frozen=True, eq=False)
class Scale:
    """A scale on the page: its line in the form, its lettering, and the point of every value."""

    line: Line
    marks: ScaleMarks
    locus: Locus

    @property
    def variable(self) -> Variable:
        return self.marks.variable

    @cached_property
    def path(self) -> Array:
        """The scale as a polyline, from its least value to its greatest."""
        return self.outline(*self.variable.span)

    @cached_property
    def upright(self) -> bool:
        """Whether it is straight and vertical."""
        return bool(self.line.level or np.ptp(self._stations[:, 0]) < _STRAIGHT)

    @cached_property
    def horizontal(self) -> bool:
        return not self.upright and bool(np.ptp(self._stations[:, 1]) < _STRAIGHT)

    @cached_property
    def logarithmic(self) -> bool:
        """Whether equal ratios take equal lengths."""
        steps = np.linalg.norm(np.diff(self._stations, axis=0), axis=1)
        return self.variable.span[0] > 0 and math.isclose(steps.min(), steps.max(), rel_tol=_EVEN)

    @cached_property
    def uniform(self) -> bool:
        """Whether it is upright, and even or logarithmic. Room is then kept for its labels."""
        values = spaced_values(*self.variable.span, _STATIONS)
        moduli = np.diff(self._stations[:, 1]) / np.diff(values)
        is_even = math.isclose(moduli.min(), moduli.max(), rel_tol=_EVEN)
        return bool(self.line.level) and (self.logarithmic or is_even)

    @cached_property
    def top(self) -> tuple[float, float]:
        """The point on which its heading stands: over its higher end, and over any labels there."""
        low, high = self.variable.span
        rises = self.path[-1, 1] > self.path[0, 1]
        x, y = self.path[-1 if rises else 0].tolist()
        (normal,) = self.normals(high if rises else low)
        lean = max(
            side * normal[1] * (self.marks.ink.on(side) - BARE_SIDE)
            for side in self.marks.units_by_side
        )
        return x, max(y + max(lean, 0), self.path[:, 1].max())

    @cached_property
    def _stations(self) -> Array:
        return self.points(spaced_values(*self.variable.span, _STATIONS))

    @property
    def speed_columns(self) -> tuple[SpeedColumn, ...]:
        return self.marks.speed_columns if self.upright else ()

    def points(self, values: ArrayLike) -> Array:
        """The points, shaped (n, 2), of values in the quantity's own unit."""
        return self.locus(np.atleast_1d(np.asarray(values, dtype=float)))

    def outline(self, low: float, high: float) -> Array:
        """The part of the scale between two values, as a polyline."""
        count = 2 if self.upright or self.horizontal else _CURVE_POINTS
        return self.points(spaced_values(low, high, count))

    def normals(self, values: ArrayLike) -> Array:
        """The unit normals at these values. They point right, or up if the scale is horizontal."""
        if self.upright or self.horizontal:
            return np.tile((1.0, 0.0) if self.upright else (0.0, 1.0), (np.size(values), 1))
        path, rise = self.path, self.path[-1, 1] - self.path[0, 1]
        along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
        places = np.interp(
            np.atleast_1d(values), spaced_values(*self.variable.span, len(path)), along
        )
        # A short chord is used, as the tangent may vanish or waver at a single point.
        chords = [places - _HALF_CHORD, places + _HALF_CHORD]
        dx, dy = (np.diff(np.interp(chords, along, coordinate), axis=0)[0] for coordinate in path.T)
        turn = math.copysign(1, rise)
        return np.asarray(turn * np.column_stack([dy, -dx]) / np.hypot(dx, dy)[:, None])


@dataclass(frozen=True, eq=False)
class PlacedNet:
    """A net on the page: a network or a grid.

    A network has one family of curves, which fill its `x_span` over the scale `axis`. A grid has
    two families that cross, and neither an `x_span` nor an `axis`.
    """

    line: Line
    locus: Locus
    x_span: tuple[float, float] | None = None
    axis: Line | None = None

    @property
    def is_network(self) -> bool:
        return self.x_span is not None

    @property
    def families(self) -> tuple[Variable, ...]:
        """The variables that have a curve for each value. A single curve has none."""
        return self.line.variables[1:] if self.is_network else self.line.variables

    def curves(self, variable: Variable | None, values: ArrayLike, count: int) -> Array:
        """The curves along which `variable` has each value, shaped (values, count, 2)."""
        (other,) = (v for v in self.line.variables if v is not variable)
        along, constant = np.meshgrid(ranges.value(other.span, np.linspace(0, 1, count)), values)
        given = (along.ravel() if v is other else constant.ravel() for v in self.line.variables)
        return self.locus(*given).reshape(-1, count, 2)

    def spaced_curves(self, variable: Variable | None, curve_count: int, count: int) -> Array:
        """So many curves across the range of `variable`, or the single curve if that is None."""
        values = spaced_values(*variable.span, curve_count) if variable else [0]
        return self.curves(variable, values, count)

    @cached_property
    def path(self) -> Array:
        """Points all over the net."""
        family = self.line.variables[1] if len(self.line.variables) > 1 else None
        return self.spaced_curves(family, _STATIONS, _STATIONS).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Diagram:
    """A form placed on the page, between the heights `bottom` and `top`.

    Every form ends as one of these, and the lettering and the gallery know nothing else. `pivots`
    gives the x of each pivot line, and `gap` is the least clear space between the lettering of two
    scales. Each of the `offset_scales` is read by going horizontally from the line that it maps to,
    its host.
    """

    scales: Mapping[Line, Scale]
    isopleths: tuple[Isopleth, ...]
    bottom: float
    top: float
    gap: float
    pivots: Mapping[Line, float] = field(default_factory=dict)
    nets: Mapping[Line, PlacedNet] = field(default_factory=dict)
    fitted: bool = False
    offset_scales: Mapping[Line, Line] = field(default_factory=dict)

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def shares_lines(self) -> bool:
        """Whether its scales may share their lines, and are named in a table."""
        return any(scale.marks.detail.terse for scale in self.scales.values())

    @property
    def pivot_lines(self) -> list[Line]:
        """The pivot lines, in the order of use."""
        return [
            line for isopleth in self.isopleths for line in isopleth.results if not line.variable
        ]

    def scale_of(self, variable: Variable) -> Scale | None:
        return next((scale for scale in self.scales.values() if scale.variable is variable), None)

    def box(self, net: PlacedNet) -> Box:
        """The rectangle that a net fills."""
        if net.x_span:
            return Box(net.x_span[0], self.bottom, net.x_span[1], self.top)
        return Box(*net.path.min(axis=0), *net.path.max(axis=0))

    def outline(self, line: Line) -> Array:
        """Points that show where a line lies: its path, or the corners of a network."""
        if line in self.pivots:
            return np.array([(self.pivots[line], y) for y in (self.bottom, self.top)])
        if line in self.scales:
            return self.scales[line].path
        net = self.nets[line]
        return self.box(net).corners() if net.is_network else net.path

    def points(self, line: Line, samples: Samples) -> Array:
        """The point on a scale or a net for each sample, shaped (samples, 2)."""
        placed = self.scales.get(line) or self.nets[line]
        return placed.locus(*(np.atleast_1d(samples[variable]) for variable in line.variables))

    def tangents(self, line: Line, variable: Variable, samples: Samples) -> Array:
        """How fast each of those points moves with one variable, in mm for a unit."""
        values = np.atleast_1d(samples[variable])
        return rates(lambda x: self.points(line, {**samples, variable: x}), variable, values)

    def crossings(self, samples: Samples) -> dict[Line, Array]:
        """Where the isopleths meet each line, shaped (samples, 2)."""
        used = [line for isopleth in self.isopleths for line in isopleth.lines]
        lines = dict.fromkeys([*used, *self.offset_scales])
        given = (line for line in lines if line.variable and line.variable in samples)
        return self.with_pivot_marks({line: self.points(line, samples) for line in given})

    def with_pivot_marks(
        self, points: Mapping[Line, Array], slipped: Line | None = None
    ) -> dict[Line, Array]:
        """Adds the marks on the pivot lines to the points. The `slipped` one is 1 mm too high."""
        found = dict(points)
        for isopleth in self.isopleths:
            line = isopleth.results[0]
            if line in self.pivots:
                start, (run, rise) = found[isopleth.start], direction(isopleth, found).T
                y = start[:, 1] + (self.pivots[line] - start[:, 0]) * rise / run
                if line is slipped:
                    y += 1
                found[line] = np.column_stack(np.broadcast_arrays(self.pivots[line], y))
        return found

    def stretched_to(self, bottom: float, top: float) -> "Diagram":
        """The same diagram in a taller or shorter frame, which keeps every alignment."""
        factor = np.array([1, (top - bottom) / self.height])
        shift = np.array([0, bottom - self.bottom * factor[1]])

        def stretched(locus: Locus) -> Locus:
            return lambda *values: locus(*values) * factor + shift

        scales = {n: replace(s, locus=stretched(s.locus)) for n, s in self.scales.items()}
        nets = {n: replace(m, locus=stretched(m.locus)) for n, m in self.nets.items()}
        return replace(self, scales=scales, nets=nets, bottom=bottom, top=top)


def direction(isopleth: Isopleth, points: Mapping[Line, Array]) -> Array:
    """The vector from the isopleth's first point to its second, for each sample."""
    start = points[isopleth.start]
    if isopleth.through:
        return points[isopleth.through] - start
    return np.broadcast_to(_HORIZONTAL, start.shape)


def rates(locus: Locus, variable: Variable, values: Array) -> Array:
    """How fast a point moves with the variable."""
    low, high = variable.span
    step = _RATE_STEP * (np.minimum(values, high - low) if low > 0 else high - low)
    before, after = np.maximum(values - step, low), np.minimum(values + step, high)
    return np.asarray((locus(after) - locus(before)) / (after - before)[:, None])

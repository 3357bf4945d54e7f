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
from nomogen.nomograph.layout.scale_marks import ScaleMarks, SpeedColumn
from nomogen.nomograph.variables import Samples, Variable
from nomogen.relations.units import Array

_CURVE_POINTS, _STATIONS = 257, 9
_LEVEL = np.array([1.0, 0.0])


@dataclass(frozen=True, eq=False)
class Scale:
    line: Line
    marks: ScaleMarks
    locus: Locus

    @property
    def variable(self) -> Variable:
        return self.marks.variable

    @cached_property
    def path(self) -> Array:
        """From its least value to its greatest."""
        return self.outline(*self.variable.span)

    @cached_property
    def upright(self) -> bool:
        return bool(self.line.level or np.ptp(self._stations[:, 0]) < 1e-4)

    @cached_property
    def level(self) -> bool:
        return not self.upright and bool(np.ptp(self._stations[:, 1]) < 1e-4)

    @cached_property
    def logarithmic(self) -> bool:
        """Whether equal ratios take equal lengths."""
        steps = np.linalg.norm(np.diff(self._stations, axis=0), axis=1)
        return self.variable.span[0] > 0 and math.isclose(steps.min(), steps.max(), rel_tol=0.001)

    @cached_property
    def steady(self) -> bool:
        """Whether it is upright, and even or logarithmic, so that its labels were foreseen."""
        speeds = np.diff(self._stations[:, 1]) / np.diff(
            spaced_values(*self.variable.span, _STATIONS)
        )
        is_even = math.isclose(speeds.min(), speeds.max(), rel_tol=0.001)
        return bool(self.line.level) and (self.logarithmic or is_even)

    @cached_property
    def head(self) -> tuple[float, float]:
        """Above its higher end, and above any labels that lean past that."""
        end = int(self.path[-1, 1] > self.path[0, 1])
        (x, y), (normal,) = self.path[-end].tolist(), self.normals(self.variable.span[end])
        lean = max(side * normal[1] * (self.marks.ink[side > 0] - 1) for side in self.marks.faces)
        return x, max(y + max(lean, 0), self.path[:, 1].max())

    @cached_property
    def _stations(self) -> Array:
        return self.points(spaced_values(*self.variable.span, _STATIONS))

    @property
    def speed_columns(self) -> tuple[SpeedColumn, ...]:
        return self.marks.speed_columns if self.upright else ()

    def points(self, values: ArrayLike) -> Array:
        """Shaped (n, 2), for values in the quantity's own unit."""
        return self.locus(np.atleast_1d(np.asarray(values, dtype=float)))

    def outline(self, low: float, high: float) -> Array:
        return self.points(
            spaced_values(low, high, 2 if self.upright or self.level else _CURVE_POINTS)
        )

    def normals(self, values: ArrayLike) -> Array:
        """Of unit length, on the side that faces right, or up if the scale is level."""
        if self.upright or self.level:
            return np.tile((1.0, 0.0) if self.upright else (0.0, 1.0), (np.size(values), 1))
        path, rise = self.path, self.path[-1, 1] - self.path[0, 1]
        along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(path, axis=0), axis=1))])
        places = np.interp(
            np.atleast_1d(values), spaced_values(*self.variable.span, len(path)), along
        )
        # By a short chord, as a scale may stand still or waver at a point.
        dx, dy = (
            np.diff(np.interp([places - 0.8, places + 0.8], along, x), axis=0)[0] for x in path.T
        )
        turn = math.copysign(1, rise)
        return np.asarray(turn * np.column_stack([dy, -dx]) / np.hypot(dx, dy)[:, None])


@dataclass(frozen=True, eq=False)
class PlacedNet:
    """A net on the page. A network has its curves between two `walls`, over an `axis`."""

    line: Line
    locus: Locus
    walls: tuple[float, float] | None = None
    axis: Line | None = None

    def curves(self, variable: Variable | None, values: ArrayLike, count: int) -> Array:
        """Along which `variable` has each value, shaped (values, count, 2)."""
        (other,) = (v for v in self.line.variables if v is not variable)
        along, held = np.meshgrid(ranges.value(other.span, np.linspace(0, 1, count)), values)
        given = (along.ravel() if v is other else held.ravel() for v in self.line.variables)
        return self.locus(*given).reshape(-1, count, 2)

    @cached_property
    def path(self) -> Array:
        """Points all over it."""
        first, *_ = self.line.variables[1:] or [None]
        return self.curves(first, spaced_values(*first.span, 9) if first else [0], 9).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Diagram:
    """`pivots` gives the x of each pivot line; `gap` is the least clear space between scales.

    Each of the `rails` is read by going level from the line that it maps to.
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
    def shares_lines(self) -> bool:
        """Whether its scales may share their lines, and are named in a table."""
        return any(scale.marks.detail.terse for scale in self.scales.values())

    @property
    def pivot_lines(self) -> list[Line]:
        """In the order of use."""
        return [
            line for isopleth in self.isopleths for line in isopleth.results if not line.variable
        ]

    def scale_of(self, variable: Variable) -> Scale | None:
        return next((scale for scale in self.scales.values() if scale.variable is variable), None)

    def box(self, net: PlacedNet) -> Box:
        if net.walls:
            return Box(net.walls[0], self.bottom, net.walls[1], self.top)
        return Box(*net.path.min(axis=0), *net.path.max(axis=0))

    def outline(self, line: Line) -> Array:
        if line in self.pivots:
            return np.array([(self.pivots[line], y) for y in (self.bottom, self.top)])
        if line in self.scales:
            return self.scales[line].path
        net = self.nets[line]
        return self.box(net).corners() if net.walls else net.path

    def points(self, line: Line, samples: Samples) -> Array:
        placed = self.scales.get(line) or self.nets[line]
        return placed.locus(*(np.atleast_1d(samples[variable]) for variable in line.variables))

    def tangents(self, line: Line, variable: Variable, samples: Samples) -> Array:
        values = np.atleast_1d(samples[variable])
        return rates(lambda x: self.points(line, {**samples, variable: x}), variable, values)

    def crossings(self, samples: Samples) -> dict[Line, Array]:
        """Where the isopleths meet each line, shaped (samples, 2)."""
        lines = dict.fromkeys(
            [*(n for isopleth in self.isopleths for n in isopleth.lines), *self.offset_scales]
        )
        return self.turned(
            {n: self.points(n, samples) for n in lines if n.variable and n.variable in samples}
        )

    def turned(
        self, points: Mapping[Line, Array], slipped: Line | None = None
    ) -> dict[Line, Array]:
        """With the marks on the pivot lines, of which the `slipped` one is 1 mm too high."""
        found = dict(points)
        for isopleth in self.isopleths:
            if (line := isopleth.results[0]) in self.pivots:
                start, (run, rise) = found[isopleth.start], direction(isopleth, found).T
                y = start[:, 1] + (self.pivots[line] - start[:, 0]) * rise / run
                found[line] = np.column_stack(
                    np.broadcast_arrays(self.pivots[line], y + (line is slipped))
                )
        return found

    def stretched_to(self, bottom: float, top: float) -> "Diagram":
        """The same diagram in a taller or shorter frame, which keeps every alignment."""
        factor = np.array([1, (top - bottom) / (self.top - self.bottom)])
        shift = np.array([0, bottom - self.bottom * factor[1]])

        def stretched(locus: Locus) -> Locus:
            return lambda *values: locus(*values) * factor + shift

        scales = {n: replace(s, locus=stretched(s.locus)) for n, s in self.scales.items()}
        nets = {n: replace(m, locus=stretched(m.locus)) for n, m in self.nets.items()}
        return replace(self, scales=scales, nets=nets, bottom=bottom, top=top)


def direction(isopleth: Isopleth, points: Mapping[Line, Array]) -> Array:
    start = points[isopleth.start]
    return (
        points[isopleth.through] - start
        if isopleth.through
        else np.broadcast_to(_LEVEL, start.shape)
    )


def rates(locus: Locus, variable: Variable, values: Array) -> Array:
    """How fast a point moves with the variable."""
    low, high = variable.span
    step = 1e-5 * (np.minimum(values, high - low) if low > 0 else high - low)
    before, after = np.maximum(values - step, low), np.minimum(values + step, high)
    return np.asarray((locus(after) - locus(before)) / (after - before)[:, None])

"""The types that describe one way to draw a problem, before anything is placed on the page.

Heights are levels: 0 at the bottom of the frame and 1 at the top.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.nomograph import ranges
from nomogen.nomograph.forms.alignment import Function
from nomogen.nomograph.ranges import Span
from nomogen.nomograph.variables import Answer, Variable
from nomogen.relations.units import Array

_DIAGONAL_POINTS = 9  # enough to estimate the height of a diagonal, even a curved one


@dataclass(frozen=True, eq=False)
class Pair:
    """Two variables that act on the rest only through one `value`, which a pivot line carries.

    `span` is the range of that value.
    """

    variables: tuple[Variable, Variable]
    value: Callable[..., Array]
    span: Span

    @property
    def has_answer(self) -> bool:
        return any(isinstance(variable, Answer) for variable in self.variables)


@dataclass(frozen=True, eq=False)
class Line:
    """A scale, or a pivot line if it has no `variable`.

    `level` gives the level of each value on an upright scale, or on a pivot line that carries the
    value of a `pair`. It is None for a diagonal or curved scale, and for any other pivot line.
    """

    variable: Variable | None
    level: Function | None = None
    pair: Pair | None = None

    @property
    def variables(self) -> tuple[Variable, ...]:
        return (self.variable,) if self.variable else ()

    @property
    def span(self) -> Span | None:
        carried = self.variable or self.pair
        return carried.span if carried else None

    @property
    def has_answer(self) -> bool:
        in_pair = bool(self.pair and self.pair.has_answer)
        return in_pair or any(isinstance(variable, Answer) for variable in self.variables)


@dataclass(frozen=True, eq=False)
class Net(Line):
    """A family of curves that stands in place of a scale.

    It has a point for each value of `variable` on the curve for each value of `family`. With no
    family it is a single curve.
    """

    family: Variable | None = None

    @property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(filter(None, (self.variable, self.family)))


class Mean(NamedTuple):
    """A joint of three parallel lines, which adds two values.

    The level of `placed` is (1 − share) × that of `first` + share × that of `second`. The line
    stands at that share of the way from `first` to `second`, so it is between them for a share from
    0 to 1.
    """

    first: Line
    second: Line
    placed: Line
    share: float


class Product(NamedTuple):
    """A joint in the shape of an N, which multiplies by a function of w.

    The level of `second` is shift(w) − gain(w) × that of `first`. The variable w is on the diagonal
    `placed`, and its range is `span`.
    """

    first: Line
    second: Line
    placed: Line
    gain: Function
    shift: Function
    span: Span


class Isopleth(NamedTuple):
    """One laying of the straightedge: through `start` and `through`, to give the `results`.

    If `through` is None, the isopleth runs horizontally from `start`.
    """

    start: Line
    through: Line | None
    results: tuple[Line, ...]

    @property
    def given(self) -> tuple[Line, ...]:
        return (self.start, self.through) if self.through else (self.start,)

    @property
    def lines(self) -> tuple[Line, ...]:
        return *self.given, *self.results


@dataclass(frozen=True, eq=False)
class Draft:
    """Upright lines and the diagonals between them, with their levels settled but not their x.

    Each of the `joints` fixes the x of one line from those of two others. The other lines are free.
    """

    lines: tuple[Line, ...]
    joints: tuple[Mean | Product, ...]
    isopleths: tuple[Isopleth, ...]

    @cached_property
    def lengths(self) -> dict[Line, float]:
        """The share of the frame's height that each scale takes."""
        levels = self._ends()
        for joint in self.joints:
            if isinstance(joint, Product):
                values = spaced_values(*joint.span, _DIAGONAL_POINTS)
                levels[joint.placed] = joint.shift(values) / (1 + joint.gain(values))
        return {line: float(np.ptp(level)) for line, level in levels.items()}

    @property
    def shortest(self) -> float:
        """The share of the frame's height that the shortest scale takes."""
        return min(self.lengths.values())

    def filling(self, rising: Line) -> "Draft":
        """The draft stretched so that its upright scales just fill the frame.

        The values on `rising` then grow upward. All the joints must be means, which no stretch
        disturbs.
        """
        ends = self._ends()
        low, high = ranges.hull(np.array(list(ends.values())))
        frame = (low, high) if ends[rising][0] < ends[rising][1] else (high, low)
        new = {
            line: replace(line, level=leveller(line.level, frame) if line.level else None)
            for line in self.lines
        }
        joints = tuple(
            joint._replace(
                first=new[joint.first], second=new[joint.second], placed=new[joint.placed]
            )
            for joint in self.joints
        )
        isopleths = tuple(
            Isopleth(new[start], new[through] if through else None, tuple(new[n] for n in results))
            for start, through, results in self.isopleths
        )
        return Draft(tuple(new.values()), joints, isopleths)

    def _ends(self) -> dict[Line, Array]:
        """The levels of the least and the greatest value on each line that has levels."""
        return {line: line.level(np.array(line.span)) for line in self.lines if line.level}


@dataclass(frozen=True, eq=False)
class Determinant:
    """The three lines of one isopleth, before their perspective is chosen.

    Each of the `rows` gives homogeneous points (x, y, w), shaped (n, 3), from the values of its
    line. Three values solve the equation when their points are in line, so that their determinant
    is zero. A pair's pivot line has the points (0, value, 1).
    """

    rows: Mapping[Line, Callable[..., Array]]
    fitted: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    """A network chart: curves on squared paper.

    `height` gives the value on the `upright` axis from the values of the variables of the `net`.
    """

    upright: Line
    net: Net
    height: Callable[..., Array]


class ScaleGroup(NamedTuple):
    """Scales that share a line, because each is a function of the same product of powers.

    The product is that of the two inputs, raised to these `powers`. The `level` of each line gives
    its logarithm, which the layout then stretches to fit the frame.
    """

    powers: Array
    lines: tuple[Line, ...]


@dataclass(frozen=True, eq=False)
class Form:
    """One way to draw a problem. It is one of these:

    - `drafts` alone: upright scales.
    - `drafts` and `parts`: upright scales, flanked by one part for each pair.
    - `parts` alone: a single determinant or network, or two that share a pivot line.
    - `groups`: many scales on shared lines.

    `drafts` takes a shortening. At 0 every upright input runs the full height. Towards 1, the
    inputs that matter little are shortened, which spreads the scales more evenly across the page.
    """

    drafts: Callable[[float], Sequence[Draft]] | None
    parts: tuple[Determinant | Network, ...] = ()
    groups: tuple[ScaleGroup, ...] = ()


def isopleths_towards(goal: Line, aligned: Sequence[Sequence[Line]]) -> Iterator[Isopleth]:
    """The isopleths that lead to `goal`, in the order of use.

    Each of `aligned` lists the lines that one isopleth meets.
    """
    for lines in aligned:
        if goal in lines:
            given = sorted((line for line in lines if line is not goal), key=_order_of_use)
            others = [other for other in aligned if other is not lines]
            for line in given:
                yield from isopleths_towards(line, others)
            yield Isopleth(given[0], given[1] if len(given) > 1 else None, (goal,))


def _order_of_use(line: Line) -> int:
    """A sort key: a pair is worked first, and an isopleth starts from a mark already made."""
    if line.pair:
        return 0
    return 2 if line.variable else 1


def answer_last(lines: Iterable[Line]) -> list[Line]:
    """The lines in their own order, but with the answer's scale at the end."""
    return sorted(lines, key=lambda line: bool(line.variable and line.has_answer))


def leveller(function: Function, ends: Span) -> Function:
    """The level of each value, where `function` runs between `ends` from bottom to top."""
    return lambda value: (function(value) - ends[0]) / (ends[1] - ends[0])


def stretched(span: Span, length: float) -> Span:
    """A span of this length with the same middle. A negative length turns it over."""
    middle = (span[0] + span[1]) / 2
    return middle - length / 2, middle + length / 2


def length_of(span: Span) -> float:
    return span[1] - span[0]

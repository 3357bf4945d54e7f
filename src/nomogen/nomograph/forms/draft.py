"""One way to draw a problem, before anything is placed on the page.

Heights are levels: 0 at the foot of the frame and 1 at its head.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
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


@dataclass(frozen=True, eq=False)
class Pair:
    """Two variables that act on the rest only through one `value`, which a pivot line carries."""

    variables: tuple[Variable, Variable]
    value: Callable[..., Array]
    span: Span

    @property
    def has_answer(self) -> bool:
        return any(isinstance(variable, Answer) for variable in self.variables)


@dataclass(frozen=True, eq=False)
class Line:
    """A scale, or with no variable a pivot line. A diagonal or curved scale has no `level`."""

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
    """In place of a scale: a point for each value of `variable` on each curve of the `family`."""

    family: Variable | None = None

    @property
    def variables(self) -> tuple[Variable, ...]:
        return tuple(filter(None, (self.variable, self.family)))


class Mean(NamedTuple):
    """The level of `placed` is (1 − share) × that of `first` + share × that of `second`.

    It stands between them if `share` is between 0 and 1.
    """

    first: Line
    second: Line
    placed: Line
    share: float


class Product(NamedTuple):
    """The level of `second` is shift(w) − gain(w) × that of `first`, with w on `placed`."""

    first: Line
    second: Line
    placed: Line
    gain: Function
    shift: Function
    span: Span


class Isopleth(NamedTuple):
    """A straightedge through `start` and `through` gives the `results`. With None, it is level."""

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
    """Upright lines, and the diagonals between them. One that no joint places is free."""

    lines: tuple[Line, ...]
    joints: tuple[Mean | Product, ...]
    isopleths: tuple[Isopleth, ...]

    @cached_property
    def lengths(self) -> dict[Line, float]:
        """The share of the frame's height that each scale takes."""
        levels = self._ends()
        for joint in self.joints:
            if isinstance(joint, Product):
                values = spaced_values(*joint.span, 9)
                levels[joint.placed] = joint.shift(values) / (1 + joint.gain(values))
        return {line: float(np.ptp(level)) for line, level in levels.items()}

    @property
    def shortest(self) -> float:
        return min(self.lengths.values())

    def filling(self, rising: Line) -> "Draft":
        """Stretched so that the upright scales just fill the frame, with `rising` growing upward.

        Only for a draft whose joints are all means, which no stretch disturbs.
        """
        ends = self._ends()
        low, high = ranges.hull(np.array(list(ends.values())))
        frame = (low, high) if ends[rising][0] < ends[rising][1] else (high, low)
        new = {n: replace(n, level=n.level and leveller(n.level, frame)) for n in self.lines}
        return Draft(
            tuple(new.values()),
            tuple(
                joint._replace(
                    first=new[joint.first], second=new[joint.second], placed=new[joint.placed]
                )
                for joint in self.joints
            ),
            tuple(
                Isopleth(new[a], b and new[b], tuple(new[n] for n in rest))
                for a, b, rest in self.isopleths
            ),
        )

    def _ends(self) -> dict[Line, Array]:
        return {n: n.level(np.array(n.span)) for n in self.lines if n.level}


@dataclass(frozen=True, eq=False)
class Determinant:
    """The three lines of one isopleth, in any perspective.

    Each of the `rows` gives homogeneous points, shaped (n, 3), from the values of its line.
    A pair's pivot line has those of (0, value, 1).
    """

    rows: Mapping[Line, Callable[..., Array]]
    fitted: bool = False


@dataclass(frozen=True, eq=False)
class Network:
    """Curves on squared paper. `height` gives the value on `upright` from those of the `net`."""

    upright: Line
    net: Net
    height: Callable[..., Array]


class ScaleGroup(NamedTuple):
    """Scales that share a line. Their level is the logarithm of the inputs to these `powers`."""

    powers: Array
    lines: tuple[Line, ...]


@dataclass(frozen=True, eq=False)
class Form:
    """`drafts`, by their shortening, with one of the `parts` for each pair.

    With no drafts it is one part alone, two that share a pivot line, or else `groups`.

    With a shortening of 0 every upright input runs the full height. Towards 1, those that matter
    little are shortened, which spreads the scales more evenly.
    """

    drafts: Callable[[float], Sequence[Draft]] | None
    parts: tuple[Determinant | Network, ...] = ()
    groups: tuple[ScaleGroup, ...] = ()


def isopleths_towards(goal: Line, aligned: Sequence[Sequence[Line]]) -> Iterator[Isopleth]:
    """In the order of use. Each of `aligned` is the lines that one isopleth meets."""
    for lines in aligned:
        if goal in lines:
            given = sorted((n for n in lines if n is not goal), key=_later)
            for line in given:
                yield from isopleths_towards(
                    line, [other for other in aligned if other is not lines]
                )
            yield Isopleth(given[0], given[1] if given[1:] else None, (goal,))


def _later(line: Line) -> int:
    """A pair is worked first, and an isopleth starts from a mark that is already made."""
    return 0 if line.pair else 2 if line.variable else 1


def leveller(function: Function, ends: Span) -> Function:
    """The level of a value, on a line where `function` runs between `ends`, from foot to head."""
    return lambda value: (function(value) - ends[0]) / (ends[1] - ends[0])


def stretched(span: Span, length: float) -> Span:
    """About the same middle; a negative length turns the span over."""
    middle = (span[0] + span[1]) / 2
    return middle - length / 2, middle + length / 2


def length_of(span: Span) -> float:
    return span[1] - span[0]

"""Where logarithmic paper is ruled and numbered, and where an axis ends."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from nomogen.drawing.graduation.round_values import is_multiple, tidy
from nomogen.relations.numbers import trimmed

NEAREST_DIGITS = 0.9  # mm between the lines at 9 and 10
NEAREST_FRACTIONS = 2.2  # mm between finer lines
_FARTHEST_END = 0.31  # decades; a scale numbered more sparsely looks better without its ends
_SHORTEST_RULED_DECADE = 8  # mm; a shorter one has no lines at 2 and 5
_SLACK = 1e-9  # for rounding error

# The leading digits that are numbered in each decade, from coarse to fine.
_DIGITS = (
    (1,),
    (1, 2, 5),
    (1, 2, 3, 5),
    (1, 2, 3, 4, 5, 6, 8),
    (1, 1.5, 2, 3, 4, 5, 6, 8),
    (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9),
    (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9),
)
# Finer still, the steps from 1 to 2, from 2 to 5 and from 5 to 10.
_STEPS = ((0.1, 0.2, 0.5), (0.05, 0.1, 0.2), (0.02, 0.05, 0.1), (0.01, 0.02, 0.05))
# An axis that spans more than so many decades ends on these digits.
_ENDS = (
    (3.5, _DIGITS[1]),
    (2.2, _DIGITS[2]),
    (1.4, _DIGITS[3]),
    (0.7, _DIGITS[4]),
    (0.45, _DIGITS[6]),
    (0, (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.4, 2.6, 2.8, 3,
         3.5, 4, 4.5, 5, 6, 7, 8, 9)),
)  # fmt: skip


@dataclass(frozen=True)
class GridLines:
    """The values at which an axis is ruled. Only the `major` ones are numbered."""

    major: tuple[float, ...]
    minor: tuple[float, ...]


def graduate(low: float, high: float, length: float, room: Callable[[str], float]) -> GridLines:
    """Rule and number a logarithmic axis of `length` mm, as finely as its numbers allow.

    `room` gives the mm along the axis that a printed number needs.

    >>> graduate(1, 100, 60, lambda number: 8).major
    (1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0)
    """
    decade = length / math.log10(high / low)

    def fits(values: list[float]) -> bool:
        needs = ((value, room(number_text(value))) for value in _within(values, low, high))
        return all(
            decade * math.log10(b / a) >= (before + after) / 2
            for (a, before), (b, after) in pairwise(needs)
        )

    ladder = _ladder(low, high)
    chosen = next(ladder)
    for finer in ladder:
        if fits(finer):
            chosen = finer
        elif len(_within(chosen, low, high)) >= 2:
            break
    if len(_within(chosen, low, high)) < 2 and fits(halves := _repeated((1, 3), low, high)):
        chosen = halves  # one number makes no scale
    spans = ((a, b) for a, b in pairwise(chosen) if b > low and a < high)
    minor = [value for a, b in spans for value in _between(a, b, decade)]
    return GridLines(tuple(_within(chosen, low, high)), tuple(_within(minor, low, high)))


def with_ends(
    marks: GridLines, low: float, high: float, length: float, room: Callable[[str], float]
) -> GridLines:
    """Number the ends of the axis too, where they are ruled and there is room.

    >>> with_ends(GridLines((1.0, 2.0), (0.6, 0.8)), 0.6, 2.1, 60, lambda number: 8)
    GridLines(major=(0.6, 1.0, 2.0), minor=(0.8,))
    """
    decade = length / math.log10(high / low)

    def is_wanted(end: float) -> bool:
        nearest = min(marks.major, key=lambda value: abs(math.log(value / end)), default=end)
        gap = abs(math.log10(end / nearest))
        needed = (room(number_text(end)) + room(number_text(nearest))) / 2
        return needed / decade <= gap < _FARTHEST_END

    ruled = (v for v in marks.minor if math.isclose(v, low) or math.isclose(v, high))
    ends = set(filter(is_wanted, ruled))
    minor = tuple(value for value in marks.minor if value not in ends)
    return GridLines(tuple(sorted({*marks.major, *ends})), minor)


@cache
def number_text(value: float) -> str:
    """A round number as printed. It is cached, since every chart prints the same few."""
    return trimmed(value)


def round_ends(low: float, high: float) -> tuple[float, float]:
    """The nearest round numbers that enclose the range.

    >>> round_ends(0.63, 7.7), round_ends(412, 1130)
    ((0.6, 8.0), (400.0, 1200.0))
    """
    span = math.log10(high / low)
    values = _repeated(next(digits for least, digits in _ENDS if span >= least), low, high)
    return (
        max(value for value in values if value <= low * (1 + _SLACK)),
        min(value for value in values if value >= high * (1 - _SLACK)),
    )


def _ladder(low: float, high: float) -> Iterator[list[float]]:
    """The ways to number the range, from every twelfth decade to the finest steps."""
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    for stride in (12, 6, 3, 2):
        powers = range(first // stride * stride, last + stride, stride)
        yield [_value(1, power) for power in powers]
    for digits in _DIGITS:
        yield _repeated(digits, low, high)
    for steps in _STEPS:
        zones = zip((1, 2, 5), (2, 5, 10), steps, strict=True)
        fine = {digit for start, end, step in zones for digit in (start, *_every(step, start, end))}
        yield _repeated(tuple(sorted(fine)), low, high)


def _repeated(digits: tuple[float, ...], low: float, high: float) -> list[float]:
    """The leading `digits` in every decade that the range touches."""
    first, last = math.floor(math.log10(low)), math.floor(math.log10(high)) + 1
    values = [_value(digit, power) for power in range(first, last) for digit in digits]
    return [*values, _value(1, last)]


def _between(a: float, b: float, decade: float) -> list[float]:
    """The minor lines between two numbered values, where a decade is `decade` mm long."""
    power = math.floor(math.log10(a) + _SLACK)
    if b / a > 11:  # several decades
        return [_value(1, p) for p in range(power + 1, round(math.log10(b)))]
    start, end = round(a / 10.0**power, 6), round(b / 10.0**power, 6)
    chosen = None
    for step in _even_steps(start, end):
        nearest = NEAREST_DIGITS if step == 1 else NEAREST_FRACTIONS
        if decade * math.log10(end / (end - step)) < nearest:
            break
        chosen = step
    if chosen:
        return [_value(digit, power) for digit in _every(chosen, start, end)]
    is_whole_decade = b / a > 9
    if is_whole_decade and decade >= _SHORTEST_RULED_DECADE:
        return [_value(2, power), _value(5, power)]
    return []


@cache
def _even_steps(start: float, end: float) -> tuple[float, ...]:
    """The round steps that divide both `start` and `end`, from coarse to fine."""
    steps = (1, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002)
    return tuple(step for step in steps if is_multiple(start, step) and is_multiple(end, step))


@cache
def _every(step: float, start: float, end: float) -> tuple[float, ...]:
    """The multiples of `step` that lie strictly between the two."""
    first, last = math.floor(start / step + _SLACK) + 1, math.ceil(end / step - _SLACK)
    return tuple(round(number * step, 6) for number in range(first, last))


@cache
def _value(digit: float, power: int) -> float:
    return tidy(digit * 10.0**power)


def _within(values: list[float], low: float, high: float) -> list[float]:
    return [value for value in values if low * (1 - _SLACK) <= value <= high * (1 + _SLACK)]

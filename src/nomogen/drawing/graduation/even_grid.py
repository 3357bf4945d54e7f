"""Where evenly divided paper is ruled and numbered, and where an axis ends."""

import math
from collections.abc import Callable, Iterator

from nomogen.drawing.graduation.log_grid import GridLines, number_text
from nomogen.drawing.graduation.round_values import is_multiple, tidy

NEAREST_LINES = 2.2  # mm; closer lines would print as a grey tint
_NEAREST_NUMBERS = 9.0  # mm, however short the numbers are
_SLACK = 1e-9  # for rounding error


def graduate_evenly(
    low: float, high: float, length: float, room: Callable[[str], float]
) -> GridLines:
    """Rule and number an evenly divided axis of `length` mm, as finely as its numbers allow.

    `room` gives the mm along the axis that a printed number needs.

    >>> graduate_evenly(0, 100, 60, lambda number: 8).major
    (0.0, 20.0, 40.0, 60.0, 80.0, 100.0)
    """
    per_unit = length / (high - low)

    def fits(step: float) -> bool:
        needs = (room(number_text(value)) for value in _multiples(step, low, high))
        return step * per_unit >= max(_NEAREST_NUMBERS, *needs, 0)

    fine = next(_steps(NEAREST_LINES / per_unit))
    step = next(each for each in _steps(fine) if is_multiple(each, fine) and fits(each))
    minor = (value for value in _multiples(fine, low, high) if not is_multiple(value, step))
    return GridLines(_multiples(step, low, high), tuple(minor))


def round_top(high: float) -> float:
    """The end of an axis that starts at zero and must reach `high`.

    >>> round_top(5.2), round_top(1130)
    (6.0, 1200.0)
    """
    step = next(_steps(high / 10))
    return tidy(step * math.ceil(high / step - _SLACK))


def _steps(least: float) -> Iterator[float]:
    """1, 2 and 5 in each decade, upward from `least`."""
    power = math.floor(math.log10(least))
    while True:
        steps = (tidy(digit * 10.0**power) for digit in (1, 2, 5))
        yield from (step for step in steps if step >= least * (1 - _SLACK))
        power += 1


def _multiples(step: float, low: float, high: float) -> tuple[float, ...]:
    first, last = math.ceil(low / step - _SLACK), math.floor(high / step + _SLACK)
    return tuple(tidy(number * step) for number in range(first, last + 1))

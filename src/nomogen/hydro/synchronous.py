"""Synchronous speeds, and the generator poles that give them.

speed (rpm) = 120 × frequency (Hz) / poles
"""

import math
from typing import NamedTuple

FREQUENCIES = (50.0, 60.0)
FEWEST_POLES = 4  # only a micro impulse wheel is allowed two; see sizing/drive.py
# Poles are preferred in fours. With fewer than this many, a step of four changes the speed by a
# third or more, so the even numbers between are used too.
FOURS_FROM = 16

_RPM_POLES_PER_HERTZ = 120  # 60 seconds, and two poles to a cycle


class Synchronous(NamedTuple):
    """A synchronous speed in rpm, and the number of poles that gives it."""

    speed: float
    poles: int


def with_poles(poles: int, frequency: float) -> Synchronous:
    return Synchronous(_RPM_POLES_PER_HERTZ * frequency / poles, poles)


def either_side(
    speed: float, frequency: float, only_fours: bool = False, fewest: int = FEWEST_POLES
) -> tuple[Synchronous, Synchronous]:
    """The usual synchronous speeds next below and next above `speed`.

    Both are the same if `speed` is itself one of them, or is above that of the `fewest` poles.
    `only_fours` leaves out 6, 10 and 14 poles.

    >>> [choice.poles for choice in either_side(162.8, 50)]
    [40, 36]
    """
    # Rounding keeps a speed that is already synchronous from missing its poles by a tiny error.
    poles = max(round(_RPM_POLES_PER_HERTZ * frequency / speed, 9), fewest)
    step = 4 if only_fours or poles >= FOURS_FROM else 2
    more = math.ceil(poles / step) * step
    fewer = max(math.floor(poles / step) * step, fewest)
    return with_poles(more, frequency), with_poles(fewer, frequency)


def nearest(speed: float, frequency: float, only_fours: bool = False) -> Synchronous:
    """The nearest usual synchronous speed; the slower where two tie.

    >>> nearest(241.0, 50)
    Synchronous(speed=250.0, poles=24)
    """
    return nearer(speed, *either_side(speed, frequency, only_fours))


def nearer(speed: float, slower: Synchronous, faster: Synchronous) -> Synchronous:
    """Whichever of the two is nearer to `speed`; the slower if they tie."""
    return slower if speed - slower.speed <= faster.speed - speed else faster


def between(low: float, high: float, frequency: float) -> tuple[Synchronous, ...]:
    """Every usual synchronous speed from `high` down to `low`.

    >>> [choice.speed for choice in between(400, 1000, 60)]
    [900.0, 720.0, 600.0, 514.2857142857143, 450.0]
    """
    most = int(_RPM_POLES_PER_HERTZ * frequency / low)
    usual = (n for n in range(FEWEST_POLES, most + 1, 2) if n < FOURS_FROM or n % 4 == 0)
    choices = (with_poles(poles, frequency) for poles in usual)
    return tuple(choice for choice in choices if choice.speed <= high)

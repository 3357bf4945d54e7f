"""What a scale carries on each side of its line, and how much room that takes."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.drawing.style import LARGE, NORMAL, SMALL
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.text import width
from nomogen.hydro.synchronous import FREQUENCIES, Synchronous, between
from nomogen.nomograph.variables import Variable
from nomogen.relations.numbers import MINUS
from nomogen.relations.units import System

LABEL_GAP = 0.7
HEADING_GAP = 1.4
TERSE_GAP = 1.3  # clears a mark on the line, where another scale runs on beside the heading
TITLE_GAP = 5.5  # for the name along the edge of a network
SPEED_GAP = 2.2
SPEED_TICK = 1.3
_MOST_LABELS = 27  # on one side of a scale
_LONGEST_WORD = 20.0  # a longer one is broken
_SLOWEST_SYNCHRONOUS = 10.0  # rpm; no generator has the poles to run slower


@dataclass(frozen=True)
class Detail:
    """How much the scales carry. `tick_lengths` go by rank; `lane` is the room for a gauge.

    A `terse` heading has no name, and stands on the side of the labels, leaving the other free.
    """

    both_units: bool
    poles: bool
    lane: float
    type_size: float
    tick_lengths: tuple[float, float, float, float]
    synchronous: bool = True
    terse: bool = False


FULL = Detail(True, True, 5.5, NORMAL, (3.6, 2.9, 2.1, 1.3))
WITHOUT_POLES = Detail(True, False, 5.5, NORMAL, (3.6, 2.9, 2.1, 1.3))
COMPACT = Detail(True, False, 4.5, SMALL, (2.6, 2.2, 1.6, 1.0))
ONE_UNIT = Detail(False, False, 4.5, SMALL, (2.6, 2.2, 1.6, 1.0))
LEAN = Detail(False, False, 3.0, SMALL, (2.0, 1.7, 1.3, 0.8))
LEANEST = replace(LEAN, synchronous=False)
FOR_SHARED_LINES = tuple(replace(own, lane=0, terse=True) for own in (ONE_UNIT, LEAN, LEANEST))


@dataclass(frozen=True)
class SpeedColumn:
    """The synchronous speeds of one frequency, on a line `offset` mm right of the scale."""

    frequency: float
    speeds: tuple[Synchronous, ...]
    offset: float
    width: float


@dataclass(frozen=True)
class ScaleMarks:
    """SI is on the left and US customary on the right; a lone unit is on the `lone` side.

    An edge of a network is lettered on `only` one side: in the leading units on its left (−1).
    Synchronous speeds are on the `rail_side`, if any, beyond whatever else is there.
    """

    variable: Variable
    detail: Detail
    leading: System
    gauged: bool
    only: int = 0
    lone: int = -1
    speeds_side: int = 1

    @cached_property
    def faces(self) -> dict[int, System]:
        """The system on the left (−1) and on the right (1), or below and above a level scale."""
        if self.only:
            return {self.only: "si" if (self.leading == "si") == (self.only < 0) else "us"}
        quantity = self.variable.quantity
        both = self.detail.both_units and quantity.si != quantity.us
        return {-1: "si", 1: "us"} if both else {self.lone: self.leading}

    @property
    def lacks_a_unit(self) -> bool:
        quantity = self.variable.quantity
        return quantity.si != quantity.us and not self.detail.both_units

    @cached_property
    def half_label(self) -> float:
        return max(map(self._widest_label, self.faces.values())) / 2

    @cached_property
    def speed_columns(self) -> tuple[SpeedColumn, ...]:
        quantity, (low, high) = self.variable.quantity, self.variable.span
        in_rpm = (quantity.id, quantity.unit.name, len(self.faces)) == ("speed", "rpm", 1)
        if not (in_rpm and self.detail.synchronous and self.speeds_side):
            return ()
        speed_columns = []
        offset = SPEED_GAP
        for frequency in FREQUENCIES:
            if speeds := between(max(low, _SLOWEST_SYNCHRONOUS), high, frequency):
                widest = max(width(self.speed_label(speed), SMALL) for speed in speeds)
                room = max(SPEED_TICK + LABEL_GAP + widest, width(f"{frequency:g} Hz", SMALL))
                speed_columns.append(SpeedColumn(frequency, speeds, offset, room))
                offset += room + 1.5
        beyond = self.ink[self.speeds_side > 0] - 1 if self.lone == self.speeds_side else 0
        shift = beyond if self.speeds_side > 0 else -beyond - offset
        return tuple(replace(column, offset=column.offset + shift) for column in speed_columns)

    def speed_label(self, speed: Synchronous) -> str:
        number = f"{speed.speed:,.1f}".removesuffix(".0")
        return f"{number} ({speed.poles})" if self.detail.poles else number

    @cached_property
    def ink(self) -> tuple[float, float]:
        """How far ticks and labels extend to the left and to the right."""
        left, right = (self._side_width(self.faces[s]) if s in self.faces else 1 for s in (-1, 1))
        return left, right

    @cached_property
    def filled(self) -> tuple[float, float]:
        """The same with the synchronous speeds."""
        left, right = self.ink
        return (
            max([left, *(0.5 - column.offset for column in self.speed_columns)]),
            max([right, *(column.offset + column.width for column in self.speed_columns)]),
        )

    @cached_property
    def lettered(self) -> tuple[float, float]:
        """And with the gauge's lane."""
        (left, right), lane = self.filled, self.detail.lane * self.gauged
        return (left + lane, right) if self.gauge_side < 0 else (left, right + lane)

    @cached_property
    def reach(self) -> tuple[float, float]:
        """And wide enough for every word of the heading."""
        left, right = self.lettered
        if self.detail.terse:
            sign = width(symbol(self.variable.quantity), LARGE) + TERSE_GAP
            return (max(left, sign), right) if self.lone < 0 else (left, max(right, sign))
        if self.only:
            return left + TITLE_GAP, right + TITLE_GAP
        words = (width(word, self.detail.type_size) for word in self.variable.name.split())
        lacking = max(min(max(words, default=0), _LONGEST_WORD) + HEADING_GAP - left - right, 0)
        return left, right + lacking

    @property
    def gauge_side(self) -> int:
        if self.detail.terse:
            return self.lone
        return self.only or (-1 if self.speed_columns else -self.lone)

    def _side_width(self, system: System) -> float:
        unit = width(self.variable.quantity.shown_in(system).symbol, self.detail.type_size)
        unit += (TERSE_GAP - LABEL_GAP) * self.detail.terse
        return LABEL_GAP + max(self.detail.tick_lengths[0] + self._widest_label(system), unit)

    def _widest_label(self, system: System) -> float:
        low, high = (self.variable.quantity.shown(end, system) for end in self.variable.span)
        return max(
            _label_width(v, low, high, self.detail.type_size) for v in spaced_values(low, high, 7)
        )


def _label_width(value: float, low: float, high: float, size: float) -> float:
    """Of the longest label that a full-height scale, even or logarithmic, can have near `value`."""
    span = min(high - low, value * math.log(high / low)) if low > 0 else high - low
    decimals = max(-math.floor(math.log10(2 * span / _MOST_LABELS)), 0)
    text = f"{value:,.{decimals}f}".replace("-", MINUS)
    return width(text, SMALL if decimals else size)

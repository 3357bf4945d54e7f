"""What a scale carries on each side of its line, and how much room that takes."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.drawing.style import LARGE, NORMAL, SMALL
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.text import width
from nomogen.hydro.synchronous import FREQUENCIES, Synchronous, between
from nomogen.nomograph.variables import Variable
from nomogen.relations.numbers import MINUS
from nomogen.relations.units import System

LEFT, RIGHT = -1, 1  # the sides of a line, as signs of x; below and above if it is horizontal

# Lengths in mm.
LABEL_GAP = 0.7  # between a tick and its label
HEADING_GAP = 1.4  # between two headings
TERSE_GAP = 1.3  # clears a mark on the line, where another scale runs on beside the heading
TITLE_GAP = 5.5  # for the name along the edge of a network
BARE_SIDE = 1  # kept clear on a side that has no lettering
SPEED_GAP = 2.2  # from a scale to its first column of synchronous speeds
SPEED_TICK = 1.3  # the length of a tick in such a column
_COLUMN_GAP = 1.5  # between two such columns
_COLUMN_CLEARANCE = 0.5  # on the bare side of a column's line
_LONGEST_WORD = 20.0  # in a heading; a longer one is broken

_MOST_LABELS = 27  # on one side of a scale
_LABELS_MEASURED = 7  # values along a scale at which the width of a label is estimated
_SLOWEST_SYNCHRONOUS = 10.0  # rpm; no generator has the poles to run slower


class Reach(NamedTuple):
    """How far something extends to each side of a line, in mm."""

    left: float
    right: float

    def on(self, side: int) -> float:
        return self.right if side == RIGHT else self.left


@dataclass(frozen=True)
class Detail:
    """How much the scales carry. The layout gives up detail until they fit across the page."""

    both_units: bool
    poles: bool
    """Whether a synchronous speed is labelled with its number of poles."""
    gauge_lane: float
    """The width in mm that is kept for a scatter gauge."""
    type_size: float
    tick_lengths: tuple[float, float, float, float]
    """In mm, from the highest rank of tick to the lowest."""
    synchronous: bool = True
    """Whether a scale of speed has columns of synchronous speeds."""
    terse: bool = False
    """Whether a heading has no name and stands over the labels, leaving the other side free."""


# From the fullest to the leanest. The lengths were chosen by eye.
FULL = Detail(
    both_units=True, poles=True, gauge_lane=5.5, type_size=NORMAL, tick_lengths=(3.6, 2.9, 2.1, 1.3)
)
WITHOUT_POLES = replace(FULL, poles=False)
COMPACT = replace(WITHOUT_POLES, gauge_lane=4.5, type_size=SMALL, tick_lengths=(2.6, 2.2, 1.6, 1.0))
ONE_UNIT = replace(COMPACT, both_units=False)
LEAN = replace(ONE_UNIT, gauge_lane=3.0, tick_lengths=(2.0, 1.7, 1.3, 0.8))
LEANEST = replace(LEAN, synchronous=False)
FOR_SHARED_LINES = tuple(
    replace(own, gauge_lane=0, terse=True) for own in (ONE_UNIT, LEAN, LEANEST)
)


@dataclass(frozen=True)
class SpeedColumn:
    """The synchronous speeds of one frequency, on a line `offset` mm right of the scale."""

    frequency: float
    speeds: tuple[Synchronous, ...]
    offset: float
    width: float


@dataclass(frozen=True)
class ScaleMarks:
    """What one scale carries beside its line, and the room that this takes.

    With both systems of units, SI is on the left and US customary on the right.
    """

    variable: Variable
    detail: Detail
    leading: System
    gauged: bool
    edge_side: int = 0
    """The only side that is lettered, on an edge of a network. The leading units are LEFT."""
    lone_side: int = LEFT
    """The side that is lettered if the scale has one unit."""
    speeds_side: int = RIGHT
    """The side for synchronous speeds, beyond whatever else is there; or 0 for none."""

    @cached_property
    def units_by_side(self) -> dict[int, System]:
        """The system of units on each side that is lettered."""
        if self.edge_side:
            other: System = "us" if self.leading == "si" else "si"
            return {self.edge_side: self.leading if self.edge_side == LEFT else other}
        quantity = self.variable.quantity
        both = self.detail.both_units and quantity.si != quantity.us
        return {LEFT: "si", RIGHT: "us"} if both else {self.lone_side: self.leading}

    @property
    def lacks_a_unit(self) -> bool:
        """Whether the scale has given up its second system of units."""
        quantity = self.variable.quantity
        return quantity.si != quantity.us and not self.detail.both_units

    @cached_property
    def half_label(self) -> float:
        """Half the width of the widest label."""
        return max(map(self._widest_label, self.units_by_side.values())) / 2

    @cached_property
    def speed_columns(self) -> tuple[SpeedColumn, ...]:
        """A column of synchronous speeds for each frequency, if this is a scale of speed in rpm."""
        quantity, (low, high) = self.variable.quantity, self.variable.span
        in_rpm = quantity.id == "speed" and quantity.unit.name == "rpm"
        has_one_unit = len(self.units_by_side) == 1
        if not (in_rpm and has_one_unit and self.detail.synchronous and self.speeds_side):
            return ()
        columns = []
        offset = SPEED_GAP
        for frequency in FREQUENCIES:
            if speeds := between(max(low, _SLOWEST_SYNCHRONOUS), high, frequency):
                widest = max(width(self.speed_label(speed), SMALL) for speed in speeds)
                room = max(SPEED_TICK + LABEL_GAP + widest, width(f"{frequency:g} Hz", SMALL))
                columns.append(SpeedColumn(frequency, speeds, offset, room))
                offset += room + _COLUMN_GAP
        behind_labels = self.lone_side == self.speeds_side
        beyond = self.ink.on(self.speeds_side) - BARE_SIDE if behind_labels else 0
        shift = beyond if self.speeds_side == RIGHT else -beyond - offset
        return tuple(replace(column, offset=column.offset + shift) for column in columns)

    def speed_label(self, speed: Synchronous) -> str:
        number = f"{speed.speed:,.1f}".removesuffix(".0")
        return f"{number} ({speed.poles})" if self.detail.poles else number

    @cached_property
    def ink(self) -> Reach:
        """How far the ticks and labels extend."""
        return Reach(self._side_width(LEFT), self._side_width(RIGHT))

    @cached_property
    def filled(self) -> Reach:
        """How far the ticks, labels and synchronous speeds extend."""
        left, right = self.ink
        return Reach(
            max([left, *(_COLUMN_CLEARANCE - column.offset for column in self.speed_columns)]),
            max([right, *(column.offset + column.width for column in self.speed_columns)]),
        )

    @cached_property
    def lettered(self) -> Reach:
        """How far the ticks, labels, synchronous speeds and the gauge's lane extend."""
        left, right = self.filled
        lane = self.detail.gauge_lane if self.gauged else 0.0
        return Reach(left + lane, right) if self.gauge_side == LEFT else Reach(left, right + lane)

    @cached_property
    def reach(self) -> Reach:
        """All the room that the scale needs, which includes the longest word of its heading."""
        left, right = self.lettered
        if self.detail.terse:
            heading = width(symbol(self.variable.quantity), LARGE) + TERSE_GAP
            if self.lone_side == LEFT:
                return Reach(max(left, heading), right)
            return Reach(left, max(right, heading))
        if self.edge_side:
            return Reach(left + TITLE_GAP, right + TITLE_GAP)
        words = (width(word, self.detail.type_size) for word in self.variable.name.split())
        longest = min(max(words, default=0), _LONGEST_WORD)
        lacking = max(longest + HEADING_GAP - left - right, 0)
        return Reach(left, right + lacking)

    @property
    def gauge_side(self) -> int:
        """The side for the scatter gauge: a free one, unless another scale may need that."""
        if self.detail.terse:
            return self.lone_side
        if self.edge_side:
            return self.edge_side
        return LEFT if self.speed_columns else -self.lone_side

    def _side_width(self, side: int) -> float:
        """The width of the ticks and labels on one side, or of the unit over them."""
        if side not in self.units_by_side:
            return BARE_SIDE
        system = self.units_by_side[side]
        unit = width(self.variable.quantity.shown_in(system).symbol, self.detail.type_size)
        if self.detail.terse:
            unit += TERSE_GAP - LABEL_GAP
        return LABEL_GAP + max(self.detail.tick_lengths[0] + self._widest_label(system), unit)

    def _widest_label(self, system: System) -> float:
        low, high = (self.variable.quantity.shown(end, system) for end in self.variable.span)
        values = spaced_values(low, high, _LABELS_MEASURED)
        return max(_label_width(value, low, high, self.detail.type_size) for value in values)


def _label_width(value: float, low: float, high: float, size: float) -> float:
    """The width of the longest label that a full-height scale can have near `value`.

    The scale may be even or logarithmic. The step between its labels sets the number of decimals.
    """
    span = min(high - low, value * math.log(high / low)) if low > 0 else high - low
    decimals = max(-math.floor(math.log10(2 * span / _MOST_LABELS)), 0)
    text = f"{value:,.{decimals}f}".replace("-", MINUS)
    return width(text, SMALL if decimals else size)

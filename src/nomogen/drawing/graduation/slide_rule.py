"""Slide-rule graduation of any scale on which values run one way."""

import math
from bisect import bisect, bisect_left
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from functools import cache, lru_cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nomogen.drawing.graduation.round_values import is_multiple, tidy
from nomogen.relations.units import Array

# All in mm. Ticks must be 0.8 to 4 mm apart and labels within 20 mm; these keep a margin.
CLOSEST_TICKS = 0.81
EASY_TICKS = 1.0
FARTHEST_TICKS = 3.97
CLOSEST_LABELS = 3.4
SNUG_LABELS = 4.6
EASY_LABELS = 6.0
EASY_EVEN_LABELS = 7.7  # equally spaced labels look crowded sooner
FARTHEST_LABELS = 19.8

_TIGHT_DIGITS = 0.3  # mm over the least pitch; whole digits are worth a tighter fit
_CROWDED = 0.97  # of the least gap; it allows for the error of interpolation

_SAMPLES = 1025  # points at which the scale is measured, and between which it is taken as even
_EVEN_WITHIN = 0.01  # a scale is even if its modulus changes by less than this share
# A scale is divided by decades if its values rise, and its modulus falls, by these factors.
_DECADE_RANGE, _DECADE_CROWDING = 2.5, 2
# The ways to label a decade, from fine to coarse.
_DECADE_LABELS = (
    range(1, 11), (1, 2, 3, 4, 5, 6, 8, 10), (1, 2, 3, 5, 7, 10), (1, 2, 5, 10), (1, 3, 10),
)  # fmt: skip


class Rank(IntEnum):
    """The length of a tick, from longest to shortest. The first two carry labels."""

    MAJOR = 0
    MINOR = 1
    MIDDLE = 2
    FINE = 3


class Tick(NamedTuple):
    """One mark on a scale."""

    value: float
    rank: Rank


def graduate(
    distance: Callable[[Array], Array], low: float, high: float, pitch: float = CLOSEST_LABELS
) -> list[Tick]:
    """The ticks from `low` to `high`, with labels at least `pitch` mm apart.

    `distance` gives the mm along the scale at which each of an ordered array of values lies.

    >>> ticks = graduate(lambda value: 20 * np.log10(value), 1, 10)
    >>> [tick.value for tick in ticks if tick.rank <= Rank.MINOR]
    [1.0, 2.0, 5.0, 10.0]
    """
    return _Divider(distance, low, high, pitch).ticks()


def spaced_values(low: float, high: float, count: int) -> Array:
    """Values across a range, in equal ratios where that is possible."""
    shares = np.arange(count) / (count - 1)  # NumPy's geomspace takes ten times as long
    values: Array = low * (high / low) ** shares if low > 0 else low + (high - low) * shares
    values[-1] = high
    return values


class _Divider:
    """Graduates one scale by dividing it again and again at round values.

    It starts from powers of ten. Each interval is divided by labels for as long as they fit, and
    then by ticks. `bounds` always means a rising list of round values that divide an interval.
    """

    def __init__(
        self, distance: Callable[[Array], Array], low: float, high: float, pitch: float
    ) -> None:
        values = spaced_values(low, high, _SAMPLES)
        if low == 0:
            # A root of the value climbs steeply from zero, so sample the first fiftieth closely.
            near_zero = spaced_values(1e-5 * high, high / 50, 200)[:-1]
            values = np.concatenate([[0], near_zero, values[values >= high / 50]])
        self.values: list[float] = values.tolist()
        self.places: list[float] = distance(values).tolist()
        self._place = cache(self._interpolated)
        self.low, self.high, self.pitch = tidy(low), tidy(high), pitch
        slopes = np.abs(np.diff(self.places) / np.diff(values))
        is_even = np.ptp(slopes) < _EVEN_WITHIN * slopes[0]
        self.easy_pitch = EASY_EVEN_LABELS if is_even else EASY_LABELS
        self.by_decades = (
            low > 0 and high > _DECADE_RANGE * low and slopes[0] > _DECADE_CROWDING * slopes[-1]
        )

    def ticks(self) -> list[Tick]:
        bounds = self._first_bounds()
        found = self._ticks_at(bounds, labelled=True)
        on_scale = [tick for tick in found if self.low <= tick.value <= self.high]
        return self._with_ends_labelled(self._thinned(on_scale))

    def _thinned(self, ticks: list[Tick]) -> list[Tick]:
        """Drop the lesser ticks and labels that crowd, as where a scale bunches without limit."""
        places = np.interp([tick.value for tick in ticks], self.values, self.places)
        labelled = places[[tick.rank <= Rank.MINOR for tick in ticks]]
        label_room, tick_room = _CROWDED * self.pitch, _CROWDED * CLOSEST_TICKS
        ticks_fit = (abs(np.diff(places)) > tick_room).all()
        if ticks_fit and (abs(np.diff(labelled)) > label_room).all():
            return ticks
        kept: dict[float, Tick] = {}
        for place, tick in sorted(zip(places, ticks, strict=True), key=lambda own: own[1].rank):
            labels = (other for other, own in kept.items() if own.rank <= Rank.MINOR)
            if tick.rank <= Rank.MINOR and any(abs(place - other) < label_room for other in labels):
                tick = Tick(tick.value, Rank.MIDDLE)
            if all(abs(place - other) > tick_room for other in kept):
                kept[place] = tick
        return sorted(kept.values())

    def _first_bounds(self) -> list[float]:
        """The coarsest round values that enclose the scale."""
        if not self.by_decades:
            step = 10.0 ** math.ceil(math.log10(self.high - self.low))
            first, last = math.floor(self.low / step), math.ceil(self.high / step)
            return [tidy(n * step) for n in range(first, last + 1)]
        first, last = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
        bounds = [tidy(10.0**n) for n in range(first, last + 1)]
        # A diagonal scale crowds without limit towards its far end.
        while len(bounds) > 2 and not self._has_room(bounds[-2:], self.pitch):
            del bounds[-2]
        return bounds

    def _ticks_at(self, bounds: Sequence[float], labelled: bool) -> Iterator[Tick]:
        """A tick at each of the bounds, with the finer ticks between them."""
        parts = self._intervals(bounds)
        mark = self._labelled_tick if labelled else partial(Tick, rank=Rank.MIDDLE)
        yield mark(parts[0][0])
        for start, end in parts:
            yield from self._subdivided(start, end)
            yield mark(end)

    def _subdivided(self, start: float, end: float) -> list[Tick]:
        """The ticks strictly between two round values.

        In order of preference: evenly stepped labels with easy room; tighter labels, if there
        would otherwise be a long gap; two unequal parts, if even ticks would be sparse; even ticks.
        """
        if start == self.low == 0 and end < 30 * self.values[1]:
            return []  # however long this stretch is, its values are too small to matter
        if bounds := self._label_values(start, end, max(self.easy_pitch, self.pitch)):
            if self._widest_gap(bounds) > FARTHEST_LABELS:
                # A somewhat closer set of labels now saves a crowded one within a long part.
                bounds = self._label_values(start, end, max(SNUG_LABELS, self.pitch)) or bounds
            return self._ticks_between(bounds, labelled=True)
        bounds = self._equal_parts(start, end, EASY_TICKS)
        sparse = self._widest_gap(bounds) > FARTHEST_TICKS
        if sparse:
            bounds = self._equal_parts(start, end, CLOSEST_TICKS)
            sparse = self._widest_gap(bounds) > FARTHEST_TICKS
        if sparse or self._widest_gap((start, end)) > FARTHEST_LABELS:
            snug = self._label_values(start, end, max(SNUG_LABELS, self.pitch))
            is_decade = self.by_decades and math.isclose(end, 10 * start)
            tight = snug or (None if is_decade else self._two_parts(start, end, self.pitch))
            if tight:
                return self._ticks_between(tight, labelled=True)
        if sparse and (uneven := self._two_parts(start, end, CLOSEST_TICKS)):
            return self._ticks_between(uneven, labelled=False)
        longer = _longer_step(bounds[1] - bounds[0])
        return [Tick(v, Rank.MIDDLE if is_multiple(v, longer) else Rank.FINE) for v in bounds[1:-1]]

    def _ticks_between(self, bounds: Sequence[float], labelled: bool) -> list[Tick]:
        return [t for t in self._ticks_at(bounds, labelled) if bounds[0] < t.value < bounds[-1]]

    def _label_values(self, start: float, end: float, room: float) -> list[float] | None:
        """Bounds that divide the interval with `room` mm for each label, if any do."""
        if self.by_decades and math.isclose(end, 10 * start):
            decades = ([tidy(start * n) for n in pattern] for pattern in _DECADE_LABELS)
            return next((b for b in decades if self._has_room(b, self.pitch + _TIGHT_DIGITS)), None)
        bounds = self._equal_parts(start, end, room, most=10)
        return bounds if len(bounds) > 2 else None

    def _equal_parts(self, start: float, end: float, room: float, most: int = 1000) -> list[float]:
        """Bounds that divide the interval into the most equal round parts of `room` mm or more."""
        finest = None
        for step in _steps(end - start, most):
            if is_multiple(start, step) and is_multiple(end, step):
                # Gaps change steadily, so the least is at one end of what lies on the scale.
                first = math.floor(max(start, self.low) / step + 1e-6) * step
                last = math.ceil(min(end, self.high) / step - 1e-6) * step
                if min(self._gap(first, first + step), self._gap(last - step, last)) < room:
                    break
                finest = step
        if finest is None:
            return [start, end]
        digits = 1 - math.floor(math.log10(finest))
        inside = range(round(start / finest) + 1, round(end / finest))
        return [start, *(round(n * finest, digits) for n in inside), end]

    def _two_parts(self, start: float, end: float, room: float) -> list[float] | None:
        """Bounds that divide the interval at the roundest value with `room` on both sides."""
        middle = (self._place(start) + self._place(end)) / 2
        for step in _steps(end - start, most=100):
            inside = range(math.floor(tidy(start / step)) + 1, math.ceil(tidy(end / step)))
            cuts = [[start, tidy(n * step), end] for n in inside]
            if fitting := [cut for cut in cuts if self._has_room(cut, room)]:
                return min(fitting, key=lambda cut: abs(self._place(cut[1]) - middle))
        return None

    def _labelled_tick(self, value: float) -> Tick:
        """A tick with a label. It is major if its value is among the scale's roundest."""
        span = value if self.by_decades else (self.high - self.low) / 2
        step = 10.0 ** math.floor(math.log10(span) + 1e-9)
        if not self.by_decades and span >= 5 * step:
            step *= 5
        return Tick(value, Rank.MAJOR if is_multiple(value, step) else Rank.MINOR)

    def _with_ends_labelled(self, ticks: list[Tick]) -> list[Tick]:
        for index, end in ((0, self.low), (-1, self.high)):
            labels = (self._place(tick.value) for tick in ticks if tick.rank <= Rank.MINOR)
            clear = all(abs(place - self._place(end)) >= self.pitch for place in labels)
            if ticks and ticks[index].value == end and clear:
                ticks[index] = self._labelled_tick(end)
        return ticks

    def _intervals(self, bounds: Sequence[float]) -> list[tuple[float, float]]:
        """The pairs of neighbouring bounds that lie on the scale, wholly or in part."""
        first, last = max(bisect(bounds, self.low) - 1, 0), bisect_left(bounds, self.high)
        return list(pairwise(bounds[first : last + 1]))

    def _has_room(self, bounds: Sequence[float], room: float) -> bool:
        return all(self._gap(a, b) >= room for a, b in self._intervals(bounds))

    def _widest_gap(self, bounds: Sequence[float]) -> float:
        """The longest interval in mm. Gaps change steadily, so only the outer ones are tried."""
        parts = self._intervals(bounds)
        outer = parts if len(parts) < 5 else (*parts[:2], *parts[-2:])
        return max(self._gap(max(a, self.low), min(b, self.high)) for a, b in outer)

    def _gap(self, start: float, end: float) -> float:
        return abs(self._place(end) - self._place(start))

    def _interpolated(self, value: float) -> float:
        """The position of a value in mm.

        Beyond its ends the scale is continued evenly, as the formula may have no value there.
        """
        values, places = self.values, self.places
        after = bisect(values, value, 1, len(values) - 1)
        share = (value - values[after - 1]) / (values[after] - values[after - 1])
        return places[after - 1] + share * (places[after] - places[after - 1])


@lru_cache(maxsize=1024)
def _steps(span: float, most: int) -> tuple[float, ...]:
    """1, 2 and 5 times powers of ten, from the coarsest within `span` to one `most`-th of it."""
    top = math.floor(math.log10(span) + 1e-9)
    steps = (digit * 10.0**power for power in range(top, top - 4, -1) for digit in (5, 2, 1))
    return tuple(step for step in steps if 0.999 < span / step < most + 0.001)


def _longer_step(step: float) -> float:
    """The step between the longer ticks: every fifth of ones or twos, every second of fives."""
    unit = 10.0 ** math.floor(math.log10(step) + 1e-6)
    return 5 * unit if step < 1.5 * unit else 10 * unit

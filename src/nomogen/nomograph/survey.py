"""What an equation gives across the ranges of its inputs, and which part of that to draw."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from nomogen.nomograph import ranges
from nomogen.nomograph.ranges import Span
from nomogen.relations.equation import Equation
from nomogen.relations.quantities import Quantity
from nomogen.relations.roots import Roots
from nomogen.relations.units import Array

_SAMPLE_COUNT = 2048  # enough to find a small part of the ranges that has answers
_OVERREACH = 1.12  # puts one sample in nine on an end of each range

# The search for an extreme answer looks ever more closely round the best point so far.
_ZOOMS, _ZOOM_SAMPLES = 7, 96
_FIRST_WINDOW, _ZOOM_FACTOR = 0.3, 0.2  # as a share of each range, and of the window before
_RUNAWAY = 30  # an extreme that grows so many times on a closer look has no bound

_FEWEST_FOR_TAILS = 20  # answers; with fewer, the outermost twentieth cannot be told
_LONGEST_TAIL = 2.5  # as a multiple of the range that holds nine samples in ten
_DECADES_KEPT = 6  # round the median, of an answer that spans too many to draw
_WORTH_TRIMMING = 0.2  # of an input's scale; a shorter unused end does little harm


@cache
def spread(count: int) -> Array:
    """Points in a unit cube of `count` dimensions: its corners, and then an even sequence.

    The nth point is the fractional part of n × (1/r, 1/r², …), where r^(count + 1) = r + 1. For one
    dimension r is the golden ratio. Any first few of the points are evenly spread, and no random
    numbers are needed.
    """
    ratio = 2.0
    for _ in range(30):  # fixed-point iteration for r
        ratio = (1 + ratio) ** (1 / (count + 1))
    even = np.outer(np.arange(1, _SAMPLE_COUNT), ratio ** -np.arange(1.0, count + 1)) % 1
    corners = np.array(list(product((0.0, 1.0), repeat=count)))
    return np.concatenate([corners, ((even - 0.5) * _OVERREACH + 0.5).clip(0, 1)])


@dataclass(frozen=True, eq=False)
class Survey:
    """An equation solved at points all over the `spans` of its inputs, which are by id."""

    equation: Equation
    spans: Mapping[str, Span]

    @cached_property
    def values(self) -> dict[str, Array]:
        """The value of each input at each point."""
        return self._values_at(spread(len(self.spans)))

    @cached_property
    def roots(self) -> Roots:
        return self.equation.roots(self.values)

    @cached_property
    def finite(self) -> NDArray[np.bool_]:
        """For each point, whether the equation has an answer there."""
        return np.isfinite(self.roots.first)

    @cached_property
    def answer_range(self) -> Span:
        """The least and greatest answers. Either may be infinite."""
        return -self._greatest(-1), self._greatest(1)

    def useful(self, quantity: Quantity, span: Span) -> Span:
        """Cuts from `span` any end that would squeeze most answers into a corner of the scale.

        A tail is the part beyond the 5th or the 95th percentile of the answers. One that is too
        long is cut at a round value beyond the 2nd or the 98th.
        """
        low, high = span
        answers = np.sort(self._answers_within(span))
        if len(answers) < _FEWEST_FOR_TAILS:
            return span
        indices = (np.array([0.02, 0.05, 0.5, 0.95, 0.98]) * len(answers)).astype(int)
        p2, p5, median, p95, p98 = answers[indices].tolist()
        if low > 0 and 10.0**ranges.MOST_DECADES < high / low < math.inf:
            centre, half = round(math.log10(median)), _DECADES_KEPT // 2
            return max(low, 10.0 ** (centre - half)), min(high, 10.0 ** (centre + half))
        if not p5 < p95:
            return span
        ends = np.array([low, p5, p95, high])
        low_tail, bulk, high_tail = np.diff(np.log(ends) if low > 0 else ends)
        if max(low_tail, high_tail) <= _LONGEST_TAIL * bulk:
            return span
        lowest, highest = ranges.rounded_out(quantity, (p2, p98))
        return (
            max(low, lowest) if low_tail > _LONGEST_TAIL * bulk else low,
            min(high, highest) if high_tail > _LONGEST_TAIL * bulk else high,
        )

    def above_zero(self, quantity: Quantity, span: Span) -> Span:
        """Starts `span` at the power of ten below the 2nd percentile of the positive answers."""
        answers = self._answers_within(span)
        positive = np.sort(answers[answers > 0])
        lowest = float(positive[len(positive) // 50])
        power_of_ten = 10.0 ** math.floor(math.log10(quantity.shown(lowest, "si")))
        return ranges.from_shown(quantity, power_of_ten), span[1]

    def needed(self, quantity: Quantity, answer_span: Span, must_cut_low: bool) -> Span:
        """An input's range, less any end at which no answer lies within `answer_span`.

        A short end at which the equation has a value is kept, except with `must_cut_low`.
        """
        span = self.spans[quantity.id]
        used = self.values[quantity.id][ranges.contains_each(answer_span, self.roots.first)]
        if not (used.size and np.ptp(used)):
            return span
        hull = ranges.hull(used)
        outer, inner = ranges.rounded_out(quantity, hull), ranges.rounded_in(quantity, hull)
        ends = list(span)
        for end in (0, 1):  # the index of each end is also its share of the range
            unused = abs(float(ranges.share(span, hull[end])) - end)
            harmless = unused < _WORTH_TRIMMING and not (must_cut_low and end == 0)
            if unused < 1e-9 or (harmless and self._has_value(quantity.id, span[end])):
                continue
            fits = span[0] < outer[end] < span[1] and self._has_value(quantity.id, outer[end])
            ends[end] = outer[end] if fits else inner[end]
        return ends[0], ends[1]

    def _answers_within(self, span: Span) -> Array:
        return self.roots.first[ranges.contains_each(span, self.roots.first)]

    def _has_value(self, name: str, value: float) -> bool:
        """Whether the equation has any answer when this input has this value."""
        some = {n: values[:_ZOOM_SAMPLES] for n, values in self.values.items()}
        return bool(np.isfinite(self.equation.solve({**some, name: value})).any())

    def _values_at(self, shares: Array) -> dict[str, Array]:
        pairs = zip(self.spans.items(), shares.T, strict=True)
        return {name: ranges.value(span, column) for (name, span), column in pairs}

    def _greatest(self, sign: int) -> float:
        """The greatest of the answers times `sign`.

        Unless it lies at a corner of the ranges, it is sought more closely. It is infinite if it
        keeps growing, and zero if it keeps shrinking towards zero.
        """

        def best(found: Roots) -> tuple[int, float]:
            values = np.fmax(sign * found.first, sign * found.last)
            values = np.where(np.isfinite(values), values, -np.inf)
            return int(values.argmax()), float(values.max())

        shares = spread(len(self.spans))
        index, first = best(self.roots)
        corner_count = 2 ** len(self.spans)
        if index < corner_count:
            return first
        place, greatest = shares[index], first
        for zoom in range(_ZOOMS):
            offsets = (shares[:_ZOOM_SAMPLES] - 0.5) * _FIRST_WINDOW * _ZOOM_FACTOR**zoom
            near = (place + offsets).clip(0, 1)
            index, found = best(self.equation.roots(self._values_at(near)))
            if found > greatest:
                place, greatest = near[index], found
        usual = float(np.median(np.abs(self.roots.first[self.finite])))
        if greatest > _RUNAWAY * max(abs(first), usual):
            return math.inf
        return 0.0 if abs(greatest) < abs(first) / _RUNAWAY else greatest

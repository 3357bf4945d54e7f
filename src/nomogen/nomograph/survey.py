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

_SAMPLE_COUNT = 2048
_OVERREACH = 1.12  # puts one site in nine on an end of each range
_ZOOMS, _ZOOM_SAMPLES = 7, 96
_RUNAWAY = 30  # an extreme that grows so much on a closer look has no bound
_LONGEST_TAIL = 2.5  # as a multiple of the range that holds nine samples in ten
_DECADES_KEPT = 6
_WORTH_TRIMMING = 0.2  # of an input's scale


@cache
def spread(count: int) -> Array:
    """Shares along `count` ranges: the corners, then points that are even however few we take."""
    ratio = 2.0
    for _ in range(30):
        ratio = (1 + ratio) ** (1 / (count + 1))  # the golden ratio, for more dimensions
    even = np.outer(np.arange(1, _SAMPLE_COUNT), ratio ** -np.arange(1.0, count + 1)) % 1
    corners = np.array(list(product((0.0, 1.0), repeat=count)))
    return np.concatenate([corners, ((even - 0.5) * _OVERREACH + 0.5).clip(0, 1)])


@dataclass(frozen=True, eq=False)
class Survey:
    equation: Equation
    spans: Mapping[str, Span]

    @cached_property
    def values(self) -> dict[str, Array]:
        return self._at(spread(len(self.spans)))

    @cached_property
    def roots(self) -> Roots:
        return self.equation.roots(self.values)

    @cached_property
    def finite(self) -> NDArray[np.bool_]:
        return np.isfinite(self.roots.first)

    @cached_property
    def reach(self) -> Span:
        """The least and greatest answers. Either may be infinite."""
        return -self._greatest(-1), self._greatest(1)

    def useful(self, quantity: Quantity, span: Span) -> Span:
        """`span` without any end that would squeeze most answers into a corner of the scale."""
        low, high = span
        answers = np.sort(self.roots.first[ranges.holding(span, self.roots.first) & self.finite])
        if len(answers) < 20:
            return span
        lowest, most_low, middle, most_high, highest = answers[
            (np.array([0.02, 0.05, 0.5, 0.95, 0.98]) * len(answers)).astype(int)
        ].tolist()
        if low > 0 and 10.0**ranges.MOST_DECADES < high / low < math.inf:
            centre = round(math.log10(middle))
            powers = (10.0 ** (centre + way * _DECADES_KEPT // 2) for way in (-1, 1))
            return max(low, next(powers)), min(high, next(powers))
        if not most_low < most_high:
            return span
        ends = np.array([low, most_low, most_high, high])
        below, bulk, above = np.diff(np.log(ends) if low > 0 else ends)
        if max(below, above) <= _LONGEST_TAIL * bulk:
            return span
        lowest, highest = ranges.rounded_out(quantity, (lowest, highest))
        return (
            max(low, lowest) if below > _LONGEST_TAIL * bulk else low,
            min(high, highest) if above > _LONGEST_TAIL * bulk else high,
        )

    def above_zero(self, quantity: Quantity, span: Span) -> Span:
        """`span` from a round value that leaves out few answers."""
        answers = self.roots.first[ranges.holding(span, self.roots.first) & (self.roots.first > 0)]
        lowest = float(np.sort(answers)[len(answers) // 50])
        return ranges.from_shown(
            quantity, 10.0 ** math.floor(math.log10(quantity.shown(lowest, "si")))
        ), span[1]

    def needed(self, quantity: Quantity, answers: Span, must: bool) -> Span:
        """An input's range, less any end at which no answer lies within `answers`.

        A short end at which the equation has a value is kept, unless the low one `must` go.
        """
        span = self.spans[quantity.id]
        used = self.values[quantity.id][ranges.holding(answers, self.roots.first)]
        if not (used.size and np.ptp(used)):
            return span
        hull = ranges.hull(used)
        outer, inner = ranges.rounded_out(quantity, hull), ranges.rounded_in(quantity, hull)
        ends = list(span)
        for end in (0, 1):
            lost = abs(float(ranges.share(span, hull[end])) - end)
            harmless = lost < _WORTH_TRIMMING and not (must and end == 0)
            if lost < 1e-9 or (harmless and self._has_value(quantity.id, span[end])):
                continue
            fits = span[0] < outer[end] < span[1] and self._has_value(quantity.id, outer[end])
            ends[end] = outer[end] if fits else inner[end]
        return ends[0], ends[1]

    def _has_value(self, name: str, value: float) -> bool:
        some = {n: values[:_ZOOM_SAMPLES] for n, values in self.values.items()}
        return bool(np.isfinite(self.equation.solve({**some, name: value})).any())

    def _at(self, shares: Array) -> dict[str, Array]:
        pairs = zip(self.spans.items(), shares.T, strict=True)
        return {name: ranges.value(span, column) for (name, span), column in pairs}

    def _greatest(self, sign: int) -> float:
        """Of the answers times `sign`. Unless that is in a corner, it is sought more closely."""

        def best(found: Roots) -> tuple[int, float]:
            values = np.fmax(sign * found.first, sign * found.last)
            values = np.where(np.isfinite(values), values, -np.inf)
            return int(values.argmax()), float(values.max())

        shares = spread(len(self.spans))
        index, first = best(self.roots)
        if index < 2 ** len(self.spans):
            return first
        place, greatest = shares[index], first
        for zoom in range(_ZOOMS):
            near = (place + (shares[:_ZOOM_SAMPLES] - 0.5) * 0.3 * 0.2**zoom).clip(0, 1)
            index, found = best(self.equation.roots(self._at(near)))
            if found > greatest:
                place, greatest = near[index], found
        usual = float(np.median(np.abs(self.roots.first[self.finite])))
        if greatest > _RUNAWAY * max(abs(first), usual):
            return math.inf
        return 0.0 if abs(greatest) < abs(first) / _RUNAWAY else greatest

"""Drafts that build up one total isopleth by isopleth, through pivot lines.

A sum, or a product as a sum of logarithms, has parallel scales. Otherwise each multiplication
is an N-chart, whose diagonal curves if the variable also adds to the total.
"""

from collections.abc import Iterable, Sequence
from itertools import islice, permutations
from typing import NamedTuple

import numpy as np

from nomogen.drawing.graduation.slide_rule import spaced_values
from nomogen.nomograph import ranges
from nomogen.nomograph.forms.alignment import Function
from nomogen.nomograph.forms.draft import (
    Draft,
    Line,
    Mean,
    Pair,
    Product,
    isopleths_towards,
    length_of,
    leveller,
    stretched,
)
from nomogen.nomograph.ranges import Span
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

MOST_ORDERS = 12
_VALUE_COUNT = 33
_FARTHEST_THROW = 2.0  # the most that an isopleth may be extended, as a multiple of its length


class ChainStage(NamedTuple):
    """total × gain(value) + shift(value); with no gain, a plain addition."""

    carried: Variable | Pair
    shift: Function
    shifts: Span
    gain: Function | None = None

    @classmethod
    def of(
        cls, carried: Variable | Pair, shift: Function, gain: Function | None = None
    ) -> "ChainStage":
        return cls(carried, shift, ranges.hull(shift(_values(carried))), gain)

    @property
    def folds(self) -> bool:
        """Whether its scale would turn back on itself, or leave the page."""
        values = _values(self.carried)
        if self.gain is None:
            return not ranges.runs_one_way(self.shift(values))
        gains = self.gain(values)
        return not (ranges.runs_one_way(gains) and gains.min() > -1e-12)

    def negated(self) -> "ChainStage":
        return ChainStage(
            self.carried, lambda x: -self.shift(x), (-self.shifts[1], -self.shifts[0])
        )

    def line(self, level: Function) -> Line:
        carried = self.carried
        return Line(None, level, carried) if isinstance(carried, Pair) else Line(carried, level)


def sums(terms: Sequence[ChainStage], total: ChainStage, shortening: float) -> list[Draft]:
    """The terms in several orders."""
    heaviest_first = sorted(terms, key=lambda stage: -round(length_of(stage.shifts), 9))
    # The order of the first two makes no difference to the first isopleth.
    numbers = (order for order in permutations(range(len(terms))) if order[0] < order[1])
    drafts = []
    for order in islice(numbers, MOST_ORDERS):
        ordered = [heaviest_first[number] for number in order]
        # A lone isopleth names its inputs as the equation does.
        turned = len(terms) == 2 and ordered[0] is not terms[0]
        drafts.append(_chain(ordered, total, shortening, turned=turned))
        *earlier, last = (length_of(stage.shifts) for stage in ordered)
        if len(terms) > 2 and not shortening and last < _FARTHEST_THROW * (sum(earlier) - last):
            draft = _chain(ordered, total, shortening, magnified=True)
            drafts.append(draft.filling(draft.lines[-1]))
    return drafts


def sums_for_any_term(
    terms: Sequence[ChainStage], total: ChainStage, shortening: float
) -> list[Draft]:
    """With the total at an edge, at full height, and a heavy term between the others."""
    single = (term for term in terms if isinstance(term.carried, Variable))
    drafts = []
    for middle in sorted(single, key=lambda term: -length_of(term.shifts))[:2]:
        others = [total, *(term.negated() for term in terms if term is not middle)]
        for draft in sums(others, middle, shortening):
            drafts.append(draft.filling(next(n for n in draft.lines if n.has_answer)))
    return drafts


def chains(
    orders: Iterable[Sequence[ChainStage]], total: ChainStage, shortening: float
) -> list[Draft]:
    return [_chain(stages, total, shortening) for stages in orders]


def _values(carried: Variable | Pair) -> Array:
    return spaced_values(*carried.span, _VALUE_COUNT)


def _chain(
    stages: Sequence[ChainStage],
    total: ChainStage,
    shortening: float,
    magnified: bool = False,
    turned: bool = False,
) -> Draft:
    """One isopleth for each stage after the first.

    If `magnified`, the last input runs the other way. The total then stands beyond the turning
    line, and a narrow range of it fills the page.
    """
    low, high = total.shift(np.array(total.carried.span))
    needed = _needed_totals(stages, total.shifts)
    # Each product turns the next line over, and the total is to rise.
    sign = (1 if high > low else -1) * (-1) ** sum(stage.gain is not None for stage in stages)
    ends = stretched(stages[0].shifts, sign * length_of(stages[0].shifts))
    carried = stages[0].line(leveller(stages[0].shift, ends))
    lines, aligned = [carried], []
    joints: list[Mean | Product] = []
    for stage, wanted in zip(stages[1:], needed[1:], strict=True):
        last = stage is stages[-1]
        if stage.gain is None:
            length = max(length_of(stage.shifts), shortening * abs(length_of(ends)))
            own = stretched(stage.shifts, (-sign if last and magnified else sign) * length)
            after = (ends[0] + own[0], ends[1] + own[1])
        else:
            sign = -sign
            after = stretched(wanted, sign * length_of(wanted) * (1 if last else 1 + shortening))
        result = total.line(leveller(total.shift, after)) if last else Line(None)
        if stage.gain is None:
            given = stage.line(leveller(stage.shift, own))
            joints.append(Mean(carried, given, result, length_of(own) / length_of(after)))
        else:
            assert isinstance(stage.carried, Variable)
            given = Line(stage.carried)
            gain, shift = _in_levels(stage.gain, stage.shift, ends, after)
            joints.append(Product(carried, result, given, gain, shift, stage.carried.span))
        lines += [given, result]
        aligned.append((given, carried, result) if turned else (carried, given, result))
        carried, ends = result, after
    goal = next(line for line in lines if line.has_answer)
    return Draft(tuple(lines), tuple(joints), tuple(isopleths_towards(goal, aligned)))


def _in_levels(
    gain: Function, shift: Function, before: Span, after: Span
) -> tuple[Function, Function]:
    ratio = -length_of(before) / length_of(after)
    return (lambda w: ratio * gain(w)), leveller(lambda w: before[0] * gain(w) + shift(w), after)


def _needed_totals(stages: Sequence[ChainStage], last: Span) -> list[Span]:
    """After each stage, the totals that the inputs can give and that can lead to an answer."""
    if not any(stage.gain for stage in stages):
        return [last] * len(stages)  # only a product's line is cut to what is needed

    def parts(stage: ChainStage) -> tuple[Array, Array]:
        values = _values(stage.carried)
        return (stage.gain(values) if stage.gain else np.ones_like(values)), stage.shift(values)

    spans = [stages[0].shifts]
    for gains, shifts in map(parts, stages[1:]):
        spans.append(ranges.hull(np.outer(spans[-1], gains) + shifts))
    spans[-1] = last
    for index in range(len(stages) - 1, 1, -1):
        gains, shifts = parts(stages[index])
        if (gains > 1e-12).all():
            useful = ranges.hull(np.subtract.outer(spans[index], shifts) / gains)
            spans[index - 1] = ranges.overlap(spans[index - 1], useful) or spans[index - 1]
    return spans

"""Drafts that build up one total isopleth by isopleth, through pivot lines.

Each stage turns the total so far, t, into t′ = t × gain(w) + shift(w). On every upright line the
value is linear in the level: t = t₀ + L u, for a level u and a signed length L.

An addition has no gain. With shift(w) = s₀ + M v on a parallel scale, t′ = (t₀ + s₀) + L u + M v.
So t′ has the length L + M, and its level is (L u + M v)/(L + M): a weighted mean, found at the
share M/(L + M) of the way from the first line to the second. A product of powers is such a sum of
logarithms.

Otherwise t′ = t₀′ + L′ u′ gives u′ = (t₀ gain + shift − t₀′)/L′ + (L/L′) gain × u. For each w this
is linear in u, so all its isopleths pass through one point. That point lies between the two lines
if L and L′ have opposite signs. It traces the diagonal of an N-chart, which curves if w also adds
to the total.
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

MOST_ORDERS = 12  # of the stages; this is all the orders of four terms, and limits the time
_VALUE_COUNT = 33  # values at which a function is tried along its scale
_FARTHEST_EXTENSION = 2.0  # the most that an isopleth may be extended, as a multiple of its length
_MIDDLE_TERMS_TRIED = 2  # the largest; a small term would have a short scale in the middle
_ZERO_GAIN = 1e-12  # a smaller gain is zero, but for rounding


class ChainStage(NamedTuple):
    """One step of a chain: the total becomes total × gain(w) + shift(w).

    The value w is that of the variable or pair that is `carried`. With no gain the step is a plain
    addition. `shifts` is the range of the shift.
    """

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
        return not (ranges.runs_one_way(gains) and gains.min() > -_ZERO_GAIN)

    def negated(self) -> "ChainStage":
        """The term with its sign changed, as on the other side of the equation."""
        return ChainStage(
            self.carried, lambda x: -self.shift(x), (-self.shifts[1], -self.shifts[0])
        )

    def line(self, level: Function) -> Line:
        """The upright line of this stage: a scale, or the pivot line of a pair."""
        carried = self.carried
        return Line(None, level, carried) if isinstance(carried, Pair) else Line(carried, level)


def sums(terms: Sequence[ChainStage], total: ChainStage, shortening: float) -> list[Draft]:
    """The drafts of a sum, with its terms added in several orders."""
    largest_first = sorted(terms, key=lambda stage: -round(length_of(stage.shifts), 9))
    # The order of the first two makes no difference to the first isopleth.
    orders = (order for order in permutations(range(len(terms))) if order[0] < order[1])
    drafts = []
    for order in islice(orders, MOST_ORDERS):
        ordered = [largest_first[number] for number in order]
        # A single isopleth names its inputs in the order of the equation.
        swapped = len(terms) == 2 and ordered[0] is not terms[0]
        drafts.append(_chain(ordered, total, shortening, swapped=swapped))
        *earlier, last = (length_of(stage.shifts) for stage in ordered)
        if len(terms) > 2 and not shortening and last < _FARTHEST_EXTENSION * (sum(earlier) - last):
            draft = _chain(ordered, total, shortening, magnified=True)
            drafts.append(draft.filling(draft.lines[-1]))
    return drafts


def sums_for_any_term(
    terms: Sequence[ChainStage], total: ChainStage, shortening: float
) -> list[Draft]:
    """The drafts of a sum that is solved for one of its large terms.

    That term stands between the others, and the total stands at an edge, at full height.
    """
    single = (term for term in terms if isinstance(term.carried, Variable))
    largest_first = sorted(single, key=lambda term: -length_of(term.shifts))
    drafts = []
    for middle in largest_first[:_MIDDLE_TERMS_TRIED]:
        others = [total, *(term.negated() for term in terms if term is not middle)]
        for draft in sums(others, middle, shortening):
            drafts.append(draft.filling(next(line for line in draft.lines if line.has_answer)))
    return drafts


def chains(
    orders: Iterable[Sequence[ChainStage]], total: ChainStage, shortening: float
) -> list[Draft]:
    """One draft for each of the `orders` of stages."""
    return [_chain(stages, total, shortening) for stages in orders]


def _values(carried: Variable | Pair) -> Array:
    return spaced_values(*carried.span, _VALUE_COUNT)


def _chain(
    stages: Sequence[ChainStage],
    total: ChainStage,
    shortening: float,
    magnified: bool = False,
    swapped: bool = False,
) -> Draft:
    """The draft that has one isopleth for each stage after the first.

    If `magnified`, the last input runs the other way. The total then stands beyond the pivot line,
    and a narrow range of it fills the page. If `swapped`, each isopleth starts from its new input.
    """
    low, high = total.shift(np.array(total.carried.span))
    needed = _needed_totals(stages, total.shifts)
    # Each product turns the next line over, and the total is to rise.
    product_count = sum(stage.gain is not None for stage in stages)
    sign = (1 if high > low else -1) * (-1) ** product_count
    # `before` and `after` are the totals at the bottom and the top of each stage's two lines.
    before = stretched(stages[0].shifts, sign * length_of(stages[0].shifts))
    previous = stages[0].line(leveller(stages[0].shift, before))
    lines, aligned = [previous], []
    joints: list[Mean | Product] = []
    for stage, wanted in zip(stages[1:], needed[1:], strict=True):
        is_last = stage is stages[-1]
        if stage.gain is None:
            length = max(length_of(stage.shifts), shortening * abs(length_of(before)))
            added = stretched(stage.shifts, (-sign if is_last and magnified else sign) * length)
            after = (before[0] + added[0], before[1] + added[1])
        else:
            sign = -sign
            after = stretched(wanted, sign * length_of(wanted) * (1 if is_last else 1 + shortening))
        result = total.line(leveller(total.shift, after)) if is_last else Line(None)
        if stage.gain is None:
            given = stage.line(leveller(stage.shift, added))
            joints.append(Mean(previous, given, result, length_of(added) / length_of(after)))
        else:
            assert isinstance(stage.carried, Variable)
            given = Line(stage.carried)
            gain, shift = _in_levels(stage.gain, stage.shift, before, after)
            joints.append(Product(previous, result, given, gain, shift, stage.carried.span))
        lines += [given, result]
        aligned.append((given, previous, result) if swapped else (previous, given, result))
        previous, before = result, after
    goal = next(line for line in lines if line.has_answer)
    return Draft(tuple(lines), tuple(joints), tuple(isopleths_towards(goal, aligned)))


def _in_levels(
    gain: Function, shift: Function, before: Span, after: Span
) -> tuple[Function, Function]:
    """A stage's gain and shift as a `Product` takes them: between levels, and not totals."""
    ratio = -length_of(before) / length_of(after)
    return (lambda w: ratio * gain(w)), leveller(lambda w: before[0] * gain(w) + shift(w), after)


def _needed_totals(stages: Sequence[ChainStage], last: Span) -> list[Span]:
    """For each stage, the range of totals that the inputs can give and that can reach `last`.

    The ranges are worked forward from the inputs, and then narrowed backward from the answer.
    """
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
        if (gains > _ZERO_GAIN).all():
            useful = ranges.hull(np.subtract.outer(spans[index], shifts) / gains)
            spans[index - 1] = ranges.overlap(spans[index - 1], useful) or spans[index - 1]
    return spans

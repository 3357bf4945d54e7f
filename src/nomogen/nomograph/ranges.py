"""Ranges of values: positions within them, round ends, and whether a scale can show them."""

import math
from collections.abc import Callable, Iterable
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nomogen.errors import NomogenError
from nomogen.relations.numbers import trimmed
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import Array, System, convert

Span = tuple[float, float]

MOST_DECADES = 12  # on one scale; more leave no room for ticks between the powers of ten
_NARROWEST = 0.0099  # of the larger end: 1 %, with an allowance for rounding
_LARGEST = 1e15  # beyond this, labels cannot be written out in full
_ROUND_ENDS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10)  # as labelled on a logarithmic scale
_WIDE_RATIO = 3  # a range with a greater ratio of ends is rounded as a logarithmic scale is
_FEWEST_STEPS = 4  # any other is rounded to a power of ten that divides it into at least so many
_ROUNDING = 1e-9  # relative; a value that passes an end by no more is still within the range


def share(span: Span, values: ArrayLike) -> Array:
    """How far along the span the values lie, from 0 to 1.

    It is measured by ratios if the span is above zero, and otherwise by differences.
    """
    low, high = span
    if low > 0:
        with np.errstate(all="ignore"):
            return np.asarray(np.log(np.divide(values, low)) / math.log(high / low))
    return np.asarray(np.subtract(values, low) / (high - low))


def value(span: Span, shares: ArrayLike) -> Array:
    """The values at these shares of the span: the inverse of `share`, exact at both ends."""
    low, high = span
    along = np.asarray(shares, dtype=float)
    values = low * (high / low) ** along if low > 0 else low + (high - low) * along
    return np.where(along == 1, high, values)


def rounded_out(quantity: Quantity, span: Span) -> Span:
    """The nearest range with round ends, in the SI unit as shown, that contains `span`."""
    return _rounded(quantity, span, math.floor, math.ceil)


def tidied(quantity: Quantity, limits: Span) -> Span:
    """The limits as they are if they have two figures, or else rounded outward.

    Round limits were chosen by someone, and the equation may well fail just beyond them.
    """
    shown = (quantity.shown(end, "si") for end in limits)
    is_round = all(math.isclose(float(f"{end:.2g}"), end) for end in shown)
    return limits if is_round else rounded_out(quantity, limits)


def rounded_in(quantity: Quantity, span: Span) -> Span:
    """The widest range with round ends, in the SI unit as shown, that lies within `span`."""
    return _rounded(quantity, span, math.ceil, math.floor)


def _rounded(
    quantity: Quantity,
    span: Span,
    round_low: Callable[[float], int],
    round_high: Callable[[float], int],
) -> Span:
    """Moves each end to a round value. Nine figures are kept first, to drop conversion error."""
    low, high = (float(f"{quantity.shown(end, 'si'):.9g}") for end in span)
    if not low < high:
        return span
    if low > 0 and high > _WIDE_RATIO * low:
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
        ends = sorted(
            {float(f"{digits}e{power}") for power, digits in product(powers, _ROUND_ENDS)}
        )
        low_index, high_index = np.interp([low, high], ends, range(len(ends)))
        low, high = ends[round_low(low_index)], ends[round_high(high_index)]
    else:
        step = 10.0 ** math.floor(math.log10((high - low) / _FEWEST_STEPS))
        low = round_low(round(low / step, 6)) * step
        high = round_high(round(high / step, 6)) * step
    return from_shown(quantity, low), from_shown(quantity, high)


def extended_to(quantity: Quantity, span: Span, values: Iterable[float], bounds: Span) -> Span:
    """Lengthens `span` to round ends, to take in those of the `values` that are within `bounds`."""
    low, high = span
    for wanted in values:
        if math.isfinite(wanted) and contains(bounds, wanted) and not contains((low, high), wanted):
            lower, higher = rounded_out(quantity, (min(low, wanted), max(high, wanted)))
            low, high = (lower, high) if wanted < low else (low, higher)
    return max(low, bounds[0]), min(high, bounds[1])


def from_shown(quantity: Quantity, shown: float) -> float:
    """Converts a value from the SI unit as shown to the quantity's own unit."""
    return convert(shown, quantity.si, quantity.unit)


def check(quantity: Quantity, span: Span) -> Span:
    """Returns a range that a file gives, or refuses it if no scale can show it."""
    remedies = ("Write it as [low, high], at least 1 % apart", "Narrow it")
    return _checked(quantity, span, "barely changes, or falls", remedies)


def check_answer(quantity: Quantity, span: Span) -> Span:
    """Returns the range that the inputs give an answer, or refuses it if no scale can show it."""
    remedies = (
        "Widen the ranges of its inputs, or solve for its departure from a round value",
        f"Give it limits, as {quantity.id} = [low, high]",
    )
    return _checked(quantity, span, "changes by under 1 %", remedies)


def _checked(quantity: Quantity, span: Span, narrow: str, remedies: tuple[str, str]) -> Span:
    """Refuses a range that no scale can show. `remedies` are for too narrow and too wide."""
    low, high = span
    size = max(abs(low), abs(high))
    if size == math.inf:
        fault = f"has no end. {remedies[1]}"
    elif not high - low > _NARROWEST * size:
        fault = f"{narrow}. {remedies[0]}"
    elif low > 0 and high / low > 1.000001 * 10**MOST_DECADES:
        fault = f"spans over {MOST_DECADES} decades, more than a scale can show. {remedies[1]}"
    elif not 1 / _LARGEST < size < _LARGEST:
        fault = "has too many digits to print on a scale. Use a more suitable unit"
    else:
        return span
    raise NomogenError(f"the range of {quantity.id}, {low:.4g} to {high:.4g}, {fault}.")


def hull(values: Array) -> Span:
    """The least and the greatest of the values."""
    return float(np.min(values)), float(np.max(values))


def runs_one_way(values: Array) -> bool:
    """Whether the values are all finite, and always rise or always fall."""
    if not np.isfinite(values).all():
        return False
    changes = np.diff(values)
    return bool((changes > 0).all() or (changes < 0).all())


def overlap(one: Span, other: Span) -> Span | None:
    """The part that two spans have in common, or None if it has no length."""
    low, high = max(one[0], other[0]), min(one[1], other[1])
    return (low, high) if low < high else None


def contains_each(span: Span, values: Any) -> NDArray[np.bool_]:
    """For each value, whether it is finite and within the span, allowing for rounding."""
    low, high = span
    slack = _ROUNDING * (np.abs(values) if low > 0 or high - low == math.inf else high - low)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.isfinite(values) & (low - slack <= values) & (values <= high + slack))


def contains(span: Span, value: float) -> bool:
    """Whether the value is finite and within the span, allowing for rounding."""
    return bool(contains_each(span, value))


def written(quantity: Quantity, span: Span, system: System) -> str:
    """The span as text, such as "2.8 to 22.7 m"."""
    low, high = (
        trimmed(quantity.shown(end, system), 3) if math.isfinite(end) else "no limit"
        for end in span
    )
    return f"{low} to {high} {quantity.shown_in(system).symbol}".rstrip()

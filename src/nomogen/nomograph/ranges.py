"""The stretch of values that a scale shows."""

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

MOST_DECADES = 12
_NARROWEST = 0.0099  # of the larger end
_LARGEST = 1e15  # beyond this, labels cannot be written out in full
_ROUND_ENDS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10)


def share(span: Span, values: ArrayLike) -> Array:
    """How far along the span they lie: by ratios if it is above zero, or else by differences."""
    low, high = span
    if low > 0:
        with np.errstate(all="ignore"):
            return np.asarray(np.log(np.divide(values, low)) / math.log(high / low))
    return np.asarray(np.subtract(values, low) / (high - low))


def value(span: Span, shares: ArrayLike) -> Array:
    """The inverse of `share`, exact at both ends."""
    low, high = span
    along = np.asarray(shares, dtype=float)
    values = low * (high / low) ** along if low > 0 else low + (high - low) * along
    return np.where(along == 1, high, values)


def rounded_out(quantity: Quantity, span: Span) -> Span:
    """The nearest range with round ends, in the SI unit as shown, that holds `span`."""
    return _rounded(quantity, span, math.floor, math.ceil)


def tidied(quantity: Quantity, limits: Span) -> Span:
    """Limits of two figures stand as they are: just beyond them the equation may well fail."""
    shown = (quantity.shown(end, "si") for end in limits)
    is_round = all(math.isclose(float(f"{end:.2g}"), end) for end in shown)
    return limits if is_round else rounded_out(quantity, limits)


def rounded_in(quantity: Quantity, span: Span) -> Span:
    return _rounded(quantity, span, math.ceil, math.floor)


def _rounded(quantity: Quantity, span: Span, *ways: Callable[[float], int]) -> Span:
    low, high = (float(f"{quantity.shown(end, 'si'):.9g}") for end in span)
    if not low < high:
        return span
    if low > 0 and high > 3 * low:
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
        ends = sorted(
            {float(f"{digits}e{power}") for power, digits in product(powers, _ROUND_ENDS)}
        )
        places = np.interp([low, high], ends, range(len(ends)))
        low, high = (ends[way(place)] for way, place in zip(ways, places, strict=True))
    else:
        step = 10.0 ** math.floor(math.log10((high - low) / 4))
        low, high = (
            w(round(end / step, 6)) * step for w, end in zip(ways, (low, high), strict=True)
        )
    return from_shown(quantity, low), from_shown(quantity, high)


def holding_too(quantity: Quantity, span: Span, values: Iterable[float], bounds: Span) -> Span:
    """`span`, lengthened to round ends that hold those of the `values` that are within `bounds`."""
    low, high = span
    for wanted in values:
        if math.isfinite(wanted) and holds(bounds, wanted) and not holds((low, high), wanted):
            lower, higher = rounded_out(quantity, (min(low, wanted), max(high, wanted)))
            low, high = (lower, high) if wanted < low else (low, higher)
    return max(low, bounds[0]), min(high, bounds[1])


def from_shown(quantity: Quantity, shown: float) -> float:
    return convert(shown, quantity.si, quantity.unit)


def check(quantity: Quantity, span: Span) -> Span:
    """A range that a file gives."""
    remedies = ("Write it as [low, high], at least 1 % apart", "Narrow it")
    return _checked(quantity, span, "barely changes, or falls", remedies)


def check_answer(quantity: Quantity, span: Span) -> Span:
    """A range that the inputs give."""
    remedies = (
        "Widen the ranges of its inputs, or solve for its departure from a round value",
        f"Give it limits, as {quantity.id} = [low, high]",
    )
    return _checked(quantity, span, "changes by under 1 %", remedies)


def _checked(quantity: Quantity, span: Span, narrow: str, remedies: tuple[str, str]) -> Span:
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
    return float(np.min(values)), float(np.max(values))


def runs_one_way(values: Array) -> bool:
    if not np.isfinite(values).all():
        return False
    changes = np.diff(values)
    return bool((changes > 0).all() or (changes < 0).all())


def overlap(one: Span, other: Span) -> Span | None:
    low, high = max(one[0], other[0]), min(one[1], other[1])
    return (low, high) if low < high else None


def holding(span: Span, values: Any) -> NDArray[np.bool_]:
    low, high = span
    slack = 1e-9 * (np.abs(values) if low > 0 or high - low == math.inf else high - low)
    with np.errstate(invalid="ignore"):
        return np.asarray(np.isfinite(values) & (low - slack <= values) & (values <= high + slack))


def holds(span: Span, value: float) -> bool:
    return bool(holding(span, value))


def written(quantity: Quantity, span: Span, system: System) -> str:
    """As "2.8 to 22.7 m"."""
    low, high = (
        trimmed(quantity.shown(end, system), 3) if math.isfinite(end) else "no limit"
        for end in span
    )
    return f"{low} to {high} {quantity.shown_in(system).symbol}".rstrip()

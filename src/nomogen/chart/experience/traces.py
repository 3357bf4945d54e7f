"""Each curve of a chart: its relation, the units behind it, its span, its name and its pen."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from nomogen.chart.experience.file_keys import (
    CurveEntry,
    CurvesEntry,
    checked_range,
    held_cases,
    numbers,
    selection,
)
from nomogen.chart.experience.sampling import Sampled, sampled
from nomogen.chart.experience.series_styles import FAINT_WIDTH, HEAVY_WIDTH, MOST_CURVES, series_pen
from nomogen.chart.variable import AxisVariable
from nomogen.drawing import style
from nomogen.drawing.style import Pen
from nomogen.errors import NomogenError
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import Sample, data_ranges, sample, units_behind
from nomogen.relations.relation import Relation
from nomogen.relations.schema import SelectionEntry
from nomogen.relations.units import Array

_DECADES_FROM_ZERO = 2  # that are shown of limits which start at zero or below
_TRIAL_POINTS = 257  # along a span, enough to meet each reason why a part is missing
_ROUNDING = 1e-9  # relative; an answer exactly at one of its limits is still drawn

# To test whether a relation depends on its inputs only through x, it is evaluated at these
# values of x with two different sets of inputs.
_TEST_XS = np.geomspace(1e-4, 1e4, 33)
_TEST_SPREADS = (1, 1.7)
_TEST_TOLERANCE = 1e-6  # relative


@dataclass(frozen=True, eq=False)
class Trace:
    """One curve: a relation drawn against `x`, with its other inputs at the values `held`."""

    entry: CurveEntry
    relation: Relation
    held: Mapping[str, float]
    x: AxisVariable
    units: Sample | None
    """The built units behind the relation."""
    span: tuple[float, float] | None
    """The range of x that it covers. It is None until `ChartContent` gives it that of the chart."""
    spans_its_data: bool
    """Whether its span is that of the data behind it. No other curve is drawn solid."""
    rank: int = 0
    """0 for the principal curve, which is the last in the file, 1 for the one before, and so on."""
    among_faint: bool = False
    """Whether the chart has a faint curve, which makes the others heavy."""
    y_limits: tuple[float, float] | None = None
    """If given, only the part of the curve between these heights is drawn."""

    @property
    def pen(self) -> Pen:
        pen = series_pen(self.rank, solid=self.spans_its_data)
        if self.entry.faint:
            return replace(pen, width=FAINT_WIDTH, colour=style.GREY)
        return replace(pen, width=HEAVY_WIDTH) if self.among_faint else pen

    @property
    def name(self) -> str:
        """The name that the file gives it, or else that of its makers. It may be empty."""
        data = self.relation.data
        return self.entry.name or (", ".join(data.makers) if data else "")

    @cached_property
    def line(self) -> Sampled:
        """The curve across its whole span."""
        assert self.span is not None
        return self.between(*self.span)

    @property
    def without_value(self) -> list[tuple[float, float]]:
        """The stretches of its span where the relation gives no answer."""

        def one_if_none(xs: Array) -> Array:
            return np.where(np.isnan(self.relation.evaluate(self._inputs(xs))), 1, np.nan)

        # That function is drawn only where the relation is not, so its pieces are the stretches.
        assert self.span is not None
        return [(piece[0, 0], piece[-1, 0]) for piece in sampled(one_if_none, *self.span).pieces]

    @property
    def trial_inputs(self) -> dict[str, ArrayLike]:
        """The relation's inputs all along the span, to find why a part of the line is missing."""
        assert self.span is not None
        return self._inputs(np.geomspace(*self.span, _TRIAL_POINTS))

    def varied_in(self, family: Sequence["Trace"]) -> dict[str, float]:
        """The held values that differ among the curves of its family."""
        return {
            name: value
            for name, value in self.held.items()
            if any(other.held[name] != value for other in family)
        }

    def between(self, low: float, high: float) -> Sampled:
        """The curve from x = `low` to `high`. A power law is straight, and needs only its ends."""
        if self.x.is_estimate or len(self.relation.terms) == 1:
            ends = np.array([low, high])
            line = np.column_stack([ends, np.broadcast_to(self._heights(ends), 2)])
            if np.all(np.isfinite(line) & (line > 0)):
                return Sampled((line,), line, whole=True)
        return sampled(self._heights, low, high)

    def _inputs(self, xs: Array) -> dict[str, ArrayLike]:
        return {**self.x.inputs_for(xs), **self.held}

    def _heights(self, xs: Array) -> Array:
        """The y at each x, or NaN where it is outside `y_limits`."""
        if self.x.is_estimate:
            return xs
        ys = self.relation.evaluate(self._inputs(xs))
        low, high = self.y_limits or (0, math.inf)
        is_within = (ys >= low * (1 - _ROUNDING)) & (ys <= high * (1 + _ROUNDING))
        return np.where(is_within, ys, np.nan)


def entry_relation(entry: CurveEntry, catalogue: Catalogue) -> Relation:
    """The relation that an entry names, with the entry's own `data` if it has any."""
    relation = catalogue.relation(entry.relation)
    return replace(relation, data=selection(entry.data)) if entry.data else relation


def traces_of(
    curves: Sequence[tuple[CurveEntry, Relation]], x: AxisVariable, catalogue: Catalogue
) -> list[Trace]:
    """The traces of a chart in the file's order: one for each held case of each entry.

    The traces of one entry are a family, and share a rank and so a pen.
    """
    any_faint = any(entry.faint for entry, _ in curves)
    traces = []
    for number, (entry, relation) in enumerate(curves, start=1):
        for held in held_cases(entry.hold):
            trace = _trace(entry, relation, held, x, catalogue)
            traces.append(replace(trace, rank=len(curves) - number, among_faint=any_faint))
    if len(traces) > MOST_CURVES:
        raise NomogenError(f"a chart holds at most {MOST_CURVES} curves. Split it in two.")
    return traces


def shows_points(trace: Trace, body: CurvesEntry) -> bool:
    """Whether the curve has built units, and its entry or else the chart asks for them."""
    wanted = body.points if trace.entry.points is None else trace.entry.points
    return wanted and trace.units is not None


def is_function_of(relation: Relation, x: AxisVariable, held: Mapping[str, float]) -> bool:
    """Whether the relation's free inputs are those of `x`, and enter it only through `x`."""
    if {quantity.id for quantity in relation.inputs} - set(held) != set(x.ids):
        return False
    if len(x.ids) == 1:
        return True
    one, other = (
        relation.evaluate({**x.inputs_for(_TEST_XS, spread), **held}) for spread in _TEST_SPREADS
    )
    agree = np.allclose(one, other, rtol=_TEST_TOLERANCE, atol=0, equal_nan=True)
    return bool(agree and np.isfinite(one).any())


def positive_part(limits: tuple[float, float]) -> tuple[float, float] | None:
    """The part of a range that log paper shows, or None if none of it is above zero.

    >>> positive_part((2, 5)), positive_part((-10, 10)), positive_part((-3, 0))
    ((2, 5), (0.1, 10), None)
    """
    low, high = limits
    if high <= 0:
        return None
    if low <= 0:
        return high / 10**_DECADES_FROM_ZERO, high
    return low, high


def usual_span(x: AxisVariable, like: Relation, catalogue: Catalogue) -> tuple[float, float] | None:
    """A span for a relation that has no range, from the units behind the most similar relation.

    One for the same type of turbine is preferred, and then one that gives the same quantity.
    """

    def differences(other: Relation) -> tuple[bool, bool]:
        return set(other.types).isdisjoint(like.types), other.output != like.output

    for relation in sorted(catalogue.relations.values(), key=differences):
        if set(x.ids) <= {quantity.id for quantity in (relation.output, *relation.inputs)}:
            units = units_behind(catalogue, relation)
            if units and (span := _span_of_units(units, x)):
                return span
    return None


def _trace(
    entry: CurveEntry,
    relation: Relation,
    held: Mapping[str, float],
    x: AxisVariable,
    catalogue: Catalogue,
) -> Trace:
    """One trace, across the span that its entry states, or else that of its units or limits."""
    if not x.is_estimate:
        _check_inputs(relation, held, x)
    units = None if held else units_behind(catalogue, relation)
    if entry.across is not None:
        span = _stated_span(entry.across, x, catalogue)
        return Trace(entry, relation, held, x, units, span, spans_its_data=False)
    span = (
        _span_of_units(units, x) if units else _span_of_limits(data_ranges(catalogue, relation), x)
    )
    # Units that the entry brings in as `data` are not those that the line was fitted to.
    spans_its_data = span is not None and not entry.data
    return Trace(entry, relation, held, x, units, span, spans_its_data)


def _check_inputs(relation: Relation, held: Mapping[str, float], x: AxisVariable) -> None:
    """Refuse a held value that the relation does not take, or an x that does not settle it."""
    inputs = [quantity.id for quantity in relation.inputs]
    others = set(inputs) - set(x.ids)
    if stray := sorted(set(held) - others):
        raise NomogenError(f"at hold: {stray[0]} is no other input of {relation.id}. Remove it.")
    if not is_function_of(relation, x, held):
        raise NomogenError(
            f"{relation.id} is not a function of {x.name.lower()} alone. Set x to one of "
            f"its inputs: {', '.join(inputs)}."
        )


def _stated_span(
    across: SelectionEntry | tuple[float, float] | str, x: AxisVariable, catalogue: Catalogue
) -> tuple[float, float] | None:
    if isinstance(across, SelectionEntry):
        table = catalogue.table(across.table).select(selection(across))
        return _span_of_units(sample(catalogue, table, x.ids), x)
    return checked_range(numbers(across), "across")


def _span_of_units(units: Sample, x: AxisVariable) -> tuple[float, float] | None:
    return _extremes(x.evaluate(units.sound_values()))


def _span_of_limits(
    limits: Mapping[str, tuple[float, float]], x: AxisVariable
) -> tuple[float, float] | None:
    """The range of x that its inputs' limits allow, or None if any input has no limits."""
    if not all(name in limits for name in x.ids):
        return None
    spans = []
    for name in x.ids:
        span = positive_part(limits[name])
        if span is None:
            raise NomogenError(
                f"{x.name} is never above zero within its limits, and log paper shows only what "
                "is. Set x to another input, or draw it as a nomograph."
            )
        spans.append(span)
    # A product of powers has its extremes where each input is at one of its limits.
    corners = np.meshgrid(*spans)
    return _extremes(x.evaluate(dict(zip(x.ids, corners, strict=True))))


def _extremes(values: Array) -> tuple[float, float] | None:
    """The least and the greatest positive value, or None unless there are two different ones."""
    values = values[np.isfinite(values) & (values > 0)]
    if not values.size or values.min() == values.max():
        return None
    return float(values.min()), float(values.max())

"""Each curve of a chart: its relation, the units behind it, its reach, its name and its pen."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from nomogen.chart.experience.file_keys import (
    CurveEntry,
    CurvesEntry,
    held_cases,
    numbers,
    rising,
    selection,
)
from nomogen.chart.experience.sampling import Sampled, sampled
from nomogen.chart.plot import Marker
from nomogen.chart.variable import AxisVariable
from nomogen.drawing import style
from nomogen.drawing.scene import Shape
from nomogen.drawing.style import Pen
from nomogen.errors import NomogenError
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import Sample, data_ranges, sample, units_behind
from nomogen.relations.relation import Relation
from nomogen.relations.schema import SelectionEntry
from nomogen.relations.units import Array

MOST_CURVES = 12
_FAINT, _HEAVY = 0.5, 1.3
_DECADES_FROM_ZERO = 2  # that are shown of limits which start at zero or below
_COLOURS = (*style.SERIES_COLOURS, style.BLACK, "#b03a7a", style.GREY)
_SHAPES: tuple[Shape, ...] = (
    *("circle", "triangle", "square", "diamond", "nabla"),
    *("cross", "leftward", "rightward", "pentagon"),
)
_DASHES = (
    style.DASHED,
    style.DASH_DOT,
    (1.0, 1.3),
    (11.0, 2.2),
    style.DASH_DOT_DOT,
    style.SHORT_DASHED,
    (11.0, 1.8, 3.2, 1.8),
    (3.2, 1.4, 1.0, 1.4),
    (11.0, 1.5, 1.0, 1.5, 1.0, 1.5, 1.0, 1.5),
    (3.2, 1.2, 3.2, 4.0),
    (1.0, 1.2, 1.0, 4.0),
    (7.0, 5.0),
)
MOST_MARKERS = len(_SHAPES)


@dataclass(frozen=True, eq=False)
class Trace:
    """`rank` is 0 for the principal curve. `span` is None until the axis settles it.

    It is `backed` where its span is that of the data behind it; no other is drawn solid.
    Only the part of it whose answer lies `within` those ends is drawn.
    """

    entry: CurveEntry
    relation: Relation
    held: Mapping[str, float]
    x: AxisVariable
    units: Sample | None
    span: tuple[float, float] | None
    backed: bool
    rank: int = 0
    over_faint: bool = False
    within: tuple[float, float] | None = None

    @property
    def pen(self) -> Pen:
        pen = series_pen(self.rank, self.backed)
        if self.entry.faint:
            return replace(pen, width=_FAINT, colour=style.GREY)
        return replace(pen, width=_HEAVY) if self.over_faint else pen

    @property
    def name(self) -> str:
        """As the file gives it, or else the maker's; empty if there is neither."""
        data = self.relation.data
        return self.entry.name or (", ".join(data.makers) if data else "")

    @cached_property
    def line(self) -> Sampled:
        assert self.span is not None
        return self.between(*self.span)

    @property
    def without_value(self) -> list[tuple[float, float]]:
        """The stretches of its span where the relation gives no answer."""

        def one_if_none(xs: Array) -> Array:
            return np.where(np.isnan(self.relation.evaluate(self._inputs(xs))), 1, np.nan)

        assert self.span is not None
        return [(piece[0, 0], piece[-1, 0]) for piece in sampled(one_if_none, *self.span).pieces]

    @property
    def trial_inputs(self) -> dict[str, ArrayLike]:
        """All along the span, to find why a part of the line is missing."""
        assert self.span is not None
        return self._inputs(np.geomspace(*self.span, 257))

    def varied_in(self, family: Sequence["Trace"]) -> dict[str, float]:
        """The values held that set it apart from the rest of its family."""
        return {q: v for q, v in self.held.items() if any(t.held[q] != v for t in family)}

    def between(self, low: float, high: float) -> Sampled:
        if self.x.is_estimate or len(self.relation.terms) == 1:
            ends = np.array([low, high])
            line = np.column_stack([ends, np.broadcast_to(self._heights(ends), 2)])
            if np.all(np.isfinite(line) & (line > 0)):
                return Sampled((line,), line, whole=True)
        return sampled(self._heights, low, high)

    def _inputs(self, xs: Array) -> dict[str, ArrayLike]:
        return {**self.x.inputs_for(xs), **self.held}

    def _heights(self, xs: Array) -> Array:
        if self.x.is_estimate:
            return xs
        ys = self.relation.evaluate(self._inputs(xs))
        low, high = self.within or (0, math.inf)
        return np.where((ys >= low * (1 - 1e-9)) & (ys <= high * (1 + 1e-9)), ys, np.nan)


def series_pen(rank: int, solid: bool) -> Pen:
    """Heavy for the principal curve, which alone may be `solid`; the others differ in dashes."""
    if rank == 0:
        return Pen(_HEAVY, _COLOURS[0], () if solid else (14.0, 1.8))
    return Pen(0.9, _COLOURS[rank % len(_COLOURS)], _DASHES[(rank - 1) % len(_DASHES)])


def series_marker(rank: int, count: float) -> Marker:
    """Larger where a series has few units, `count` being their mean number."""
    size = 1.4 if count > 45 else 1.65
    return Marker(_SHAPES[rank % len(_SHAPES)], _COLOURS[rank % len(_COLOURS)], size)


def entry_relation(entry: CurveEntry, catalogue: Catalogue) -> Relation:
    relation = catalogue.relation(entry.relation)
    return replace(relation, data=selection(entry.data)) if entry.data else relation


def traces_of(
    curves: Sequence[tuple[CurveEntry, Relation]], x: AxisVariable, catalogue: Catalogue
) -> list[Trace]:
    """In the file's order. The last is the principal one, and an entry's curves share a pen."""
    faint = any(entry.faint for entry, _ in curves)
    traces = [
        replace(
            _trace(entry, relation, held, x, catalogue), rank=len(curves) - number, over_faint=faint
        )
        for number, (entry, relation) in enumerate(curves, start=1)
        for held in held_cases(entry.hold)
    ]
    if len(traces) > MOST_CURVES:
        raise NomogenError(f"a chart holds at most {MOST_CURVES} curves. Split it in two.")
    return traces


def shows_points(trace: Trace, body: CurvesEntry) -> bool:
    wanted = body.points if trace.entry.points is None else trace.entry.points
    return wanted and trace.units is not None


def is_function_of(relation: Relation, x: AxisVariable, held: Mapping[str, float]) -> bool:
    """Whether the relation's free inputs are those of `x`, and enter it only through `x`."""
    if {quantity.id for quantity in relation.inputs} - set(held) != set(x.ids):
        return False
    if len(x.ids) == 1:
        return True
    xs = np.geomspace(1e-4, 1e4, 33)
    one, other = (relation.evaluate({**x.inputs_for(xs, spread), **held}) for spread in (1, 1.7))
    return bool(np.isfinite(one).any() and np.allclose(one, other, 1e-6, 0, equal_nan=True))


def positive_part(limits: tuple[float, float]) -> tuple[float, float] | None:
    """
    >>> positive_part((2, 5)), positive_part((-10, 10)), positive_part((-3, 0))
    ((2, 5), (0.1, 10), None)
    """
    low, high = limits
    return (low if low > 0 else high / 10**_DECADES_FROM_ZERO, high) if high > 0 else None


def _trace(
    entry: CurveEntry,
    relation: Relation,
    held: Mapping[str, float],
    x: AxisVariable,
    known: Catalogue,
) -> Trace:
    free = {quantity.id for quantity in relation.inputs} - set(x.ids)
    if not x.is_estimate:
        if stray := sorted(set(held) - free):
            raise NomogenError(
                f"at hold: {stray[0]} is no other input of {relation.id}. Remove it."
            )
        if not is_function_of(relation, x, held):
            raise NomogenError(
                f"{relation.id} is not a function of {x.name.lower()} alone. Set x to one of "
                f"its inputs: {', '.join(q.id for q in relation.inputs)}."
            )
    units = None if held else units_behind(known, relation)
    if entry.across is not None:
        return Trace(entry, relation, held, x, units, _stated_span(entry.across, x, known), False)
    span = _span_of(units, x) if units else _span_of_limits(data_ranges(known, relation), x)
    # Units brought in by the chart are not those that the line was fitted to.
    return Trace(entry, relation, held, x, units, span, span is not None and not entry.data)


def _stated_span(
    across: SelectionEntry | tuple[float, float] | str, x: AxisVariable, catalogue: Catalogue
) -> tuple[float, float] | None:
    if isinstance(across, SelectionEntry):
        table = catalogue.table(across.table).select(selection(across))
        return _span_of(sample(catalogue, table, x.ids), x)
    return rising(numbers(across), "across")


def usual_span(x: AxisVariable, like: Relation, catalogue: Catalogue) -> tuple[float, float] | None:
    """For a relation that gives no range: that of the units behind the likest one that does."""

    def unlikeness(other: Relation) -> tuple[bool, bool]:
        return set(other.types).isdisjoint(like.types), other.output != like.output

    for relation in sorted(catalogue.relations.values(), key=unlikeness):
        if set(x.ids) <= {quantity.id for quantity in (relation.output, *relation.inputs)}:
            units = units_behind(catalogue, relation)
            if units and (span := _span_of(units, x)):
                return span
    return None


def _span_of(units: Sample, x: AxisVariable) -> tuple[float, float] | None:
    return _extremes(x.evaluate(units.sound_values()))


def _span_of_limits(
    limits: Mapping[str, tuple[float, float]], x: AxisVariable
) -> tuple[float, float] | None:
    if not all(name in limits for name in x.ids):
        return None
    spans = [span for name in x.ids if (span := positive_part(limits[name]))]
    if len(spans) < len(x.ids):
        raise NomogenError(
            f"{x.name} is never above zero within its limits, and log paper shows only what is. "
            "Set x to another input, or draw it as a nomograph."
        )
    corners = np.meshgrid(*spans)
    return _extremes(x.evaluate(dict(zip(x.ids, corners, strict=True))))


def _extremes(values: Array) -> tuple[float, float] | None:
    values = values[np.isfinite(values) & (values > 0)]
    return (float(values.min()), float(values.max())) if values.size and np.ptp(values) else None

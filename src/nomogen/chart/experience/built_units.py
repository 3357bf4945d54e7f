"""Built units as markers: sorted into series, flagged ones hollow, wild ones left off."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from nomogen.chart.experience.file_keys import CurvesEntry
from nomogen.chart.experience.traces import MOST_MARKERS, Trace, series_marker, shows_points
from nomogen.chart.plot import Axis, LegendEntry, Marker, Points, Swatch
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.options import Options
from nomogen.drawing.style import BLACK
from nomogen.drawing.tones import tint
from nomogen.english import capitalised
from nomogen.relations.built import BuiltUnit
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import Sample, cases, sample
from nomogen.relations.units import Array

OWN_MARKER = Marker("plus", BLACK, 2.1)
MOST_NAMES = 60
CROWD = 400  # more units than this would hide the line, so they become a pale ground to it
_CROWD_DARKNESS = 0.32
_TAME = 0.2  # how far a flagged unit may lie beyond the rest, as a share of their span


@dataclass(frozen=True, eq=False)
class MarkerSeries:
    """Units that share a marker. `trace` is the curve that they alone stand behind, if any."""

    name: str
    marker: Marker
    rows: tuple[BuiltUnit, ...]
    points: Array
    sound: NDArray[np.bool_]
    trace: Trace | None = None
    backdrop: bool = False

    def only(self, keep: NDArray[np.bool_]) -> "MarkerSeries":
        rows = tuple(row for row, kept in zip(self.rows, keep, strict=True) if kept)
        return replace(self, rows=rows, points=self.points[keep], sound=self.sound[keep])

    def on_paper(self, x: Axis, y: Axis) -> NDArray[np.bool_]:
        within = (self.points >= (x.low, y.low)) & (self.points <= (x.high, y.high))
        return np.asarray(within.all(axis=1))

    def paled(self, count: int) -> "MarkerSeries":
        """As one of a crowd of so many units."""
        size = max(self.marker.size * 0.8 * (CROWD / count) ** 0.2, 0.6)
        marker = Marker(self.marker.shape, tint(self.marker.colour, _CROWD_DARKNESS), size)
        return replace(self, marker=marker, backdrop=True)

    def legend_entry(self) -> LegendEntry:
        count = int(self.sound.sum())
        marker = replace(self.marker, hollow=not count, size=max(self.marker.size, 1.1))
        number = f"{count:,}" if count else f"{len(self.rows):,}, flagged"
        return LegendEntry(Swatch(marker=marker), f"{self.name} ({number})")

    def drawn(self, named: bool) -> list[Points]:
        named = named and len(self.rows) <= MOST_NAMES
        parts = ((self.only(~self.sound), True), (self.only(self.sound), False))
        return [
            Points(
                part.points,
                replace(self.marker, hollow=hollow),
                tuple(row.name for row in part.rows) if named else (),
                self.backdrop and not hollow,
            )
            for part, hollow in parts
            if part.rows
        ]


def published_series(
    traces: Sequence[Trace], y: AxisVariable, body: CurvesEntry, catalogue: Catalogue
) -> list[MarkerSeries]:
    """A unit that stands behind two curves is plotted once, with the later."""
    seen: set[int] = set()
    found: list[MarkerSeries] = []
    for trace in reversed(traces):
        if trace.units is not None and shows_points(trace, body):
            whole = _series("", trace.units, trace.x, y)
            fresh = whole.only(np.array([id(row) not in seen for row in whole.rows], dtype=bool))
            seen.update(map(id, whole.rows))
            found[:0] = (
                [replace(fresh, name=_years(fresh.rows, trace), trace=trace)] if fresh.rows else []
            )
    if found and body.markers != "curve":
        tables = (catalogue.table(t.relation.data.table) for t in traces if t.relation.data)
        return _regrouped(found, [row for table in tables for row in table.rows], body)
    return [
        replace(s, marker=series_marker(s.trace.rank, len(seen) / len(found)))
        for s in found
        if s.trace
    ]


def own_series(
    types: Iterable[str], x: AxisVariable, y: AxisVariable, catalogue: Catalogue, options: Options
) -> list[MarkerSeries]:
    tables = (options.own_units[name] for name in types if name in options.own_units)
    samples = (sample(catalogue, table, (*x.ids, *y.ids)) for table in tables)
    parts = [part for units in samples if (part := _series(options.own_label, units, x, y)).rows]
    return [_merged(parts)] if parts else []


def as_seen(series: Sequence[MarkerSeries]) -> list[MarkerSeries]:
    count = sum(len(each.rows) for each in series)
    return [each.paled(count) if count > CROWD else each for each in series]


def points_to_hold(series: Sequence[MarkerSeries], lines: Array) -> Array:
    """All that the axes must reach: the lines, the sound units and the flagged ones near them."""
    core = np.concatenate([lines, *(s.points[s.sound] for s in series)])
    flagged = np.concatenate([np.empty((0, 2)), *(s.points[~s.sound] for s in series)])
    low, high = core.min(axis=0), core.max(axis=0)
    margin = (high / low) ** _TAME
    tame = ((flagged >= low / margin) & (flagged <= high * margin)).all(axis=1)
    return np.concatenate([core, flagged[tame]])


def flagged_entry(series: Sequence[MarkerSeries], brief: bool) -> list[LegendEntry]:
    count = sum(int((~s.sound).sum()) for s in series)
    if not count:
        return []
    marker = Marker(size=max(series[0].marker.size, 1.1), hollow=True)
    text = "Flagged" if brief else "Hollow: flagged, and not counted"
    return [LegendEntry(Swatch(marker=marker), f"{text} ({count:,})")]


def _series(name: str, units: Sample, x: AxisVariable, y: AxisVariable) -> MarkerSeries:
    with np.errstate(all="ignore"):
        points = np.column_stack([x.evaluate(units.values), y.evaluate(units.values)])
    drawable = (np.isfinite(points) & (points > 0)).all(axis=1)
    return MarkerSeries(name, OWN_MARKER, units.rows, points, units.sound).only(
        np.asarray(drawable)
    )


def _merged(parts: Sequence[MarkerSeries]) -> MarkerSeries:
    rows = tuple(row for part in parts for row in part.rows)
    points, sound = np.concatenate([p.points for p in parts]), [p.sound for p in parts]
    return MarkerSeries(parts[0].name, parts[0].marker, rows, points, np.concatenate(sound))


def _regrouped(
    parts: Sequence[MarkerSeries], every: Sequence[BuiltUnit], body: CurvesEntry
) -> list[MarkerSeries]:
    """Groups rank by their size among `every` row, so each keeps its marker from chart to chart."""
    whole = _merged(parts)
    names = [_group(row, body) for row in whole.rows]
    ranked = [name for name, _ in Counter(_group(row, body) for row in every).most_common()]
    if len(ranked) > MOST_MARKERS:
        ranked = [*ranked[: MOST_MARKERS - 1], "Others"]
    groups = np.array([name if name in ranked else "Others" for name in names])
    return [
        replace(
            whole.only(groups == name),
            name=name,
            marker=series_marker(rank, len(names) / len(ranked)),
        )
        for rank, name in enumerate(ranked)
        if name in groups
    ]


def _group(row: BuiltUnit, body: CurvesEntry) -> str:
    if body.markers == "maker":
        return row.maker or "Maker not stated"
    if body.markers == "kind":
        return capitalised(row.texts.get("kind", "not stated"))
    if row.year is None or not body.periods:
        return "Built units" if row.year else "Undated units"
    starts = sorted(body.periods)
    period = bisect_right(starts, row.year)
    if period in (0, len(starts)):
        return f"Units from {starts[-1]}" if period else f"Units before {starts[0]}"
    return f"Units of {starts[period - 1]}–{starts[period] - 1}"


def _years(rows: Sequence[BuiltUnit], trace: Trace) -> str:
    noun = cases([trace.relation])
    years = [row.year for row in rows if row.year is not None]
    if len(years) < len(rows) or min(years) == max(years):
        return "Built units" if noun == "units" else noun.capitalize()
    return f"{noun.capitalize()} of {min(years)}–{max(years)}"

"""Built units as series of markers.

A unit is flagged if one of its values is suspect, and otherwise it is sound. Flagged units are
drawn hollow, and the axes do not reach out to those that lie far from the rest.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from nomogen.chart.experience.file_keys import CurvesEntry
from nomogen.chart.experience.series_styles import MOST_MARKERS, series_marker
from nomogen.chart.experience.traces import Trace, shows_points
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
MOST_NAMES = 60  # a longer series is not named, since most of its names would find no room
_FARTHEST_FLAGGED = 0.2  # the axes take in a flagged unit this far beyond the rest, as a share
_LEAST_LEGEND_MARKER = 1.1  # mm, at which a shape can still be recognised
_OTHER_GROUPS = "Others"

CROWD = 400  # more units than this would hide the line, so they become a pale backdrop to it
_CROWD_DARKNESS = 0.32  # as a share of black
# The markers of a crowd have this share of their size, times (CROWD / count)^_CROWD_SHRINKING.
_CROWD_SIZE = 0.8
_CROWD_SHRINKING = 0.2
_LEAST_CROWD_MARKER = 0.6  # mm, so that a lone unit can still be seen


@dataclass(frozen=True, eq=False)
class MarkerSeries:
    """Built units that share a marker. `rows`, `points` and `sound` have one item for each.

    `trace` is the curve that rests on these units, if they are grouped by curve.
    """

    name: str
    marker: Marker
    rows: tuple[BuiltUnit, ...]
    points: Array
    sound: NDArray[np.bool_]
    trace: Trace | None = None
    backdrop: bool = False

    def only(self, keep: NDArray[np.bool_]) -> "MarkerSeries":
        """The series with only the units for which `keep` is true."""
        rows = tuple(row for row, kept in zip(self.rows, keep, strict=True) if kept)
        return replace(self, rows=rows, points=self.points[keep], sound=self.sound[keep])

    def on_paper(self, x: Axis, y: Axis) -> NDArray[np.bool_]:
        """Whether each unit lies within these axes."""
        within = (self.points >= (x.low, y.low)) & (self.points <= (x.high, y.high))
        return np.asarray(within.all(axis=1))

    def paled(self, count: int) -> "MarkerSeries":
        """The series with small, pale markers, as part of a crowd of `count` units."""
        size = self.marker.size * _CROWD_SIZE * (CROWD / count) ** _CROWD_SHRINKING
        colour = tint(self.marker.colour, _CROWD_DARKNESS)
        marker = Marker(self.marker.shape, colour, max(size, _LEAST_CROWD_MARKER))
        return replace(self, marker=marker, backdrop=True)

    def legend_entry(self) -> LegendEntry:
        """The entry with the number of its sound units, or of its flagged ones if none is sound."""
        count = int(self.sound.sum())
        size = max(self.marker.size, _LEAST_LEGEND_MARKER)
        marker = replace(self.marker, hollow=count == 0, size=size)
        number = f"{count:,}" if count else f"{len(self.rows):,}, flagged"
        return LegendEntry(Swatch(marker=marker), f"{self.name} ({number})")

    def drawn(self, named: bool) -> list[Points]:
        """The points to plot: the flagged units as hollow markers, and the sound ones over them."""
        named = named and len(self.rows) <= MOST_NAMES
        flagged, sound = self.only(~self.sound), self.only(self.sound)
        result = []
        for part, hollow in ((flagged, True), (sound, False)):
            if part.rows:
                marker = replace(self.marker, hollow=hollow)
                names = tuple(row.name for row in part.rows) if named else ()
                result.append(Points(part.points, marker, names, self.backdrop and not hollow))
        return result


def published_series(
    traces: Sequence[Trace], y: AxisVariable, body: CurvesEntry, catalogue: Catalogue
) -> list[MarkerSeries]:
    """The units behind the curves, in series by curve or as the file's `markers` key says.

    A unit that is behind two curves is plotted once, with the later curve.
    """
    seen: set[int] = set()
    by_trace: dict[Trace, MarkerSeries] = {}
    for trace in reversed(traces):
        if trace.units is None or not shows_points(trace, body):
            continue
        whole = _series("", trace.units, trace.x, y)
        unseen = whole.only(np.array([id(row) not in seen for row in whole.rows], dtype=bool))
        seen.update(id(row) for row in whole.rows)
        if unseen.rows:
            by_trace[trace] = replace(unseen, name=_series_name(unseen.rows, trace), trace=trace)
    if not by_trace:
        return []
    with_units = [trace for trace in traces if trace in by_trace]
    if body.markers != "curve":
        return _regrouped(
            [by_trace[trace] for trace in with_units], _all_rows(traces, catalogue), body
        )
    units_per_series = len(seen) / len(with_units)
    return [
        replace(by_trace[trace], marker=series_marker(trace.rank, units_per_series))
        for trace in with_units
    ]


def own_series(
    types: Iterable[str], x: AxisVariable, y: AxisVariable, catalogue: Catalogue, options: Options
) -> list[MarkerSeries]:
    """A firm's own units of these types as one series. The list is empty if there are none."""
    parts = []
    for name in types:
        if name in options.own_units:
            units = sample(catalogue, options.own_units[name], (*x.ids, *y.ids))
            part = _series(options.own_label, units, x, y)
            if part.rows:
                parts.append(part)
    return [_merged(parts)] if parts else []


def paled_if_crowded(series: Sequence[MarkerSeries]) -> list[MarkerSeries]:
    """The series as they are, or all paled if together they have more than `CROWD` units."""
    count = sum(len(each.rows) for each in series)
    return [each.paled(count) if count > CROWD else each for each in series]


def points_to_show(series: Sequence[MarkerSeries], lines: Array) -> Array:
    """All that the axes must reach: the lines, the sound units and the flagged ones near them."""
    trusted = np.concatenate([lines, *(each.points[each.sound] for each in series)])
    flagged = np.concatenate([np.empty((0, 2)), *(each.points[~each.sound] for each in series)])
    low, high = trusted.min(axis=0), trusted.max(axis=0)
    margin = (high / low) ** _FARTHEST_FLAGGED
    is_near = ((flagged >= low / margin) & (flagged <= high * margin)).all(axis=1)
    return np.concatenate([trusted, flagged[is_near]])


def flagged_entry(series: Sequence[MarkerSeries], brief: bool) -> list[LegendEntry]:
    """The legend entry for hollow markers. The list is empty if no unit is flagged."""
    count = sum(int((~each.sound).sum()) for each in series)
    if not count:
        return []
    marker = Marker(size=max(series[0].marker.size, _LEAST_LEGEND_MARKER), hollow=True)
    text = "Flagged" if brief else "Hollow: flagged, and not counted"
    return [LegendEntry(Swatch(marker=marker), f"{text} ({count:,})")]


def _series(name: str, units: Sample, x: AxisVariable, y: AxisVariable) -> MarkerSeries:
    """The units that log paper can show. They have `OWN_MARKER` until the caller sets another."""
    with np.errstate(all="ignore"):
        points = np.column_stack([x.evaluate(units.values), y.evaluate(units.values)])
    drawable = np.asarray((np.isfinite(points) & (points > 0)).all(axis=1))
    return MarkerSeries(name, OWN_MARKER, units.rows, points, units.sound).only(drawable)


def _merged(parts: Sequence[MarkerSeries]) -> MarkerSeries:
    rows = tuple(row for part in parts for row in part.rows)
    points = np.concatenate([part.points for part in parts])
    sound = np.concatenate([part.sound for part in parts])
    return MarkerSeries(parts[0].name, parts[0].marker, rows, points, sound)


def _all_rows(traces: Sequence[Trace], catalogue: Catalogue) -> list[BuiltUnit]:
    """Every row of the table behind each curve, whether or not the curve uses it."""
    rows: list[BuiltUnit] = []
    for trace in traces:
        if trace.relation.data:
            rows += catalogue.table(trace.relation.data.table).rows
    return rows


def _regrouped(
    parts: Sequence[MarkerSeries], all_rows: Sequence[BuiltUnit], body: CurvesEntry
) -> list[MarkerSeries]:
    """The same units in series by maker, kind or period.

    Groups are ranked by their size in `all_rows`, so each keeps its marker from chart to chart.
    """
    whole = _merged(parts)
    sizes = Counter(_group(row, body) for row in all_rows)
    ranked = [name for name, _ in sizes.most_common()]
    if len(ranked) > MOST_MARKERS:
        ranked = [*ranked[: MOST_MARKERS - 1], _OTHER_GROUPS]
    names = [_group(row, body) for row in whole.rows]
    groups = np.array([name if name in ranked else _OTHER_GROUPS for name in names])
    units_per_series = len(names) / len(ranked)
    return [
        replace(whole.only(groups == name), name=name, marker=series_marker(rank, units_per_series))
        for rank, name in enumerate(ranked)
        if name in groups
    ]


def _group(row: BuiltUnit, body: CurvesEntry) -> str:
    """The name of a unit's group, by the file's `markers` key."""
    if body.markers == "maker":
        return row.maker or "Maker not stated"
    if body.markers == "kind":
        return capitalised(row.texts.get("kind", "not stated"))
    if row.year is None or not body.periods:
        return "Built units" if row.year else "Undated units"
    starts = sorted(body.periods)
    period = bisect_right(starts, row.year)
    if period == 0:
        return f"Units before {starts[0]}"
    if period == len(starts):
        return f"Units from {starts[-1]}"
    return f"Units of {starts[period - 1]}–{starts[period] - 1}"


def _series_name(rows: Sequence[BuiltUnit], trace: Trace) -> str:
    """A name such as "Units of 1953–1984", or one without years unless all the rows have them."""
    noun = cases([trace.relation])
    years = [row.year for row in rows if row.year is not None]
    if len(years) < len(rows) or min(years) == max(years):
        return "Built units" if noun == "units" else noun.capitalize()
    return f"{noun.capitalize()} of {min(years)}–{max(years)}"

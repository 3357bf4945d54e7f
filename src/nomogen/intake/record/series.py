"""Makes the series in time: the rows in order, how long each flow holds, and the gaps."""

from typing import NamedTuple

import numpy as np

from nomogen.english import counted, listed
from nomogen.hydro.energy.record import TimeSeries
from nomogen.intake.messages import column_option
from nomogen.intake.record.date_columns import NOMINAL_YEAR
from nomogen.intake.record.dates import DAY, HOUR, Timestamps
from nomogen.intake.record.flow_column import HeaderMatch, find_flow, flow_match
from nomogen.intake.record.flows import Flows, read_flows
from nomogen.intake.record.table import CellKind, Mask, RecordColumn, RecordTable, empty_record
from nomogen.intake.record.vocabulary import REVISION
from nomogen.intake.tables.numbers import Integers
from nomogen.relations.units import Array

_FEWEST_LABELLED = 12  # fewer numbers than this, each after a word, are metadata
_MONTH = 31 * DAY
# So many like intervals in a row are a step of the record, and not a run of gaps.
_STEADY_RUN = 8
_REGULAR_SHARE = 0.9  # of the intervals must keep to a step, or else the record is irregular
_DAILY_SHARE = 0.1  # of intervals of one day make a record daily, however many gaps it has
_DAILY_DRIFT = 6 * HOUR  # how far the hour of a daily reading may move
_SHORTEST_DAY = 20 * HOUR  # readings that are typically nearer together are not daily
_NAMES = {HOUR: "hourly", DAY: "daily", 7 * DAY: "weekly", _MONTH: "monthly"}


class Steps(NamedTuple):
    """When each reading starts and how long it holds, in seconds, and the usual step in words."""

    starts: Integers
    lengths: Integers
    name: str


def dated_series(
    table: RecordTable, column: RecordColumn, stamps: Timestamps, are_real: Mask | None = None
) -> TimeSeries:
    """The series of a dated record. `are_real` is false for a wide table's 30 February."""
    flows = read_flows(table, column, is_dated=True)
    values = flows.values
    if are_real is not None:
        if (wrong := ~are_real & (values > 0)).any():
            raise table.error(
                "it has a flow on a day that the month lacks. Check that its cells are under the "
                "right headers.",
                at=wrong.argmax(),
            )
        real = np.flatnonzero(are_real)
        table, values = table.at(real), values[real]
        stamps = stamps._replace(midnights=stamps.midnights[real])
    times, values = _in_order(table, stamps, values)
    steps = _steps_of(table, times, stamps.are_months)
    if flows.bulk_unit:
        if flows.bulk_unit.endswith("/month") and steps.name != "monthly":
            cause = f"its steps are not months, but its unit is {flows.bulk_unit!r}."
            raise table.error(f"{cause} Convert it.")
        values = values / steps.lengths
        # Under a day, the unit of a daily rate is as likely to have been cut short.
        said = table.warnings if steps.lengths.min() < DAY else table.notes
        said.append(f"Each value is taken as the volume of its step, in {flows.bulk_unit}.")
    return _series(table, column, steps, flows._replace(values=values))


def undated_series(table: RecordTable, is_bare: bool) -> TimeSeries:
    """The series of flows alone, a day each. A blank line is a gap, unless every row has one."""
    if not table.is_ruled_out("date"):
        _check_no_dates(table)
    column = find_flow(table, [])
    is_labelled = any(other.kind is CellKind.WORD for other in table.columns[: column.index])
    is_named = (
        flow_match(column.header) >= HeaderMatch.VALUE and len(table.rows) >= _FEWEST_LABELLED
    )
    if is_labelled and not is_named and not table.chosen("flow"):  # metadata, as "Station, 1234"
        raise empty_record(table.grid.place)
    flows = read_flows(table, column, is_bare)
    spacing = np.diff(table.rows).min() if len(table.rows) > 1 else 1
    first = np.datetime64(str(NOMINAL_YEAR), "s").astype(np.int64)
    starts = first + (table.rows - table.rows[0]) // spacing * DAY
    if is_bare:
        table.notes.append(f"The flows are taken as daily, from 1 January {NOMINAL_YEAR}.")
    else:
        table.warnings.append(
            "The record has no dates, so its flows are taken as equal steps, of a day each."
        )
    return _series(table, column, Steps(starts, np.full(len(starts), DAY), "undated"), flows)


def _check_no_dates(table: RecordTable) -> None:
    """Refuses a record with other figures, which may be dates in a form that is not understood."""
    figures = [c for c in table.columns if c.kind not in (CellKind.BLANK, CellKind.WORD)]
    figures = [c for c in figures if not c.is_counter or flow_match(c.header) is HeaderMatch.FLOW]
    varying = [c for c in figures if c.variety > 1 and c is not table.chosen("flow")]
    unknown = [
        c
        for c in varying
        if flow_match(c.header) is HeaderMatch.UNKNOWN or c.kind is CellKind.MIXED
    ]
    if unknown and len(figures) > 1:
        raise table.error(
            f"no dates were found, and {unknown[0].name} begins with "
            f"{unknown[0].sample[0][:40]!r}. Write dates as 2001-12-31 or 2001-12; or pass ",
            table.option("exceedance", unknown[0]),
            " for a duration table, or ",
            column_option("date"),
            " for flows at equal steps.",
        )


def _series(table: RecordTable, column: RecordColumn, steps: Steps, flows: Flows) -> TimeSeries:
    """The series of the steps that have a flow, with a note on the gaps."""
    has_value = ~np.isnan(flows.values)
    empty = steps.lengths[~has_value].sum() / DAY
    absent = (steps.starts[-1] + steps.lengths[-1] - steps.starts[0] - steps.lengths.sum()) / DAY
    if empty or absent:
        marks = f" ({listed(flows.marks, 4)})" if flows.marks else ""
        parts = [f"{counted(absent, 'day')} with no row"] if absent else []
        parts += [f"{counted(empty, 'day')} with no value{marks}"] if empty else []
        table.notes.append(f"The gaps are left out: {listed(parts)}.")
    return TimeSeries(
        flows=flows.values[has_value],
        starts=steps.starts[has_value].astype("datetime64[s]"),
        days=steps.lengths[has_value] / DAY,
        missing=float(empty + absent),
        step=steps.name,
        column=column.header,
    )


def _in_order(table: RecordTable, stamps: Timestamps, flows: Array) -> tuple[Integers, Array]:
    """The instants in order, in seconds from 1970, and one flow (or NaN) for each.

    Of rows with the same instant, one with a flow beats one without, and then the latest revision
    wins.
    """
    times = _instants(stamps)
    revisions = _revisions(table)
    forward = np.diff(times)
    if (forward < 0).any() and (forward > 0).any() and np.all(np.diff(table.rows) > 0):
        against = min(forward[forward < 0], forward[forward > 0], key=len)
        if np.abs(against).max() > HOUR:
            table.notes.append("The rows were not in order of time, and have been sorted.")
    order = np.lexsort((-revisions, np.isnan(flows), times))
    times, flows, revisions = times[order], flows[order], revisions[order]
    is_first = np.diff(times, prepend=times[0] - 1) > 0
    if is_first.all():
        return times, flows
    # For each row, the position of the first row that has the same instant.
    first = np.flatnonzero(is_first)[np.cumsum(is_first) - 1]
    clashes = np.flatnonzero(
        (flows != flows[first]) & ~np.isnan(flows) & (revisions == revisions[first])
    )
    if len(clashes) and not _clocks_went_back(times, clashes):
        raise _clash(table, order[first[clashes[0]]], order[clashes[0]], len(clashes))
    flows[first[clashes]] = (flows[first[clashes]] + flows[clashes]) / 2
    how = "counted once"
    if len(clashes):
        how = "averaged where the clocks went back"
    elif np.ptp(revisions):
        how = "taken from the latest revision"
    table.notes.append(f"Repeated dates are {how}: {counted(int(np.sum(~is_first)), 'row')}.")
    return times[is_first], flows[is_first]


def _instants(stamps: Timestamps) -> Integers:
    """The instants in the zone of the first row. A time of day that never changes is ignored."""
    if not np.ptp(stamps.clock):
        return stamps.midnights
    first_zone = int(np.ravel(stamps.zone)[0])
    return stamps.midnights + stamps.clock - stamps.zone + first_zone


def _revisions(table: RecordTable) -> Integers:
    for column in table.columns:
        if REVISION.within(column.header) and column.variety < 10 and column.is_whole(0, 99):
            return np.array([int(cell or 0) for cell in column.cells()])
    return np.zeros(len(table.rows), np.int64)


def _clocks_went_back(times: Integers, clashes: Integers) -> bool:
    """Whether the clashes lie in one hour between 23:00 and 03:00, in an hourly or finer record."""
    repeated, steps = times[clashes], np.diff(np.unique(times))
    if not len(steps) or np.median(steps) > HOUR or not np.all(np.diff(repeated) > 0):
        return False
    # A repeat more than five months after the last belongs to another change of the clocks.
    starts = repeated[np.diff(repeated, prepend=repeated[0] - 366 * DAY) > 150 * DAY]
    since_start = repeated - starts[np.searchsorted(starts, repeated, "right") - 1]
    return bool((since_start <= HOUR).all() and ((repeated + HOUR) % DAY <= 4 * HOUR).all())


def _clash(table: RecordTable, one: np.integer, other: np.integer, count: int) -> Exception:
    """The error for two rows with one date and different flows. It names a column that differs."""
    remedy = "Keep one row for each date, of one station and one parameter"
    for column in table.columns:
        is_label = column.kind is not CellKind.NUMBER or column.is_whole()
        if is_label and 1 < column.variety <= min(20, count):
            cells = column.cells()
            if cells[one] != cells[other]:
                remedy = f"They differ in {column.name}, so keep the rows of one of its values"
                break
    return table.error(
        f"its date is also that of row {table.rows[one]}, with another flow "
        f"({counted(count, 'such row')} in all). {remedy}; or, if a column has the time of day, "
        "pass ",
        column_option("time", "HEADER"),
        ".",
        at=other,
    )


def _steps_of(table: RecordTable, times: Integers, are_months: bool) -> Steps:
    """How long each reading holds: for its own step, and never on into a gap."""
    intervals = np.diff(times)
    if not are_months and not len(intervals):
        return Steps(times, np.array([DAY]), _NAMES[DAY])
    months = times.astype("datetime64[s]").astype("datetime64[M]")
    first, after = (m.astype("datetime64[s]").astype(np.int64) for m in (months, months + 1))
    typical = np.sort(intervals)[(len(intervals) - 1) // 2] if len(intervals) else _MONTH
    if typical > 3 * _MONTH:
        raise table.error(
            f"its dates are about {typical / DAY:.0f} days apart, which says too little of how "
            "the flow varies. Give monthly, daily or finer flows."
        )
    if are_months or (typical >= 28 * DAY and np.all(np.diff(first) > 0)):
        return Steps(first, after - first, _NAMES[_MONTH])
    times = _on_whole_days(times, typical)
    intervals = np.diff(times)
    is_month = (times == first)[:-1] & (times[1:] == after[:-1])
    intervals_or_months = np.where(is_month, _MONTH, intervals)
    is_steady = _in_steady_runs(intervals_or_months)
    own = _own_steps(intervals_or_months, is_steady)
    if own is None:
        return _irregular(table, times, is_steady)
    room = np.append(intervals, _MONTH)
    lengths = np.minimum(np.where(own == _MONTH, after - times, own), room)
    steps, which = np.unique(own, return_inverse=True)
    names = [_name(step) for step in steps[np.argsort(-np.bincount(which, lengths))].tolist()]
    if names[1:]:
        table.notes.append(
            f"The step changes along the record ({', '.join(names[:4])}), and each flow is "
            "weighted by its own."
        )
    return Steps(times, lengths, names[0])


def _on_whole_days(times: Integers, typical: int) -> Integers:
    """Daily readings moved to midnight, though summer time or the observer shifts their hour."""
    days = np.round((times - times[0]) / DAY).astype(np.int64)
    is_near = np.abs(times - times[0] - days * DAY).max() <= _DAILY_DRIFT
    if typical >= _SHORTEST_DAY and is_near and np.all(np.diff(days) > 0):
        return np.asarray((times[0] // DAY + days) * DAY)
    return times


def _in_steady_runs(intervals: Integers) -> Mask:
    """Which intervals lie in a long run of equal ones: of months, or of a day or less."""
    runs = np.diff(np.flatnonzero(np.diff(intervals, prepend=0, append=0)))
    may_be_step = (intervals <= DAY) | (intervals == _MONTH)
    return np.asarray((np.repeat(runs, runs) >= _STEADY_RUN) & may_be_step)


def _own_steps(intervals: Integers, is_steady: Mask) -> Integers | None:
    """The step in force at each reading, or None if the readings keep to none.

    It is the steady interval before or after the reading: the one that it keeps, or else the less.
    """
    values, counts = np.unique(intervals, return_counts=True)
    usual = values[counts.argmax()]
    if usual > DAY and np.mean(intervals == DAY) > _DAILY_SHARE:
        usual = DAY
    is_steady = is_steady | (intervals == usual)
    if np.mean(is_steady | (intervals % usual == 0)) < _REGULAR_SHARE:
        return None
    steady, every = np.flatnonzero(is_steady), np.arange(len(intervals) + 1)
    following = np.searchsorted(steady, every)
    before = intervals[steady[np.maximum(following - 1, 0)]]
    after = intervals[steady[np.minimum(following, len(steady) - 1)]]
    own = np.append(intervals, 0)
    return np.where((own == before) | (own == after), own, np.minimum(before, after))


def _irregular(table: RecordTable, times: Integers, is_steady: Mask) -> Steps:
    """The steps of readings at uneven times. Each holds until the next, unless that is a gap.

    A logger that writes only on a change waits longest at low flow. So a wait is a gap only if it
    exceeds both 1.5 times the median, and the less of a day and three times the ninth decile.
    """
    intervals = np.diff(times)
    typical, long = np.quantile(intervals[~is_steady], [0.5, 0.9], method="lower")
    longest = int(max(1.5 * typical, min(DAY, 3 * long)))
    lengths = np.append(np.where(is_steady | (intervals <= longest), intervals, typical), typical)
    wait = f"{longest / DAY:.3g} days" if longest > DAY else f"{longest / HOUR:.3g} hours"
    table.warnings.append(
        f"The readings are at uneven times. Each holds until the next, but a wait of over {wait} "
        "is a gap."
    )
    return Steps(times, lengths, "irregular")


def _name(step: int) -> str:
    units = ((DAY, "day"), (HOUR, "hour"), (60, "minute"), (1, "second"))
    size, word = next(unit for unit in units if step % unit[0] == 0)
    return _NAMES.get(step, f"{step // size}-{word}")

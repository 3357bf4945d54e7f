"""How long each reading holds: its own step, and never on into a gap."""

from typing import NamedTuple

import numpy as np

from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.column import Integers, Mask
from nomogen.intake.record.dates import DAY, HOUR

_MONTH = 31 * DAY
# So many like intervals in a row are a step of the record, and not a run of gaps.
_STEADY_RUN = 8
_NAMES = {HOUR: "hourly", DAY: "daily", 7 * DAY: "weekly", _MONTH: "monthly"}


class Steps(NamedTuple):
    """In seconds."""

    starts: Integers
    lengths: Integers
    name: str


def steps_of(block: RecordCells, times: Integers, are_months: bool) -> Steps:
    intervals = np.diff(times)
    if not are_months and not len(intervals):
        return Steps(times, np.array([DAY]), _NAMES[DAY])
    months = times.astype("datetime64[s]").astype("datetime64[M]")
    first, after = (m.astype("datetime64[s]").astype(np.int64) for m in (months, months + 1))
    typical = np.sort(intervals)[(len(intervals) - 1) // 2] if len(intervals) else _MONTH
    if typical > 3 * _MONTH:
        raise block.error(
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
        return _irregular(block, times, is_steady)
    room = np.append(intervals, _MONTH)
    lengths = np.minimum(np.where(own == _MONTH, after - times, own), room)
    steps, which = np.unique(own, return_inverse=True)
    names = [_name(step) for step in steps[np.argsort(-np.bincount(which, lengths))].tolist()]
    if names[1:]:
        block.notes.append(
            f"The step changes along the record ({', '.join(names[:4])}), and each flow is "
            "weighted by its own."
        )
    return Steps(times, lengths, names[0])


def _on_whole_days(times: Integers, typical: int) -> Integers:
    """A daily reading stands for its day, though summer time or the observer moves the hour."""
    days = np.round((times - times[0]) / DAY).astype(np.int64)
    is_near = np.abs(times - times[0] - days * DAY).max() <= 6 * HOUR
    if typical >= 20 * HOUR and is_near and np.all(np.diff(days) > 0):
        return np.asarray((times[0] // DAY + days) * DAY)
    return times


def _in_steady_runs(intervals: Integers) -> Mask:
    runs = np.diff(np.flatnonzero(np.diff(intervals, prepend=0, append=0)))
    may_be_step = (intervals <= DAY) | (intervals == _MONTH)
    return np.asarray((np.repeat(runs, runs) >= _STEADY_RUN) & may_be_step)


def _own_steps(intervals: Integers, is_steady: Mask) -> Integers | None:
    """The step in force at each reading, or None if the readings keep to none."""
    values, counts = np.unique(intervals, return_counts=True)
    usual = values[counts.argmax()]
    if usual > DAY and np.mean(intervals == DAY) > 0.1:
        usual = DAY
    is_steady = is_steady | (intervals == usual)
    if np.mean(is_steady | (intervals % usual == 0)) < 0.9:
        return None
    steady, every = np.flatnonzero(is_steady), np.arange(len(intervals) + 1)
    following = np.searchsorted(steady, every)
    before, after = (
        intervals[steady[np.clip(at, 0, len(steady) - 1)]] for at in (following - 1, following)
    )
    own = np.append(intervals, 0)
    return np.where((own == before) | (own == after), own, np.minimum(before, after))


def _irregular(block: RecordCells, times: Integers, is_steady: Mask) -> Steps:
    """Loggers that write only on a change wait longest at low flow, so some waits are no gap."""
    intervals = np.diff(times)
    typical, long = np.quantile(intervals[~is_steady], [0.5, 0.9], method="lower")
    longest = int(max(1.5 * typical, min(DAY, 3 * long)))
    lengths = np.append(np.where(is_steady | (intervals <= longest), intervals, typical), typical)
    wait = f"{longest / DAY:.3g} days" if longest > DAY else f"{longest / HOUR:.3g} hours"
    block.warnings.append(
        f"The readings are at uneven times. Each holds until the next, but a wait of over {wait} "
        "is a gap."
    )
    return Steps(times, lengths, "irregular")


def _name(step: int) -> str:
    units = ((DAY, "day"), (HOUR, "hour"), (60, "minute"), (1, "second"))
    size, word = next(unit for unit in units if step % unit[0] == 0)
    return _NAMES.get(step, f"{step // size}-{word}")

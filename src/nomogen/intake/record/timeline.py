"""The rows in order of time, with one flow for each instant."""

import numpy as np

from nomogen.intake.record.block import RecordCells, counted
from nomogen.intake.record.column import CellKind, Integers
from nomogen.intake.record.dates import DAY, HOUR, Stamps
from nomogen.intake.record.vocabulary import REVISION
from nomogen.relations.units import Array


def in_order(block: RecordCells, stamps: Stamps, flows: Array) -> tuple[Integers, Array]:
    """Seconds from 1970, in the zone of the first row. A flow is NaN where there is none."""
    times = _instants(stamps)
    revisions = _revisions(block)
    forward = np.diff(times)
    if (forward < 0).any() and (forward > 0).any() and np.all(np.diff(block.rows) > 0):
        against = min(forward[forward < 0], forward[forward > 0], key=len)
        if np.abs(against).max() > HOUR:
            block.notes.append("The rows were not in order of time, and have been sorted.")
    order = np.lexsort((-revisions, np.isnan(flows), times))
    times, flows, revisions = times[order], flows[order], revisions[order]
    is_first = np.diff(times, prepend=times[0] - 1) > 0
    if is_first.all():
        return times, flows
    first = np.flatnonzero(is_first)[np.cumsum(is_first) - 1]
    clashes = np.flatnonzero(
        (flows != flows[first]) & ~np.isnan(flows) & (revisions == revisions[first])
    )
    if len(clashes) and not _clocks_went_back(times, clashes):
        raise _clash(block, order[first[clashes[0]]], order[clashes[0]], len(clashes))
    flows[first[clashes]] = (flows[first[clashes]] + flows[clashes]) / 2
    how = "counted once"
    if len(clashes):
        how = "averaged where the clocks went back"
    elif np.ptp(revisions):
        how = "taken from the latest revision"
    block.notes.append(f"Repeated dates are {how}: {counted(int(np.sum(~is_first)), 'row')}.")
    return times[is_first], flows[is_first]


def _instants(stamps: Stamps) -> Integers:
    """A time of day that never changes, such as 09:00 or 24:00, only says how days are cut."""
    if not np.ptp(stamps.clock):
        return stamps.midnights
    first_zone = int(np.ravel(stamps.zone)[0])
    return stamps.midnights + stamps.clock - stamps.zone + first_zone


def _revisions(block: RecordCells) -> Integers:
    for column in block.columns:
        if REVISION.within(column.header) and column.variety < 10 and column.is_whole(0, 99):
            return np.array([int(cell or 0) for cell in column.cells()])
    return np.zeros(len(block.rows), np.int64)


def _clocks_went_back(times: Integers, clashes: Integers) -> bool:
    """Whether they fall in one hour of the night, at most twice a year, among hours or less."""
    repeated, steps = times[clashes], np.diff(np.unique(times))
    if not len(steps) or np.median(steps) > HOUR or not np.all(np.diff(repeated) > 0):
        return False
    starts = repeated[np.diff(repeated, prepend=repeated[0] - 366 * DAY) > 150 * DAY]
    since_start = repeated - starts[np.searchsorted(starts, repeated, "right") - 1]
    return bool((since_start <= HOUR).all() and ((repeated + HOUR) % DAY <= 4 * HOUR).all())


def _clash(block: RecordCells, one: np.integer, other: np.integer, count: int) -> Exception:
    remedy = "Keep one row for each date, of one station and one parameter"
    for column in block.columns:
        is_label = column.kind is not CellKind.NUMBER or column.is_whole()
        if is_label and 1 < column.variety <= min(20, count):
            cells = column.cells()
            if cells[one] != cells[other]:
                remedy = f"They differ in {column.name}, so keep the rows of one of its values"
                break
    return block.error(
        f"its date is also that of row {block.rows[one]}, with another flow "
        f"({counted(count, 'such row')} in all). {remedy}; or, if a column has the time of day, "
        'pass --column "time=HEADER".',
        other,
    )

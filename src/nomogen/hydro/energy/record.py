"""What is known of a river's flow: a series in time, or a ready-made duration table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nomogen.relations.units import Array

Times = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False, kw_only=True)
class _RecordBase:
    """What every record has: its `flows` in m³/s, and where they were read from.

    `place` names the file, and `column` the header of the flows. `notes` say how the file was
    understood. `warnings` say what had to be assumed or left out.
    """

    flows: Array
    place: str = "the record"
    column: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class TimeSeries(_RecordBase):
    """A river's flow in time. It has only the steps that have a value, in order.

    Each step begins at its entry in `starts`, and lasts for its entry in `days`. `missing` is the
    days without a value, from the file's first date to the end of its last step. `step` is the
    usual one, in words: "daily", "hourly", "15-minute", "monthly".
    """

    starts: Times
    days: Array
    missing: float = 0.0
    step: str = "daily"


@dataclass(frozen=True, eq=False, kw_only=True)
class DurationTable(_RecordBase):
    """A table of flows, each with the share of the time for which it is exceeded.

    The `shares` rise, and lie between 0 and 1.
    """

    shares: Array


Record = TimeSeries | DurationTable

"""What is known of a river's flow: a series in time, or a ready-made duration table."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nomogen.relations.units import Array

Times = NDArray[np.datetime64]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Read:
    """`place` names the file, and `column` the header of the flows, which are now in m³/s.

    `notes` say how the file was understood. `warnings` say what had to be assumed or left out.
    """

    flows: Array
    place: str = "the record"
    column: str = ""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class TimeSeries(_Read):
    """The steps that have a value, in order. Each of `starts` holds its flow for so many `days`.

    `missing` is the days without a value, from the file's first date to the end of its last step.
    `step` is the usual one, in words: "daily", "hourly", "15-minute", "monthly".
    """

    starts: Times
    days: Array
    missing: float = 0.0
    step: str = "daily"


@dataclass(frozen=True, eq=False, kw_only=True)
class DurationTable(_Read):
    """Each flow is exceeded for its share of the time. `shares` rise, within 0 to 1."""

    shares: Array


Record = TimeSeries | DurationTable

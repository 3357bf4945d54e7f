"""A flow-duration curve: each flow, and the share of the time for which it is exceeded."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nomogen.hydro.energy.record import DurationTable, Record
from nomogen.relations.units import Array

# Means over a duration table are summed over this many equal strips of time, each 0.05 % wide.
_STRIPS_OF_A_TABLE = 2000
_ROUNDING_ERROR = 1e-12  # relative; a flow this close to another counts as reaching it


@dataclass(frozen=True, eq=False)
class Duration:
    """The flow-duration curve of a record. Flows are in m³/s, and shares of time from 0 to 1.

    The curve runs straight between the `ranked` flows at their `shares`, and is level beyond them.
    The mean over time of any function f of the flow is Σ f(`flows`) × `weights`. The `flows` are
    in the record's order, and each weight is that flow's share of the time.
    """

    shares: Array
    ranked: Array
    flows: Array
    weights: Array

    @classmethod
    def of(cls, record: Record) -> Self:
        """The curve of a record.

        A series is ranked from its greatest flow down. With n equal steps, the m-th is exceeded for
        the share m / (n + 1), which is Weibull's plotting position. For steps of any length this is

            share = (days up to the middle of the step + d / 2) / (all days + d)

        where d is the mean length of a step.
        """
        if isinstance(record, DurationTable):
            middles = (np.arange(_STRIPS_OF_A_TABLE) + 0.5) / _STRIPS_OF_A_TABLE
            strips = np.interp(middles, record.shares, record.flows)
            return cls(record.shares, record.flows, strips, np.full_like(strips, 1 / len(strips)))
        total = record.days.sum()
        order = np.argsort(-record.flows, kind="stable")
        widths, mean_width = record.days[order], record.days.mean()
        shares = (widths.cumsum() - widths / 2 + mean_width / 2) / (total + mean_width)
        return cls(shares, record.flows[order], record.flows, record.days / total)

    @property
    def mean(self) -> float:
        return float(self.flows @ self.weights)

    def at(self, shares: ArrayLike) -> Array:
        """The flows that are exceeded for these shares of the time."""
        return np.asarray(np.interp(np.asarray(shares, dtype=float), self.shares, self.ranked))

    def exceeded(self, share: float) -> float:
        """The flow that is exceeded for this share of the time."""
        return float(self.at(share))

    def share_reaching(self, flow: float) -> float:
        """The share of the time for which the river has at least this flow."""
        return float(self.weights[self.flows >= flow * (1 - _ROUNDING_ERROR)].sum())

    def condensed(self, strips: int) -> Self:
        """The same curve with its flows merged into strips of equal time, for quicker means.

        The flow of a strip is its volume over its time, so the mean flow does not change.
        """
        order = np.argsort(self.flows)
        times = np.concatenate([[0], self.weights[order].cumsum()])
        volumes = np.concatenate([[0], (self.flows * self.weights)[order].cumsum()])
        volumes_at_edges = np.interp(np.linspace(0, 1, strips + 1), times, volumes)
        flows = np.diff(volumes_at_edges) * strips
        return replace(self, flows=flows, weights=np.full(strips, 1 / strips))

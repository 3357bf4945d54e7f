"""Marks the part of a chart where a relation has no answer, as for a scheme that never pays."""

from collections.abc import Sequence

import numpy as np

from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Axis, Curve, Region
from nomogen.drawing.style import BAND_FILL, BLACK, DASH_DOT, Pen
from nomogen.drawing.type.text import joined

_EDGE_PEN = Pen(0.7, BLACK, DASH_DOT)


def no_value_marks(
    content: ChartContent, traces: Sequence[Trace], x: Axis, y: Axis
) -> tuple[tuple[Region, ...], tuple[Curve, ...]]:
    """A tint over each stretch of x that has no answer, and a labelled line at its edge.

    Only curves whose entry has the key `no_value` are marked.
    """
    tints, edges = [], []
    for trace in traces:
        if not trace.entry.no_value:
            continue
        parts = (trace.entry.no_value, content.held_name(trace))
        label = joined(" for ", [part for part in parts if part])
        for left, right in trace.without_value:
            corners = [(left, y.low), (left, y.high), (right, y.high), (right, y.low)]
            tints.append(Region(np.array(corners), fill=BAND_FILL))
            for end in (left, right):
                is_on_frame = np.isclose(end, (x.low, x.high), atol=0).any()
                if not is_on_frame:
                    edges.append(Curve(np.array([(end, y.low), (end, y.high)]), _EDGE_PEN, label))
    return tuple(tints), tuple(edges)

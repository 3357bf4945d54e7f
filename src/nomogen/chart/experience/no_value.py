"""Where having no answer is itself the answer, as for a scheme that never pays."""

from collections.abc import Sequence

import numpy as np

from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Axis, Curve, Region
from nomogen.drawing.style import BAND_FILL, BLACK, DASH_DOT, Pen
from nomogen.drawing.type.text import joined

_EDGE = Pen(0.7, BLACK, DASH_DOT)


def no_value_marks(
    content: ChartContent, traces: Sequence[Trace], x: Axis, y: Axis
) -> tuple[tuple[Region, ...], tuple[Curve, ...]]:
    """A tint over each such stretch of a curve that asks for it, and a named line at its edge."""
    tints, edges = [], []
    for trace in (t for t in traces if t.entry.no_value):
        label = joined(" for ", [t for t in (trace.entry.no_value, content.held_name(trace)) if t])
        for left, right in trace.without_value:
            corners = [(left, y.low), (left, y.high), (right, y.high), (right, y.low)]
            tints.append(Region(np.array(corners), fill=BAND_FILL))
            inner = (e for e in (left, right) if not np.isclose(e, (x.low, x.high), atol=0).any())
            edges += [Curve(np.array([(e, y.low), (e, y.high)]), _EDGE, label) for e in inner]
    return tuple(tints), tuple(edges)

"""Which of a chart's curves go in each of its panels, and on what axes."""

from collections.abc import Iterator
from dataclasses import dataclass

from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.file_keys import checked_range
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Axis
from nomogen.errors import NomogenError, unknown


@dataclass(frozen=True)
class Panel:
    """The curves and axes of one panel. The `exclusive` traces are in no other panel."""

    title: str
    traces: list[Trace]
    exclusive: list[Trace]
    x: Axis
    y: Axis

    def holds(self, x: float, y: float) -> bool:
        return self.x.low <= x <= self.x.high and self.y.low <= y <= self.y.high


def panels_of(content: ChartContent) -> Iterator[Panel]:
    """The panels that the chart's file lists. A curve that no panel lists is in them all."""
    known = [trace.relation.id for trace in content.traces]
    listed = [name for entry in content.body.panels for name in entry.curves]
    if strays := [name for name in listed if name not in known]:
        raise NomogenError(f"at panels: {unknown('curve', strays[0], known)}")
    system = content.options.units
    for entry in content.body.panels:
        elsewhere = set(listed) - set(entry.curves)
        traces = [trace for trace in content.traces if trace.relation.id not in elsewhere]
        exclusive = [trace for trace in traces if listed.count(trace.relation.id) == 1]
        x, y = content.axes
        if entry.x_range:
            x = content.x.axis(*checked_range(entry.x_range, "panels.x_range"), system)
        if entry.y_range:
            y = content.y.axis(*checked_range(entry.y_range, "panels.y_range"), system)
        yield Panel(entry.title, traces, exclusive, x, y)

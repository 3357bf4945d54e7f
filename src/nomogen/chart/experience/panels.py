"""Which of a chart's curves go in each of its panels, and on what axes."""

from collections.abc import Iterator
from dataclasses import dataclass

from nomogen.chart.experience.content import ChartContent
from nomogen.chart.experience.file_keys import rising
from nomogen.chart.experience.traces import Trace
from nomogen.chart.plot import Axis
from nomogen.errors import NomogenError, unknown


@dataclass(frozen=True)
class Panel:
    """Of its `traces`, the `special` ones are in no other panel."""

    title: str
    traces: list[Trace]
    special: list[Trace]
    x: Axis
    y: Axis

    def holds(self, x: float, y: float) -> bool:
        return self.x.low <= x <= self.x.high and self.y.low <= y <= self.y.high


def panels_of(content: ChartContent) -> Iterator[Panel]:
    """A curve that no panel lists is in them all."""
    known = [trace.relation.id for trace in content.traces]
    listed = [name for entry in content.body.panels for name in entry.curves]
    if strays := [name for name in listed if name not in known]:
        raise NomogenError(f"at panels: {unknown('curve', strays[0], known)}")
    for entry in content.body.panels:
        elsewhere = set(listed) - set(entry.curves)
        traces = [trace for trace in content.traces if trace.relation.id not in elsewhere]
        special = [trace for trace in traces if listed.count(trace.relation.id) == 1]
        (x, y), system = content.axes, content.options.units
        if entry.x_range:
            x = content.x.axis(*rising(entry.x_range, "panels.x_range"), system)
        if entry.y_range:
            y = content.y.axis(*rising(entry.y_range, "panels.y_range"), system)
        yield Panel(entry.title, traces, special, x, y)

"""A chart as plain values, and its layout on graph paper with legend, labels and footer."""

from nomogen.chart.plot.layout import lay_out
from nomogen.chart.plot.values import (
    Axis,
    AxisScale,
    Band,
    Curve,
    Facts,
    LegendColumn,
    LegendEntry,
    Marker,
    Plot,
    Points,
    Region,
    SiteMark,
    Swatch,
)

__all__ = [
    "Axis",
    "AxisScale",
    "Band",
    "Curve",
    "Facts",
    "LegendColumn",
    "LegendEntry",
    "Marker",
    "Plot",
    "Points",
    "Region",
    "SiteMark",
    "Swatch",
    "lay_out",
]

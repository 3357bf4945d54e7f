"""A chart as plain values, and the two ways to draw it. Nothing here knows a kind of chart.

values        `Plot` and its parts, in the units of the data
layout        `lay_out`, which turns a plot into a scene in mm. It uses:
  room          the share of the height for the chart and for the text under it
  graph_paper   the frame, grid and scales
  panels        several frames on one figure
  ink           curves, bands, regions and markers as scene items
  legend        the legend, and the search for a clear place for it
  footer        the table of equations and the notes
  labels        names on curves, points and regions; `label_places` ranks their places
on_axes       `draw_on`, which draws a plot on a caller's matplotlib Axes. It uses:
  axes_style    our pens, markers and text in matplotlib's terms
  axes_legend   the legend and cautions
"""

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

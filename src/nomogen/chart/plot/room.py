"""How a figure's height is shared between its chart and the text under it. Lengths are in mm."""

import math
from dataclasses import dataclass

from nomogen.chart.plot.legend import LegendBlock, stacked
from nomogen.drawing.least_height import NoRoom
from nomogen.drawing.options import Options
from nomogen.drawing.paper import Extent
from nomogen.drawing.scene import Box, Item

MARGIN = 1.2  # all round a figure, so that no line is cut off at its edge
_LEGEND_GAP = 1.2  # between a legend under the chart and the notes


@dataclass(frozen=True)
class Room:
    """The room that a figure has for a chart with its notes underneath."""

    extent: Extent
    options: Options
    notes: LegendBlock
    wanted_height: float
    """The height of the chart in a figure whose height is free to grow."""
    least_height: float
    """The least height in which the chart can be read."""
    gap: float = 1.6
    """The space between the chart and what stands under it."""

    def divide(self, legend: LegendBlock | None = None) -> tuple[Box, list[Item]]:
        """The box that is left for the chart, and the items under it: `legend`, then the notes.

        Raises NoRoom if the figure's height is fixed and leaves the chart too little.
        """
        width, height = self.options.size(self.extent)
        legend = legend or LegendBlock()
        footer = stacked([legend, self.notes], _LEGEND_GAP)
        bottom = MARGIN + footer.height
        if footer.items:
            bottom += self.gap
        if self.options.grows:
            # The notes do not count against the greatest height. The height is in whole mm.
            most_height = self.options.tallest - math.ceil(MARGIN + legend.height + self.gap)
            chart_height = max(min(self.wanted_height, most_height), self.least_height)
            bottom = math.ceil(bottom)
            height = bottom + math.floor(chart_height)
        elif height - bottom < self.least_height:
            remedy = 'Set extent = "full"' if self.extent == "half" else "Shorten them"
            raise NoRoom(f"the key and notes leave no room for the chart. {remedy}.")
        box = Box(MARGIN, bottom, width - MARGIN, height - MARGIN)
        return box, footer.at(MARGIN, MARGIN + footer.height)

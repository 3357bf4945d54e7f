"""How a figure's height is shared between its chart and what stands beneath."""

import math
from dataclasses import dataclass

from nomogen.chart.plot.legend import LegendBlock, stacked
from nomogen.drawing.least_height import NoRoom
from nomogen.drawing.options import Options
from nomogen.drawing.paper import Extent
from nomogen.drawing.scene import Box, Item

MARGIN = 1.2


@dataclass(frozen=True)
class Room:
    """For a chart over its notes: `wanted` mm high if the figure grows, and never under `least`."""

    extent: Extent
    options: Options
    notes: LegendBlock
    wanted: float
    least: float
    gap: float = 1.6

    def above(self, legend: LegendBlock | None = None) -> tuple[Box, list[Item]]:
        """The chart's box, and the ink beneath it."""
        width, height = self.options.size(self.extent)
        legend = legend or LegendBlock()
        foot = stacked([legend, self.notes], 1.2)
        bottom = MARGIN + foot.height + (self.gap if foot.items else 0)
        if self.options.grows:
            spare = self.options.tallest - math.ceil(MARGIN + legend.height + self.gap)
            bottom = math.ceil(bottom)
            height = bottom + math.floor(max(min(self.wanted, spare), self.least))
        elif height - bottom < self.least:
            remedy = 'Set extent = "full"' if self.extent == "half" else "Shorten them"
            raise NoRoom(f"the key and notes leave no room for the chart. {remedy}.")
        box = Box(MARGIN, bottom, width - MARGIN, height - MARGIN)
        return box, foot.at(MARGIN, MARGIN + foot.height)

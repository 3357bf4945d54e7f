"""Paper sizes and the text block, in millimetres."""

from dataclasses import dataclass
from typing import Literal

PaperName = Literal["letter", "a4"]
Extent = Literal["full", "half"]

MM_PER_INCH = 25.4
MM_PER_POINT = MM_PER_INCH / 72
BLOCK_WIDTH = 176.0  # the same on both papers
TOP_MARGIN = 24.0  # holds the running head, itself 15 mm or more from the edge
BOTTOM_MARGIN = 20.0  # clear of the edge that an office printer cannot reach
CAPTION_ROOM = 10.0  # under a figure in the handbook
_FIGURE_GAP = 4  # between two half figures on a page
LONGEST_SIDE = 600  # of a figure at a size of the user's
PDF_MARGIN = 15.0  # around a figure's own PDF, so that it prints whole at true size


@dataclass(frozen=True)
class Paper:
    """The size of a sheet of paper, upright."""

    width: float
    height: float

    @property
    def block_height(self) -> float:
        return self.height - TOP_MARGIN - BOTTOM_MARGIN

    def figure_height(self, extent: Extent) -> float:
        """The height at which one full figure or two half ones fill the block, with captions."""
        share = self.block_height if extent == "full" else (self.block_height - _FIGURE_GAP) / 2
        return float(int(share - CAPTION_ROOM))


PAPERS: dict[PaperName, Paper] = {"letter": Paper(215.9, 279.4), "a4": Paper(210.0, 297.0)}

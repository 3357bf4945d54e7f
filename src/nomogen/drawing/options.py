"""The choices that shape a figure without changing its file."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from nomogen.drawing.paper import BLOCK_WIDTH, PAPERS, Extent, PaperName
from nomogen.relations.built import BuiltTable
from nomogen.relations.units import System

BandChoice = Literal["data", "published", "none"]
NotesChoice = Literal["full", "source", "none"]

_TALLEST_BRIEF = 1.33  # height over width, so that a figure in one column is under half a page
# Type does not shrink with a figure, so its height falls only as this power of its width.
_HEIGHT_EXPONENT = 0.25


@dataclass(frozen=True)
class Options:
    """How one drawing of a figure is made: paper, units, size, notes and the site to mark.

    Lengths are in mm. `site` holds values by quantity id, each in its quantity's unit.
    `own_units` are a firm's built units by turbine type, plotted under the name `own_label`.
    """

    paper: PaperName = "letter"
    units: System = "si"
    width: float | None = None
    band: BandChoice = "data"
    site: Mapping[str, float] = field(default_factory=dict)
    site_name: str = ""
    own_units: Mapping[str, BuiltTable] = field(default_factory=dict)
    own_label: str = "Own units"
    height: float | None = None
    notes: NotesChoice = "full"

    @property
    def brief(self) -> bool:
        """Whether only the drawing and a short legend are wanted, as for a captioned report."""
        return self.notes != "full"

    @property
    def grows(self) -> bool:
        """Whether the figure takes the height that it needs, and `size` is only a guide."""
        return self.width is not None and self.height is None

    @property
    def tallest(self) -> float:
        """The height at which a figure that grows must stop, its line of credit apart."""
        return _TALLEST_BRIEF * (self.width or BLOCK_WIDTH) if self.brief else math.inf

    def size(self, extent: Extent) -> tuple[float, float]:
        """Width and height in mm: exact, unless the figure `grows`."""
        if self.height is not None:
            return self.width or BLOCK_WIDTH, self.height
        height = PAPERS[self.paper].figure_height(extent)
        if self.width is None:
            return BLOCK_WIDTH, height
        return self.width, round(height * (self.width / BLOCK_WIDTH) ** _HEIGHT_EXPONENT)

"""A chart as plain values in data space. `layout` puts it on paper, `on_axes` on matplotlib Axes.

Points are shaped (n, 2) and are in each quantity's own unit, whatever the scales show.
"""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nomogen.drawing.account import Account
from nomogen.drawing.options import NotesChoice
from nomogen.drawing.scene import Across, Shape
from nomogen.drawing.style import BAND_FILL, BLACK, CURVE, HAIRLINE, Pen
from nomogen.drawing.type.text import Text
from nomogen.relations.units import Array


@dataclass(frozen=True)
class AxisScale:
    """One way to read an axis: it shows each value times `factor`."""

    title: Text
    factor: float = 1.0


@dataclass(frozen=True)
class Axis:
    """Logarithmic, unless `even`. The grid follows `scale`; `second` is at the top or the right."""

    low: float
    high: float
    scale: AxisScale
    second: AxisScale | None = None
    even: bool = False

    def shares(self, values: Array) -> Array:
        """How far along it each value lies, from 0 to 1."""
        if self.even:
            return (values - self.low) / (self.high - self.low)
        low, high = np.log([self.low, self.high])
        return np.asarray((np.log(values) - low) / (high - low))

    def value_at(self, share: float) -> float:
        if self.even:
            return self.low + share * (self.high - self.low)
        return float(self.low * (self.high / self.low) ** share)


def shares_of(points: ArrayLike, x: Axis, y: Axis) -> Array:
    """Data, with x and y along the last axis, as shares of the frame."""
    data = np.asarray(points, dtype=float)
    return np.stack([x.shares(data[..., 0]), y.shares(data[..., 1])], axis=-1)


@dataclass(frozen=True)
class Marker:
    """`size` is the width in mm."""

    shape: Shape = "circle"
    colour: str = BLACK
    size: float = 1.3
    hollow: bool = False


@dataclass(frozen=True, eq=False)
class Curve:
    """`label` runs along it where there is room, by choice at the share `label_at` of its length.

    Other labels may cross a `backdrop` curve.
    """

    points: Array
    pen: Pen = CURVE
    label: Text = ""
    backdrop: bool = False
    label_at: float = 0.72


@dataclass(frozen=True, eq=False)
class Band:
    """The strip between two lines that have the same x values, or upright `bars` between them."""

    lower: Array
    upper: Array
    fill: str | None = BAND_FILL
    pen: Pen = HAIRLINE
    bars: bool = False


@dataclass(frozen=True, eq=False)
class Points:
    """`names`, if given, has one for each point; each is printed where there is room.

    A `backdrop` lies under the curves and the edges of bands, and labels may cover it.
    """

    points: Array
    marker: Marker
    names: tuple[str, ...] = ()
    backdrop: bool = False


@dataclass(frozen=True, eq=False)
class Region:
    """A polygon, named inside itself. `hatch` is the slope of its hatching, in degrees."""

    points: Array
    label: Text = ""
    pen: Pen | None = None
    fill: str | None = None
    hatch: float | None = None


@dataclass(frozen=True)
class SiteMark:
    """The reader's own point, with a guide line to each axis."""

    x: float
    y: float
    marker: Marker
    guide: Pen

    @property
    def ring(self) -> Marker:
        """It clears a space, so that the site stands out in a crowd of units."""
        return Marker(size=1.7 * self.marker.size, hollow=True)


@dataclass(frozen=True)
class Swatch:
    """A sample of ink: a line, a marker or both. With `fill` or `hatch`, `pen` outlines a patch.

    With an `edge`, it is a band: that pen draws its two sides, and `pen` the curve between them.
    With a `bar`, that pen draws an error bar across the curve.
    """

    pen: Pen | None = None
    marker: Marker | None = None
    fill: str | None = None
    hatch: float | None = None
    edge: Pen | None = None
    bar: Pen | None = None


@dataclass(frozen=True)
class LegendEntry:
    swatch: Swatch
    text: Text


@dataclass(frozen=True)
class LegendColumn:
    """Where the table is too wide, its cells are run on, each between `before` and `after`."""

    head: Text
    across: Across = "left"
    before: Text = ""
    after: Text = ""


@dataclass(frozen=True)
class Facts:
    """The table of equations and statistics under a chart: a swatch and its cells to each row."""

    columns: tuple[LegendColumn, ...] = ()
    rows: tuple[tuple[Swatch, tuple[Text, ...]], ...] = ()


@dataclass(frozen=True, eq=False)
class Plot:
    """Painted in the order regions, bands, curves, points, site, and clipped to the axes.

    `subject` heads the legend. `cautions`, then `notes`, are paragraphs under the chart.
    `panels` show parts of the plot in frames of their own, where the paper has room for them.
    """

    x: Axis
    y: Axis
    regions: tuple[Region, ...] = ()
    bands: tuple[Band, ...] = ()
    curves: tuple[Curve, ...] = ()
    points: tuple[Points, ...] = ()
    site: SiteMark | None = None
    subject: str = ""
    legend: tuple[LegendEntry, ...] = ()
    facts: Facts = Facts()
    cautions: tuple[Text, ...] = ()
    notes: tuple[Text, ...] = ()
    description: str = ""
    account: Account = field(default_factory=Account)
    panels: tuple["Plot", ...] = ()

    def with_notes(self, notes: NotesChoice) -> Self:
        if notes == "full":
            return self
        credit = self.account.credit if notes == "source" else ""
        bare = replace(self, subject="", facts=Facts(), cautions=())
        return replace(bare, notes=(credit,) if credit else ())

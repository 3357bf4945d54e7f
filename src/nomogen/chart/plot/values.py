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

_RING_SIZE = 1.7  # times the site's marker, so that white paper shows all round it


@dataclass(frozen=True)
class AxisScale:
    """One scale of an axis. It shows each value times `factor`, which converts the unit."""

    title: Text
    factor: float = 1.0


@dataclass(frozen=True)
class Axis:
    """One axis of a chart, from `low` to `high`. It is logarithmic unless it is `even`.

    The grid follows `scale`, the leading scale, which is below or at the left of the frame.
    The `second` scale is above or at the right.
    """

    low: float
    high: float
    scale: AxisScale
    second: AxisScale | None = None
    even: bool = False

    def shares(self, values: Array) -> Array:
        """How far along the axis each value lies, from 0 at `low` to 1 at `high`."""
        if self.even:
            return (values - self.low) / (self.high - self.low)
        low, high = np.log([self.low, self.high])
        return np.asarray((np.log(values) - low) / (high - low))

    def value_at(self, share: float) -> float:
        """The value at this share of the axis: the inverse of `shares`."""
        if self.even:
            return self.low + share * (self.high - self.low)
        return float(self.low * (self.high / self.low) ** share)


def shares_of(points: ArrayLike, x: Axis, y: Axis) -> Array:
    """Convert data to shares of the frame. The array's last dimension holds x and y."""
    data = np.asarray(points, dtype=float)
    return np.stack([x.shares(data[..., 0]), y.shares(data[..., 1])], axis=-1)


@dataclass(frozen=True)
class Marker:
    """The symbol that marks a point. `size` is its width in mm."""

    shape: Shape = "circle"
    colour: str = BLACK
    size: float = 1.3
    hollow: bool = False


@dataclass(frozen=True, eq=False)
class Curve:
    """A line through `points`, with its `label` written along it where there is room.

    Labels may cross a `backdrop` curve.
    """

    points: Array
    pen: Pen = CURVE
    label: Text = ""
    backdrop: bool = False
    label_at: float = 0.72
    """The preferred place for the label, as a share of the curve's length."""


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
    """Points that share one marker.

    `names`, if given, has one name for each point. Each is printed where there is room.
    A `backdrop` lies under the curves and the edges of bands, and labels may cover it.
    """

    points: Array
    marker: Marker
    names: tuple[str, ...] = ()
    backdrop: bool = False


@dataclass(frozen=True, eq=False)
class Region:
    """A polygon, with its `label` inside it. `hatch` is the slope of its hatching, in degrees."""

    points: Array
    label: Text = ""
    pen: Pen | None = None
    fill: str | None = None
    hatch: float | None = None


@dataclass(frozen=True)
class SiteMark:
    """The point of the reader's site, with a guide line to each axis."""

    x: float
    y: float
    marker: Marker
    guide: Pen

    @property
    def ring(self) -> Marker:
        """A hollow circle under the marker, which makes the site stand out among many units."""
        return Marker(size=_RING_SIZE * self.marker.size, hollow=True)


@dataclass(frozen=True)
class Swatch:
    """The sample of a line, a marker or both that stands beside a text in a legend.

    With `fill` or `hatch`, it is a patch, and `pen` outlines it.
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
    """One line of a legend: a swatch, and the text that explains it."""

    swatch: Swatch
    text: Text


@dataclass(frozen=True)
class LegendColumn:
    """A column of the table under a chart: its heading, and how its cells are aligned.

    If the table is too wide, each row is written as a sentence, with each cell between the
    texts `before` and `after`.
    """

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
    """Everything that a chart shows, before it is given a size.

    It is painted in the order regions, bands, curves, points, site, and clipped to the axes.
    `subject` heads the legend. `cautions`, then `notes`, are paragraphs under the chart.
    `description` is for screen readers, and `account` is for captions and the line of credit.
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
        """The plot with all its notes, with only a line of credit, or with neither."""
        if notes == "full":
            return self
        credit = self.account.credit if notes == "source" else ""
        bare = replace(self, subject="", facts=Facts(), cautions=())
        return replace(bare, notes=(credit,) if credit else ())

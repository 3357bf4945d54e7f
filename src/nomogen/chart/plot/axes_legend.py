"""The legend and cautions on a caller's Axes, placed so that they hide no data."""

from collections.abc import Callable, Sequence
from functools import partial

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox, ScaledTranslation

BACKDROP_ZORDER = 1.9  # just under matplotlib's ordinary lines; a legend may hide such a line

_CORNERS = ("upper left", "upper right", "lower right", "lower left")  # best first
_CLEARANCE = 3  # pixels between a legend and the data
_HANDLE_LENGTH = 3  # font sizes, long enough to show a pattern of dashes

# For a legend and cautions under the Axes.
_MOST_COLUMNS = 4  # fewer are used if the legend would be too wide
_WIDEST_LEGEND = 1.1  # times the width of the Axes, since it may reach under the y scale
_LEGEND_GAP = 0.4  # font sizes between the title of the x scale and the legend
_CAUTION_GAP = 3  # points between a caution and what is above it
_MOST_HEIGHT_GIVEN_UP = 0.5  # share of the Axes' height, so that long text leaves a chart to read


def add_legend(
    axes: Axes, handles: Sequence[Artist], labels: Sequence[str], title: str, caution: str
) -> None:
    """Add a legend in a clear corner, or else under the Axes, and any caution under both.

    The Axes shrink to make room for what is under them, as they do for a colour bar.
    """
    # Each call replaces the legend that the Axes had before.
    set_legend = partial(
        axes.legend,
        handles,
        labels,
        title=title or None,
        fontsize="x-small",
        title_fontsize="small",
        handlelength=_HANDLE_LENGTH,
    )
    beneath: list[Artist] = []
    if handles and not _put_in_clear_corner(axes, set_legend):
        beneath.append(_put_beneath(axes, set_legend))
    if caution:
        above = beneath[-1] if beneath else axes.xaxis.label
        note = axes.annotate(
            caution,
            xy=(0.5, 0),
            xycoords=above,
            xytext=(0, -_CAUTION_GAP),
            textcoords="offset points",
        )
        note.set(ha="center", va="top", fontsize="x-small", usetex=False)
        beneath.append(note)
    if beneath:
        _raise_bottom(axes, sum(artist.get_window_extent().height for artist in beneath))


def _put_in_clear_corner(axes: Axes, set_legend: Callable[..., Legend]) -> bool:
    """Try the legend in each corner until it hides nothing, and say whether that succeeded."""
    for corner in _CORNERS:
        legend = set_legend(loc=corner)
        if _hides_nothing(legend, axes):
            return True
    return False


def _hides_nothing(legend: Legend, axes: Axes) -> bool:
    """Whether the legend is clear of every point, every text and every line but a backdrop."""
    box = legend.get_window_extent().padded(_CLEARANCE)
    for line in axes.lines:
        path = line.get_transform().transform_path(line.get_path())
        if box.count_contains(path.vertices):
            return False
        must_show = line.get_linestyle() != "None" and line.get_zorder() > BACKDROP_ZORDER
        if must_show and path.intersects_bbox(box, filled=False):
            return False
    return not box.count_overlaps([text.get_window_extent() for text in axes.texts])


def _put_beneath(axes: Axes, set_legend: Callable[..., Legend]) -> Legend:
    """Put the legend under the x scale, in as many columns as the width of the Axes allows."""
    x_scale = axes.xaxis.get_tightbbox() or axes.bbox
    # The offset is in inches, so that it holds when the figure is saved at another resolution.
    offset = (x_scale.y0 - axes.bbox.y0) / axes.figure.dpi
    under_scale = axes.transAxes + ScaledTranslation(0, offset, axes.figure.dpi_scale_trans)
    for columns in range(_MOST_COLUMNS, 0, -1):
        legend = set_legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=under_scale,
            ncols=columns,
            frameon=False,
            borderaxespad=_LEGEND_GAP,
        )
        if legend.get_window_extent().width <= _WIDEST_LEGEND * axes.bbox.width:
            break
    return legend


def _raise_bottom(axes: Axes, pixels: float) -> None:
    """Shrink the Axes from below. A layout engine, if the figure has one, may still move them."""
    share = min(pixels / axes.bbox.height, _MOST_HEIGHT_GIVEN_UP)
    old, in_layout = axes.get_position(), axes.get_in_layout()
    axes.set_position(Bbox.from_extents(old.x0, old.y0 + share * old.height, old.x1, old.y1))
    axes.set_in_layout(in_layout)  # set_position takes the Axes out of the layout

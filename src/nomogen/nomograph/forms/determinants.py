"""The ways to draw one isopleth whose scales need not be upright, and the network in its place."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from nomogen.nomograph import ranges
from nomogen.nomograph.forms.alignment import Function
from nomogen.nomograph.forms.draft import Determinant, Line, Net, Network
from nomogen.nomograph.forms.separation import Field, Probed
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

_STATIONS = np.linspace(0, 1, 17)


def determinants(
    subject: Line, total: Function, rest: Probed, given: Sequence[Variable], straight: bool
) -> Iterator[Determinant]:
    """total = (f₁ + f₂)/(g₁ + g₂), which takes in sums, products and reciprocals.

    Either a second scale is `straight`, or none is. Of three `given` variables, two share a grid.
    """
    for first in given:
        groups = ((first,), tuple(variable for variable in given if variable is not first))
        fields = (rest.straight_rows if straight else rest.curved_rows)(
            tuple(v.id for v in groups[1])
        )
        if fields and all(map(_is_drawable, fields, groups, (straight, False))):
            rows: dict[Line, Callable[..., Array]] = {}
            for group, field in zip(groups, fields, strict=True):
                line = Net(group[0], family=group[1]) if group[1:] else Line(group[0])
                rows[line] = partial(_rows, field, group)
            ordered = sorted(rows, key=lambda line: given.index(line.variables[0]))
            yield Determinant(
                {line: rows[line] for line in ordered} | {subject: partial(_straight, total)}
            )
            if len(given) == 2:
                return


def _is_drawable(field: Field, group: Sequence[Variable], straight: bool) -> bool:
    """No scale may cross a pole, a straight one must not fold, and a grid must have breadth."""
    values = np.meshgrid(*(ranges.value(variable.span, _STATIONS) for variable in group))
    rows = _rows(field, group, *values)
    if not np.isfinite(rows).all():
        return False
    if group[1:]:
        return bool(np.linalg.matrix_rank(rows, rtol=1e-10) == 3)
    scaled = rows / np.maximum(np.median(np.abs(rows), axis=0), 1e-9 * np.abs(rows).max())
    if ((scaled[1:] * scaled[:-1]).sum(axis=1) < 0).any():
        return False
    return not straight or ranges.runs_one_way(rows[:, 1])


def _rows(field: Field, group: Sequence[Variable], *values: Array) -> Array:
    return field({v.id: x for v, x in zip(group, np.broadcast_arrays(*values), strict=True)})


def _straight(total: Function, values: Array) -> Array:
    levels = np.atleast_1d(total(values))
    return np.column_stack([np.zeros_like(levels), levels, np.ones_like(levels)])


def networks(
    upright: Line, given: Sequence[Variable], height: Callable[..., Array]
) -> Iterator[Network]:
    """With the variable that spreads the curves better, and without crossing, as their family."""
    if len(given) == 1:
        yield Network(upright, Net(given[0]), height)
        return
    first, second = given
    turned = Network(upright, Net(second, family=first), lambda a, b: height(b, a))
    both = (Network(upright, Net(first, family=second), height), turned)
    usable = [network for network in both if not Line(network.net.family).has_answer]
    yield max(usable, key=_spread)


def _spread(network: Network) -> float:
    """How far apart neighbouring curves lie, less heavily for any that lie the wrong way round."""
    across, family = (ranges.value(v.span, _STATIONS) for v in network.net.variables)
    span = network.upright.span or (0.0, 1.0)
    heights = network.height(*np.meshgrid(across, family))
    levels = ranges.share(span, heights) if network.upright.variable else heights
    shown = ranges.holding(span, heights)
    gaps = np.diff(np.where(shown, levels, np.nan), axis=0)
    least, most = sorted(float(np.abs(gaps[way * gaps > 0]).sum()) for way in (1, -1))
    return most - 20 * least

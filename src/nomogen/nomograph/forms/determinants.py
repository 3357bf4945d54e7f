"""One isopleth whose scales need not be upright, and the network that can take its place.

Three homogeneous points are in line when their determinant is zero. For a total t,

    |  1   f₁   g₁ |
    | −1   f₂   g₂ |  =  (f₁ + f₂) − t (g₁ + g₂),
    |  0   t    1  |

so any equation t = (f₁ + f₂)/(g₁ + g₂) is an alignment chart, if f₁ and g₁ depend on one variable
and f₂ and g₂ on the rest. That takes in sums, products and sums of reciprocals. The scale of t is
straight, and so is the first if g₁ = 0. A row with two variables is a grid.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from nomogen.nomograph import ranges
from nomogen.nomograph.forms.alignment import Function
from nomogen.nomograph.forms.draft import Determinant, Line, Net, Network
from nomogen.nomograph.forms.separation import Field, ProbedFunction
from nomogen.nomograph.variables import Variable
from nomogen.relations.units import Array

_STATIONS = np.linspace(0, 1, 17)  # shares of a range at which a scale is checked
_CROSSING_COST = 20  # curves that change order count so many times as much as those that spread


def determinants(
    subject: Line, total: Function, rest: ProbedFunction, given: Sequence[Variable], straight: bool
) -> Iterator[Determinant]:
    """Yields the determinants for total(subject) = rest(given), with each variable in turn first.

    The first variable's scale is `straight`, or else it may curve. Of three `given` variables,
    the other two share a grid. With two, one determinant is enough.
    """
    find_rows = rest.straight_rows if straight else rest.curved_rows
    for first in given:
        others = tuple(variable for variable in given if variable is not first)
        fields = find_rows(tuple(variable.id for variable in others))
        if fields is None:
            continue
        first_field, other_field = fields
        if not (
            _is_drawable(first_field, (first,), straight)
            and _is_drawable(other_field, others, straight=False)
        ):
            continue
        other_line = Net(others[0], family=others[1]) if len(others) > 1 else Line(others[0])
        rows: dict[Line, Callable[..., Array]] = {
            Line(first): partial(_rows, first_field, (first,)),
            other_line: partial(_rows, other_field, others),
        }
        ordered = sorted(rows, key=lambda line: given.index(line.variables[0]))
        yield Determinant(
            {line: rows[line] for line in ordered} | {subject: partial(_total_rows, total)}
        )
        if len(given) == 2:
            return


def _is_drawable(field: Field, group: Sequence[Variable], straight: bool) -> bool:
    """Whether a row makes a usable scale or grid.

    A scale may not cross a pole, a straight one may not fold, and a grid may not collapse to a
    line.
    """
    values = np.meshgrid(*(ranges.value(variable.span, _STATIONS) for variable in group))
    rows = _rows(field, group, *values)
    if not np.isfinite(rows).all():
        return False
    if len(group) > 1:
        return bool(np.linalg.matrix_rank(rows, rtol=1e-10) == 3)
    # Across a pole a row changes sign, so that two neighbours point in opposite directions.
    scaled = rows / np.maximum(np.median(np.abs(rows), axis=0), 1e-9 * np.abs(rows).max())
    if ((scaled[1:] * scaled[:-1]).sum(axis=1) < 0).any():
        return False
    return not straight or ranges.runs_one_way(rows[:, 1])


def _rows(field: Field, group: Sequence[Variable], *values: Array) -> Array:
    return field({v.id: x for v, x in zip(group, np.broadcast_arrays(*values), strict=True)})


def _total_rows(total: Function, values: Array) -> Array:
    """The rows (0, t, 1) of the scale of the total."""
    levels = np.atleast_1d(total(values))
    return np.column_stack([np.zeros_like(levels), levels, np.ones_like(levels)])


def networks(
    upright: Line, given: Sequence[Variable], height: Callable[..., Array]
) -> Iterator[Network]:
    """Yields the network that plots `height` against one of the `given` variables.

    Of two variables, the curves are for the one that spreads them better and without crossing.
    The answer never labels the curves, since it could not be read closely between them.
    """
    if len(given) == 1:
        yield Network(upright, Net(given[0]), height)
        return
    first, second = given
    both = (
        Network(upright, Net(first, family=second), height),
        Network(upright, Net(second, family=first), lambda a, b: height(b, a)),
    )
    usable = [network for network in both if not Line(network.net.family).has_answer]
    yield max(usable, key=_spread)


def _spread(network: Network) -> float:
    """The sum of the gaps between neighbouring curves, less a cost for those in reverse order."""
    across, family = (ranges.value(v.span, _STATIONS) for v in network.net.variables)
    span = network.upright.span or (0.0, 1.0)
    heights = network.height(*np.meshgrid(across, family))
    levels = ranges.share(span, heights) if network.upright.variable else heights
    shown = ranges.contains_each(span, heights)
    gaps = np.diff(np.where(shown, levels, np.nan), axis=0)
    reverse, usual = sorted(float(np.abs(gaps[way * gaps > 0]).sum()) for way in (1, -1))
    return usual - _CROSSING_COST * reverse

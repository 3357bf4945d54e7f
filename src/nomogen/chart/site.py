"""The reader's own site, marked on a chart."""

import math
from collections.abc import Mapping

import numpy as np

from nomogen.chart.deduction import deduced
from nomogen.chart.phrases import EQUALS
from nomogen.chart.plot import Axis, LegendEntry, Marker, SiteMark, Swatch
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.options import Options
from nomogen.drawing.style import BLACK, RED, SHORT_DASHED, Pen
from nomogen.drawing.type.notation import NO_BREAK
from nomogen.drawing.type.text import Rich, Text, joined, plain, rich
from nomogen.errors import NomogenError
from nomogen.relations.catalogue import Catalogue

SITE_MARKER = Marker("star", RED, 2.3)
SITE_GUIDE = Pen(0.55, BLACK, SHORT_DASHED)
_ROUNDING = 1e-9  # relative; a site exactly at the end of an axis is still on the chart
_MOST_TYPED_DIGITS = 5  # a value with more digits has probably been converted from another unit


def site_values(catalogue: Catalogue, options: Options) -> dict[str, float]:
    """The site's values by quantity id, and all that follow from them by definition."""
    definitions = (r for r in catalogue.relations.values() if r.nature == "definition")
    known = deduced(options.site, definitions)
    return {name: float(np.asarray(value)) for name, value in known.items()}


def marked_site(
    x: tuple[AxisVariable, Axis],
    y: tuple[AxisVariable, Axis],
    values: Mapping[str, float],
    options: Options,
    remark: Text = "",
) -> tuple[SiteMark, LegendEntry]:
    """The site's mark, and a legend entry that gives its coordinates followed by `remark`.

    A site that lacks a value, or that lies off the chart, is refused.
    """
    (x_variable, x_axis), (y_variable, y_axis) = x, y
    site_x = _coordinate(x_variable, x_axis, values, options)
    site_y = _coordinate(y_variable, y_axis, values, options)
    readings = [_reading(x_variable, site_x, options), _reading(y_variable, site_y, options)]
    text = rich(options.site_name or "Site", ": ", joined(", ", readings), remark)
    entry = LegendEntry(Swatch(SITE_GUIDE, SITE_MARKER), text)
    return SiteMark(site_x, site_y, SITE_MARKER, SITE_GUIDE), entry


def _coordinate(
    variable: AxisVariable, axis: Axis, values: Mapping[str, float], options: Options
) -> float:
    """The site's value on one axis. It is refused if it is missing or beyond the axis."""
    if missing := [name for name in variable.ids if name not in values]:
        raise NomogenError(
            f"to mark a site this chart needs {' and '.join(missing)}. "
            f"Give {'them' if len(missing) > 1 else 'it'} too, as {missing[0]}=VALUE."
        )
    with np.errstate(all="ignore"):
        value = float(variable.evaluate(values))
    if not axis.low * (1 - _ROUNDING) <= value <= axis.high * (1 + _ROUNDING):
        low = variable.written(axis.low, options.units, given=True)
        high = variable.written(axis.high, options.units, given=True)
        found = variable.written(value, options.units) if math.isfinite(value) else "undefined"
        message = (
            f"the site's {plain(variable.symbol)} is {found}, off the chart, whose scale "
            f"runs from {low} to {high}. Choose a site within it."
        )
        raise NomogenError(message.replace(NO_BREAK, " "))
    return value


def _reading(variable: AxisVariable, value: float, options: Options) -> Rich:
    """A coordinate as "H = 4.5 m": as the user typed it, or else to three significant figures."""
    is_short = float(f"{value:.{_MOST_TYPED_DIGITS}g}") == value
    was_typed = is_short and value in options.site.values()
    return rich(variable.symbol, EQUALS, variable.written(value, options.units, given=was_typed))

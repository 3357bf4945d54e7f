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


def site_values(catalogue: Catalogue, options: Options) -> dict[str, float]:
    """The site's values, and all that the definitions add to them."""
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
    """Refuses a site that lacks a value or lies off the paper."""
    point = [_on_scale(variable, axis, values, options) for variable, axis in (x, y)]
    readings = [_reading(v, at, options) for (v, _), at in zip((x, y), point, strict=True)]
    text = rich(options.site_name or "Site", ": ", joined(", ", readings), remark)
    entry = LegendEntry(Swatch(SITE_GUIDE, SITE_MARKER), text)
    return SiteMark(point[0], point[1], SITE_MARKER, SITE_GUIDE), entry


def _on_scale(
    variable: AxisVariable, axis: Axis, values: Mapping[str, float], options: Options
) -> float:
    if missing := [name for name in variable.ids if name not in values]:
        raise NomogenError(
            f"to mark a site this chart needs {' and '.join(missing)}. "
            f"Give {'them' if len(missing) > 1 else 'it'} too, as {missing[0]}=VALUE."
        )
    with np.errstate(all="ignore"):
        value = float(variable.evaluate(values))
    if not axis.low * (1 - 1e-9) <= value <= axis.high * (1 + 1e-9):
        low, high = (variable.written(end, options.units, True) for end in (axis.low, axis.high))
        found = variable.written(value, options.units) if math.isfinite(value) else "undefined"
        message = (
            f"the site's {plain(variable.symbol)} is {found}, off the chart, whose scale "
            f"runs from {low} to {high}. Choose a site within it."
        )
        raise NomogenError(message.replace(NO_BREAK, " "))
    return value


def _reading(variable: AxisVariable, value: float, options: Options) -> Rich:
    """Three figures at most are worth printing, unless the user typed more."""
    typed = value in options.site.values() and float(f"{value:.5g}") == value
    return rich(variable.symbol, EQUALS, variable.written(value, options.units, typed))

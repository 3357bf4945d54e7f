"""The evenly divided axes that these charts share."""

from dataclasses import replace

from nomogen.chart.plot import Axis, AxisScale
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.graduation.even_grid import round_top
from nomogen.drawing.type.text import Text
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import System


def percent_axis(title: Text) -> Axis:
    """An axis for a share from 0 to 1, labelled from 0 to 100."""
    return Axis(0, 1, AxisScale(title, 100), even=True)


def flow_variable(name: str, symbol: str) -> AxisVariable:
    """The quantity "flow" under another name and symbol."""
    return AxisVariable.of(replace(catalogue().quantity("flow"), symbol=symbol), name)


def from_zero(variable: AxisVariable, reach: float, system: System) -> Axis:
    """An even axis from zero to at least `reach`. It ends at a round value in `system`."""
    factor = variable.factor(system)
    top = round_top(reach * factor) / factor
    return replace(variable.axis(top / 2, top, system), low=0, even=True)

"""The evenly divided axes that these charts share."""

from dataclasses import replace

from nomogen.chart.plot import Axis, AxisScale
from nomogen.chart.variable import AxisVariable
from nomogen.drawing.graduation.even_grid import round_top
from nomogen.drawing.type.text import Text
from nomogen.relations.catalogue import catalogue
from nomogen.relations.units import System


def percent_axis(title: Text) -> Axis:
    return Axis(0, 1, AxisScale(title, 100), even=True)


def flow_variable(name: str, symbol: str) -> AxisVariable:
    return AxisVariable.of(replace(catalogue().quantity("flow"), symbol=symbol), name)


def from_zero(variable: AxisVariable, reach: float, system: System) -> Axis:
    """Its end is round in the leading unit."""
    factor = variable.factor(system)
    top = round_top(reach * factor) / factor
    return replace(variable.axis(top / 2, top, system), low=0, even=True)

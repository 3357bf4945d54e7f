"""From a chart's file to its plot and its scene, by the file's `form`."""

from functools import partial
from importlib import import_module
from types import ModuleType

from nomogen.chart.plot import Plot, lay_out
from nomogen.drawing.account import Account
from nomogen.drawing.least_height import at_chosen_height
from nomogen.drawing.options import Options
from nomogen.drawing.scene import Scene
from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import FigureSpec

# A form's module has `plot(figure, options)`, or `compose(figure, options)`, or both.
# One with no plot has `account(figure)`.
_MODULES = {
    "curves": "chart.experience.curves",
    "agreement": "chart.experience.curves",
    "boundary": "chart.experience.boundary",
    "application": "chart.application.envelope_chart",
    "direct-drive": "chart.application.direct_drive",
    "duration": "chart.energy.duration",
    "part-load": "chart.energy.efficiency",
    "energy": "chart.energy.design_flow",
    "sketch": "sketch",
}


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The chart in data space."""
    module = _module(figure)
    if not hasattr(module, "plot"):
        raise NomogenError(f"{figure.id} has no data axes. Draw it as a whole figure instead.")
    result: Plot = module.plot(figure, options)
    return result.with_notes(options.notes)


def account(figure: FigureSpec, options: Options) -> Account:
    module = _module(figure)
    if hasattr(module, "account"):
        result: Account = module.account(figure)
        return result
    return plot(figure, options).account


def compose(figure: FigureSpec, options: Options) -> Scene:
    module = _module(figure)
    if hasattr(module, "compose"):
        return at_chosen_height(partial(module.compose, figure), options)
    return at_chosen_height(partial(lay_out, plot(figure, options), figure.extent), options)


def _module(figure: FigureSpec) -> ModuleType:
    form = str(figure.body.get("form", "curves"))
    if form not in _MODULES:
        raise unknown("form of chart", form, _MODULES)
    return import_module(f"nomogen.{_MODULES[form]}")

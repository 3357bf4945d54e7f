"""Turns a chart's file into a plot, a scene or an account, by the kind that its `form` names.

Each kind is imported only when it is needed, since some of them import slow libraries.
To add a kind, put its form in `FORMS` and give it a case in `plot`.
"""

from collections.abc import Callable
from functools import partial

from nomogen.chart.plot import Plot, lay_out
from nomogen.drawing.account import Account
from nomogen.drawing.least_height import at_chosen_height
from nomogen.drawing.options import Options
from nomogen.drawing.scene import Scene
from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import FigureSpec

FORMS = (
    "curves",
    "agreement",
    "boundary",
    "application",
    "direct-drive",
    "duration",
    "part-load",
    "energy",
    "sketch",
)


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The chart as plain values in data space. A sketch has no data space, and is refused."""
    match _form(figure):
        case "curves" | "agreement":
            from nomogen.chart.experience import curves

            result = curves.plot(figure, options)
        case "boundary":
            from nomogen.chart.experience import boundary

            result = boundary.plot(figure, options)
        case "application":
            from nomogen.chart.application import envelope_chart

            result = envelope_chart.plot(figure, options)
        case "direct-drive":
            from nomogen.chart.application import direct_drive

            result = direct_drive.plot(figure, options)
        case "duration":
            from nomogen.chart.energy import duration

            result = duration.plot(figure, options)
        case "part-load":
            from nomogen.chart.energy import efficiency

            result = efficiency.plot(figure, options)
        case "energy":
            from nomogen.chart.energy import design_flow

            result = design_flow.plot(figure, options)
        case _:
            raise NomogenError(f"{figure.id} has no data axes. Draw it as a whole figure instead.")
    return result.with_notes(options.notes)


def compose(figure: FigureSpec, options: Options) -> Scene:
    """The chart on paper. Three kinds have layouts of their own, and the rest share `lay_out`."""
    draw: Callable[[Options], Scene]
    match _form(figure):
        case "sketch":
            from nomogen import sketch

            draw = partial(sketch.compose, figure)
        case "application":
            from nomogen.chart.application import envelope_chart

            draw = partial(envelope_chart.compose, figure)
        case "direct-drive":
            from nomogen.chart.application import direct_drive

            draw = partial(direct_drive.compose, figure)
        case _:
            draw = partial(lay_out, plot(figure, options), figure.extent)
    return at_chosen_height(draw, options)


def account(figure: FigureSpec, options: Options) -> Account:
    """The relations, sources and remarks that a caption for the chart needs."""
    if _form(figure) == "sketch":
        from nomogen import sketch

        return sketch.account(figure)
    return plot(figure, options).account


def _form(figure: FigureSpec) -> str:
    form = str(figure.body.get("form", "curves"))
    if form not in FORMS:
        raise unknown("form of chart", form, FORMS)
    return form

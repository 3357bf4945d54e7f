"""A study's yearly energy against the design flow, with a curve for each number of units."""

from nomogen.chart.energy.axes import flow_variable, from_zero
from nomogen.chart.experience.series_styles import series_pen
from nomogen.chart.plot import Axis, AxisScale, Curve, LegendEntry, Plot, SiteMark, Swatch
from nomogen.chart.site import SITE_GUIDE, SITE_MARKER
from nomogen.drawing.account import Account
from nomogen.drawing.graduation.even_grid import round_top
from nomogen.drawing.options import Options
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import glued, unbroken
from nomogen.drawing.type.text import rich
from nomogen.english import counted
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.hydro.energy import Arrangement, Study, wording
from nomogen.hydro.energy.sweep import energy_by_design_flow
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import rounded
from nomogen.relations.units import Array, System

_REACH = 2.4  # times the design flow; far enough to show the curves level off
_HEADROOM = 1.04  # times the highest energy, so that no curve touches the frame
_ENERGY = AxisScale(rich("Mean yearly energy, ", symbol("E_y"), " (MWh)"))


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The chart of the figure's study, with the chosen design flow marked."""
    study = figure.study
    if not (study and study.chosen):
        raise NomogenError("this chart needs a river's record. Draw it with `nomogen energy`.")
    chosen, system = study.chosen, options.units
    flow = flow_variable("Design flow of the plant", catalogue().quantity("plant_flow").symbol)
    x = from_zero(flow, _REACH * study.design_flow, system)
    lines = energy_by_design_flow(study, chosen, x.high)
    is_cut = any(line[0, 0] > 0 or line[-1, 0] < x.high for line in lines.values())
    x = from_zero(flow, max(float(line[-1, 0]) for line in lines.values()), system)
    order = sorted(lines, key=lambda count: count != chosen.unit_count)
    pens = {count: series_pen(rank, True) for rank, count in enumerate(order)}
    highest = max(float(line[:, 1].max()) for line in lines.values())
    # The curves run too close together to be named in place.
    entries = [
        LegendEntry(Swatch(pens[count]), glued(_legend_text(study, chosen, count, line)))
        for count, line in lines.items()
    ]
    marked = glued(f"Design flow, {wording.flow_text(study.design_flow, system)}")
    source = () if study.scheme.efficiency else (catalogue().source("retscreen").short,)
    return Plot(
        x,
        Axis(0, round_top(_HEADROOM * highest or 1), _ENERGY, even=True),
        curves=tuple(Curve(lines[count], pens[count]) for count in reversed(order)),
        site=SiteMark(study.design_flow, chosen.annual_energy, SITE_MARKER, SITE_GUIDE),
        subject=_subject(study, system),
        legend=(LegendEntry(Swatch(SITE_GUIDE, SITE_MARKER), marked), *entries),
        notes=(glued(_note(study, chosen, is_cut)),),
        description="The mean yearly energy against the design flow, for each number of units.",
        account=Account(other_sources=(wording.file_name(study), *source)),
    )


def _legend_text(study: Study, chosen: Arrangement, count: int, line: Array) -> str:
    """The number of units, and their energy at the design flow if their curve reaches it."""
    if study.scheme.efficiency:
        units = "Any number of units"
    else:
        units = counted(count, f"{chosen.name} unit")
    listed = study.option(chosen.turbine, count)
    there = [listed.annual_energy] if listed else line[line[:, 0] == study.design_flow, 1].tolist()
    if there:
        return f"{units}, {rounded(there[0])} MWh"
    return f"{units}, for a {'larger' if line[0, 0] > study.design_flow else 'smaller'} flow"


def _subject(study: Study, system: System) -> str:
    head = catalogue().quantity("head").format_given(study.scheme.head, system)
    if study.scheme.name:
        return f"{study.scheme.name}, net head {unbroken(head)}"
    return f"Net head {unbroken(head)}"


def _note(study: Study, chosen: Arrangement, is_cut: bool) -> str:
    """What the curves assume. `is_cut` says that some curve stops short of the chart's edge."""
    if efficiency := study.scheme.efficiency:
        basis = f"Energy at the efficiency given, {wording.percent(efficiency)}, at every flow."
    else:
        basis = (
            f"Energy at the shaft, by the curves of {catalogue().source('retscreen').short}, "
            "with the best number of units running at each flow."
        )
        if chosen.jets:
            basis += " The jets are as many as at the design flow."
    if is_cut:
        basis += " A curve stops where its units would leave the type’s envelope."
    return f"{basis} The head is constant. Flows are from {wording.file_name(study)}."

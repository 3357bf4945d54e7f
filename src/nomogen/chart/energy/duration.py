"""A river's flow-duration curve with the turbined part shaded, or blank paper to draw one on."""

import numpy as np

from nomogen.chart.energy.axes import flow_variable, from_zero, percent_axis
from nomogen.chart.plot import Curve, LegendEntry, Plot, Region, SiteMark, Swatch
from nomogen.chart.site import SITE_GUIDE, SITE_MARKER
from nomogen.drawing.account import Account
from nomogen.drawing.options import Options
from nomogen.drawing.style import BLUE, CURVE, DASH_DOT, GREY, SHORT_DASHED, Pen
from nomogen.drawing.tones import tint
from nomogen.drawing.type.notation import symbol
from nomogen.drawing.type.phrases import glued
from nomogen.drawing.type.text import rich
from nomogen.english import capitalised
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.hydro.energy import DurationTable, Study, wording
from nomogen.hydro.energy.dispatch import dispatched, usable
from nomogen.hydro.rules import rule
from nomogen.relations.schema import Entry, validated
from nomogen.relations.units import Array, System

_SHARES = np.linspace(0, 1, 801)  # of the time; about 0.2 mm apart, so the curve looks smooth
_TIME = percent_axis(rich("Time for which the flow is exceeded, ", symbol("p"), " (%)"))
_FLOW = ("Flow of the river", "Q_r")
_TURBINED = Swatch(Pen(0.4, BLUE), fill=tint(BLUE, 0.17))
_RESIDUAL = Swatch(Pen(0.4, GREY), hatch=45)
# Floods would flatten the rest, so the scale ends between these multiples of the design flow.
_LEAST_HEADROOM, _MOST_HEADROOM = 1.3, 2.2
_FLOOD_SHARE = 0.02  # within those limits, the scale ends at the flow exceeded for this share
_BLANK_RANGE = (0.1, 1000)  # in the leading unit of flow
_MIDDLES_OF_TENTHS = np.linspace(0.05, 0.95, 10).tolist()


class _BlankPaperEntry(Entry, frozen=True, kw_only=True):
    form: str
    notes: tuple[str, ...] = ()


def plot(figure: FigureSpec, options: Options) -> Plot:
    """The duration curve of the figure's study, or blank paper if it has none."""
    if study := figure.study:
        return _of_river(study, options.units)
    if options.site:
        raise NomogenError("blank paper has no site to mark. Use `nomogen energy` for a river.")
    return _blank(validated(dict(figure.body), _BlankPaperEntry), options.units)


def _blank(body: _BlankPaperEntry, system: System) -> Plot:
    """Logarithmic paper, with a line at each of the ten flows that the energy form asks for."""
    flow = flow_variable(*_FLOW)
    low, high = (end / flow.factor(system) for end in _BLANK_RANGE)
    usual = rule("arndt-design-exceedance")
    remarks = tuple(map(glued, body.notes))
    said = (
        f"The usual design flow is that at {wording.percent(usual.value)}, after {usual.citation}."
    )

    def upright(share: float) -> Array:
        return np.array([(share, low), (share, high)])

    middles = (share for share in _MIDDLES_OF_TENTHS if not np.isclose(share, usual.value))
    return Plot(
        _TIME,
        flow.axis(low, high, system),
        curves=(
            *(
                Curve(upright(share), Pen(0.45, GREY, SHORT_DASHED), backdrop=True)
                for share in middles
            ),
            Curve(upright(usual.value), Pen(0.7, dashes=DASH_DOT), "Usual design flow"),
        ),
        notes=(" ".join([*remarks, glued(said)]),),
        description=f"Blank paper, with a logarithmic scale of flow. {said}",
        account=Account(other_sources=(usual.citation,), remarks=remarks),
    )


def _of_river(study: Study, system: System) -> Plot:
    """The river's curve, with the turbined and the residual flow shaded under it."""
    duration, residual = study.duration, study.scheme.residual_flow
    river = duration.at(_SHARES)
    at_full_load = residual + study.design_flow  # the river's flow when every unit is full
    flood = duration.exceeded(_FLOOD_SHARE)
    headroom = min(max(flood / at_full_load, _LEAST_HEADROOM), _MOST_HEADROOM)
    axis = from_zero(flow_variable(*_FLOW), at_full_load * headroom, system)
    left, turbined = np.minimum(river, residual), _turbined(study, river)
    regions = [(_TURBINED, left, left + turbined, _turbined_text(study))]
    if residual:
        text = f"Residual flow, {wording.residual_text(study, system)}"
        regions.append((_RESIDUAL, np.zeros_like(left), left, text))
    pen = Pen(CURVE.width, BLUE)
    design = f"Design flow, {wording.flow_text(study.design_flow, system)}"
    if residual:
        design += " above the residual"
    design += f", at {wording.percent(study.exceedance)}"
    return Plot(
        _TIME,
        axis,
        regions=tuple(
            Region(_between(lower, upper), "", ink.pen, ink.fill, ink.hatch)
            for ink, lower, upper, _ in regions
        ),
        curves=(Curve(np.column_stack([_SHARES, river]), pen),),
        site=SiteMark(study.exceedance, at_full_load, SITE_MARKER, SITE_GUIDE),
        subject=study.scheme.name,
        legend=(
            LegendEntry(Swatch(pen), "Flow of the river"),
            LegendEntry(Swatch(SITE_GUIDE, SITE_MARKER), glued(design)),
            *(LegendEntry(ink, glued(text)) for ink, *_, text in regions),
        ),
        notes=(glued(" ".join(_notes(study, axis.high, system))),),
        description="The flow of the river against the share of the time for which it is exceeded.",
        account=Account(other_sources=(wording.file_name(study),)),
    )


def _turbined(study: Study, river: Array) -> Array:
    """The flow through the turbines at each flow of the `river`."""
    offered, chosen = usable(river, study.scheme.residual_flow), study.chosen
    if chosen is None:
        return np.minimum(offered, study.design_flow)
    return dispatched(offered, chosen.curve, chosen.unit_flow, chosen.unit_count).flow


def _turbined_text(study: Study) -> str:
    if not (chosen := study.chosen):
        return "Usable, up to the design flow"
    by = "" if study.scheme.efficiency else f" by {wording.units_named(chosen)}"
    return f"Turbined{by}: {wording.percent(chosen.turbined_flow / study.mean_flow)} of the water"


def _between(lower: Array, upper: Array) -> Array:
    """The outline of the area between two curves of flow against time."""
    return np.vstack([np.column_stack([_SHARES, upper]), np.column_stack([_SHARES, lower])[::-1]])


def _notes(study: Study, top: float, system: System) -> list[str]:
    """The sentences under the chart. `top` is the flow at which its scale ends."""
    notes = [f"{capitalised(wording.extent(study))}, from {wording.file_name(study)}."]
    if not isinstance(study.record, DurationTable):
        if study.missing:
            notes.append(f"{wording.days_text(study)}.")
        notes.append("The curve is by Weibull’s plotting position.")
    notes.append(f"The mean flow is {wording.flow_text(study.mean_flow, system)}.")
    if (greatest := float(study.duration.ranked[0])) > top:
        notes.append(f"Floods run off the scale, to {wording.flow_text(greatest, system)}.")
    return notes

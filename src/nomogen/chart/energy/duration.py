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

_SHARES = np.linspace(0, 1, 801)
_TIME = percent_axis(rich("Time for which the flow is exceeded, ", symbol("p"), " (%)"))
_FLOW = ("Flow of the river", "Q_r")
_TURBINED = Swatch(Pen(0.4, BLUE), fill=tint(BLUE, 0.17))
_RESIDUAL = Swatch(Pen(0.4, GREY), hatch=45)
# Floods would flatten the rest, so the scale ends between these multiples of the design flow.
_HEADROOM = (1.3, 2.2)
_BLANK_DECADES = (0.1, 1000)
_MIDDLES_OF_TENTHS = np.linspace(0.05, 0.95, 10).tolist()


class _BlankPaperEntry(Entry, frozen=True, kw_only=True):
    form: str
    notes: tuple[str, ...] = ()


def plot(figure: FigureSpec, options: Options) -> Plot:
    if study := figure.study:
        return _of_river(study, options.units)
    if options.site:
        raise NomogenError("blank paper has no site to mark. Use `nomogen energy` for a river.")
    return _blank(validated(dict(figure.body), _BlankPaperEntry), options.units)


def _blank(body: _BlankPaperEntry, system: System) -> Plot:
    flow = flow_variable(*_FLOW)
    low, high = (end / flow.factor(system) for end in _BLANK_DECADES)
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
    duration, residual = study.duration, study.scheme.residual_flow
    river, brim = duration.at(_SHARES), residual + study.design_flow
    reach = brim * min(max(duration.exceeded(0.02) / brim, _HEADROOM[0]), _HEADROOM[1])
    axis = from_zero(flow_variable(*_FLOW), reach, system)
    left, turbined = np.minimum(river, residual), _turbined(study, river)
    regions = [(_TURBINED, left, left + turbined, _turbined_text(study))]
    if residual:
        text = f"Residual flow, {wording.residual_text(study, system)}"
        regions.append((_RESIDUAL, 0 * left, left, text))
    pen = Pen(CURVE.width, BLUE)
    design = f"Design flow, {wording.flow_text(study.design_flow, system)}"
    design += " above the residual" * bool(residual) + f", at {wording.percent(study.exceedance)}"
    return Plot(
        _TIME,
        axis,
        regions=tuple(
            Region(_between(lower, upper), "", ink.pen, ink.fill, ink.hatch)
            for ink, lower, upper, _ in regions
        ),
        curves=(Curve(np.column_stack([_SHARES, river]), pen),),
        site=SiteMark(study.exceedance, brim, SITE_MARKER, SITE_GUIDE),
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
    return np.vstack([np.column_stack([_SHARES, upper]), np.column_stack([_SHARES, lower])[::-1]])


def _notes(study: Study, top: float, system: System) -> list[str]:
    notes = [f"{capitalised(wording.extent(study))}, from {wording.file_name(study)}."]
    if not isinstance(study.record, DurationTable):
        notes += [f"{wording.days_text(study)}." if study.missing else ""]
        notes += ["The curve is by Weibull’s plotting position."]
    notes.append(f"The mean flow is {wording.flow_text(study.mean_flow, system)}.")
    if (greatest := float(study.duration.ranked[0])) > top:
        notes.append(f"Floods run off the scale, to {wording.flow_text(greatest, system)}.")
    return [*filter(None, notes)]

"""The Python API. Numbers are in m, m³/s, kW and rpm; text such as "15ft" carries its own unit."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Literal, Unpack

from nomogen.drawing.paper import PaperName
from nomogen.drawing.type.font_choice import typesetting
from nomogen.errors import NomogenError
from nomogen.figure_spec import FigureSpec
from nomogen.figures import compose, find_figure, find_relation, shipped_figures
from nomogen.hydro import sizing
from nomogen.hydro.energy import Study, study
from nomogen.intake.fit import TableFit, fit_table
from nomogen.intake.numerals import DecimalMark
from nomogen.intake.scheme import scheme_from
from nomogen.intake.sites import credible_site, site_fields
from nomogen.intake.table_options import TableOptions
from nomogen.publish.drawings import (
    DEFAULT_DPI,
    Choices,
    Lettering,
    check_choice,
    options_for,
    save_figure,
)
from nomogen.relations.catalogue import catalogue
from nomogen.relations.relation import Relation
from nomogen.relations.units import System
from nomogen.turns import turn

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Value = float | str  # a number in nomogen's own unit, or text with its unit
Place = str | PathLike[str]  # a path; for a figure or a relation it may also be an id


@turn()
def relation(id: Place) -> Relation:
    """A relation to call on numbers or arrays: by its id, or the only one in a TOML file.

    >>> round(relation("kw-25")(power=1200, head=4.5), 2)
    2.21
    """
    return find_relation(_id_or_path(id))


@turn()
def relation_ids() -> list[str]:
    """The id of every relation that ships with nomogen.

    >>> "gordon-13" in relation_ids()
    True
    """
    return list(catalogue().relations)


@turn()
def size(
    head: Value,
    *,
    power: Value | None = None,
    flow: Value | None = None,
    efficiency: Value | None = None,
    type: str | None = None,
    method: str | None = None,
    frequency: Value | None = None,
    altitude: Value | None = None,
    temperature: Value | None = None,
    unit_count: int | None = None,
    max_head: Value | None = None,
    intake_height: Value | None = None,
    jets: int | None = None,
    name: str | None = None,
    plant_power: Value | None = None,
    plant_flow: Value | None = None,
) -> sizing.Sizing:
    """Size a site as `nomogen size` does; the arguments are its options.

    >>> size(4.5, power="1.2MW", type="bulb").options
    (<bulb by kw: 2.21 m, 166.7 rpm>,)
    """
    typed = {
        "head": head,
        "power": power,
        "flow": flow,
        "efficiency": efficiency,
        "type": type,
        "method": method,
        "frequency": frequency,
        "altitude": altitude,
        "temperature": temperature,
        "unit_count": unit_count,
        "max_head": max_head,
        "intake_height": intake_height,
        "jets": jets,
        "name": name,
        "plant_power": plant_power,
        "plant_flow": plant_flow,
    }
    return sizing.size(credible_site(site_fields(typed), {}))


@turn()
def energy(
    record: Place | Mapping[str, Iterable[object]] | Iterable[float],
    head: Value,
    *,
    design_flow: Value | None = None,
    exceedance: Value | None = None,
    residual_flow: Value | None = None,
    type: str | None = None,
    unit_count: int | None = None,
    efficiency: Value | None = None,
    frequency: Value | None = None,
    altitude: Value | None = None,
    name: str | None = None,
    dates: Literal["dmy", "mdy"] | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> Study:
    """Design flow, units and energy, as `nomogen energy` finds them; the arguments are its options.

    >>> energy({"exceedance (%)": [0, 100], "flow (m3/s)": [8, 0]}, head=12).design_flow
    6.0
    """
    from nomogen.intake.record import read_record

    typed = {
        "head": head,
        "design_flow": design_flow,
        "exceedance": exceedance,
        "residual_flow": residual_flow,
        "type": type,
        "unit_count": unit_count,
        "efficiency": efficiency,
        "frequency": frequency,
        "altitude": altitude,
        "name": name,
    }
    scheme = scheme_from(typed)
    source = Path(record) if isinstance(record, str | PathLike) else record
    options = TableOptions(decimal, encoding, sheet, columns or {})
    return study(read_record(source, options, dates=dates), scheme)


@turn()
def fit(
    table: Place | Mapping[str, Iterable[object]],
    y: str,
    x: str | Sequence[str],
    *,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    skip_invalid: bool = False,
) -> TableFit:
    """Fit a power law to a file, a dictionary of columns or a DataFrame, as `nomogen fit` does.

    >>> fit({"length": [1, 4, 9], "period": [2, 4, 6]}, y="period", x="length").equation
    'period = 2.0000 * length^0.5000'
    """
    if decimal is not None:
        check_choice("decimal", decimal, DecimalMark)
    options = TableOptions(decimal, encoding, sheet, columns or {})
    return fit_table(table, y, x, options, skip_invalid=skip_invalid)


@turn()
def figure_ids() -> list[str]:
    """The id of every figure that ships with nomogen, in the order of the handbook.

    >>> "bulb-diameter" in figure_ids()
    True
    """
    return list(shipped_figures())


@turn()
def figure(name: Place, *, font: Place | None = None, **choices: Unpack[Choices]) -> "Figure":
    """A figure, by id or TOML file, as a matplotlib `Figure` at its true size.

    It is not registered with pyplot. `choices` are the options of `nomogen draw`.

    >>> round(float(figure("bulb-diameter", width="127mm").get_figwidth()), 2)
    5.0
    """
    file = _figure_spec(name)
    with typesetting(font, [file.title]):
        scene = compose(file, options_for(file, choices))

        from nomogen.drawing.export.figure import as_figure

        return as_figure(scene)


@turn()
def plot(name: Place, axes: "Axes", **choices: Unpack[Choices]) -> "Axes":
    """Draw a chart on your own axes, in data coordinates and in your style.

    >>> from matplotlib.figure import Figure
    >>> plot("sigma-specific-speed", Figure().subplots()).get_xscale()
    'log'
    """
    from nomogen.chart import compose as chart
    from nomogen.chart.plot.on_axes import draw_on

    file = _figure_spec(name)
    if file.kind != "chart":
        raise NomogenError(f"{file.id} is a nomograph, which has no axes. Use nomogen.figure().")
    options = options_for(file, choices)
    draw_on(axes, chart.plot(file, options), options.brief)
    return axes


@turn()
def caption(name: Place, **choices: Unpack[Choices]) -> str:
    """Plain text to paste under a figure: its title, equations, sources and cautions.

    >>> caption("bulb-diameter").splitlines()[1][:23]
    'D = 0.1826 (P/H)^0.4462'
    """
    from nomogen.publish.caption import caption_of

    file = _figure_spec(name)
    return caption_of(file, options_for(file, choices))


def save(
    name: Place,
    path: Place,
    *,
    text: Lettering = "outlines",
    dpi: float = DEFAULT_DPI,
    font: Place | None = None,
    **choices: Unpack[Choices],
) -> Path:
    """Write a figure as .svg, .pdf or .png, exactly as `nomogen draw` does."""
    with turn():
        file = _figure_spec(name)
        options = options_for(file, choices)
    save_figure(file, options, Path(path), text, dpi, font)
    return Path(path)


def build(
    folder: Place = "output",
    *,
    paper: PaperName | None = None,
    units: System | None = None,
    project: Place | None = None,
    jobs: int = 1,
    font: Place | None = None,
) -> Path:
    """Write all that `nomogen build` does, and return the path of the handbook.

    With `jobs` over 1, a script must call this under `if __name__ == "__main__":`.
    """
    with turn():
        from nomogen.publish import build as building

    check_choice("paper", paper or "letter", PaperName)
    check_choice("units", units or "si", System)
    request = building.Request(
        Path(project) if project else None, paper, units, Path(font) if font else None
    )
    return building.build(Path(folder), request, jobs).handbook


def _figure_spec(name: Place) -> FigureSpec:
    return find_figure(_id_or_path(name))


def _id_or_path(name: Place) -> str | Path:
    return name if isinstance(name, str) else Path(name)

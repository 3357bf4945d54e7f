"""Drawing one figure: checking the user's options, and exporting the scene to a file."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypedDict, get_args

from nomogen.drawing.options import BandChoice, NotesChoice, Options
from nomogen.drawing.paper import LONGEST_SIDE, PDF_MARGIN, PaperName
from nomogen.drawing.type.font_choice import FontPath, typesetting
from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import FigureSpec
from nomogen.figures import compose
from nomogen.intake.values import parse_value
from nomogen.output import check_writable, write_file
from nomogen.relations.quantities import Quantity
from nomogen.relations.units import UNITS, System
from nomogen.turns import turn

if TYPE_CHECKING:
    from nomogen.drawing.scene import Scene

Lettering = Literal["outlines", "live"]
"""How an SVG holds its text: as the outlines of the letters, or as text that can be edited."""

DEFAULT_DPI = 200  # of a PNG; more gives finer lines and a larger file
_LEAST_WIDTH = 80  # mm; the least height depends on the figure
_MM = UNITS["mm"]


class Choices(TypedDict, total=False):
    """The options of `nomogen draw`, as the user gave them.

    A width, a height or a value under `at` may be a number, or text with a unit.
    """

    at: Mapping[str, float | str]
    width: float | str | None
    height: float | str | None
    notes: NotesChoice
    band: BandChoice
    paper: PaperName
    units: System


def options_for(figure: FigureSpec, choices: Choices) -> Options:
    """Check the user's choices for this figure, and convert them to drawing options."""
    for name in choices:
        if name not in Choices.__annotations__:
            raise unknown("option", name, Choices.__annotations__)
    site = {
        name: _marked_value(figure, name, value) for name, value in choices.get("at", {}).items()
    }
    options = Options(
        paper=choices.get("paper", "letter"),
        units=choices.get("units", "si"),
        width=_length("width", choices.get("width"), _LEAST_WIDTH),
        height=_length("height", choices.get("height"), 0),
        notes=choices.get("notes", "full"),
        band=choices.get("band", "data"),
        site=site,
    )
    check_choice("paper", options.paper, PaperName)
    check_choice("units", options.units, System)
    check_choice("band", options.band, BandChoice)
    check_choice("notes", options.notes, NotesChoice)
    return options


def _marked_value(figure: FigureSpec, name: str, value: float | str) -> float:
    """Parse a value that is to be marked on the figure."""
    quantity = figure.catalogue.quantity(name, "Use its id, as head=4.5.")
    # Where a nomograph states its own range, that range decides whether a negative value is valid.
    is_ranged = figure.kind == "nomograph" and name in figure.body.get("ranges", ())
    return parse_value(str(value), replace(quantity, signed=quantity.signed or is_ranged))


def check_choice(name: str, value: str, allowed: object) -> None:
    """Raise `NomogenError` unless `value` is among those of the `Literal` type `allowed`."""
    if value not in get_args(allowed):
        raise unknown(name, str(value), get_args(allowed))


def save_figure(
    figure: FigureSpec,
    options: Options,
    path: Path,
    text: Lettering,
    dpi: float,
    font: FontPath | None = None,
) -> None:
    """Draw the figure and write it to `path`, in the format that the file's ending names."""
    ending = path.suffix.lower()
    if ending not in (".svg", ".pdf", ".png"):
        raise NomogenError(f"{path}: cannot tell the format. End the name in .svg, .pdf or .png.")
    check_choice("text", text, Lettering)
    check_writable(path.parent, [path.name])
    # Live text is set in the viewer's fonts, so a letter that ours lack needs no warning.
    is_live = ending == ".svg" and text == "live"
    with typesetting(font, [figure.title], warns=not is_live):
        drawn = _draw(figure, options, ending, text, dpi)
    write_file(path, drawn)


@turn()
def _draw(figure: FigureSpec, options: Options, ending: str, text: Lettering, dpi: float) -> bytes:
    return exported(compose(figure, options), figure.id, options, ending, text, dpi)


def exported(
    scene: "Scene",
    name: str,
    options: Options,
    ending: str,
    text: Lettering = "outlines",
    dpi: float = DEFAULT_DPI,
) -> bytes:
    """Return the scene as the bytes of a file. `ending` is ".svg", ".pdf" or ".png"."""
    from nomogen.drawing import export

    if ending == ".svg":
        return export.svg(scene, name, live_text=text == "live")
    if ending == ".pdf":
        # A given size is for a report or a slide, where a margin would be in the way.
        return export.pdf(scene, 0 if options.width or options.height else PDF_MARGIN)
    return export.png(scene, dpi)


def _length(name: str, given: float | str | None, least: float) -> float | None:
    """Parse a width or a height to millimetres, and check that it is within the limits."""
    if given is None:
        return None
    length = parse_value(str(given), Quantity(name, name.capitalize(), name[0], _MM, _MM, _MM))
    if not least <= length <= LONGEST_SIDE:
        allowed = f"{least} to" if least else "at most"
        raise NomogenError(f"the {name} must be {allowed} {LONGEST_SIDE} mm, not {length:g} mm.")
    return length

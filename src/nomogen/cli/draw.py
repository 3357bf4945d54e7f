"""`nomogen draw`: one figure as SVG, PDF or PNG, and its caption."""

from pathlib import Path

import click

from nomogen.cli.console import legible, show
from nomogen.cli.page_options import (
    font_option,
    notes_option,
    paper_option,
    units_option,
    width_option,
)
from nomogen.drawing.options import BandChoice, NotesChoice
from nomogen.drawing.paper import PaperName
from nomogen.errors import NomogenError
from nomogen.figures import find_figure
from nomogen.publish.drawings import DEFAULT_DPI, Lettering, options_for, save_figure
from nomogen.relations.units import System


@click.command("draw")
@click.argument("name", metavar="ID|FILE.toml")
@click.option(
    "-o",
    "--output",
    type=Path,
    metavar="FILE",
    help="The .svg, .pdf or .png file to write.",
)
@click.option("--at", multiple=True, metavar="NAME=VALUE", help="Mark a site, as --at head=4.5.")
@width_option
@click.option("--height", metavar="LENGTH", help="Lay it out again for a height such as 120mm.")
@notes_option
@click.option("--caption", is_flag=True, help="Print a caption as plain text. -o is then optional.")
@click.option(
    "--band",
    type=click.Choice(["data", "published", "none"]),
    default="data",
    show_default=True,
    help="The scatter measured on the built units, or the standard deviation as published.",
)
@click.option(
    "--text",
    type=click.Choice(["outlines", "live"]),
    default="outlines",
    show_default=True,
    help="Text in an SVG: the same everywhere, or editable.",
)
@click.option("--dpi", type=int, default=DEFAULT_DPI, show_default=True, help="For a PNG.")
@paper_option
@units_option
@font_option
def command(
    name: str,
    output: Path | None,
    at: tuple[str, ...],
    width: str | None,
    height: str | None,
    notes: NotesChoice,
    caption: bool,
    band: BandChoice,
    text: Lettering,
    dpi: int,
    paper: PaperName | None,
    units: System | None,
    font: Path | None,
) -> None:
    """Draw one figure: one of `nomogen list`, or your own TOML file."""
    if output is None and not caption:
        raise click.UsageError("Missing option '-o' / '--output'. Give it, or --caption.")
    figure = find_figure(name)
    options = options_for(
        figure,
        {
            "at": _marked_values(at),
            "width": width,
            "height": height,
            "notes": notes,
            "band": band,
            "paper": paper or "letter",
            "units": units or "si",
        },
    )
    if output is not None:
        save_figure(figure, options, output, text, dpi, font)
    if caption:
        from nomogen.publish.caption import caption_of

        show(f"{legible(line)}\n" for line in caption_of(figure, options).splitlines())


def _marked_values(pairs: tuple[str, ...]) -> dict[str, str]:
    """The values of the --at options, by name. Each option is typed as NAME=VALUE."""
    site: dict[str, str] = {}
    for pair in pairs:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals):
            raise NomogenError(f"--at {pair}: give a name and a value, as in --at head=4.5.")
        if "=" in value:
            raise NomogenError(f"--at {pair}: give each value an --at of its own.")
        if name in site:
            raise NomogenError(f"--at gives {name} twice. Keep one.")
        site[name] = value
    return site

"""Options for paper, units, font, width and notes, shared by the commands that make pages."""

from pathlib import Path

import click


def _checked_font(
    _context: click.Context, _option: click.Parameter, font: Path | None
) -> Path | None:
    """Check the font at once, whether or not the command goes on to need it."""
    if font is not None:
        from nomogen.drawing.type.font_choice import checked_font

        checked_font(font)
    return font


paper_option = click.option(
    "--paper",
    type=click.Choice(["letter", "a4"], case_sensitive=False),
    help="Paper size.  [default: letter]",
)
units_option = click.option(
    "--units",
    type=click.Choice(["si", "us"], case_sensitive=False),
    help="The leading units in what is written.  [default: si]",
)
font_option = click.option(
    "--font",
    type=Path,
    metavar="FILE",
    callback=_checked_font,
    help="A .ttf, .otf or .ttc font for other scripts, such as Chinese.",
)
width_option = click.option(
    "--width", metavar="LENGTH", help="Lay it out again for a width such as 85mm."
)
notes_option = click.option(
    "--notes",
    type=click.Choice(["full", "source", "none"]),
    default="full",
    show_default=True,
    help="What is printed with the drawing: all its notes, a line of credit, or only a legend.",
)

"""`nomogen build`: the handbook, the field sheets, every figure and the gallery."""

import sys
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any

import click

from nomogen.cli import SOME_ROWS_FAILED
from nomogen.cli.page_options import font_option, paper_option, units_option
from nomogen.drawing.paper import PaperName
from nomogen.publish.build import Request, build
from nomogen.publish.workers import default_jobs
from nomogen.relations.units import System


@click.command("build")
@click.option(
    "-o",
    "--output",
    type=Path,
    default="output",
    show_default=True,
    metavar="DIR",
    help="The folder to write into.",
)
@paper_option
@units_option
@font_option
@click.option("--project", type=Path, metavar="FILE.toml", help="Build your own edition.")
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Processes to use.  [default: one for each core]",
)
def command(
    output: Path,
    paper: PaperName | None,
    units: System | None,
    font: Path | None,
    project: Path | None,
    jobs: int | None,
) -> None:
    """Write the handbook, the field sheets, every figure as SVG and PDF, and a gallery."""
    with ExitStack() as shown:

        @cache
        def bar(total: int) -> Any:
            """The progress bar. It is opened at the first step, when the total is known."""
            quiet = not sys.stderr.isatty()
            return shown.enter_context(
                click.progressbar(length=total, label="Drawing", file=sys.stderr, hidden=quiet)
            )

        built = build(
            output,
            Request(project, paper, units, font),
            jobs or default_jobs(),
            on_step=lambda total: bar(total).update(1),
            on_wait=lambda: click.echo(f"Waiting for another run to finish {output}.", err=True),
        )
    if sys.stderr.isatty():
        click.echo(f"Wrote {built.handbook}, with {built.figures} figures beside it.", err=True)
    if built.failed_rows:
        raise click.exceptions.Exit(SOME_ROWS_FAILED)

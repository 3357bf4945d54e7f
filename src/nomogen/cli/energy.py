"""`nomogen energy`: from a river's record to design flow, number of units and energy."""

import warnings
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
from nomogen.cli.reports.energy_as_json import study_json
from nomogen.cli.reports.energy_as_text import study_report
from nomogen.cli.table_options import table_options
from nomogen.drawing.options import NotesChoice
from nomogen.drawing.paper import PaperName
from nomogen.errors import NomogenError, NomogenWarning
from nomogen.hydro.energy import study
from nomogen.hydro.types import TYPE_NAMES
from nomogen.intake.record import DateOrder, read_record
from nomogen.intake.scheme import scheme_from
from nomogen.intake.table_options import TableOptions
from nomogen.relations.units import System

# A name with one of these endings is surely meant as a file, so it is not taken as a folder.
_OTHER_FILES = (".svg", ".png", ".csv", ".xlsx", ".txt")


@click.command("energy")
@click.argument("record", type=Path)
@click.option("--head", metavar="H", required=True, help="Net head: 12 (m) or 40ft.")
@click.option("--design-flow", metavar="Q", help="Of the whole plant: 2.5 (m3/s) or 90cfs.")
@click.option(
    "--exceedance", metavar="PERCENT", help="Or the time for which it can be had.  [default: 25]"
)
@click.option("--residual-flow", metavar="Q", help="What must stay in the river.  [default: 0]")
@click.option(
    "--type", metavar="TYPE", help=f"{', '.join(TYPE_NAMES)}, propeller.  [default: all that suit]"
)
@click.option("--unit-count", metavar="N", help="Units in the plant.  [default: one to four]")
@click.option("--efficiency", metavar="E", help="One figure for every flow.  [default: by load]")
@click.option("--frequency", metavar="50|60", help="Grid frequency, for sizing.  [default: 50]")
@click.option("--altitude", metavar="Z", help="Of the tailwater, for sizing.  [default: 0]")
@click.option("--name", metavar="TEXT", help="The site's name, for the report and the pages.")
@click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="Day first, or month first.")
@table_options
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI units.")
@click.option(
    "-o",
    "--output",
    type=Path,
    metavar="PATH",
    help="A calculation sheet, as .pdf; a .json file; or a folder for the charts.",
)
@width_option
@notes_option
@units_option
@paper_option
@font_option
def command(
    record: Path,
    dates: DateOrder | None,
    table_options: TableOptions,
    as_json: bool,
    output: Path | None,
    width: str | None,
    notes: NotesChoice,
    units: System | None,
    paper: PaperName | None,
    font: Path | None,
    **typed: str | None,
) -> None:
    """Find design flow, number of units and energy from a river's record.

    RECORD is a gauge's file of dates and flows, or a duration table. The estimate is for a
    run-of-river plant at constant head.
    """
    scheme = scheme_from(typed)
    system = units or "si"
    form = _form(output)
    if form != "charts" and (width or notes != "full"):
        raise NomogenError("--width and --notes are for the charts. Name a folder with -o.")
    result = study(read_record(record, table_options, dates=dates), scheme)
    if output and form == "json":
        from nomogen.output import write_file

        write_file(output, study_json(result).encode())
    elif output:
        from nomogen.publish.study_files import write_charts, write_sheet

        write = write_sheet if form == "pdf" else write_charts
        write(
            result,
            output,
            {"units": system, "paper": paper or "letter", "width": width, "notes": notes},
            font,
        )
    show([study_json(result) if as_json else study_report(result, system)])
    if output or not as_json:  # JSON that is only printed already holds its warnings
        for warning in result.warnings:
            warnings.warn(legible(warning.text(system)), NomogenWarning, stacklevel=1)


def _form(output: Path | None) -> str:
    """What -o asks for: "pdf", "json", "charts" for a folder, or "" if it is not given."""
    if output is None:
        return ""
    ending = "" if output.is_dir() else output.suffix.lower()
    if ending in _OTHER_FILES:
        raise NomogenError(
            f"{output}: name a .pdf for the sheet, a .json file, or a folder for the charts."
        )
    return ending.removeprefix(".") if ending in (".pdf", ".json") else "charts"

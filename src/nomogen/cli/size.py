"""`nomogen size`: one site from the command line, or a table of them.

One site must be quick, so whatever reads tables or writes files is imported only when needed.
"""

import warnings
from pathlib import Path

import click

from nomogen.cli import SOME_ROWS_FAILED
from nomogen.cli.console import legible, show
from nomogen.cli.page_options import font_option, paper_option, units_option
from nomogen.cli.reports import form_of
from nomogen.cli.reports.as_json import site_json
from nomogen.cli.reports.as_text import site_report
from nomogen.cli.table_options import table_options
from nomogen.drawing.paper import PaperName
from nomogen.errors import NomogenError, NomogenWarning
from nomogen.hydro.sizing import Sizing, methods, size
from nomogen.hydro.types import TYPE_NAMES
from nomogen.intake.sites import DUTIES, SiteRow, credible_site, site_fields
from nomogen.intake.table_options import TableOptions
from nomogen.relations.units import System

_METHODS = ", ".join(name for name, method in methods().items() if not method.unconverted)


@click.command("size")
@click.option("--head", metavar="H", help="Rated net head: 4.5 (m) or 15ft.")
@click.option("--power", metavar="P", help="Rated power of one unit: 1200 (kW), 1.2MW or 1600hp.")
@click.option("--flow", metavar="Q", help="Rated flow of one unit: 32.5 (m3/s), 260l/s or 1150cfs.")
@click.option("--plant-power", metavar="P", help="Power of the whole plant, to be divided.")
@click.option("--plant-flow", metavar="Q", help="Flow of the whole plant, to be divided.")
@click.option("--efficiency", metavar="E", help="0.92 or 92%.  [default: by type and size]")
@click.option("--type", metavar="TYPE", help=f"{', '.join(TYPE_NAMES)}.  [default: all that suit]")
@click.option("--method", metavar="NAME", help=f"{_METHODS}; or all, to compare them.")
@click.option("--frequency", metavar="50|60", help="Grid frequency in Hz.  [default: 50]")
@click.option("--altitude", metavar="Z", help="Altitude of the tailwater.  [default: 0]")
@click.option("--temperature", metavar="T", help="Of the water: 20 (C) or 68F.  [default: 15]")
@click.option("--unit-count", metavar="N", help="Units in the plant.  [default: 1, or the fewest]")
@click.option("--max-head", metavar="H", help="For setting and runaway.  [default: rated head]")
@click.option("--intake-height", metavar="H", help="For the concrete of a low-head Kaplan unit.")
@click.option("--jets", metavar="N", help="Of a Pelton or Turgo wheel, 1 to 6.  [default: chosen]")
@click.option("--name", metavar="TEXT", help="The site's name, for the report and the sheet.")
@click.option("--sites", type=Path, metavar="FILE", help="A table of sites: CSV or a workbook.")
@table_options
@click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI units.")
@click.option("-o", "--output", type=Path, metavar="FILE", help="Write .pdf, .csv or .json.")
@units_option
@paper_option
@font_option
def command(
    sites: Path | None,
    table_options: TableOptions,
    as_json: bool,
    output: Path | None,
    units: System | None,
    paper: PaperName | None,
    font: Path | None,
    **typed: str | None,
) -> None:
    """Size the turbine for a site, or for a table of sites.

    Give the head, and the power or flow of one unit or of the whole plant. -o FILE.pdf writes a
    calculation sheet. With --sites, the other options fill what a row leaves empty, and exit
    status 1 means that some rows failed.
    """
    fields, system = site_fields(typed), units or "si"
    if sites is not None:
        from nomogen.cli.size_table import size_table

        if size_table(sites, fields, table_options, output, as_json, system):
            raise click.exceptions.Exit(SOME_ROWS_FAILED)
        return
    if table_options != TableOptions():
        raise NomogenError(
            "--decimal, --encoding, --sheet and --column describe a table. Name it with --sites. "
            "For a calculation sheet, give -o FILE.pdf."
        )
    if "head" not in fields or fields.keys().isdisjoint(DUTIES):
        raise NomogenError(
            "give --head and either --power or --flow (--plant-power or --plant-flow for a whole "
            "plant), or a table with --sites."
        )
    sizing = size(credible_site(fields, {}))
    if output:
        _write(sizing, output, system, paper or "letter", font)
    show([site_json(sizing) if as_json else site_report(sizing, system)])
    if as_json and not output:  # JSON that is only printed already holds its warnings
        return
    for warning in sizing.all_warnings():
        warnings.warn(legible(warning.text(system)), NomogenWarning, stacklevel=1)


def _write(
    sizing: Sizing, output: Path, system: System, paper: PaperName, font: Path | None
) -> None:
    """Write one site's results to a file, in the form that its ending asks for."""
    from nomogen.cli.reports.as_csv import table_csv
    from nomogen.output import check_writable, write_file

    match form_of(output, "pdf", "csv", "json"):
        case "json":
            write_file(output, site_json(sizing).encode())
        case "csv":
            row = SiteRow(1, sizing.site.name, sizing.site)
            write_file(output, table_csv([(row, sizing)], system))
        case "pdf":
            from nomogen.drawing.options import Options
            from nomogen.drawing.type.font_choice import typesetting
            from nomogen.handbook.sheets import sheet_pdf

            check_writable(output.parent, [output.name])
            with typesetting(font, [sizing.site.name]):
                sheet = sheet_pdf(sizing, Options(paper=paper, units=system))
            write_file(output, sheet)

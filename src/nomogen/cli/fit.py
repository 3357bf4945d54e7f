"""`nomogen fit`: a power law from a table, as a report, as JSON or as files."""

import json
from pathlib import Path

import click

from nomogen.cli.console import columns, legible, show
from nomogen.cli.page_options import font_option, paper_option, units_option
from nomogen.cli.table_options import table_options
from nomogen.drawing.options import Options
from nomogen.drawing.paper import PaperName
from nomogen.intake.fit import TableFit, fit_table, written_exponent
from nomogen.intake.table_options import TableOptions
from nomogen.relations.fitting import CONFIDENCE
from nomogen.relations.relation import WEAK_R2
from nomogen.relations.units import System

MOST_OUTLIERS_SHOWN = 20  # about a screenful


@click.command("fit")
@click.argument("file", type=Path)
@click.option("--y", required=True, metavar="COLUMN", help="What to estimate, such as diameter.")
@click.option(
    "--x",
    required=True,
    multiple=True,
    metavar="COLUMN",
    help="What to estimate it from: a column, or a product such as power/head. "
    "Each --x gets an exponent of its own.",
)
@click.option(
    "--skip-invalid",
    is_flag=True,
    help="Leave out and name the rows with a zero, negative or infinite value, such as -99.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option(
    "-o",
    "--output",
    type=Path,
    metavar="DIR",
    help="Write the relation file, its experience curve and its nomograph here.",
)
@paper_option
@units_option
@font_option
@table_options
def command(
    file: Path,
    y: str,
    x: tuple[str, ...],
    skip_invalid: bool,
    as_json: bool,
    output: Path | None,
    paper: PaperName | None,
    units: System | None,
    font: Path | None,
    table_options: TableOptions,
) -> None:
    """Fit a power law to a table: CSV, TSV or a workbook."""
    fit = fit_table(file, y, x, table_options, skip_invalid=skip_invalid)
    if output:
        from nomogen.drawing.type.font_choice import typesetting
        from nomogen.publish.fit_files import write_fit

        options = Options(paper=paper or "letter", units=units or "si")
        with typesetting(font, [quantity.name for quantity in fit.quantities.values()]):
            written = write_fit(fit, output, options)
        click.echo("\n  ".join(["Wrote", *map(str, written)]), err=True)
    show([json.dumps(fit.as_dict(), indent=2) if as_json else "\n".join(_report(fit)), "\n"])


def _report(fit: TableFit) -> list[str]:
    """The lines of the printed report: equation, estimates, summary and outliers."""
    low, high = fit.law.coefficient_interval()
    estimates = [
        ("", "estimate", f"{CONFIDENCE:.0%} confidence".replace("%", " %")),
        ("coefficient", f"{fit.coefficient:.5g}", f"{low:.4g} to {high:.4g}"),
    ]
    for x, exponent, span in zip(fit.x, fit.exponents, fit.law.exponent_intervals(), strict=True):
        interval = " to ".join(map(written_exponent, span))
        estimates.append((f"exponent of {x}", written_exponent(exponent), interval))
    weak = ": too weak to predict anything" if fit.r2 < WEAK_R2 else ""
    summary = [
        ("r²", f"{fit.r2:.4f}{weak}"),
        ("scatter, ±1σ", f"a factor of {fit.scatter_factor:.3f}"),
        ("rows", f"{fit.count:,} used, {len(fit.skipped):,} left out"),
    ]
    for name, (least, most) in fit.ranges.items():
        summary.append((name, f"{least:.6g} to {most:.6g} {fit.quantities[name].unit.symbol}"))
    return [
        legible(fit.equation),
        "",
        *columns(estimates),
        "",
        *columns(summary),
        "",
        *_outliers(fit),
    ]


def _outliers(fit: TableFit) -> list[str]:
    """The lines of the report that list the outliers."""
    if not fit.outliers:
        return [
            "No outliers." if fit.law.degrees_of_freedom > 1 else "Too few rows to find outliers."
        ]
    rows = [
        (f"row {o.row}", o.name, f"{o.value:.6g}", f"against {o.fitted:.4g} fitted")
        for o in fit.outliers[:MOST_OUTLIERS_SHOWN]
    ]
    more = ["  --json lists the rest."] if len(fit.outliers) > MOST_OUTLIERS_SHOWN else []
    return [f"Outliers, kept in the fit: {len(fit.outliers):,}", *columns(rows), *more]

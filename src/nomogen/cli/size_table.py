"""`nomogen size --sites`: each row is written as soon as it is sized."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from nomogen.cli.console import legible, show
from nomogen.cli.progress import progress
from nomogen.cli.reports import form_of
from nomogen.cli.reports.as_csv import table_csv
from nomogen.cli.reports.as_json import table_json
from nomogen.cli.reports.as_text import table_report
from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.hydro.sizing import Sizing, size
from nomogen.intake.messages import warn, warn_of_rows
from nomogen.intake.sites import OF_ONE_SITE, SiteRow, read_sites
from nomogen.intake.table_options import TableOptions
from nomogen.output import write_file
from nomogen.relations.units import System


def size_table(
    table: Path,
    defaults: Mapping[str, Any],
    options: TableOptions,
    output: Path | None,
    as_json: bool,
    system: System,
) -> int:
    """Sizes each row, prints or writes the results, and returns the number of rows that failed."""
    if misplaced := [name.replace("_", "-") for name in OF_ONE_SITE if name in defaults]:
        raise NomogenError(f"--{misplaced[0]} describes one site. With --sites, make it a column.")
    as_csv = output is not None and _form(output, table, as_json) == "csv"
    sites = read_sites(table, defaults, options)
    failed: list[str] = []
    unanswered: list[str] = []
    doubtful: list[int] = []

    def results(rows: Iterable[SiteRow]) -> Iterator[tuple[SiteRow, Sizing | None]]:
        for row in rows:
            sizing = size(row.site) if row.site else None
            if sizing is None:
                failed.append(f"{row.label}: {row.problem}")
            elif not sizing.options:
                unanswered.append(f"{row.label}: {sizing.warnings[0].text(system)}")
            elif sizing.warnings or any(option.warnings for option in sizing.options):
                doubtful.append(row.number)
            yield row, sizing

    with progress(sites, len(sites), "Sizing", are_printed=output is None) as rows:
        if output is None:
            show(table_json(results(rows)) if as_json else table_report(results(rows), system))
        elif as_csv:
            write_file(output, table_csv(results(rows), system))
        else:
            write_file(output, (text.encode() for text in table_json(results(rows))))
    if output is not None:  # or else they were printed with the results
        _warn_of_warnings(table, output, doubtful)
        warn_of_rows(str(table), "got no type of turbine", list(map(legible, unanswered)))
    warn_of_rows(str(table), "could not be sized", failed)
    return len(failed)


def _warn_of_warnings(table: Path, output: Path, rows: Sequence[int]) -> None:
    if rows:
        count = "1 row has" if len(rows) == 1 else f"{len(rows):,} rows have"
        which = f"{'row' if len(rows) == 1 else 'rows'} {listed(map(str, rows))}"
        warn(f"{table}: {count} warnings ({which}). Read them under 'warnings' in {output}.")


def _form(output: Path, table: Path, as_json: bool) -> str:
    """The form of the output file, "csv" or "json". It refuses one that would replace the table."""
    if output.suffix.lower() == ".pdf":
        raise NomogenError(
            f"{output}: a table is written as .csv or .json. For a sheet of each site, name the "
            "table in a project and run `nomogen build --project`."
        )
    form = form_of(output, "csv", "json")
    if form == "csv" and as_json:
        raise NomogenError(f"{output}: --json does not go with a CSV file. Give one of them.")
    with suppress(OSError):
        if output.samefile(table):
            raise NomogenError(f"{output}: the results would replace the table. Rename them.")
    return form

"""The options that settle an ambiguous table, shared by every command that reads one."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from nomogen.cli.flags import as_flag
from nomogen.errors import NomogenError
from nomogen.intake.table_options import TableOptions

_OPTIONS = (
    click.option(
        "--decimal",
        type=click.Choice(["point", "comma"]),
        help="The table's decimal mark, where its numbers do not show it.",
    ),
    click.option("--encoding", metavar="NAME", help="The table's code page, such as cp1250."),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet, by name or number."),
    click.option(
        "--column",
        "columns",
        metavar="ID=HEADER",
        multiple=True,
        help='Which column is which, as "head=Fall" or, with its unit, "head[ft]=Fall".',
    ),
)


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the options, and passes them to the command as one argument, `table_options`."""

    @wraps(command)
    def gathered(**given: Any) -> Any:
        settings = {name: given.pop(name) for name in ("decimal", "encoding", "sheet")}
        columns = dict(map(_id_and_header, given.pop("columns")))
        options = TableOptions(**settings, columns=columns, wording=as_flag)
        return command(table_options=options, **given)

    decorated: Callable[..., Any] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated


def _id_and_header(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals:
        raise NomogenError(f'--column {text}: write it as ID=HEADER, such as "head=Net fall".')
    return name, header

"""A user's table, from CSV, TSV, a workbook or memory, as columns in our units."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from nomogen.errors import NomogenError
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables.gatherer import Gatherer
from nomogen.intake.tables.grid import (
    LARGEST_TABLE,
    XLS_SIGNATURE,
    ZIP_SIGNATURE,
    CellGrid,
    columns_grid,
    delimited_grids,
    spaced_grid,
)
from nomogen.intake.tables.header_row import find_header_row, parse_choices
from nomogen.intake.tables.headers import Wanted
from nomogen.intake.tables.heading import layout_under
from nomogen.intake.tables.user_table import UserTable
from nomogen.intake.text_file import decoded, read_bytes

TableSource = Path | Mapping[str, Iterable[object]]


def read_table(
    source: TableSource,
    wanted: Sequence[Wanted],
    options: TableOptions | None = None,
    *,
    of_cases: bool = False,
) -> UserTable:
    """Trouble with the whole table raises; trouble with a cell is only its row's `problem`.

    In a table `of_cases` each row stands alone, so one named Average or Maximum is kept.
    """
    options = options or TableOptions()
    options.check()
    place = str(source) if isinstance(source, Path) else "the table"
    choices = parse_choices(options.columns, wanted)
    header_row = find_header_row(grids_of(source, options), wanted, choices, place)
    layout = layout_under(header_row, choices)
    gatherer = Gatherer(layout, options.decimal, of_cases)
    for number, cells in layout.grid.lines():
        if number > layout.last_heading:
            gatherer.add(number, cells)
    return gatherer.finished()


def grids_of(
    source: TableSource, options: TableOptions, *, of_record: bool = False
) -> Iterable[CellGrid]:
    """Each sheet, or each way to split the text.

    That `of_record` may be split at its spaces too. It has no names to spoil, so the guess at its
    code page draws a warning only if the text seems not to be Western.
    """
    if not isinstance(source, Path):
        return [columns_grid(source)]
    data = read_bytes(source, LARGEST_TABLE)
    if data.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
        from nomogen.intake.tables.workbooks import workbook_grids

        return workbook_grids(data, source, options.sheet)
    if options.sheet is not None:
        raise NomogenError(f"{source}: this is not a workbook and has no sheets. Omit --sheet.")
    remedy = "Save it as CSV UTF-8 or xlsx, or name its code page, as --encoding cp1250."
    text = decoded(data, source, remedy, options.encoding, quietly=of_record)
    return delimited_grids(text, source) + ([spaced_grid(text, source)] if of_record else [])

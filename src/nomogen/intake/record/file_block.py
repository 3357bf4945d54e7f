"""A file's data parted from its metadata, its footer and the lines that interrupt it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from nomogen.errors import NomogenError
from nomogen.intake.record.block import NumberedTexts, RecordCells, counted, gathered
from nomogen.intake.record.column import CellKind, kind_of
from nomogen.intake.record.data_start import DataStart, find_data, text_lines
from nomogen.intake.record.heading import headers_above, names_time
from nomogen.intake.record.unit_mentions import rates_in
from nomogen.intake.record.vocabulary import EXTREME, MEAN, OTHER_MEASURE
from nomogen.intake.table_options import TableOptions
from nomogen.intake.tables.non_data_rows import is_summary
from nomogen.intake.tables.reader import grids_of

MOST_OTHER_ROWS = 10_000


def file_block(path: Path, options: TableOptions) -> RecordCells:
    start = find_data(grids_of(path, options, of_record=True), options.decimal, str(path))
    headers, metadata = headers_above(start)
    others: list[NumberedTexts] = []
    block = gathered(start.grid, _data_lines(start, others), headers)
    _check_width(block, headers)
    between = [line for line in others if line[0] < block.rows[-1]]
    footer = others[len(between) :]
    _check_interruptions(start, between)
    if left_out := between + [line for line in footer if _has_number(line[1])]:
        number, cells = left_out[0]
        are_expected = all(_is_summary(cells) or not _has_number(cells) for _, cells in left_out)
        (block.notes if are_expected else block.warnings).append(
            f"Left out as not data: {counted(len(left_out), 'row')}, from row {number} "
            f"({_shown(cells)})."
        )
    spent = replace(block.grid, lines=lambda: iter(()))  # which lets go of the file's text
    return replace(block, grid=spent, metadata=metadata + [cells for _, cells in footer])


def _data_lines(start: DataStart, others: list[NumberedTexts]) -> Iterator[NumberedTexts]:
    for line in islice(text_lines(start.grid), len(start.above), None):
        if start.anchor.holds(line[1]):
            yield line
        elif len(others) < MOST_OTHER_ROWS:
            others.append(line)
        else:
            raise _unreadable(start, others[0])


def _check_interruptions(start: DataStart, lines: Sequence[NumberedTexts]) -> None:
    """Totals, remarks and the heading again are harmless; a flow with no date is not."""
    seen = {tuple(cells) for _, cells in start.above}
    for number, cells in lines:
        if tuple(cells) in seen or _is_summary(cells):
            continue
        text, is_remark = " ".join(cells), cells[0].startswith("#")
        is_header = not is_remark and len(cells) >= start.width > 1 and names_time(cells[0])
        if is_header or rates_in(text) or OTHER_MEASURE.within(text):
            raise NomogenError(
                f"{start.grid.place}, row {number}: another table, or other units, begin here "
                f"({_shown(cells)}). Give each table a file or a sheet of its own."
            )
        if not is_remark and _has_number(cells):
            raise _unreadable(start, (number, cells))


def _check_width(block: RecordCells, headers: Sequence[str]) -> None:
    """A number beyond the headers is most often the half of one that had a comma in it."""
    if not any(map(names_time, headers)) or block.grid.delimiter != ",":
        return
    for column in block.columns[len(headers) : len(headers) + 1]:
        if column.kind is CellKind.NUMBER:
            raise block.error(
                "it has more numbers than there are headers. If a number has a comma in it, "
                "put it in quotation marks; otherwise add the header.",
                column.cells().index(column.sample[0]),
            )


def _unreadable(start: DataStart, line: NumberedTexts) -> NomogenError:
    needed = "a date, such as 2001-12-31," if start.anchor.is_date else "a number"
    return NomogenError(
        f"{start.grid.place}, row {line[0]}: {_shown(line[1])} lacks {needed} in column "
        f"{start.anchor.column + 1}. Correct the row, or delete it."
    )


def _is_summary(cells: Sequence[str]) -> bool:
    label = next(filter(None, cells), "")
    return any(map(is_summary, label.split())) or MEAN.within(label) or EXTREME.within(label)


def _has_number(cells: Sequence[str]) -> bool:
    return any(kind_of(cell) is CellKind.NUMBER for cell in cells)


def _shown(cells: Sequence[str]) -> str:
    return repr(" ".join(filter(None, cells))[:40])

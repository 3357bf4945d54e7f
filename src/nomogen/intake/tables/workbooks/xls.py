"""An xls workbook, through xlrd, which unlike calamine tells of its formats and errors."""

import io
from collections.abc import Iterator, Mapping
from functools import partial
from struct import unpack_from

import xlrd
from olefile import OleFileIO

from nomogen.intake.tables.cells import UNCALCULATED, Cell
from nomogen.intake.tables.grid import NumberedRow
from nomogen.intake.tables.workbooks.number_formats import Format, formats_by_style
from nomogen.intake.tables.workbooks.sheet import (
    ERRORS,
    OTHER_ERROR,
    CellRange,
    Contents,
    Worksheet,
    check_extent,
)

# Records, as [MS-XLS] numbers them.
_FORMULA, _END, _SHEET, _CALCULATED_BY = 0x06, 0x0A, 0x85, 0x1C1
# What a formula holds where it has no result: zero, or text of no length.
_PLACEHOLDERS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")

_UNFILLED = bytes([xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK])

Addresses = set[tuple[int, int]]


def sheets(data: bytes) -> list[Worksheet]:
    """The worksheets of the workbook. Any damage raises ValueError."""
    try:
        # xlrd's own way into the container never ends if that is damaged into a loop.
        with OleFileIO(io.BytesIO(data)) as container:
            is_of_1995 = not container.exists("Workbook")
            stream = container.openstream("Book" if is_of_1995 else "Workbook").read()
        book = xlrd.open_workbook(
            file_contents=stream, logfile=io.StringIO(), formatting_info=True, ragged_rows=True
        )
    except Exception as error:  # both meet damage with whichever exception comes first
        raise ValueError from error
    codes = {key: entry.format_str for key, entry in book.format_map.items() if entry.format_str}
    keys = (style.format_key for style in book.xf_list)
    formats = formats_by_style(keys, codes, book.datemode == 1)
    uncalculated = {} if is_of_1995 else _uncalculated(stream)
    return [
        Worksheet(s.name, not s.visibility, partial(_load, s, formats, uncalculated.get(n, set())))
        for n, s in enumerate(book.sheets())
    ]


def _load(
    sheet: xlrd.sheet.Sheet, formats: Mapping[int, Format], uncalculated: Addresses, place: str
) -> Contents:
    """The contents of a sheet, as far as its last filled row and column."""
    widths = (len(bytes(sheet.row_types(row)).rstrip(_UNFILLED)) for row in range(sheet.nrows))
    filled = {row: width for row, width in enumerate(widths) if width}
    width = max(filled.values(), default=0)
    check_extent(max(filled, default=-1) + 1, width, place)

    def rows() -> Iterator[NumberedRow]:
        for row in filled:
            cells = [
                UNCALCULATED if (row, column) in uncalculated else _shown(cell, formats)
                for column, cell in enumerate(sheet.row_slice(row, 0, filled[row]))
            ]
            if cells.count("") < len(cells):
                yield row + 1, cells + [""] * (width - len(cells))

    ranges = sheet.merged_cells  # from 0, and without their ends
    merged = [CellRange(top + 1, left, bottom, right - 1) for top, bottom, left, right in ranges]
    return Contents(rows, merged)


def _shown(cell: xlrd.sheet.Cell, formats: Mapping[int, Format]) -> Cell:
    if isinstance(cell.value, str):
        return cell.value.strip()
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ERRORS.get(int(cell.value), OTHER_ERROR)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    return formats.get(cell.xf_index or 0, float)(cell.value)


def _uncalculated(stream: bytes) -> dict[int, Addresses]:
    """The cells with a formula and no result, by the number of their sheet.

    A program that calculates signs the workbook, and one that only writes does not.
    """
    records = list(_records(stream, 0))
    if any(kind == _CALCULATED_BY for kind, _ in records):
        return {}
    starts = (
        unpack_from("<I", body)[0] for kind, body in records if kind == _SHEET and not body[5]
    )
    return {
        number: {
            unpack_from("<HH", body)
            for kind, body in _records(stream, start)
            if kind == _FORMULA and body.startswith(_PLACEHOLDERS, 6)
        }
        for number, start in enumerate(starts)
    }


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at < len(stream):
        kind, size = unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size

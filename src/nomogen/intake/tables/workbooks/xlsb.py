"""An xlsb workbook: the parts of an xlsx, as binary records that [MS-XLSB] numbers."""

import zipfile
from collections.abc import Iterator, Mapping
from functools import partial
from struct import pack, unpack_from

from nomogen.intake.tables.cells import UNCALCULATED
from nomogen.intake.tables.workbooks.number_formats import Format, formats_by_style
from nomogen.intake.tables.workbooks.scan import (
    SheetScan,
    linked_parts,
    styles_part,
    unformatted_workbook,
)
from nomogen.intake.tables.workbooks.sheet import (
    ERRORS,
    OTHER_ERROR,
    CellRange,
    Contents,
    Worksheet,
)

WORKBOOK = "xl/workbook.bin"

# The numbers of the kinds of record.
_PROPERTIES, _SHEET, _CALCULATION = 153, 156, 157
_FORMAT, _STYLE, _CELL_STYLES = 44, 47, 617
_ROW, _BLANK_CELL, _MERGED = 0, 1, 176
_FILLED_CELLS = (*range(2, 12), 62)
# These are the cells from 1 to 7, without the column if it is the next.
_SHORT_CELLS = {kind + 11: kind for kind in range(1, 8)}
_ERROR_CELLS = (3, 11)
# What a formula holds where it has no result: text of no length, or zero.
_PLACEHOLDERS = {8: bytes(4), 9: bytes(8)}


def sheets(archive: zipfile.ZipFile, data: bytes) -> list[Worksheet]:
    """The worksheets of the workbook, which is given both as an archive and as its bytes."""
    records = list(_records(archive.read(WORKBOOK)))
    from_1904 = any(kind == _PROPERTIES and body[0] & 1 for kind, body in records)
    awaits_calculation = any(kind == _CALCULATION and body[24] & 1 for kind, body in records)
    parts = linked_parts(archive, WORKBOOK, "worksheet")
    formats = _formats(styles_part(archive, WORKBOOK), from_1904)
    book = unformatted_workbook(data)

    def load(name: str, part: str, place: str) -> Contents:
        scan, merged = _scanned(archive.read(part), formats, awaits_calculation, place)
        return Contents(partial(scan.rows, book.get_sheet_by_name(name)), merged)

    found = []
    for body in (body for kind, body in records if kind == _SHEET):
        link, end = _text(body, 8)
        name, _ = _text(body, end)
        if link in parts:
            found.append(Worksheet(name, body[0] == 0, partial(load, name, parts[link])))
    return found


def _formats(styles: bytes, from_1904: bool) -> dict[int, Format]:
    codes: dict[int, str] = {}
    keys: list[int] = []
    for kind, body in _records(styles):
        if kind == _FORMAT:
            codes[unpack_from("<H", body)[0]] = _text(body, 2)[0]
        elif kind == _CELL_STYLES:
            keys.clear()  # those before were named styles
        elif kind == _STYLE:
            keys += unpack_from("<H", body, 2)
    return formats_by_style(keys, codes, from_1904)


def _scanned(
    sheet: bytes, formats: Mapping[int, Format], awaits_calculation: bool, place: str
) -> tuple[SheetScan, list[CellRange]]:
    """Scans a sheet for its extent, formatted cells, errors, uncalculated formulas and merges."""
    scan, merged, row, column = SheetScan(place), [], 1, -1
    for kind, body in _records(sheet):
        if kind in _SHORT_CELLS:
            kind, body = _SHORT_CELLS[kind], pack("<I", column + 1) + body
        if kind in _FILLED_CELLS:
            column, style = unpack_from("<IH", body)
            scan.reach(row, column + 1)
            if kind in _ERROR_CELLS:
                scan.mark(row, column, ERRORS.get(body[8], OTHER_ERROR))
            elif awaits_calculation and body.startswith(_PLACEHOLDERS.get(kind, ()), 8):
                scan.mark(row, column, UNCALCULATED)
            elif style in formats:
                scan.mark(row, column, formats[style])
        elif kind == _BLANK_CELL:
            column = unpack_from("<I", body)[0]
        elif kind == _ROW:
            row, column = unpack_from("<I", body)[0] + 1, -1
        elif kind == _MERGED:
            top, bottom, left, right = unpack_from("<4I", body)
            merged.append(CellRange(top + 1, left, bottom + 1, right))
    return scan, merged


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _integer(part, at)
        size, at = _integer(part, at)
        yield kind, part[at : at + size]
        at += size


def _integer(part: bytes, start: int) -> tuple[int, int]:
    """The integer at `start`, seven bits to a byte with the lowest first, and where it ends."""
    value = 0
    for count in range(4):
        value |= (part[start + count] & 0x7F) << 7 * count
        if part[start + count] < 0x80:
            break
    return value, start + count + 1


def _text(body: bytes, start: int) -> tuple[str, int]:
    """The text at `start`, which is its length and then UTF-16, and where it ends."""
    end = start + 4 + 2 * max(unpack_from("<i", body, start)[0], 0)
    return body[start + 4 : end].decode("utf-16-le", "replace"), end

"""An xlsx workbook. Its XML is scanned with patterns, several times faster than by parsing it."""

import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import product
from xml.etree import ElementTree

from nomogen.intake.tables.cells import UNCALCULATED
from nomogen.intake.tables.workbooks.number_formats import Format, formats_by_style
from nomogen.intake.tables.workbooks.scan import (
    SheetScan,
    linked_parts,
    styles_part,
    unformatted_workbook,
)
from nomogen.intake.tables.workbooks.sheet import OTHER_ERROR, CellRange, Contents, Worksheet
from nomogen.intake.text_file import MEGABYTE

WORKBOOK = "xl/workbook.xml"


def _pattern(text: str) -> re.Pattern[bytes]:
    """Compiles a pattern for XML. Any tag may have a prefix, and ' is either quotation mark."""
    prefixed = re.sub(r"(</?)(?=[a-z]|\(c\|)", r"\1(?:\\w+:)?", text)
    return re.compile(prefixed.replace("'", "[\"']").encode())


_ADDRESS = r"[^>]*?\br='([A-Z]+)(\d{1,9})'"
_FILLED = r"[^>]*(?<!/)>(?!</)"
_FORMULA = r"<f\b(?:[^>]*?\bref='[A-Z]+\d+:([A-Z]+)(\d{1,9})')?[^>]*(?:/>|>[^<]*</f>)\s*"
_FILLED_CELL = _pattern(rf"<c\b{_ADDRESS}{_FILLED}")
_UNADDRESSED_CELL = _pattern(r"<c\b(?![^>]*\br=)")
_ROW_OR_CELL = _pattern(r"<(c|row)\b(?:[^>]*?\br='([A-Z]*)(\d{1,9})')?")
_ERROR_CELL = _pattern(
    rf"<c\b(?=[^>]*\bt='e'){_ADDRESS}{_FILLED}\s*(?:<f\b[^>]*(?:/>|>[^<]*</f>)\s*)?"
    r"(?:<v>(#[!-;=-~]{1,20})</v>)?"
)
# Quick to look for, and it spares most sheets the two that follow.
_SUSPECT_FORMULA = re.compile(rb"f(?<=[<:]f)\b[^>]*+>(?:[^<]*+</f>)?+(?!<v>-?(?:0\.0*)?[1-9])")
# In a calculated workbook, empty text is a result.
_NO_RESULT = _pattern(
    rf"<c\b(?!(?=[^>]*\bt='str')[^>]*>\s*<f\b[^>]*>(?:[^<]*</f>)?\s*<v\b){_ADDRESS}[^>]*>\s*"
    rf"{_FORMULA}(?:<v\s*/>|<v>\s*</v>)?\s*</c>"
)
_PLACEHOLDER = _pattern(
    rf"<c\b(?![^>]*\bt='s'){_ADDRESS}[^>]*>\s*{_FORMULA}(?:<v\s*/>|<v>(?:0|0\.0+)?</v>)?\s*</c>"
)


def sheets(archive: zipfile.ZipFile, data: bytes) -> list[Worksheet]:
    """The worksheets of the workbook, which is given both as an archive and as its bytes."""
    root = ElementTree.fromstring(archive.read(WORKBOOK))
    parts = linked_parts(archive, WORKBOOK, "worksheet")
    formats = _formats(styles_part(archive, WORKBOOK), _flag(root, "workbookPr", "date1904"))
    uncalculated = _PLACEHOLDER if _awaits_calculation(root, archive) else _NO_RESULT
    book = unformatted_workbook(data)

    def load(name: str, part: str, place: str) -> Contents:
        scan = _scanned(_addressed(_whole_rows(archive, part)), formats, uncalculated, place)
        sheet = book.get_sheet_by_name(name)
        merged = [
            CellRange(top + 1, left, bottom + 1, right)
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
        ]
        return Contents(partial(scan.rows, sheet), merged)

    found = []
    for sheet in root.iterfind(".//{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        if link in parts and (name := sheet.attrib["name"]):
            is_visible = sheet.get("state", "visible") == "visible"
            found.append(Worksheet(name, is_visible, partial(load, name, parts[link])))
    return found


def _flag(root: ElementTree.Element, tag: str, name: str, default: str = "0") -> bool:
    element = root.find(f"{{*}}{tag}")
    return (default if element is None else element.get(name, default)) in ("1", "true")


def _awaits_calculation(root: ElementTree.Element, archive: zipfile.ZipFile) -> bool:
    """Whether the workbook was written by a program that does not calculate formulas.

    Set to manual, XlsxWriter omits the usual flag; but Excel would have left a calcChain.
    """
    return _flag(root, "calcPr", "fullCalcOnLoad") or not (
        _flag(root, "calcPr", "calcOnSave", "1") or linked_parts(archive, WORKBOOK, "calcChain")
    )


def _formats(styles: bytes, from_1904: bool) -> dict[int, Format]:
    root = ElementTree.fromstring(styles or b"<none/>")
    codes = {
        int(entry.get("numFmtId", 0)): entry.get("formatCode", "")
        for entry in root.iterfind("{*}numFmts/{*}numFmt")
    }
    keys = (int(style.get("numFmtId", 0)) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return formats_by_style(keys, codes, from_1904)


def _scanned(
    pieces: Iterable[bytes],
    formats: Mapping[int, Format],
    uncalculated: re.Pattern[bytes],
    place: str,
) -> SheetScan:
    """Scans a sheet's XML for its extent, formatted cells, errors and uncalculated formulas."""
    scan, arrays = SheetScan(place), {}
    styled = _pattern(rf"<c\b(?=[^>]*?\bs='({'|'.join(map(str, formats))})'){_ADDRESS}{_FILLED}")
    for xml in pieces:
        if addresses := _FILLED_CELL.findall(xml):
            columns, rows = zip(*addresses, strict=True)
            scan.reach(max(map(int, set(rows))), 1 + max(map(_column, set(columns))))
        for style, column, row in styled.findall(xml) if formats else ():
            scan.mark(int(row), _column(column), formats[int(style)])
        has_errors = b'"e"' in xml or b"'e'" in xml
        for column, row, error in _ERROR_CELL.findall(xml) if has_errors else ():
            scan.mark(int(row), _column(column), error.decode() or OTHER_ERROR)
        for cell in uncalculated.finditer(xml) if _SUSPECT_FORMULA.search(xml) else ():
            row, column = int(cell[2]), _column(cell[1])
            scan.mark(row, column, UNCALCULATED)
            if cell[3] and re.search(rb"\bt=.array", cell[0]):
                arrays[row, column] = int(cell[4]), _column(cell[3])
    # Only the first cell of an array has its formula; the others hold a bare 0, or nothing.
    for (top, left), (bottom, right) in arrays.items():
        last_row, last_column = min(bottom, scan.height), min(right, scan.width - 1)
        for row, column in product(range(top, last_row + 1), range(left, last_column + 1)):
            scan.mark(row, column, UNCALCULATED)
    return scan


def _whole_rows(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """A sheet's XML in pieces of about a megabyte, none of which splits a row."""
    with archive.open(part) as file:
        pending: list[bytes] = []
        while chunk := file.read(MEGABYTE):
            rows, end, rest = chunk.rpartition(b"row>")
            if end:
                yield b"".join((*pending, rows, end))
                pending.clear()
            pending.append(rest)
        yield b"".join(pending)


def _addressed(pieces: Iterable[bytes]) -> Iterator[bytes]:
    """The XML with an address on every cell, which some programs omit where it is the next."""
    row, column = 0, -1

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        if tag[1] == b"row":
            row, column = int(tag[3] or row + 1), -1
            return tag[0]
        column = _column(tag[2]) if tag[2] else column + 1
        return tag[0] if tag[2] else b'%s r="%s%d"' % (tag[0], _letters(column), row)

    for xml in pieces:
        yield _ROW_OR_CELL.sub(addressed, xml) if _UNADDRESSED_CELL.search(xml) else xml


@lru_cache(maxsize=1024)
def _column(letters: bytes) -> int:
    """The index of the column with these letters, which are a number in base 26 with A as 1.

    >>> _column(b"A"), _column(b"XFD"), _letters(16383)
    (0, 16383, b'XFD')
    """
    digits = [letter - ord("A") + 1 for letter in letters[:6]]  # six are already beyond any limit
    return sum(digit * 26**power for power, digit in enumerate(reversed(digits))) - 1


def _letters(column: int) -> bytes:
    return _letters(column // 26 - 1) + bytes([ord("A") + column % 26]) if column >= 0 else b""

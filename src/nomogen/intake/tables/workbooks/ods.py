"""An ods workbook, read from its XML.

calamine would spell out every repeated cell of every sheet before any could be measured, and it
drops errors, percentages and merges.
"""

import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from xml.etree import ElementTree

from nomogen.intake.tables.cells import UNCALCULATED, Cell, Percentage, as_cell
from nomogen.intake.tables.grid import NumberedRow
from nomogen.intake.tables.workbooks.sheet import CellRange, Contents, Worksheet, check_extent
from nomogen.intake.text_file import MEGABYTE

CONTENT = "content.xml"

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_ROW, _PARAGRAPH = f"{_TABLE}table-row", f"{_TEXT}p"
_SPACES = (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
_ERROR = re.compile(r"#[^#]|Err:")

Attributes = Mapping[str, str]


def sheets(archive: zipfile.ZipFile) -> list[Worksheet]:
    """The sheets of the workbook. A document that has none raises ValueError."""
    content = _ContentParser()
    parser = ElementTree.XMLParser(target=content)
    with archive.open(CONTENT) as file:
        while chunk := file.read(MEGABYTE):
            parser.feed(chunk)
    parser.close()
    if not content.tables:
        raise ValueError("a document of another kind")
    return [Worksheet(t.name, t.style not in content.hidden_styles, t.load) for t in content.tables]


@dataclass
class _OdsTable:
    """A sheet with its repeats folded: each row has its row numbers, and each cell its columns."""

    name: str
    style: str
    folded: list[tuple[range, list[tuple[int, int, Cell]]]] = field(default_factory=list)
    merged: list[CellRange] = field(default_factory=list)

    def load(self, place: str) -> Contents:
        width = max((runs[-1][1] for _, runs in self.folded), default=0)
        check_extent(self.folded[-1][0][-1] if self.folded else 0, width, place)

        def rows() -> Iterator[NumberedRow]:
            for numbers, runs in self.folded:
                cells: list[Cell] = [""] * width
                for start, stop, cell in runs:
                    cells[start:stop] = [cell] * (stop - start)
                yield from ((number, cells.copy()) for number in numbers)

        return Contents(rows, self.merged)


class _ContentParser:
    """Gathers the sheets from the XML parser's events, so that no tree is built."""

    def __init__(self) -> None:
        self.tables: list[_OdsTable] = []
        self.hidden_styles: set[str] = set()
        self.style = ""
        self.open_tags = [""]
        self.table: _OdsTable | None = None
        self.rows = range(1)
        self.column = 0
        self.runs: list[tuple[int, int, Cell]] = []
        self.cell: Attributes = {}
        self.cell_depth = 0
        self.text: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        """Notes the start of a sheet, a row, a cell or a style."""
        parent = self.open_tags[-1]
        self.open_tags.append(tag)
        if self.cell_depth:
            if tag == _PARAGRAPH or tag in _SPACES:
                self.data("\n" if tag == _PARAGRAPH else " ")
        elif tag in _CELLS and self.table:
            self.cell, self.cell_depth, self.text = attributes, len(self.open_tags), []
        elif tag == _ROW:
            first, self.column, self.runs = self.rows.stop, 0, []
            self.rows = range(first, first + _count(attributes, "rows-repeated"))
        elif tag == f"{_TABLE}table" and parent == f"{_OFFICE}spreadsheet":
            name, style = (attributes.get(_TABLE + key, "") for key in ("name", "style-name"))
            self.table, self.rows = _OdsTable(name or str(len(self.tables) + 1), style), range(1)
            self.tables.append(self.table)
        elif tag == f"{_STYLE}style":
            self.style = attributes[f"{_STYLE}name"]
        elif tag == f"{_STYLE}table-properties" and attributes.get(f"{_TABLE}display") == "false":
            self.hidden_styles.add(self.style)

    def data(self, text: str) -> None:
        """Keeps the text of a cell's own paragraphs, and not that of a comment or a drawing."""
        in_cell = self.open_tags[self.cell_depth :] if self.cell_depth else []
        if in_cell and in_cell[0] == _PARAGRAPH:
            self.text.append(text)

    def end(self, tag: str) -> None:
        if self.table and len(self.open_tags) == self.cell_depth:
            self._end_cell(self.table)
        elif self.table and not self.cell_depth:
            if tag == _ROW and self.runs:
                self.table.folded.append((self.rows, self.runs))
            elif tag == f"{_TABLE}table":
                self.table = None
        self.open_tags.pop()

    def _end_cell(self, table: _OdsTable) -> None:
        top, left, self.cell_depth = self.rows.start, self.column, 0
        self.column += _count(self.cell, "columns-repeated")
        if (cell := _shown(self.cell, "".join(self.text))) != "":
            self.runs.append((left, self.column, cell))
        height, width = _count(self.cell, "rows-spanned"), _count(self.cell, "columns-spanned")
        if height * width > 1:
            table.merged.append(CellRange(top, left, top + height - 1, left + width - 1))


def _count(attributes: Attributes, what: str) -> int:
    return max(int(attributes.get(f"{_TABLE}number-{what}", 1)), 1)


def _shown(attributes: Attributes, paragraphs: str) -> Cell:
    """The cell as the sheet shows it, from its attributes and the text of its paragraphs."""
    kind, value = attributes.get(f"{_OFFICE}value-type"), attributes.get(f"{_OFFICE}value")
    text = paragraphs.strip() or attributes.get(f"{_OFFICE}{kind}-value", "").strip()
    if f"{_TABLE}formula" in attributes:
        # A program that calculates also writes what the cell shows, if only an empty paragraph.
        if not (paragraphs or text or float(value or 0)):
            return UNCALCULATED
        if _ERROR.match(text):
            return text
    if value and kind in ("float", "currency", "percentage"):
        return Percentage.of(float(value)) if kind == "percentage" else as_cell(float(value))
    return attributes.get(f"{_OFFICE}date-value") or attributes.get(f"{_OFFICE}time-value") or text

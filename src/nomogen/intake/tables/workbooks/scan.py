"""Reads xlsx and xlsb with calamine, and completes its values from a scan of the sheet.

calamine holds the whole range of a sheet at once, gives errors as empty cells, and tells nothing of
formats or of which cells are formulas.
"""

import io
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, repeat
from xml.etree import ElementTree

from python_calamine import CalamineSheet, CalamineWorkbook

from nomogen.intake.tables.cells import Cell, as_cell
from nomogen.intake.tables.grid import NumberedRow
from nomogen.intake.tables.workbooks.number_formats import Format
from nomogen.intake.tables.workbooks.sheet import check_extent


class SheetScan:
    """How far a sheet reaches, and each cell that shows a format or a text of its own."""

    def __init__(self, place: str) -> None:
        self.place = place
        self.height = self.width = 0
        self._columns: dict[int, list[Format | str | None]] = defaultdict(list)

    def reach(self, height: int, width: int) -> None:
        if height > self.height or width > self.width:
            self.height, self.width = max(self.height, height), max(self.width, width)
            check_extent(self.height, self.width, self.place)

    def mark(self, row: int, column: int, shown: Format | str) -> None:
        """Notes the format or the text that a cell shows. `reach` must have covered the cell."""
        marks = self._columns[column]
        if row >= len(marks):
            marks += [None] * (self.height + 1 - len(marks))
        marks[row] = shown

    def rows(self, sheet: CalamineSheet) -> Iterator[NumberedRow]:
        """The rows that are not blank: calamine's values, with the marks applied."""
        margin: list[Cell] = [""] * (sheet.start[1] if sheet.start else 0)
        height, width = (1 + last for last in sheet.end or (-1, -1))
        # Rows of formulas with no results lie beyond calamine's range.
        values = chain(sheet.iter_rows() if sheet.start else (), repeat([]))
        for number, row in zip(range(1, max(height, self.height) + 1), values, strict=False):
            cells = margin + [v if type(v) is float else as_cell(v) for v in row]
            cells += [""] * (max(width, self.width) - len(cells))
            for column, marks in self._columns.items():
                shown, cell = marks[number] if number < len(marks) else None, cells[column]
                if isinstance(shown, str):
                    cells[column] = shown
                elif shown and isinstance(cell, float):
                    cells[column] = shown(cell)
            if cells.count("") < len(cells):
                yield number, cells


def unformatted_workbook(data: bytes) -> CalamineWorkbook:
    """Opens the workbook without styles, as calamine loses a row to one overlong duration."""
    file = io.BytesIO(data)
    with zipfile.ZipFile(file, "a") as archive:
        archive.filelist = [p for p in archive.filelist if "/styles." not in p.filename.lower()]
        archive.comment = b""  # which has the list of parts written again
    file.seek(0)
    return CalamineWorkbook.from_filelike(file)


def linked_parts(archive: zipfile.ZipFile, workbook: str, kind: str) -> dict[str, str]:
    """Where in the archive the workbook's parts of one kind are, by the id of their link."""
    links = ElementTree.fromstring(archive.read(workbook.replace("/", "/_rels/") + ".rels"))
    names = {name.lower(): name for name in archive.namelist()}
    targets = {
        link.attrib["Id"]: "xl/" + link.attrib["Target"].removeprefix("/").removeprefix("xl/")
        for link in links
        if link.attrib["Type"].endswith(f"/{kind}")
    }
    return {key: names.get(target.lower(), target) for key, target in targets.items()}


def styles_part(archive: zipfile.ZipFile, workbook: str) -> bytes:
    """The workbook's styles, or no bytes if it has none, as the simplest programs write it."""
    usual = workbook.replace("workbook", "styles")
    parts = (*linked_parts(archive, workbook, "styles").values(), usual)
    return next((archive.read(part) for part in parts if part in archive.namelist()), b"")

"""Which kind of workbook a file is, and which of its sheets are to be read."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

from python_calamine import CalamineError

from nomogen.errors import NomogenError, unknown
from nomogen.intake.tables.grid import ZIP_SIGNATURE, CellGrid
from nomogen.intake.tables.workbooks import ods, xlsb, xlsx
from nomogen.intake.tables.workbooks.sheet import Worksheet, merged_lines
from nomogen.intake.text_file import MEGABYTE

LARGEST_UNPACKED = 250 * MEGABYTE  # as docs/tables.md states

# What the libraries, and our own readers, raise on a damaged file.
_DAMAGE = (
    CalamineError,
    ElementTree.ParseError,
    struct.error,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    ValueError,
)


def workbook_grids(data: bytes, path: Path, name: str | None) -> Iterator[CellGrid]:
    """A grid for the sheet with this name or number, or else for every visible sheet."""
    try:
        for sheet in _chosen(_sheets(data, path), name, path):
            place = f"{path}, sheet {sheet.name!r}"
            rows, merges = sheet.load(place)
            lines = partial(merged_lines, rows, sorted(merges)) if merges else rows
            yield CellGrid(place, lines, sheet.name, has_merges=bool(merges))
    except NomogenError:
        raise
    except _DAMAGE:
        raise NomogenError(
            f"{path}: this is not a workbook, or it is damaged or has a password. "
            "Save it again as xlsx or CSV, with no password."
        ) from None


def _sheets(data: bytes, path: Path) -> Sequence[Worksheet]:
    """The sheets of a workbook, whose format is known by its contents."""
    if not data.startswith(ZIP_SIGNATURE):
        from nomogen.intake.tables.workbooks import xls  # xlrd is slow to import

        return xls.sheets(data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
        raise NomogenError(
            f"{path}: the workbook unpacks to over the limit of "
            f"{LARGEST_UNPACKED // MEGABYTE} MB. Save the table alone as CSV."
        )
    if archive.testzip():  # which also shows that no part is larger than it says
        raise zipfile.BadZipFile
    if ods.CONTENT in archive.namelist():
        return ods.sheets(archive)
    is_binary = xlsb.WORKBOOK in archive.namelist()
    return xlsb.sheets(archive, data) if is_binary else xlsx.sheets(archive, data)


def _chosen(sheets: Sequence[Worksheet], name: str | None, path: Path) -> list[Worksheet]:
    if name is None:
        return [sheet for sheet in sheets if sheet.is_visible]
    known = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    known |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
    if name.strip().casefold() not in known:
        raise NomogenError(f"{path}: {unknown('sheet', name, (sheet.name for sheet in sheets))}")
    return [known[name.strip().casefold()]]

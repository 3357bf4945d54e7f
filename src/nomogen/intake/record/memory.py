"""A record that is already in memory: columns, a pandas table or series, or bare flows."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from nomogen.errors import NomogenError
from nomogen.intake.record.block import RecordCells, gathered
from nomogen.intake.record.data_start import text_lines
from nomogen.intake.tables.grid import columns_grid

RecordSource = Path | Mapping[str, Iterable[object]] | Iterable[object]

PLACE = "the record"


def memory_block(source: object) -> RecordCells:
    columns = _with_index(source) if hasattr(source, "reset_index") else source
    if is_bare(source):
        if not isinstance(source, Iterable) or isinstance(source, str | bytes):
            raise NomogenError("a record must be a path, a table or a sequence of flows.")
        columns = {"flow": source}
    grid = replace(columns_grid(columns), place=PLACE)  # type: ignore[arg-type]
    lines = text_lines(grid)
    _, headers = next(lines)
    return gathered(grid, lines, headers)


def is_bare(source: object) -> bool:
    """Whether it is only flows, with nowhere to state a date or a unit."""
    return not isinstance(source, Path) and not hasattr(source, "items")


def _with_index(data: Any) -> Any:
    """An index that only numbers the rows says nothing."""
    is_numbering = data.index.name is None and data.index.dtype.kind in "iu"
    table = data if data.ndim > 1 else data.to_frame("flow" if data.name is None else data.name)
    if not table.columns.is_unique:
        raise NomogenError(f"{PLACE}: two columns have the same header. Rename one of them.")
    return table.reset_index(drop=is_numbering or data.index.name in table.columns)

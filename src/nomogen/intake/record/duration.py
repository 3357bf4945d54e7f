"""A ready-made duration table: which column is the share of time, and on what scale."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nomogen.hydro.energy.record import DurationTable
from nomogen.intake.record.block import RecordCells, counted
from nomogen.intake.record.column import CellKind, RecordColumn, kind_of
from nomogen.intake.record.flow_column import HeaderMatch, claim_of, find_flow
from nomogen.intake.record.flows import read_flows
from nomogen.intake.record.numbers import read_numbers
from nomogen.intake.record.vocabulary import DAYS, EXCEEDANCE, month_named, plain
from nomogen.relations.units import Array

_FEWEST_ACROSS = 4


def upright(block: RecordCells) -> RecordCells:
    """A table with its shares along one row and its flows along the next, turned to columns.

    So is one row of flows under the twelve months.
    """
    if len(block.rows) > 2 or len(block.columns) < _FEWEST_ACROSS:
        return block
    lines = [(column.header, *column.cells())[-2:] for column in block.columns]
    if len(months := [line for line in lines if month_named(line[0])]) == len(lines) == 12:
        return _as_columns(block, ("Month", ""), months)
    figures = [
        all(kind_of(cell) in (CellKind.NUMBER, CellKind.RANK) for cell in line) for line in lines
    ]
    if not all(figures[1:]):
        return block
    headers, lines = (("", ""), lines) if figures[0] else (lines[0], lines[1:])
    return _as_columns(block, headers, lines)


def _as_columns(
    block: RecordCells, headers: Sequence[str], lines: Sequence[Sequence[str]]
) -> RecordCells:
    columns = [
        RecordColumn(at, headers[at], "\n".join(line[at] for line in lines)) for at in (0, 1)
    ]
    return replace(block, columns=columns, rows=np.full(len(lines), block.rows[-1]))


def find_shares(block: RecordCells) -> RecordColumn | None:
    if block.is_ruled_out("exceedance"):
        return None
    if chosen := block.chosen("exceedance"):
        return chosen
    numeric = [
        column for column in block.columns if column.kind in (CellKind.NUMBER, CellKind.RANK)
    ]
    if len(numeric) < 2:
        return None
    free = [column for column in numeric if column is not block.chosen("flow")]
    if named := [column for column in free if _is_named(column)]:
        return min(named, key=lambda column: claim_of(column.header))
    nameless = (c for c in free if claim_of(c.header) is HeaderMatch.UNKNOWN)
    merits = {c: merit for c in nameless if (merit := _merit(block, c)) is not None}
    best = [column for column, merit in merits.items() if merit == max(merits.values())]
    if len(best) > 1:
        raise block.error(
            f"{best[0].name} and {best[1].name} could each be the share of time in a duration "
            f"table. Choose one, as {block.option('exceedance', best[0])}."
        )
    if best:
        block.notes.append(f"It is read as a duration table, with the time in {best[0].name}.")
    return best[0] if best else None


def read_duration(block: RecordCells, column: RecordColumn) -> DurationTable:
    flow = find_flow(block, [column])
    flows, values = read_flows(block, flow).values, read_numbers(block, column).values
    shares = values / _whole(block, column, values)
    if (wrong := (shares < 0) | (shares > 1)).any():
        raise block.error(
            f"{column.cells()[wrong.argmax()]!r} is not a share of the time. Give a percentage, "
            "a fraction or days a year.",
            wrong.argmax(),
        )
    kept = np.flatnonzero(~np.isnan(flows + shares))
    if len(kept) < len(flows):
        block.warnings.append(
            f"Left out for want of a value: {counted(len(flows) - len(kept), 'row')}."
        )
    if len(np.unique(shares[kept])) < 2:
        raise block.error("a duration table needs two rows or more. Add the other flows.")
    kept = kept[np.argsort(shares[kept], kind="stable")]
    if np.sign(np.diff(flows[kept])).sum() > 0:
        says_exceeded = plain(column.header).startswith("exce") or column.kind is CellKind.RANK
        (block.warnings if says_exceeded else block.notes).append(
            "The flow rises with the share of time, so that is read as the time for which it is "
            "not exceeded."
        )
        kept, shares = kept[::-1], 1 - shares
    falls, is_apart = -np.diff(flows[kept]), np.diff(shares[kept]) > 0
    if (wrong := (falls < 0) | (~is_apart & (falls > 0))).any():
        raise block.error(
            f"its flow is out of order with that of row {block.rows[kept[wrong.argmax()]]}, for in "
            "a duration table the flow only falls as its share of the time rises. Correct it.",
            kept[wrong.argmax() + 1],
        )
    kept = kept[np.append(True, is_apart)]
    return DurationTable(flows=flows[kept], shares=shares[kept], column=flow.header)


def _is_named(column: RecordColumn) -> bool:
    if column.kind is CellKind.RANK or "%" in column.text:
        return True
    is_named = EXCEEDANCE.within(column.header) or "%" in column.header
    return is_named and not (column.is_counter and column.variety > 366)


def _merit(block: RecordCells, column: RecordColumn) -> float | None:
    """How round its figures are, if they run in order over most of 1, 100 or 365."""
    only_counts = column.is_counter and column.variety not in (99, 100, 101)
    if only_counts or not 3 <= len(block.rows) == column.variety:
        return None
    values = read_numbers(block, column).values
    shares, steps = values / _scale(values), np.diff(values)
    is_ordered = (steps > 0).all() or (steps < 0).all()
    if not (is_ordered and 0 <= shares.min() <= 0.35 and 0.65 <= shares.max() <= 1):
        return None
    twentieths = values * 20 if values.max() <= 1 else values / 5
    return float(np.mean(np.isclose(twentieths, np.round(twentieths))) + np.mean(values % 1 == 0))


def _scale(values: Array) -> float:
    """The least of a fraction, a percentage and a year's days that has room for them."""
    most = np.nanmax(values, initial=0)
    return next((scale for scale in (1, 100, 365, 365.25) if most <= scale), 366)


def _whole(block: RecordCells, column: RecordColumn, values: Array) -> float:
    """What stands for all of the time. Under %, a sheet's fractions are still fractions."""
    said = f"{column.header} {block.unit_given('exceedance')}"
    scale = _scale(values)
    if "%" in column.text or (scale > 1 and ("%" in said or "percent" in said.lower())):
        return 100
    if scale > 100 or (scale > 1 and DAYS.within(said)):
        block.notes.append("The time is read as days a year.")
        return max(scale, 365)
    return scale

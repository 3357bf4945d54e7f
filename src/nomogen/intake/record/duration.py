"""A ready-made duration table: which column is the share of time, and on what scale."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nomogen.english import counted
from nomogen.hydro.energy.record import DurationTable
from nomogen.intake.record.flow_column import HeaderMatch, find_flow, flow_match
from nomogen.intake.record.flows import read_flows
from nomogen.intake.record.table import FIGURES, CellKind, RecordColumn, RecordTable, kind_of
from nomogen.intake.record.vocabulary import DAYS, EXCEEDANCE, month_named, plain
from nomogen.relations.units import Array

_FEWEST_ACROSS = 4  # fewer columns are an ordinary table, however few its rows
# A column with no name is of shares only if it reaches below the first and above the second.
_LOW_SHARE, _HIGH_SHARE = 0.35, 0.65


def upright(table: RecordTable) -> RecordTable:
    """The table turned to columns, if it is one row of flows under shares or under the months."""
    if len(table.rows) > 2 or len(table.columns) < _FEWEST_ACROSS:
        return table
    lines = [(column.header, *column.cells())[-2:] for column in table.columns]
    if len(lines) == 12 and all(month_named(line[0]) for line in lines):
        return _as_columns(table, ("Month", ""), lines)
    figures = [all(kind_of(cell) in FIGURES for cell in line) for line in lines]
    if not all(figures[1:]):
        return table
    headers, lines = (("", ""), lines) if figures[0] else (lines[0], lines[1:])
    return _as_columns(table, headers, lines)


def _as_columns(
    table: RecordTable, headers: Sequence[str], lines: Sequence[Sequence[str]]
) -> RecordTable:
    columns = [RecordColumn(n, headers[n], "\n".join(line[n] for line in lines)) for n in (0, 1)]
    return replace(table, columns=columns, rows=np.full(len(lines), table.rows[-1]))


def find_shares(table: RecordTable) -> RecordColumn | None:
    """The column of shares of time, by its header or else its figures; None if there is none."""
    if table.is_ruled_out("exceedance"):
        return None
    if chosen := table.chosen("exceedance"):
        return chosen
    numeric = [column for column in table.columns if column.kind in FIGURES]
    if len(numeric) < 2:
        return None
    free = [column for column in numeric if column is not table.chosen("flow")]
    if named := [column for column in free if _is_named(column)]:
        return min(named, key=lambda column: flow_match(column.header))
    nameless = (c for c in free if flow_match(c.header) is HeaderMatch.UNKNOWN)
    scores = {c: score for c in nameless if (score := _roundness(table, c)) is not None}
    best = [column for column, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        cause = f"{best[0].name} and {best[1].name} could each be the share of time"
        option = table.option("exceedance", best[0])
        raise table.error(f"{cause} in a duration table. Choose one, as ", option, ".")
    if best:
        table.notes.append(f"It is read as a duration table, with the time in {best[0].name}.")
    return best[0] if best else None


def read_duration(table: RecordTable, column: RecordColumn) -> DurationTable:
    """Reads the duration table whose shares of time are in `column`."""
    flow = find_flow(table, [column])
    flows, values = read_flows(table, flow).values, table.numbers(column).values
    shares = values / _all_the_time(table, column, values)
    fault = "is not a share of the time. Give a percentage, a fraction or days a year."
    table.refuse((shares < 0) | (shares > 1), column, fault)
    kept = np.flatnonzero(~np.isnan(flows + shares))
    if len(kept) < len(flows):
        count = counted(len(flows) - len(kept), "row")
        table.warnings.append(f"Left out for want of a value: {count}.")
    if len(np.unique(shares[kept])) < 2:
        raise table.error("a duration table needs two rows or more. Add the other flows.")
    kept = kept[np.argsort(shares[kept], kind="stable")]
    if np.sign(np.diff(flows[kept])).sum() > 0:
        says_exceeded = plain(column.header).startswith("exce") or column.kind is CellKind.RANK
        (table.warnings if says_exceeded else table.notes).append(
            "The flow rises with the share of time, so that is read as the time for which it is "
            "not exceeded."
        )
        kept, shares = kept[::-1], 1 - shares
    falls, is_apart = -np.diff(flows[kept]), np.diff(shares[kept]) > 0
    if (wrong := (falls < 0) | (~is_apart & (falls > 0))).any():
        raise table.error(
            f"its flow is out of order with that of row {table.rows[kept[wrong.argmax()]]}, for in "
            "a duration table the flow only falls as its share of the time rises. Correct it.",
            at=kept[wrong.argmax() + 1],
        )
    kept = kept[np.append(True, is_apart)]
    return DurationTable(flows=flows[kept], shares=shares[kept], column=flow.header)


def _is_named(column: RecordColumn) -> bool:
    if column.kind is CellKind.RANK or "%" in column.text:
        return True
    is_named = EXCEEDANCE.within(column.header) or "%" in column.header
    return is_named and not (column.is_counter and column.variety > 366)


def _roundness(table: RecordTable, column: RecordColumn) -> float | None:
    """How round its figures are, if they run in order over most of 1, 100 or 365."""
    only_counts = column.is_counter and column.variety not in (99, 100, 101)
    if only_counts or not 3 <= len(table.rows) == column.variety:
        return None
    values = table.numbers(column).values
    shares, steps = values / _scale(values), np.diff(values)
    is_ordered = (steps > 0).all() or (steps < 0).all()
    if not (is_ordered and 0 <= shares.min() <= _LOW_SHARE and _HIGH_SHARE <= shares.max() <= 1):
        return None
    twentieths = values * 20 if values.max() <= 1 else values / 5
    return float(np.mean(np.isclose(twentieths, np.round(twentieths))) + np.mean(values % 1 == 0))


def _scale(values: Array) -> float:
    """The least of a fraction, a percentage and a year's days that has room for them."""
    most = np.nanmax(values, initial=0)
    return next((scale for scale in (1, 100, 365, 365.25) if most <= scale), 366)


def _all_the_time(table: RecordTable, column: RecordColumn, values: Array) -> float:
    """The figure that stands for all of the time. Under %, a sheet's fractions are fractions."""
    said = f"{column.header} {table.choice('exceedance').unit}"
    scale = _scale(values)
    if "%" in column.text or (scale > 1 and ("%" in said or "percent" in said.lower())):
        return 100
    if scale > 100 or (scale > 1 and DAYS.within(said)):
        table.notes.append("The time is read as days a year.")
        return max(scale, 365)
    return scale

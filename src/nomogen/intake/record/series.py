"""Flows in time: each with its start and its length, and the gaps counted."""

import numpy as np

from nomogen.english import listed
from nomogen.hydro.energy.record import TimeSeries
from nomogen.intake.record.block import RecordCells, counted, empty_record
from nomogen.intake.record.column import CellKind, Mask, RecordColumn
from nomogen.intake.record.date_columns import NOMINAL_YEAR
from nomogen.intake.record.dates import DAY, Stamps
from nomogen.intake.record.flow_column import HeaderMatch, claim_of, find_flow
from nomogen.intake.record.flows import Flows, read_flows
from nomogen.intake.record.steps import Steps, steps_of
from nomogen.intake.record.timeline import in_order

_FEWEST_LABELLED = 12


def dated_series(
    block: RecordCells, column: RecordColumn, stamps: Stamps, are_real: Mask | None = None
) -> TimeSeries:
    """A wide table has cells that are not real days, and they must have no flow."""
    flows = read_flows(block, column, is_dated=True)
    values = flows.values
    if are_real is not None:
        if (wrong := ~are_real & (values > 0)).any():
            raise block.error(
                "it has a flow on a day that the month lacks. Check that its cells are under the "
                "right headers.",
                wrong.argmax(),
            )
        real = np.flatnonzero(are_real)
        block, values = block.at(real), values[real]
        stamps = stamps._replace(midnights=stamps.midnights[real])
    times, values = in_order(block, stamps, values)
    steps = steps_of(block, times, stamps.are_months)
    if flows.bulk_unit:
        if flows.bulk_unit.endswith("/month") and steps.name != "monthly":
            raise block.error(
                f"its steps are not months, but its unit is {flows.bulk_unit!r}. Convert it."
            )
        values = values / steps.lengths
        # Under a day, the unit of a daily rate is as likely to have been cut short.
        said = block.warnings if steps.lengths.min() < DAY else block.notes
        said.append(f"Each value is taken as the volume of its step, in {flows.bulk_unit}.")
    return _series(block, column, steps, flows._replace(values=values))


def undated_series(block: RecordCells, is_bare: bool) -> TimeSeries:
    """A blank line is a gap, unless every row has one after it."""
    if not block.is_ruled_out("date"):
        _check_no_dates(block)
    column = find_flow(block, [])
    is_labelled = any(other.kind is CellKind.WORD for other in block.columns[: column.index])
    is_named = claim_of(column.header) >= HeaderMatch.VALUE and len(block.rows) >= _FEWEST_LABELLED
    if is_labelled and not is_named and not block.chosen("flow"):  # metadata, as "Station, 1234"
        raise empty_record(block.grid.place)
    flows = read_flows(block, column, is_bare)
    spacing = np.diff(block.rows).min() if len(block.rows) > 1 else 1
    first = np.datetime64(str(NOMINAL_YEAR), "s").astype(np.int64)
    starts = first + (block.rows - block.rows[0]) // spacing * DAY
    if is_bare:
        block.notes.append(f"The flows are taken as daily, from 1 January {NOMINAL_YEAR}.")
    else:
        block.warnings.append(
            "The record has no dates, so its flows are taken as equal steps, of a day each."
        )
    return _series(block, column, Steps(starts, np.full(len(starts), DAY), "undated"), flows)


def _check_no_dates(block: RecordCells) -> None:
    """Figures that may be dates in a form that is not understood must not be passed over."""
    figures = [c for c in block.columns if c.kind not in (CellKind.BLANK, CellKind.WORD)]
    figures = [c for c in figures if not c.is_counter or claim_of(c.header) is HeaderMatch.FLOW]
    varying = [c for c in figures if c.variety > 1 and c is not block.chosen("flow")]
    unknown = [
        c for c in varying if claim_of(c.header) is HeaderMatch.UNKNOWN or c.kind is CellKind.MIXED
    ]
    if unknown and len(figures) > 1:
        raise block.error(
            f"no dates were found, and {unknown[0].name} begins with "
            f"{unknown[0].sample[0][:40]!r}. Write dates as 2001-12-31 or 2001-12; or pass "
            f'{block.option("exceedance", unknown[0])} for a duration table, or --column "date=" '
            "for flows at equal steps."
        )


def _series(block: RecordCells, column: RecordColumn, steps: Steps, flows: Flows) -> TimeSeries:
    has_value = ~np.isnan(flows.values)
    empty = steps.lengths[~has_value].sum() / DAY
    absent = (steps.starts[-1] + steps.lengths[-1] - steps.starts[0] - steps.lengths.sum()) / DAY
    if empty or absent:
        marks = f" ({listed(flows.marks, 4)})" if flows.marks else ""
        parts = [f"{counted(absent, 'day')} with no row"] if absent else []
        parts += [f"{counted(empty, 'day')} with no value{marks}"] if empty else []
        block.notes.append(f"The gaps are left out: {listed(parts)}.")
    return TimeSeries(
        flows=flows.values[has_value],
        starts=steps.starts[has_value].astype("datetime64[s]"),
        days=steps.lengths[has_value] / DAY,
        missing=float(empty + absent),
        step=steps.name,
        column=column.header,
    )

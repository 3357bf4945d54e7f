"""The column of flows in m³/s, with NaN for every kind of gap."""

from typing import NamedTuple

import numpy as np

from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.column import CellKind, RecordColumn
from nomogen.intake.record.flow_unit import in_our_unit
from nomogen.intake.record.numbers import read_numbers
from nomogen.intake.record.sentinels import are_flagged_zeros, are_sentinels, refuse_negatives
from nomogen.relations.units import Array


class Flows(NamedTuple):
    """`marks` are what the cells without a value have in its place.

    With a `bulk_unit`, the values were given in it, and are still each step's volume in m³.
    """

    values: Array
    marks: list[str]
    bulk_unit: str


def read_flows(
    block: RecordCells, column: RecordColumn, is_bare: bool = False, *, is_dated: bool = False
) -> Flows:
    numbers = read_numbers(block, column)
    values = numbers.values
    _check_alignment(block, column, values)
    sentinels, zeros = are_sentinels(block, values), are_flagged_zeros(block, column, values)
    marks = [f"{value:.8g}" for value in np.unique(values[sentinels])]
    marks += [repr(word[:20]) for word in numbers.words] + ["a 0 flagged as missing"] * bool(
        zeros.any()
    )
    values[sentinels | zeros] = np.nan
    if np.isnan(values).all():
        raise block.error(
            f"the record is empty, as no row has a flow in {column.name}. Check the station and "
            'the period, or name another column, as --column "flow=HEADER".'
        )
    refuse_negatives(block, values)
    values, bulk_unit = in_our_unit(block, column, numbers, is_bare)
    if bulk_unit and not is_dated:
        raise block.error(
            f"{column.name} is in {bulk_unit!r}, a volume, and no dates give its time. Give the "
            f"unit of flow, as {block.option('flow[ML/day]', column)}."
        )
    return Flows(np.abs(values), marks, bulk_unit)  # -0.0 is 0


def _check_alignment(block: RecordCells, column: RecordColumn, values: Array) -> None:
    """Spaces cannot show which cell is empty, so the number beside a gap would slide into it."""
    numeric = [other for other in block.columns if other.kind is CellKind.NUMBER]
    if block.grid.delimiter == " " and numeric and numeric[-1].index > column.index:
        is_short = np.array([not cell for cell in numeric[-1].cells()]) & ~np.isnan(values)
        if is_short.any():
            raise block.error(
                "it has fewer numbers than other rows, and spaces do not show which is missing. "
                "Write NA in each gap, or save the file as CSV.",
                is_short.argmax(),
            )

"""The column of flows in m³/s, with NaN for every kind of gap."""

import re
from typing import NamedTuple

import numpy as np

from nomogen.english import counted
from nomogen.intake.messages import column_option
from nomogen.intake.record.flow_unit import in_our_unit
from nomogen.intake.record.table import CellKind, Mask, RecordColumn, RecordTable
from nomogen.intake.record.vocabulary import FLAG, NO_VALUE, NO_VALUE_FLAG
from nomogen.relations.units import Array

# Sentinels are the numbers that agencies and loggers write for no value.
_NEGATIVE = re.compile(
    r"-(1|9+(\.9+)?|7{3,}(\.7+)?|8{3,}(\.8+)?|9{3,}[0-8]|3276[78]|[67]999|1\.2345)"
)
_POSITIVE = [
    *(99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 8888, 9999, 9999.9, 9999.99, 9999.999),
    *(99999, 99999.9, 99999.99, 999999, 9999999),
]
_FILL_VALUE = 1e9  # no river has so much, in any unit
_SINGLE_PRECISION = 2e-7  # the relative error of a sentinel that was stored in 32 bits
_FAR_ABOVE = 1.5  # times the highest other flow, beyond which 999 or the like is a sentinel


class Flows(NamedTuple):
    """The flows in m³/s, and the `marks` that the cells without a value have in its place.

    With a `bulk_unit`, the values were given in it, and are still each step's volume in m³.
    """

    values: Array
    marks: list[str]
    bulk_unit: str


def read_flows(
    table: RecordTable, column: RecordColumn, is_bare: bool = False, *, is_dated: bool = False
) -> Flows:
    """Reads the column as flows. `is_bare` says that the source had nowhere to state a unit."""
    gap_words: list[str] = []
    numbers = table.numbers(column, gap_words)
    values = numbers.values
    _check_alignment(table, column, values)
    sentinels, zeros = are_sentinels(table, values), _are_flagged_zeros(table, column, values)
    marks = [f"{value:.8g}" for value in np.unique(values[sentinels])]
    marks += [repr(word[:20]) for word in gap_words]
    if zeros.any():
        marks.append("a 0 flagged as missing")
    values[sentinels | zeros] = np.nan
    if np.isnan(values).all():
        cause = f"the record is empty, as no row has a flow in {column.name}."
        remedy = "Check the station and the period, or name another column, as"
        raise table.error(f"{cause} {remedy} ", column_option("flow", "HEADER"), ".")
    _refuse_negatives(table, values)
    values, bulk_unit = in_our_unit(table, column, numbers, is_bare)
    if bulk_unit and not is_dated:
        cause = f"{column.name} is in {bulk_unit!r}, a volume, and no dates give its time."
        option = table.option("flow[ML/day]", column)
        raise table.error(f"{cause} Give the unit of flow, as ", option, ".")
    return Flows(np.abs(values), marks, bulk_unit)  # -0.0 is 0


def _check_alignment(table: RecordTable, column: RecordColumn, values: Array) -> None:
    """Refuses a short row that is split at spaces, as a number may have slid into its gap."""
    numeric = [other for other in table.columns if other.kind is CellKind.NUMBER]
    if table.grid.delimiter == " " and numeric and numeric[-1].index > column.index:
        is_short = np.array([not cell for cell in numeric[-1].cells()]) & ~np.isnan(values)
        if is_short.any():
            raise table.error(
                "it has fewer numbers than other rows, and spaces do not show which is missing. "
                "Write NA in each gap, or save the file as CSV.",
                at=is_short.argmax(),
            )


def are_sentinels(table: RecordTable, values: Array) -> Mask:
    """Which of the values stand for no value, as -999 does."""
    found = np.isin(values, _declared(table)) | (np.abs(values) >= _FILL_VALUE)
    negatives = np.unique(values[values < 0])
    found |= np.isin(values, [v for v in negatives if _NEGATIVE.fullmatch(f"{v:.7g}")])
    large = np.flatnonzero(values >= _POSITIVE[0] - 1)
    suspects = [large[np.abs(values[large] - s) <= s * _SINGLE_PRECISION] for s in _POSITIVE]
    flows = np.delete(np.where(found, np.nan, values), np.concatenate(suspects))
    flows = flows[flows >= 0]
    for positions in suspects:
        if len(positions) and _stands_out(values[positions[0]], len(positions), flows):
            found[positions] = True
    return found


def _are_flagged_zeros(table: RecordTable, column: RecordColumn, values: Array) -> Mask:
    """Which values are zeros that the flag beside them calls gaps, as some loggers write."""
    found = np.zeros(len(values), bool)
    for flags in table.columns[column.index + 1 : column.index + 2]:
        if (not flags.header or FLAG.within(flags.header)) and (values == 0).any():
            gaps = set(filter(NO_VALUE_FLAG.make_up, flags.sample))
            found = (values == 0) & np.array([cell in gaps for cell in flags.cells()])
    return found


def _refuse_negatives(table: RecordTable, values: Array) -> None:
    if len(negative := np.flatnonzero(values < 0)):
        raise table.error(
            f"the flow {values[negative[0]]:g} is negative "
            f"({counted(len(negative), 'negative flow')} in all). Correct each; or, if it marks "
            f'a gap, put the line "Missing values: {values[negative[0]]:g}" above the data.',
            at=negative[0],
        )


def _declared(table: RecordTable) -> list[float]:
    """The negative or large numbers on a line such as "Missing values: -5555"."""
    lines = (" ".join(cells) for cells in table.metadata)
    return [
        float(number.replace(",", "."))
        for line in lines
        if len(line) < 200 and NO_VALUE.within(re.sub(r"(?<=\D)(?=\d)", " ", line))
        for number in re.findall(r"(?<![\d.,])(?:(?<!\d )-\d+|9{2,})(?:[.,]\d+)?(?![\d%])", line)
        if float(number.replace(",", "."))
    ]


def _stands_out(value: float, count: int, flows: Array) -> bool:
    """Whether a value such as 999, found `count` times, is a sentinel and not a true flow.

    It is if it lies far above the other flows, or outnumbers by three those within a tenth of it.
    """
    alike = np.count_nonzero(np.abs(flows - value) < value / 10)
    return bool(value > _FAR_ABOVE * flows.max(initial=0) or count > 2 + alike)

"""Numbers that stand for no value, such as -999, and negative flows that do not."""

import re

import numpy as np

from nomogen.intake.record.block import RecordCells, counted
from nomogen.intake.record.column import Mask, RecordColumn
from nomogen.intake.record.vocabulary import FLAG, NO_VALUE, NO_VALUE_FLAG
from nomogen.relations.units import Array

_NEGATIVE = re.compile(
    r"-(1|9+(\.9+)?|7{3,}(\.7+)?|8{3,}(\.8+)?|9{3,}[0-8]|3276[78]|[67]999|1\.2345)"
)
_POSITIVE = [
    *(99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 8888, 9999, 9999.9, 9999.99, 9999.999),
    *(99999, 99999.9, 99999.99, 999999, 9999999),
]
_FILL_VALUE = 1e9  # no river has so much, in any unit
_SINGLE_PRECISION = 2e-7


def are_sentinels(block: RecordCells, values: Array) -> Mask:
    found = np.isin(values, _declared(block)) | (np.abs(values) >= _FILL_VALUE)
    negatives = np.unique(values[values < 0])
    found |= np.isin(values, [v for v in negatives if _NEGATIVE.fullmatch(f"{v:.7g}")])
    large = np.flatnonzero(values >= _POSITIVE[0] - 1)
    suspects = [
        large[np.abs(values[large] - suspect) <= suspect * _SINGLE_PRECISION]
        for suspect in _POSITIVE
    ]
    flows = np.delete(np.where(found, np.nan, values), np.concatenate(suspects))
    flows = flows[flows >= 0]
    for positions in suspects:
        if len(positions) and _stands_out(values[positions[0]], len(positions), flows):
            found[positions] = True
    return found


def are_flagged_zeros(block: RecordCells, column: RecordColumn, values: Array) -> Mask:
    """Some loggers write 0 for a gap, and say so in the flag beside it."""
    found = np.zeros(len(values), bool)
    for flags in block.columns[column.index + 1 : column.index + 2]:
        if (not flags.header or FLAG.within(flags.header)) and (values == 0).any():
            gaps = set(filter(NO_VALUE_FLAG.make_up, flags.sample))
            found = (values == 0) & np.array([cell in gaps for cell in flags.cells()])
    return found


def refuse_negatives(block: RecordCells, values: Array) -> None:
    if len(negative := np.flatnonzero(values < 0)):
        raise block.error(
            f"the flow {values[negative[0]]:g} is negative "
            f"({counted(len(negative), 'negative flow')} in all). Correct each; or, if it marks "
            f'a gap, put the line "Missing values: {values[negative[0]]:g}" above the data.',
            negative[0],
        )


def _declared(block: RecordCells) -> list[float]:
    """The negative or large numbers on a line such as "Missing values: -5555"."""
    lines = (" ".join(cells) for cells in block.metadata)
    return [
        float(number.replace(",", "."))
        for line in lines
        if len(line) < 200 and NO_VALUE.within(re.sub(r"(?<=\D)(?=\d)", " ", line))
        for number in re.findall(r"(?<![\d.,])(?:(?<!\d )-\d+|9{2,})(?:[.,]\d+)?(?![\d%])", line)
        if float(number.replace(",", "."))
    ]


def _stands_out(value: float, count: int, flows: Array) -> bool:
    """999 is a true flow in a river that has others like it, or has it once among higher ones."""
    alike = np.count_nonzero(np.abs(flows - value) < value / 10)
    return bool(value > 1.5 * flows.max(initial=0) or count > 2 + alike)

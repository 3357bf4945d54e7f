"""The unit of the flows: the user's word, the column's own, or what the metadata say."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nomogen.english import listed
from nomogen.intake.record.block import RecordCells
from nomogen.intake.record.column import CellKind, Integers, RecordColumn
from nomogen.intake.record.numbers import Numbers
from nomogen.intake.record.unit_mentions import bulk_in_cubic_metres, in_cubic_metres, rates_in
from nomogen.intake.record.vocabulary import (
    DESCRIPTION,
    EXTREME,
    FLOW,
    IMPLIED_UNITS,
    LONGEST_TEXT,
    MEAN,
    OTHER_MEASURE,
    OTHER_QUANTITY,
    PARAMETER,
    UNIT,
    UNIT_WORDS,
)
from nomogen.intake.spellings import units_spelt
from nomogen.intake.tables.cells import is_missing
from nomogen.intake.tables.headers import stated
from nomogen.relations.unit_spellings import GALLONS
from nomogen.relations.units import Array

_KEYED = re.compile(
    rf"(?:(?<![^\W_])(?:{UNIT_WORDS})(?:_?symbol|_?name| of \w+| ?\(\w+\))?"
    r"(?: ?[:=\t,;]|(?= \S+$))|\bCUNIT)"
    r"[\s:=]*([^\t|;]{1,40})",
    re.IGNORECASE,
)
_GALLONS = {**GALLONS, "mgd": "mgd"}
_LIKELY_OTHER = "cfs"
_IN_BULK = re.compile(r"(?:[(\[]|\bin )(ML|GL|MCM|hm[3³]|acre-f\w+)(?![\w/])")
_VOLUME = re.compile(r"ML|GL|MCM|h?m[3³]|t?af|acre-?f(ee)?t", re.IGNORECASE)


def in_our_unit(
    block: RecordCells, column: RecordColumn, numbers: Numbers, is_bare: bool = False
) -> tuple[Array, str]:
    """In m³/s; or, with the unit that shows it, as each step's volume in m³.

    A unit in a cell overrules that of its column.
    """
    given = block.unit_given("flow")
    in_cells = ([] if given else _unit_cells(block, column)) + numbers.units
    factors: Array = np.full(len(numbers.values), np.nan)
    for spelling, positions in in_cells:
        factors[positions] = _factor(block, column, [spelling])
    spellings = [spelling for spelling, _ in in_cells]
    if (np.isnan(factors) & ~np.isnan(numbers.values)).any():
        spellings = [given] if given else _stated_units(block, column) or spellings
        if not in_cells and len(set(spellings)) == 1 and (m3 := bulk_in_cubic_metres(spellings[0])):
            return numbers.values * m3, spellings[0]
        if not spellings and not is_bare:
            _check_subject(block, column)
            block.warnings.append(_no_unit(block, column))
        factors[np.isnan(factors)] = _factor(block, column, spellings or ["m3/s"])
    if (factors[~np.isnan(numbers.values)] != 1).any():
        block.notes.append(f"The flows are converted from {listed(dict.fromkeys(spellings))}.")
    return np.multiply(numbers.values, factors), ""


def _no_unit(block: RecordCells, column: RecordColumn) -> str:
    """A figure in the text, as in "flows over 500 cfs are estimated", is only a hint."""
    named = (rate.spelling for line in _lines_about(block) for rate in rates_in(line))
    hint = next((unit for unit in named if in_cubic_metres(unit) not in (None, 1)), "")
    though = f", though the text gives a figure in {hint}" if hint else ""
    return (
        f"No unit is stated, so the flows are taken as m³/s{though}. If they are not, give the "
        f"unit, as {block.option(f'flow[{hint or _LIKELY_OTHER}]', column)}."
    )


def has_other_unit(header: str) -> bool:
    """Whether its unit shows that a column is not a flow, as m or mm/day does."""
    if rates := rates_in(header):
        return not any(in_cubic_metres(rate.spelling) for rate in rates)
    units = units_spelt(stated(header).unit)
    return bool(units) and all(unit.dimension in ("length", "temperature") for unit in units)


def _factor(block: RecordCells, column: RecordColumn, spellings: Sequence[str]) -> float:
    factors = set()
    for spelling in spellings:
        rates = [rate.spelling for rate in rates_in(spelling)]
        factor = in_cubic_metres(spelling) or (len(rates) == 1 and in_cubic_metres(rates[0]))
        if not factor and (gallons := _GALLONS.get(spelling.lower())):
            raise block.error(
                f"{column.name} is in {spelling!r}, which may be US or imperial gallons. Pass "
                f"{block.option(f'flow[US {gallons}]', column)}, or the same with imp."
            )
        if not factor:
            raise block.error(
                f"{column.name} is in {spelling!r}, which is not a unit of flow that nomogen "
                "knows. Convert it to m3/s, l/s, cfs or ML/day; or, if it is in one of those, "
                f"pass {block.option('flow[UNIT]', column)}."
            )
        factors.add(float(f"{factor:.15g}"))
    if len(factors) > 1:
        raise block.error(
            f"the record speaks of {listed(dict.fromkeys(spellings))}. Give the unit of the "
            f"flows, as {block.option(f'flow[{spellings[0]}]', column)}."
        )
    return factors.pop()


def _unit_cells(block: RecordCells, column: RecordColumn) -> list[tuple[str, Integers]]:
    """The rows of each unit in a column of units; of several such, the next after the flows."""
    for other in (*block.columns[column.index + 1 :], *reversed(block.columns[: column.index])):
        if other.kind not in (CellKind.WORD, CellKind.MIXED) or other.variety > 10:
            continue
        has_rates = all(in_cubic_metres(text) for text in other.sample)
        if has_rates or (UNIT.within(other.header) and not rates_in(column.header)):
            cells = np.array(other.cells(), object)
            units = (text for text in other.sample if not is_missing(text))
            return [(text, np.flatnonzero(cells == text)) for text in units]
    return []


def _stated_units(block: RecordCells, column: RecordColumn) -> list[str]:
    if rates := rates_in(column.header):
        return [rate.spelling for rate in rates]
    own = stated(column.header).unit or column.header * has_other_unit(f"({column.header})")
    last_word = re.split(r"[\s_]", column.header)[-1]
    own = own or (last_word if _VOLUME.fullmatch(last_word) else "")
    if units_spelt(own):
        return [own]
    elsewhere = next(filter(None, _units_elsewhere(block, column)), [])
    if _VOLUME.fullmatch(own) and not any(s.lower().startswith(own.lower()) for s in elsewhere):
        return [own]
    only_describes = any(terms.within(own) for terms in (DESCRIPTION, MEAN, EXTREME, FLOW))
    return elsewhere or ([own] if own and not only_describes and not own.isdigit() else [])


def _units_elsewhere(block: RecordCells, column: RecordColumn) -> Iterator[list[str]]:
    """From the surest evidence to the least sure."""
    lines = _lines_about(block)
    keyed = [found[1].strip() for line in lines for found in _unit_keys(line)]
    keyed = [value for value in keyed + list(_under_unit(block.metadata)) if not is_missing(value)]
    yield [rate.spelling for value in keyed for rate in rates_in(value)]
    codes = (c.sample[0] for c in block.columns if c.variety == 1 and PARAMETER.within(c.header))
    names = " ".join([column.header, *codes])
    yield [unit for terms, unit in IMPLIED_UNITS if terms.within(names)]
    rates = [(line, rate) for line in lines for rate in rates_in(line)]
    free = [(line, rate.spelling) for line, rate in rates if not rate.follows_number]
    of_flows = [spelling for line, spelling in free if FLOW.within(line)]
    yield list(filter(in_cubic_metres, of_flows)) or of_flows
    yield keyed[:1]
    yield [spelling for line, spelling in free if not OTHER_MEASURE.within(line)]
    titles = (line for line in lines if FLOW.within(line) and not OTHER_MEASURE.within(line))
    yield [unit for line in titles if (unit := _unit_after_flow(line))]
    yield [found[1] for line in lines if (found := _IN_BULK.search(line))]


def _lines_about(block: RecordCells) -> list[str]:
    """The metadata, and any column that says the same in every row."""
    mark = " " if block.grid.delimiter == " " else "\t"
    lines = [mark.join(filter(None, cells))[:LONGEST_TEXT] for cells in block.metadata]
    texts = [column for column in block.columns if column.kind is not CellKind.NUMBER]
    lines += [column.sample[0] for column in texts if column.variety == 1]
    # The unit, or all the metadata, may stand in the headers of flags or of nothing.
    return lines + [c.header for c in texts if rates_in(c.header) or c.kind is CellKind.BLANK]


def _unit_keys(line: str) -> Iterator[re.Match[str]]:
    """As "Unit: l/s", but not "Area unit: km2"."""
    for found in _KEYED.finditer(line):
        if not OTHER_QUANTITY.make_up(" ".join(line[: found.start()].split()[-1:])):
            yield found


def _under_unit(lines: Sequence[Sequence[str]]) -> Iterator[str]:
    """Metadata may be a small table, with Unit as one of its headers."""
    for headers, values in pairwise(lines):
        if len(headers) > 1 and UNIT.make_up(headers[-1]) and len(values) >= len(headers):
            yield values[len(headers) - 1]


def _unit_after_flow(line: str) -> str:
    """A depth or a volume, as in "Runoff [mm]"."""
    found = re.search(r"(\w+)\s(?:[(\[]|in )(mm|inches|ML|GL|h?m[3³]|acre-f\w+)(?![\w/])", line)
    return found[2] if found and FLOW.within(found[1]) else ""


def _check_subject(block: RecordCells, column: RecordColumn) -> None:
    """With no unit and no header to say so, the metadata must not speak only of something else."""
    if FLOW.within(column.header) or block.chosen("flow"):
        return
    lines = [line.replace("\t", " ") for line in _lines_about(block)]
    lines = [line for line in lines if PARAMETER.within(line)] or lines
    other = next(filter(OTHER_MEASURE.within, lines), None)
    if other and not any(map(FLOW.within, lines)):
        raise block.error(
            f"the record seems not to be of flows, as it says {other.strip('# ')[:60]!r}. "
            f"If it is, pass {block.option('flow[m3/s]', column)}."
        )

"""Finds the unit of the flows: in the user's option, in the column, or in the metadata."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nomogen.english import listed
from nomogen.errors import NomogenError
from nomogen.intake.record.table import CellKind, RecordColumn, RecordTable
from nomogen.intake.record.vocabulary import (
    DESCRIPTION,
    EXTREME,
    FLOW,
    IMPLIED_UNITS,
    MEAN,
    OTHER_MEASURE,
    OTHER_QUANTITY,
    PARAMETER,
    UNIT,
    UNIT_WORDS,
)
from nomogen.intake.tables.cells import is_missing
from nomogen.intake.tables.headers import stated
from nomogen.intake.tables.numbers import Integers, Numbers
from nomogen.intake.units import (
    LONGEST_TEXT,
    bulk_in_cubic_metres,
    in_cubic_metres,
    rates_in,
    units_spelt,
)
from nomogen.relations.unit_spellings import (
    GALLONS,
    VOLUME_IN_HEADER,
    VOLUME_IN_LINE,
    VOLUME_OR_DEPTH,
)
from nomogen.relations.units import Array

# A key and its value, as in "Unit: l/s" or "CUNITl/s".
_KEYED = re.compile(
    rf"(?:(?<![^\W_])(?:{UNIT_WORDS})(?:_?symbol|_?name| of \w+| ?\(\w+\))?"
    r"(?: ?[:=\t,;]|(?= \S+$))|\bCUNIT)"
    r"[\s:=]*([^\t|;]{1,40})",
    re.IGNORECASE,
)
_MOST_UNITS = 10  # a column with more different cells is not a column of units
_IN_BULK = re.compile(rf"(?:[(\[]|\bin )({VOLUME_IN_LINE})(?![\w/])")
_VOLUME = re.compile(VOLUME_IN_HEADER, re.IGNORECASE)


def in_our_unit(
    table: RecordTable, column: RecordColumn, numbers: Numbers, is_bare: bool = False
) -> tuple[Array, str]:
    """The flows in m³/s and ""; or the volume of each step in m³, and the unit it was given in.

    A unit in a cell overrules that of its column.
    """
    given = table.choice("flow").unit
    in_cells = [] if given else _unit_cells(table, column)
    in_cells += [(unit, np.array(positions)) for unit, positions in numbers.units.items()]
    factors: Array = np.full(len(numbers.values), np.nan)
    for spelling, positions in in_cells:
        factors[positions] = _factor(table, column, [spelling])
    spellings = [spelling for spelling, _ in in_cells]
    if (np.isnan(factors) & ~np.isnan(numbers.values)).any():
        spellings = [given] if given else _stated_units(table, column) or spellings
        if not in_cells and len(set(spellings)) == 1 and (m3 := bulk_in_cubic_metres(spellings[0])):
            return numbers.values * m3, spellings[0]
        if not spellings and not is_bare:
            _check_subject(table, column)
            table.warnings.append(_no_unit(table, column))
        factors[np.isnan(factors)] = _factor(table, column, spellings or ["m3/s"])
    if (factors[~np.isnan(numbers.values)] != 1).any():
        table.notes.append(f"The flows are converted from {listed(dict.fromkeys(spellings))}.")
    return np.multiply(numbers.values, factors), ""


def _no_unit(table: RecordTable, column: RecordColumn) -> str:
    """The warning that no unit is stated. A figure such as "over 500 cfs" is only a hint."""
    named = (rate.spelling for line in _lines_about(table) for rate in rates_in(line))
    hint = next((unit for unit in named if in_cubic_metres(unit) not in (None, 1)), "")
    though = f", though the text gives a figure in {hint}" if hint else ""
    cause = f"No unit is stated, so the flows are taken as m³/s{though}."
    option = table.option(f"flow[{hint or 'cfs'}]", column)
    return f"{cause} If they are not, give the unit, as {table.options.wording(option)}."


def has_other_unit(header: str) -> bool:
    """Whether its unit shows that a column is not a flow, as m or mm/day does."""
    if rates := rates_in(header):
        return not any(in_cubic_metres(rate.spelling) for rate in rates)
    units = units_spelt(stated(header).unit)
    return bool(units) and all(unit.dimension in ("length", "temperature") for unit in units)


def _factor(table: RecordTable, column: RecordColumn, spellings: Sequence[str]) -> float:
    """The size in m³/s of the unit that the spellings state. They must all agree."""
    factors = set()
    for spelling in spellings:
        rates = [rate.spelling for rate in rates_in(spelling)]
        factor = in_cubic_metres(spelling) or (len(rates) == 1 and in_cubic_metres(rates[0]))
        if not factor:
            raise _unknown_unit(table, column, spelling)
        factors.add(float(f"{factor:.15g}"))
    if len(factors) > 1:
        cause = f"the record speaks of {listed(dict.fromkeys(spellings))}."
        option = table.option(f"flow[{spellings[0]}]", column)
        raise table.error(f"{cause} Give the unit of the flows, as ", option, ".")
    return factors.pop()


def _unknown_unit(table: RecordTable, column: RecordColumn, spelling: str) -> NomogenError:
    if gallons := {**GALLONS, "mgd": "mgd"}.get(spelling.lower()):
        cause = f"{column.name} is in {spelling!r}, which may be US or imperial gallons."
        option = table.option(f"flow[US {gallons}]", column)
        return table.error(f"{cause} Pass ", option, ", or the same with imp.")
    cause = f"{column.name} is in {spelling!r}, which is not a unit of flow that nomogen knows."
    remedy = "Convert it to m3/s, l/s, cfs or ML/day; or, if it is in one of those, pass"
    return table.error(f"{cause} {remedy} ", table.option("flow[UNIT]", column), ".")


def _unit_cells(table: RecordTable, column: RecordColumn) -> list[tuple[str, Integers]]:
    """Each unit in a column of units, with its positions. The next after the flows is preferred."""
    for other in (*table.columns[column.index + 1 :], *reversed(table.columns[: column.index])):
        if other.kind not in (CellKind.WORD, CellKind.MIXED) or other.variety > _MOST_UNITS:
            continue
        has_rates = all(in_cubic_metres(text) for text in other.sample)
        if has_rates or (UNIT.within(other.header) and not rates_in(column.header)):
            cells = np.array(other.cells(), object)
            units = (text for text in other.sample if not is_missing(text))
            return [(text, np.flatnonzero(cells == text)) for text in units]
    return []


def _stated_units(table: RecordTable, column: RecordColumn) -> list[str]:
    """The spellings of the flows' unit that the header or the rest of the file gives."""
    if rates := rates_in(column.header):
        return [rate.spelling for rate in rates]
    own = stated(column.header).unit
    if not own and has_other_unit(f"({column.header})"):  # the header is only a unit
        own = column.header
    last_word = re.split(r"[\s_]", column.header)[-1]
    own = own or (last_word if _VOLUME.fullmatch(last_word) else "")
    if units_spelt(own):
        return [own]
    elsewhere = next(filter(None, _units_elsewhere(table, column)), [])
    if _VOLUME.fullmatch(own) and not any(s.lower().startswith(own.lower()) for s in elsewhere):
        return [own]
    only_describes = any(terms.within(own) for terms in (DESCRIPTION, MEAN, EXTREME, FLOW))
    return elsewhere or ([own] if own and not only_describes and not own.isdigit() else [])


def _units_elsewhere(table: RecordTable, column: RecordColumn) -> Iterator[list[str]]:
    """The units that each kind of evidence outside the header gives, from the surest down."""
    lines = _lines_about(table)
    keyed = [found[1].strip() for line in lines for found in _unit_keys(line)]
    keyed = [value for value in keyed + list(_under_unit(table.metadata)) if not is_missing(value)]
    yield [rate.spelling for value in keyed for rate in rates_in(value)]
    codes = (c.sample[0] for c in table.columns if c.variety == 1 and PARAMETER.within(c.header))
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


def _lines_about(table: RecordTable) -> list[str]:
    """The metadata, and any column that says the same in every row."""
    mark = " " if table.grid.delimiter == " " else "\t"
    lines = [mark.join(filter(None, cells))[:LONGEST_TEXT] for cells in table.metadata]
    texts = [column for column in table.columns if column.kind is not CellKind.NUMBER]
    lines += [column.sample[0] for column in texts if column.variety == 1]
    # The unit, or all the metadata, may stand in the headers of flags or of nothing.
    return lines + [c.header for c in texts if rates_in(c.header) or c.kind is CellKind.BLANK]


def _unit_keys(line: str) -> Iterator[re.Match[str]]:
    """The keys in a line that give a unit, as "Unit: l/s" does and "Area unit: km2" does not."""
    for found in _KEYED.finditer(line):
        if not OTHER_QUANTITY.make_up(" ".join(line[: found.start()].split()[-1:])):
            yield found


def _under_unit(lines: Sequence[Sequence[str]]) -> Iterator[str]:
    """The cells under a last header such as Unit, where the metadata form a small table."""
    for headers, values in pairwise(lines):
        if len(headers) > 1 and UNIT.make_up(headers[-1]) and len(values) >= len(headers):
            yield values[len(headers) - 1]


def _unit_after_flow(line: str) -> str:
    """The unit of depth or volume that follows a word for flow, as in "Runoff [mm]"."""
    found = re.search(rf"(\w+)\s(?:[(\[]|in )({VOLUME_OR_DEPTH})(?![\w/])", line)
    return found[2] if found and FLOW.within(found[1]) else ""


def _check_subject(table: RecordTable, column: RecordColumn) -> None:
    """Refuses a record with no unit if it speaks only of something else, such as levels."""
    if FLOW.within(column.header) or table.chosen("flow"):
        return
    lines = [line.replace("\t", " ") for line in _lines_about(table)]
    lines = [line for line in lines if PARAMETER.within(line)] or lines
    other = next(filter(OTHER_MEASURE.within, lines), None)
    if other and not any(map(FLOW.within, lines)):
        cause = f"the record seems not to be of flows, as it says {other.strip('# ')[:60]!r}."
        raise table.error(f"{cause} If it is, pass ", table.option("flow[m3/s]", column), ".")

"""The keys of a chart's file, after the header that all figures share."""

from collections.abc import Mapping
from typing import Literal

from msgspec import field

from nomogen.errors import NomogenError
from nomogen.hydro.rules import rule
from nomogen.relations.relation import Selection
from nomogen.relations.schema import Entry, Finite, Positive, SelectionEntry

# A number, a list of numbers, or the id of a rule that gives them.
CurveValues = Finite | tuple[Finite, ...] | str
Range = tuple[Positive, Positive]


class CurveEntry(Entry, frozen=True, kw_only=True):
    relation: str
    name: str = ""
    hold: dict[str, CurveValues] = field(default_factory=dict)
    data: SelectionEntry | None = None
    across: SelectionEntry | Range | str | None = None
    points: bool | None = None
    band: bool | None = None
    note: bool = False
    faint: bool = False
    no_value: str = ""


class PanelEntry(Entry, frozen=True, kw_only=True):
    title: str
    curves: tuple[str, ...]
    x_range: Range | None = None
    y_range: Range | None = None


class ChartEntry(Entry, frozen=True, kw_only=True):
    subject: str = ""
    x_range: Range | None = None
    y_range: Range | None = None
    units: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


class CurvesEntry(ChartEntry, frozen=True, kw_only=True):
    form: Literal["curves", "agreement"] | None = None
    relation: str = ""
    curves: tuple[str | CurveEntry, ...] = ()
    x: str = ""
    x_name: str = ""
    points: bool = True
    band: bool = True
    markers: Literal["curve", "maker", "kind", "period"] = "curve"
    periods: tuple[int, ...] = ()
    names: bool = False
    panels: tuple[PanelEntry, ...] = ()


class BoundaryEntry(ChartEntry, frozen=True, kw_only=True):
    form: Literal["boundary"]
    x: str
    y: str
    x_range: Range
    y_range: Range
    through: tuple[str, ...]
    where: str
    equals: Positive | str
    hold: dict[str, CurveValues] = field(default_factory=dict)
    above: str = ""
    below: str = ""


def numbers(values: CurveValues) -> tuple[float, ...]:
    if isinstance(values, str):
        return rule(values).values
    return values if isinstance(values, tuple) else (values,)


def held_cases(hold: Mapping[str, CurveValues]) -> list[dict[str, float]]:
    """One case for each value of the one quantity that has several.

    >>> held_cases({"head": 5.0, "flow": (1.0, 2.0)})
    [{'head': 5.0, 'flow': 1.0}, {'head': 5.0, 'flow': 2.0}]
    """
    lists = {name: numbers(values) for name, values in hold.items()}
    lengths = sorted(len(values) for values in lists.values())
    if 0 in lengths or any(length > 1 for length in lengths[:-1]):
        raise NomogenError("at hold: give each quantity one value; only one may have a list.")
    cases = range(max(lengths, default=1))
    return [{name: values[case % len(values)] for name, values in lists.items()} for case in cases]


def rising(span: tuple[float, ...], key: str) -> tuple[float, float]:
    if len(span) != 2 or span[0] >= span[1]:
        raise NomogenError(f"at {key}: a range is two numbers that rise, as [low, high].")
    return span[0], span[1]


def selection(entry: SelectionEntry) -> Selection:
    return Selection(entry.table, entry.years, entry.makers)

"""The keys of a chart's file, apart from its header. docs/chart-files.md explains each."""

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
    """One table in `curves`: a relation, and how to draw it."""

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
    """One table in `panels`. `curves` are the ids of the relations that the panel shows."""

    title: str
    curves: tuple[str, ...]
    x_range: Range | None = None
    y_range: Range | None = None


class ChartEntry(Entry, frozen=True, kw_only=True):
    """The keys that charts of curves and boundaries share."""

    subject: str = ""
    x_range: Range | None = None
    y_range: Range | None = None
    units: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


class CurvesEntry(ChartEntry, frozen=True, kw_only=True):
    """The file of a chart of curves, or of built values against estimated ones."""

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
    """The file of a chart of the line along which the product `where` has the value `equals`."""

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
    """The numbers that a key gives, whether as one number, as a list or as the id of a rule."""
    if isinstance(values, str):
        return rule(values).values
    return values if isinstance(values, tuple) else (values,)


def held_cases(hold: Mapping[str, CurveValues]) -> list[dict[str, float]]:
    """The values that are held for each curve. Only one quantity may have several.

    >>> held_cases({"head": 5.0, "flow": (1.0, 2.0)})
    [{'head': 5.0, 'flow': 1.0}, {'head': 5.0, 'flow': 2.0}]
    """
    lists = {name: numbers(values) for name, values in hold.items()}
    varied = [name for name, values in lists.items() if len(values) > 1]
    if not all(lists.values()) or len(varied) > 1:
        raise NomogenError("at hold: give each quantity one value; only one may have a list.")
    first_case = {name: values[0] for name, values in lists.items()}
    if not varied:
        return [first_case]
    [name] = varied
    return [{**first_case, name: value} for value in lists[name]]


def checked_range(span: tuple[float, ...], key: str) -> tuple[float, float]:
    """The range given under `key`. It is refused unless it is two numbers that rise."""
    if len(span) != 2 or span[0] >= span[1]:
        raise NomogenError(f"at {key}: a range is two numbers that rise, as [low, high].")
    return span[0], span[1]


def selection(entry: SelectionEntry) -> Selection:
    return Selection(entry.table, entry.years, entry.makers)

"""The table of sizing methods, and of the relations that serve each type of turbine."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal

from msgspec import field

from nomogen.relations.catalogue import DATA, shipped_toml
from nomogen.relations.schema import Entry, validated

EVERY_METHOD = "all"

Rounding = Literal["nearest", "steady", "slower"]
Powerhouse = Literal["horizontal", "propeller", "francis", "impulse"]


@dataclass(frozen=True)
class RouteStage:
    """One relation of a route. `solved_for` is empty where it gives its own output."""

    relation: str
    solved_for: str = ""


@dataclass(frozen=True, eq=False)
class Method:
    """A way from head and duty to diameter and speed, with a route of relations for each type.

    data/methods.toml explains `rounding` and `usual_practice`. An `unconverted` method gives
    kilowatts to formulas for horsepower, only to reproduce a published example. `notes` has the
    note that is printed for each type.
    """

    id: str
    title: str
    source: str
    routes: Mapping[str, tuple[RouteStage, ...]]
    rounding: Rounding
    usual_practice: bool
    unconverted: bool
    notes: Mapping[str, str]


class TypeEntry(Entry, frozen=True, kw_only=True):
    """The ids of the relations and rules for one type. data/methods.toml explains each key."""

    method: str
    built: str = ""
    efficiency: str = ""
    usual_speed: str = ""
    fastest: str = ""
    most_jets: str = ""
    one_jet: tuple[str, ...] = ()
    specific_speeds: str = ""
    geared_below: str = ""
    standard_diameters: str = ""
    sigma: str = ""
    datum: str = ""
    runaway: str = ""
    runaway_limit: str = ""
    head_range: str = ""
    passages: tuple[str, ...] = ()
    spiral_case: bool = False
    powerhouse: Powerhouse | None = None
    head_limit: str = ""


class _MethodEntry(Entry, frozen=True, kw_only=True):
    """A method as it is written in the file. `note` serves any type that has none in `notes`."""

    title: str
    source: str
    routes: dict[str, tuple[str, ...]]
    rounding: Rounding = "nearest"
    usual_practice: bool = False
    unconverted: bool = False
    note: str = ""
    notes: dict[str, str] = field(default_factory=dict)


class _MethodsFile(Entry, frozen=True, kw_only=True):
    efficiency: str
    types: dict[str, TypeEntry]
    methods: dict[str, _MethodEntry]


@cache
def methods() -> Mapping[str, Method]:
    """Every method, by its id."""
    return {name: _method(name, entry) for name, entry in _file().methods.items()}


@cache
def methods_for(turbine: str) -> tuple[Method, ...]:
    """The methods that are fit to size this type with, its default first.

    >>> [method.id for method in methods_for("kaplan")]
    ['built', 'em20', 'de-siervo']
    """
    usable = [m for m in methods().values() if turbine in m.routes and not m.unconverted]
    return tuple(sorted(usable, key=lambda method: method.id != type_entry(turbine).method))


def type_entry(turbine: str) -> TypeEntry:
    return _file().types[turbine]


def efficiency_rule(turbine: str | None) -> str:
    """The id of the rule that gives the efficiency assumed where none is known."""
    if turbine and type_entry(turbine).efficiency:
        return type_entry(turbine).efficiency
    return _file().efficiency


@cache
def _file() -> _MethodsFile:
    return validated(shipped_toml(DATA / "methods.toml"), _MethodsFile)


def _method(name: str, entry: _MethodEntry) -> Method:
    """Make a method from its entry. A stage is written as "RELATION" or "RELATION for QUANTITY"."""
    routes = {
        turbine: tuple(RouteStage(*stage.split(" for ")) for stage in stages)
        for turbine, stages in entry.routes.items()
    }
    notes = {turbine: entry.notes.get(turbine, entry.note) for turbine in routes}
    return Method(
        id=name,
        title=entry.title,
        source=entry.source,
        routes=routes,
        rounding=entry.rounding,
        usual_practice=entry.usual_practice,
        unconverted=entry.unconverted,
        notes=notes,
    )

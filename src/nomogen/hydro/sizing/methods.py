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
    """A way from head and duty to diameter and speed, with a route for each type."""

    id: str
    title: str
    source: str
    routes: Mapping[str, tuple[RouteStage, ...]]
    rounding: Rounding
    usual_practice: bool
    unconverted: bool
    notes: Mapping[str, str]


class TypeEntry(Entry, frozen=True, kw_only=True):
    """Its keys are explained in data/methods.toml."""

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
    """`note` is for every type, and `notes` for each."""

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
    return {name: _method(name, entry) for name, entry in _file().methods.items()}


@cache
def methods_for(turbine: str) -> tuple[Method, ...]:
    """Those fit to size this type with, its default first.

    >>> [method.id for method in methods_for("kaplan")]
    ['built', 'em20', 'de-siervo']
    """
    usable = [m for m in methods().values() if turbine in m.routes and not m.unconverted]
    return tuple(sorted(usable, key=lambda method: method.id != type_entry(turbine).method))


def type_entry(turbine: str) -> TypeEntry:
    return _file().types[turbine]


def efficiency_rule(turbine: str | None) -> str:
    """The id of the rule that gives the efficiency assumed where none is known."""
    return (turbine and type_entry(turbine).efficiency) or _file().efficiency


@cache
def _file() -> _MethodsFile:
    return validated(shipped_toml(DATA / "methods.toml"), _MethodsFile)


def _method(name: str, entry: _MethodEntry) -> Method:
    routes = {
        turbine: tuple(RouteStage(*stage.split(" for ")) for stage in stages)
        for turbine, stages in entry.routes.items()
    }
    notes = {turbine: entry.notes.get(turbine, entry.note) for turbine in routes}
    manner = (entry.rounding, entry.usual_practice, entry.unconverted)
    return Method(name, entry.title, entry.source, routes, *manner, notes)

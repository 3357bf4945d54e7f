"""How far each way of sizing a runner misses the units that were built."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from nomogen.errors import unknown
from nomogen.hydro.sizing import Method, estimate, methods
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import sample
from nomogen.relations.fitting import fit_power_law
from nomogen.relations.relation import Relation
from nomogen.relations.units import Array

# The published D(P/H) of each type whose units are known. Its units are the ones judged.
_PUBLISHED = {"bulb": "kw-25", "tubular": "kw-41", "crossflow": "kw-55"}
ASSESSED = tuple(_PUBLISHED)

_REFIT = "refit"
_FITTED = ("diameter", "power", "head")


@dataclass(frozen=True)
class Errors:
    """The size of the error as a fraction of the built value, and the share within 10 %."""

    count: int
    median: float
    percentile_90: float
    within_10: float


@dataclass(frozen=True)
class RefitComparison:
    """The published D(P/H) against separate exponents fitted without the plant being judged."""

    published: Errors
    refit: Errors

    @property
    def wins(self) -> bool:
        return self.refit.median < self.published.median


@dataclass(frozen=True)
class MethodError:
    """`left_out` is true where each plant's diameter came from a fit to the other plants."""

    method: Method
    relations: tuple[Relation, ...]
    diameter: Errors
    speed: Errors
    left_out: bool


@dataclass(frozen=True, eq=False)
class Units:
    plants: tuple[str, ...]
    values: Mapping[str, Array]


def errors(estimated: Array, built: Array) -> Errors:
    """
    >>> errors(np.array([1.0, 2.5, 2.0]), np.array([1.0, 2.0, 4.0])).median
    0.25
    """
    sizes = np.abs(estimated / built - 1)
    median, percentile_90 = np.percentile(sizes, [50, 90]).tolist()
    return Errors(len(sizes), median, percentile_90, float(np.mean(sizes <= 0.1)))


@cache
def refit_trial(turbine: str) -> RefitComparison:
    """Judged on every sound unit behind the published equation."""
    units = sound_units(_published(turbine), _FITTED)
    built = units.values["diameter"]
    published = _published(turbine).evaluate(units.values)
    return RefitComparison(
        errors(published, built), errors(_left_out_diameters(turbine, units), built)
    )


@cache
def method_errors(turbine: str) -> tuple[MethodError, ...]:
    """Every method for the type, from head, power and flow, with its speed not rounded.

    All are judged on the same units: those whose flow and speed are known and sound too.
    """
    units = sound_units(_published(turbine), (*_FITTED, "flow", "speed"))
    return tuple(_judged(m, turbine, units) for m in methods().values() if turbine in m.routes)


def _judged(method: Method, turbine: str, units: Units) -> MethodError:
    estimated = estimate(turbine, method.id, units.values)
    left_out = method.id == _REFIT
    diameters = _left_out_diameters(turbine, units) if left_out else estimated["diameter"]
    ids = dict.fromkeys(stage.relation for stage in method.routes[turbine])
    relations = (catalogue().relation(name) for name in ids)
    return MethodError(
        method,
        tuple(relation for relation in relations if relation.nature != "definition"),
        errors(diameters, units.values["diameter"]),
        errors(estimated["speed"], units.values["speed"]),
        left_out,
    )


def left_out_fits(known: Units, judged: Units, fitted: Sequence[str]) -> Array:
    """The first of `fitted` from the rest, for each unit that is judged.

    Whole plants are left out, for a twin unit left in would give the answer away.
    """
    answers = np.empty(len(judged.plants))
    for plant in dict.fromkeys(judged.plants):
        others, own = np.array(known.plants) != plant, np.array(judged.plants) == plant
        answer, *duty = (known.values[name][others] for name in fitted)
        fit = fit_power_law(answer, duty)
        answers[own] = fit.predict([judged.values[name][own] for name in fitted[1:]])
    return answers


def sound_units(relation: Relation, quantities: Sequence[str]) -> Units:
    """Those behind the relation for which all the quantities are known."""
    behind = relation.data
    assert behind is not None
    found = sample(catalogue(), catalogue().table(behind.table).select(behind), quantities)
    plants = (row.plant for row, sound in zip(found.rows, found.sound, strict=True) if sound)
    return Units(tuple(plants), found.sound_values())


def _left_out_diameters(turbine: str, judged: Units) -> Array:
    return left_out_fits(sound_units(_published(turbine), _FITTED), judged, _FITTED)


def _published(turbine: str) -> Relation:
    if turbine not in _PUBLISHED:
        raise unknown("type with built units", turbine, _PUBLISHED)
    return catalogue().relation(_PUBLISHED[turbine])

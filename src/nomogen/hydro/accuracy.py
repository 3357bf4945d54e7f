"""The error of each sizing method against built bulb, tubular and cross-flow units.

The error for one unit is |estimated / built − 1|. A law that we fit ourselves is judged on each
plant by a fit to all the other plants, so that it is never tested on its own data.
"""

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

_REFIT = "refit"  # the id of the method that uses our own fit of the diameter
_FITTED = ("diameter", "power", "head")  # that fit gives the first from the other two


@dataclass(frozen=True)
class Errors:
    """A summary of the errors for `count` units, each as a fraction of the built value.

    `within_10` is the share of the units whose error is 10 % or less.
    """

    count: int
    median: float
    percentile_90: float
    within_10: float


@dataclass(frozen=True)
class RefitComparison:
    """The errors in diameter of the published law D = c (P/H)^a, and of the refit D = c P^a H^b."""

    published: Errors
    refit: Errors

    @property
    def wins(self) -> bool:
        """Whether the refit has the smaller median error."""
        return self.refit.median < self.published.median


@dataclass(frozen=True)
class MethodError:
    """The errors of one method in diameter and in speed, and the regressions that it uses.

    `left_out` is true where each plant's diameter came from a fit to the other plants.
    """

    method: Method
    relations: tuple[Relation, ...]
    diameter: Errors
    speed: Errors
    left_out: bool


@dataclass(frozen=True, eq=False)
class Units:
    """Built units as columns. `plants` and each array in `values` have one entry for each unit."""

    plants: tuple[str, ...]
    values: Mapping[str, Array]


def errors(estimated: Array, built: Array) -> Errors:
    """Summarise the errors |estimated / built − 1|.

    >>> errors(np.array([1.0, 2.5, 2.0]), np.array([1.0, 2.0, 4.0])).median
    0.25
    """
    sizes = np.abs(estimated / built - 1)
    median, percentile_90 = np.percentile(sizes, [50, 90]).tolist()
    return Errors(len(sizes), median, percentile_90, float(np.mean(sizes <= 0.1)))


@cache
def refit_trial(turbine: str) -> RefitComparison:
    """Compare the refit with the published equation, on every sound unit behind that equation."""
    units = sound_units(_published(turbine), _FITTED)
    built = units.values["diameter"]
    published = _published(turbine).evaluate(units.values)
    return RefitComparison(
        errors(published, built), errors(_left_out_diameters(turbine, units), built)
    )


@cache
def method_errors(turbine: str) -> tuple[MethodError, ...]:
    """The errors of every method for the type, from head, power and flow. Speeds are not rounded.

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
    """Estimate a quantity for each `judged` unit, by a power law fitted without its plant.

    `fitted` names the quantity, and then those from which it is estimated. For each plant, the law
    is fitted to the `known` units of all other plants. The whole plant is left out, because a twin
    unit that stayed in the fit would give the answer away.
    """
    output, *inputs = fitted
    estimates = np.empty(len(judged.plants))
    for plant in dict.fromkeys(judged.plants):
        elsewhere = np.array(known.plants) != plant
        here = np.array(judged.plants) == plant
        fit = fit_power_law(
            known.values[output][elsewhere], [known.values[name][elsewhere] for name in inputs]
        )
        estimates[here] = fit.predict([judged.values[name][here] for name in inputs])
    return estimates


def sound_units(relation: Relation, quantities: Sequence[str]) -> Units:
    """The units behind the relation for which all the quantities are known, and none is suspect."""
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

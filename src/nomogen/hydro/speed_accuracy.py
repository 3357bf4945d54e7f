"""The error of each sizing method in the speed of built Francis, Kaplan and Pelton units."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from nomogen.hydro.accuracy import Errors, Units, errors, left_out_fits, sound_units
from nomogen.hydro.sizing import Method, estimate, methods_for
from nomogen.hydro.sizing.methods import type_entry
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import scatter_about
from nomogen.relations.units import Array

ASSESSED = ("francis", "kaplan", "pelton")
_FITTED = ("speed", "head", "power")


@dataclass(frozen=True)
class SpeedError:
    """The errors in speed of one method.

    `in_range` is the share of the units that are inside its ±1σ range, or None if it gives none.
    """

    method: Method
    speed: Errors
    in_range: float | None


@cache
def speed_errors(turbine: str) -> tuple[SpeedError, ...]:
    """The errors of each method for the type, the default method first.

    The usual speed and its ±1σ range are both found without the plant that is being judged.
    """
    units = sound_units(catalogue().relation(type_entry(turbine).usual_speed), _FITTED)
    usual = left_out_fits(units, units, _FITTED)
    judged = _of_the_type(turbine, units)
    built = units.values["speed"]
    found = []
    for method in methods_for(turbine):
        speeds = estimate(turbine, method.id, units.values, usual)["speed"]
        inside = _in_range(units, speeds)[judged].mean() if method.usual_practice else None
        found.append(SpeedError(method, errors(speeds[judged], built[judged]), inside))
    return tuple(found)


def _of_the_type(turbine: str, units: Units) -> list[bool]:
    """Whether each unit is really of this type. The fit of Kaplan speed includes tubular units."""
    if turbine != "kaplan":
        return [True for _ in units.plants]
    tubular_plants = {row.plant for row in catalogue().table("tubular").rows}
    return [plant not in tubular_plants for plant in units.plants]


def _in_range(units: Units, speeds: Array) -> Array:
    """1 for each unit whose speed is inside the ±1σ range of its estimate, and 0 for the rest.

    It is inside if |ln(built / estimated)| ≤ ln f, where f is the scatter factor of the units at
    all other plants.
    """
    built, plants = units.values["speed"], np.array(units.plants)
    factors = [scatter_about(built[plants != p], speeds[plants != p]).factor for p in plants]
    return np.asarray(np.abs(np.log(built / speeds)) <= np.log(factors), dtype=float)

"""The built units most like a site."""

from functools import cache

import numpy as np

from nomogen.hydro.sizing.methods import type_entry
from nomogen.relations.built import BuiltUnit
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import sample
from nomogen.relations.units import Array


def nearest_units(turbine: str, head: float, power: float, count: int = 3) -> tuple[BuiltUnit, ...]:
    """The sound built units of a type that are nearest in the logarithms of head and power.

    The nearest comes first, and each is from a different plant.

    >>> nearest_units("bulb", 12.1, 54_000)[0].values["diameter"]
    7.4
    """
    table = type_entry(turbine).built
    if not table:
        return ()
    rows, points = _sound_points(table)
    offsets = points - np.log([head, power])
    distances = np.hypot(offsets[:, 0], offsets[:, 1])
    plants: dict[str, BuiltUnit] = {}
    for index in np.argsort(distances, kind="stable"):
        if len(plants) == count:
            break
        plants.setdefault(rows[index].plant, rows[index])
    return tuple(plants.values())


@cache
def _sound_points(table: str) -> tuple[list[BuiltUnit], Array]:
    """The units of a table that can be compared, and the (ln head, ln power) of each.

    A unit needs a sound speed, and also a sound diameter if the table gives diameters.
    """
    built = catalogue().table(table)
    known = ["head", "power", "speed"]
    if built.has("diameter"):
        known.append("diameter")
    units = sample(catalogue(), built, known)
    values = units.sound_values()
    rows = [row for row, sound in zip(units.rows, units.sound, strict=True) if sound]
    return rows, np.log(np.column_stack([values["head"], values["power"]]))

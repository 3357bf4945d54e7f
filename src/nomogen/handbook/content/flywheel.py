"""Printing a formula for the flywheel effect GD², which the catalogue treats as an inertia."""

from dataclasses import replace

from nomogen.relations.relation import Relation
from nomogen.relations.units import UNITS


def as_printed(relation: Relation) -> Relation:
    """Return the relation with GD² as its answer, if that is what its formula gives.

    GD² uses the diameter where the moment of inertia uses the radius, so it is four times as
    large, and the symbol of inertia would be wrong. Any other relation is returned unchanged.
    """
    inertia = relation.output
    if relation.unit_of(inertia) != UNITS["GD2"]:
        return relation
    effect = replace(inertia, name="Flywheel effect", symbol="GD²")
    return replace(relation, output=effect, units={**relation.units, effect.id: UNITS["t m2"]})

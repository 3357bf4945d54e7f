"""A type's default route, and what follows from it, as relations of power and head alone.

Sizing works through a chain of relations with numbers. Here the same chain is worked through with
formulas: each is put into the next, so that every result can be drawn against power and head.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from nomogen.errors import NomogenError, unknown
from nomogen.hydro.sizing.duty import usual_efficiency
from nomogen.hydro.sizing.jets import high_head_factor, jet_specific_speed
from nomogen.hydro.sizing.methods import methods_for, type_entry
from nomogen.hydro.sizing.plans import plan_for
from nomogen.hydro.sizing.routes import route_scatter
from nomogen.hydro.sizing.site import Site
from nomogen.hydro.sizing.solving import Solver, solver
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.catalogue import catalogue
from nomogen.relations.evidence import data_ranges, scatter
from nomogen.relations.formula import Formula, Symbol, number, variables
from nomogen.relations.relation import Relation
from nomogen.relations.substitution import composed

DUTY = ("power", "head")
USUAL_SPEED, HEAD_FACTOR = "usual_speed", "head_factor"
ATMOSPHERE = "arndt-atmosphere"

_SETTING = (ATMOSPHERE, "vapour-head", "arndt-37")


class DesignRoute(NamedTuple):
    """The relations of a route, by the id of their output, and the values that they assume.

    The speed is not rounded to a synchronous one, and an impulse wheel has one jet.
    """

    relations: Mapping[str, Relation]
    assumed: Mapping[str, float]


def design_route(turbine: str, then: Sequence[str] = ()) -> DesignRoute:
    """The relations for the type's diameter, speed, sigma, setting and water passages.

    `then` names more relations of the catalogue, which are worked through after those.

    >>> round(design_route("bulb").relations["speed"](power=1200, head=4.5), 1)
    163.0
    """
    if turbine not in TYPE_NAMES:
        raise unknown("type", turbine, TYPE_NAMES)
    entry, method = type_entry(turbine), methods_for(turbine)[0]
    assumed = _assumed_values(turbine)
    formulas: dict[str, Formula] = {name: Symbol(name) for name in DUTY}
    formulas |= {name: number(value) for name, value in assumed.items()}
    if entry.most_jets:
        formulas["jets"] = number(1.0)
        formulas["jet_specific_speed"] = number(jet_specific_speed(turbine, method, head=1.0))

    plan = plan_for(turbine, method)
    route = (solver("power", "flow"), *plan.before, *plan.after)
    cavitation = (entry.sigma, *_SETTING) if entry.sigma else ()
    later = [solver(name) for name in (*cavitation, *entry.passages, *then)]
    found = {}
    for solving in (*route, *later):
        if missing := [name for name in solving.inputs if name not in formulas]:
            raise NomogenError(
                f"{solving.relation.id} needs {missing[0]}, which nothing before it gives."
            )
        name = solving.quantity.id
        formulas[name] = composed(solving.terms, formulas)
        if variables(formulas[name]):
            found[name] = _from_the_duty(solving, formulas[name], turbine, solving in route)
    if "speed_ratio" in found:
        # The diameter follows from the speed ratio by definition, so it cites the ratio's source.
        ratio = found["speed_ratio"]
        found["diameter"] = replace(
            found["diameter"], source=ratio.source, place=ratio.place, nature=ratio.nature
        )
    if entry.most_jets and entry.usual_speed:
        found[USUAL_SPEED] = _usual_speed(entry.usual_speed)
        found[HEAD_FACTOR] = _head_factor()
    return DesignRoute(found, assumed)


def _assumed_values(turbine: str) -> dict[str, float]:
    """The type's usual efficiency. A setting also needs the default altitude and temperature."""
    assumed = {"efficiency": usual_efficiency(turbine)}
    if type_entry(turbine).sigma:
        defaults = Site(head=1.0, power=1.0)
        assumed |= {"altitude": defaults.altitude, "temperature": defaults.temperature}
    return assumed


def _from_the_duty(solving: Solver, formula: Formula, turbine: str, on_route: bool) -> Relation:
    """One step of the chain as a relation of its own, with `formula` in power and head.

    A step `on_route` takes the built units behind the route's first regression, if they can show
    the scatter of the whole chain. A later step keeps its own units and its own scatter.
    """
    own, name = solving.relation, solving.quantity.id
    first = _first_regression(turbine)
    if on_route:
        band = None
        data = first.data if first and _is_measured(turbine, name) else None
    else:
        band = scatter(catalogue(), own)
        data = own.data
    limits = _ranges_of(own, [name])
    if first:
        limits |= _ranges_of(first, DUTY)
    return replace(
        own,
        id=f"{turbine}-design-{name}",
        output=solving.quantity,
        inputs=tuple(catalogue().quantity(n) for n in DUTY if n in variables(formula)),
        formula=formula,
        units={},
        r2=None,
        count=None,
        period=None,
        deviation=own.deviation if name == "sigma" else None,
        scatter_factor=band.factor if band else None,
        data=data,
        limits=limits,
        using=(),
    )


def _first_regression(turbine: str) -> Relation | None:
    """The first relation of the default route that has built units behind it."""
    plan = plan_for(turbine, methods_for(turbine)[0])
    return next((solving.relation for solving in plan.before if solving.relation.data), None)


def _is_measured(turbine: str, quantity: str) -> bool:
    """Whether the built units behind the default route have values of this quantity."""
    if quantity == "diameter":
        return route_scatter(turbine, methods_for(turbine)[0].id) is not None
    return quantity in ("speed", "specific_speed")


def _ranges_of(relation: Relation, names: Sequence[str]) -> dict[str, tuple[float, float]]:
    ranges = data_ranges(catalogue(), relation)
    return {name: span for name, span in ranges.items() if name in names}


def _usual_speed(relation_id: str) -> Relation:
    """The usual speed of built wheels, by which the number of jets is chosen."""
    usual = catalogue().relation(relation_id)
    speed = replace(usual.output, id=USUAL_SPEED, name="Usual speed", symbol="N_u")
    band = scatter(catalogue(), usual)
    return replace(usual, output=speed, data=None, scatter_factor=band.factor if band else None)


def _head_factor() -> Relation:
    """The factor by which a high head lowers the speed of a wheel."""
    term, rule = high_head_factor()
    pure_number = catalogue().quantity("jets")
    factor = replace(pure_number, id=HEAD_FACTOR, name="Factor for a high head", symbol="k")
    return Relation(
        id=HEAD_FACTOR,
        title=factor.name,
        output=factor,
        inputs=(catalogue().quantity("head"),),
        formula=composed((term,), {}),
        source=catalogue().source(rule.citation),
        nature="rule",
    )

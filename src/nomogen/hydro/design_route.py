"""A type's default route, and what follows from it, as relations of power and head alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from nomogen.errors import NomogenError, unknown
from nomogen.hydro.sizing.duty import usual_efficiency
from nomogen.hydro.sizing.jets import jet_specific_speed, slimming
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
    """`relations` are by output. The speed is not rounded, and a wheel has one jet."""

    relations: Mapping[str, Relation]
    assumed: Mapping[str, float]


def design_route(turbine: str, then: Sequence[str] = ()) -> DesignRoute:
    """With the type's sigma, setting and passages, and `then` these relations of the catalogue.

    >>> round(design_route("bulb").relations["speed"](power=1200, head=4.5), 1)
    163.0
    """
    if turbine not in TYPE_NAMES:
        raise unknown("type", turbine, TYPE_NAMES)
    entry, method = type_entry(turbine), methods_for(turbine)[0]
    plan, usual = plan_for(turbine, method), Site(head=1.0, power=1.0)
    assumed = {"efficiency": usual_efficiency(turbine)}
    assumed |= {"altitude": usual.altitude, "temperature": usual.temperature} if entry.sigma else {}
    jet = (
        {"jets": 1.0, "jet_specific_speed": jet_specific_speed(turbine, method, 1.0)}
        if entry.most_jets
        else {}
    )
    values: dict[str, Formula] = {name: Symbol(name) for name in DUTY}
    values |= {name: number(value) for name, value in (assumed | jet).items()}

    route = (solver("power", "flow"), *plan.before, *plan.after)
    beyond = (*((entry.sigma, *_SETTING) if entry.sigma else ()), *entry.passages, *then)
    found = {}
    for solving in (*route, *map(solver, beyond)):
        if missing := [name for name in solving.inputs if name not in values]:
            raise NomogenError(
                f"{solving.relation.id} needs {missing[0]}, which nothing before it gives."
            )
        name = solving.quantity.id
        values[name] = composed(solving.terms, values)
        if variables(values[name]):
            found[name] = _from_the_duty(solving, values[name], turbine, solving in route)
    if "speed_ratio" in found:  # it is all that the diameter rests on, beside the speed
        ratio = found["speed_ratio"]
        found["diameter"] = replace(
            found["diameter"], source=ratio.source, place=ratio.place, nature=ratio.nature
        )
    return DesignRoute(found | dict(_of_jets(turbine)), assumed)


def _from_the_duty(solving: Solver, formula: Formula, turbine: str, on_route: bool) -> Relation:
    """Its scatter is that of the whole chain, wherever built units can show that."""
    own, method, name = solving.relation, methods_for(turbine)[0], solving.quantity.id
    fitted = (each.relation for each in plan_for(turbine, method).before if each.relation.data)
    first = next(fitted, None)
    band = None if on_route else scatter(catalogue(), own)
    is_measured = name in ("speed", "specific_speed") or (
        name == "diameter" and route_scatter(turbine, method.id)
    )
    limits = {n: span for n, span in data_ranges(catalogue(), own).items() if n == name}
    limits |= (
        {n: span for n, span in data_ranges(catalogue(), first).items() if n in DUTY}
        if first
        else {}
    )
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
        data=(first.data if first and is_measured else None) if on_route else own.data,
        limits=limits,
        using=(),
    )


def _of_jets(turbine: str) -> Iterator[tuple[str, Relation]]:
    """What chooses the number of jets, and what slows a wheel at a high head."""
    entry = type_entry(turbine)
    if entry.most_jets and entry.usual_speed:
        usual = catalogue().relation(entry.usual_speed)
        speed = replace(usual.output, id=USUAL_SPEED, name="Usual speed", symbol="N_u")
        band = scatter(catalogue(), usual)
        yield (
            USUAL_SPEED,
            replace(usual, output=speed, data=None, scatter_factor=band.factor if band else None),
        )
        term, rule = slimming()
        factor = replace(
            catalogue().quantity("jets"), id=HEAD_FACTOR, name="Factor for a high head", symbol="k"
        )
        head = catalogue().quantity("head")
        formula = composed((term,), {})
        yield (
            HEAD_FACTOR,
            Relation(
                HEAD_FACTOR,
                factor.name,
                factor,
                (head,),
                formula,
                catalogue().source(rule.citation),
                nature="rule",
            ),
        )

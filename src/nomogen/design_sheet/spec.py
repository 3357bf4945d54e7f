"""What a design sheet solves: the route of its turbine type, as relations of power and head."""

from collections.abc import Mapping
from functools import lru_cache

from nomogen.errors import NomogenError, unknown
from nomogen.figure_spec import FigureSpec, NomographEntry
from nomogen.hydro.design_route import DesignRoute, design_route
from nomogen.nomograph.spec import AlternativeInput, ProblemSpec
from nomogen.relations.schema import validated

# A route is slow to compose, and the spec and the notes of a sheet both need it.
_cached_route = lru_cache(maxsize=16)(design_route)


def route_of(entry: NomographEntry) -> DesignRoute:
    """The relations that a sheet may show, and the values that they assume."""
    return _cached_route(entry.design, entry.then)


def problem_spec(figure: FigureSpec) -> ProblemSpec:
    """The spec of a design sheet, whose `solve` names results of the route by their quantity."""
    entry = validated(figure.body, NomographEntry)
    route = route_of(entry)
    for name in entry.solve:
        if name not in route.relations:
            raise NomogenError(f"at solve: {unknown('result', name, route.relations)}")

    def power_from_flow(values: Mapping[str, float]) -> float:
        return float(figure.catalogue.relation("power").evaluate({**values, **route.assumed}))

    return ProblemSpec(
        figure,
        entry,
        relations=tuple(route.relations[name] for name in entry.solve),
        # A sheet with no room for the setting gives it no range. The notes then give its formula.
        unscaled=() if "setting" in entry.ranges else ("setting",),
        allows_off_scale=True,
        always_shares_lines=True,
        alternative=AlternativeInput(
            "flow", replaces="power", other_input="head", solve=power_from_flow
        ),
    )

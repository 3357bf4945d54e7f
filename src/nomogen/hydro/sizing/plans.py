"""A method's route for one type, made ready to run."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from nomogen.hydro.sizing.methods import Method
from nomogen.hydro.sizing.solving import Solver, solver


@dataclass(frozen=True)
class Plan:
    """The solvers of a route, split at the point where the speed is made synchronous.

    Those `before` it give the trial speed, `poles` gives the number of poles from that, and those
    `after` it work with the chosen speed.
    """

    before: tuple[Solver, ...]
    poles: Solver
    after: tuple[Solver, ...]

    def trial_speed(self, known: Mapping[str, float]) -> float:
        """The speed (rpm) that the route gives before rounding. Nothing is recorded."""
        values = dict(known)
        for solving in self.before:
            values[solving.quantity.id] = solving(values)
        return values["speed"]


@cache
def plan_for(turbine: str, method: Method) -> Plan:
    """The plan of the method's route for this type. Every route has a step for the poles."""
    solvers = tuple(
        solver(stage.relation, stage.solved_for, method.unconverted)
        for stage in method.routes[turbine]
    )
    at = next(n for n, solving in enumerate(solvers) if solving.quantity.id == "poles")
    return Plan(solvers[:at], solvers[at], solvers[at + 1 :])

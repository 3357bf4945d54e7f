"""A calculation in progress. It applies relations, and warns where one is taken beyond its data."""

import math
from collections.abc import Mapping
from functools import cache

from msgspec.structs import replace

from nomogen.english import listed
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing.results import Amount, Drive, Remark, Step
from nomogen.hydro.sizing.solving import Solver, solver
from nomogen.relations.catalogue import catalogue

_NamedValues = tuple[tuple[str, float], ...]
_Ranges = tuple[tuple[str, float, float], ...]  # the id of a quantity, its low end and its high end

# A value this close to the end of a range may print the same as it, so it is not called outside.
_AT_AN_END = 0.002  # relative


class Calculation:
    """The working for one type of turbine at one site.

    `values` has the latest value of each quantity, by id, and each relation takes its inputs from
    there. `results` has the steps by key, in the order of working. `gaps` says why a result is
    missing. `subject` opens each warning, to say which option it is about.
    """

    def __init__(self, values: Mapping[str, float], turbine: str = "", subject: str = "") -> None:
        self.turbine = turbine
        self.drive: Drive = "direct"
        self._subject = subject
        self.values = dict(values)
        self.results: dict[str, Step] = {}
        self.notes: list[Remark] = []
        self.gaps: dict[str, Remark] = {}
        self._warnings: list[Remark] = []
        self._extrapolations: dict[_NamedValues, list[tuple[Solver, _Ranges]]] = {}

    def apply(self, relation_id: str, key: str = "", label: str = "") -> Step:
        """Work out the output of the relation with this id, and record it as `solve` does."""
        return self.solve(solver(relation_id), key, label)

    def solve(self, solving: Solver, key: str = "", label: str = "") -> Step:
        """Work out the solver's quantity from the values so far, and record it as a step.

        The step's `key` and `label` are by default the id and the name of the quantity.
        """
        relation, quantity, values = solving.relation, solving.quantity, self.values
        inputs = {}
        for name in solving.inputs:  # a comprehension costs a call, and this is the busiest line
            inputs[name] = values[name]
        value = values[quantity.id] = solving.compute(*inputs.values())
        if solving.ranges or solving.caution:
            self._check_validity(solving)
        key, label = key or quantity.id, label or quantity.name
        step = Step(key, label, quantity, value, relation.id, solving.citation, relation, inputs)
        self.results[key] = step
        return step

    def adopt(self, rule_id: str, name: str, value: float, key: str = "", label: str = "") -> None:
        """Record a value of the quantity `name` that comes from a rule.

        Later steps use the value, unless it is given a `key` of its own.
        """
        quantity = catalogue().quantity(name)
        if not key:
            self.values[name] = value
        key, label = key or name, label or quantity.name
        self.results[key] = Step(key, label, quantity, value, rule_id, rule(rule_id).citation)

    def decide(self, name: str, value: float, origin: str, how: str) -> None:
        """Record a choice, with `how` it was made in place of a citation."""
        quantity = catalogue().quantity(name)
        self.values[name] = value
        self.results[name] = Step(name, quantity.name, quantity, value, origin, how)

    def bracket(self, key: str, low: float, high: float, basis: str) -> None:
        """Give the step `key` a ±1σ range. `basis` says what the range rests on."""
        self.results[key] = replace(self.results[key], low=low, high=high, range_basis=basis)

    def note(self, template: str, *values: Amount) -> None:
        """Add a note. Each {} in `template` is filled by one of `values`, as in a `Remark`."""
        self.notes.append(Remark(template, values))

    def warn(self, template: str, *values: Amount) -> None:
        """Add a warning, written as for `note`. The subject is put in front of it."""
        self._warnings.append(Remark(f"{self._subject}: {template}", values))

    def expect(self, name: str, rule_id: str, what: str) -> None:
        """Warn unless the quantity is within the range that a rule gives."""
        usual, value = rule(rule_id), self.values[name]
        low, high = usual.values
        if not low <= value <= high:
            words = catalogue().quantity(name).name.lower()
            template = f"{words} {{}} is outside {what} {{}} ({usual.citation})."
            self.warn(template, (name, value), (name, low, high))

    def lacks(self, key: str, reason: str = "no source gives a rule for this type.") -> None:
        """Record that the result `key` cannot be given, and why."""
        self.gaps[key] = Remark(reason)

    def close(self) -> tuple[Remark, ...]:
        """End the calculation, and return all its warnings. Call this only once.

        Relations that are extrapolated because of the same values share one warning.
        """
        for values, extrapolations in self._extrapolations.items():
            names = tuple(name for name, _ in values)
            solvers = tuple(solving for solving, _ in extrapolations)
            spans = [span for _, ranges in extrapolations for span in ranges]
            self.warn(_extrapolated(names, solvers), *values, *spans)
        return tuple(self._warnings)

    def _check_validity(self, solving: Solver) -> None:
        """Warn of a weak relation, and keep for `close` any values that are outside its data."""
        if solving.caution:
            self.warn(f"this rests on {solving.citation}. {solving.caution}")
        missed: list[tuple[str, float, float]] = []
        for span in solving.ranges:
            name, low, high = span
            value = self.values.get(name)
            if value is None or low <= value <= high or _at_an_end(value, low, high):
                continue
            # An answer that is out of range is reported only if all the inputs were in range.
            if not missed or name != solving.quantity.id:
                missed.append(span)
        if missed:
            values = tuple((name, self.values[name]) for name, _, _ in missed)
            self._extrapolations.setdefault(values, []).append((solving, tuple(missed)))


def _at_an_end(value: float, *ends: float) -> bool:
    return any(math.isclose(value, end, rel_tol=_AT_AN_END) for end in ends)


@cache
def _extrapolated(names: tuple[str, ...], solvers: tuple[Solver, ...]) -> str:
    """The template of a warning, with a {} for each value and then for each relation's ranges."""
    values = listed([f"{catalogue().quantity(name).name.lower()} {{}}" for name in names])
    blanks = "; ".join("{}" for _ in names)
    cited = []
    previous_source = None
    for solving in solvers:
        relation = solving.relation
        place = relation.place if relation.source == previous_source else relation.citation
        cited.append(f"{place} ({blanks})")
        previous_source = relation.source
    verb = "is" if len(names) == 1 else "are"
    if len(solvers) == 1:
        results = f"the {solvers[0].quantity.name.lower()} is"
    else:
        results = "their results are"
    return f"{values} {verb} outside the data behind {listed(cited)}, so {results} extrapolated."

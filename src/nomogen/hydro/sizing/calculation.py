"""A calculation in progress: it applies relations, and keeps watch on their limits."""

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
_Ranges = tuple[tuple[str, float, float], ...]


class Calculation:
    """`subject` opens each warning, to say which option it is about."""

    def __init__(self, values: Mapping[str, float], turbine: str = "", subject: str = "") -> None:
        self.turbine = turbine
        self.drive: Drive = "direct"
        self._subject = subject
        self.values = dict(values)
        self.results: dict[str, Step] = {}
        self.notes: list[Remark] = []
        self.gaps: dict[str, Remark] = {}
        self._warnings: list[Remark] = []
        self._breaches: dict[_NamedValues, list[tuple[Solver, _Ranges]]] = {}

    def apply(self, relation_id: str, key: str = "", label: str = "") -> Step:
        return self.solve(solver(relation_id), key, label)

    def solve(self, solving: Solver, key: str = "", label: str = "") -> Step:
        relation, quantity, values = solving.relation, solving.quantity, self.values
        inputs = {}
        for name in solving.inputs:  # a comprehension costs a call, and this is the busiest line
            inputs[name] = values[name]
        value = values[quantity.id] = solving.compute(*inputs.values())
        if solving.ranges or solving.caution:
            self._watch(solving)
        key, label = key or quantity.id, label or quantity.name
        step = Step(key, label, quantity, value, relation.id, solving.citation, relation, inputs)
        self.results[key] = step
        return step

    def adopt(self, rule_id: str, name: str, value: float, key: str = "", label: str = "") -> None:
        """Record a value that a rule gives; without a `key`, later steps build on it."""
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
        self.results[key] = replace(self.results[key], low=low, high=high, range_basis=basis)

    def note(self, template: str, *values: Amount) -> None:
        self.notes.append(Remark(template, values))

    def warn(self, template: str, *values: Amount) -> None:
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
        self.gaps[key] = Remark(reason)

    def close(self) -> tuple[Remark, ...]:
        """The warnings, with one for the relations that the same values took beyond their data."""
        for values, breaches in self._breaches.items():
            template = _extrapolated(
                tuple(name for name, _ in values), tuple(solving for solving, _ in breaches)
            )
            self.warn(template, *values, *(span for _, ranges in breaches for span in ranges))
        return tuple(self._warnings)

    def _watch(self, solving: Solver) -> None:
        if solving.caution:
            self.warn(f"this rests on {solving.citation}. {solving.caution}")
        missed: list[tuple[str, float, float]] = []
        for span in solving.ranges:
            name, low, high = span
            value = self.values.get(name)
            if value is None or low <= value <= high or _at_an_end(value, low, high):
                continue
            # An answer out of range is news only if the inputs, each by itself, were in range.
            if not missed or name != solving.quantity.id:
                missed.append(span)
        if missed:
            values = tuple((name, self.values[name]) for name, _, _ in missed)
            self._breaches.setdefault(values, []).append((solving, tuple(missed)))


def _at_an_end(value: float, *ends: float) -> bool:
    """A value that prints the same as the end of a range is not called outside it."""
    return any(math.isclose(value, end, rel_tol=0.002) for end in ends)


@cache
def _extrapolated(names: tuple[str, ...], solvers: tuple[Solver, ...]) -> str:
    """The warning, with a blank for each value and then for each relation's ranges."""
    values = listed([f"{catalogue().quantity(name).name.lower()} {{}}" for name in names])
    cited, source = [], None
    for relation in (solving.relation for solving in solvers):
        place = relation.place if relation.source == source else relation.citation
        cited.append(f"{place} ({'; '.join(['{}'] * len(names))})")
        source = relation.source
    results = (
        f"the {solvers[0].quantity.name.lower()} is" if len(solvers) == 1 else "their results are"
    )
    return (
        f"{values} {'is' if len(names) == 1 else 'are'} outside the data behind {listed(cited)}, "
        f"so {results} extrapolated."
    )

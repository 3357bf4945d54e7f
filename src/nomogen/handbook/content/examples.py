"""The worked examples of text/examples.toml, each sized by the same code as `nomogen size`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cache, cached_property
from typing import Any

import numpy as np

from nomogen.errors import unknown
from nomogen.handbook.content.ten_flows import TenFlows, charted_curve
from nomogen.handbook.titles import TEXT
from nomogen.hydro.energy.study import COUNTS_TRIED
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing import Site, Sizing, Step, size
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.relations.catalogue import catalogue, shipped_toml

DUTY = ("head", "flow", "power")  # the quantities for which a turbine is designed
PRACTICE_GIVEN = ("head", "power", "frequency")  # in the order of each practice site in the file
NINE_PLANTS_FREQUENCY = 50.0  # Kpordze & Warnick take it for all nine, American ones too


@dataclass(frozen=True, eq=False)
class WorkedExample:
    """A site that the handbook works through, with its type of turbine and its method.

    `first` are the relations that lead up to the sizing, and `then` those that carry on from it.
    `built` holds the values of the real plant, if there is one. `river` is the id of the rule that
    lists the site's ten flows, or is empty.
    """

    turbine: str
    method: str
    given: Mapping[str, float]
    first: tuple[str, ...]
    then: tuple[str, ...]
    built: Mapping[str, float]
    river: str

    @cached_property
    def ten_flows(self) -> TenFlows:
        flows = np.array(rule(self.river).values[::-1])  # the rule lists the lowest flow first
        return TenFlows(flows, self.given["scheme_residual_flow"], charted_curve(self.turbine))

    def sizing(self, method: str = "") -> Sizing:
        """Size the site, by the example's own method unless another is named."""
        known = {field.name for field in fields(Site)}
        given: dict[str, Any] = {k: value for k, value in self._site().items() if k in known}
        return size(Site(**given, turbine=self.turbine, method=method or self.method))

    def steps(self, method: str = "") -> dict[str, Step]:
        """Return every step by its key: those of `first`, those of the sizing, those of `then`."""
        sizing = self.sizing(method)
        (option,) = sizing.options
        further = Calculation({**self._site(), **option.values}, self.turbine)
        for relation in self.then:
            further.apply(relation)
        duty = {step.key: step for step in sizing.duty}
        return {**self._first_steps(), **duty, **option.results, **further.results}

    def further(self, relation: str) -> Step:
        """Apply one more relation to the results of the sizing, without changing them."""
        (option,) = self.sizing().options
        return Calculation({**self._site(), **option.values}, self.turbine).apply(relation)

    def _site(self) -> dict[str, float]:
        """Return the given values, with those that the first steps work out."""
        return {**self.given, **{key: step.value for key, step in self._first_steps().items()}}

    def _first_steps(self) -> dict[str, Step]:
        """Work out the river's steps and the relations of `first`.

        A `Calculation` is not used. It takes only sums of powers, unlike Colebrook's equation.
        """
        steps = {step.key: step for step in self._river_steps()} if self.river else {}
        values = {**self.given, **{key: step.value for key, step in steps.items()}}
        for relation in map(catalogue().relation, self.first):
            answer, inputs = relation.output, {q.id: values[q.id] for q in relation.inputs}
            value = float(relation(**inputs))
            values[answer.id] = value
            origin = relation.id, relation.citation, relation, inputs
            steps[answer.id] = Step(answer.id, answer.name, answer, value, *origin)
        return steps

    def _river_steps(self) -> Iterator[Step]:
        """Yield the design flow, the mean flow and the mean efficiencies, from the ten flows."""
        flows, count = self.ten_flows, int(self.given["unit_count"])
        efficiency, tried = "scheme_mean_efficiency", range(1, COUNTS_TRIED + 1)
        for key, name, value in (
            ("design_flow", "plant_flow", flows.design_flow),
            ("flow", "flow", flows.design_flow / count),
            ("scheme_mean_flow", "scheme_mean_flow", float(flows.turbined.mean())),
            (efficiency, efficiency, flows.mean_efficiency(count)),
            *((f"mean_efficiency_{n}", efficiency, flows.mean_efficiency(n)) for n in tried),
        ):
            quantity = catalogue().quantity(name)
            yield Step(key, quantity.name, quantity, value, self.river, rule(self.river).citation)


@cache
def example(name: str) -> WorkedExample:
    """Read the worked example of this name.

    Its given values are those of its real plant, then the typical ones from rules, then its own.
    A later one overrides an earlier one.
    """
    entries = _file()["examples"]
    if name not in entries:
        raise unknown("example", name, entries)
    entry = entries[name]
    built: Mapping[str, float] = {}
    if "plant" in entry:
        table, plant = entry["plant"]
        built = next(row.values for row in catalogue().table(table).rows if row.name == plant)
    typical = {
        key: sum(rule(each).value for each in rules)
        for key, rules in entry.get("typical", {}).items()
    }
    given = {**{key: built[key] for key in DUTY if key in built}, **typical, **entry["given"]}
    first, then = (tuple(entry.get(key, ())) for key in ("first", "then"))
    return WorkedExample(
        entry["turbine"], entry["method"], given, first, then, built, entry.get("river", "")
    )


def practice_sites(turbine: str) -> list[dict[str, Any]]:
    """Return the head, power and frequency of each site on which a reader can practise."""
    return [dict(zip(PRACTICE_GIVEN, site, strict=True)) for site in _file()["practice"][turbine]]


def method_letters() -> dict[str, str]:
    """The letter by which the book calls each method, by the method's id."""
    return {method: letter for letter, method in _file()["letters"].items()}


@cache
def _file() -> dict[str, Any]:
    return shipped_toml(TEXT / "examples.toml")

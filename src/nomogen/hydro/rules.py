"""Published constants and rules of practice that are not equations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal

from nomogen.errors import unknown
from nomogen.relations.catalogue import DATA, catalogue, shipped_toml
from nomogen.relations.schema import Entry, validated
from nomogen.relations.units import convert, unit_named


@dataclass(frozen=True)
class Rule:
    """A published constant, range or list, with its citation and a `text` that says what it is.

    `values` are in nomogen's own units: m, m³/s, kW and rpm. A range is (low, high).
    """

    values: tuple[float, ...]
    citation: str
    text: str

    @property
    def value(self) -> float:
        """The value of a rule that has only one. For a range or a list, use `values`."""
        (value,) = self.values
        return value


class _RuleEntry(Entry, frozen=True, kw_only=True):
    text: str
    values: tuple[float, ...]
    source: str
    place: str = ""
    quantity: str = ""
    unit: str = ""


class _RuleFile(Entry, frozen=True, kw_only=True):
    format: Literal[1]
    rules: dict[str, _RuleEntry]


def rule(name: str) -> Rule:
    """The rule with this id in data/rules.toml.

    >>> rule("em20-kaplan-runaway").value
    2.75
    """
    if name not in rules():
        raise unknown("rule", name, rules())
    return rules()[name]


@cache
def rules() -> Mapping[str, Rule]:
    """Every rule, by its id."""
    table = shipped_toml(DATA / "rules.toml")
    return {name: _rule(entry) for name, entry in validated(table, _RuleFile).rules.items()}


def _rule(entry: _RuleEntry) -> Rule:
    values = entry.values
    if entry.unit:
        held_in = catalogue().quantity(entry.quantity).unit
        values = tuple(convert(value, unit_named(entry.unit), held_in) for value in values)
    cited = (catalogue().source(entry.source).short, entry.place)
    return Rule(values, ", ".join(part for part in cited if part), entry.text)

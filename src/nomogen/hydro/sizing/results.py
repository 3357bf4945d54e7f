"""What sizing gives: steps that each name their relation, and remarks on them.

These are msgspec structs, which are several times quicker to make than frozen dataclasses.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import groupby
from typing import Literal

from msgspec import Struct

from nomogen.errors import Argument
from nomogen.hydro.sizing.methods import Method, type_entry
from nomogen.hydro.sizing.site import Site
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import trimmed
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.units import System

TRIAL = "trial_"  # starts the key of a step that comes before the speed is made synchronous

Drive = Literal["direct", "gears", "belt"]

Amount = tuple[str, float] | tuple[str, float, float]
"""A quantity's id with a value, or with the ends of a range."""


class Remark(Struct, frozen=True, gc=False):
    """A note or a warning, whose numbers are written in the reader's units.

    Each {} in `template` is filled by one of `values`, with its unit. A remark that advises giving
    a value of the site has it as `advice`, and {advice} in its template. `text` words the advice
    for the reports of the commands, and `str` words it for Python.

    >>> Remark("The head is {}.", (("head", 30.48),)).text("us")
    'The head is 100 ft.'
    >>> print(Remark("Try {advice}.", advice=Argument("unit_count", 2)))
    Try unit_count=2.
    """

    template: str
    values: tuple[Amount, ...] = ()
    advice: Argument | None = None

    def text(self, system: System = "si") -> str:
        """The remark as it is written in a report, with its numbers in this system of units."""
        return self._filled(system, _option_or_column)

    def __str__(self) -> str:
        return self._filled("si", Argument.in_python)

    def _filled(self, system: System, word: Callable[[Argument], str]) -> str:
        if not (self.values or self.advice):
            return self.template
        amounts = [_amount_text(amount, system) for amount in self.values]
        return self.template.format(*amounts, advice=word(self.advice) if self.advice else "")


class Step(Struct, frozen=True, gc=False):
    """One number, and where it comes from.

    `key` is the quantity's id, unless the step is a trial value or a second result of its kind.
    `origin` is the id of the `relation`, or of a rule. `low` and `high` are ±1σ, by `range_basis`.
    """

    key: str
    label: str
    quantity: Quantity
    value: float
    origin: str
    citation: str
    relation: Relation | None = None
    inputs: Mapping[str, float] = {}
    low: float | None = None
    high: float | None = None
    range_basis: str = ""

    @property
    def trial(self) -> bool:
        """Whether this is a trial value, found before the speed was made synchronous."""
        return self.key.startswith(TRIAL)

    def __repr__(self) -> str:
        return f"<{self.label}: {self.quantity.format(self.value)} by {self.origin}>"


class Option(Struct, frozen=True):
    """One type of turbine for a site, by one method.

    `results` holds the steps by key, in the order of working; `route` is the part of them that
    leads to diameter and speed. `gaps` says why a result is missing, by its key.
    `rank` is 1 for the likeliest type, and `reasons` say why it has its place.
    """

    turbine: str
    method: Method
    results: Mapping[str, Step]
    route: tuple[Step, ...]
    values: Mapping[str, float]
    warnings: tuple[Remark, ...]
    notes: tuple[Remark, ...]
    gaps: Mapping[str, Remark]
    drive: Drive
    rank: int
    reasons: tuple[Remark, ...]

    @property
    def jets(self) -> int | None:
        """The number of jets, or None for a type that has none."""
        return int(self.results["jets"].value) if "jets" in self.results else None

    @property
    def datum(self) -> str | None:
        """The point of the runner to which the setting is measured."""
        return type_entry(self.turbine).datum or None

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self.results.values())

    @property
    def poles(self) -> int | None:
        """The number of generator poles, or None where the drive is through gears or a belt."""
        return int(self.results["poles"].value) if "poles" in self.results else None

    def get(self, key: str) -> Step | None:
        """The step with this key, or None if the option has no such result."""
        return self.results.get(key)

    def __getitem__(self, key: str) -> Step:
        return self.results[key]

    def __repr__(self) -> str:
        diameter, speed = self["diameter"].value, self["speed"].value
        return f"<{self.turbine} by {self.method.id}: {diameter:.3g} m, {speed:.4g} rpm>"


class Sizing(Struct, frozen=True):
    """The result of sizing a site: an option for each type and method, with remarks.

    `duty` has the steps that find whichever of power, flow and efficiency was not given, and
    `values` has all three. `warnings` and `notes` are about the site as a whole: each option has
    its own as well. `evidence` says what the ranks rest on, where there are several types.
    """

    site: Site
    duty: tuple[Step, ...]
    values: Mapping[str, float]
    options: tuple[Option, ...]
    warnings: tuple[Remark, ...]
    notes: tuple[Remark, ...]
    evidence: Remark | None

    def by_rank(self) -> list[list[Option]]:
        """The options in a list for each type, the likeliest type first.

        A type has several options only if methods are compared, and its default is then the first.
        """
        ranked = sorted(self.options, key=lambda option: option.rank)
        return [list(same) for _, same in groupby(ranked, key=lambda option: option.rank)]

    def all_warnings(self) -> tuple[Remark, ...]:
        """The warnings on the site and on every option, each once."""
        own = (warning for option in self.options for warning in option.warnings)
        return tuple(dict.fromkeys((*self.warnings, *own)))

    def __repr__(self) -> str:
        return f"<Sizing {self.site.name or 'of a site'}: {list(self.options)}>"


def _option_or_column(advice: Argument) -> str:
    """Name both ways to give a value, as a report's site may come from options or from a table."""
    return f"--{advice.name.replace('_', '-')} or a column {advice.name}"


@lru_cache(maxsize=1024)  # the ends of ranges recur at every site of a table
def _amount_text(amount: Amount, system: System) -> str:
    """A value or a range with its unit, to three significant figures."""
    name, *values = amount
    quantity = catalogue().quantity(name)
    numbers = " to ".join(trimmed(quantity.shown(value, system), 3) for value in values)
    return f"{numbers} {quantity.shown_in(system).symbol}".rstrip()

"""What an axis measures: one quantity, a product of powers such as P/H, or an estimate."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from nomogen.chart.plot import Axis, AxisScale
from nomogen.drawing.graduation.log_grid import round_ends
from nomogen.drawing.type.notation import NO_BREAK, inline, symbol
from nomogen.drawing.type.text import Rich, joined, plain, rich
from nomogen.errors import NomogenError
from nomogen.relations import formula as formulas
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.formula import Formula
from nomogen.relations.numbers import rounded, trimmed
from nomogen.relations.quantities import Quantity
from nomogen.relations.relation import Relation
from nomogen.relations.terms import Term, evaluate, expand
from nomogen.relations.units import Array, System, Unit, convert, unit_named

MOST_DECADES = 12
_LEAST_RATIO = 1.35
_BASES = ("specific speed", "unit speed", "unit discharge", "unit power")


@dataclass(frozen=True, eq=False)
class AxisVariable:
    """`rule`, a product or a relation, gives it from `inputs`.

    Its unit is the product of those of `dimensions`.
    `si_units` replace the quantities' usual SI units, by id.
    """

    name: str
    symbol: Rich
    rule: Term | Relation
    inputs: tuple[Quantity, ...]
    dimensions: tuple[tuple[Quantity, float], ...]
    si_units: Mapping[str, Unit] = field(default_factory=dict)

    @classmethod
    def of(cls, quantity: Quantity, name: str = "") -> Self:
        term = Term(1.0, {quantity.id: 1.0})
        return cls(name or quantity.name, symbol(quantity), term, (quantity,), ((quantity, 1.0),))

    @classmethod
    def product(cls, formula: Formula, catalogue: Catalogue, name: str = "") -> Self:
        terms = expand(formula)
        quantities = {q: catalogue.quantity(q) for q in formulas.variables(formula)}
        if len(terms) != 1 or terms[0].coefficient <= 0 or not terms[0].powers:
            raise NomogenError('an axis is a quantity or a product of powers, as "power/head".')
        if isinstance(formula, formulas.Symbol):
            return cls.of(quantities[formula.name], name)
        dimensions = tuple((quantities[q], power) for q, power in terms[0].powers.items())
        inputs = tuple(quantity for quantity, _ in dimensions)
        return cls(
            name or _name(terms[0]), inline(formula, quantities), terms[0], inputs, dimensions
        )

    @classmethod
    def estimate(cls, relation: Relation) -> Self:
        output = relation.output
        name = f"{output.name}, as estimated"
        return cls(name, symbol(output), relation, relation.inputs, ((output, 1.0),))

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(quantity.id for quantity in self.inputs)

    @property
    def is_estimate(self) -> bool:
        """Whether it is a relation's own answer, so that the relation's line is y = x."""
        return isinstance(self.rule, Relation)

    def evaluate(self, values: Mapping[str, ArrayLike]) -> Array:
        if isinstance(self.rule, Relation):
            return self.rule.evaluate(values)
        return evaluate((self.rule,), values)

    def inputs_for(self, values: Array, spread: float = 1.0) -> dict[str, Array]:
        """A product's inputs that give `values`: all but the first are powers of `spread`."""
        assert isinstance(self.rule, Term)
        first, *others = self.ids
        rest = {name: np.asarray(spread ** math.sqrt(n)) for n, name in enumerate(others, 1)}
        solved = (values / self.evaluate({first: 1.0, **rest})) ** (1 / self.rule.powers[first])
        return {first: solved, **rest}

    def axis(self, low: float, high: float, system: System) -> Axis:
        """With exactly these ends, and a second scale where the other system's unit differs."""
        self._check_span(low, high)
        other: System = "us" if system == "si" else "si"
        name = "" if self.name == plain(self.symbol) else f"{self.name}, "
        leading = AxisScale(rich(name, self._short_title(system)), self.factor(system))
        if math.isclose(self.factor(other), leading.factor):
            return Axis(low, high, leading)
        return Axis(low, high, leading, AxisScale(self._short_title(other), self.factor(other)))

    def axis_around(self, low: float, high: float, padding: float, system: System) -> Axis:
        """With round ends, beyond these by at least `padding`, a share of their span."""
        margin = max((high / low) ** padding, math.sqrt(_LEAST_RATIO * low / high))
        self._check_span(low / margin, high * margin)
        factor = self.factor(system)
        low, high = round_ends(low / margin * factor, high * margin * factor)
        return self.axis(low / factor, high / factor, system)

    def factor(self, system: System) -> float:
        """From the units in which values are held to those in which they are shown."""
        return math.prod(
            math.pow(quantity.unit.factor / self._unit(quantity, system).factor, power)
            for quantity, power in self.dimensions
        )

    def suits(self, relation: Relation, system: System) -> bool:
        """Whether it is shown in the units that the relation's equation takes."""
        return all(self._unit(q, system) == relation.unit_of(q) for q, _ in self.dimensions)

    def written(self, value: float, system: System, given: bool = False) -> str:
        """With its unit, unless it is a product. A `given` value has no padding zeros."""
        shown = value * self.factor(system)
        number = trimmed(shown, 5 if system == "si" else 3) if given else rounded(shown)
        unit = self._unit(self.dimensions[0][0], system).symbol if self._is_plain else ""
        return f"{number}{NO_BREAK}{unit}" if unit else number

    def _check_span(self, low: float, high: float) -> None:
        if not (low > 1e-30 and high < 1e30 and 1.02 < high / low <= 10.0**MOST_DECADES):
            raise NomogenError(
                f"the axis of {self.name.lower()} would run from {low:.3g} to {high:.3g}, but an "
                f"axis spans from 2 % to {MOST_DECADES} decades. Set x_range or y_range."
            )

    @property
    def _is_plain(self) -> bool:
        return [power for _, power in self.dimensions] == [1]

    def _unit(self, quantity: Quantity, system: System) -> Unit:
        unit = self.si_units.get(quantity.id, quantity.si) if system == "si" else quantity.us
        # No factor turns °C into °F, so such a scale stays in the unit that is held.
        return unit if unit.offset == quantity.unit.offset else quantity.unit

    def _short_title(self, system: System) -> Rich:
        units = [(q, unit) for q, _ in self.dimensions if (unit := self._unit(q, system)).symbol]
        if not units:
            return self.symbol
        if not self._is_plain:
            parts = [rich(symbol(q), f" in {u.symbol}".replace(" ", NO_BREAK)) for q, u in units]
            return rich(self.symbol, " (", joined(", ", parts), ")")
        unit = units[0][1]
        basis = f"{NO_BREAK}basis" if unit.dimension in _BASES else ""
        return rich(self.symbol, f" ({unit.symbol}{basis})")


def chosen_units(names: Mapping[str, str], catalogue: Catalogue) -> dict[str, Unit]:
    units = {quantity: unit_named(name) for quantity, name in names.items()}
    for quantity, unit in units.items():
        convert(1.0, unit, catalogue.quantity(quantity).unit)  # refuses another dimension
    return units


def _name(term: Term) -> str:
    words = {
        name: {1.0: "", 0.5: "root "}[abs(power)] + name.replace("_", " ")
        for name, power in term.powers.items()
        if abs(power) in (1, 0.5)
    }
    above = " × ".join(word for name, word in words.items() if term.powers[name] > 0)
    below = " × ".join(word for name, word in words.items() if term.powers[name] < 0)
    if len(words) < len(term.powers) or not above:
        return "Combined variable"
    return f"Ratio of {above} to {below}" if below else above.capitalize()

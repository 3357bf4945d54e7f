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

MOST_DECADES = 12  # of one axis; across more, nothing can be read within a decade
_LEAST_RATIO = 1.02  # of the ends of an axis; closer ends leave no round numbers between them
_LEAST_CHOSEN_RATIO = 1.35  # of ends that we choose, so that a flat curve looks flat
_SMALLEST_END, _LARGEST_END = 1e-30, 1e30  # numbers are printed in full, without an exponent
# Significant figures of a given value. In US units it has been converted, so it is rounded more.
_GIVEN_DIGITS: dict[System, int] = {"si": 5, "us": 3}
# The "unit" of these only names the units that go into them, as "m-kW basis".
_DIMENSIONS_WITH_A_BASIS = ("specific speed", "unit speed", "unit discharge", "unit power")
_POWER_WORDS = {1.0: "", 0.5: "root "}  # the powers that a variable's name can put into words


@dataclass(frozen=True, eq=False)
class AxisVariable:
    """The variable on one axis: its name, how it is calculated, and its unit."""

    name: str
    symbol: Rich
    rule: Term | Relation
    """The product of powers, or the relation, that gives it from `inputs`."""
    inputs: tuple[Quantity, ...]
    dimensions: tuple[tuple[Quantity, float], ...]
    """Its unit is the product of these quantities' units, each raised to its power."""
    si_units: Mapping[str, Unit] = field(default_factory=dict)
    """Units to show in place of the usual SI units, by quantity id."""

    @classmethod
    def of(cls, quantity: Quantity, name: str = "") -> Self:
        """The variable that is one quantity."""
        term = Term(1.0, {quantity.id: 1.0})
        return cls(name or quantity.name, symbol(quantity), term, (quantity,), ((quantity, 1.0),))

    @classmethod
    def product(cls, formula: Formula, catalogue: Catalogue, name: str = "") -> Self:
        """The variable that a formula such as power/head gives. Any sum is refused."""
        terms = expand(formula)
        quantities = {each: catalogue.quantity(each) for each in formulas.variables(formula)}
        if len(terms) != 1 or terms[0].coefficient <= 0 or not terms[0].powers:
            raise NomogenError('an axis is a quantity or a product of powers, as "power/head".')
        if isinstance(formula, formulas.Symbol):
            return cls.of(quantities[formula.name], name)
        [term] = terms
        dimensions = tuple((quantities[each], power) for each, power in term.powers.items())
        inputs = tuple(quantity for quantity, _ in dimensions)
        return cls(
            name or _name_in_words(term), inline(formula, quantities), term, inputs, dimensions
        )

    @classmethod
    def estimate(cls, relation: Relation) -> Self:
        """The variable that is a relation's answer, against which built values are plotted."""
        output = relation.output
        name = f"{output.name}, as estimated"
        return cls(name, symbol(output), relation, relation.inputs, ((output, 1.0),))

    @property
    def ids(self) -> tuple[str, ...]:
        """The ids of its inputs."""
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
        """Values of a product's inputs at which it equals `values`.

        All the inputs but the first are fixed, at spread^√1, spread^√2 and so on, so that no
        simple product of them cancels. With the first input u at power p, the product is
        x = k u^p, where k is its value at u = 1. So u = (x / k)^(1/p).
        """
        assert isinstance(self.rule, Term)
        first, *others = self.ids
        fixed = {name: np.asarray(spread ** math.sqrt(n)) for n, name in enumerate(others, 1)}
        at_one = self.evaluate({first: 1.0, **fixed})
        return {first: (values / at_one) ** (1 / self.rule.powers[first]), **fixed}

    def axis(self, low: float, high: float, system: System) -> Axis:
        """A log axis with exactly these ends.

        It has a second scale if the unit in the other system is different.
        """
        self._check_span(low, high)
        other: System = "us" if system == "si" else "si"
        name = "" if self.name == plain(self.symbol) else f"{self.name}, "
        leading = AxisScale(rich(name, self._symbol_and_unit(system)), self.factor(system))
        if math.isclose(self.factor(other), leading.factor):
            return Axis(low, high, leading)
        return Axis(low, high, leading, AxisScale(self._symbol_and_unit(other), self.factor(other)))

    def axis_around(self, low: float, high: float, padding: float, system: System) -> Axis:
        """A log axis with round ends, beyond `low` and `high` by at least `padding` of the span."""
        # Each end moves out by the factor `margin`, so their ratio becomes margin² × high / low.
        margin = max((high / low) ** padding, math.sqrt(_LEAST_CHOSEN_RATIO * low / high))
        self._check_span(low / margin, high * margin)
        factor = self.factor(system)
        shown_low, shown_high = round_ends(low / margin * factor, high * margin * factor)
        return self.axis(shown_low / factor, shown_high / factor, system)

    def factor(self, system: System) -> float:
        """The factor from the quantities' own units to the units in which values are shown."""
        return math.prod(
            math.pow(quantity.unit.factor / self._shown_unit(quantity, system).factor, power)
            for quantity, power in self.dimensions
        )

    def is_in_units_of(self, relation: Relation, system: System) -> bool:
        """Whether it is shown in the units that the relation's equation takes."""
        return all(
            self._shown_unit(quantity, system) == relation.unit_of(quantity)
            for quantity, _ in self.dimensions
        )

    def written(self, value: float, system: System, given: bool = False) -> str:
        """A value as text, with its unit unless the variable is a product.

        A calculated value has three significant figures. A `given` value has no trailing zeros.
        """
        shown = value * self.factor(system)
        number = trimmed(shown, _GIVEN_DIGITS[system]) if given else rounded(shown)
        if not self._is_one_quantity:
            return number
        [(quantity, _)] = self.dimensions
        unit = self._shown_unit(quantity, system).symbol
        return f"{number}{NO_BREAK}{unit}" if unit else number

    def _check_span(self, low: float, high: float) -> None:
        is_printable = low > _SMALLEST_END and high < _LARGEST_END
        if not (is_printable and _LEAST_RATIO < high / low <= 10.0**MOST_DECADES):
            raise NomogenError(
                f"the axis of {self.name.lower()} would run from {low:.3g} to {high:.3g}, but an "
                f"axis spans from 2 % to {MOST_DECADES} decades. Set x_range or y_range."
            )

    @property
    def _is_one_quantity(self) -> bool:
        return [power for _, power in self.dimensions] == [1]

    def _shown_unit(self, quantity: Quantity, system: System) -> Unit:
        unit = self.si_units.get(quantity.id, quantity.si) if system == "si" else quantity.us
        # No factor turns °C into °F, so such a scale stays in the quantity's own unit.
        return unit if unit.offset == quantity.unit.offset else quantity.unit

    def _symbol_and_unit(self, system: System) -> Rich:
        """A short title for a scale, as "H (m)" or "P/H (P in kW, H in m)"."""
        shown = [(quantity, self._shown_unit(quantity, system)) for quantity, _ in self.dimensions]
        with_units = [(quantity, unit) for quantity, unit in shown if unit.symbol]
        if not with_units:
            return self.symbol
        if not self._is_one_quantity:
            parts = [
                rich(symbol(quantity), f" in {unit.symbol}".replace(" ", NO_BREAK))
                for quantity, unit in with_units
            ]
            return rich(self.symbol, " (", joined(", ", parts), ")")
        [(_, unit)] = with_units
        basis = f"{NO_BREAK}basis" if unit.dimension in _DIMENSIONS_WITH_A_BASIS else ""
        return rich(self.symbol, f" ({unit.symbol}{basis})")


def chosen_units(names: Mapping[str, str], catalogue: Catalogue) -> dict[str, Unit]:
    """The units that a chart's `units` key names, by quantity id."""
    units = {quantity: unit_named(name) for quantity, name in names.items()}
    for quantity, unit in units.items():
        convert(1.0, unit, catalogue.quantity(quantity).unit)  # refuses another dimension
    return units


def _name_in_words(term: Term) -> str:
    """A name for a product of powers, as "Ratio of power to head"."""
    above, below = [], []
    for name, power in term.powers.items():
        if abs(power) not in _POWER_WORDS:
            return "Combined variable"
        words = _POWER_WORDS[abs(power)] + name.replace("_", " ")
        if power > 0:
            above.append(words)
        else:
            below.append(words)
    if not above:
        return "Combined variable"
    if not below:
        return " × ".join(above).capitalize()
    return f"Ratio of {' × '.join(above)} to {' × '.join(below)}"

"""A relation: one equation with its source, its statistics and its corrections."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from nomogen.errors import NomogenError
from nomogen.relations.equation import Equation
from nomogen.relations.formula import Formula, Operation, Symbol, number, replaced
from nomogen.relations.quantities import Quantity
from nomogen.relations.terms import Term, expand
from nomogen.relations.units import Array, Unit

Nature = Literal["regression", "rule", "definition"]
Standing = Literal["sound", "weak", "unsound"]

WEAK_R2 = 0.3  # a regression with a lower r² explains too little of the scatter to predict with


@dataclass(frozen=True)
class Source:
    """A publication: `short` as cited on a figure, `reference` as in a bibliography."""

    id: str
    short: str
    reference: str


@dataclass(frozen=True)
class Correction:
    """A fault in a source: what its text reads, what nomogen uses instead, and the evidence."""

    place: str
    printed: str
    used: str
    reason: str


@dataclass(frozen=True)
class Selection:
    """The rows of a table of built units that stand behind a relation."""

    table: str
    years: tuple[int, int] | None = None
    makers: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Relation:
    """An equation that gives the quantity `output` from the quantities `inputs`.

    Call it with numbers or arrays, by the ids of the inputs. The equation is `output` = `formula`,
    or `left` = `formula` where the output does not stand alone.

    The formula and `deviation`, the published standard deviation, are in the source's `units`.
    `terms`, `limits` and calls are in each quantity's own unit: m, m³/s, kW and rpm. The other
    fields are the keys of a relation file, which docs/file-formats.md explains.
    """

    id: str
    title: str
    output: Quantity
    inputs: tuple[Quantity, ...]
    formula: Formula
    source: Source
    place: str = ""
    nature: Nature = "regression"
    types: tuple[str, ...] = ()
    units: Mapping[str, Unit] = field(default_factory=dict)
    r2: float | None = None
    deviation: float | None = None
    scatter_factor: float | None = None
    count: int | None = None
    period: tuple[int, int] | None = None
    data: Selection | None = None
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    unsound: str = ""
    note: str = ""
    corrections: tuple[Correction, ...] = ()
    using: tuple["Relation", ...] = ()
    left: Formula | None = None

    @property
    def citation(self) -> str:
        """The source in short, and the place in it."""
        return ", ".join(part for part in (self.source.short, self.place) if part)

    @property
    def standing(self) -> Standing:
        """How far it can be trusted: "unsound" if its file says so, and "weak" if its r² is low."""
        if self.unsound:
            return "unsound"
        return "weak" if self.r2 is not None and self.r2 < WEAK_R2 else "sound"

    @property
    def caution(self) -> str:
        """The sentence that must go wherever a weak or unsound relation is shown."""
        if self.standing == "weak":
            return "Weak: it explains too little of the scatter to predict anything."
        return f"Unsound: {self.unsound}" if self.unsound else ""

    def unit_of(self, quantity: Quantity) -> Unit:
        """The unit in which the formula, as published, takes or gives `quantity`."""
        return self.units.get(quantity.id, quantity.unit)

    @property
    def sides(self) -> tuple[Formula, Formula]:
        """The left and the right side of the equation, in the units in which it was published."""
        return self.left or Symbol(self.output.id), self.formula

    @cached_property
    def equation(self) -> Equation:
        """The equation, converted so that it works in each quantity's own unit."""
        scaled = {
            name: Operation("*", number(ratio), Symbol(name))
            for name, ratio in self._ratios.items()
            if ratio != 1
        }
        name = self.output.id
        left, right = (replaced(side, scaled) for side in self.sides)
        if self.left is None and name in scaled:
            left, right = Symbol(name), Operation("/", right, number(self._ratios[name]))
        return Equation(left, right, name, self.limits.get(name))

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The output as a sum of products of powers, or empty if it cannot be written so.

        The terms work in each quantity's own unit. If a value in the formula's unit is r times that
        in its own, the published y = c · x^a becomes y = (c · r_x^a / r_y) · x^a.
        """
        name, ratio = self.output.id, self._ratios
        published = expand(self.formula)
        if self.left:
            try:
                # Only an equation with one term on each side can be rearranged for the output.
                (left,) = expand(self.left)
                (right,) = published
                published = (left.transposed(name, right),)
            except (ValueError, KeyError, ArithmeticError):
                return ()
        terms = []
        for term in published:
            coefficient = term.coefficient / ratio[name]
            for given, exponent in term.powers.items():
                coefficient *= ratio[given] ** exponent
            terms.append(Term(coefficient, term.powers))
        return tuple(terms)

    @cached_property
    def _ratios(self) -> dict[str, float]:
        """The factor that converts each quantity from its own unit to the formula's."""
        return {q.id: q.unit.factor / self.unit_of(q).factor for q in (*self.inputs, self.output)}

    def evaluate(self, values: Mapping[str, ArrayLike]) -> Array:
        """The output for these inputs, which are not checked.

        Other keys in `values` are ignored. The result is NaN where an input is NaN, or where the
        equation has no answer.
        """
        return self.equation.solve(values)

    def __call__(self, **values: ArrayLike) -> float | Array:
        """The output for numbers or arrays, given by the ids of the inputs."""
        if set(values) != {quantity.id for quantity in self.inputs}:
            wanted = ", ".join(quantity.id for quantity in self.inputs)
            raise NomogenError(f"{self.id} takes {wanted}; got {', '.join(values) or 'nothing'}.")
        for quantity in self.inputs:
            _check(quantity, values[quantity.id])
        try:
            result = self.evaluate(values)
        except ValueError:
            shapes = ", ".join(f"{name} {np.shape(value)}" for name, value in values.items())
            raise NomogenError(f"the arrays do not match: {shapes}. Give one length.") from None
        if not np.isfinite(result).all():
            raise NomogenError(f"{self.id} gives no finite {self.output.id} for these values.")
        return float(result) if result.ndim == 0 else result

    def __repr__(self) -> str:
        return f"<Relation {self.id}: {self.title}>"


def _check(quantity: Quantity, value: ArrayLike) -> None:
    """Refuse an input that is not finite, or not positive where its quantity must be."""
    try:
        numbers = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise NomogenError(f"{quantity.id} must be a number or an array of numbers.") from None
    if not np.all(np.isfinite(numbers) & (quantity.signed | (numbers > 0))):
        wanted = "finite" if quantity.signed else "finite and greater than zero"
        raise NomogenError(f"{quantity.id} must be {wanted}.")

"""What a nomograph must show: its variables, their ranges, and samples from all over them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from nomogen.errors import NomogenError
from nomogen.figure_spec import NomographEntry
from nomogen.nomograph import ranges
from nomogen.nomograph.ranges import Span
from nomogen.nomograph.spec import ProblemSpec
from nomogen.nomograph.survey import Survey
from nomogen.nomograph.variables import Answer, Reading, Samples, Variable
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.units import System


@dataclass(frozen=True, eq=False)
class Problem:
    """The inputs and answers of one nomograph, each with the range of its scale.

    It says nothing yet of form or position. `problem_setup.build_problem` makes it.
    """

    spec: ProblemSpec
    inputs: tuple[Variable, ...]
    answers: tuple[Answer, ...]
    fixed: Mapping[str, float]
    """The values of the quantities that are kept constant, by id."""
    surveys: tuple[Survey, ...]
    """For each answer, what its equation gives across the ranges of the inputs."""
    full_spans: Mapping[Variable, Span]
    """The range that each scale would have had if nothing were left out."""

    @property
    def entry(self) -> NomographEntry:
        return self.spec.entry

    @property
    def catalogue(self) -> Catalogue:
        return self.spec.figure.catalogue

    def has_scale(self, answer: Answer) -> bool:
        """Whether the answer is drawn, and not only worked out."""
        return answer.id not in self.spec.unscaled

    @cached_property
    def samples(self) -> Samples:
        """Values of the inputs and then the answers, spread evenly over all that is solved."""
        return self._samples_where(self._is_answered)

    @cached_property
    def unanswered(self) -> Samples:
        """The samples whose inputs are on their scales, but give no answer on its scale."""
        return self._samples_where(~self._is_answered)

    @cached_property
    def second_roots(self) -> Samples:
        """The samples at which an implicit equation has a second answer, with that answer."""
        answer, (first, last) = self.answers[0], self.surveys[0].roots
        has_two = (
            self._is_answered & ranges.contains_each(answer.span, last) & ~np.isclose(first, last)
        )
        return {**self._samples_where(has_two), answer: last[has_two]}

    def read(self, values: Mapping[str, float], system: System = "si") -> Reading:
        """Solves the problem for the inputs among `values`, which are given by quantity id.

        A value that is off its scale is refused, in the units of `system`. If the spec allows it,
        such an answer is left out instead.
        """
        values = self._with_replaced_input(values)
        names = [variable.id for variable in self.inputs]
        if missing := [name for name in names if name not in values]:
            raise NomogenError(
                f"no value is given for {' or '.join(missing)}. "
                f"This nomograph takes {', '.join(names)}."
            )
        given = {v: _on_scale(v, values[v.id], system) for v in self.inputs}
        found = {answer: float(answer.equation.solve(values)) for answer in self.answers}
        if self.spec.allows_off_scale:
            return given | {
                a: value for a, value in found.items() if ranges.contains(a.span, value)
            }
        return given | {a: _on_scale(a, value, system) for a, value in found.items()}

    def _with_replaced_input(self, values: Mapping[str, float]) -> Mapping[str, float]:
        """Adds the input that the user has left out, if its alternative is given."""
        alternative = self.spec.alternative
        if alternative is None or alternative.replaces in values:
            return values
        if alternative.answer in values and alternative.other_input in values:
            return {**values, alternative.replaces: alternative.solve(values)}
        return values

    @cached_property
    def _is_answered(self) -> NDArray[np.bool_]:
        """For each point of the surveys, whether the page gives its answers."""
        on_scale = [
            ranges.contains_each(answer.span, survey.roots.first)
            for answer, survey in zip(self.answers, self.surveys, strict=True)
        ]
        return on_scale[0] if self.spec.allows_off_scale else np.asarray(np.all(on_scale, axis=0))

    def _samples_where(self, wanted: NDArray[np.bool_]) -> Samples:
        found = {a: s.roots.first[wanted] for a, s in zip(self.answers, self.surveys, strict=True)}
        return {v: self.surveys[0].values[v.id][wanted] for v in self.inputs} | found


def _on_scale(variable: Variable, value: float, system: System) -> float:
    """Returns the value, or refuses it if it is off the variable's scale."""
    if ranges.contains(variable.span, value):
        return value
    quantity = variable.quantity
    if not math.isfinite(value):
        raise NomogenError(f"the equation gives no {quantity.id} for these values. Change them.")
    name = f"the answer {quantity.id}" if isinstance(variable, Answer) else quantity.id
    raise NomogenError(
        f"{name} = {quantity.format(value, system)} is off the scale, "
        f"which runs from {ranges.written(quantity, variable.span, system)}."
    )

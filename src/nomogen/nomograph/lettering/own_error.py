"""What the notes say of the drawing's own error, and of the answers that it leaves out."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from nomogen.drawing.type.notation import NO_BREAK
from nomogen.drawing.type.phrases import listed, unbroken
from nomogen.drawing.type.text import Rich, Text, rich
from nomogen.nomograph import ranges
from nomogen.nomograph.layout import Diagram, Readout, shows_both_roots
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Answer, Reading, Variable, count_of
from nomogen.relations.numbers import rounded, trimmed
from nomogen.relations.units import System

SLIP = 0.5  # mm by which the notes suppose that a straightedge is misplaced
_UNSEEN = 1.15  # a factor on the error, for the values between the samples that were tried
_INK = 0.015  # mm, for values read between ticks

NameOf = Callable[[Variable], Rich]


def fit_error(problem: Problem, diagram: Diagram, name: NameOf, system: System) -> Iterator[Text]:
    """Yields a sentence on the greatest error of fitted scales, if the diagram has any."""
    if diagram.fitted:
        (answer,), readout = problem.answers, Readout(diagram, problem.samples)
        errors = _UNSEEN * readout.errors(answer) + _INK / readout.modulus(answer)
        if answer.span[0] > 0:
            size = f"{trimmed(_rounded_up(100 * (errors / problem.samples[answer]).max()))} %"
        else:
            size = _difference(answer, float(errors.max()), system, _rounded_up)
        yield rich(
            "The curved scales are a fit, which gives ", name(answer), f" within {unbroken(size)}."
        )


def slip_error(
    diagram: Diagram, example: Reading, name: NameOf, system: System, only: Sequence[Variable] = ()
) -> Iterator[Text]:
    """Yields a sentence on how much a slip changes each answer, or `only` these.

    On logarithmic scales it is a percentage, which holds everywhere if all scales are upright.
    """
    readout = Readout(diagram, {variable: np.array([value]) for variable, value in example.items()})
    answers = [v for v in example if v in readout.answers and (v in only or not only)]
    scales = [diagram.scale_of(answer) for answer in answers]
    relative = all(scale and scale.logarithmic for scale in scales) and not diagram.nets
    sizes = []
    for answer in answers:
        error = SLIP * float(readout.slips(answer)[0])
        if relative:
            sizes.append(unbroken(f"{rounded(100 * error / abs(example[answer]), 2)} %"))
        else:
            sizes.append(unbroken(_difference(answer, error, system)))
    changes = [rich(name(a), f" by {size}") for a, size in zip(answers, sizes, strict=True)]
    if len(answers) > 1 and len(set(sizes)) == 1:
        changes = [rich(f"each answer by {sizes[0]}")]
    holds_everywhere = relative and all(scale.upright for scale in diagram.scales.values())
    opening = "A" if holds_everywhere else "In the example, a"
    yield rich(
        f"{opening} slip of {SLIP}{NO_BREAK}mm on one scale changes ", listed(changes), " at most."
    )


def left_out(problem: Problem, diagram: Diagram, name: NameOf, system: System) -> Iterator[Text]:
    """Yields sentences on scales that were cut short, and on missing or second answers."""
    unused = []
    for variable in problem.samples:
        cut = _cut_ends(problem, variable, system)
        if cut and isinstance(variable, Answer):
            yield rich("Some inputs give ", name(variable), f" {cut}, off its scale.")
        elif cut:
            unused.append(rich(name(variable), f" {cut}"))
    if unused:
        yield rich("Left out, for want of an answer on the page: ", listed(unused), ".")
    answer, survey = problem.answers[0], problem.surveys[0]
    if not survey.finite.all():
        yield rich(f"For some inputs the equation gives no{NO_BREAK}", name(answer), ".")
    if count_of(problem.second_roots):
        if shows_both_roots(diagram, problem):
            yield rich("Where the line meets ", name(answer), " twice, both values are answers.")
        else:
            yield rich("Where the equation has two answers, this is the lesser ", name(answer), ".")


def _cut_ends(problem: Problem, variable: Variable, system: System) -> str:
    """What a scale leaves out, such as "below 1.2 or above 5". It is empty if nothing."""
    full = problem.full_spans.get(variable, variable.span)
    cut = []
    for word, end, full_end in zip(("below", "above"), variable.span, full, strict=True):
        if not ranges.contains(variable.span, full_end):
            value = variable.quantity.format_given(float(f"{end:.4g}"), system)
            cut.append(f"{word} {unbroken(value)}")
    return " or ".join(cut)


def _difference(
    answer: Variable, size: float, system: System, rounding: Callable[[float], float] = float
) -> str:
    """A difference between two values, to two figures, and without any offset of its unit."""
    quantity = answer.quantity
    shown = rounding(quantity.shown(size, system) - quantity.shown(0.0, system))
    unit = quantity.shown_in(system).symbol
    return f"{rounded(shown, 2)} {'percentage points' if unit == '%' else unit}".rstrip()


def _rounded_up(value: float) -> float:
    """The value rounded up to two figures."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return math.ceil(value / step) * step

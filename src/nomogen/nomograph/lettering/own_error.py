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

SLIP = 0.5  # mm
_UNSEEN = 1.15  # allows for the samples between those that were tried
_INK = 0.015  # mm, for values read between ticks

NameOf = Callable[[Variable], Rich]


def fit_error(problem: Problem, diagram: Diagram, name: NameOf, system: System) -> Iterator[Text]:
    if diagram.fitted:
        (answer,), trial = problem.answers, Readout(diagram, problem.samples)
        errors = _UNSEEN * trial.errors(answer) + _INK / trial.modulus(answer)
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
    trial = Readout(diagram, {variable: np.array([value]) for variable, value in example.items()})
    answers = [v for v in example if v in trial.answers and (v in only or not only)]
    scales = [diagram.scale_of(answer) for answer in answers]
    steady = all(scale and scale.logarithmic for scale in scales) and not diagram.nets
    sizes = []
    for answer in answers:
        error = SLIP * float(trial.slips(answer)[0])
        share = f"{rounded(100 * error / abs(example[answer]), 2)} %" if steady else ""
        sizes.append(unbroken(share or _difference(answer, error, system)))
    changes = [rich(name(a), f" by {size}") for a, size in zip(answers, sizes, strict=True)]
    if len(answers) > 1 and len(set(sizes)) == 1:
        changes = [rich(f"each answer by {sizes[0]}")]
    opening = (
        "A" if steady and all(s.upright for s in diagram.scales.values()) else "In the example, a"
    )
    yield rich(
        f"{opening} slip of {SLIP}{NO_BREAK}mm on one scale changes ", listed(changes), " at most."
    )


def left_out(problem: Problem, diagram: Diagram, name: NameOf, system: System) -> Iterator[Text]:
    unused = []
    for variable in problem.samples:
        whole = problem.full_spans.get(variable, variable.span)
        ends = zip(("below", "above"), variable.span, whole, strict=True)
        cut = [
            f"{word} {unbroken(variable.quantity.format_given(float(f'{end:.4g}'), system))}"
            for word, end, far in ends
            if not ranges.holds(variable.span, far)
        ]
        if cut and isinstance(variable, Answer):
            yield rich("Some inputs give ", name(variable), f" {' or '.join(cut)}, off its scale.")
        elif cut:
            unused.append(rich(name(variable), f" {' or '.join(cut)}"))
    if unused:
        yield rich("Left out, for want of an answer on the page: ", listed(unused), ".")
    (answer, *_), survey = problem.answers, problem.surveys[0]
    if not survey.finite.all():
        yield rich(f"For some inputs the equation gives no{NO_BREAK}", name(answer), ".")
    if count_of(problem.second_roots):
        if shows_both_roots(diagram, problem):
            yield rich("Where the line meets ", name(answer), " twice, both values are answers.")
        else:
            yield rich("Where the equation has two answers, this is the lesser ", name(answer), ".")


def _difference(
    answer: Variable, size: float, system: System, rounding: Callable[[float], float] = float
) -> str:
    quantity = answer.quantity
    shown = rounding(quantity.shown(size, system) - quantity.shown(0.0, system))
    unit = quantity.shown_in(system).symbol
    return f"{rounded(shown, 2)} {'percentage points' if unit == '%' else unit}".rstrip()


def _rounded_up(value: float) -> float:
    """To two figures."""
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return math.ceil(value / step) * step

"""Searching for the forms of a problem. `candidates` says in which order the kinds are tried."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from nomogen.nomograph import ranges
from nomogen.nomograph.forms import determinants
from nomogen.nomograph.forms.chains import MOST_ORDERS, ChainStage, chains, sums, sums_for_any_term
from nomogen.nomograph.forms.draft import (
    Determinant,
    Draft,
    Form,
    Line,
    Network,
    Pair,
    answer_last,
    length_of,
)
from nomogen.nomograph.forms.isolation import isolated
from nomogen.nomograph.forms.one_isopleth import side_by_side
from nomogen.nomograph.forms.restatements import (
    Restatement,
    restatements,
    with_the_answer_in_a_pair,
)
from nomogen.nomograph.forms.separation import PROBES, Contribution, Field, ProbedFunction
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Variable, by_id, count_of
from nomogen.relations.formula import parts, value_of
from nomogen.relations.units import Array

_MOST_PAIRS = 2  # one on each side of the page
# Each form that is found must be placed and judged, so only a few of a kind are offered.
_MOST_CHAINS = 3
_MOST_GRIDS = 3
_CLOSEST_FITS = 2  # the looser is offered first, as it bends less; it is dropped if too inexact
_PAIR_MARGIN = 0.015  # of a pair's range, at each end: for values between samples, and for labels


class _Core(NamedTuple):
    """The upright scales in the middle of a form, and the pairs whose pivot lines flank them."""

    drafts: Callable[[float], Sequence[Draft]] | None
    pairs: tuple[Pair, ...]


class _Sum(NamedTuple):
    """The equation as a sum: the `terms` add up to the `total`."""

    terms: list[ChainStage]
    total: ChainStage


class FormSearch:
    """Finds the forms of a problem. Each public method yields those of one tier, if there are any.

    What several tiers need, such as the restatements of the equation, is worked out once.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem, self.answer = problem, problem.answers[0]
        self.variables = {variable.id: variable for variable in problem.samples}
        self._restated = cache(lambda subject: list(restatements(problem, subject)))

    def side_by_side(self) -> Iterator[Form]:
        """Yields parallel scales that convert one input.

        The input's scale is logarithmic if it can be. An even one is offered too, if an answer
        reaches zero.
        """
        input_positive, *answers_positive = (v.span[0] > 0 for v in self.variables.values())
        choices = [input_positive]
        if input_positive and not all(answers_positive):
            choices.append(False)
        for logarithmic in choices:
            if draft := side_by_side(self.problem, logarithmic):
                yield _form_of(draft)

    def one_curve(self) -> Iterator[Form]:
        """Yields a plain graph of one answer against one input."""
        if len(self.problem.answers) == 1:
            yield from self.network()

    def upright(self) -> Iterator[Form]:
        """Yields parallel scales for a sum, or else chains of sums and N-charts."""
        if self.plain_sum:
            yield Form(cache(partial(sums, *self.plain_sum)))
        else:
            for core in self._chain_cores([self.answer], pairs=0):
                yield Form(core.drafts)

    def answer_outermost(self) -> Iterator[Form]:
        """Yields parallel scales for a sum, with the answer at an edge and at full height."""
        if self.plain_sum:
            yield Form(cache(partial(sums_for_any_term, *self.plain_sum)))

    def rearranged(self) -> Iterator[Form]:
        """Yields the upright forms of the equation as solved for one of its inputs."""
        if self.plain_sum:
            yield from self.answer_outermost()
        else:
            for core in self._chain_cores(self.problem.inputs, pairs=0):
                yield Form(core.drafts)

    def determinants(self) -> Iterator[Form]:
        """Yields one isopleth in perspective: three scales, or two scales and a grid.

        A sum is tried first, as nothing reads better. Two curved scales are tried last, as they
        may well coincide.
        """
        inputs = self.problem.inputs
        if len(inputs) > 3:
            return
        subjects = [self.answer, *inputs] if len(inputs) == 2 else [self.answer]
        most = 1 if len(inputs) == 2 else _MOST_GRIDS
        stated = [s for subject in subjects for s in self._restated(subject)]
        as_sums = [s for s in stated if len(s.rest.summands() or ()) == len(s.rest.names) == 2]
        for group, straight in ((as_sums[:1], True), (stated, True), (stated, False)):
            found = (determinant for s in group for determinant in self._determinants(s, straight))
            if chosen := list(islice(found, most)):
                yield from (Form(None, (determinant,)) for determinant in chosen)
                return

    def fits(self) -> Iterator[Form]:
        """Yields three curved scales that are fitted to the samples."""
        values = {Line(variable): values for variable, values in self.problem.samples.items()}
        for determinant in _closest_fits(values):
            yield Form(None, (determinant,))

    def network(self) -> Iterator[Form]:
        """Yields a network chart, with the answer on its upright axis.

        If the equation has two roots, any input that can be isolated is offered on that axis too,
        since such a chart shows both roots.
        """
        equation, inputs = self.answer.equation, self.problem.inputs
        choices: list[tuple[Variable, Sequence[Variable], Field]] = [
            (self.answer, inputs, equation.solve)
        ]
        if count_of(self.problem.second_roots):
            for subject in inputs:
                sides = isolated(equation, subject.id)
                if sides and not parts(sides[0]):  # the input stands alone, inside no function
                    others = (self.answer, *(v for v in inputs if v is not subject))
                    choices.append((subject, others, partial(value_of, sides[1])))
        for upright, given, field in choices:
            for network in determinants.networks(Line(upright), given, _positional(given, field)):
                yield Form(None, (network,))

    def exact_pairs(self) -> Iterator[Form]:
        """Yields upright scales flanked by pairs, each drawn as an exact determinant."""
        return _with_pairs(self._cores, self._exact_pair)

    def fitted_pairs(self) -> Iterator[Form]:
        """Yields the same with fitted scales for any pair that has no exact determinant."""
        inexact = [core for core in self._cores if not all(map(self._exact_pair, core.pairs))]
        return _with_pairs(inexact, lambda pair: self._exact_pair(pair) or self._fitted_pair(pair))

    def network_pairs(self) -> Iterator[Form]:
        """Yields the same with at least one pair drawn as a network."""
        forms = _with_pairs(
            self._cores, lambda pair: [*self._exact_pair(pair), *self._network_pair(pair)]
        )
        return (form for form in forms if any(isinstance(part, Network) for part in form.parts))

    def paired_answer(self) -> Iterator[Form]:
        """Yields forms in which the answer makes a pair with one input, and is read last."""
        cores: list[_Core] = []
        for partner in self.problem.inputs:
            for stated in with_the_answer_in_a_pair(self.problem, partner):
                if summed := self._as_sum(stated):
                    cores += self._sum_cores(*summed)
                elif isinstance(stated.subject, Pair):  # two pairs share one pivot line
                    first = self._stage(Contribution(stated.rest.names, stated.rest.field))
                    cores.append(_Core(None, (*_pairs(first), stated.subject)))
        return _with_pairs(
            cores, lambda pair: [*self._fitted_pair(pair), *self._network_pair(pair)]
        )

    @cached_property
    def plain_sum(self) -> _Sum | None:
        """The equation as a sum, if each term has one variable and a scale that runs one way."""
        terms = self._sum.terms if self._sum else []
        return None if _pairs(*terms) or any(term.folds for term in terms) else self._sum

    def _determinants(self, stated: Restatement, straight: bool) -> Iterator[Determinant]:
        assert isinstance(stated.subject, Variable)
        given = [self.variables[name] for name in stated.rest.names]
        return determinants.determinants(
            Line(stated.subject), stated.total, stated.rest, given, straight
        )

    def _exact_pair(self, pair: Pair) -> list[Determinant]:
        """The exact determinants that join a pair's two scales to its pivot line."""
        (a, b), samples = pair.variables, by_id(self.problem.samples)
        probes = {v.id: samples[v.id][-PROBES:] for v in pair.variables}
        value = ProbedFunction(lambda x: pair.value(x[a.id], x[b.id]), (a.id, b.id), probes)
        find = partial(
            determinants.determinants, Line(None, pair=pair), np.asarray, value, pair.variables
        )
        return list(find(straight=True)) or list(find(straight=False))

    def _fitted_pair(self, pair: Pair) -> list[Determinant]:
        """The closest fits that join a pair's two scales to its pivot line."""
        samples = [self.problem.samples[variable] for variable in pair.variables]
        values = dict(zip(map(Line, pair.variables), samples, strict=True))
        values[Line(None, pair=pair)] = pair.value(*samples)
        return _closest_fits({line: values[line] for line in answer_last(values)})

    def _network_pair(self, pair: Pair) -> list[Network]:
        return list(determinants.networks(Line(None, pair=pair), pair.variables, pair.value))

    @cached_property
    def _sum(self) -> _Sum | None:
        """The equation as a sum, with the fewest pairs among its terms.

        Only the answer is tried as the subject: a sum is the same whichever term is moved across.
        """
        best = None
        for stated in restatements(self.problem, self.answer):
            summed = self._as_sum(stated)
            if summed is None:
                continue
            if not _pairs(*summed.terms):
                return summed
            if best is None or len(_pairs(*summed.terms)) < len(_pairs(*best.terms)):
                best = summed
        return best

    def _as_sum(self, stated: Restatement) -> _Sum | None:
        """The restatement as a sum of two or more terms, or None if it is not one."""
        steps = stated.rest.summands()
        if not steps or len(steps) < 2:
            return None
        terms = [self._stage(step) for step in steps]
        return _Sum(terms, ChainStage.of(stated.subject, stated.total))

    @cached_property
    def _cores(self) -> list[_Core]:
        """The cores that have pairs: those of a sum, or else the chains with the fewest pairs."""
        found = list(self._sum_cores(*self._sum)) if self._sum else []
        for pairs in range(1, _MOST_PAIRS + 1):
            found = found or list(self._chain_cores([self.answer], pairs))
        return found

    def _sum_cores(self, terms: list[ChainStage], total: ChainStage) -> Iterator[_Core]:
        """Yields the cores of a sum that has one or two pairs.

        A term whose scale would fold is paired with another. If the sum then has no pair, its two
        smallest terms make one.
        """
        single = sorted(
            (term for term in terms if isinstance(term.carried, Variable)),
            key=lambda term: (not term.folds, length_of(term.shifts)),
        )
        while len(single) > 1 and (single[0].folds or not _pairs(total, *terms)):
            one, other, *single = single
            terms = [term for term in terms if term is not one and term is not other]
            terms.append(self._paired(one, other))
        pairs = _pairs(*terms, total)
        if 0 < len(pairs) <= _MOST_PAIRS and len(terms) > 1 and not any(t.folds for t in terms):
            if isinstance(total.carried, Variable):
                yield _Core(cache(partial(sums, terms, total)), pairs)
            if single:
                yield _Core(cache(partial(sums_for_any_term, terms, total)), pairs)

    def _paired(self, one: ChainStage, other: ChainStage) -> ChainStage:
        """Two terms of a sum as one term, which a pair carries."""
        assert isinstance(one.carried, Variable) and isinstance(other.carried, Variable)
        a, b = one.carried.id, other.carried.id
        return self._stage(Contribution((a, b), lambda x: one.shift(x[a]) + other.shift(x[b])))

    def _chain_cores(self, subjects: Sequence[Variable], pairs: int) -> Iterator[_Core]:
        """The first few chains that end on one of the `subjects` and have so many `pairs`."""
        stated = (s for subject in subjects for s in self._restated(subject))
        return islice(filter(None, (self._chain_core(s, pairs) for s in stated)), _MOST_CHAINS)

    def _chain_core(self, stated: Restatement, pairs: int) -> _Core | None:
        """The core that builds up this restatement with so many `pairs`, or None."""
        orders = ([self._stage(step) for step in steps] for steps in stated.rest.chains(pairs))
        usable = (o for o in orders if len(o) > 1 and not any(stage.folds for stage in o))
        # Each order has pairs of its own, so orders with pairs cannot share a core.
        found = list(islice(usable, 1 if pairs else MOST_ORDERS))
        if not found:
            return None
        total = ChainStage.of(stated.subject, stated.total)
        return _Core(cache(partial(chains, found, total)), _pairs(*found[0]))

    def _stage(self, step: Contribution) -> ChainStage:
        """The stage for a contribution. One of two variables becomes a pair."""
        given = [self.variables[name] for name in step.names]
        shift = _positional(given, step.shift)
        if len(given) == 1:
            gain = _positional(given, step.gain) if step.gain else None
            return ChainStage.of(given[0], shift, gain)
        low, high = ranges.hull(step.shift(by_id(self.problem.samples)))
        margin = _PAIR_MARGIN * (high - low)
        pair = Pair((given[0], given[1]), shift, (low - margin, high + margin))
        return ChainStage.of(pair, np.asarray)


def _form_of(draft: Draft) -> Form:
    """A form with a single draft, which is the same for every shortening."""
    return Form(lambda _: [draft])


def _closest_fits(values: Mapping[Line, Array]) -> list[Determinant]:
    from nomogen.nomograph.forms.fitting import fitted  # seldom needed

    return list(fitted(values))[-_CLOSEST_FITS:]


def _with_pairs(
    cores: Sequence[_Core], ways: Callable[[Pair], Sequence[Determinant | Network]]
) -> Iterator[Form]:
    """Each core with every combination of the `ways` to draw its pairs."""
    ways = cache(ways)
    for core in cores:
        for chosen in product(*map(ways, core.pairs)):
            yield Form(core.drafts, chosen)


def _pairs(*stages: ChainStage) -> tuple[Pair, ...]:
    """The pairs that these stages carry."""
    return tuple(stage.carried for stage in stages if isinstance(stage.carried, Pair))


def _positional(given: Sequence[Variable], field: Field) -> Callable[..., Array]:
    """The field as a function that takes the values of the `given` variables in order."""
    return lambda *values: field({v.id: x for v, x in zip(given, values, strict=True)})

"""The forms that can draw a problem, from the plainest to the last resort."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from nomogen.nomograph import ranges
from nomogen.nomograph.forms import determinants
from nomogen.nomograph.forms.chains import MOST_ORDERS, ChainStage, chains, sums, sums_for_any_term
from nomogen.nomograph.forms.draft import Determinant, Draft, Form, Line, Network, Pair, length_of
from nomogen.nomograph.forms.isolation import isolated
from nomogen.nomograph.forms.one_isopleth import fans, side_by_side
from nomogen.nomograph.forms.restatements import (
    Restatement,
    restatements,
    with_the_answer_in_a_pair,
)
from nomogen.nomograph.forms.separation import Contribution, Field, Probed
from nomogen.nomograph.forms.shared_lines import groups
from nomogen.nomograph.problem import Problem
from nomogen.nomograph.variables import Variable, by_id, count_of
from nomogen.relations.formula import parts, value_of
from nomogen.relations.units import Array

_MOST_PAIRS = 2  # one on each side of the page
_MOST_CHAINS = 3


class Tier(NamedTuple):
    """One of its forms is preferred to a plain one only if it reads `penalty` times as finely."""

    penalty: float
    forms: Callable[[], Sequence[Form]]


class _Core(NamedTuple):
    drafts: Callable[[float], Sequence[Draft]] | None
    pairs: tuple[Pair, ...]


def tiers(problem: Problem) -> list[Tier]:
    """Each finds its forms only when asked."""
    if len(problem.answers) > 1 and len(problem.inputs) > 1:
        shared = Tier(
            100, lambda: [Form(None, groups=found) for found in [groups(problem)] if found]
        )
        apart = Tier(1, lambda: [Form(cache(partial(fans, problem)))])
        return [shared] if problem.spec.always_shares_lines else [apart, shared]
    search = _Search(problem)
    found: list[tuple[float, Callable[[], Iterator[Form]]]]
    if len(problem.inputs) == 1:
        found = [(1, search.side_by_side), (100, search.one_curve)]
    elif len(problem.inputs) == 2:
        found = [
            (1, search.upright),
            (1.2, search.answer_outermost),
            (2, search.determinants),
            (5, search.fits),
        ]
        found.append((12, search.network))
    elif search.plain_sum:  # only for want of room would two of its terms make a pair
        found = [(1, search.upright), (1.4, search.rearranged), (5, search.exact_pairs)]
        found.append((8, search.network_pairs))
    else:
        found = [(1, search.upright), (1.4, search.rearranged), (2, search.exact_pairs)]
        found += [(2.5, search.fitted_pairs), (3, search.determinants), (4, search.network_pairs)]
        found.append((4.5, search.paired_answer))
    return [Tier(penalty, partial(lambda find: list(find()), forms)) for penalty, forms in found]


class _Search:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.answer = problem, problem.answers[0]
        self.variables = {variable.id: variable for variable in problem.samples}
        self._restated = cache(lambda subject: list(restatements(problem, subject)))

    def side_by_side(self) -> Iterator[Form]:
        given, *answers = (variable.span[0] > 0 for variable in self.variables.values())
        for logarithmic in dict.fromkeys((given, given and all(answers))):
            if draft := side_by_side(self.problem, logarithmic):
                yield Form(partial(lambda only, _: [only], draft))

    def one_curve(self) -> Iterator[Form]:
        return self.network() if len(self.problem.answers) == 1 else iter(())

    def upright(self) -> Iterator[Form]:
        if self.plain_sum:
            return iter([Form(cache(partial(sums, *self.plain_sum)))])
        return (Form(core.drafts) for core in self._chains([self.answer], pairs=0))

    def answer_outermost(self) -> Iterator[Form]:
        if self.plain_sum:
            yield Form(cache(partial(sums_for_any_term, *self.plain_sum)))

    def rearranged(self) -> Iterator[Form]:
        if self.plain_sum:
            return self.answer_outermost()
        return (Form(core.drafts) for core in self._chains(self.problem.inputs, pairs=0))

    def determinants(self) -> Iterator[Form]:
        """A sum has no better. Two curved scales are a last resort, as they may well coincide."""
        subjects: dict[int, list[Variable]] = {
            2: [self.answer, *self.problem.inputs],
            3: [self.answer],
        }
        stated = [s for v in subjects.get(len(self.problem.inputs), ()) for s in self._restated(v)]
        sums = [s for s in stated if len(s.rest.summands() or ()) == len(s.rest.names) == 2]
        for group, straight in ((sums[:1], True), (stated, True), (stated, False)):
            found = (determinant for s in group for determinant in self._determinants(s, straight))
            if chosen := list(islice(found, 1 if len(self.variables) == 3 else 3)):
                return (Form(None, (determinant,)) for determinant in chosen)
        return iter(())

    def _determinants(self, stated: Restatement, straight: bool) -> Iterator[Determinant]:
        assert isinstance(stated.subject, Variable)
        given = [self.variables[name] for name in stated.rest.names]
        return determinants.determinants(
            Line(stated.subject), stated.total, stated.rest, given, straight
        )

    def fits(self) -> Iterator[Form]:
        from nomogen.nomograph.forms.fitting import fitted

        values = {Line(variable): values for variable, values in self.problem.samples.items()}
        yield from (Form(None, (determinant,)) for determinant in list(fitted(values))[-2:])

    def network(self) -> Iterator[Form]:
        """An implicit equation shows all its roots if an input can take the upright axis."""
        equation, inputs = self.answer.equation, self.problem.inputs
        heights = {Line(self.answer): (inputs, equation.solve)}
        for subject in inputs if count_of(self.problem.second_roots) else ():
            if (sides := isolated(equation, subject.id)) and not parts(sides[0]):
                others = (self.answer, *(v for v in inputs if v is not subject))
                heights[Line(subject)] = (others, partial(value_of, sides[1]))
        for line, (given, field) in heights.items():
            yield from (
                Form(None, (n,)) for n in determinants.networks(line, given, _of(given, field))
            )

    def exact_pairs(self) -> Iterator[Form]:
        return _with_pairs(self._cores, self._exact)

    def fitted_pairs(self) -> Iterator[Form]:
        inexact = [core for core in self._cores if not all(map(self._exact, core.pairs))]
        return _with_pairs(inexact, lambda pair: self._exact(pair) or self._fitted(pair))

    def network_pairs(self) -> Iterator[Form]:
        forms = _with_pairs(self._cores, lambda pair: [*self._exact(pair), *self._network(pair)])
        return (form for form in forms if any(isinstance(part, Network) for part in form.parts))

    def paired_answer(self) -> Iterator[Form]:
        cores: list[_Core] = []
        for partner in self.problem.inputs:
            for stated in with_the_answer_in_a_pair(self.problem, partner):
                if summed := self._summed(stated):
                    cores += self._sum_cores(*summed)
                elif isinstance(stated.subject, Pair):
                    first = self._stage(Contribution(stated.rest.names, stated.rest.field))
                    cores.append(_Core(None, (*_pairs(first), stated.subject)))
        return _with_pairs(cores, lambda pair: [*self._fitted(pair), *self._network(pair)])

    def _exact(self, pair: Pair) -> list[Determinant]:
        (a, b), samples = pair.variables, by_id(self.problem.samples)
        probes = {v.id: samples[v.id][-9:] for v in pair.variables}
        rest = Probed(lambda values: pair.value(values[a.id], values[b.id]), (a.id, b.id), probes)
        found = partial(
            determinants.determinants, Line(None, pair=pair), np.asarray, rest, pair.variables
        )
        return list(found(straight=True)) or list(found(straight=False))

    def _fitted(self, pair: Pair) -> list[Determinant]:
        from nomogen.nomograph.forms.fitting import fitted

        samples = [self.problem.samples[variable] for variable in pair.variables]
        values = dict(zip(map(Line, pair.variables), samples, strict=True))
        values[Line(None, pair=pair)] = pair.value(*samples)
        read_last = sorted(values, key=lambda line: bool(line.variable and line.has_answer))
        return list(fitted({line: values[line] for line in read_last}))[-2:]

    def _network(self, pair: Pair) -> list[Network]:
        return list(determinants.networks(Line(None, pair=pair), pair.variables, pair.value))

    @cached_property
    def _sum(self) -> tuple[list[ChainStage], ChainStage] | None:
        """There is only one, whatever is moved to which side."""
        found = (self._summed(stated) for stated in restatements(self.problem, self.answer))
        best = None
        for summed in filter(None, found):
            if not _pairs(*summed[0]):
                return summed
            best = min(best or summed, summed, key=lambda s: len(_pairs(*s[0])))
        return best

    @cached_property
    def plain_sum(self) -> tuple[list[ChainStage], ChainStage] | None:
        terms = self._sum[0] if self._sum else []
        return None if _pairs(*terms) or any(term.folds for term in terms) else self._sum

    def _summed(self, stated: Restatement) -> tuple[list[ChainStage], ChainStage] | None:
        steps = stated.rest.summands()
        if not steps or len(steps) < 2:
            return None
        return [self._stage(step) for step in steps], ChainStage.of(stated.subject, stated.total)

    @cached_property
    def _cores(self) -> list[_Core]:
        found = list(self._sum_cores(*self._sum)) if self._sum else []
        for pairs in range(1, _MOST_PAIRS + 1):
            found = found or list(self._chains([self.answer], pairs))
        return found

    def _sum_cores(self, terms: list[ChainStage], total: ChainStage) -> Iterator[_Core]:
        """A term whose scale would fold is paired with another; so are the lightest, if no more."""
        single = sorted(
            (term for term in terms if isinstance(term.carried, Variable)),
            key=lambda term: (not term.folds, length_of(term.shifts)),
        )
        while len(single) > 1 and (single[0].folds or not _pairs(total, *terms)):
            joined, single = single[:2], single[2:]
            terms = [*(t for t in terms if not any(t is j for j in joined)), self._joined(*joined)]
        pairs = _pairs(*terms, total)
        if 0 < len(pairs) <= _MOST_PAIRS and len(terms) > 1 and not any(t.folds for t in terms):
            if isinstance(total.carried, Variable):
                yield _Core(cache(partial(sums, terms, total)), pairs)
            if single:
                yield _Core(cache(partial(sums_for_any_term, terms, total)), pairs)

    def _joined(self, one: ChainStage, other: ChainStage) -> ChainStage:
        assert isinstance(one.carried, Variable) and isinstance(other.carried, Variable)
        a, b = one.carried.id, other.carried.id
        return self._stage(Contribution((a, b), lambda x: one.shift(x[a]) + other.shift(x[b])))

    def _chains(self, subjects: Sequence[Variable], pairs: int) -> Iterator[_Core]:
        stated = (s for subject in subjects for s in self._restated(subject))
        return islice(filter(None, (self._chain(s, pairs) for s in stated)), _MOST_CHAINS)

    def _chain(self, stated: Restatement, pairs: int) -> _Core | None:
        orders = ([self._stage(step) for step in steps] for steps in stated.rest.chains(pairs))
        usable = (o for o in orders if len(o) > 1 and not any(stage.folds for stage in o))
        # Each order has pairs of its own, and so a form of its own.
        if found := list(islice(usable, 1 if pairs else MOST_ORDERS)):
            total = ChainStage.of(stated.subject, stated.total)
            return _Core(cache(partial(chains, found, total)), _pairs(*found[0]))
        return None

    def _stage(self, step: Contribution) -> ChainStage:
        given = [self.variables[name] for name in step.names]
        shift = _of(given, step.shift)
        if len(given) == 1:
            return ChainStage.of(given[0], shift, step.gain and _of(given, step.gain))
        low, high = ranges.hull(step.shift(by_id(self.problem.samples)))
        margin = 0.015 * (
            high - low
        )  # for samples just beyond those that were tried, and for labels
        return ChainStage.of(
            Pair((given[0], given[1]), shift, (low - margin, high + margin)), np.asarray
        )


def _with_pairs(
    cores: Sequence[_Core], ways: Callable[[Pair], Sequence[Determinant | Network]]
) -> Iterator[Form]:
    ways = cache(ways)
    return (Form(core.drafts, parts) for core in cores for parts in product(*map(ways, core.pairs)))


def _pairs(*stages: ChainStage) -> tuple[Pair, ...]:
    return tuple(stage.carried for stage in stages if isinstance(stage.carried, Pair))


def _of(given: Sequence[Variable], field: Field) -> Callable[..., Array]:
    """The field as a function of values in this order."""
    return lambda *values: field({v.id: x for v, x in zip(given, values, strict=True)})

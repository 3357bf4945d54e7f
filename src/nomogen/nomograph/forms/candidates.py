"""The forms that may draw a problem, in tiers from the plainest to the last resort."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from nomogen.nomograph.forms.draft import Form
from nomogen.nomograph.forms.one_isopleth import parallel_power_laws
from nomogen.nomograph.forms.search import FormSearch
from nomogen.nomograph.forms.shared_lines import scale_groups
from nomogen.nomograph.problem import Problem

# A penalty is how many times more finely a form must read than a plain one, to be chosen over it.
# The values are judgements of how much harder each form is to use, and not measurements.
_PLAIN = 1  # straight scales and pivot lines, in the usual order
_ONLY_IF_NOTHING_ELSE = 100  # so high that almost any usable diagram of an earlier tier wins

# Two inputs.
_ANSWER_OUTSIDE = 1.2  # the isopleth must be extended beyond its two points
_IN_PERSPECTIVE = 2  # scales slant or curve, and their ticks are uneven
_FITTED = 5  # they curve, and the answer is only approximate
_NETWORK = 12  # the reader must interpolate between curves

# Three to five inputs. A pair is two variables that are combined first, at one side of the page.
_REARRANGED = 1.4  # an input takes the usual place of the answer
_EXACT_PAIRS = 2  # a pair has slanting or curved scales
_FITTED_PAIRS = 2.5  # a pair has fitted scales
_GRID = 3  # two inputs share a grid of crossing curves
_NETWORK_PAIRS = 4  # a pair is a network
_PAIRED_ANSWER = 4.5  # the answer itself is read from fitted scales or a network
# A plain sum needs no pair except to save room, so there a pair must gain more.
_EXACT_PAIRS_IN_A_SUM = 5
_NETWORK_PAIRS_IN_A_SUM = 8


class Tier(NamedTuple):
    """Forms of one kind. They are sought only when `forms` is called, since that is slow.

    The cost of reading any of them is multiplied by the `penalty`.
    """

    name: str
    penalty: float
    forms: Callable[[], Sequence[Form]]


def tiers(problem: Problem) -> list[Tier]:
    """The kinds of form that may draw the problem, in order of rising penalty.

    Which kinds apply depends on the numbers of inputs and answers, and on whether the equation is
    a plain sum. A product counts as a sum of logarithms. `layout.best_diagram` makes the choice.
    """
    if len(problem.answers) > 1 and len(problem.inputs) > 1:
        own_lines = _tier("own lines", _PLAIN, partial(_on_own_lines, problem))
        shared_lines = _tier(
            "shared lines", _ONLY_IF_NOTHING_ELSE, partial(_on_shared_lines, problem)
        )
        return [shared_lines] if problem.spec.always_shares_lines else [own_lines, shared_lines]
    search = FormSearch(problem)
    if len(problem.inputs) == 1:
        return [
            _tier("scales side by side", _PLAIN, search.side_by_side),
            _tier("one curve", _ONLY_IF_NOTHING_ELSE, search.one_curve),
        ]
    if len(problem.inputs) == 2:
        return [
            _tier("upright scales", _PLAIN, search.upright),
            _tier("answer outermost", _ANSWER_OUTSIDE, search.answer_outermost),
            _tier("scales in perspective", _IN_PERSPECTIVE, search.determinants),
            _tier("fitted scales", _FITTED, search.fits),
            _tier("network", _NETWORK, search.network),
        ]
    if search.plain_sum:
        return [
            _tier("upright scales", _PLAIN, search.upright),
            _tier("rearranged", _REARRANGED, search.rearranged),
            _tier("exact pairs", _EXACT_PAIRS_IN_A_SUM, search.exact_pairs),
            _tier("network pairs", _NETWORK_PAIRS_IN_A_SUM, search.network_pairs),
        ]
    return [
        _tier("upright scales", _PLAIN, search.upright),
        _tier("rearranged", _REARRANGED, search.rearranged),
        _tier("exact pairs", _EXACT_PAIRS, search.exact_pairs),
        _tier("fitted pairs", _FITTED_PAIRS, search.fitted_pairs),
        _tier("grid", _GRID, search.determinants),
        _tier("network pairs", _NETWORK_PAIRS, search.network_pairs),
        _tier("answer in a pair", _PAIRED_ANSWER, search.paired_answer),
    ]


def _tier(name: str, penalty: float, find: Callable[[], Iterator[Form]]) -> Tier:
    return Tier(name, penalty, lambda: list(find()))


def _on_own_lines(problem: Problem) -> Iterator[Form]:
    yield Form(cache(partial(parallel_power_laws, problem)))


def _on_shared_lines(problem: Problem) -> Iterator[Form]:
    if groups := scale_groups(problem):
        yield Form(None, groups=groups)

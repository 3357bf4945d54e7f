"""What the engine is asked to solve, before any range is chosen."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from nomogen.figure_spec import FigureSpec, NomographEntry
from nomogen.relations.relation import Relation
from nomogen.relations.schema import validated


class AlternativeInput(NamedTuple):
    """An `answer` that the user may give in place of the input that it `replaces`.

    The first three fields are quantity ids. `solve` finds the replaced input from values that
    include the answer and the `other_input`.
    """

    answer: str
    replaces: str
    other_input: str
    solve: Callable[[Mapping[str, float]], float]


@dataclass(frozen=True, eq=False)
class ProblemSpec:
    """The relations that one nomograph solves, and how. The defaults suit a plain nomograph."""

    figure: FigureSpec
    entry: NomographEntry
    """The figure's keys, validated."""
    relations: tuple[Relation, ...]
    unscaled: tuple[str, ...] = ()
    """The ids of answers that are worked out, but get no scale where answers share lines."""
    allows_off_scale: bool = False
    """Whether a reading leaves out an answer that is off its scale, and is not refused for it.
    The samples then need only the first answer to be on its scale."""
    always_shares_lines: bool = False
    """Whether several answers share lines even if each could have a line of its own."""
    alternative: AlternativeInput | None = None


def problem_spec(figure: FigureSpec) -> ProblemSpec:
    """The spec of a plain nomograph: the relations under `solve`, or else the file's own."""
    entry = validated(figure.body, NomographEntry)
    relations = tuple(map(figure.catalogue.relation, entry.solve or figure.own_relations))
    return ProblemSpec(figure, entry, relations)

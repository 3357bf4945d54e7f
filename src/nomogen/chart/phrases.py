"""Phrases that charts share."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from nomogen.chart.variable import AxisVariable
from nomogen.drawing.type.notation import NO_BREAK
from nomogen.drawing.type.phrases import glued, listed
from nomogen.drawing.type.text import Rich, Text, bold, joined, plain, rich
from nomogen.english import capitalised
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.catalogue import Catalogue
from nomogen.relations.evidence import cases
from nomogen.relations.relation import Relation
from nomogen.relations.units import System

EQUALS = f"{NO_BREAK}={NO_BREAK}"
_MOST_LISTED = 5


def some_names(names: Sequence[str]) -> Rich:
    """The names, or their number where they are many."""
    distinct = list(dict.fromkeys(filter(None, names)))
    if len(distinct) > _MOST_LISTED or not distinct:
        return rich(f"{len(names):,} unit{'s' * (len(names) > 1)}")
    return listed(distinct)


def subject_of(relations: Iterable[Relation]) -> str:
    types = list(dict.fromkeys(TYPE_NAMES.get(t, t) for r in relations for t in r.types))
    return capitalised(f"{plain(listed(types))} turbines") if types else ""


def as_found(relation: Relation) -> str:
    return "built" if cases([relation]) == "units" else "measured"


def held_text(held: Mapping[str, float], known: Catalogue, system: System) -> Rich:
    variables = ((AxisVariable.of(known.quantity(name)), value) for name, value in held.items())
    return joined(", ", [rich(v.symbol, EQUALS, v.written(n, system, True)) for v, n in variables])


def short_name(relation: Relation) -> str:
    return capitalised(relation.place or relation.title)


def period_text(relation: Relation) -> str:
    return "–".join(dict.fromkeys(map(str, relation.period or ())))


def cautions(named: Sequence[tuple[Text, Relation]]) -> Iterator[Text]:
    """One note for each reason to distrust a curve, naming the curves where there are several."""
    by_reason: dict[tuple[str, str], list[Text]] = {}
    for name, relation in named:
        if relation.caution:
            reason = relation.caution.partition(": ")[2]
            by_reason.setdefault((relation.standing, reason), []).append(name)
    for (standing, reason), names in by_reason.items():
        which = rich(": ", listed(names)) if len(named) > 1 else ""
        each = re.sub(r"^it\b", "each", reason, flags=re.IGNORECASE) if len(names) > 1 else reason
        yield rich(bold(capitalised(standing), which, "."), " ", glued(capitalised(each)))

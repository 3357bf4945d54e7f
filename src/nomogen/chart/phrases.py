"""Wording that several kinds of chart, and their captions, share."""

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
_MOST_LISTED = 5  # more names than this would make a note too long to read


def names_or_count(names: Sequence[str]) -> Rich:
    """List the names of some units, or give their number if there are many or none has a name."""
    distinct = list(dict.fromkeys(name for name in names if name))
    if len(distinct) > _MOST_LISTED or not distinct:
        noun = "units" if len(names) > 1 else "unit"
        return rich(f"{len(names):,} {noun}")
    return listed(distinct)


def subject_of(relations: Iterable[Relation]) -> str:
    """The types that the relations are for, as "Bulb and tubular turbines". It may be empty."""
    types = dict.fromkeys(
        TYPE_NAMES.get(name, name) for relation in relations for name in relation.types
    )
    return capitalised(f"{plain(listed(list(types)))} turbines") if types else ""


def built_or_measured(relation: Relation) -> str:
    """The word for the true values in a relation's data: "built" for machines."""
    return "built" if cases([relation]) == "units" else "measured"


def held_text(held: Mapping[str, float], catalogue: Catalogue, system: System) -> Rich:
    """Values that are held constant, as "H = 5 m, Q = 2 m³/s"."""
    parts = []
    for name, value in held.items():
        variable = AxisVariable.of(catalogue.quantity(name))
        parts.append(rich(variable.symbol, EQUALS, variable.written(value, system, given=True)))
    return joined(", ", parts)


def short_name(relation: Relation) -> str:
    """A relation's place in its source, as "Eq. 25", or else its title."""
    return capitalised(relation.place or relation.title)


def period_text(relation: Relation) -> str:
    """The years of a relation's data, as "1953–1984" or "1984". It is empty if none are stated."""
    years = dict.fromkeys(str(year) for year in relation.period or ())
    return "–".join(years)


def cautions(named: Sequence[tuple[Text, Relation]]) -> Iterator[Text]:
    """One note for each reason to distrust a curve, naming the curves where there are several."""
    names_by_reason: dict[tuple[str, str], list[Text]] = {}
    for name, relation in named:
        if relation.caution:
            _, _, reason = relation.caution.partition(": ")
            names_by_reason.setdefault((relation.standing, reason), []).append(name)
    for (standing, reason), names in names_by_reason.items():
        which = rich(": ", listed(names)) if len(named) > 1 else ""
        if len(names) > 1:
            reason = re.sub(r"^it\b", "each", reason, flags=re.IGNORECASE)
        yield rich(bold(capitalised(standing), which, "."), " ", glued(capitalised(reason)))

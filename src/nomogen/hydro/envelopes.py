"""Where each type of turbine is used: its envelope of head and flow per unit."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from nomogen.errors import NomogenError
from nomogen.hydro.designs import REGISTER, Designs, modern_practice
from nomogen.hydro.outline import Corner, Outline
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.built import BuiltUnit
from nomogen.relations.catalogue import DATA, catalogue, shipped_toml
from nomogen.relations.schema import Entry, validated
from nomogen.relations.units import GRAVITY


class _Duty(Entry, frozen=True, kw_only=True):
    head: float
    flow: float = 0.0
    power: float = 0.0


class _Cited(Entry, frozen=True, kw_only=True):
    type: str
    source: str
    duties: tuple[_Duty, ...]


class _BuiltPoints(Entry, frozen=True, kw_only=True):
    table: str
    source: str
    margin: float


class Recipe(Entry, frozen=True, kw_only=True):
    """Its keys are explained in data/envelopes.toml."""

    efficiency: float
    cited_margin: float
    least_kindred: int
    least_power: float
    built: dict[str, _BuiltPoints]
    cited: tuple[_Cited, ...]


@dataclass(frozen=True)
class Envelope:
    """`outline` is in the common logarithms of flow and head. `table` lists its built units."""

    type: str
    outline: Outline
    table: str
    sources: tuple[str, ...]

    def holds(self, head: float, flow: float) -> bool:
        return self.outline.holds(math.log10(flow), math.log10(head))

    def units_held(self) -> tuple[int, int]:
        """How many of its table's sound designs it holds, and of how many."""
        rows = catalogue().table(self.table).rows if self.table else ()
        placed = [duties[0] for duties in map(sound_duties, rows) if duties]
        return sum(self.outline.holds(*duty) for duty in placed), len(placed)


@cache
def recipe() -> Recipe:
    return validated(shipped_toml(DATA / "envelopes.toml"), Recipe)


@cache
def envelopes() -> tuple[Envelope, ...]:
    return envelopes_from(modern_practice())


def envelopes_from(practice: Designs) -> tuple[Envelope, ...]:
    """With `practice` in place of the whole register, so that plants can be left out of it."""
    typical = practice.only(practice.kindred >= recipe().least_kindred)
    return tuple(_envelope(turbine, typical) for turbine in TYPE_NAMES)


def types_holding(head: float, flow: float) -> tuple[str, ...]:
    """The types whose envelope holds `head` (m) and `flow` per unit (m³/s), edges included.

    >>> types_holding(800, 0.1), types_holding(0.5, 0.02)
    (('pelton',), ())
    """
    if not (0 < head < math.inf and 0 < flow < math.inf):
        raise NomogenError("head and flow must be finite and greater than zero.")
    x, y = math.log10(flow), math.log10(head)
    return tuple(each.type for each in envelopes() if each.outline.holds(x, y))


def charted_flow(head: float, power: float) -> float:
    """The flow at which the charts put a unit of this power."""
    return power / (GRAVITY * head * recipe().efficiency)


def sound_duties(unit: BuiltUnit) -> list[Corner]:
    """Where a unit stands by its own flow, and by the flow that its power implies."""
    head, flow, power = (
        None if unit.suspect(name) else unit.values.get(name) for name in ("head", "flow", "power")
    )
    if head is None:
        return []
    return [_corner(head, each) for each in (flow, power and charted_flow(head, power)) if each]


def _envelope(turbine: str, typical: Designs) -> Envelope:
    built = recipe().built.get(turbine)
    if turbine in REGISTER:
        own = typical.only(typical.types == turbine)
        pairs = zip(own.heads.tolist(), own.powers.tolist(), strict=True)
        units = [_corner(head, charted_flow(head, power)) for head, power in pairs]
    else:
        rows = catalogue().table(built.table).rows if built else ()
        units = [duty for row in rows for duty in sound_duties(row)]
    cited = [entry for entry in recipe().cited if entry.type == turbine]
    duties = (duty for entry in cited for duty in entry.duties)
    stated = [_corner(d.head, d.flow or charted_flow(d.head, d.power)) for d in duties]
    margin = built.margin if built else 1.0
    corners = (*_widened(units, margin), *_widened(stated, recipe().cited_margin))
    outline = Outline.around(corners).cut(math.log10(charted_flow(1, recipe().least_power)))
    sources = dict.fromkeys(entry.source for entry in (built, *cited) if entry)
    return Envelope(turbine, outline, built.table if built else "", tuple(sources))


def _widened(points: Iterable[Corner], factor: float) -> tuple[Corner, ...]:
    return Outline.around(points).widened(math.log10(factor)).corners


def _corner(head: float, flow: float) -> Corner:
    return math.log10(flow), math.log10(head)

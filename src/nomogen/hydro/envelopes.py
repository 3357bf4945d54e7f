"""Where each type of turbine is used: its envelope of head and flow per unit.

An envelope is the convex hull, on log-log paper, of the type's built units and of some cited
duties, widened by a margin. The margins and the duties are in data/envelopes.toml.
"""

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
    """How the envelopes are made: the contents of data/envelopes.toml, which explains each key."""

    efficiency: float
    cited_margin: float
    least_kindred: int
    least_power: float
    built: dict[str, _BuiltPoints]
    cited: tuple[_Cited, ...]


@dataclass(frozen=True)
class Envelope:
    """The region of head and flow in which one type is used.

    `outline` has x = log10(flow in m³/s) and y = log10(head in m). `table` names the table of its
    built units, and `sources` are the ids of the sources on which it rests.
    """

    type: str
    outline: Outline
    table: str
    sources: tuple[str, ...]

    def holds(self, head: float, flow: float) -> bool:
        """Whether a head (m) and a flow per unit (m³/s) are inside the envelope or on its edge."""
        return self.outline.holds(math.log10(flow), math.log10(head))

    def units_inside(self) -> tuple[int, int]:
        """How many of its table's sound designs it holds, and of how many."""
        rows = catalogue().table(self.table).rows if self.table else ()
        placed = [duties[0] for duties in map(sound_duties, rows) if duties]
        return sum(self.outline.holds(*duty) for duty in placed), len(placed)


@cache
def recipe() -> Recipe:
    return validated(shipped_toml(DATA / "envelopes.toml"), Recipe)


@cache
def envelopes() -> tuple[Envelope, ...]:
    """The envelope of each type, in the order of `TYPE_NAMES`."""
    return envelopes_from(modern_practice())


def envelopes_from(practice: Designs) -> tuple[Envelope, ...]:
    """The envelopes that follow from these designs. A test of accuracy leaves some plants out.

    A design is used only if enough of its neighbours are of its type.
    """
    typical = practice.only(practice.same_type_neighbours >= recipe().least_kindred)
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
    """The flow (m³/s) at which the charts put a unit of this head (m) and power (kW).

    Q = P / (g H η), with the same efficiency η for every type.
    """
    return power / (GRAVITY * head * recipe().efficiency)


def sound_duties(unit: BuiltUnit) -> list[Corner]:
    """The points of a built unit in the plane of the envelopes, from its sound values.

    There are at most two: one at its own flow, and one at the flow that its power implies.
    """
    sound = {name: value for name, value in unit.values.items() if not unit.suspect(name)}
    if "head" not in sound:
        return []
    head = sound["head"]
    points = []
    if sound.get("flow"):
        points.append(_corner(head, sound["flow"]))
    if sound.get("power"):
        points.append(_corner(head, charted_flow(head, sound["power"])))
    return points


def _envelope(turbine: str, typical: Designs) -> Envelope:
    """The hull of a type's built units and cited duties, cut off at the least power."""
    built = recipe().built.get(turbine)
    table, margin = (built.table, built.margin) if built else ("", 1.0)
    cited = [entry for entry in recipe().cited if entry.type == turbine]
    cited_points = [
        _corner(duty.head, duty.flow or charted_flow(duty.head, duty.power))
        for entry in cited
        for duty in entry.duties
    ]
    corners = (
        *_widened(_built_points(turbine, table, typical), margin),
        *_widened(cited_points, recipe().cited_margin),
    )
    # At a constant power Q·H is constant, and so is log Q + log H. It equals log Q at H = 1 m.
    least_sum = math.log10(charted_flow(1, recipe().least_power))
    sources = dict.fromkeys(entry.source for entry in (built, *cited) if entry)
    return Envelope(turbine, Outline.around(corners).cut(least_sum), table, tuple(sources))


def _built_points(turbine: str, table: str, typical: Designs) -> list[Corner]:
    """The points of a type's `typical` designs, or of its own table if the register has none."""
    if turbine in REGISTER:
        own = typical.only(typical.types == turbine)
        pairs = zip(own.heads.tolist(), own.powers.tolist(), strict=True)
        return [_corner(head, charted_flow(head, power)) for head, power in pairs]
    rows = catalogue().table(table).rows if table else ()
    return [point for row in rows for point in sound_duties(row)]


def _widened(points: Iterable[Corner], factor: float) -> tuple[Corner, ...]:
    """The corners of the hull of the points, reaching beyond them by `factor` in head and flow."""
    return Outline.around(points).widened(math.log10(factor)).corners


def _corner(head: float, flow: float) -> Corner:
    return math.log10(flow), math.log10(head)

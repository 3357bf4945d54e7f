"""A whole plant's power or flow, divided among its units."""

from collections.abc import Mapping
from typing import Any

from nomogen.hydro.envelopes import charted_flow, types_holding
from nomogen.hydro.sizing.micro import is_micro
from nomogen.hydro.sizing.site import Site

# The edge of an envelope lies a margin beyond the largest units that were ever built. A sensible
# unit is one that would still be inside it with this factor on its flow.
_SHORT_OF_THE_EDGE = 1.25
MOST_UNITS = 50  # the number at the Jirau plant in Brazil; very few plants have more
_MOST_MICRO_UNITS = 4  # a plant is not divided into a long row of micro units


def site_of_one_unit(fields: Mapping[str, Any]) -> Site:
    """Make a `Site` from its arguments, where the plant's power or flow may stand for the unit's.

    The plant's is divided among the units. Their number is chosen unless `fields` gives it.
    """
    whole = {name: fields.get(f"plant_{name}") for name in ("power", "flow")}
    totals = {name: total for name, total in whole.items() if total is not None}
    if not totals or fields.get("head") is None:
        return Site(**fields)
    count, basis = _count(fields, totals)
    shares = {name: total / count for name, total in totals.items()}
    return Site(**{**shares, **fields, "unit_count": count, "count_basis": basis})


def fewest_units(head: float, flow: float, turbine: str | None = None) -> int | None:
    """The fewest units that can share a plant's flow (m³/s) and be well inside an envelope.

    It is the envelope of `turbine`, or of any type. The result is None if no number will do.
    """
    flow_per_kilowatt = charted_flow(head, 1)
    for count in range(1, MOST_UNITS + 1):
        if count > _MOST_MICRO_UNITS and is_micro(flow / count / flow_per_kilowatt):
            break
        with_room = types_holding(head, _SHORT_OF_THE_EDGE * flow / count)
        for suited in types_holding(head, flow / count):
            if suited in with_room and turbine in (None, suited):
                return count
    return None


def _count(fields: Mapping[str, Any], totals: Mapping[str, float]) -> tuple[int, str]:
    """The number of units, and the words that say why. There are no words if it was given."""
    if "unit_count" in fields:
        return fields["unit_count"], ""
    head = fields["head"]
    plant_flow, unit_flow = _flow(head, totals), _flow(head, fields)
    assert plant_flow is not None
    if unit_flow:
        # Power over power, or flow over flow, needs no assumed efficiency, so it is preferred.
        ratios = [total / fields[name] for name, total in totals.items() if name in fields]
        ratio = ratios[0] if ratios else plant_flow / unit_flow
        return max(round(ratio), 1), "from its own size and a unit’s"
    if count := fewest_units(head, plant_flow, fields.get("turbine")):
        return count, "the fewest of a size that is built"
    return 1, "as no sensible number would suit"


def _flow(head: float, duty: Mapping[str, float]) -> float | None:
    """The flow that `duty` gives, or else the flow that its power implies, or else None."""
    if duty.get("flow"):
        return duty["flow"]
    return charted_flow(head, duty["power"]) if "power" in duty else None

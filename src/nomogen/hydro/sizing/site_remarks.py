"""Warnings and notes on a site as a whole, whichever type is chosen."""

from collections.abc import Iterator, Mapping, Sequence

from nomogen.english import listed
from nomogen.errors import Argument
from nomogen.hydro.envelopes import charted_flow, recipe
from nomogen.hydro.sizing.methods import EVERY_METHOD
from nomogen.hydro.sizing.plant import fewest_units
from nomogen.hydro.sizing.results import Option, Remark
from nomogen.hydro.sizing.site import Site
from nomogen.hydro.types import TYPE_NAMES

# An implied efficiency outside this is possible, but more likely a slip.
_CREDIBLE_EFFICIENCY = (0.6, 0.96)
# The units may add up to this share more or less than the plant's total without a warning.
_TOTALS_AGREE_WITHIN = 0.1


def outside_envelopes(
    site: Site, power: float, flow: float, suited: Sequence[str]
) -> Iterator[Remark]:
    """Warn if no type suits the site, or if the type that it names is not among those `suited`."""
    point = (("head", site.head), ("flow", site.flow) if site.flow else ("power", power))
    if site.turbine and site.turbine not in suited:
        others = f"It suits {_named(suited)} turbines." if suited else "It suits no other type."
        yield Remark(
            f"At {{}} and {{}} a unit, the site is outside the envelope of "
            f"{TYPE_NAMES[site.turbine]} turbines. {others}",
            point,
        )
    elif not suited and flow < charted_flow(site.head, recipe().least_power):
        yield Remark(
            "No type’s envelope holds {} and {} a unit, as they all stop at {}. "
            "Name a type to size it regardless.",
            (*point, ("power", recipe().least_power)),
        )
    elif not suited:
        remedy, advice = _remedy(site, flow)
        yield Remark(f"No type’s envelope holds {{}} and {{}} a unit. {remedy}", point, advice)


def doubts(site: Site, duty: Mapping[str, float], options: Sequence[Option]) -> Iterator[Remark]:
    """Warn of a method that was not used, an unlikely efficiency, and totals that do not agree."""
    if site.method not in (None, EVERY_METHOD):
        not_covered = [option.turbine for option in options if option.method.id != site.method]
        if not_covered:
            yield Remark(
                f"The method {site.method} does not cover {_named(not_covered)} turbines, "
                "which are sized by their default."
            )
    low, high = _CREDIBLE_EFFICIENCY
    if not low <= duty["efficiency"] <= high:
        yield Remark(
            "An efficiency of {} is outside the usual {}. Check head, flow and power.",
            (("efficiency", duty["efficiency"]), ("efficiency", low, high)),
        )
    for name in ("power", "flow"):
        total, of_units = duty.get(f"plant_{name}"), site.unit_count * duty[name]
        if total and abs(of_units / total - 1) > _TOTALS_AGREE_WITHIN:
            yield Remark(
                f"The units’ {name} adds up to {{}}, not the plant’s {{}}. The unit’s is used.",
                ((name, of_units), (name, total)),
            )


def division(site: Site) -> Iterator[Remark]:
    """Note the number of units, if it was chosen and not given."""
    if site.count_basis:
        units = f"{site.unit_count} units" if site.unit_count > 1 else "1 unit"
        yield Remark(
            f"The plant is taken as {units}, {site.count_basis}. Give a unit count to change that."
        )


def _remedy(site: Site, flow: float) -> tuple[str, Argument | None]:
    """The remedy for a site that no envelope holds, and the argument that it advises, if any."""
    is_divided = site.plant_power or site.plant_flow
    plant_flow = flow * site.unit_count if is_divided else flow
    count = fewest_units(site.head, plant_flow)
    if count is None:
        return "No sensible number of units would help. Name a type to size it regardless.", None
    if is_divided:
        return f"A unit count of {count} would do.", None
    name, total = ("power", f"{site.power:.10g}kW") if site.power else ("flow", f"{flow:.10g}m3/s")
    remedy = f"Divided among {count} units it would do: give the {name} as the plant’s, with"
    return remedy + " {advice}.", Argument(f"plant_{name}", total)


def _named(turbines: Sequence[str]) -> str:
    return listed([TYPE_NAMES[turbine] for turbine in turbines])

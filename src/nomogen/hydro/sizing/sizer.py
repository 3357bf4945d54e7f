"""From a site to its options: which types suit, in what order, and each worked through."""

from collections.abc import Mapping

from nomogen.hydro.designs import modern_practice
from nomogen.hydro.envelopes import charted_flow, types_holding
from nomogen.hydro.ranking import Precedents
from nomogen.hydro.sizing import civil, operation, passages, reasons, site_remarks
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.drive import fastest_speed
from nomogen.hydro.sizing.duty import duty_of
from nomogen.hydro.sizing.methods import (
    EVERY_METHOD,
    Method,
    TypeEntry,
    methods,
    methods_for,
    type_entry,
)
from nomogen.hydro.sizing.micro import is_micro
from nomogen.hydro.sizing.results import Option, Remark, Sizing
from nomogen.hydro.sizing.routes import take_route
from nomogen.hydro.sizing.site import Site, check_choices
from nomogen.hydro.sizing.wording import type_title


def size(site: Site) -> Sizing:
    """Size every type whose envelope holds the site, or the one type that the site names.

    >>> size(Site(head=4.5, power=1200, turbine="bulb")).options
    (<bulb by kw: 2.21 m, 166.7 rpm>,)
    """
    duty = duty_of(site, site.turbine)
    power = duty.values["power"]
    # An assumed efficiency must not move a site from where the chart of power shows it.
    by_power_alone = site.power and not (site.flow or site.efficiency)
    flow = charted_flow(site.head, power) if by_power_alone else duty.values["flow"]
    suited = types_holding(site.head, flow)
    turbines = (site.turbine,) if site.turbine else suited
    precedents = Precedents(modern_practice(), site.head, power)
    ranked = precedents.ranked(turbines)
    options = []
    for turbine in turbines:
        rank = ranked.index(turbine) + 1
        why = reasons.reasons_for(turbine, precedents, turbines)
        for method in _methods_to_use(turbine, site.method):
            options.append(_option(site, turbine, method, duty.values, rank, why))
    return Sizing(
        site=site,
        duty=tuple(duty.results.values()),
        values=duty.values,
        options=tuple(options),
        warnings=(
            *site_remarks.outside_envelopes(site, power, flow, suited),
            *site_remarks.doubts(site, duty.values, options),
        ),
        notes=tuple(site_remarks.division(site)),
        evidence=reasons.evidence(precedents) if len(turbines) > 1 else None,
    )


def follow(site: Site, turbine: str, method: str) -> Option:
    """Size one type by one method, whether or not its envelope holds the site."""
    check_choices(turbine, method)
    duty = duty_of(site, turbine)
    return _option(site, turbine, methods()[method], duty.values, rank=1, why=())


def _methods_to_use(turbine: str, name: str | None) -> tuple[Method, ...]:
    """The methods that `name` asks for, or the type's default if it asks for none that applies."""
    if name == EVERY_METHOD:
        return methods_for(turbine)
    if name and turbine in methods()[name].routes:
        return (methods()[name],)
    return methods_for(turbine)[:1]


def _option(
    site: Site,
    turbine: str,
    method: Method,
    duty: Mapping[str, float],
    rank: int,
    why: tuple[Remark, ...],
) -> Option:
    """Work through one type by one method. `why` has the reasons for the type's `rank`."""
    entry = type_entry(turbine)
    # Where all methods are compared, those beside the default give only diameter and speed.
    for_comparison = site.method == EVERY_METHOD and method.id != entry.method
    subject = f"{type_title(turbine)} by {method.id}" if for_comparison else type_title(turbine)
    work = Calculation(duty, turbine, subject)
    if entry.efficiency:
        # A type with an efficiency of its own may have another power or flow than the site.
        own_duty = duty_of(site, turbine)
        if own_duty.values != duty:
            work.values |= own_duty.values
            work.results |= own_duty.results
    steps_before_route = len(work.results)
    take_route(work, site, method)
    route = tuple(work.results.values())[steps_before_route:]
    _remark_on_method(work, method)
    if entry.specific_speeds:
        work.expect("specific_speed", entry.specific_speeds, "the usual")
    if not for_comparison:
        _add_other_results(work, site, method, entry)
    return Option(
        turbine=turbine,
        method=method,
        results=work.results,
        route=route,
        values=work.values,
        warnings=work.close(),
        notes=tuple(work.notes),
        gaps=work.gaps,
        drive=work.drive,
        rank=rank,
        reasons=why,
    )


def _add_other_results(work: Calculation, site: Site, method: Method, entry: TypeEntry) -> None:
    """Add all that follows from the diameter and the speed, in the order of the report."""
    if is_micro(work.values["power"]):
        work.note("A unit this small often has an induction generator, whose slip is left out.")
    elif entry.fastest and method.usual_practice:
        fastest_speed(work, site, entry.fastest)
    operation.standard_diameter(work, entry)
    operation.setting(work, entry)
    operation.runaway(work, entry)
    operation.head_range(work, entry, site)
    passages.passages(work, entry)
    civil.concrete(work, entry, site)


def _remark_on_method(work: Calculation, method: Method) -> None:
    """Add the method's note for this type, and a warning if it leaves units unconverted."""
    note = method.notes[work.turbine]
    if note and not (method.usual_practice and is_micro(work.values["power"])):
        work.note(note)
    if method.unconverted:
        work.warn(
            "this route gives kilowatts to formulas meant for metric horsepower. "
            "It serves only to reproduce the published example."
        )

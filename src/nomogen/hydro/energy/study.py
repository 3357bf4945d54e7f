"""From a record and a scheme to the design flow, and the energy of each way to equip it."""

from collections.abc import Mapping, Sequence

import numpy as np
from msgspec.structs import replace

from nomogen.errors import NomogenError
from nomogen.hydro.energy import coverage, remarks
from nomogen.hydro.energy.choice import choice, in_order
from nomogen.hydro.energy.dispatch import dispatched, usable, yearly_energy
from nomogen.hydro.energy.duration import Duration
from nomogen.hydro.energy.part_load import CURVE_OF, FIXED_BLADES, constant, part_load
from nomogen.hydro.energy.record import Record
from nomogen.hydro.energy.results import Arrangement, Study, Year
from nomogen.hydro.energy.scheme import Scheme
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing import Option, Sizing, size
from nomogen.hydro.sizing.plant import fewest_units
from nomogen.hydro.sizing.site import BOUNDS
from nomogen.relations.catalogue import catalogue
from nomogen.relations.numbers import trimmed

COUNTS_TRIED = 4  # how many numbers of units are compared; each adds a row for every type


def study(record: Record, scheme: Scheme) -> Study:
    """Find the design flow, compare the types and numbers of units, and size the chosen unit."""
    duration = Duration.of(record)
    design_flow, exceedance = _design_flow(record.place, duration, scheme)
    series = coverage.dated(record)
    years = coverage.Years.of(series) if series else None
    fewest = fewest_units(scheme.head, design_flow, scheme.turbine) or 1
    candidates = [
        (unit, count)
        for count in _counts(scheme, fewest)
        for unit in _units(scheme, design_flow, count)
    ]

    def arrangements(efficiency: float | None) -> list[Arrangement]:
        return [
            _arrangement(scheme, efficiency, unit, design_flow, count, duration, years)
            for unit, count in candidates
        ]

    options = in_order(arrangements(scheme.efficiency), fewest)
    chosen, sizing = None, None
    if options:
        # One efficiency for every flow gives all the same energy, so the curves always decide.
        by_curves = arrangements(efficiency=None) if scheme.efficiency else options
        best = choice(by_curves, fewest)
        chosen = next(
            o for o in options if o.turbine == best.turbine and o.unit_count == best.unit_count
        )
        sizing = _sizing(scheme, design_flow, chosen)
    result = Study(scheme, record, duration, design_flow, exceedance, options, chosen, sizing)
    return replace(
        result, warnings=tuple(remarks.warnings(result)), notes=tuple(remarks.notes(result))
    )


def _design_flow(place: str, duration: Duration, scheme: Scheme) -> tuple[float, float]:
    """The plant's design flow (m³/s), and the share of the time for which it can be had."""
    greatest, residual = float(duration.ranked[0]), scheme.residual_flow
    if greatest <= 0:
        raise NomogenError(f"{place}: every flow is zero. Check that this is the right column.")
    if residual >= greatest:
        raise NomogenError(
            f"the residual flow, {_flow_text(residual)}, is above the river's: its greatest flow "
            f"is {_flow_text(greatest)}. Check the residual flow and its unit."
        )
    if scheme.design_flow:
        return scheme.design_flow, duration.share_reaching(residual + scheme.design_flow)
    share = scheme.exceedance or rule("arndt-design-exceedance").value
    river = duration.exceeded(share)
    least, most = BOUNDS["flow"]
    if river - residual < least * (scheme.unit_count or COUNTS_TRIED):
        runs = f"is above the residual flow, {_flow_text(residual)}," if residual else "flows"
        wet = trimmed(100 * duration.share_reaching(residual + least), 3)
        raise NomogenError(
            f"the river {runs} for only {wet} % of the time, so no usable flow is exceeded for "
            f"{trimmed(100 * share)} % of it. Give a design flow or a smaller exceedance."
        )
    if river > most:
        raise NomogenError(
            f"{place}: flows of {_flow_text(river)} are beyond belief. Check their unit."
        )
    return river - residual, share


def _flow_text(flow: float) -> str:
    return catalogue().quantity("flow").format_given(flow)


def _counts(scheme: Scheme, fewest: int) -> Sequence[int]:
    """The numbers of units to compare: from one, or from the `fewest` that a large river needs."""
    if scheme.unit_count:
        return [scheme.unit_count]
    first = fewest if fewest > COUNTS_TRIED and not scheme.turbine else 1
    return sorted({*range(first, first + COUNTS_TRIED), fewest})


def _units(scheme: Scheme, design_flow: float, count: int) -> list[Option]:
    """A sized unit of each type that suits one of `count` equal shares of the design flow."""
    sizing = size(scheme.site(design_flow / count, unit_count=count))
    return [options[0] for options in sizing.by_rank()]


def _arrangement(
    scheme: Scheme,
    efficiency: float | None,
    unit: Option,
    design_flow: float,
    count: int,
    duration: Duration,
    years: coverage.Years | None,
) -> Arrangement:
    """Work out the energy of `count` such units, by their curve or at one `efficiency`.

    Each flow of the record has its share w of the time. dispatch.py gives its power P, its
    turbined flow Q and its efficiency η.

        mean power = Σ P w
        yearly energy = mean power × 8,766 h
        capacity factor = mean power / power at the design flow
        mean efficiency = Σ Q η w / Σ Q w
    """
    head, unit_flow = scheme.head, design_flow / count
    name = FIXED_BLADES if scheme.fixed_blades else CURVE_OF[unit.turbine]
    type_curve = part_load(name, head, unit_flow, unit.jets or 1)
    curve = constant(efficiency) if efficiency else type_curve
    running = dispatched(usable(duration.flows, scheme.residual_flow), curve, unit_flow, count)
    power = running.power(head)
    at_design_flow = dispatched(np.array([design_flow]), curve, unit_flow, count)
    rated = float(at_design_flow.power(head)[0])
    mean_power = float(power @ duration.weights)
    turbined = float(running.flow @ duration.weights)
    useful = float(running.flow * running.efficiency @ duration.weights)
    dry_year, wet_year = _dry_and_wet(years.means(power) if years else {})
    return Arrangement(
        turbine=unit.turbine,
        rank=unit.rank,
        unit_count=count,
        unit_flow=unit_flow,
        jets=unit.jets,
        curve=curve,
        type_curve=type_curve,
        rated_power=rated,
        annual_energy=yearly_energy(mean_power),
        capacity_factor=mean_power / rated,
        turbined_flow=turbined,
        mean_efficiency=useful / turbined if turbined else 0.0,
        dry_year=dry_year,
        wet_year=wet_year,
    )


def _dry_and_wet(mean_powers: Mapping[int, float]) -> tuple[Year | None, Year | None]:
    """The worst and the best year, from the mean power (kW) of each. It takes two years."""
    if len(mean_powers) < 2:
        return None, None
    dry, *_, wet = sorted(mean_powers, key=lambda year: mean_powers[year])
    return Year(dry, yearly_energy(mean_powers[dry])), Year(wet, yearly_energy(mean_powers[wet]))


def _sizing(scheme: Scheme, design_flow: float, chosen: Arrangement) -> Sizing:
    """Size the chosen unit. Its values are rounded as printed, so typing them in gives the same."""
    flow = _as_printed(chosen.unit_flow)
    unit = {
        "turbine": chosen.turbine,
        "unit_count": chosen.unit_count,
        "efficiency": _as_printed(chosen.curve.at_full_load),
        "plant_flow": _as_printed(design_flow) if chosen.unit_count > 1 else None,
    }
    sizing = size(scheme.site(flow, **unit))
    if sizing.options[0].jets != chosen.jets:
        # The curve was made for the jets that suit the usual efficiency, so those are kept.
        return size(scheme.site(flow, **unit, jets=chosen.jets))
    return sizing


def _as_printed(value: float) -> float:
    """The value rounded to four significant figures."""
    return float(f"{value:.4g}")

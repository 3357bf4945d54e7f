"""The warnings on a study, which say where it is doubtful, and the notes on what it rests on."""

from collections.abc import Iterator, Sequence

from nomogen.english import capitalised, listed
from nomogen.hydro.energy import coverage
from nomogen.hydro.energy.dispatch import dispatched, usable
from nomogen.hydro.energy.part_load import CURVE_NAMES, CURVE_OF, IMPULSE, REACTION
from nomogen.hydro.energy.record import DurationTable
from nomogen.hydro.energy.results import Arrangement, Study
from nomogen.hydro.energy.wording import percent, units_named
from nomogen.hydro.envelopes import types_holding
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing import Remark
from nomogen.hydro.sizing.micro import EFFICIENCY, is_micro
from nomogen.hydro.types import TYPE_NAMES
from nomogen.relations.catalogue import catalogue

_NEGLIGIBLE = 0.01  # a share of the time, or of the energy, that is too small to count


def warnings(study: Study) -> Iterator[Remark]:
    """All the warnings: on the record, the design flow, the chosen unit and its curve."""
    yield from map(Remark, (*study.record.warnings, *coverage.doubts(study.record)))
    yield from _design_flow(study)
    if not (study.chosen and study.sizing):
        among = "however it is divided"
        if count := study.scheme.unit_count:
            among = f"among {count} units" if count > 1 else "among 1 unit"
        yield Remark(
            f"No type’s envelope holds {{}} and {{}}, {among}. Name a type to get its energy "
            "regardless.",
            (("head", study.scheme.head), ("flow", study.design_flow)),
        )
        return
    yield from study.sizing.warnings
    if not study.scheme.efficiency:
        yield from _curve_limits(study, [study.chosen])
        yield from _micro(study.chosen)


def notes(study: Study) -> Iterator[Remark]:
    """The notes on the plant: what the energy assumes, and how the choice was made.

    The notes on the record are kept with the record.
    """
    if not (chosen := study.chosen):
        return
    if study.scheme.efficiency:
        yield Remark(
            "The efficiency given holds at every flow, with no cut-off, so type and number of "
            "units do not change the energy. It is at the shaft, unless that efficiency takes in "
            "the generator: then it is at the terminals."
        )
    else:
        yield Remark(
            "Energy is at the turbine shaft, by the part-load curves of "
            f"{catalogue().source('retscreen').short}, with the best number of units running at "
            "each flow. Take off the losses of gears, generator and transformer."
        )
        yield from _borrowed_curve(study)
        warned = set(_curve_limits(study, [chosen]))
        yield from (each for each in _curve_limits(study, study.options) if each not in warned)
        yield from _rough_running(study, chosen)
    yield Remark("The head is constant, no water is stored, and the plant is never out of service.")
    yield _years(study, chosen)
    yield from _choice(study, chosen)


def _design_flow(study: Study) -> Iterator[Remark]:
    """Warn of a design flow that the river seldom has, or that lies beyond a duration table."""
    record = study.record
    if study.scheme.design_flow and study.exceedance < _NEGLIGIBLE:
        reached = f"under {percent(_NEGLIGIBLE)} of the time" if study.exceedance else "at no time"
        yield Remark(
            f"The design flow, {{}}, can be had {reached}. Check it and its unit.",
            (("flow", study.design_flow),),
        )
    if isinstance(record, DurationTable) and study.exceedance < record.shares[0]:
        yield Remark(
            f"The table starts at {percent(record.shares[0])}, and its greatest flow is taken to "
            "hold up to there. Add the high flows."
        )


def _curve_limits(study: Study, options: Sequence[Arrangement]) -> Iterator[Remark]:
    """Say where the part-load curves of these arrangements were altered, or are too low."""
    head, curves = study.scheme.head, [option.curve for option in options]
    substitute_heads = {
        curve.name: curve.substitute_head for curve in curves if curve.substitute_head
    }
    for name, substitute in substitute_heads.items():
        yield Remark(
            f"The formula for the {CURVE_NAMES[name]} curve fails at a head of {{}}, so the curve "
            "for {} is used. Ask a maker for a real one.",
            (("head", head), ("head", substitute)),
        )
    is_axial = any(CURVE_OF[option.turbine] == "kaplan" for option in options)
    _, underrated_below = rule("part-load-axial-heads").values
    if is_axial and head < underrated_below:
        # The 8 points are from the comparison with built machines in docs/energy.md.
        yield Remark(
            "Under a head of {} the efficiency of propeller types is about 8 points below that of "
            "built bulb units, so their energy is likely to be low.",
            (("head", underrated_below),),
        )
    capped_peaks = [curve.peak for curve in curves if curve.is_capped]
    if capped_peaks:
        lowest, highest = percent(min(capped_peaks)), percent(max(capped_peaks))
        peak = highest if lowest == highest else f"{highest} or less"
        yield Remark(
            "The formula overrates small Pelton and Turgo wheels, so their peak efficiency is "
            f"lowered, here to {peak}."
        )


def _micro(chosen: Arrangement) -> Iterator[Remark]:
    """Warn if the curve of a micro unit is better than the micro units that were tested."""
    worse, better = rule(EFFICIENCY).values
    unit_power = chosen.rated_power / chosen.unit_count
    if is_micro(unit_power) and round(chosen.curve.peak, 2) > better:
        yield Remark(
            "The curve gives a unit of {} a peak efficiency of "
            f"{percent(chosen.curve.peak)}, but two micro units that were tested reached {{}}. "
            "For a cautious figure, give an efficiency.",
            (("power", unit_power), ("efficiency", worse, better)),
        )


def _borrowed_curve(study: Study) -> Iterator[Remark]:
    """Note which types take the Kaplan curve, and so are assumed to have adjustable blades."""
    axial = dict.fromkeys(TYPE_NAMES[o.turbine] for o in study.options if o.curve.name == "kaplan")
    if axial:
        yield Remark(
            f"{capitalised(listed(axial))} units are taken to have adjustable blades and gates. "
            "For fixed blades, name the type propeller."
        )


def _rough_running(study: Study, chosen: Arrangement) -> Iterator[Remark]:
    """Note the share of the energy that a reaction turbine makes at a harmfully low efficiency."""
    least, duration = rule("em20-least-efficiency"), study.duration
    if chosen.curve.name not in REACTION or chosen.curve.at_full_load <= least.value:
        return
    offered = usable(duration.flows, study.scheme.residual_flow)
    running = dispatched(offered, chosen.curve, chosen.unit_flow, chosen.unit_count)
    made = running.power(study.scheme.head) * duration.weights
    rough = made[running.efficiency < least.value].sum()
    if rough > _NEGLIGIBLE * made.sum():
        yield Remark(
            f"With {units_named(chosen)}, {percent(rough / made.sum())} of the energy is made at "
            f"an efficiency under {percent(least.value)}, where a reaction turbine wears quickly. "
            "A maker may not allow it."
        )


def _years(study: Study, chosen: Arrangement) -> Remark:
    """The note on what the dry and the wet year are, or why there are none."""
    if chosen.dry_year:
        return Remark(
            "The dry and the wet year are the worst and the best calendar years on record, of "
            f"those with values for {percent(coverage.WHOLE_YEAR)} of the time."
        )
    lack = "two whole calendar years" if coverage.dated(study.record) else "dates"
    return Remark(f"There is no dry or wet year, as that needs {lack}.")


def _choice(study: Study, chosen: Arrangement) -> Iterator[Remark]:
    """Note how the arrangement was chosen, and what may mislead in the comparison."""
    scheme, within = study.scheme, percent(1 - rule("enough-energy").value)
    reasons = []
    if len({option.turbine for option in study.options}) > 1:
        reasons.append(f"the likeliest type that can come within {within} of the most energy")
    if not scheme.unit_count:
        reasons.append(f"the fewest units that come within {within} of that type’s most")
    if reasons:
        basis = "By the part-load curves, the" if scheme.efficiency else "The"
        yield Remark(f"{basis} choice is {', and '.join(reasons)}. It weighs no cost.")
    if chosen.curve.name in IMPULSE and not (scheme.unit_count or chosen.curve.is_capped):
        yield Remark(
            f"The formula favours a small {chosen.name} wheel, so it overstates the gain from more "
            "units."
        )
    outside = [
        str(option.unit_count)
        for option in study.options
        if option.turbine not in types_holding(scheme.head, option.unit_flow)
    ]
    if outside and len(outside) < len(study.options):
        yield Remark(f"With a count of {listed(outside)}, a unit is outside its type’s envelope.")

"""From a trial speed to the one that is built: a synchronous speed, gears or a belt.

The trial speed is the one that a method's relations give, before any rounding.
"""

from nomogen.hydro import synchronous
from nomogen.hydro.rules import rule
from nomogen.hydro.sizing import micro
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.jets import is_too_fast_for_jet
from nomogen.hydro.sizing.methods import Method, methods, type_entry
from nomogen.hydro.sizing.operation import settings_at
from nomogen.hydro.sizing.plans import Plan, plan_for
from nomogen.hydro.sizing.results import TRIAL, Drive, Step
from nomogen.hydro.sizing.site import Site
from nomogen.hydro.sizing.solving import Solver, solver
from nomogen.hydro.synchronous import Synchronous

# Past this factor, the choice of a synchronous speed is more than a rounding.
_LARGEST_ROUNDING = 1.1
# In metres: the depth that rounding up may cost, and a difference in depth worth reporting.
DEEPEST_ROUNDING = 1.0
_NOTABLE_DEPTH = 2.0
_FEWEST_POLES_OF_A_MICRO_WHEEL = 2  # a small Pelton or Turgo wheel can turn that fast


def drive_for(work: Calculation, plan: Plan) -> Drive:
    """How the runner drives its generator: directly, unless it is too slow for that.

    A type that has its own rule is geared below that speed. Any other micro unit gets a belt.
    """
    geared_below = type_entry(work.turbine).geared_below
    if geared_below:
        is_slow = plan.trial_speed(work.values) < min(rule(geared_below).values)
        return "gears" if is_slow else "direct"
    if micro.is_micro(work.values["power"]):
        is_slow = plan.trial_speed(work.values) < min(rule(micro.DIRECT_DRIVE).values)
        return "belt" if is_slow else "direct"
    return "direct"


def leave_unrounded(work: Calculation, site: Site) -> None:
    """Note that a geared or belted runner keeps its trial speed, and what direct drive needs."""
    limit = rule(type_entry(work.turbine).geared_below or micro.DIRECT_DRIVE)
    direct = synchronous.nearest(work.values["speed"], site.frequency, site.only_fours)
    why = (
        f"Direct drive begins at {{}} ({limit.citation}). This runner is taken to be belted"
        if work.drive == "belt"
        else f"Below {{}} such a runner is usually geared, according to {limit.citation}"
    )
    work.note(
        f"{why}, so its speed is not rounded. "
        f"Direct drive would take {direct.poles} poles, at {{}}.",
        ("speed", min(limit.values)),
        ("speed", direct.speed),
    )


def choose_poles(work: Calculation, site: Site, method: Method, counting: Solver) -> None:
    """Round the trial speed to a synchronous one, and record the poles and that speed.

    `counting` is the solver that gives the number of poles from the speed.
    """
    count = work.solve(counting, TRIAL + "poles", "Trial number of poles")
    poles = _synchronous_choice(work, site, method).poles
    work.values["poles"] = poles
    work.results["poles"] = Step(
        "poles", count.quantity.name, count.quantity, poles, count.origin, count.citation
    )
    work.solve(solver(counting.relation.id, "speed"), label="Synchronous speed")


def _synchronous_choice(work: Calculation, site: Site, method: Method) -> Synchronous:
    """The nearest synchronous speed, or the next slower where there is a reason for that."""
    trial = work.values["speed"]
    is_micro_wheel = "jets" in work.results and micro.is_micro(work.values["power"])
    fewest = _FEWEST_POLES_OF_A_MICRO_WHEEL if is_micro_wheel else synchronous.FEWEST_POLES
    slower, nearest = _candidates(trial, site, fewest)
    choice = slower if _prefers_slower(site, method) else nearest
    if trial > _LARGEST_ROUNDING * choice.speed and choice.poles == fewest:
        poles = "two" if fewest == 2 else "four"
        work.warn(
            f"the method asks for {{}}, but a {poles}-pole generator turns at only {{}}.",
            ("speed", trial),
            ("speed", choice.speed),
        )
        return choice
    if choice != nearest and method.rounding == "steady":
        work.note("The head varies much, so the next slower speed is taken, not the nearest.")
        return choice
    if TRIAL + "jet_specific_speed" in work.results and is_too_fast_for_jet(choice.speed, trial):
        work.note("The slower speed is taken: at the nearer, the wheel is too small for its jet.")
        return slower
    if choice == slower:
        return slower
    return _choice_by_setting(work, method, slower, faster=choice)


def fastest_speed(work: Calculation, site: Site, method_id: str) -> None:
    """Record the synchronous speed that the method `method_id` gives, beside the usual speed."""
    method = methods()[method_id]
    plan = plan_for(work.turbine, method)
    slower, nearest = _candidates(plan.trial_speed(work.values), site, synchronous.FEWEST_POLES)
    speed = (slower if _prefers_slower(site, method) else nearest).speed
    first, usual = plan.before[0], work.results["speed"]
    label = "Fastest practicable speed"
    work.results["fastest_speed"] = Step(
        "fastest_speed", label, usual.quantity, speed, first.relation.id, first.citation
    )
    if speed < usual.value:
        work.note(
            "The usual speed is above Reclamation’s limit of 1976, which large units have passed. "
            "At that limit the setting would be {}.",
            ("setting", _settings(work, speed)[0]),
        )


def _candidates(trial: float, site: Site, fewest: int) -> tuple[Synchronous, Synchronous]:
    """The next slower synchronous speed, and the nearest. They may be the same."""
    slower, faster = synchronous.either_side(trial, site.frequency, site.only_fours, fewest)
    return slower, synchronous.nearer(trial, slower, faster)


def _prefers_slower(site: Site, method: Method) -> bool:
    """Whether the method rounds down: always, or because this site's head varies much."""
    if method.rounding == "steady" and site.max_head:
        variation = round(site.max_head / site.head - 1, 9)  # so that exactly 10 % is not more
        return variation > rule("em20-head-variation").value
    return method.rounding == "slower"


def _choice_by_setting(
    work: Calculation, method: Method, slower: Synchronous, faster: Synchronous
) -> Synchronous:
    """Choose the faster speed, unless it would put the runner much deeper below the tailwater.

    Only a method that follows usual practice gives way. A published method keeps the faster speed,
    and a note gives the slower one.
    """
    trial = work.values["speed"]
    at_slower, at_trial, at_faster = _settings(work, slower.speed, trial, faster.speed)
    is_submerged = at_faster < 0
    if is_submerged and method.usual_practice and at_trial - at_faster > DEEPEST_ROUNDING:
        work.note(
            f"The slower speed is taken: the nearer, {{}} with {faster.poles} poles, would lower "
            "the setting to {}.",
            ("speed", faster.speed),
            ("setting", at_faster),
        )
        return slower
    if is_submerged and at_slower - at_faster >= _NOTABLE_DEPTH:
        work.note(
            f"With {slower.poles} poles, at {{}}, the setting would rise to {{}}.",
            ("speed", slower.speed),
            ("setting", at_slower),
        )
    elif faster.speed > _LARGEST_ROUNDING * trial:
        work.note(
            f"The speed is well above the trial speed. Consider {slower.poles} poles, at {{}}.",
            ("speed", slower.speed),
        )
    return faster


def _settings(work: Calculation, *speeds: float) -> list[float]:
    """The setting (m) at each speed. It is zero for a runner that turns in air."""
    sigma = type_entry(work.turbine).sigma
    return settings_at(sigma, work.values, *speeds) if sigma else [0.0] * len(speeds)

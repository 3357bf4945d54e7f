"""The jets of an impulse wheel: the specific speed of each, and how many there are.

With z jets the specific speed of a wheel is √z times that with one jet, and so is its speed.
"""

import math
from functools import cache

from nomogen.hydro import synchronous
from nomogen.hydro.rules import Rule, rule
from nomogen.hydro.sizing.calculation import Calculation
from nomogen.hydro.sizing.methods import Method, type_entry
from nomogen.hydro.sizing.micro import DIRECT_DRIVE, is_micro
from nomogen.hydro.sizing.plans import plan_for
from nomogen.hydro.sizing.results import TRIAL
from nomogen.relations.terms import Term

# The rules for the diameter of a wheel over that of its jet, and the two heads where they apply.
_RATIOS, _HEADS = "pelton-wheel-ratios", "pelton-wheel-ratio-heads"
_LOW_HEAD = 1  # m; any head below the first of those two
_FADING_SPAN = 10  # a factor on power; it is our choice, to avoid a jump above the micro limit


def wheel_ratio(head: float) -> float:
    """The diameter of a wheel over that of its jet, at a head in m.

    It is constant up to the rule's first head. Above that it follows a straight line on log-log
    paper through the rule's two points.

    >>> round(wheel_ratio(100), 6), round(wheel_ratio(1300), 6)
    (10.0, 15.0)
    """
    term, ratios = high_head_factor()
    factor = term.coefficient * math.pow(head, term.powers["head"])
    return ratios.values[0] / min(factor, 1)


@cache
def high_head_factor() -> tuple[Term, Rule]:
    """The factor k by which a high head lowers a jet's specific speed, and the rule behind it.

    The specific speed is in inverse proportion to the wheel ratio, which is r₁ at the head H₁ and
    r₂ at H₂. The factor applies only where it is less than one.

        k = (H / H₁)^a,   a = ln(r₁ / r₂) / ln(H₂ / H₁)
    """
    first_ratio, second_ratio = rule(_RATIOS).values
    first_head, second_head = rule(_HEADS).values
    exponent = math.log(first_ratio / second_ratio) / math.log(second_head / first_head)
    return Term(math.pow(first_head, -exponent), {"head": exponent}), rule(_RATIOS)


def jet_specific_speed(turbine: str, method: Method, head: float) -> float:
    """The highest specific speed (m-kW) at which a wheel with one jet is efficient.

    A method that follows usual practice lowers it at a high head, where the jet is thinner.
    """
    highest = math.prod(max(rule(name).values) for name in type_entry(turbine).one_jet)
    if method.usual_practice:
        return highest * wheel_ratio(_LOW_HEAD) / wheel_ratio(head)
    return highest


def direct_drive_fading() -> tuple[float, float]:
    """The powers (kW) between which the aim of direct drive gives way to the usual speed."""
    micro = rule("arndt-micro-power").value
    return micro, _FADING_SPAN * micro


def wanted_speed(power: float, usual: float | None) -> float:
    """The speed (rpm) that the number of jets is chosen to reach, for a power in kW.

    A micro wheel aims at the least speed of direct drive, and so does one with no `usual` speed of
    built units. A large wheel aims at the usual speed. Between them, where direct drive is faster,

        wanted = usual × (direct / usual)^w

    and the weight w falls from 1 to 0, evenly in log(power), across `direct_drive_fading`.
    """
    direct = min(rule(DIRECT_DRIVE).values)
    if usual is None or is_micro(power):
        return direct
    micro, faded = direct_drive_fading()
    weight = max(math.log10(faded / power) / math.log10(faded / micro), 0)
    return usual * math.pow(max(direct / usual, 1), weight)


def jets_for(turbine: str, method: Method, head: float, power: float, wanted: float) -> int:
    """The fewest jets that reach the `wanted` speed, or else the most that the type has.

    The speed rises as √jets, so jets = (wanted / speed with one jet)², rounded up.
    """
    per_jet = jet_specific_speed(turbine, method, head)
    known = {"head": head, "power": power, "jets": 1, "jet_specific_speed": per_jet}
    with_one = plan_for(turbine, method).trial_speed(known)
    most = int(rule(type_entry(turbine).most_jets).value)
    return min(math.ceil((wanted / with_one) ** 2), most)


def is_too_fast_for_jet(speed: float, highest: float) -> bool:
    """Whether `speed` is so far above the jets' `highest` that the wheel is too small for them.

    At a given head the wheel shrinks as its speed rises, and the jet stays the same. The limit is
    therefore the usual wheel ratio over the least one.
    """
    return speed / highest > min(rule(_RATIOS).values) / rule("pelton-least-wheel-ratio").value


def choose_jets(work: Calculation, method: Method) -> None:
    """Record the number of jets, which the site may give, and the steps that lead to it."""
    turbine, head, power = work.turbine, work.values["head"], work.values["power"]
    entry, given = type_entry(turbine), work.values.get("jets")
    usual = None
    if entry.usual_speed and not given and not is_micro(power):
        step = work.apply(entry.usual_speed, TRIAL + "usual_speed", "Usual speed of built units")
        usual = step.value
    plan = plan_for(turbine, method)
    starts_from_jet = "jet_specific_speed" in plan.before[0].inputs
    if starts_from_jet:
        _record_jet_specific_speed(work, method)
    if given:
        work.decide("jets", given, "given", "As given")
        return

    wanted = wanted_speed(power, usual)
    if wanted == usual:
        origin, aim = entry.usual_speed, "the usual speed"
    else:
        origin, aim = DIRECT_DRIVE, "a speed fit for direct drive"
    count = jets_for(turbine, method, head, power, wanted)
    if starts_from_jet and method.usual_practice and count < rule(entry.most_jets).value:
        trial = plan.trial_speed({**work.values, "jets": count})
        nearest = synchronous.nearest(trial, work.values["frequency"])
        if is_too_fast_for_jet(nearest.speed, trial):
            count, aim = count + 1, f"{aim}, once synchronous"
    work.decide("jets", count, origin, f"Fewest that reach {aim}")


def _record_jet_specific_speed(work: Calculation, method: Method) -> None:
    """Record the highest specific speed with one jet, citing the rule that governs it."""
    head = work.values["head"]
    per_jet = jet_specific_speed(work.turbine, method, head)
    work.values["jet_specific_speed"] = per_jet
    is_lowered = method.usual_practice and head > rule(_HEADS).values[0]
    origin = _RATIOS if is_lowered else type_entry(work.turbine).one_jet[-1]
    key, label = TRIAL + "jet_specific_speed", "Highest specific speed with one jet"
    work.adopt(origin, "jet_specific_speed", per_jet, key, label)

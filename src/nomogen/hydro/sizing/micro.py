"""What is different about a unit of a few kilowatts."""

import math

from nomogen.hydro.rules import rule

# The ids of two rules in data/rules.toml.
EFFICIENCY = "micro-efficiency"
DIRECT_DRIVE = "arndt-direct-drive-speed"
# The measured efficiencies are of the smallest machines. From this output, in kW, we let the
# efficiency climb to meet that of large ones, so that no answer jumps with a kilowatt more.
_CLIMBS_FROM = 10.0


def is_micro(power: float) -> bool:
    """Whether a unit of this power (kW) is below Arndt's limit for a micro unit."""
    return power < rule("arndt-micro-power").value


def micro_efficiency(power: float, of_large_units: float) -> float:
    """The efficiency assumed for a small unit, from its power in kW.

    Up to `_CLIMBS_FROM` it is the mean of the measured efficiencies. From there it rises evenly in
    ln(power), and reaches that `of_large_units` at the limit for a micro unit.

    >>> [round(micro_efficiency(power, 0.9), 2) for power in (2, 10, 32, 100, 5000)]
    [0.7, 0.7, 0.8, 0.9, 0.9]
    """
    measured, top = rule(EFFICIENCY).values, rule("arndt-micro-power").value
    least = sum(measured) / len(measured)
    share = math.log(power / _CLIMBS_FROM) / math.log(top / _CLIMBS_FROM)
    return least + min(max(share, 0), 1) * (of_large_units - least)

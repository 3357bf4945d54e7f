"""The order of a study's arrangements, and which of them is taken on to be sized.

`fewest` is the least number of units that are each of a size that is built.
"""

from collections.abc import Sequence

from nomogen.hydro.energy.results import Arrangement
from nomogen.hydro.rules import rule


def in_order(options: Sequence[Arrangement], fewest: int) -> tuple[Arrangement, ...]:
    """The arrangements, grouped by type with the likeliest type first."""
    return tuple(option for own in _by_type(options, fewest) for option in own)


def choice(options: Sequence[Arrangement], fewest: int) -> Arrangement:
    """The arrangement to size. Cost is not considered.

    Its type is the likeliest that can give nearly the most energy of all. It has the fewest units
    that give nearly the most energy of that type. The rule "enough-energy" says how nearly.
    """
    enough = rule("enough-energy").value
    sensible = [option for option in options if option.unit_count >= fewest] or options
    enough_of_all = enough * _most_energy(sensible)
    groups = _by_type(sensible, fewest)
    of_type = next(group for group in groups if _most_energy(group) >= enough_of_all)
    enough_of_type = enough * _most_energy(of_type)
    return next(option for option in of_type if option.annual_energy >= enough_of_type)


def _most_energy(options: Sequence[Arrangement]) -> float:
    return max(option.annual_energy for option in options)


def _by_type(options: Sequence[Arrangement], fewest: int) -> list[list[Arrangement]]:
    """The arrangements in a list for each type, the likeliest type first.

    A type's rank depends on the size of the unit. Its best rank with `fewest` units or more counts.
    """
    ranked = sorted(options, key=lambda o: (o.unit_count < fewest, o.rank, o.unit_count))
    types = dict.fromkeys(option.turbine for option in ranked)
    return [[option for option in options if option.turbine == turbine] for turbine in types]

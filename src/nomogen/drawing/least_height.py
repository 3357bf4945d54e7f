"""Drawing at the height that a user chose, or naming the least height that will do."""

import math
from collections.abc import Callable
from dataclasses import replace

from nomogen.drawing.options import Options
from nomogen.drawing.paper import LONGEST_SIDE
from nomogen.drawing.scene import Scene
from nomogen.errors import Argument, NomogenError

_STRIDE = 6  # mm between the heights that are tried first; the last few are then tried singly


class NoRoom(NomogenError):
    """A figure does not fit, but might if it were taller."""


def at_chosen_height(draw: Callable[[Options], Scene], options: Options) -> Scene:
    """Draw the figure. If it does not fit in `options.height`, refuse with the least height.

    That height is found by drawing, since a layout changes with the room that it has.
    """

    def draws(height: int) -> bool:
        try:
            draw(replace(options, height=height))
        except NoRoom:
            return False
        return True

    try:
        return draw(options)
    except NoRoom:
        if options.height is None:
            raise
        taller = range(math.floor(options.height) + 1, LONGEST_SIDE + 1, _STRIDE)
        if (least := next(filter(draws, taller), None)) is None:
            raise
    while least - 1 > options.height and draws(least - 1):
        least -= 1
    fewer = () if options.brief else (" It needs less with ", Argument("notes", "none"), ".")
    raise NomogenError(
        f"it does not fit in a height of {options.height:g} mm. "
        f"The least height at this width is {least} mm.",
        *fewer,
    )

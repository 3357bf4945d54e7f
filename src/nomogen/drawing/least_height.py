"""A height that is too small for a figure, and the least that will do."""

import math
from collections.abc import Callable
from dataclasses import replace

from nomogen.drawing.options import Options
from nomogen.drawing.paper import LONGEST_SIDE
from nomogen.drawing.scene import Scene
from nomogen.errors import Argument, NomogenError

_STRIDE = 6  # mm


class NoRoom(NomogenError):
    """More height may mend it."""


def at_chosen_height(draw: Callable[[Options], Scene], options: Options) -> Scene:
    """The height that a refusal names has been tried, since a layout changes with its room."""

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

"""Colours judged by the grey in which they print."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from nomogen.relations.units import Array

_LUMA = np.array([0.299, 0.587, 0.114])  # the lightness of red, green and blue (ITU-R BT.601)
_PALEST_LETTERING = 0.13  # lightness; small type that is paler breaks up on a laser printer


@cache
def lettering(colour: str) -> str:
    """The colour, darkened until small type in it prints as good as black.

    >>> lettering("#9a6410"), lettering("#000000")
    ('#301f05', '#000000')
    """
    light = _channels(colour)
    return _written(light * _PALEST_LETTERING / max(light @ _LUMA, _PALEST_LETTERING))


def tint(hue: str, darkness: float) -> str:
    """A pale form of `hue` that prints as the share `darkness` of black, whatever the hue.

    >>> tint("#000000", 0.2), tint("#ffff00", 0.114)
    ('#cccccc', '#ffff00')
    """
    return overprint([hue], darkness / (1 - _channels(hue) @ _LUMA))


def overprint(hues: Iterable[str], strength: float) -> str:
    """The colour of thin inks laid one over another on white paper.

    >>> overprint(["#ff0000", "#0000ff"], 0.5)
    '#804080'
    """
    light = np.ones(3)
    for hue in hues:
        light *= 1 - strength * (1 - _channels(hue))
    return _written(light)


def _channels(colour: str) -> Array:
    return np.array([byte / 255 for byte in bytes.fromhex(colour[1:])])


def _written(light: Array) -> str:
    return "#" + bytes(round(255 * part) for part in light).hex()

"""Shipped figures, each composed once for all the tests that look at it."""

from nomogen.drawing.options import Options
from nomogen.figures import compose, find_figure

_SCENES = {}


def scene_of(name, options=None, **choices):
    """The scene of a shipped figure, from `Options` or its arguments. Tests must not change it."""
    options = options or Options(**choices)
    key = name, repr(options)
    if key not in _SCENES:
        _SCENES[key] = compose(find_figure(name), options)
    return _SCENES[key]

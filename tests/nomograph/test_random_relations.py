"""Random relations, drawn and searched for any label that touches anything or is cut off."""

import random

import pytest
from support.sweeps import sweep
from support.typed_files import random_relation

from nomogen.drawing.options import Options
from nomogen.drawing.placement import collisions
from nomogen.errors import NomogenError
from nomogen.figures import compose


@pytest.mark.parametrize("seed", sweep(range(6)))
def test_no_label_touches_or_is_cut_off(own_figure, seed):
    chance, refused = random.Random(seed), 0
    for _ in range(10):
        equation, limits, units, choices = random_relation(chance)
        try:
            scene = compose(own_figure(equation, limits, units=units), Options(**choices))
        except NomogenError:
            refused += 1
        else:
            assert collisions(scene) == [], (equation, limits, units, choices)
    assert refused <= 4

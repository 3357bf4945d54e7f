"""Sweeps over many cases, of which `make test` runs the first and `make test-all` the rest."""

import pytest


def sweep(cases, quick=1):
    """The cases for `parametrize`, with all but the first `quick` marked as exhaustive."""
    cases = list(cases)
    return [*cases[:quick], *(pytest.param(c, marks=pytest.mark.exhaustive) for c in cases[quick:])]

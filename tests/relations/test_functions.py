"""Every function in the table is parsed, evaluated, solved through and documented."""

import math
from pathlib import Path

import pytest

from nomogen.relations.equation import Equation
from nomogen.relations.formula import Symbol, value_of
from nomogen.relations.functions import FUNCTIONS
from nomogen.relations.parsing import parse

MANUAL = Path(__file__).parents[2] / "docs" / "file-formats.md"
# The independent value of a function is that of its namesake in `math`, unless it is listed here.
NOT_IN_MATH = {"ln": math.log, "abs": abs}


def _value_inside_domain(name):
    """An x at which the function has a value, and that value."""
    for x in (0.6, 1.6):
        y = float(value_of(parse(f"{name}(x)"), {"x": x}))
        if abs(y) < float("inf"):
            return x, y
    pytest.fail(f"{name}() has no value at either trial. Add one that is in its domain.")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_agrees_with_the_standard_library(name):
    x, y = _value_inside_domain(name)
    independent = NOT_IN_MATH.get(name) or getattr(math, name, None)
    assert independent, f"Add another way to work out {name}() to NOT_IN_MATH."
    assert y == pytest.approx(independent(x), rel=1e-12)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_an_equation_is_solved_through_a_function(name):
    _, y = _value_inside_domain(name)
    formula = parse(f"{name}(x)")
    root = Equation(formula, Symbol("y"), "x", within=(0.1, 2)).solve({"y": y})
    assert float(value_of(formula, {"x": root})) == pytest.approx(y)


@pytest.mark.filterwarnings("ignore:log")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_spelling_means_the_same_function(name):
    for spelling in (name.upper(), *FUNCTIONS[name].other_names):
        assert parse(f"{spelling}(x)") == parse(f"{name}(x)")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_is_in_the_manual(name):
    is_listed = f"`{name}`" in MANUAL.read_text(encoding="utf-8")
    assert is_listed, f"Add `{name}` to the table under 'Equations' in docs/file-formats.md."

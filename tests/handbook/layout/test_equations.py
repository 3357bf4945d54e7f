"""Displayed equations of every kind, read back from the page."""

from io import BytesIO

import pdfplumber
import pytest
from support.book import printed
from support.relations import catalogue_with

from nomogen.handbook.blocks import DisplayedEquation
from nomogen.handbook.layout import styles
from nomogen.relations.catalogue import catalogue


def own(equation):
    quantities = {name: {"name": "A number"} for name in "xyz"}
    return catalogue_with({"id": "own", "equation": equation}, quantities=quantities).relation(
        "own"
    )


def display(relation):
    """Its characters in the order in which they were set, without its number; and its page."""
    page = pdfplumber.open(BytesIO(printed(DisplayedEquation(relation)).pdf)).pages[0]
    marks = [mark for mark in page.chars if mark["text"].strip()]
    text = "".join(mark["text"] for mark in marks)
    return marks[text.index("Trial") + len("Trial") : text.index("(1)where")], page


def words(marks):
    return "".join(mark["text"] for mark in marks)


@pytest.mark.parametrize(
    ("equation", "read"),
    [
        ("y = -x^2 + z", "y=−x2+z"),
        ("y = x * -z", "y=x(−z)"),
        ("y = x - -2 + -z", "y=x−(−2)+(−z)"),
        ("y = (-2)^x", "y=(−2)x"),
        ("y = -(x + z)", "y=−(x+z)"),
        ("y = 2 * (1/3) * x", "y=2×13x"),
        ("y = pi * asin(x)", "y=πarcsin(x)"),
        ("y = (1 + x)^(-12 * z)", "y=(1+x)−12z"),
    ],
)
def test_signs_and_brackets_keep_the_meaning(equation, read):
    assert words(display(own(equation))[0]) == read


def test_an_implicit_equation_has_both_sides_and_brackets_as_tall_as_its_fractions():
    marks, page = display(catalogue().relation("colebrook"))
    assert words(marks) == "1λ=−2log10εr3.7+2.51Reλ"
    brackets = [curve for curve in page.curves if curve["fill"]]
    assert len(brackets) == 2
    assert all(bracket["height"] > 2 * styles.BODY_SIZE for bracket in brackets)


@pytest.mark.parametrize(
    "equation",
    [
        "y = " + " + ".join(f"1.2345 * x^{n}" for n in range(2, 12)),
        "y = (" + " + ".join(f"1.2345 * x^{n}" for n in range(2, 12)) + ") / 98.1",
        "y = sqrt(" + " + ".join(f"1.2345 * x^{n}" for n in range(2, 12)) + ") * z",
        "y = " + " * ".join(f"(1.2345 + x^{n})" for n in range(2, 12)),
    ],
)
def test_a_wide_equation_is_broken_and_not_shrunk(equation):
    marks, _ = display(own(equation))
    full = [mark for mark in marks if mark["text"] == "x"]
    assert [mark["size"] for mark in full] == pytest.approx([styles.BODY_SIZE] * 10)
    assert len({round(mark["top"]) for mark in full}) > 1
    assert max(m["x1"] for m in marks) - min(m["x0"] for m in marks) < styles.COLUMN
    assert words(marks).count("1.2345") == 10

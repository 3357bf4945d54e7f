"""The functions that an equation may call, such as ln() and sin().

To add a function, such as the cube root:

1. Add a row to `FUNCTIONS`: `"cbrt": MathFunction(np.cbrt),`. The parser then accepts it and names
   it in its error messages. It is evaluated, and an equation is solved through it numerically.
2. Add it to the table under "Equations" in docs/file-formats.md.
3. Run tests/relations/test_functions.py. It compares the function with its namesake in `math`, and
   asks for another independent value if there is none.

Two more steps are optional:

4. Inverse. If another function of the table undoes it, add the pair to the inverses in
   nomograph/forms/isolation.py. A nomograph can then move the function to the other side of the
   equation, which gives it more forms to choose from.
5. Typesetting. A function prints as its name and a bracket, as in cbrt(x). For another spelling,
   set `printed`. For a special shape in the handbook, such as the bars of abs(), see
   handbook/layout/equations.py.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class MathFunction(NamedTuple):
    """A function of one value.

    `evaluate` takes a NumPy array and returns one of the same shape. Where the function has no
    value it must return NaN or infinity, and not raise. It works with angles in radians: set
    `takes_angle` or `gives_angle`, and the equation's own unit of angle is converted.
    `other_names` are also accepted in an equation. All names are in lower case. `printed` is the
    name on the page, if that is not its key in `FUNCTIONS`.
    """

    evaluate: Callable[[Any], Any]
    other_names: tuple[str, ...] = ()
    takes_angle: bool = False
    gives_angle: bool = False
    printed: str = ""


FUNCTIONS = {
    # The parser gives sqrt a node of its own, `Root`, which can be multiplied out like a power.
    "sqrt": MathFunction(np.sqrt),
    "exp": MathFunction(np.exp),
    "ln": MathFunction(np.log, other_names=("log",)),
    "log10": MathFunction(np.log10, other_names=("lg",)),
    "log2": MathFunction(np.log2),
    "sin": MathFunction(np.sin, takes_angle=True),
    "cos": MathFunction(np.cos, takes_angle=True),
    "tan": MathFunction(np.tan, takes_angle=True),
    "asin": MathFunction(np.arcsin, other_names=("arcsin",), gives_angle=True, printed="arcsin"),
    "acos": MathFunction(np.arccos, other_names=("arccos",), gives_angle=True, printed="arccos"),
    "atan": MathFunction(np.arctan, other_names=("arctan",), gives_angle=True, printed="arctan"),
    "sinh": MathFunction(np.sinh),
    "cosh": MathFunction(np.cosh),
    "tanh": MathFunction(np.tanh),
    "abs": MathFunction(np.abs),
}


def function_named(typed: str) -> str | None:
    """The key in `FUNCTIONS` for a name as a user typed it, or None if there is no such function.

    >>> function_named("ArcSin"), function_named("head")
    ('asin', None)
    """
    for name, function in FUNCTIONS.items():
        if typed.lower() in (name, *function.other_names):
            return name
    return None

"""Alignment geometry from PyNomo's blocks. Nothing else imports PyNomo, and it draws nothing here.

A point of an upright scale is given by its level: 0 at the bottom of the frame and 1 at the top.
"""

from collections.abc import Callable, Sequence
from functools import cache
from importlib.util import find_spec, module_from_spec
from random import Random
from typing import Any, NamedTuple

import numpy as np

from nomogen.deferral import deferred
from nomogen.relations.units import Array

Function = Callable[[Any], Any]
Locus = Callable[..., Array]
"""From n levels or values to their points on the page, shaped (n, 2)."""


class Upright(NamedTuple):
    """Where an upright line stands: its x, and the y of levels 0 and 1, in mm."""

    x: float
    bottom: float
    top: float


def after(outer: Function, inner: Callable[..., Any]) -> Callable[..., Array]:
    """The function that applies `inner` and then `outer`."""
    return lambda *values: np.asarray(outer(inner(*values)))


def single(upright: Upright) -> Locus:
    """The locus of a scale on its own (PyNomo's type 8)."""
    block = _pynomo().Nomo_Block_Type_8()
    block.define_F(_axis(lambda level: level))
    height = upright.top - upright.bottom
    block.add_transformation(alpha1=upright.x, beta2=height, gamma2=upright.bottom)
    return _straight(block.atom_F)


def weighted_mean(first: Upright, second: Upright, share: float) -> tuple[Locus, Locus, Locus]:
    """The loci of two scales, and of (1 − share) × first + share × second (PyNomo's type 1)."""
    block = _pynomo().Nomo_Block_Type_1()
    block.define_F1(_axis(lambda level: (1 - share) * (level - 0.5)))
    block.define_F2(_axis(lambda level: 0.5 - level))
    block.define_F3(_axis(lambda level: share * (level - 0.5)))
    block.set_block(proportion=share / (1 - share))
    _fit(block, (block.atom_F1, first), (block.atom_F3, second))
    return _straight(block.atom_F1), _straight(block.atom_F3), _straight(block.atom_F2)


def product(
    first: Upright, second: Upright, gain: Function, shift: Function, span: tuple[float, float]
) -> tuple[Locus, Locus, Locus]:
    """The loci of two scales and of w, where second = shift(w) − gain(w) × first (type 10).

    For a plain product the scale of w is the diagonal of an N-chart; otherwise it curves.
    """
    block = _pynomo().Nomo_Block_Type_10()
    block.define_F1(_axis(lambda level: level))
    block.define_F2(_axis(lambda level: level))
    functions = {"function_3": gain, "function_4": lambda w: -shift(w)}
    block.define_F3({"u_min": span[0], "u_max": span[1], **functions})
    block.set_block()
    _fit(block, (block.atom_F2, first), (block.atom_F1, second))
    return _straight(block.atom_F2), _straight(block.atom_F1), _locus(block.atom_F3)


def determinant(rows: Sequence[tuple[Locus, Sequence[tuple[float, float]]]]) -> list[Locus]:
    """The loci of three scales or grids, each from its determinant row and ranges (type 9)."""
    block = _pynomo().Nomo_Block_Type_9()
    block.define_determinant(*(_row(*row) for row in rows))
    atoms = (block.atom_F1, block.atom_F2, block.atom_F3)
    return [_grid(atom) if atom.params["grid"] else _locus(atom) for atom in atoms]


def _row(row: Locus, spans: Sequence[tuple[float, float]]) -> dict[str, Any]:
    """One row of a determinant as PyNomo takes it: the functions f, g and h, and their ranges."""

    def entry(column: int) -> Callable[..., Any]:
        # The index [()] gives a number where PyNomo has passed numbers.
        return lambda *values: row(*values)[:, column].reshape(np.broadcast(*values).shape)[()]

    is_grid = len(spans) > 1
    names = ("f_grid", "g_grid", "h_grid") if is_grid else ("f", "g", "h")
    keys = ("u_start", "u_stop", "v_start", "v_stop") if is_grid else ("u_min", "u_max")
    entries = {name: entry(column) for column, name in enumerate(names)}
    return {"grid": is_grid, **entries, **dict(zip(keys, np.ravel(spans), strict=True))}


def _grid(atom: Any) -> Locus:
    return lambda u, v: np.column_stack([atom.give_x_grid(u, v), atom.give_y_grid(u, v)])


def _axis(function: Function) -> dict[str, Any]:
    return {"u_min": 0.0, "u_max": 1.0, "function": function}


def _fit(block: Any, *outer: tuple[Any, Upright]) -> None:
    """Shears and stretches the block so that its outer scales stand where they are wanted."""
    source = [(atom.give_x(u), atom.give_y(u), 1.0) for atom, _ in outer for u in (0.0, 1.0)]
    target = [(upright.x, y) for _, upright in outer for y in (upright.bottom, upright.top)]
    matrix = np.linalg.solve(source[:3], target[:3])
    block.add_transformation(*matrix.T.ravel())


def _straight(atom: Any) -> Locus:
    """The locus of an upright scale. It is linear in the level, so its two ends settle it."""
    bottom, top = _locus(atom)(np.array([0.0, 1.0]))
    rise = top - bottom
    return lambda levels: bottom + levels[:, None] * rise


def _locus(atom: Any) -> Locus:
    return lambda u: np.column_stack([atom.give_x(u), atom.give_y(u)])


@cache
def _pynomo() -> Any:
    """PyNomo's blocks, adapted in copies of its modules that the caller's program never sees."""
    with deferred("scipy", "optimize"):  # slow to import, and for a block that we never use
        blocks, axes = _copy_of("pynomo.nomo_wrapper"), _copy_of("pynomo.nomo_axis_func")
    blocks.random = Random()  # it would reseed Python's shared generator
    axes.Axis_Wrapper._calculate_points_ = _ends_only
    blocks.Axis_Wrapper = axes.Axis_Wrapper
    return blocks


def _ends_only(axis: Any) -> None:
    """Replaces PyNomo's tracing of a scale, which never ends where two values share a point."""
    axis.line = [(axis.f(end), axis.g(end)) for end in (axis.start, axis.stop)]
    axis.sections = [(*axis.line[0], *axis.line[1])]


def _copy_of(name: str) -> Any:
    """Runs a module afresh, without entering it in `sys.modules`."""
    spec: Any = find_spec(name)
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module

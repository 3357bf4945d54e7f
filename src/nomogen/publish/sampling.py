"""Sampling a scale or a net at few enough points to send to the gallery's script.

The script finds any other point from the cubic through the nearest four. The values at which the
points are taken are called knots.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nomogen.relations.units import Array

_TOLERANCE = 0.002  # mm by which a cubic may miss, far less than a screen can show
_FINEST = 2.0**-16  # of a range; halving stops here, as it would never end at a pole
_MOST_KNOTS = {1: 160, 2: 56}  # for each variable of a scale, and of a net; it limits the file
_PROBES = np.array([0.001, 0.3, 0.6, 0.999])  # in a gap, of which only one end may be in sight
_WORST_FIRST = 16  # a gap with under 1/16 of the worst error waits, so that knots go where needed


def sampled(
    locus: Callable[..., Array], variable_count: int, heights: tuple[float, float]
) -> tuple[list[Array], Array]:
    """The knots of each variable, from 0 to 1, and the point for every combination of them.

    `locus` takes such shares. It starts from the two ends, and halves each gap in which the cubic
    misses the true point. Points whose y is outside the `heights` are not checked.
    """
    knots = [np.array([0.0, 1.0]) for _ in range(variable_count)]
    while True:
        points, probes = _points(locus, knots), list(map(_probes, knots))
        true, interpolated = _points(locus, probes), points
        for axis in range(variable_count):
            interpolated = _interpolated(knots[axis], interpolated, axis)
        visible = (heights[0] <= true[..., 1]) & (true[..., 1] <= heights[1])
        undefined = visible & ~np.isfinite(interpolated).all(axis=-1)
        finer = []
        for axis, own in enumerate(knots):
            on_knots = _points(locus, [*probes[:axis], own, *probes[axis + 1 :]])
            misses = np.linalg.norm(_interpolated(own, on_knots, axis) - true, axis=-1)
            errors = _by_gap(np.where(visible & ~undefined, np.nan_to_num(misses), 0), axis)
            # Where a curve breaks off it spoils the cubics of the next gaps too, by their length.
            spoilt = np.convolve(_by_gap(undefined, axis), np.ones(3))[1:-1] > 0
            errors = np.maximum(
                errors, np.where(spoilt, np.diff(own), 0) * (heights[1] - heights[0])
            )
            finer.append(_halved(own, errors, _MOST_KNOTS[variable_count]))
        if sum(map(len, finer)) == sum(map(len, knots)):
            return knots, points
        knots = finer


def _by_gap(at_probes: NDArray[Any], axis: int) -> Array:
    """The greatest of the values at the probes, for each gap between the knots of one variable."""
    gaps = at_probes.shape[axis] // len(_PROBES)
    return np.asarray(np.moveaxis(at_probes, axis, 0).reshape(gaps, -1).max(axis=1), dtype=float)


def _halved(knots: Array, errors: Array, most: int) -> Array:
    """The knots with one more in the middle of each of the worst gaps, up to `most` in all."""
    gaps = np.diff(knots)
    errors = np.where(gaps > _FINEST, errors, 0)
    wanted = np.flatnonzero(errors > max(_TOLERANCE, errors.max() / _WORST_FIRST))
    worst = wanted[np.argsort(-errors[wanted], kind="stable")[: most - len(knots)]]
    return np.sort(np.concatenate([knots, knots[worst] + gaps[worst] / 2]))


def _probes(knots: Array) -> Array:
    return np.ravel(knots[:-1, None] + np.diff(knots)[:, None] * _PROBES)


def _points(locus: Callable[..., Array], axes: Sequence[Array]) -> Array:
    """The point for every combination of the shares along the `axes`, or NaN if there is none."""
    grid = np.meshgrid(*axes, indexing="ij")
    with np.errstate(all="ignore"):
        points = locus(*(shares.ravel() for shares in grid)).reshape(*grid[0].shape, 2)
    return np.where(np.isfinite(points), points, np.nan)


def _interpolated(knots: Array, points: Array, axis: int) -> Array:
    """The points at the probes of one variable, by Lagrange's formula on the nearest four knots.

    It must agree with `weights` in web/geometry.js.
    """
    shares, count, rows = _probes(knots), min(len(knots), 4), np.moveaxis(points, axis, -1)
    first = np.clip(np.searchsorted(knots, shares) - 2, 0, len(knots) - count)
    total = np.zeros((*rows.shape[:-1], len(shares)))
    for own in range(count):
        others = knots[first + np.delete(np.arange(count), own)[:, None]]
        weight = np.prod((shares - others) / (knots[first + own] - others), axis=0)
        total += weight * rows[..., first + own]
    return np.moveaxis(total, -1, axis)

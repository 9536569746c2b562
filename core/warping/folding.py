"""Minimising over a spline's shifts without ever returning a map that folds."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays import Floats
from ..gp.minimising import minimise
from ..work import SERIAL
from .warps import Lattice

SMALLEST_JACOBIAN = 1e-3
_STEEPNESS = 10


def barrier(lattice: Lattice, shifts: Floats, wall: float) -> tuple[float, Floats, bool]:
    """sum(J - 1 - log J) over the cells' corners, its gradient, and whether nothing folds.

    Below `wall` the logarithm gives way to a steep parabola, so a line search that oversteps still
    finds a finite value and a way back.
    """
    jacobians = lattice.corner_jacobians(shifts)
    safe = np.maximum(jacobians, wall)
    depth = (safe - jacobians) / wall
    value = np.sum(jacobians - 1 - np.log(safe) + depth + _STEEPNESS * depth**2)
    gradient = lattice.jacobian_gradient(shifts, 1 - (1 + 2 * _STEEPNESS * depth) / safe)
    return float(value), gradient, bool(jacobians.min() > SMALLEST_JACOBIAN)


def minimise_unfolded(
    objective: Callable[[Floats], tuple[float, Floats, bool]],
    start: Floats,
    steps: int,
    tolerance: float,
    bounds: Sequence[tuple[float | None, float | None]] | None = None,
) -> Floats:
    """The best point tried whose map does not fold; the map of `start` must not.

    `objective` gives a value, its gradient and whether the map is unfolded. Its variables should
    be scaled to a curvature near 1: the search ends when no slope exceeds `tolerance`.
    """
    best_value, best = np.inf, start

    def remembering(point: Floats) -> tuple[float, Floats]:
        nonlocal best_value, best
        value, gradient, unfolded = objective(point)
        if unfolded and value < best_value:
            best_value, best = value, point.copy()
        return value, gradient

    minimise(
        remembering, start, bounds, SERIAL, steps, maxfun=2 * steps, gtol=tolerance, ftol=1e-12
    )
    return best

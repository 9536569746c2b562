"""The cross-validation of Wiens et al. (2021), section 5."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats
from ..gp.kernels import squared_distances
from ..gp.linalg import diagonals
from ..gp.scores import Scores
from ..work import SERIAL, Work
from .adjustment import Solution
from .likelihood import correlation

_NEIGHBOURS = 32
_SIMULATIONS = 30


def cross_validate(
    held_out: Floats,
    fixed: Floats,
    moving: Floats,
    solution: Solution,
    logarithms: Floats,
    seed: int = 0,
    work: Work = SERIAL,
) -> Scores:
    """How well both surveys together predict fixed points (n, 3) that no fit has seen.

    Each is kriged from its nearest points with its own log variance, range and noise variance
    (n, 3). The spread over conditional simulations of the registration adds to the variance.
    """
    both = np.vstack([fixed, solution.warp(moving)])
    rows = cKDTree(both[:, :2]).query(held_out[:, :2], _NEIGHBOURS)[1]
    neighbours, moves = both[rows] - held_out[:, None], rows >= len(fixed)
    draws = np.random.default_rng(seed).standard_normal((solution.factor.shape[1], _SIMULATIONS))
    errors = np.zeros((*neighbours.shape, _SIMULATIONS))
    errors[moves] = solution.warp.changes(moving[rows[moves] - len(fixed)], solution.factor @ draws)
    error, variance = _kriged(neighbours, logarithms)
    simulated = list(
        work.map(lambda k: _kriged(neighbours + errors[..., k], logarithms)[0], range(_SIMULATIONS))
    )
    return Scores.of(error, variance + np.var(simulated, axis=0))


def _kriged(neighbours: Floats, logarithms: Floats) -> tuple[Floats, Floats]:
    """Ordinary kriging of a new measurement at the origin of each set of neighbours (n, k, 3)."""
    signal, reach, noise = np.exp(logarithms).T
    xy, share = neighbours[..., :2] / reach[:, None, None], noise / signal + 1e-10
    covariance = correlation(np.sqrt(squared_distances(xy, xy)))
    diagonals(covariance)[...] += share[:, None]
    cross = correlation(np.linalg.norm(xy, axis=-1))
    solved = np.linalg.solve(covariance, np.stack([cross, np.ones_like(cross)], axis=-1))
    simple, level = solved[..., 0], solved[..., 1]
    multiplier = (1 - simple.sum(axis=1)) / level.sum(axis=1)
    weights = simple + multiplier[:, None] * level
    variance = np.maximum(1 - (weights * cross).sum(axis=1) + multiplier, 0) + share
    return (weights * neighbours[..., 2]).sum(axis=1), signal * variance

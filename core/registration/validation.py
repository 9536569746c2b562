"""The cross-validation of Wiens et al. (2021), section 5."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats
from ..gp.kernels import distances
from ..gp.linalg import Factor, diagonals, times
from ..gp.scores import Scores
from ..gp.trend import Trend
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
    covariance = correlation(distances(xy, xy))
    diagonals(covariance)[...] += share[:, None]
    cross = correlation(np.linalg.norm(xy, axis=-1))
    factor, z = Factor.of(covariance, Trend.CONSTANT.design(xy)), neighbours[..., 2]
    mean = times(factor.trend_weights, z)[:, 0] + (cross * factor.weights(z)).sum(axis=1)
    variance = 1 - (times(factor.contrasts, cross) ** 2).sum(axis=1)
    variance += factor.trend_covariance[:, 0, 0] - 2 * times(factor.trend_weights, cross)[:, 0]
    return mean, signal * (np.maximum(variance, 0) + share)

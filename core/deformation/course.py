"""Motion at times that were not measured, from its course through those that were.

At each place the motion is a free velocity times the time, plus a mixture of a velocity that
wanders (an integrated random walk) and a random walk. The mixture is fitted once, and its size
is taken at each place from how far the epochs there stray from steady motion.
"""

from __future__ import annotations

import numpy as np

from ..arrays import Floats
from ..gp.linalg import diagonals

_WALK_SHARES = (0.001, 0.01, 0.03, 0.1, 0.3, 1.0)
_UNTOLD_SHARE = 0.03


def _kernel(a: Floats, b: Floats, walk: float) -> Floats:
    early, late = np.minimum.outer(a, b), np.maximum.outer(a, b)
    return walk * early + (1 - walk) * early * early * (3 * late - early) / 2


def _straying(times: Floats, walk: float) -> tuple[Floats, float]:
    """The precision once steady motion is taken out, and the restricted log determinant."""
    kernel = _kernel(times, times, walk)
    precision = np.linalg.inv(kernel)
    steady = precision @ times
    determinant = np.linalg.slogdet(kernel)[1] + np.log(steady @ times)
    return precision - np.outer(steady, steady) / (steady @ times), determinant


def _elapsed(times: Floats, epoch_times: Floats) -> Floats:
    return (times - epoch_times[0]) / (epoch_times[-1] - epoch_times[0])


def fit_walk_share(epoch_times: Floats, motion: Floats, covariance: Floats) -> float:
    """The random walk's share, from the motion (m, later epochs) at some places."""
    times = _elapsed(epoch_times[1:], epoch_times)
    if len(times) < 3:  # steady motion and one size leave nothing to tell a mixture by
        return 1.0 if len(times) == 1 else _UNTOLD_SHARE
    moment = motion.T @ motion + covariance.sum(axis=0)

    def misfit(walk: float) -> float:
        precision, determinant = _straying(times, walk)
        return (len(times) - 1) * np.log(max(np.vdot(precision, moment), 1e-300)) + determinant

    return min(_WALK_SHARES, key=misfit)


def at_times(
    epoch_times: Floats, walk: float, motion: Floats, covariance: Floats, wanted: Floats
) -> tuple[Floats, Floats]:
    """Mean and variance (wanted times, m), from the motion (m, later) and its covariance."""
    times, asked = _elapsed(epoch_times[1:], epoch_times), _elapsed(wanted, epoch_times)
    system = np.block([[_kernel(times, times, walk), times[:, None]], [times, np.zeros(1)]])
    right = np.vstack([_kernel(times, asked, walk), asked])
    solution = np.linalg.solve(system, right)
    weights = solution[:-1]
    bridge = np.maximum(diagonals(_kernel(asked, asked, walk)) - (solution * right).sum(axis=0), 0)
    measured = wanted[None, :] == epoch_times[1:, None]
    weights = np.where(measured.any(axis=0), measured, weights)
    bridge[measured.any(axis=0)] = 0

    precision = _straying(times, walk)[0] / (len(times) - 1) if len(times) > 1 else np.ones((1, 1))
    size = ((motion @ precision) * motion).sum(axis=1)
    size += np.einsum("mef,ef->m", covariance, precision)
    variance = ((covariance @ weights) * weights).sum(axis=1)
    variance += np.maximum(size, 0)[:, None] * bridge
    return (motion @ weights).T, np.maximum(variance, 0).T

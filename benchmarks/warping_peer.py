"""Textbook stationary kriging, which shares no code with terrafit's."""

from __future__ import annotations

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from terrafit.core.arrays import Floats


def fit_exponential(xy: Floats, values: Floats) -> tuple[float, float, float]:
    """Sill, range and nugget by restricted likelihood over the periods, each with its own mean."""
    distance, centred = cdist(xy, xy), values - np.nanmean(values, axis=1, keepdims=True)
    seen, filled = np.isfinite(values).astype(float), np.nan_to_num(centred)
    contrasts = np.linalg.svd(np.ones((len(xy), 1)))[0][:, 1:]
    scatter = contrasts.T @ (filled.T @ filled / np.maximum(seen.T @ seen, 1)) @ contrasts
    levels, axes = np.linalg.eigh(scatter)  # with gaps, pairwise products can be indefinite
    scatter = (axes * np.maximum(levels, 0)) @ axes.T

    def profile(logs: Floats) -> tuple[float, float]:
        shape = np.exp(-distance / np.exp(logs[0])) + np.exp(logs[1]) * np.eye(len(xy))
        shape = contrasts.T @ shape @ contrasts
        sill = np.trace(np.linalg.solve(shape, scatter)) / len(shape)
        return len(shape) * np.log(sill) + np.linalg.slogdet(shape)[1], sill

    size = np.log(distance.max())
    limits = [(size - 6, size + 3), (-12, 4)]
    logs = minimize(lambda x: profile(x)[0], [size - 1, -2], method="L-BFGS-B", bounds=limits).x
    sill = profile(logs)[1]
    return sill, np.exp(logs[0]), sill * np.exp(logs[1])


def exponential(xy: Floats, sill: float, reach: float, nugget: float) -> Floats:
    return sill * np.exp(-cdist(xy, xy) / reach) + nugget * np.eye(len(xy))


def ordinary_kriging(xy: Floats, values: Floats, targets: Floats) -> tuple[Floats, Floats]:
    """The mean and the variance of a new measurement, (periods, targets)."""
    count = len(xy)
    joint = exponential(np.vstack([xy, targets]), *fit_exponential(xy, values))
    mean, variance = np.empty((2, len(values), len(targets)))
    masks, which = np.unique(np.isfinite(values), axis=0, return_inverse=True)
    for index, mask in enumerate(masks):
        seen, periods = np.flatnonzero(mask), which.ravel() == index
        system = np.pad(joint[np.ix_(seen, seen)], (0, 1), constant_values=1)
        system[-1, -1] = 0
        right = np.vstack([joint[seen, count:], np.ones(len(targets))])
        weights = np.linalg.solve(system, right)
        mean[periods] = values[periods][:, seen] @ weights[:-1]
        variance[periods] = joint[0, 0] - np.sum(weights * right, axis=0)
    return mean, variance

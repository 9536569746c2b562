"""Evidence for a terrain's report: independent check points, and the variogram."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..gp.kernels import distances
from ..gp.linalg import transposed
from ..gp.sampling import Sampling, training_blocks
from ..points import Points
from ..work import SERIAL, Work
from .model import TerrainModel
from .parameters import Residuals

_LAGS = 16
_FEWEST_PAIRS = 10


def check_points(model: TerrainModel, checks: Points, work: Work = SERIAL) -> Residuals:
    """A check point's noise is its own standard deviation, or else that of the survey."""
    prediction = model.predict(checks.xy, work)
    noise = prediction.noise_variance
    if checks.sigma is not None:
        noise = np.where(np.isnan(checks.sigma), noise, checks.sigma**2)
    return Residuals(
        np.arange(len(checks)), checks.z - prediction.mean, prediction.variance + noise
    )


@dataclass(frozen=True, eq=False)
class Variogram:
    """Half the mean squared height difference of pairs about `distance` apart, trend taken off.

    `robust` is Cressie and Hawkins's estimate, which walls and blunders sway less than `measured`.
    `modelled` is what the global kernel and the noise expect of the same pairs.
    """

    distance: Floats
    measured: Floats
    robust: Floats
    modelled: Floats


def variogram(model: TerrainModel) -> Variogram:
    """From blocks of neighbours at several scales, so the distances are spaced logarithmically."""
    kriging = model._kriging
    members = training_blocks(kriging.data, kriging.tree, 12_000, Sampling.UNIFORM, 0)
    blocks, covariance = kriging.data.blocks(members), model.parameters.covariance
    own = covariance.kernel.diagonal(blocks.xy) + covariance.nugget * blocks.nugget_share
    own = (own + blocks.known_noise)[..., None]
    first, second = np.triu_indices(members.shape[1], 1)
    expected = (own + transposed(own)) / 2 - covariance.kernel(blocks.xy, blocks.xy)
    distance = distances(blocks.xy, blocks.xy)[:, first, second].ravel()
    difference = np.abs(blocks.z[:, first] - blocks.z[:, second]).ravel()
    edges = np.geomspace(model.spacing / 3, max(np.quantile(distance, 0.97), model.spacing), _LAGS)
    lag = np.searchsorted(edges, distance)
    pairs = np.bincount(lag, minlength=_LAGS)[:_LAGS]
    kept = np.flatnonzero(pairs >= min(_FEWEST_PAIRS, pairs.max()))

    def mean(values: Floats) -> Floats:
        return np.bincount(lag, values.ravel())[kept] / pairs[kept]

    robust = mean(np.sqrt(difference)) ** 4 / (2 * (0.457 + 0.494 / pairs[kept]))
    return Variogram(
        mean(distance), mean(difference**2) / 2, robust, mean(expected[:, first, second])
    )

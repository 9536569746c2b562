"""The six checks of the noise in Fischer and Brühlmann's section 4.2, as statistical tests.

The paper divides the noise by σ̂. Here each point's noise is divided by its own standard
deviation, which is the same as standardising its leave-one-out error.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import stats
from scipy.spatial import cKDTree

from ..arrays import Floats
from .model import DistortionModel

_LEVEL = 0.01
FEWEST_TO_TEST = 12


@dataclass(frozen=True)
class Test:
    """A departure of some `size`, and the `chance` of one as large in sound noise.

    Thousands of points make any trifle significant, so one under `negligible` also passes.
    """

    size: float
    chance: float
    negligible: float

    @property
    def passed(self) -> bool:
        return self.chance >= _LEVEL or self.size < self.negligible


@dataclass(frozen=True, eq=False)
class NoiseChecks:
    """The tests, and the `standardised` noise (n, 2) at the `places` that are not outliers."""

    places: Floats
    standardised: Floats
    normality: Test
    azimuths: Test
    chi_squared: Test
    signs: Test


def check_noise(model: DistortionModel) -> NoiseChecks | None:
    """None where there are too few points, or no noise, to test."""
    sound = ~model.outliers
    places, rows = np.unique(model.control_points.source[sound], axis=0, return_index=True)
    noise = (model.left_out.vectors / model.left_out.sd[:, None])[sound][rows]
    if len(noise) < FEWEST_TO_TEST or noise.std(axis=0).min() < 0.02:
        return None
    noise /= np.sqrt(np.mean(noise**2))
    lengths = stats.kstest((noise**2).sum(axis=1), "chi2", args=(2,))
    return NoiseChecks(
        places,
        noise,
        normality=_normality(noise),
        azimuths=_azimuths(noise),
        chi_squared=Test(float(lengths[0]), float(lengths[1]), 0.05),
        signs=_signs(model.source_chart.to_plane(places), noise),
    )


def _normality(noise: Floats) -> Test:
    """Shapiro and Wilk's test of the worse component; it is made for at most 5,000 values."""
    w, chance = min(tuple(stats.shapiro(c[:: len(c) // 5000 + 1])) for c in noise.T)
    return Test(1 - float(w), min(2 * float(chance), 1.0), 0.01)


def _azimuths(noise: Floats) -> Test:
    """Rayleigh's test for a preferred direction and for a preferred axis, together."""
    angle = np.arctan2(*noise.T)
    squares = sum(abs(np.exp(1j * harmonic * angle).mean()) ** 2 for harmonic in (1, 2))
    return Test(float(np.sqrt(squares)), float(stats.chi2.sf(2 * len(angle) * squares, 4)), 0.1)


def _signs(xy: Floats, noise: Floats) -> Test:
    """How much more often than by chance near neighbours share a sign: a join-count test.

    It is one-sided, since fitting a signal makes neighbours' signs alternate.
    """
    near = cKDTree(xy).query(xy, k=5)[1][:, 1:]
    pairs = np.column_stack([np.repeat(np.arange(len(xy)), 4), near.ravel()])
    first, second = np.unique(np.sort(pairs, axis=1), axis=0).T
    signs = np.sign(noise - np.median(noise, axis=0))
    excess = float(np.mean(signs[first] * signs[second]))
    return Test(excess / 2, float(stats.norm.sf(excess * np.sqrt(2 * len(first)))), 0.03)

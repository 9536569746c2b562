"""A smooth surface through one parameter's estimates at the windows' centres."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..arrays import Floats
from ..gp.kernels import distances, matern, squared_distances, thin_plate
from ..gp.trend import Trend
from .settings import Smoother

_LENGTHS = (0.15, 0.3, 0.6, 1.2)  # in widths of the site
_SIGNALS = np.geomspace(1e-2, 1e8, 41)  # over the usual variance of an estimate
_EXTRA_NOISES = (0.0, 1.0, 4.0, 16.0, 100.0)  # the same


@dataclass(frozen=True, eq=False)
class Smooth:
    """Kriging with a planar trend. Without a `length` it is a thin-plate spline, r² log r."""

    centres: Floats
    values: Floats
    noise: Floats
    signal: float
    length: float | None

    @staticmethod
    def through(centres: Floats, values: Floats, variances: Floats, kind: Smoother) -> Smooth:
        """With the smoothing of greatest restricted likelihood.

        Noise beyond the stated `variances` is allowed for, since a window is not truly rigid.
        """
        usual = float(np.median(variances))
        contrasts = linalg.null_space(Trend.PLANE.design(centres).T)
        lengths = [None] if kind is Smoother.THIN_PLATE else _LENGTHS
        trials = []
        for length, extra in itertools.product(lengths, _EXTRA_NOISES):
            noise = variances + extra * usual
            sizes, shapes = linalg.eigh(
                contrasts.T @ _kernel(centres, centres, length) @ contrasts,
                contrasts.T * noise @ contrasts,
            )
            spread = 1 + np.outer(usual * _SIGNALS, np.maximum(sizes, 0))
            costs = (np.log(spread) + (values @ contrasts @ shapes) ** 2 / spread).sum(axis=1)
            smooth = Smooth(centres, values, noise, usual * _SIGNALS[costs.argmin()], length)
            trials.append((costs.min() - 2 * np.linalg.slogdet(shapes)[1], smooth))
        return min(trials, key=lambda trial: trial[0])[1]

    def at(self, xy: Floats) -> Floats:
        return self._weights(xy) @ self.values

    def error_covariance(self, xy: Floats) -> Floats:
        weights = self._weights(xy)
        mixed = weights @ _kernel(self.centres, xy, self.length)
        own = self.signal * (_kernel(xy, xy, self.length) - mixed - mixed.T)
        return own + self.signal * weights @ self._covariance() @ weights.T

    def _covariance(self) -> Floats:
        return _kernel(self.centres, self.centres, self.length) + np.diag(self.noise / self.signal)

    def _weights(self, xy: Floats) -> Floats:
        design = Trend.PLANE.design(self.centres)
        system = np.block([[self._covariance(), design], [design.T, np.zeros((3, 3))]])
        sides = np.vstack([_kernel(self.centres, xy, self.length), Trend.PLANE.design(xy).T])
        return np.linalg.solve(system, sides)[:-3].T


def _kernel(a: Floats, b: Floats, length: float | None) -> Floats:
    if length is None:
        return thin_plate(squared_distances(a, b))
    return matern(distances(a, b) / length, 2.5)

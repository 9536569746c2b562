"""Exact kriging, for up to a few thousand points."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, chunks
from ..errors import InputError
from .kernels import Kernel
from .linalg import Factor, diagonals
from .trend import Trend

_CHUNK_ELEMENTS = 1 << 18


class DenseKriging:
    """Universal kriging of values `z` (n,), or of several series (n, k) that share a kernel.

        mean     = fᵀ β + kᵀ P z
        variance = k₀ − kᵀ P k − 2 fᵀ B k + fᵀ (Fᵀ K⁻¹ F)⁻¹ f,    β = B z

    with P and B as in `Factor`. Coordinates are taken from the points' centroid.
    """

    def __init__(
        self,
        xy: Floats,
        z: Floats,
        kernel: Kernel,
        noise_variance: Floats | float,
        trend: Trend = Trend.CONSTANT,
    ) -> None:
        self._origin = xy.mean(axis=0)
        self._xy, self._kernel, self._trend = xy - self._origin, kernel, trend
        covariance = kernel(self._xy, self._xy)
        diagonals(covariance)[...] += noise_variance
        try:
            self._factor = Factor.of(covariance, trend.design(self._xy))
        except np.linalg.LinAlgError:
            raise InputError(
                "The points cannot be told apart under this kernel, or lie on one line under a "
                "planar trend. Allow for more noise, or choose a constant trend."
            ) from None
        # Large heights would cost digits in P z, which ignores a constant anyway.
        self._level = 0.0 if trend is Trend.NONE else z.mean(axis=0)
        self._z = z - self._level
        self._weights = self._factor.contrasts.T @ (self._factor.contrasts @ self._z)
        self._coefficients = self._factor.trend_weights @ self._z

    def predict(self, xy: Floats) -> tuple[Floats, Floats]:
        """The mean and the variance of the surface, without noise."""
        mean, variance = np.empty((len(xy), *self._z.shape[1:])), np.empty(len(xy))
        for rows in chunks(len(xy), max(_CHUNK_ELEMENTS // len(self._xy), 64)):
            mean[rows], variance[rows] = self._predict(xy[rows] - self._origin)
        return mean, variance

    def error_covariance(self, xy: Floats) -> Floats:
        """The covariance of the surface's errors among these places."""
        local, factor = xy - self._origin, self._factor
        cross, design = self._kernel(local, self._xy), self._trend.design(local)
        explained = cross @ factor.contrasts.T
        mixed = design @ factor.trend_weights @ cross.T
        from_trend: Floats = design @ factor.trend_covariance @ design.T - mixed - mixed.T
        return self._kernel(local, local) - explained @ explained.T + from_trend

    def leave_one_out(self) -> tuple[Floats, Floats]:
        """Each value minus its prediction from the others, and that difference's variance."""
        residual, variance = self._factor.leave_one_out(self._z.T)
        return residual.T, variance

    def _predict(self, local: Floats) -> tuple[Floats, Floats]:
        factor = self._factor
        cross, design = self._kernel(local, self._xy), self._trend.design(local)
        mean = self._level + design @ self._coefficients + cross @ self._weights
        explained = cross @ factor.contrasts.T
        from_trend = design @ factor.trend_covariance - 2 * cross @ factor.trend_weights.T
        variance = self._kernel.diagonal(local) - np.einsum("ij,ij->i", explained, explained)
        return mean, np.maximum(variance + (from_trend * design).sum(axis=1), 0)

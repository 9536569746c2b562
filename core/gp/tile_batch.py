"""The kriging systems of a batch of tiles, solved once and evaluated at many places."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Integers
from .anisotropy import ISOTROPIC, stretch
from .kernels import Matern
from .likelihood import Blocks, Covariance
from .linalg import transposed
from .roughness import Roughness

# Places go through in rows of this length. Every product then has one shape, and so a place gets
# the same rounding whatever else is predicted with it.
ROW = 64
_ELEMENTS_AT_ONCE = 100_000
# Single precision errs by about 3e-7 of the kernel's variance.
_SINGLE_PRECISION_RATIO = 5000


class TileBatch:
    """`blocks` lie about their tiles' centres. `steps` (b, 4) are those of `Adaptation`."""

    def __init__(self, model: Covariance, blocks: Blocks, steps: Floats, exact: bool) -> None:
        # A tile's length and direction are a linear map of its coordinates, so one kernel serves.
        self._maps = stretch(model.kernel.anisotropy + steps[:, 1:3])
        self._maps *= np.exp(-steps[:, 0, None, None])
        self._kernel, self._trend = model.kernel.with_anisotropy(ISOTROPIC), model.trend
        self._blocks, self._mapped = blocks, blocks.xy @ self._maps
        self.nugget = model.nugget * np.exp(steps[:, 3])
        share = blocks.nugget_share * np.exp(steps[:, 3:])
        self._factor = replace(model, kernel=self._kernel).factor(
            replace(blocks, xy=self._mapped, nugget_share=share)
        )
        self._level = blocks.z.mean(axis=1, keepdims=True)
        self.residual, self.residual_variance = self._factor.leave_one_out(blocks.z - self._level)
        self._single = np.zeros(len(blocks), dtype=bool)
        if isinstance(self._kernel, Matern) and not exact:
            finest = np.median(
                self.residual_variance - blocks.known_noise - model.nugget * share, 1
            )
            self._single = self._kernel.variance < _SINGLE_PRECISION_RATIO * finest

    def roughness(self, places: Floats) -> Roughness:
        """At places (b, m, 2) about the tiles' centres."""
        standardised = self.residual / np.sqrt(self.residual_variance)
        return Roughness.near(places, self._blocks.xy, standardised[:, None])

    def roughness_without(self, tile: Integers, member: Integers) -> Roughness:
        """At single points, from the residuals that the others would have without that point."""
        contrasts = self._factor.contrasts
        coupling = (transposed(contrasts) @ contrasts)[tile, member]
        precision = 1 / self.residual_variance[tile]
        alpha = self.residual[tile] * precision - coupling * self.residual[tile, member, None]
        left = precision - coupling**2 * self.residual_variance[tile, member, None]
        standardised = alpha / np.sqrt(np.maximum(left, 1e-9 * precision))
        places = self._blocks.xy[tile, member][:, None]
        near = Roughness.near(places, self._blocks.xy[tile], standardised[:, None], own=True)
        return Roughness(near.size[:, 0], near.count[:, 0])

    def predict(self, tile: Integers, places: Floats, values: Floats) -> tuple[Floats, Floats]:
        """Means (r, k, ROW) of the series `values` (b, n, k), and the variance (r, ROW).

        Row r of `places` (r, ROW, 2) belongs to `tile[r]`. The formulas are `DenseKriging`'s,
        with a constant taken off the kernel, which the trend absorbs, to spare digits.
        """
        factor, size, series = self._factor, values.shape[1], values.shape[2]
        level = values.mean(axis=1, keepdims=True)
        weights = transposed(factor.contrasts @ (values - level)) @ factor.contrasts
        stacked = np.concatenate([factor.contrasts, weights, factor.trend_weights], axis=1)
        mapped = places @ self._maps[tile]
        offset = float(self._kernel.diagonal(np.zeros((1, 2)))[0])

        explained = np.empty(places.shape[:2])
        products = np.empty((len(tile), stacked.shape[1] - size, ROW))
        for dtype, chosen in ((np.float32, self._single), (np.float64, ~self._single)):
            rows = np.flatnonzero(chosen[tile])
            if len(rows):
                explained[rows], products[rows] = self._multiply(
                    stacked.astype(dtype, copy=False), tile[rows], mapped[rows], offset
                )

        design = transposed(self._trend.design(mapped))
        coefficients = transposed(factor.trend_weights @ (values - level))
        mean = transposed(level)[tile] + coefficients[tile] @ design + products[:, :series]
        from_trend = factor.trend_covariance[tile] @ design - 2 * products[:, series:]
        variance = self._kernel.diagonal(mapped) - 2 * offset - explained
        variance += (from_trend * design).sum(axis=1)
        return mean, np.maximum(variance, 0)

    def _multiply(
        self, stacked: Floats, tile: Integers, places: Floats, offset: float
    ) -> tuple[Floats, Floats]:
        """The hot loop: covariances with the places, times each tile's matrix."""
        size, dtype = stacked.shape[2], stacked.dtype
        left, right = self._kernel.lifted(self._mapped, places, dtype)
        step = max(_ELEMENTS_AT_ONCE // (size * ROW), 1)
        buffers = np.empty((4, step, size, ROW), dtype)
        result = np.empty((step, stacked.shape[1], ROW), dtype)
        explained = np.empty((len(tile), ROW), dtype)
        rest = np.empty((len(tile), stacked.shape[1] - size, ROW), dtype)
        for start in range(0, len(tile), step):
            rows = slice(start, start + step)
            of, count = tile[rows], len(tile[rows])
            of = of[0] if of[0] == of[-1] else of
            np.matmul(left[of], right[rows], out=buffers[0, :count])
            covariance = self._kernel.from_products(buffers[:, :count])
            covariance -= offset
            product = np.matmul(stacked[of], covariance, out=result[:count])
            np.einsum("rij,rij->rj", product[:, :size], product[:, :size], out=explained[rows])
            rest[rows] = product[:, size:]
        return explained, rest

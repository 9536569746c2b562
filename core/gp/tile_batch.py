"""The kriging systems of a batch of tiles, solved once and evaluated at many places."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Integers, chunks
from .anisotropy import ISOTROPIC, stretch
from .kernels import scratch
from .likelihood import Blocks, Covariance
from .linalg import Factor, transposed
from .roughness import Roughness
from .trend import Trend

# Places go through in rows of this length. Every product then has one shape, and so a place gets
# the same rounding whatever else is predicted with it.
ROW = 64
# Less would fit the cache better, but threads then spend more time handing over the GIL.
_BYTES_AT_ONCE = 1_200_000


class TileBatch:
    """`blocks` lie about their tiles' centres. `steps` (b, 4) are those of `Adaptation`."""

    def __init__(self, model: Covariance, blocks: Blocks, steps: Floats) -> None:
        # A tile's length and direction are a linear map of its coordinates, so one kernel serves.
        self._maps = stretch(model.kernel.anisotropy + steps[:, 1:3])
        self._maps *= np.exp(-steps[:, 0, None, None])
        self._model = replace(model, kernel=model.kernel.with_anisotropy(ISOTROPIC))
        self._blocks, self._mapped = blocks, blocks.xy @ self._maps
        self.nugget = model.nugget * np.exp(steps[:, 3])
        share = blocks.nugget_share * np.exp(steps[:, 3:])
        self._factor = self._model.factor(replace(blocks, xy=self._mapped, nugget_share=share))
        level = blocks.z.mean(axis=1, keepdims=True)
        self.residual, self.residual_variance = self._factor.leave_one_out(blocks.z - level)

    def roughness(self, places: Floats) -> Roughness:
        """At places (b, m, 2) about the tiles' centres."""
        standardised = self.residual / np.sqrt(self.residual_variance)
        return Roughness.near(places, self._blocks.xy, standardised[:, None])

    def roughness_without(self, tile: Integers, member: Integers) -> Roughness:
        """At single points, from the residuals that the others would have without that point."""
        coupling = self._factor.precision()[tile, member]
        precision = 1 / self.residual_variance[tile]
        alpha = self.residual[tile] * precision - coupling * self.residual[tile, member, None]
        left = precision - coupling**2 * self.residual_variance[tile, member, None]
        standardised = alpha / np.sqrt(np.maximum(left, 1e-9 * precision))
        places = self._blocks.xy[tile, member][:, None]
        near = Roughness.near(places, self._blocks.xy[tile], standardised[:, None], own=True)
        return Roughness(near.size[:, 0], near.count[:, 0])

    def predictor(self, values: Floats) -> Predictor:
        """For the series `values` (b, n, k) at the tiles' points."""
        return Predictor(self._model, self._maps, self._mapped, self._factor, values)


class Predictor:
    """`DenseKriging`'s formulas, arranged as one matrix for each tile times the covariances.

    Single precision would be faster, but its rounding moves a height by tenths of a millimetre, and
    differently with each build of NumPy.
    """

    def __init__(
        self, model: Covariance, maps: Floats, points: Floats, factor: Factor, values: Floats
    ) -> None:
        self._model, self._maps, self._factor = model, maps, factor
        level = values.mean(axis=1, keepdims=True)
        self._coefficients = transposed(factor.trend_weights @ (values - level))
        self._coefficients[..., 0] += level[:, 0]
        weights = transposed(factor.contrasts @ (values - level)) @ factor.contrasts
        self._stacked = np.concatenate([factor.contrasts, weights, factor.trend_weights], axis=1)
        self._points = model.kernel.lift_rows(points)
        self._size, self._series = values.shape[1:]

    def predict(self, tile: Integers, places: Floats) -> tuple[Floats, Floats]:
        """Means (r, k, ROW) and the variance (r, ROW) at places (r, 2, ROW), a row a `tile`."""
        mapped = transposed(self._maps[tile] @ places)
        products = self._multiply(tile, mapped)
        explained, signal, to_trend = np.split(products, [1, 1 + self._series], axis=1)
        coefficients, uncertain = self._coefficients[tile], self._factor.trend_covariance[tile]
        if self._model.trend is Trend.CONSTANT:
            mean, from_trend = signal + coefficients, (uncertain - 2 * to_trend)[:, 0]
        else:
            design = transposed(self._model.trend.design(mapped))
            mean = signal + coefficients @ design
            from_trend = ((uncertain @ design - 2 * to_trend) * design).sum(axis=1)
        variance = self._model.kernel.diagonal(mapped) - explained[:, 0]
        # Rounding can take a variance of 0 just below it.
        return mean, np.abs(variance + from_trend)

    def _multiply(self, tile: Integers, places: Floats) -> Floats:
        """The hot loop. Of each product: the contrasts' sum of squares, then the other rows."""
        kernel, size, stacked = self._model.kernel, self._size, self._stacked
        right = kernel.lift_columns(places)
        step = max(_BYTES_AT_ONCE // (size * ROW * right.itemsize), 1)
        buffers, product = scratch((step, size, ROW)), np.empty((step, stacked.shape[1], ROW))
        result = np.empty((len(tile), 1 + stacked.shape[1] - size, ROW))
        for rows in chunks(len(tile), step):
            of = tile[rows]
            if len(of) < step:
                buffers, product = [buffer[: len(of)] for buffer in buffers], product[: len(of)]
            of = of[0] if of[0] == of[-1] else of
            np.matmul(self._points[of], right[rows], out=buffers[0])
            np.matmul(stacked[of], kernel.from_products(buffers), out=product)
            np.einsum("rij,rij->rj", product[:, :size], product[:, :size], out=result[rows, 0])
            result[rows, 1:] = product[:, size:]
        return result

"""Scaling the variance to how large the leave-one-out residuals nearby really are."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from ..arrays import Flags, Floats
from .kernels import squared_distances
from .scores import Z_95

_MEAN_ABSOLUTE_NORMAL = math.sqrt(2 / math.pi)
# Weights fall to a quarter at the distance of this nearest neighbour.
_BANDWIDTH_RANK = 6
# Rough ground also has the heavier tails, so intervals must widen faster than the mean error.
_TAIL_EXPONENT = 1.2
_PRIOR_WEIGHTS = (0.0, 1.0, 2.0, 4.0, 8.0, 16.0, 40.0, 120.0, 1e9)

# Within a tile the factor is a polynomial through these nodes, which costs a cell almost nothing.
_NODE_COUNT = 7
_NODES_1D = chebyshev.chebpts1(_NODE_COUNT)
NODES = np.stack(np.meshgrid(_NODES_1D, _NODES_1D, indexing="ij"), axis=-1).reshape(-1, 2)
_TO_POWERS = np.linalg.inv(np.vander(_NODES_1D, increasing=True))


@dataclass(frozen=True, eq=False)
class Roughness:
    """The mean size of the standardised residuals near some places, and how many it rests on."""

    size: Floats
    count: Floats

    def drawn(self, prior_weight: float) -> Floats:
        """The size drawn towards 1, which counts as much as `prior_weight` residuals."""
        trust = self.count / (self.count + prior_weight)
        return np.maximum(1 + trust * (self.size.astype(float) - 1), 0.02)

    def take(self, rows: Flags) -> Roughness:
        return Roughness(self.size[rows], self.count[rows])

    @staticmethod
    def near(places: Floats, xy: Floats, standardised: Floats, own: bool = False) -> Roughness:
        """At `places` (b, m, 2), from residuals (b, 1 or m, n) at `xy` (b, n, 2).

        With `own` the places are among the points, and each leaves itself out. Sizes are
        averaged, not squares, so that one wall does not decide for the whole tile.
        """
        squared = squared_distances(places.astype(np.float32), xy.astype(np.float32))
        if own:
            np.put_along_axis(squared, squared.argmin(axis=-1)[..., None], np.inf, axis=-1)
        rank = min(_BANDWIDTH_RANK - 1, xy.shape[-2] - 2)
        squared /= np.partition(squared, rank, axis=-1)[..., rank, None] + 1e-30
        squared += 1
        weight = 1 / (squared * squared)
        total = weight.sum(axis=-1)
        size = np.einsum("...j,...j->...", weight, np.abs(standardised).astype(np.float32))
        count = total * total / np.einsum("...j,...j->...", weight, weight)
        return Roughness(size / (total * _MEAN_ABSOLUTE_NORMAL), count)


@dataclass(frozen=True)
class Scaling:
    """The variance's factor: `overall` times about the square of the `drawn` roughness."""

    prior_weight: float
    overall: float

    @property
    def is_local(self) -> bool:
        return self.prior_weight < _PRIOR_WEIGHTS[-1]

    def factor(self, roughness: Roughness) -> Floats:
        return self.overall * roughness.drawn(self.prior_weight) ** (2 * _TAIL_EXPONENT)

    @staticmethod
    def fitted(standardised: Floats, roughness: Roughness, local: bool = True) -> Scaling:
        """The weight that predicts the residuals' sizes best, then intervals that hold 95 %."""
        sizes = np.abs(standardised) + 1e-6
        weights = _PRIOR_WEIGHTS if local else _PRIOR_WEIGHTS[-1:]
        factors = [roughness.drawn(weight) for weight in weights]
        # Laplace's likelihood, which a few wild residuals do not sway.
        misfits = [np.log(factor).mean() + np.log(np.mean(sizes / factor)) for factor in factors]
        misfits[-1] -= 2 / len(sizes)  # one roughness for all, unless the points clearly differ
        best = int(np.argmin(misfits))
        scaled = sizes / factors[best] ** _TAIL_EXPONENT
        by_quantile = np.quantile(scaled, 0.95) / Z_95
        by_squares = np.sqrt(np.mean(scaled * scaled))
        # A quantile of few residuals is unsteady.
        trust = len(sizes) / (len(sizes) + 200)
        overall = max(trust * by_quantile + (1 - trust) * min(by_squares, 2 * by_quantile), 0.1)
        return Scaling(weights[best], float(overall**2))


def polynomial(at_nodes: Floats) -> Floats:
    """The coefficients (b, d, d) of the polynomials in x and y through values at `NODES`."""
    values = at_nodes.reshape(-1, _NODE_COUNT, _NODE_COUNT)
    return (_TO_POWERS @ values @ _TO_POWERS.T).astype(np.float32)


def evaluate(coefficients: Floats, position: Floats) -> Floats:
    """Each polynomial at its own places (b, 2, m), which lie between −1 and 1."""
    x, y = np.ascontiguousarray(position.swapaxes(0, 1))
    powers, in_x = np.ones((2, _NODE_COUNT, *y.shape), dtype=np.float32)
    for degree in range(1, _NODE_COUNT):
        np.multiply(powers[degree - 1], y, out=powers[degree])
    np.matmul(coefficients, powers.swapaxes(0, 1), out=in_x.swapaxes(0, 1))
    value = in_x[-1]
    for degree in range(_NODE_COUNT - 2, -1, -1):
        value = value * x + in_x[degree]
    return value

"""A Matérn kernel looked up by squared distance, four times as fast as its `sqrt` and `exp`.

The leading bits of a float number its interval, so intervals grow with distance and one table
serves every scale. In each the kernel is a parabola, which errs by under 1e-11 of its variance.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ..arrays import Floats, chunks
from .kernels import Kernel, Matern, Scale

_DROPPED_BITS = 42  # of a mantissa's 52, which leaves 1,024 intervals to a doubling
# In lengths. Nearer is the same place, as far as rounding tells; farther, no correlation is left.
_NEAREST, _FARTHEST = 1e-12, 100.0
_AT_ONCE = 150_000  # stays in the cache
_LEAST_NOISE = 1e-8  # of the kernel's variance
_CHEBYSHEV_NODES = 0.5 + math.sqrt(3) / 4 * np.array([[-1.0], [0.0], [1.0]])


class _Tabulated(Matern):
    def from_products(self, buffers: list[Floats]) -> Floats:
        first, (bend, slope, level) = _table(self.scales)
        whole, *spares = (buffer.reshape(-1) for buffer in buffers)
        for part in chunks(len(whole), _AT_ONCE):
            squared = whole[part]
            total, term, spare = (buffer[: len(squared)] for buffer in spares)
            interval = spare.view(np.int64)
            np.right_shift(squared.view(np.int64), _DROPPED_BITS, out=interval)
            interval -= first
            # Clipping takes a square that rounding made negative to the first interval too.
            bend.take(interval, out=total, mode="clip")
            total *= squared
            total += slope.take(interval, out=term, mode="clip")
            squared *= total
            squared += level.take(interval, out=term, mode="clip")
        return buffers[0]


def tabulated(kernel: Kernel, least_noise: float) -> Kernel:
    """For millions of evaluations. The kernel stays unless the noise drowns the table's error."""
    if isinstance(kernel, Matern) and least_noise > _LEAST_NOISE * kernel.variance:
        return _Tabulated(kernel.scales, kernel.anisotropy)
    return kernel


@lru_cache(maxsize=8)
def _table(scales: tuple[Scale, ...]) -> tuple[int, Floats]:
    """The number of the first interval, and the coefficients (3, intervals), the highest first."""
    lengths = [scale.length for scale in scales]
    ends = np.array([_NEAREST * min(lengths), _FARTHEST * max(lengths)]) ** 2
    first, last = (ends.view(np.int64) >> _DROPPED_BITS).tolist()
    edges = (np.arange(first, last + 1, dtype=np.int64) << _DROPPED_BITS).view(np.float64)
    x = edges[:-1] + _CHEBYSHEV_NODES * np.diff(edges)
    kernel = Matern(scales)
    y = kernel.at_distance(np.sqrt(x))
    slopes = np.diff(y, axis=0) / np.diff(x, axis=0)
    bend = (slopes[1] - slopes[0]) / (x[2] - x[0])
    slope = slopes[0] - bend * (x[0] + x[1])
    powers = np.array([bend, slope, y[0] - x[0] * (slope + bend * x[0])])
    powers[:, 0], powers[:, -1] = (0, 0, kernel.variance), 0
    return first, powers

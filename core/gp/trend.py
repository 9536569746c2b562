"""The part of a surface that needs no covariance."""

from __future__ import annotations

from enum import Enum

import numpy as np

from ..arrays import Floats


class Trend(Enum):
    NONE = "none"
    CONSTANT = "constant"
    PLANE = "plane"

    def design(self, xy: Floats) -> Floats:
        """The trend's terms at places (..., n, 2), of shape (..., n, p)."""
        one = np.ones_like(xy[..., :1])
        if self is Trend.PLANE:
            return np.concatenate([one, xy], axis=-1)
        return one if self is Trend.CONSTANT else one[..., :0]


def polynomial(xy: Floats, degree: int) -> Floats:
    """The terms 1, y, x, y², x y, x², … up to this degree, along the last axis."""
    x, y = xy[..., 0], xy[..., 1]
    powers = [(i, total - i) for total in range(degree + 1) for i in range(total + 1)]
    return np.stack([x**i * y**j for i, j in powers], axis=-1)

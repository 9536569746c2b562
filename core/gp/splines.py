"""The weights of cubic B-splines on evenly spaced knots."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats


def cubic_weights(offset: Floats, derivative: bool = False) -> Floats:
    """The four basis functions of a knot span, (n, 4), at offsets from 0 to 1 into it."""
    t, s = offset, 1 - offset
    if derivative:
        return np.stack([-s * s, t * (3 * t - 4), s * (4 - 3 * s), t * t], axis=-1) / 2
    return np.stack([s**3, t * t * (3 * t - 6) + 4, s * s * (3 * s - 6) + 4, t**3], axis=-1) / 6


def tensor_weights(across: Floats, along: Floats) -> Floats:
    """Every product of two sets of weights, the second running fastest."""
    products = across[..., :, None] * along[..., None, :]
    return products.reshape(*products.shape[:-2], across.shape[-1] * along.shape[-1])

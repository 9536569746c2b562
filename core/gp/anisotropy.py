"""Distances that count more in one direction than in another.

An anisotropy is a pair (p, q). It stands for the metric d² = Δᵀ M Δ with

    M = [[c + p, q], [q, c − p]],   c = √(1 + p² + q²).

M keeps areas, (0, 0) is isotropic, and no direction is singular, so optimisers and priors treat
all directions alike.
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Floats

Anisotropy = tuple[float, float]
ISOTROPIC: Anisotropy = (0.0, 0.0)


def from_axes(ratio: float, azimuth: float) -> Anisotropy:
    """For a length `ratio` times longer along `azimuth` (degrees from north) than across it."""
    strength, angle = (ratio - 1 / ratio) / 2, math.radians(2 * azimuth)
    return strength * math.cos(angle), -strength * math.sin(angle)


def to_axes(anisotropy: Anisotropy) -> tuple[float, float]:
    """The ratio of the long to the short length, and the long one's azimuth in degrees."""
    p, q = anisotropy
    strength = math.hypot(p, q)
    return strength + math.hypot(1, strength), math.degrees(math.atan2(-q, p)) / 2 % 180


def stretch(anisotropy: Anisotropy | Floats) -> Floats:
    """The symmetric root of M, of shape (..., 2, 2): distances of `xy @ stretch` are plain."""
    p, q = np.moveaxis(np.asarray(anisotropy, dtype=float), -1, 0)
    c = np.sqrt(1 + p * p + q * q)
    root = np.array([[c + p + 1, q], [q, c - p + 1]]) / np.sqrt(2 * c + 2)
    return np.moveaxis(root, (0, 1), (-2, -1))


def metric_derivatives(anisotropy: Anisotropy) -> tuple[Floats, Floats]:
    """dM/dp and dM/dq."""
    p, q = anisotropy
    c = math.sqrt(1 + p * p + q * q)
    return np.array([[p / c + 1, 0], [0, p / c - 1]]), np.array([[q / c, 1], [1, q / c]])

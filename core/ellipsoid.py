"""GRS 80, on which degrees become lengths. Other ellipsoids differ by parts per million."""

from __future__ import annotations

import numpy as np

from .arrays import Floats

_SEMI_MAJOR_AXIS = 6378137.0
ECCENTRICITY = 0.0818191910428158


def metres_per_degree(latitudes: Floats) -> Floats:
    """Along the parallel and along the meridian, (..., 2)."""
    radians = np.radians(latitudes)
    flattening = 1 - ECCENTRICITY**2 * np.sin(radians) ** 2
    normal = np.radians(_SEMI_MAJOR_AXIS) / np.sqrt(flattening)
    meridian = normal * (1 - ECCENTRICITY**2) / flattening
    return np.stack([normal * np.cos(radians), meridian], axis=-1)

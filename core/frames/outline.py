"""How far apart control points are, and the area in which a model of them is valid."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import ConvexHull, cKDTree

from ..arrays import Flags, Floats

_SIDES = 32


def network_spacing(xy: Floats) -> float:
    """The median distance to the fourth neighbour: the step of a grid, about that of a scatter."""
    distance = cKDTree(xy).query(xy, k=min(4, len(xy) // 2) + 1)[0][:, -1]
    # Dense clusters would otherwise make a wide network pass for one of a few metres.
    low, high = np.quantile(xy, [0.25, 0.75], axis=0)
    usual, wide = np.quantile(distance, [0.5, 0.85])
    return float(
        max(usual, min(wide / 4, 100 * usual), 0.4 * math.sqrt(np.prod(high - low) / len(xy)))
    )


def rim(xy: Floats, margin: float) -> Floats:
    """Places whose convex hull is that of the points, widened by a margin."""
    angle = np.arange(_SIDES // 2) * (4 * math.pi / _SIDES)
    circle = margin * np.column_stack([np.cos(angle), np.sin(angle)])
    return (xy[:, None] + circle).reshape(-1, 2)


def convex_outline(xy: Floats) -> Floats:
    """The corners of the convex hull, counter-clockwise."""
    return xy[ConvexHull(xy - xy.mean(axis=0)).vertices]


def inside(outline: Floats, xy: Floats) -> Flags:
    """Which places are in a convex, counter-clockwise outline or, but for rounding, on its edge."""
    slack = 1e-9 * np.ptp(outline, axis=0).max()
    x, y = np.ascontiguousarray((xy - outline[0]).T)
    corners = outline - outline[0]
    result = np.ones(len(xy), dtype=bool)
    for corner, edge in zip(corners, np.roll(corners, -1, axis=0) - corners):
        east, north = edge / np.hypot(*edge)
        result &= east * y - north * x >= east * corner[1] - north * corner[0] - slack
    return result

"""Which points a tile gets to see."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers

FAR_COUNT = 32


def _rings(*rings: tuple[float, int]) -> Floats:
    """Places on circles of (radius, count), each circle turned against the last."""
    circles = [
        radius * np.exp(2j * math.pi * (np.arange(count) + 0.5 * turn + 0.25) / count)
        for turn, (radius, count) in enumerate(rings)
    ]
    return np.concatenate(circles).view(float).reshape(-1, 2)


# In radii of the near points' circle.
_FAR_PROBES = _rings((1.25, 12), (1.7, 8), (2.7, 6), (6.0, 6))
_BANK_PROBES = _rings((0.8, 20), (1.05, 20), (1.45, 12))


def search_tree(xy: Floats) -> cKDTree:
    return cKDTree(xy, leafsize=24, balanced_tree=False)


def nearest(tree: cKDTree, places: Floats, count: int) -> tuple[Floats, Integers]:
    """Distances and indices of shape (m, count), nearest first."""
    distance, index = tree.query(places, count)
    return distance.reshape(-1, count), index.reshape(-1, count)


def typical_spacing(tree: cKDTree) -> float:
    """The side of the square that a point has to itself, where most points are."""
    # Sampled by rank in x, so that the order of the rows does not matter.
    x = tree.data[:, 0]
    ranked = np.sort(x)[:: max(tree.n // 1000, 1)]
    sample = np.flatnonzero(ranked[np.searchsorted(ranked, x, "right") - 1] == x)
    sample = sample[np.lexsort(tree.data[sample].T)][:: max(len(sample) // 1000, 1)]
    places = tree.data[sample]
    repeats = int(np.median(tree.query_ball_point(places, 0, return_length=True)))
    searched = min(17 * repeats, tree.n)
    radius = float(np.median(tree.query(places, [searched])[0]))
    return radius * math.sqrt(math.pi / max(searched / repeats - 1, 1)) or 1.0


def neighbourhoods(tree: cKDTree, centres: Floats, reach: Floats, size: int) -> Integers:
    """`size` distinct points for each centre, the far ones first.

    All points within `reach` are taken. The nearest points alone may all lie on one bank of a
    void, or on one scan line, so the points nearest to probes on wider circles come next.
    """
    if size >= tree.n:
        return np.broadcast_to(np.arange(tree.n), (len(centres), tree.n))
    near_count = size - FAR_COUNT
    distance, near = nearest(tree, centres, size)
    radius = distance[:, near_count - 1, None, None]
    far = tree.query(centres[:, None] + radius * _FAR_PROBES)[1]
    banks = np.repeat(near[:, :1], len(_BANK_PROBES), axis=1)
    hollow = distance[:, near_count // 8] > 0.55 * radius[:, 0, 0]
    if hollow.any():
        banks[hollow] = tree.query(centres[hollow, None] + radius[hollow] * _BANK_PROBES)[1]

    needed = (distance <= reach[:, None]) | (np.arange(size) < near_count // 4)
    candidates = np.hstack([np.where(needed, near, near[:, :1]), far, banks, near])
    return _first_distinct(candidates, size)[:, ::-1]


def _first_distinct(candidates: Integers, count: int) -> Integers:
    order = np.argsort(candidates, axis=1, kind="stable")
    fresh = np.empty(candidates.shape, dtype=bool)
    in_order = np.take_along_axis(candidates, order, axis=1)
    np.put_along_axis(fresh, order, np.diff(in_order, prepend=-1) != 0, axis=1)
    return candidates[fresh & (fresh.cumsum(axis=1) <= count)].reshape(-1, count)

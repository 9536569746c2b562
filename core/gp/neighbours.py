"""Finding the nearest points."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers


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

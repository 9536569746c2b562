"""Choosing the blocks of points that a kernel is fitted on."""

from __future__ import annotations

from enum import Enum

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers
from .neighbours import nearest, search_tree
from .observations import Observations

ONE_BLOCK_UP_TO = 160
# Of the blocks, from all points and from ever thinner quarters, which show the long distances.
_LEVEL_SHARES = (0.4, 0.25, 0.15, 0.1, 0.06, 0.04)


class Sampling(Enum):
    """Where the blocks lie; US 8,768,659, section 4.3."""

    UNIFORM = "evenly spread"
    RANDOM = "random"
    ROUGH = "denser on rough ground"


def training_blocks(
    data: Observations, tree: cKDTree, budget: int, sampling: Sampling, seed: int
) -> Integers:
    """The members (b, n) of blocks of neighbours with about `budget` points in all."""
    if len(data) <= min(ONE_BLOCK_UP_TO, budget):
        return np.arange(len(data))[None]
    size = min(96 if len(data) <= 1000 else 48, budget)
    rng, blocks = np.random.default_rng(seed), []
    for level, share in enumerate(_LEVEL_SHARES):
        stride = 4**level
        xy, z = data.xy[::stride], data.z[::stride]
        count = min(round(share * budget / size), round(1.5 * len(z) / size))
        if len(z) >= size and count:
            pool = search_tree(xy) if level else tree
            blocks.append(stride * nearest(pool, xy[_centres(z, count, sampling, rng)], size)[1])
    return np.vstack(blocks)


def _centres(z: Floats, count: int, sampling: Sampling, rng: np.random.Generator) -> Integers:
    if sampling is Sampling.RANDOM:
        return rng.choice(len(z), count, replace=False)
    # The points run along a space-filling curve, so even steps spread evenly over the ground.
    steps = (np.arange(count) + 0.5) / count
    if sampling is Sampling.UNIFORM:
        return (steps * len(z)).astype(int)
    climb = np.cumsum(np.abs(np.diff(z)) + 1e-12)
    return np.searchsorted(climb, steps * climb[-1])

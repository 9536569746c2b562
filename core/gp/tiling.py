"""The plane cut into overlapping tiles that are small where the points are dense."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers
from ..work import SERIAL, Work

# A tile fades out between 1 − OVERLAP and 1 + OVERLAP of its half-width.
OVERLAP = 0.3
_ROOT_IN_WIDTHS = 16
_MOST_LEVELS = 72
_NODES_PER_TASK = 4096


@dataclass(frozen=True, eq=False)
class Tiling:
    """A tree of rectangles, halved in x and y by turns. Its leaves are the tiles.

    A rectangle is halved while `capacity` points or more lie within `reach` of its half-diagonals
    from its centre, so only nearby data decide on it. `first_child` is −1 for a leaf.
    """

    centre: Floats
    half: Floats
    first_child: Integers
    reach: float

    @staticmethod
    def of(tree: cKDTree, side: float, capacity: int, reach: float, work: Work = SERIAL) -> Tiling:
        """Squares have `side` times a power of two, on a lattice through the origin."""
        width = max(np.abs(tree.mins).max(), np.abs(tree.maxes).max(), side)
        centre = np.zeros((1, 2))
        half = np.full(2, side * 2.0 ** math.ceil(math.log2(_ROOT_IN_WIDTHS * width / side)))
        centres: list[Floats] = []
        halves, children, count = [], [], 0
        while len(centre):
            radius = reach * math.hypot(*half) if len(centres) < _MOST_LEVELS else 0.0
            batches = np.array_split(centre, len(centre) // _NODES_PER_TASK + 1)
            crowded = partial(_crowded, tree, min(capacity, tree.n), radius)
            split = np.concatenate(list(work.part(0, 0).map(crowded, batches)))
            count += len(centre)
            centres.append(centre)
            halves.append(np.broadcast_to(half, centre.shape))
            children.append(np.where(split, count + 2 * (np.cumsum(split) - 1), -1))
            step = half / 2 * ([1, 0] if len(centres) % 2 else [0, 1])
            centre = (centre[split, None] + np.array([-step, step])).reshape(-1, 2)
            half = half - step
        return Tiling(np.vstack(centres), np.vstack(halves), np.concatenate(children), reach)

    def radius(self, tiles: Integers) -> Floats:
        """Within this distance of its centre, a tile sees every point."""
        return self.reach * np.hypot(*self.half[tiles].T)

    def home(self, xy: Floats) -> Integers:
        """The one tile in which each place lies, overlaps aside."""
        node, level = np.zeros(len(xy), dtype=np.intp), 0
        rows = np.flatnonzero(self.first_child[node] >= 0)
        while len(rows):
            at, axis = node[rows], level % 2
            node[rows] = at = self.first_child[at] + (xy[rows, axis] >= self.centre[at, axis])
            rows, level = rows[self.first_child[at] >= 0], level + 1
        return node

    def touching(self, low: Floats, high: Floats) -> tuple[Integers, Integers]:
        """Pairs of a tile and a rectangle (m, 2) that it reaches into, sorted by tile."""
        low, high = self.clip(low), self.clip(high)
        node, rows, level = np.zeros(len(low), dtype=np.intp), np.arange(len(low)), 0
        tiles, rectangles = [node[:0]], [rows[:0]]
        while len(node):
            child, axis = self.first_child[node], level % 2
            half = self.half[node[0], axis]
            fade = OVERLAP * half / 2
            leaf = child < 0
            tiles.append(node[leaf])
            rectangles.append(rows[leaf])
            middle = self.centre[node, axis]
            start, end = low[rows, axis] - middle, high[rows, axis] - middle
            below = ~leaf & (start < fade) & (end > -half - fade)
            above = ~leaf & (end > -fade) & (start < half + fade)
            node = np.concatenate([child[below], child[above] + 1])
            rows, level = np.concatenate([rows[below], rows[above]]), level + 1
        tile, rectangle = np.concatenate(tiles), np.concatenate(rectangles)
        order = np.argsort(tile, kind="stable")
        return tile[order], rectangle[order]

    def clip(self, xy: Floats) -> Floats:
        """Places beyond the outermost tiles count as lying on their edge."""
        return np.clip(xy, -self.half[0], self.half[0])


def _crowded(tree: cKDTree, count: int, radius: float, centres: Floats) -> Floats:
    return np.isfinite(tree.query(centres, [count], distance_upper_bound=radius)[0][:, 0])


def blend_weight(position: Floats) -> Floats:
    """A tile's weight along one axis, at a position given in its half-widths from its centre.

    It falls smoothly to 0, and the weights of two equal neighbours add up to 1.
    """
    t = np.clip((1 + OVERLAP - np.abs(position)) / (2 * OVERLAP), 0, 1)
    return t * t * (3 - 2 * t)

"""Cutting a large network into overlapping patches whose weights sum to one everywhere."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, evenly
from ..gp.grouping import compact_groups

_DENSE_LIMIT = 800
_LEAF_SIZE = 150
_NEAR_POINTS = 230
_FAR_POINTS = 40


@dataclass(frozen=True, eq=False)
class Share:
    """The `rows` of some places that a patch has a say in, its `weight` and that's `gradient`."""

    patch: int
    rows: Integers
    weight: Floats
    gradient: Floats


@dataclass(frozen=True, eq=False)
class Partition:
    """A binary tree of soft cuts. Weights have two derivatives, so a derivative map has no seam.

    A row of `cuts` is an axis, a position and half the width of the blend. A row of `children`
    names the cut on the low and on the high side, or patch k as −1 − k.
    """

    cuts: Floats
    children: Integers

    def shares(self, xy: Floats) -> list[Share]:
        found, count = [], len(xy)
        root = 0 if len(self.cuts) else -1
        pending = [(root, np.arange(count), np.ones(count), np.zeros((count, 2)))]
        while pending:
            node, rows, weight, gradient = pending.pop()
            if len(rows) == 0:
                continue
            if node < 0:
                found.append(Share(-1 - node, rows, weight, gradient))
                continue
            axis, position, half = int(self.cuts[node, 0]), *self.cuts[node, 1:]
            across = (xy[rows, axis] - position) / (2 * half)
            for child, side in zip(self.children[node].tolist(), (-1, 1)):
                kept = np.flatnonzero(side * across > -0.5)
                new_weight, new_gradient = weight[kept], gradient[kept]
                blend = np.flatnonzero(np.abs(across[kept]) < 0.5)
                t = side * across[kept[blend]] + 0.5
                ramp = t * t * t * (10 + t * (6 * t - 15))
                slope = side * 15 / half * (t * (1 - t)) ** 2
                new_gradient[blend] *= ramp[:, None]
                new_gradient[blend, axis] += new_weight[blend] * slope
                new_weight[blend] *= ramp
                pending.append((child, rows[kept], new_weight, new_gradient))
        return found


def partitioned(xy: Floats, spacing: float) -> tuple[Partition, list[Integers]]:
    """The tree for distinct points, and the rows that each patch is fitted to.

    A patch holds every point where it has weight, the nearest beyond, and some far ones that
    carry the long waves and the other bank of a gap.
    """
    cuts: list[tuple[int, float, float]] = []
    children: list[list[int]] = []
    leaves: list[Integers] = []

    def grow(rows: Integers, limit: int) -> int:
        if len(rows) <= limit:
            leaves.append(rows)
            return -len(leaves)
        low, median, high = np.quantile(xy[rows], [0.2, 0.5, 0.8], axis=0)
        axis = int(np.argmax(high - low))
        span = high[axis] - low[axis]
        position = np.clip(median[axis], low[axis] + span / 4, high[axis] - span / 4)
        half = min(2 * spacing, 0.15 * span)
        node, across = len(cuts), xy[rows, axis] - position
        cuts.append((axis, position, half))
        children.append([])
        children[node] += [grow(rows[side * across > -half], _LEAF_SIZE) for side in (-1, 1)]
        return node

    grow(np.arange(len(xy)), _DENSE_LIMIT)
    tree = Partition(np.reshape(cuts, (-1, 3)), np.array(children, dtype=np.int64).reshape(-1, 2))
    if len(leaves) == 1:
        return tree, leaves
    landmarks = well_spread(xy, max(len(xy) // 25, _FAR_POINTS))
    return tree, [_neighbourhood(xy, leaf, landmarks) for leaf in leaves]


def _neighbourhood(xy: Floats, leaf: Integers, landmarks: Integers) -> Integers:
    beyond = np.maximum(np.maximum(xy[leaf].min(axis=0) - xy, xy - xy[leaf].max(axis=0)), 0)
    distance = np.einsum("ij,ij->i", beyond, beyond)
    near = np.union1d(leaf, np.argpartition(distance, _NEAR_POINTS)[:_NEAR_POINTS])
    others = np.setdiff1d(landmarks, near)
    return np.union1d(near, others[np.argsort(distance[others], kind="stable")[:_FAR_POINTS]])


def well_spread(xy: Floats, count: int = _DENSE_LIMIT) -> Integers:
    """At most `count` rows, each the farthest from those before it."""
    if len(xy) <= count:
        return np.arange(len(xy))
    x, y = np.ascontiguousarray(xy.T)
    chosen, distance = [0], np.full(len(xy), np.inf)
    while len(chosen) < count:
        np.minimum(distance, (x - x[chosen[-1]]) ** 2 + (y - y[chosen[-1]]) ** 2, out=distance)
        chosen.append(int(np.argmax(distance)))
    return np.sort(chosen)


def sample_blocks(xy: Floats) -> list[Integers]:
    """Compact, disjoint sets of rows to estimate the basis on, of bounded total size."""
    most = 400 if len(xy) <= _DENSE_LIMIT else 200
    blocks = compact_groups(xy, 2 ** max(math.ceil(math.log2(len(xy) / most)), 0))
    return [blocks[number] for number in evenly(np.arange(len(blocks)), 12)]

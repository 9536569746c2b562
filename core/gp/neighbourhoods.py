"""Which points a tile gets to see."""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers
from .kernels import scratch
from .likelihood import Blocks, Covariance
from .linalg import diagonals, inverse_cholesky, transposed
from .neighbours import nearest
from .observations import Observations
from .tiling import Tiling


def _rings(*rings: tuple[float, int]) -> Floats:
    """Places on circles of (radius, count), each circle turned against the last."""
    circles = [
        radius * np.exp(2j * math.pi * (np.arange(count) + 0.5 * turn + 0.25) / count)
        for turn, (radius, count) in enumerate(rings)
    ]
    return np.concatenate(circles).view(float).reshape(-1, 2)


# In radii of the near points' circle.
_FAR_PROBES = _rings((1.25, 10), (1.75, 7), (3, 4), (6, 3))
_BANK_PROBES = _rings((1.2, 36), (1.45, 44), (1.75, 44), (2.15, 36), (2.8, 24), (4, 16), (7, 8))
# In radii of the tile.
_TARGETS = np.vstack([_rings((0.6, 6)), [[0, 0]]])
_SPARE_CANDIDATES = 224
_ONE_BY_ONE = 56


def near_share(size: int) -> int:
    """How many of a neighbourhood's points are simply the nearest."""
    return size - len(_FAR_PROBES)


def neighbourhoods(tree: cKDTree, centres: Floats, size: int) -> Integers:
    """`size` distinct points for each centre, the far ones first.

    The nearest may all lie on one scan line, so some are those nearest to probes on wider circles.
    """
    if size >= tree.n:
        return np.broadcast_to(np.arange(tree.n), (len(centres), tree.n))
    return _candidates(tree, centres, size, _FAR_PROBES, size)[:, ::-1]


def void_neighbourhoods(
    data: Observations, tree: cKDTree, tiling: Tiling, tiles: Integers, model: Covariance, size: int
) -> Integers:
    """A tile in a void has whole banks to choose from, and takes the points that tell it most."""
    centre, radius = tiling.centre[tiles], tiling.extent[tiles, :1]
    if size >= tree.n:
        return neighbourhoods(tree, centre, size)
    offered = _candidates(tree, centre, size, _BANK_PROBES, min(size + _SPARE_CANDIDATES, tree.n))
    blocks = data.blocks(offered, centre)
    inside = np.linalg.norm(blocks.xy, axis=2) < radius
    picks = _most_telling(model, blocks, radius[..., None] * _TARGETS, inside, size)
    return np.take_along_axis(offered, picks[:, ::-1], axis=1)


def _candidates(tree: cKDTree, centres: Floats, size: int, probes: Floats, count: int) -> Integers:
    """The near points, then the probes' points, filled up to `count` with the next nearest."""
    distance, near = nearest(tree, centres, count)
    near_count = near_share(size)
    probed = tree.query(centres[:, None] + distance[:, near_count - 1, None, None] * probes)[1]
    # Wide circles go first, so that they are not the ones cut off.
    offered = np.hstack([near[:, :near_count], probed[:, ::-1], near[:, near_count:]])
    order = np.argsort(offered, axis=1, kind="stable")
    fresh = np.empty(offered.shape, dtype=bool)
    in_order = np.take_along_axis(offered, order, axis=1)
    np.put_along_axis(fresh, order, np.diff(in_order, prepend=-1) != 0, axis=1)
    return offered[fresh & (fresh.cumsum(axis=1) <= count)].reshape(-1, count)


def _most_telling(
    model: Covariance, offered: Blocks, targets: Floats, needed: Flags, count: int
) -> Integers:
    """One by one, the point that most lowers the targets' variances, relative to what is left.

    This is a Cholesky factorisation that chooses its pivots. The nearest points are taken at one
    go, and the other `needed` ones next.
    """
    kernel, block, size = model.kernel, np.arange(len(offered)), offered.z.shape[1]
    places = np.concatenate([offered.xy, targets], axis=1)
    left, right = kernel.lift_rows(places), kernel.lift_columns(places)
    variance = kernel.diagonal(places)
    level = 10 * variance.max(axis=1, keepdims=True)  # stands in for the unknown constant
    variance += level
    least = 1e-9 * level  # keeps rounding errors from growing with each step
    variance[:, :size] += offered.known_noise + model.nugget * offered.nugget_share + least

    def covariance(rows: Floats) -> Floats:
        buffers = scratch((*rows.shape[:2], places.shape[1]))
        np.matmul(rows, right, out=buffers[0])
        return kernel.from_products(buffers) + level[..., None]

    at_once = count - _ONE_BY_ONE
    columns = np.empty((len(offered), count, places.shape[1]))
    first = covariance(left[:, :at_once])
    diagonals(first[..., :at_once])[...] = variance[:, :at_once]
    first = columns[:, :at_once] = inverse_cholesky(first[..., :at_once]) @ first
    cross = (
        covariance(left[:, size:])[..., :size] - transposed(first[..., size:]) @ first[..., :size]
    )
    variance -= np.einsum("bij,bij->bj", first, first)

    picks = np.tile(np.arange(count), (len(offered), 1))
    bonus, unspent = np.where(needed, 1e9, 0.0), np.ones_like(variance)
    bonus[:, :at_once], unspent[:, :at_once] = -np.inf, 0
    for turn in range(at_once, count):
        precision = 1 / np.maximum(variance, least)
        gain = (precision[:, None, size:] @ (cross * cross))[:, 0] * precision[:, :size]
        pick = picks[:, turn] = np.argmax(gain + bonus, axis=1)
        bonus[block, pick], unspent[block, pick] = -np.inf, 0
        column = covariance(left[block, pick, None])[:, 0]
        column -= (columns[block, None, :turn, pick] @ columns[:, :turn])[:, 0]
        # Rows already picked lack their noise here, and are not needed again.
        column *= unspent * np.sqrt(precision[block, pick, None])
        columns[:, turn] = column
        cross -= column[:, size:, None] * column[:, None, :size]
        variance -= column * column
    return picks

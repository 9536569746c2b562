"""Kriging each place from its own nearest neighbours, as US 8,768,659 does. It is slow."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers, chunks
from ..work import SERIAL, Work
from .likelihood import Covariance
from .linalg import times
from .observations import Observations

_ELEMENTS_PER_TASK = 400_000


@dataclass(frozen=True)
class Window:
    """`count` neighbours: every `stride`-th point in the order of distance."""

    count: int = 100
    stride: int = 1

    def members(self, tree: cKDTree, xy: Floats, skip: int = 0) -> Integers:
        """Of shape (m, count), after the `skip` nearest; fewer if there are not so many."""
        ranks = np.arange(1 + skip, tree.n + 1, self.stride)[: self.count]
        return tree.query(xy, ranks)[1]


def krige_in_windows(
    data: Observations,
    tree: cKDTree,
    model: Covariance,
    window: Window,
    xy: Floats,
    skip: int = 0,
    work: Work = SERIAL,
) -> tuple[Floats, Floats]:
    """The mean and the variance at places (m, 2). The kernel's origin is each place itself."""
    per_task = max(_ELEMENTS_PER_TASK // min(window.count, len(data)) ** 2, 1)
    parts = [xy[rows] for rows in chunks(len(xy), per_task)]
    task = partial(_krige, data, tree, model, window, skip)
    mean, variance = np.hstack([np.empty((2, 0)), *work.map(task, parts)])
    return mean, variance


def _krige(
    data: Observations, tree: cKDTree, model: Covariance, window: Window, skip: int, xy: Floats
) -> Floats:
    blocks = data.blocks(window.members(tree, xy, skip), xy)
    factor, origin = model.factor(blocks), np.zeros((len(xy), 1, 2))
    cross = model.kernel(origin, blocks.xy)[:, 0]
    # At the origin only the trend's constant term is left.
    mean = times(factor.trend_weights, blocks.z)[:, 0]
    mean += (cross * factor.weights(blocks.z)).sum(axis=1)
    explained = (times(factor.contrasts, cross) ** 2).sum(axis=1)
    variance = model.kernel.diagonal(origin)[:, 0] - explained
    variance += factor.trend_covariance[:, 0, 0] - 2 * times(factor.trend_weights, cross)[:, 0]
    return np.array([mean, np.maximum(variance, 0)])

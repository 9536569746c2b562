"""The distorted part of an epoch, and its clusters of equal variance (sections 4.4 to 4.6.2)."""

from __future__ import annotations

import warnings
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.cluster.vq import kmeans2
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ...arrays import Flags, Floats, Integers, chunks
from ...gp.kernels import squared_distances
from ...gp.scores import MEDIAN_ABSOLUTE_NORMAL
from ...work import Work
from ..correlogram import Pairs, bootstrap_band, fit_function, unit_size
from ..splines import SplineSurface

THRESHOLD = 1.5  # standard deviations of the first epoch, as in (49)
_NEIGHBOURS = 12
_RINGS = 3
_BLUNDER = 8.0
_CLUSTER_COUNTS = (2, 3, 4, 6, 8, 12, 16, 24, 32)
_LEAST_OF_CLUSTER = 8
_CHUNK = 50_000


@dataclass(frozen=True, eq=False)
class Clusters:
    """Each cluster's centre, and the `sd` (clusters, 3) of (50) in x, y and z."""

    centres: Floats
    sd: Floats
    radius: float

    def sd_at(self, xy: Floats) -> Floats:
        """Blended across the clusters' borders, since a step would be one in the signal too."""
        squares = squared_distances(xy, self.centres) / self.radius**2
        weights = np.exp(-0.25 * (squares - squares.min(axis=1, keepdims=True)))
        return weights @ self.sd / weights.sum(axis=1, keepdims=True)


def residual_vectors(trend: SplineSurface, xy: Floats, z: Floats, work: Work) -> Floats:
    """From each point's foot on the trend to the point, (n, 3). The foot gives its u and v."""

    def project(rows: slice) -> Floats:
        point, foot = np.column_stack([xy[rows], z[rows]]), xy[rows]
        for _ in range(3):
            normal = trend.normals(foot)
            offset = point - np.column_stack([foot, trend.heights(foot)])
            foot = point[:, :2] - normal[:, :2] * (offset * normal).sum(axis=1, keepdims=True)
        return point - np.column_stack([foot, trend.heights(foot)])

    return np.concatenate(list(work.map(project, chunks(len(z), _CHUNK))))


def find_distorted(xy: Floats, residuals: Floats, sd: Floats, work: Work) -> tuple[Flags, Flags]:
    """The distorted points of an epoch, and its gross errors.

    Each coordinate is tested by itself. A mark counts where most neighbours share it and its
    sign. Specks go, and the rest grows by a few rings, to take in the transition to stable ground.
    """
    tree = cKDTree(xy)
    parts = chunks(len(xy), _CHUNK)
    found = work.map(lambda rows: tree.query(xy[rows], _NEIGHBOURS)[1].astype(np.int32), parts)
    near = np.concatenate(list(found))
    marks = (np.sign(residuals) * (np.abs(residuals) > THRESHOLD * sd)).astype(np.int8)
    agreed = (np.abs(marks[near].sum(axis=1)) >= 0.6 * _NEIGHBOURS).any(axis=1)
    region = _without_specks(agreed[near].mean(axis=1) >= 0.5, near)
    for _ in range(_RINGS):
        region = region[near].any(axis=1)
    around = residuals[near, 2]
    middle = np.median(around, axis=1)
    scatter = np.maximum(
        np.median(np.abs(around - middle[:, None]), axis=1) / MEDIAN_ABSOLUTE_NORMAL, sd[2]
    )
    return region, np.abs(residuals[:, 2] - middle) > _BLUNDER * scatter


def _without_specks(marked: Flags, near: Integers) -> Flags:
    point, rank = np.nonzero(marked[:, None] & marked[near])
    links = sparse.coo_matrix((marked[point], (point, near[point, rank])), (len(near),) * 2)
    labels = connected_components(links, directed=False)[1]
    return marked & (np.bincount(labels)[labels] >= 2 * _NEIGHBOURS)


def fewest_clusters(
    xy: Floats, residuals: Floats, reach: float, random: np.random.Generator
) -> tuple[Clusters, bool]:
    """The fewest that make the residuals homogeneous (4.6.5), and whether any number did."""
    pairs = Pairs.between(xy, xy, reach)
    clusters, _ = _k_means(xy, residuals, 1)
    for count in _CLUSTER_COUNTS:
        if count * _LEAST_OF_CLUSTER > len(xy):
            break
        clusters, labels = _k_means(xy, residuals, count)
        values = residuals[:, 2] / clusters.sd_at(xy)[:, 2]
        function = fit_function(pairs.correlogram(values, values), reach)
        low, high = bootstrap_band(xy, pairs, function, random)
        whole = pairs.by_lag(unit_size(values), unit_size(values))
        for label in range(labels.max() + 1):
            rest = labels != label
            scaled = values / max(np.sqrt(np.mean(values[rest] ** 2)), 1e-300)
            part = pairs.only(rest[pairs.first] & rest[pairs.second]).by_lag(scaled, scaled)
            change = np.nan_to_num(part - whole)
            if ((change < low) | (change > high)).any():
                break
        else:
            return clusters, True
    return clusters, False


def _k_means(xy: Floats, residuals: Floats, count: int) -> tuple[Clusters, Integers]:
    """Started from the largest residual and then the farthest places, so never by chance."""
    starts = [int(np.abs(residuals[:, 2]).argmax())]
    while len(starts) < count:
        starts.append(int(squared_distances(xy, xy[starts]).min(axis=1).argmax()))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # an empty cluster is dropped below
        centres, labels = kmeans2(xy, xy[starts], iter=20, minit="matrix")
    used, labels = np.unique(labels, return_inverse=True)
    largest = np.array([np.abs(residuals[labels == i]).max(axis=0) for i in range(len(used))])
    radius = np.sqrt(np.mean((xy - centres[used][labels]) ** 2) * 2)
    sd = np.maximum(largest, max(1e-3 * largest.max(), 1e-100)) / 3
    return Clusters(centres[used], sd, max(float(radius), 1e-9)), labels

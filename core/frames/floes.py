"""Floes: regions that the signal moves as one; Fischer and Brühlmann, section 3.

The paper reads them off the derivative map by eye. Here each hollow of that map starts a floe,
and neighbours are joined until their shifts differ by the threshold.
"""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.csgraph import connected_components

from ..arrays import Flags, Floats, Integers, group_means
from ..errors import InputError
from ..grid import Grid
from ..work import SERIAL, Work
from .model import DistortionModel
from .trend import design

_CELLS_PER_SPACING = 8
_MOST_CELLS = 150_000
_SMALLEST_FLOE = 3  # control points


@dataclass(frozen=True, eq=False)
class FloeMap:
    """`labels` numbers each cell's floe from 1, largest first, and is 0 outside the valid area.

    The `grid` is in the model's plane. For each floe, `shifts` is the mean of the smooth signal,
    `spread` the signal's RMS distance from that, and `point_counts` its control points.
    """

    grid: Grid
    labels: Integers
    shifts: Floats
    spread: Floats
    point_counts: Integers
    threshold: float

    def floe_of(self, plane_xy: Floats) -> Integers:
        return _lookup(self.grid, self.labels, plane_xy)


def find_floes(
    model: DistortionModel, threshold: float | None = None, work: Work = SERIAL
) -> FloeMap:
    """`threshold` is the least difference in shift between neighbouring floes, a length."""
    if threshold is not None and not 0 < threshold < math.inf:
        raise InputError(f"The threshold is {threshold:g}. Give a positive length, or none.")
    grid, index = _cells(model)
    xy = grid.centres()[index.ravel() >= 0]
    source, smooth = model.source_chart.from_plane(xy), model.smooth()
    signal = smooth.signal_at(source, work.part(0, 0.25))
    gradient = smooth.signal_gradient(source, work.part(0.25, 0.8))
    if threshold is None:
        error = np.sqrt(np.mean(model.left_out.lengths[~model.outliers] ** 2))
        threshold = float(max(1.1 * error, 0.4 * np.hypot(*signal.std(axis=0)), 1e-5))
    pairs = _adjacent(index)
    homes = _lookup(grid, index + 1, model.source_chart.to_plane(model.control_points.source))
    points = np.bincount(homes, minlength=len(xy) + 1)[1:]

    # The trend leans towards the floes' shifts, which tilts the signal on all of them alike.
    generators = model.trend.generators[2:]
    tilts = design(generators, xy - model.trend.centre)
    slopes = generators[:, :, 1:].reshape(len(generators), 4)
    tilt = np.linalg.pinv(slopes.T) @ np.median(gradient, axis=0).ravel()
    for turn in range(3):
        work.advance(0.8 + turn / 15)
        level = signal - (tilts @ tilt).T
        steepness = np.linalg.norm(gradient.reshape(-1, 4) - tilt @ slopes, axis=1)
        calm = 1 / (1 + (steepness / max(np.median(steepness), 1e-30)) ** 4)
        labels = _joined(_hollows(steepness, pairs), pairs, level, calm, points, threshold)
        tilt = _shared_tilt(labels, signal, tilts, calm)
    labels = _without_tendrils(_settled(labels, pairs, level, calm), index)
    labels = _joined(_connected(labels, pairs), pairs, level, calm, points, threshold)

    rank = np.argsort(np.argsort(-np.bincount(labels), kind="stable"))
    labels = rank[labels]
    shifts = group_means(labels, signal)
    spread = np.sqrt(group_means(labels, (signal - shifts[labels]) ** 2).sum(axis=1))
    counts = np.bincount(labels, points).astype(np.int64)
    cells = np.where(index >= 0, labels[index] + 1, 0)
    return FloeMap(grid, cells, shifts, spread, counts, threshold)


def _cells(model: DistortionModel) -> tuple[Grid, Integers]:
    """A grid over the valid area, and each cell's number, or −1 outside it."""
    outline = model.source_chart.to_plane(model.outline)
    low, high = outline.min(axis=0), outline.max(axis=0)
    size = max(model.spacing / _CELLS_PER_SPACING, math.sqrt(np.prod(high - low) / _MOST_CELLS))
    grid = Grid.covering(low[0], low[1], high[0], high[1], size)
    centres, wanted = grid.centres(), np.zeros(grid.rows * grid.columns, dtype=bool)
    for corner in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
        wanted |= model.covers(model.source_chart.from_plane(centres + size / 2 * np.array(corner)))
    return grid, np.where(wanted, np.cumsum(wanted) - 1, -1).reshape(grid.shape)


def _lookup(grid: Grid, cells: Integers, xy: Floats) -> Integers:
    column = np.floor(xy[:, 0] / grid.cell_size).astype(np.int64) - grid.west_index
    row = grid.north_index - 1 - np.floor(xy[:, 1] / grid.cell_size).astype(np.int64)
    on_grid = (row >= 0) & (row < grid.rows) & (column >= 0) & (column < grid.columns)
    return np.where(on_grid, cells[row * on_grid, column * on_grid], 0)


def _adjacent(index: Integers) -> Integers:
    """The cells that share an edge, in both orders: (2, k)."""
    across = np.reshape([index[:, :-1], index[:, 1:]], (2, -1))
    pairs = np.hstack([across, np.reshape([index[:-1], index[1:]], (2, -1))])
    pairs = pairs[:, (pairs >= 0).all(axis=0)]
    return np.hstack([pairs, pairs[::-1]])


def _components(count: int, links: Integers) -> Integers:
    graph = sparse.coo_matrix((np.ones(links.shape[1]), tuple(links)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def _connected(labels: Integers, pairs: Integers) -> Integers:
    return _components(len(labels), pairs[:, labels[pairs[0]] == labels[pairs[1]]])


def _least(pairs: Integers, cost: Floats) -> Integers:
    """For each cell that comes first in a pair, the pair of least cost."""
    ordered = pairs[:, np.lexsort((cost, pairs[0]))]
    return ordered[:, np.diff(ordered[0], prepend=-1) > 0]


def _hollows(height: Floats, pairs: Integers) -> Integers:
    """The watershed's basins: each cell goes with its lowest neighbour, if that is lower."""
    downhill = pairs[:, height[pairs[1]] <= height[pairs[0]]]
    return _components(len(height), _least(downhill, height[downhill[1]]))


def _joined(
    labels: Integers, pairs: Integers, level: Floats, calm: Floats, points: Floats, threshold: float
) -> Integers:
    """Join the most alike neighbours first, while they are too alike or one is too small."""
    shift = (group_means(labels, level, calm) @ (1, 1j)).tolist()
    weight, held = ((np.bincount(labels, v)).tolist() for v in (calm + 1e-30, points))
    neighbours: list[set[int]] = [set() for _ in shift]
    borders = labels[pairs][:, labels[pairs[0]] != labels[pairs[1]]]
    for a, b in set(zip(*borders.tolist())):
        neighbours[a].add(b)

    def offers(a: int) -> list[tuple[float, int, int]]:
        gaps = ((abs(shift[a] - shift[b]), a, b) for b in neighbours[a] if b < a)
        return [g for g in gaps if g[0] < threshold or min(held[a], held[g[2]]) < _SMALLEST_FLOE]

    queue = sorted(offer for a in range(len(shift)) for offer in offers(a))
    parent = list(range(len(shift)))
    while queue:
        _, a, b = heapq.heappop(queue)
        if parent[a] != a or parent[b] != b:
            continue
        parent[a] = parent[b] = joint = len(parent)
        parent.append(joint)
        weight.append(weight[a] + weight[b])
        shift.append((weight[a] * shift[a] + weight[b] * shift[b]) / weight[joint])
        held.append(held[a] + held[b])
        neighbours.append((neighbours[a] | neighbours[b]) - {a, b})
        for other in neighbours[joint]:
            neighbours[other] -= {a, b}
            neighbours[other].add(joint)
        for offer in offers(joint):
            heapq.heappush(queue, offer)
    for node in reversed(range(len(parent))):
        parent[node] = parent[parent[node]]
    return np.unique(np.array(parent)[labels], return_inverse=True)[1]


def _shared_tilt(labels: Integers, signal: Floats, tilts: Floats, calm: Floats) -> Floats:
    """The change of the trend that makes the signal most nearly constant on every floe."""
    columns = np.concatenate([tilts, signal.T[:, :, None]], axis=2)
    within = np.vstack(
        [np.sqrt(calm)[:, None] * (c - group_means(labels, c, calm)[labels]) for c in columns]
    )
    return np.linalg.pinv(within[:, :-1]) @ within[:, -1]


def _settled(labels: Integers, pairs: Integers, level: Floats, calm: Floats) -> Integers:
    """Move each border to where the signal is midway between the two floes' shifts."""
    labels, shifts = labels.copy(), group_means(labels, level, calm)
    for _ in range(4 * _CELLS_PER_SPACING):
        border = pairs[:, labels[pairs[0]] != labels[pairs[1]]]
        own, other = (np.hypot(*(level[border[0]] - shifts[labels[side]]).T) for side in border)
        cells, takers = _least(border[:, other < own], other[other < own])
        labels[cells] = labels[takers]
    return labels


def _without_tendrils(labels: Integers, index: Integers) -> Integers:
    """A border's passing shift can resemble a third floe's. Regrow every floe from its core."""
    valid = index >= 0
    cells = _filled(labels[index], valid)
    size = _CELLS_PER_SPACING - 1
    core = valid & (ndimage.minimum_filter(cells, size) == ndimage.maximum_filter(cells, size))
    return _filled(cells, core)[valid] if core.any() else labels


def _filled(cells: Integers, known: Flags) -> Integers:
    nearest = ndimage.distance_transform_edt(~known, return_distances=False, return_indices=True)
    return cells[tuple(nearest)]

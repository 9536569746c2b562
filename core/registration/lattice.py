"""Cubic B-splines on a square lattice, with nodes only where there is ground."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse

from ..arrays import Floats, Integers
from ..gp.splines import cubic_weights, tensor_weights

_STRAY_SHARE = 5e-4  # points this rare do not stretch the lattice
_MOST_ACROSS = 200


@dataclass(frozen=True, eq=False)
class Lattice:
    """`numbers[i, j]` is the node that serves the place `corner + spacing * (i, j)`.

    A place far from the ground borrows the nearest node, so a corridor costs no more than its
    length and a field stays smooth and bounded everywhere. `nodes` (m, 2) are the nodes' places.
    """

    corner: Floats
    spacing: float
    numbers: Integers
    nodes: Floats

    @staticmethod
    def over(xy: Floats, most_nodes: int) -> Lattice:
        """The finest lattice under these places that has at most so many nodes (at least 25)."""
        low, high = np.quantile(xy, [_STRAY_SHARE, 1 - _STRAY_SHARE], axis=0)
        xy = np.clip(xy, low, high)
        best = Lattice._spanning(xy, low, high, 2)
        across = 3
        while across <= _MOST_ACROSS:
            finer = Lattice._spanning(xy, low, high, across)
            if len(finer.nodes) > most_nodes:
                break
            best, across = finer, across + 1 + across // 12
        return best

    @staticmethod
    def _spanning(xy: Floats, low: Floats, high: Floats, across: int) -> Lattice:
        spacing = 1.02 * float((high - low).max()) / across
        cells = np.floor(1.01 * (high - low) / spacing).astype(int) + 1
        corner = (low + high - spacing * cells) / 2 - spacing
        first = ((xy - corner) / spacing).astype(int) - 1
        occupied = np.zeros(cells, bool)
        occupied[first[:, 0], first[:, 1]] = True
        used = np.zeros(cells + 3, bool)
        for i, j in np.ndindex(4, 4):
            used[i : i + cells[0], j : j + cells[1]] |= occupied
        nearest = ndimage.distance_transform_edt(~used, return_distances=False, return_indices=True)
        numbers = (np.cumsum(used).reshape(used.shape) - 1)[tuple(nearest)]
        return Lattice(corner, spacing, numbers, corner + spacing * np.argwhere(used))

    def stencils(self, xy: Floats) -> tuple[Integers, Integers, Floats]:
        """Each place's cell (n,), the 16 nodes that reach it (n, 16), and their weights."""
        numbers = np.pad(self.numbers.astype(np.int32), 3, mode="edge")
        windows = np.lib.stride_tricks.sliding_window_view(numbers, (4, 4))
        along = np.ascontiguousarray(((xy - self.corner) / self.spacing).T) + 2
        along = np.clip(np.nan_to_num(along), 0, np.array(windows.shape[:2])[:, None] - 1)
        first = along.astype(np.intp)
        weights = tensor_weights(*cubic_weights(along - first))
        cells = first[0] * windows.shape[1] + first[1]
        return cells, windows.reshape(-1, 16).take(cells, axis=0), weights

    def basis(self, xy: Floats) -> sparse.csr_matrix:
        """The weight of each node at each place, of shape (n, m). Each row sums to 1."""
        _, nodes, weights = self.stencils(xy)
        starts = np.arange(0, nodes.size + 1, 16, dtype=np.int32)
        shape = len(xy), len(self.nodes)
        return sparse.csr_matrix((weights.ravel(), nodes.ravel(), starts), shape=shape)


def rows_by_cell(cells: Integers) -> list[Integers]:
    """For each cell that occurs, the rows that lie in it."""
    order = np.argsort(cells)
    return np.split(order, np.flatnonzero(np.diff(cells[order])) + 1) if len(cells) else []

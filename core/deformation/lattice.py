"""B-spline surfaces of motion, with control points only where there are data."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Integers
from ..gp.splines import cubic_weights, tensor_weights

_ROW = 1 << 31
_REACH = (np.arange(4)[:, None] * _ROW + np.arange(4)).ravel()


@dataclass(frozen=True, eq=False)
class Lattice:
    """Knots `spacing` apart from `corner`. Only the control points in `keys` are near data."""

    corner: Floats
    spacing: float
    keys: Integers

    @staticmethod
    def under(xy: Floats, spans: int) -> Lattice:
        spacing = np.ptp(xy, axis=0).max() * (1 + 1e-6) / spans
        cells = np.unique(((xy - xy.min(axis=0)) / spacing).astype(np.int64) @ [_ROW, 1])
        return Lattice(xy.min(axis=0), float(spacing), np.unique(cells[:, None] + _REACH))

    @cached_property
    def nodes(self) -> Floats:
        return np.column_stack(np.divmod(self.keys, _ROW)).astype(float)

    def locate(self, xy: Floats) -> tuple[Integers, Integers, Floats, Floats]:
        """Each place's cell and 16 weights, and each cell's control points and their distance.

        Far from the data the nearest control point stands in for a missing one.
        """
        position = np.clip((xy - self.corner) / self.spacing, -1e6, 1e6)
        span = np.floor(position)
        weights = tensor_weights(*(cubic_weights((position - span)[:, axis]) for axis in (0, 1)))
        _, first, cell = np.unique(span @ [4e6, 1], return_index=True, return_inverse=True)
        wanted = span[first, None] + np.column_stack(np.divmod(_REACH, _ROW))
        gap, controls = cKDTree(self.nodes).query(wanted)
        return cell, controls, weights, gap

    def values(self, control: Floats, xy: Floats) -> Floats:
        cell, controls, weights, _ = self.locate(xy)
        total = np.zeros((len(xy), control.shape[1]))
        for corner in range(16):
            total += weights[:, [corner]] * control[controls[cell, corner]]
        return total


@dataclass(frozen=True, eq=False)
class SmoothMotion:
    """`control` heights (nodes, later epochs), and their `covariance` in that order."""

    lattice: Lattice
    control: Floats
    covariance: Floats

    def at(self, xy: Floats) -> tuple[Floats, Floats]:
        """The motion (m, later epochs) and its covariance between them (m, later, later)."""
        nodes, later = self.control.shape
        table = self.covariance.reshape(nodes, later, nodes, later)
        cell, controls, weights, gap = self.lattice.locate(xy)
        mean, covariance = np.empty((len(xy), later)), np.empty((len(xy), later, later))
        members = np.split(np.argsort(cell, kind="stable"), np.cumsum(np.bincount(cell))[:-1])
        for rows, near, away in zip(members, controls, gap):
            w = weights[rows]
            mean[rows] = w @ self.control[near]
            half = (w @ table[near][:, :, near].reshape(16, -1)).reshape(-1, later, 16, later)
            covariance[rows] = np.einsum("meif,mi->mef", half, w)
            if away.any():  # beyond the lattice the motion goes on like a random walk
                step = np.einsum("ieif->ef", table) + self.control.T @ self.control
                covariance[rows] += (w @ away)[:, None, None] * step / nodes
        return mean, covariance

"""Cubic B-spline surfaces on evenly spaced knots."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..arrays import Floats, chunks, evenly
from ..gp.splines import cubic_weights, tensor_weights

_LARGEST_NET = 48  # knot spans a side
_MOST_POINTS = 60_000
_BENDING = 1e-6  # enough to hold control points that no point reaches
_CHUNK = 100_000


@dataclass(frozen=True, eq=False)
class SplineSurface:
    """Heights over a rectangle, from a net of `control` heights. It is level beyond it."""

    corner: Floats
    size: Floats
    control: Floats

    def design(self, xy: Floats, by: int | None = None) -> sparse.csr_matrix:
        """The weight of each control point at each place, or its derivative `by` an axis."""
        spans = np.array(self.control.shape) - 3
        position = np.clip((xy - self.corner) / self.size, 0, 1) * spans
        span = np.minimum(position.astype(int), spans - 1)
        weights = tensor_weights(
            *(cubic_weights(position[:, axis] - span[:, axis], by == axis) for axis in (0, 1))
        )
        if by is not None:
            weights *= spans[by] / self.size[by]
        row = self.control.shape[1]
        reach = (np.arange(4)[:, None] * row + np.arange(4)).ravel()
        columns = (span[:, 0] * row + span[:, 1])[:, None] + reach
        return sparse.csr_matrix(
            (weights.ravel(), columns.ravel(), 16 * np.arange(len(xy) + 1)),
            shape=(len(xy), self.control.size),
        )

    def heights(self, xy: Floats, by: int | None = None) -> Floats:
        parts = chunks(max(len(xy), 1), _CHUNK)
        return np.concatenate([self.design(xy[rows], by) @ self.control.ravel() for rows in parts])

    def slopes(self, xy: Floats) -> Floats:
        return np.column_stack([self.heights(xy, 0), self.heights(xy, 1)])

    def normals(self, xy: Floats) -> Floats:
        """Upward unit normals, (n, 3)."""
        normals = np.column_stack([-self.slopes(xy), np.ones(len(xy))])
        return normals / np.linalg.norm(normals, axis=1, keepdims=True)

    def normal_matrix(self, xy: Floats) -> sparse.csc_matrix:
        """AᵀA of a least-squares fit to heights at these places."""
        design = self.design(xy)
        rows, columns = self.control.shape
        across = sparse.kron(_second_differences(rows), sparse.identity(columns))
        along = sparse.kron(sparse.identity(rows), _second_differences(columns))
        penalty = across.T @ across + along.T @ along + 1e-4 * sparse.identity(rows * columns)
        return (design.T @ design + _BENDING * len(xy) / (rows * columns) * penalty).tocsc()


def fit_trend(xy: Floats, z: Floats) -> SplineSurface:
    """The least-squares surface whose control net has the best Bayesian information criterion."""
    corner, size = xy.min(axis=0), np.ptp(xy, axis=0)
    rows = evenly(np.arange(len(z)), _MOST_POINTS)
    xy, z = xy[rows], z[rows]
    level = z.mean()
    tried: dict[tuple[int, int], tuple[float, SplineSurface]] = {}

    def attempt(across: int, along: int) -> None:
        shape = (across + 3, along + 3)
        if (across, along) in tried or min(across, along) < 1 or max(across, along) > _LARGEST_NET:
            return
        if tried and shape[0] * shape[1] > len(z) / 4:
            return
        empty = SplineSurface(corner, size, np.zeros(shape))
        design = empty.design(xy)
        control = splu(empty.normal_matrix(xy)).solve(design.T @ (z - level))
        misfit = max(float(np.mean((z - level - design @ control) ** 2)), 1e-20 * size @ size)
        used = len(np.unique(design.indices))
        surface = SplineSurface(corner, size, control.reshape(shape) + level)
        tried[across, along] = len(z) * np.log(misfit) + used * np.log(len(z)), surface

    attempt(1, 1)
    for spans in (2, 3, 4, 6, 8, 11, 16, 23, 32, 48):
        attempt(*np.maximum(np.rint(spans * size / size.max()), 1).astype(int))
    for _ in range(3):
        across, along = min(tried, key=lambda net: tried[net][0])
        if across * along > 400:  # a span more or less no longer matters
            break
        for step in range(25):
            attempt(across + step // 5 - 2, along + step % 5 - 2)
    return min(tried.values(), key=lambda entry: entry[0])[1]


def _second_differences(count: int) -> sparse.dia_matrix:
    return sparse.diags([1.0, -2.0, 1.0], [0, 1, 2], shape=(count - 2, count))

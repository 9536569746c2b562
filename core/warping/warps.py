"""Maps of the plane into one where distance means the same everywhere."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Union

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from ..arrays import Floats
from ..gp.kernels import thin_plate

# For a cell's four corners: the edge along x (south, north) and along y (west, east) that meet.
_CORNERS = [(row, column) for row in (np.s_[:-1], np.s_[1:]) for column in (np.s_[:-1], np.s_[1:])]


@dataclass(frozen=True, eq=False)
class Lattice:
    """`count` by `count` evenly spaced knots from `low` to `high`, indexed [x, y]."""

    low: Floats
    high: Floats
    count: int

    @staticmethod
    def around(xy: Floats, count: int) -> Lattice:
        """The stations' bounding box, widened where they lie in a narrow strip."""
        middle, sides = (xy.min(axis=0) + xy.max(axis=0)) / 2, np.ptp(xy, axis=0)
        sides = np.maximum(sides, sides.max() / 4)
        return Lattice(middle - sides / 2, middle + sides / 2, count)

    @property
    def step(self) -> Floats:
        return (self.high - self.low) / (self.count - 1)

    def knots(self) -> Floats:
        """Every knot's place, of shape (count², 2)."""
        return self.low + np.indices((self.count, self.count)).reshape(2, -1).T * self.step

    def basis(self, xy: Floats) -> sparse.csr_matrix:
        """Tensor B-splines of degree 1, a row a place. Outside, the nearest edge's values hold."""
        position = np.clip((xy - self.low) / self.step, 0, self.count - 1)
        cell = np.minimum(position.astype(int), self.count - 2)
        u, v = (position - cell).T
        weights = np.column_stack([(1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v])
        columns = (cell @ [self.count, 1])[:, None] + [0, 1, self.count, self.count + 1]
        return sparse.csr_matrix(
            (weights.ravel(), columns.ravel(), np.arange(len(xy) + 1) * 4),
            shape=(len(xy), self.count**2),
        )

    def corner_jacobians(self, shifts: Floats) -> Floats:
        """The determinant of x + shift(x) at each cell's corners, (4, count + 1, count + 1).

        In a cell, df/dx is linear in y and df/dy is linear in x, and the xy terms of their cross
        product cancel. So the determinant is a plane, positive throughout if it is at the corners,
        where it is the cross product of the two edges that meet. A ring of cells around the
        lattice stands for the rest of the plane.
        """
        along_x, along_y = self._edges(shifts)
        return np.array([(along_x[:, y].conj() * along_y[x]).imag for x, y in _CORNERS])

    def jacobian_gradient(self, shifts: Floats, weights: Floats) -> Floats:
        """The gradient by the shifts of sum(weights * corner_jacobians)."""
        along_x, along_y = self._edges(shifts)
        by_x, by_y = np.zeros_like(along_x), np.zeros_like(along_y)
        for weight, (x, y) in zip(weights, _CORNERS):
            by_x[:, y] -= 1j * weight * along_y[x] / self.step[0]
            by_y[x] += 1j * weight * along_x[:, y] / self.step[1]
        padded = np.zeros((self.count + 2, self.count + 2), dtype=complex)
        padded[1:] += by_x
        padded[:-1] -= by_x
        padded[:, 1:] += by_y
        padded[:, :-1] -= by_y
        fold = np.eye(self.count)[self._ring]
        gradient = (fold.T @ padded @ fold).ravel()
        return np.column_stack([gradient.real, gradient.imag])

    @property
    def _ring(self) -> Floats:
        return np.r_[0, np.arange(self.count), self.count - 1]

    def _edges(self, shifts: Floats) -> tuple[Floats, Floats]:
        """df/dx and df/dy along every edge, as complex numbers."""
        ring = self._ring
        padded = (shifts @ [1, 1j]).reshape(self.count, self.count)[ring][:, ring]
        return (
            1 + (padded[1:] - padded[:-1]) / self.step[0],
            1j + (padded[:, 1:] - padded[:, :-1]) / self.step[1],
        )


@dataclass(frozen=True, eq=False)
class SplineWarp:
    """f(x) = (x + B(x) shifts) stretch: a tensor B-spline map (Dias and others 2022, eq. 2)."""

    lattice: Lattice
    shifts: Floats
    stretch: Floats

    @staticmethod
    def identity(xy: Floats, knots: int = 2) -> SplineWarp:
        return SplineWarp(Lattice.around(xy, knots), np.zeros((knots**2, 2)), np.eye(2))

    def __call__(self, xy: Floats) -> Floats:
        return (xy + self.lattice.basis(xy) @ self.shifts) @ self.stretch

    def smallest_jacobian(self) -> float:
        """The least ratio of warped to true area anywhere in the plane."""
        determinants = self.lattice.corner_jacobians(self.shifts) * np.linalg.det(self.stretch)
        return float(determinants.min())


@dataclass(frozen=True, eq=False)
class ThinPlateWarp:
    """f(x) = [1, x] affine + sum_i weights_i r_i² log r_i (Sampson and Guttorp 1992)."""

    centres: Floats
    weights: Floats
    affine: Floats

    def __call__(self, xy: Floats) -> Floats:
        bend = thin_plate(cdist(xy, self.centres, "sqeuclidean")) @ self.weights
        return self.affine[0] + xy @ self.affine[1:] + bend

    def smallest_jacobian(self) -> float:
        """The least ratio of warped to true area on a fine lattice over the stations."""
        return float(np.linalg.det(jacobians(self, Lattice.around(self.centres, 61).knots())).min())


Warp = Union[SplineWarp, ThinPlateWarp]


def jacobians(warp: Warp, xy: Floats, step: float = 1e-4) -> Floats:
    """df_i/dx_j at each place, (m, 2, 2), by central differences."""
    columns = [(warp(xy + move) - warp(xy - move)) / (2 * step) for move in np.eye(2) * step]
    return np.stack(columns, axis=2)


def aligned(source: Floats, target: Floats) -> Callable[[Floats], Floats]:
    """The shift, turn and change of scale that lays `source` on `target` at the same size."""
    origin, centre = source.mean(axis=0), target.mean(axis=0)
    left, _, right = np.linalg.svd((source - origin).T @ (target - centre))
    scale = np.linalg.norm(target - centre) / np.linalg.norm(source - origin)
    return lambda xy: centre + scale * (xy - origin) @ left @ right

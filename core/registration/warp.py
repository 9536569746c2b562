"""A rigid motion plus a smooth bend, in coordinates taken from the site's centre."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .lattice import Lattice, rows_by_cell

RIGID_TERMS = 6


@dataclass(frozen=True, eq=False)
class Warp:
    """p → rotation p + shift + basis(x, y) bend, with a row of `bend` (m, 3) for each node.

    Its parameters, wherever they stand in one vector, are the shift, three small turns about the
    axes, and then the bend's x, y and z at all nodes.
    """

    rotation: Floats
    shift: Floats
    lattice: Lattice
    bend: Floats

    @staticmethod
    def rigid(rotation: Floats, shift: Floats, lattice: Lattice) -> Warp:
        return Warp(rotation, shift, lattice, np.zeros((len(lattice.nodes), 3)))

    def __call__(self, xyz: Floats) -> Floats:
        return xyz @ self.rotation.T + self.shift + self.bend_at(xyz)

    def bend_at(self, xyz: Floats) -> Floats:
        if not self.bend.any():
            return np.zeros((len(xyz), 3))
        return self.lattice.basis(xyz[:, :2]) @ self.bend

    def rigid_design(self, xyz: Floats) -> Floats:
        """How each moved place changes with the six rigid parameters, of shape (n, 3, 6)."""
        turned = np.cross(np.eye(3), (xyz @ self.rotation.T)[:, None, :]).swapaxes(1, 2)
        return np.concatenate([np.broadcast_to(np.eye(3), turned.shape), turned], axis=2)

    def changes(self, xyz: Floats, parameters: Floats) -> Floats:
        """How the moved places change with each column of `parameters`, of shape (n, 3, r)."""
        total = self.rigid_design(xyz).reshape(-1, RIGID_TERMS) @ parameters[:RIGID_TERMS]
        total = total.reshape(len(xyz), 3, parameters.shape[1])
        if len(parameters) > RIGID_TERMS:
            basis = self.lattice.basis(xyz[:, :2])
            for axis, rows in enumerate(np.split(parameters[RIGID_TERMS:], 3)):
                total[:, axis] += basis @ rows
        return total

    def covariance(self, xyz: Floats, factor: Floats) -> Floats:
        """Of the moved places (n, 3, 3), if the parameters' covariance is factor factorᵀ.

        Within a cell the error is linear in 20 terms (1, x, y, z and 16 splines), so the cost
        does not grow with the factor's rank.
        """
        affine = self.changes(np.vstack([np.zeros(3), np.eye(3)]), factor[:RIGID_TERMS])
        affine[1:] -= affine[0]
        terms = np.column_stack([np.ones(len(xyz)), xyz])
        if len(factor) == RIGID_TERMS:
            return _quadratic(terms, affine)
        cells, nodes, weights = self.lattice.stencils(xyz[:, :2])
        by_node = factor[RIGID_TERMS:].reshape(3, len(self.lattice.nodes), -1).swapaxes(0, 1)
        terms = np.hstack([terms, weights])
        covariance = np.empty((len(xyz), 3, 3))
        for rows in rows_by_cell(cells):
            loadings = np.concatenate([affine, by_node[nodes[rows[0]]]])
            covariance[rows] = _quadratic(terms[rows], loadings)
        return covariance

    def closest_rigid(self, xyz: Floats) -> tuple[Floats, Floats]:
        """The rotation and shift that move these places most alike, by least squares."""
        moved = self(xyz)
        centres = xyz.mean(axis=0), moved.mean(axis=0)
        left, _, right = np.linalg.svd((moved - centres[1]).T @ (xyz - centres[0]))
        left[:, 2] *= np.linalg.det(left @ right)
        return left @ right, centres[1] - left @ right @ centres[0]


def _quadratic(terms: Floats, loadings: Floats) -> Floats:
    """The covariance of Σ terms[n, k] loadings[k, axis] · standard normal numbers."""
    count = len(loadings)
    flat = loadings.reshape(3 * count, -1)
    gram = (flat @ flat.T).reshape(count, 3, count, 3).swapaxes(2, 3).reshape(count, -1)
    half = (terms @ gram).reshape(len(terms), 9, count)
    return np.einsum("nik,nk->ni", half, terms).reshape(-1, 3, 3)

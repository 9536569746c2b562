"""One Gauss-Newton step for the rigid motion and the bend."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg
from scipy.spatial.transform import Rotation

from ..arrays import Floats
from ..gp.linalg import inverse_cholesky, times
from .lattice import Lattice, rows_by_cell
from .prior import (
    Equations,
    Modes,
    Prior,
    is_patchy,
    likeliest_prior,
    posterior_root,
)
from .trust import Trust
from .warp import RIGID_TERMS, Warp

_WIDEST_SHIFT, _WIDEST_TURN = 0.1, 0.1  # the rigid prior's sd, in sizes of the site and radians
# The prior is chosen from the same data and then taken as known. Without this allowance, the
# errors of known bends were about so much larger than their standard deviations.
_PRIOR_ALLOWANCE = 1.15


@dataclass(frozen=True, eq=False)
class Solution:
    """The errors of the parameters of `warp` are `factor` times standard normal numbers."""

    warp: Warp
    factor: Floats


class Adjustment:
    """The normal equations for a small rigid step from `warp` and a whole new bend.

    The rigid motion has a wide prior about `start`, which holds it where the ground does not.
    """

    def __init__(self, places: Floats, trust: Trust, warp: Warp, start: Warp, modes: Modes) -> None:
        self._warp, self._modes, self._overstated = warp, modes, trust.overstated
        self._restless = trust.is_restless
        information = trust.information
        score = trust.score + times(information, warp.bend_at(places))
        rigid, basis = warp.rigid_design(places), modes.lattice.basis(places[:, :2])
        weighted = information @ rigid
        sideways = _WIDEST_SHIFT * modes.size
        precision = np.array([sideways, sideways, 1e3 * sideways, *[_WIDEST_TURN] * 3]) ** -2
        turned = Rotation.from_matrix(warp.rotation @ start.rotation.T).as_rotvec()
        gone = np.concatenate([warp.shift - start.shift, turned])
        root = inverse_cholesky(np.einsum("nai,naj->ij", rigid, weighted) + np.diag(precision)).T
        pull = root.T @ (np.einsum("nai,na->i", rigid, score) - precision * gone)
        coupling = np.concatenate([basis.T @ weighted[:, axis] for axis in range(3)]) @ root
        self._root, self._pull, self._coupling = root, pull, coupling
        # With the rigid step eliminated, what is left speaks of the bend alone.
        self._equations = Equations(
            _bend_normal(modes.lattice, places, information) - coupling @ coupling.T,
            (basis.T @ score).T.ravel() - coupling @ pull,
        )

    def likeliest_prior(self, last: Prior | None) -> Prior:
        prior = likeliest_prior(self._equations, self._modes, last, self._restless)
        return replace(prior, evidence=prior.evidence / self._overstated)

    def is_patchy(self, prior: Prior) -> bool:
        return is_patchy(self._equations, self._modes, prior)

    def solve(self, prior: Prior | None) -> Solution:
        """Without a prior, the rigid motion alone."""
        modes, equations, factor = self._modes, self._equations, self._root
        step, bend = self._root @ self._pull, np.zeros(len(equations.side))
        if prior is not None:
            shapes = linalg.block_diag(
                modes.factor(prior.horizontal, 2), modes.factor(prior.vertical)
            )
            spread = shapes @ posterior_root(equations.normal, shapes)
            follows = -self._root @ self._coupling.T
            bend = spread @ (spread.T @ equations.side)
            step += follows @ bend
            factor = np.block(
                [[self._root, follows @ spread], [np.zeros((len(bend), RIGID_TERMS)), spread]]
            )
            factor *= _PRIOR_ALLOWANCE
        rotation = Rotation.from_rotvec(step[3:]).as_matrix() @ self._warp.rotation
        warp = Warp(rotation, self._warp.shift + step[:3], modes.lattice, bend.reshape(3, -1).T)
        return Solution(warp, factor * math.sqrt(self._overstated))


def _bend_normal(lattice: Lattice, places: Floats, information: Floats) -> Floats:
    """Σ information ⊗ basis basisᵀ, summed over each cell of the lattice first."""
    cells, nodes, weights = lattice.stencils(places[:, :2])
    groups, count = rows_by_cell(cells), len(lattice.nodes)
    weighted = (information.reshape(-1, 9, 1) * weights[:, None]).reshape(-1, 9 * 16)
    sums = np.array([weighted[rows].T @ weights[rows] for rows in groups])
    at = nodes[[rows[0] for rows in groups]][:, None] + count * np.arange(3)[:, None]
    index = 3 * count * at[:, :, None, :, None] + at[:, None, :, None, :]
    return np.bincount(index.ravel(), sums.ravel(), (3 * count) ** 2).reshape(3 * count, -1)

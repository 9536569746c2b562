"""One Gauss-Newton step for the rigid motion and the bend, with the bend's prior by evidence."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import linalg, sparse, special
from scipy.spatial.transform import Rotation

from ..arrays import Floats
from ..gp.kernels import matern, squared_distances
from ..gp.linalg import times
from .lattice import Lattice
from .trust import Trust
from .warp import RIGID_TERMS, Warp

_LENGTHS = {  # for each smoothness, in sizes of the site
    2.5: (1.6, 0.8, 0.4, 0.2, 0.1, 0.05),
    math.inf: (0.8, 0.56, 0.4, 0.28, 0.2, 0.14, 0.1),
}
_AMPLITUDES = np.geomspace(1e-7, 1, 113)  # the same
_WIDEST_SHIFT, _WIDEST_TURN = 0.1, 0.1  # the rigid prior's sd, in sizes of the site and radians


@dataclass(frozen=True)
class Flex:
    """A Matérn prior on one part of the bend: its standard deviation and its shape."""

    amplitude: float
    length: float
    smoothness: float


@dataclass(frozen=True)
class Prior:
    """`evidence` is the logarithm of how much likelier it makes the data than no bend does."""

    horizontal: Flex
    vertical: Flex
    evidence: float = 0.0


class Modes:
    """The shapes that a lattice can take under each length of prior."""

    def __init__(self, lattice: Lattice, size: float) -> None:
        self.lattice, self.size = lattice, size
        self._roots: dict[tuple[float, float], Floats] = {}

    def choices(self, smoothness: float) -> list[Flex]:
        """Priors of unit amplitude that the lattice can follow, the longest first."""
        lengths = [self.size * share for share in _LENGTHS[smoothness]]
        shortest = min(0.7 * self.lattice.spacing, lengths[0])
        return [Flex(1.0, length, smoothness) for length in lengths if length >= shortest]

    def factor(self, flex: Flex, axes: int) -> Floats:
        """L with L Lᵀ = the prior's covariance, less the shapes that are too faint to matter."""
        key = flex.length, flex.smoothness
        if key not in self._roots:
            nodes = self.lattice.nodes
            distances = np.sqrt(squared_distances(nodes, nodes))
            sizes, shapes = np.linalg.eigh(matern(distances / flex.length, flex.smoothness))
            kept = sizes > 1e-8 * sizes[-1]
            self._roots[key] = shapes[:, kept] * np.sqrt(sizes[kept])
        return linalg.block_diag(*[flex.amplitude * self._roots[key]] * axes)


@dataclass(frozen=True, eq=False)
class Solution:
    """The parameters' errors are `factor` times standard normal numbers, in `Warp`'s order."""

    warp: Warp
    factor: Floats


class Adjustment:
    """The normal equations for a small rigid step from `warp` and a whole new bend.

    The rigid motion has a wide prior about `start`, which holds it where the ground does not.
    """

    def __init__(self, places: Floats, trust: Trust, warp: Warp, start: Warp, modes: Modes) -> None:
        self._warp, self._modes = warp, modes
        information = trust.information
        score = trust.score + times(information, warp.bend_at(places))
        rigid, basis = warp.rigid_design(places), modes.lattice.basis(places[:, :2])
        weighted = information @ rigid
        sideways = _WIDEST_SHIFT * modes.size
        precision = np.array([sideways, sideways, 1e3 * sideways, *[_WIDEST_TURN] * 3]) ** -2
        turned = Rotation.from_matrix(warp.rotation @ start.rotation.T).as_rotvec()
        gone = np.concatenate([warp.shift - start.shift, turned])
        self._rigid = np.einsum("nai,naj->ij", rigid, weighted) + np.diag(precision)
        self._rigid_side = np.einsum("nai,na->i", rigid, score) - precision * gone
        self._mixed = np.concatenate([basis.T @ weighted[:, axis] for axis in range(3)])
        blocks = {
            (i, j): (basis.T @ (sparse.diags(information[:, i, j]) @ basis)).toarray()
            for i, j in zip(*np.triu_indices(3))
        }
        bend = np.block([[blocks[min(i, j), max(i, j)] for j in range(3)] for i in range(3)])
        # With the rigid step eliminated, what is left speaks of the bend alone.
        self._rigid_root = _covariance_root(self._rigid)
        explained = self._mixed @ self._rigid_root
        self._normal = bend - explained @ explained.T
        self._side = (basis.T @ score).T.ravel() - explained @ self._rigid_root.T @ self._rigid_side

    def solve(self, prior: Prior | None) -> Solution:
        """Without a prior, the rigid motion alone."""
        root, lattice = self._rigid_root, self._modes.lattice
        step, bend, factor = root @ root.T @ self._rigid_side, np.zeros(len(self._side)), root
        if prior is not None:
            shapes = linalg.block_diag(
                self._modes.factor(prior.horizontal, 2), self._modes.factor(prior.vertical, 1)
            )
            spread = shapes @ _posterior_root(self._normal, shapes)
            bend = spread @ (spread.T @ self._side)
            follows = -root @ root.T @ self._mixed.T
            step = step + follows @ bend
            factor = np.block(
                [[root, follows @ spread], [np.zeros((len(bend), RIGID_TERMS)), spread]]
            )
        rotation = Rotation.from_rotvec(step[3:]).as_matrix() @ self._warp.rotation
        warp = Warp(rotation, self._warp.shift + step[:3], lattice, bend.reshape(3, -1).T)
        return Solution(warp, factor)

    def likeliest_prior(self, last: Prior | None) -> Prior:
        """The vertical part given the last horizontal one, then the horizontal given that."""
        split = 2 * len(self._modes.lattice.nodes)
        sideways, upright = slice(0, split), slice(split, None)
        stiff = Flex(0.0, self._modes.size, math.inf)
        shapes = self._modes.factor(last.horizontal if last else stiff, 2)
        vertical, _ = self._likeliest(*self._given(upright, sideways, shapes)[:2], None)
        normal, side, first = self._given(sideways, upright, self._modes.factor(vertical, 1))
        horizontal, second = self._likeliest(normal, side, vertical)
        return Prior(horizontal, vertical, first + second)

    def _given(self, own: slice, other: slice, shapes: Floats) -> tuple[Floats, Floats, float]:
        """The equations of one part with the other integrated out, and the other's evidence."""
        root = _posterior_root(self._normal[other, other], shapes)
        spread = shapes @ root
        coupling, pull = self._normal[own, other] @ spread, spread.T @ self._side[other]
        evidence = pull @ pull / 2 + np.log(np.diag(root)).sum()
        normal = self._normal[own, own] - coupling @ coupling.T
        return normal, self._side[own] - coupling @ pull, float(evidence)

    def _likeliest(self, normal: Floats, side: Floats, like: Flex | None) -> tuple[Flex, float]:
        """The shape of most evidence, with its amplitude's posterior mean, and that evidence.

        In the eigenvectors of Lᵀ N L, with eigenvalues λ and right-hand side c, the log evidence
        of an amplitude a is Σ [a² c² / (1 + a² λ) − log(1 + a² λ)] / 2. Heights show a bend far
        better than slopes do, so the horizontal part is expected to be `like` the vertical one.
        Its mean amplitude is never 0: a bend that level ground hides counts in the uncertainty.
        """
        amplitudes = self._modes.size * _AMPLITUDES
        ratios = amplitudes / (2 * like.amplitude if like else 1e-2 * self._modes.size)
        belief = np.log(ratios) - 2 * np.log1p(ratios**2)
        trials = []
        for smoothness in _LENGTHS:
            best = -math.inf
            for flex in self._modes.choices(smoothness):
                shapes = self._modes.factor(flex, 2 if like else 1)
                sizes, vectors = np.linalg.eigh(shapes.T @ normal @ shapes)
                pulls = np.outer(amplitudes**2, (vectors.T @ (shapes.T @ side)) ** 2)
                growth = np.outer(amplitudes**2, np.maximum(sizes, 0))
                evidence = (pulls / (1 + growth) - np.log1p(growth)).sum(axis=1) / 2
                total = special.logsumexp(evidence + belief)
                amplitude = float(np.exp(evidence + belief - total) @ amplitudes)
                if like:
                    total -= math.log(flex.length / like.length) ** 2
                    total -= 2 * (smoothness != like.smoothness)
                trials.append((total, replace(flex, amplitude=amplitude), float(evidence.max())))
                best = max(best, total)
                if total < best - 1:
                    break
        return max(trials, key=lambda trial: trial[0])[1:]


def _covariance_root(normal: Floats) -> Floats:
    """The upper triangular R with R Rᵀ = normal⁻¹."""
    lower = np.linalg.cholesky(normal)
    return linalg.solve_triangular(lower, np.eye(len(normal)), lower=True).T


def _posterior_root(normal: Floats, shapes: Floats) -> Floats:
    reduced = shapes.T @ normal @ shapes
    rounding = 1e-12 * np.trace(reduced)
    return _covariance_root(reduced + (1 + rounding) * np.eye(len(reduced)))

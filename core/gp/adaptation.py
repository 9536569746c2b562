"""Letting a kernel's length, direction and noise follow the ground.

One pass over the data takes, for the points around each tile, the gradient g and the information
H of their likelihood at the global fit. A tile's kernel is one Newton step away from that fit:

    δ = −(Λ + Σ w H)⁻¹ Σ w g

The weights w fall with distance, and the prior Λ is read off the scatter of the gradients, so
ground that is alike everywhere, and tiles with few points near, keep the global kernel.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats
from .likelihood import Blocks, Covariance, Likelihood, likelihood_along
from .linalg import Factor
from .neighbours import nearest, search_tree

_TAIL = 2.0
_SITES_POOLED = 20
# Of the log length, the two numbers of the anisotropy and the log nugget.
_WIDEST_PRIOR = np.array([0.3, 0.6, 0.6, 1.0])
_LONGEST_STEP = np.array([0.7, 3.0, 3.0, 2.5])
# A point lies in two or three sites' blocks, and must not count that often.
_NEAREST_WEIGHT = 0.42
_BANDWIDTH_IN_RADII = 0.8


def local_likelihood(
    model: Covariance, blocks: Blocks, factor: Factor, derivatives: list[Floats]
) -> Likelihood:
    """By the four parameters that may vary, from the `derivatives` by all of the kernel's."""
    lengths = derivatives[1:-2:2]
    changes = [sum(lengths[1:], lengths[0]), *derivatives[-2:]]
    return likelihood_along(factor, blocks.z, changes, model.nugget * blocks.nugget_share, _TAIL)


def prior_spread(gradient: Floats, information: Floats) -> Floats:
    """How far each parameter strays between sites, from E g² = H + H² τ²."""
    own = np.einsum("bii->bi", information)
    excess = gradient * gradient - own
    excess[:, 1:3] = excess[:, 1:3].mean(axis=1, keepdims=True)
    doubt = excess.std(axis=0) * np.sqrt(len(excess))
    variance = (excess.sum(axis=0) - doubt) / np.maximum((own * own).sum(axis=0), 1e-12)
    return np.minimum(np.sqrt(np.maximum(variance, 0)), _WIDEST_PRIOR)


@dataclass(frozen=True, eq=False)
class Adaptation:
    """The `gradient` (s, 4) and `information` (s, 4, 4) at `sites`, and the prior's `spread`."""

    sites: Floats
    gradient: Floats
    information: Floats
    spread: Floats

    @cached_property
    def _tree(self) -> cKDTree:
        return search_tree(self.sites)

    def at(self, centres: Floats, radius: Floats) -> Floats:
        """The step δ for tiles of this radius, of shape (m, 4)."""
        gradient, normal = self._pooled(centres, radius)
        step = -np.linalg.solve(normal, gradient[..., None])[..., 0] * self.spread
        return np.clip(step, -_LONGEST_STEP, _LONGEST_STEP)

    def complexity(self, centres: Floats, radius: Floats) -> Floats:
        """How many of the four parameters the data decide for these tiles, and not the prior."""
        return 4 - np.einsum("mii->m", np.linalg.inv(self._pooled(centres, radius)[1]))

    def _pooled(self, centres: Floats, radius: Floats) -> tuple[Floats, Floats]:
        """Σ w g and Λ + Σ w H, in units of the prior's spread."""
        distance, site = nearest(self._tree, centres, min(_SITES_POOLED, len(self.sites)))
        weight = _NEAREST_WEIGHT * np.exp(
            -0.5 * (distance / (_BANDWIDTH_IN_RADII * radius[:, None])) ** 2
        )
        # Sites are often equally far, and which of them is the last must not matter.
        weight -= weight[:, -1:]
        gradient = np.einsum("ms,msi->mi", weight, self.gradient[site]) * self.spread
        information = np.einsum("ms,msij->mij", weight, self.information[site])
        return gradient, information * np.outer(self.spread, self.spread) + np.eye(4)

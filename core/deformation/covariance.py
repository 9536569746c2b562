"""How heights covary within a block: relief that stays, motion, and noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..gp.linalg import Factor, diagonals, times, transposed
from ..gp.scores import MEDIAN_ABSOLUTE_NORMAL
from .blocks import Batch

_BLUNDER = 6.0
_JITTER = 1e-9


@dataclass(frozen=True)
class Field:
    """The covariance `variance` (1 + `smoothness` r) exp(−r) at r = distance / `length`.

    A smoothness of 0 is the exponential, 1 is Matérn's 3/2, and between them lie their mixtures.
    """

    variance: float
    length: float
    smoothness: float

    def __call__(self, distance: Floats) -> Floats:
        r = distance * (-1 / self.length)
        covariance = np.exp(r)
        r *= -self.smoothness * self.variance
        r += self.variance
        covariance *= r
        return covariance

    def gradient(self, distance: Floats, weights: Floats) -> list[float]:
        """Of Σ weights · covariance, by log variance, log length and logit smoothness."""
        r = distance / self.length
        term = weights * np.exp(-r) * self.variance
        zeroth = term.sum()
        term *= r
        first, second, s = term.sum(), np.vdot(term, r), self.smoothness
        return [zeroth + s * first, (1 - s) * first + s * second, s * (1 - s) * first]


@dataclass(frozen=True, eq=False)
class LocalCovariance:
    """`relief` is common to all epochs, and `noise` holds a variance for each.

    `motion` has no variance where the smooth model accounts for it. Between two epochs it is
    scaled by their entry in `persistence`.
    """

    relief: Field
    noise: Floats
    motion: Field
    persistence: Floats

    def noise_of(self, batch: Batch) -> Floats:
        return self.noise[batch.epoch] + batch.known_variance

    def between_epochs(self, epoch: Integers) -> Floats:
        return self.persistence[epoch[..., :, None], epoch[..., None, :]]

    def moving(self, distance: Floats, epoch: Integers) -> Floats:
        covariance = self.motion(distance)
        covariance *= self.between_epochs(epoch)
        return covariance

    def matrix(self, batch: Batch, distance: Floats) -> Floats:
        covariance = self.relief(distance)
        if self.motion.variance > 0:
            covariance += self.moving(distance, batch.epoch)
        diagonals(covariance)[...] += self.noise_of(batch)
        return covariance


def factor_of(covariance: Floats, basis: Floats, valid: Flags) -> Factor:
    """Of a batch's valid slots. `basis` comes from `orthonormal`; the covariance is overwritten."""
    block, slot = np.nonzero(~valid)
    covariance[block, slot, :] = covariance[block, :, slot] = 0
    covariance[block, slot, slot] = 1
    diagonals(covariance)[...] *= 1 + _JITTER
    factor = Factor.of(covariance, basis)
    factor.contrasts[block, slot, slot] = 0
    return factor


def orthonormal(design: Floats, valid: Flags) -> Floats:
    """A basis of each block's design, with a column of zeros for each that it lacks in rank."""
    design = design * valid[..., None]
    sizes, directions = np.linalg.eigh(transposed(design) @ design)
    kept = sizes > 1e-9 * sizes[..., -1:]
    return design @ (directions * (kept / np.sqrt(np.where(kept, sizes, 1)))[..., None, :])


def freedom(basis: Floats, valid: Flags) -> Integers:
    return valid.sum(axis=-1) - basis.any(axis=-2).sum(axis=-1)


def detrended(z: Floats, basis: Floats, valid: Flags) -> Floats:
    z = (z - z[..., :1]) * valid
    for _ in range(2):  # the second pass takes out what rounding left of a steep trend
        z = z - times(basis, times(transposed(basis), z))
    return z


def by_epoch(shapes: Floats, epoch: Integers, count: int) -> Floats:
    """Each shape once for each epoch but the first, and zero in the others. Epochs run fastest."""
    products = shapes[..., None] * (epoch[..., None, None] == np.arange(1, count))
    return products.reshape(*shapes.shape[:-1], -1)


def find_blunders(whitener: Floats, z: Floats, valid: Flags, least: float) -> Flags:
    """Points far from what the rest of their block predicts, taken out one at a time.

    `least` is the smallest scale that a block may have, as a ratio to the covariance's.
    """
    blunders = np.zeros_like(valid)
    active = np.arange(len(z))
    for _ in range(max(valid.shape[1] // 10, 1)):
        precision = np.einsum("bij,bij->bj", whitener, whitener)
        usable = precision > 1e-9 * precision.max(axis=1, keepdims=True)
        weights = times(transposed(whitener), times(whitener, z[active]))
        score = usable * np.abs(weights) / np.sqrt(np.where(usable, precision, 1))
        scale = np.maximum(np.median(score, axis=1) / MEDIAN_ABSOLUTE_NORMAL, least)
        found = score.max(axis=1) > _BLUNDER * scale
        if not found.any():
            break
        active, whitener, worst = active[found], whitener[found], score[found].argmax(axis=1)
        blunders[active, worst] = True
        column = whitener[np.arange(len(active)), :, worst][..., None]
        column /= np.linalg.norm(column, axis=1, keepdims=True)
        whitener = whitener - column @ (transposed(column) @ whitener)
    return blunders

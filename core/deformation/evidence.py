"""What each block says about smooth motion, once its unknown relief is taken out.

In a block, an epoch's motion is a polynomial, given by its values m on a small stencil. With F
the points' weights on the stencil and P the precision of relief and noise, the heights z enter
the likelihood of m only through Fᵀ P F and Fᵀ P z. So millions of points are read just once.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Integers, evenly
from ..gp.kernels import distances
from ..gp.linalg import times, transposed
from ..gp.splines import tensor_weights
from ..gp.trend import polynomial
from ..work import Work
from .blocks import Batch, Blocks
from .covariance import (
    LocalCovariance,
    by_epoch,
    detrended,
    factor_of,
    find_blunders,
    freedom,
    orthonormal,
)
from .epochs import Epochs
from .likelihood import fit_covariance

_MOST_ENTRIES = 20_000_000
_FITTED_POINTS = 8000
_SCALE_NEIGHBOURS = 7
_TOGETHER = 3


@dataclass(frozen=True, eq=False)
class Evidence:
    """For each block, `root` U and `observed` y with y = U m + standard normal errors.

    m runs over the `stencil`'s places, and for each over the later epochs. Rows of U that are
    zero say nothing. `scale` is the block's variance, as a ratio to the covariance's. Points that
    are `blunders` are left out, but several of one epoch are real: their block `jumps`.
    """

    stencil: Floats
    root: Floats
    observed: Floats
    scale: Floats
    blunders: Flags
    jumps: Flags

    @property
    def ranks(self) -> Integers:
        """How many independent things each block says."""
        return self.root.any(axis=2).sum(axis=1)

    def misfits(self, motion: Floats) -> Floats:
        """Standardised differences from a motion (blocks, places, later epochs)."""
        return self.observed - times(self.root, motion.reshape(len(motion), -1))


def fit_relief(epochs: Epochs, blocks: Blocks, work: Work) -> LocalCovariance:
    """The covariance of relief and noise, whatever the smooth motion may be."""
    batch = blocks.batch(epochs, evenly(np.arange(len(blocks)), _FITTED_POINTS // blocks.slots))
    parts, later = [polynomial(batch.unit_xy, 2)], epochs.count - 1
    for epoch in range(1, epochs.count):
        # A sparse epoch's motion gets fewer terms, or no point would be left to tell its noise by.
        each = np.count_nonzero(batch.epoch == epoch) / len(batch.z)
        order = int(np.clip(np.sqrt(each / 1.7), 1, 3))
        parts.append(_motion_design(batch, epochs.count, order)[..., epoch - 1 :: later])
    design = np.concatenate(parts, axis=-1)
    return fit_covariance(batch, design, epochs.times, False, work)


def gather_evidence(
    epochs: Epochs, blocks: Blocks, covariance: LocalCovariance, work: Work
) -> Evidence:
    order = _order(epochs, blocks)
    size = order * order * (epochs.count - 1)
    root, observed = np.empty((len(blocks), size, size)), np.empty((len(blocks), size))
    leftover, spare = np.empty(len(blocks)), np.empty(len(blocks))
    blunders = np.zeros(len(epochs), dtype=bool)

    jumps = np.zeros(len(blocks), dtype=bool)

    def summarise(which: Integers, batch: Batch) -> Flags:
        basis = orthonormal(polynomial(batch.unit_xy, 2), batch.valid)
        matrix = covariance.matrix(batch, distances(batch.xy, batch.xy))
        whitener = factor_of(matrix, basis, batch.valid).contrasts
        z = detrended(batch.z, basis, batch.valid)
        white_z = times(whitener, z)
        design = whitener @ _motion_design(batch, epochs.count, order)
        sizes, directions = np.linalg.eigh(transposed(design) @ design)
        kept = sizes > 1e-9 * np.einsum("bij,bij->b", whitener, whitener)[:, None]
        lengths = np.sqrt(np.where(kept, sizes, 1))
        span = design @ (directions * (kept / lengths)[:, None, :])
        root[which] = transposed(directions) * (kept * lengths)[..., None]
        observed[which] = times(transposed(span), white_z)
        leftover[which] = ((white_z - times(span, observed[which])) ** 2).sum(axis=1)
        spare[which] = freedom(basis, batch.valid) - kept.sum(axis=1)
        whitener -= span @ (transposed(span) @ whitener)
        return find_blunders(whitener, z, batch.valid, 1.0)

    def gather(which: Integers) -> None:
        batch = blocks.batch(epochs, which)
        found = summarise(which, batch)
        of_epoch = found[..., None] & (batch.epoch[..., None] == np.arange(epochs.count))
        together = of_epoch.sum(axis=1).max(axis=1) >= _TOGETHER
        jumps[which] = together
        again = found.any(axis=1) & ~together
        if again.any():
            blunders[batch.rows[found & again[:, None]]] = True
            summarise(which[again], blocks.batch(epochs, which[again]).without(found[again]))

    list(work.map(gather, blocks.groups(np.arange(len(blocks)))))
    scale = _local_scale(leftover, spare, blocks.neighbours(_SCALE_NEIGHBOURS))
    root /= np.sqrt(scale)[:, None, None]
    observed /= np.sqrt(scale)[:, None]
    nodes = _nodes(order)
    unit = np.stack(np.meshgrid(nodes, nodes, indexing="ij"), axis=-1).reshape(-1, 2)
    stencil = blocks.centres[:, None] + blocks.half_sizes[:, None] * unit
    return Evidence(stencil, root, observed, scale, blunders, jumps)


def _local_scale(leftover: Floats, spare: Floats, neighbours: Integers) -> Floats:
    """The mean square around each block, or the block's own where that is clearly larger."""
    own = (leftover + 2) / (spare + 2)
    limit = np.median(own[neighbours], axis=1) * (1 + 4 * np.sqrt(2 / (spare + 2)))
    weights = (spare[neighbours] + 2) * (own[neighbours] <= limit[:, None])
    around = (weights * own[neighbours]).sum(axis=1) / weights.sum(axis=1)
    return np.where(own > limit, own, around)


def _order(epochs: Epochs, blocks: Blocks) -> int:
    """The stencil's side: as large as leaves half the points for the noise, and fits in memory."""
    for order in (3, 2):
        size = order * order * (epochs.count - 1)
        if size <= blocks.slots / 2 and len(blocks) * size * size <= _MOST_ENTRIES:
            return order
    return 1


def _nodes(order: int) -> Floats:
    return np.polynomial.legendre.leggauss(order)[0]


def _motion_design(batch: Batch, count: int, order: int) -> Floats:
    powers = np.arange(order)
    lagrange = np.linalg.inv(_nodes(order)[:, None] ** powers)
    across, along = (batch.unit_xy[..., axis, None] ** powers @ lagrange for axis in (0, 1))
    return by_epoch(tensor_weights(across, along), batch.epoch, count)

"""Rough motion: collocation of the points themselves, in a tile around each block.

Each epoch's surface is the relief, plus a field of its own that resembles those of the epochs
near it in time, plus a free level. The amplitudes of all parts vary smoothly over the ground.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, chunks, evenly
from ..gp.kernels import distances
from ..gp.linalg import diagonals, inverse_cholesky, times, transposed
from ..gp.trend import polynomial
from ..work import Work
from .blocks import Batch, Blocks
from .covariance import LocalCovariance, by_epoch, detrended, factor_of, orthonormal
from .epochs import Epochs
from .likelihood import fit_covariance

_FITTED_POINTS = 10_000
_TILE_BLOCKS = 3
_LEAST_OF_EPOCH = 12
_ROUNDS = 4
_NEIGHBOUR_WEIGHT = 0.1
_PLACES_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class RoughMotion:
    """`scales` holds each block's log variance ratios: relief, noise, then each epoch's motion."""

    covariance: LocalCovariance
    scales: Floats


def fit_rough_motion(
    epochs: Epochs, blocks: Blocks, rough: Flags, left_out: Flags, work: Work
) -> RoughMotion:
    which = np.flatnonzero(rough)
    sample = blocks.batch(epochs, evenly(which, _FITTED_POINTS // blocks.slots))
    design = _design(sample, epochs.count)
    covariance = fit_covariance(sample, design, epochs.times, True, work.part(0, 0.3))
    near = blocks.neighbours(7)
    which = np.unique(near[rough])
    scales = np.zeros((len(blocks), 2 + epochs.count))

    def shares(group: Integers) -> Floats:
        batch = blocks.batch(epochs, group)
        return _shares(batch.without(left_out[batch.rows]), covariance, np.exp(scales[group]))

    for step in range(_ROUNDS):
        part = work.part(0.3, 1).step(step, _ROUNDS)
        sums = np.zeros((len(blocks), 3, 2 + epochs.count))
        sums[which] = np.concatenate(list(part.map(shares, blocks.groups(which))))
        # MacKay's update: a part's variance is what it explains, over the freedom that it uses.
        # The constants draw thin evidence towards the global fit, and epochs towards one another.
        leap = sums[:, 2, 2:] * np.exp(scales[:, 2:])
        sums[:, 0] *= np.exp(scales)
        sums += _NEIGHBOUR_WEIGHT * sums[near[:, 1:]].sum(axis=1)
        explained, used = np.maximum(sums[:, 0], 0), np.maximum(sums[:, 1], 0)
        ratios = (explained + 0.5) / (used + 0.5)
        common = (explained[:, 2:].sum(axis=1) + 0.5) / (used[:, 2:].sum(axis=1) + 0.5)
        ratios[:, 2:] = (explained[:, 2:] + 4 * common[:, None]) / (used[:, 2:] + 4)
        ratios[:, 1] = (explained[:, 1] + 2) / (used[:, 1] + 2)
        if step < _ROUNDS - 2:  # that update is slow to climb, so clear motion takes a leap
            ratios[:, 2:] = np.maximum(ratios[:, 2:], leap[near].max(axis=1) / 4)
            ratios[:, 2:] = np.maximum(ratios[:, 2:], leap)
        scales = np.log(ratios)
    return RoughMotion(covariance, scales)


def _design(batch: Batch, count: int) -> Floats:
    levels = by_epoch(polynomial(batch.unit_xy, 0), batch.epoch, count)
    return np.concatenate([polynomial(batch.unit_xy, 1), levels], axis=-1)


def _parts(
    covariance: LocalCovariance, xy: Floats, epoch: Integers, relief: Floats, motion: Floats
) -> tuple[Floats, Floats]:
    """The covariances of relief and of motion, with these amplitudes at the points."""
    distance = distances(xy, xy)
    staying = covariance.relief(distance)
    staying *= relief[..., :, None] * relief[..., None, :]
    moving = covariance.moving(distance, epoch)
    moving *= motion[..., :, None] * motion[..., None, :]
    return staying, moving


def _shares(batch: Batch, covariance: LocalCovariance, scales: Floats) -> Floats:
    """αᵀ C α and tr(P C) for each part C of each block's covariance, (blocks, 3, parts).

    The third row is the factor that Fisher's scoring gives the motion, or 0 if that is not clear.
    """
    count = len(covariance.noise)
    amplitude = np.sqrt(np.take_along_axis(scales[:, 2:], batch.epoch.astype(int), axis=1))
    staying, moving = _parts(covariance, batch.xy, batch.epoch, np.sqrt(scales[:, :1]), amplitude)
    noise = covariance.noise[batch.epoch] * scales[:, 1:2]
    total = staying + moving
    diagonals(total)[...] += noise + batch.known_variance
    basis = orthonormal(_design(batch, count), batch.valid)
    factor = factor_of(total, basis, batch.valid)
    alpha, precision = factor.weights(detrended(batch.z, basis, batch.valid)), factor.precision()
    member = (batch.epoch[:, None, :] == np.arange(count)[:, None]).astype(float)
    explained = np.column_stack(
        [
            (alpha * times(staying, alpha)).sum(axis=1),
            (alpha * alpha * noise).sum(axis=1),
            times(member, alpha * times(moving, alpha)),
        ]
    )
    used = np.column_stack(
        [
            np.einsum("bij,bij->b", precision, staying),
            (diagonals(precision) * noise).sum(axis=1),
            times(member, np.einsum("bij,bij->bi", precision, moving)),
        ]
    )
    product = precision @ moving
    information = np.maximum(np.einsum("bij,bji->b", product, product), 1e-300)
    excess = (explained - used)[:, 2:].sum(axis=1)
    leap = np.where(excess > 4 * np.sqrt(2 * information), 1 + excess / information, 0)
    return np.stack([explained, used, np.broadcast_to(leap[:, None], used.shape)], axis=1)


@dataclass(frozen=True, eq=False)
class Tiles:
    """Predicts rough motion. `finders` holds each epoch's rows and their search tree."""

    epochs: Epochs
    blocks: Blocks
    motion: RoughMotion
    finders: list[tuple[Integers, cKDTree]]

    @staticmethod
    def of(epochs: Epochs, blocks: Blocks, motion: RoughMotion, usable: Flags) -> Tiles:
        members = (np.flatnonzero(usable & (epochs.epoch == e)) for e in range(epochs.count))
        finders = [(rows, cKDTree(epochs.xy[rows], 64, balanced_tree=False)) for rows in members]
        return Tiles(epochs, blocks, motion, finders)

    def amplitudes(self, xy: Floats) -> Floats:
        nearest, weights = self.blocks.blend(xy)
        return np.sqrt(np.einsum("mk,mkp->mp", weights, np.exp(self.motion.scales[nearest])))

    def predict(self, block: int, xy: Floats) -> tuple[Floats, Floats]:
        """By one block's tile: the motion (m, later epochs) and its covariance between them."""
        epochs, model, count = self.epochs, self.motion.covariance, self.epochs.count
        centre = self.blocks.centres[block]
        each = max(int(_TILE_BLOCKS * self.blocks.slots / count), _LEAST_OF_EPOCH)
        found = [
            np.atleast_1d(rows[tree.query(centre, min(each, len(rows)))[1]])
            for rows, tree in self.finders
        ]
        rows, edges = np.concatenate(found), np.cumsum([0, *map(len, found)])
        local, epoch = epochs.xy[rows] - centre, epochs.epoch[rows]
        amplitudes = self.amplitudes(epochs.xy[rows])
        own = amplitudes[np.arange(len(rows)), 2 + epoch]
        total, moving = _parts(model, local, epoch, amplitudes[:, 0], own)
        total += moving
        noise = model.noise[epoch] * amplitudes[:, 1] ** 2 + epochs.known_variance[rows]
        diagonals(total)[...] += noise + 1e-9 * diagonals(total)

        whitener = inverse_cholesky(total)
        levels = (epoch[:, None] == np.arange(count)).astype(float)
        design = whitener @ np.column_stack([levels, local / np.abs(local).max(initial=1e-9)])
        normal = design.T @ design
        diagonals(normal)[count:] += 1e-9 * normal.trace()  # the points may lie on one line
        trend_covariance = np.linalg.inv(normal)
        z = whitener @ (epochs.z[rows] - epochs.z[rows[0]])
        trend = trend_covariance @ (design.T @ z)
        z -= design @ trend
        # One product with these gives the prediction, its share in the trend, and its variance.
        columns = np.column_stack([whitener.T @ z, whitener.T @ design, whitener.T @ whitener])
        columns *= own[:, None]
        difference = np.column_stack([-np.ones(count - 1), np.eye(count - 1)])
        wanted = np.column_stack([difference, np.zeros((count - 1, 2))])

        def predict_some(xy: Floats) -> tuple[Floats, Floats]:
            field = model.motion(distances(xy - centre, local))
            spans = zip(edges[:-1], edges[1:])
            products = np.stack([field[:, a:b] @ columns[a:b] for a, b in spans], axis=1)
            gram = products[..., count + 3 :] * (field * own)[:, None, :]
            gram = np.add.reduceat(gram, edges[:-1], axis=2)
            scaled = difference * self.amplitudes(xy)[:, None, 2:]
            mixing = scaled @ model.persistence
            mean = wanted @ trend + times(mixing, products[..., 0])
            missed = wanted - mixing @ products[..., 1 : count + 3]
            covariance = model.motion.variance * mixing @ transposed(scaled)
            covariance -= mixing @ gram @ transposed(mixing)
            return mean, covariance + missed @ trend_covariance @ transposed(missed)

        parts = chunks(len(xy), max(_PLACES_AT_ONCE // count, 1))
        mean, covariance = map(np.concatenate, zip(*(predict_some(xy[part]) for part in parts)))
        return mean, covariance

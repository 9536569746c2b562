"""The default method: smooth motion where the blocks agree with it, and rough motion elsewhere."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Integers, chunks, evenly
from ..gp.kernels import distances
from ..gp.linalg import diagonals
from ..gp.trend import polynomial
from ..work import SERIAL, Work
from .blocks import Blocks
from .course import at_times, fit_walk_share
from .covariance import LocalCovariance, detrended, factor_of, orthonormal
from .epochs import Epochs
from .evidence import Evidence, fit_relief, gather_evidence
from .lattice import SmoothMotion
from .rough import RoughMotion, Tiles, fit_rough_motion
from .smooth import fit_smooth_motion, least_misfit, refit_smooth_motion

_CLEAR = 4.75  # standard deviations: one test in half a million fails by chance
_LEAST_BLOCKS = 12  # fewer are so wide that the motion in each is no polynomial
_CHUNK_ENTRIES = 2_000_000


@dataclass(frozen=True, eq=False)
class Collocation:
    """Fitted to `epochs`, whose rows are in the order of the `blocks`."""

    epochs: Epochs
    blocks: Blocks
    relief: LocalCovariance
    smooth: SmoothMotion | None
    rough: RoughMotion | None
    is_rough: Flags
    blunders: Flags
    down_weight_blunders: bool
    walk_share: float

    @cached_property
    def _tiles(self) -> Tiles | None:
        if self.rough is None:
            return None
        usable = ~(self.blunders & self.down_weight_blunders)
        return Tiles.of(self.epochs, self.blocks, self.rough, usable)

    @property
    def noise(self) -> Floats:
        """Each epoch's variance, beyond what the user stated."""
        return (self.rough.covariance if self.smooth is None and self.rough else self.relief).noise

    def predict(self, xy: Floats, times: Floats, work: Work = SERIAL) -> tuple[Floats, Floats]:
        """The deformation and its variance, each (times, m)."""
        mean, variance = np.empty((2, len(times), len(xy)))
        step = max(_CHUNK_ENTRIES // (self.epochs.count * max(self.epochs.count, len(times))), 1)
        for some in chunks(len(xy), step):
            part = work.part(some.start / len(xy), some.stop / len(xy))
            mean[:, some], variance[:, some] = at_times(
                self.epochs.times, self.walk_share, *self.at_epochs(xy[some], part), times
            )
        return mean, variance

    def at_epochs(self, xy: Floats, work: Work = SERIAL) -> tuple[Floats, Floats]:
        """The motion (m, later epochs) and its covariance between them."""
        later, tiles = self.epochs.count - 1, self._tiles
        work.advance(0)
        if self.smooth is None:
            mean, covariance = np.zeros((len(xy), later)), np.zeros((len(xy), later, later))
        else:
            mean, covariance = self.smooth.at(xy)
        if tiles is None:
            return mean, covariance
        nearest, weights = self.blocks.blend(xy)
        weights *= self.is_rough[nearest]
        rest = 1 - weights.sum(axis=1)
        mean *= rest[:, None]
        covariance *= rest[:, None, None]
        place, rank = np.nonzero(weights)
        block, weight = nearest[place, rank], weights[place, rank]
        order = np.argsort(block, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(block[order])) + 1) if len(order) else []
        results = work.map(lambda rows: tiles.predict(block[rows[0]], xy[place[rows]]), groups)
        for rows, (tile_mean, tile_covariance) in zip(groups, results):
            mean[place[rows]] += weight[rows, None] * tile_mean
            covariance[place[rows]] += weight[rows, None, None] * tile_covariance
        return mean, covariance

    def sample(self, most: int) -> Integers:
        """Rows in whole blocks, evenly spread, that are cheap to filter."""
        which = evenly(np.arange(len(self.blocks)), max(most // self.blocks.slots, 1))
        batch = self.blocks.batch(self.epochs, which)
        return batch.rows[batch.valid]

    def filter(self, rows: Integers, work: Work = SERIAL) -> tuple[Floats, Floats, Floats]:
        """At these ascending rows, in whole blocks: deformation, its variance, and the noise."""
        epochs, blocks = self.epochs, self.blocks
        moved, variance, noise = np.zeros((3, len(epochs)))
        later = rows[epochs.epoch[rows] > 0]
        parts = chunks(len(later), _CHUNK_ENTRIES // epochs.count**2 + 1)
        for number, some in enumerate(later[part] for part in parts):
            part = work.part(0, 0.6).step(number, len(parts))
            mean, covariance = self.at_epochs(epochs.xy[some], part)
            own = np.arange(len(some)), epochs.epoch[some] - 1
            moved[some], variance[some] = mean[own], np.maximum(diagonals(covariance)[own], 0)

        def separate(which: Integers) -> None:
            batch = blocks.batch(epochs, which)
            z = batch.z - moved[batch.rows]
            # A gross error is given so much noise that it is predicted from the others.
            spread = self.noise[batch.epoch] + batch.known_variance
            spread *= np.where(self.blunders[batch.rows], 1e8, 1)
            matrix = self.relief.relief(distances(batch.xy, batch.xy))
            diagonals(matrix)[...] += spread
            basis = orthonormal(polynomial(batch.unit_xy, 2), batch.valid)
            factor = factor_of(matrix, basis, batch.valid)
            found = spread * factor.weights(detrended(z, basis, batch.valid))
            noise[batch.rows[batch.valid]] = found[batch.valid]

        which = np.unique(np.searchsorted(blocks.starts, rows, side="right") - 1)
        list(work.part(0.6, 1).map(separate, blocks.groups(which)))
        return moved[rows], variance[rows], noise[rows]


def fit_collocation(
    epochs: Epochs, blocks: Blocks, down_weight_blunders: bool, work: Work
) -> Collocation:
    relief = fit_relief(epochs, blocks, work.part(0, 0.1))
    evidence = gather_evidence(epochs, blocks, relief, work.part(0.1, 0.45))
    smooth, is_rough = _fit_where_smooth(evidence, blocks, work.part(0.45, 0.7))
    blunders, rough = evidence.blunders, None
    del evidence
    if is_rough.any():
        left_out = blunders & down_weight_blunders
        rough = fit_rough_motion(epochs, blocks, is_rough, left_out, work.part(0.7, 0.95))
    model = Collocation(
        epochs, blocks, relief, smooth, rough, is_rough, blunders, down_weight_blunders, 1.0
    )
    places = blocks.centres[evenly(np.arange(len(blocks)), 80)]
    motion = model.at_epochs(places, work.part(0.95, 1))
    return replace(model, walk_share=fit_walk_share(epochs.times, *motion))


def _fit_where_smooth(
    evidence: Evidence, blocks: Blocks, work: Work
) -> tuple[SmoothMotion | None, Flags]:
    """The smooth motion, and the blocks that it does not explain. None if those are most."""
    everywhere = np.ones(len(blocks), dtype=bool)
    if len(blocks) < _LEAST_BLOCKS or least_misfit(evidence) > 1.5:
        return None, everywhere
    ranks, near = evidence.ranks, blocks.neighbours(36)
    fit = fit_smooth_motion(evidence, work.part(0, 0.6))
    for step in range(3):
        smooth = fit.motion
        motion = smooth.lattice.values(smooth.control, evidence.stencil.reshape(-1, 2))
        misfits = evidence.misfits(motion.reshape(len(blocks), -1))
        squares = (misfits**2).sum(axis=1)
        shifts, weights = _level_misfits(evidence, misfits)
        failed = evidence.jumps | _failures(squares, ranks, shifts, weights, near)
        if step == 2 or not failed.any() or failed.mean() > 0.8:
            break
        # What is abrupt makes the smooth motion ring around it, so it is fitted again without.
        excess = np.maximum(squares / np.maximum(ranks, 1), 1)
        part = work.part(0.6, 1).step(step, 2)
        fit = refit_smooth_motion(evidence, np.where(failed, excess**-2, 1.0), fit, part)
    is_rough = failed[near[:, :7]].any(axis=1)
    rest = ~is_rough
    levels = shifts[rest] ** 2 / np.maximum(weights[rest], 1e-300)
    # Real ground has a few wild blocks, which must not count as a misfit everywhere.
    tamed = np.minimum(squares, ranks + 2 * np.sqrt(2 * ranks))
    if (
        is_rough.mean() > 0.6
        or _is_excess(tamed[rest].sum(), ranks[rest].sum(), 1.15)
        or _is_excess(levels.sum(), (weights[rest] > 0).sum(), 1.4)
    ):
        return None, everywhere
    return smooth, is_rough


def _level_misfits(evidence: Evidence, misfits: Floats) -> tuple[Floats, Floats]:
    """The score and the information for lifting a whole block, in each later epoch."""
    blocks, places = evidence.stencil.shape[:2]
    lift = evidence.root.reshape(blocks, misfits.shape[1], places, -1).sum(axis=2)
    return np.einsum("bi,bie->be", misfits, lift), (lift**2).sum(axis=1)


def _failures(
    squares: Floats, ranks: Integers, shifts: Floats, weights: Floats, near: Integers
) -> Flags:
    """Blocks whose misfit is clearly too large or one-sided, alone or with their neighbours."""
    failed = _chi_square_score(squares, ranks) > _CLEAR
    for count in (1, 7, 36):
        calm = ~failed[near[:, :count]]

        def pooled(values: Floats, calm: Flags = calm) -> Floats:
            return np.einsum("bk,bk...->b...", calm, values[near[:, : calm.shape[1]]])

        failed |= (pooled(shifts) ** 2 > _CLEAR**2 * pooled(weights)).any(axis=1)
        failed |= _chi_square_score(pooled(squares) / 1.15, pooled(ranks)) > _CLEAR
    return failed


def _chi_square_score(total: Floats, freedom: Floats) -> Floats:
    """As a standard normal value, after Wilson and Hilferty."""
    spread = 2 / (9 * np.maximum(freedom, 1))
    return (np.cbrt(total / np.maximum(freedom, 1)) - 1 + spread) / np.sqrt(spread)


def _is_excess(total: Floats, freedom: Floats, ratio: float) -> bool:
    return bool(total > ratio * freedom and _chi_square_score(total, freedom) > _CLEAR)

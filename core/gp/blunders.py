"""Finding the points that their neighbours contradict."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Integers
from .linalg import Factor, diagonals, times, transposed

# In standard deviations of the block's other points. Real ground passes 4 or 5 all the time.
THRESHOLD = 6.0
_FEWEST_SPARE = 8


@dataclass(frozen=True, eq=False)
class Screening:
    """`factor` is that of the blocks without their blunders.

    At a blunder, `residual` is its value minus its prediction and `score` that difference in
    standard deviations; both are 0 elsewhere. `doubt` is the noise variance, in the kernel's
    units, that would make it unremarkable.
    """

    factor: Factor
    residual: Floats
    score: Floats
    doubt: Floats


def screen(factor: Factor, z: Floats) -> Screening:
    """Rosner's generalised ESD test on the leave-one-out residuals of each block.

    The worst point is taken out, then the worst of the rest, and so on; those up to the last
    that stood out are blunders. So neither do two blunders hide each other, nor does one
    bring its neighbours under suspicion. Each block is its own measure of roughness.
    """
    count, size = z.shape
    freedom = size - factor.trend_weights.shape[-2]
    rounds = max(min(2 + size // 12, freedom - _FEWEST_SPARE), 0)
    contrasts, block = factor.contrasts, np.arange(count)
    white = times(contrasts, z)
    # Exact data leave no scatter, and their rounding errors are no blunders.
    least_scale = 1e-4
    inverse = factor.precision()
    precision, tie = diagonals(inverse).copy(), inverse.min(axis=2)
    partner = inverse.argmin(axis=2) + size * block[:, None]  # in the flattened blocks
    alpha = times(transposed(contrasts), white)
    taken = np.zeros((count, rounds, size))
    worst, (miss, miss_variance, scale) = (
        np.zeros((count, rounds), int),
        np.ones((3, count, rounds)),
    )
    for turn in range(rounds):
        at = worst[:, turn] = _worst(alpha, precision, partner, tie)
        miss_variance[:, turn] = 1 / precision[block, at]
        miss[:, turn] = alpha[block, at] * miss_variance[:, turn]
        # Leaving a point out projects its column out of the contrasts.
        column = contrasts[block, :, at]
        column -= times(transposed(taken), times(taken, column))
        taken[:, turn] = column = column / np.linalg.norm(column, axis=1, keepdims=True)
        along, coupling = (column * white).sum(axis=1), times(transposed(contrasts), column)
        white = white - along[:, None] * column
        alpha = alpha - along[:, None] * coupling
        precision = np.maximum(precision - coupling * coupling, 1e-12 * precision)
        precision[block, at] = np.inf
        tie = tie - coupling * coupling.take(partner)
        scale[:, turn] = (white * white).sum(axis=1) / (freedom - turn - 1) + least_scale

    # Taking out the worst few shrinks the rest's scatter, all the more in a small block.
    limit = THRESHOLD * (1 + 4 * np.arange(1, rounds + 1) / (freedom - np.arange(rounds)))
    stands_out = miss * miss > limit**2 * miss_variance * scale
    guilty = np.logical_or.accumulate(stands_out[:, ::-1], axis=1)[:, ::-1]
    residual, score, doubt = np.zeros((3, count, size))
    if not guilty.any():
        return Screening(factor, residual, score, doubt)

    rows, turns = np.nonzero(guilty)
    clean_scale = scale[rows, guilty.sum(axis=1)[rows] - 1]
    at, variance = worst[rows, turns], miss_variance[rows, turns]
    residual[rows, at] = miss[rows, turns]
    score[rows, at] = miss[rows, turns] / np.sqrt(variance * clean_scale)
    doubt[rows, at] = variance * np.maximum(score[rows, at] ** 2 - THRESHOLD**2, 0)
    taken *= guilty[:, :, None]
    clean = contrasts - transposed(taken) @ (taken @ contrasts)
    return Screening(replace(factor, contrasts=clean), residual, score, doubt)


def _worst(alpha: Floats, precision: Floats, partner: Integers, tie: Floats) -> Integers:
    """The worse member of the pair whose removal gains most.

    Two blunders side by side confirm each other, and singly their sound neighbours look worse.
    A point's `partner` is the one that it leans on most, and `tie` their entry of P.
    """
    alone = (alpha * alpha + 1e-100) / precision
    lean = tie / precision.take(partner)
    rest = np.maximum(precision - lean * tie, 1e-9 * precision)
    together = alone.take(partner) + (alpha - lean * alpha.take(partner)) ** 2 / rest
    block, one = np.arange(len(alpha)), together.argmax(axis=1)
    other = partner[block, one] % alpha.shape[1]
    return np.where(alone[block, one] >= alone[block, other], one, other)

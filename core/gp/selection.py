"""Fitting several kinds of kernel, and keeping the one that best predicts left-out points."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..work import SERIAL, Work
from .blunders import screen
from .fitting import Candidate, Fit, Search, fit
from .likelihood import Blocks, Covariance
from .linalg import times

_BLOCKS_IN_TRIAL = 24
_TAIL = 6.0


@dataclass(frozen=True)
class Trial:
    """`score` is minus the log probability of a left-out point, on average: lower is better."""

    model: Covariance
    score: float


@dataclass(frozen=True)
class Selection:
    best: Fit
    trials: tuple[Trial, ...]


def select(
    candidates: Sequence[Candidate],
    blocks: Blocks,
    screening_model: Covariance,
    search: Search = Search.NEWTON,
    seed: int = 0,
    work: Work = SERIAL,
) -> Selection:
    """Each candidate is fitted on some blocks and scored on all; the winner is refitted on all.

    Blunders are kept out throughout: at first those that `screening_model` finds.
    """
    tail = _TAIL if len(blocks) > 1 else math.inf
    cleaned = _cleaned(screening_model, blocks)
    winner, start, trials = candidates[0], None, []
    if len(candidates) > 1:
        task = partial(_try, cleaned, tail)
        trials = list(work.part(0, 0.7).map(task, candidates))
        best = int(np.argmin([trial.score for trial in trials]))
        winner, start = candidates[best], trials[best].model
        if math.isfinite(trials[best].score):
            cleaned = _cleaned(start, blocks)
    start = start if search is Search.NEWTON else None
    final = fit(winner, cleaned, tail, search, start=start, seed=seed, work=work.part(0.7, 1))
    if not final.is_usable:
        raise InputError(
            "The points cannot be told apart under this kernel. Allow for more noise, choose a "
            "shorter length, or leave the kernel's parameters to be fitted."
        )
    return Selection(final, tuple(trials))


def _cleaned(model: Covariance, blocks: Blocks) -> Blocks:
    """Without blunders, and without the blocks that are then perfectly even."""
    screening = screen(model.factor(blocks), blocks.z)
    # A flattened lake or a design level is fitted best by no variance at all, and teaches nothing.
    squares = (times(screening.factor.contrasts, blocks.z) ** 2).sum(axis=1)
    # Far more noise than the blunder needs, so that it says nothing about the kernel at all.
    known_noise = blocks.known_noise + 1e4 * screening.doubt
    return replace(blocks, known_noise=known_noise).take(
        squares >= 1e-6 * np.quantile(squares, 0.9)
    )


def _try(blocks: Blocks, tail: float, candidate: Candidate) -> Trial:
    some = blocks.take(slice(None, None, -(-len(blocks) // _BLOCKS_IN_TRIAL)))
    fitted = fit(candidate, some, tail, tolerance=0.3)
    try:
        factor = fitted.model.factor(blocks)
    except np.linalg.LinAlgError:
        return Trial(fitted.model, math.inf)
    residual, variance = factor.leave_one_out(blocks.z - blocks.z.mean(axis=1, keepdims=True))
    total = _surprise(residual, variance)
    if len(some) == len(blocks):
        # With few points the leave-one-out score is noisy, and the likelihood steadies it.
        total = (total + fitted.misfit) / 2
    return Trial(fitted.model, (total + fitted.complexity) / blocks.z.size)


def _surprise(residual: Floats, variance: Floats) -> float:
    """Minus the log probability of the residuals, with an amplitude for each block."""
    amplitude = np.mean(residual * residual / variance, axis=1, keepdims=True) + 1e-6
    return float(np.log(variance * amplitude).sum() + residual.size) / 2

"""Choosing a warp by how it predicts stations that it was not fitted to."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Floats, Integers
from ..gp.linalg import inverse_and_log_determinant
from ..gp.scores import crps
from ..work import Work
from .anomalies import Baseline
from .covariance import Covariance
from .dispersion import fit_by_scaling, spline_smoother, thin_plate_smoother
from .field import Field
from .gaps import leave_one_out
from .likelihood import Freedom, Sample, fit_covariance
from .warps import Lattice

NO_WARP = "no warp"
_STRETCH = 0.3
_BENDS = {"slight warp": 0.05, "moderate warp": 0.15, "strong warp": 0.4, "free warp": 1.0}
_STEPS = 40
_SMALLEST_GAIN = 0.001


@dataclass(frozen=True)
class Candidate:
    """A way to fit a covariance, starting from that of the candidate before it."""

    name: str
    fit: Callable[[Sample, Covariance, Work], Covariance]


@dataclass(frozen=True, eq=False)
class Trial:
    """A candidate's held-out errors and their variances (periods, stations), without the means'."""

    name: str
    error: Floats
    variance: Floats


def ever_freer(trend: bool) -> list[Candidate]:
    """No warp, a stretch, and warps of ever wider priors."""

    def fit(freedom: Freedom, sample: Sample, start: Covariance, work: Work) -> Covariance:
        return fit_covariance(sample, start, freedom, work, _STEPS)

    freedoms = {NO_WARP: Freedom(trend=trend), "stretch": Freedom(_STRETCH, trend=trend)}
    freedoms.update({name: Freedom(_STRETCH, bend, trend) for name, bend in _BENDS.items()})
    return [Candidate(name, partial(fit, freedom)) for name, freedom in freedoms.items()]


def by_scaling(lattice: Lattice, thin_plate: bool, trend: bool) -> Candidate:
    """The published methods. The thin-plate spline has the B-spline's degrees of freedom."""

    def fit(sample: Sample, start: Covariance, work: Work) -> Covariance:
        if thin_plate:
            smoother = thin_plate_smoother(sample.xy, lattice.count**2)
        else:
            smoother = spline_smoother(sample.xy, lattice)
        return fit_by_scaling(sample, start, smoother, trend, work)

    return Candidate("thin-plate spline" if thin_plate else "B-spline", fit)


def scored_periods(values: Floats, seed: int) -> Integers:
    """The periods that candidates are judged on: all, unless they are many or full of gaps."""
    gaps, stations = np.isnan(values).sum(axis=1), values.shape[1]
    usable = np.flatnonzero(gaps < stations)
    cost = np.mean(gaps[usable] ** 2.0 * (gaps[usable] + stations / 5))
    count = int(np.clip(1e9 / (cost + 3e3 * stations), 30, 1000))
    return np.sort(np.random.default_rng(seed).permutation(usable)[:count])


def hold_out(
    candidates: Sequence[Candidate],
    sample: Sample,
    field: Field,
    baseline: Baseline,
    seed: int,
    work: Work,
) -> list[Trial]:
    """Fits each candidate without a fold of stations, and predicts each of these from all others.

    The search ends when two candidates in a row have done clearly worse than an earlier one.
    """
    count = min(len(sample), 10 if len(sample) < 60 else 5)
    fold = np.random.default_rng(seed).permutation(len(sample)) % count
    fitted = [field.covariance] * count
    trials: list[Trial] = []
    losses = []
    for done, candidate in enumerate(candidates):
        error, variance = np.empty((2, *field.values.shape))
        for index in range(count):
            share = 1 / (len(candidates) * count)
            start = (done * count + index) * share
            step, held = work.part(start, start), np.flatnonzero(fold == index)
            training = sample.take(np.flatnonzero(fold != index))
            fitted[index] = candidate.fit(training, fitted[index], step)
            matrix = fitted[index].of_stations(field.xy, field.terms)
            error[:, held], variance[:, held] = leave_one_out(
                inverse_and_log_determinant(matrix)[0], field.values, held, step
            )
        trials.append(Trial(candidate.name, *baseline.held_out(field.values, error, variance)))
        losses.append(_losses(trials[-1], trials[0]).sum())
        if len(losses) > 3 and min(losses[-2:]) > min(losses) + 0.002:
            break
    return trials


def winner(trials: Sequence[Trial], periods: float) -> int:
    """The best of those that beat the first by more than chance would; else the first.

    The fewer the periods, the more a lucky warp can lose elsewhere, and the more is asked of it.
    """
    plain, best, best_gain = _losses(trials[0], trials[0]), 0, _SMALLEST_GAIN
    for index, trial in enumerate(trials):
        gains = plain - _losses(trial, trials[0])
        chance = (1 + 1.5 / np.sqrt(periods)) * np.sqrt(len(gains)) * gains.std(ddof=1)
        no_worse = np.nansum(trial.error**2) <= np.nansum(trials[0].error ** 2)
        if no_worse and gains.sum() > max(chance, best_gain):
            best, best_gain = index, gains.sum()
    return best


def _losses(trial: Trial, plain: Trial) -> Floats:
    """Each station's part of a loss whose change is the mean relative change of RMSE and CRPS."""

    def parts(of: Trial) -> Floats:
        return np.nansum([of.error**2, crps(of.error, of.variance)], axis=1)

    return [0.25, 0.5] / np.maximum(parts(plain).sum(axis=1), 1e-300) @ parts(trial)

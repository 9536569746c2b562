"""Fitting the covariance of relief, motion and noise to a sample of blocks."""

from __future__ import annotations

import numpy as np
from scipy.special import expit

from ..arrays import Floats
from ..gp.kernels import distances
from ..gp.likelihood import student_misfit
from ..gp.linalg import diagonals, transposed
from ..gp.minimising import minimise
from ..work import Work
from .blocks import Batch
from .covariance import (
    Field,
    LocalCovariance,
    detrended,
    factor_of,
    find_blunders,
    freedom,
    orthonormal,
)

_SCALE_FREEDOM = 10.0  # of the Student distribution that lets each block have its own scale
_OWN_SHARE = 0.1  # of the motion, which is each epoch's own whatever the others do


def fit_covariance(
    batch: Batch, design: Floats, epoch_times: Floats, with_motion: bool, work: Work
) -> LocalCovariance:
    """By restricted likelihood on independent blocks, and again without their gross errors."""
    problem = _Problem(batch, design, epoch_times, with_motion)
    covariance = problem.solve(work.part(0, 0.6))
    factor = factor_of(covariance.matrix(batch, problem.distance), problem.basis, batch.valid)
    blunders = find_blunders(factor.contrasts, problem.z, batch.valid, 0.01)
    if not blunders.any():
        return covariance
    cleaned = _Problem(batch.without(blunders), design, epoch_times, with_motion)
    return cleaned.solve(work.part(0.6, 1))


class _Problem:
    """Parameters: relief (3), each epoch's noise, then motion (3) and its persistence (2)."""

    def __init__(self, batch: Batch, design: Floats, times: Floats, with_motion: bool) -> None:
        self.batch, self.with_motion, self.count = batch, with_motion, len(times)
        self.distance = distances(batch.xy, batch.xy)
        self.basis = orthonormal(design, batch.valid)
        self.freedom = freedom(self.basis, batch.valid)
        self.z = detrended(batch.z, self.basis, batch.valid)
        self.lags = np.abs(times[:, None] - times) / np.ptp(times)
        self.size = max(float(np.median(self.distance.max(axis=(1, 2)))), 1e-6)
        spread = (self.z**2).sum(axis=1) / np.maximum(self.freedom, 1)
        self.spread = max(np.median(spread), 1e-4 * spread.mean(), (1e-7 * self.size) ** 2)

    def covariance(self, p: Floats) -> LocalCovariance:
        def field(q: Floats) -> Field:
            return Field(self.spread * np.exp(q[0]), self.size * np.exp(q[1]), float(expit(q[2])))

        noise = self.spread * np.exp(p[3 : 3 + self.count])
        if not self.with_motion:
            return LocalCovariance(field(p), noise, Field(0.0, 1.0, 0.0), np.eye(self.count))
        return LocalCovariance(field(p), noise, field(p[-5:]), self._persistence(p[-2:]))

    def _persistence(self, p: Floats) -> Floats:
        """Less the mean of all epochs, which is relief: else either could pose as the other."""
        correlation = expit(p[0]) * np.exp(-self.lags / np.exp(p[1]))
        np.fill_diagonal(correlation, 1)
        centring = np.eye(self.count) - 1 / self.count
        centred = centring @ correlation @ centring
        shared = centred / centred.diagonal().mean()
        return (1 - _OWN_SHARE) * shared + _OWN_SHARE * np.eye(self.count)

    def objective(self, p: Floats) -> tuple[float, Floats]:
        batch, model = self.batch, self.covariance(p)
        factor = factor_of(model.matrix(batch, self.distance), self.basis, batch.valid)
        alpha = factor.weights(self.z)
        squares = (alpha * self.z).sum(axis=1)
        misfit, weight = student_misfit(factor, squares, self.freedom, _SCALE_FREEDOM)
        alpha *= np.sqrt(weight)[:, None]
        weights = factor.precision() - alpha[:, :, None] * alpha[:, None, :]
        by_noise = np.bincount(batch.epoch.ravel(), diagonals(weights).ravel(), self.count)
        gradient = [*model.relief.gradient(self.distance, weights), *(by_noise * model.noise)]
        if self.with_motion:
            member = (batch.epoch[..., None] == np.arange(self.count)).astype(float)
            pairs = (transposed(member) @ (weights * model.motion(self.distance)) @ member).sum(0)
            weights *= model.between_epochs(batch.epoch)
            gradient += model.motion.gradient(self.distance, weights)
            for step in 1e-5 * np.eye(2):
                change = self._persistence(p[-2:] + step) - self._persistence(p[-2:] - step)
                gradient.append(float(np.vdot(pairs, change)) / 2e-5)
        # Epochs share one noise level unless their points say otherwise.
        apart = np.zeros(len(p))
        apart[3 : 3 + self.count] = p[3 : 3 + self.count] - p[3 : 3 + self.count].mean()
        if self.with_motion:  # where there is next to none, its length is about a block's
            apart[-4] = p[-4] + 0.5
        points = max(self.freedom.sum(), 1)
        value = 2 * misfit.sum() + apart @ apart
        return value / points, (np.array(gradient) + 2 * apart) / points

    def solve(self, work: Work) -> LocalCovariance:
        shortest = np.log(1.5 / np.sqrt(self.batch.valid.shape[1]))
        field = [(-12.0, 9.0), (shortest, 2.5), (-5.0, 5.0)]
        start, bounds = [0.0, -0.5, 1.0] + [-1.5] * self.count, field + [(-12.0, 5.0)] * self.count
        if self.with_motion:
            start += [0.0, -0.5, 0.0, 1.0, 0.0]
            bounds += [*field, (-4.0, 6.0), (-3.0, 3.0)]
        best, _ = minimise(self.objective, start, bounds, work, steps=40, ftol=1e-6, gtol=5e-4)
        return self.covariance(best)

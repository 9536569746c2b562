"""Fitting a covariance, and its warp, by penalised likelihood with analytic gradients."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from ..arrays import Floats, Integers
from ..gp.grouping import compact_groups
from ..gp.kernels import matern
from ..gp.linalg import inverse_and_log_determinant, inverse_cholesky
from ..work import SERIAL, Work
from .covariance import Covariance
from .folding import barrier, minimise_unfolded
from .warps import SplineWarp

_BLOCK = 200  # larger networks are fitted as independent blocks of neighbours
_BEND_LENGTH = 0.4  # of the network's longer side
_BARRIER = 0.003  # for each corner and period
_WALL = 0.2  # shrinking areas further predicts no better, and claims absurdly long ranges
_POWERS = (0.3, 1.95)
_LOG_VARIANCES = (-11.0, 8.0)


@dataclass(frozen=True, eq=False)
class Sample:
    """Stations with their trend `terms`, and the mean over `periods` of their values' products.

    `known` is each station's noise variance on top of the nugget.
    """

    xy: Floats
    terms: Floats
    scatter: Floats
    periods: float
    known: Floats | None = None

    def __len__(self) -> int:
        return len(self.xy)

    def take(self, rows: Integers) -> Sample:
        known = None if self.known is None else self.known[rows]
        scatter = self.scatter[np.ix_(rows, rows)]
        return Sample(self.xy[rows], self.terms[rows], scatter, self.periods, known)


@dataclass(frozen=True)
class Freedom:
    """What a fit may change besides sill, range and nugget.

    The numbers are prior standard deviations, and 0 holds that part as it is: `stretch` of the
    overall strain, `bend` of the local strain. A bend needs a stretch.
    """

    stretch: float = 0.0
    bend: float = 0.0
    trend: bool = False
    power: bool = True


def fit_covariance(
    sample: Sample, start: Covariance, freedom: Freedom, work: Work = SERIAL, steps: int = 60
) -> Covariance:
    """The most probable covariance near `start`. A spline warp never folds."""
    posterior = Posterior(sample, start, freedom, work)
    origin = np.zeros(posterior.size)
    return posterior.covariance(minimise_unfolded(posterior, origin, steps, 0.1, posterior.bounds))


def misfit(sample: Sample, covariance: Covariance) -> float:
    """The negative log likelihood, with the kernel's weak priors but none on the warp."""
    posterior = Posterior(sample, covariance, Freedom())
    return posterior(np.zeros(posterior.size))[0]


class Posterior:
    """The negative log posterior as a function of a step away from `start`.

    With C the covariance, S the scatter and T the periods, the likelihood's part is
    T/2 (log det C + tr C⁻¹S), and its gradient by C is T/2 (C⁻¹ - C⁻¹ S C⁻¹). Steps are scaled by
    a rough curvature, which cuts the evaluations several times over.
    """

    def __init__(
        self, sample: Sample, start: Covariance, freedom: Freedom, work: Work = SERIAL
    ) -> None:
        self._sample, self._start, self._freedom, self._work = sample, start, freedom, work
        groups = compact_groups(sample.xy, -(-len(sample) // _BLOCK))
        self._blocks = [(rows, sample.take(rows)) for rows in groups]
        self._bent = start.warp(sample.xy)
        self._spline = start.warp if isinstance(start.warp, SplineWarp) else None
        strain = np.zeros(2)
        if self._spline and freedom.stretch:
            stretch = self._spline.stretch
            self._bent = self._bent @ np.linalg.inv(stretch)
            strain = np.array([(stretch[0, 0] - stretch[1, 1]) / 2, stretch[0, 1]])
        self._lay_out_plain(strain)
        self.size = len(self._free)
        if self._spline and freedom.bend:
            self._lay_out_shifts(self._spline)

    def _lay_out_plain(self, strain: Floats) -> None:
        """Log sill, log range, power, log nugget, strain, log trend."""
        start, freedom, periods = self._start, self._freedom, self._sample.periods
        stations, terms = self._sample.terms.shape
        logs = np.log([start.sill, start.range, start.nugget])
        self._plain = np.r_[logs[:2], start.power, logs[2], strain, np.log(start.trend)]
        counts = [1, 1, 1, 1, 2, terms]
        free = [1, 1, freedom.power, 1, freedom.stretch, freedom.trend]
        self._free = np.flatnonzero(np.repeat(free, counts))
        # Weak priors on the kernel keep a handful of stations from running off to an extreme.
        deviations = [5, 1.5, 0.5, 5, freedom.stretch or 1, 5]
        self._prior_precision = np.repeat(deviations, counts) ** -2.0
        self._prior_mean = np.repeat([0, -1, 1, -2, 0, -2], counts)
        information = periods * np.repeat(
            [*(stations * np.array([0.1, 0.1, 0.5, 0.05, 0.2])), 0.1], counts
        )
        self._scale = (information + self._prior_precision)[self._free] ** -0.5
        limits = [_LOG_VARIANCES, (-7, 4), _POWERS, _LOG_VARIANCES, (-5, 5), _LOG_VARIANCES]
        room = (np.repeat(limits, counts, axis=0) - self._plain[:, None])[self._free]
        self.bounds = [(low, high) for low, high in room / self._scale[:, None]]

    def _lay_out_shifts(self, spline: SplineWarp) -> None:
        xy, knots = self._sample.xy, spline.lattice.knots()
        self._basis = spline.lattice.basis(xy).toarray()
        # A Matérn 5/2 prior, scaled so that its slopes have the standard deviation `bend`.
        variance = 0.6 * (self._freedom.bend * _BEND_LENGTH) ** 2
        prior = variance * matern(cdist(knots, knots) / _BEND_LENGTH, 2.5)
        self._shift_precision = np.linalg.inv(prior + 1e-8 * prior[0, 0] * np.eye(len(knots)))
        distance, neighbour = cKDTree(xy).query(xy, list(range(2, min(len(xy), 5) + 1)))
        slopes = (self._basis[:, None] - self._basis[neighbour]) / (distance[..., None] + 1e-9)
        slopes = slopes.reshape(-1, len(knots))
        curvature = self._shift_precision + 0.02 * self._sample.periods * slopes.T @ slopes
        self._shift_scale = inverse_cholesky(curvature).T
        self.size += knots.size
        self.bounds += [(None, None)] * knots.size

    def _unpack(self, step: Floats) -> tuple[Floats, Floats, Floats | None]:
        """The plain parameters, the stretch, and how far the knots have moved."""
        plain = self._plain.copy()
        plain[self._free] += self._scale * step[: len(self._free)]
        a, b = plain[4:6]
        stretch = np.sqrt(1 + a * a + b * b) * np.eye(2) + [[a, b], [b, -a]]  # keeps areas
        rest = step[len(self._free) :]
        return plain, stretch, self._shift_scale @ rest.reshape(-1, 2) if rest.size else None

    def covariance(self, step: Floats) -> Covariance:
        plain, stretch, moved = self._unpack(step)
        warp = self._start.warp
        if self._spline and self._freedom.stretch:
            shifts = self._spline.shifts if moved is None else self._spline.shifts + moved
            warp = replace(self._spline, shifts=shifts, stretch=stretch)
        sill, reach, _, nugget = np.exp(plain[:4]).tolist()
        return Covariance(warp, sill, reach, float(plain[2]), nugget, np.exp(plain[6:]))

    def __call__(self, step: Floats) -> tuple[float, Floats, bool]:
        self._work.advance(0)
        plain, stretch, moved = self._unpack(step)
        bent = self._bent if moved is None else self._bent + self._basis @ moved
        places = bent @ stretch
        gradient = self._prior_precision * (plain - self._prior_mean)
        value = float(gradient @ (plain - self._prior_mean)) / 2
        by_place = np.zeros_like(places)
        for rows, block in self._blocks:
            part, by_place[rows] = self._add_block(block, places[rows], plain, gradient)
            value += part
        by_stretch = bent.T @ by_place
        gradient[4:6] += np.trace(by_stretch) * plain[4:6] / (np.trace(stretch) / 2)
        gradient[4:6] += by_stretch[0, 0] - by_stretch[1, 1], by_stretch[0, 1] + by_stretch[1, 0]
        gradient = gradient[self._free] * self._scale
        if moved is None or self._spline is None:
            return value, gradient, True
        shifts = self._spline.shifts + moved
        wall, by_wall, unfolded = barrier(self._spline.lattice, shifts, _WALL)
        by_prior, weight = self._shift_precision @ shifts, _BARRIER * self._sample.periods
        value += float(np.vdot(shifts, by_prior)) / 2 + weight * wall
        by_shift = self._basis.T @ by_place @ stretch.T + by_prior + weight * by_wall
        return value, np.r_[gradient, (self._shift_scale.T @ by_shift).ravel()], unfolded

    def _add_block(
        self, block: Sample, places: Floats, plain: Floats, gradient: Floats
    ) -> tuple[float, Floats]:
        """One block's value and gradient by its warped places; adds the rest to `gradient`."""
        power, trend = plain[2], np.exp(plain[6:])
        noise = np.exp(plain[3])
        squared = cdist(places, places, "sqeuclidean")
        squared += 1e-30
        log_distance = np.log(squared) / 2 - plain[1]
        decay = np.exp(power * log_distance)
        signal = np.exp(plain[0] - np.minimum(decay, 60))  # denormal numbers are slow
        matrix = signal + (block.terms * trend) @ block.terms.T
        matrix.flat[:: len(places) + 1] += noise if block.known is None else noise + block.known
        precision, log_determinant = inverse_and_log_determinant(matrix)
        solved = precision @ block.scatter
        half = block.periods / 2
        by_matrix: Floats = precision - solved @ precision
        by_matrix *= half
        gradient[3] += noise * np.trace(by_matrix)
        gradient[6:] += trend * np.sum(block.terms * (by_matrix @ block.terms), axis=0)
        by_matrix *= signal
        gradient[0] += by_matrix.sum()
        by_matrix *= decay
        gradient[1] += power * by_matrix.sum()
        gradient[2] -= np.vdot(by_matrix, log_distance)
        by_matrix /= squared
        by_matrix.flat[:: len(places) + 1] = 0
        by_place = 2 * power * (by_matrix @ places - by_matrix.sum(axis=1)[:, None] * places)
        return half * (log_determinant + float(np.trace(solved))), by_place

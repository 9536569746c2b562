"""The paper's ways to choose α, the noise's variance over the signal's; its section 2.3."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .bases import Basis
from .collocation import left_out
from .partition import sample_blocks
from .settings import AlphaMethod
from .trend import design

_STEPS_PER_DECADE = 10
_FLAT_DECADES = 2.0


@dataclass(frozen=True, eq=False)
class AlphaCurves:
    """Every criterion at each of the `alphas`, per coordinate and in units of unit weight.

    `noise` is nᵀPn / 2n and `roughness` sᵀRs / 2n, the axes of the L-curve. `variance` is the
    estimate of σ², and `likelihood` minus the log of the restricted one, from its best.
    `spectrum` is the range of α in which it makes a difference, and `freedom` counts the
    coordinates used, less the trend's parameters.
    """

    alphas: Floats
    gcv: Floats
    cross_validation: Floats
    noise: Floats
    roughness: Floats
    variance: Floats
    likelihood: Floats
    spectrum: tuple[float, float]
    freedom: int

    def at(self, curve: Floats, alpha: float) -> float:
        return math.exp(np.interp(math.log(alpha), np.log(self.alphas), np.log(curve)))

    def criterion(self, method: AlphaMethod) -> Floats:
        """What the method minimises. Manual choice and Morozov's are judged by GCV."""
        if method is AlphaMethod.AUTOMATIC:
            return self.likelihood
        if method is AlphaMethod.CROSS_VALIDATION:
            return self.cross_validation
        if method not in (AlphaMethod.L_CURVE_CURVATURE, AlphaMethod.L_CURVE_DISTANCE):
            return self.gcv
        x, y = 0.5 * np.log(self.noise), 0.5 * np.log(self.roughness)
        if method is AlphaMethod.L_CURVE_DISTANCE:
            ends = np.log(self.spectrum)
            across, up = (np.interp(ends, np.log(self.alphas), axis) for axis in (x, y))
            # To the corner of the box that the curve spans, with its sides scaled to one.
            return np.hypot(
                (x - across[0]) / (np.ptp(across) + 1e-30), (y - up[1]) / (np.ptp(up) + 1e-30)
            )
        dx, dy = np.gradient(x), np.gradient(y)
        bend = (dx * np.gradient(dy) - dy * np.gradient(dx)) / (np.hypot(dx, dy) ** 3 + 1e-30)
        # Beyond the spectrum the curve stands still, and its curvature means nothing.
        moving = (self.alphas >= self.spectrum[0] / 1.2) & (self.alphas <= self.spectrum[1] * 1.2)
        return np.where(moving, -bend, 0.0)

    def best(self, method: AlphaMethod) -> float:
        values = self.criterion(method)
        k = int(np.argmin(values))
        if not 0 < k < len(values) - 1:
            return float(self.alphas[k])
        before, here, after = values[k - 1 : k + 2]
        step = 0.5 * (before - after) / max(before - 2 * here + after, 1e-300)
        return float(self.alphas[k] * 10 ** (step / _STEPS_PER_DECADE))

    def discrepancy(self, variance: float) -> float:
        """Morozov's α, at which the noise has this mean square."""
        logs = np.interp(math.log(variance), np.log(self.noise), np.log(self.alphas))
        return math.exp(logs)

    def plateau(self, method: AlphaMethod) -> tuple[float, float]:
        """The range of α over which the criterion is practically at its minimum."""
        values = self.criterion(method)
        # What chance explains: 2 in the log likelihood, and its equivalent in a mean square.
        share = max(4 / self.freedom, 0.01)
        slack = 2.0 if method is AlphaMethod.AUTOMATIC else share * abs(values.min())
        near = self.alphas[values <= values.min() + slack]
        return float(near[0]), float(near[-1])

    def is_flat(self, method: AlphaMethod) -> bool:
        low, high = self.plateau(method)
        at_an_end = low == self.alphas[0] or high == self.alphas[-1]
        return bool(at_an_end or math.log10(high / low) > _FLAT_DECADES)


def alpha_curves(
    places: Floats,
    residual: Floats,
    cofactor: Floats,
    basis: Basis,
    generators: Floats,
    around: float,
) -> AlphaCurves:
    """For noise of variance σ² · `cofactor` and a signal of σ² / α, with α well `around` a guess.

    One eigendecomposition of P^½ R⁻¹ P^½ makes the system diagonal for every α.
    """
    low, high = max(min(around / 100, 1e-5), 1e-10), max(around * 100, 1e3)
    steps = np.arange(*(round(_STEPS_PER_DECADE * math.log10(end)) for end in (low, high)))
    alphas = 10.0 ** (steps / _STEPS_PER_DECADE)
    sums, count, freedom, eigenvalues = np.zeros((6, len(alphas))), 0, 0, []
    for rows in sample_blocks(places):
        xy, root = places[rows], 1 / np.sqrt(cofactor[rows])[:, None]
        values, vectors = np.linalg.eigh(basis(xy, xy) / basis.variance * root * root.T)
        values = np.maximum(values, 0)
        trend = vectors.T @ (root * design(generators, xy))
        data = vectors.T @ (root * residual[rows])
        sums += np.transpose([_sums(a, values, vectors, trend, data) for a in alphas])
        count, freedom = count + data.size, freedom + data.size - len(generators)
        eigenvalues.append(values)
    noise, roughness, redundancy, left, misfit = np.maximum(sums[:5], 1e-100)
    likelihood = 0.5 * (sums[5] + freedom * np.log(misfit))
    spectrum = np.clip(np.quantile(np.concatenate(eigenvalues), [0.05, 1]), low, high)
    return AlphaCurves(
        alphas,
        gcv=count * noise / redundancy**2,
        cross_validation=left / count,
        noise=noise / count,
        roughness=roughness / count,
        variance=misfit / freedom,
        likelihood=likelihood - likelihood.min(),
        spectrum=(float(spectrum[0]), float(spectrum[1])),
        freedom=freedom,
    )


def _sums(
    alpha: float, values: Floats, vectors: Floats, trend: Floats, data: Floats
) -> list[float]:
    """nᵀPn, sᵀRs, the redundancy, the leave-one-out squares, their misfit and determinant."""
    kept = alpha / (values + alpha)  # the share of each eigenvector that stays in the noise
    gain = kept[:, None] * trend
    normal = np.einsum("cnp,cnq->pq", gain, trend)
    covariance = np.linalg.inv(normal)
    rest = data - (trend @ (covariance @ np.einsum("cnp,nc->p", gain, data))).T
    noise = kept[:, None] * rest
    error, _ = left_out(vectors**2 @ kept, vectors @ gain, covariance, vectors @ noise)
    return [
        np.sum(noise**2),
        np.sum(values[:, None] * noise**2) / alpha**2,
        2 * kept.sum() - np.sum(gain @ covariance * gain),
        np.sum(error**2),
        np.sum(noise * rest),
        np.linalg.slogdet(normal)[1] - 2 * np.log(kept).sum(),
    ]

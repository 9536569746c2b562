"""Least-squares collocation of plane vectors, l = A x + s + n, as one dense system."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats
from ..gp.linalg import diagonals, inverse_cholesky

_JITTER = 2e-11  # of the signal's variance; just above what the test of the basis lets pass


class Collocation:
    """Both components share the covariance K = signal + noise, and the trend couples them.

        x = N⁻¹ Σ Aᵀ K⁻¹ l,    N = Σ Aᵀ K⁻¹ A,    weights = K⁻¹ (l − A x)

    with sums over the two components: the paper's equation 6, its k / α being the weights.
    One n × n factor serves both, at an eighth of the cost of the stacked system.
    """

    def __init__(self, signal: Floats, noise: Floats, design: Floats) -> None:
        covariance = signal.copy()
        diagonals(covariance)[...] += noise + _JITTER * signal[0, 0]
        self._whitener = inverse_cholesky(covariance)
        whitened = self._whitener @ design
        normal = np.einsum("cnp,cnq->pq", whitened, whitened)
        self._gain = self._whitener.T @ whitened
        self.trend_covariance: Floats = np.linalg.inv(normal)
        self.log_determinant = float(
            np.linalg.slogdet(normal)[1] - 4 * np.log(np.diag(self._whitener)).sum()
        )

    def solve(self, vectors: Floats) -> tuple[Floats, Floats]:
        """The trend's coefficients (p,) and the signal's weights (n, 2)."""
        coefficients = self.trend_covariance @ np.einsum("cnp,nc->p", self._gain, vectors)
        weights = self._whitener.T @ (self._whitener @ vectors)
        return coefficients, weights - (self._gain @ coefficients).T

    def precision(self) -> Floats:
        """K⁻¹ less what the trend takes, summed over the components."""
        gain = np.hstack(list(self._gain))
        spread = np.hstack(list(self._gain @ self.trend_covariance))
        return 2 * (self._whitener.T @ self._whitener) - spread @ gain.T

    def leave_one_out(self, weights: Floats) -> tuple[Floats, Floats]:
        """Each vector minus its prediction from the others, and a component's variance of that."""
        own = np.einsum("ij,ij->j", self._whitener, self._whitener)
        return left_out(own, self._gain, self.trend_covariance, weights)

    def error_covariance(self, cross: Floats, prior: float, design: Floats) -> Floats:
        """Of trend plus signal, (m, 2, 2), at places with the covariance `cross` to the points."""
        explained = cross @ self._whitener.T
        own = np.maximum(prior - np.einsum("ij,ij->i", explained, explained), 0)
        rest: Floats = design - cross @ self._gain
        from_trend = np.einsum("cmp,dmp->mcd", rest @ self.trend_covariance, rest)
        return own[:, None, None] * np.eye(2) + from_trend


def left_out(
    own: Floats, gain: Floats, trend_covariance: Floats, weights: Floats
) -> tuple[Floats, Floats]:
    """Dubrule's formula for both components at once, from diag K⁻¹ and K⁻¹ A."""
    block = -np.einsum("cnp,dnp->ncd", gain @ trend_covariance, gain)
    # A point that alone fixes a parameter cannot be predicted: its variance becomes huge.
    diagonals(block)[...] += own[:, None] * (1 + 1e-10)
    covariance = np.linalg.inv(block)
    variance = np.abs(diagonals(covariance)).mean(axis=1)
    return np.einsum("ncd,nd->nc", covariance, weights), variance

"""Generalised least squares on batches of covariance matrices.

The work is left to NumPy's `matmul` and `linalg`, which release the GIL as SciPy's LAPACK does not.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from ..arrays import Floats

_SMALLEST_SPLIT = 8
_LARGEST_BY_LAPACK = 256  # so small a matrix holds the GIL for under a millisecond


def transposed(matrices: Floats) -> Floats:
    return matrices.swapaxes(-1, -2)


def times(matrices: Floats, vectors: Floats) -> Floats:
    """Each matrix (..., n, m) times its vector (..., m)."""
    return (matrices @ vectors[..., None])[..., 0]


def diagonals(matrices: Floats) -> Floats:
    """A writable view of each matrix's diagonal."""
    return np.einsum("...ii->...i", matrices)


def inverse_cholesky(covariance: Floats) -> Floats:
    """L⁻¹, where L Lᵀ = covariance. Raises `LinAlgError` unless that is positive definite."""
    if covariance.ndim == 2 and 0 < len(covariance) <= _LARGEST_BY_LAPACK:
        return lapack.dtrtri(np.linalg.cholesky(covariance).T, overwrite_c=True)[0].T
    whitener = np.zeros_like(covariance)
    try:
        _fill_inverse_cholesky(covariance, whitener)
    except np.linalg.LinAlgError:  # halving loses more digits than a nearly singular matrix has
        return np.tril(np.linalg.inv(np.linalg.cholesky(covariance)))
    return whitener


def inverse_and_log_determinant(covariance: Floats) -> tuple[Floats, float]:
    """Of one positive definite matrix."""
    whitener = inverse_cholesky(covariance)
    return whitener.T @ whitener, -2 * float(np.log(diagonals(whitener)).sum())


def is_positive_definite(matrix: Floats, slack: float) -> bool:
    """Whether no eigenvalue is below −`slack`."""
    try:
        np.linalg.cholesky(matrix + slack * np.eye(len(matrix)))
    except np.linalg.LinAlgError:
        return False
    return True


def _fill_inverse_cholesky(covariance: Floats, out: Floats) -> None:
    # Halving turns nearly all the work into matrix products, several times faster than `inv`.
    size = covariance.shape[-1]
    if size <= _SMALLEST_SPLIT:
        out[...] = np.linalg.inv(np.linalg.cholesky(covariance))
        return
    half = -(-size // (2 * _SMALLEST_SPLIT)) * _SMALLEST_SPLIT
    first, second = out[..., :half, :half], out[..., half:, half:]
    _fill_inverse_cholesky(covariance[..., :half, :half], first)
    coupling = first @ covariance[..., :half, half:]
    opposite = np.negative(transposed(coupling), order="C")
    remainder = opposite @ coupling
    remainder += covariance[..., half:, half:]
    _fill_inverse_cholesky(remainder, second)
    np.matmul(second, opposite @ first, out=out[..., half:, :half])


@dataclass(frozen=True, eq=False)
class Factor:
    """What kriging needs of a covariance K (..., n, n) and a trend's design F (..., n, p).

    `contrasts` is R with Rᵀ R = P = K⁻¹ − K⁻¹ F (Fᵀ K⁻¹ F)⁻¹ Fᵀ K⁻¹: it removes the trend and
    whitens the rest. `trend_weights` (..., p, n) turns values into the trend's coefficients.
    `log_determinant` is log |K| + log |Fᵀ K⁻¹ F|, as the restricted likelihood has it. A column
    of zeros in F is no term of the trend.
    """

    contrasts: Floats
    trend_weights: Floats
    trend_covariance: Floats
    log_determinant: Floats

    @staticmethod
    def of(covariance: Floats, design: Floats) -> Factor:
        whitener = inverse_cholesky(covariance)
        log_determinant = -2 * np.log(diagonals(whitener)).sum(axis=-1)
        whitened = whitener @ design
        normal = transposed(whitened) @ whitened
        diagonals(normal)[...] += ~design.any(axis=-2)
        trend_covariance = np.linalg.inv(normal)
        trend_weights = trend_covariance @ (transposed(whitened) @ whitener)
        # `matmul` is slow for a single term.
        whitener -= whitened * trend_weights if design.shape[-1] == 1 else whitened @ trend_weights
        log_determinant = log_determinant + np.linalg.slogdet(normal)[1]
        return Factor(whitener, trend_weights, trend_covariance, log_determinant)

    def precision(self) -> Floats:
        """P."""
        return np.ascontiguousarray(transposed(self.contrasts)) @ self.contrasts

    def weights(self, values: Floats) -> Floats:
        """P z: the signal at any place is its covariance with the points, times these."""
        return times(transposed(self.contrasts), times(self.contrasts, values))

    def leave_one_out(self, values: Floats) -> tuple[Floats, Floats]:
        """Each value minus its prediction from the others, and that difference's variance.

        Dubrule (1983): (P z)ᵢ / Pᵢᵢ and 1 / Pᵢᵢ, with the trend estimated anew each time.
        """
        precision = np.einsum("...ij,...ij->...j", self.contrasts, self.contrasts)
        variance = 1 / np.maximum(precision, 1e-300)
        return self.weights(values) * variance, variance

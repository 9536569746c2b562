"""The restricted likelihood of many small blocks of points, with its gradient and curvature."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields

import numpy as np

from ..arrays import Flags, Floats, Integers
from .kernels import Kernel, scratch
from .linalg import Factor, diagonals, times, transposed
from .trend import Trend

# Keeps a smooth kernel without noise positive definite.
_JITTER = 1e-11


@dataclass(frozen=True, eq=False)
class Blocks:
    """Groups of equally many points: `xy` (b, n, 2) and the others (b, n).

    A point's noise variance is `known_noise` plus `nugget_share` times the model's nugget. The
    share is 1 for a single measurement, less for a mean of repeats and more for a doubtful point.
    """

    xy: Floats
    z: Floats
    known_noise: Floats
    nugget_share: Floats

    def __len__(self) -> int:
        return len(self.z)

    def take(self, rows: Integers | Flags | slice) -> Blocks:
        return Blocks(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True)
class Covariance:
    """A signal's kernel, the variance of the noise beside it, and the trend below both."""

    kernel: Kernel
    nugget: float
    trend: Trend = Trend.CONSTANT

    @property
    def parameters(self) -> Floats:
        """The kernel's parameters, then the log nugget."""
        return np.append(self.kernel.parameters, math.log(self.nugget))

    def with_parameters(self, parameters: Floats) -> Covariance:
        kernel = self.kernel.with_parameters(parameters[:-1])
        return Covariance(kernel, math.exp(parameters[-1]), self.trend)

    def factor(self, blocks: Blocks, signal: Floats | None = None) -> Factor:
        """`signal` is the kernel among the blocks' points, for a caller that has it already."""
        if signal is None:
            left, right = self.kernel.lift_rows(blocks.xy), self.kernel.lift_columns(blocks.xy)
            buffers = scratch((*left.shape[:-1], right.shape[-1]))
            np.matmul(left, right, out=buffers[0])
            signal = self.kernel.from_products(buffers)
        noise = blocks.known_noise + self.nugget * blocks.nugget_share
        diagonals(signal)[...] = self.kernel.diagonal(blocks.xy) * (1 + _JITTER) + noise
        return Factor.of(signal, self.trend.design(blocks.xy))


@dataclass(frozen=True, eq=False)
class Likelihood:
    """For each block: minus the log likelihood, its gradient and its average information."""

    misfit: Floats
    gradient: Floats
    information: Floats


def misfit(model: Covariance, blocks: Blocks, tail: float = math.inf) -> Floats:
    """Minus the restricted log likelihood of each block, less a constant.

    Gaussian: (log |K| + log |Fᵀ K⁻¹ F| + zᵀ P z) / 2. With a finite `tail` each block has an
    amplitude of its own, which makes it a Student vector with that many degrees of freedom, so
    that rough blocks do not outvote smooth ones.
    """
    factor = model.factor(blocks)
    return _misfit(factor, times(factor.contrasts, blocks.z), tail)[0]


def likelihood(model: Covariance, blocks: Blocks, tail: float = math.inf) -> Likelihood:
    """`misfit` with its derivatives by the model's parameters."""
    signal, derivatives = model.kernel.with_derivatives(blocks.xy)
    factor = model.factor(blocks, signal)
    return likelihood_along(factor, blocks.z, derivatives, model.nugget * blocks.nugget_share, tail)


def likelihood_along(
    factor: Factor, z: Floats, derivatives: list[Floats], nugget: Floats, tail: float
) -> Likelihood:
    """The likelihood's derivatives along changes K' of the covariance, and lastly the nugget's.

    With α = P z, the gradient is (tr(P K') − αᵀ K' α) / 2, and the average information of
    Gilmour, Thompson and Cullis (1995) is (K'α)ᵀ P (K'α) / 2.
    """
    white = times(factor.contrasts, z)
    value, weight = _misfit(factor, white, tail)
    backward = np.ascontiguousarray(transposed(factor.contrasts))
    precision, alpha = backward @ factor.contrasts, times(backward, white)
    traces = [np.einsum("bij,bij->b", precision, change) for change in derivatives]
    traces.append((diagonals(precision) * nugget).sum(axis=-1))
    moved = np.stack([*(times(change, alpha) for change in derivatives), nugget * alpha], axis=1)
    explained, moved = times(moved, alpha), moved @ backward
    gradient = (np.stack(traces, axis=1) - weight[:, None] * explained) / 2
    # What a change of the block's own amplitude would do as well is no information.
    shared = explained / np.sqrt(tail + (white * white).sum(axis=-1))[:, None]
    information = moved @ transposed(moved) - shared[:, :, None] * shared[:, None, :]
    return Likelihood(value, gradient, information * (weight / 2)[:, None, None])


def student_misfit(
    factor: Factor, squares: Floats, freedom: Floats | int, tail: float
) -> tuple[Floats, Floats]:
    """`misfit` from the `squares` zᵀ P z, and the weight that the block's amplitude gives them."""
    if math.isinf(tail):
        return (factor.log_determinant + squares) / 2, np.ones_like(squares)
    value = (factor.log_determinant + (tail + freedom) * np.log1p(squares / tail)) / 2
    return value, (tail + freedom) / (tail + squares)


def _misfit(factor: Factor, white: Floats, tail: float) -> tuple[Floats, Floats]:
    freedom = white.shape[-1] - factor.trend_weights.shape[-2]
    return student_misfit(factor, (white * white).sum(axis=-1), freedom, tail)

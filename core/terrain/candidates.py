"""The kernels that may describe a terrain, with starting values and priors read off its points."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..gp import anisotropy
from ..gp.fitting import Candidate
from ..gp.kernels import Kernel, Matern, NeuralNetwork, Scale
from ..gp.likelihood import Blocks, Covariance
from ..gp.trend import Trend
from .settings import KernelChoice, TerrainSettings

# The priors' standard deviations; all but the anisotropy's are of logarithms.
_VARIANCE_SPREAD, _LENGTH_SPREAD, _ANISOTROPY_SPREAD = 3.0, 1.5, 0.3
# Coarse and fine smoothness. Smooth relief carries finer relief that is smooth, or broken.
_TWO_SCALES = ((1.5, 1.5), (1.5, 0.5))


@dataclass(frozen=True)
class Sizes:
    """The `radius` and the height `variance` of a typical block, which all guesses go by."""

    radius: float
    variance: float
    spacing: float
    least_nugget: float
    trend: Trend

    @staticmethod
    def of(blocks: Blocks, spacing: float, least_nugget: float, trend: Trend) -> Sizes:
        radius = float(np.median(np.linalg.norm(blocks.xy, axis=2).max(axis=1)))
        middle = np.median(blocks.z, axis=1, keepdims=True)
        robust = np.median(np.quantile(np.abs(blocks.z - middle), 0.8, axis=1) / 1.28) ** 2
        # Flat ground still needs a positive variance: a millionth of a unit, squared.
        variance = max(float(robust or blocks.z.var(axis=1).mean()), 1e-12)
        return Sizes(radius, variance, spacing, max(least_nugget, 1e-8 * variance), trend)

    def first_guess(self) -> Covariance:
        """Close enough to any terrain to find its gross errors."""
        kernel = Matern.single(3 * self.variance, self.radius, 1.5)
        return Covariance(kernel, max(self.variance / 100, self.least_nugget), self.trend)


def candidates(sizes: Sizes, settings: TerrainSettings) -> list[Candidate]:
    return [_candidate(kernel, sizes, settings) for kernel in _kernels(sizes, settings)]


def _kernels(sizes: Sizes, settings: TerrainSettings) -> list[Kernel]:
    variance, radius = 3 * sizes.variance, sizes.radius
    lengths = {1.5: radius, 0.5: 3 * radius, 2.5: 0.7 * radius}
    if settings.smoothness is not None:
        return [Matern.single(variance, radius, settings.smoothness)]
    materns: list[Kernel] = [Matern.single(variance, lengths[nu], nu) for nu in lengths]
    if settings.amplitude is None and settings.length is None:
        materns[:0] = [
            Matern(
                (Scale(2 * variance, 3 * radius, coarse), Scale(variance / 30, radius / 3, fine))
            )
            for coarse, fine in _TWO_SCALES
        ]
    network = NeuralNetwork(3 * variance, radius / 2, 30.0)
    gaussian = Matern.single(variance, radius / 2, math.inf)
    if settings.kernel is KernelChoice.NEURAL_NETWORK:
        return [network]
    if settings.kernel is KernelChoice.SQUARED_EXPONENTIAL:
        return [gaussian]
    if settings.kernel is KernelChoice.MATERN or settings.is_by_hand:
        return materns
    return [network, *materns, gaussian]


def _candidate(kernel: Kernel, sizes: Sizes, settings: TerrainSettings) -> Candidate:
    model = Covariance(kernel, sizes.first_guess().nugget, sizes.trend)
    start = model.parameters
    # Parameters run: variance, length, (variance, length | bias), anisotropy twice, nugget.
    spread = np.full(len(start), _VARIANCE_SPREAD)
    lower, upper = start - 16, start + 12
    lengths = slice(1, -3, 2)
    spread[lengths], spread[-3:-1] = _LENGTH_SPREAD, _ANISOTROPY_SPREAD
    # A shorter scale could not be told from noise.
    lower[lengths], upper[lengths] = math.log(sizes.spacing / 4), math.log(300 * sizes.radius)
    lower[-3:-1], upper[-3:-1] = -10, 10
    lower[-1] = math.log(sizes.least_nugget)
    if isinstance(kernel, NeuralNetwork):
        spread[2], upper[2] = 4.0, math.log(1e5)

    by_hand: dict[int, float] = {}
    if settings.amplitude is not None:
        by_hand[0] = 2 * math.log(settings.amplitude)
    if settings.length is not None:
        across = settings.length_across or settings.length
        by_hand[1] = math.log(settings.length * across) / 2
        by_hand[-3], by_hand[-2] = anisotropy.from_axes(settings.length / across, settings.azimuth)
    if settings.bias is not None:
        by_hand[2] = math.log(settings.bias)
    if settings.noise is not None:
        by_hand[-1] = math.log(max(settings.noise**2, 1e-12 * sizes.variance))
    for index, value in by_hand.items():
        start[index] = lower[index] = upper[index] = value
    return Candidate(model.with_parameters(start), spread, lower, upper)

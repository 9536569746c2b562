"""Kriging skewed values, such as rain, as square roots or logarithms."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from ..errors import InputError


class Transform(Enum):
    NONE = "none"
    SQUARE_ROOT = "square root"
    LOGARITHM = "logarithm"


@dataclass(frozen=True)
class Scale:
    """Between measured values and the Gaussian ones that are kriged.

    `offset` is added before a logarithm, so that zeros have one. What is brought back is never
    negative: a Gaussian value below that of zero stands for zero.
    """

    transform: Transform
    offset: float = 0.0

    @staticmethod
    def of(transform: Transform, values: Floats) -> Scale:
        if transform is Transform.NONE:
            return Scale(transform)
        seen = values[np.isfinite(values)]
        if seen.min() < 0:
            raise InputError(
                f"{np.count_nonzero(seen < 0):,} values are negative, down to {seen.min():g}, and "
                f"have no {transform.value}. Empty them if they mark gaps, or choose no transform."
            )
        if transform is Transform.SQUARE_ROOT or seen.min() > 0:
            return Scale(transform)
        # A tiny offset would put the zeros far below all else, where they would rule the fit.
        return Scale(transform, float(np.median(seen[seen > 0])) / 4 if seen.any() else 1.0)

    def forward(self, values: Floats) -> Floats:
        if self.transform is Transform.NONE:
            return values
        if self.transform is Transform.SQUARE_ROOT:
            return np.sqrt(values)
        return np.log(values + self.offset)

    def back(self, gaussian: Floats) -> Floats:
        if self.transform is Transform.NONE:
            return gaussian
        if self.transform is Transform.SQUARE_ROOT:
            return np.maximum(gaussian, 0) ** 2
        return np.maximum(np.exp(gaussian) - self.offset, 0)

    def moments(self, mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
        """The mean and variance of `back` of a Gaussian value."""
        if self.transform is Transform.NONE:
            return mean, variance
        sd = np.sqrt(np.maximum(variance, 1e-100))
        if self.transform is Transform.SQUARE_ROOT:
            above = ndtr(mean / sd)
            density = sd * np.exp(-((mean / sd) ** 2) / 2) / np.sqrt(2 * np.pi)
            square = mean * mean
            first = (square + variance) * above + mean * density
            second = (square * (square + 6 * variance) + 3 * variance**2) * above
            second += mean * (square + 5 * variance) * density
        else:
            variance = np.minimum(variance, 30)  # beyond this the moments overflow a raster
            edge = (mean - np.log(self.offset)) / sd if self.offset else np.inf
            m0, m1, m2 = (
                np.exp(k * mean + k * k * variance / 2) * ndtr(edge + k * sd) for k in (0, 1, 2)
            )
            first, second = m1 - self.offset * m0, m2 - 2 * self.offset * m1 + self.offset**2 * m0
        return np.maximum(first, 0), np.maximum(second - first**2, 0)

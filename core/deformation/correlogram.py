"""Empirical correlograms, and the analytical functions fitted to them.

Equations are those of Harmening and Neuner (2020).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Integers
from ..gp.kernels import distances, matern

# Each is positive definite in the plane and falls to zero, as a signal without a mean needs.
FUNCTION_NAMES = ("Gaussian", "second-order Markov", "exponential")
_SMOOTHNESS = (np.inf, 1.5, 0.5)
_LAGS = 12
_LEAST_PAIRS = 5


@dataclass(frozen=True)
class CorrelationFunction:
    """`at_zero` times the function numbered `kind`. What `at_zero` lacks of 1 is the noise."""

    kind: int
    length: float
    at_zero: float

    def __call__(self, distance: Floats) -> Floats:
        return self.at_zero * matern(distance / self.length, _SMOOTHNESS[self.kind])


@dataclass(frozen=True, eq=False)
class Correlogram:
    """The `correlation` at each mean `distance`, from so many `pairs`."""

    distance: Floats
    correlation: Floats
    pairs: Floats


@dataclass(frozen=True, eq=False)
class Pairs:
    """Pairs of places within reach of each other, sorted into classes of distance."""

    first: Integers
    second: Integers
    distance: Floats
    lag: Integers

    @staticmethod
    def between(a: Floats, b: Floats, reach: float) -> Pairs:
        """Classes are narrow at short distances, which decide the jump at zero."""
        distance = distances(a, b)
        near = distance < reach
        first, second = np.nonzero(np.triu(near, 1) if a is b else near)
        distance = distance[first, second]
        return Pairs(first, second, distance, ((distance / reach) ** 0.7 * _LAGS).astype(int))

    def only(self, kept: Flags) -> Pairs:
        return Pairs(self.first[kept], self.second[kept], self.distance[kept], self.lag[kept])

    def towards(self, xy: Floats, angle: float) -> Pairs:
        """Those within 22.5 degrees of a direction, in radians from the first axis."""
        along = (xy[self.first] - xy[self.second]) @ [np.cos(angle), np.sin(angle)]
        return self.only(np.abs(along) >= np.cos(np.pi / 8) * self.distance)

    def by_lag(self, a: Floats, b: Floats) -> Floats:
        """(14) to (16) and (19) to (21), for values of mean square 1. NaN for too few pairs."""
        count = np.bincount(self.lag, minlength=_LAGS)
        squares = np.bincount(self.lag, (a[self.first] - b[self.second]) ** 2, _LAGS)
        return np.where(count >= _LEAST_PAIRS, 1 - squares / (2 * np.maximum(count, 1)), np.nan)

    def correlogram(self, a: Floats, b: Floats) -> Correlogram:
        correlation = self.by_lag(unit_size(a), unit_size(b))
        kept = np.isfinite(correlation)
        count = np.bincount(self.lag, minlength=_LAGS)[kept].astype(float)
        distance = np.bincount(self.lag, self.distance, _LAGS)[kept] / count
        return Correlogram(distance, correlation[kept], count)


def unit_size(values: Floats) -> Floats:
    return values / max(float(np.sqrt(np.mean(values**2))), 1e-300)


def fit_function(
    correlogram: Correlogram,
    reach: float,
    kinds: Sequence[int] = (0, 1, 2),
    length: float | None = None,
) -> CorrelationFunction:
    """By least squares that favour short distances. The value at zero itself is left out."""
    if not len(correlogram.distance):
        return CorrelationFunction(kinds[0], length or reach, 0.0)
    observed = correlogram.correlation
    weights = np.sqrt(correlogram.pairs) / (correlogram.distance / reach + 0.05) ** 3
    lengths = reach * np.geomspace(0.05, 10, 80) if length is None else np.array([length])
    fits = []
    for kind in kinds:
        shapes = matern(correlogram.distance / lengths[:, None], _SMOOTHNESS[kind])
        at_zero = (shapes * weights) @ observed / np.maximum(shapes**2 @ weights, 1e-300)
        at_zero = np.clip(at_zero, -1, 1)
        misfit = (at_zero[:, None] * shapes - observed) ** 2 @ weights
        best = misfit.argmin()
        fits.append((misfit[best], kind, float(lengths[best]), float(at_zero[best])))
    return CorrelationFunction(*min(fits)[1:])


def bootstrap_band(
    xy: Floats, pairs: Pairs, function: CorrelationFunction, random: np.random.Generator
) -> tuple[Floats, Floats]:
    """How far below and above the truth 90 % of correlograms fall, by the bootstrap of (26)."""
    correlation = function(distances(xy, xy)) if function.at_zero > 0 else np.eye(len(xy))
    np.fill_diagonal(correlation, 1 + 1e-6)
    white = random.choice(random.normal(size=len(xy)), (len(xy), 60))
    draws = map(unit_size, (np.linalg.cholesky(correlation) @ white).T)
    replicates = np.array([pairs.by_lag(draw, draw) for draw in draws])
    low, middle, high = np.quantile(np.nan_to_num(replicates), [0.05, 0.5, 0.95], axis=0)
    return low - middle, high - middle

"""The covariance of one period's values, as a function of warped distance."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ..arrays import Floats
from .warps import SplineWarp, Warp


@dataclass(frozen=True, eq=False)
class Covariance:
    """sill exp(-(|f(a) - f(b)| / range)^power) + sum_k trend_k x_k(a) x_k(b), and noise.

    A power of 1 is the exponential covariance, and one near 2 is smooth. The terms x are a
    constant and the covariates: each period draws its own level and slopes. The `nugget` is
    the variance of the noise.
    """

    warp: Warp
    sill: float
    range: float
    power: float
    nugget: float
    trend: Floats

    @staticmethod
    def first_guess(xy: Floats, terms: int, knots: int = 2) -> Covariance:
        """For values and a network of about unit size, with levels and slopes left free."""
        return Covariance(SplineWarp.identity(xy, knots), 1.0, 0.4, 1.0, 0.1, np.full(terms, 100.0))

    def distance_at(self, correlation: Floats | float) -> Floats:
        """The warped distance at which the signal's correlation has fallen this far."""
        return self.range * (-np.log(correlation)) ** (1 / self.power)

    def at_distance(self, distance: Floats) -> Floats:
        """Without trend and noise."""
        return self.sill * np.exp(-((distance / self.range) ** self.power))

    def between(self, xy: Floats, terms: Floats, other_xy: Floats, other_terms: Floats) -> Floats:
        """Without noise."""
        matrix = self.at_distance(cdist(self.warp(xy), self.warp(other_xy)))
        matrix += (terms * self.trend) @ other_terms.T
        return matrix

    def of_stations(self, xy: Floats, terms: Floats) -> Floats:
        return self.between(xy, terms, xy, terms) + self.nugget * np.eye(len(xy))

    def variance(self, terms: Floats) -> Floats:
        return self.sill + terms**2 @ self.trend

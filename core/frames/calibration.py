"""Scaling the model's variance to the leave-one-out errors nearby.

Old networks are better in some places than in others, which one covariance cannot express.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, chunks

CIRCLE_95 = math.sqrt(-2 * math.log(0.05))  # radius, in standard deviations of one coordinate
OUTLIER_LIMIT = 3.7  # one sound point in 1,000 has a larger w

_NEAR, _REGION = 14, 80
_PRIOR_POINTS = 4.0
_CAPPED_RATIO = 5.0


@dataclass(frozen=True, eq=False)
class Calibration:
    """At each of the `places`, the `ratio` of squared error to variance and its `regional` mean."""

    places: Floats
    ratio: Floats
    regional: Floats
    factor: float = 1.0

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(self.places)

    def at(self, xy: Floats, skip_own: bool = False) -> Floats:
        """The factor on the variance. With `skip_own`, a point has no say in its own."""
        result = np.empty(len(xy))
        for rows in chunks(len(xy), 1 << 16):
            weight, near = _neighbours(self._tree, xy[rows], _NEAR, skip_own)
            total = weight.sum(axis=1)
            prior = (weight * self.regional[near]).sum(axis=1) / total
            seen = (weight * self.ratio[near]).sum(axis=1)
            result[rows] = (seen + _PRIOR_POINTS * prior) / (total + _PRIOR_POINTS)
        return self.factor * result


def _neighbours(tree: cKDTree, xy: Floats, count: int, skip_own: bool) -> tuple[Floats, Floats]:
    """Weights that fade out at the last neighbour, so that the result is continuous."""
    distance, near = tree.query(xy, k=min(count + skip_own, tree.n))
    weight = 1 - (distance / distance[:, -1:]) ** 2 + 1e-9
    if skip_own:
        weight[distance[:, 0] == 0, 0] = 0
    return weight, near


def ratios(error: Floats, variance: Floats) -> Floats:
    """Squared error over its expectation: 1 on average where the model holds."""
    return (error**2).sum(axis=1) / (2 * variance)


def calibration_of(places: Floats, ratio: Floats, sound: Flags) -> Calibration:
    """From the `sound` points, each capped so that an unnoticed blunder cannot hide itself."""
    places, ratio = places[sound], ratio[sound]
    weight, near = _neighbours(cKDTree(places), places, _REGION, skip_own=False)
    regional, capped = np.full(len(places), max(float(np.median(ratio)) / math.log(2), 1)), ratio
    for _ in range(3):
        capped = np.minimum(ratio, _CAPPED_RATIO * regional)
        overall = (capped.sum() + _PRIOR_POINTS) / (len(capped) + _PRIOR_POINTS)
        seen = (weight * capped[near]).sum(axis=1)
        regional = (seen + _PRIOR_POINTS * overall) / (weight.sum(axis=1) + _PRIOR_POINTS)
    return Calibration(places, capped, regional)


def circle_factor(ratio: Floats, freedom: int) -> float:
    """What makes the 95 % circles hold, given the locally scaled ratios of the control points.

    Many points speak for themselves. For a few, Fisher's distribution allows for a variance that
    is itself estimated, with this many degrees of `freedom`.
    """
    expected = freedom / 2 * (0.05 ** (-2 / freedom) - 1)
    ratio = ratio[ratio <= max(np.median(ratio), OUTLIER_LIMIT**2)]  # blunders have no circle
    trust = len(ratio) / (len(ratio) + 40)
    seen = float(np.quantile(ratio, min(0.962 * (1 + 1 / len(ratio)), 1)))
    return (trust * max(seen, expected / 2) + (1 - trust) * expected) / (CIRCLE_95**2 / 2)

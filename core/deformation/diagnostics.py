"""Checks of a deformation model on its own points."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, evenly
from ..gp.scores import Z_95
from .correlogram import Correlogram, Pairs, unit_size
from .model import FilteredPoints

_LEAST = 30


@dataclass(frozen=True, eq=False)
class StableResiduals:
    """The filter's residuals where an epoch has not moved significantly.

    White noise has a `skewness` of 0, a `kurtosis` of 3 and no `neighbour_correlation`.
    """

    epoch: int
    values: Floats
    skewness: float
    kurtosis: float
    neighbour_correlation: float
    correlogram: Correlogram


def stable_residuals(points: FilteredPoints) -> list[StableResiduals]:
    """Of each epoch that has enough stable points."""
    stable = (points.deformation**2 <= Z_95**2 * points.variance) & ~points.blunder
    found = []
    for epoch in np.unique(points.epoch):
        rows = stable & (points.epoch == epoch)
        values, xy = points.noise[rows], points.places[rows]
        if len(values) < _LEAST or not values.std() > 0:
            continue
        scores = unit_size(values - values.mean())
        distance, nearest = (part[:, 1] for part in cKDTree(xy).query(xy, 2))
        reach = 12 * max(float(np.median(distance)), 1e-9)
        correlogram = _products(xy, scores, reach)
        moments = (float(np.mean(v)) for v in (scores**3, scores**4, scores * scores[nearest]))
        skewness, kurtosis, correlation = moments
        found.append(
            StableResiduals(int(epoch), values, skewness, kurtosis, correlation, correlogram)
        )
    return found


def _products(xy: Floats, scores: Floats, reach: float) -> Correlogram:
    """From products, since a variogram would take noise of uneven size for correlation."""
    first, second = cKDTree(xy).query_pairs(reach, output_type="ndarray").T
    distance = np.hypot(*(xy[first] - xy[second]).T)
    lag = (8 * distance / reach).astype(int)
    pairs = np.bincount(lag).astype(float)
    sums = (np.bincount(lag, v)[pairs > 0] for v in (distance, scores[first] * scores[second]))
    mean_distance, correlation = (total / pairs[pairs > 0] for total in sums)
    return Correlogram(mean_distance, correlation, pairs[pairs > 0])


def motion_correlograms(points: FilteredPoints) -> dict[tuple[int, int], Correlogram]:
    """Of the deformation with its noise: each later epoch with itself, and with the last."""
    measured, last = points.deformation + points.noise, int(points.epoch.max())
    rows = {
        epoch: evenly(np.flatnonzero((points.epoch == epoch) & ~points.blunder), 800)
        for epoch in range(1, last + 1)
    }
    places = {epoch: points.places[some] for epoch, some in rows.items() if len(some) >= _LEAST}
    reach = float(np.hypot(*np.ptp(points.places, axis=0))) / 4
    return {
        (a, b): Pairs.between(places[a], places[b], reach).correlogram(
            measured[rows[a]], measured[rows[b]]
        )
        for a in places
        for b in sorted({a, last} & set(places))
    }

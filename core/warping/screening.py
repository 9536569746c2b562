"""Finding gross errors before any fit, so that they cannot spoil it."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats

_NEIGHBOURS = 7
_LIMIT = 8  # times the 90th percentile of the differences: 13 standard deviations if Gaussian
_PERIODS_AT_ONCE = 200


def gross_errors(xy: Floats, values: Floats) -> Flags:
    """The values that differ from their neighbours' far more than any weather explains.

    The yardstick is the largest of what is usual overall, in that period and at that station.
    """
    seen = np.isfinite(values)
    anomalies = values - _quantile(values, 0.5, axis=1)[:, None]
    long_records = seen.sum(axis=0) >= 5
    anomalies -= np.where(long_records, _quantile(anomalies, 0.5, axis=0), 0)
    nearest = cKDTree(xy).query(xy, list(range(2, min(len(xy), _NEIGHBOURS + 1) + 1)))[1]
    for start in range(0, len(values), _PERIODS_AT_ONCE):
        rows = anomalies[start : start + _PERIODS_AT_ONCE]
        rows -= np.nan_to_num(_quantile(rows[:, nearest], 0.5, axis=2))
    size = np.abs(anomalies)
    differing = size[seen & (size > 0)]
    if not differing.size:
        return np.zeros_like(seen)
    usual = np.fmax(_quantile(size, 0.9, axis=1)[:, None], _quantile(differing, 0.9, axis=0))
    usual = np.fmax(usual, np.where(long_records, _quantile(size, 0.8, axis=0), 0))
    return seen & (size > _LIMIT * usual)


def cleaned(xy: Floats, values: Floats, gross: Flags) -> Floats:
    """The values with gaps for the gross errors.

    The fit needs a value of every station, so one that is left with none borrows its neighbours'.
    """
    clean = np.where(gross, np.nan, values)
    for period, station in np.argwhere(gross & np.isnan(clean).all(axis=0)):
        others = np.flatnonzero(np.isfinite(values[period]) & ~gross[period])
        nearest = others[np.argsort(np.linalg.norm(xy[others] - xy[station], axis=1))[:3]]
        clean[period, station] = np.median(values[period, nearest])
    return clean


def _quantile(values: Floats, share: float, axis: int) -> Floats:
    """The lower quantile of the numbers along an axis; far faster than `nanquantile`."""
    last = np.maximum(np.isfinite(values).sum(axis=axis, keepdims=True) - 1, 0)
    return np.take_along_axis(np.sort(values, axis), (share * last).astype(int), axis).squeeze(axis)

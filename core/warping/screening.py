"""Finding gross errors before any fit, so that they cannot spoil it."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, chunks

_NEIGHBOURS = 7
_LIMIT = 8  # times the 90th percentile of the differences: 13 standard deviations if Gaussian
_PERIODS_AT_ONCE = 200


def gross_errors(xy: Floats, terms: Floats, values: Floats) -> Flags:
    """The values that differ from their neighbours' far more than any weather explains.

    The yardstick is the largest of what is usual overall, in that period and at that station. A
    whole record is gross if its level or its scatter stands out as far, as in a wrong unit.
    """
    seen = np.isfinite(values)
    nearest = cKDTree(xy).query(xy, list(range(2, min(len(xy), _NEIGHBOURS + 1) + 1)))[1]
    anomalies = values - _quantile(values, 0.5, axis=1)[:, None]
    medians, long_records = _quantile(anomalies, 0.5, axis=0), seen.sum(axis=0) >= 5
    trend = terms @ np.linalg.lstsq(terms, medians, rcond=None)[0]  # a summit may well be cold
    anomalies -= np.where(long_records, medians, trend)
    size = _from_neighbours(anomalies, nearest)
    differing = size[seen & (size > 1e-9 * np.nanmax(np.abs(values)))]
    if not differing.size:
        return np.zeros_like(seen)
    overall = _quantile(differing, 0.9, axis=0)
    scatter = np.where(long_records, _quantile(size, 0.8, axis=0), 0)
    usual = np.fmax(np.fmax(_quantile(size, 0.9, axis=1)[:, None], overall), scatter)
    offset = _from_neighbours((medians - trend)[None], nearest)[0]
    faulty = offset > _LIMIT * max(_quantile(offset, 0.9, axis=0), overall)
    faulty |= scatter > _LIMIT * np.maximum(np.median(scatter[nearest], axis=1), overall)
    return seen & ((size > _LIMIT * usual) | (faulty & long_records))


def _from_neighbours(values: Floats, nearest: Integers) -> Floats:
    """How far each value is from the median of its neighbours' in that row."""
    parts = chunks(len(values), _PERIODS_AT_ONCE)
    around = np.vstack([_quantile(values[rows, nearest], 0.5, axis=2) for rows in parts])
    return np.abs(values - np.nan_to_num(around))


def cleaned(xy: Floats, values: Floats, gross: Flags) -> Floats:
    """The values with gaps for the gross errors.

    The fit needs a value of every station, so one that is left with none borrows its neighbours'.
    """
    clean = np.where(gross, np.nan, values)
    for period, station in np.argwhere(gross & np.isnan(clean).all(axis=0)):
        others = np.flatnonzero(np.isfinite(values[period]) & ~gross[period])
        nearest = others[np.argsort(np.linalg.norm(xy[others] - xy[station], axis=1))[:3]]
        if len(nearest):
            clean[period, station] = np.median(values[period, nearest])
    return np.where(np.isnan(clean).all(axis=0), values, clean)


def _quantile(values: Floats, share: float, axis: int) -> Floats:
    """The lower quantile of the numbers along an axis; far faster than `nanquantile`."""
    last = np.maximum(np.isfinite(values).sum(axis=axis, keepdims=True) - 1, 0)
    return np.take_along_axis(np.sort(values, axis), (share * last).astype(int), axis).squeeze(axis)

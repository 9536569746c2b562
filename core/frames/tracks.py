"""Each marker's steady velocity, from positions measured at uneven times."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from ..arrays import Flags, Floats, Integers

_FEWEST_TO_SCREEN = 5
_BLUNDER_LIMIT = 8.0  # times the median distance from the track


@dataclass(frozen=True, eq=False)
class Tracks:
    """A row a marker: the fitted position at its `first` time, its `velocity` and its `count`.

    `leverage` is Σ (t − mean t)², `scatter` a coordinate's RMS about the steady track, and `sd`
    that of a velocity component; both are NaN unless some marker has three positions.
    `blunders` flags the positions that were left out, in the order given.
    """

    start: Floats
    velocity: Floats
    first: Floats
    last: Floats
    count: Integers
    leverage: Floats
    scatter: Floats
    sd: Floats
    blunders: Flags


def fit_tracks(marker: Integers, times: Floats, xy: Floats) -> Tracks:
    """Least-squares lines. Markers are numbered from 0, and each has two different times."""
    order = np.lexsort((xy[:, 1], xy[:, 0], times, marker))
    blunders = np.zeros(len(marker), dtype=bool)
    blunders[order] = _off_track(marker[order], times[order], xy[order])
    order = order[~blunders[order]]
    marker, times, xy = marker[order], times[order], xy[order]
    count = np.bincount(marker)
    ends = np.cumsum(count)
    first, last, origin = times[ends - count], times[ends - 1], xy[ends - count]

    def total(values: Floats) -> Floats:
        return np.add.reduceat(values, ends - count, axis=0)

    elapsed, moved = times - first[marker], xy - origin[marker]
    middle, centre = total(elapsed) / count, total(moved) / count[:, None]
    lag = (elapsed - middle[marker])[:, None]
    leverage = total(lag[:, 0] ** 2)
    velocity = total(lag * moved) / leverage[:, None]
    rest = moved - centre[marker] - lag * velocity[marker]
    squares, freedom = total(rest**2).sum(axis=1), 2.0 * (count - 2)
    spare = freedom > 0
    pooled = np.median(squares[spare] / chdtri(freedom[spare], 0.5)) if spare.any() else np.nan
    variance = (squares + 4 * pooled) / (freedom + 4)
    # Unsteady motion leaves runs of like residuals, which tell less than as many independent ones.
    runs = total(rest * np.roll(rest, 1, axis=0) * (np.diff(marker, prepend=-1) == 0)[:, None])
    memory = np.clip(runs.sum(axis=1) / np.maximum(squares, 1e-30), 0, 0.95)
    sd = np.sqrt(variance / leverage * (1 + memory) / (1 - memory))
    start = origin + centre - middle[:, None] * velocity
    return Tracks(start, velocity, first, last, count, leverage, np.sqrt(variance), sd, blunders)


def _off_track(marker: Integers, times: Floats, xy: Floats) -> Flags:
    """Single positions far from a line of medians. A run of them is a change of speed."""
    count = np.bincount(marker)
    begin = (np.cumsum(count) - count)[marker]
    partner = begin + (np.arange(len(marker)) - begin + count[marker] // 2) % count[marker]
    interval = times[partner] - times
    rates = (xy[partner] - xy) / np.where(interval == 0, np.inf, interval)[:, None]
    rest = xy - xy[begin] - (times - times[begin])[:, None] * _medians(marker, rates)
    rest -= _medians(marker, rest)
    distance = np.hypot(*rest.T)
    screened = count[marker] >= _FEWEST_TO_SCREEN
    if not screened.any():
        return screened
    usual = np.maximum(_medians(marker, distance[:, None])[:, 0], np.median(distance[screened]))
    far = screened & (distance > _BLUNDER_LIMIT * np.maximum(usual, 1e-4))
    for shift in (-1, 1):
        seconded = np.hypot(*(rest - np.roll(rest, shift, axis=0)).T) < 0.8 * distance
        far &= ~(seconded & (marker == np.roll(marker, shift)))
    # A marker must keep two different times.
    kept = np.unique(np.column_stack([marker, times])[~far], axis=0)[:, 0].astype(np.int64)
    return far & (np.bincount(kept, minlength=len(count)) > 1)[marker]


def _medians(marker: Integers, values: Floats) -> Floats:
    """Each row's marker's median of each column."""
    count = np.bincount(marker)
    begin = np.cumsum(count) - count
    ranked = np.column_stack([column[np.lexsort((column, marker))] for column in values.T])
    return ((ranked[begin + (count - 1) // 2] + ranked[begin + count // 2]) / 2)[marker]

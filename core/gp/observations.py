"""Points made ready for kriging: one for each place, in an order that the rows do not decide."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..points import Points
from .likelihood import Blocks


@dataclass(frozen=True, eq=False)
class Observations:
    """Distinct places along a Z-order curve, with `xy` taken from `origin`.

    The noise is as in `Blocks`. `place_of_row` leads from the given points to their places, and
    `repeat_scatter` holds an estimate of the noise variance from each place measured repeatedly.
    """

    origin: Floats
    xy: Floats
    z: Floats
    known_noise: Floats
    nugget_share: Floats
    place_of_row: Integers
    repeat_scatter: Floats

    def __len__(self) -> int:
        return len(self.z)

    @staticmethod
    def of(points: Points, origin: Floats | None = None, nugget: float = 1.0) -> Observations:
        """Repeats become their weighted mean; `nugget` weighs those without a deviation.

        Where every point states its standard deviation, the nugget is what they all understate.
        Where only some do, it is the noise of the others.
        """
        origin = points.xy.min(axis=0) if origin is None else origin
        order, starts_place = _z_order(points.xy)
        place_of_row = np.empty(len(points), dtype=np.int32)
        place_of_row[order] = np.cumsum(starts_place, dtype=np.int32) - 1
        first = order[starts_place]
        xy = points.xy[first]
        xy -= origin
        z, (known, share) = points.z[first], _noise(points, first)
        scatter = np.empty(0)
        if len(first) < len(points):
            rows = _repeated_rows(points, place_of_row)
            places, group = np.unique(place_of_row[rows], return_inverse=True)
            row_known, row_share = _noise(points, rows)
            weight = 1 / np.maximum(row_known + nugget * row_share, 1e-12 * nugget)
            weight /= np.bincount(group, weight)[group]
            known, share = known.copy(), share.copy()
            z[places] = np.bincount(group, weight * points.z[rows])
            known[places] = np.bincount(group, weight**2 * row_known)
            share[places] = np.bincount(group, weight**2 * row_share)
            spare = np.bincount(group) - 1
            squares = np.bincount(group, (points.z[rows] - z[places][group]) ** 2)
            scatter = squares[spare > 0] / spare[spare > 0]
        return Observations(origin, xy, z, known, share, place_of_row, scatter)

    def blocks(self, members: Integers, centres: Floats | None = None) -> Blocks:
        """The places `members` (b, n), about their centroids or about `centres` (b, 2)."""
        xy = np.take(self.xy, members, axis=0)
        xy -= (xy.mean(axis=1) if centres is None else centres)[:, None]
        return Blocks(xy, self.z[members], self.known_noise[members], self.nugget_share[members])


def all_state_their_noise(points: Points) -> bool:
    """Then the nugget is added to every stated deviation; otherwise only the others get it."""
    return points.sigma is not None and not np.isnan(points.sigma).any()


def _noise(points: Points, rows: Integers) -> tuple[Floats, Floats]:
    ones = np.broadcast_to(1.0, len(rows))
    if points.sigma is None:
        return np.broadcast_to(0.0, len(rows)), ones
    sigma = points.sigma[rows]
    share = ones if all_state_their_noise(points) else np.isnan(sigma).astype(float)
    return np.nan_to_num(sigma) ** 2, share


def _repeated_rows(points: Points, place_of_row: Integers) -> Integers:
    """The rows that share their place, less exact copies, which tell nothing new."""
    rows = np.flatnonzero(np.bincount(place_of_row)[place_of_row] > 1)
    sigma = np.zeros(len(rows)) if points.sigma is None else points.sigma[rows]
    keys = np.array([np.nan_to_num(sigma, nan=-1), points.z[rows], place_of_row[rows]])
    order = np.lexsort(keys)
    return rows[order][np.diff(keys[:, order], prepend=-2).any(axis=0)]


def _z_order(xy: Floats) -> tuple[Integers, Floats]:
    """The rows along the curve, and which of them start a new place.

    Places closer than two billionths of the survey's width count as one.
    """
    key = np.zeros(len(xy), dtype=np.int64)
    width = max(float(np.ptp(xy[:, axis])) for axis in (0, 1)) or 1.0
    for axis in (0, 1):
        # The odd factor and offset keep gridded points off the edges of the curve's squares.
        share = (xy[:, axis] - xy[:, axis].min()) * (0.987654321 / width) + 0.001
        bits = (share * 2**29).astype(np.int64)
        for shift in (16, 8, 4, 2, 1):
            bits |= bits << shift
            bits &= (2**64 - 1) // (2**shift + 1)
        key |= bits << axis
    order = np.argsort(key)
    starts_place = np.diff(key[order], prepend=-1) != 0
    if not starts_place.all():
        tied = np.flatnonzero(~starts_place | ~np.roll(starts_place, -1))
        rows = order[tied]
        order[tied] = rows[np.lexsort((xy[rows, 1], xy[rows, 0], key[rows]))]
    return order, starts_place

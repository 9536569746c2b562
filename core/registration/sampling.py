"""The points that a registration is fitted on, in an order that only their places decide."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, chunks
from ..errors import InputError
from ..points import Points
from ..work import Work

FEWEST_POINTS = 60

_MOST_SHUFFLED = 2_000_000
_BATCH = 1 << 17
# Places closer than this are one. No decimal is a multiple of it, so rounding tips hardly any.
_RESOLUTION = 1e-5 * np.pi


def shuffled(points: Points, name: str, seed: int, work: Work) -> Floats:
    """Rows of x, y, z and stated variance, one for each place; any leading part is a fair sample.

    The order is that of a hash of the places, taken from the survey's corner, so it survives
    another order of the rows and another false origin.
    """
    keys = np.empty(len(points), np.uint64)
    corner = [axis.min(initial=np.inf) for axis in points.xy.T]
    for part in chunks(len(points), _BATCH):
        work.advance(part.start / len(points))
        keys[part] = _hashed(points.xy[part] - corner, seed)
    share = min(_MOST_SHUFFLED / max(len(points), 1), 1)
    rows = np.flatnonzero(keys <= np.uint64(int(share * (2**64 - 4096))))
    rows = rows[np.argsort(keys[rows])]
    starts = np.flatnonzero(np.append(True, np.diff(keys[rows]) != 0))
    if len(starts) < FEWEST_POINTS:
        raise InputError(
            f"The {name} survey has points at {len(starts) if len(rows) else 0} places, and at "
            f"least {FEWEST_POINTS} are needed. Check its classes and filters."
        )
    sigma = np.zeros(len(rows)) if points.sigma is None else np.nan_to_num(points.sigma[rows])
    table = np.column_stack([points.xy[rows], points.z[rows], sigma**2])
    if len(starts) < len(rows):
        among = "" if share == 1 else f" among {len(rows):,} drawn"
        work.info(
            f"{len(rows) - len(starts):,} points{among} of the {name} survey repeat a place. "
            "The fit takes their mean height."
        )
        table = _averaged(table, starts)
    spreads = np.linalg.eigvalsh(np.cov(table[:_BATCH, :2].T))
    if spreads[0] <= 1e-9 * spreads[1]:
        raise InputError(
            f"The points of the {name} survey lie on one line. Registration needs a surface: "
            "choose points that cover an area."
        )
    return table


def first_rows(table: Floats, wanted: Callable[[Floats], Flags], most: int, work: Work) -> Integers:
    """The first so many rows whose places (n, 3) are wanted."""
    rows = np.empty(0, np.intp)
    for part in chunks(len(table), _BATCH):
        work.advance(part.start / len(table))
        rows = np.append(rows, part.start + np.flatnonzero(wanted(table[part, :3])))
        if len(rows) >= most:
            break
    return rows[:most]


def near(xy: Floats, reach: float) -> Callable[[Floats], Flags]:
    """A test of which places lie within `reach` of any of these."""
    tree = cKDTree(xy)
    return lambda places: np.isfinite(tree.query(places[:, :2], distance_upper_bound=reach)[0])


def _hashed(xy: Floats, seed: int) -> Integers:
    keys = np.full(len(xy), seed % 2**63, np.uint64)
    for steps in np.rint(xy.T / _RESOLUTION).astype(np.uint64):
        keys = _mixed(_mixed(keys) ^ steps)
    return keys


def _mixed(keys: Integers) -> Integers:
    """The SplitMix64 generator's output for these states."""
    keys = keys + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        keys = (keys ^ (keys >> np.uint64(shift))) * np.uint64(factor)
    return keys ^ (keys >> np.uint64(31))


def _averaged(table: Floats, starts: Integers) -> Floats:
    counts = np.diff(starts, append=len(table))
    first = table[starts]
    first[:, 2:] = np.add.reduceat(table[:, 2:], starts) / counts[:, None] ** [1, 2]
    return first

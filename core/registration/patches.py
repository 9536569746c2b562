"""Misfits summed over small squares, each of which then speaks for one shift in 3D."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage, sparse, special
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, group_means
from .ground import STUDENT_FREEDOM, student_cost
from .misfits import Misfits

_POINTS_PER_PATCH = 16
_MOST_PATCHES = 3000
_EXTRA_VARIANCES = np.array([0, 0.1, 0.3, 1, 3, 10, 30])  # over the usual kriged variance
_KEY = np.array([1 << 32, 1], np.int64)
_STUDENT_MEDIAN = special.stdtrit(STUDENT_FREEDOM, 0.75) ** 2  # of t²
_PRIOR_POINTS = 8.0  # how many points' worth the overall scatter counts in a patch's own


@dataclass(frozen=True, eq=False)
class Patches:
    """What each square says of a further shift d, in two independent parts.

    Its mean gap: `offset` = `design` · d, with the precision `weight`. And the relief within it:
    `pull` (n, 2) = `hold` (n, 2, 2) d_xy, where `hold` is also the covariance of `pull`. Both
    hold only up to factors that `trust` measures.

    `squares` (n, 2) count from the origin in steps of `size`; `places` (n, 3) are the weighted
    centres. `touching` links squares that share an edge. `scatter` is how many times larger the
    gaps' variance within patches is than each survey's own points would have it.
    """

    size: float
    squares: Integers
    places: Floats
    offset: Floats
    design: Floats
    weight: Floats
    pull: Floats
    hold: Floats
    touching: sparse.csr_matrix
    scatter: float

    @staticmethod
    def of(misfits: Misfits, size: float) -> Patches:
        squares, members = squares_of(misfits.places, size)
        weights, scatter = _weights(misfits, members)

        def totals(columns: Floats) -> Floats:
            return np.column_stack([np.bincount(members, weights * column) for column in columns])

        weight = np.bincount(members, weights)
        slope = group_means(members, misfits.slope, weights)
        downhill = (slope[members] - misfits.slope).T
        pairs = cKDTree(squares).query_pairs(1.1, output_type="ndarray").T
        links = sparse.csr_matrix(
            (np.ones(pairs.shape[1]), tuple(pairs)), shape=(len(squares),) * 2
        )
        return Patches(
            size=size,
            squares=squares,
            places=group_means(members, misfits.places, weights),
            offset=np.bincount(members, weights * misfits.gap) / weight,
            design=np.column_stack([-slope, np.ones(len(slope))]),
            weight=weight,
            pull=totals(downhill * misfits.gap),
            hold=np.stack([totals(downhill * along) for along in downhill], axis=1),
            touching=links + links.T,
            scatter=scatter,
        )

    def regions(self, marked: Flags) -> Integers:
        """For each marked patch, the number of the connected region that it is part of."""
        image, at = np.zeros(self._pixels.max(axis=1) + 1, bool), tuple(self._pixels[:, marked])
        image[at] = True
        return ndimage.label(image)[0][at]

    @cached_property
    def _pixels(self) -> Integers:
        """The squares' rows and columns (2, n) in an image whose empty stretches are cut short."""
        axes = (np.unique(steps, return_inverse=True) for steps in self.squares.T)
        return np.array([np.minimum(np.diff(s, prepend=s[0]), 2).cumsum()[k] for s, k in axes])

    def holds(self, xyz: Floats, which: Flags) -> Flags:
        """Which places lie in the marked patches."""
        steps = np.floor(xyz[:, :2] / self.size).astype(np.int64)
        return np.isin(steps @ _KEY, self.squares[which] @ _KEY)


def patch_size(xyz: Floats, spacing: float, most: int = _MOST_PATCHES) -> float:
    """The side of a square that holds enough of these places, on average where there are any."""
    wanted = min(max(len(xyz) / _POINTS_PER_PATCH, 4), most)
    size = spacing * math.sqrt(len(xyz) / wanted / 2)
    for _ in range(2):
        size *= math.sqrt(len(squares_of(xyz, size)[0]) / wanted)
    return size


def squares_of(xyz: Floats, size: float) -> tuple[Integers, Integers]:
    """The squares that hold any of the places, and the one that each lies in."""
    steps = np.floor(xyz[:, :2] / size).astype(np.int64)
    _, first, members = np.unique(steps @ _KEY, return_index=True, return_inverse=True)
    return steps[first], members


def _weights(misfits: Misfits, members: Integers) -> tuple[Floats, float]:
    """Student weights about each patch's own level and scatter.

    A patch that sank as a whole thus keeps its weight, and can be told from stray points.
    """
    gap, counts = misfits.gap, np.bincount(members)
    ordered, starts = gap[np.lexsort((gap, members))], np.cumsum(counts) - counts
    level = (ordered[starts + counts // 2] + ordered[starts + (counts - 1) // 2]) / 2
    variance = _likeliest_variance((gap - level[members]) ** 2, misfits.variance)
    local = np.ones(len(counts))
    for _ in range(3):
        squared = (gap - level[members]) ** 2 / variance
        weight = (STUDENT_FREEDOM + 1) / (STUDENT_FREEDOM * local[members] + squared)
        spread = local * np.bincount(members, weight * squared)
        local = (_PRIOR_POINTS + spread) / (_PRIOR_POINTS + counts - 1)
        weight /= variance
        level = np.bincount(members, weight * gap) / np.bincount(members, weight)
    return weight, float(variance.mean() / misfits.variance.mean())


def _likeliest_variance(squared: Floats, kriged: Floats) -> Floats:
    """a (kriged + b): two surveys also differ on ground so smooth that kriging is sure of it."""
    every = len(squared) // 10_000 + 1
    trials = []
    for extra in np.median(kriged) * _EXTRA_VARIANCES:
        variance = kriged[::every] + extra
        # The floor is for a survey and its own copy, which agree better than chance allows.
        scale = max(float(np.median(squared[::every] / variance)) / _STUDENT_MEDIAN, 0.01)
        trials.append((student_cost(squared[::every], scale * variance), scale, extra))
    _, scale, extra = min(trials)
    return scale * (kriged + extra)

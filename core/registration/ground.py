"""One survey's ground, kriged from the nearest points with its slope and a local variance.

A fit asks for each place only once or twice, and the moving survey changes shape in between, so
nothing is factored ahead: all places of a batch are solved side by side.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Flags, Floats, Integers, chunks
from ..gp.kernels import matern, matern_decay
from ..work import SERIAL, Work

NEIGHBOURS = 12
STUDENT_FREEDOM = 5.0

_SMOOTHNESS = 1.5
_BATCH = 2048
_TREND_VARIANCE = 1e3  # in signal variances: a plane that is as good as free
_PRIOR_FREEDOM = 4.0  # how many points' worth the survey's roughness counts in a local one
_MOST_LOPSIDED = 0.8  # the neighbours' mean offset over their RMS distance; 1 is far outside
_TRIAL_POINTS = 400
_TRIAL_LENGTHS = (2.0, 8.0)  # in point spacings
_TRIAL_NOISES = (0.003, 0.02, 0.1, 0.5, 3.0, 30.0)  # over the signal's variogram at one spacing


@dataclass(frozen=True)
class Texture:
    """A Matérn `length`, the signal's usual `variance`, and the noise's as a share of that."""

    length: float
    variance: float
    noise_share: float


@dataclass(frozen=True, eq=False)
class Heights:
    """The ground at some places. `variance` is that of a new measurement about `height`.

    `inside` says where the points lie all around, and `nearest` is the nearest point's row.
    """

    height: Floats
    slope: Floats
    variance: Floats
    inside: Flags
    nearest: Integers


class Ground:
    """The surface through points (n, 3) in a random order, near the origin.

    `stated` holds the variances that the user gave the points, or 0.
    """

    def __init__(
        self, xyz: Floats, texture: Texture | None = None, stated: Floats | None = None
    ) -> None:
        self.xyz = xyz
        self._stated = stated if stated is not None and stated.any() else None
        self._columns = np.ascontiguousarray(xyz.T)
        self._tree = cKDTree(xyz[:, :2], balanced_tree=False, compact_nodes=False)
        self.texture = texture or self._fitted_texture()

    def spacing(self) -> float:
        """The side of the square that each point has to itself, where points lie."""
        reach = self._tree.query(self.xyz[:_TRIAL_POINTS, :2], NEIGHBOURS + 1)[0][:, -1]
        return float(np.median(reach) * np.sqrt(np.pi / NEIGHBOURS))

    def at(self, xy: Floats, work: Work = SERIAL) -> Heights:
        """Fastest when places that follow each other lie near each other."""
        batches = [xy[rows] for rows in chunks(len(xy), _BATCH)] or [xy]
        return Heights(*map(np.concatenate, zip(*work.map(self._at, batches))))

    def _at(self, xy: Floats) -> tuple[Floats, Floats, Floats, Flags, Integers]:
        rows = self._tree.query(xy, NEIGHBOURS)[1].T
        x, y, z = self._columns[:, rows]
        x, y = x - xy[:, 0], y - xy[:, 1]
        texture = self.texture
        noise = np.full((NEIGHBOURS, 1), texture.noise_share)
        if self._stated is not None:
            noise = np.maximum(noise, self._stated[rows] / texture.variance)
        height, slope, share, scatter = _krige(x, y, z, texture.length, noise)
        share += texture.noise_share
        lopsided = x.mean(axis=0) ** 2 + y.mean(axis=0) ** 2
        inside = lopsided <= _MOST_LOPSIDED**2 * (x * x + y * y).mean(axis=0)
        return height, slope, share * _local(scatter, texture.variance), inside, rows[0]

    def _fitted_texture(self) -> Texture:
        """The trial that predicts left-out points best, by their Student likelihood."""
        places, spacing = self.xyz[:_TRIAL_POINTS], self.spacing()
        rows = self._tree.query(places[:, :2], NEIGHBOURS + 1)[1].T[1:]
        x, y, z = self._columns[:, rows] - places.T[:, None, :]
        trials = []
        for length, noise in itertools.product(_TRIAL_LENGTHS, _TRIAL_NOISES):
            noise_share = noise * float(1 - matern(np.array(1 / length), _SMOOTHNESS))
            error, _, share, scatter = _krige(
                x, y, z, length * spacing, np.full((NEIGHBOURS, 1), noise_share)
            )
            # The floor stands in for the noise of ground that is exactly a plane.
            usual = max(float(np.median(scatter)), 0.01 * scatter.mean(), (1e-5 * spacing) ** 2)
            variance = (share + noise_share) * _local(scatter, usual)
            cost = student_cost(error**2, variance)
            trials.append((cost, Texture(length * spacing, usual, noise_share)))
        return min(trials, key=lambda trial: trial[0])[1]


def student_cost(squared: Floats, variance: Floats) -> float:
    """Minus twice the mean log likelihood of errors with these squares, less a constant."""
    misfit = np.log1p(squared / (STUDENT_FREEDOM * variance))
    return float(np.mean(np.log(variance) + (STUDENT_FREEDOM + 1) * misfit))


def _local(scatter: Floats, usual: float) -> Floats:
    freedom = NEIGHBOURS - 3
    return (_PRIOR_FREEDOM * usual + freedom * scatter) / (_PRIOR_FREEDOM + freedom)


def _krige(
    x: Floats, y: Floats, z: Floats, length: float, noise: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Height and slope at the origin of each column of neighbours (k, n), under a unit signal.

    Also the variance of that height, and the signal variance that the neighbours
    suggest, zᵀ K⁻¹ z / (k − 3). The right-hand sides ride along as four more rows of a Cholesky
    factorisation, which leaves them whitened.
    """
    count = len(x)
    x, y, level = x / length, y / length, z.mean(axis=0)
    distance = np.sqrt(x * x + y * y)
    pull = matern_decay(distance, _SMOOTHNESS) + _TREND_VARIANCE
    table = np.empty((count, count + 4, x.shape[1]))
    table[:, count] = z - level
    table[:, count + 1] = matern(distance, _SMOOTHNESS) + _TREND_VARIANCE
    table[:, count + 2], table[:, count + 3] = pull * x, pull * y
    for j in range(count):
        column = table[j, j:]
        apart = np.sqrt((x[j:] - x[j]) ** 2 + (y[j:] - y[j]) ** 2)
        plane = _TREND_VARIANCE * (1 + x[j:] * x[j] + y[j:] * y[j])
        np.add(matern(apart, _SMOOTHNESS), plane, out=column[: count - j])
        column[0] += noise[j]
        column -= np.einsum("min,mn->in", table[:j, j:], table[:j, j])
        column /= np.sqrt(np.maximum(column[0], noise[j]))
    scatter, height, east, north = np.einsum("min,mn->in", table[:, count:], table[:, count])
    explained = np.einsum("mn,mn->n", table[:, count + 1], table[:, count + 1])
    share = np.maximum(1 + _TREND_VARIANCE - explained, 0)
    return level + height, np.column_stack([east, north]) / length, share, scatter / (count - 3)

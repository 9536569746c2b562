"""The method of Harmening and Neuner (2020), as a fitted model: filtering and prediction."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.spatial import cKDTree

from ...arrays import Flags, Floats, Integers, chunks, evenly
from ...errors import InputError
from ...gp.kernels import distances
from ...gp.linalg import diagonals, inverse_cholesky
from ...work import SERIAL, Work
from ..correlogram import CorrelationFunction, Correlogram
from ..epochs import Epochs
from ..splines import SplineSurface
from .distorted import THRESHOLD, Clusters

_PLACES_AT_ONCE = 400
_RING = 30  # points


@dataclass(frozen=True, eq=False)
class Signal:
    """An epoch's `residuals` (n, 3) in its distorted part, and their `noise` variance (3,).

    `size` (3,) is their root mean square once they are divided by their clusters' deviations.
    """

    epoch: int
    xy: Floats
    residuals: Floats
    clusters: Clusters
    homogeneous: bool
    size: Floats
    noise: Floats

    def sd_at(self, xy: Floats) -> Floats:
        return self.clusters.sd_at(xy) * self.size


@dataclass(frozen=True, eq=False)
class Correlations:
    """A series is one of the `axes` of one signal, with the axes running fastest.

    Each pair of series, row by row from the diagonal on, has a correlogram and a function, of
    distances after `metric`. Unless the functions as first fitted were `positive_definite`, all
    share one shape. `directional` has the last signal's z at 0, 45, 90 and 135 degrees.
    """

    axes: tuple[int, ...]
    metric: Floats
    correlograms: tuple[Correlogram, ...]
    functions: tuple[CorrelationFunction, ...]
    positive_definite: bool
    directional: tuple[tuple[Correlogram, CorrelationFunction], ...]

    def index(self, a: int, b: int) -> int:
        series = round((np.sqrt(8 * len(self.functions) + 1) - 1) / 2)
        a, b = min(a, b), max(a, b)
        return a * series - a * (a - 1) // 2 + b - a

    def between(self, a: int, a_xy: Floats, b: int, b_xy: Floats) -> Floats:
        """Of signal a at some places with signal b at others, (axes, places, axes * others)."""
        distance, count = distances(a_xy @ self.metric, b_xy @ self.metric), len(self.axes)
        shapes: dict[tuple[int, float], Floats] = {}

        def block(i: int, j: int) -> Floats:
            function = self.functions[self.index(a * count + i, b * count + j)]
            key = function.kind, function.length
            if key not in shapes:
                shapes[key] = CorrelationFunction(*key, 1.0)(distance)
            return function.at_zero * shapes[key]

        return np.stack([np.hstack([block(i, j) for j in range(count)]) for i in range(count)])

    def with_signals(self, a: int, xy: Floats, signals: tuple[Signal, ...]) -> Floats:
        parts = [self.between(a, xy, b, other.xy) for b, other in enumerate(signals)]
        return np.concatenate(parts, axis=2)

    def matrix(self, signals: tuple[Signal, ...]) -> Floats:
        """(52) and (53)."""
        rows = (self.with_signals(a, signal.xy, signals) for a, signal in enumerate(signals))
        return np.vstack([part.reshape(-1, part.shape[2]) for part in rows])


@dataclass(frozen=True, eq=False)
class ClusteredCorrelograms:
    """`noise` is each epoch's variance of a height about the `trend`, on stable ground."""

    epochs: Epochs
    trend: SplineSurface
    noise: Floats
    distorted: Flags
    blunders: Flags
    signals: tuple[Signal, ...]
    correlations: Correlations

    @cached_property
    def _solution(self) -> tuple[Floats, Floats]:
        """The whitener and the multipliers of (43), in standardised residuals."""
        axes, values, noise = list(self.correlations.axes), [], []
        for signal in self.signals:
            sd = signal.sd_at(signal.xy)
            values.append((signal.residuals / sd)[:, axes].T.ravel())
            noise.append((signal.noise / sd**2)[:, axes].T.ravel())
        total = self.correlations.matrix(self.signals)
        diagonals(total)[...] += np.concatenate(noise) + 1e-6
        whitener = inverse_cholesky(total)
        return whitener, whitener.T @ (whitener @ np.concatenate(values))

    @cached_property
    def _regions(self) -> list[tuple[cKDTree, Flags]]:
        members = [self.epochs.epoch == signal.epoch for signal in self.signals]
        return [(cKDTree(self.epochs.xy[rows]), self.distorted[rows]) for rows in members]

    def predict(self, xy: Floats, times: Floats, work: Work = SERIAL) -> tuple[Floats, Floats]:
        """The deformation and its variance, each (times, m)."""
        check_interpolates(self.epochs.times, times)
        mean, variance = np.empty((2, len(times), len(xy)))
        tasks = list(product(range(len(times)), chunks(len(xy), _PLACES_AT_ONCE)))
        results = work.map(lambda task: self._at(xy[task[1]], times[task[0]]), tasks)
        for task, result in zip(tasks, results):
            mean[task], variance[task] = result
        return mean, variance

    def _at(self, xy: Floats, time: float) -> tuple[Floats, Floats]:
        """Section 6.1: between two epochs, deviations and correlations are interpolated."""
        times, axes = self.epochs.times, list(self.correlations.axes)
        shares = np.array([np.interp(time, times, times == times[s.epoch]) for s in self.signals])
        sd, depth = np.zeros((len(xy), 3)), np.zeros(len(xy))
        for a in np.flatnonzero(shares):
            # The signal fades out over its region's last ring, where it would be extrapolated.
            tree, distorted = self._regions[a]
            share = distorted[tree.query(xy, min(_RING, tree.n))[1]].mean(axis=1)
            within = np.maximum(2 * share - 1, 0)
            sd += (shares[a] * within)[:, None] * self.signals[a].sd_at(xy)
            depth = np.maximum(depth, within)
        # Outside the regions, anything up to the threshold may have gone unnoticed.
        mean, variance = np.zeros(len(xy)), np.full(len(xy), self.noise[0] * (THRESHOLD / 2) ** 2)
        inside = sd.any(axis=1)
        if not inside.any():
            return mean, variance
        xy, sd, shares = xy[inside], sd[inside][:, axes], shares / shares.sum()
        cross, prior = np.zeros(1), np.zeros(1)
        for a in np.flatnonzero(shares):
            cross = cross + shares[a] * self.correlations.with_signals(a, xy, self.signals)
            prior = prior + shares[a] * self.correlations.between(a, xy[:1], a, xy[:1])[:, 0]
        whitener, multipliers = self._solution
        vector = np.zeros((len(xy), 3))
        vector[:, axes] = sd * (cross @ multipliers).T
        mean[inside] = (
            vector[:, 2] + self.trend.heights(xy - vector[:, :2]) - self.trend.heights(xy)
        )
        rise = np.column_stack([-self.trend.slopes(xy), np.ones(len(xy))])[:, axes] * sd
        explained = np.einsum("ma,amn->mn", rise, cross) @ whitener.T
        left = ((rise @ prior) * rise).sum(axis=1) - (explained**2).sum(axis=1)
        leverage = min(self.trend.control.size / np.count_nonzero(self.epochs.epoch == 0), 1)
        variance *= 1 - depth
        variance[inside] += np.maximum(left, 0) + leverage * self.noise[0]
        return mean, variance

    def sample(self, most: int) -> Integers:
        """Rows in runs of neighbours, evenly spread."""
        starts = evenly(np.arange(0, len(self.epochs), 80), max(most // 80, 1))
        rows = (starts[:, None] + np.arange(80)).ravel()
        return rows[rows < len(self.epochs)]

    def filter(self, rows: Integers, work: Work = SERIAL) -> tuple[Floats, Floats, Floats]:
        """At these rows: the deformation, its variance, and the noise."""
        points, count = self.epochs.take(rows), self.epochs.count
        moved, variance = np.zeros((2, len(rows)))
        for epoch in range(1, count):
            own, part = points.epoch == epoch, work.step(epoch, count)
            found = self.predict(points.xy[own], points.times[[epoch]], part)
            moved[own], variance[own] = found[0][0], found[1][0]
        return moved, variance, points.z - self.trend.heights(points.xy) - moved


def check_interpolates(epoch_times: Floats, wanted: Floats) -> None:
    if (wanted > epoch_times[-1]).any():
        raise InputError(
            "Clustered correlograms predict only between epochs. Leave out the times after the "
            "last epoch, or choose the automatic method."
        )

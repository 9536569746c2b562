"""The estimated signal as a function of place: equation 9, patch by patch."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, chunks
from ..work import SERIAL, Work
from .bases import Basis
from .collocation import Collocation
from .partition import Partition, Share
from .trend import design

_CACHED_ELEMENTS = 40_000  # small enough for the cache, large enough for threads to overlap
_TASK_ELEMENTS = 1 << 23


@dataclass(frozen=True, eq=False)
class Patch:
    """The `weights` of the basis functions at some `rows`, and a `correction` (2, 3) of the trend.

    The correction acts on (1, x, y). It counts as signal.
    """

    rows: Integers
    weights: Floats
    correction: Floats


@dataclass(frozen=True, eq=False)
class Signal:
    """Places, here and in every method, are taken from the trend's centre."""

    basis: Basis
    places: Floats
    noise_variance: Floats
    generators: Floats
    partition: Partition
    patches: tuple[Patch, ...]

    def at(self, xy: Floats, work: Work = SERIAL) -> Floats:
        """The signal's vectors, (m, 2)."""
        return self._blend(xy, (2,), self._values, work)

    def jacobian(self, xy: Floats, work: Work = SERIAL) -> Floats:
        """∂ component / ∂ coordinate, (m, 2, 2): the gradients of equation 12."""
        return self._blend(xy, (2, 2), self._jacobians, work)

    def covariance(self, xy: Floats, work: Work = SERIAL) -> Floats:
        """Of the error of trend plus signal, (m, 2, 2)."""
        return self._blend(xy, (2, 2), self._covariances, work)

    def _blend(
        self,
        xy: Floats,
        shape: tuple[int, ...],
        part: Callable[[Floats, Share], Floats],
        work: Work,
    ) -> Floats:
        tasks = [
            Share(share.patch, share.rows[cut], share.weight[cut], share.gradient[cut])
            for share in self.partition.shares(xy)
            for cut in _slices(len(share.rows), self.patches[share.patch], _TASK_ELEMENTS)
        ]
        total = np.zeros((len(xy), *shape))
        for values, task in zip(work.map(lambda share: part(xy[share.rows], share), tasks), tasks):
            total[task.rows] += values
        return total

    def _unblended(self, xy: Floats, patch: Patch) -> Floats:
        values = patch.correction[:, 0] + xy @ patch.correction[:, 1:].T
        centres = self.places[patch.rows]
        for cut in _slices(len(xy), patch, _CACHED_ELEMENTS):
            values[cut] += self.basis(xy[cut], centres) @ patch.weights
        return values

    def _values(self, xy: Floats, share: Share) -> Floats:
        return share.weight[:, None] * self._unblended(xy, self.patches[share.patch])

    def _jacobians(self, xy: Floats, share: Share) -> Floats:
        patch = self.patches[share.patch]
        centres = self.places[patch.rows]
        result = np.tile(patch.correction[:, 1:], (len(xy), 1, 1))
        for cut in _slices(len(xy), patch, _CACHED_ELEMENTS):
            slopes = self.basis.gradient(xy[cut], centres) @ patch.weights
            result[cut] += slopes.transpose(1, 2, 0)
        result *= share.weight[:, None, None]
        blend = np.flatnonzero(share.weight < 1)
        result[blend] += self._unblended(xy[blend], patch)[:, :, None] * share.gradient[blend, None]
        return result

    def _covariances(self, xy: Floats, share: Share) -> Floats:
        patch = self.patches[share.patch]
        centres = self.places[patch.rows]
        noise, trend = self.noise_variance[patch.rows], design(self.generators, centres)
        system = Collocation(self.basis(centres, centres), noise, trend)
        result = np.empty((len(xy), 2, 2))
        for cut in _slices(len(xy), patch, 2 * _CACHED_ELEMENTS):
            result[cut] = system.error_covariance(
                self.basis(xy[cut], centres), self.basis.variance, design(self.generators, xy[cut])
            )
        return share.weight[:, None, None] * result


def _slices(count: int, patch: Patch, elements: int) -> list[slice]:
    return chunks(count, max(elements // len(patch.rows), 16))


@dataclass(frozen=True, eq=False)
class Solution:
    """A signal, and each point's leave-one-out `error` (n, 2) with a component's `variance`."""

    signal: Signal
    error: Floats
    variance: Floats


def solve_signal(
    places: Floats,
    residual: Floats,
    basis: Basis,
    noise_variance: Floats,
    generators: Floats,
    layout: tuple[Partition, list[Integers]],
    work: Work = SERIAL,
) -> Solution:
    """Split what the trend leaves into signal and noise."""
    partition, neighbourhoods = layout

    def solve(rows: Integers) -> tuple[Patch, Floats, Floats]:
        xy = places[rows]
        covariance, trend = basis(xy, xy), design(generators, xy)
        system = Collocation(covariance, noise_variance[rows], trend)
        coefficients, weights = system.solve(residual[rows])
        for _ in range(0 if noise_variance[rows].any() else 2):  # undo the factor's jitter
            more = system.solve(residual[rows] - covariance @ weights - (trend @ coefficients).T)
            coefficients, weights = coefficients + more[0], weights + more[1]
        patch = Patch(rows, weights, np.tensordot(coefficients, generators, 1))
        return (patch, *system.leave_one_out(weights))

    solved = list(work.map(solve, neighbourhoods))
    error, variance = np.zeros_like(residual), np.zeros(len(places))
    for share in partition.shares(places):
        patch, patch_error, patch_variance = solved[share.patch]
        within = np.searchsorted(patch.rows, share.rows).clip(max=len(patch.rows) - 1)
        error[share.rows] += share.weight[:, None] * patch_error[within]
        variance[share.rows] += share.weight * patch_variance[within]
    patches = tuple(patch for patch, _, _ in solved)
    signal = Signal(basis, places, noise_variance, generators, partition, patches)
    return Solution(signal, error, variance)

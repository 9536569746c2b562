"""A fitted registration: where each place of the moving survey belongs, and how surely."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags, Floats, chunks
from ..transformation import as_coordinates
from ..work import SERIAL, Work
from .warp import RIGID_TERMS, Warp

OUTLINE_SIDES = 32

_BATCH = 16384
_ANGLES = 2 * math.pi * np.arange(OUTLINE_SIDES // 2) / OUTLINE_SIDES
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_MOST_INVERSE_STEPS = 100


@dataclass(frozen=True, eq=False)
class Registration:
    """A `Transformation` from the moving survey's frame to the fixed one's.

    The fields are those of the model file, and no part of the public API.
    `warp` works in coordinates taken from `origin`, and places without a height are taken to lie
    at the origin's. The errors of its parameters are `factor` times standard normal numbers.
    `trend_rotation` and `trend_shift` are the rigid motion that comes closest to it. The valid
    area is convex: `bounds` (16, 2) holds its two bounds along evenly turned directions.
    """

    origin: Floats
    warp: Warp
    factor: Floats
    trend_rotation: Floats
    trend_shift: Floats
    bounds: Floats

    @property
    def moves_heights(self) -> bool:
        return True

    @property
    def is_rigid(self) -> bool:
        return len(self.factor) == RIGID_TERMS

    def forward(self, source: Floats, work: Work = SERIAL) -> Floats:
        source = as_coordinates(source)
        return self._absolute(self._mapped(self.warp, source, work), source)

    def inverse(self, target: Floats, work: Work = SERIAL) -> Floats:
        target = as_coordinates(target)
        axes = target.shape[1]
        local = self._mapped(lambda part: self._undone(self.warp, part, axes), target, work)
        return self._absolute(local, target)

    def covers(self, coordinates: Floats, inverse: bool = False) -> Flags:
        def inside(local: Floats) -> Flags:
            along = local[:, :2] @ _DIRECTIONS.T
            return ((along >= self.bounds[:, 0]) & (along <= self.bounds[:, 1])).all(axis=1)

        return self._mapped(inside, self.inverse(coordinates) if inverse else coordinates)

    def trend_only(self, coordinates: Floats, inverse: bool = False) -> Floats:
        coordinates = as_coordinates(coordinates)
        trend = Warp.rigid(self.trend_rotation, self.trend_shift, self.warp.lattice)
        local = self._local(coordinates)
        moved = self._undone(trend, local, coordinates.shape[1]) if inverse else trend(local)
        return self._absolute(moved, coordinates)

    def covariance(self, source: Floats, work: Work = SERIAL) -> Floats:
        """Of the shift's error at each place, (n, 3, 3), without the noise of the point itself."""
        return self._mapped(lambda part: self.warp.covariance(part, self.factor), source, work)

    def simulate_errors(self, source: Floats, count: int, *, seed: int = 0) -> Floats:
        """Draws of the shift's error, (count, n, 3). One seed gives one field for all places."""
        draws = np.random.default_rng(seed).standard_normal((count, self.factor.shape[1]))
        parameters = self.factor @ draws.T
        errors = self._mapped(lambda part: self.warp.changes(part, parameters), source)
        return errors.transpose(2, 0, 1)

    def _undone(self, warp: Warp, target: Floats, axes: int) -> Floats:
        """Fixed-point iteration, which converges as fast as the bend is gentle."""
        source = np.zeros_like(target)
        back = np.linalg.inv(warp.rotation[:axes, :axes]).T
        tolerance = 1e-12 * warp.lattice.spacing
        rows = np.arange(len(target))
        for _ in range(_MOST_INVERSE_STEPS):
            step = (target[rows] - warp(source[rows]))[:, :axes] @ back
            source[rows, :axes] += step
            rows = rows[np.abs(step).max(axis=1) > tolerance]
            if not len(rows):
                break
        return source

    def _mapped(
        self, task: Callable[[Floats], Floats], coordinates: Floats, work: Work = SERIAL
    ) -> Floats:
        batches = _batches(as_coordinates(coordinates))
        return np.concatenate(list(work.map(lambda batch: task(self._local(batch)), batches)))

    def _local(self, coordinates: Floats) -> Floats:
        axes = coordinates.shape[1]
        local = np.zeros((len(coordinates), 3))
        local[:, :axes] = coordinates - self.origin[:axes]
        return local

    def _absolute(self, local: Floats, like: Floats) -> Floats:
        return (local + self.origin)[:, : like.shape[1]]


def registration_of(origin: Floats, warp: Warp, factor: Floats, local: Floats) -> Registration:
    """With the trend that fits `warp` at some `local` places, and as yet valid nowhere."""
    nowhere = np.tile([np.inf, -np.inf], (len(_DIRECTIONS), 1))
    return Registration(origin, warp, factor, *warp.closest_rigid(local), nowhere)


def widened(model: Registration, source: Floats, margin: float) -> Registration:
    """The same, but also valid at these places and a margin around them."""
    low, high = model.bounds.T
    for batch in _batches(source):
        along = _DIRECTIONS @ (batch[:, :2] - model.origin[:2]).T
        low = np.minimum(low, along.min(axis=1, initial=np.inf) - margin)
        high = np.maximum(high, along.max(axis=1, initial=-np.inf) + margin)
    return replace(model, bounds=np.column_stack([low, high]))


def height_variance(model: Registration, source: Floats, slope: Floats) -> Floats:
    """What the shift's error adds to a height difference, on ground of this slope (n, 2)."""
    normal = np.column_stack([-slope, np.ones(len(slope))])
    return np.maximum(np.einsum("ni,nij,nj->n", normal, model.covariance(source), normal), 0)


def error_loadings(model: Registration, source: Floats, weights: Floats) -> Floats:
    """v such that Σ weightsᵢ · errorᵢ, for weights (n, 3), has the variance v · v.

    The loadings of separate sets of places add up.
    """
    total = np.zeros(len(model.factor))
    for places, some in zip(_batches(source), _batches(weights)):
        local = model._local(places)
        total[:RIGID_TERMS] += np.einsum("nai,na->i", model.warp.rigid_design(local), some)
        if not model.is_rigid:
            total[RIGID_TERMS:] += (model.warp.lattice.basis(local[:, :2]).T @ some).T.ravel()
    return total @ model.factor


def _batches(rows: Floats) -> list[Floats]:
    return [rows[part] for part in chunks(len(rows), _BATCH)] or [rows]

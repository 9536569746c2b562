"""Simulated control points with a known distortion, to try the methods on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist, pdist

from ..arrays import Floats, Integers
from .control import ControlPoints

_CORNER = np.array([600_000.0, 200_000.0])
_SIZE, _BORDER = 10_000.0, 400.0
_HELMERT_SHIFT = np.array([2_000_000.0, 1_000_000.0])
_HELMERT_MATRIX = np.array([[4e-6, -7e-6], [7e-6, 4e-6]])


@dataclass(frozen=True, eq=False)
class Floes:
    """The Voronoi cells of some `seeds`, each with its own shift, on top of a Helmert trend."""

    seeds: Floats
    shifts: Floats

    def floe_of(self, source: Floats) -> Integers:
        return cdist(source, self.seeds).argmin(axis=1)

    def true_target(self, source: Floats) -> Floats:
        """Shifts pass smoothly into each other across borders 400 m wide."""
        squared = cdist(source, self.seeds, "sqeuclidean")
        apart = cdist(self.seeds, self.seeds) + np.eye(len(self.seeds))
        depth = (squared[:, None, :] - squared[:, :, None]) / (2 * apart)
        t = np.clip(depth / _BORDER + 0.5, 0, 1)
        share = (t * t * (3 - 2 * t)).prod(axis=2)
        signal = share @ self.shifts / share.sum(axis=1, keepdims=True)
        return source + _HELMERT_SHIFT + (source - _CORNER) @ _HELMERT_MATRIX.T + signal


@dataclass(frozen=True, eq=False)
class SimulatedFloes(Floes):
    """`blunders` are the rows of the `control_points` that are wrong by ten standard deviations."""

    control_points: ControlPoints
    blunders: Integers


def simulate_floes(
    count: int = 300, seed: int = 0, noise: float = 0.005, blunders: int = 0
) -> SimulatedFloes:
    """Points on a square of 10 km near Bern, from LV03 to LV95, in metres.

    Three or four floes are shifted by 2 to 4 cm each, and differ from each other by at least 2 cm.
    """
    random = np.random.default_rng(seed)
    floes = 3 + seed % 2
    while True:
        seeds = _CORNER + _SIZE * random.uniform(0.1, 0.9, (floes, 2))
        shifts = random.uniform(0.02, 0.04, (floes, 1)) * _directions(random, floes)
        if pdist(seeds).min() > _SIZE / 4 and pdist(shifts).min() > 0.02:
            break
    source = _CORNER + _SIZE * random.uniform(size=(count, 2))
    target = Floes(seeds, shifts).true_target(source) + random.normal(0, noise, (count, 2))
    wrong = np.sort(random.choice(count, blunders, replace=False))
    target[wrong] += 10 * noise * _directions(random, blunders)
    ids = tuple(f"P{row + 1}" for row in range(count))
    return SimulatedFloes(seeds, shifts, ControlPoints(source, target, ids), wrong)


def _directions(random: np.random.Generator, count: int) -> Floats:
    angle = random.uniform(0, 2 * np.pi, count)
    return np.column_stack([np.cos(angle), np.sin(angle)])

"""Simulated epochs with a known deformation, after Harmening and Neuner (2020), section 3."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.interpolate import BSpline

from ..arrays import Floats
from ..points import Points

Motion = Literal["steady", "accelerating", "random", "none"]

_NET = (9, 7)
_MOVED = (4, 3)
_RISE = 0.125  # of the side, by time 2: 50 mm on 40 cm
_WAVES = 60


@dataclass(frozen=True, eq=False)
class SimulatedEpochs:
    """Surveys at `times`, the true `surface(xy)` at time 0 and `deformation(xy, time)` since."""

    surveys: tuple[Points, ...]
    times: tuple[float, ...]
    surface: Callable[[Floats], Floats]
    deformation: Callable[[Floats, float], Floats]


def simulate_epochs(
    motion: Motion = "steady",
    seed: int = 0,
    count: int | Sequence[int] = 2500,
    times: Sequence[float] = (0.0, 1.0, 1.5, 2.0),
    side: float = 0.4,
    noise: float = 0.001,
) -> SimulatedEpochs:
    """Scans of a B-spline surface of 9 by 7 control points, `count` fresh points an epoch.

    With steady or accelerating motion one control point rises, in proportion to time or to its
    cube. Random motion is a correlated Gaussian field under a bell-shaped standard deviation.
    """
    random = np.random.default_rng(seed)
    u, v = np.meshgrid(*(np.linspace(0, 1, size) for size in _NET), indexing="ij")
    relief = side * (0.36 * np.sin(np.pi * u) * np.sin(0.9 * np.pi * v) + 0.1 * np.cos(5 * u + v))
    moved = np.zeros(_NET)
    moved[_MOVED] = _RISE * side
    frequencies = random.normal(size=(2, _WAVES)) / (0.3 * side)
    phases = random.uniform(0, 2 * np.pi, (2, _WAVES))

    def deformation(xy: Floats, time: float) -> Floats:
        if motion == "none":
            return np.zeros(len(xy))
        if motion != "random":
            return _spline(moved, xy / side) * (time / 2) ** (1 if motion == "steady" else 3)
        first, second = (np.cos(xy @ frequencies + phase).sum(axis=1) for phase in phases)
        field = (np.cos(0.4 * time) * first + np.sin(0.4 * time) * second) * np.sqrt(2 / _WAVES)
        distance = np.hypot(*((xy / side - 0.5) / (0.25, 0.35)).T)
        return 0.0125 * side * time * field * np.cos(np.pi / 2 * np.minimum(distance, 1)) ** 2

    def surface(xy: Floats) -> Floats:
        return _spline(relief, xy / side)

    surveys = []
    for time, size in zip(times, np.broadcast_to(count, len(times))):
        xy = random.uniform(0, side, (size, 2))
        z = surface(xy) + deformation(xy, time) + noise * random.normal(size=size)
        surveys.append(Points(xy, z))
    return SimulatedEpochs(tuple(surveys), tuple(times), surface, deformation)


def _spline(control: Floats, uv: Floats) -> Floats:
    across, along = (
        BSpline(np.r_[0, 0, 0, np.linspace(0, 1, size - 2), 1, 1, 1], np.eye(size), 3)(at)
        for size, at in zip(control.shape, uv.T)
    )
    return np.einsum("ij,ij->i", across @ control, along)

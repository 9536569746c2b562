"""A simulated survey of known ground, to try the terrain methods on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..points import Points

_SIZE = (400, 300)


@dataclass(frozen=True, eq=False)
class SimulatedSurvey:
    """`checks` are further measurements, also in the voids, and `ground(xy)` is the truth."""

    points: Points
    checks: Points
    ground: Callable[[Floats], Floats]


def simulate_survey(seed: int = 0, count: int = 9000, noise: float = 0.03) -> SimulatedSurvey:
    """Hills, a river terrace and a rough outcrop on 400 m by 300 m, less two voids' points."""
    random = np.random.default_rng(seed)
    ripples = random.normal(0, (0.22, 0.22, 9), (40, 3))

    def ground(xy: Floats) -> Floats:
        x, y = xy.T
        hills = 28 * np.exp(-((x - 290) ** 2 + (y - 215) ** 2) / 9000) + 0.03 * y
        hills += 1.5 * np.sin(x / 31) * np.cos(y / 23)
        terrace = 3 * np.tanh((y - 85 - 28 * np.sin(x / 45)) / 5)
        roughness = 0.015 + 0.25 * np.exp(-((x - 300) ** 2 + (y - 225) ** 2) / 5000)
        detail = np.sin(xy @ ripples[:, :2].T + ripples[:, 2]).sum(axis=1)
        return 520 + hills + terrace + roughness * detail

    def measured(xy: Floats) -> Points:
        return Points(xy, ground(xy) + random.normal(0, noise, len(xy)))

    xy = random.uniform(0, _SIZE, (count, 2))
    x, y = xy.T
    seen = (np.hypot(x - 110, y - 200) > 22) & ((np.abs(x - 200) > 20) | (np.abs(y - 40) > 10))
    checks = random.uniform(0.03, 0.97, (50, 2)) * _SIZE
    return SimulatedSurvey(measured(xy[seen]), measured(checks), ground)

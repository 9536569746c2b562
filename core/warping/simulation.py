"""Simulated station networks whose true covariance is known."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.spatial.distance import cdist

from ..arrays import Floats


@dataclass(frozen=True, eq=False)
class SimulatedNetwork:
    """`values` (periods, stations) at `xy`, with NaN in the gaps, and their true `covariance`."""

    xy: Floats
    values: Floats
    covariance: Floats


def swirl(xy: Floats, turn: float) -> Floats:
    """The unit square turned by `turn` radians at its centre, and less and less outwards."""
    offset = (xy - 0.5) @ [1, 1j]
    turned = offset * np.exp(1j * turn * np.exp(-((np.abs(offset) / 0.35) ** 2)))
    return 0.5 + np.column_stack([turned.real, turned.imag])


def simulate_network(
    seed: int = 0,
    stations: int = 121,
    periods: int = 100,
    layout: Literal["grid", "random", "clustered"] = "random",
    turn: float = np.pi / 2,
    nugget: float = 0.0,
    gaps: float = 0.0,
    extra: int = 0,
) -> SimulatedNetwork:
    """Independent periods on the unit square, of covariance exp(-d / 0.25) after a swirl.

    A `turn` of 0 is stationary. `gaps` is the share of values that are missing. A grid has the
    nearest square number of stations. `extra` random places follow them, to test at.
    """
    random = np.random.default_rng(seed)
    if layout == "grid":
        side = round(stations**0.5)
        xy = np.indices((side, side)).reshape(2, -1).T / (side - 1)
    elif layout == "clustered":
        towns = random.uniform(0.1, 0.9, (5, 2))
        xy = towns[random.integers(5, size=stations)] + random.normal(0, 0.04, (stations, 2))
    else:
        xy = random.uniform(size=(stations, 2))
    xy = np.vstack([xy, random.uniform(size=(extra, 2))])
    warped = swirl(xy, turn)
    covariance = np.exp(-cdist(warped, warped) / 0.25) + nugget * np.eye(len(xy))
    values = random.standard_normal((periods, len(xy))) @ np.linalg.cholesky(covariance).T
    values[random.uniform(size=values.shape) < gaps] = np.nan
    return SimulatedNetwork(xy, values, covariance)

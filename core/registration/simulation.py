"""Simulated pairs of surveys, whose true registration is known."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ..arrays import Flags, Floats
from ..points import Points


@dataclass(frozen=True, eq=False)
class SimulatedPair:
    """`truth` (n, 3) is where the moving points belong; `changed` marks those that really sank."""

    fixed: Points
    moving: Points
    truth: Floats
    changed: Flags


@dataclass(frozen=True)
class Displacement:
    """What sets a moving survey apart from the fixed one.

    `shift`, `lift` and `turn` (degrees) are rigid. The bends are the RMS of a smooth field whose
    waves are about as long as the site. `slide` is the share of the points, in one disc, where
    the ground has really sunk by `depth`.
    """

    shift: float = 1.5
    lift: float = 0.5
    turn: float = 0.1
    horizontal_bend: float = 0.5
    vertical_bend: float = 0.2
    slide: float = 0.0
    depth: float = 1.0


def simulate_pair(
    seed: int = 0,
    count: int = 4000,
    displacement: Displacement | None = None,
    size: float = 200.0,
    relief: float = 4.0,
    noise: float = 0.03,
) -> SimulatedPair:
    """Two surveys of `count` points each, of a square of hills whose heights have sd `relief`."""
    random = np.random.default_rng(seed)
    xy = random.uniform(0, size, (2 * count, 2))
    lengths = size * np.geomspace(0.03, 1, 80)
    heights = 100 + relief * _waves(xy, lengths, lengths, random)
    xyz = np.column_stack([xy, heights + random.normal(0, noise, len(xy))])
    return displace(xyz[:count], xyz[count:], displacement or Displacement(), seed)


def displace(fixed: Floats, aligned: Floats, how: Displacement, seed: int = 0) -> SimulatedPair:
    """A pair made from two clouds (n, 3) of the same ground, by moving the second one away."""
    random = np.random.default_rng([seed, 1])
    centre = aligned.mean(axis=0)
    xy, extent = (aligned - centre)[:, :2], np.ptp(aligned[:, :2], axis=0)
    bends = [
        _waves(xy, extent.max() * random.uniform(0.7, 1.4, 6), np.ones(6), random) for _ in range(3)
    ]
    sizes = [how.horizontal_bend / math.sqrt(2)] * 2 + [how.vertical_bend]
    heading = random.uniform(0, 2 * math.pi)
    shift = [how.shift * math.cos(heading), how.shift * math.sin(heading), how.lift]

    distance = np.hypot(*(xy - extent * random.uniform(-0.25, 0.25, 2)).T)
    changed = distance < np.quantile(distance, how.slide)
    truth = aligned - np.outer(changed, [0, 0, how.depth])
    turned = Rotation.from_rotvec([0, 0, math.radians(how.turn)]).apply(truth - centre)
    moving = centre + turned + shift + np.column_stack(bends) * sizes
    surveys = [Points(xyz[:, :2], xyz[:, 2]) for xyz in (fixed, moving)]
    return SimulatedPair(surveys[0], surveys[1], truth, changed)


def _waves(xy: Floats, lengths: Floats, amplitudes: Floats, random: np.random.Generator) -> Floats:
    """A sum of plane waves in random directions, with mean 0 and RMS 1 at these places."""
    total = np.zeros(len(xy))
    for length, amplitude in zip(lengths, amplitudes):
        heading, phase = random.uniform(0, 2 * math.pi, 2)
        along = xy @ [math.cos(heading), math.sin(heading)]
        total += amplitude * np.sin(2 * math.pi * along / length + phase)
    return (total - total.mean()) / total.std()

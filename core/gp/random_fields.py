"""Random fields with a Matérn covariance at any places, as sums of waves."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, chunks
from ..work import SERIAL, Work
from .anisotropy import stretch
from .kernels import Matern

_WAVES = 1024
_PLACES_AT_ONCE = 128
_PLACES_PER_TASK = 16_384


@dataclass(frozen=True, eq=False)
class RandomFields:
    """Waves of these `frequencies` (2, w), in cycles, with random `amplitudes` (2 w, count).

    Kriging errors come from the short waves, which hold almost none of the variance. So half
    the frequencies are spread evenly over their logarithm and half go where the points miss most,
    each with its band's share of the spectrum.
    """

    frequencies: Floats
    amplitudes: Floats

    @staticmethod
    def drawn(
        kernel: Matern, spacing: float, widest: float, count: int, rng: np.random.Generator
    ) -> RandomFields:
        """Fields for points `spacing` apart, right up to the distance `widest`."""
        widest = min(widest, 10 * max(scale.length for scale in kernel.scales))
        even = np.geomspace(0.3 / widest, max(200 / spacing, 300 / widest), _WAVES + 1)
        missed = -np.diff(_power_above(kernel, even)) * np.minimum(even[1:] * spacing / 2, 1) ** 4
        effort = np.append(0, np.cumsum(missed / missed.sum() + 1 / _WAVES))
        edges = np.interp(np.linspace(0, effort[-1], _WAVES + 1), effort, even)
        power = -np.diff(
            np.concatenate([[kernel.variance], _power_above(kernel, edges[1:-1]), [0]])
        )
        waves = np.sqrt(edges[:-1] * edges[1:]) * wave_directions(_WAVES, rng)
        sizes = np.tile(np.sqrt(np.maximum(power, 0)), 2)
        amplitudes = (rng.standard_normal((count, 2 * _WAVES)) * sizes).T
        return RandomFields(stretch(kernel.anisotropy) @ waves / (2 * math.pi), amplitudes)

    def at(self, xy: Floats, work: Work = SERIAL) -> Floats:
        """Of shape (m, count)."""
        parts = np.array_split(xy, len(xy) // _PLACES_PER_TASK + 1)
        return np.vstack(list(work.map(self._at, parts)))

    def _at(self, xy: Floats) -> Floats:
        values = np.empty((len(xy), self.amplitudes.shape[1]))
        waves = np.empty((_PLACES_AT_ONCE, 2, self.frequencies.shape[1]), dtype=np.float32)
        for part in chunks(len(xy), _PLACES_AT_ONCE):
            turns = xy[part] @ self.frequencies
            turns -= np.rint(turns)  # whole turns would eat single precision's digits
            phase, rows = np.multiply(turns, 2 * math.pi, dtype=np.float32), len(turns)
            np.cos(phase, out=waves[:rows, 0])
            np.sin(phase, out=waves[:rows, 1])
            values[part] = waves[:rows].reshape(rows, -1) @ self.amplitudes
        return values


def wave_directions(count: int, rng: np.random.Generator) -> Floats:
    """Unit vectors (2, count) a golden angle apart, so that any run of them has all directions."""
    angle = math.pi * (rng.random() + np.arange(count) * (math.sqrt(5) - 1) / 2)
    return np.array([np.cos(angle), np.sin(angle)])


def _power_above(kernel: Matern, frequency: Floats) -> Floats:
    """The variance of the waves above each angular frequency, in the plane."""
    power = np.zeros_like(frequency)
    for scale in kernel.scales:
        half_square, nu = (frequency * scale.length) ** 2 / 2, scale.smoothness
        share = np.exp(-half_square) if math.isinf(nu) else (1 + half_square / nu) ** -nu
        power += scale.variance * share
    return power

"""What every fitted surface can do."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

from .arrays import Floats
from .work import SERIAL, Work


@dataclass(frozen=True, eq=False)
class Prediction:
    """A surface's `mean` and `variance` at some places, and the noise of a measurement there."""

    mean: Floats
    variance: Floats
    noise_variance: Floats

    @property
    def observation_variance(self) -> Floats:
        """The variance of a new measurement about `mean`."""
        return self.variance + self.noise_variance


class Surface(Protocol):
    def predict(self, xy: Floats, work: Work = SERIAL) -> Prediction:
        """The surface at places of shape (m, 2)."""

    def simulate(self, xy: Floats, count: int, seed: int = 0, work: Work = SERIAL) -> Floats:
        """Realisations of shape (count, m), with the mean and variance of `predict`."""
